"""The largest and the least effects of a beam's vehicles at each place, and where they then stand."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from frpbeam.actions.vehicles.influence import Influence, Lines
from frpbeam.actions.vehicles.placing import Worst, worst_places
from frpbeam.actions.vehicles.trains import Train, trains_of
from frpbeam.mechanics.member.statics import Grid
from frpbeam.model.loads import Load
from frpbeam.model.result import Array, Indices

MOMENT, SHEAR, REACTION, COUPLE = "moment", "shear", "reaction", "couple"


class Placement(NamedTuple):
    """One position of a vehicle: the place and force of each axle that acts, and the lane load's extents."""

    train: Train
    places: Array
    forces: Array
    lanes: Array

    def on_grid(self, grid: Grid) -> tuple[Array, Array]:
        """Return this vehicle as loads on the grid along the beam: N at each node, and N/mm on each cell.

        The first array has the axles, and the second the lane load. An axle is shared between the two nodes
        beside it, which leaves the moments at the nodes exact.
        """
        cell, t = grid.locate(self.places)
        point = np.zeros(len(grid.x))
        np.add.at(point, [cell, cell + 1], self.forces * [1 - t, t])
        is_under = self.lanes.ravel().searchsorted(grid.x[:-1] + grid.dx / 2) % 2
        return point, float(self.train.lane) * is_under

    def loads(self, grid: Grid) -> list[Load]:
        """Return this vehicle's axles as point live loads, followed by its lane load as uniform live loads.

        A load within 0.01 mm of one of `grid.places`, such as a support or the end of a bar, is moved onto
        that place.
        """

        def snapped(x: float) -> float:
            """Return the first of `grid.places` within 0.01 mm of x, or else x itself."""
            return next((known for known in grid.places if abs(known - x) < 0.01), float(x))

        axles = [Load("live", float(force), x, x) for x, force in zip(map(snapped, self.places), self.forces)]
        lanes = [Load("live", self.train.lane, snapped(start), snapped(end)) for start, end in self.lanes]
        return axles + lanes


