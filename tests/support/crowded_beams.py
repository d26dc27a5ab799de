"""Beams with more loads, spans and support properties than a drawing has room to label."""

from helpers import MARKUP, bars, point, uniform, worked

CASES = ("dead", "surfacing", "live", "roof-live", "snow", "wind", "earth", "water")
SPRUNG = {"width": "400 mm", "stiffness": "800 kN/mm", "rotational_stiffness": "50000 kN·m/rad"}
BOTH_FACES = [bars(), bars(4, "#8", 60)]

EVERY_KIND = worked(
    name="Every kind",
    bars=BOTH_FACES,
    beam={
        "spans": ["5 m", "6 m", "4 m", "1.5 m"],
        "supports": [
            "fixed",
            {**SPRUNG, "settlement": "5 mm"},
            {"type": "fixed", "width": "300 mm"},
            "pin",
            "free",
        ],
        "self_weight": True,
    },
    loads=[
        uniform(6),
        {"case": "surfacing", "pressure": "1.2 kPa", "tributary_width": "2.5 m"},
        uniform(5, "live", span=2),
        uniform(2, "roof-live", span=1),
        uniform(1, "snow", uniform_end="4 kN/m", **{"from": "11 m", "to": "16.5 m"}),
        uniform(-3, "wind", alternative=MARKUP),
        uniform(2, "wind", alternative="pressure"),
        {"case": "earth", "pressure": "20 kPa", "pressure_end": "-5 kPa", "span": 1},
        uniform(3, "water", uniform_end="0 kN/m", span=3),
        point(20, 8000),
        point(15, 8000, "live"),
        point(-8, 8400, "wind"),
        {"case": "live", "moment": "12 kN·m", "at": "16.5 m"},
        {"case": "dead", "moment": "-9 kN·m", "at": "2.5 m"},
    ],
    vehicles=[
        {"name": "fork-lift", "axles": ["30 kN", "12 kN"], "gaps": ["1.5 m"], "dynamic_allowance": "20%"},
        {"standard": "cl-625", "share": 0.1},
    ],
)
MANY_LOADS = worked(
    name="Many loads",
    bars=[*BOTH_FACES, bars(2, "#5", 435), bars(2, "#4", 400), bars(2, "#4", 380)],
    beam={"spans": ["6 m", "0.9 m", "6 m"]},
    loads=[point(1.125 + n, 200 * n, CASES[n % 8]) for n in range(1, 41)]
    + [uniform(1 + n / 8, CASES[n % 8], **{"from": f"{n / 4} m", "to": f"{n / 4 + 3} m"}) for n in range(36)],
    vehicles=[{"axles": ["5.125 kN"] * 12, "gaps": ["0.3 m"] * 11}],
)
MANY_SPANS = worked(
    name="Many spans",
    bars=BOTH_FACES,
    beam={"spans": [f"{4 + n % 3} m" for n in range(24)], "supports": [SPRUNG] * 25},
    loads=[uniform(10), *(uniform(5 + n, "live", span=n) for n in range(1, 25))],
)
