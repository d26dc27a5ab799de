"""The probability that a beam fails, and the part that each mode and each section has in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frpbeam.model.result import Array, FrozenDict, Result
from frpbeam.studies.reliability.estimates import Estimate, index_of, mean_of, proportion
from frpbeam.studies.reliability.limit_states import FLEXURE, SHEAR, LimitState
from frpbeam.studies.reliability.random_variables import Variable
from frpbeam.studies.reliability.sampling import Samples

_ENOUGH_FAILURES = 400  # among plain samples; they give a probability with a standard error of 5%


@dataclass(frozen=True)
class Risk(Result):
    """The risk that one part of a beam fails: one mode of failure, or one section."""

    failure_probability: Estimate | None  # of this part on its own; None if it is too remote to estimate
    reliability_index: Estimate | None  # of this part on its own; None if it is too remote to estimate
    share: float  # the fraction of the beam's failures in which this part is the most overloaded


@dataclass(frozen=True)
class SectionRisk(Risk):
    """The risk that one section fails in one mode.

    `strength`, `dead` and `live` are moments in N·mm for flexure, and shears in N for shear. They are
    worked out with the file's own values.
    """

    mode: str  # "flexure" or "shear"
    bending: str  # "sagging" or "hogging"
    at: float | None  # the place, in mm from the left end
    strength: float  # the best estimate, without its model error
    dead: float  # the unfactored effect of the permanent loads
    live: float  # the unfactored effect of the variable loads
    model_error: Variable  # test/predicted of the method that gives the strength


class Failures(NamedTuple):
    """The samples from which the failure probabilities of a beam and of its parts are estimated."""

    limits: Sequence[LimitState]
    plain: Samples  # drawn from the true distributions
    importance: Samples | None = None  # drawn about the failure regions, if that was done

    @property
    def failures_needed(self) -> float:
        """The number of failures that plain Monte Carlo sampling needs, to give the failure probability.

        It is 400, or a tenth of the samples if that is fewer. With fewer failures, importance sampling is
        used.
        """
        return min(_ENOUGH_FAILURES, len(self.plain.weight) / 10)

    @property
    def is_plain_enough(self) -> bool:
        """Whether plain Monte Carlo sampling found enough failures to give the beam's failure probability.

        Enough is 400, or a tenth of the samples if that is fewer. If not, importance sampling is needed.
        """
        return bool(self.plain.fails.any(axis=1).sum() >= self.failures_needed)

    def probability(self, numbers: Sequence[int] | slice = slice(None)) -> Estimate | None:
        """Return the probability that any of the chosen limit states fails, with its 95% confidence interval.

        A limit state is one section in flexure or in shear. `numbers` are indices into `self.limits`; by
        default all are taken, which is the whole beam. The plain Monte Carlo samples are used if enough of
        them failed, and else those of importance sampling. The result is None if neither gives an estimate.
        """
        failed = np.asarray(self.plain.fails[:, numbers].any(axis=1))
        if self.is_plain_enough and failed.sum() >= self.failures_needed / 4:
            return proportion(failed)
        if self.importance is None:
            return None
        estimate = mean_of(self.importance.weight * self.importance.fails[:, numbers].any(axis=1))
        if estimate.value > 0:
            return estimate
        return None

    def risks(self) -> tuple[Mapping[str, Risk], tuple[SectionRisk, ...]]:
        """Return the risk of failure by mode, "flexure" or "shear", and by section with the likeliest first.

        Each risk has a failure probability, a reliability index, and its share of the beam's failures. Call
        this only if `probability()` is not None, as the shares need some failed samples.
        """
        samples = self.plain
        if self.importance is not None and not self.is_plain_enough:
            samples = self.importance
        weighted_failures = samples.weight * samples.fails.any(axis=1)
        failures_by_limit = np.bincount(samples.weakest, weighted_failures, len(self.limits)).astype(float)
        modes = {}
        for mode in (FLEXURE, SHEAR):
            if numbers := [number for number, limit in enumerate(self.limits) if limit.mode == mode]:
                modes[mode] = self._risk(numbers, failures_by_limit)
        sections = []
        for number, limit in enumerate(self.limits):
            sections.append(_section_risk(limit, self._risk([number], failures_by_limit)))
        sections.sort(key=lambda section: -_probability_or_zero(section))
        return FrozenDict(modes), tuple(sections)

    def _risk(self, numbers: list[int], failures_by_limit: Array) -> Risk:
        """Return the risk of some limit states. `failures_by_limit` weighs how often each is the weakest."""
        probability = self.probability(numbers)
        share = float(failures_by_limit[numbers].sum() / failures_by_limit.sum())
        return Risk(probability, index_of(probability), share)


def _section_risk(limit: LimitState, risk: Risk) -> SectionRisk:
    """Return the risk of one limit state, with its place, its strength and its loads."""
    return SectionRisk(
        failure_probability=risk.failure_probability,
        reliability_index=risk.reliability_index,
        share=risk.share,
        mode=limit.mode,
        bending=limit.bending,
        at=limit.at and round(limit.at, 2),
        strength=limit.strength,
        dead=limit.dead,
        live=limit.live,
        model_error=limit.error,
    )


def _probability_or_zero(risk: Risk) -> float:
    return risk.failure_probability.value if risk.failure_probability else 0.0
