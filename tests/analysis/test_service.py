"""Deflection in service, against closed forms, a worked example and a plain program."""

import measured_curves
import numpy as np
import pytest
from helpers import (
    SHARED_DATA,
    bars,
    changed,
    example,
    has_notice,
    point,
    problems,
    stirrups,
    uniform,
    worked,
)
from pytest import approx
from random_members import beam_file, random_member
from scipy.optimize import brentq

import frpbeam
from frpbeam.mechanics.member.zones import Zone
from frpbeam.mechanics.section.ageing import Age, elastic_cracked, uncracked_line
from frpbeam.mechanics.section.interpolation import cracked_share
from frpbeam.mechanics.section.properties import cracking_moment, uncracked

EC, FT, EF = 28_000.0, 3.0, 50_000.0
B, H, D, AREA, SPAN = 300.0, 500.0, 440.0, 2040.0, 6000.0
BOTH = ("nonlinear", "ec2-2004")


def beam(creep=2.0, shrinkage=0.0004, **changes):
    concrete = {"modulus": f"{EC} MPa", "tensile_strength": f"{FT} MPa"}
    given = worked(concrete=concrete, service={"creep": creep, "shrinkage": shrinkage}, stirrups=None)
    return changed(given, **changes)


def service_of(document):
    return frpbeam.analyse_service(frpbeam.load(document))


def elastic(creep, layers=((D, AREA),), is_cracked=False):
    """Of the rectangle: its rigidity, its shrinkage curvature for a unit strain, and its cracking moment."""
    modulus = EC / (1 + creep)
    depths, areas = np.array(layers).T * [[1], [EF / modulus]]
    if is_cracked:
        x = brentq(lambda x: B * x**2 / 2 - areas @ (depths - x), 0, H)
        inertia = B * x**3 / 3 + areas @ (depths - x) ** 2
    else:
        x = (B * H**2 / 2 + areas @ depths) / (B * H + areas.sum())
        inertia = B * H**3 / 12 + B * H * (x - H / 2) ** 2 + areas @ (depths - x) ** 2
    return modulus * inertia, areas @ (depths - x) / inertia, FT * inertia / (H - x)


@pytest.mark.parametrize("method", BOTH)
def test_an_uncracked_beam_creeps_by_the_effective_modulus(method):
    found = service_of(beam(shrinkage=0, loads=[uniform(5)])).deflections[method]
    assert found.immediate == approx(5 * 5 * SPAN**4 / (384 * elastic(0)[0]), rel=1e-4)
    assert found.long_term == approx(5 * 5 * SPAN**4 / (384 * elastic(2)[0]), rel=1e-4)
    assert found.at == approx(3000)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize(
    ("supports", "depth", "shape"),
    [(["pin", "pin"], D, 1 / 8), (["fixed", "free"], H - D, 1 / 2), (["fixed", "fixed"], D, 0)],
)
def test_shrinkage_alone_bends_a_beam_into_an_arc(method, supports, depth, shape):
    found = service_of(beam(loads=[], bars=[bars(depth=depth)], beam={"supports": supports}))
    expected = 0.0004 * elastic(2)[1] * SPAN**2 * shape
    assert found.deflections[method].long_term == approx(expected, rel=1e-4, abs=1e-6)
    assert found.deflections[method].immediate == 0


def test_a_middle_support_resists_shrinkage_with_one_and_a_half_times_its_moment():
    found = service_of(beam(loads=[], beam={"spans": ["6 m", "6 m"]}))
    rigidity, curvature, _ = elastic(2)
    assert found.supports[1].long_term == approx(-1.5 * rigidity * curvature * 0.0004, rel=1e-4)


