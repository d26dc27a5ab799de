"""The checks of shear strength and of stirrups, at the stations that `shear_stations` finds."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from frpbeam.actions.causes import lesser_shear_cause, shear_cause
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.shear_stations import Stations, largest_shears, shear_stations_of, with_lesser_shears
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.methods.terms import Value, array_of, let, minimum, value_of, where
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array
from frpbeam.model.section import Section

_ARCH_DEPTHS = 2.5  # within so many effective depths of a support, a code may count on arch action
_WIDEST_LEG_SPACING = (600, 24)  # mm, and inches


class Web(NamedTuple):
    """What resists shear at a place: the longitudinal bars, the face in tension, and any stirrups."""

    layers: tuple[Layer, ...]
    bending: str
    stirrups: Stirrups | None


def shear_webs(context: CheckContext) -> list[tuple[Web, Stations]]:
    """Return each different `Web` along the beam, with the places and forces at which its shear is checked.

    A `Web` is what resists shear at a place: the longitudinal bars, the face in tension, and any stirrups.
    Where the face in tension has no bars, it takes the bars of the other face.
    """
    return _by_web(context, shear_stations_of(context))


def _by_web(context: CheckContext, stations: Stations) -> list[tuple[Web, Stations]]:
    """Group stations by the web that resists their shear."""
    numbers: dict[Web, int] = {}
    by_stretch_and_bending = []
    for stretch, (layers, stirrups) in enumerate(context.stretches):
        for bending, other in (BENDINGS, BENDINGS[::-1]):
            has_bars = context.sections.of(stretch, bending)
            web = Web(layers, bending if has_bars else other, stirrups)
            by_stretch_and_bending.append(numbers.setdefault(web, len(numbers)))
    by_station = np.array(by_stretch_and_bending)[2 * context.grid.stretch[stations.own] + stations.hogs]
    groups = []
    for web, number in numbers.items():
        index = (by_station == number).nonzero()[0]
        if len(index):
            groups.append((web, stations.where(index)))
    return groups


def shear_outcomes(
    context: CheckContext, web: Web, shear: Value, moment: Value, from_support: Value, code: Code
) -> Iterator[Outcome]:
    """Yield a web's checks under a factored shear and moment: shear strength first, then those of stirrups.

    `from_support` is the distance to the support that the shear bears on. Units are N and mm. The three may
    be arrays, with a value for each station, if the code does not record its arithmetic. `web` is the
    longitudinal bars, the face in tension and any stirrups. A station is a place along the beam with one
    factored shear and moment.
    """
    Vu, Mu = shear, moment
    if np.ndim(value_of(shear)) == 0:
        Vu = code.name("V_u", shear, "force", "Factored shear, from the envelope")
        Mu = code.name("M_u", moment, "moment", "Largest factored moment at that place")
    if not context.beam.section.tension_layers(web.layers, web.bending):
        yield Outcome("shear", Vu, 0.0 * shear, "force", "no bars run through this place")
        return
    s = code.shear_section(context.section(code, web.layers, web.bending))
    near_support = from_support < _ARCH_DEPTHS * float(s.d) - 1e-6
    reinforced = s.but(stirrups=code.stirrups(web.stirrups)) if web.stirrups else s
    yield from code.shear_rules(reinforced, Vu, Mu, near_support)
    if web.stirrups and web.stirrups.is_spiral:
        yield from code.spiral_rules(reinforced, Vu, _core_diameter(context, web.stirrups))
    if not (web.stirrups and code.detailing.limits_leg_spacing):
        return
    widest = code.length(*_WIDEST_LEG_SPACING)
    if _widest_web(context.beam.section) > min(float(s.d), widest):
        by_concrete = next(code.shear_rules(s, Vu, Mu, near_support)).capacity
        apart = code.name(
            "s_w", leg_spacing(context, web.stirrups), "length", "Spacing of the legs across the web"
        )
        demand = let(
            "s_w,u", where(Vu > by_concrete, apart, 0), "length", "The same, where shear needs stirrups"
        )
        limit = let("s_w,max", minimum(s.d, widest), "length", "Widest spacing of legs")
        yield Outcome("stirrup-legs", demand, limit, "length")


def _core_diameter(context: CheckContext, spiral: Stirrups) -> float:
    """Return the outside diameter of a spiral that is wound on the largest ring, in mm."""
    return max(x.ring.diameter + x.diameter for x in context.whole.layers if x.ring) + 2 * spiral.diameter


def _widest_web(section: Section) -> float:
    """Return the thickness of the widest web; zero in a circle, whose hoops have no legs to space."""
    if section.webs == 1:
        return section.width
    return max((web.thickness for web in section.stems), default=0.0)


def leg_spacing(context: CheckContext, stirrups: Stirrups) -> float:
    """Return the distance between the centres of stirrup legs across the widest web, in mm.

    A strip of slab has no sides, so its legs are spread evenly over its whole width.
    """
    section = context.beam.section
    width, legs = _widest_web(section), stirrups.legs / max(section.webs, 1)
    if all(layer.placed.is_strip for layer in context.beam.layers):
        return width / legs
    return (width - 2 * context.cage.cover - stirrups.diameter) / max(legs - 1, 1)


@np.errstate(all="ignore")
def _at_stations(context: CheckContext, web: Web, stations: Stations) -> list[Outcome]:
    """Return a web's outcomes, in which each demand and capacity is an array over the stations."""
    outcomes = shear_outcomes(
        context, web, stations.shear, stations.moment, stations.from_support, context.code
    )
    zeros = np.zeros(stations.from_support.shape)
    return [each._replace(demand=each.demand + zeros, capacity=each.capacity + zeros) for each in outcomes]


