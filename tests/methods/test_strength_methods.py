"""The published methods for flexure and shear, against their papers' values and working by hand."""

import itertools

import numpy as np
import pytest
import references
from helpers import analysis_of, bars, changed, has_notice, problems, section_of, specimen, worked
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

import frpbeam
from frpbeam.studies.specimens import BASA, specimens

SECTION = {"width": 200, "depth": 250, "height": 300, "fc": 40, "modulus": 45e3, "strength": 700}
BLOCKS = {
    "aci-440.1r-15": (0.85, 0.8, 0.003),
    "csa-s806-12": (0.7975, 0.8825, 0.0035),
    "ec2-2004": (1, 0.8, 0.0035),
}


def moment(method, **changes):
    return frpbeam.capacity(method, **SECTION | changes).moment


@pytest.mark.parametrize(
    ("name", "aci", "csa", "shears"),
    [("BF5-0", 15.82, None, (26.55, 31.04)), ("BF10-0", 35.52, 37.64, (33.20, 37.66))],
)
def test_karayannis_moments_and_shears(name, aci, csa, shears):
    result = section_of(specimen(name))
    assert result.capacities["aci-440.1r-15"].moment == approx(aci * 1e6, rel=1e-3)
    assert [result.shear[id].total / 1e3 for id in ("aci-440.1r-15", "csa-s806-02")] == approx(
        shears, abs=0.01
    )
    assert result.shear["aci-440.1r-15"].stirrups == approx(17.53e3, abs=5)
    if csa:
        assert result.capacities["csa-s806-12"].moment == approx(csa * 1e6, rel=1e-3)
    else:
        assert "csa-s806-12" not in result.capacities
        assert has_notice(result, "method-left-out", "csa-s806-12", "crush")


@pytest.mark.parametrize(
    "beam", [s for s in specimens() if s.study == BASA], ids=lambda s: s.document["name"]
)
def test_basa_tables_4_and_5(beam):
    result = analysis_of(changed(beam.document, beam={"self_weight": False}))
    printed = beam.printed
    elastic = (
        np.interp([1850, 925], result.diagrams.x, result.at(1).elastic_moment)
        * float(printed["P test (kN)"])
        / 1e6
    )
    assert np.abs(elastic) == approx(
        [float(printed[f"printed elastic {at} M (kN m)"]) for at in ("support", "midspan")], abs=0.06
    )
    moved = 100 * (1 + float(printed["support M test (kN m)"]) / elastic[0])
    assert moved == approx(float(printed["printed redistribution (%)"]), abs=0.2)
    if printed["bars"] != "steel":
        loads = [result.code_loads[id].load_factor for id in BLOCKS]
        assert loads == approx(
            [float(printed[f"printed {code} P (kN)"]) for code in ("ACI", "CSA", "EC2")], rel=0.015
        )


@pytest.mark.parametrize("flange", [None, 30, 150])
@pytest.mark.parametrize("method", BLOCKS)
def test_layers_and_tees_against_strain_compatibility(method, flange):
    alpha, beta, crushing = BLOCKS[method]
    layers = [(440, 3060, 50e3), (370, 2040, 140e3)]
    document = worked(
        materials={"cfrp": {"type": "carbon", "modulus": "140 GPa", "strength": "2000 MPa"}},
        section={"shape": "tee", "flange_width": "700 mm", "flange_thickness": f"{flange} mm"}
        if flange
        else {},
        bars=[bars(6), bars(4, depth=370, material="cfrp"), bars(2, depth=50)],
    )

    def forces(c):
        blocks = [(300, beta * c), (400, min(beta * c, flange or 0))]
        return [(-alpha * 35 * b * a, a / 2) for b, a in blocks] + [
            (A * E * crushing * (d / c - 1), d) for d, A, E in layers
        ]

    c = brentq(lambda c: sum(force for force, _ in forces(c)), 1, 400)
    assert section_of(document).capacities[method].moment == approx(
        sum(force * depth for force, depth in forces(c))
    )


