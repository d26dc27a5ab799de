"""A cell of a table, with its type, and the limits on a table's size."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from frpbeam.model.errors import InputError, refuse

ROW_LIMIT = 100_000
COLUMN_LIMIT = 200
MOST_LINES = ROW_LIMIT + 200  # titles and footers
# What people and programs put for "nothing here".
EMPTY = {"", "-", "--", "---", "–", "—", "n/a", "na", "n.a.", "nan", "none", "nil", "null"}
_DITTO_WORDS = ("ditto", "do.", "-do-", "ibid", "ibid.", "idem", "id.", "same", "as above", "same as above")
DITTOS = {
    *('"', "''", "〃", "”", "“", "„", "″", ",,", '-"-', '- " -', "do"),
    *(case(word) for word in _DITTO_WORDS for case in (str.lower, str.upper, str.capitalize, str.title)),
}
_ERROR_TEXT = re.compile(r"#[^\d\s]\S*[!?]|#(N/?[AVDB]|Н/Д)|#{3,}|Err:\d+")


class CellKind(StrEnum):
    VALUE = "value"
    BLANK = "blank"
    ERROR = "error"
    UNCALCULATED = "uncalculated"
    MERGED = "merged"


class Percentage(float):
    """A fraction that its sheet shows as a percentage."""

    def __str__(self) -> str:
        return f"{100 * self:.12g}%"


class Cell(NamedTuple):
    """A merged cell's `value` is the cell that covers it, from above or, if `sideways`, from the left."""

    kind: CellKind
    value: Any = ""
    sideways: bool = False

    @property
    def shown(self) -> "Cell":
        """The cell that one sees in this place."""
        return self.value if self.kind is CellKind.MERGED else self

    @property
    def identity(self) -> tuple[Any, ...]:
        """Equal for cells that read alike, which 1, TRUE and 100% do not."""
        return self, type(self.value.value if self.kind is CellKind.MERGED else self.value)

    @property
    def text(self) -> str:
        value = self.shown.value
        return f"{value:.15g}" if type(value) is float else " ".join(str(value).split())

    @property
    def is_empty(self) -> bool:
        """Blank, or a dash or a word that stands for nothing."""
        kind, value, _ = self.shown
        return kind is CellKind.BLANK or (
            kind is CellKind.VALUE and isinstance(value, str) and value.lower() in EMPTY
        )

    @property
    def is_broken(self) -> bool:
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
        return self.cells[index] if index < len(self.cells) else BLANK

    @property
    def text(self) -> str:
        """All that the row says, with a merged cell once."""
        return " ".join(
            cell.text for cell in self.cells if cell.kind not in (CellKind.BLANK, CellKind.MERGED)
        )


class Remark(NamedTuple):
    """A comment on the cell at `place`, a row and a column from 0; or a text box, which has no place."""

    text: str
    place: tuple[int, int] | None = None


def typed(value: Any) -> Cell:
    """The type that a value shows by itself: an exported sheet keeps its errors and formulas as text."""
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
    kept = list(cells)
    width = len(kept)
    while kept and kept[-1].shown.kind is CellKind.BLANK:
        kept.pop()
    if len(kept) > COLUMN_LIMIT:
        raise oversized(name)
    return FileLine(number, kept, width, is_hidden, is_struck)


def oversized(name: str) -> InputError:
    limits = f"{ROW_LIMIT:,} rows or {COLUMN_LIMIT} columns"
    return refuse(name, f"is over the limit of {limits}; split it, or delete stray cells")


def letter(index: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def index_of(letters: str) -> int:
    """The reverse of `letter`."""
    return sum((ord(c) - ord("A") + 1) * 26**power for power, c in enumerate(reversed(letters.upper()))) - 1


def listed(numbers: list[int]) -> str:
    """ "row 3", or "rows 3, 4, 9"; at most ten."""
    more = f" and {len(numbers) - 10} more" if len(numbers) > 10 else ""
    return f"row{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers[:10]))}{more}"


class TableSource(NamedTuple):
    """A sheet of a workbook, or a text file under one separator. `remarks` come with the first line."""

    sheet: str
    separator: str
    lines: Iterator[FileLine]
    is_hidden: bool = False
    remarks: Sequence[Remark] = ()
