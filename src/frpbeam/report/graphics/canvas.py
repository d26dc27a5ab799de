"""A sheet to draw on, as SVG. It knows where its labels are, so that none is printed over another."""

import html
from collections.abc import Iterable

from frpbeam.files.text import legible

INK, CONCRETE, LINK = "#1d2733", "#e9edf1", "#8a97a6"
FONT_SIZE, LINE = 11, 13  # and the height of a line of text
Point = tuple[float, float]
# In ems, and never less than in DejaVu Sans, the widest of our fonts.
_LETTER_WIDTHS = {
    **dict.fromkeys("0123456789abcdeghknopqsuvxyz_", 0.64),
    **dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZØ", 0.79),
    **dict.fromkeys("frt()-", 0.42),
    **dict.fromkeys(" ijlIJ.,:;/·", 0.34),
    **dict.fromkeys("#×+w", 0.84),
}


def text_width(words: str) -> float:
    """The most room that `words` can take."""
    return FONT_SIZE * sum(_LETTER_WIDTHS.get(letter, 1.0 if letter.isascii() else 1.15) for letter in words)


def shortened(words: str, letters: int = 18) -> str:
    """A user's name, on one line and cut to fit a drawing."""
    words = " ".join(legible(words).split())
    return words if len(words) <= letters else f"{words[: letters - 1]}…"


class Canvas:
    """x runs from 0 to `width`, and y downward from anywhere; `svg` says which part is shown."""

    def __init__(self, width: float = 620) -> None:
        self.width = width
        self.parts: list[str] = []
        self.label_boxes: list[tuple[float, float, float, float]] = []  # left, top, right, bottom

    def path(self, steps: str, colour: str = INK, width: float = 0.7) -> None:
        self.parts.append(f'<path d="{steps}" stroke="{colour}" stroke-width="{width}" fill="none"/>')

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: str = INK, width: float = 0.7) -> None:
        self.path(f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}", colour, width)

    def shape(self, points: list[Point], fill: str, stroke: str = INK, width: float = 1.0) -> None:
        listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self.parts.append(
            f'<polygon points="{listed}" fill="{fill}" stroke="{stroke}" stroke-width="{width:.1f}" '
            'stroke-linejoin="round"/>'
        )

    def box(
        self, x1: float, y1: float, x2: float, y2: float, fill: str, stroke: str = INK, width: float = 1.0
    ) -> None:
        self.shape([(x1, y1), (x2, y1), (x2, y2), (x1, y2)], fill, stroke, width)

    def circle(self, x: float, y: float, radius: float, fill: str, stroke: str = "none") -> None:
        self.parts.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{fill}" stroke="{stroke}"/>'
        )

    def arrow(self, x: float, tail: float, tip: float, colour: str, size: float) -> None:
        back = tip + (2 * size if tail > tip else -2 * size)
        self.line(x, tail, x, back, colour, size / 2.5)
        self.shape([(x, tip), (x - size, back), (x + size, back)], colour, "none")

    def text(self, x: float, y: float, words: str, colour: str = INK, turned: bool = False) -> None:
        """Centred on `x`, with its baseline at `y`, whatever is there already."""
        turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if turned else ""
        self.parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="middle" '
            f'fill="{colour}"{turn}>{html.escape(legible(words))}</text>'
        )

    def label(self, words: str, places: Iterable[Point], colour: str = INK, turned: bool = False) -> bool:
        """Text at the first of `places` that is free, moved onto the sheet. If none is, it is left out."""
        half = text_width(words) / 2
        for x, y in places:
            if turned:
                left, top, right, bottom = x - 10.2, y - half, x + 2.6, y + half
            else:
                x = min(max(x, half), self.width - half)
                left, top, right, bottom = x - half - 2, y - 10.2, x + half + 2, y + 2.6
            if not any(
                left < r and x1 < right and top < b and t < bottom for x1, t, r, b in self.label_boxes
            ):
                self.label_boxes.append((left, top, right, bottom))
                self.text(x, y, words, colour, turned)
                return True
        return False

    def dimension(self, x1: float, y1: float, x2: float, y2: float, words: str) -> None:
        self.line(x1, y1, x2, y2, LINK)
        for x, y in ((x1, y1), (x2, y2)):
            self.line(x - 3, y + 3, x + 3, y - 3)
        if words:
            middle = ((x1 + x2) / 2 - 4 * (x1 == x2), (y1 + y2) / 2 - 4 * (x1 != x2))
            self.label(words, [middle], turned=x1 == x2)

    def svg(self, top: float, bottom: float, title: str) -> str:
        """The sheet from `top` to `bottom`, or further where a label is."""
        top = min([top, *(box[1] - 2 for box in self.label_boxes)])
        bottom = max([bottom, *(box[3] + 2 for box in self.label_boxes)])
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 {top:.0f} {self.width:.0f} '
            f'{bottom - top:.0f}" role="img" aria-label="{title}" font-size="{FONT_SIZE}" '
            f'font-family="DejaVu Sans, Segoe UI, Helvetica, sans-serif">{"".join(self.parts)}</svg>'
        )
