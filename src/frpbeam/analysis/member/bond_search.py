"""The lowest load at which a crack forms whose bars are too poorly anchored to carry its moment."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.member.anchorage import BarGroup
from frpbeam.analysis.member.bond_sections import BondSection
from frpbeam.mechanics.member.grid import Cells
from frpbeam.mechanics.member.zones import Zone
from frpbeam.model.result import Array, Indices

# Tension in the concrete adds up to 2% to a flexural strength, and the strength in bond has none. Without
# this margin, flexure at the very end of a cut-off bar would be called a bond failure.
MARGIN = 1.02
_SAME_LOAD = 1e-6  # as a share of it; so that rounding never decides between places
_SAMPLES = np.linspace(0, 1, 5)  # along each cell
_CLOSER_SAMPLES = np.linspace(0, 1, 41)  # along the cells around the first failure


class MomentHistory(NamedTuple):
    """The moments of one sign along a beam, as the load rises to flexural failure.

    `moments(cells, shares)` has a row for each of `load_factors`, and a column for each place, which is
    given as a cell and a share of its length. The moments are positive where they stretch the face.
    """

    load_factors: Array
    moments: Callable[[Indices, Array], Array]


class Slip(NamedTuple):
    """A bond failure at one place. `moment` is the magnitude that the section carries, in N·mm."""

    load_factor: float
    at: float
    cell: int
    moment: float
    section: BondSection


class BondSearch:
    """The search for the first bond failure along a beam, in either sagging or hogging."""

    def __init__(self, grid: Cells, zones: list[Zone], groups: list[BarGroup], shift: float) -> None:
        """Prepare the search. `zones` has each stretch's section, and `shift` is the tension shift in mm."""
        self.grid = grid
        self.shift = shift
        self.sections: list[BondSection] = []
        numbers: dict[Zone, int] = {}
        for stretch, zone in enumerate(zones):
            if zone.curve and zone not in numbers:
                middle = (grid.places[stretch] + grid.places[stretch + 1]) / 2
                present = [group for group in groups if group.layer.start < middle < group.layer.end]
                numbers[zone] = len(self.sections)
                self.sections.append(BondSection(zone, present))
        # A face with no bars, and a cell inside a support, have no section to fail.
        of_stretch = np.array([numbers.get(zone, -1) for zone in zones])
        self.section_of_cell = np.where(grid.is_clear, of_stretch[grid.stretch], -1)

    def first_slip(self, history: MomentHistory) -> Slip | None:
        """Return the load factor, place and section at which bars first slip, or None if none slip.

        `history` gives the sagging or the hogging moments along the beam at each step of a rising load. Bars
        slip where the section has cracked, and its moment after the tension shift is more than their
        anchorage holds.
        """
        cells = np.arange(len(self.grid.dx))
        first = self._first_among(history, cells, _SAMPLES)
        if first is None:
            return None
        closer = self._first_among(history, cells[np.abs(cells - first.cell) <= 1], _CLOSER_SAMPLES)
        if closer and closer.load_factor < first.load_factor * (1 - _SAME_LOAD):
            return closer
        return first

    def cell_strengths(self) -> tuple[Array, Array]:
        """Return the moment at which the bars slip, and the cracking moment, along the beam in N·mm.

        Each array has a value for each cell, which is a short length of the beam. The first takes the weaker
        end of the cell, and is infinite where the bars are anchored well enough to reach the flexural
        strength. A cell with no tension bars, or inside a support, has infinity and zero.
        """
        in_bond = np.full(len(self.grid.dx), np.inf)
        cracking = np.zeros(len(self.grid.dx))
        for number, section in enumerate(self.sections):
            cells = np.flatnonzero(self.section_of_cell == number)
            cracking[cells] = section.zone.cracking
            for share in (0.0, 1.0):
                limits = section.stress_limits(self.grid.x[cells] + share * self.grid.dx[cells])
                may_slip = MARGIN * section.least_strengths(limits) < section.zone.strength
                if may_slip.any():
                    weak = cells[may_slip]
                    in_bond[weak] = np.minimum(in_bond[weak], section.strengths(limits[may_slip]))
        return in_bond, cracking

    def _first_among(self, history: MomentHistory, cells: Indices, samples: Array) -> Slip | None:
        """Return the first bond failure in these cells. `samples` are the shares of each cell to try."""
        cells = cells[self.section_of_cell[cells] >= 0]
        if not len(cells):
            return None
        cells, shares = cells.repeat(len(samples)), np.tile(samples, len(cells))
        places = self.grid.x[cells] + shares * self.grid.dx[cells]
        moments = history.moments(cells, shares)
        shifted = np.maximum(moments, self._shifted_moments(history, cells, places))
        largest, largest_shifted = moments.max(axis=0), shifted.max(axis=0)
        slips = []
        for number in np.unique(self.section_of_cell[cells]).tolist():
            section = self.sections[number]
            cracking = section.zone.cracking
            here = np.flatnonzero((self.section_of_cell[cells] == number) & (largest > MARGIN * cracking))
            limits = section.stress_limits(places[here])
            may_slip = largest_shifted[here] > MARGIN * section.least_strengths(limits)
            if not may_slip.any():
                continue
            here, strengths = here[may_slip], section.strengths(limits[may_slip])
            # A bond failure needs both: a crack, and more moment than the bars at that crack can hold.
            cracks_under = _load_reaching(history.load_factors, moments[:, here], cracking)
            slips_under = _load_reaching(history.load_factors, shifted[:, here], strengths)
            loads = np.maximum(cracks_under, slips_under)
            loads[largest_shifted[here] <= MARGIN * strengths] = np.inf
            first = _middle_of_least(loads)
            if np.isfinite(loads[first]):
                station = here[first]
                moment = max(float(strengths[first]), cracking)
                slips.append(
                    Slip(float(loads[first]), float(places[station]), int(cells[station]), moment, section)
                )
        return min(slips, key=lambda slip: slip.load_factor, default=None)

    def _shifted_moments(self, history: MomentHistory, cells: Indices, places: Array) -> Array:
        """Return the largest moment within the tension shift of each place, between its span's faces."""
        grid = self.grid
        faces = np.array(grid.faces)[grid.span[cells]]
        edge_cells, edge_moments = [], []
        for reach in (-self.shift, self.shift):
            edge = np.clip(places + reach, grid.x[faces[:, 0]], grid.x[faces[:, 1]])
            cell = np.clip(grid.locate(edge)[0], faces[:, 0], faces[:, 1] - 1)
            edge_cells.append(cell)
            edge_moments.append(history.moments(cell, (edge - grid.x[cell]) / grid.dx[cell]))
        largest = np.maximum(*edge_moments)
        # Between the two edges, a peak may stand at any node: under a point load, or beside a couple.
        every_cell = np.arange(len(grid.dx))
        before_node = history.moments(every_cell[:-1], np.ones(len(every_cell) - 1))
        after_node = history.moments(every_cell[1:], np.zeros(len(every_cell) - 1))
        at_node = np.maximum(before_node, after_node)  # at the end of each cell but the last
        first, last = edge_cells
        for step in range(int((last - first).max())):
            is_inside = first + step < last
            largest[:, is_inside] = np.maximum(largest[:, is_inside], at_node[:, first[is_inside] + step])
        return largest


def _middle_of_least(loads: Array) -> int:
    """Return the index of the least load. Where several are equal, it is the middle one of them."""
    ties = np.flatnonzero(loads <= loads.min() * (1 + _SAME_LOAD))
    return int(ties[(len(ties) - 1) // 2])


def _load_reaching(load_factors: Array, moments: Array, limits: Array | float) -> Array:
    """Return the load factor at which each column of moments first reaches its limit; infinite if never."""
    is_reached = moments >= limits
    after = is_reached.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    columns = np.arange(moments.shape[1])
    low, high = moments[before, columns], moments[after, columns]
    share = (limits - low) / np.where(after > 0, high - low, np.inf)
    loads = load_factors[before] + share * (load_factors[after] - load_factors[before])
    return np.where(is_reached.any(axis=0), loads, np.inf)


def earliest(slips: list[Slip | None]) -> Slip | None:
    """Return the bond failure under the lowest load, ignoring each None; or None if there is no other."""
    return min(filter(None, slips), key=lambda slip: slip.load_factor, default=None)
