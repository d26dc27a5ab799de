"""What a code does not cover: deep members and regions, wide supports, and loads with no factor."""

import pytest
from case_files import check_case
from helpers import CARBON, bars, check_of, has_notice, point, problems, row, uniform, worked
from light_beams import required
from stiff_beams import stiff_member

import frpbeam

# The few words that tell one reason from another.
DEEP = "deep beam"
DEEP_OVERHANG = "overhang"
WIDE = "wider than a fifth"
LIGHT = "lightweight"
NO_FACTOR = "live load or snow"


def between(start, end):
    return {"from": f"{start} mm", "to": f"{end} mm"}


def overhung(length, force):
    beam = {"spans": ["6 m", f"{length} mm"], "supports": ["pin", "pin", "free"]}
    return {"beam": beam, "loads": [uniform(5), point(force, 6000 + length)]}


def on_a_wall(width):
    return {"beam": {"spans": ["6 m"] * 2, "supports": ["pin", {"width": f"{width} mm"}, "pin"]}}


@pytest.mark.parametrize(
    ("changes", "reasons"),
    [
        ({"beam": {"spans": ["2 m"]}}, [DEEP]),
        ({"beam": {"spans": ["2.01 m"]}, "concrete": {"unit_weight": "21.1 kN/m3"}}, []),
        ({"beam": {"spans": ["2 m"]}, "concrete": {"unit_weight": "20.9 kN/m3"}}, [DEEP, LIGHT]),
        (overhung(1000, 200), [DEEP_OVERHANG]),
        (overhung(1000, -200), [DEEP_OVERHANG]),
        (overhung(1010, 200), []),
        (overhung(1000, 1), []),
        (on_a_wall(1200), []),
        (on_a_wall(1210), [WIDE]),
        (
            {
                "loads": [uniform(1, case) for case in ("dead", "snow", "live")],
                "check": {"combinations": [{"dead": 1}]},
            },
            [NO_FACTOR],
        ),
    ],
)
def test_what_is_out_of_scope(changes, reasons):
    result = check_of(worked(bars=[bars(), bars(depth=60)], **changes))
    found = [check for check in result.checks if check.id == "scope"]
    assert len(found) == bool(reasons)
    for check in found:
        assert check.passed is None
        assert [
            each for each in (DEEP, DEEP_OVERHANG, WIDE, LIGHT, NO_FACTOR) if each in check.note
        ] == reasons


@pytest.mark.parametrize(
    ("load", "is_deep"),
    [  # 0.04 √fc b h is 35.5 kN, and two heights from the face reach to 1100 mm
        (point(36, 1100), True),
        (point(-36, 150), True),
        (point(35, 1100), False),
        (point(36, 1110), False),
        (point(36, 100), False),
        (uniform(72, **between(850, 1350)), True),
        (uniform(70, **between(850, 1350)), False),
        (uniform(72, **between(860, 1360)), False),
        (uniform(72, **between(500, 1010)), False),
        (uniform(0, uniform_end="144 kN/m", **between(500, 1000)), True),
        (uniform(0, uniform_end="140 kN/m", **between(500, 1000)), False),
    ],
)
def test_a_heavy_load_near_a_support_makes_a_deep_region(load, is_deep):
    beam = {"supports": [{"width": "200 mm"}, "pin"]}
    result = check_of(worked(bars=[bars(), bars(depth=60)], beam=beam, loads=[uniform(5), load]))
    found = required(result, "deep-region")
    assert ["at 0 m" in text for text in found] == [True] * is_deep


@pytest.mark.parametrize("name", ["F07-deep-overhang", "F07-*-alone"])
def test_a_deep_overhang_is_out_of_scope(name):
    assert row(check_of(check_case(name)), "scope").passed is None


@pytest.mark.parametrize(("peak", "is_deep"), [(170, False), (185, True)])
def test_a_triangular_patch_near_a_support_counts_by_its_resultant(peak, is_deep):
    """34 and 37 kN, against 0.04 √fc bw h = 35.5 kN."""
    patch = uniform(0, uniform_end=f"{peak} kN/m", **{"from": "300 mm", "to": "700 mm"})
    assert any(r.id == "deep-region" for r in check_of(worked(loads=[patch])).requirements) == is_deep


@pytest.mark.parametrize(
    ("width", "warns", "is_made"), [(600, False, True), (1200, True, True), (3000, True, False)]
)
def test_a_wide_inner_support(width, warns, is_made):
    result = check_of(stiff_member([6, 6], [uniform(10)], ["pin", {"width": f"{width} mm"}, "pin"]))
    assert has_notice(result, "wide-support") == warns
    assert all(check.passed is not None for check in result.checks) == is_made


def test_a_factor_of_zero_everywhere_forbids_a_pass():
    own = {"combinations": [{"dead": 1.2, "live": 1.6, "wind": 0}]}
    result = check_of(stiff_member([6], [uniform(5), uniform(-1, "wind")], check=own))
    assert not result.passed and "wind" in row(result, "scope").note


@pytest.mark.parametrize("header", ["Settlement (mm)", "Support settlement"])
def test_a_table_row_with_an_unread_settlement_has_no_verdict(tmp_path, header):
    lines = [
        f"b (mm),h (mm),cover (mm),fc (MPa),size,count,spans (m),dead (kN/m),{header}",
        "400,600,40,35,#8,5,5,2,24",
    ]
    (tmp_path / "t.csv").write_text("\n".join(lines))
    (found,) = frpbeam.run_batch(tmp_path / "t.csv").rows
    assert found.status == "error" and header in found.message and "beam file" in found.message


@pytest.mark.parametrize(
    ("changes", "code", "key"),
    [
        ({"materials": CARBON}, "aci-440.11-22", "code"),
        ({"materials": {"gfrp": {"type": "basalt"}}}, "aci-440.1r-15", "check.environmental_factor"),
        ({"materials": {"gfrp": {"type": "steel"}}}, "csa-s806-12", "bars"),
        ({"beam": {"spans": ["6 m"] * 2}}, None, "bars"),
        ({"loads": None}, None, "loads"),
        ({}, "aci-318", "code"),
    ],
)
def test_refusals(changes, code, key):
    assert key in problems(check_of, worked(**changes), code)


@pytest.mark.parametrize(
    ("self_weight", "dead_loads", "is_left_out"),
    [
        (False, [], False),
        (False, [uniform(0)], False),
        (False, [uniform(1)], True),
        (False, [uniform(0, uniform_end="1 kN/m")], True),
        (True, [], True),
    ],
)
def test_dead_load_needs_a_factor_only_if_there_is_some(self_weight, dead_loads, is_left_out):
    document = worked(
        beam={"self_weight": self_weight},
        loads=[uniform(5, "live"), *dead_loads],
        check={"combinations": [{"dead": 0, "live": 1.6}]},
    )
    notes = [check.note for check in check_of(document).checks if check.id == "scope"]
    assert len(notes) == is_left_out and all("dead" in note for note in notes)
