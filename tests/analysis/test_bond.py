"""A bar holds only the stress that its length anchors, so a beam may fail in bond.

The values are worked by hand from KDS 24 50 05, Eq. 8.1-2, with the lever arm of an elastic section.
"""

import random
from math import cos, pi, sqrt

import pytest
from helpers import (
    EXAMPLES,
    ROOT,
    analysis_of,
    bars,
    changed,
    example,
    has_notice,
    point,
    section_of,
    uniform,
    worked,
)
from pytest import approx
from shapes import mm, ring

import frpbeam
from frpbeam.report.analysis.first_failure import answer, headline
from frpbeam.studies.specimens import specimens

CASES = ROOT / "tests" / "fixtures" / "verdicts"
DB, AREA, DEPTH = 12.7, 129, 440  # of a #4 bar in the beams below
ROOT_FC = 0.083 * sqrt(35)


def case(name):
    return frpbeam.load(CASES / f"G14-analyse-short-{name}.toml").to_dict()


def held(length, alpha=1.0):
    """The stress in a #4 bar with C over 3.5 diameters."""
    return ROOT_FC / alpha * (17.1 * length / DB + 340)


def moment_of(force, count=4):
    """Of the bars' force, in an elastic cracked section with this many bars."""
    ratio = count * AREA / (1000 * DEPTH) * 60_000 / (4700 * sqrt(35))
    k = sqrt(2 * ratio + ratio**2) - ratio
    return force * DEPTH * (1 - k / 3)


def entry(count, start=None, end=None, depth=DEPTH, **more):
    extent = {key: f"{x} mm" for key, x in (("from", start), ("to", end)) if x is not None}
    return bars(count, "#4", depth, **extent, **more)


def wide(*entries, loads=None, **changes):
    """A weightless beam with room for full bond, which cracks early and is very strong in shear."""
    document = worked(
        concrete={"tensile_strength": "0.6 MPa"},
        materials={"gfrp": {"modulus": "60 GPa", "strength": "1000 MPa"}},
        section=mm(width=1000, height=500, cover=50),
        bars=list(entries),
        stirrups=None,
        loads=loads or [point(1, 3000)],
        analysis={"tension_shift": False},
    )
    return changed(document, **changes)


def cantilever(embedment, depth=60, **more):
    """With a tip load of 1 kN that stretches the bars, so that the moment is 2 kN·m."""
    root = {"type": "fixed"} | ({} if embedment is None else mm(embedment=embedment))
    beam = {"spans": ["2 m"], "supports": [root, "free"]}
    return wide(entry(4, depth=depth, **more), loads=[point(1 if depth < 250 else -1, 2000)], beam=beam)


def test_a_short_lap_fails_in_bond():
    """With C as the cover, the lap holds 349 MPa and the load factor is 2.4. Its bars stand closer."""
    result = analysis_of(case("lap"))
    assert (result.governing.mode, result.governing.at) == ("bond", approx(3000, abs=30))
    assert result.bond.length == approx(420) and 319 < result.bond.stress <= 349  # 319 with bars touching
    assert 2.05 < result.governing.load_factor <= 2.45
    assert result.failure.load_factor == approx(5.86, abs=0.01)


def test_a_short_embedment_fails_in_bond():
    """Bottom bars hold 210 MPa, which is load factor 3.4. The file's are top bars, so α is 1.5."""
    result = analysis_of(case("embedment"))
    assert (result.governing.mode, result.governing.at, result.bond.length) == ("bond", 0, 100)
    assert result.bond.stress == approx(210 / 1.5, rel=0.025)
    assert result.governing.load_factor == approx((852 * 140 * 416 - 7.2e6) / 20e6, rel=0.03)
    upside_down = changed(case("embedment"), beam={"self_weight": False}, loads=[uniform(-10)])
    upside_down["bars"][0]["face"] = "bottom"
    result = analysis_of(upside_down)
    assert 205 < result.bond.stress <= 210.5
    assert result.bond.load_factor - 7.2 / 20 == approx(3.4, rel=0.05)  # less the weight that was removed


