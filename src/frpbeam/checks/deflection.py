"""Live and long-term deflection of each span, in each service state.

Live deflection is that under all loads less that under the permanent ones, each with its own cracking.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from frpbeam.actions.service_states import service_states
from frpbeam.checks.context import Case, Trial, not_made
from frpbeam.checks.deflection_steps import DeflectingLoad, deflection_step
from frpbeam.checks.stiffness import Response, respond, stiffness_rule
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.methods.terms import let
from frpbeam.model.result import Array

LIVE, LONG_TERM = "deflection-live", "deflection-long-term"
_PROJECTION = 2  # an overhang of so many heights or less only turns with its support


class Movement(NamedTuple):
    """One check's deflections by state and node, and the length that limits them at each cell's ends."""

    id: str
    response: Response
    shapes: Array
    lengths: Array
    limits: Array
    utilisations: Array


@np.errstate(all="ignore")
def movements(case: Case) -> list[Movement]:
    """Empty if a face with no bars would crack."""
    if case.movements is None:
        is_integrated = case.code.inertia is None
        stiffnesses = range(1 if is_integrated else len(case.demands.flexibilities))
        states = [service_states(case.demands, number) for number in stiffnesses]
        # Settlement may crack the beam before the live load comes, and so hide some of what that adds.
        states += [each._replace(settled=None) for each in states if each.settled]
        responses = [respond(case, each, stiffness_rule(case.code)) for each in states]
        sound = [response for response in responses if response] if all(responses) else []
        case.movements = [movement for response in sound for movement in _movements(case, response)]
    return case.movements


def _movements(case: Case, response: Response) -> Iterator[Movement]:
    bases = [state.base for state in response.loaded.states.states]
    live = response.total - response.total[bases]
    is_loaded = (np.arange(len(bases)) != bases)[:, None, None]
    for id, shapes in (
        (LIVE, live),
        (LONG_TERM, case.code.long_term(response.total, live, response.sustained)),
    ):
        at_ends = shapes[:, case.grid.cell_nodes]
        lengths = _limiting_lengths(case, at_ends)
        limits = _live_limits(case, lengths) if id == LIVE else case.code.settings.long_term_deflection_limit
        used = np.where(is_loaded, np.abs(at_ends) * limits / lengths, -1.0)
        yield Movement(id, response, shapes, lengths, np.broadcast_to(limits, lengths.shape), used)


def _live_limits(case: Case, lengths: Array) -> Array | float:
    """Length over the allowed deflection. An overhang that is held to its own length may have its own."""
    beam, (usual, of_overhang) = case.beam, map(case.code.live_deflection_limit, (False, True))
    if usual == of_overhang:
        return usual
    overhangs = [length * beam.is_overhang(span) for span, length in enumerate(beam.clear_spans)]
    return np.where(lengths == np.array(overhangs)[case.grid.span, None], of_overhang, usual)


def _limiting_lengths(case: Case, shapes: Array) -> Array:
    """The clear span. An overhang that the span behind lifts, or a mere projection, is held to that span."""
    grid, beam = case.grid, case.beam
    clear = beam.clear_spans
    lengths = np.array(clear)[grid.span, None] + 0 * shapes
    for span, back, outward in ((0, 1, -1), (-1, -2, 1)) if len(clear) > 1 else ():
        if grid.holds[span] or not grid.holds[back - outward]:
            continue
        cells = grid.cells_of(span % len(clear))
        own, dx = shapes[:, cells][:, ::outward, ::outward], grid.dx[cells][::outward]
        tip = own[:, -1, 1]
        by_turning = own[:, 0, 0] + (own[:, 0, 1] - own[:, 0, 0]) * grid.lengths[span] / dx[0]
        is_lifted = (shapes[:, cells] < 0) & (tip - by_turning > -0.01 * np.abs(tip))[:, None, None]
        is_projection = clear[span] <= _PROJECTION * beam.section.height
        lengths[:, cells] = np.where(is_lifted | is_projection, max(clear[span], clear[back]), clear[span])
    return lengths


def worst_of(movement: Movement, cells: slice = slice(0, None)) -> tuple[int, int, int]:
    """The state, the cell and its end."""
    ratios = movement.utilisations[:, cells]
    row, cell, end = map(int, np.unravel_index(first_of_largest(ratios.ravel()), ratios.shape))
    return row, cells.start + (cell if ratios.max() > 0 else min(24, ratios.shape[1] // 2)), end


def deflection_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    grid = case.grid
    if not movements(case):
        yield from (not_made(id, "a face with no bars would crack") for id in (LIVE, LONG_TERM))
    for movement in movements(case):
        row, cell, end = worst_of(movement) if span is None else worst_of(movement, grid.cells_of(span))
        cause = partial(movement.response.loaded.states.cause, case.demands, row)
        yield Trial(float(grid.x[cell + end]), None, partial(_outcome, case, movement, row, cell, end), cause)


def _outcome(case: Case, movement: Movement, row: int, cell: int, end: int, code: Code) -> list[Outcome]:
    response, span, node = movement.response, int(case.grid.span[cell]), cell + end
    base = response.loaded.states.states[row].base
    loadings = (
        DeflectingLoad("D+L", "all the", response.total[row, node], row, row),
        DeflectingLoad("D", "permanent", response.total[base, node], base, base),
        DeflectingLoad("sus", "sustained", response.sustained[row, node], row, row + len(response.total)),
    )
    total, dead, sustained = (deflection_step(case, code, response, span, node, each) for each in loadings)
    demand = let("Delta_L", total - dead, "length", "Live-load deflection")
    limit = float(movement.limits[row, cell, end])
    if movement.id == LONG_TERM:
        demand = let("Delta_LT", code.long_term(total, demand, sustained), "length", "Long-term deflection")
    if float(demand) < 0:
        demand = let("Delta_up", 0 - demand, "length", "Upward deflection")
    length = movement.lengths[row, cell, end]
    if length == case.grid.lengths[span]:
        length = code.name("L", length, "length", f"Span {span + 1}")
    else:
        is_own = length == case.beam.clear_spans[span]
        length = code.name("L_n", length, "length", "Clear span" + ("" if is_own else " behind the overhang"))
    allowed = let("Delta_max", length / limit, "length", "Allowed deflection")
    return [Outcome(movement.id, demand, allowed, "length")]
