"""One section's strength by every capacity and shear method."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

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
    moment: float
    mode: str
    _steps: tuple[Term, ...] = field(repr=False, compare=False)


@dataclass(frozen=True)
class MethodShear(Result):
    concrete: float
    stirrups: float
    total: float  # less than their sum where the method caps it
    _steps: tuple[Term, ...] = field(repr=False, compare=False)


class Strengths(NamedTuple):
    capacities: Mapping[str, MethodCapacity]
    shear: Mapping[str, MethodShear]
    over_balanced: float | None
    screens: tuple[Screen, Screen]


def left_out(kind: str, screen: Screen, reason: str) -> Mapping[str, Any]:
    """All the methods of a kind."""
    for method in methods_of(kind).values():
        screen.note(method, LEFT_OUT, reason)
    return FrozenDict()


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def method_capacities(s: SectionTerms, screen: Screen) -> Mapping[str, MethodCapacity]:
    found = {}
    for id, method in methods_of(CAPACITY).items():
        if screen.admits(method, s):
            moment, ruptures = method._function(s)
            found[id] = MethodCapacity(
                float(moment), "rupture" if ruptures else "crushing", tuple(steps(moment))
            )
    return FrozenDict(found)


@np.errstate(all="ignore")
def method_shears(
    beam: Beam, at: float | None, bending: str, shear_span: float | None, screen: Screen, name: Namer
) -> Mapping[str, MethodShear]:
    layers = layers_through(beam, at)
    stirrups = beam.stirrups_at(at or 0.0)
    reinforced = [way for way in (bending, *BENDINGS) if beam.section.tension_layers(layers, way)]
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
            concrete, links, total = method._function(s)
            found[id] = MethodShear(float(concrete), float(links), float(total), tuple(steps(total)))
    if mcft.ID in found:
        mcft.note_doubts(s, screen, beam)
    return FrozenDict(found)


def method_strengths(
    beam: Beam, extrapolate: bool = False, flexure: bool = True, shear: bool = True
) -> Strengths:
    """In sagging, for a section with no spans, and without the cost of curves or of recorded steps."""
    if not beam.section.tension_layers(beam.layers, SAGGING):
        raise refuse("depth", "puts the bars in the upper half of the section; measure it from the top face")
    s = section_terms(Source(beam.concrete, beam.section, beam.layers, SAGGING))
    screens = (Screen(CAPACITY, extrapolate), Screen(SHEAR, extrapolate))
    span = beam.file.analysis.shear_span
    return Strengths(
        method_capacities(s, screens[0]) if flexure else {},
        method_shears(beam, None, SAGGING, span, screens[1], untraced) if shear else {},
        None if "steel" in s.fibres else float(aci.balance_ratio(s)),
        screens,
    )
