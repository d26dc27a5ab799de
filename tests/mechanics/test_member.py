"""The nonlinear analysis of a member, against closed forms and a reference beam."""

import numpy as np
import pytest
import references
from helpers import (
    analysis_of,
    bars,
    changed,
    point,
    problems,
    section_of,
    specimen,
    stirrups,
    uniform,
    worked,
)
from pytest import approx
from random_beams import random_beam

import frpbeam
from frpbeam.mechanics.kernels import member_kernel

L, P, W = 4000, 1e3, 1.0
# A straight-line law, and a cracking stress out of reach.
ELASTIC = worked(
    concrete={"modulus": "30 GPa", "tensile_strength": "600 MPa"},
    bars=[bars(), bars(depth=60)],
    stirrups=None,
    analysis={"concrete_law": [[0.01, "300 MPa"]]},
)
EI = 30e3 * 300 * 500**3 / 12 + 2 * 50e3 * 2040 * 190**2
CLOSED_FORMS = {  # supports, loads, place, EI x deflection there, support moments
    "simple, point": ("pin pin", [point(1, 2000)], 2000, P * L**3 / 48, [0, 0]),
    "simple, off-centre": ("pin pin", [point(1, 1000)], 1000, P * 1000**2 * 3000**2 / (3 * L), [0, 0]),
    "simple, uniform": ("pin pin", [uniform(1)], 2000, 5 * W * L**4 / 384, [0, 0]),
    "simple, half loaded": ("pin pin", [uniform(1, to="2 m")], 2000, 5 * W * L**4 / 768, [0, 0]),
    "cantilever, tip": ("fixed free", [point(1, L)], L, P * L**3 / 3, [-P * L]),
    "cantilever, uniform": ("free fixed", [uniform(1)], 0, W * L**4 / 8, [-W * L**2 / 2]),
    "propped, point": ("pin fixed", [point(1, 2000)], 2000, 7 * P * L**3 / 768, [0, -3 * P * L / 16]),
    "propped, uniform": ("fixed pin", [uniform(1)], 2000, W * L**4 / 192, [-W * L**2 / 8, 0]),
    "fixed, point": ("fixed fixed", [point(1, 2000)], 2000, P * L**3 / 192, [-P * L / 8] * 2),
    "fixed, uniform": ("fixed fixed", [uniform(1)], 2000, W * L**4 / 384, [-W * L**2 / 12] * 2),
    "fixed, half loaded": (
        "fixed fixed",
        [uniform(1, to="2 m")],
        2000,
        W * L**4 / 768,
        [-11 * W * L**2 / 192, -5 * W * L**2 / 192],
    ),
    "overhang": ("pin pin free", [point(1, 2 * L)], 2 * L, 2 * P * L**3 / 3, [0, -P * L]),
    "overhang, fixed behind": ("free pin fixed", [point(1, 0)], 0, 7 * P * L**3 / 12, [-P * L, P * L / 2]),
    "two spans, one loaded": (
        "pin pin pin",
        [uniform(1, span=1)],
        2000,
        7 * W * L**4 / 768,
        [0, -W * L**2 / 16, 0],
    ),
    "three spans": (
        "pin pin pin pin",
        [uniform(1)],
        6000,
        W * L**4 / 1920,
        [0, -W * L**2 / 10, -W * L**2 / 10, 0],
    ),
}


def test_reference_two_span_beam():
    result = analysis_of(references.equal_spans())
    assert (result.failure.mode, result.failure.at) == ("crushing", 1850)
    assert result.failure.load_factor == approx(123.28, rel=2e-4)
    for along, deflection, moment in (
        (result.at(80), 8.257, -24.879e6),
        (result.diagrams, 12.978, -38.295e6),
    ):
        assert np.interp(925, along.x, along.deflection) == approx(deflection, rel=4e-4)
        assert np.interp(1850, along.x, along.moment) == approx(moment, rel=4e-4)
    elastic = -3 / 16 * 123.28e3 * 1850
    assert (result.supports[1].elastic_moment, result.supports[1].redistribution) == approx(
        (elastic, 1 + 38.295e6 / elastic), rel=2e-3
    )


@pytest.mark.parametrize("case", CLOSED_FORMS)
def test_elastic_closed_forms(case):
    supports, loads, at, product, moments = CLOSED_FORMS[case]
    beam = {"spans": [f"{L} mm"] * (len(supports.split()) - 1), "supports": supports.split()}
    result = analysis_of(changed(ELASTIC, beam=beam, loads=loads))
    along, held = result.at(1), [support.at for support in result.supports]
    assert np.interp(at, along.x, along.deflection) == approx(product / EI, rel=1e-6)
    assert np.interp(held, along.x, along.moment) == approx(moments, rel=1e-6, abs=1e-3)
    assert np.interp(held, along.x, along.elastic_moment) == approx(moments, rel=1e-9, abs=1e-3)
    assert along.curvature == approx(along.moment / EI, rel=1e-6, abs=1e-15)


