"""Tests with their predictions, and the statistics of test/predicted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.section.analyse import Interval
from frpbeam.methods import scatter
from frpbeam.methods.flexure import xue
from frpbeam.model.result import Result

FLEXURE, SHEAR, MEMBER = "flexure", "shear", "member"  # the kinds of test
CONTRADICTORY, REPEAT = "contradictory", "repeat"  # the flags of a test
SUBSETS = {  # the flags that each subset leaves out
    "all": (),
    "consistent": (CONTRADICTORY,),
    "distinct": (CONTRADICTORY, REPEAT),
}


@dataclass(frozen=True)
class Prediction(Result):
    """What one method predicts for one test."""

    value: float  # in the unit of the test's own value
    mode: str | None  # the mode of failure, if the method predicts it
    in_range: bool  # False if the test lies outside the method's stated range
    interval: Interval | None = None  # the prediction interval; only the best estimates have one


@dataclass(frozen=True)
class Test(Result):
    """The measured strength of one specimen, and what each method predicts for it."""

    kind: str  # "flexure", "shear", or "member" for the failure load of a whole beam
    study: str  # the source of the test
    name: str  # of the specimen
    value: float  # by `kind`: a moment in N·mm, a shear in N, or a load factor
    mode: str | None  # "crushing", "rupture" or "shear"; None unless it was plainly reported
    over_balanced: float | None  # ρf/ρfb, for a flexural test with FRP bars
    region: str | None  # in flexure, Xue's region of ρf/ρfb; in shear, the group by a/d and stirrups
    flags: tuple[str, ...]  # "contradictory" or "repeat", as `Validation.rules` explains
    predictions: Mapping[str, Prediction]  # by the method's id


@dataclass(frozen=True)
class Statistic(Result):
    """The statistics of test/predicted for one method, over one group of tests."""

    kind: str  # of the tests: "flexure", "shear" or "member"
    method: str  # the method's id
    subset: str  # "all"; "consistent", without contradictory tests; or "distinct", without repeats too
    by: str  # how the subset is grouped: "overall", "region" or "study"
    group: str  # the region or the study, or "all"
    n: int  # the number of tests
    mean: float  # of test/predicted
    cov: float | None  # its coefficient of variation; None for a single test
    unsafe: float  # the share of the tests that fell below the prediction
    modes_right: float | None  # the share of the `modes_judged` that the method predicts rightly
    outside_range: int  # the number of tests outside the method's stated range
    modes_judged: int  # the number of tests that plainly failed by crushing or rupture


@dataclass(frozen=True)
class Coverage(Result):
    """How often the tests of one group fall inside the prediction interval of a best estimate."""

    kind: str  # of the tests: "flexure" or "shear"
    method: str  # the method's id
    subset: str  # "all", "consistent" or "distinct", as in `Statistic`
    group: str  # "all", or in shear the group by a/d and stirrups
    confidence: float  # the share of the tests that the interval is meant to hold
    low: float | None  # the interval's lower end, as test/predicted; None if it differs between the tests
    high: float | None  # its upper end, likewise
    n: int  # the number of tests
    inside: float  # the share of the tests that fall inside the interval
    below: float  # the share that fall below it
    above: float  # the share that fall above it


@dataclass(frozen=True)
class TransitionBound(Result):
    """The ρf/ρfb above which rupture is unlikely, by Xue's Eq. 2 applied to these tests.

    It rests on the tests that failed by crushing with ρf/ρfb above 1.
    """

    subset: str  # "all", "consistent" or "distinct", as in `Statistic`
    n: int  # the number of such tests
    deviation: float  # the standard deviation of their predicted/test, by ACI 440.1R-06
    bound: float | None  # on ρf/ρfb; None if the deviation is 1/3 or more, where the equation gives none


class _Group(NamedTuple):
    """What the tests of one `Statistic` have in common. The statistics are sorted by these fields."""

    by: str
    name: str
    method: str


class _Ratios(NamedTuple):
    """A test's result and the ends of its prediction interval, each over the prediction."""

    test: float
    low: float
    high: float


def _subsets(tests: list[Test], kind: str) -> Iterator[tuple[str, list[Test]]]:
    """Yield the name and the tests of each subset of one kind, unless it is the same as the subset before."""
    of_kind = [test for test in tests if test.kind == kind]
    count = 0
    for name, excluded in SUBSETS.items():
        subset = [test for test in of_kind if set(test.flags).isdisjoint(excluded)]
        if len(subset) != count:
            count = len(subset)
            yield name, subset


