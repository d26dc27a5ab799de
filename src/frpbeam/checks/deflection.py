"""The checks of live-load and long-term deflection, for each span in each service state.

A service state is one arrangement of the service loads. Live-load deflection is the deflection under all
the loads less that under the permanent loads, each with its own cracking.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from frpbeam.actions.pattern_search import PatternSearch, Start, has_regular_loads, optional_parts
from frpbeam.actions.service_states import ServiceStates, service_states
from frpbeam.checks.context import CheckContext, PendingCheck, not_made
from frpbeam.checks.deflection_steps import DeflectingLoad, deflection_step
from frpbeam.checks.stiffness import Response, respond, stiffness_rule
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.mechanics.member.load_direction import bearing_direction, net_direction
from frpbeam.methods.terms import Value, array_of, let
from frpbeam.model.result import Array

LIVE, LONG_TERM = "deflection-live", "deflection-long-term"
_OWN_BENDING = 0.01  # of the tip's movement; an overhang that bends up by so much is held to its own length
# The search over patterns goes on from so many of the worst states, if they come this near to the very worst.
_MOST_STARTS, _NEAR_THE_WORST = 3, 0.6
_MOST_ROUNDS = 6  # bounds the time that a search takes
# Under regular loads the search seldom adds anything, and has added a fifth at most. It starts here.
_NEAR_THE_LIMIT = 0.6
_FAR_FROM_THE_LIMIT = 0.25  # under any loads; the most that the search has been seen to add is about half


class Movement(NamedTuple):
    """The deflections that one check limits, live or long-term, in each of a set of service states.

    `lengths`, `limits` and `utilisations` are by state, cell and end of the cell. The allowed deflection is
    the length over the limit. A state with no variable load has a utilisation of -1.
    """

    id: str
    response: Response
    shapes: Array  # deflections in mm, by state and node
    lengths: Array
    limits: Array
    utilisations: Array
    by_span: Array  # the largest utilisation, by state and span


class WorstPlace(NamedTuple):
    """The service state, the cell, and the end of that cell (0 or 1) at which a deflection governs."""

    state: int
    cell: int
    end: int


class _KnownMovements:
    """A cache of the result of `movements`."""

    found: list[Movement] | None = None


@np.errstate(all="ignore")
def movements(context: CheckContext) -> list[Movement]:
    """Return the live-load and long-term deflections, and their utilisations, under the service loads.

    Each `Movement` is for one of those two checks, and holds a batch of the arrangements of load that were
    tried. The list is empty if a face with no bars would crack.
    """
    cache = context.bar_cache(_KnownMovements)
    if cache.found is None:
        cache.found = _find_movements(context)
    return cache.found


def _find_movements(context: CheckContext) -> list[Movement]:
    stiffness_count = len(context.demands.flexibilities)
    if context.code.inertia is None:  # integrating the curvature needs no assumed stiffness
        stiffness_count = 1
    found: list[Movement] = []
    for number in range(stiffness_count):
        searched = _search(context, service_states(context.demands, number))
        if not searched:
            return []
        found += searched
    return found


def _search(context: CheckContext, states: ServiceStates) -> list[Movement]:
    """Return the movements in these states, and in the further patterns that the worst of them lead to.

    The list is empty if a face with no bars would crack.
    """
    found = _solved(context, states)
    if not _is_worth_searching(context, found):
        return found
    search = PatternSearch(context.demands, states)
    for _ in range(_MOST_ROUNDS):
        next_states = search.next_states(_starts(found))
        if not next_states:
            break
        further = _solved(context, next_states)
        if not further:
            return []
        found = found + further
    return found


def _is_worth_searching(context: CheckContext, found: list[Movement]) -> bool:
    """Say whether a further pattern may matter. Both choices of a single part are among the first."""
    if len(optional_parts(context.demands)) < 2:
        return False
    utilisations = [movement.by_span.max() for movement in found]
    if has_regular_loads(context.demands):
        return any(_NEAR_THE_LIMIT < used <= 1 + 1e-9 for used in utilisations)
    return any(used > _FAR_FROM_THE_LIMIT for used in utilisations)


def _solved(context: CheckContext, states: ServiceStates) -> list[Movement]:
    """Return the movements in these states, or none if a face with no bars would crack."""
    # Settlement may crack the beam before the live load comes, and so hide some of what that adds.
    variants = [states]
    if states.settled:
        variants.append(states._replace(settled=None))
    found: list[Movement] = []
    for variant in variants:
        response = respond(context, variant, stiffness_rule(context.code))
        if not response:
            return []
        found += _movements(context, response)
    return found


def _starts(found: list[Movement]) -> Iterator[Start]:
    """Yield the states that come nearest to each limit, and the worst state of each of the worst spans."""
    for id in (LIVE, LONG_TERM):
        own = [movement for movement in found if movement.id == id]
        states = [state for movement in own for state in movement.response.loaded.states.states]
        by_span = np.vstack([movement.by_span for movement in own])
        by_span = by_span.round(9)  # so that noise does not choose between equal states
        worst = np.argsort(-by_span, axis=None, kind="stable")[:_MOST_STARTS].tolist()
        places = [divmod(index, by_span.shape[1]) for index in worst]
        worst_spans = np.argsort(-by_span.max(axis=0), kind="stable")[:_MOST_STARTS].tolist()
        places += [(int(by_span[:, span].argmax()), span) for span in worst_spans]
        for row, span in dict.fromkeys(places):
            if by_span[row, span] > _NEAR_THE_WORST * by_span.max():
                yield Start(states[row], span)


def _movements(context: CheckContext, response: Response) -> Iterator[Movement]:
    """Yield the live and then the long-term deflections of a response, with their utilisations."""
    grid, code = context.grid, context.code
    bases = [state.base for state in response.loaded.states.states]
    live = response.total - response.total[bases]
    is_loaded = (np.arange(len(bases)) != bases)[:, None, None]
    long_term = array_of(code.long_term(response.total, live, response.sustained))
    for id, shapes in ((LIVE, live), (LONG_TERM, long_term)):
        at_ends = shapes[:, grid.cell_nodes]
        lengths, limits = _lengths_and_limits(context, id, at_ends)
        used = np.where(is_loaded, np.abs(at_ends) * limits / lengths, -1.0)
        by_span = np.maximum.reduceat(used.reshape(len(used), -1), 2 * grid.ends[:-1], axis=1)
        yield Movement(id, response, shapes, lengths, limits, used, by_span)


def _lengths_and_limits(context: CheckContext, id: str, shapes: Array) -> tuple[Array, Array]:
    """Return the length that limits each deflection, and that length over the allowed deflection.

    The length is the clear span. By our own rule, an overhang takes the length of the adjacent span, if that
    is longer, in two cases: that span lifts it, or it is a short projection.
    """
    grid, beam, clear = context.grid, context.beam, context.beam.clear_spans
    usual = of_overhang = context.code.settings.long_term_deflection_limit
    if id == LIVE:
        usual, of_overhang = map(context.code.live_deflection_limit, (False, True))
    lengths, limits = np.empty(shapes.shape), np.full(shapes.shape, float(usual))
    lengths[:] = np.array(clear)[grid.span, None]
    # A member that rests upward on its supports is lifted downward.
    down = bearing_direction(beam) or net_direction(beam, beam.loads)
    for span in filter(beam.is_overhang, range(len(clear))):
        cells = grid.cells_of(span)
        outward = 1 if grid.holds[span] else -1
        back = span - outward
        share: Array | float = 0.0  # of the way from the overhang's own limit to that of the span behind
        if 0 <= back < len(clear) and not beam.is_overhang(back) and clear[back] > clear[span]:
            share = 1.0
            if not beam.is_projection(span):
                share = _lifted_by_turning(context, span, outward, down * shapes[:, cells])
            lengths[:, cells] = share * clear[back] + (1 - share) * clear[span]
        limits[:, cells] = share * usual + (1 - share) * of_overhang
    return lengths, limits


def _lifted_by_turning(context: CheckContext, span: int, outward: int, shapes: Array) -> Array:
    """Return 1 where an overhang rises only because its support turns, and 0 where it bends up or sinks.

    The value falls from 1 to 0 as the overhang's own bending grows to `_OWN_BENDING` of the tip's movement,
    so that a very small load cannot make the limit jump.
    """
    grid = context.grid
    from_root = shapes[:, ::outward, ::outward]
    first_cell = grid.dx[grid.cells_of(span)][::outward][0]
    root, next_node, tip = from_root[:, 0, 0], from_root[:, 0, 1], from_root[:, -1, 1]
    by_turning = root + (next_node - root) * grid.lengths[span] / first_cell
    bent_up = (by_turning - tip) / np.maximum(_OWN_BENDING * np.abs(tip), 1e-30)
    return (shapes < 0) * (1 - np.clip(bent_up, 0, 1).round(3))[:, None, None]


def worst_of(movement: Movement, cells: slice = slice(0, None)) -> WorstPlace:
    """Return the arrangement of service loads and the place at which a deflection is most utilised.

    `cells` limits the search to some cells of the grid along the beam. The result holds three indices: of the
    arrangement, of the cell in the whole grid, and of that cell's left (0) or right (1) end.
    """
    ratios = movement.utilisations[:, cells]
    state, cell, end = map(int, np.unravel_index(first_of_largest(ratios.ravel()), ratios.shape))
    deflects = ratios.max() > 0
    if not deflects:  # any place would do, so name one that is clear of the support
        cell = min(24, ratios.shape[1] // 2)
    return WorstPlace(state, cells.start + cell, end)


def deflection_checks(context: CheckContext, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks of live and long-term deflection, each at its worst place in the beam or in a span.

    They are reported as not made if a face with no bars would crack. `span` is counted from 0; None takes the
    whole beam.
    """
    if not movements(context):
        for id in (LIVE, LONG_TERM):
            yield not_made(id, "a face with no bars would crack")
    cells = slice(0, None) if span is None else context.grid.cells_of(span)
    for movement in movements(context):
        worst = worst_of(movement, cells)
        at = float(context.grid.x[worst.cell + worst.end])
        cause = partial(movement.response.loaded.states.cause, context.demands, worst.state)
        yield PendingCheck(at, None, partial(_outcome, context, movement, worst), cause)


