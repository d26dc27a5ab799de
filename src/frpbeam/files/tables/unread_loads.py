"""Loads outside a beam's own cells: in notes, comments, text boxes, other sheets and other rows.

Each forbids a pass for the beams that it names, or else for all, until it is set aside.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from frpbeam.files.tables.cells import Cell, CellKind, FileLine, Remark, letter, listed
from frpbeam.files.tables.fields import SPREAD_LOADS, recognise
from frpbeam.files.tables.header import Header
from frpbeam.files.tables.layout import is_a_total, is_own_unit
from frpbeam.files.tables.load_words import is_a_number, may_hold_a_load, states_a_load
from frpbeam.files.tables.row_rules import LOAD_VALUES
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.supports import tells_of_a_free_end
from frpbeam.files.tables.values import Column
from frpbeam.model.errors import quoted, refuse
from frpbeam.model.notice import Notice
from frpbeam.model.units import measures

PLACE = re.compile(r"row \d+|comment [a-z]+\d+|text box \d+")  # as --ignore takes it, in lower case
_MOST_SHOWN = 5
_SENTENCE_END = re.compile(r"[;\n]|(?<=\w\w\.)\s+(?=[A-Z])")
_WORD = re.compile(r"[^\s,;:()&+=\"]+")
_MARK = re.compile(r"(?![mM]\d$|ft\d$)[A-Za-z]{1,4}[-.]?\d[\w./'’–-]*")
_EVERY_BEAM = re.compile(r"\b(all|every|each) (\w+ )?(beam|slab|member)", re.I)
# Words that reach beyond the marks beside them, as in "all but B1", "B1 to B5" and "B1 & 2".
_WIDENING = re.compile(
    r"""\b(?:all|every|each|except|but|not|others?|rest|typ|typical|similar|as|like|onwards?|etc|thru|through)\b
    |[a-z]\d+\s*(?:(?:to|[-–~…]|\.\.+)\s*[a-z]+-?\d|(?:to|and|[-–&,])\s*\d+\s*(?:$|[:,&)]|and\b))""",
    re.I | re.X,
)


def _key(mark: str) -> str:
    return re.sub(r"[\s-]", "", mark).rstrip(".").casefold()


class UnreadLoads:
    """Puts each doubt on its rows. Those about every row are in `general`."""

    def __init__(
        self, header: Header, columns: list[Column], rows: list[TableRow], ignored: set[str]
    ) -> None:
        self.header, self.columns, self.rows, self.ignored = header, columns, rows, ignored
        self.notices: list[Notice] = []
        self._general: list[Notice] = []
        self._by_mark: dict[str, list[TableRow]] | None = None

    @property
    def general(self) -> list[Notice]:
        more = len(self._general) - _MOST_SHOWN
        shown = self._general[:_MOST_SHOWN]
        if more > 0:
            shown.append(Notice("possible-unread-load", f"So may {more} more notes."))
        return shown

    @property
    def by_mark(self) -> dict[str, list[TableRow]]:
        if self._by_mark is None:
            self._by_mark = {}
            for row in (row for row in self.rows if "name" in row.values and not _is_fragment(row)):
                self._by_mark.setdefault(_key(row.values["name"]), []).append(row)
        return self._by_mark

    def _mentioned(self, text: str) -> list[TableRow]:
        """A mark that is only a number or a word may be anything in a sentence."""
        words = _WORD.findall(text)
        keys = map(_key, chain(words, map("".join, zip(words, words[1:]))))
        marks = (key for key in dict.fromkeys(keys) if re.search(r"\d", key) and re.search(r"[^\W\d]", key))
        return [row for key in marks for row in self.by_mark.get(key, ())]

    def _named(self, text: str) -> list[TableRow]:
        """The rows that a note is about; empty if it may be about others too."""
        rows: list[TableRow] = []
        for sentence in [each for each in _SENTENCE_END.split(text) if states_a_load(each)] or [text]:
            strangers = (
                w for w in _WORD.findall(sentence) if _MARK.fullmatch(w) and _key(w) not in self.by_mark
            )
            if not (mentioned := self._mentioned(sentence)) or any(strangers) or _WIDENING.search(sentence):
                return []
            rows += mentioned
        return rows + self._mentioned(text)

    def _raise(self, doubt: Notice, rows: Sequence[TableRow]) -> None:
        for row in rows:
            row.doubts.extend([doubt] * (doubt not in row.doubts))
        self._general += [] if rows else [doubt]

    def _judge(self, place: str, text: str, own: Sequence[TableRow] = (), is_load: bool = False) -> None:
        """`own` are the rows that the text stands in, or belongs to by its place."""
        aside = f'set it aside with --ignore "{place}"'
        if is_load or states_a_load(text) or self._changes_a_unit(text):
            rows = (
                [*own, *self._mentioned(text)] if own and not _EVERY_BEAM.search(text) else self._named(text)
            )
            advice = f"once the beam's own cells hold it, or if it is no load on this beam, {aside}"
            self._raise(
                Notice(
                    "possible-unread-load",
                    f"A load may stand in {place} ({quoted(text)}), which is not read: {advice}.",
                ),
                rows,
            )
        elif tells_of_a_free_end(text):
            advice = f'give it in a column "supports", or {aside}'
            doubt = Notice(
                "possible-unread-support", f"A free end may be meant in {place} ({quoted(text)}): {advice}."
            )
            if rows := [row for row in own or self._named(text) or self.rows if "supports" not in row.values]:
                self._raise(doubt, rows)

    def _changes_a_unit(self, text: str) -> bool:
        """As "Loads below in kip/ft" does, under a header in kN/m."""
        units = [
            w for w in _WORD.findall(text) if re.search("/|lf", w) and measures(w.rstrip("."), "line_load")
        ]
        loads = [column for column in self.columns if column.name in SPREAD_LOADS and column.unit]
        return any(loads and not any(is_own_unit(c, unit.rstrip(".")) for c in loads) for unit in units)

    def of_notes(self, lines: Iterable[FileLine]) -> None:
        """Rows that are no beams."""
        for line in lines:
            if line.text and not is_a_total(line):
                self._judge(f"row {line.number}", line.text)

    def of_remarks(self, remarks: Sequence[Remark], aside: set[int], rows_aside: set[int]) -> None:
        """Comments and text boxes. One on a row or a column that is set aside goes with it."""
        positions = {row.number: position for position, row in enumerate(self.rows)} if remarks else {}
        places, unread, boxes = set(), [], 0
        for text, cell in (remark for remark in remarks if remark.text.strip()):
            boxes += cell is None
            place = f"comment {letter(cell[1])}{cell[0] + 1}" if cell else f"text box {boxes}"
            places.add(place.lower())
            if place.lower() in self.ignored or (cell and (cell[1] in aside or cell[0] + 1 in rows_aside)):
                continue
            unread.append(place)
            is_on_a_beam = cell and cell[0] + 1 in positions
            self._judge(
                place, text, self._covered(positions[cell[0] + 1], cell[1]) if cell and is_on_a_beam else ()
            )
        for place in sorted(place for place in self.ignored - places if not place.startswith("row")):
            raise refuse("ignore", f"the sheet has no {place}; name it as the message about it does")
        if unread:
            self.notices.append(
                Notice(
                    "comments-not-read",
                    f"Not read: {', '.join(unread[:10])}{', and more' * (len(unread) > 10)}.",
                )
            )

    def _covered(self, position: int, index: int) -> list[TableRow]:
        """A row, and those below that its cell is merged into."""
        end = position + 1
        while end < len(self.rows) and _is_merged_down(self.rows[end], index):
            end += 1
        return self.rows[position:end]

    def of_rows(self) -> None:
        """Rows that speak of other beams than their own, or that share one."""
        beam: list[TableRow] = []
        for row in self.rows:
            if _is_fragment(row):
                self._of_fragment(row, beam)
                continue
            if beam and _shares_mark(row, beam[0]):
                beam.append(row)
            else:
                self._of_one_beam(beam)
                beam = [row]
            for index in row.unread_loads:
                self._of_cell(row, index)
        self._of_one_beam(beam)

    def _of_fragment(self, row: TableRow, above: list[TableRow]) -> None:
        """Loads with no section. They go on the beam of their mark, or else on the one above."""
        line, name = FileLine(row.number, row.cells, 0), row.values.get("name", "")
        own = self.by_mark.get(_key(name), []) if name else above
        is_unfinished_beam = name and not own and _MARK.fullmatch(name)
        if not is_unfinished_beam and not is_a_total(line):
            has_load = bool(row.unread_loads or (name and own) or any(map(row.values.get, LOAD_VALUES)))
            self._judge(f"row {row.number}", line.text, own if has_load else (), has_load)

    def _of_cell(self, row: TableRow, index: int) -> None:
        """A note beside the table may be about any beam."""
        if " " in (text := row.cells[index].text):
            is_general = bool(_EVERY_BEAM.search(text))
            others = [other for other in self._mentioned(text) if other is not row]
            if (is_general or others) and states_a_load(text):
                place = f"cell {letter(index)}{row.number} ({quoted(text)})"
                advice = f'once the beam\'s own cells hold it, give --ignore "{self.header.address(index)}"'
                self._raise(
                    Notice(
                        "possible-unread-load", f"A load may stand in {place}, which is not read: {advice}."
                    ),
                    [] if is_general else others,
                )

    def _of_one_beam(self, rows: list[TableRow]) -> None:
        loads = (
            [{field: row.values.get(field) or 0 for field in LOAD_VALUES} for row in rows] if rows[1:] else []
        )
        if any(each != loads[0] for each in loads):
            self._raise(
                Notice(
                    "mark-loads-differ",
                    f"One mark covers {listed([row.number for row in rows])}, and their loads differ: "
                    "if they act together, add them up in one row; if not, give each row a mark of its own.",
                ),
                rows,
            )

    def of_table_below(self, lines: list[FileLine], rows_aside: set[int]) -> None:
        """A second table on the sheet, which may list loads by mark."""
        for line, rows in () if _is_a_schedule(lines) else self._listed_in("", lines):
            if line.number not in rows_aside:
                self._judge(f"row {line.number}", line.text, rows, is_load=True)

    def of_sheet(self, title: str, lines: list[FileLine], chosen: str) -> None:
        """Another sheet, which may list loads by mark."""
        if _is_a_schedule(lines):
            return
        rows = [row for _, rows in self._listed_in(title, lines) for row in rows]
        if rows:
            self._raise(
                Notice(
                    "possible-unread-load",
                    f"The sheet {quoted(title)} may hold a load for this beam, and is not read: once the "
                    f'beam\'s own cells hold it, or if it is no load on this beam, give --sheet "{chosen}".',
                ),
                rows,
            )
        if rows or any(states_a_load(line.text) for line in lines[:200]):
            self.notices.append(
                Notice("sheet-not-read", f"The sheet {quoted(title)} may hold loads, and is not read.")
            )

    def _listed_in(self, title: str, lines: list[FileLine]) -> Iterator[tuple[FileLine, list[TableRow]]]:
        """Marks stand beside their loads, in a sentence with them, or in a row over them."""
        headers: dict[int, str] = {}
        over: list[TableRow] = []
        for line in lines:
            cells = [(index, cell) for index, cell in enumerate(line.cells) if not cell.is_empty]
            marks = [
                index
                for index, cell in cells
                if _key(cell.text) in self.by_mark and (index == cells[0][0] or not is_a_number(cell))
            ]
            rows = [row for index in marks for row in self.by_mark[_key(line.cells[index].text)]]
            others = [(index, cell) for index, cell in cells if index not in marks]
            is_under_load = rows and any(
                may_hold_a_load(headers.get(i, ""), cell, title) for i, cell in others
            )
            if (is_under_load or states_a_load(line.text)) and (
                loaded := rows or self._mentioned(line.text) or over
            ):
                yield line, loaded
            if not any(is_a_number(cell) for _, cell in others):
                over = rows if len(marks) > 1 or not others else over
                if not rows:
                    headers |= {index: _stacked(headers.get(index, ""), cell) for index, cell in cells}


def _stacked(header: str, cell: Cell) -> str:
    """A header may take several rows."""
    return f"{header[-60:]} {cell.text}".strip()


def _is_a_schedule(lines: list[FileLine]) -> bool:
    """Its beams are its own, whatever their marks."""
    fields = {heading.name for line in lines[:50] for cell in line.cells if (heading := recognise(cell.text))}
    return (
        {"width", "fc"} <= fields
        and bool(fields & {"height", "depth"})
        and bool(fields & {"size", "count", "area", "ratio", "diameter"})
    )


def _is_fragment(row: TableRow) -> bool:
    return "fc" not in row.values and "height" not in row.values and "depth" not in row.values


def _is_merged_down(row: TableRow, index: int) -> bool:
    return (
        index < len(row.cells) and row.cells[index].kind is CellKind.MERGED and not row.cells[index].sideways
    )


def _shares_mark(row: TableRow, first: TableRow) -> bool:
    name = row.values.get("name")
    return name is not None and name == first.values.get("name") and _is_merged_down(row, row.origins["name"])
