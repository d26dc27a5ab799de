"""CSA S806 deflections: a section is wholly uncracked below its cracking moment, and wholly cracked above."""

from typing import Any, NamedTuple

import numpy as np

from frpbeam.mechanics.member.effects import Effects
from frpbeam.methods.deflection.loaded_beam import LoadedBeam, Pattern, Sections
from frpbeam.methods.registry import DEFLECTION, FRP_ONLY, Limit, register
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, array_of, let, minimum, sqrt, value_of
from frpbeam.model.conventions import BENDINGS, SAGGING
from frpbeam.model.result import Array


class _Face(NamedTuple):
    """For each cell: the moment that cracks it, and the flexibility that it then gains."""

    cracking: Array
    gain: Array


def _uncracked(s: SectionTerms, Ma: Value) -> tuple[Value, Value]:
    eta = let("eta", 1 - s.Icr / s.Ig, "ratio", "Share of stiffness lost by cracking")
    return eta, let("r", minimum(s.Mcr / Ma, 1), "ratio", "Cracking moment over the applied moment")


def closed_form(s: SectionTerms, Ma: Value, L: Value, pattern: Pattern) -> Value:
    """The standard's five cases, written with the largest moment in place of the load."""
    (eta, r), a = _uncracked(s, Ma), pattern.a / value_of(L)
    if pattern.name == "midspan":
        shape = (1 - eta * r**3) / 12
    elif pattern.name == "two-point":  # until it cracks, the middle part is uncracked too
        middle = np.where(value_of(r) < 1, 0, 3 - 12 * a**2)[()]
        shape = (3 - 4 * a**2 - eta * (8 * a**2 * r**3 + middle)) / 24
    elif pattern.name == "uniform":
        g = let("g", (1 - sqrt(1 - r)) / 2, "ratio", "Uncracked length over the span")
        shape = 5 * (1 - 38.4 * eta * (g**3 / 3 - g**4 / 4)) / 48
    elif pattern.name == "tip":
        shape = (1 - eta * r**3) / 3
    else:
        shape = (1 - eta * r**2) / 4
    return Ma * L**2 / (s.Ec * s.Icr) * shape


def has_closed_form(sections: Sections, pattern: Pattern) -> bool:
    grid = sections.grid
    return (
        len(grid.lengths) == 1
        and not (grid.redundants or grid.has_springs)
        and len(set(sections.layers)) == 1
        and pattern.name != "other"
    )


def cracked_flexibility(
    sections: Sections, released: Effects, gross_rigidity: float, precracking: Any = (0.0, 0.0)
) -> Array:
    """1/EI of each cell. In a continuous beam cracks move the moments, which opens more cracks.

    No crack heals, so this settles. A face with no bars is taken as uncracked; callers judge that.
    `precracking` is a moment, for each way of bending, that counts towards cracking only.
    """
    return _cracked(sections, released, gross_rigidity, precracking)[0]


def _cracked(
    sections: Sections, released: Effects, gross_rigidity: float, precracking: Any = (0.0, 0.0)
) -> tuple[Array, Array]:
    """The flexibility, and the redundants that go with it."""
    grid, units, gross = sections.grid, sections.grid.unit_redundants, 1 / gross_rigidity
    sagging, hogging = (_face(sections, way, gross, spent) for way, spent in zip(BENDINGS, precracking))
    redundants_at = grid.compatibility(released)
    extra, redundants = np.zeros(released.line.shape), redundants_at(gross)
    flexibility = gross + extra
    released_start, released_end = released.start.copy(), released.end.copy()  # contiguous, so quicker
    for _ in range(30):
        start, end = redundants.dot(units.start), redundants.dot(units.end)
        start += released_start
        end += released_end
        highest, lowest = np.maximum(start, end), np.minimum(start, end)
        before, change = extra, highest - lowest + 1e-9
        for beyond, gain in (
            (highest - sagging.cracking, sagging.gain),
            (-hogging.cracking - lowest, hogging.gain),
        ):
            cracked_share = np.minimum(beyond, change, out=beyond) / change
            extra = np.maximum(extra, cracked_share * gain)
        flexibility = gross + extra
        redundants = redundants_at(flexibility)
        if not grid.redundants or (extra - before).max() < 0.01 * gross:
            break
    return flexibility, redundants


def _face(sections: Sections, bending: str, gross: float, spent: Any) -> _Face:
    rows = [
        (value_of(s.Mcr), 1 / value_of(s.Ec * s.Icr) - gross) if s else (0.0, 0.0)
        for s in sections.along(bending)
    ]
    cracking, gain = np.array(rows).T.take(sections.grid.stretch, axis=1)
    return _Face(cracking - spent, np.maximum(gain, 0))


@register(
    DEFLECTION,
    "csa-s806-12",
    "CSA S806-12, through Karayannis et al. (2018)",
    "Eq. 17-18, or integrated",
    FRP_ONLY,
)
def deflection(beam: LoadedBeam) -> Array:
    """Karayannis et al. (2018) Eq. 17-18 where they apply, and else the integral of curvature, in mm."""
    grid, place, pattern = beam.grid, beam.places[0][0], beam.patterns[0]
    released = beam.released
    flexibility, redundants = _cracked(
        beam.sections, released, beam.beam.concrete.modulus * beam.gross_inertia
    )
    shape = grid.elastic_deflection(grid.with_redundants(released, redundants), flexibility)
    s = beam.sections.at(place)
    if (
        s
        and has_closed_form(beam.sections, pattern)
        and ("uniform" in pattern.name or not beam.beam.self_weight)
    ):
        return _scaled_to(shape, closed_form(s, beam.moment(place), grid.lengths[0], pattern))
    return shape


def _scaled_to(shape: Array, largest: Value) -> Array:
    return shape * (array_of(largest) / np.maximum(np.abs(shape).max(axis=1), 1e-300))[:, None]


def _two_equal_spans(beam: LoadedBeam) -> bool:
    lengths = beam.grid.lengths
    loads = beam.loads.start[beam.grid.x.searchsorted(beam.grid.x[beam.grid.ends[:-1]] + lengths / 2 - 0.1)]
    if beam.beam.supports != ("pin",) * 3 or any(pattern.name != "midspan" for pattern in beam.patterns):
        return False
    alike = all(abs(second - first) <= 1e-3 * abs(first) for first, second in (lengths, loads))
    return bool(alike and loads[0] > 0 and beam.sections.at(beam.places[0][0]))


@register(
    DEFLECTION,
    "csa-s806-two-span",
    "CSA S806-12, as adapted by Baša et al. (2018)",
    "Eq. 5 as printed, though an uncracked beam would give 7/16 for its 5/16",
    FRP_ONLY,
    Limit("two equal spans with equal loads at midspan", _two_equal_spans, firm=True),
)
def two_span_deflection(beam: LoadedBeam) -> Array:
    """Baša et al. (2018) Eq. 5, as printed, in mm."""
    place, L = beam.places[0][0], beam.grid.lengths[0]
    s, Ma = beam.sections.at(place), beam.moment(place)
    assert s is not None and place.bending == SAGGING
    (eta, r), P = _uncracked(s, Ma), Ma * 32 / (5 * L)
    largest = P * L**3 / (48 * s.Ec * s.Icr) * (5 / 16 - 15 / 8 * eta * (r / 2) ** 3)
    return _scaled_to(beam.shape(np.ones((2, len(Ma)))), largest)
