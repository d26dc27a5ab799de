"""Search over the stirrup types for cheap designs. `bar_search` finds the main bars inside each type."""

import math
from itertools import accumulate

from frpbeam.checks.context import failures
from frpbeam.checks.secondary_bars import needs_side_bars
from frpbeam.checks.shear import shear_checks
from frpbeam.design.assembly import Candidate
from frpbeam.design.bar_search import BarSearch, SearchPlan
from frpbeam.design.face_layout import FacePair
from frpbeam.design.secondary import side_spacings_by_cost
from frpbeam.design.stirrup_zones import allowed_spacings, stirrup_cost, stirrup_zones
from frpbeam.design.task import DesignTask
from frpbeam.model.bars import Stirrups
from frpbeam.model.conventions import HOGGING
from frpbeam.reinforcement.bends import hook_depth

_SHALLOW_HEIGHT = 254.0  # mm; a member no deeper needs no stirrups just to hold its bars
_MOST_SHEAR_WITHOUT_STIRRUPS = 1.3  # the utilisation from which more main bars are unlikely to be enough
_MOST_SIDE_SPACINGS = 3  # that are tried, before the side bars are left to follow the main bars
_FULL_EFFORT = 16  # the stirrup types after the first keep their effort in proportion to this


def find_candidates(plan: SearchPlan, is_quick: bool) -> list[Candidate]:
    """Return the designs that the search finds, best first. If it `is_quick`, any one design will do.

    A pilot search first finds main bars that are stiff enough. They show what each stirrup type would cost.
    The designs have yet to pass a full check. The list is empty if none is found.
    """
    stirrup_types = _stirrup_types_to_try(plan.task)
    pilot = _pilot_search(plan, stirrup_types)
    if pilot is None:
        return []
    if pilot.stirrups is None:
        stirrup_types = [None]
    searches = _successful_searches(pilot, stirrup_types, is_quick)
    if searches and not is_quick:
        winner = min(searches, key=lambda search: search.best.rank)
        winner.add_alternatives()
    candidates = []
    for search in searches:
        candidates += search.candidates
    return sorted(candidates, key=lambda candidate: candidate.rank)


def _stirrup_types_to_try(task: DesignTask) -> list[Stirrups | None]:
    """Return the stirrup types, thinnest first, and then None if the member may do without stirrups.

    Where details are kept simple, only those whose tails fit inside the cover are tried, if any do.
    """
    types = task.stirrup_types()
    if task.keeps_details_simple:
        # A narrow stirrup has its tails along its legs.
        inside_cover = task.beam.section.height - 2 * task.supply.cover
        types = [x for x in types if hook_depth(x.diameter, x.bend_radius) <= inside_cover + 1] or types
    if _may_omit_stirrups(task):
        return [*types, None]
    return [*types]


def _may_omit_stirrups(task: DesignTask) -> bool:
    """Say whether the bars need no stirrups to hold them, as in a slab or a plain, shallow member."""
    section = task.beam.section
    if section.webs > 1 or section.bottom.thickness or task.flanges:
        return False
    has_bars_to_hold = task.demands.bends(HOGGING) or needs_side_bars(task.context_with((), ()))
    return task.code.is_slab or section.height <= _SHALLOW_HEIGHT or not has_bars_to_hold


def _pilot_search(plan: SearchPlan, stirrup_types: list[Stirrups | None]) -> BarSearch | None:
    """Return a search that has found stiff enough bars in the first stirrup type, or else with no stirrups.

    The thinnest stirrups leave the most room, so if no bars fit in them, none fit in others.
    """
    for stirrups in stirrup_types:
        if stirrups in (stirrup_types[0], None):
            pilot = BarSearch(plan, stirrups)
            if pilot.first_stiff_pair:
                return pilot
    return None


def _successful_searches(
    pilot: BarSearch, stirrup_types: list[Stirrups | None], is_quick: bool
) -> list[BarSearch]:
    """Search each stirrup type that could win, and return the searches that found candidates.

    The types are taken in order of what they would cost around the pilot's bars.
    """
    plan, pair = pilot.plan, pilot.first_stiff_pair
    assert pair is not None
    costs = {stirrups: _cost_of_stirrups(stirrups, pair) for stirrups in stirrup_types}
    side_spacings = _side_spacings_to_try(pair)
    workable = [stirrups for stirrups in stirrup_types if costs[stirrups] < math.inf]
    workable.sort(key=lambda stirrups: costs[stirrups])
    searches: list[BarSearch] = []
    for stirrups in dict.fromkeys([*workable, *stirrup_types[-2:]]):  # more bars may save the last two
        costs_of_rest = [search.best.cost - costs[search.stirrups] for search in searches if search.stirrups]
        if searches:
            best_cost = min(search.best.cost for search in searches)
            expected_cost = min(costs_of_rest, default=pair.cost) + costs[stirrups]
            could_win = expected_cost < (1 + plan.stirrup_slack) * best_cost
            if is_quick or not could_win:
                continue
        if is_quick:
            effort = 0
        elif costs_of_rest:
            effort = plan.effort**2 // _FULL_EFFORT
        else:
            effort = plan.effort
        for side_spacing in side_spacings:
            search = _search_after(pilot, stirrups, side_spacing)
            search.run(effort, must_find=not (searches or side_spacing))
            if search.candidates:
                searches.append(search)
            if searches:
                break
    return searches


def _search_after(pilot: BarSearch, stirrups: Stirrups | None, side_spacing: float) -> BarSearch:
    """Return a search that starts from what the pilot has learnt; the pilot itself, if it is that search."""
    if stirrups == pilot.stirrups and not side_spacing:
        return pilot
    search = BarSearch(pilot.plan, stirrups, side_spacing)
    search.learn_from(pilot)
    return search


def _side_spacings_to_try(pair: FacePair) -> list[float]:
    """Return the cheapest spacing of side bars, then ever closer ones, and lastly zero for any spacing.

    Closer side bars ask less of the main bars, so they are the ones to fall back on.
    """
    closest_so_far = accumulate(side_spacings_by_cost(pair), min)
    ever_closer = list(dict.fromkeys(closest_so_far))
    return [*ever_closer[:_MOST_SIDE_SPACINGS], 0.0]


def _cost_of_stirrups(stirrups: Stirrups | None, pair: FacePair) -> float:
    """Return about what a stirrup type would cost around these main bars; infinite if it fails in shear."""
    task, layers = pair.task, pair.layers
    if stirrups is None:
        context = task.context_with(layers, ())
        failed = failures(context, shear_checks(context))
        if all(outcome.demand < _MOST_SHEAR_WITHOUT_STIRRUPS * outcome.capacity for outcome in failed):
            return 0.0
        return math.inf
    allowed = allowed_spacings(task, layers, stirrups)
    if not allowed.all():
        return math.inf
    count = sum((zone.end - zone.start) / zone.spacing for zone in stirrup_zones(task, stirrups, allowed))
    return count * stirrup_cost(task, stirrups)