def statistics(tests: list[Test]) -> Iterator[Statistic]:
    """Yield the mean and the scatter of test/predicted, for each method and each group of tests.

    Tests of flexure, of shear and of whole members are kept apart. Each kind is taken in up to three subsets:
    all its tests, those that do not contradict their own printed figures, and those that are not repeats
    either. Each subset is given overall, by study, and by range of ρf/ρfb (in shear, by a/d and stirrups).
    """
    for kind in (FLEXURE, SHEAR, MEMBER):
        for subset, members in _subsets(tests, kind):
            groups = _grouped(members)
            for group in sorted(groups):
                yield _statistic(kind, subset, group, groups[group])


def _grouped(tests: list[Test]) -> dict[_Group, list[Test]]:
    """Return the tests that each method predicts: all of them, those of each region, and of each study."""
    groups: dict[_Group, list[Test]] = {}
    for test in tests:
        for by, name in (("overall", "all"), ("region", test.region), ("study", test.study)):
            if not name:
                continue
            for method in test.predictions:
                groups.setdefault(_Group(by, name, method), []).append(test)
    return groups


def _statistic(kind: str, subset: str, group: _Group, tests: list[Test]) -> Statistic:
    """Return the statistics of test/predicted for the tests of one group, by the group's method."""
    predictions = [test.predictions[group.method] for test in tests]
    ratios = np.array([test.value / prediction.value for test, prediction in zip(tests, predictions)])
    is_mode_right = []
    for test, prediction in zip(tests, predictions):
        if test.mode in ("crushing", "rupture") and prediction.mode:
            is_mode_right.append(test.mode == prediction.mode)
    return Statistic(
        kind=kind,
        method=group.method,
        subset=subset,
        by=group.by,
        group=group.name,
        n=len(tests),
        mean=float(ratios.mean()),
        cov=float(ratios.std(ddof=1) / ratios.mean()) if len(tests) > 1 else None,
        unsafe=float((ratios < 1).mean()),
        modes_right=sum(is_mode_right) / len(is_mode_right) if is_mode_right else None,
        outside_range=sum(not prediction.in_range for prediction in predictions),
        modes_judged=len(is_mode_right),
    )


def coverages(tests: list[Test]) -> Iterator[Coverage]:
    """Yield the shares of the tests that fall inside, below and above a method's 90% prediction interval.

    Flexure and shear are each taken in up to three subsets: all the tests, those that do not contradict their
    own printed figures, and those that are not repeats either. Shear is also grouped by a/d and stirrups.
    Within a subset, the largest group comes first.
    """
    for kind in (FLEXURE, SHEAR):
        for subset, members in _subsets(tests, kind):
            groups = _interval_ratios(members)
            for (method, group), ratios in sorted(groups.items(), key=lambda item: -len(item[1])):
                yield _coverage(kind, method, subset, group, ratios)


def _interval_ratios(tests: list[Test]) -> dict[tuple[str, str], list[_Ratios]]:
    """Return the ratios of each prediction that has an interval, by its method and its group of tests."""
    groups: dict[tuple[str, str], list[_Ratios]] = {}
    for test in tests:
        names = ["all"]
        if test.kind == SHEAR and test.region:
            names.append(test.region)
        for method, prediction in test.predictions.items():
            interval, predicted = prediction.interval, prediction.value
            if not interval:
                continue
            ratios = _Ratios(test.value / predicted, interval.low / predicted, interval.high / predicted)
            for name in names:
                groups.setdefault((method, name), []).append(ratios)
    return groups


def _coverage(kind: str, method: str, subset: str, group: str, ratios: list[_Ratios]) -> Coverage:
    """Return the shares of one group's tests that fall inside, below and above their intervals."""
    test, low, high = np.array(ratios).T
    common_low, common_high = None, None
    if np.allclose(low, low[0]):
        common_low, common_high = float(low[0]), float(high[0])
    return Coverage(
        kind=kind,
        method=method,
        subset=subset,
        group=group,
        confidence=scatter.CONFIDENCE,
        low=common_low,
        high=common_high,
        n=len(ratios),
        inside=float(((low <= test) & (test <= high)).mean()),
        below=float((test < low).mean()),
        above=float((test > high).mean()),
    )


def transition_bounds(tests: list[Test]) -> Iterator[TransitionBound]:
    """Yield the ρf/ρfb above which bars are unlikely to rupture, by Xue's Eq. 2 applied to these tests.

    It rests on the scatter of ACI 440.1R-06 on the flexural tests that crushed with ρf/ρfb above 1. There is
    a result for each subset that has at least three of them: all the tests, those that do not contradict
    their own printed figures, and those that are not repeats either.
    """
    for subset, members in _subsets(tests, FLEXURE):
        crushed = [test for test in members if test.mode == "crushing" and (test.over_balanced or 0) > 1]
        if len(crushed) < 3:
            continue
        ratios = [test.predictions["aci-440.1r-06"].value / test.value for test in crushed]
        deviation = float(np.std(ratios, ddof=1))
        bound = xue.transition_bound(deviation) if deviation < 1 / 3 else None
        yield TransitionBound(subset, len(crushed), deviation, bound)
