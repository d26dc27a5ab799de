"""Check a typed outline and its holes. Only this imports Shapely, so other shapes do not wait for it."""

from itertools import combinations

from shapely import Polygon, affinity

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import Fault
from frpbeam.model.input.key_types import MOST_CORNERS
from frpbeam.model.section import Section
from frpbeam.model.strips import Loop


def build_polygon(outline: Loop, holes: tuple[Loop, ...], fault: Fault) -> Section | None:
    if (count := len(outline) + sum(map(len, holes))) > MOST_CORNERS:
        fault("section.holes", f"bring the corners to {count}, which is over the limit of {MOST_CORNERS}")
        return None
    keys = ["section.outline", *(f"section.holes[{n}]" for n in range(1, len(holes) + 1))]
    loops = dict(zip(keys, _tidied([outline, *holes])))
    faults = {key: why for key, loop in loops.items() if (why := _fault_of(loop))} or _misplaced(loops)
    for key, why in faults.items():
        fault(key, why)
    if faults:
        return None
    outline, *inner = loops.values()
    whole = Polygon(outline, inner)
    mirrored = affinity.scale(whole, -1, 1, origin=(0, 0))
    return Section.polygon(
        outline, tuple(inner), whole.symmetric_difference(mirrored).area < 1e-3 * whole.area
    )


def _tidied(loops: list[Loop]) -> list[Loop]:
    """Centred across, with no corner repeated. Mixed units leave no slivers."""
    across, depths = (_snapped([corner[i] for loop in loops for corner in loop]) for i in (0, 1))
    places = [across[x] for x, _ in loops[0]]
    centre = (min(places, default=0) + max(places, default=0)) / 2
    moved = [[(across[x] - centre, depths[y]) for x, y in loop] for loop in loops]
    return [tuple(one for one, after in zip(loop, loop[1:] + loop[:1]) if one != after) for loop in moved]


def _snapped(values: list[float]) -> dict[float, float]:
    found, last = {}, -float("inf")
    for value in sorted(values):
        last = last if value - last <= SAME_PLACE else value
        found[value] = 0.0 if abs(last) <= SAME_PLACE else last
    return found


def _fault_of(loop: Loop) -> str:
    if len(loop) < 3 or not Polygon(loop).convex_hull.area:
        return 'encloses no area; give at least three corners, each as ["across", "depth"]'
    if not Polygon(loop).is_valid:
        return "crosses or touches itself; list the corners in order round the edge"
    return ""


def _misplaced(loops: dict[str, Loop]) -> dict[str, str]:
    (key, outline), *holes = ((key, Polygon(loop)) for key, loop in loops.items())
    if outline.bounds[1] != 0:
        return {key: "must have its highest corner at a depth of zero, as depths run down from the top face"}
    faults = {
        key: "is not wholly inside the outline; move it, or draw a notch as part of the outline"
        for key, hole in holes
        if not outline.contains_properly(hole)
    }
    for (first, one), (second, other) in combinations(holes, 2):
        if one.intersects(other):
            faults.setdefault(second, f"meets {first}; part them, or give them as one hole")
    return faults