@pytest.mark.parametrize("lap", [200, 400, 800])
def test_the_two_bars_of_a_lap_hand_over_one_force(lap):
    result = analysis_of(wide(entry(4, end=3000 + lap / 2), entry(4, start=3000 - lap / 2)))
    stress = result.bond.stress
    assert ROOT_FC * (14.1 * lap / DB + 340) - 0.01 < stress < held(lap) + 0.01  # C from touching to full
    assert result.bond.load_factor * 1.5e6 == approx(moment_of(4 * AREA * stress, count=8), rel=0.005)


def test_a_token_lap_fails_as_the_beam_cracks():
    result = analysis_of(wide(entry(4, end=3001), entry(4, start=2999)))
    assert result.governing.mode == "bond"
    assert result.governing.load_factor * 1.5e6 == approx(0.6 * 1000 * 500**2 / 6, rel=0.02)


@pytest.mark.parametrize(("depth", "alpha"), [(60, 1.5), (440, 1.0)])
def test_an_embedment_at_a_fixed_end(depth, alpha):
    result = analysis_of(cantilever(400, depth))
    assert result.bond.stress == approx(held(400, alpha))
    assert result.bond.load_factor * 2e6 == approx(moment_of(4 * AREA * held(400, alpha)), rel=0.005)


def test_a_hook_holds_more_than_a_straight_end():
    assert analysis_of(cantilever(400, hooks="left")).bond.stress == approx(3.1 * sqrt(35) * 400 / DB)


def test_a_bar_stops_at_the_cover_of_a_free_tip():
    document = changed(cantilever(None), beam={"spans": ["0.9 m"]}, loads=[point(1, 900)])
    result = analysis_of(document)
    assert (result.bond.at, result.bond.length) == (0, approx(850))
    assert result.bond.load_factor * 0.9e6 == approx(moment_of(4 * AREA * held(850, 1.5)), rel=0.005)


@pytest.mark.parametrize(("is_shifted", "at"), [(False, 600), (True, 600 - 0.45 * DEPTH)])
def test_an_embedment_at_a_pin_counts_from_the_section_that_feels_the_load(is_shifted, at):
    loads, pins = [point(1, 600), point(1, 5400)], [{"type": "pin", "embedment": "100 mm"}] * 2
    document = wide(entry(4), loads=loads, beam={"supports": pins}, analysis={"tension_shift": is_shifted})
    result = analysis_of(document)
    assert min(result.bond.at, 6000 - result.bond.at) == approx(at, abs=3)
    assert result.bond.load_factor * 0.6e6 == approx(moment_of(4 * AREA * held(at + 100)), rel=0.007)


def test_a_cut_off_bar_sheds_its_force_to_the_bars_that_go_on():
    """Three short bars slip at midspan, yet the beam stands until the four long ones rupture beside them."""
    result = analysis_of(wide(entry(4), entry(3, 2700, 3300)))
    force = AREA * (4 * 1000 + 3 * held(300))
    assert result.bond is None
    assert result.failure.load_factor * 1.35e6 < moment_of(force)


def test_a_short_bar_under_a_sharp_peak_slips():
    beam = {"spans": ["1.6 m"]}
    result = analysis_of(wide(entry(2), entry(5, 300, 1300), loads=[point(1, 800)], beam=beam))
    force = AREA * (2 * 1000 + 5 * held(500))
    assert (result.bond.at, result.bond.length) == (approx(800), approx(500))
    assert result.bond.load_factor * 0.4e6 == approx(moment_of(force), rel=0.015)


def test_a_lapped_ring_is_held_all_round():
    """Every bar of the ring pulls or pushes with the lap's stress, about a shallow compression zone."""
    document = wide(ring(12, to="3.25 m"), ring(12, **{"from": "2.75 m"}))
    result = analysis_of(document | {"section": {"shape": "circle", **mm(diameter=600, cover=50)}})
    layer = result._beam.layers[0]
    depths = [300 + layer.ring.diameter / 2 * cos(2 * pi * bar / 12) for bar in range(12)]
    all_in_tension = layer.area * result.bond.stress * sum(depths)  # about the top, so an upper bound
    assert result.bond.length == approx(500)
    assert 0.6 * all_in_tension < result.bond.load_factor * 1.5e6 < all_in_tension


