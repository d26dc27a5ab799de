"""Influence lines. With one stiffness along the beam each is exact: a cubic in each span, and a kink."""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from frpbeam.mechanics.member.statics import Grid
from frpbeam.model.result import Array, Indices, Mask

_POWERS = np.arange(4)
_NEAR = 6  # so few supports are all near each other
_NUDGE = 1e-5  # mm; keeps a section inside its span, and so clear of the jumps at a support or a free end


class Lines(NamedTuple):
    """A set of influence lines, one in each row: the effect at a section of a unit load at any place.

    The section of a line is at `at`, in `span`. Past the section, and only within that span, the line gains a
    cubic of the distance, whose coefficients are `kink`.
    """

    nodes: Array  # the ends of the spans
    cubics: Array  # by row and span, in the share along that span
    span: Indices
    at: Array
    kink: Array

    def rows(self, index: Indices | Mask | list[int]) -> "Lines":
        """Return the influence lines that an index or a mask picks from this set."""
        return Lines(self.nodes, self.cubics[index], self.span[index], self.at[index], self.kink[index])

    def negated(self) -> "Lines":
        """Return the same influence lines with the opposite sign."""
        return self._replace(cubics=-self.cubics, kink=-self.kink)

    @classmethod
    def joined(cls, *parts: "Lines") -> "Lines":
        """Return several sets of influence lines on one beam as a single set, in the order given."""
        return cls(parts[0].nodes, *(np.concatenate(values) for values in zip(*(part[1:] for part in parts))))

    def _locate(self, x: Array) -> tuple[Indices, Array, Mask]:
        """Return each place's span, its share along that span, and whether it is on the beam."""
        span = self.nodes[1:-1].searchsorted(x)
        along = (x - self.nodes[span]) / np.diff(self.nodes)[span]
        return span, along, (x >= 0) & (x <= self.nodes[-1])

    def _kink_values(self, beyond: Array, rows: Indices | slice = slice(None)) -> Array:
        """Return what the kinks add for loads at these distances beyond the sections.

        A load at the section itself counts on whichever side gives more.
        """
        step, ramp, _, cube = self.kink[rows].T.astype(beyond.dtype).reshape(4, -1, *[1] * (beyond.ndim - 1))
        is_past = beyond > -np.sign(step) * (_NUDGE / 100)
        slope = ramp + cube * beyond * beyond if cube.any() else ramp
        return (step + slope * beyond) * is_past

    def at_own(self, x: Array, rows: Indices | None = None) -> Array:
        """Return the ordinates of the influence lines, each for a unit load at its own places `x`.

        `x` is in mm from the left end of the beam, and the result has its shape. Its first axis runs over all
        the lines, or over those whose indices are `rows`. The ordinate is zero off the beam.
        """
        span, u, is_on = self._locate(x)
        if rows is None:
            rows = np.arange(len(x))
        column = rows.reshape(-1, *[1] * (x.ndim - 1))
        index = 4 * (span + column * self.cubics.shape[1])
        c0, c1, c2, c3 = (self.cubics.take(index + power) for power in range(4))
        kink = self._kink_values(x - self.at[column], rows) * (span == self.span[column])
        return (c0 + u * (c1 + u * (c2 + u * c3)) + kink) * is_on

    def at_shared(self, x: Array, spans: slice, precision: DTypeLike = np.float64) -> Array:
        """Return the ordinates of all the influence lines, for a unit load at each of the same places `x`.

        `x` is in mm from the left end of the beam. The result has a row for each line, and a column for each
        place. The sections that the lines are for must all lie in one span. Only loads in `spans`, a slice of
        the span numbers, are counted.
        """
        span, u, is_on = self._locate(x)
        counted = np.arange(self.cubics.shape[1])[spans]
        basis = ((span == counted[:, None]) & is_on)[:, None] * np.vander(u, 4, increasing=True).T
        cubics = self.cubics[:, spans].reshape(len(self.at), -1)
        values = cubics.astype(precision) @ basis.reshape(-1, len(x)).astype(precision)
        own = ((span == self.span[0]) & is_on).nonzero()[0]
        values[:, own] += self._kink_values(x[own].astype(precision) - self.at[:, None].astype(precision))
        return values

    def reach(self) -> slice:
        """Return the slice of the spans in which a load has a noticeable effect on these influence lines.

        With five spans or fewer, that is all of them.
        """
        if len(self.nodes) <= _NEAR:
            return slice(0, len(self.nodes) - 1)
        sizes = np.abs(self.cubics).sum(axis=2)
        matters = (sizes > 1e-3 * sizes.max(axis=1, keepdims=True)).any(axis=0)
        matters[self.span[0]] = True
        first, last = matters.nonzero()[0][[0, -1]]
        return slice(first, last + 1)


