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
from frpbeam.model.result import Array, FrozenDict, Indices, Mask, Result

_SIGNS = (1.0, -1.0)  # of the shear
_SIGN_COLUMN = np.array(_SIGNS)[:, None]
_NO_BARS = -1  # the section number of a cell with no bars; as an index, it picks a last, extra entry


@dataclass(frozen=True)
class ShearOutlook(Result):
    """The loads at which a beam fails in shear: by the best estimate, and by every shear method.

    The first four fields are None if there is no best estimate, as for a section with no definite web.
    """

    governs: bool | None  # whether shear is expected to come before flexure and bond
    method: str | None  # the id of the method that gives the best estimate
    load_factor: float | None  # the multiple of the file's loads at shear failure, by that method
    at: float | None  # the place of that failure, in mm from the left end
    methods: Mapping[str, MethodLoad]  # by method id, the design equations of the codes included


class ShearFailure(NamedTuple):
    """The best estimate of a shear failure at one section.

    The shear there, as a share of the strength, is `constant_share + share_per_load * load factor`.
    """

    load: MethodLoad
    constant_share: float
    share_per_load: float
    section: SectionTerms
    scatter: Scatter
    run: Run


class ShearLoads(NamedTuple):
    """The shear failure loads of a beam.

    `methods` has the load by each method. `failures` has the best estimates, in order of load: the sections
    are grouped by their scatter, and each group gives its first failure under each arrangement of the loads.
    """

    methods: dict[str, MethodLoad]
    failures: list[ShearFailure]

    def outlook(self, other_failure: float) -> ShearOutlook:
        """Return the shear failure loads as users see them: by each method, and whether shear comes first.

        `other_failure` is the load factor at which the beam fails in flexure or bond. Shear governs if its
        best estimate, by the method "mcft-calibrated", is lower. If that method gave no load, every field but
        `methods` is None.
        """
        methods, best = FrozenDict(self.methods), self.methods.get(mcft.ID)
        if best is None:
            return ShearOutlook(None, None, None, None, methods)
        return ShearOutlook(best.load_factor < other_failure, mcft.ID, best.load_factor, best.at, methods)


class _Webs(NamedTuple):
    """The sections of a beam that differ in shear, and for each cell the index of its section."""

    sections: list[SectionTerms]
    of_cell: Indices


class _Reached(NamedTuple):
    """The load and the cell at which the shear first reaches a strength. See `ShearFailure` for the rest."""

    load: MethodLoad
    cell: int
    constant_share: float
    share_per_load: float


def lowest_shear_loads(by_arrangement: list[ShearLoads]) -> ShearLoads:
    """Return each shear method's lowest failure load, over several arrangements of a beam's loads.

    `by_arrangement` has the result of `shear_loads` for each arrangement. The result also lists all their
    best-estimate failures, with the lowest load first.
    """
    methods: dict[str, MethodLoad] = {}
    failures = []
    for loads in by_arrangement:
        failures += loads.failures
        for id, load in loads.methods.items():
            if id not in methods or load.load_factor < methods[id].load_factor:
                methods[id] = load
    return ShearLoads(methods, sorted(failures, key=lambda failure: failure.load.load_factor))


@np.errstate(all="ignore")
def shear_loads(beam: Beam, run: Run, sections: Sections, screen: Screen) -> ShearLoads:
    """Return the load factor and place at which a beam first reaches each method's shear strength.

    `run` is the nonlinear analysis under one arrangement of the loads, and `sections` has the cross-sections
    along the beam. Past flexural failure, the shears are taken to grow in proportion to the load. `screen`
    decides which methods apply, and gains a record of each that is left out. The result has no loads if the
    section has no definite web.
    """
    if not sections.has_web:
        left_out(SHEAR, screen, WEBLESS)
        return ShearLoads({}, [])
    webs = _webs(beam, run, sections)
    strengths = {}
    for id, method in methods_of(SHEAR).items():
        if screen.admits(method, *webs.sections):
            strengths[id] = [float(method._function(section).total) for section in webs.sections]

    # There is a row of strengths for each method. Then comes a row of best estimates for each scatter,
    # because a section that scatters more widely may be the likelier to fail, though its estimate is higher.
    rows = [[*row, np.inf] for row in strengths.values()]  # the last entry is that of _NO_BARS
    scatters = [mcft.scatter_of(section) for section in webs.sections]
    for scatter in dict.fromkeys(scatters):
        has_scatter = [own == scatter for own in scatters]
        rows.append([*np.where(has_scatter, strengths[mcft.ID], np.inf), np.inf])
    reached = _first_reached(run, webs, np.array(rows)[:, webs.of_cell])
    by_method, by_scatter = reached[: len(strengths)], reached[len(strengths) :]

    failures = []
    for load, cell, constant_share, share_per_load in filter(None, by_scatter):
        web = webs.of_cell[cell]
        section, scatter = webs.sections[web], scatters[web]
        failures.append(ShearFailure(load, constant_share, share_per_load, section, scatter, run))
    return ShearLoads({id: found.load for id, found in zip(strengths, by_method) if found}, failures)


