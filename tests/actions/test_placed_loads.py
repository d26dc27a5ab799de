"""Where loads and vehicles are put, against every place tried in turn on `PlainBeam`."""

from functools import partial
from itertools import accumulate, pairwise

import numpy as np
import pytest
from helpers import bars, check_of, point, row, uniform, worked
from plain_beam import PlainBeam, middles
from pytest import approx

from frpbeam.actions.cracking_states import with_cracking_states
from frpbeam.actions.service_states import _patterns, service_states

EI = 4700 * 35**0.5 * 3125e6
STEP, STRIDE = 20, 50  # mm between the places that are tried
LAYOUTS = {  # spans in metres, and the ends that are free
    "two spans": ([6, 4], ()),
    "overhangs": ([2, 6, 5, 1.5], (0, -1)),
    "six spans": ([4, 6, 5, 7, 5, 6], ()),
    "nine spans": ([5, 6, 4, 6, 7, 5, 6, 4, 5], ()),
}


def member(spans, free=(), loads=(), **changes):
    supports = ["pin"] * (len(spans) + 1)
    for end in free:
        supports[end] = "free"
    beam = {"spans": [f"{span} m" for span in spans], "supports": supports}
    check = {"combinations": [dict.fromkeys(("dead", "live", "snow", "wind"), 1)]}
    return worked(bars=[bars(), bars(depth=60)], beam=beam, loads=list(loads), check=check, **changes)


def plain(spans, free=()):
    nodes = 1000.0 * np.array([0, *accumulate(spans)])
    return nodes, PlainBeam(np.delete(nodes, list(free)), EI)


