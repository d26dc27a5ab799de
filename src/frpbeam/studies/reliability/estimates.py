"""Estimates from samples, each with its confidence interval."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from frpbeam.model.result import Array, Result

_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class Estimate(Result):
    """With its 95% confidence interval. A bound is None if the samples cannot give it."""

    value: float
    low: float | None
    high: float | None


def proportion(hits: NDArray[np.bool_] | Array) -> Estimate:
    """Wilson's interval, which holds near 0 and 1 too."""
    share, extra = float(hits.mean()), _Z**2 / len(hits)
    half = math.sqrt(extra * share * (1 - share) + extra**2 / 4)
    low, high = ((share + extra / 2 + side * half) / (1 + extra) for side in (-1, 1))
    return Estimate(share, min(max(low, 0.0), share), max(min(high, 1.0), share))


def mean_of(values: Array) -> Estimate:
    mean = float(values.mean())
    half = _Z * float(values.std(ddof=1)) / math.sqrt(len(values))
    return Estimate(mean, max(mean - half, 0.0), mean + half)


def fifth_percentile(values: Array) -> Estimate:
    half = _Z * math.sqrt(0.05 * 0.95 / len(values))
    return Estimate(*np.quantile(values, [0.05, max(0.05 - half, 0), 0.05 + half]).tolist())


def index_of(failure: Estimate | None) -> Estimate | None:
    """The reliability index of a failure probability."""
    if failure is None:
        return None
    value, low, high = (
        -NormalDist().inv_cdf(p) if p and p < 1 else None for p in (failure.value, failure.high, failure.low)
    )
    return None if value is None else Estimate(value, low, high)
