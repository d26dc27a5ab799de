"""Shear at both ends of every cell, with the bars of each face that can be in tension there."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.causes import lesser_shear_cause, shear_cause
from frpbeam.actions.lesser_shears import LONGEST_SPAN, lesser_shears
from frpbeam.actions.shear_pairs import FaceShear, shears_by_face
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.shape_scope import has_a_ledge
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.critical_sections import (
    bearing_cells,
    bearing_side,
    has_concentrated_load,
    stations_outside,
    support_zones,
)
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.methods.terms import Value, let, minimum, where
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array, Indices, Mask
from frpbeam.model.section import Section

_SIGNS = (1.0, -1.0)
_PARTS_OF_A_CELL = 8


class Web(NamedTuple):
    layers: tuple[Layer, ...]
    bending: str
    stirrups: Stirrups | None


class Stations(NamedTuple):
    """Every place where shear is judged, in flat arrays. `own` is the cell that a station stands for.

    `from_support` is infinite unless the shear bears on that support. `shear_share` is the station's shear
    over the largest shear at its place; it is under 1 only for the loadings of `_with_lesser_shears`.
    """

    sign: Array
    hogs: Any
    own: Any
    end: Any
    cell: Any
    t: Array
    at: Array
    shear: Array
    moment: Array
    from_support: Array
    shear_share: Array

    def where(self, index: Any) -> "Stations":
        return Stations(*(values[index] for values in self))


def _reaches(context: CheckContext, sign: float) -> tuple[float, ...]:
    """By span, the least shear depth of the faces in tension at the support that this shear bears on."""
    grid, demands, reaches = context.grid, context.demands, []
    if has_a_ledge(context.beam.section):  # its load hangs, and so shear is judged at the face
        return (0.0,) * len(grid.faces)
    for cell in bearing_cells(grid, sign).tolist():
        stretched = [b for b in BENDINGS if demands.factored[b].moment[cell] > demands.negligible]
        sections = filter(None, (context.sections.of(grid.stretch[cell], bending) for bending in stretched))
        depths = (context.code.shear_depth(context.code.shear_section(s)) for s in sections)
        reaches.append(min(map(float, depths), default=0.0))
    return tuple(reaches)


def shear_stations_of(context: CheckContext) -> Stations:
    """Returns every place and loading at which shear is judged."""
    stations, memo = _largest_shears(context), context.demands.memo
    if not context.code.shear_follows_moment:
        return stations
    if (key := ("with lesser shears", id(stations))) not in memo:  # the memo keeps `stations` alive
        is_near = stations.from_support < LONGEST_SPAN * context.beam.section.height
        memo[key] = _with_lesser_shears(context, stations, is_near)
    return memo[key]


def _largest_shears(context: CheckContext) -> Stations:
    """Returns every place at which shear is judged, with its largest shear and its largest moment."""
    demands = context.demands
    reaches = tuple(_reaches(context, sign) for sign in _SIGNS)
    if (key := ("shear stations", reaches)) not in demands.memo:
        parts = []
        for sign, reach in zip(_SIGNS, reaches):
            own_cells, cell, t = _critical_places(context, sign, reach)
            for bending, face in shears_by_face(demands, sign, cell, t).items():
                parts.append(_loaded_stations(context, sign, bending, face, own_cells))
        stations = Stations(*map(np.concatenate, zip(*parts)))
        demands.memo[key] = _with_more_between(stations) if context.code.shear_follows_moment else stations
    return demands.memo[key]


def _critical_places(
    context: CheckContext, sign: float, reaches: tuple[float, ...]
) -> tuple[Indices, Indices, Array]:
    """Returns some cells, and where both ends of each are judged: a cell, and the share of the way along it.

    A concentrated load takes away the relief near a support, but that load may be absent. So the cells there
    come twice: judged at their own places, and at the critical section.
    """
    grid = context.grid
    parts = [part.loads for part in context.demands.parts if part.may_be_absent]
    zones = list(support_zones(context.beam, sign, reaches))
    relieved = [zone for zone in zones if not has_concentrated_load(context.beam, zone, parts)]
    own_cells = np.arange(len(grid.dx))
    cell, t = stations_outside(grid, relieved)
    if len(relieved) == len(zones):
        return own_cells, cell, t
    other_cell, other_t = stations_outside(grid, zones)
    differs = ((other_cell != cell) | (other_t != t)).any(axis=1)
    return (
        np.concatenate([own_cells, own_cells[differs]]),
        np.concatenate([cell, other_cell[differs]]),
        np.concatenate([t, other_t[differs]]),
    )


def _with_lesser_shears(context: CheckContext, stations: Stations, is_searched: Mask) -> Stations:
    """Returns the stations, and the loadings at some of them whose smaller shear has less arch effect."""
    demands = context.demands
    near = is_searched.nonzero()[0]
    if not len(near):
        return stations
    cell, t = stations.cell[near], stations.t[near]
    shears = stations.sign[near] * demands.shears(cell, t)
    moments = np.where(stations.hogs[near], -1.0, 1.0) * demands.moments(cell, t)
    found = lesser_shears(demands, shears, moments, stations.shear[near])
    if not len(found.place):
        return stations
    largest = stations.where(near[found.place])
    lesser = largest._replace(shear=found.shear, moment=found.moment, shear_share=found.shear / largest.shear)
    return Stations(*map(np.concatenate, zip(stations, lesser)))


def _with_more_between(stations: Stations) -> Stations:
    """A strength that falls as the moment rises may be used most between the ends of a cell."""
    first, second = stations.where(slice(-1)), stations.where(slice(1, None))
    pairs = (first.own == second.own) & (first.end < second.end) & (first.cell == second.cell)
    pairs &= (first.sign == second.sign) & (first.hogs == second.hogs) & (first.t != second.t)
    first, second, found = first.where(pairs), second.where(pairs), [stations]
    for share in np.linspace(0, 1, _PARTS_OF_A_CELL + 1)[1:-1]:
        varying = ("t", "at", "shear", "moment", "from_support")
        values = {
            name: getattr(first, name) * (1 - share) + getattr(second, name) * share for name in varying
        }
        found.append((first if share <= 0.5 else second)._replace(**values))
    return Stations(*map(np.concatenate, zip(*found)))


def _loaded_stations(
    context: CheckContext, sign: float, bending: str, face: FaceShear, own_cells: Indices
) -> Stations:
    """Returns the stations that carry shear. `own_cells` has the cell that each row of `face` stands for."""
    grid = context.grid
    has_shear = face.shear > context.demands.negligible / grid.x[-1]
    row, end = (has_shear & grid.is_clear[own_cells, None]).nonzero()
    own = own_cells[row]
    cell, t, shear, moment = (values[row, end] for values in face)
    at = grid.x[cell] + t * grid.dx[cell]
    side = bearing_side(context.beam, sign)
    support = grid.span[own] + (side < 0)
    bears = grid.holds[support] & (side != 0)
    distance = np.where(bears, np.abs(at - grid.x[grid.ends[support]]), np.inf)
    # Where a moment is too small to count, the shear is carried with the bars of the other face.
    stretched = BENDINGS.index(bending)
    hogs = np.where(context.demands.are_idle(bending, at), 1 - stretched, stretched)
    signs = np.full(len(own), sign)
    return Stations(
        signs, hogs, own, end, cell, t, at, shear, np.maximum(moment, 1.0), distance, np.ones(len(own))
    )


def shear_webs(context: CheckContext) -> list[tuple[Web, Stations]]:
    """Each different web, with its stations. A face with no bars borrows those of the other."""
    return _by_web(context, shear_stations_of(context))


def _by_web(context: CheckContext, stations: Stations) -> list[tuple[Web, Stations]]:
    grid = context.grid
    numbers: dict[Web, int] = {}
    by_stretch = []
    for stretch, (layers, stirrups) in enumerate(context.stretches):
        for bending, other in (BENDINGS, BENDINGS[::-1]):
            web = Web(layers, bending if context.sections.of(stretch, bending) else other, stirrups)
            by_stretch.append(numbers.setdefault(web, len(numbers)))
    of_station = np.array(by_stretch)[2 * grid.stretch[stations.own] + stations.hogs]
    found = ((web, (of_station == number).nonzero()[0]) for web, number in numbers.items())
    return [(web, stations.where(index)) for web, index in found if len(index)]


def shear_outcomes(
    context: CheckContext, web: Web, shear: Value, moment: Value, from_support: Value, code: Code
) -> Iterator[Outcome]:
    """For one station or, with a code that does not record, for arrays of them."""
    Vu, Mu = shear, moment
    if np.ndim(shear) == 0:
        Vu = code.name("V_u", shear, "force", "Factored shear, from the envelope")
        Mu = code.name("M_u", moment, "moment", "Largest factored moment at that place")
    if not context.beam.section.tension_layers(web.layers, web.bending):
        yield Outcome("shear", Vu, 0.0 * shear, "force", "no bars run through this place")
        return
    s, section = code.shear_section(context.section(code, web.layers, web.bending)), context.beam.section
    near_support = from_support < 2.5 * float(s.d) - 1e-6
    reinforced = s.but(stirrups=code.stirrups(web.stirrups)) if web.stirrups else s
    yield from code.shear_rules(reinforced, Vu, Mu, near_support)
    if web.stirrups and web.stirrups.is_spiral:
        yield from code.spiral_rules(reinforced, Vu, _core(context, web.stirrups))
    widest = code.length(600, 24)
    if web.stirrups and code.detailing.limits_leg_spacing and _widest_web(section) > min(float(s.d), widest):
        alone = next(code.shear_rules(s, Vu, Mu, near_support)).capacity
        apart = code.name(
            "s_w", leg_spacing(context, web.stirrups), "length", "Spacing of the legs across the web"
        )
        demand = let("s_w,u", where(Vu > alone, apart, 0), "length", "The same, where shear needs stirrups")
        limit = let("s_w,max", minimum(s.d, widest), "length", "Widest spacing of legs")
        yield Outcome("stirrup-legs", demand, limit, "length")


def _core(context: CheckContext, spiral: Stirrups) -> float:
    """The outside diameter of a spiral that is wound on the largest ring."""
    return max(x.ring.diameter + x.diameter for x in context.whole.layers if x.ring) + 2 * spiral.diameter


def _widest_web(section: Section) -> float:
    """Zero in a circle, whose hoops have no legs to space."""
    return section.width if section.webs == 1 else max((x.thickness for x in section.stems), default=0.0)


def leg_spacing(context: CheckContext, stirrups: Stirrups) -> float:
    """Return the spacing of the legs' centres in the widest web. A slab strip has no sides."""
    section = context.beam.section
    width, legs = _widest_web(section), stirrups.legs / max(section.webs, 1)
    if all(layer.placed.is_strip for layer in context.beam.layers):
        return width / legs
    return (width - 2 * context.cage.cover - stirrups.diameter) / max(legs - 1, 1)


