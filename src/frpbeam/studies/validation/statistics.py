"""Tests with their predictions, and the statistics of test/predicted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from frpbeam.analysis.section.analyse import Interval
from frpbeam.methods import scatter
from frpbeam.methods.flexure import xue
from frpbeam.model.result import Result

FLEXURE, SHEAR, MEMBER = "flexure", "shear", "member"
CONTRADICTORY, REPEAT = "contradictory", "repeat"
SUBSETS = {
    "all": (),
    "consistent": (CONTRADICTORY,),
    "distinct": (CONTRADICTORY, REPEAT),
}  # the flags that each leaves out


@dataclass(frozen=True)
class Prediction(Result):
    value: float
    mode: str | None
    in_range: bool
    interval: Interval | None = None  # only the best estimates have one


@dataclass(frozen=True)
class Test(Result):
    """`value` is a moment, a shear or a load factor, by `kind`. `mode` is None unless plainly reported.

    `region` is Xue's for flexure; for shear it is the group by a/d and stirrups.
    """

    kind: str
    study: str
    name: str
    value: float
    mode: str | None
    over_balanced: float | None
    region: str | None
    flags: tuple[str, ...]
    predictions: Mapping[str, Prediction]


@dataclass(frozen=True)
class Statistic(Result):
    """Of test/predicted, for one `group` of a `subset`. `by` is overall, region or study.

    `modes_right` is a share of `modes_judged`, the tests with a plain mode of crushing or rupture.
    """

    kind: str
    method: str
    subset: str
    by: str
    group: str
    n: int
    mean: float
    cov: float | None
    unsafe: float
    modes_right: float | None
    outside_range: int
    modes_judged: int


@dataclass(frozen=True)
class Coverage(Result):
    """The shares of tests inside, below and above the prediction interval of a best estimate.

    `low` and `high` are its ends as test/predicted; None where the group's tests have different ones.
    """

    kind: str
    method: str
    subset: str
    group: str
    confidence: float
    low: float | None
    high: float | None
    n: int
    inside: float
    below: float
    above: float


@dataclass(frozen=True)
class TransitionBound(Result):
    """Xue's Eq. 2, from the deviation of ACI's predicted/test over crushing failures above balance."""

    subset: str
    n: int
    deviation: float
    bound: float | None


def _subsets(tests: list[Test]) -> Iterator[tuple[str, list[Test]]]:
    """Those that differ from the one before."""
    count = 0
    for name, excluded in SUBSETS.items():
        if len(subset := [test for test in tests if not set(test.flags) & set(excluded)]) != count:
            count = len(subset)
            yield name, subset


def statistics(tests: list[Test]) -> Iterator[Statistic]:
    for kind in (FLEXURE, SHEAR, MEMBER):
        for subset, members in _subsets([test for test in tests if test.kind == kind]):
            groups: dict[tuple[str, str, str], list[tuple[Test, Prediction]]] = {}
            for test in members:
                for by, group in (("overall", "all"), ("region", test.region), ("study", test.study)):
                    for method, prediction in test.predictions.items() if group else ():
                        groups.setdefault((by, group or "", method), []).append((test, prediction))
            for (by, group, method), pairs in sorted(groups.items()):
                ratios = np.array([test.value / prediction.value for test, prediction in pairs])
                modes = [
                    test.mode == p.mode
                    for test, p in pairs
                    if test.mode in ("crushing", "rupture") and p.mode
                ]
                mean = float(ratios.mean())
                cov = float(ratios.std(ddof=1) / ratios.mean()) if len(ratios) > 1 else None
                right = sum(modes) / len(modes) if modes else None
                outside = sum(not p.in_range for _, p in pairs)
                yield Statistic(
                    kind,
                    method,
                    subset,
                    by,
                    group,
                    len(pairs),
                    mean,
                    cov,
                    float((ratios < 1).mean()),
                    right,
                    outside,
                    len(modes),
                )


def coverages(tests: list[Test]) -> Iterator[Coverage]:
    for kind in (FLEXURE, SHEAR):
        for subset, members in _subsets([test for test in tests if test.kind == kind]):
            groups: dict[tuple[str, str], list[tuple[float, float, float]]] = {}
            for test in members:
                for method, p in test.predictions.items():
                    if not p.interval:
                        continue
                    ratios = (test.value / p.value, p.interval.low / p.value, p.interval.high / p.value)
                    for group in ("all", test.region) if kind == SHEAR and test.region else ("all",):
                        groups.setdefault((method, group), []).append(ratios)
            for (method, group), rows in sorted(groups.items(), key=lambda item: -len(item[1])):
                ratio, low, high = np.array(rows).T
                is_one = np.allclose(low, low[0])
                yield Coverage(
                    kind=kind,
                    method=method,
                    subset=subset,
                    group=group,
                    confidence=scatter.CONFIDENCE,
                    low=float(low[0]) if is_one else None,
                    high=float(high[0]) if is_one else None,
                    n=len(rows),
                    inside=float(((low <= ratio) & (ratio <= high)).mean()),
                    below=float((ratio < low).mean()),
                    above=float((ratio > high).mean()),
                )


def transition_bounds(tests: list[Test]) -> Iterator[TransitionBound]:
    for subset, members in _subsets([test for test in tests if test.kind == FLEXURE]):
        crushed = [test for test in members if test.mode == "crushing" and (test.over_balanced or 0) > 1]
        if len(crushed) > 2:
            deviation = float(
                np.std([test.predictions["aci-440.1r-06"].value / test.value for test in crushed], ddof=1)
            )
            yield TransitionBound(
                subset,
                len(crushed),
                deviation,
                xue.transition_bound(deviation) if deviation < 1 / 3 else None,
            )
