"""The tested members of the source papers, as beam files.

Their loads are scaled so that a load factor equals the paper's load P in kN.
"""

import csv
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

DATA = Path(__file__).parent / "data"
BASA = "Baša et al. (2018)"
KARAYANNIS = "Karayannis et al. (2018)"
PUTZOLU = "Adam et al. (2015), in Putzolu (2017)"


class Specimen(NamedTuple):
    """One tested member of a source paper."""

    study: str  # the paper
    printed: dict[str, str]  # the member's row of the paper's table, by header
    document: dict[str, Any]  # the contents of a beam file that describes the member


def printed_rows(name: str) -> list[dict[str, str]]:
    """Return a table of published test data that ships with frpbeam, each row as its text by header.

    `name` is that of the CSV file without its extension, such as "basa-2018".
    """
    with open(DATA / f"{name}.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def specimens() -> tuple[Specimen, ...]:
    """Return every published test of a whole beam that ships with frpbeam.

    Each has its source, its row of the paper's table, and the contents of a beam file that describes it.
    """
    sources = (
        (BASA, "basa-2018", _basa),
        (KARAYANNIS, "karayannis-2018", _karayannis),
        (PUTZOLU, "putzolu-2017", _putzolu),
    )
    found = []
    for study, table, describe in sources:
        for row in printed_rows(table):
            test = {"load_factor": float(row["P test (kN)"])}
            found.append(Specimen(study, row, {"name": row["specimen"], "test": test, **describe(row)}))
    return tuple(found)


def _material(kind: str, modulus: object, strength: object) -> dict[str, str]:
    return {"type": kind, "modulus": f"{modulus} MPa", "strength": f"{strength} MPa"}


def _basa(row: dict[str, str]) -> dict[str, Any]:
    """Return the beam file of one of Baša's two-span beams, which have a load P at each midspan."""
    grades = {f"{bar['bars']} {bar['diameter (mm)']}": bar for bar in printed_rows("basa-2018-bars")}
    bars = []
    for face, depth in (("top", "33 mm"), ("bottom", "217 mm")):
        for count, diameter in (part.split("x") for part in row[face].split("+")):
            name = f"{row['bars']} {diameter}"
            bars.append(
                {
                    "material": name,
                    "count": int(count),
                    "area": f"{grades[name]['area (mm2)']} mm2",
                    "depth": depth,
                }
            )
    materials = {}
    for name, bar in grades.items():
        kind = "steel" if "steel" in name else "glass"
        materials[name] = _material(kind, bar["modulus (MPa)"], bar["strength (MPa)"])
    # The elastic moments under the measured cracking loads: 5PL/32 in the spans, and 3PL/16 at the support.
    span_cracking_load = (float(row["Pcr left (kN)"]) + float(row["Pcr right (kN)"])) / 2
    sagging_cracking_moment = 5 / 32 * 1.85 * span_cracking_load
    hogging_cracking_moment = 3 / 16 * 1.85 * float(row["Pcr support (kN)"])
    stirrup = {"material": "GFRP-1 8", "area": "39.9 mm2"}
    if row["bars"] == "steel":  # the paper gives no properties for its 8 mm steel
        stirrup = {"material": "steel 10", "diameter": "8 mm"}
    zones = ((0, 925, 120), (925, 2775, 60), (2775, 3700, 120))  # start, end and spacing, in mm
    return {
        "project": {"assumed": ["effective depth 217 mm", "bars run the full length"]},
        "concrete": {"fc": f"{row['fc (MPa)']} MPa"},
        "materials": materials,
        "section": {"width": "150 mm", "height": "250 mm"},
        "bars": bars,
        "stirrups": [
            {**stirrup, "spacing": f"{spacing} mm", "from": f"{start} mm", "to": f"{end} mm"}
            for start, end, spacing in zones
        ],
        "beam": {"spans": ["1850 mm", "1850 mm"]},
        "loads": [{"point": "1 kN", "at": f"{at} mm"} for at in (925, 2775)],
        "analysis": {
            "redistribution": f"{row['designed redistribution (%)']}%",
            "cracking_moment": f"{sagging_cracking_moment:.2f} kN.m",
            "hogging_cracking_moment": f"{hogging_cracking_moment:.2f} kN.m",
        },
    }


def _four_point(span: int, shear_span: int) -> dict[str, Any]:
    """Return the span and the loads of a test in four-point bending, in which each point takes P/2."""
    loads = [{"point": "0.5 kN", "at": f"{at} mm"} for at in (shear_span, span - shear_span)]
    return {"beam": {"spans": [f"{span} mm"]}, "loads": loads}


def _karayannis(row: dict[str, str]) -> dict[str, Any]:
    """Return the beam file of one of Karayannis's beams."""
    modulus = 200_000 if row["bars"] == "steel" else 130_000
    return {
        "project": {"assumed": ["top bars 35 mm deep", "steel modulus 200 GPa"]},
        "concrete": {"fc": "29.1 MPa"},
        "materials": {
            "main": _material(row["bars"], modulus, row["strength (MPa)"]),
            "top": _material("steel", 200_000, 550),
            "stirrup": _material("steel", 200_000, 310),
        },
        "section": {"width": "200 mm", "height": "250 mm"},
        "bars": [
            {"material": "main", "count": 2, "diameter": f"{row['diameter (mm)']} mm", "depth": "200 mm"},
            {"material": "top", "count": 4, "diameter": "14 mm", "depth": "35 mm"},
        ],
        "stirrups": [{"material": "stirrup", "diameter": "6 mm", "spacing": "200 mm"}],
        **_four_point(2250, 1000),
    }


def _putzolu(row: dict[str, str]) -> dict[str, Any]:
    """Return the beam file of one of Adam's beams, as Putzolu prints it."""
    area = float(row["printed rho"]) * 120 * 260  # the printed area takes the height for d
    return {
        "project": {
            "assumed": ["effective depth 260 mm", "bar area from the printed ratio", "top bars 40 mm deep"]
        },
        "concrete": {"fc": f"{row['fc (MPa)']} MPa"},
        "materials": {
            "gfrp": _material("glass", 40_700, row["ffu (MPa)"]),
            "steel": _material("steel", 200_000, 240),
        },
        "section": {"width": "120 mm", "height": "300 mm"},
        "bars": [
            {"material": "gfrp", "area": f"{area:.1f} mm2", "depth": "260 mm"},
            {"material": "gfrp", "count": 2, "diameter": "8 mm", "depth": "40 mm"},
        ],
        "stirrups": [{"material": "steel", "diameter": "8 mm", "spacing": "150 mm"}],
        **_four_point(2500, 1100),
    }
