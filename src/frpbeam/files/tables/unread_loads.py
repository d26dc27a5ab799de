"""Find loads outside a beam's own cells: in notes, comments, text boxes, other sheets and other rows.

Such a load is never applied. Until it is set aside, it forbids a pass for the beams that it names, or else
for all. A beam's "mark" is its name, such as B1.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise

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
_MOST_SHOWN = 5  # notices about every row; the rest are only counted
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


def _mark_key(mark: str) -> str:
    """Return a beam's mark in the form in which marks are compared: "B-1" and "b 1" both give "b1"."""
    return re.sub(r"[\s-]", "", mark).rstrip(".").casefold()


class UnreadLoads:
    """The search of a file for loads, and free ends, that are stated outside the beams' own cells.

    Each `search_` method looks in one kind of place, and adds a notice to the `outside_notices` of
    the rows concerned. A notice that may concern any row goes to `about_every_row` instead.
    `notices` are on the table as a whole, and forbid no pass.
    `ignored` holds the places that the user set aside, in lower case.
    """

    def __init__(
        self, header: Header, columns: list[Column], rows: list[TableRow], ignored: set[str]
    ) -> None:
        self.header, self.columns, self.rows, self.ignored = header, columns, rows, ignored
        self.notices: list[Notice] = []
        self._about_every_row: list[Notice] = []

    @property
    def about_every_row(self) -> list[Notice]:
        """The warnings on possible loads in a table file's notes that could not be tied to particular beams.

        Such loads are not applied, so no beam of the table may be reported as passing. The first five
        warnings are given, then one that counts the rest.
        """
        shown = self._about_every_row[:_MOST_SHOWN]
        more = len(self._about_every_row) - _MOST_SHOWN
        if more > 0:
            shown.append(Notice("possible-unread-load", f"So may {more} more notes."))
        return shown

    @cached_property
    def _by_mark(self) -> dict[str, list[TableRow]]:
        """The rows that describe a beam, by the key of their mark."""
        by_mark: dict[str, list[TableRow]] = {}
        for row in self.rows:
            if "name" in row.values and not _has_no_section(row):
                by_mark.setdefault(_mark_key(row.values["name"]), []).append(row)
        return by_mark

    def _rows_mentioned(self, text: str) -> list[TableRow]:
        """Return the rows whose marks stand in a text, as one word or as two.

        Only marks with both a letter and a digit count: a mere number or word may be anything in a sentence.
        """
        words = _WORD.findall(text)
        word_pairs = map("".join, pairwise(words))
        rows: list[TableRow] = []
        for key in dict.fromkeys(map(_mark_key, chain(words, word_pairs))):
            if re.search(r"\d", key) and re.search(r"[^\W\d]", key):
                rows += self._by_mark.get(key, ())
        return rows

    def _has_unknown_mark(self, text: str) -> bool:
        words = _WORD.findall(text)
        return any(_MARK.fullmatch(word) and _mark_key(word) not in self._by_mark for word in words)

    def _rows_meant(self, text: str) -> list[TableRow]:
        """Return the rows that a note is about; or none, if it may be about others too."""
        with_loads = list(filter(states_a_load, _SENTENCE_END.split(text)))
        rows: list[TableRow] = []
        for sentence in with_loads or [text]:
            mentioned = self._rows_mentioned(sentence)
            if not mentioned or self._has_unknown_mark(sentence) or _WIDENING.search(sentence):
                return []
            rows += mentioned
        return rows + self._rows_mentioned(text)

    def _forbid_pass(self, notice: Notice, rows: Sequence[TableRow]) -> None:
        """Put a notice on these rows; or, if there are none, on every row."""
        if not rows:
            self._about_every_row.append(notice)
        for row in rows:
            if notice not in row.outside_notices:
                row.outside_notices.append(notice)

    def _search_text(
        self, place: str, text: str, own: Sequence[TableRow] = (), is_load: bool = False
    ) -> None:
        """Forbid a pass if a text tells of a load or a free end, or is known to be a load.

        `own` are the rows that the text stands in, or belongs to by its place.
        """
        aside = f'set it aside with --ignore "{place}"'
        if is_load or states_a_load(text) or self._changes_a_unit(text):
            if own and not _EVERY_BEAM.search(text):
                rows = [*own, *self._rows_mentioned(text)]
            else:
                rows = self._rows_meant(text)
            advice = f"once the beam's own cells hold it, or if it is no load on this beam, {aside}"
            message = f"A load may stand in {place} ({quoted(text)}), which is not read: {advice}."
            self._forbid_pass(Notice("possible-unread-load", message), rows)
        elif tells_of_a_free_end(text):
            concerned = own or self._rows_meant(text) or self.rows
            rows = [row for row in concerned if "supports" not in row.values]
            if rows:
                advice = f'give it in a column "supports", or {aside}'
                message = f"A free end may be meant in {place} ({quoted(text)}): {advice}."
                self._forbid_pass(Notice("possible-unread-support", message), rows)

    def _changes_a_unit(self, text: str) -> bool:
        """Say whether a text names a unit of load that no column has, as "Loads below in kip/ft" may."""
        loads = [column for column in self.columns if column.name in SPREAD_LOADS and column.unit]
        for word in _WORD.findall(text):
            unit = word.rstrip(".")
            is_unit_of_load = re.search("/|lf", word) and measures(unit, "line_load")
            if is_unit_of_load and loads and not any(is_own_unit(column, unit) for column in loads):
                return True
        return False

    def search_notes(self, lines: Iterable[FileLine]) -> None:
        """Look for loads and cantilevers in `lines`, the titles and footnotes around a table of beams.

        Rows of totals are skipped. What is found is not applied. Instead, a warning that forbids a pass is
        recorded for the beams that the note names, or else for every beam that it may concern.
        """
        for line in lines:
            if line.text and not is_a_total(line):
                self._search_text(f"row {line.number}", line.text)

    def search_remarks(
        self, remarks: Sequence[Remark], columns_aside: set[int], rows_aside: set[int]
    ) -> None:
        """Look for loads and cantilevers in `remarks`, the comments and text boxes on a sheet of beams.

        What is found is not applied: a warning that forbids a pass is recorded for the beams concerned. One
        more notice lists the remarks as not read.

        `columns_aside` (indices from 0) and `rows_aside` (numbers from 1) are those that the user chose to
        ignore; their comments are skipped. Raise `InputError` if the user chose to ignore a comment or a text
        box that is not there.
        """
        positions = {row.number: position for position, row in enumerate(self.rows)}
        present, unread = set(), []
        for place, remark in _with_place_names(remarks):
            present.add(place.lower())
            if place.lower() in self.ignored:
                continue
            own = []
            if remark.place:
                row_number, index = remark.place[0] + 1, remark.place[1]
                if index in columns_aside or row_number in rows_aside:
                    continue
                if row_number in positions:
                    own = self._rows_covered(positions[row_number], index)
            unread.append(place)
            self._search_text(place, remark.text, own)
        for place in sorted(self.ignored - present):
            if not place.startswith("row"):
                raise refuse("ignore", f"the sheet has no {place}; name it as the message about it does")
        if unread:
            more = ", and more" if len(unread) > 10 else ""
            self.notices.append(Notice("comments-not-read", f"Not read: {', '.join(unread[:10])}{more}."))

    def _rows_covered(self, position: int, index: int) -> list[TableRow]:
        """Return a row, and those below it that its cell in column `index` is merged into."""
        end = position + 1
        while end < len(self.rows) and _is_merged_down(self.rows[end], index):
            end += 1
        return self.rows[position:end]

    def search_rows(self) -> None:
        """Look in the rows of a table of beams for loads that would be missed, and record warnings.

        These are loads in a row with no cross-section, notes in one row about a load on other beams, and
        differing loads in rows that share one merged beam name. Each warning forbids a pass for the beams
        concerned.
        """
        beam: list[TableRow] = []  # the rows under the latest mark
        for row in self.rows:
            if _has_no_section(row):
                self._search_row_without_section(row, beam)
                continue
            if beam and _shares_mark(row, beam[0]):
                beam.append(row)
            else:
                self._compare_loads(beam)
                beam = [row]
            for index in row.unread_loads:
                self._search_cell(row, index)
        self._compare_loads(beam)

    def _search_row_without_section(self, row: TableRow, above: list[TableRow]) -> None:
        """Hold such a row's loads against the beam of its mark, or else against the beam above it."""
        line, name = FileLine(row.number, row.cells, 0), row.values.get("name", "")
        own = self._by_mark.get(_mark_key(name), []) if name else above
        is_unfinished_beam = name and not own and _MARK.fullmatch(name)
        if is_unfinished_beam or is_a_total(line):
            return
        if row.unread_loads or (name and own) or any(map(row.values.get, LOAD_VALUES)):
            self._search_text(f"row {row.number}", line.text, own, is_load=True)
        else:
            self._search_text(f"row {row.number}", line.text)

    def _search_cell(self, row: TableRow, index: int) -> None:
        """Look in an unread cell for a load on other beams: a note beside the table may be about any."""
        text = row.cells[index].text
        if " " not in text:
            return
        is_general = bool(_EVERY_BEAM.search(text))
        others = [other for other in self._rows_mentioned(text) if other is not row]
        if (is_general or others) and states_a_load(text):
            place = f"cell {letter(index)}{row.number} ({quoted(text)})"
            advice = f'once the beam\'s own cells hold it, give --ignore "{self.header.address(index)}"'
            message = f"A load may stand in {place}, which is not read: {advice}."
            self._forbid_pass(Notice("possible-unread-load", message), [] if is_general else others)

    def _compare_loads(self, rows: list[TableRow]) -> None:
        """Forbid a pass if the rows under one merged mark have different loads."""
        if any(_loads_of(row) != _loads_of(rows[0]) for row in rows[1:]):
            message = (
                f"One mark covers {listed([row.number for row in rows])}, and their loads differ: "
                "if they act together, add them up in one row; if not, give each row a mark of its own."
            )
            self._forbid_pass(Notice("mark-loads-differ", message), rows)

    def search_table_below(self, lines: list[FileLine], rows_aside: set[int]) -> None:
        """Look for loads listed by beam name in `lines`, a second table below the table of beams.

        Such a load is not applied: its beam gets a warning that forbids a pass. `rows_aside` has the numbers,
        from 1, of the rows that the user chose to ignore. A second table that describes whole beams is
        skipped.
        """
        if _is_a_schedule(lines):
            return
        for line, rows in self._loads_listed_in("", lines):
            if line.number not in rows_aside:
                self._search_text(f"row {line.number}", line.text, rows, is_load=True)

    def search_sheet(self, title: str, lines: list[FileLine], chosen: str) -> None:
        """Look for loads on a worksheet that is not read, whose name is `title` and whose rows are `lines`.

        `chosen` is the name of the sheet of beams that is read. A beam that is named beside a load gets a
        warning that forbids a pass. If any load is seen, a notice also says that the sheet is not read. A
        sheet that describes whole beams of its own is skipped.
        """
        if _is_a_schedule(lines):
            return
        rows = []
        for _, loaded in self._loads_listed_in(title, lines):
            rows += loaded
        if rows:
            message = (
                f"The sheet {quoted(title)} may hold a load for this beam, and is not read: once the "
                f'beam\'s own cells hold it, or if it is no load on this beam, give --sheet "{chosen}".'
            )
            self._forbid_pass(Notice("possible-unread-load", message), rows)
        if rows or any(states_a_load(line.text) for line in lines[:200]):
            self.notices.append(
                Notice("sheet-not-read", f"The sheet {quoted(title)} may hold loads, and is not read.")
            )

    def _loads_listed_in(
        self, title: str, lines: list[FileLine]
    ) -> Iterator[tuple[FileLine, list[TableRow]]]:
        """Yield each line of another table that may hold loads on our beams, with those beams' rows.

        Marks may stand beside their loads, in a sentence with them, or in a row over them.
        """
        headers: dict[int, str] = {}
        named_above: list[TableRow] = []
        for line in lines:
            filled = {index: cell for index, cell in enumerate(line.cells) if not cell.is_empty}
            marks = self._marks_among(filled)
            named_here = []
            for key in marks.values():
                named_here += self._by_mark[key]
            others = {index: cell for index, cell in filled.items() if index not in marks}
            has_load_cell = named_here and any(
                may_hold_a_load(headers.get(index, ""), cell, title) for index, cell in others.items()
            )
            if has_load_cell or states_a_load(line.text):
                loaded = named_here or self._rows_mentioned(line.text) or named_above
                if loaded:
                    yield line, loaded
            if any(map(is_a_number, others.values())):
                continue
            # A line with no numbers heads the lines below it.
            if len(marks) > 1 or not others:
                named_above = named_here
            if not named_here:
                for index, cell in filled.items():
                    headers[index] = _extended_header(headers.get(index, ""), cell)

    def _marks_among(self, cells: dict[int, Cell]) -> dict[int, str]:
        """Return the key of each cell that is a beam's mark, by column. A number must be the first."""
        marks = {}
        for position, (index, cell) in enumerate(cells.items()):
            key = _mark_key(cell.text)
            if key in self._by_mark and (position == 0 or not is_a_number(cell)):
                marks[index] = key
        return marks