@np.errstate(all="ignore")
def _ratios(outcomes: list[Outcome]) -> list[Array]:
    return [array_of(outcome.demand / outcome.capacity) for outcome in outcomes]


def shear_ratios(context: CheckContext, web: Web, stations: Stations) -> list[Array]:
    """Return demand over capacity for each of a web's shear checks, as an array over the stations.

    A station is a place along the beam with one factored shear and moment. `web` is the longitudinal bars,
    the face in tension and any stirrups. The first array is for shear strength, and any others are for the
    rules on stirrups.
    """
    return _ratios(_at_stations(context, web, stations))


def _at_station(
    context: CheckContext, web: Web, station: Stations, known: list[Outcome], index: int, code: Code
) -> Iterable[Outcome]:
    """Return the outcomes at one station, from `known`; or work them again, for a code that records them."""
    if code is context.code:
        return _picked(known, index)
    return shear_outcomes(context, web, station.shear, station.moment, station.from_support, code)


def _checked_webs(
    context: CheckContext, webs: list[tuple[Web, Stations]]
) -> Iterator[tuple[Web, Stations, list[Outcome]]]:
    """Yield each web with its stations, any lesser shears that may matter, and the outcomes at them all.

    No lesser shear is worse than the largest would be with no arch effect. So a station is searched only if,
    without that effect, it would govern its web, and would also fail or govern the whole member.
    """
    if not context.code.shear_follows_moment:
        for web, stations in webs:
            yield web, stations, _at_stations(context, web, stations)
        return
    outcomes_by_web = [_with_arch_and_without(context, web, stations) for web, stations in webs]
    ratios_by_web = [_ratios(outcomes) for outcomes in outcomes_by_web]
    worst_in_member: dict[str, float] = {}
    for outcome, (with_arch, _) in zip(chain(*outcomes_by_web), chain(*ratios_by_web)):
        worst_in_member[outcome.id] = max(worst_in_member.get(outcome.id, 0.0), with_arch.max())
    for (web, stations), outcomes, ratios in zip(webs, outcomes_by_web, ratios_by_web):
        may_matter = np.zeros(len(stations.shear), dtype=bool)
        for outcome, (with_arch, without_arch) in zip(outcomes, ratios):
            may_matter |= without_arch > max(with_arch.max(), min(worst_in_member[outcome.id], 1.0))
        extended = with_lesser_shears(context, stations, may_matter)
        if extended is stations:
            yield web, stations, _picked(outcomes, 0)
        else:
            yield web, extended, _at_stations(context, web, extended)


def _picked(outcomes: list[Outcome], index: int) -> list[Outcome]:
    """Return outcomes with only one entry, or one row, of their arrays."""
    return [
        each._replace(demand=array_of(each.demand)[index], capacity=array_of(each.capacity)[index])
        for each in outcomes
    ]


def _with_arch_and_without(context: CheckContext, web: Web, stations: Stations) -> list[Outcome]:
    """Return outcomes with two rows: as the stations are, and as if they were far from any support."""
    distances = np.stack([stations.from_support, np.full(len(stations.shear), np.inf)])
    return _at_stations(context, web, stations._replace(from_support=distances))


def shear_checks(context: CheckContext, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks of shear strength and of stirrups, at the places where each is at its worst.

    Each different combination of bars, face in tension and stirrups has its own worst places. With `span`,
    counted from 0, only that span is checked.
    """
    largest = largest_shears(context)
    if span is not None:
        largest = largest.where(context.grid.span[largest.own] == span)
    for web, stations, outcomes in _checked_webs(context, _by_web(context, largest)):
        for index in _worst_stations(stations, outcomes):
            station = stations.where(index)
            run = partial(_at_station, context, web, station, outcomes, index)
            find_cause = shear_cause if station.shear_share == 1 else lesser_shear_cause
            cause = partial(
                find_cause,
                context.demands,
                float(station.sign),
                BENDINGS[int(station.hogs)],
                int(station.cell),
                float(station.t),
                float(station.shear),
            )
            yield PendingCheck(float(station.at), None, run, cause)


def _worst_stations(stations: Stations, outcomes: list[Outcome]) -> list[int]:
    """Return the indices of the stations at which the checks are at their worst, largest shear first."""
    worst = set()
    for ratios in _ratios(outcomes):
        is_worst = ratios >= ratios.max() * (1 - 1e-9)
        # Among equal ratios, name the place of the largest shear.
        worst.add(first_of_largest(np.where(is_worst, stations.shear, -1.0)))
    return sorted(worst, key=lambda index: -stations.shear[index])
