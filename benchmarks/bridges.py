"""The whole check of a bridge under a truck, against PyCBA's envelope alone; and how checks scale.

python benchmarks/bridges.py
"""

import time

import numpy as np

import frpbeam
from frpbeam.actions.vehicles.traffic import remembered_traffic

SPANS, AXLES, GAPS = (10.0, 12.0, 10.0), (35.0, 145.0, 145.0), (4.3, 4.3)
TRUCK = {"axles": [f"{axle} kN" for axle in AXLES], "gaps": [f"{gap} m" for gap in GAPS]}


def bridge(spans=SPANS, **changes):
    bars = [{"material": "g", "count": 12, "size": "#8", "face": face} for face in ("bottom", "top")]
    document = {
        "concrete": {"fc": "40 MPa"},
        "materials": {"g": {"type": "glass", "modulus": "60 GPa", "strength": "1000 MPa"}},
        "section": {"width": "900 mm", "height": "900 mm", "cover": "40 mm"},
        "bars": bars,
        "stirrups": [{"material": "g", "size": "#5", "legs": 4, "spacing": "200 mm"}],
        "beam": {"spans": [f"{span} m" for span in spans]},
        "loads": [{"uniform": "10 kN/m"}],
        "vehicles": [TRUCK],
    }
    return frpbeam.load(document | changes)


def seconds(run, repeat=9):
    """The best of several with nothing remembered, as other work on the machine only ever adds time."""
    times = []
    for _ in range(repeat):
        remembered_traffic.cache_clear()
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def pycba_envelope():
    """The most and the least moment, in kN·m, over both directions in steps of 50 mm."""
    import pycba

    moments = []
    for order in (1, -1):
        beam = pycba.BeamAnalysis(list(SPANS), 1.0, [-1, 0] * (len(SPANS) + 1))
        truck = pycba.Vehicle(np.array(GAPS[::order]), np.array(AXLES[::order]))
        envelope = pycba.BridgeAnalysis(beam, truck).run_vehicle(0.05)
        moments += [envelope.Mmax.max(), envelope.Mmin.min()]
    return max(moments), min(moments)


def against_pycba():
    alone = {"beam": {"spans": [f"{span} m" for span in SPANS], "self_weight": False}, "loads": []}
    ours = frpbeam.check_beam(bridge(**alone, check={"combinations": [{"dead": 1, "live": 1}]})).envelopes
    most, least = pycba_envelope()
    print(f"over PyCBA: {ours.moment_max.max() / 1e6 / most:.4f}, {ours.moment_min.min() / 1e6 / least:.4f}")
    peer, beam = seconds(pycba_envelope, 3), bridge()

    def with_diagrams():
        result = frpbeam.check_beam(beam)
        return result.envelopes, result.reactions

    runs = {
        "check": lambda: frpbeam.check_beam(beam),
        "with envelopes and reactions": with_diagrams,
        "all of it, as JSON": lambda: frpbeam.check_beam(beam).to_dict(),
    }
    for name, run in runs.items():
        taken = seconds(run)
        print(f"{name:30} {1e3 * taken:6.1f} ms; PyCBA {peer:.2f} s; {peer / taken:.0f} times", flush=True)


def standard_vehicles():
    for name in ("hl-93", "cl-625", "kl-510", "lm1"):
        beam = bridge(vehicles=[{"standard": name}])
        print(f"{name:30} {1e3 * seconds(lambda beam=beam: frpbeam.check_beam(beam), 5):6.1f} ms", flush=True)


def scaling():
    still = {"vehicles": [], "loads": [{"uniform": "10 kN/m"}, {"case": "live", "uniform": "20 kN/m"}]}
    for name, changes in (("dead and live", still), ("the truck", {})):
        for counts in ((3, 30), (5, 50)):
            beams = [bridge([12.0] * count, **changes) for count in counts]
            few, many = (seconds(lambda beam=beam: frpbeam.check_beam(beam), 5) for beam in beams)
            print(f"{counts[1]} spans over {counts[0]}, under {name}: {many / few:.1f} times", flush=True)


if __name__ == "__main__":
    against_pycba()
    standard_vehicles()
    scaling()
