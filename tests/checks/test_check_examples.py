"""The codes against published examples, textbook coefficients and hand calculations."""

import numpy as np
import pytest
from helpers import (
    CARBON,
    CODES,
    INCH,
    KIP,
    bars,
    changed,
    check_of,
    point,
    row,
    steps_of,
    uniform,
    worked,
)
from pytest import approx


def us_section(width, depth, fc, area, count, strength, **changes):
    layer = {"material": "gfrp", "count": count, "area": f"{area} in2", "depth": f"{depth} in"}
    document = worked(
        concrete={"fc": f"{fc} psi"},
        materials={"gfrp": {"modulus": "5700 ksi", "strength": f"{strength} ksi"}},
        section={"width": f"{width} in", "height": f"{depth + 2} in"},
        bars=[layer],
        check={"exposure": "interior"},
    )
    return check_of(changed(document, **changes), "aci-440.1r-06")


def test_published_beam_of_nanni_de_luca_and_zadeh():
    # The book takes beta1 = 0.75 from the rule in psi, where ours in MPa gives 0.7545.
    results = {
        n: us_section(
            14, 26, 6000, 0.7854, n, 80, concrete={"modulus": f"{5700 / 1.277} ksi"}, loads=[uniform(60)]
        )
        for n in (4, 8, 10)
    }
    flexure = steps_of(row(results[4], "flexure"))
    sag = {n: steps_of(row(r, "deflection-live")) for n, r in results.items()}
    assert (flexure["c_b"] / INCH, flexure["M_n"] / (12 * KIP * INCH), flexure["phi"]) == approx(
        (5.482, 401, 0.55), rel=1e-3
    )
    assert (flexure["rho_fb"], sag[4]["beta_d"]) == approx((0.0126, 0.137), rel=0.01)
    assert (sag[8]["k"], sag[8]["I_cr"] / INCH**4, sag[10]["I_cr"] / INCH**4) == approx(
        (0.189, 4122, 4991), rel=2e-3
    )


def test_published_slab_of_nanni_de_luca_and_zadeh():
    flexure = steps_of(row(us_section(12, 7, 5000, 0.393, 1, 100), "flexure"))
    assert (flexure["c_b"] / INCH, flexure["M_n"] / (12 * KIP * INCH)) == approx((1.233, 17.0), rel=3e-3)


def test_worked_example_aci_440_11():
    result = check_of(worked())
    found = {
        name: value
        for id in ("flexure", "shear", "deflection-live", "service-stress")
        for name, value in steps_of(row(result, id)).items()
    }
    expected = {
        "f_f": 411.4,
        "M_n": 329.8e6,
        "phi": 0.65,
        "I_cr": 522.1e6,
        "M_cr": 45.85e6,
        "I_e": 605.0e6,
        "f_fs": 131.8,
    }
    expected |= {"V_c": 68.75e3, "V_f": 189.2e3, "Delta_L": 24.52, "f_max": 213.2}
    assert {name: found[name] for name in expected} == approx(expected, rel=4e-4)
    assert (row(result, "crack-control").demand, row(result, "crack-control").capacity) == approx(
        (60, 137.9), rel=1e-4
    )
    assert (row(result, "flexure").demand, row(result, "flexure").at) == approx((176e6, 3000))
    assert (row(result, "shear").demand, row(result, "shear").at) == approx(
        (1.6 * 110e6 * 8 / 6000**2 * 2560, 440)
    )
    assert row(result, "deflection-long-term").demand == approx(24.52 * (1 + 0.6 * 2 * 0.3), rel=4e-4)
    assert (row(result, "sustained-stress").demand, row(result, "sustained-stress").capacity) == approx(
        (0.3 * 131.8, 0.3 * 595), rel=4e-4
    )


def test_worked_example_aci_440_1r():
    result = check_of(worked(), "aci-440.1r-15")
    older = check_of(worked(), "aci-440.1r-06")
    assert (steps_of(row(result, "deflection-live"))["I_e"], row(result, "deflection-live").demand) == approx(
        (657.1e6, 22.58), rel=3e-4
    )
    assert row(result, "shear").capacity == approx(
        0.75 * (68.75e3 * 0.4 / 0.42 + 258 * 200 * 440 / 150), rel=3e-4
    )
    assert row(result, "crack-control").capacity == approx(
        1.15 * 50e3 * 0.5 / (131.75 * 1.4) - 2.5 * 47.3, rel=1e-3
    )
    beta = (500 - 92.23) / (440 - 92.23)
    assert row(older, "crack-control").demand == approx(
        2 * 131.75 / 50e3 * beta * 1.4 * np.hypot(60, 30), rel=1e-3
    )


def test_worked_example_csa():
    # Two loads give Vf = 120 kN with Mf = 150 kN·m just outside them.
    result = check_of(worked(loads=[point(80, 1250, "live"), point(80, 4750, "live")]), "csa-s806-12")
    shear, mode = steps_of(row(result, "shear")), row(result, "failure-mode")
    assert (mode.demand, mode.capacity, row(result, "flexure").capacity) == approx(
        (440 * 7 / 35, 131.2, 240.8e6), rel=2e-4
    )
    assert [shear[name] for name in ("M_u", "V_u", "V_c", "theta", "V_sF")] == approx(
        [150e6, 120e3, 76.25e3, 47.12, 47.44e3], rel=2e-4
    )


