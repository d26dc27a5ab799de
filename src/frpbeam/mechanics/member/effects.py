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
        """Return the effects made of these six arrays, which are as the properties of the same names."""
        return cls(np.concatenate([start, end, line, rise, reaction, couple], axis=-1), start.shape[-1])

    @classmethod
    def stacked(cls, *cases: "Effects") -> "Effects":
        """Return several sets of effects as one, with a row for each load case."""
        return cls(
            np.concatenate([case.values.reshape(-1, case.values.shape[-1]) for case in cases]), cases[0].cells
        )

    @property
    def start(self) -> Array:
        """The moment at the start of each cell, sagging positive."""
        return self.values[..., : self.cells]

    @property
    def end(self) -> Array:
        """The moment at the end of each cell, sagging positive."""
        return self.values[..., self.cells : 2 * self.cells]

    @property
    def line(self) -> Array:
        """The mean downward load per length on each cell."""
        return self.values[..., 2 * self.cells : 3 * self.cells]

    @property
    def rise(self) -> Array:
        """How much the load per length grows from the start of each cell to its end."""
        return self.values[..., 3 * self.cells : 4 * self.cells]

    @property
    def reaction(self) -> Array:
        """The upward reaction at each end of a span."""
        return self.values[..., 4 * self.cells : 2 * self.cells + self.values.shape[-1] // 2]

    @property
    def couple(self) -> Array:
        """The clockwise moment that the support applies at each end of a span."""
        return self.values[..., 2 * self.cells + self.values.shape[-1] // 2 :]

    @property
    def moments(self) -> Array:
        """The moments at both ends of each cell, along a last axis of length two."""
        return np.concatenate([self.start[..., None], self.end[..., None]], axis=-1)

    @property
    def mean_moment(self) -> Array:
        """The mean of the moments at the two ends of each cell."""
        return (self.start + self.end) / 2

    def plus(self, other: "Effects", factor: float | Array = 1.0) -> "Effects":
        """Return these effects plus `factor` times the other. An array of factors gives a case for each."""
        return Effects(self.values + np.asarray(factor)[..., None] * other.values, self.cells)

    def case(self, index: int | slice | list[int] | Indices | Mask | tuple[slice, None]) -> "Effects":
        """Return the load case, or the load cases, at this index of the leading axis."""
        return Effects(self.values[index], self.cells)

    def combined(self, weights: Array) -> "Effects":
        """Return weighted sums of these load cases, one for each row of `weights`."""
        return Effects(np.dot(weights, self.values), self.cells)  # `@` is slow for a single case
