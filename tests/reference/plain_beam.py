"""An elastic beam on pins or springs by Macaulay's brackets, with nothing from frpbeam. Down is positive."""

import numpy as np


def _past(x, start, power):
    return np.maximum(np.subtract.outer(x, start), 0) ** power


class PlainBeam:
    """Each method gives influence lines: a row for each section at `x`, and a column for each unit load."""

    def __init__(self, supports, rigidity=1.0, stiffness=np.inf):
        self.supports, self.rigidity = np.array(supports, dtype=float), rigidity
        self.give = np.broadcast_to(rigidity / np.asarray(stiffness), len(supports))

    def _unknowns(self, loads):
        """The reactions, then EI times the deflection and the slope at x = 0."""
        s, ones = self.supports, np.ones(len(self.supports))
        held = np.column_stack([-_past(s, s, 3) / 6 - np.diag(self.give), ones, s])
        balance = [[*ones, 0, 0], [*s, 0, 0]]
        known = np.vstack([-_past(s, loads, 3) / 6, np.ones(len(loads)), loads])
        return np.linalg.solve(np.vstack([held, balance]), known)

    def reactions(self, loads):
        return self._unknowns(loads)[:-2]

    def shears(self, x, loads):
        return (_past(x, self.supports, 1) > 0) @ self.reactions(loads) - (_past(x, loads, 1) > 0)

    def moments(self, x, loads):
        return _past(x, self.supports, 1) @ self.reactions(loads) - _past(x, loads, 1)

    def deflections(self, x, loads):
        *reactions, shift, slope = self._unknowns(loads)
        bent = (_past(x, loads, 3) - _past(x, self.supports, 3) @ reactions) / 6
        return (bent + shift + np.outer(x, slope)) / self.rigidity


def middles(start, end, step):
    return np.arange(start + step / 2, end, step)
