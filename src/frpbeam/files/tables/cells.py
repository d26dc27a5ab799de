"""A cell of a table, with its type, and the limits on a table's size."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from frpbeam.model.errors import InputError, refuse

ROW_LIMIT = 100_000
COLUMN_LIMIT = 200
MOST_LINES = ROW_LIMIT + 200  # with titles and footers
SAMPLE_LINES = 2000  # enough rows to judge a column by, so that a long table is still read quickly
# What people and programs put for "nothing here".
EMPTY = {"", "-", "--", "---", "–", "—", "n/a", "na", "n.a.", "nan", "none", "nil", "null"}
_DITTO_WORDS = ("ditto", "do.", "-do-", "ibid", "ibid.", "idem", "id.", "same", "as above", "same as above")
DITTOS = {
    *('"', "''", "〃", "”", "“", "„", "″", ",,", '-"-', '- " -', "do"),
    *(case(word) for word in _DITTO_WORDS for case in (str.lower, str.upper, str.capitalize, str.title)),
}
_ERROR_TEXT = re.compile(r"#[^\d\s]\S*[!?]|#(N/?[AVDB]|Н/Д)|#{3,}|Err:\d+")


class CellKind(StrEnum):
    """The kinds of cell: a value, a blank, an error, a formula with no result, or part of a merged range."""

    VALUE = "value"
    BLANK = "blank"
    ERROR = "error"
    UNCALCULATED = "uncalculated"
    MERGED = "merged"


class Percentage(float):
    """A fraction that its sheet shows as a percentage."""

    def __str__(self) -> str:
        return f"{100 * self:.12g}%"


CellIdentity = tuple["Cell", type]


class Cell(NamedTuple):
    """One cell of a table: its kind, and its value as the file's reader gave it.

    A merged cell's `value` is the `Cell` that covers it, from above or, if `sideways`, from the left.
    """

    kind: CellKind
    value: Any = ""
    sideways: bool = False

    @property
    def shown(self) -> "Cell":
        """The cell that is seen in this place: the covering cell if this one is merged, else itself."""
        return self.value if self.kind is CellKind.MERGED else self

    @property
    def identity(self) -> CellIdentity:
        """A key for caching, equal only for spreadsheet cells that read alike: the cell and its value's type.

        The type is needed because Python takes 1, TRUE and 100% as equal.
        """
        return self, type(self.shown.value)

    @property
    def text(self) -> str:
        """The value shown in a spreadsheet cell, as text on one line with single spaces; "" for a blank."""
        value = self.shown.value
        if type(value) is float:
            return f"{value:.15g}"
        return " ".join(str(value).split())

    @property
    def is_empty(self) -> bool:
        """Whether the cell is blank, or holds a dash or a word that stands for nothing."""
        kind, value, _ = self.shown
        return kind is CellKind.BLANK or (
            kind is CellKind.VALUE and isinstance(value, str) and value.lower() in EMPTY
        )

    @property
    def is_broken(self) -> bool:
        """Whether the cell shows an error, or is a formula that was never calculated."""
        return self.shown.kind in (CellKind.ERROR, CellKind.UNCALCULATED)


BLANK = Cell(CellKind.BLANK)


class FileLine(NamedTuple):
    """A row of a file. `number` counts from 1; `width` takes in the blank cells at its end."""

    number: int
    cells: list[Cell]
    width: int
    is_hidden: bool = False
    is_struck: bool = False

    def at(self, index: int) -> Cell:
        """Return this spreadsheet row's cell in column `index`, from 0; a blank if the row ends before it."""
        return self.cells[index] if index < len(self.cells) else BLANK

    @property
    def text(self) -> str:
        """The text of all the row's cells, joined by spaces, with a merged cell only once."""
        return " ".join(
            cell.text for cell in self.cells if cell.kind not in (CellKind.BLANK, CellKind.MERGED)
        )


class Remark(NamedTuple):
    """A comment on the cell at `place`, a row and a column from 0; or a text box, which has no place."""

    text: str
    place: tuple[int, int] | None = None


def typed(value: object) -> Cell:
    """Return a value read from a spreadsheet or CSV as a `Cell`: a value, a blank, an error or a formula.

    Text is stripped of outer spaces. An exported sheet keeps its errors and its uncalculated formulas as
    text, such as "#REF!" and "=A1", and these are recognised.
    """
    if not isinstance(value, str):
        return Cell(CellKind.VALUE, value)
    if not (value := value.strip()):
        return BLANK
    if value[0] in "#E" and _ERROR_TEXT.fullmatch(value):
        return Cell(CellKind.ERROR, value)
    return Cell(CellKind.UNCALCULATED if value[0] == "=" else CellKind.VALUE, value)


def line_of(
    number: int, cells: Iterable[Cell], name: str, is_hidden: bool = False, is_struck: bool = False
) -> FileLine:
    """Return `cells` as row `number` (from 1) of a table file, without the blank cells at its end.

    `is_hidden` and `is_struck` say whether the sheet hides the row, or strikes out any of its text. Raise
    `InputError`, naming the file `name`, if the row has over 200 columns.
    """
    kept = list(cells)
    width = len(kept)
    while kept and kept[-1].shown.kind is CellKind.BLANK:
        kept.pop()
    if len(kept) > COLUMN_LIMIT:
        raise oversized(name)
    return FileLine(number, kept, width, is_hidden, is_struck)


def oversized(name: str) -> InputError:
    """Return, without raising it, the error that the table file `name` has too many rows or columns."""
    limits = f"{ROW_LIMIT:,} rows or {COLUMN_LIMIT} columns"
    return refuse(name, f"is over the limit of {limits}; split it, or delete stray cells")


def letter(index: int) -> str:
    """Return a column's name in a spreadsheet: A for 0, and AA for 26."""
    last = chr(ord("A") + index % 26)
    if index < 26:
        return last
    return letter(index // 26 - 1) + last


def index_of(letters: str) -> int:
    """Return the index of the spreadsheet column with this name: 0 for A, and 26 for AA."""
    number = 0
    for character in letters.upper():
        number = 26 * number + ord(character) - ord("A") + 1
    return number - 1


def listed(numbers: list[int]) -> str:
    """Return row numbers in words, as "row 3" or "rows 3, 4, 9". Any after the tenth are only counted."""
    noun = "rows" if len(numbers) > 1 else "row"
    text = f"{noun} {', '.join(map(str, numbers[:10]))}"
    if len(numbers) > 10:
        text += f" and {len(numbers) - 10} more"
    return text


class TableSource(NamedTuple):
    """A place where a table may be: a sheet of a workbook, or a text file split at one separator.

    `lines` are read only when they are asked for, and `remarks` is filled as the first line is read.
    """

    sheet: str
    separator: str
    lines: Iterator[FileLine]
    is_hidden: bool = False
    remarks: Sequence[Remark] = ()
