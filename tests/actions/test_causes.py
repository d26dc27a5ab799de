"""The words for the loads behind a demand. Each arrangement follows from the influence line's signs."""

import numpy as np
import pytest
from helpers import bars, check_of, point, row, uniform, worked
from pytest import approx

import frpbeam
from frpbeam.actions.arrangements import Arranger, arrangements_of
from frpbeam.actions.causes import describe, placement_words
from frpbeam.actions.combinations import STRENGTH, in_words
from frpbeam.actions.vehicles.traffic import Placement
from frpbeam.actions.vehicles.trains import Train, trains_of

AXLE = {"name": "Cart", "axles": ["50 kN"]}


def member(loads, spans=1, supports=None, **changes):
    beam = {"spans": ["6 m"] * spans, **({"supports": supports} if supports else {})}
    return worked(bars=[bars(), bars(depth=60)], beam=beam, loads=loads, **changes)


def cause(document, id="flexure", bending="sagging", span=None):
    result = check_of(document)
    found = row(result if span is None else result.spans[span - 1], id, bending)
    return found.combination, found.pattern


def part_of_span(value, start, end, case="live"):
    return uniform(value, case, **{"from": f"{start} mm", "to": f"{end} mm"})


@pytest.mark.parametrize(
    ("spans", "span", "bending", "words"),
    [
        (1, 1, "sagging", ""),
        (2, 1, "hogging", "all live load"),
        (2, 2, "sagging", "live load on span 2"),
        (3, 1, "sagging", "live load on spans 1 and 3"),
        (5, 1, "sagging", "live load on spans 1, 3 and 5"),
        (5, 1, "hogging", "live load on spans 1, 2 and 4"),
    ],
)
def test_loaded_spans(spans, span, bending, words):
    document = member([uniform(5), uniform(10, "live")], spans)
    assert cause(document, bending=bending, span=span) == ("1.2D + 1.6L", words)


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ([point(30, 2500, "live")], "at 2.5 m"),
        ([point(30, 2500, "live"), point(30, 4000, "live")], "at 2.5 and 4 m"),
        ([part_of_span(9, 0, 4500)], "from 0 to 4.5 m"),
        ([part_of_span(9, 1000, 6000)], "from 1 to 6 m"),
        ([uniform(9, "live", span=1), point(30, 2500, "live")], "on span 1, at 2.5 m"),
        ([uniform(9, "live", span=1), point(-5, 8000, "live")], "on span 1, upward at 8 m"),
        ([uniform(9, "live", span=1), uniform(-1, "live", span=2)], "on span 1, upward from 6 to 12 m"),
        ([{"moment": "40 kN·m", "at": "2 m", "case": "live"}], "(moment) at 2 m"),
    ],
)
def test_other_loads_are_named_by_place(loads, words):
    """A load in the second span relieves the first, so it is left off."""
    assert cause(member([*loads, point(5, 9000, "live")], 2), span=1)[1] == f"live load {words}"


@pytest.mark.parametrize(("count", "ending"), [(12, ""), (13, ", and more")])
def test_at_most_twelve_point_loads_are_listed(count, ending):
    loads = [point(9, 250 * (n + 1), "live") for n in range(count)] + [point(5, 9000, "live")]
    listed = "0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75 and 3"
    assert cause(member(loads, 2), span=1)[1] == f"live load at {listed} m{ending}"


@pytest.mark.parametrize(("count", "ending"), [(8, ""), (9, ", and more")])
def test_and_at_most_eight_others(count, ending):
    loads = [part_of_span(9, 500 * n, 500 * n + 250) for n in range(count)] + [point(5, 9000, "live")]
    listed = ", ".join(f"from {n / 2:g} to {n / 2 + 0.25:g} m" for n in range(8))
    assert cause(member(loads, 2), span=1)[1] == f"live load {listed}{ending}"


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ((1.6, 0.4), "live load on span 1, from 6 to 12 m (25% of it)"),
        ((1.2, 0), "live load from 0 to 6 m (75% of it)"),
        ((0, 0), "no live load"),
    ],
)
def test_a_load_that_acts_in_part(factors, words):
    demands = check_of(member([uniform(10, "live")], 2))._context.demands
    situation = next(s for s in demands.factors(STRENGTH).situations if s.combination.on("live").adverse)
    assert describe(demands, situation, np.array(factors), None) == ("1.6L", words)


def test_a_relieving_permanent_load_is_named_with_its_own_factor():
    loads = [uniform(20), point(-10, 3000), uniform(9, "live")]
    assert cause(member(loads)) == ("1.2D + 0.9D (relieving) + 1.6L", "")


def test_only_the_alternative_of_a_case_that_acts_is_named():
    winds = [uniform(w, "wind", alternative=name) for w, name in ((1, "push"), (-30, "lift"))]
    document = member([uniform(10), *winds])
    assert cause(document) == ("1.4D", "")
    assert cause(document, bending="hogging") == ("0.9D + W", 'wind as "lift"')


def test_settlement_is_named_only_where_it_does_harm():
    document = member([uniform(10)], 2, ["pin", {"settlement": "1 mm"}, "pin"])
    assert (cause(document), cause(document, bending="hogging")) == (("1.4D + 1.4T", ""), ("1.4D", ""))


def test_on_springs_the_stiffness_is_named():
    """A stiff beam spans over a spring, and a soft one leans on it."""
    document = member([uniform(10)], 2, ["pin", {"stiffness": "20 kN/mm"}, "pin"])
    assert cause(document) == ("1.4D", "gross stiffness")
    assert cause(document, bending="hogging") == ("1.4D", "cracked stiffness")


