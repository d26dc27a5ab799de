"""The places of a slab's bars, which repeat at their spacing beyond the strip that is checked."""

import math
from functools import lru_cache
from itertools import pairwise

from frpbeam.model.bars import Band, Places
from frpbeam.reinforcement.cover import Stretch, strip_cover
from frpbeam.reinforcement.lines import (
    Layout,
    Length,
    Line,
    RowPlaces,
    batches_of,
    fullest_batch,
    lines_to_come,
    widths_taken,
)
from frpbeam.reinforcement.space import Enclosure
from frpbeam.reinforcement.spacing_out import evenly_among, joined_stretches

_SAMPLE_GAPS = 12  # between a slab's widest bars; enough to show every gap that other spacings leave
_MOST_IN_A_SAMPLE = 400


@lru_cache(maxsize=4096)
def strip_places(enclosure: Enclosure, lines: tuple[Line, ...], level: float) -> RowPlaces:
    """Return a sample of a slab's bars. The longest keep their spacing, and others share out the gaps."""
    width = max(line.spread for line in lines)
    sample = max(width, _SAMPLE_GAPS * width / min(line.bars for line in lines))
    sample = min(sample, _MOST_IN_A_SAMPLE * width / max(line.bars for line in lines))
    layout: Layout = {}
    for numbers in batches_of(lines):
        first, last = lines[numbers[0]], lines[numbers[-1]]
        spacing = width / sum(lines[number].bars for number in numbers)
        standing = widths_taken(lines, layout, first.start, last.end)
        middles = _repeating(spacing, width, sample)
        if standing:
            own = [lines[number] for number in numbers]
            batch = fullest_batch(own, lines_to_come(lines, layout, numbers), 0.0)
            later = batch.later_bars / sum(line.whole_bars for line in own)
            middles = _between(standing, spacing, round(later))
        layout |= {number: middles[turn :: len(numbers)] for turn, number in enumerate(numbers)}
    bands = (Band(-width / 2, width / 2, width),)

    def places(number: int, length: Length, offset: float) -> Places:
        centres = tuple((middle + offset, length.depth) for middle in layout[number])
        cover = strip_cover(enclosure.section, length.depth, width - length.diameter)
        return Places(centres, length.diameter, cover, level, number, bands, is_strip=True)

    return tuple(
        tuple(places(number, length, offset) for length, offset in zip(line.lengths, line.offsets()))
        for number, line in enumerate(lines)
    )


def _repeating(spacing: float, width: float, sample: float) -> list[float]:
    """Return places at one spacing over a sample, such that those within the strip are centred on it."""
    within = max(math.ceil(width / spacing - 1e-6), 1)
    count = within + 2 * max(math.ceil((sample - width) / spacing / 2 - 1e-6), 1)
    return [(number - (count - 1) / 2) * spacing for number in range(count)]


def _between(standing: list[Stretch], spacing: float, later: int) -> list[float]:
    """Return places at a mean spacing, shared out among the gaps between the standing bars.

    They leave room in each gap for `later` more bars for each of their own.
    """
    centres = [(left + right) / 2 for left, right in joined_stretches(standing)]
    found: list[float] = []
    for left, right in pairwise(centres):
        count = math.floor((right - centres[0]) / spacing + 0.5 + 1e-6) - len(found)
        places = count * (1 + later)
        found += [
            left + (right - left) * (number + 1) / (places + 1) for number in evenly_among(count, places)
        ]
    return found or [centres[0] + spacing / 2]