@np.errstate(all="ignore")
def _at_stations(context: CheckContext, web: Web, stations: Stations) -> list[Outcome]:
    """Each side of each check is an array."""
    outcomes = shear_outcomes(
        context, web, stations.shear, stations.moment, stations.from_support, context.code
    )
    zeros = np.zeros(stations.from_support.shape)
    return [each._replace(demand=each.demand + zeros, capacity=each.capacity + zeros) for each in outcomes]


@np.errstate(all="ignore")
def _ratios(outcomes: list[Outcome]) -> list[Array]:
    return [outcome.demand / outcome.capacity for outcome in outcomes]


def shear_ratios(context: CheckContext, web: Web, stations: Stations) -> list[Array]:
    """Of each check, at each station."""
    return _ratios(_at_stations(context, web, stations))


def _at_station(
    context: CheckContext, web: Web, station: Stations, known: list[Outcome], index: int, code: Code
) -> Iterable[Outcome]:
    """It is worked again only to record the arithmetic."""
    if code is context.code:
        return [x._replace(demand=x.demand[index], capacity=x.capacity[index]) for x in known]
    return shear_outcomes(context, web, station.shear, station.moment, station.from_support, code)


def _judged_webs(
    context: CheckContext, webs: list[tuple[Web, Stations]]
) -> Iterator[tuple[Web, Stations, list[Outcome]]]:
    """Yields each web with its stations, any lesser shears that may matter, and the outcomes at them all.

    No lesser shear is worse than the largest would be with no arch effect. So a station is searched only if,
    without that effect, it would govern its web, and would also fail or govern the whole member.
    """
    if not context.code.shear_follows_moment:
        yield from ((web, stations, _at_stations(context, web, stations)) for web, stations in webs)
        return
    by_web = [_with_arch_and_without(context, web, stations) for web, stations in webs]
    ratios = [_ratios(outcomes) for outcomes in by_web]
    worst: dict[str, float] = {}
    for outcome, (with_arch, _) in zip(chain(*by_web), chain(*ratios)):
        worst[outcome.id] = max(worst.get(outcome.id, 0.0), with_arch.max())
    for (web, stations), outcomes, own_ratios in zip(webs, by_web, ratios):
        may_matter = np.zeros(len(stations.shear), dtype=bool)
        for outcome, (with_arch, without_arch) in zip(outcomes, own_ratios):
            may_matter |= without_arch > max(with_arch.max(), min(worst[outcome.id], 1.0))
        more = _with_lesser_shears(context, stations, may_matter)
        if more is stations:
            yield web, stations, [x._replace(demand=x.demand[0], capacity=x.capacity[0]) for x in outcomes]
        else:
            yield web, more, _at_stations(context, web, more)


