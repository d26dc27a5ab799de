"""Check a typed outline and its holes. Only this imports Shapely, so other shapes do not wait for it."""

from itertools import chain, combinations

from shapely import Polygon, affinity

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import Fault
from frpbeam.model.input.key_types import MOST_CORNERS
from frpbeam.model.section import Section
from frpbeam.model.strips import Loop


def build_polygon(outline: Loop, holes: tuple[Loop, ...], fault: Fault) -> Section | None:
    """Return the cross-section with this outline and these holes, or None if they make no valid shape.

    Each lists its corners in order, as (horizontal coordinate, depth below the top face) in mm. Nothing is
    raised: `fault(key, message)` is called for each problem.
    """
    count = len(outline) + sum(map(len, holes))
    if count > MOST_CORNERS:
        fault("section.holes", f"bring the corners to {count}, which is over the limit of {MOST_CORNERS}")
        return None
    keys = ["section.outline", *(f"section.holes[{n}]" for n in range(1, len(holes) + 1))]
    loops = dict(zip(keys, _tidied([outline, *holes])))
    faults = _malformed(loops) or _misplaced(loops)
    for key, message in faults.items():
        fault(key, message)
    if faults:
        return None
    outline, *tidied_holes = loops.values()
    whole = Polygon(outline, tidied_holes)
    mirrored = affinity.scale(whole, -1, 1, origin=(0, 0))
    is_symmetric = whole.symmetric_difference(mirrored).area < 1e-3 * whole.area
    return Section.polygon(outline, tuple(tidied_holes), is_symmetric)


def _tidied(loops: list[Loop]) -> list[Loop]:
    """Return the loops centred across, with no corner repeated, and no slivers left by mixed units."""
    corners = list(chain.from_iterable(loops))
    across = _snapped([x for x, _ in corners])
    depths = _snapped([y for _, y in corners])
    outline_places = [across[x] for x, _ in loops[0]]
    centre = (min(outline_places, default=0) + max(outline_places, default=0)) / 2
    tidied = []
    for loop in loops:
        moved = [(across[x] - centre, depths[y]) for x, y in loop]
        following = moved[1:] + moved[:1]
        tidied.append(tuple(corner for corner, after in zip(moved, following) if corner != after))
    return tidied


def _snapped(values: list[float]) -> dict[float, float]:
    """Return what each coordinate becomes, so that those within `SAME_PLACE` are equal, or are zero."""
    snapped, last = {}, -float("inf")
    for value in sorted(values):
        if value - last > SAME_PLACE:
            last = value
        snapped[value] = 0.0 if abs(last) <= SAME_PLACE else last
    return snapped


def _malformed(loops: dict[str, Loop]) -> dict[str, str]:
    """Return a message, by key, for each loop that encloses no area or crosses itself."""
    faults = {}
    for key, loop in loops.items():
        if len(loop) < 3 or not Polygon(loop).convex_hull.area:
            faults[key] = 'encloses no area; give at least three corners, each as ["across", "depth"]'
        elif not Polygon(loop).is_valid:
            faults[key] = "crosses or touches itself; list the corners in order round the edge"
    return faults


def _misplaced(loops: dict[str, Loop]) -> dict[str, str]:
    """Return a message, by key, for an outline whose top is not at zero, or for each misplaced hole."""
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
