"""The load at which a whole beam first reaches each method's shear strength."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.member.comparisons import MethodLoad
from frpbeam.analysis.member.runs import Run
from frpbeam.analysis.section.strengths import WEBLESS, left_out
from frpbeam.mechanics.member.critical_sections import bearing_cells, shear_stations
from frpbeam.mechanics.member.effects import Effects
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.registry import SHEAR, Screen, methods_of
from frpbeam.methods.scatter import Scatter
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import mcft
from frpbeam.methods.shear.arching import arching_share
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array, FrozenDict, Result

_SIGNS = (1.0, -1.0)
_SIGN_COLUMN = np.array(_SIGNS)[:, None]
_NO_BARS = -1


@dataclass(frozen=True)
class ShearOutlook(Result):
    """By the best estimate; `governs` is None if there is none. `methods` adds the codes' design values."""

    governs: bool | None
    method: str | None
    load_factor: float | None
    at: float | None
    methods: Mapping[str, MethodLoad]


class ShearFailure(NamedTuple):
    """The best estimate at one section, whose shear over strength is `staying + growing × load factor`."""

    load: MethodLoad
    staying: float
    growing: float
    section: SectionTerms
    scatter: Scatter
    run: Run


class ShearLoads(NamedTuple):
    """`failures` has the first among the sections of each scatter, the earliest first."""

    methods: dict[str, MethodLoad]
    failures: list[ShearFailure]

    def outlook(self, other_failure: float) -> ShearOutlook:
        """Return the shear loads, and whether shear comes before the load factor of every other failure."""
        methods, best = FrozenDict(self.methods), self.methods.get(mcft.ID)
        if best is None:
            return ShearOutlook(None, None, None, None, methods)
        return ShearOutlook(best.load_factor < other_failure, mcft.ID, best.load_factor, best.at, methods)


class _Webs(NamedTuple):
    """The different sections of a beam, and the number of each cell's own."""

    sections: list[SectionTerms]
    of_cell: np.ndarray


class _Reached(NamedTuple):
    load: MethodLoad
    cell: int
    staying: float
    growing: float


def lowest_shear_loads(each: list[ShearLoads]) -> ShearLoads:
    """Over several arrangements of the loads."""
    methods: dict[str, MethodLoad] = {}
    for id, load in (entry for loads in each for entry in loads.methods.items()):
        methods[id] = min(methods.get(id, load), load, key=lambda found: found.load_factor)
    failures = [failure for loads in each for failure in loads.failures]
    return ShearLoads(methods, sorted(failures, key=lambda failure: failure.load.load_factor))


@np.errstate(all="ignore")
def shear_loads(beam: Beam, run: Run, sections: Sections, screen: Screen) -> ShearLoads:
    """Each method's strength against the nonlinear shears, which past flexural failure grow in proportion."""
    if not sections.has_web:
        left_out(SHEAR, screen, WEBLESS)
        return ShearLoads({}, [])
    webs = _webs(beam, run, sections)
    strengths = {
        id: [float(method._function(s).total) for s in webs.sections]
        for id, method in methods_of(SHEAR).items()
        if screen.admits(method, *webs.sections)
    }
    # A section that scatters more widely may be the likelier to fail, though its estimate is the higher.
    scatters = [mcft.scatter_of(s) for s in webs.sections]
    by_scatter = [
        [strength if own == kind else np.inf for strength, own in zip(strengths[mcft.ID], scatters)]
        for kind in dict.fromkeys(scatters)
    ]
    rows = np.array([[*row, np.inf] for row in (*strengths.values(), *by_scatter)])  # the last is _NO_BARS
    reached = _first_reached(run, webs, rows[:, webs.of_cell])
    failures = []
    for each in filter(None, reached[len(strengths) :]):
        web = webs.of_cell[each.cell]
        failures.append(
            ShearFailure(each.load, each.staying, each.growing, webs.sections[web], scatters[web], run)
        )
    return ShearLoads({id: each.load for id, each in zip(strengths, reached) if each}, failures)


