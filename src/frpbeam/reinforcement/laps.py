"""Which bars of a row are lapped to each other.

Two bars of one row are lapped if each runs on past an end of the other. They are staggered instead if the
overlap is more than half the length of each: then they stand apart, and each works by itself.
"""

from collections.abc import Sequence
from itertools import combinations, permutations

from frpbeam.model.bars import Layer

Extent = tuple[float, float]  # a start and an end, along the beam
Run = tuple[Layer, ...]  # layers that are lapped end to end, from left to right
_Pairs = dict[tuple[int, int], float]  # how many bars of a left entry are lapped to bars of a right one
_NO_BARS = 1e-9  # a slab strip holds fractions of a bar, so counts are compared with a tolerance


def merged(entries: Sequence[Layer]) -> list[Layer]:
    """Return the layers of bars in one row, with any that differ only in their number of bars joined."""
    if len(entries) == 1:
        return list(entries)
    alike: dict[tuple[object, ...], Layer] = {}
    for entry in entries:
        bar = entry.material, entry.diameter, round(entry.area / entry.count, 6), bool(entry.spacing)
        key = *bar, round(entry.depth, 6), entry.spread, entry.start, entry.end, entry.hooks
        if key in alike:
            alike[key] = alike[key].with_count(alike[key].count + entry.count)
        else:
            alike[key] = entry
    return list(alike.values())


def runs_of(entries: Sequence[Layer], supports: Extent) -> list[Run]:
    """Return the bars of one row as chains of layers that are lapped end to end, each from left to right.

    `entries` are the layers that stand side by side in the row. A layer with no lap makes a chain of its own,
    and a layer is split where only some of its bars are lapped. `supports` are the places of the first and
    the last support, in mm along the beam; a bar's length beyond them is ignored in telling laps from
    staggered bars.
    """
    pairs = lapped_pairs(entries, supports)
    if not pairs:
        return [(entry,) for entry in entries]
    left_over = [entry.count for entry in entries]
    runs = []
    for first in sorted(range(len(entries)), key=lambda number: entries[number].start):
        while left_over[first] > _NO_BARS:
            chain = _chain_from(first, pairs)
            links = list(zip(chain, chain[1:]))
            count = min([left_over[first], *(pairs[link] for link in links)])
            for link in links:
                pairs[link] -= count
            for number in chain:
                left_over[number] -= count
            runs.append(tuple(entries[number].with_count(count) for number in chain))
    return runs


def _chain_from(first: int, pairs: _Pairs) -> list[int]:
    """Return the numbers of the entries that are reached from the `first` by following laps to the right."""
    following = {left: right for (left, right), count in pairs.items() if count > _NO_BARS}
    chain = [first]
    while chain[-1] in following:
        chain.append(following[chain[-1]])
    return chain


def lapped_pairs(entries: Sequence[Layer], supports: Extent) -> _Pairs:
    """Return how many bars are lapped between each two layers of one row of bars.

    A key holds two indices into `entries`: the layer that comes from the left, and the layer that runs on to
    the right. Layers that are not lapped have no key, or a count of zero. `supports` are the places of the
    first and the last support, in mm along the beam; a bar's length beyond them is ignored in telling laps
    from staggered bars.

    An end of a bar is in one lap at most. Where an end could be lapped to several bars, it takes a bar of its
    own size first, then the bar that carries it furthest, and then the bar that it overlaps least.
    """
    overlaps = _possible_laps(entries, supports)

    def preference(link: tuple[int, int]) -> tuple[bool, float, float]:
        """Return a key that sorts possible lap splices, the best first.

        `link` has the indices of the left-hand and the right-hand layer of bars. Bars of one size come first,
        then the pair that covers the greatest length, and then the pair with the shortest overlap.
        """
        left, right = entries[link[0]], entries[link[1]]
        return left.diameter != right.diameter, round(left.start - right.end, 3), overlaps[link]

    free_ends = [entry.count for entry in entries]
    free_starts = list(free_ends)
    pairs: _Pairs = {}
    for left, right in sorted(overlaps, key=preference):
        count = min(free_ends[left], free_starts[right])
        if count > _NO_BARS and not _makes_a_bundle(left, right, entries, pairs):
            pairs[left, right] = count
            free_ends[left] -= count
            free_starts[right] -= count
    _even_out(pairs, entries, overlaps)
    return pairs


def _possible_laps(entries: Sequence[Layer], supports: Extent) -> _Pairs:
    """Return the overlap of each two entries that could be lapped.

    `supports` are the places of the first and the last support. A bar's length beyond them is left out, so
    that an embedment cannot change the answer.
    """
    first, last = supports
    overlaps = {}
    in_order = sorted(range(len(entries)), key=lambda number: entries[number].start)
    for one, other in combinations(in_order, 2):
        left, right = entries[one], entries[other]
        if left.start < right.start < left.end < right.end:
            overlap = left.end - right.start
            start = max(left.start, first) if first < right.start else left.start
            end = min(right.end, last) if left.end < last else right.end
            if overlap <= max(left.end - start, end - right.start) / 2 + 1e-6:
                overlaps[one, other] = overlap
    return overlaps


def _makes_a_bundle(left: int, right: int, entries: Sequence[Layer], pairs: _Pairs) -> bool:
    """Say whether this lap would overlap another lap of the same bars, so that three would touch."""
    for one, other in pairs:
        if other == left and entries[one].end > entries[right].start:
            return True
        if one == right and entries[other].start < entries[left].end:
            return True
    return False


def _even_out(pairs: _Pairs, entries: Sequence[Layer], overlaps: _Pairs) -> None:
    """Pair staggered laps in order, so that the bar that stops first is lapped to the one that starts first.

    Taking the furthest partner first would make one short lap and one long lap of two that are alike.
    """
    for (early_end, late_start), (late_end, early_start) in permutations(list(pairs), 2):
        in_order = (early_end, early_start), (late_end, late_start)
        if not all(link in overlaps for link in in_order):
            continue
        lapped = [entries[number] for number in (early_end, late_end, early_start, late_start)]
        ends_in_order = entries[early_end].end < entries[late_end].end
        is_crossed = ends_in_order and entries[early_start].start < entries[late_start].start
        if is_crossed and len({entry.diameter for entry in lapped}) == 1:
            count = min(pairs[early_end, late_start], pairs[late_end, early_start])
            pairs[early_end, late_start] -= count
            pairs[late_end, early_start] -= count
            for link in in_order:
                pairs[link] = pairs.get(link, 0.0) + count


def handover(left: Layer, right: Layer) -> float:
    """Return the place in a lap splice where the `right` bars take over from the `left` bars for strength.

    The place is in mm from the left end of the beam. The bars of larger area count all along the lap. Equal
    bars change over at its middle.
    """
    if abs(left.area - right.area) <= 1e-9 * left.area:
        return (right.start + left.end) / 2
    return left.end if left.area > right.area else right.start
