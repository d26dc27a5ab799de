"""The bond failure of a beam that is loaded to flexural failure, over every arrangement of its loads."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from frpbeam.actions.arrangements import Arrangement
from frpbeam.analysis.member.anchorage import BarGroup, bar_groups, shows_a_bar_end
from frpbeam.analysis.member.bond_search import BondSearch, MomentHistory, Slip, earliest
from frpbeam.analysis.member.bond_sections import SlippingBars
from frpbeam.analysis.member.runs import Run, Runs, runs_of
from frpbeam.mechanics.member.response import Member
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array, Indices, Result

BOND_MODE = "bond"


@dataclass(frozen=True)
class BondFailure(Result):
    """The first failure in bond, by an equation that has not been validated here against tests.

    The bars that slip hold `stress` over the anchoring `length`, which in a lap is that of the whole lap.
    """

    load_factor: float
    at: float
    bending: str
    length: float
    stress: float
    _bars: SlippingBars = field(repr=False, compare=False)
    _slip: Slip = field(repr=False, compare=False)
    _run: Run = field(repr=False, compare=False)


class _Found(NamedTuple):
    slip: Slip
    run: Run


def bond_failure(runs: Runs) -> BondFailure | None:
    """Return the first bond failure, or None if the beam fails in flexure before any bar slips enough."""
    if not shows_a_bar_end(runs.beam):
        return None
    groups = bar_groups(runs.beam)
    flexural_load = runs.governing.path.failure.load_factor
    found = []
    for run in [*runs.runs, *_runs_with_vehicles_moved(runs, groups)]:
        if slip := _first_slip(run, groups, flexural_load):
            found.append(_Found(slip, run))
    if not found:
        return None
    slip, run = min(found, key=lambda each: each.slip.load_factor)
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
