"""Keep annotations apart, by moving each away from the beam until it is clear."""

from collections.abc import Iterable, Iterator, Sequence

from frpbeam.report.drafting.primitives import Box, Item, Line, box_of

UP, DOWN = 1, -1


class Stack:
    """A band of annotations that grows `UP` or `DOWN` from the level `base`, with no overlaps.

    `gap` is the vertical space between groups of items. Groups may share a level if they are at least
    `beside` apart. All are in mm on paper.
    """

    def __init__(self, base: float, direction: int, gap: float = 0.6, beside: float = 0.0) -> None:
        self.base, self.direction, self.gap, self.beside = base, direction, gap, beside
        self._taken: list[Box] = []  # with y measured from the base, in the direction of growth

    @property
    def edge(self) -> float:
        """The y, in mm on paper, up or down to which the labels and dimensions placed so far reach.

        They are piled outward from a starting y, so this is the top of the highest if they are piled upward,
        and the bottom of the lowest if downward. It is the starting y if none has been placed.
        """
        return self.base + self.direction * max((box.top for box in self._taken), default=0.0)

    def add(self, items: Sequence[Item], reserved: Sequence[Item] = ()) -> list[Item]:
        """Place a group of labels, dimensions or lines clear of earlier groups, and return the moved copies.

        Groups are piled upward or downward from a starting y on the paper. The `items` move together,
        vertically only, to the free place nearest to that y, which is then taken. The `reserved` items move
        with them and keep their own area free too, but are not returned.
        """
        box = box_of([*items, *reserved])
        left, right = box.left - self.beside + 1e-6, box.right + self.beside - 1e-6
        obstacles = [other for other in self._taken if other.left < right and left < other.right]
        offset = 0.0
        for other in sorted(obstacles, key=lambda other: other.bottom):
            if other.bottom < offset + box.height + self.gap - 1e-6:
                offset = max(offset, other.top + self.gap)
        self._taken.append(Box(box.left, offset, box.right, offset + box.height))
        near_edge = box.bottom if self.direction == UP else box.top
        rise = self.base + self.direction * offset - near_edge
        return [item.raised(rise) for item in items]


def broken_line(layer: str, x: float, low: float, high: float, texts: Iterable[Box]) -> Iterator[Line]:
    """Yield the pieces of a vertical line at `x` from y = `low` to `high`, with a gap at any text it meets.

    `texts` are the rectangles that the labels cover, and `layer` is the line's CAD layer. Lengths are in mm
    on paper.
    """
    crossed = [box for box in texts if box.left - 0.3 < x < box.right + 0.3]
    for box in sorted(crossed, key=lambda box: box.bottom):
        if low < box.bottom < high:
            yield Line(layer, ((x, low), (x, box.bottom)))
        if box.bottom < high:
            low = max(low, box.top)
    if low < high:
        yield Line(layer, ((x, low), (x, high)))
