"""Find the least height of section for which a member has a design."""

import math
from collections.abc import Callable
from functools import lru_cache

from frpbeam.design.designer import Designer
from frpbeam.design.old_bars import FileKeys
from frpbeam.model.input.build import build_beam
from frpbeam.model.unit_names import INCH

_METRIC_STEP = 25  # mm; in US units, the step is 1 in
_GREATEST_HEIGHT = 4000  # mm; this bounds the search
_GROWTH = 1.3  # from a height that has no design to the next that is tried


def with_least_height(document: FileKeys, count_step: Callable[[], None]) -> FileKeys:
    """Return the beam file with the least height that has a design, or unchanged if no height has one.

    Heights are in steps of 25 mm or 1 in, and below that of a deep beam. The search is by bisection, which
    takes it that a section that works still works when deeper, as long as the code covers it. `count_step`
    reports progress.

    `document` is the parsed beam file. It is not changed itself.
    """
    beam = build_beam(document)
    is_in_inches = beam.file.units == "US"
    step = INCH if is_in_inches else _METRIC_STEP

    def with_height(steps: int) -> FileKeys:
        height = f"{steps} in" if is_in_inches else f"{_METRIC_STEP * steps} mm"
        return document | {"section": document["section"] | {"height": height}}

    @lru_cache(maxsize=1)  # the height that is found to be covered is the one that is designed next
    def designer_for(steps: int) -> Designer:
        return Designer(with_height(steps), count_step)

    def has_design(steps: int) -> bool:
        return bool(designer_for(steps).designs(is_quick=True))

    def covered_height(steps: int, too_shallow: int) -> int:
        """Return the greatest height up to this one that the code covers, or else `too_shallow`.

        An overhang may be too deep for the code at some heights, and carry too little to matter at others.
        """
        while steps > too_shallow and not designer_for(steps).is_in_scope:
            steps -= 1
        return steps

    # From here on, every height is a number of steps.
    flanges = beam.section.top.thickness + beam.section.bottom.thickness
    too_shallow = max(int(flanges / step + 1e-6), 2)
    deepest = max(math.ceil(min(beam.deep_height, _GREATEST_HEIGHT) / step - 1e-6) - 1, too_shallow + 1)
    deep_enough = min(max(round(beam.section.height / step), too_shallow + 1), deepest)
    while True:
        covered = covered_height(deep_enough, too_shallow)
        if covered > too_shallow and has_design(covered):
            deep_enough = covered
            break
        if deep_enough == deepest:
            return document
        too_shallow = deep_enough
        deep_enough = min(math.ceil(_GROWTH * deep_enough), deepest)
    while deep_enough - too_shallow > 1:
        middle = (deep_enough + too_shallow) // 2
        covered = covered_height(middle, too_shallow)
        if covered > too_shallow and has_design(covered):
            deep_enough = covered
        else:
            too_shallow = middle
    return with_height(deep_enough)
