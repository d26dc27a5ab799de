"""Service deflection: one engine, which follows the stiffness along the beam under the code's own rule."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from frpbeam.actions.service_states import ServiceStates
from frpbeam.checks.context import CheckContext
from frpbeam.codes.base import Code
from frpbeam.mechanics.member.effects import Effects
from frpbeam.methods.deflection.csa import cracked_flexibility
from frpbeam.methods.deflection.loaded_beam import END_WEIGHT, SpanPlaces, span_places
from frpbeam.methods.section_terms import SectionTerms, gross_terms
from frpbeam.methods.terms import Value
from frpbeam.model.conventions import BENDINGS, SAGGING, SIGN
from frpbeam.model.result import Array, Indices, Mask


class Loaded(NamedTuple):
    """The moments of the uncracked beam in each service state, which do not depend on the bars.

    `peaks` is the largest moment by bending, state and cell. It includes `precracking`, the moment that
    settlement adds. `places` has, for each span, the sections that set its effective inertia.
    """

    states: ServiceStates
    effects: Effects
    peaks: Array
    precracking: Array
    places: list[SpanPlaces]


class Stiffness(NamedTuple):
    """The flexibility 1/EI by state and cell: the code's `own` figure, and what is `added` by lighter bars.

    The moments are redistributed for `added`, and for `own` too if `redistributes`.
    """

    own: Array
    added: Array | None
    redistributes: bool


class Response(NamedTuple):
    """The deflections of the cracked beam by state and node, in mm, under the total and the sustained load.

    `effects` has the moments behind them: a row for each state's total load, then one for its sustained load.
    """

    loaded: Loaded
    total: Array
    sustained: Array
    effects: Effects


StiffnessRule = Callable[[CheckContext, Loaded], Stiffness]


def stiffness_rule(code: Code) -> StiffnessRule:
    """Return the function that finds the cracked stiffness: by effective inertia, if the code has one.

    Otherwise it is CSA's rule, which takes each short length of the beam as wholly cracked or wholly
    uncracked.
    """
    if code.inertia is None:
        return by_cracked_lengths
    return by_effective_inertia


def respond(context: CheckContext, states: ServiceStates, rule: StiffnessRule) -> Response | None:
    """Return the beam's deflections in some service states, with the cracked stiffness that `rule` gives.

    The sustained load acts on the beam as the full load, or the permanent loads before it, have cracked it.
    The result is None if a face with no bars would crack. A service state is one arrangement of the service
    loads. The deflections are in mm, with a row for each state and a column for each node along the beam.
    """
    grid, loaded = context.grid, _loaded(context, states)
    if _cracks_an_unreinforced_face(context, loaded.peaks):
        return None
    own, added, redistributes = rule(context, loaded)
    released = Effects.stacked(states.total, states.sustained)
    lasting = own
    if redistributes:  # each cell has its own cracking, and the live load may relieve one that has cracked
        lasting = np.maximum(own, own[[state.base for state in states.states]])
    flexibility = np.vstack([own, lasting])
    effects = grid.elastic(released, flexibility if redistributes else states.flexibility)
    if added is not None:
        before = grid.elastic(released, flexibility)
        flexibility = flexibility + np.vstack([added, added])
        after = grid.elastic(released, flexibility)
        effects = effects.plus(after).plus(before, -1.0)
    shapes = grid.elastic_deflection(effects, flexibility)
    return Response(loaded, shapes[: len(own)], shapes[len(own) :], effects)


def _loaded(context: CheckContext, states: ServiceStates) -> Loaded:
    """Return the uncracked moments of some states. They are kept, as they do not depend on the bars."""
    grid, memo = context.grid, states.memo
    key = "loaded", states.settled is None
    if key not in memo:
        effects = grid.elastic(states.total, states.flexibility)
        precracking = np.zeros((2, 1, len(grid.dx)))
        if states.settled:
            precracking[:, 0] = [np.maximum(grid.peaks(states.settled, SIGN[b])[0], 0) for b in BENDINGS]
        peaks = np.array([grid.peaks(effects, SIGN[bending])[0] for bending in BENDINGS]) + precracking
        places = [span_places(grid, effects, span) for span in range(len(grid.lengths))]
        memo[key] = Loaded(states, effects, peaks, precracking, places)
    return memo[key]


def _cracks_an_unreinforced_face(context: CheckContext, peaks: Array) -> bool:
    for bending, numbers, moments in zip(BENDINGS, context.section_numbers, peaks):
        is_bare = numbers < 0
        if is_bare.any():
            cracking = gross_terms(context.code.geometry, bending, context.code.concrete.tensile_strength)[3]
            if moments[:, is_bare].max() > cracking:
                return True
    return False


def gross_inertia(context: CheckContext) -> float:
    """Return Ig, the second moment of area of the uncracked concrete section, in mm⁴."""
    return float(gross_terms(context.code.geometry, SAGGING, 1.0)[2])


def by_cracked_lengths(context: CheckContext, loaded: Loaded) -> Stiffness:
    """Return the flexibility of each cell by CSA's rule, under which the moments redistribute.

    A section is wholly uncracked below its cracking moment, and wholly cracked above it. The flexibility is
    1/EI, with a row for each arrangement of service loads and a column for each cell of the grid along the
    beam. `loaded` holds those arrangements, with their moments in the uncracked beam.
    """
    rigidity = float(context.code.concrete.modulus) * gross_inertia(context)
    flexibility = cracked_flexibility(
        context.sections, loaded.states.total, rigidity, loaded.precracking[:, 0]
    )
    return Stiffness(flexibility, None, True)


def _inertias(
    context: CheckContext, law: Callable[[SectionTerms, Value], Value], numbers: Indices, moments: Array
) -> Array:
    """Return a law's inertia for each numbered section and its moment; Ig where there are no bars."""
    found = np.full(moments.shape, gross_inertia(context))
    for number, s in enumerate(context.distinct_sections):
        is_own = numbers == number
        if is_own.any():
            found[is_own] = law(s, np.maximum(moments[is_own], 1e-9))
    return found


