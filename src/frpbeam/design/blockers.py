"""Find why there is no design: the checks that the most bars that fit still fail."""

import math
from dataclasses import dataclass

from frpbeam.analysis.check import TITLES
from frpbeam.checks.context import Finding, governing, passes
from frpbeam.checks.run import ScopeFault, all_checks, scope_faults
from frpbeam.design.face_fit import FaceFit
from frpbeam.design.secondary import with_secondary_bars
from frpbeam.design.task import DesignTask
from frpbeam.detailing.end_supports import with_anchored_ends
from frpbeam.model.bars import Bars, Layer, Stirrups
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Result

# The ids of blockers. The first two are not the ids of checks.
LAPS = "laps"
MARGIN = "margin"
STIRRUP_FIT = "stirrup-fit"
_BAR_FIT = "bar-fit"
_SCOPE = "scope"
_STIRRUP_LEGS = "stirrup-legs"

_END_STEPS = 10  # a bar may be longer than its member by 1 m or 5 ft, for its embedments and hooks

_Failures = list[Finding]  # the checks that one arrangement of bars fails, worst first
_Kind = tuple[float, int]  # the diameter of a face's bars, and their number of rows
_HANGER_BARS: _Kind = (0.0, 0)  # stands for the bars of a face that is never in tension


@dataclass(frozen=True)
class Blocker(Result):
    """One reason why a member has no design; usually a check that no arrangement of bars passes.

    `utilisation` is that of the arrangement that comes closest, or None if the reason has no such number.
    """

    id: str
    title: str
    utilisation: float | None


def blockers_of(task: DesignTask) -> tuple[Blocker, ...]:
    """Return why a member has no design: the checks that the bars nearest to passing still fail, worst first.

    The task must keep no room for laps. So if its strongest bars pass, the one reason given is that the laps
    do not fit or, in a member that needs none, that the margin is too small. A member that is out of the
    code's scope, or in which no bars or stirrups fit, also gets a single reason.
    """
    if scope_faults_of(task):
        return (Blocker(_SCOPE, TITLES[_SCOPE], None),)
    stirrup_types = task.stirrup_types()
    if task.supply.stirrup_sizes and not stirrup_types:
        return (Blocker(STIRRUP_FIT, TITLES[STIRRUP_FIT], None),)
    thickest_by_legs = {stirrups.legs: stirrups for stirrups in stirrup_types}
    failures_by_stirrups = []
    for stirrups in dict.fromkeys([*stirrup_types[:1], *thickest_by_legs.values()]) or [None]:
        if arrangements := _failures_of_fullest_bars(task, stirrups):
            failures_by_stirrups.append(arrangements)
    if not failures_by_stirrups:
        return (Blocker(_BAR_FIT, TITLES[_BAR_FIT], None),)
    if any([] in arrangements for arrangements in failures_by_stirrups):  # some arrangement fails nothing
        if task.length > task.beam.stock_length - _END_STEPS * task.supply.steps.length:
            return (Blocker(LAPS, "Room for the laps", None),)
        return (Blocker(MARGIN, "Only the most bars that fit come near to passing", None),)
    return _as_blockers(_nearest_to_passing(failures_by_stirrups))


def scope_faults_of(task: DesignTask) -> list[ScopeFault]:
    """Return the reasons why the code does not cover the member, whatever its bars."""
    return list(scope_faults(task.context_with((), ())))


def _as_blockers(failures: _Failures) -> tuple[Blocker, ...]:
    """Return one blocker for each check that fails, at its worst."""
    blockers: dict[str, Blocker] = {}
    for finding in failures:
        check_id = finding.outcome.id
        utilisation = finding.utilisation if math.isfinite(finding.utilisation) else None
        blockers.setdefault(check_id, Blocker(check_id, TITLES[check_id], utilisation))
    return tuple(blockers.values())


def _failures_of_fullest_bars(task: DesignTask, stirrups: Stirrups | None) -> list[_Failures]:
    """Return, for each size and number of rows, what the most such bars fail; nothing if no bars fit."""
    faces = [_fullest_sets(task, bending, stirrups) for bending in BENDINGS]
    if not all(faces):
        return []
    bottom, top = faces
    arrangements = []
    for kind in bottom | top:
        if kind == _HANGER_BARS:
            continue
        layers: list[Layer] = []
        for sets in faces:
            last_set = list(sets.values())[-1]
            layers += sets.get(kind, last_set)
        context = with_anchored_ends(task.context_with(task.full_length(layers), [stirrups]))
        context = context.with_bars(with_secondary_bars(context, task.supply))
        findings = governing(context, all_checks(context))
        failures = [finding for finding in findings if not passes(finding.utilisation)]
        arrangements.append(sorted(failures, key=lambda finding: -finding.utilisation))
    return arrangements


def _fullest_sets(task: DesignTask, bending: str, stirrups: Stirrups | None) -> dict[_Kind, Bars]:
    """Return the most bars that one face holds, for each size and number of rows; nothing if none fit.

    A face that is never in tension gets only the lightest bars that hold the stirrups.
    """
    fit = FaceFit(task, bending, stirrups)
    sets: list[Bars] = []
    for size in task.supply.sizes:
        sets += fit.continuous_sets(size)
    if task.demands.bends(bending):
        return {(bars[0].diameter, len(bars)): bars for bars in sets}  # the last of a kind is its fullest
    if not stirrups:
        return {_HANGER_BARS: ()}
    if not sets:
        return {}
    return {_HANGER_BARS: sets[0]}


def _nearest_to_passing(failures_by_stirrups: list[list[_Failures]]) -> _Failures:
    """Return the failed checks of the best bars, in the stirrups that leave the fewest checks failing.

    Thin stirrups with two legs give the bars the most depth. They are passed over if they fail a check
    that other stirrups meet, since the stirrups are the design's own choice.
    """

    def worst_then_fewest(failures: _Failures) -> tuple[float, int]:
        return failures[0].utilisation, len(failures)

    def blame_on_stirrups(failures: _Failures) -> tuple[bool, int, float]:
        ids = {finding.outcome.id for finding in failures}
        return _STIRRUP_LEGS in ids, len(ids), failures[0].utilisation

    nearest_of_each = [min(arrangements, key=worst_then_fewest) for arrangements in failures_by_stirrups]
    return min(nearest_of_each, key=blame_on_stirrups)
