"""CSA S806 deflections: a section is wholly uncracked below its cracking moment, and wholly cracked above."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.member.effects import Effects
from frpbeam.methods.deflection.loaded_beam import LoadedBeam, Pattern, Sections
from frpbeam.methods.registry import DEFLECTION, FRP_ONLY, Limit, register
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, array_of, let, minimum, sqrt, value_of
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.result import Array

Precracking = Iterable[float | Array]  # moments for sagging and for hogging, each one number or one a cell
_MOST_ROUNDS = 30  # of cracking and redistribution
_SETTLED = 0.01  # of the gross flexibility; a round that adds less to every cell is the last


class _Face(NamedTuple):
    """For each cell, the moment that cracks one face, and the flexibility that the cell then gains."""

    cracking: Array
    gain: Array


def _eta_and_r(s: SectionTerms, Ma: Value) -> tuple[Value, Value]:
    """Return eta = 1 - Icr/Ig, and r = Mcr/Ma capped at 1."""
    eta = let("eta", 1 - s.Icr / s.Ig, "ratio", "Share of stiffness lost by cracking")
    return eta, let("r", minimum(s.Mcr / Ma, 1), "ratio", "Cracking moment over the applied moment")


def closed_form(s: SectionTerms, Ma: Value, L: Value, pattern: Pattern) -> Value:
    """Return the largest deflection of a span of length L, in mm, by one of CSA S806's five formulas.

    `pattern` chooses the formula: a simple span with a midspan, two-point or uniform load, or a cantilever
    with a tip or uniform load. They are written with the largest moment Ma, in N·mm, in place of the load.
    """
    eta, r = _eta_and_r(s, Ma)
    a = pattern.a / value_of(L)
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
    else:  # a cantilever under a uniform load
        shape = (1 - eta * r**2) / 4
    return Ma * L**2 / (s.Ec * s.Icr) * shape


def has_closed_form(sections: Sections, pattern: Pattern) -> bool:
    """Say whether CSA S806 has a formula for this beam's deflection, which `closed_form` then gives.

    That needs one statically determinate span with no springs, the same bars throughout, and a standard
    arrangement of load: any `pattern` but "other".
    """
    grid = sections.grid
    return (
        len(grid.lengths) == 1
        and not (grid.redundants or grid.has_springs)
        and len(set(sections.layers)) == 1
        and pattern.name != "other"
    )


def cracked_flexibility(
    sections: Sections, released: Effects, gross_rigidity: float, precracking: Precracking = (0.0, 0.0)
) -> Array:
    """Return 1/EI, in 1/(N·mm²), of each cell of the grid along the beam, once the loads have cracked it.

    By CSA S806, a section is wholly uncracked below its cracking moment, and wholly cracked above. `released`
    holds the loads' moments on the beam made statically determinate; the result has a row for each of its
    load cases. `gross_rigidity` is the uncracked EI, in N·mm².

    In a continuous beam cracks move the moments, which opens more cracks. No crack heals, so this settles. A
    face with no bars is taken as uncracked; callers judge that.

    `precracking` is a sagging and a hogging moment, such as from settlement, that count towards cracking
    only. Each is one magnitude in N·mm, or one for each cell.
    """
    return _crack_until_settled(sections, released, gross_rigidity, precracking)[0]


def _crack_until_settled(
    sections: Sections, released: Effects, gross_rigidity: float, precracking: Precracking = (0.0, 0.0)
) -> tuple[Array, Array]:
    """Return the flexibility of `cracked_flexibility`, and the redundant moments that go with it."""
    grid = sections.grid
    units = grid.unit_redundants
    gross = 1 / gross_rigidity
    sagging_precracking, hogging_precracking = precracking
    sagging = _face(sections, SAGGING, gross, sagging_precracking)
    hogging = _face(sections, HOGGING, gross, hogging_precracking)
    redundants_at = grid.compatibility(released)
    extra, redundants = np.zeros(released.line.shape), redundants_at(gross)
    flexibility = gross + extra
    released_start, released_end = released.start.copy(), released.end.copy()  # contiguous, so quicker
    for _ in range(_MOST_ROUNDS):
        start, end = redundants.dot(units.start), redundants.dot(units.end)
        start += released_start
        end += released_end
        highest, lowest = np.maximum(start, end), np.minimum(start, end)
        before = extra
        change = highest - lowest + 1e-9
        for beyond, gain in (
            (highest - sagging.cracking, sagging.gain),
            (-hogging.cracking - lowest, hogging.gain),
        ):
            cracked_share = np.minimum(beyond, change, out=beyond) / change
            extra = np.maximum(extra, cracked_share * gain)
        flexibility = gross + extra
        redundants = redundants_at(flexibility)
        if not grid.redundants or (extra - before).max() < _SETTLED * gross:
            break
    return flexibility, redundants


def _face(sections: Sections, bending: str, gross: float, precracking: float | Array) -> _Face:
    """Return how each cell cracks in one direction of bending. `gross` is the uncracked flexibility."""
    by_stretch = np.zeros((2, len(sections.layers)))
    for stretch, s in enumerate(sections.along(bending)):
        if s:
            by_stretch[:, stretch] = float(s.Mcr), 1 / float(s.Ec * s.Icr) - gross
    cracking, gain = by_stretch.take(sections.grid.stretch, axis=1)
    return _Face(cracking - precracking, np.maximum(gain, 0))


@register(
    DEFLECTION,
    "csa-s806-12",
    "CSA S806-12, through Karayannis et al. (2018)",
    "Eq. 17-18, or integrated",
    FRP_ONLY,
)
def deflection(beam: LoadedBeam) -> Array:
    """Return the beam's downward deflections by CSA S806-12, in mm.

    The result has a row for each load factor, and a column for each node along the beam. The deflections
    follow Karayannis et al. (2018) Eq. 17-18 where those apply. Otherwise they are the integral of curvature,
    with each section either wholly uncracked or wholly cracked.
    """
    grid, place, pattern = beam.grid, beam.places[0][0], beam.patterns[0]
    released = beam.released
    flexibility, redundants = _crack_until_settled(
        beam.sections, released, beam.beam.concrete.modulus * beam.gross_inertia
    )
    shape = grid.elastic_deflection(grid.with_redundants(released, redundants), flexibility)
    s = beam.sections.at(place)
    weight_fits_pattern = "uniform" in pattern.name or not beam.beam.self_weight
    if s and has_closed_form(beam.sections, pattern) and weight_fits_pattern:
        return _scaled_to(shape, closed_form(s, beam.moment(place), grid.lengths[0], pattern))
    return shape


def _scaled_to(shape: Array, largest: Value) -> Array:
    """Return deflected shapes, each scaled so that its peak is the matching value of `largest`."""
    return shape * (array_of(largest) / np.maximum(np.abs(shape).max(axis=1), 1e-300))[:, None]


def _two_equal_spans(beam: LoadedBeam) -> bool:
    """Say whether the beam has two equal spans on pins, with equal downward loads at midspan."""
    lengths = beam.grid.lengths
    midspans = beam.grid.x[beam.grid.ends[:-1]] + lengths / 2
    moments = beam.loads.start[beam.grid.x.searchsorted(midspans - 0.1)]
    if beam.beam.supports != ("pin",) * 3 or any(pattern.name != "midspan" for pattern in beam.patterns):
        return False
    alike = all(abs(second - first) <= 1e-3 * abs(first) for first, second in (lengths, moments))
    return bool(alike and moments[0] > 0 and beam.sections.at(beam.places[0][0]))


@register(
    DEFLECTION,
    "csa-s806-two-span",
    "CSA S806-12, as adapted by Baša et al. (2018)",
    "Eq. 5 as printed, though an uncracked beam would give 7/16 for its 5/16",
    FRP_ONLY,
    Limit("two equal spans with equal loads at midspan", _two_equal_spans, firm=True),
)
def two_span_deflection(beam: LoadedBeam) -> Array:
    """Return the downward deflections of two equal spans with equal loads at midspan, in mm.

    The result has a row for each load factor, and a column for each node along the beam. The elastic shape is
    scaled to the peak of Baša et al. (2018) Eq. 5, their form of CSA S806. The equation is used as printed,
    though an uncracked beam would give 7/16 for its 5/16.
    """
    place, L = beam.places[0][0], beam.grid.lengths[0]
    s, Ma = beam.sections.at(place), beam.moment(place)
    assert s is not None and place.bending == SAGGING
    eta, r = _eta_and_r(s, Ma)
    P = Ma * 32 / (5 * L)  # the load whose elastic moment at midspan is Ma
    largest = P * L**3 / (48 * s.Ec * s.Icr) * (5 / 16 - 15 / 8 * eta * (r / 2) ** 3)
    return _scaled_to(beam.shape(np.ones((2, len(Ma)))), largest)
