"""All the views of a drawing, and their places on sheets of paper."""

from collections.abc import Iterable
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
_MARGIN, _FOOT, _BESIDE, _BELOW = 12.0, 8.0, 7.0, 3.0
ViewRow = list[View]


class Sheet(NamedTuple):
    """Each view has the point of the paper at which its own origin lies. `frame` is drawn on the paper."""

    size: Point
    views: list[tuple[View, Point]]
    frame: list[Item]


class Drawing:
    """What the check found stands under the title, and the other warnings among the notes."""

    def __init__(self, detail: Detail, title: str, paper: Point | None = None) -> None:
        marked, alarms = MarkedBars(detail), [notice._without_advice for notice in detail._verdict.notices]
        notices = [*detail._cautions, *detail._beam.notices_for_results]
        self.title, self.is_us, self.passed = one_line(title), marked.lettering.is_us, detail.check_passed
        self.paper = paper or (TABLOID if self.is_us else A3)
        width, cuts = self.paper[0] - 2 * _MARGIN, cuts_of(marked)
        strips, small = elevation_parts(marked, width), section_scale(marked)
        different = {cut.name: cut for cut in reversed(cuts)}
        self.views = [
            *text_views(heading(marked, title, alarms), width - 4, strips[0].scale),
            *(elevation_view(marked, part, cuts) for part in strips),
            *(section_view(marked, different[name]) for name in dict.fromkeys(cut.name for cut in cuts)),
            *(bend_view(marked, mark, small) for mark in marked.marks if mark.placed[0].shape.bend_radius),
            *text_views(footnotes(marked, notices), width - 4, strips[0].scale),
        ]
        self.rows = _in_rows(self.views, width)

    @property
    def text(self) -> str:
        return "".join(label.text for view in self.views for label in labels_of(view.items))

    def whole(self) -> Sheet:
        """On one sheet, as large as it takes."""
        height = sum(_height(row) + _BELOW for row in self.rows) - _BELOW + 6
        return Sheet((max(map(_width, self.rows)) + 6, height), _placed(self.rows, 3, height - 3), [])

    def sheets(self) -> list[Sheet]:
        """A sheet is larger than the paper only if one of its views is."""
        room, used = self.paper[1] - 2 * _MARGIN - _FOOT, 0.0
        pages: list[list[ViewRow]] = [[]]
        for row in self.rows:
            if pages[-1] and used + _height(row) > room:
                pages.append([])
                used = 0.0
            pages[-1].append(row)
            used += _height(row) + _BELOW
        found = []
        for number, rows in enumerate(pages, 1):
            width = max(self.paper[0], max(map(_width, rows)) + 2 * _MARGIN)
            height = max(self.paper[1], max(map(_height, rows)) + 2 * _MARGIN + _FOOT)
            frame = self._frame(width, height, number, len(pages))
            found.append(Sheet((width, height), _placed(rows, _MARGIN, height - _MARGIN), frame))
        return found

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


def _width(row: ViewRow) -> float:
    return sum(view.box.width + _BESIDE for view in row) - _BESIDE


def _height(row: ViewRow) -> float:
    return max(view.box.height for view in row)


def _in_rows(views: Iterable[View], width: float) -> list[ViewRow]:
    """Sections and sketches stand side by side."""
    rows: list[ViewRow] = []
    for view in views:
        can_join = rows and {rows[-1][-1].kind, view.kind} <= {SECTION, SHAPE}
        if can_join and _width([*rows[-1], view]) <= width:
            rows[-1].append(view)
        else:
            rows.append([view])
    return rows


def _placed(rows: list[ViewRow], left: float, top: float) -> list[tuple[View, Point]]:
    """The views of a row stand on one line, so that their captions are level."""
    found = []
    for row in rows:
        x, bottom = left, top - _height(row)
        for view in row:
            found.append((view, (x - view.box.left, bottom - view.box.bottom)))
            x += view.box.width + _BESIDE
        top = bottom - _BELOW
    return found