def test_shear_has_its_own_pattern():
    document = member([uniform(1), uniform(10, "live"), point(200, 1500, "live")], 2)
    assert cause(document, "shear", None, span=1) == ("1.2D + 1.6L", "live load on span 1, at 1.5 m")


def test_a_vehicle_is_named_with_its_axles_and_its_lane():
    vehicle = AXLE | {"lane": "4 kN/m", "dynamic_allowance": "20%"}
    assert cause(member([uniform(1)], vehicles=[vehicle])) == (
        "1.2D + 1.6L",
        "Cart with 60 kN at 3 m, lane load from 0 to 6 m",
    )
    lifting = member([point(-1, 1000, "live")], vehicles=[AXLE])
    assert cause(lifting) == ("1.6L", "no live load but vehicles; Cart with 50 kN at 3 m")


SIX_LANES = "0 to 1.23 m, 2 to 3.23 m, 4 to 5.23 m, 6 to 7.23 m, 8 to 9.23 m and 10 to 11.2 m"


@pytest.mark.parametrize(
    ("places", "lanes", "words"),
    [
        ([], 0, "off the beam"),
        ([], 1, "off the beam, lane load from 0 to 1.23 m"),
        ([4000.4, 12.6, 2500], 0, "with 20 kN at 0.013 m, 30 kN at 2.5 m and 10 kN at 4 m"),
        ([], 6, f"off the beam, lane load from {SIX_LANES}"),
        ([], 7, f"off the beam, lane load from {SIX_LANES} and so on"),
    ],
)
def test_a_placement_in_words(places, lanes, words):
    forces, extents = 10e3 * np.arange(1, len(places) + 1), 2000 * np.arange(lanes)[:, None] + [0, 1234]
    placement = Placement(Train("Cart", (), (), 1), np.array(places), forces, extents)
    assert placement_words(frpbeam.load(member([], 3)), placement) == f"Cart {words}"


def test_factors_in_words():
    assert in_words({"dead": 1.1, "surfacing": 1, "live": 0, "snow": 0.15}) == "1.1D + DW + 0.15S"
    assert in_words({"dead": 0}) == "no load"


CL_625, CL_PLACES = np.array([50, 125, 125, 175, 150]), [0, 3.6, 4.8, 11.4, 18]
KL_510, KL_PLACES = np.array([48, 135, 135, 192]), [0, 3.6, 4.8, 12]
HL_93 = np.array([35, 145, 145])
TRAINS = {  # as in docs/loads.md: axles in kN, their places in m, the lane load, and how far a gap may grow
    "hl-93": {
        "truck": (1.33 * HL_93, [0, 4.3, 8.6], 9.3, 9 - 4.3),
        "tandem": ([1.33 * 110] * 2, [0, 1.2], 9.3, 0),
        "two trucks at 90%": (0.9 * 1.33 * np.tile(HL_93, 2), [0, 4.3, 8.6, 23.6, 27.9, 32.2], 8.37, 18 - 15),
    },
    "cl-625": {
        "truck": (1.25 * CL_625, CL_PLACES, 0, 0),
        "axles 1 and 2": (1.3 * CL_625[:2], [0, 3.6], 0, 0),
        "axles 2 and 3": (1.3 * CL_625[1:3], [0, 1.2], 0, 0),
        "axles 4 and 5": (1.3 * CL_625[3:], [0, 6.6], 0, 0),
        "axles 1 to 3": (1.3 * CL_625[:3], [0, 3.6, 4.8], 0, 0),
        "axle 4": ([1.4 * 175], [0], 0, 0),
        "truck at 80%": (0.8 * CL_625, CL_PLACES, 9, 0),
    },
    "kl-510": {
        "truck": (1.25 * KL_510, KL_PLACES, 0, 0),
        "truck at 75%": (0.75 * 1.25 * KL_510, KL_PLACES, 12.7, 0),
    },
    "lm1": {"tandem": ([300, 300], [0, 1.2], 27, 0)},
}


@pytest.mark.parametrize("standard", TRAINS)
def test_every_train_of_a_standard_vehicle(standard):
    vehicle = {"standard": standard, "name": "The", "share": 0.5}
    trains = trains_of(frpbeam.load(member([], 4, vehicles=[vehicle])))
    assert [train.name for train in trains] == [f"The {words}" for words in TRAINS[standard]]
    for train, (axles, places, lane, slack) in zip(trains, TRAINS[standard].values()):
        assert train.axles == approx(0.5 * 1000 * np.array(axles))
        assert train.offsets == approx(1000 * np.array(places))
        assert (train.lane, train.slack) == approx((0.5 * lane, 1000 * slack))
        assert train.drops_relieving == (standard != "lm1")
        assert train.is_for_hogging == ("two trucks" in train.name)
        assert train.loose == ({3: 2, 6: 3}[len(axles)] if slack else 0)


def test_an_analysis_is_given_each_alternative_with_the_vehicle_at_its_worst():
    winds = [uniform(w, "wind", alternative=name) for w, name in ((1, "a"), (2, "b"))]
    beam = frpbeam.load(member(winds, vehicles=[AXLE]))
    found = Arranger(beam).for_bending()
    assert {each.words for each in found} == {f'wind as "{name}"; Cart with 50 kN at 3 m' for name in "ab"}
    loads = {tuple((x.value, x.start, x.end) for x in each.loads) for each in arrangements_of(beam)}
    assert loads == {((w, 0, 6000), (50e3, 3000, 3000)) for w in (1, 2)}


def test_and_for_shear_with_an_axle_just_inside_each_support():
    found = Arranger(frpbeam.load(member([uniform(1)], vehicles=[AXLE]))).for_shear()
    assert sorted(each.beam.loads[-1].start for each in found) == approx([0.5, 5999.5], abs=0.01)
