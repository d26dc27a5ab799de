"""Quantities are read with their units, and no unit is guessed."""

import contextlib

import pytest
from helpers import (
    INCH,
    KIP,
)
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from frpbeam.model.unit_names import SYMBOLS
from frpbeam.model.units import KINDS, parse_quantity

G = 9.80665
PLF = KIP / 1000 / (12 * INCH)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("603 mm²", "area", 603),
        ("35 N/mm2", "stress", 35),
        ("35mpa", "stress", 35),
        ("5 kN.m", "moment", 5e6),
        ("5 kNm", "moment", 5e6),
        ("2 kip-ft", "moment", 24 * KIP * INCH),
        ("6,5 m", "length", 6500),
        ("12 000 mm", "length", 12_000),
        ("20'-6\"", "length", 246 * INCH),
        ("1 1/2 in", "length", 1.5 * INCH),
        ("5000 psi", "stress", 34.47379),
        ("2 sq in", "area", 2 * INCH**2),
        ("350 kgf/cm^2", "stress", 34.32328),
        ("15%", "ratio", 0.15),
    ],
)
def test_quantities(text, kind, value):
    assert parse_quantity(text, kind) == approx(value)


def test_our_table_of_units_agrees_with_pint():
    import pint

    units = pint.UnitRegistry()
    names = {
        "ft": "ft",
        "in": "inch",
        "kip": "kip",
        "lbf": "lbf",
        "psi": "psi",
        "ksi": "ksi",
        "psf": "lbf/ft**2",
    }
    for ours, theirs in (names | {"klf": "kip/ft", "pcf": "lbf/ft**3", "gpa": "GPa", "knm": "kN*m"}).items():
        size, force, length = SYMBOLS[ours]
        assert units(theirs).to(units.N**force * units.mm**length).magnitude == approx(size)


@given(
    st.text("0123456789.,e-+ /^*'\"%²µkNmPaGftinlbs", max_size=14) | st.text(), st.sampled_from(list(KINDS))
)
def test_fuzzed_quantities_are_read_or_refused(text, kind):
    with contextlib.suppress(ValueError):
        assert isinstance(parse_quantity(text, kind), float)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("18'-6\"", "length", 222 * INCH),
        ("18′ 6 1/2″", "length", 222.5 * INCH),
        ("10'-6", "length", 126 * INCH),
        ("18'-6''", "length", 222 * INCH),
        ('1½"', "length", 1.5 * INCH),
        ("1¹/₂ in", "length", 1.5 * INCH),
        ("3/4 in.", "length", 0.75 * INCH),
        ("1'200 mm", "length", 1200),
        ("280 kg/cm2", "stress", 2.8 * G),
        ("500 Kgf", "force", 500 * G),
        ("2400 kg/m3", "unit_weight", 2400 * G / 1e9),
        ("2 tf/m", "line_load", 2 * G),
        ("12 kN/ml", "line_load", 12),
        ("12 kN/m run", "line_load", 12),
        ("19 1/2 ft", "length", 234 * INCH),
        ("12 kN/rm", "line_load", 12),
        ("50 lb/sft", "pressure", 50 * PLF / (12 * INCH)),
        ("250 daN/m²", "pressure", 2.5e-3),
        ("12 kilonewton / meter", "line_load", 12),
        ("603 millimeter ** 2", "area", 603),
    ],
)
def test_quantities_as_drawings_and_other_countries_write_them(text, kind, value):
    assert parse_quantity(text, kind) == approx(value)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *((f"1 kN/{unit}", "line_load") for unit in ("qm", "Em", "pm", "hm", "dam", "mtr", "ly", "rd")),
        ("50 lb/sft", "line_load"),
        ("1 ton_force", "force"),
        ("1 tons", "force"),
        ("10³ mm", "length"),
        ("1 11 kN", "force"),
    ],
)
def test_no_unit_is_guessed(text, kind):
    with pytest.raises(ValueError, match="not a unit|does not measure|differs by country"):
        parse_quantity(text, kind)
