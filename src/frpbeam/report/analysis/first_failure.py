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
    """One quantity that stands for all the growing loads: its `size` at a load factor of 1."""

    size: float
    kind: str
    words: str
    units: Units

    def text(self, factor: float, in_full: bool = False) -> str:
        words = f" {self.words}" if in_full and self.words else ""
        return f"{self.units.text(self.size * factor, self.kind)}{words} (load factor {significant(factor)})"

    def between(self, low: float, high: float) -> str:
        units, kind = self.units, self.kind
        loads = f"{units.number(self.size * low, kind, 3)} to {units.text(self.size * high, kind, 3)}"
        return f"{loads} (load factor {significant(low, 3)} to {significant(high, 3)})"


def load_measure(beam: Beam) -> LoadMeasure:
    """Equal point loads or an even spread load by their own size; anything else by its total."""
    loads = [load for load in beam.loads if load.value or load.rise]
    forces = [load for load in loads if not load.is_moment]
    size, kind, words = _measure_of_forces(forces) if forces else _measure_of_moments(loads)
    if forces and len(forces) < len(loads):
        words = f"{words}, with the moments" if words else "with the moments"
    return LoadMeasure(size, kind, words, beam.units)


def _measure_of_moments(loads: list[Load]) -> tuple[float, str, str]:
    sizes = [abs(size) for size in _at_each_place(loads)]
    return max(sizes), "moment", "as the largest moment" if len(sizes) > 1 else ""


def _measure_of_forces(loads: list[Load]) -> tuple[float, str, str]:
    points, intensities = _at_each_place([x for x in loads if x.is_point]), _intensities(loads)
    if not intensities and _are_equal(points):
        return _directed(points[0], "force", f"at each of {len(points)} points" if len(points) > 1 else "")
    if not points and _are_equal(intensities):
        return _directed(intensities[0], "line_load", "")
    weights = [(x.value + x.rise / 2) * (x.end - x.start) if x.is_spread else x.value for x in loads]
    down, up = sum(w for w in weights if w > 0), -sum(w for w in weights if w < 0)
    if down and up:
        return (down, "force", "of downward load") if down >= up else (up, "force", "of upward load")
    return _directed(down - up, "force", "in all")


def _directed(value: float, kind: str, words: str) -> tuple[float, str, str]:
    return abs(value), kind, f"upward {words}".strip() if value < 0 else words


def _at_each_place(loads: list[Load]) -> list[float]:
    sums: dict[float, float] = defaultdict(float)
    for load in loads:
        sums[load.start] += load.value
    return list(sums.values())


def _intensities(loads: list[Load]) -> list[float]:
    """At both ends of each loaded length."""
    spread = [load for load in loads if load.is_spread]
    found = []
    for start, end in pairwise(sorted({x for load in spread for x in (load.start, load.end)})):
        if here := [load for load in spread if load.start <= start and end <= load.end]:
            found += [sum(load.intensity(x) for load in here) for x in (start, end)]
    return found


def _are_equal(values: list[float]) -> bool:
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
    """Return the first failure in one line, with a further line for each doubt about it."""
    first = result.governing
    load = load_measure(first._arranged).text(first.load_factor, in_full=True)
    doubt = f"\nChance that shear comes first: {_chance(result)}" if first.too_close_to_call else ""
    if first.mode == "bond":
        doubt = "\nThe bond limit has not been validated against tests"
    if not result._sections.has_web:
        doubt += f"\nShear is {_UNKNOWN_SHEAR}"
    return f"Fails by {_how(result, first.mode)}, under {load}{doubt}"


def _chance(result: "BeamAnalysis") -> str:
    first = result.governing
    chance = first.shear_probability
    if first.mode == "bond":
        return "not known, as no scatter has been measured for bond"
    if chance is None:
        is_usual = result._beam.section.is_stepped(result.failure.bending)
        return f"not known, as no scatter has been measured with {'steel bars' if is_usual else 'this shape'}"
    if not first.too_close_to_call:
        return "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else percent(chance)
    doubt = f"{percent(chance)}, too close to call"
    leans = chance < 1 / 3 if result.shear.governs else chance > 2 / 3
    return f"{doubt}: the tests lean the other way from the estimates" if leans else doubt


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
        is_moved = run.words != result.governing.arrangement
        load = load_measure(run.member.beam).text(load_factor, in_full=is_moved)
        arrangement = f"; {run.words}" if is_moved else ""
        caveat = "; not validated" if mode == "bond" else ""
        yield label, f"{_how(result, mode)}, under {load}{arrangement}{caveat}"


def deflection_at(result: "BeamAnalysis", load_factor: float) -> float:
    """Return the largest deflection at a load factor, from the result's curve."""
    return float(np.interp(load_factor, result.curve.load_factor, result.curve.deflection))


def deflection_at_shear(result: "BeamAnalysis") -> float | None:
    """Return the deflection at a shear failure that comes first, if the curve is for its arrangement."""
    return _deflection_at_first(result, "shear")


def deflection_at_bond(result: "BeamAnalysis") -> float | None:
    """Return the deflection at a bond failure that comes first, if the curve is for its arrangement."""
    return _deflection_at_first(result, "bond")


def _deflection_at_first(result: "BeamAnalysis", mode: str) -> float | None:
    first = result.governing
    if first.mode != mode or first.arrangement != result.arrangement:
        return None
    return deflection_at(result, first.load_factor)


def _answer_rows(result: "BeamAnalysis") -> Iterator[tuple[str, str]]:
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
        share = f", {tested / first.load_factor:.2f} of the prediction" if first.load_factor else ""
        yield "Test", measure.text(tested) + share
    if result.shear.governs is not None:
        yield "Chance of shear first", _chance(result) + without_bond
    yield from _later_failures(result)
    if first.arrangement == result.arrangement:  # that of the curve
        if result.cracking and result.cracking.load_factor <= first.load_factor:
            yield "First crack", measure.text(result.cracking.load_factor)
        deflection = deflection_at(result, first.load_factor)
        yield "Deflection at failure", measure.units.text(deflection, "length")


def answer(result: "BeamAnalysis") -> Facts:
    return Facts(list(_answer_rows(result)))