class Influence:
    """The maker of a beam's influence lines. It fits them to a unit load at four nodes of each span."""

    def __init__(self, grid: Grid, flexibility: float) -> None:
        self.grid, self.flexibility, self.nodes = grid, flexibility, grid.x[grid.ends]
        third_points = self.nodes[:-1, None] + grid.lengths[:, None] * [0, 1 / 3, 2 / 3, 1]
        samples = np.minimum(grid.x.searchsorted(third_points - _NUDGE), len(grid.dx))
        self.places = grid.x[samples]
        along = (self.places - self.nodes[:-1, None]) / grid.lengths[:, None]
        self.fit = np.linalg.inv(along[..., None] ** _POWERS)
        point = 1.0 * (samples.reshape(-1, 1) == np.arange(len(grid.x)))
        self.units = grid.elastic(grid.release(point, np.zeros((len(point), len(grid.dx)))), flexibility)
        self.left = self._cubics(self.units.start[:, grid.ends[:-1]])
        self.right = self._cubics(self.units.end[:, grid.ends[1:] - 1])

    def _cubics(self, values: Array) -> Array:
        """Return the cubics by line and span, from `values` by unit load and line."""
        return (self.fit @ values.reshape(len(self.fit), 4, -1)).transpose(2, 0, 1).copy()

    def _lines(self, cubics: Array, span: Indices, x: Array, kink: list[float]) -> Lines:
        return Lines(self.nodes, cubics, span, x, np.tile(kink, (len(x), 1)))

    def _inside(self, span: Indices, x: Array) -> Array:
        """Return the places, moved just inside their spans if they are at an end."""
        return np.clip(x, self.nodes[span] + _NUDGE, self.nodes[span + 1] - _NUDGE)

    def moments(self, span: Indices, x: Array) -> Lines:
        """Return the influence lines of the moment at some sections, sagging positive.

        For each section, `x` has its place in mm from the left end of the beam, and `span` the index of its
        span.
        """
        length = self.grid.lengths[span]
        along = (x - self.nodes[span]) / length
        cubics = self.left[span] + (self.right - self.left)[span] * along[:, None, None]
        cubics[np.arange(len(x)), span, 1] += length * (1 - along)
        return self._lines(cubics, span, x, [0.0, -1.0, 0.0, 0.0])

    def shears(self, span: Indices, x: Array) -> Lines:
        """Return the influence lines of the shear at some sections.

        For each section, `x` has its place in mm from the left end of the beam, and `span` the index of its
        span. A section at the end of its span is moved just inside it.
        """
        cubics = ((self.right - self.left) / self.grid.lengths[:, None, None])[span]
        cubics[np.arange(len(x)), span, 1] -= 1
        return self._lines(cubics, span, self._inside(span, x), [1.0, 0.0, 0.0, 0.0])

    def at_supports(self, values: Array) -> Lines:
        """Return the influence line of the reaction, or of the support's moment, at each end of a span.

        `values` is `units.reaction` or `units.couple`: the effects of the unit loads to which the lines are
        fitted, with a row for each load and a column for each end of a span.
        """
        span = np.minimum(np.arange(len(self.nodes)), len(self.nodes) - 2)
        return self._lines(self._cubics(values), span, self._inside(span, self.nodes), [0.0] * 4)

    def deflections(self, span: Indices, node: Indices) -> Lines:
        """Return the influence lines of the downward deflection at some nodes of the grid along the beam.

        `node` has the index of each node, and `span` the index of the span that it is in.
        """
        x, cube = self.grid.x[node], self.flexibility / 6
        values = self.grid.elastic_deflection(self.units, self.flexibility)[:, node]
        is_own = np.arange(len(self.fit)).repeat(4)[:, None] == span
        kinked = cube * np.maximum(self.places.reshape(-1, 1) - x, 0) ** 3 * is_own
        return self._lines(self._cubics(values - kinked), span, x, [0.0, 0.0, 0.0, cube])
