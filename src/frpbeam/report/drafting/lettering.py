"""How a drawing writes lengths, scales and bars."""

import math
from fractions import Fraction
from typing import NamedTuple

from frpbeam.detailing.placement import SIDE, Placed
from frpbeam.model.unit_names import INCH
from frpbeam.report.drafting.primitives import (
    CENTRE,
    DIMENSIONS,
    HEADING,
    LEFT,
    NOTES,
    TEXT,
    TEXT_GAP,
    Dimension,
    Item,
    Label,
    Point,
)
from frpbeam.report.drafting.primitives import text_width as _width

_METRIC_SCALES = (1, 2, 5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 150, 200, 250, 500, 1000)
_INCH_SCALES = (1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 384, 768)
TEXT_RISE = TEXT_GAP + TEXT / 2  # from a line to the middle of its text


class MarkedBar(NamedTuple):
    mark: str
    placed: Placed


def _mixed(number: Fraction) -> str:
    whole, part = divmod(number, 1)
    return " ".join(str(each) for each in (whole, part) if each) or "0"


class Lettering(NamedTuple):
    """In millimetres, or else in feet and inches to an eighth."""

    is_us: bool

    def length(self, length: float) -> str:
        if not self.is_us:
            return f"{length:.0f}"
        feet, inches = divmod(Fraction(round(length / INCH * 8), 8), 12)
        if not feet:
            return f'{_mixed(inches)}"'
        return f"{feet}'-{'0 ' * (0 < inches < 1)}{_mixed(inches)}\""

    def spacing(self, length: float) -> str:
        return f'{_mixed(Fraction(round(length / INCH * 8), 8))}"' if self.is_us else self.length(length)

    def usual_scale(self, least: float) -> float:
        """The first usual scale that is small enough."""
        scales = _INCH_SCALES if self.is_us else _METRIC_SCALES
        return next((scale for scale in scales if scale >= least), math.ceil(least / 1000) * 1000)

    def callout(self, bar: MarkedBar, count: float | None = None) -> str:
        """As "3 × #6 B1 @ 150". A count of zero is left out."""
        placed = bar.placed
        pieces = math.ceil((placed.count if count is None else count) - 1e-6)
        is_alone = placed.use == SIDE and len(placed.depths) == 1
        spacing = f" @ {self.spacing(placed.spacing)}" if placed.spacing and not is_alone else ""
        return f"{f'{pieces} × ' * (pieces > 0)}{placed.size} {bar.mark}{spacing}"

    def caption(self, name: str, scale: float, at: Point, more: str = "") -> list[Item]:
        ratio = f'{_mixed(Fraction(12, round(scale)))}" = 1\'-0"' if self.is_us else f"1:{scale:g}"
        return [
            Label(NOTES, name, at, LEFT, HEADING),
            Label(NOTES, f"{ratio}{more}", (at[0] + _width(name, HEADING) + 2, at[1] - 0.45), LEFT),
        ]

    def horizontal_dimension(
        self, start: Point, end: Point, level: float, scale: float, suffix: str = "", side: int = 1
    ) -> Dimension:
        """A level dimension. Text with no room between its ends goes beyond the one on that `side`."""
        (left, right), text = sorted((start[0], end[0])), self.length(abs(end[0] - start[0]) * scale) + suffix
        middle = (left + right) / 2
        if _width(text) + 0.6 > right - left:
            middle += side * ((right - left + _width(text)) / 2 + 1.2)
        return Dimension(start, end, level, Label(DIMENSIONS, text, (middle, level + TEXT_RISE)), suffix)

    def vertical_dimension(self, start: Point, end: Point, level: float, scale: float) -> Dimension:
        (low, high), text = sorted((start[1], end[1])), self.length(abs(end[1] - start[1]) * scale)
        middle = (low + high) / 2 if _width(text) + 0.6 < high - low else high + _width(text) / 2 + 1.2
        return Dimension(
            start, end, level, Label(DIMENSIONS, text, (level - TEXT_RISE, middle), CENTRE, TEXT, True)
        )
