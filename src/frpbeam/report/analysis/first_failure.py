"""The answer of an analysis: what fails first, where, and under what load."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import isclose
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from frpbeam.model.beam import Beam
from frpbeam.model.conventions import FACE
from frpbeam.model.loads import Load
from frpbeam.model.numbers import significant
from frpbeam.model.units import Units
from frpbeam.report.blocks import Facts
from frpbeam.report.wording import percent

if TYPE_CHECKING:  # it loads Numba, which the report of a code check does without
    from frpbeam.analysis.member.analyse import BeamAnalysis
    from frpbeam.analysis.member.runs import Run

_UNKNOWN_SHEAR = "not predicted, and may come first, at a lower load"


class LoadMeasure(NamedTuple):
    """One quantity that stands for all the growing loads, so that a load factor can be given as a load.

    `size` is the quantity at a load factor of 1, in N and mm. `kind` sets its unit, and `words` say what it
    is, such as "at each of 2 points".
    """

    size: float
    kind: str
    words: str
    units: Units

    def text(self, factor: float, in_full: bool = False) -> str:
        """Return the beam's load at the load factor `factor` as text, such as "40 kN (load factor 2)".

        `in_full` adds any words that say what the load is, such as "at each of 2 points".
        """
        load = self.units.text(self.size * factor, self.kind)
        if in_full and self.words:
            load += f" {self.words}"
        return f"{load} (load factor {significant(factor)})"

    def between(self, low: float, high: float) -> str:
        """Return the beam's load from load factor `low` to `high` as text, in the user's units.

        An example is "30 to 50 kN (load factor 1.5 to 2.5)".
        """
        units, kind = self.units, self.kind
        loads = f"{units.number(self.size * low, kind, 3)} to {units.text(self.size * high, kind, 3)}"
        return f"{loads} (load factor {significant(low, 3)} to {significant(high, 3)})"


class _Measure(NamedTuple):
    """The fields of a `LoadMeasure`, before it is given its units."""

    size: float
    kind: str
    words: str = ""


def load_measure(beam: Beam) -> LoadMeasure:
    """Return the one quantity that stands for a beam's loads, for giving a load factor as a load.

    That is the size of one load if the loads are equal point loads or a uniform distributed load, and
    otherwise their total. If loads act both up and down, it is the larger of the two totals. With applied
    moments alone, it is the largest moment. Its size is for a load factor of 1, in N and mm.
    """
    loads = [load for load in beam.loads if load.value or load.rise]
    forces = [load for load in loads if not load.is_moment]
    if not forces:
        return LoadMeasure(*_measure_of_moments(loads), beam.units)
    size, kind, words = _measure_of_forces(forces)
    if len(forces) < len(loads):
        words = f"{words}, with the moments" if words else "with the moments"
    return LoadMeasure(size, kind, words, beam.units)


def _measure_of_moments(loads: list[Load]) -> _Measure:
    sizes = [abs(size) for size in _at_each_place(loads)]
    if len(sizes) > 1:
        return _Measure(max(sizes), "moment", "as the largest moment")
    return _Measure(max(sizes), "moment")


def _measure_of_forces(loads: list[Load]) -> _Measure:
    points = _at_each_place([load for load in loads if load.is_point])
    intensities = _intensities(loads)
    if not intensities and _are_equal(points):
        if len(points) == 1:
            return _with_direction(points[0], "force")
        return _with_direction(points[0], "force", f"at each of {len(points)} points")
    if not points and _are_equal(intensities):
        return _with_direction(intensities[0], "line_load")
    totals = [_total_force(load) for load in loads]
    down = sum(total for total in totals if total > 0)
    up = -sum(total for total in totals if total < 0)
    if not down or not up:
        return _with_direction(down - up, "force", "in all")
    if down >= up:
        return _Measure(down, "force", "of downward load")
    return _Measure(up, "force", "of upward load")


def _total_force(load: Load) -> float:
    """Return the whole of a point load or a spread load in N, downward positive."""
    if load.is_spread:
        return (load.value + load.rise / 2) * (load.end - load.start)
    return load.value


def _with_direction(value: float, kind: str, words: str = "") -> _Measure:
    """Return the measure of a signed load: its magnitude, with "upward" in the words if it is negative."""
    if value < 0:
        words = f"upward {words}".strip()
    return _Measure(abs(value), kind, words)


def _at_each_place(loads: list[Load]) -> list[float]:
    """Return the sum of the concentrated loads at each place that has any."""
    sums: dict[float, float] = defaultdict(float)
    for load in loads:
        sums[load.start] += load.value
    return list(sums.values())


def _intensities(loads: list[Load]) -> list[float]:
    """Return the total intensity of the spread loads at both ends of each loaded length, in N/mm."""
    spread = [load for load in loads if load.is_spread]
    found = []
    for start, end in pairwise(sorted({x for load in spread for x in (load.start, load.end)})):
        if here := [load for load in spread if load.start <= start and end <= load.end]:
            found += [sum(load.intensity(x) for load in here) for x in (start, end)]
    return found


def _are_equal(values: list[float]) -> bool:
    """Say whether all the values are the same, and not zero."""
    return bool(values[0]) and all(isclose(value, values[0]) for value in values)


def _how(result: "BeamAnalysis", mode: str) -> str:
    """Return the words for the failure of one mode, and its place."""
    beam, failure = result._beam, result.failure
    if mode == "shear" and result.shear.at is not None:
        return f"shear near {beam.place(result.shear.at)}"
    if mode == "bond" and result.bond:
        return f"bond of the {FACE[result.bond.bending]} bars near {beam.place(result.bond.at)}"
    return f"{failure.mode} in {failure.bending} at {beam.place(failure.at)}"


def headline(result: "BeamAnalysis") -> str:
    """Return a line on how, where and under what load a beam first fails, and a line for each caution."""
    first = result.governing
    load = load_measure(first._arranged).text(first.load_factor, in_full=True)
    lines = [f"Fails by {_how(result, first.mode)}, under {load}"]
    if first.mode == "bond":
        lines.append("The bond limit has not been validated against tests")
    elif first.too_close_to_call:
        lines.append(f"Chance that shear comes first: {_chance(result)}")
    if not result._sections.has_web:
        lines.append(f"Shear is {_UNKNOWN_SHEAR}")
    return "\n".join(lines)


def _chance(result: "BeamAnalysis") -> str:
    """Return the probability that shear failure comes first as text, or the reason that it is not known."""
    first = result.governing
    chance = first.shear_probability
    if first.mode == "bond":
        return "not known, as no scatter has been measured for bond"
    if chance is None:
        if result._beam.section.is_stepped(result.failure.bending):
            return "not known, as no scatter has been measured with steel bars"
        return "not known, as no scatter has been measured with this shape"
    if first.too_close_to_call:
        text = f"{percent(chance)}, too close to call"
        tests_disagree = chance < 1 / 3 if result.shear.governs else chance > 2 / 3
        if tests_disagree:
            text += ": the tests lean the other way from the estimates"
        return text
    if chance < 0.01:
        return "under 1%"
    if chance > 0.99:
        return "over 99%"
    return percent(chance)


class _ModeLoad(NamedTuple):
    """The load at which one mode of failure comes, and the arrangement of the loads that brings it."""

    mode: str
    load_factor: float
    run: "Run"


def _later_failures(result: "BeamAnalysis") -> Iterator[tuple[str, str]]:
    """Yield a row for each mode but the first, in order of load and each under its own arrangement."""
    modes = [_ModeLoad(result.failure.mode, result.failure.load_factor, result._flexure.run)]
    if result._shear_loads.failures:
        shear = result._shear_loads.failures[0]
        modes.append(_ModeLoad("shear", shear.load.load_factor, shear.run))
    if result.bond:
        modes.append(_ModeLoad("bond", result.bond.load_factor, result.bond._run))
    later = [each for each in modes if each.mode != result.governing.mode]
    later.sort(key=lambda each: each.load_factor)
    for label, (mode, load_factor, run) in zip(("Otherwise by", "Or else by"), later):
        has_own_arrangement = run.words != result.governing.arrangement
        load = load_measure(run.member.beam).text(load_factor, in_full=has_own_arrangement)
        text = f"{_how(result, mode)}, under {load}"
        if has_own_arrangement:
            text += f"; {run.words}"
        if mode == "bond":
            text += "; not validated"
        yield label, text


def deflection_at(result: "BeamAnalysis", load_factor: float) -> float:
    """Return the beam's largest deflection in mm at a load factor, interpolated on its load-deflection curve.

    Beyond either end of the curve, the deflection at that end is returned.
    """
    return float(np.interp(load_factor, result.curve.load_factor, result.curve.deflection))


def deflection_at_shear(result: "BeamAnalysis") -> float | None:
    """Return the beam's largest deflection in mm when it fails in shear, or None.

    It is None unless shear is the first failure, and comes under the same arrangement of the loads as the
    result's load-deflection curve.
    """
    return _deflection_at_first(result, "shear")


def deflection_at_bond(result: "BeamAnalysis") -> float | None:
    """Return the beam's largest deflection in mm when its bars fail in bond, or None.

    It is None unless bond is the first failure, and comes under the same arrangement of the loads as the
    result's load-deflection curve.
    """
    return _deflection_at_first(result, "bond")


def _deflection_at_first(result: "BeamAnalysis", mode: str) -> float | None:
    first = result.governing
    if first.mode != mode or first.arrangement != result.arrangement:
        return None
    return deflection_at(result, first.load_factor)


def _answer_rows(result: "BeamAnalysis") -> Iterator[tuple[str, str]]:
    """Yield the label and the text of each row of `answer`."""
    first, measure = result.governing, load_measure(result.governing._arranged)
    without_bond = ", leaving bond out" if result.bond and first.interval else ""
    yield "Fails by", _how(result, first.mode)
    yield "Failure load", measure.text(first.load_factor, in_full=True)
    if not result._sections.has_web:
        yield "Shear", _UNKNOWN_SHEAR
    if first.arrangement:
        yield "Arrangement", first.arrangement
    if first.interval:
        yield (
            f"{percent(first.interval.confidence)} of tests within",
            measure.between(first.interval.low, first.interval.high) + without_bond,
        )
    if result.shear.governs and result._shear_loads.failures[0].section.arching:
        yield (
            "Arching",
            "in that range but not in the failure load: tests loaded so near a support carried more",
        )
    if result.test:
        tested = result.test.load_factor
        yield "Test", measure.text(tested) + _share_of_prediction(tested, first.load_factor)
    if result.shear.governs is not None:
        yield "Chance of shear first", _chance(result) + without_bond
    yield from _later_failures(result)
    if first.arrangement == result.arrangement:  # that of the curve
        yield from _rows_from_the_curve(result, measure)


def _share_of_prediction(tested: float, predicted: float) -> str:
    if not predicted:
        return ""
    return f", {tested / predicted:.2f} of the prediction"


def _rows_from_the_curve(result: "BeamAnalysis", measure: LoadMeasure) -> Iterator[tuple[str, str]]:
    """Yield the rows for the first crack, if it comes before failure, and for the deflection at failure."""
    failure_factor = result.governing.load_factor
    if result.cracking and result.cracking.load_factor <= failure_factor:
        yield "First crack", measure.text(result.cracking.load_factor)
    yield "Deflection at failure", measure.units.text(deflection_at(result, failure_factor), "length")


def answer(result: "BeamAnalysis") -> Facts:
    """Return the main results of an analysis to failure, as labelled lines of text.

    They say how the beam first fails and under what load, the range in which tests would fall, and the modes
    of failure that would come at higher loads.
    """
    return Facts(list(_answer_rows(result)))
