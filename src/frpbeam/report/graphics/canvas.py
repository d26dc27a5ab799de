"""A sheet to draw on, as SVG. It knows where its labels are, so that none is printed over another."""

import html
import math
from collections.abc import Iterable
from typing import NamedTuple

from frpbeam.files.text import legible

INK, CONCRETE, LINK = "#1d2733", "#e9edf1", "#8a97a6"
FONT_SIZE = 11
LINE = 13  # the height of a line of text
_ASCENT, _DESCENT = 10.2, 2.6  # how far text reaches above and below its baseline
Point = tuple[float, float]
# In ems, and never less than in DejaVu Sans, the widest of our fonts.
_LETTER_WIDTHS = {
    **dict.fromkeys("0123456789abcdeghknopqsuvxyz_", 0.64),
    **dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZØ", 0.79),
    **dict.fromkeys("frt()-", 0.42),
    **dict.fromkeys(" ijlIJ.,:;/·", 0.34),
    **dict.fromkeys("#×+w", 0.84),
}


class LabelBox(NamedTuple):
    """The rectangle that a label covers. As y runs downward, `top` is less than `bottom`."""

    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "LabelBox") -> bool:
        """Say whether two rectangles share any area."""
        overlaps_across = self.left < other.right and other.left < self.right
        return overlaps_across and self.top < other.bottom and other.top < self.bottom


def _letter_width(letter: str) -> float:
    width_if_unlisted = 1.0 if letter.isascii() else 1.15
    return _LETTER_WIDTHS.get(letter, width_if_unlisted)


def text_width(words: str) -> float:
    """Return the greatest width that a line of text can have in any of our fonts, in SVG pixels."""
    return FONT_SIZE * sum(map(_letter_width, words))


def shortened(words: str, letters: int = 18) -> str:
    """Return a user's text on one line, cut to at most `letters` characters with an ellipsis."""
    words = " ".join(legible(words).split())
    return words if len(words) <= letters else f"{words[: letters - 1]}…"


class Canvas:
    """An SVG picture that is built up shape by shape, and keeps its labels from overlapping.

    x runs from 0 to `width`. y runs downward from any origin, and `svg` says which part is shown.
    """

    def __init__(self, width: float = 620) -> None:
        self.width = width
        self.parts: list[str] = []
        self.label_boxes: list[LabelBox] = []

    def path(self, steps: str, colour: str = INK, width: float = 0.7) -> None:
        """Add an unfilled line, `width` thick, to the SVG picture. `steps` are SVG path commands."""
        self.parts.append(f'<path d="{steps}" stroke="{colour}" stroke-width="{width}" fill="none"/>')

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: str = INK, width: float = 0.7) -> None:
        """Add a straight line, `width` thick, to the SVG picture. Lengths are pixels, and y runs down."""
        self.path(f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}", colour, width)

    def shape(self, points: list[Point], fill: str, stroke: str = INK, width: float = 1.0) -> None:
        """Add a polygon of colour `fill` to the SVG picture, outlined in colour `stroke`, `width` thick."""
        listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self.parts.append(
            f'<polygon points="{listed}" fill="{fill}" stroke="{stroke}" stroke-width="{width:.1f}" '
            'stroke-linejoin="round"/>'
        )

    def box(
        self, x1: float, y1: float, x2: float, y2: float, fill: str, stroke: str = INK, width: float = 1.0
    ) -> None:
        """Add a rectangle between two opposite corners to the SVG picture.

        It is filled with the colour `fill`, and has an outline of colour `stroke` and thickness `width`.
        """
        self.shape([(x1, y1), (x2, y1), (x2, y2), (x1, y2)], fill, stroke, width)

    def circle(self, x: float, y: float, radius: float, fill: str, stroke: str = "none") -> None:
        """Add a circle at (x, y) to the SVG picture, of colour `fill` and outlined in colour `stroke`."""
        self.parts.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{fill}" stroke="{stroke}"/>'
        )

    def arrow(self, x: float, tail: float, tip: float, colour: str, size: float) -> None:
        """Draw a vertical arrow from y = `tail` to y = `tip`. `size` is half the width of its head."""
        head_base = tip + math.copysign(2 * size, tail - tip)
        self.line(x, tail, x, head_base, colour, size / 2.5)
        self.shape([(x, tip), (x - size, head_base), (x + size, head_base)], colour, "none")

    def text(self, x: float, y: float, words: str, colour: str = INK, turned: bool = False) -> None:
        """Write text centred on `x` with its baseline at `y`, over anything that is there already.

        `turned` text is rotated by 90° to read upward. Places are in SVG pixels, with y running down.
        """
        turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if turned else ""
        self.parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="middle" '
            f'fill="{colour}"{turn}>{html.escape(legible(words))}</text>'
        )

    def label(self, words: str, places: Iterable[Point], colour: str = INK, turned: bool = False) -> bool:
        """Write text at the first of `places` that is clear of other labels, and say whether any was.

        Each place is the (x, y) of the middle of the baseline, in SVG pixels. Horizontal text is moved
        sideways to stay in the picture. `turned` text reads upward.
        """
        half = text_width(words) / 2
        for x, y in places:
            if turned:
                box = LabelBox(x - _ASCENT, y - half, x + _DESCENT, y + half)
            else:
                x = min(max(x, half), self.width - half)
                box = LabelBox(x - half - 2, y - _ASCENT, x + half + 2, y + _DESCENT)
            if not any(box.overlaps(other) for other in self.label_boxes):
                self.label_boxes.append(box)
                self.text(x, y, words, colour, turned)
                return True
        return False

    def dimension(self, x1: float, y1: float, x2: float, y2: float, words: str) -> None:
        """Draw a horizontal or vertical dimension line with a tick at each end, and `words` beside it."""
        self.line(x1, y1, x2, y2, LINK)
        for x, y in ((x1, y1), (x2, y2)):
            self.line(x - 3, y + 3, x + 3, y - 3)
        if not words:
            return
        x, y = (x1 + x2) / 2, (y1 + y2) / 2
        if x1 == x2:
            self.label(words, [(x - 4, y)], turned=True)
        else:
            self.label(words, [(x, y - 4)])

    def svg(self, top: float, bottom: float, title: str) -> str:
        """Return the picture as SVG text, from y = `top` to y = `bottom` or further to show every label.

        y is in pixels and runs down. `title` is the picture's name for screen readers, and is not drawn.
        """
        top = min([top, *(box.top - 2 for box in self.label_boxes)])
        bottom = max([bottom, *(box.bottom + 2 for box in self.label_boxes)])
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 {top:.0f} {self.width:.0f} '
            f'{bottom - top:.0f}" role="img" aria-label="{title}" font-size="{FONT_SIZE}" '
            f'font-family="DejaVu Sans, Segoe UI, Helvetica, sans-serif">{"".join(self.parts)}</svg>'
        )
