"""The best estimate of shear strength."""

import numpy as np
import pytest
from helpers import has_notice, specimen
from pytest import approx

import frpbeam

ID = "mcft-calibrated"
PLAIN = {"width": 457, "depth": 360, "shear_span": 1224, "fc": 39.7, "area": 1000, "modulus": 64_755}
BASA = {"width": 150, "depth": 217, "shear_span": 471.3, "fc": 42.2, "area": 200, "modulus": 63_020}
BASA |= {"stirrup_area": 133, "stirrup_spacing": 100, "stirrup_modulus": 42_640, "stirrup_strength": 714.8}
BF10 = {"width": 200, "depth": 200, "shear_span": 988.6, "fc": 29.1, "area": 200, "modulus": 102_100}
BF10 |= {"stirrup_area": 56.55, "stirrup_spacing": 200, "stirrup_modulus": 2e5, "stirrup_strength": 310}


def test_reference_value_without_stirrups():
    found = frpbeam.shear_strength(ID, **PLAIN)
    assert (found.concrete, found.stirrups, found.total) == approx((116_568, 0, 116_568), rel=1e-4)


def test_reference_value_of_basas_g1_15():
    with pytest.warns(match="a/d is under 2.5"):
        found = frpbeam.shear_strength(ID, **BASA)
    assert found.total == approx(90_148, rel=1e-3)
    assert found.stirrups == approx(1.15 * 1.33 * 298.48 * 195.3 * 0.8391, rel=1e-4)  # cot 50°


def test_reference_value_of_karayannis_bf10():
    with pytest.warns(match="steel stirrups"):
        assert frpbeam.shear_strength(ID, **BF10, stirrup_fibre="steel").total == approx(37_166, rel=1e-3)


def test_heavy_stirrups_leave_the_web_to_crush():
    found = frpbeam.shear_strength(ID, **BASA | {"stirrup_spacing": 10, "shear_span": 700})
    assert found.total == approx(1.15 * 0.15 * 42.2 * 150 * 195.3)


@pytest.mark.parametrize(
    ("change", "root_fc", "spacing"),
    [
        ({"aggregate_size": 10}, 39.7**0.5, 35 * 324 / 25),
        ({"aggregate_size": 40}, 39.7**0.5, 0.85 * 324),
        ({"fc": 65}, 8, 35 * 324 / 25),
        ({"fc": 80, "aggregate_size": 40}, 8, 35 * 324 / 15),
    ],
)
def test_aggregate_sets_the_crack_spacing(change, root_fc, spacing):
    V0 = frpbeam.shear_strength(ID, **PLAIN | change).total / 1.15
    strain = V0 * (900 / 324 + 1) / (2 * 64.755e6)
    beta = 0.3 / (0.5 + (1000 * strain + 0.15) ** 0.7) * 1300 / (1000 + spacing)
    assert approx(beta * root_fc * 457 * 324) == V0


def test_arrays_keep_their_numbers_outside_the_tested_range():
    with pytest.warns(match="d from 75 to 937 mm"):
        found = frpbeam.shear_strength(ID, **PLAIN | {"depth": [360, 1200], "shear_span": [1224, 4000]})
    assert found.total[0] == approx(116_568, rel=1e-4) and np.isfinite(found.total[1])


def test_another_method_says_that_it_has_no_use_for_the_aggregate():
    with pytest.warns(match="does not use aggregate_size"):
        frpbeam.shear_strength("csa-s806-12", **PLAIN, aggregate_size=10)


@pytest.mark.parametrize(
    ("extra", "size"), [({}, 20), ({"units": "US"}, 20), ({"check": {"aggregate_size": "10 mm"}}, 10)]
)
def test_a_section_takes_the_files_aggregate_only_if_it_is_given(extra, size):
    document = {
        "concrete": {"fc": "39.7 MPa"},
        "materials": {"bar": {"type": "glass", "modulus": "64755 MPa", "strength": "900 MPa"}},
        "section": {"width": "457 mm", "height": "400 mm"},
        "bars": [{"material": "bar", "area": "1000 mm2", "depth": "360 mm"}],
        "analysis": {"shear_span": "1224 mm"},
    }
    found = frpbeam.analyse_section(frpbeam.load(document | extra)).shear[ID]
    assert found.total == approx(frpbeam.shear_strength(ID, **PLAIN, aggregate_size=size).total)


def test_steel_bars_get_a_number_and_a_caution():
    result = frpbeam.analyse_section(frpbeam.load(specimen("S1-15")))
    assert result.shear[ID].total > 0
    assert has_notice(result, "method-untested", "steel tension bars")