def test_steel_bars_take_the_same_equation_and_say_so():
    steel = {"gfrp": {"type": "steel", "modulus": "200 GPa", "strength": "420 MPa"}}
    result = analysis_of(changed(cantilever(200), materials=steel))
    assert result.bond.stress == approx(held(200, 1.5))
    assert has_notice(result, "bond-equation-extrapolated", "steel")
    assert analysis_of(changed(cantilever(800), materials=steel)).bond is None


def test_a_beam_may_slip_under_its_own_weight():
    result = analysis_of(changed(cantilever(10), beam={"self_weight": True, "spans": ["2.5 m"]}))
    assert (result.governing.mode, result.governing.load_factor) == ("bond", 0)
    assert has_notice(result, "bond-fails-under-self-weight")


def test_the_alternative_that_is_worst_for_the_lap_governs():
    lap = entry(4, end=1200), entry(4, start=900)
    loads = [point(1, 3000) | {"alternative": "middle"}, point(1, 1050) | {"alternative": "side"}]
    result = analysis_of(wide(*lap, loads=loads))
    assert "middle" in result.arrangement and "side" in result.governing.arrangement
    moment = moment_of(4 * AREA * result.bond.stress, count=8)
    assert result.governing.load_factor * 1050 * 4950 / 6 == approx(moment, rel=0.01)


@pytest.mark.parametrize("is_shifted", [False, True])
def test_a_vehicle_is_placed_where_it_harms_the_lap(is_shifted):
    fixed = wide(entry(4, end=1200), entry(4, start=900), analysis={"tension_shift": is_shifted})
    by_hand = min(
        analysis_of(changed(fixed, loads=[point(1, at)])).bond.load_factor for at in range(900, 1500, 25)
    )
    result = analysis_of(changed(fixed, loads=None, vehicles=[{"axles": ["1 kN"]}]))
    assert result.bond.load_factor == approx(by_hand, rel=0.003)


def test_a_continuous_beam_slips_at_its_nonlinear_moment():
    top = entry(4, end=6200, depth=60), entry(4, start=5800, depth=60)
    result = analysis_of(wide(entry(4), *top, loads=[uniform(1)], beam={"spans": ["6 m", "6 m"]}))
    moment = result.at(result.bond.load_factor).moment.min()
    assert (result.bond.bending, result.bond.at) == ("hogging", approx(6000))
    assert -moment == approx(moment_of(4 * AREA * result.bond.stress), rel=0.02)


def test_an_unknown_embedment_is_named_only_where_it_matters():
    result = analysis_of(changed(cantilever(None), beam={"spans": ["3 m"]}, loads=[point(1, 3000)]))
    assert result.bond is None and has_notice(result, "anchorage-assumed", "at 0 m")
    assert not has_notice(analysis_of(wide(entry(4))), "anchorage-assumed")
    near_a_pin = analysis_of(wide(entry(4), loads=[point(1, 5400)], stirrups=worked()["stirrups"]))
    assert has_notice(near_a_pin, "anchorage-assumed", "support at 6 m,")


def test_the_straight_top_bars_of_the_pier_cap_slip_in_its_overhangs():
    """At 1886 mm from their end, a tension shift of 414 mm gives them the moment at the column's face."""
    document = example("pier-cap")
    bond = analysis_of(document).bond
    stress = 0.083 * sqrt(40) / 1.5 * ((13.6 + 1.1) * 1886 / 28.7 + 340)  # C is about 1.1 diameters
    moment = bond.load_factor * 405e3 * 1450 + 21.6 * 2350**2 / 2
    assert (bond.length, bond.stress) == (approx(1886, abs=3), approx(stress, rel=0.02))
    assert moment == approx(6450 * stress * 0.94 * 920, rel=0.02)
    document["bars"][1]["hooks"] = "both"
    assert analysis_of(document).bond is None


def test_no_other_example_or_specimen_fails_first_in_bond():
    beams = [frpbeam.load(path) for path in EXAMPLES.glob("*.toml") if path.stem != "pier-cap"]
    beams += [frpbeam.load(each.document) for each in specimens()]
    for beam in beams:
        if not beam.file.forces:
            assert frpbeam.analyse_beam(beam).governing.mode != "bond", beam.name