def _outcome(context: CheckContext, movement: Movement, worst: WorstPlace, code: Code) -> list[Outcome]:
    """Return the check of one deflection, with the steps that a report shows."""
    response, state = movement.response, worst.state
    span, node = int(context.grid.span[worst.cell]), worst.cell + worst.end
    base = response.loaded.states.states[state].base
    loadings = (
        DeflectingLoad("D+L", "all the", response.total[state, node], state, state),
        DeflectingLoad("D", "permanent", response.total[base, node], base, base),
        DeflectingLoad(
            "sus", "sustained", response.sustained[state, node], state, state + len(response.total)
        ),
    )
    total, dead, sustained = (deflection_step(context, code, response, span, node, each) for each in loadings)
    demand = let("Delta_L", total - dead, "length", "Live-load deflection")
    if movement.id == LONG_TERM:
        demand = let("Delta_LT", code.long_term(total, demand, sustained), "length", "Long-term deflection")
    if float(demand) < 0:
        demand = let("Delta_up", 0 - demand, "length", "Upward deflection")
    length = _named_length(context, code, span, movement.lengths[worst])
    allowed = let("Delta_max", length / float(movement.limits[worst]), "length", "Allowed deflection")
    return [Outcome(movement.id, demand, allowed, "length")]


def _named_length(context: CheckContext, code: Code, span: int, length: float) -> Value:
    """Return the length that limits a span's deflection, named for what it is."""
    clear_spans = context.beam.clear_spans
    if length == context.grid.lengths[span]:
        return code.name("L", length, "length", f"Span {span + 1}")
    if length == clear_spans[span]:
        return code.name("L_n", length, "length", "Clear span")
    if length in clear_spans:
        return code.name("L_n", length, "length", "Clear span behind the overhang")
    return code.name("L_n", length, "length", "Between the overhang's length and the span's behind it")
