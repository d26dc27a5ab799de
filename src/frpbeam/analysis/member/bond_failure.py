"""The bond failure of a beam that is loaded to flexural failure, over every arrangement of its loads."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from frpbeam.actions.arrangements import Arrangement, Arranger
from frpbeam.analysis.member.anchorage import BarGroup, bar_groups, shows_a_bar_end
from frpbeam.analysis.member.bond_search import BondSearch, MomentHistory, Slip, earliest
from frpbeam.analysis.member.bond_sections import SlippingBars
from frpbeam.analysis.member.runs import Run, Runs, runs_of
from frpbeam.mechanics.member.response import Member
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.loads import Load
from frpbeam.model.result import Array, Indices, Result

BOND_MODE = "bond"
_HALF_CELL = 0.4  # mm; of a cell that is short enough to stand for one section


@dataclass(frozen=True)
class BondFailure(Result):
    """The first failure of a beam in bond, where poorly anchored or lapped bars slip.

    It comes from an equation that has not been validated here against tests.
    """

    load_factor: float  # the multiple of the file's loads at which the bars slip
    at: float  # the place of the crack at which they slip, in mm from the left end
    bending: str  # "sagging" or "hogging"
    length: float  # the length that anchors those bars, in mm; in a lap, the length of the whole lap
    stress: float  # the bar stress which that length can hold, in MPa
    _bars: SlippingBars = field(repr=False, compare=False)
    _slip: Slip = field(repr=False, compare=False)
    _run: Run = field(repr=False, compare=False)


class _SlipInRun(NamedTuple):
    """A bond failure, and the analysis in which it was found."""

    slip: Slip
    run: Run


def bond_failure(runs: Runs) -> BondFailure | None:
    """Return the lowest load at which poorly anchored or lapped bars slip, with the place and the bars.

    `runs` are the beam's nonlinear analyses, one for each arrangement of its loads. Vehicles are also tried
    where they do most harm to the bond. The result is None if the beam fails in flexure first, or if the file
    shows the end of no bar.
    """
    if not shows_a_bar_end(runs.beam):
        return None
    groups = bar_groups(runs.beam)
    flexural_load = runs.governing.path.failure.load_factor
    candidates = [*runs.runs, *_runs_with_vehicles_moved(runs, groups)]
    found = _first_of(candidates, groups, flexural_load)
    if found and runs.beam.vehicles:
        candidates = [found.run, *_runs_with_vehicles_at(runs.beam, found)]
        found = _first_of(candidates, groups, flexural_load)
    if found is None:
        return None
    slip, run = found
    bars = slip.section.slipping_bars(slip.at)
    return BondFailure(
        load_factor=slip.load_factor,
        at=slip.at,
        bending=slip.section.zone.bending,
        length=bars.anchorage.length,
        stress=bars.anchorage.stress,
        _bars=bars,
        _slip=slip,
        _run=run,
    )


def _first_of(runs: list[Run], groups: list[BarGroup], highest_load: float) -> _SlipInRun | None:
    """Return the first bond failure of several arrangements, up to the load factor `highest_load`."""
    found = []
    for run in runs:
        if slip := _first_slip(run, groups, highest_load):
            found.append(_SlipInRun(slip, run))
    return min(found, key=lambda each: each.slip.load_factor, default=None)


def _search(member: Member, groups: list[BarGroup], side: int) -> BondSearch:
    """Return the search for one way of bending, which `side` gives as an index of `BENDINGS`."""
    grid = member.grid
    first_cells = [grid.node_at[place] for place in grid.places[:-1]]
    zones = [member.zones[number] for number in member.model.zone[first_cells, side]]
    return BondSearch(grid, zones, groups, float(member.model.shift[side]))


def _first_slip(run: Run, groups: list[BarGroup], highest_load: float) -> Slip | None:
    """Return the first bond failure of one arrangement, up to the load factor `highest_load`."""
    slips = []
    for side, bending in enumerate(BENDINGS):
        history = _history(run, bending, highest_load)
        slips.append(_search(run.member, groups, side).first_slip(history))
    return earliest(slips)


def _history(run: Run, bending: str, highest_load: float) -> MomentHistory:
    """Return the nonlinear moments at each step of the load, up to the load factor `highest_load`."""
    path, grid = run.path, run.member.grid
    highest_load = min(highest_load, path.failure.load_factor)
    if grid.redundants:
        load_factors = np.append(path.load_factor[path.load_factor < highest_load], highest_load)
    else:  # the moments are then linear in the load
        load_factors = np.array([0.0, highest_load])
    redundants = np.empty((len(load_factors), grid.redundants))
    for column in range(grid.redundants):
        redundants[:, column] = np.interp(load_factors, path.load_factor, path.redundants[:, column])
    effects = run.member.effects(load_factors, redundants)

    def moments(cells: Indices, shares: Array) -> Array:
        return SIGN[bending] * grid.moment_at(effects, cells, shares)

    return MomentHistory(load_factors, moments)


def _runs_with_vehicles_moved(runs: Runs, groups: list[BarGroup]) -> list[Run]:
    """Return the beam under its vehicles, placed where they do most harm to the poorly anchored sections.

    A section must crack under its own moment, but its bars feel the moment a tension shift away. So the
    vehicles are placed once for the sections themselves, and once for the places whose moments they feel.
    """
    if not (runs.arranger and runs.beam.vehicles):
        return []
    member, grid = runs.governing.member, runs.arranger.grid
    own_middles = member.grid.x[:-1] + member.grid.dx / 2
    middles = grid.x[:-1] + grid.dx / 2
    distances = np.abs(middles[:, None] - own_middles)
    at_section, at_shift = np.empty((2, len(BENDINGS), len(middles)))
    for side in range(len(BENDINGS)):
        in_bond, cracking = _search(member, groups, side).cell_strengths()
        strengths = np.maximum(in_bond, cracking)
        for placed, reach in ((at_section, 0.0), (at_shift, member.model.shift[side])):
            is_near = distances <= reach + member.grid.dx / 2
            placed[side] = np.where(is_near, strengths, np.inf).min(axis=1)
    known = {run.words for run in runs.runs}
    moved: dict[str, Arrangement] = {}
    for strengths in (at_section, at_shift):
        if np.isfinite(strengths).any():
            arrangements = runs.arranger.for_bending(strengths)
            moved |= {each.words: each for each in arrangements if each.words not in known}
    return runs_of(list(moved.values()))


def _runs_with_vehicles_at(beam: Beam, found: _SlipInRun) -> list[Run]:
    """Return the beam under its vehicles, placed for the very section that slips and a tension shift away.

    Vehicles are placed by cells, which leaves a few percent of error. So these three places are each given
    a tiny cell of their own, between two loads of nothing.
    """
    member, slip = found.run.member, found.slip
    side = BENDINGS.index(slip.section.zone.bending)
    shift = float(member.model.shift[side])
    start, end = beam.clear_extents[member.grid.span[slip.cell]]
    places = np.clip([slip.at - shift, slip.at, slip.at + shift], start + 1, end - 1).round()
    edges = np.concatenate([places - _HALF_CELL, places + _HALF_CELL]).tolist()
    markers = [Load("live", 0.0, x, x) for x in edges]
    arranger = Arranger(replace(beam, loads=(*beam.loads, *markers)))
    middles = arranger.grid.x[:-1] + arranger.grid.dx / 2
    strengths = np.full((len(BENDINGS), len(middles)), np.inf)
    is_tiny_cell = np.abs(middles[:, None] - places).min(axis=1) < _HALF_CELL
    strengths[side, is_tiny_cell] = slip.moment
    return runs_of(arranger.for_bending(strengths))