def test_rupture_is_judged_at_the_outermost_bar():
    cb = 440 * 0.003 / 0.017
    expected = 258 * 700 * (440 - 0.4 * cb + (340 - cb) / (440 - cb) * (340 - 0.4 * cb))
    found = section_of(worked(bars=[bars(2, "#4"), bars(2, "#4", 340)])).capacities["aci-440.1r-15"]
    assert (found.moment, found.mode) == (approx(expected), "rupture")


def test_fib_rupture_against_quadrature():
    def force(c):
        return 200 * quad(lambda y: 40 * (1 - (1 - min(700 / 45e3 * y / (250 - c) / 0.002, 1)) ** 2), 0, c)[0]

    c = brentq(lambda c: force(c) - 250 * 700, 1, 60)
    assert moment("fib-40", area=250) == approx(250 * 700 * (250 - c / 2), rel=1e-6)


def test_xue_in_each_region_and_balendran_by_hand():
    balanced = 0.85 * (0.85 - 0.05 * 12 / 7) * 40 / 700 * 135 / 835
    for ratio, stress, region in (
        (0.8, 700, "tension"),
        (1.3, 700 * (1 - 0.23 * 0.3**0.2), "transition"),
        (3, 700 / 3**0.55, "compression"),
    ):
        rho = ratio * balanced
        j = (
            1 - 0.59 * rho * stress / 40
            if ratio > 1
            else 1 - 0.07 / (1 + 400 * 700 / 45e3) - 0.5 * rho * 700 / 40
        )
        result = section_of(references.section(rho * 50_000))
        assert result.capacities["xue-2016"].moment == approx(rho * stress * j * 200 * 250**2)
        assert result.sagging.balance.region.startswith(
            region
        ) and result.sagging.balance.over_balanced == approx(ratio)
    assert result.sagging.balance.minimum_ratio == approx(0.41 * 40**0.5 / 700)
    assert moment("balendran-2004", area=500) == approx(0.5 * 500 * 700 * 250 * (1 - 0.3 * 0.01 * 700 / 40))


def test_xue_rigorous_is_the_todeschini_section():
    section = section_of(references.section(200, concrete_law="todeschini"))
    assert section.capacities["xue-2016-rigorous"].moment == approx(section.sagging.moment, rel=1e-5)


def test_xue_equation_9_follows_the_rigorous_procedure_over_its_range():
    for Ef, strain, fc in itertools.product((40e3, 50e3, 60e3), (0.01, 0.015, 0.02, 0.025), (30, 45, 60)):
        ffu, beta1 = Ef * strain, max(0.85 - 0.05 * (fc - 28) / 7, 0.65)
        least = 0.41 * fc**0.5 / ffu
        balanced = 0.85 * beta1 * fc / ffu * 0.003 / (0.003 + strain)
        given = {
            "area": np.linspace(min(least, 0.99 * balanced), 0.999 * balanced, 5) * 50_000,
            "fc": fc,
            "modulus": Ef,
            "strength": ffu,
        }
        assert moment("xue-2016", extrapolate=True, **given) == approx(
            moment("xue-2016-rigorous", **given), rel=0.01
        )


def test_karas_parametric_conclusions():
    light, heavy = (moment("kara-ashour-2012", area=area, fc=[30, 50]) for area in (150, 1200))
    assert light[1] / light[0] < 1.01 and heavy[1] / heavy[0] > 1.3
    assert moment("kara-ashour-2012", area=200) / moment("kara-ashour-2012", area=100) == approx(2, rel=0.02)
    assert moment("kara-ashour-2012", area=1600) / moment("kara-ashour-2012", area=800) < 1.3

    def sag(count, modulus):
        beam = frpbeam.load(worked(bars=[bars(count)], materials={"gfrp": {"modulus": modulus}}))
        return frpbeam.deflection("kara-ashour-2012", beam, 1.5)

    assert sag(8, "50 GPa") < 0.62 * sag(4, "50 GPa") and sag(4, "120 GPa") < 0.55 * sag(4, "50 GPa")


def test_kara_keeps_its_own_settings():
    plain, other = (
        section_of(references.section(**settings))
        for settings in ({}, {"crushing_strain": 0.002, "concrete_law": "todeschini"})
    )
    assert other.capacities["kara-ashour-2012"] == plain.capacities["kara-ashour-2012"]
    assert other.sagging.moment < 0.8 * plain.sagging.moment