def _webs(beam: Beam, run: Run, sections: Sections) -> _Webs:
    """Return the sections that differ in shear, each with its stirrups, shear span and arching.

    A cell is taken as bent the way it is at flexural failure, or the other way if that face has no bars.
    """
    grid, at_failure = run.member.grid, run.path.failure.effects
    shear_spans, aggregate = grid.shear_spans(at_failure), mcft.given_aggregate(grid.beam)
    bent_stretch = 2 * grid.stretch + (at_failure.mean_moment < 0)  # each cell's stretch and bending in one
    numbers = np.full(2 * len(shear_spans), _NO_BARS)
    known: dict[object, int] = {}
    webs: list[SectionTerms] = []
    for index in dict.fromkeys(bent_stretch.tolist()):
        stretch, side = divmod(index, 2)
        section = sections.for_shear(stretch, BENDINGS[side])
        if section is None:
            continue
        shear_span = shear_spans[stretch]
        stirrups = mcft.stirrup_terms(beam, sections.stretches[stretch][1])
        arching = 0.0
        if not stirrups:
            moment_rise = (at_failure.end - at_failure.start)[grid.stretch == stretch].sum()
            start, end = grid.places[stretch], grid.places[stretch + 1]
            arching = arching_share(beam, start, end, math.copysign(1, moment_rise), section.d)
        key = (id(section), stirrups, f"{shear_span:.9e}", arching)
        if key not in known:
            known[key] = len(webs)
            webs.append(
                section.but(
                    stirrups=stirrups, shear_span=shear_span, aggregate_size=aggregate, arching=arching
                )
            )
        numbers[index] = known[key]
    return _Webs(webs, numbers[bent_stretch])


def _shear_history(run: Run, webs: _Webs) -> tuple[Array, Array]:
    """Return the shear by load step, sign and station, in N; and the stations' places by sign, in mm.

    Each end of each cell is a station, but one that lies near a support moves to the critical section.
    Each shear is multiplied by its sign.
    """
    member, path, grid = run.member, run.path, run.member.grid
    depths = np.array([*(section.d for section in webs.sections), 0.0])
    stations = []
    for sign in _SIGNS:
        depths_at_supports = depths[webs.of_cell[bearing_cells(grid, sign)]]
        stations.append(shear_stations(grid, sign, depths_at_supports.tolist()))
    cells, shares = (np.array(values).reshape(2, -1) for values in zip(*stations))

    # The shear is that of the constant loads, plus multiples of those of the growing loads and redundants.
    parts = Effects.stacked(member.fixed, member.scaled, grid.unit_redundants)
    shears = grid.shear_at(parts, cells, shares) * (_SIGN_COLUMN * grid.is_clear.repeat(2))
    shears = shears.reshape(len(shears), -1)
    multiples = np.concatenate([path.load_factor[:, None], path.redundants], axis=1)
    history = shears[0] + multiples.dot(shears[1:])
    return history.reshape(-1, *cells.shape), grid.x[cells] + shares * grid.dx[cells]


def _first_reached(run: Run, webs: _Webs, cell_strengths: Array) -> list[_Reached | None]:
    """Return where the shear first reaches each row of the cells' strengths, or None if it never does."""
    history, places = _shear_history(run, webs)
    factors = run.path.load_factor
    strengths = cell_strengths.repeat(2, axis=1)[:, None]  # the same for both signs, and both ends of a cell
    signs = np.arange(2)

    # Find how far between two load steps each station reaches its strength: by row, sign and station.
    before, after = _steps_around(history, webs, strengths)
    usage_before = history[before, signs] / strengths
    usage_rise = history[after, signs] / strengths - usage_before
    share = np.where(usage_rise > 1e-12, (1 - usage_before) / usage_rise, np.inf)
    share = np.where(usage_before >= 1, 0, share)

    # Keep the station that is reached first: by row and sign.
    least = share.min(axis=-1)
    loads = factors[before] + least * (factors[after] - factors[before])
    loads = np.where(np.isfinite(least), loads, np.inf)
    first, last = _first_run_of(share <= least[..., None] * (1 + 1e-7))
    at = (places[signs, first] + places[signs, last]) / 2  # under constant shear, many stations tie
    first_signs = (loads * (1 + 1e-9 * at / run.member.grid.x[-1])).argmin(axis=1)  # a tie goes to the left

    def reached(row: int, sign: int) -> _Reached | None:
        load, station = float(loads[row, sign]), int(first[row, sign])
        if load == np.inf:
            return None
        constant_share, last_share = (history[(0, -1), sign, station] / strengths[row, 0, station]).tolist()
        if load:
            share_per_load = (1 - constant_share) / load
        else:
            share_per_load = (last_share - constant_share) / float(factors[-1])
        return _Reached(MethodLoad(load, float(at[row, sign])), station // 2, constant_share, share_per_load)

    return [reached(row, sign) for row, sign in enumerate(first_signs.tolist())]


def _first_run_of(is_true: Mask) -> tuple[Indices, Indices]:
    """Return the first and the last index of the first unbroken run of true values, along the last axis."""
    first = is_true.argmax(axis=-1)
    is_before_run = np.arange(is_true.shape[-1]) < first[..., None]
    is_before_gap = np.logical_and.accumulate(is_true | is_before_run, axis=-1)
    return first, is_before_gap.sum(axis=-1) - 1


def _steps_around(history: Array, webs: _Webs, strengths: Array) -> tuple[Indices, Indices]:
    """Return the load steps just before and just after a strength is first reached, by row and sign.

    If it is not reached by flexural failure, they are the first step and the last.
    """
    (changes,) = (webs.of_cell[1:] != webs.of_cell[:-1]).nonzero()
    starts = 2 * np.array([0, *(changes + 1)])  # the first station of each length with one section
    peaks = np.maximum.reduceat(history, starts, axis=-1)
    is_over = (peaks[:, None] >= strengths[..., starts]).any(axis=-1)
    step = is_over.argmax(axis=0)
    return np.maximum(step - 1, 0), np.where(is_over.any(axis=0), step, -1)
