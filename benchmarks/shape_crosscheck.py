"""Random shapes under axial force, in frpbeam and in structuralcodes, with the same laws.

    python benchmarks/shape_crosscheck.py [SEED ...]  # 0 to 99 if none
    python benchmarks/shape_crosscheck.py --fixture   # stores the peer's values for the tests

The peer is asked for the moment at some of the curvatures of our curve, and at some of the forces of our
diagram. It finds the end of the curve and the two ends of the diagram for itself.
"""

import json
import sys

import _test_support  # noqa: F401
import numpy as np
from random_shapes import random_shape
from shape_comparison import BENDINGS, FIXTURE, TARGET, differences, ours

FIXTURE_SEEDS = range(1, 100, 11)  # each kind but the rectangle, and a different start for each


def peers_values(seed):
    """At every tenth point of the curve and of each branch, from a start that moves with the seed."""
    from shape_peer import Peer

    shape = random_shape(seed)
    curve, diagram = ours(shape.document, shape.bending)
    peer = Peer(shape, shape.bending, curve.softening)
    start = 1 + seed // 10 % 10
    curvatures = curve.curvature[start:-1:10]
    *end, top = peer.ultimate(shape.axial)
    mode = "crushing" if top > peer.crushing * (1 - 1e-6) else "rupture"
    values = {"document": shape.document, "bending": shape.bending, "mode": mode}
    values["curve"] = [*zip(curvatures, peer.curve(shape.axial, curvatures), strict=True), end]
    for bending in BENDINGS:
        peer, forces = Peer(shape, bending), getattr(diagram, bending).axial[start:-1:10]
        torn, squashed = peer.ends()
        values[bending] = [torn, *((force, peer.strength(force)) for force in forces), squashed]
    return values


def on_our_planes(shape):
    """How far the peer's force and moment are from ours, on every plane of strain of our curve."""
    from shape_peer import Peer

    curve = ours(shape.document, shape.bending)[0]
    peer, planes = (
        Peer(shape, shape.bending, curve.softening),
        zip(curve.neutral_axis[1:], curve.curvature[1:]),
    )
    force, moment = np.transpose([peer.forces(c * curvature, curvature) for c, curvature in planes])
    return max(np.abs(force / shape.axial - 1).max(), np.abs(moment - curve.moment[1:]).max() / moment.max())


def main(seeds):
    agreed, modes = {}, []
    for seed in seeds:
        values = peers_values(seed)
        found, mode = differences(values)
        modes.append(mode if mode == values["mode"] else "different")
        if all(value <= TARGET for value in found.values()):
            agreed[seed] = found
        else:
            shape = random_shape(seed)
            print(f"seed {seed} ({shape.kind}, {shape.law}), on our own planes {on_our_planes(shape):.4%}:")
            print("".join(f"  {name:34} {value:.4%}\n" for name, value in found.items()), end="", flush=True)
    print("Modes:", ", ".join(f"{modes.count(mode)} {mode}" for mode in ("crushing", "rupture", "different")))
    print(f"{len(agreed)} of {len(seeds)} agree within {TARGET:.1%}. Their largest differences:")
    for name in found if agreed else ():
        value, seed = max((each[name], seed) for seed, each in agreed.items())
        print(f"  {name:34} {value:.4%} (seed {seed})")


def store():
    shapes = (json.dumps(peers_values(seed)) for seed in FIXTURE_SEEDS)
    rounded = (
        json.dumps(json.loads(text, parse_float=lambda x: float(f"{float(x):.7g}"))) for text in shapes
    )
    FIXTURE.write_text("[\n" + ",\n".join(rounded) + "\n]\n", "utf-8")


if __name__ == "__main__":
    if sys.argv[1:] == ["--fixture"]:
        store()
    else:
        main([int(seed) for seed in sys.argv[1:]] or range(100))
