"""The moments and reactions that a load case causes in a beam, cell by cell."""

import numpy as np

from frpbeam.model.result import Array, Indices, Mask


class Effects:
    """The moments, loads and reactions of one load case; or, along leading axes, of several.

    Sums and multiples of load cases are load cases too. `values` holds the six arrays `start`, `end`, `line`,
    `rise`, `reaction` and `couple`, end to end. The first four have a value for each of the `cells`, and the
    last two a value for each end of a span. Units are N and mm.
    """

    __slots__ = ("values", "cells")

    def __init__(self, values: Array, cells: int) -> None:
        self.values, self.cells = values, cells

    @classmethod
    def of(
        cls, start: Array, end: Array, line: Array, rise: Array, reaction: Array, couple: Array
    ) -> "Effects":
        """Return the moments, loads and reactions of a load case, packed from six arrays in N and mm.

        Four have a value for each cell of the grid along the beam: the moments at its `start` and `end`, its
        mean load per length (`line`), and the growth of that load along it (`rise`). Two have a value for
        each end of a span: the upward `reaction`, and the support's clockwise moment (`couple`). Leading axes
        give several load cases.
        """
        return cls(np.concatenate([start, end, line, rise, reaction, couple], axis=-1), start.shape[-1])

    @classmethod
    def stacked(cls, *cases: "Effects") -> "Effects":
        """Return the moments and reactions of several load cases joined in order, with a row for each case.

        An argument may itself hold several cases. All must be on the same grid.
        """
        return cls(
            np.concatenate([case.values.reshape(-1, case.values.shape[-1]) for case in cases]), cases[0].cells
        )

    @property
    def start(self) -> Array:
        """The moment at the left end of each cell of the grid along the beam, in N·mm, sagging positive."""
        return self.values[..., : self.cells]

    @property
    def end(self) -> Array:
        """The moment at the right end of each cell of the grid along the beam, in N·mm, sagging positive."""
        return self.values[..., self.cells : 2 * self.cells]

    @property
    def line(self) -> Array:
        """The mean downward distributed load on each cell of the grid along the beam, in N/mm."""
        return self.values[..., 2 * self.cells : 3 * self.cells]

    @property
    def rise(self) -> Array:
        """How much the distributed load grows across each cell of the grid along the beam, in N/mm.

        It is the downward load at the cell's right end, less that at its left end.
        """
        return self.values[..., 3 * self.cells : 4 * self.cells]

    @property
    def reaction(self) -> Array:
        """The upward reaction at each end of a span, from left to right, in N."""
        return self.values[..., 4 * self.cells : 2 * self.cells + self.values.shape[-1] // 2]

    @property
    def couple(self) -> Array:
        """The clockwise moment that the support applies at each end of a span, left to right, in N·mm."""
        return self.values[..., 2 * self.cells + self.values.shape[-1] // 2 :]

    @property
    def moments(self) -> Array:
        """The moments at both ends of each cell of the grid along the beam, in N·mm, sagging positive.

        The last two axes are the cell, and its left and right end.
        """
        return np.concatenate([self.start[..., None], self.end[..., None]], axis=-1)

    @property
    def mean_moment(self) -> Array:
        """The mean of the two end moments of each cell of the grid along the beam: N·mm, sagging positive."""
        return (self.start + self.end) / 2

    def plus(self, other: "Effects", factor: float | Array = 1.0) -> "Effects":
        """Return these moments, loads and reactions plus `factor` times the other's.

        An array of factors gives a load case for each factor.
        """
        return Effects(self.values + np.asarray(factor)[..., None] * other.values, self.cells)

    def case(self, index: int | slice | list[int] | Indices | Mask | tuple[slice, None]) -> "Effects":
        """Return the moments, loads and reactions of the load case, or cases, that `index` picks.

        The index applies to the leading axis, which runs over the load cases.
        """
        return Effects(self.values[index], self.cells)

    def combined(self, weights: Array) -> "Effects":
        """Return the moments, loads and reactions of weighted sums of these load cases.

        `weights` has a row for each sum, and a column for each load case.
        """
        return Effects(np.dot(weights, self.values), self.cells)  # `@` is slow for a single case
