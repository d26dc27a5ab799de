"""The probability that a beam fails, and the part that each mode and section has in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frpbeam.model.result import FrozenDict, Result
from frpbeam.studies.reliability.estimates import Estimate, index_of, mean_of, proportion
from frpbeam.studies.reliability.limit_states import FLEXURE, SHEAR, LimitState
from frpbeam.studies.reliability.random_variables import Variable
from frpbeam.studies.reliability.sampling import Samples

_ENOUGH_FAILURES = 400


@dataclass(frozen=True)
class Risk(Result):
    """The probability and index are those of this part on its own; None if it is too remote to estimate.

    `share` is the fraction of the beam's failures in which this part is the most overloaded.
    """

    failure_probability: Estimate | None
    reliability_index: Estimate | None
    share: float


@dataclass(frozen=True)
class SectionRisk(Risk):
    """`strength`, `dead` and `live` are moments or shears, by `mode`, with the file's own values."""

    mode: str
    bending: str
    at: float | None
    strength: float
    dead: float
    live: float
    model_error: Variable


class Failures(NamedTuple):
    """Plain samples, and those aimed at the failure regions if there are any."""

    limits: Sequence[LimitState]
    plain: Samples
    aimed: Samples | None = None

    @property
    def enough(self) -> float:
        return min(_ENOUGH_FAILURES, len(self.plain.weight) / 10)

    @property
    def is_plain(self) -> bool:
        """Whether plain sampling saw the beam fail often enough."""
        return bool(self.plain.fails.any(axis=1).sum() >= self.enough)

    def probability(self, columns: Sequence[int] | slice = slice(None)) -> Estimate | None:
        """That any of these limit states fails. Those that matter use the same samples as the beam."""
        failed = np.asarray(self.plain.fails[:, columns].any(axis=1))
        if self.is_plain and failed.sum() >= self.enough / 4:
            return proportion(failed)
        if self.aimed is None:
            return None
        estimate = mean_of(self.aimed.weight * self.aimed.fails[:, columns].any(axis=1))
        return estimate if estimate.value > 0 else None

    def risks(self) -> tuple[Mapping[str, Risk], tuple[SectionRisk, ...]]:
        """Of each mode, and of each section with the likeliest first. The beam must have a probability."""
        samples = self.plain if self.is_plain or self.aimed is None else self.aimed
        shares = np.bincount(samples.weakest, samples.weight * samples.fails.any(axis=1), len(self.limits))
        total = shares.sum()

        def risk(columns: list[int]) -> tuple[Estimate | None, Estimate | None, float]:
            probability = self.probability(columns)
            return probability, index_of(probability), float(shares[columns].sum() / total)

        modes = {
            mode: Risk(*risk(columns))
            for mode in (FLEXURE, SHEAR)
            if (columns := [number for number, limit in enumerate(self.limits) if limit.mode == mode])
        }
        sections = [
            SectionRisk(
                *risk([number]),
                mode=limit.mode,
                bending=limit.bending,
                at=limit.at and round(limit.at, 2),
                strength=limit.strength,
                dead=float(limit.loads[0, :2].sum()),
                live=float(limit.loads[0, 2]),
                model_error=limit.error,
            )
            for number, limit in enumerate(self.limits)
        ]
        sections.sort(key=lambda each: -each.failure_probability.value if each.failure_probability else 0)
        return FrozenDict(modes), tuple(sections)