def test_the_worked_slab_of_the_formula_sheet():
    """provisions-2 section 3: ζ 0.693 and 27.0 mm.

    It takes the midspan's ζ for the whole span, and transforms the section by the effective modulus for Mcr.
    """
    document = {
        "concrete": {"fc": "25 MPa", "modulus": f"{9500 * 33 ** (1 / 3)} MPa"},
        "materials": {"b500": {"type": "steel", "modulus": "200 GPa", "strength": "500 MPa"}},
        "section": {"width": "1000 mm", "height": "200 mm"},
        "bars": [{"material": "b500", "count": 5, "area": "113 mm2", "depth": "172 mm"}],
        "beam": {"spans": ["5 m"], "self_weight": False},
        "loads": [uniform(6), uniform(2, "live")],
        "service": {"creep": 2.5, "shrinkage": 0.0004},
    }
    document["concrete"]["tensile_strength"] = f"{0.3 * 25 ** (2 / 3)} MPa"
    slab = frpbeam.load(document)
    zone, age = Zone(slab, slab.layers, "sagging", slab.file.analysis), Age(2.5, 0.0004)
    sound = uncracked_line(zone, slab.concrete, age)
    shrunk, loaded = elastic_cracked(zone, slab.concrete, age, np.array([0, 6.6 * 5000**2 / 8]))
    crept = slab.concrete._replace(modulus=slab.concrete.modulus / 3.5)
    cracking = cracking_moment(crept, slab.section, uncracked(crept, slab.section, slab.layers, "sagging"))
    share = cracked_share(np.array(8 * 5000**2 / 8), cracking)
    by_load = share * (loaded - shrunk) + (1 - share) * sound.flexibility * 6.6 * 5000**2 / 8
    by_shrinkage = share * shrunk + (1 - share) * sound.initial
    assert share == approx(0.693, abs=0.001)
    assert 5000**2 * (5 / 48 * by_load + by_shrinkage / 8) == approx(27.0, abs=0.1)


def curvature(moment, highest, creep, shrinkage, beta, faces):
    """EN 1992-1-1 Eq. 7.18 to 7.21. `highest` has a row for sagging and one for hogging."""
    found = np.zeros(len(moment))
    for sign, most, layers in zip((1, -1), highest, faces):
        own, cracking = sign * moment, elastic(0, layers)[2]
        most = np.maximum(np.maximum(most, own), 1e-9)
        share = np.where(most > cracking, 1 - beta * (cracking / most) ** 2, 0)
        states = [elastic(creep, layers, is_cracked) for is_cracked in (False, True)]
        sound, cracked = (own / rigidity + shrinkage * per_strain for rigidity, per_strain, _ in states)
        found += sign * (own >= 0) * (share * cracked + (1 - share) * sound)
    return found


def plain_span(load, is_propped, faces, highest=None, creep=0.0, shrinkage=0.0, beta=0.5):
    """A span on pins, or clamped at its right end: its moments and its deflections, on 6,000 slices."""
    x = np.arange(0.5, SPAN)
    highest = np.zeros((2, len(x))) if highest is None else highest

    def moments(end):
        return load * x * (SPAN - x) / 2 + end * x / SPAN

    def bent(end):
        return curvature(moments(end), highest, creep, shrinkage, beta, faces)

    end = brentq(lambda end: bent(end) @ x, -load * SPAN**2, 0) if is_propped else 0.0
    shape = -bent(end).cumsum().cumsum()
    return moments(end), shape - shape[-1] * x / SPAN


def plain_life(dead, live, is_propped, faces, first_beta):
    """With 0.3 of the live load sustained: the three deflections, and the end's last moment."""
    first_moments, first = plain_span(dead + live, is_propped, faces, beta=first_beta)
    highest = np.array([first_moments, -first_moments])
    for _ in range(6):
        states = [
            plain_span(dead + 0.3 * live, is_propped, faces, highest, 2.0, 0.0004),
            plain_span(dead + live, is_propped, faces, highest),
            plain_span(dead + 0.3 * live, is_propped, faces, highest),
        ]
        moments, last = (np.array([1, 1, -1]) @ np.array(values) for values in zip(*states))
        highest = np.maximum(highest, [moments, -moments])
    return first.max(), states[0][1].max(), last.max(), moments[-1]