def most_by_vehicle(lines, axles, gap, lane):
    """Of lines with an ordinate every `STEP`: two axles either way round, and a lane where it does harm."""
    empty = np.zeros((len(lines), gap // STEP))
    front, rear = np.hstack([lines, empty]), np.hstack([empty, lines])
    trains = [(first * front + second * rear).max(axis=1) for first, second in (axles, axles[::-1])]
    return np.maximum(np.max(trains, axis=0), 0) + lane * np.trapezoid(np.maximum(lines, 0), dx=STEP)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_vehicles_envelopes(layout):
    nodes, beam = plain(*LAYOUTS[layout])
    vehicle = {"axles": ["40 kN", "90 kN"], "gaps": ["3 m"], "lane": "12 kN/m"}
    result = check_of(member(*LAYOUTS[layout], vehicles=[vehicle]))
    places, along = np.arange(0, nodes[-1] + 1, STEP), result.envelopes
    x = np.array([a + share * (b - a) for a, b in pairwise(nodes) for share in (0, 0.5)])

    def extremes(lines):
        return np.array([sign * most_by_vehicle(sign * lines, (40e3, 90e3), 3000, 12) for sign in (-1, 1)])

    moments = [np.interp(x, along.x, each) for each in (along.moment_min, along.moment_max)]
    assert moments == approx(extremes(beam.moments(x, places)), rel=1e-3, abs=1e3)
    reactions = np.array([(each.service.min, each.service.max) for each in result.reactions]).T
    assert reactions == approx(extremes(beam.reactions(places)), rel=2e-3, abs=30)
    shears = [np.interp(x[1::2], along.x, each) for each in (along.shear_min, along.shear_max)]
    either_side = np.array([extremes(beam.shears(x[1::2] + side, places)) for side in (-1e-3, 1e-3)])
    assert shears == approx(np.array([either_side[1, 0], either_side[0, 1]]), rel=3e-3, abs=30)


def most_by_axles(lines, axles, offsets):
    """Either way round, with `offsets` in metres, and without any axle that relieves."""
    lines, found = np.maximum(lines, 0), []
    steps = np.round(1000 * np.array(offsets) / STRIDE).astype(int)
    for way in (lines, lines[:, ::-1]):
        total = np.zeros((len(lines), lines.shape[1] + steps[-1]))
        for axle, step in zip(axles, steps):
            total[:, step : step + lines.shape[1]] += 1000 * axle * way
        found.append(total.max(axis=1))
    return np.maximum(*found)


def most_by_hl_93(lines, takes_two_trucks):
    lane = 9.3 * np.trapezoid(np.maximum(lines, 0), dx=STRIDE)
    truck, front = np.array([35, 145, 145]), np.array([0, 4.3, 8.6])
    single = [most_by_axles(lines, truck, [0, 4.3, 4.3 + gap]) for gap in np.arange(4.3, 9.05, 0.1)]
    single = 1.33 * np.max([*single, most_by_axles(lines, [110, 110], [0, 1.2])], axis=0) + lane
    pairs = [
        most_by_axles(lines, [*truck, *truck], [*front, *front + 8.6 + x]) for x in np.arange(15, 60, 0.5)
    ]
    return np.maximum(single, 0.9 * (1.33 * np.max(pairs, axis=0) + lane) * takes_two_trucks)


@pytest.mark.parametrize(("spans", "free"), [([7, 9, 6], ()), ([28, 34, 22], ()), ([3, 9, 4], (0, -1))])
def test_hl_93_with_every_gap(spans, free):
    """Short spans are hogged most by a truck's rear gap, and long ones by two trucks."""
    nodes, beam = plain(spans, free)
    along = check_of(member(spans, free, vehicles=[{"standard": "hl-93"}])).envelopes
    x = np.array([a + share * (b - a) for a, b in pairwise(nodes) for share in (0, 0.25, 0.5, 0.75)])
    lines = beam.moments(x, np.arange(0, nodes[-1] + 1, STRIDE))
    assert np.interp(x, along.x, along.moment_max) == approx(most_by_hl_93(lines, False), rel=2e-3, abs=1e3)
    assert np.interp(x, along.x, along.moment_min) == approx(-most_by_hl_93(-lines, True), rel=2e-3, abs=1e3)


def test_the_moment_that_comes_with_a_vehicles_shear():
    """At 9 m the axle gives most shear from the first span; elsewhere, from beside the section."""
    nodes, beam = plain([6, 4, 5])
    along = check_of(member([6, 4, 5], vehicles=[{"axles": ["50 kN"], "lane": "8 kN/m"}])).envelopes
    x, places = np.array([1500, 4500, 7000, 9000, 12_500.0]), middles(0, nodes[-1], STEP)
    for sign, found in ((1, along.moment_with_shear_max), (-1, along.moment_with_shear_min)):
        lane = (beam.moments(x, places) * (sign * beam.shears(x, places) > 0)).sum(axis=1)
        tried = np.r_[places, x + sign * 1e-3]
        axles = tried[(sign * beam.shears(x, tried)).argmax(axis=1)]
        expected = 50e3 * beam.moments(x, axles).diagonal() + 8 * STEP * lane
        assert np.interp(x, along.x, found) == approx(expected, rel=1e-3)


def test_what_each_support_carries():
    nodes, beam = plain([2, 6, 3], [0])
    result = check_of(member([2, 6, 3], [0], [uniform(2), uniform(9, "live")]))

    def extremes(lines):
        """Dead load is everywhere, and live load on whichever spans do harm."""
        by_span = np.array([STEP * lines(middles(a, b, STEP)).sum(axis=1) for a, b in pairwise(nodes)])
        return [
            2 * by_span.sum(axis=0) + 9 * side(by_span, 0).sum(axis=0) for side in (np.minimum, np.maximum)
        ]

    least, most = extremes(beam.reactions)
    hogging = extremes(partial(beam.moments, beam.supports))[0]
    shears = [extremes(partial(beam.shears, beam.supports + side)) for side in (-1e-3, 1e-3)]
    expected = np.array([beam.supports, least, most, hogging, np.abs(shears).max(axis=(0, 1))]).T
    found = [(r.at, r.factored.min, r.factored.max, r.face_moment, r.face_shear) for r in result.reactions]
    assert found == approx(expected, rel=1e-4, abs=1e-2)
    assert [r.hold_down > 0 for r in result.reactions] == [False, False, True]


@pytest.mark.parametrize("count", [5, 6, 7, 16])
def test_a_line_reaches_every_span_that_matters_and_few_others(count):
    """Over equal spans a line shrinks by 2 - √3 in each, so it is spent after about six."""
    nodes, beam = plain([5] * count)
    document = member([5] * count, vehicles=[{"axles": ["1 kN"]}])
    influence = check_of(document)._context.demands.traffic[0].influence
    for span in range(count):
        x = nodes[[span]] + 2500
        sizes = np.abs(beam.moments(x, middles(0, nodes[-1], 250))).reshape(count, -1).max(axis=1)
        reach = influence.moments(np.array([span]), x).reach()
        needed, allowed = (set(np.flatnonzero(sizes > share * sizes.max())) for share in (1e-3, 1e-4))
        assert needed <= set(range(reach.start, reach.stop)) <= allowed


@pytest.mark.parametrize("layout", LAYOUTS)
def test_live_load_goes_on_the_spans_that_deflect_each_most(layout):
    """The beam stays uncracked, so each span's load counts wherever it pushes the same way."""
    spans, free = LAYOUTS[layout]
    nodes, beam = plain(spans, free)
    result = check_of(member(spans, free, [uniform(1), uniform(3, "live")]))
    for span, (start, end) in zip(result.spans, pairwise(nodes)):
        found = row(span, "deflection-live")
        x = np.linspace(start, end, 49)
        by_span = np.array(
            [3 * STEP * beam.deflections(x, middles(a, b, STEP)).sum(axis=1) for a, b in pairwise(nodes)]
        )
        down, up = (np.maximum(sign * by_span, 0).sum(axis=0).max() for sign in (1, -1))
        is_overhang = start not in beam.supports or end not in beam.supports
        assert found.demand == approx(down if is_overhang else max(down, up), rel=1e-4)


@pytest.mark.parametrize("layout", ["two spans", "overhangs", "six spans"])
def test_a_vehicle_stands_where_it_deflects_each_span_most(layout):
    nodes, beam = plain(*LAYOUTS[layout])
    vehicle = {"axles": ["4 kN", "9 kN"], "gaps": ["1.6 m"], "lane": "1 kN/m"}
    result = check_of(member(*LAYOUTS[layout], vehicles=[vehicle]))
    for span, (start, end) in zip(result.spans, pairwise(nodes)):
        lines = beam.deflections(np.linspace(start, end, 49), np.arange(0, nodes[-1] + 1, STEP))
        down = most_by_vehicle(lines, (4e3, 9e3), 1600, 1).max()
        assert row(span, "deflection-live").demand == approx(down, rel=2e-3)


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [  # for each place, a load that does harm (+), helps (-), or is too far away to matter (0)
        ("+- -+", "10 01"),
        ("+-0 0-+", "101 101"),
        ("+-0 -+0 0+- 0-+", "101 010 010 101"),
        ("+00 -00 0+0 00+ 0-0", "111 000 111 111 000"),
        ("++0 ++0 ++0 0+- +-+", "110 110 110 110 101"),
        ("+0 00", "10 10"),
        ("-0 -+", "01 01"),
    ],
)
def test_a_load_too_far_away_to_matter_follows_the_first_pattern_that_agrees(wanted, expected):
    signs = np.array([["-0+".index(sign) - 1 for sign in place] for place in wanted.split()])
    assert ["".join(map(str, 1 * pattern)) for pattern in _patterns(signs)] == expected.split()


def demands_of(*arguments, **changes):
    return check_of(member(*arguments, **changes))._context.demands


def in_short(demands, state):
    """The variable loads that act, as "L0 S6": each one's initial, and the metre at which it starts."""
    acting = (part for part, weight in zip(demands.parts, state.weights) if weight and not part.is_permanent)
    return " ".join(sorted(f"{part.case[0].upper()}{part.loads[0].start / 1000:g}" for part in acting))


@pytest.mark.parametrize(
    ("count", "loads", "expected"),
    [
        (1, [uniform(1, "live")], {"", "L0"}),
        (3, [uniform(1, "live")], {"", "L0 L12", "L6", "L0 L12 L6"}),
        (  # both kinds, and then each alone
            2,
            [uniform(1, "live"), uniform(1, "snow")],
            {"", "L0 S0", "L6 S6", "L0 L6 S0 S6", "L0", "L6", "L0 L6", "S0", "S6", "S0 S6"},
        ),
        (  # an upward load in one span pushes the other down
            2,
            [point(1, 2000, "live"), point(-1, 8000, "live"), point(1, 9000, "live")],
            {"", "L2 L8", "L9", "L2 L8 L9", "L2", "L2 L9", "L8"},
        ),
    ],
)
def test_the_patterns_tried_for_deflection(count, loads, expected):
    demands = demands_of([6] * count, loads=[uniform(2), *loads])
    states = service_states(demands, 0).states
    assert {in_short(demands, state) for state in states} == expected
    assert {(state.weights[0], state.base) for state in states} == {(1, 0)}
    assert in_short(demands, states[0]) == ""


@pytest.mark.parametrize(("others", "are_parted"), [(["snow"], False), ([], True)])
def test_beyond_four_kinds_of_load_a_case_comes_and_goes_whole(others, are_parted):
    """With four, each way of each case is a kind, so downward live load is tried with upward wind."""
    places = {"live": 1000, "wind": 3000}
    loads = [point(force, at + 1000 * (force < 0), case) for case, at in places.items() for force in (2, -1)]
    demands = demands_of([6], loads=[*loads, *(uniform(1, case) for case in others)])
    assert (
        "L1 W4" in {in_short(demands, state) for state in service_states(demands, 0).states}
    ) == are_parted


def test_a_vehicle_is_tried_at_each_spans_largest_deflections_and_moments():
    nodes, beam = plain([6, 4, 5])
    places = np.arange(0, nodes[-1] + 1, 5.0)
    demands = demands_of([6, 4, 5], loads=[uniform(0.001, "live")], vehicles=[{"axles": ["50 kN"]}])
    expected = []
    for span, (start, end) in enumerate(pairwise(nodes)):
        own, other = ("L0 L10", "L6")[:: -1 if span == 1 else 1]
        probes = start + (end - start) * np.array([24, 20, 28]) / 48  # the nodes nearest 0.5, 0.42 and 0.58
        lines = beam.deflections(probes, places)
        expected += [(own, places[line.argmax()]) for line in lines] + [(other, places[lines[0].argmin()])]
        moments = beam.moments(np.linspace(start, end, 97), places)
        expected += [(own, places[(sign * moments).max(axis=0).argmax()]) for sign in (1, -1)]
    expected += [("", place) for _, place in expected]  # the standing live load may be absent
    placed = [state for state in service_states(demands, 0).states if state.placement]
    found = sorted((in_short(demands, state), *state.placement.places) for state in placed)
    assert [loads for loads, _ in found] == [loads for loads, _ in sorted(expected)]
    assert [x for _, x in found] == approx([x for _, x in sorted(expected)], abs=65)  # half a cell


def test_a_vehicle_comes_with_each_choice_of_the_other_loads():
    loads = [uniform(1, case) for case in ("live", "snow", "wind")]
    demands = demands_of([6], loads=loads, vehicles=[{"axles": ["50 kN"]}])
    on_the_beam = [s for s in service_states(demands, 0).states if s.placement and len(s.placement.places)]
    expected = {"L0 S0 W0", "L0 S0", "L0 W0", "S0 W0", "L0", "S0", "W0", ""}
    assert {in_short(demands, state) for state in on_the_beam} == expected


def test_a_vehicles_sustained_share_is_that_of_live_load():
    document = member([6], loads=[uniform(2), uniform(4, "live")], vehicles=[{"axles": ["10 kN"]}])
    document["check"]["sustained_live_share"] = 0.4
    dead, live = 5 * 2 * 6000**4 / 384 / EI, (5 * 4 * 6000**4 / 384 + 10e3 * 6000**3 / 48) / EI
    document["concrete"]["tensile_strength"] = "6 MPa"  # keeps it uncracked
    found = row(check_of(document), "deflection-long-term").demand
    assert found == approx(0.6 * 2 * (dead + 0.4 * live) + live, rel=1e-4)


def test_cracks_are_sought_under_the_patterns_of_the_moment_envelope_too():
    """Two neighbouring spans hog their support most, which no pattern for deflection does."""
    demands = demands_of([6] * 3, loads=[uniform(2), uniform(1, "live")])
    states = with_cracking_states(demands, service_states(demands, 0)).states
    assert {"L0 L6", "L12 L6", "L0 L12", "L6"} <= {in_short(demands, state) for state in states}


def test_and_with_a_vehicle_over_each_section_both_before_and_after_settlement():
    document = member([6, 6], loads=[uniform(0.001)], vehicles=[{"axles": ["50 kN"]}])
    document["beam"]["supports"][1] = {"settlement": "0.001 mm"}
    demands = check_of(document)._context.demands
    states = with_cracking_states(demands, service_states(demands, 0)).states
    for settles in (True, False):
        places = {
            round(x) for s in states if s.placement and s.settles == settles for x in s.placement.places
        }
        assert set(range(125, 12_000, 125)) - {5875, 6000, 6125} <= places


def test_probes_share_a_pattern_only_if_none_opposes_it():
    wanted = np.array([[1, -1, 0, 0], [-1, 1, 0, 0], [0, 1, 1, -1], [1, 0, -1, 1]])
    assert (_patterns(wanted) * 1).tolist() == [[1, 0, 0, 1], [0, 1, 1, 0], [0, 1, 1, 0], [1, 0, 0, 1]]
