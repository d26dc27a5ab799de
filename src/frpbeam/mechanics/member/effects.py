"""What a load does to a beam, cell by cell."""

from typing import Any

import numpy as np

from frpbeam.model.result import Array


class Effects:
    """One load case or, along leading axes, several. Sums and multiples of these are load cases too.

    Each cell has its moment at its `start` and its `end`, its mean load per length `line`, and that load's
    `rise` along it. Each end of a span has the upward `reaction` and the clockwise `couple` of its support.
    """

    __slots__ = ("values", "cells")

    def __init__(self, values: Array, cells: int) -> None:
        self.values, self.cells = values, cells

    @classmethod
    def of(
        cls, start: Array, end: Array, line: Array, rise: Array, reaction: Array, couple: Array
    ) -> "Effects":
        return cls(np.concatenate([start, end, line, rise, reaction, couple], axis=-1), start.shape[-1])

    @classmethod
    def stacked(cls, *cases: "Effects") -> "Effects":
        return cls(
            np.concatenate([case.values.reshape(-1, case.values.shape[-1]) for case in cases]), cases[0].cells
        )

    @property
    def start(self) -> Array:
        return self.values[..., : self.cells]

    @property
    def end(self) -> Array:
        return self.values[..., self.cells : 2 * self.cells]

    @property
    def line(self) -> Array:
        return self.values[..., 2 * self.cells : 3 * self.cells]

    @property
    def rise(self) -> Array:
        return self.values[..., 3 * self.cells : 4 * self.cells]

    @property
    def reaction(self) -> Array:
        return self.values[..., 4 * self.cells : 2 * self.cells + self.values.shape[-1] // 2]

    @property
    def couple(self) -> Array:
        return self.values[..., 2 * self.cells + self.values.shape[-1] // 2 :]

    @property
    def moments(self) -> Array:
        """With a last axis for the two ends of each cell."""
        return np.concatenate([self.start[..., None], self.end[..., None]], axis=-1)

    @property
    def mean_moment(self) -> Array:
        return (self.start + self.end) / 2

    def plus(self, other: "Effects", factor: Any = 1.0) -> "Effects":
        """This case with `factor` times the other; an array of factors gives a case for each."""
        return Effects(self.values + np.asarray(factor)[..., None] * other.values, self.cells)

    def case(self, index: Any) -> "Effects":
        return Effects(self.values[index], self.cells)

    def combined(self, weights: Array) -> "Effects":
        """A case for each row of weights on these cases."""
        return Effects(np.dot(weights, self.values), self.cells)  # `@` is slow for a single case