def _with_place_names(remarks: Sequence[Remark]) -> Iterator[tuple[str, Remark]]:
    """Yield each remark that has text, after its name in messages: "comment K4" or "text box 1"."""
    boxes = 0
    for remark in remarks:
        if not remark.text.strip():
            continue
        if remark.place:
            row, column = remark.place
            yield f"comment {letter(column)}{row + 1}", remark
        else:
            boxes += 1
            yield f"text box {boxes}", remark


def _loads_of(row: TableRow) -> dict[str, float | str]:
    return {field: row.values.get(field) or 0 for field in LOAD_VALUES}


def _extended_header(header: str, cell: Cell) -> str:
    """Return a header with the text of the cell below it added, as a header may take several rows."""
    return f"{header[-60:]} {cell.text}".strip()


def _is_a_schedule(lines: list[FileLine]) -> bool:
    """Say whether another table describes whole beams. Those beams are its own, whatever their marks."""
    fields = set()
    for line in lines[:50]:
        for cell in line.cells:
            if heading := recognise(cell.text):
                fields.add(heading.name)
    return (
        {"width", "fc"} <= fields
        and bool(fields & {"height", "depth"})
        and bool(fields & {"size", "count", "area", "ratio", "diameter"})
    )


def _has_no_section(row: TableRow) -> bool:
    return "fc" not in row.values and "height" not in row.values and "depth" not in row.values


def _is_merged_down(row: TableRow, index: int) -> bool:
    return (
        index < len(row.cells) and row.cells[index].kind is CellKind.MERGED and not row.cells[index].sideways
    )


def _shares_mark(row: TableRow, first: TableRow) -> bool:
    """Say whether a row's mark is that of `first`, and is merged down from the row above."""
    name = row.values.get("name")
    return name is not None and name == first.values.get("name") and _is_merged_down(row, row.origins["name"])
