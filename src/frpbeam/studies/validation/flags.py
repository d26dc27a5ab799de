"""Flag the tests that contradict their own printed figures, and those that repeat another study's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.section.strengths import MethodCapacity
from frpbeam.studies.validation.statistics import REPEAT, Test

RULES = (
    "A row is contradictory unless its printed inputs give its printed ρf/ρfb within 5% and its printed "
    "Xue/test within 0.03. It is a repeat if another study has the same width, the same test result within "
    "0.5%, and the same bar strength (or, lacking that, fc) within 1%; of such rows the first consistent one "
    "counts as distinct."
)
# The tolerances that RULES states.
_BALANCE_TOLERANCE = 0.05
_XUE_TOLERANCE = 0.03
_RESULT_TOLERANCE = 0.005
_STRENGTH_TOLERANCE = 0.01


class TabulatedTest(NamedTuple):
    """A test from a table, with the two inputs by which a repeat of it is recognised."""

    test: Test
    width: float  # mm
    strength: float  # of the bars, or else of the concrete, in MPa


class _Likeness(NamedTuple):
    """What is compared between two tests of the same kind and width."""

    study: str
    result: float
    strength: float

    def repeats(self, other: "_Likeness") -> bool:
        """Say whether this laboratory test seems to be the `other` test again, as reported by another study.

        That is so if the studies differ, the measured results agree within 0.5%, and the strengths of the
        bars (or else of the concrete) agree within 1%.
        """
        return (
            other.study != self.study
            and abs(other.result / self.result - 1) <= _RESULT_TOLERANCE
            and abs(other.strength / self.strength - 1) <= _STRENGTH_TOLERANCE
        )


def is_contradictory(
    values: Mapping[str, float], over_balanced: float, capacities: Mapping[str, MethodCapacity]
) -> bool:
    """Say whether a published test's printed ratios disagree with those worked out from its own inputs.

    `values` is the test's row of a table, by field name. `over_balanced` is ρf/ρfb, and `capacities` has the
    flexural strength by each method's id; both are worked out from the row's inputs. The row is contradictory
    if its printed ρf/ρfb is off by over 5%, or its printed ratio of Xue's (2016) prediction to the test
    moment is off by over 0.03. A ratio that is not printed is not compared.
    """
    printed_balance = values.get("printed_balance")
    if printed_balance and abs(over_balanced / printed_balance - 1) > _BALANCE_TOLERANCE:
        return True
    if "printed_xue" in values and "xue-2016" in capacities:
        xue_over_test = capacities["xue-2016"].moment / values["test_moment"]
        return abs(xue_over_test - values["printed_xue"]) > _XUE_TOLERANCE
    return False


def with_repeats_flagged(tabulated: list[TabulatedTest]) -> list[Test]:
    """Return the laboratory tests in order, with the flag "repeat" on each that repeats another study's.

    A repeat has the same kind and width, a result within 0.5%, and a material strength within 1%. Of several
    such tests, the first that is not flagged "contradictory" counts as the original. The argument is not
    changed.
    """
    tests = [each.test for each in tabulated]
    consistent_first = sorted(range(len(tests)), key=lambda index: bool(tests[index].flags))
    # The distinct tests, by kind, width and band of result. Only neighbouring bands need to be compared.
    distinct: dict[tuple[str, int, int], set[_Likeness]] = {}
    for index in consistent_first:
        test, width, strength = tabulated[index]
        likeness = _Likeness(test.study, test.value, strength)
        band = round(np.log(test.value) / _RESULT_TOLERANCE)
        neighbours: list[_Likeness] = []
        for near in (band - 1, band, band + 1):
            neighbours += distinct.get((test.kind, round(width), near), ())
        if any(map(likeness.repeats, neighbours)):
            tests[index] = replace(test, flags=(*test.flags, REPEAT))
        else:
            distinct.setdefault((test.kind, round(width), band), set()).add(likeness)
    return tests