def test_cracks_stay_open_under_the_sustained_load():
    """Alone, 7.5 kN/m would not crack this beam."""
    faces = [((D, AREA),), ((H - D, AREA),)]
    found = service_of(beam(loads=[uniform(3), uniform(15, "live")])).deflections["ec2-2004"]
    expected = plain_life(3, 15, False, faces, 1.0)[:3]
    assert (found.immediate, found.sustained, found.long_term) == approx(expected, rel=0.005)
    assert found.sustained > 2 * plain_span(7.5, False, faces, None, 2.0, 0.0004)[1].max()


def test_a_clamped_end_sheds_moment_as_a_plain_program_finds():
    layers = [bars(), bars(2, depth=60)]
    faces = [((D, AREA), (60, AREA / 2)), ((D, AREA / 2), (60, AREA))]
    loads, supports = [uniform(20), uniform(12, "live")], {"supports": ["pin", "fixed"]}
    found = service_of(beam(bars=layers, loads=loads, beam=supports))
    for method, beta, tolerance in (("ec2-2004", 1.0, 0.01), ("nonlinear", 0.5, 0.04)):
        ours, (*expected, moment) = found.deflections[method], plain_life(20, 12, True, faces, beta)
        assert (ours.immediate, ours.sustained, ours.long_term) == approx(expected, rel=tolerance)
    assert found.supports[1].elastic == approx(-32 * SPAN**2 / 8)
    assert found.supports[1].long_term == approx(moment, rel=0.02)


def test_a_cracked_section_creeps_and_shrinks_as_thin_layers_do():
    """Equal end moments bend the whole span alike, so it sags by κ L²/8."""
    couples = [{"moment": "100 kN·m", "at": "0 m"}, {"moment": "-100 kN·m", "at": "6 m"}]
    y = np.arange(0.05, H, 0.1)

    def forces(top, bend):
        x = np.maximum(top - bend * y, 0) / (2 * 35 / EC * 3)
        concrete, pull = 35 * (2 * x - x**2) * B * 0.1, AREA * EF * (top - bend * D + 0.0004)
        return concrete.sum() + pull, -concrete @ y - pull * D

    def moment(bend):
        return forces(brentq(lambda top: forces(top, bend)[0], 0, bend * H, xtol=1e-15), bend)[1]

    cracked = brentq(lambda bend: moment(bend) - 100e6, 2e-6, 2e-5, xtol=1e-15)
    share, (rigidity, per_strain, _) = 1 - 0.5 * (elastic(0)[2] / 100e6) ** 2, elastic(2)
    mean = share * cracked + (1 - share) * (100e6 / rigidity + 0.0004 * per_strain)
    assert service_of(beam(loads=couples)).deflections["nonlinear"].long_term == approx(
        mean * SPAN**2 / 8, rel=0.002
    )


def test_the_codes_multiply_the_sustained_deflection():
    """ACI 440.1R-06: Ie = r³ βd Ig + (1 - r³) Icr, and 0.6 ξ = 1.2 after five years, or 0.84 after one."""
    loads, gross = [uniform(12), uniform(12, "live")], B * H**3 / 12
    balanced = 0.85 * 0.80 * 35 / (0.7 * 700) * 150 / (150 + 0.7 * 700)
    cubed = (FT * gross / 250 / (24 * SPAN**2 / 8)) ** 3
    inertia = (
        cubed * AREA / (B * D) / balanced / 5 * gross + (1 - cubed) * elastic(0, is_cracked=True)[0] / EC
    )
    immediate = 5 * 24 * SPAN**4 / (384 * EC * inertia)
    for service, multiplier in (({}, 1.2), ({"duration": "1 year"}, 0.84)):
        found = service_of(beam(loads=loads, service=service)).deflections["aci-440.1r-06"]
        assert found.immediate == approx(immediate, rel=0.002)
        assert found.long_term == approx(immediate * (1 + multiplier * 15.6 / 24), rel=0.002)