def by_effective_inertia(context: CheckContext, loaded: Loaded) -> Stiffness:
    """Return the flexibility of each cell from one effective inertia for each span, as in ACI and KDS.

    A span takes the weighted mean of 1/Ie at its own section and its continuous ends, and is never stiffer
    than its own section; that is our own reading. It stands for a span with the same bars throughout. Where
    they are lighter, each cell adds what the section law behind the code's formula gives for the difference.

    The flexibility is 1/EI, with a row for each arrangement of service loads and a column for each cell of
    the grid along the beam. `loaded` holds those arrangements, with their moments in the uncracked beam.
    """
    assert context.code.inertia is not None
    cell, hogs, is_own, is_end = (np.stack(values, axis=-1) for values in zip(*loaded.places))
    state = np.arange(cell.shape[1])[:, None]
    bending = hogs.astype(int)  # an index into `BENDINGS`
    numbers = context.section_numbers[bending, cell]
    flexibility = 1 / _inertias(context, context.code.inertia, numbers, loaded.peaks[bending, state, cell])
    own = (flexibility * is_own).max(axis=0)
    mean = own + END_WEIGHT * ((flexibility - own) * is_end).sum(axis=0)
    modulus = float(context.code.concrete.modulus)
    by_cell = (np.maximum(own, mean) / modulus)[:, context.grid.span]
    if len(context.zones) == 1:
        return Stiffness(by_cell, None, False)
    span = context.grid.span
    counts = is_own | is_end
    added = _from_lighter_bars(context, loaded, numbers[..., span], hogs[..., span], counts[..., span])
    return Stiffness(by_cell, added / modulus, False)


def _from_lighter_bars(
    context: CheckContext, loaded: Loaded, numbers: Indices, hogs: Mask, counts: Mask
) -> Array:
    """Return what lighter bars add to 1/I, by state and cell.

    A cell is compared with its span's own section or, if it bends the other way, with the nearer end's.
    The three arrays describe those sections: the span's own, its left end's, and its right end's.
    """
    assert context.code.local_inertia is not None
    grid, cells = context.grid, np.arange(len(context.grid.dx))
    at_middle = grid.moment_at(loaded.effects, cells, 0.5)
    bending = (at_middle < 0).astype(int)  # an index into `BENDINGS`
    moment = np.abs(at_middle) + loaded.precracking[bending, 0, cells]
    actual = reference = context.section_numbers[bending, cells]
    is_left = grid.along[0] + grid.along[1] < 1
    for slot, applies in (
        (2, ~is_left),
        (1, is_left),
        (0, True),
    ):  # the span's own section overrides an end's
        reference = np.where(applies & counts[slot] & (hogs[slot] == bending), numbers[slot], reference)
    with_own_bars = 1 / _inertias(context, context.code.local_inertia, actual, moment)
    as_assumed = 1 / _inertias(context, context.code.local_inertia, reference, moment)
    return np.maximum(with_own_bars - as_assumed, 0)
