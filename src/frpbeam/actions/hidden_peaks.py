"""The peaks that the moment has when some loads are absent.

A load that may be absent can hide a peak: with it, the moment rises on past that place. The peak is still a
critical section for the bars whenever that load is away.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import STRENGTH
from frpbeam.actions.demands import Demands
from frpbeam.mechanics.member.grid import highest
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array, Indices, Mask

# Up to this many groups of loads, every choice of them is tried.
_MOST_FOR_EVERY_CHOICE = 7
# Up to this many, any two may be absent or may act alone. With more, any one may.
_MOST_FOR_PAIRS = 12


class Peak(NamedTuple):
    """A peak of the moment: its place, its moment under the loads that give it, and the envelope there."""

    at: float
    moment: float
    envelope: float


def hidden_peaks(demands: Demands, bending: str) -> list[Peak]:
    """Return the local peaks of the factored moment, with and without the loads that may be absent.

    Such a peak may not show in the envelope, but is still a critical section for the bars. `bending` is
    "sagging" or "hogging". Every strength combination is tried, with each choice of the loads that may be
    absent (or, if they are many, with some choices). Each peak has its place in mm, its moment in N·mm and
    the envelope there, and they run from left to right.

    The list is empty if there can be none but those of the combinations with all their loads.
    """
    key = "hidden peaks", bending
    if key not in demands.memo:
        is_needed = demands.bends(bending) and _may_hide_a_peak(demands)
        demands.memo[key] = _find_peaks(demands, bending) if is_needed else []
    return demands.memo[key]


def _may_hide_a_peak(demands: Demands) -> bool:
    """Say whether the peaks must be searched for.

    They need not be with one dead load and one group of optional loads, if a combination omits that group.
    """
    groups = _groups(demands)
    if max(groups) > 0 or groups.count(-1) > 1 or demands.is_negligible.any():
        return True
    is_optional = np.tile(groups, len(demands.flexibilities)) == 0
    acts = demands.factors(STRENGTH).adverse > 0
    return not (acts.any(axis=1) & ~acts[:, is_optional].any(axis=1)).any()


def _find_peaks(demands: Demands, bending: str) -> list[Peak]:
    """Return the local peaks of the moment under each distinct loading, from left to right."""
    grid, factors = demands.grid, demands.unpruned_factors
    is_present = _choices(demands)[:, None]
    rows = len(demands.is_vehicle)
    adverse = (factors.adverse * is_present).reshape(-1, rows)
    relieving = (factors.relieving * is_present).reshape(-1, rows)
    numbers = {row.tobytes(): number for number, row in enumerate(np.hstack([adverse, relieving]))}
    distinct = list(numbers.values())
    loadings = factors._replace(adverse=adverse[distinct], relieving=relieving[distinct])

    samples = SIGN[bending] * demands.moments(np.arange(len(grid.dx))[None], np.array([[0.0], [0.5], [1.0]]))
    start, middle, end = loadings.totals(samples).transpose(1, 0, 2)
    moment, t = highest(start, end, 4 * middle - 2 * (start + end))
    moment[:, ~grid.is_clear] = -1.0
    is_peak = moment > demands.least_moment
    is_peak[:, 1:] &= moment[:, 1:] >= moment[:, :-1] * (1 - 1e-9)
    is_peak[:, :-1] &= moment[:, :-1] >= moment[:, 1:] * (1 - 1e-9)
    cell = is_peak.nonzero()[1]
    if not len(cell):
        return []
    share, own = t[is_peak], moment[is_peak]
    kept = _outermost(cell, share, own)
    cell, share, own = cell[kept], share[kept], own[kept]
    places = grid.x[cell] + share * grid.dx[cell]
    envelope = demands.moment(SIGN[bending], cell, share)
    peaks = map(Peak, places.tolist(), own.tolist(), envelope.tolist())
    return sorted(peak for peak in peaks if not demands.is_idle(bending, peak.at))


def _outermost(cell: Indices, share: Array, moment: Array) -> Indices:
    """Return the indices of the first and the last peak in each cell, which are nearest to the ends of bars.

    Of several peaks at one place, the highest is taken.
    """
    kept = []
    for direction in (1, -1):
        order = np.lexsort((-moment, direction * share, cell))
        kept.append(order[np.diff(cell[order], prepend=-1) > 0])
    return np.union1d(*kept)


def _choices(demands: Demands) -> Mask:
    """Return which rows of effects are present, for each choice of the groups that may be absent."""
    group_of_row = np.tile(_groups(demands), len(demands.flexibilities))
    count = int(group_of_row.max()) + 1
    if count <= _MOST_FOR_EVERY_CHOICE:
        most = count
    elif count <= _MOST_FOR_PAIRS:
        most = 2
    else:
        most = 1
    sizes = [size for size in range(count + 1) if min(size, count - size) <= most]
    choices = [present for size in sizes for present in combinations(range(count), size)]
    is_on = np.zeros((len(choices), count + 1), dtype=bool)
    is_on[:, -1] = True  # the loads that are always there
    for row, present in zip(is_on, choices):
        row[list(present)] = True
    return is_on[:, group_of_row] & ~demands.is_negligible


def _groups(demands: Demands) -> list[int]:
    """Return the number of each part's group, or -1 if the part is never absent.

    Each concentrated load is a group, and so are the vehicles, and the spread loads of a case and direction.
    """
    numbers: dict[object, int] = {}
    groups = []
    for part, is_negligible in zip(demands.parts, demands.is_negligible):
        if is_negligible or not part.may_be_absent:
            groups.append(-1)
            continue
        name: object = part.case
        if part.loads:
            load = part.loads[0]
            name = part.case, load.is_reversed, load.is_moment, None if load.is_spread else load.start
        groups.append(numbers.setdefault(name, len(numbers)))
    return groups