def test_analyse_with_interpolation_passes_through_the_service_answer():
    settings = {"tension": "interpolation", "tension_shift": False}
    document = beam(loads=[uniform(10), point(60, 2000)], stirrups=[stirrups()], analysis=settings)
    document = changed(document, bars=[bars(), bars(3, depth=60)], beam={"spans": ["6 m", "4 m"]})
    growing = frpbeam.analyse_beam(frpbeam.load(document))
    found = service_of(document)
    assert found.shapes.immediate.max() == approx(growing.at(1.0).deflection.max(), rel=0.005)
    bare = frpbeam.load(changed(document, beam={"spans": ["6 m"]}, analysis={"tension": "none"}))
    stiffened = frpbeam.load(changed(document, beam={"spans": ["6 m"]}))
    loads = [frpbeam.analyse_beam(each).failure.load_factor for each in (bare, stiffened)]
    assert loads[0] == approx(loads[1], rel=1e-6)


def test_the_history_rises_to_the_long_term_answer():
    found = service_of(example("floor-beam"))
    assert np.all(np.diff(found.history.full) > 0)
    assert found.history.full[-1] == approx(found.deflections["nonlinear"].long_term, rel=1e-4)
    assert found.history.full[0] > found.deflections["nonlinear"].immediate


def test_what_the_beam_cannot_carry_is_refused():
    assert "break the beam near 3 m" in problems(service_of, beam(loads=[point(400, 3000)]))["loads"]
    assert "top face cracks" in problems(service_of, beam(beam={"spans": ["6 m", "6 m"]}))["bars"]


def test_a_beam_close_to_cracking_is_told_what_early_cracking_would_do():
    loads = [uniform(0.9 * elastic(0)[2] * 8 / SPAN**2)]
    weaker = service_of(beam(loads=loads, concrete={"tensile_strength": "2 MPa"})).deflections["nonlinear"]
    assert has_notice(
        service_of(beam(loads=loads)), "sensitive-to-cracking", f" {weaker.long_term:.3g} mm, not"
    )
    assert not has_notice(service_of(beam(loads=[uniform(30)])), "sensitive-to-cracking")


def test_creep_relaxes_the_moment_of_a_settlement():
    """Uncracked, the middle support of two spans takes 3 EI Δ/L²."""
    supports = ["pin", {"settlement": "2 mm"}, "pin"]
    found = service_of(beam(shrinkage=0, loads=[], beam={"spans": ["6 m", "6 m"], "supports": supports}))
    expected = [3 * elastic(creep)[0] * 2 / SPAN**2 for creep in (0, 2)]
    assert [found.supports[1].immediate, found.supports[1].long_term] == approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", [*range(12), 109, 316])
def test_a_random_member_has_an_answer_or_a_reason(seed):
    try:
        found = service_of(beam_file(random_member(seed)))
    except frpbeam.InputError as error:
        assert "break the beam" in str(error)
        return
    loads = found._life.states.total.reaction.sum(axis=1)
    assert found._life.last.effects.reaction.sum(axis=1) == approx(loads, abs=1e-6 * np.abs(loads).max())


def test_the_mirrored_beam_and_other_units_give_the_same_answer():
    def of(spans, at, **changes):
        document = beam(bars=[bars(), bars(3, depth=60)], loads=[uniform(15, "live"), point(50, at)])
        return service_of(changed(document, beam={"spans": spans}, **changes)).deflections["nonlinear"]

    one, mirrored = of(["6 m", "4 m"], 2000), of(["4000 mm", f"{6000 / 304.8} ft"], 8000, units="US")
    assert (one.immediate, one.long_term, one.at) == approx(
        (mirrored.immediate, mirrored.long_term, 10_000 - mirrored.at), rel=1e-5
    )


@pytest.mark.skipif(not SHARED_DATA.exists(), reason="the measured curves are not shipped")
def test_the_measured_curves_at_service_load():
    errors = np.abs(list(measured_curves.service_errors(SHARED_DATA).values()))
    assert errors.shape == (7, 3) and errors.mean() < 0.15


@pytest.mark.parametrize(("share", "warns"), [(0.6, False), (0.7, True), (1.2, False)])
def test_an_uncracked_beam_says_if_it_may_crack_early(share, warns):
    result = service_of(beam(loads=[uniform(share * 8 * elastic(0)[2] / SPAN**2)]))
    assert (result.crack_widths["ec2-2004"].width == 0) == (share < 1)
    assert has_notice(result, "sensitive-to-cracking", "uncracked") == warns
