"""Add or lengthen bars until no span deflects too much, each time where that buys most."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.checks.deflection import movements
from frpbeam.design.curtailment import REACHES, Choice, Plan, Want
from frpbeam.model.result import Array

Pair = tuple[Plan, Plan]  # bottom and top
_MOST_STEPS = 60
_WELL_WITHIN = 0.98


class Stiffened(NamedTuple):
    """`used` is the largest deflection over its limit. If that is too much, `plans` are as far as it got."""

    plans: Pair
    used: float
    has_grown: bool


class _Move(NamedTuple):
    side: int
    lengthens: bool


def _used(plans: Pair) -> Array:
    """By span."""
    job = plans[0].face.job
    found = movements(job.sketch(plans[0].layers + plans[1].layers, ()))
    if not found:
        return np.full(len(job.beam.spans), np.inf)
    by_cell = np.max([movement.utilisations.max(axis=(0, 2)) for movement in found], axis=0)
    return np.maximum.reduceat(by_cell, job.grid.ends[:-1])


def stiffened(plans: Pair, target: float) -> Stiffened:
    used, has_grown = _used(plans), False
    for _ in range(_MOST_STEPS):
        failing = np.flatnonzero(used > target).tolist()
        if not failing or np.isinf(used).any() or not (step := _step(plans, used, failing, target)):
            break
        (plans, used), has_grown = step, True
    if has_grown and used.max() < _WELL_WITHIN * target:
        plans, used = _trimmed(plans, used, target)
    return Stiffened(plans, float(used.max()), has_grown)


def _trimmed(plans: Pair, used: Array, target: float) -> tuple[Pair, Array]:
    """Bars that were lengthened before more were added may no longer need it."""
    for most in range(max(choice.reach for plan in plans for choice in plan.choices)):
        bottom, top = (
            Plan.of(face, ladder, tuple(Choice(rung, min(reach, most)) for rung, reach in choices))
            for face, ladder, choices, _ in plans
        )
        if bottom and top and (after := _used((bottom, top))).max() <= target:
            return (bottom, top), after
    return plans, used


def _step(plans: Pair, used: Array, failing: list[int], target: float) -> tuple[Pair, Array] | None:
    """Each move is tried on all the failing spans at once, and each span then takes its best."""
    job = plans[0].face.job
    tried, worths = {}, {}
    for move in _moves(plans):
        if (moved := _moved(plans, dict.fromkeys(failing, move))) and moved != plans:
            tried[move] = moved, (after := _used(moved))
            gains = (used - np.maximum(after, target))[failing]
            costs = [_added_cost(plans[move.side], moved[move.side], span) for span in failing]
            worths[move] = gains / np.maximum(costs, 1e-9) * np.not_equal(costs, 0)
    if not tried:
        return None
    table = np.array(list(worths.values()))
    if not job.curtails:  # one choice serves every span, so the worst decides
        table = table[:, [int(used[failing].argmax())] * len(failing)]
    best = (table / max(np.abs(table).max(), 1e-300)).round(5).argmax(axis=0)
    chosen = {span: list(tried)[move] for span, move in zip(failing, best.tolist())}
    if table.max() <= 0 and not _may_turn(used, failing, list(tried.values())):
        return None
    if len(moves := set(chosen.values())) == 1:
        return tried[moves.pop()]
    return (moved, _used(moved)) if (moved := _moved(plans, chosen)) else tried[chosen[failing[0]]]


def _may_turn(used: Array, failing: list[int], tried: list[tuple[Pair, Array]]) -> bool:
    """A bar that starts a new row may do no good until more follow it."""
    return any((after[failing] < 1.02 * used[failing]).all() for _, after in tried) and used.max() < 1.2


def _moves(plans: Pair) -> Iterator[_Move]:
    for side, plan in enumerate(plans):
        if plan.face.sufficiency.is_stretched.any():
            yield _Move(side, False)
            if plan.face.job.curtails and plan.groups:
                yield _Move(side, True)


def _moved(plans: Pair, moves: dict[int, _Move]) -> Pair | None:
    found = []
    for side, plan in enumerate(plans):
        choices = list(plan.choices)
        wanted = {
            (n, move) for span, move in moves.items() if move.side == side for n in plan.face.regions_of(span)
        }
        for number, move in sorted(wanted):
            choices[number] = _next_choice(plan, number, choices[number], move.lengthens)
        if (
            moved := plan
            if tuple(choices) == plan.choices
            else Plan.of(plan.face, plan.ladder, tuple(choices))
        ) is None:
            return None
        found.append(moved)
    return found[0], found[1]


def _next_choice(plan: Plan, number: int, choice: Choice, lengthens: bool) -> Choice:
    """The same if there is no more to be had."""
    face, ladder, region = plan.face, plan.ladder, plan.face.regions[number]
    if not face.sufficiency.is_stretched[region.cells].any():
        return choice
    if not lengthens:
        want = Want(face.stiffness(ladder.bars(choice.rung)), choice.reach)
        return face.choice(ladder, region, want, choice.rung + 1) or choice
    longer = (choice._replace(reach=reach) for reach in range(choice.reach + 1, len(REACHES)))
    return next(
        (each for each in longer if _cost(plan, number, each) > _cost(plan, number, choice) + 1e-9), choice
    )


def _cost(plan: Plan, number: int, choice: Choice) -> float:
    groups = plan.face.settled(plan.ladder, plan.face.regions[number], choice) or ()
    return plan.face.job.cost_of(layer for group in groups for layer in group.layers)


def _added_cost(before: Plan, after: Plan, span: int) -> float:
    numbers = before.face.regions_of(span)
    return sum(_cost(after, n, after.choices[n]) - _cost(before, n, before.choices[n]) for n in numbers)
