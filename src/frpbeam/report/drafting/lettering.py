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
    text_width,
)

_METRIC_SCALES = (1, 2, 5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 150, 200, 250, 500, 1000)
_INCH_SCALES = (1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 384, 768)
TEXT_RISE = TEXT_GAP + TEXT / 2  # from a line to the middle of its text


class MarkedBar(NamedTuple):
    """A group of like bars in their place in the beam, with their mark in the schedule."""

    mark: str
    placed: Placed


def _mixed_fraction(number: Fraction) -> str:
    """Return a number as "7 1/2", leaving out a whole part or a fraction that is zero."""
    whole, part = divmod(number, 1)
    return " ".join(str(each) for each in (whole, part) if each) or "0"


def _in_inches(length: float) -> Fraction:
    """Return a length in mm as inches, to the nearest eighth."""
    return Fraction(round(length / INCH * 8), 8)


class Lettering(NamedTuple):
    """The writer of a drawing's lengths, callouts and dimensions, in SI or US units.

    It takes lengths in mm, and writes them in whole millimetres or in feet and inches to an eighth.
    """

    is_us: bool

    def length(self, length: float) -> str:
        """Return a length in mm as a drawing writes it: 2248 in SI units, or 7'-4 1/2" in US units."""
        if not self.is_us:
            return f"{length:.0f}"
        feet, inches = divmod(_in_inches(length), 12)
        inches_text = f'{_mixed_fraction(inches)}"'
        if not feet:
            return inches_text
        if 0 < inches < 1:
            return f"{feet}'-0 {inches_text}"
        return f"{feet}'-{inches_text}"

    def spacing(self, length: float) -> str:
        """Return a bar spacing or a cover, given in mm, as text: whole mm, or in US units inches alone."""
        if self.is_us:
            return f'{_mixed_fraction(_in_inches(length))}"'
        return self.length(length)

    def usual_scale(self, least: float) -> float:
        """Return the smallest N, no less than `least`, for which 1:N is a usual drawing scale."""
        scales = _INCH_SCALES if self.is_us else _METRIC_SCALES
        for scale in scales:
            if scale >= least:
                return scale
        return math.ceil(least / 1000) * 1000

    def callout(self, bar: MarkedBar, count: float | None = None) -> str:
        """Return the label of a group of bars on a drawing, such as "3 × #6 B1 @ 150".

        It gives their count, size, schedule mark and any spacing. `count` replaces the bars' own count, and a
        count of zero is left out.
        """
        placed = bar.placed
        if count is None:
            count = placed.count
        pieces = math.ceil(count - 1e-6)
        text = f"{placed.size} {bar.mark}"
        if pieces > 0:
            text = f"{pieces} × {text}"
        is_single_side_row = placed.use == SIDE and len(placed.depths) == 1
        if placed.spacing and not is_single_side_row:
            text += f" @ {self.spacing(placed.spacing)}"
        return text

    def caption(self, name: str, scale: float, at: Point) -> list[Item]:
        """Return the two labels under a view of a drawing: its `name`, and then its scale of 1 to `scale`.

        The name starts at the point `at`, in mm on paper. In US units the scale is written as inches to a
        foot.
        """
        ratio = f"1:{scale:g}"
        if self.is_us:
            ratio = f'{_mixed_fraction(Fraction(12, round(scale)))}" = 1\'-0"'
        after_name = at[0] + text_width(name, HEADING) + 2, at[1] - 0.45
        return [Label(NOTES, name, at, LEFT, HEADING), Label(NOTES, ratio, after_name, LEFT)]

    def horizontal_dimension(
        self, start: Point, end: Point, level: float, scale: float, suffix: str = "", side: int = 1
    ) -> Dimension:
        """Return a horizontal dimension between two points, with its line at y = `level`; all in mm on paper.

        Its text is the real length, which is the length on paper times `scale`, followed by `suffix`. Text
        that does not fit between the ends goes to the right if `side` is 1, or to the left if it is -1.
        """
        left, right = sorted((start[0], end[0]))
        text = self.length((right - left) * scale) + suffix
        middle = (left + right) / 2
        if text_width(text) + 0.6 > right - left:
            middle += side * ((right - left + text_width(text)) / 2 + 1.2)
        return Dimension(start, end, level, Label(DIMENSIONS, text, (middle, level + TEXT_RISE)), suffix)

    def vertical_dimension(self, start: Point, end: Point, level: float, scale: float) -> Dimension:
        """Return a vertical dimension between two points, with its line at x = `level`; all in mm on paper.

        Its text is the real length, which is the length on paper times `scale`. Text that does not fit
        between the ends goes above them.
        """
        low, high = sorted((start[1], end[1]))
        text = self.length((high - low) * scale)
        middle = (low + high) / 2
        if text_width(text) + 0.6 >= high - low:
            middle = high + text_width(text) / 2 + 1.2
        label = Label(DIMENSIONS, text, (level - TEXT_RISE, middle), CENTRE, TEXT, is_upright=True)
        return Dimension(start, end, level, label)
