"""One section's strength by every capacity and shear method."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

import numpy as np

from frpbeam.analysis.section.places import layers_through
from frpbeam.methods import aci
from frpbeam.methods.registry import CAPACITY, LEFT_OUT, SHEAR, Screen, methods_of
from frpbeam.methods.section_terms import Namer, SectionTerms, Source, section_terms
from frpbeam.methods.shear import mcft
from frpbeam.methods.terms import Term, steps, untraced
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SAGGING
from frpbeam.model.errors import refuse
from frpbeam.model.result import FrozenDict, Result

WEBLESS = "the section has no definite web"


@dataclass(frozen=True)
class MethodCapacity(Result):
    """The flexural strength of a section by one published method."""

    moment: float  # the magnitude, in N·mm
    mode: str  # "crushing" of the concrete, or "rupture" of the bars
    _steps: tuple[Term, ...] = field(repr=False, compare=False)


@dataclass(frozen=True)
class MethodShear(Result):
    """The shear strength of a section by one published method."""

    concrete: float  # the part that the concrete carries, in N
    stirrups: float  # the part that the stirrups carry, in N
    total: float  # the strength, in N; less than the sum of the parts where the method caps it
    _steps: tuple[Term, ...] = field(repr=False, compare=False)


class Strengths(NamedTuple):
    """The flexural and shear strengths of one section by every method that applies, by the method's id."""

    capacities: Mapping[str, MethodCapacity]
    shear: Mapping[str, MethodShear]
    over_balanced: float | None  # the reinforcement ratio over the balanced ratio; None with steel bars
    screens: tuple[Screen, Screen]  # the records of the methods left out: for flexure, then for shear


def left_out(kind: str, screen: Screen, reason: str) -> Mapping[str, NoReturn]:
    """Record that every published method of one kind is left out, and return an empty mapping of results.

    `kind` is such as "capacity" or "shear". `screen` gains the `reason` for each method, for its notices.
    """
    for method in methods_of(kind).values():
        screen.note(method, LEFT_OUT, reason)
    return FrozenDict()


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def method_capacities(s: SectionTerms, screen: Screen) -> Mapping[str, MethodCapacity]:
    """Return the flexural strength in N·mm, and the failure mode, of the section `s` by each method's id.

    `screen` decides which published methods apply, and gains a record of each that is left out.
    """
    found = {}
    for id, method in methods_of(CAPACITY).items():
        if screen.admits(method, s):
            moment, ruptures = method._function(s)
            mode = "rupture" if ruptures else "crushing"
            found[id] = MethodCapacity(float(moment), mode, tuple(steps(moment)))
    return FrozenDict(found)


@np.errstate(all="ignore")
def method_shears(
    beam: Beam, at: float | None, bending: str, shear_span: float | None, screen: Screen, name: Namer
) -> Mapping[str, MethodShear]:
    """Return a section's shear strength in N by each published method that applies, by the method's id.

    - `at` is the place in mm from the left end, or None for a section with no spans.
    - `bending` is "sagging" or "hogging". If its tension face has no bars, the other face is used.
    - `shear_span` is M/V in mm, or None if it is not known.
    - `screen` decides which methods apply, and gains a record of each that is left out.
    - `name` is the function `given` to record the equations for a report, or `untraced` for numbers alone.
    """
    layers = layers_through(beam, at)
    stirrups = beam.stirrups_at(at or 0.0)
    reinforced = [each for each in (bending, *BENDINGS) if beam.section.tension_layers(layers, each)]
    if not reinforced:
        return left_out(SHEAR, screen, "no bars run through the place of the largest shear")
    aggregate = mcft.given_aggregate(beam)
    s = section_terms(Source(beam.concrete, beam.section, layers, reinforced[0]), name)
    if not s.has_web:
        return left_out(SHEAR, screen, WEBLESS)
    s = s.for_shear().but(
        stirrups=mcft.stirrup_terms(beam, stirrups, name),
        shear_span=shear_span and name("a", shear_span, "length", "Shear span, M/V"),
        aggregate_size=aggregate and name("d_agg", aggregate, "length", "Largest aggregate"),
    )
    found = {}
    for id, method in methods_of(SHEAR).items():
        if screen.admits(method, s):
            by_concrete, by_stirrups, total = method._function(s)
            found[id] = MethodShear(float(by_concrete), float(by_stirrups), float(total), tuple(steps(total)))
    if mcft.ID in found:
        mcft.note_untested(s, screen, beam)
    return FrozenDict(found)


def method_strengths(
    beam: Beam, extrapolate: bool = False, flexure: bool = True, shear: bool = True
) -> Strengths:
    """Return the strengths in sagging of a section with no spans, by every method that applies.

    This is quicker than `analyse_section`, as it traces no curve and records no equation. `flexure` and
    `shear` choose which strengths are found. With `extrapolate`, methods are used beyond their limits.
    """
    if not beam.section.tension_layers(beam.layers, SAGGING):
        raise refuse("depth", "puts the bars in the upper half of the section; measure it from the top face")
    s = section_terms(Source(beam.concrete, beam.section, beam.layers, SAGGING))
    flexure_screen, shear_screen = Screen(CAPACITY, extrapolate), Screen(SHEAR, extrapolate)
    capacities: Mapping[str, MethodCapacity] = {}
    if flexure:
        capacities = method_capacities(s, flexure_screen)
    shears: Mapping[str, MethodShear] = {}
    if shear:
        shears = method_shears(beam, None, SAGGING, beam.file.analysis.shear_span, shear_screen, untraced)
    over_balanced = None if "steel" in s.fibres else float(aci.balance_ratio(s))
    return Strengths(capacities, shears, over_balanced, (flexure_screen, shear_screen))