def test_arrays_agree_with_whole_sections():
    draw = np.random.default_rng(3).uniform
    given = {
        "area": np.exp(draw(3, 7.8, 60)),
        "fc": draw(15, 120, 60),
        "modulus": draw(35e3, 89e3, 60),
        "strength": draw(500, 1500, 60),
    }
    sections = [
        section_of(
            changed(
                references.section(A),
                concrete={"fc": f"{fc} MPa"},
                materials={"gfrp": {"modulus": f"{E} MPa", "strength": f"{f} MPa"}},
            )
        )
        for A, fc, E, f in zip(*given.values())
    ]
    for method in (m.id for m in frpbeam.list_methods() if m.kind == "capacity"):
        with pytest.warns() if any(method not in s.capacities for s in sections) else np.errstate():
            found = frpbeam.capacity(method, **SECTION | given)
        assert found.moment == approx(
            [getattr(s.capacities.get(method), "moment", np.nan) for s in sections], rel=1e-5, nan_ok=True
        )
        assert list(found.mode) == [getattr(s.capacities.get(method), "mode", "") for s in sections]


def test_threads_change_nothing():
    area = np.linspace(40, 2000, 40_000)
    assert np.array_equal(
        moment("kara-ashour-2012", area=area)[::1000], moment("kara-ashour-2012", area=area[::1000])
    )


def test_shear_alone():
    published = {
        "width": 200,
        "depth": 300,
        "fc": 40,
        "area": 600,
        "modulus": 60e3,
        "concrete_modulus": 4730 * 40**0.5,
    }
    assert frpbeam.shear_strength("aci-440.1r-15", **published).concrete == approx(27.51e3, abs=5)
    sheet = {
        "width": 300,
        "depth": 440,
        "height": 500,
        "fc": 35,
        "area": [2040],
        "modulus": 50e3,
        "shear_span": 1250,
    }
    sheet |= {"stirrup_area": 258, "stirrup_spacing": 150, "stirrup_modulus": 50e3, "stirrup_strength": 700}
    found = frpbeam.shear_strength("aci-440.11-22", **sheet)
    assert (found.concrete[0], found.stirrups[0]) == approx((68.75e3, 189.2e3), rel=2e-4)
    found = frpbeam.shear_strength("csa-s806-12", **sheet)
    theta = 30 + 7000 * found.total[0] * (1250 / 396 + 1) / (2 * 50e3 * 2040)
    assert found.concrete[0] == approx(76.25e3 / 0.65, rel=2e-4)
    assert found.stirrups[0] == approx(0.4 * 258 * 250 * 396 / np.tan(np.radians(theta)) / 150)


def test_arrays_refuse_wrong_units_and_names():
    assert problems(moment, "fib-40", area=[500, np.nan], modulus=45).keys() == {"area", "modulus"}
    assert "xue-2016" in problems(moment, "xue-2061", area=500)["method"]


def test_the_block_behind_xues_moment_is_that_of_his_eq_9():
    beam = frpbeam.load(references.section())
    (found,) = frpbeam.run_sweep(beam, {"bars[1].area": ["200 mm2"]}, methods=["xue-2016"]).rows
    assert found["block_ratio"] == approx(200 / 50_000 * 700 / 40 + 0.14 / (1 + 400 * 700 / 45e3))


@pytest.mark.parametrize(
    ("fc", "area", "n", "eps_c2"),
    [
        (40, 60, 2, 0.002),
        (70, 100, 1.4 + 23.4 * 0.2**4, (2 + 0.085 * 20**0.53) / 1000),  # EN 1992-1-1, Table 3.1
    ],
)
def test_fib_rupture_with_the_concrete_still_on_its_parabola(fc, area, n, eps_c2):
    def strain(y, c):
        return 700 / 45e3 * y / (250 - c)

    def force(c):
        return 200 * quad(lambda y: fc * (1 - (1 - min(strain(y, c) / eps_c2, 1)) ** n), 0, c)[0]

    c = brentq(lambda c: force(c) - area * 700, 1, 60)
    assert strain(c, c) < 0.6 * eps_c2
    assert moment("fib-40", area=area, fc=fc) == approx(area * 700 * (250 - c / 2), rel=1e-6)
