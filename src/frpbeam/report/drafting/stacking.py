"""Keep annotations apart, by moving each away from the beam until it is clear."""

from collections.abc import Iterable, Iterator, Sequence

from frpbeam.report.drafting.primitives import Box, Item, Line, box_of

UP, DOWN = 1, -1


class Stack:
    """Grows from the level `base`. Groups that are `beside` apart may share a level."""

    def __init__(self, base: float, direction: int, gap: float = 0.6, beside: float = 0.0) -> None:
        self.base, self.direction, self.gap, self.beside = base, direction, gap, beside
        self._taken: list[Box] = []  # with y measured from the base, the way that it grows

    @property
    def edge(self) -> float:
        return self.base + self.direction * max((box.top for box in self._taken), default=0.0)

    def add(self, items: Sequence[Item], room: Sequence[Item] = ()) -> list[Item]:
        """The items, in the nearest free place. The place of `room` is kept free with them."""
        box, near = box_of([*items, *room]), 0.0
        left, right = box.left - self.beside + 1e-6, box.right + self.beside - 1e-6
        in_the_way = [other for other in self._taken if other.left < right and left < other.right]
        for other in sorted(in_the_way, key=lambda other: other.bottom):
            if other.bottom < near + box.height + self.gap - 1e-6:
                near = max(near, other.top + self.gap)
        self._taken.append(Box(box.left, near, box.right, near + box.height))
        rise = self.base + self.direction * near - (box.bottom if self.direction == UP else box.top)
        return [item.raised(rise) for item in items]


def broken_line(layer: str, x: float, low: float, high: float, texts: Iterable[Box]) -> Iterator[Line]:
    """An upright line, with a gap wherever it would cross some text."""
    for box in sorted((box for box in texts if box.left - 0.3 < x < box.right + 0.3), key=lambda b: b.bottom):
        if low < box.bottom < high:
            yield Line(layer, ((x, low), (x, box.bottom)))
        if box.bottom < high:
            low = max(low, box.top)
    if low < high:
        yield Line(layer, ((x, low), (x, high)))