class Traffic:
    """The envelopes of a beam's vehicles, from its influence lines.

    Each quantity (moment, shear, reaction or couple) has a row for its largest value, and one for its least.
    """

    def __init__(self, grid: Grid, flexibility: float) -> None:
        self.grid, self.trains = grid, trains_of(grid.beam)
        self.influence = influence = Influence(grid, flexibility)
        spans, cells = np.arange(len(grid.lengths)), len(grid.dx)
        # Each span has its own nodes, as values jump at a support.
        span = np.sort(np.r_[grid.span, spans])
        x = grid.x[np.arange(len(span)) - span]
        self._starts = np.arange(cells) + grid.span
        middles = grid.x[:-1] + grid.dx / 2
        quantities = {
            MOMENT: influence.moments(np.r_[span, grid.span], np.r_[x, middles]),
            SHEAR: influence.shears(span, x),
            REACTION: influence.at_supports(influence.units.reaction),
            COUPLE: influence.at_supports(influence.units.couple),
        }
        most = Lines.joined(*quantities.values())
        self.lines, count = Lines.joined(most, most.negated()), len(most.at)
        bounds = np.cumsum([0, *(len(lines.at) for lines in quantities.values())])
        self._rows = {
            name: np.arange(*bounds[i : i + 2]) + [[0], [count]] for i, name in enumerate(quantities)
        }
        is_hogging = np.zeros(2 * count, dtype=bool)
        is_hogging[self._rows[MOMENT][1]] = is_hogging[self._rows[REACTION][:, 1:-1]] = True
        self._deflecting: dict[tuple[bytes, bytes], list[Placement]] = {}
        self.worst = worst_places(self.lines, is_hogging, self.trains, grid)

    def _row(self, quantity: str, index: int | Indices, end: float) -> Indices:
        """Return the two influence lines of a support, or of a cell's start (0), middle (0.5) or end (1)."""
        if quantity in (REACTION, COUPLE):
            return self._rows[quantity][:, index]
        if end == 0.5:
            return self._rows[quantity][:, len(self._starts) + len(self.grid.lengths) + index]
        return self._rows[quantity][:, self._starts[index] + int(end)]

    def extremes(self, quantity: str, end: float = 0.0) -> Array:
        """Return the largest and the least unfactored effect of the vehicles, as two rows in N and mm.

        `quantity` is "moment", "shear", "reaction" or "couple" (a support's moment). The last two have a
        column for each end of a span. A moment or a shear has a column for each cell of the grid along the
        beam, and `end` says where in the cell: 0 at its left, 1 at its right or, for a moment, 0.5 midway.
        """
        count = len(self.grid.ends if quantity in (REACTION, COUPLE) else self.grid.dx)
        return self.worst.value[self._row(quantity, np.arange(count), end)] * [[1.0], [-1.0]]

    def placement(self, quantity: str, sign: float, cell: int, t: float) -> Placement:
        """Return the vehicle and position that make the "moment" or "shear" (`quantity`) largest at a place.

        `sign` is 1 for the greatest value, and -1 for the most negative. The place is at the share `t`, from
        0 to 1, along one `cell` of the grid along the beam. The nearest section with an influence line is
        used. For a moment, if an axle stands on that section, the axles are shifted to put it on the place
        itself.
        """
        end = round(2 * t) / 2 if quantity == MOMENT else round(t)
        row = int(self._row(quantity, cell, end)[int(sign < 0)])
        found = self._placement(self.lines, self.worst, row)
        if quantity == MOMENT and np.isclose(found.places, self.lines.at[row]).any():
            moved = found.places + (t - end) * self.grid.dx[cell]
            return found._replace(places=np.clip(moved, 0, self.grid.x[-1]))
        return found

    def _placement(self, lines: Lines, worst: Worst, row: int) -> Placement:
        """Return the worst position on one influence line, with only the axles that act."""
        train, line = self.trains[worst.train[row]], lines.rows([row])
        places = worst.axles[row, : len(train.axles)]
        acts = (places >= 0) & (places <= self.grid.x[-1])
        if train.drops_relieving:
            acts &= line.at_own(np.nan_to_num(places)[None])[0] >= 0
        lanes = np.zeros((0, 2))
        if train.lane:
            values = line.at_own((self.grid.x[:-1] + self.grid.dx / 2)[None])[0]
            is_under = values > 1e-9 * np.abs(values).max() + 1e-18
            lanes = self.grid.x[np.diff(np.r_[0, is_under, 0]) != 0].reshape(-1, 2)
        return Placement(train, places[acts], np.array(train.axles)[acts], lanes)

    def deflecting(self, span: Indices, node: Indices, sign: Array) -> list[Placement]:
        """Return, for each of some nodes along the beam, the vehicle and position that deflect it furthest.

        The three arrays have an entry for each: the index of its `span`, the index of the `node` in the grid,
        and the `sign` of the deflection, 1 for down and -1 for up.
        """
        key = node.tobytes(), sign.tobytes()
        if key not in self._deflecting:
            self._deflecting[key] = self._placed_to_deflect(span, node, sign)
        return self._deflecting[key]

    def _placed_to_deflect(self, span: Indices, node: Indices, sign: Array) -> list[Placement]:
        lines = self.influence.deflections(span, node)
        lines = lines._replace(cubics=lines.cubics * sign[:, None, None], kink=lines.kink * sign[:, None])
        worst = worst_places(lines, np.zeros(len(node), dtype=bool), self.trains, self.grid)
        return [self._placement(lines, worst, row) for row in range(len(node))]

    @cached_property
    def _with_shear(self) -> Array:
        """The moment that comes with the largest shear and with the least, at each span's nodes."""
        rows = self._rows[SHEAR].ravel()
        shears = self.lines.rows(rows)
        moments = self.influence.moments(shears.span, shears.at)
        places = np.nan_to_num(self.worst.axles[rows], nan=-1.0)
        forces = np.zeros((len(self.trains), places.shape[1]))
        for number, train in enumerate(self.trains):
            forces[number, : len(train.axles)] = train.axles
        chosen = self.worst.train[rows]
        drops, lanes = np.array([(train.drops_relieving, train.lane) for train in self.trains])[chosen].T
        acts = (shears.at_own(places) >= 0) | (drops == 0)[:, None]
        found = (moments.at_own(places) * acts * forces[chosen]).sum(axis=1)
        middles = self.grid.x[:-1] + self.grid.dx / 2
        if not lanes.any():
            return found.reshape(2, -1)
        for span in range(len(self.grid.lengths)):
            own = shears.span == span
            shear, moment = (lines.rows(own).at_shared(middles, slice(None)) for lines in (shears, moments))
            found[own] += lanes[own] * ((moment * (shear > 1e-12)) @ self.grid.dx)
        return found.reshape(2, -1)

    def moments_with_shear(self) -> Array:
        """Return the vehicles' unfactored moments that act with their largest and least shear, in N·mm.

        The three axes are the largest or least shear, the cell of the grid along the beam, and the cell's
        left or right end.
        """
        return self._with_shear[:, self._starts[:, None] + (0, 1)]


@dataclass(frozen=True)
class _Deck:
    """A key for the cache, which is equal for beams on which the vehicles have the same effects."""

    likeness: Hashable
    grid: Grid = field(compare=False)
    flexibility: float = field(compare=False)


def traffic_on(grid: Grid, flexibility: float) -> Traffic:
    """Return the envelopes of the vehicles on a grid's beam, whose 1/EI is `flexibility`.

    The last few are kept: most edits, sweeps and designs leave the influence lines as they were.
    """
    beam = grid.beam
    likeness = (grid.x.tobytes(), beam.spans, beam.bearings, beam.vehicles, grid.has_springs and flexibility)
    return remembered_traffic(_Deck(likeness, grid, flexibility))


@lru_cache(maxsize=4)
def remembered_traffic(deck: _Deck) -> Traffic:
    """Return the envelopes of a beam's moving vehicles, from a cache of the last four if they are in it.

    `deck` holds the beam's grid and its 1/EI. Two decks are equal if the vehicles affect them alike.
    """
    return Traffic(deck.grid, deck.flexibility)
