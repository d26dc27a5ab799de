"""Shapes under axial force, against what structuralcodes computed and against tested columns."""

import json

import pytest
import shape_comparison
import tested_columns
from pytest import approx

STORED = json.loads(shape_comparison.FIXTURE.read_text("utf-8"))
COLUMN = {  # made up, in the table's form
    "width (mm)": "400",
    "height (mm)": "300",
    "gross area (mm2)": "120000",
    "circular": "No",
    "fc (MPa)": "36",
    "fibre": "GFRP",
    "ratio (%)": "1",
    "bars": "4 No. 6",
    "modulus (GPa)": "50",
    "strength (MPa)": "1000",
    "eccentricity (mm)": "0",
    "test load (kN)": "4000",
}


@pytest.mark.parametrize("values", STORED, ids=lambda values: values["document"]["section"]["shape"])
def test_curves_and_diagrams_agree_with_structuralcodes(values):
    """Stored by `benchmarks/shape_crosscheck.py --fixture`, from version 0.7.2."""
    found, mode = shape_comparison.differences(values)
    assert found == approx(dict.fromkeys(found, 0), abs=1e-3)
    assert mode == values["mode"]


def test_a_concentric_column_by_hand():
    """With the bars' slope, the force peaks past e0 = 2 fc/Ec, at C + F + F²/4C; C = fc Ag, F = Af Ef e0."""
    C, F = 36 * 120_000, 1200 * 50_000 * 72 / (4700 * 6)
    assert tested_columns.over_nominal(COLUMN) == approx(4e6 / (C + F + F**2 / (4 * C)), rel=1e-6)
    assert tested_columns.over_design(COLUMN, "kds-14-20-68") == approx(4e6 / (0.65 * 0.80 * 0.85 * C))


def test_an_eccentric_column_by_hand():
    """With hardly any bars, the block is centred on the load."""
    column = COLUMN | {"eccentricity (mm)": "45", "ratio (%)": "0.01"}
    block = 0.65 * 0.85 * 36 * 400 * (300 - 2 * 45)
    assert tested_columns.over_design(column, "aci-440.11-22") == approx(4e6 / block, rel=1e-3)


@pytest.mark.parametrize(
    ("label", "count"), [("12 No.16", 12), ("4-12 mm", 4), ("2x8 No. 4", 16), ("4 No. 4 + 4 No. 5", 8)]
)
def test_bars_are_counted_from_their_label(label, count):
    assert tested_columns.bar_count(label) == count


def test_short_columns_give_the_manuals_figures(shared_data):
    short = tested_columns.read(shared_data)
    nominal = tested_columns.by_group(short, tested_columns.over_nominal)
    assert [len(x) for x in nominal.values()] == [29, 12, 37, 9, 87]
    assert [x.mean() for x in nominal.values()] == approx([0.92, 0.94, 0.86, 0.91, 0.895], abs=0.005)
    assert nominal["all"].std(ddof=1) / nominal["all"].mean() == approx(0.086, abs=0.001)
    for code in tested_columns.CODES:
        design = tested_columns.by_group(short, tested_columns.over_design, code=code)["all"]
        assert (len(design), design.min()) == (82, approx(1.30, abs=0.005))
