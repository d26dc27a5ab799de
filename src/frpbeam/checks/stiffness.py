"""Service deflection: one engine, which follows the stiffness along the beam under the code's own rule."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.service_states import ServiceStates
from frpbeam.checks.context import CheckContext
from frpbeam.codes.base import Code
from frpbeam.mechanics.member.effects import Effects
from frpbeam.methods.deflection.csa import cracked_flexibility
from frpbeam.methods.deflection.loaded_beam import END_WEIGHT, SpanPlaces, span_places
from frpbeam.methods.section_terms import SectionTerms, gross_terms
from frpbeam.model.conventions import BENDINGS, SAGGING, SIGN
from frpbeam.model.result import Array, Indices, Mask


class Loaded(NamedTuple):
    """The service states before cracking. `peaks`, by bending, state and cell, include settlement's."""

    states: ServiceStates
    effects: Effects
    peaks: Array
    precracking: Array
    places: list[SpanPlaces]


class Stiffness(NamedTuple):
    """By state and cell, as 1/EI: the code's own figure, and what lighter bars add to it.

    The moments follow `added`, and `own` too if `redistributes`.
    """

    own: Array
    added: Array | None
    redistributes: bool


class Response(NamedTuple):
    """Deflections by state and node; and the moments behind them, whole and then sustained."""

    loaded: Loaded
    total: Array
    sustained: Array
    effects: Effects


StiffnessRule = Callable[[CheckContext, Loaded], Stiffness]


def stiffness_rule(code: Code) -> StiffnessRule:
    return by_cracked_lengths if code.inertia is None else by_effective_inertia


def respond(context: CheckContext, states: ServiceStates, rule: StiffnessRule) -> Response | None:
    """Sustained load acts on the beam as the full load has cracked it. None if a bare face would crack."""
    grid, loaded = context.grid, _loaded(context, states)
    if _cracks_a_bare_face(context, loaded.peaks):
        return None
    own, added, redistributes = rule(context, loaded)
    released = Effects.stacked(states.total, states.sustained)
    flexibility = np.vstack([own, own])
    effects = grid.elastic(released, flexibility if redistributes else states.flexibility)
    if added is not None:
        before, flexibility = grid.elastic(released, flexibility), flexibility + np.vstack([added, added])
        effects = effects.plus(grid.elastic(released, flexibility)).plus(before, -1.0)
    shapes = grid.elastic_deflection(effects, flexibility)
    return Response(loaded, shapes[: len(own)], shapes[len(own) :], effects)


def _loaded(context: CheckContext, states: ServiceStates) -> Loaded:
    """None of this depends on the bars."""
    grid, memo = context.grid, states.memo
    if (key := ("loaded", states.settled is None)) not in memo:
        effects = grid.elastic(states.total, states.flexibility)
        precracking = np.zeros((2, 1, len(grid.dx)))
        if states.settled:
            precracking[:, 0] = [np.maximum(grid.peaks(states.settled, SIGN[b])[0], 0) for b in BENDINGS]
        peaks = np.array([grid.peaks(effects, SIGN[bending])[0] for bending in BENDINGS]) + precracking
        places = [span_places(grid, effects, span) for span in range(len(grid.lengths))]
        memo[key] = Loaded(states, effects, peaks, precracking, places)
    return memo[key]


def _cracks_a_bare_face(context: CheckContext, peaks: Array) -> bool:
    for bending, numbers, moments in zip(BENDINGS, context.section_numbers, peaks):
        if (is_bare := numbers < 0).any():
            cracking = gross_terms(context.code.geometry, bending, context.code.concrete.tensile_strength)[3]
            if moments[:, is_bare].max() > cracking:
                return True
    return False


def gross_inertia(context: CheckContext) -> float:
    return float(gross_terms(context.code.geometry, SAGGING, 1.0)[2])


def by_cracked_lengths(context: CheckContext, loaded: Loaded) -> Stiffness:
    """CSA: a section is wholly uncracked below its cracking moment, and wholly cracked above."""
    rigidity = context.code.concrete.modulus * gross_inertia(context)
    flexibility = cracked_flexibility(
        context.sections, loaded.states.total, rigidity, loaded.precracking[:, 0]
    )
    return Stiffness(flexibility, None, True)


def _inertias(
    context: CheckContext, law: Callable[[SectionTerms, Any], Any], numbers: Indices, moments: Array
) -> Array:
    """Of the sections with these numbers, under these moments; the gross inertia where there are no bars."""
    found = np.full(moments.shape, gross_inertia(context))
    for number, s in enumerate(context.distinct_sections):
        if (is_own := numbers == number).any():
            found[is_own] = law(s, np.maximum(moments[is_own], 1e-9))
    return found


def by_effective_inertia(context: CheckContext, loaded: Loaded) -> Stiffness:
    """ACI: each span has one effective inertia, from its own section and those of its continuous ends.

    That stands for a span with the same bars throughout. Where they are lighter, each cell adds what the
    section law behind the code's formula gives for the difference.
    """
    cell, hogs, is_own, is_end = (np.stack(values, axis=-1) for values in zip(*loaded.places))
    state = np.arange(cell.shape[1])[:, None]
    numbers = context.section_numbers[hogs * 1, cell]
    flexibility = 1 / _inertias(context, context.code.inertia, numbers, loaded.peaks[hogs * 1, state, cell])
    own = (flexibility * is_own).max(axis=0)
    mean = own + END_WEIGHT * ((flexibility - own) * is_end).sum(axis=0)
    modulus = context.code.concrete.modulus
    by_cell = (np.maximum(own, mean) / modulus)[:, context.grid.span]
    if len(context.zones) == 1:
        return Stiffness(by_cell, None, False)
    standing = [values[..., context.grid.span] for values in (numbers, hogs, is_own | is_end)]
    return Stiffness(by_cell, _from_lighter_bars(context, loaded, *standing) / modulus, False)


def _from_lighter_bars(
    context: CheckContext, loaded: Loaded, numbers: Indices, hogs: Mask, counts: Mask
) -> Array:
    """A cell is compared with its span's own section or, if it bends the other way, with the nearer end's."""
    grid, cells = context.grid, np.arange(len(context.grid.dx))
    middle = grid.moment_at(loaded.effects, cells, 0.5)
    side = (middle < 0) * 1
    moment = np.abs(middle) + loaded.precracking[side, 0, cells]
    actual = reference = context.section_numbers[side, cells]
    is_left = grid.along[0] + grid.along[1] < 1
    for slot, applies in ((2, ~is_left), (1, is_left), (0, True)):
        reference = np.where(applies & counts[slot] & (hogs[slot] == side), numbers[slot], reference)
    softer, assumed = (
        1 / _inertias(context, context.code.local_inertia, n, moment) for n in (actual, reference)
    )
    return np.maximum(softer - assumed, 0)