def test_self_weight_stays_while_the_loads_grow():
    document = worked(beam={"self_weight": True}, loads=[point(1, 3000)])
    own = 24e-6 * 300 * 500 * 6000**2 / 8
    assert analysis_of(document).failure.load_factor == approx(
        (section_of(document).sagging.moment - own) / 1.5e6, rel=1e-5
    )


def test_a_weaker_stretch_fails_where_bars_stop():
    document = worked(
        bars=[bars(2, "#5"), bars(4, **{"from": "2 m", "to": "4 m"})],
        loads=[point(1, 3000)],
        analysis={"tension_shift": False},
    )
    failure = analysis_of(document).failure
    assert (failure.at, failure.mode) == (2000, "rupture")
    assert failure.load_factor == approx(section_of(document, at="1 m").sagging.moment / 1e6, rel=1e-5)


def test_tension_shift_of_a_cracked_elastic_cantilever():
    # The excess over the uncracked curvature moves 0.45 d toward the tip.
    document = changed(
        ELASTIC,
        bars=[bars(depth=60)],
        beam={"spans": ["4 m"], "supports": ["fixed", "free"]},
        loads=[point(1, L)],
        analysis={"tension": "none"},
    )
    properties, a = section_of(document).hogging.properties, 0.45 * 440
    sound, cracked = (1 / (30e3 * getattr(properties, key).inertia) for key in ("transformed", "cracked"))
    shifted = L**3 / 3 + a * L**2 / 2 - a**2 * L / 2 + a**3 / 6
    assert analysis_of(document).at(1).deflection[-1] == approx(
        P * (sound * L**3 / 3 + (cracked - sound) * shifted), rel=3e-4
    )


def test_shear_deformation_is_that_of_the_truss():
    document = worked(loads=[point(1, 3000)], stirrups=[stirrups(200)])
    on, off = (
        analysis_of(changed(document, analysis={"shear_deformation": switch})) for switch in (True, False)
    )
    diagonal = 0.4 * 35**0.5 * 300 * section_of(document).sagging.properties.cracked.centroid
    strain = (100e3 - diagonal) * (200 / (50e3 * 258) + 4 / (4700 * 35**0.5 * 300)) / (0.9 * 440)
    assert on.at(200).deflection.max() - off.at(200).deflection.max() == approx(3000 * strain, rel=1e-6)
    assert on.at(100).deflection.max() == approx(off.at(100).deflection.max())
    assert on.deflection_shares.shear_deformation == approx(
        1 - off.failure.deflection / on.failure.deflection
    )
    assert sum(on.deflection_shares.to_dict().values()) == approx(1)


def test_steel_beam_nears_the_plastic_collapse_load():
    steel = {"gfrp": {"type": "steel", "modulus": "200 GPa", "strength": "400 MPa"}}
    document = worked(
        materials=steel,
        bars=[bars(2), bars(2, depth=60)],
        beam={"supports": ["fixed", "fixed"]},
        loads=[uniform(1)],
    )
    collapse = 16 * section_of(document).sagging.moment / 6000**2
    assert 0.93 * collapse < analysis_of(document).failure.load_factor <= collapse


def test_upward_load_deflects_upward():
    result = analysis_of(worked(bars=[bars(depth=60)], loads=[uniform(-10)]))
    assert result.failure.deflection == approx(-analysis_of(worked(loads=[uniform(10)])).failure.deflection)


def test_a_codes_shear_load_allows_for_self_weight():
    found = analysis_of(specimen("BF10-0")).shear.methods["aci-440.1r-15"]
    assert found.load_factor == approx(2 * (33.20 - 1.2 * (1.125 - 0.2)), rel=1e-3) and found.at < 1000


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"beam": {"spans": ["6 m", "6 m"]}}, "bars", "top face is in tension at 6 m"),
        ({"bars": [bars(to="4 m")]}, "bars", "bottom face is in tension at 4 m"),
        ({"loads": [point(5, 6000)]}, "loads", "do not bend"),
        ({"beam": {"spans": ["60 m"], "self_weight": True}}, "beam", "own weight"),
        ({"loads": None}, "loads", "missing"),
    ],
)
def test_beams_that_cannot_be_analysed(changes, key, words):
    assert words in problems(analysis_of, worked(**changes))[key]


def test_a_gap_that_rounding_keeps_open_is_no_failure_to_converge():
    """The load factor is that of version 1.0.0, whose rounding differed."""
    assert analysis_of(random_beam(1270)).failure.load_factor == approx(2.30895, rel=1e-4)


def test_no_convergence_is_said_plainly(monkeypatch, cli):
    monkeypatch.setattr(member_kernel, "reach", lambda *_: float("nan"))
    with pytest.raises(frpbeam.ConvergenceError):
        analysis_of(worked())
    run = cli("analyse", worked())
    assert (run.status, run.out) == (3, "") and "did not converge" in run.err
