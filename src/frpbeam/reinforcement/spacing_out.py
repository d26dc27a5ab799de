"""The spacing of some bars across a row, among the bars that are placed already and those still to come.

A batch is the bars that are placed in one go. A bay is the clear width between two placed bars. Lengths are
in mm.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.reinforcement.cover import Stretch
from frpbeam.reinforcement.space import Seat, Space


class Batch(NamedTuple):
    """Bars that are placed together, and the later bars that need space among them at the fullest section."""

    bars: int
    width: float  # of each bar at that section; a lapped pair is two bars wide
    widest: float  # of each bar anywhere along it, which a bend must be able to hold
    later_bars: int
    later_width: float  # the mean width of a later bar


class _Bay(NamedTuple):
    """The clear width between two bars. A leg of a stirrup may keep other bars further from either."""

    left: float
    right: float
    left_margin: float
    right_margin: float

    def gaps(self, count: int, total: float) -> tuple[float, float, float]:
        """Return the clear gaps left when `count` more bars are spread between two placed bars of a row.

        `total` is the sum of the new bars' widths. The result is the gap to the left-hand placed bar, the gap
        between each two new bars, and the gap to the right-hand placed bar, in mm. If the bars fit, the three
        are equal, unless a stirrup leg forces an outer gap to be wider.
        """
        free = self.right - self.left - total
        even = free / (count + 1)
        larger, smaller = sorted((self.left_margin, self.right_margin), reverse=True)
        if count == 0 or larger <= even:
            return even, even, even
        even = (free - larger) / count
        if smaller > even and count > 1:
            even = (free - larger - smaller) / (count - 1)
        return max(self.left_margin, even), even, max(self.right_margin, even)

    def spare(self, count: int, width: float, gap: float) -> float:
        """Return the width left over when `count` more bars stand between two placed bars of a row, in mm.

        Each new bar is `width` wide, has the clear `gap` to its neighbours, and clears any stirrup leg. The
        result is negative if the bars do not fit, and zero if `count` is zero.
        """
        needed = max(self.left_margin, gap) + max(self.right_margin, gap) + count * (width + gap) - gap
        return self.right - self.left - needed if count else 0.0

    def pitch(self, count: int, width: float) -> float:
        """Return the rough spacing of `count` more bars spread evenly between two placed bars of a row.

        The spacing is from centre to centre, in mm. Every bar is taken to be `width` wide, and stirrup legs
        are ignored.
        """
        return (self.right - self.left + width) / (count + 1)

    def centres(self, widths: Sequence[float]) -> list[float]:
        """Return the centres of new bars of these widths, spread evenly between two placed bars of a row.

        The bars keep clear of any stirrup leg. Both lists run from left to right, and the centres are in mm
        from the section's centre line.
        """
        first, middle, _ = self.gaps(len(widths), sum(widths))
        edge, found = self.left + first, []
        for width in widths:
            found.append(edge + width / 2)
            edge += width + middle
        return found


def spaced_out(space: Space, standing: Sequence[Stretch], batch: Batch, gap: float) -> list[float]:
    """Return the centres of some new bars across a row, from left to right, in mm from the centre line.

    `space` is the room inside the cover and the stirrups. `standing` has the left and right edges of the bars
    that are placed already, and `gap` is the least clear gap. `batch` has the number and width of the new
    bars, and of the later bars that need room among them at the most crowded cross-section.

    Each free bend of a stirrup, or end of the row, gets a bar first. The other bars go between, so that the
    most crowded section is evenly spaced. Of the places at that section, the new bars take the ones that
    leave them most evenly spaced. Centres are returned even if the bars do not fit.
    """
    total = batch.bars + batch.later_bars
    seats = _seats_to_fill(space, standing, total, batch.widest, gap)
    own_seats = min(batch.bars, len(seats))
    if own_seats % 2 and own_seats < len(seats) < total and len(space.stretches) == 1:
        own_seats -= 1  # the odd bar goes in the middle, and later ones take the bends
    found = [seat.centre(batch.widest) for seat in seats[:own_seats]]
    taken = [*standing, *(_stretch(centre, batch.width) for centre in found)]
    taken += [_stretch(seat.centre(batch.later_width), batch.later_width) for seat in seats[own_seats:]]
    own_between = batch.bars - own_seats
    if not own_between:
        return sorted(found)
    bays = _bays(space, taken)
    if not bays:  # every stretch is too narrow for a second bar
        return sorted(found + [space.seats[0].centre(batch.widest)] * own_between)
    all_between = total - len(seats)
    width = (own_between * batch.width + (all_between - own_between) * batch.later_width) / all_between
    counts = _shared_out(bays, all_between, width, gap, [all_between] * len(bays))
    own_counts = counts if own_between == all_between else _shared_out(bays, own_between, width, gap, counts)
    middle = (bays[0].left + bays[-1].right) / 2
    for bay, count, own_count in zip(bays, counts, own_counts):
        chosen = evenly_among(own_count, count)
        if bay.left + bay.right > 2 * middle + SAME_PLACE:  # a bay on the right mirrors one on the left
            chosen = [count - 1 - number for number in chosen]
        is_own = set(chosen)
        widths = [batch.width if number in is_own else batch.later_width for number in range(count)]
        centres = bay.centres(widths)
        found += [centres[number] for number in chosen]
    return sorted(found)


def evenly_among(count: int, places: int) -> list[int]:
    """Choose `count` of a number of equally spaced `places` in a row, as evenly and symmetrically as can be.

    The result has their indices, from left to right. The places lie between two bars, whose gaps to the
    chosen places count too.
    """
    step = (places + 1) / (count + 1)
    left = [int((number + 1) * step - 0.5 - 1e-9) for number in range(count // 2)]
    right = [places - 1 - number for number in reversed(left)]
    if count % 2:
        return [*left, (places - 1) // 2, *right]
    return left + right


def _stretch(centre: float, width: float) -> Stretch:
    """Return the width that a bar with this centre takes up."""
    return centre - width / 2, centre + width / 2


def _seats_to_fill(
    space: Space, standing: Sequence[Stretch], count: int, width: float, gap: float
) -> list[Seat]:
    """Return the free seats that so many bars take. With too few for all, an odd one takes the middle."""

    def is_clear(seat: Seat, others: Sequence[Stretch], clearance: float) -> bool:
        """Say whether a bar put at `seat` would be at least `clearance` mm clear of all the `others`.

        `seat` is a place across the row, such as a stirrup's bend. `others` are the left and right edges of
        other bars, or of stirrup legs.
        """
        left, right = _stretch(seat.centre(width), width + 2 * (clearance - SAME_PLACE))
        return not any(start < right and left < end for start, end in others)

    # A bar that is lapped further on stands to one side of its seat, and leaves no room there for another.
    free = [seat for seat in space.seats if is_clear(seat, standing, gap)] if standing else list(space.seats)
    if count < len(free) and count % 2 and len(space.stretches) == 1:
        middle = Seat(sum(space.stretches[0]) / 2, 0)
        if is_clear(middle, standing, gap) and is_clear(middle, space.legs, 0.0):
            return [*free[: count - 1], middle]
    return free[:count]


def joined_stretches(stretches: Sequence[Stretch]) -> list[Stretch]:
    """Return intervals across the section, sorted from left to right, with any that touch or overlap merged.

    Each interval is a (left edge, right edge) pair in mm, such as the width that a bar takes up. The two
    touching bars of a lap thus become one interval.
    """
    found: list[Stretch] = []
    for left, right in sorted(stretches):
        if found and left < found[-1][1] + SAME_PLACE:
            found[-1] = found[-1][0], max(found[-1][1], right)
        else:
            found.append((left, right))
    return found


def _bays(space: Space, taken: list[Stretch]) -> list[_Bay]:
    """Return the clear widths between neighbouring bars of each stretch, from left to right."""
    bays = []
    for (_, left), (right, _) in pairwise(joined_stretches(taken)):
        if any(start < (left + right) / 2 < end for start, end in space.stretches):
            bays.append(_bay(left, right, space.legs))
    return bays


def _bay(left: float, right: float, legs: Sequence[Stretch]) -> _Bay:
    """Return the widest part of a clear width that has no leg in it, as a bay with margins."""
    within = sorted(leg for leg in legs if left < leg[1] and leg[0] < right)
    parts = zip([left, *(end for _, end in within)], [*(start for start, _ in within), right])
    start, end = max(parts, key=lambda part: round(part[1] - part[0], 6))
    return _Bay(left, right, start - left, right - end)


def _shared_out(bays: list[_Bay], count: int, width: float, gap: float, most: list[int]) -> list[int]:
    """Return how many of `count` bars each bay gets, up to its limit in `most`.

    They are shared symmetrically, unless sharing them one by one fits better or is more even.
    """
    if len(bays) == 1:
        return [count]

    def badness(counts: list[int]) -> tuple[float, float]:
        """Return a score for one way of sharing new bars among the openings of a row; lower is better.

        `counts` has the number of new bars in each opening between two placed bars. The score is the largest
        lack of width in any opening (zero if all fit), and then the widest spacing, in mm.
        """
        shortfall = max(-bay.spare(n, width, gap) for bay, n in zip(bays, counts))
        widest = max(bay.pitch(n, width) for bay, n in zip(bays, counts))
        return round(max(shortfall, 0.0), 3), round(widest, 3)

    last = len(bays) - 1
    from_the_middle = sorted(range(len(bays)), key=lambda number: abs(2 * number - last))
    singles = [[number] for number in from_the_middle]
    mirrored = [[number, last - number] for number in reversed(range((len(bays) + 1) // 2))]
    one_by_one = _filled(bays, [singles] * count, width, gap, most)
    turns = [mirrored] * (count // 2)
    if count % 2:
        turns.insert(0, singles[:1])  # the odd bar goes in the middle bay
    in_pairs = _filled(bays, turns, width, gap, most)
    if all(n <= limit for n, limit in zip(in_pairs, most)) and badness(in_pairs) <= badness(one_by_one):
        return in_pairs
    return one_by_one


def _filled(
    bays: list[_Bay], turns: list[list[list[int]]], width: float, gap: float, most: list[int]
) -> list[int]:
    """Return the number of bars in each bay, after some turns of adding bars.

    Each turn is a list of choices, and a choice is the bays that would each get a bar. The turn takes the
    choice in which the bars fit and the spacing is widest.
    """
    counts = [0] * len(bays)

    def merit(choice: list[int]) -> tuple[bool, float, float]:
        """Return a key that is largest for the best place to add the next bar, or pair of bars, to a row.

        `choice` has, for each new bar, the index of the opening between two placed bars that it would go in.
        The key says whether those openings stay within their limits on the number of bars, then any lack of
        width (negative, in mm), and then the present spacing there.
        """
        number = choice[0]
        after = counts[number] + choice.count(number)
        is_allowed = all(counts[each] + choice.count(each) <= most[each] for each in choice)
        lack = min(bays[number].spare(after, width, gap), 0.0)
        return is_allowed, round(lack, 3), round(bays[number].pitch(counts[number], width), 3)

    for choices in turns:
        for number in max(choices, key=merit):
            counts[number] += 1
    return counts


def widest_apart(limits: list[Stretch], steps: list[list[float]]) -> list[float]:
    """Return the centres of bars across a row, in a given order, with the least gap as wide as can be.

    `limits` has the leftmost and the rightmost centre that each bar may have. `steps[j][i]` is how far the
    centre of bar j must lie beyond that of an earlier bar i for them just to touch; it is -inf if they never
    share a cross-section. A lapped pair counts as one bar. Lengths are in mm.
    """

    def packed_left(gap: float) -> list[float]:
        """Return the centres of a row's bars in mm, if each stands as far left as this clear gap allows."""
        found: list[float] = []
        for (first, _), from_earlier in zip(limits, steps):
            found.append(max([first, *(x + step + gap for x, step in zip(found, from_earlier))]))
        return found

    # The overshoot is convex and piecewise linear in the gap, so Newton's method ends in a few steps.
    # The overshoot is how far the bars pass their right-hand limits when they are packed to the left.
    gap = limits[-1][1] - limits[0][0]
    for _ in range(len(limits) + 1):
        overshoot = max(x - last for x, (_, last) in zip(packed_left(gap), limits))
        slope = max(x - last for x, (_, last) in zip(packed_left(gap + 1e-3), limits)) - overshoot
        if overshoot < 1e-7 or slope < 1e-4:
            break
        gap -= overshoot / round(slope / 1e-3)
    packed_right = [last for _, last in limits]
    for later in reversed(range(len(limits))):
        for earlier, step in enumerate(steps[later]):
            packed_right[earlier] = min(packed_right[earlier], packed_right[later] - step - gap)
    return [(left + right) / 2 for left, right in zip(packed_left(gap), packed_right)]


def places_between(
    space: Space, widest: float, seated: float, width: float, gap: float, spare: float = 0.0
) -> int | None:
    """Return how many more bars of a `width` fit in a row, between the bars at its bends and its ends.

    `space` is the room inside the cover and the stirrups. Each of its seats (a bend of a stirrup, or an end
    of the row) holds a bar, which is `seated` wide at this cross-section and `widest` wide at a lap. The
    result leaves those bars out, and is None if they do not fit themselves. `gap` is the least clear gap, and
    `spare` is extra width that is allowed between each two of them. Lengths are in mm.
    """
    centres = sorted(seat.centre(widest) for seat in space.seats)
    if any(right - left < widest + gap - SAME_PLACE for left, right in pairwise(centres)):
        return None
    count = 0
    for bay in _bays(space, [_stretch(centre, seated) for centre in centres]):
        after_the_first = math.floor((bay.spare(1, width, gap) + spare) / (width + gap) + 1e-9)
        count += max(after_the_first + 1, 0)
    return count
