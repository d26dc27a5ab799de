"""All the views of a drawing, and their places on sheets of paper."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from frpbeam.detailing.detail import Detail
from frpbeam.report.drafting.bend_views import SHAPE, bend_view
from frpbeam.report.drafting.cross_view import SECTION, section_scale, section_view
from frpbeam.report.drafting.cuts import cuts_of
from frpbeam.report.drafting.elevation_parts import elevation_parts
from frpbeam.report.drafting.long_view import elevation_view
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.notes import footnotes, heading, one_line, text_views, wrapped
from frpbeam.report.drafting.primitives import (
    LEFT,
    NOTES,
    RIGHT,
    WARNINGS,
    Box,
    Item,
    Label,
    Line,
    Point,
    View,
    labels_of,
)

A3, TABLOID = (420.0, 297.0), (431.8, 279.4)
# In mm on paper:
_MARGIN = 12.0  # round a sheet
_FOOT = 8.0  # the height of the title strip at the foot of a sheet
_BESIDE, _BELOW = 7.0, 3.0  # the gaps between the views in a row, and between rows
ViewRow = list[View]


class Sheet(NamedTuple):
    """One sheet of paper, with its `size` in mm, its views, and the `frame` of its border and title strip.

    Each view comes with the point on the paper at which its own origin lies.
    """

    size: Point
    views: list[tuple[View, Point]]
    frame: list[Item]


class Drawing:
    """The reinforcement drawing of a bar schedule: all its views, in rows that fit the paper.

    `paper` is a width and a height in mm; by default A3, or 17 by 11 in for US units. What the code check
    found stands under the title, and the other warnings stand among the notes.
    """

    def __init__(self, detail: Detail, title: str, paper: Point | None = None) -> None:
        marked = MarkedBars(detail)
        self.title = one_line(title)
        self.is_us = marked.lettering.is_us
        self.passed = detail.check_passed
        default_paper = TABLOID if self.is_us else A3
        self.paper = paper or default_paper
        width = self.paper[0] - 2 * _MARGIN
        self.views = list(_views(detail, marked, title, width))
        self.rows = _in_rows(self.views, width)

    @property
    def text(self) -> str:
        """The text of every label in the drawing's views, joined into one string, for choosing fonts."""
        return "".join(label.text for view in self.views for label in labels_of(view.items))

    def whole(self) -> Sheet:
        """Return the whole drawing on one sheet with no border, as large as it needs to be."""
        height = sum(_height(row) + _BELOW for row in self.rows) - _BELOW + 6
        return Sheet((max(map(_width, self.rows)) + 6, height), _placed(self.rows, 3, height - 3), [])

    def sheets(self) -> list[Sheet]:
        """Return the drawing on numbered sheets. A sheet is larger than the paper only if a view is."""
        pages = _in_pages(self.rows, self.paper[1] - 2 * _MARGIN - _FOOT)
        sheets = []
        for number, rows in enumerate(pages, 1):
            width = max(self.paper[0], max(map(_width, rows)) + 2 * _MARGIN)
            height = max(self.paper[1], max(map(_height, rows)) + 2 * _MARGIN + _FOOT)
            frame = self._frame(width, height, number, len(pages))
            sheets.append(Sheet((width, height), _placed(rows, _MARGIN, height - _MARGIN), frame))
        return sheets

    def _frame(self, width: float, height: float, number: int, count: int) -> list[Item]:
        """Return the border of one sheet of `count`, with the title, any verdict and the sheet's number."""
        edge = Box(_MARGIN - 2, _MARGIN - 2, width - _MARGIN + 2, height - _MARGIN + 2)
        rule, y = edge.bottom + _FOOT, edge.bottom + _FOOT / 2
        items: list[Item] = [
            Line(NOTES, edge.corners, is_closed=True),
            Line(NOTES, ((edge.left, rule), (edge.right, rule))),
            Label(NOTES, next(wrapped(self.title, edge.width - 90, 2.5), ""), (edge.left + 3, y), LEFT, 2.5),
            Label(NOTES, f"Sheet {number} of {count}", (edge.right - 3, y), RIGHT),
        ]
        if not self.passed:
            verdict = "NOT CHECKED" if self.passed is None else "DOES NOT PASS"
            if number > 1:  # the reasons stand under the title on the first sheet
                verdict += ": see sheet 1"
            items.append(Label(WARNINGS, verdict, (edge.right - 35, y), RIGHT))
        return items


def _views(detail: Detail, marked: MarkedBars, title: str, width: float) -> Iterator[View]:
    """Yield the views in order: the heading, the elevation, the sections, the bent shapes and the notes."""
    cuts, parts = cuts_of(marked), elevation_parts(marked, width)
    check_findings = [notice._without_advice for notice in detail._verdict.notices]
    yield from text_views(heading(marked, title, check_findings), width - 4, parts[0].scale)
    for part in parts:
        yield elevation_view(marked, part, cuts)
    drawn_names = set()
    for cut in cuts:
        if cut.name not in drawn_names:
            drawn_names.add(cut.name)
            yield section_view(marked, cut)
    for mark in marked.marks:
        if mark.placed[0].shape.bend_radius:
            yield bend_view(marked, mark, section_scale(marked))
    other_notices = [*detail._cautions, *detail._beam.notices_for_results]
    yield from text_views(footnotes(marked, other_notices), width - 4, parts[0].scale)


def _in_pages(rows: list[ViewRow], height: float) -> list[list[ViewRow]]:
    """Share the rows out among pages of a `height` in mm, filling each page before starting the next."""
    pages: list[list[ViewRow]] = [[]]
    used = 0.0
    for row in rows:
        if pages[-1] and used + _height(row) > height:
            pages.append([])
            used = 0.0
        pages[-1].append(row)
        used += _height(row) + _BELOW
    return pages


def _width(row: ViewRow) -> float:
    return sum(view.box.width + _BESIDE for view in row) - _BESIDE


def _height(row: ViewRow) -> float:
    return max(view.box.height for view in row)


def _in_rows(views: Iterable[View], width: float) -> list[ViewRow]:
    """Arrange the views in rows of at most `width` mm. Only sections and sketches stand side by side."""
    rows: list[ViewRow] = []
    for view in views:
        can_join = rows and {rows[-1][-1].kind, view.kind} <= {SECTION, SHAPE}
        if can_join and _width([*rows[-1], view]) <= width:
            rows[-1].append(view)
        else:
            rows.append([view])
    return rows


def _placed(rows: list[ViewRow], left: float, top: float) -> list[tuple[View, Point]]:
    """Return each view with its origin on the paper. A row stands on one line, so its captions are level."""
    found = []
    for row in rows:
        x, bottom = left, top - _height(row)
        for view in row:
            found.append((view, (x - view.box.left, bottom - view.box.bottom)))
            x += view.box.width + _BESIDE
        top = bottom - _BELOW
    return found
