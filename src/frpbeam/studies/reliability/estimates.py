"""Estimates from samples, each with its 95% confidence interval."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from frpbeam.model.result import Array, Mask, Result

_Z = NormalDist().inv_cdf(0.975)  # half the width of a 95% interval, in standard errors


@dataclass(frozen=True)
class Estimate(Result):
    """A figure that is estimated from random samples, with its 95% confidence interval."""

    value: float  # the best estimate
    low: float | None  # the lower end of the interval; None if the samples cannot give it
    high: float | None  # the upper end of the interval; None if the samples cannot give it


def proportion(hits: Mask | Array) -> Estimate:
    """Return the share of the samples in which an event happened, with its 95% confidence interval.

    `hits` has true or 1 for each such sample, and else false or 0. The interval is Wilson's, which holds near
    0 and 1 too.
    """
    share = float(hits.mean())
    z2_over_n = _Z**2 / len(hits)
    half_width = math.sqrt(z2_over_n * share * (1 - share) + z2_over_n**2 / 4)
    low = (share + z2_over_n / 2 - half_width) / (1 + z2_over_n)
    high = (share + z2_over_n / 2 + half_width) / (1 + z2_over_n)
    return Estimate(share, min(max(low, 0.0), share), max(min(high, 1.0), share))


def mean_of(values: Array) -> Estimate:
    """Return the mean of samples that cannot be negative, with a 95% confidence interval cut off at zero."""
    mean = float(values.mean())
    half_width = _Z * float(values.std(ddof=1)) / math.sqrt(len(values))
    return Estimate(mean, max(mean - half_width, 0.0), mean + half_width)


def fifth_percentile(values: Array) -> Estimate:
    """Return the value that 5% of the samples fall below, with its 95% confidence interval."""
    half_width = _Z * math.sqrt(0.05 * 0.95 / len(values))  # as a share of the samples
    value, low, high = np.quantile(values, [0.05, max(0.05 - half_width, 0), 0.05 + half_width]).tolist()
    return Estimate(value, low, high)


def index_of(failure: Estimate | None) -> Estimate | None:
    """Return the reliability index β = −Φ⁻¹(Pf) of a failure probability, with its confidence interval.

    The result is None if the probability is None, 0 or 1. An end of the interval is None likewise.
    """
    if failure is None:
        return None
    value = _index(failure.value)
    if value is None:
        return None
    return Estimate(value, low=_index(failure.high), high=_index(failure.low))


def _index(probability: float | None) -> float | None:
    if probability and probability < 1:
        return -NormalDist().inv_cdf(probability)
    return None