def _webs(beam: Beam, run: Run, sections: Sections) -> _Webs:
    """A cell is bent as it is at flexural failure, or the other way if that face has no bars."""
    grid, at_failure = run.member.grid, run.path.failure.effects
    shear_spans, aggregate = grid.shear_spans(at_failure), mcft.given_aggregate(grid.beam)
    bent_stretch = 2 * grid.stretch + (at_failure.mean_moment < 0)
    numbers = np.full(2 * len(shear_spans), _NO_BARS)
    known: dict[object, int] = {}
    found: list[SectionTerms] = []
    for index in dict.fromkeys(bent_stretch.tolist()):
        stretch, hogs = divmod(index, 2)
        if s := sections.for_shear(stretch, BENDINGS[hogs]):
            links, span = sections.stretches[stretch][1], shear_spans[stretch]
            stirrups, arching = mcft.stirrup_terms(beam, links), 0.0
            if not stirrups:
                sign = math.copysign(1, (at_failure.end - at_failure.start)[grid.stretch == stretch].sum())
                arching = arching_share(beam, grid.places[stretch], grid.places[stretch + 1], sign, s.d)
            numbers[index] = known.setdefault((id(s), stirrups, f"{span:.9e}", arching), len(found))
            if numbers[index] == len(found):
                found.append(
                    s.but(stirrups=stirrups, shear_span=span, aggregate_size=aggregate, arching=arching)
                )
    return _Webs(found, numbers[bent_stretch])


def _shear_history(run: Run, webs: _Webs) -> tuple[Array, Array]:
    """The shear that is judged, by load step, sign and station; and the places of the stations, by sign."""
    member, path, grid = run.member, run.path, run.member.grid
    depths = np.array([*(s.d for s in webs.sections), 0.0])
    reaches = [depths[webs.of_cell[bearing_cells(grid, sign)]].tolist() for sign in _SIGNS]
    stations = [shear_stations(grid, sign, reach) for sign, reach in zip(_SIGNS, reaches)]
    cell, t = (np.array(values).reshape(2, -1) for values in zip(*stations))
    parts = Effects.stacked(member.fixed, member.scaled, grid.unit_redundants)
    shears = grid.shear_at(parts, cell, t) * (_SIGN_COLUMN * grid.is_clear.repeat(2))
    shears = shears.reshape(len(shears), -1)
    history = shears[0] + np.concatenate([path.load_factor[:, None], path.redundants], axis=1).dot(shears[1:])
    return history.reshape(-1, *cell.shape), grid.x[cell] + t * grid.dx[cell]


def _first_reached(run: Run, webs: _Webs, strengths: Array) -> list[_Reached | None]:
    """For each row of the cells' strengths; None if the shear never reaches them."""
    history, places = _shear_history(run, webs)
    factors, strengths = run.path.load_factor, strengths.repeat(2, axis=1)[:, None]
    before, after = _steps_around(history, webs, strengths)
    sides = np.arange(2)
    low, high = history[before, sides] / strengths, history[after, sides] / strengths
    rise = high - low
    share = np.where(low >= 1, 0, np.where(rise > 1e-12, (1 - low) / rise, np.inf))
    least = share.min(axis=-1)
    loads = factors[before] + least * (factors[after] - factors[before])
    loads = np.where(np.isfinite(least), loads, np.inf)
    # Under constant shear, name the middle of the first stretch of equal stations.
    ties = share <= least[..., None] * (1 + 1e-7)
    first = ties.argmax(axis=-1)
    is_before_gap = np.logical_and.accumulate(ties | (np.arange(ties.shape[-1]) < first[..., None]), axis=-1)
    at = (places[sides, first] + places[sides, is_before_gap.sum(axis=-1) - 1]) / 2
    chosen = (loads * (1 + 1e-9 * at / run.member.grid.x[-1])).argmin(axis=1)

    def reached(row: int, side: int) -> _Reached | None:
        load, station = float(loads[row, side]), int(first[row, side])
        if load == np.inf:
            return None
        staying, last = (history[(0, -1), side, station] / strengths[row, 0, station]).tolist()
        growing = (1 - staying) / load if load else (last - staying) / float(factors[-1])
        return _Reached(MethodLoad(load, float(at[row, side])), station // 2, staying, growing)

    return [reached(row, side) for row, side in enumerate(chosen.tolist())]


def _steps_around(history: Array, webs: _Webs, strengths: Array) -> tuple[np.ndarray, np.ndarray]:
    """By row and sign: the steps on each side of where a strength is reached, or else the first and last."""
    (changes,) = (webs.of_cell[1:] != webs.of_cell[:-1]).nonzero()
    starts = 2 * np.array([0, *(changes + 1)])  # of the runs of one section
    peaks = np.maximum.reduceat(history, starts, axis=-1)
    is_over = (peaks[:, None] >= strengths[..., starts]).any(axis=-1)
    step = is_over.argmax(axis=0)
    return np.maximum(step - 1, 0), np.where(is_over.any(axis=0), step, -1)