def _with_arch_and_without(context: CheckContext, web: Web, stations: Stations) -> list[Outcome]:
    """Returns outcomes with two rows: as the stations are, and as if they were far from any support."""
    distances = np.stack([stations.from_support, np.full(len(stations.shear), np.inf)])
    return _at_stations(context, web, stations._replace(from_support=distances))


def shear_checks(context: CheckContext, span: int | None = None) -> Iterator[PendingCheck]:
    """For each web, only the stations at which some check is at its worst."""
    largest = _largest_shears(context)
    if span is not None:
        largest = largest.where(context.grid.span[largest.own] == span)
    for web, stations, outcomes in _judged_webs(context, _by_web(context, largest)):
        # Among equal ratios, name the place of the largest shear.
        shear, ratios = stations.shear, _ratios(outcomes)
        worst = {first_of_largest(np.where(r >= r.max() * (1 - 1e-9), shear, -1.0)) for r in ratios}
        for index in sorted(worst, key=lambda index: -shear[index]):
            s = stations.where(index)
            bending = BENDINGS[s.hogs]
            run = partial(_at_station, context, web, s, outcomes, index)
            find_cause = shear_cause if s.shear_share == 1 else lesser_shear_cause
            cause = partial(
                find_cause, context.demands, float(s.sign), bending, s.cell, float(s.t), float(s.shear)
            )
            yield PendingCheck(float(s.at), None, run, cause)