@pytest.mark.parametrize(
    ("spans", "dead", "live"),
    [  # end-span sagging, first support's hogging, end shear, and the shear beside that support
        (2, (0.0703, -0.1250, 0.375, -0.625), (0.0957, -0.1250, 0.4375, -0.625)),
        (3, (0.0800, -0.1000, 0.400, -0.600), (0.1013, -0.1167, 0.450, -0.6167)),
        (4, (0.0772, -0.1071, 0.3929, -0.6071), (0.0996, -0.1205, 0.4464, -0.6205)),
    ],
)
def test_envelopes_match_the_textbook(spans, dead, live):
    for case, expected in (("dead", dead), ("live", live)):
        check = {"combinations": [{"dead": 1, "live": 1}]}
        result = check_of(
            worked(
                bars=[bars(), bars(depth=60)],
                beam={"spans": ["6 m"] * spans},
                loads=[uniform(1, case)],
                check=check,
            )
        )
        moments = (
            np.array([row(result, "flexure", "sagging").demand, result.envelopes.moment_min.min()]) / 6000**2
        )
        assert (
            *moments,
            result.envelopes.shear_max[0] / 6000,
            result.envelopes.shear_min.min() / 6000,
        ) == approx(expected, abs=6e-5)


def test_combinations():
    for code, loads, expected in (
        ("aci-440.11-22", (10, 1), 14),
        ("aci-440.1r-06", (10, 5), 20),
        ("csa-s806-12", (10, 5), 20),
    ):
        document = worked(loads=[uniform(loads[0]), uniform(loads[1], "live")])
        assert row(check_of(document, code), "flexure").demand == approx(expected * 6000**2 / 8)


def test_patterned_live_deflection_of_two_uncracked_spans():
    document = worked(bars=[bars(), bars(depth=60)], beam={"spans": ["6 m"] * 2}, loads=[uniform(4, "live")])
    unit = 4 * 6000**4 / (4700 * 35**0.5 * 3125e6)
    assert row(check_of(document), "deflection-live").demand == approx(0.00915 * unit, rel=1e-3)
    assert row(
        check_of(changed(document, check={"pattern_live_load": False})), "deflection-live"
    ).demand == approx(unit / 184.6, rel=1e-3)


def test_a_point_load_near_a_support_is_not_skipped():
    assert row(check_of(worked(loads=[point(100, 300)])), "shear").demand == approx(1.4 * 95e3)


def test_environmental_factors_and_the_phi_line():
    for exposure, materials, factor in (
        ("interior", {}, 0.8),
        ("exterior", {}, 0.7),
        ("interior", CARBON, 1.0),
        ("exterior", CARBON, 0.9),
    ):
        assert (
            steps_of(
                row(
                    check_of(worked(materials=materials, check={"exposure": exposure}), "aci-440.1r-15"),
                    "flexure",
                )
            )["C_E"]
            == factor
        )
    code, guide = (
        steps_of(row(check_of(worked(bars=[bars(3)], check={"exposure": "interior"}), id), "flexure"))
        for id in CODES[:2]
    )
    assert code["phi"] == approx(1.05 - 0.5 * code["f_f"] / 595) and 0.55 < code["phi"] < 0.65
    assert (
        guide["phi"] == approx(0.3 + 0.25 * guide["rho_f"] / guide["rho_fb"]) and 0.55 < guide["phi"] < 0.65
    )


def test_development_lengths_by_hand():
    bond = (411.4 / (0.083 * 35**0.5) - 340) / (13.6 + 30 / 25.4)
    assert row(check_of(worked()), "end-anchorage").demand == approx(25.4 * bond, rel=1e-3)
    stress = 175 * (440 - 131.2) / 131.2
    assert row(check_of(worked(), "csa-s806-12"), "end-anchorage").demand == approx(
        1.15 * 1.05 * stress * 510 / (40 * 5), rel=1e-3
    )


def test_csa_deflection_of_a_uniform_load_by_hand():
    Ec, cracking = 4500 * 35**0.5, 0.6 * 35**0.5 * 300 * 500**2 / 6
    n_rho = 50e3 / Ec * 2040 / 132_000
    k = (2 * n_rho + n_rho**2) ** 0.5 - n_rho
    Icr = 300 * 440**3 * (k**3 / 3 + n_rho * (1 - k) ** 2)
    g = (1 - (1 - cracking / 110e6) ** 0.5) / 2
    total = 5 * 110e6 * 6000**2 / (48 * Ec * Icr) * (1 - 38.4 * (1 - Icr / 3125e6) * (g**3 / 3 - g**4 / 4))
    result = check_of(worked(), "csa-s806-12")
    assert row(result, "deflection-live").demand == approx(total)
    assert row(result, "deflection-long-term").demand == approx(total * (1 + 2 * 0.3), rel=1e-3)


def test_a_cracked_support_softens_an_uncracked_span():
    layers, Ec = [bars(), bars(depth=60)], 4700 * 35**0.5
    document = worked(bars=layers, beam={"supports": ["pin", "fixed"]}, loads=[uniform(14, "live")])
    q = 0.8 * 45.85 / 63  # the span's 35 kN·m does not crack it
    support = 522.1e6 / (1 - (1.72 - 0.72 * q) * q**2 * (1 - 522.1 / 3125))
    expected = 14 * 6000**4 / (184.6 * Ec) * (0.85 / 3125e6 + 0.15 / support)
    assert row(check_of(document), "deflection-live").demand == approx(expected, rel=2e-3)


def test_a_cracked_backspan_lets_its_overhang_drop():
    beam = {"spans": ["6 m", "2 m"], "supports": ["pin", "pin", "free"]}
    document = worked(bars=[bars(), bars(depth=60)], beam=beam, loads=[point(55, 8000, "live")])
    expected = 55e3 * 2000**2 * 8000 / (3 * 4700 * 35**0.5 * 605.0e6)  # 110 kN·m at the root, as worked
    assert row(check_of(document), "deflection-live").demand == approx(expected, rel=1e-3)
