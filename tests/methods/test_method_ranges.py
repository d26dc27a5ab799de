"""The range of each method, and bad arguments, tried on each side of the limit."""

import warnings

import numpy as np
import pytest
from helpers import (
    CARBON,
    analysis_of,
    bars,
    has_notice,
    notice_texts,
    point,
    problems,
    section_of,
    uniform,
    worked,
)
from pytest import approx

import frpbeam
from frpbeam.methods.flexure import xue

SECTION = {"width": 300, "depth": 440, "fc": 35, "area": 2040, "modulus": 50e3}
BENDING = SECTION | {"strength": 700}
CRACKED = BENDING | {"height": 500, "moment": 110e6}
LINKS = {"stirrup_area": 258, "stirrup_spacing": 150, "stirrup_modulus": 50e3, "stirrup_strength": 700}
STEEL_LINKS = LINKS | {"stirrup_fibre": "steel", "stirrup_modulus": 200e3}


def warned(function, method, **arguments):
    """The result and its warnings, each of which must point at the caller."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(method, **arguments)
    assert all(each.filename == __file__ for each in caught)
    return result, [str(each.message) for each in caught]


def assert_each_names(texts, limits):
    assert len(texts) == len(limits)
    for text, limit in zip(texts, limits):
        assert "mcft-calibrated" in text and limit in text


# The figures, or the few words, that tell one limit from another.
PLAIN_DEPTH = "d from 75 to 937 mm"
PLAIN_FC = "fc from 19 to 93 MPa"
DEPTH, FC = (
    "d from 170 to 500 mm",
    "fc from 20 to 85 MPa",
)
WIDE_FRP, WIDE_STEEL = "beyond 0.755 d", "beyond 1 d"  # 0.9 cot 50°, and d
STEEL = "calibrated for steel stirrups"
CLOSE = LINKS | {"stirrup_spacing": 100}


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({"depth": [75, 937], "fc": [19, 93]}, []),
        ({"depth": [74.5, 440], "fc": [35, 93.5]}, [PLAIN_DEPTH, PLAIN_FC]),
        ({"depth": 937.5, "fc": 18.5}, [PLAIN_DEPTH, PLAIN_FC]),
        (CLOSE | {"depth": [170, 500], "fc": [20, 85]}, []),
        (CLOSE | {"depth": 169.5, "fc": 85.5}, [DEPTH, FC]),
        (CLOSE | {"depth": 500.5, "fc": 19.5}, [DEPTH, FC]),
        ({"shear_span": 1100}, []),
        (
            {"shear_span": [1090, 2000]},
            ["2.5, where tests without stirrups"],
        ),
        (LINKS | {"shear_span": 1090}, ["2.5, where tests with stirrups"]),
        (LINKS | {"stirrup_spacing": 264}, []),
        (LINKS | {"stirrup_spacing": [100, 265]}, [WIDE_FRP]),
        (STEEL_LINKS, [STEEL]),
        (STEEL_LINKS | {"stirrup_spacing": 265}, [WIDE_STEEL, STEEL]),
    ],
)
def test_the_tested_range_of_the_shear_estimate(changes, limits):
    _, found = warned(frpbeam.shear_strength, "mcft-calibrated", **SECTION | {"shear_span": 3000} | changes)
    assert_each_names(found, limits)


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({"concrete": {"unit_weight": "21.1 kN/m3"}}, []),
        (
            {"concrete": {"unit_weight": "20.9 kN/m3"}},
            ["lightweight"],
        ),
        ({"loads": [uniform(10)]}, ["distributed or moving"]),
    ],
)
def test_the_tested_loads_and_concrete_of_the_shear_estimate(changes, limits):
    result = analysis_of(worked(**{"loads": [point(50, 3000)]} | changes))
    assert_each_names(notice_texts(result, "method-untested"), limits)


CRUSHING = "sections that crush before their bars rupture"
CSA_BALANCED = 0.7975 * 0.8825 * 35 / 700 * 175 / 875 * 300 * 440  # α1 β1 fc/ffu x εcu/(εcu + εfu), in mm²


@pytest.mark.parametrize(
    ("method", "changes", "outside", "limits"),
    [
        ("csa-s806-12", {"area": CSA_BALANCED * np.array([0.99, 1.01, 0.5, 0.2, 3])}, "10110", CRUSHING),
        ("fib-40", {"fc": [90, 90.5, 35]}, "010", "fc up to 90 MPa"),
        (
            "ec2-2004",
            {"fc": [35, 35, 95, 90], "area": [200, 6000, 6000, 6000]},
            "1010",
            f"{CRUSHING}; fc up to 90 MPa",
        ),
        (  # 0.41 √fc b d/ffu is 457.4 mm²
            "xue-2016",
            {"area": [457, 458]},
            "10",
            "ratios above the minimum of its Eq. 3",
        ),
        (  # its parabola peaks at fc b d/(0.6 ffu), or 11,000 mm²
            "balendran-2004",
            {"area": [10_990, 11_010]},
            "01",
            "ratios at which its moment still rises with the bars",
        ),
    ],
)
def test_sections_outside_a_range_are_counted(method, changes, outside, limits):
    result, found = warned(frpbeam.capacity, method, **BENDING | changes)
    assert np.isnan(result.moment).tolist() == (result.mode == "").tolist() == [x == "1" for x in outside]
    count = f"{outside.count('1')} of {len(outside)}"
    assert found == [f"{method} gives NaN for {count} sections: it is for {limits}"]


def test_only_a_limit_that_is_not_firm_may_be_passed():
    sections = BENDING | {"fc": 95, "area": [200, 6000], "extrapolate": True}
    result, found = warned(frpbeam.capacity, "ec2-2004", **sections)
    assert result.mode.tolist() == ["", "crushing"]
    assert found == [f"ec2-2004 gives NaN for 1 of 2 sections: it is for {CRUSHING}"]


def test_an_inertia_for_glass_gives_none_for_carbon_unless_asked():
    inertia, found = warned(frpbeam.effective_inertia, "benmokrane-1996", **CRACKED, fibre="carbon")
    assert np.isnan(inertia) and found == [
        "benmokrane-1996 gives NaN outside its range: FRP tension bars, with no steel beside them; "
        "glass bars; or at high moments"
    ]
    share = (55 / 110) ** 3
    for more in ({"fibre": "carbon", "extrapolate": True}, {}):
        inertia, found = warned(
            frpbeam.effective_inertia, "benmokrane-1996", **CRACKED, cracking_moment=55e6, **more
        )
        assert (inertia, found) == (approx(share * 3125e6 / 7 + 0.84 * (1 - share) * 522.1e6, rel=2e-4), [])


@pytest.mark.parametrize(
    ("key", "least", "most", "words"),
    [
        ("fc", 1, 1000, "1 to 1000"),
        ("modulus", 2000, 2e6, "2000 to 2e+06"),
        ("concrete_modulus", 2000, 2e5, "2000 to 200000"),
        ("strength", 10, 2e4, "10 to 20000"),
        ("width", 5, 1e5, "5 to 100000"),
        ("depth", 5, 1e5, "5 to 100000"),
        ("area", 1e-9, 1e15, "1e-09 to 1e+15"),
        ("aggregate_size", 1, 200, "1 to 200"),
        ("stirrup_modulus", 2000, 2e6, "2000 to 2e+06"),
        ("stirrup_strength", 10, 2e4, "10 to 20000"),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_numbers_in_other_units_are_refused(key, least, most, words):
    function, usual = (
        (frpbeam.capacity, BENDING) if key == "strength" else (frpbeam.shear_strength, SECTION | LINKS)
    )
    function("aci-440.1r-15", **usual | {key: [least, most]})
    for wrong in ([0.99 * least, most], [least, 1.01 * most], np.nan, "wide"):
        found = problems(function, "aci-440.1r-15", **usual | {key: wrong})
        assert found == {key: f"must be numbers from {words}, in N, mm and MPa"}


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"height": [500, 440]}, "height", "must be more than the depth"),
        ({"fc": None}, "fc", "must be numbers from 1 to 1000, in N, mm and MPa"),
        (
            LINKS | {"stirrup_spacing": None},
            "stirrup_area",
            "give the stirrups' area, spacing, modulus and strength together",
        ),
        (
            {"fc": [30, 40], "area": [1, 2, 3]},
            "",
            "the arrays have different lengths; give each the same shape, or a single number",
        ),
    ],
)
def test_arrays_that_make_no_section_are_refused(changes, key, words):
    assert problems(frpbeam.shear_strength, "aci-440.11-22", **SECTION | changes) == {key: words}


def test_only_stirrups_may_be_steel_and_only_an_inertia_needs_no_beam():
    assert list(problems(frpbeam.capacity, "aci-440.1r-15", **BENDING, fibre="steel")) == ["fibre"]
    assert problems(frpbeam.effective_inertia, "csa-s806-12", **CRACKED) == {
        "method": "csa-s806-12 needs the whole beam; use frpbeam.deflection"
    }


def test_a_method_outside_its_range_is_left_out_or_marked():
    for extrapolate, id in ((False, "method-left-out"), (True, "method-extrapolated")):
        result = section_of(worked(materials=CARBON, analysis={"extrapolate": extrapolate}))
        assert has_notice(result, id, "(shear)", "aci-440.11-22", "glass")


def test_a_face_with_no_bars_has_a_deflection_only_until_it_cracks():
    """Lifted, the beam cracks at 45.85 kN·m, which is 10.19 kN/m."""
    beam = frpbeam.load(worked(bars=[bars()], loads=[uniform(-1)]))
    found, _ = warned(frpbeam.deflection, "branson", beam=beam, load_factors=[10.1, 10.3])
    assert found == approx([-5 * 10.1 * 6000**4 / (384 * 4700 * 35**0.5 * 3125e6), np.nan], nan_ok=True)


def test_xues_bound_on_the_transition():
    """Eq. 2: 1 is three deviations below the bound."""
    assert [xue.transition_bound(scatter) for scatter in (0.1, 1 / 9)] == approx([1 / 0.7, 1.5])
