"""Random shapes under axial force, in frpbeam and in structuralcodes, with the same laws.

    python benchmarks/shape_crosscheck.py [SEED ...]  # 0 to 99 if none
    python benchmarks/shape_crosscheck.py --fixture   # stores the peer's values for the tests

The peer is asked for the moment at some of the curvatures of our curve, and at some of the forces of our
diagram. It finds the end of the curve and the two ends of the diagram for itself.
"""

import json
import sys
from pathlib import Path

import numpy as np
from random_shapes import random_shape

import frpbeam

FIXTURE = Path(__file__).parents[1] / "tests" / "fixtures" / "structuralcodes-shapes.json"
FIXTURE_SEEDS = range(1, 100, 11)  # each kind but the rectangle, and a different start for each
BENDINGS = ("sagging", "hogging")
TARGET, SMALL = 0.005, 0.1


def ours(document, bending):
    beam = frpbeam.load(document)
    return frpbeam.moment_curvature(beam, bending=bending), frpbeam.interaction(beam)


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


def _moments(places, moments, theirs):
    """The largest difference over the largest moment; and over each moment itself, unless that is small."""
    at, expected = np.transpose(theirs)
    error = np.abs(np.interp(at, places, moments) - expected)
    error[-1] = abs(moments[-1] - expected[-1])  # end against end
    size = np.abs(expected)
    return error.max() / size.max(), np.max(error / np.maximum(size, SMALL * size.max()))


def differences(values):
    curve, diagram = ours(values["document"], values["bending"])
    found = {"curve's last curvature": abs(curve.curvature[-1] / values["curve"][-1][0] - 1)}
    found["curve, over its largest moment"], found["curve, point by point"] = _moments(
        curve.curvature, curve.moment, values["curve"]
    )
    branches = [(getattr(diagram, bending), values[bending]) for bending in BENDINGS]
    found["diagram, over its largest moment"], found["diagram, point by point"] = np.max(
        [_moments(branch.axial, branch.moment, theirs) for branch, theirs in branches], axis=0
    )
    found["pure tension and compression"] = max(
        abs(branch.axial[end] / theirs[end][0] - 1) for branch, theirs in branches for end in (0, -1)
    )
    return found, curve.mode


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