def test_a_bond_failure_claims_no_validation():
    result = analysis_of(case("lap"))
    first = result.to_dict()["governing"]
    assert [first[key] for key in ("interval", "shear_probability", "too_close_to_call")] == [None] * 3
    assert result.shear.governs is False and has_notice(result, "bond-failure", "not been validated")
    assert headline(result).startswith("Fails by bond") and "not been validated" in headline(result)
    rows = dict(answer(result).rows)
    assert "for bond" in rows["Chance of shear first"] and rows["Otherwise by"].startswith("crushing")


def test_bond_that_follows_shear_is_named_beside_the_interval():
    sparse = case("embedment") | {"stirrups": []}
    sparse["beam"]["supports"][0]["embedment"] = "1200 mm"
    result = analysis_of(sparse)
    rows = dict(answer(result).rows)
    assert result.governing.mode == "shear" and has_notice(result, "bond-failure", "may fail first")
    assert rows["Otherwise by"].startswith("bond") and "leaving bond out" in rows["90% of tests within"]


@pytest.mark.parametrize("name", ["lap", "embedment"])
def test_the_other_commands_warn_of_it(name):
    beam = frpbeam.load(case(name))
    assert has_notice(frpbeam.analyse_section(beam), "bond-failure")
    assert has_notice(frpbeam.analyse_service(beam), "bond-failure", "about 1.")
    assert has_notice(frpbeam.analyse_reliability(beam, samples=200), "bond-failure")
    sweep = frpbeam.run_sweep(beam, {"name": "a"}, analysis="analyse").to_dict()
    assert {row["governing_mode"] for row in sweep["rows"]} == {"bond"}


def test_a_section_far_from_the_lap_has_no_warning():
    assert not has_notice(section_of(case("lap"), at="1 m"), "bond-failure")


def random_beam(draw, lap, embedment, is_mirrored=False):
    """A propped cantilever or a simple span, with a lap, a cut-off bar and loads at random places."""
    length = draw.randrange(4000, 8001, 500)
    middle, load_at = (round(draw.uniform(0.35, 0.75) * length) for _ in range(2))
    count, size = draw.randint(2, 3), draw.choice(["#4", "#5", "#6"])
    extents = [(0, middle + lap / 2, count, 440), (middle - lap / 2, length, count, 440), (0, length, 3, 60)]
    if draw.random() < 0.5:
        extents.append((0.2 * length, 0.9 * length, 2, 390))
    supports = [
        {"type": kind, "embedment": f"{embedment} mm"} for kind in (draw.choice(["pin", "fixed"]), "pin")
    ]
    if is_mirrored:
        extents = [(length - end, length - start, *rest) for start, end, *rest in extents]
        supports, load_at = supports[::-1], length - load_at
    entries = [
        bars(number, size, depth, **{"from": f"{start} mm", "to": f"{end} mm"})
        for start, end, number, depth in extents
    ]
    return worked(
        section=mm(width=400, height=500, cover=40),
        bars=entries,
        beam={"spans": [f"{length} mm"], "supports": supports, "self_weight": True},
        loads=[uniform(draw.randint(1, 10)), point(draw.randint(5, 50), load_at)],
    )


def load_without_shear(seed, lap, embedment, is_mirrored=False):
    result = analysis_of(random_beam(random.Random(seed), lap, embedment, is_mirrored))
    return (result.bond or result.failure).load_factor


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_longer_lap_or_embedment_never_lowers_the_failure_load(seed):
    """A longer lap also stiffens the span, which moves the moments a little."""
    by_lap = [load_without_shear(seed, lap, 900) for lap in (20, 150, 400, 800, 1400)]
    by_embedment = [load_without_shear(seed, 900, length) for length in (0, 80, 250, 600, 1500)]
    for loads in (by_lap, by_embedment):
        assert all(later >= 0.995 * earlier for earlier, later in zip(loads, loads[1:])), loads
    assert by_lap[-1] > by_lap[0]


@pytest.mark.parametrize("seed", range(8))
def test_a_mirrored_beam_fails_under_the_same_load(seed):
    lap, embedment = 100 + 120 * seed, 700 - 80 * seed
    mirrored = load_without_shear(seed, lap, embedment, is_mirrored=True)
    assert mirrored == approx(load_without_shear(seed, lap, embedment), rel=1e-4)
