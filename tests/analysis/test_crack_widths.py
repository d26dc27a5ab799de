"""Crack widths, at moments that are handed in."""

import json

import numpy as np
import pytest
from ec2_reference import SECTIONS, STORED
from given_moments import ACI, grid_of, steps, widths
from helpers import bars, check_of, has_notice, problems, row, worked

from frpbeam.analysis.service.crack_widths import crack_widths

STEEL = {"type": "steel", "modulus": "200 GPa", "strength": "500 MPa"}


def round_bars(count, diameter, depth, material="gfrp", **more):
    return {
        "material": material,
        "count": count,
        "diameter": f"{diameter} mm",
        "depth": f"{depth} mm",
        **more,
    }


@pytest.mark.parametrize(
    ("case", "expected"), list(zip(SECTIONS, json.loads(STORED.read_text())["crack_widths"]))
)
def test_as_structuralcodes(case, expected):
    fck, width, height, modulus, diameter, count, covers, moment = case
    document = worked(
        concrete={"fc": f"{fck} MPa"},
        materials={"gfrp": {"modulus": f"{modulus} MPa"}},
        section={"width": f"{width} mm", "height": f"{height} mm"},
        bars=[round_bars(count, diameter, height - cover) for cover in covers],
    )
    found = widths(document, 2 * moment, share=0.5).methods
    assert {id: found[id].width for id in expected} == pytest.approx(expected, rel=1e-6)
    assert {id: found[id].working().value for id in expected} == pytest.approx(expected, rel=1e-6)
    assert all(found[id].full > found[id].sustained == found[id].width for id in expected)


def test_a_published_slab_by_ec2_2023():
    """From French notes on EN 1992-1-1:2023: C25/30, 12 at 150, n = 15, 25 kN·m; sr = 121 and wk = 0.145."""
    slab = worked(
        concrete={"fc": "25 MPa", "modulus": f"{200_000 / 15:.2f} MPa"},
        materials={"gfrp": STEEL},
        section={"width": "1000 mm", "height": "220 mm"},
        bars=[{"material": "gfrp", "diameter": "12 mm", "spacing": "150 mm", "depth": "190 mm"}],
        stirrups=None,
    )
    crack = widths(slab, 25).methods["ec2-2023"]
    assert (round(crack.width, 3), round(steps(crack)["s_r,m"])) == (0.145, 121)


def test_aci_by_hand_and_as_the_check():
    """k = 0.2096, ff = 131.8 MPa, β = 1.1725, dc = s = 60: w = 2 (131.8/50000) 1.1725 × 1.4 × 67.08."""
    crack = widths(worked(), 110, share=0.5).methods[ACI]
    assert (crack.width, crack.sustained) == pytest.approx((0.5803, 0.2902), rel=1e-3)
    assert (crack.load, crack.bending, crack.bond, crack.at) == ("full", "sagging", 1.4, 3000)
    assert crack.width == pytest.approx(row(check_of(worked(), ACI), "crack-control").demand)


def test_bond_coefficients():
    def bonds(side=0, **changes):
        return [crack.bond for crack in widths(worked(**changes), 50, side).methods.values()]

    assert bonds() == [0.8, 0.9, 1.4] and bonds(check={"kb": 1.2})[2] == 1.2
    assert bonds(1, bars=[bars(depth=60)]) == [0.8, 1.2, 1.4]
    assert bonds(materials={"gfrp": STEEL})[2] == 1
    given = {"service": {"k1": 1.6, "kb_2023": 1.0, "kb": 0.7}, "check": {"kb": 1.2}}
    assert bonds(**given) == [1.6, 1.0, 0.7]
    before, after = (widths(worked(**changes), 110).methods for changes in ({}, given))
    assert after[ACI].width == pytest.approx(before[ACI].width / 2)
    cover = 3.4 * (60 - 25.4 / 2)
    by_bond = [steps(each["ec2-2004"])["s_r,max"] - cover for each in (before, after)]
    assert by_bond[1] == pytest.approx(2 * by_bond[0])


def test_hogging_mirrors_sagging():
    sagging = widths(worked(service={"kb_2023": 1}), 90).methods
    hogging = widths(worked(service={"kb_2023": 1}, bars=[bars(depth=60)]), 90, side=1).methods
    for id, crack in hogging.items():
        assert crack.top == pytest.approx(sagging[id].bottom) and not crack.bottom.any()


def test_a_hybrid_has_the_strain_of_its_total_stiffness():
    """Two glass and two steel bars are as stiff as four of 125 GPa."""
    hybrid = worked(materials={"steel": STEEL}, bars=[bars(2), bars(2, material="steel")])
    mean = widths(worked(materials={"gfrp": {"modulus": "125 GPa"}}), 150).methods
    for id, crack in widths(hybrid, 150).methods.items():
        assert crack.width == pytest.approx(mean[id].width)


def test_a_tee():
    """In sagging, the web holds the bars. In hogging, the effective area stops at the flange's underside."""
    tee = {"shape": "tee", "flange_width": "1200 mm", "flange_thickness": "100 mm"}
    document = worked(section=tee, bars=[bars(), round_bars(8, 16, 50, spread="900 mm")])
    sagging = steps(widths(document, 110).methods["ec2-2004"])
    assert sagging["x"] == pytest.approx(44.4, abs=0.1)  # n = 1.467, so 600 x² = 2993 (440 - x)
    assert sagging["A_c,eff"] == pytest.approx(300 * 150)
    found = widths(document, 110, side=1)
    assert steps(found.methods["ec2-2004"])["A_c,eff"] == pytest.approx(900 * 100 + 300 * 25)
    assert has_notice(found, "crack-width-flange-without-bars", "top")


def test_only_cracked_cells_clear_of_the_supports_count():
    wide = {"supports": [{"type": "fixed", "width": "400 mm"}, "pin"]}
    grid = grid_of(worked(beam=wide, bars=[bars(depth=60)]))
    full = np.array([0 * grid.dx, 1e8 * (1 - grid.x[:-1] / 6000)])
    crack = crack_widths(grid, full, full, full > 5e7).methods[ACI]
    assert crack.at == 200 and crack.width == pytest.approx(0.5803 / 1.1 * (1 - 200 / 6000), rel=1e-3)
    assert ((crack.top > 0) == ((crack.x > 200) & (full[1] > 5e7))).all()
    sound = crack_widths(grid, full, full, full < 0).methods[ACI]
    assert (sound.width, sound.at, sound.bending, sound.working()) == (0, None, None, None)


def test_what_the_equations_cannot_hold():
    assert "top face cracks" in problems(widths, worked(), 50, side=1)["bars"]
    assert has_notice(widths(worked(materials={"gfrp": STEEL}), 420), "crack-width-bars-not-elastic")
    assert widths(worked(materials={"gfrp": STEEL}), 370).notices == ()
