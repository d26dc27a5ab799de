"""The places of a slab's bars, which repeat at their spacing beyond the strip that is checked."""

import math
from functools import lru_cache
from itertools import pairwise

from frpbeam.model.bars import Band, Places
from frpbeam.reinforcement.cover import Stretch, strip_cover
from frpbeam.reinforcement.run_patterns import (
    Layout,
    RowPlaces,
    RunPattern,
    batches_of,
    fullest_batch,
    interleaved,
    runs_to_come,
    widths_taken,
)
from frpbeam.reinforcement.space import Enclosure
from frpbeam.reinforcement.spacing_out import evenly_among, joined_stretches

_SAMPLE_GAPS = 12  # between a slab's widest bars; enough to show every gap that other spacings leave
_MOST_IN_A_SAMPLE = 400  # bars of one run; it bounds the work for very unequal spacings


@lru_cache(maxsize=4096)
def strip_places(enclosure: Enclosure, runs: tuple[RunPattern, ...], level: float) -> RowPlaces:
    """Return the places across the section of one row of a slab's bars, over a sample wider than the strip.

    Each of the `runs` is a set of like bars, which may be several lengths lapped end to end. The result has a
    tuple for each run, with a `Places` for each of those lengths. `enclosure` gives the section, and `level`
    is the row's depth in mm. The longest bars keep their spacing, and the other bars share out the gaps
    between them.
    """
    width = max(run.spread for run in runs)
    sample = max(width, _SAMPLE_GAPS * width / min(run.bars for run in runs))
    sample = min(sample, _MOST_IN_A_SAMPLE * width / max(run.bars for run in runs))
    layout: Layout = {}
    for numbers in batches_of(runs):
        first, last = runs[numbers[0]], runs[numbers[-1]]
        spacing = width / sum(runs[number].bars for number in numbers)
        standing = widths_taken(runs, layout, first.start, last.end)
        middles = _repeating(spacing, width, sample)
        if standing:
            own = [runs[number] for number in numbers]
            batch = fullest_batch(own, runs_to_come(runs, layout, numbers), 0.0)
            later = batch.later_bars / sum(run.whole_bars for run in own)
            middles = _between(standing, spacing, round(later))
        layout |= interleaved(numbers, middles)
    bands = (Band(-width / 2, width / 2, width),)

    found = []
    for number, run in enumerate(runs):
        of_run = []
        for piece, offset in zip(run.pieces, run.offsets()):
            centres = tuple((middle + offset, piece.depth) for middle in layout[number])
            cover = strip_cover(enclosure.section, piece.depth, width - piece.diameter)
            of_run.append(Places(centres, piece.diameter, cover, level, number, bands, is_strip=True))
        found.append(tuple(of_run))
    return tuple(found)


def _repeating(spacing: float, width: float, sample: float) -> list[float]:
    """Return places at one spacing over a sample, such that those within the strip are centred on it."""
    within = max(math.ceil(width / spacing - 1e-6), 1)
    count = within + 2 * max(math.ceil((sample - width) / spacing / 2 - 1e-6), 1)
    return [(number - (count - 1) / 2) * spacing for number in range(count)]


def _between(standing: list[Stretch], spacing: float, later: int) -> list[float]:
    """Return places at a mean spacing, shared out among the gaps between the standing bars.

    For each of these places, a gap keeps space for `later` more bars.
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
