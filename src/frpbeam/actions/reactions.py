"""What each support carries: by case, and as envelopes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from frpbeam.actions.cases import LOAD_CASES
from frpbeam.actions.combinations import HOLD_DOWN, SERVICE, STRENGTH, UPLIFT
from frpbeam.actions.demands import Demands, Factors
from frpbeam.model.result import Array, FrozenDict, Result


@dataclass(frozen=True)
class Range(Result):
    """The least and the greatest value of a force or a moment."""

    min: float
    max: float


@dataclass(frozen=True)
class Reaction(Result):
    """What one support carries, in N and mm. Forces are upward.

    `cases` are unfactored; the rest after `service` are factored. `moment` is what the support itself takes,
    clockwise on the beam. `face_moment` is the most hogging moment at its faces, and `face_shear` the largest
    shear there.
    """

    at: float
    cases: Mapping[str, Range]
    service: Range
    factored: Range
    moment: Range
    hold_down: float
    face_moment: float
    face_shear: float


def hold_downs(demands: Demands) -> Array:
    """Return the factored force in N with which each support must pull down: zero if it never lifts.

    There is a value for each end of a span, from left to right. A free end has zero.
    """
    pull = demands.factors(STRENGTH, UPLIFT, HOLD_DOWN).worst(-demands.reaction)
    return np.where(pull > 1e-9 * np.abs(demands.reaction).max() + 1e-6, pull, 0.0) * demands.grid.holds


def _ranges(factors: Factors, values: Array) -> list[Range]:
    """Return the least and the greatest factored sum at each support, with rounding noise set to zero."""
    noise = 1e-12 * np.abs(values).max()
    pairs = np.array([-factors.worst(-values), factors.worst(values)]).T
    return [Range(*pair) for pair in np.where(np.abs(pairs) > noise, pairs, 0.0).tolist()]


def reactions_of(demands: Demands) -> tuple[Reaction, ...]:
    """Return the reactions of each support, from left to right, in N and mm. A free end is left out.

    Each has the least and the greatest upward force by load case, in service and factored. It also has the
    support's moment, the hold-down force, and the moment and shear at the support's faces.
    """
    grid, service, factored = demands.grid, demands.factors(SERVICE), demands.factors(STRENGTH, UPLIFT)
    of_rows = np.array([part.case for part in demands.parts] * len(demands.flexibilities))
    unfactored = service._replace(adverse=np.sign(service.adverse), relieving=np.sign(service.relieving))
    cases = {
        case: _ranges(unfactored, demands.reaction * (of_rows == case)[:, None])
        for case in LOAD_CASES
        if case in of_rows
    }
    envelopes = zip(
        _ranges(service, demands.reaction),
        _ranges(factored, demands.reaction),
        _ranges(factored, demands.couple * [bearing.clamps for bearing in grid.beam.bearings]),
        hold_downs(demands).tolist(),
        *_at_faces(demands).tolist(),
    )
    return tuple(
        Reaction(at, FrozenDict({case: ranges[node] for case, ranges in cases.items()}), *values)
        for node, (at, values) in enumerate(zip(grid.beam.nodes, envelopes))
        if grid.holds[node]
    )


def _at_faces(demands: Demands) -> Array:
    """Return two rows by support: the most hogging factored moment at its faces, and the largest shear."""
    cell, t = np.array(demands.grid.faces) - (0, 1), np.array([0.0, 1.0])
    hogging = demands.moment(-1.0, cell, t)
    hogging[hogging < demands.negligible] = 0
    by_span = np.array([hogging, np.maximum(demands.shear(1.0, cell, t), demands.shear(-1.0, cell, t))])
    at_supports = np.zeros((2, len(cell) + 1))
    at_supports[:, :-1] = by_span[..., 0]
    at_supports[:, 1:] = np.maximum(at_supports[:, 1:], by_span[..., 1])
    return at_supports * [[-1.0], [1.0]] + 0.0
