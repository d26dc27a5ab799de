"""Tested short columns as beam files, and each test's load over the load that frpbeam predicts.

`benchmarks/columns.py` describes the data, and prints the statistics.
"""

import csv
import math
import re
from pathlib import Path

import numpy as np

import frpbeam

SHORT = 17  # KDS 14 20 68, Eq. 4.2-14, for equal end moments in single curvature
COVER = 35  # mm, assumed, to the main bars: 25 mm and a tie of 10
CODES = ("aci-440.11-22", "kds-14-20-68")
FIBRES = {"GFRP": "glass", "CFRP": "carbon", "BFRP": "basalt"}


def read(folder, above=0, up_to=SHORT):
    """By the table's own slenderness: the length over a radius of gyration, to a whole number."""
    with open(Path(folder) / "column-tests.csv", encoding="utf-8", newline="") as file:
        return [row for row in csv.DictReader(file) if above < float(row["slenderness"]) <= up_to]


def is_really_short(row):
    """For one size of column, the table's slenderness is about the strong axis and its e/D about the weak."""
    if row["circular"] == "Yes":
        return True
    least_side = min(float(row["width (mm)"]), float(row["height (mm)"]))
    return float(row["length (mm)"]) / (0.3 * least_side) <= SHORT


def bar_count(label):
    """Of labels such as "8 No. 5", "4-12 mm", "2x8 No. 4" and "4 No. 4 + 4 No. 5"."""
    groups = re.findall(r"(?:^|\+ )(?:(\d+)x)?(\d+)", label)
    return sum(int(bundle or 1) * int(count) for bundle, count in groups)


def document(row, cover=COVER, fc_share=1.0, height_as_printed=False):
    """Bars are assumed to lie in a ring, or half at each face. A rectangle bends about its weak axis."""
    count = bar_count(row["bars"])
    area = float(row["ratio (%)"]) / 100 * float(row["gross area (mm2)"]) / count
    inset, bar = cover + math.sqrt(area / math.pi), {"material": "frp", "area": f"{area} mm2"}
    if row["circular"] == "Yes":
        diameter = float(row["diameter (mm)"])
        section = {"shape": "circle", "diameter": f"{diameter} mm"}
        bars = [bar | {"count": count, "ring_diameter": f"{diameter - 2 * inset} mm"}]
    else:
        sides = float(row["width (mm)"]), float(row["height (mm)"])
        width, height = sides if height_as_printed else (max(sides), min(sides))
        section = {"width": f"{width} mm", "height": f"{height} mm"}
        bars = [bar | {"count": count // 2, "depth": f"{depth} mm"} for depth in (inset, height - inset)]
    frp = {"modulus": f"{row['modulus (GPa)']} GPa", "strength": f"{row['strength (MPa)']} MPa"}
    return {
        "concrete": {"fc": f"{fc_share * float(row['fc (MPa)'])} MPa"},
        "materials": {"frp": {"type": FIBRES[row["fibre"]], **frp}},
        "section": section,
        "bars": bars,
    }


def load_and_eccentricity(row):
    return 1e3 * float(row["test load (kN)"]), float(row["eccentricity (mm)"])


def over_nominal(row, **assumed):
    load, eccentricity = load_and_eccentricity(row)
    branch = frpbeam.interaction(frpbeam.load(document(row, **assumed)), 200).sagging
    axial, moment = branch.axial[branch.axial >= 0], branch.moment[branch.axial >= 0]
    spare = moment - eccentricity * axial
    after = np.argmax(spare <= 0) if eccentricity else len(axial) - 1
    return load / np.interp(0, spare[[after, after - 1]], axial[[after, after - 1]])


def over_design(row, code):
    """With every factor of the code, as a tied column; None if the code does not cover its bars."""
    if row["fibre"] != "GFRP":
        return None
    load, eccentricity = load_and_eccentricity(row)
    pair = {"axial": f"{load} N", "moment": f"{load * eccentricity / 1e6} kN*m"}
    return (
        frpbeam.interaction(frpbeam.load(document(row) | {"forces": [pair]}), code=code).forces[0].utilisation
    )


def group_of(row):
    loading = "eccentric" if float(row["eccentricity (mm)"]) else "concentric"
    return f"{loading}, {'round' if row['circular'] == 'Yes' else 'rectangular'}"


def by_group(rows, ratio, **options):
    found = [(group_of(row), value) for row in rows if (value := ratio(row, **options)) is not None]
    groups = {name: [value for group, value in found if group == name] for name in sorted(dict(found))}
    return {name: np.array(values) for name, values in (groups | {"all": [x for _, x in found]}).items()}
