"""From cells to numbers: decimal marks and missing units are settled by evidence, or refused."""

import math
import re
from dataclasses import dataclass
from statistics import median
from typing import Any

from ..model.errors import Problem, quoted
from ..model.numbers import with_decimal_mark
from ..model.units import split_quantity, unit_size
from .table_fields import CANDIDATES, EMPTY, FIELDS, unit_kind

_US_UNIT = re.compile(r"\b(in|inch\w*|ft|feet|[pkm]si|kips?|lb[fs]?|[pk]lf)(\b|\d|²)", re.I)


@dataclass
class Column:
    index: int
    header: str
    name: str
    unit: str
    evidence: str  # for the unit
    mark: str | None = None

    @property
    def is_text(self) -> bool:
        return FIELDS[self.name].kind == "text"

    def cell(self, cells: list[Any]) -> Any:
        """None if empty."""
        cell = cells[self.index] if self.index < len(cells) else ""
        return None if isinstance(cell, str) and cell.lower() in EMPTY else cell

    def parts(self, cell: Any) -> list[tuple[Any, str]]:
        """Each number in a cell, still as typed, with any unit beside it."""
        if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
            return [(cell, "")]
        text = cell.lstrip("'") if isinstance(cell, str) else ""
        pieces = re.split(r"\s*(?:[;|]|(?<![eE])\+|, )\s*", text) if self.name == "spans" else [text]
        if len(parts := list(filter(None, map(split_quantity, pieces)))) < len(pieces):
            raise ValueError(f"{quoted(cell)} is not a number")
        return [(number, unit or parts[-1][1]) for number, unit in parts]

    def number(self, typed: Any) -> float:
        if not isinstance(typed, str):
            return float(typed)
        readings = {n for mark in self.mark or ".," if (n := with_decimal_mark(typed, mark)) is not None}
        if len(readings) > 1:
            low, high = sorted(readings)
            raise AmbiguousMark(
                f"{quoted(typed)} may mean {low:g} or {high:g}, "
                'and nothing in the file says which decimal mark is used; give --decimal "." or ","'
            )
        if not readings:
            raise ValueError(
                f"{quoted(typed)} is not a number"
                + (f' with "{self.mark}" as the decimal mark' if self.mark else "")
            )
        return readings.pop()

    def value(self, cell: Any) -> Any:
        """In N, mm and MPa; a list for spans."""
        if self.is_text:
            return f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())
        values = []
        for typed, unit in self.parts(cell):
            if not (unit or self.unit) and FIELDS[self.name].kind != "ratio":
                raise ValueError(f"{quoted(cell)} has no unit")
            values.append(self.number(typed) * unit_size(unit or self.unit, unit_kind(self.name)))
        return values if self.name == "spans" else values[0]


class AmbiguousMark(ValueError):
    pass


def _sound_parts(column: Column, rows: list[list[Any]]) -> list[tuple[Any, str]]:
    parts = []
    for cells in rows:
        try:
            parts += column.parts(cell) if (cell := column.cell(cells)) is not None else []
        except ValueError:
            continue  # reported later, with its row
    return parts


def settle(columns: list[Column], rows: list[list[Any]], separator: str, mark: str | None) -> list[Problem]:
    """Give each numeric column its decimal mark and its unit."""
    parts = {column.name: _sound_parts(column, rows) for column in columns if not column.is_text}
    numeric = [column for column in columns if not column.is_text]
    _settle_marks(numeric, parts, separator, mark)
    bare = {}
    for column in numeric:
        numbers = []
        for typed in (typed for typed, unit in parts[column.name] if not unit):
            try:
                numbers.append(abs(column.number(typed)))
            except AmbiguousMark as error:
                return [Problem(f"column {quoted(column.header)}", str(error))]
            except ValueError:
                continue
        if numbers := [number for number in numbers if number]:
            bare[column.name] = median(numbers)
        elif parts[column.name] and not column.unit and any(unit for _, unit in parts[column.name]):
            column.evidence = "each cell"
    sizes = _Sizes(numeric, rows, bare)
    for relative in (False, True):  # some magnitudes mean something only beside the section's
        pending = [c for c in numeric if c.name in bare and (FIELDS[c.name].per is not None) == relative]
        if problems := sizes.settle(pending, {unit for typed in parts.values() for _, unit in typed}):
            return problems
    return []


def _settle_marks(
    columns: list[Column], parts: dict[str, list[tuple[Any, str]]], separator: str, given: str | None
) -> None:
    votes = {}
    for column in columns:
        typed = {text for text, _ in parts[column.name] if isinstance(text, str) and not text.isdigit()}
        readable = [[mark for mark in ".," if with_decimal_mark(text, mark) is not None] for text in typed]
        votes[column.name] = {marks[0] for marks in readable if len(marks) == 1}
    overall = set().union(*votes.values())
    has_comma = any("," in str(text) for typed in parts.values() for text, _ in typed)
    if not overall and not has_comma and separator in ("", ","):
        overall = {"."}
    for column in columns:
        marks = votes[column.name] or overall
        column.mark = given or (next(iter(marks)) if len(marks) == 1 else None)


class _Sizes:
    def __init__(self, columns: list[Column], rows: list[list[Any]], bare: dict[str, float]) -> None:
        self.columns, self.rows, self.bare = columns, rows, bare

    def _typical(self, *names: str) -> float | None:
        for column in (c for name in names for c in self.columns if c.name == name):
            values = []
            for cells in self.rows[:2000]:
                try:
                    values.append(column.value(column.cell(cells)))
                except ValueError:
                    continue
            if values and median(values) > 0:
                return median(values)
        return None

    def _fits(self, column: Column, unit: str, slack: float = 1.0) -> bool:
        field = FIELDS[column.name]
        if field.usual is None:
            return False
        value = self.bare[column.name] * unit_size(unit, unit_kind(column.name))
        if field.per is not None:
            b, d = self._typical("width"), self._typical("depth", "height")
            if not (b and d):
                return True
            value /= b * d**field.per
        return field.usual[0] / slack <= value <= field.usual[1] * slack

    def settle(self, pending: list[Column], cell_units: set[str]) -> list[Problem]:
        problems, options = [], {}
        for column in pending:
            field = FIELDS[column.name]
            if (
                column.unit
                and field.usual
                and not self._fits(column, column.unit, slack=3 if column.name == "ratio" else 8)
            ):
                hint = " (a cell formatted as a percentage holds a fraction)" if column.unit == "%" else ""
                problems.append(self._problem(column, f"cannot be in {column.unit}{hint}"))
            elif not column.unit and (field.kind != "ratio" or field.usual):
                options[column.name] = [u for u in CANDIDATES.get(field.kind, ()) if self._fits(column, u)]
        open_columns = [column for column in pending if column.name in options]
        for _ in range(3):  # each unit that is settled is evidence for the others
            known = {column.unit for column in self.columns if column.unit} | cell_units - {""}
            systems = {
                "US" if _US_UNIT.search(unit) else "SI" for unit in known - {"%", "fraction", "percent", "‰"}
            }
            for column in (column for column in open_columns if not column.unit):
                kind = FIELDS[column.name].kind
                fitting = options[column.name]
                evidence = "magnitude"
                if len(fitting) > 1 and len(systems) == 1:
                    fitting = [unit for unit in fitting if CANDIDATES[kind][unit] in (*systems, "")]
                    evidence = "magnitude, and the other columns"
                if len(fitting) > 1 and kind == "length":
                    fitting = [unit for unit in fitting if unit in known - {"m"}] or fitting
                if len(fitting) == 1:
                    column.unit, column.evidence = fitting[0], evidence
        for column in (column for column in open_columns if not column.unit):
            doubt = (
                f", which could be in {' or '.join(fitting)}"
                if len(fitting := options[column.name]) > 1
                else ""
            )
            problems.append(self._problem(column, f"have no unit{doubt}"))
        return problems

    def _problem(self, column: Column, fault: str) -> Problem:
        return Problem(
            f"column {quoted(column.header)}",
            f"its values, around {self.bare[column.name]:g}, {fault}; put the unit in the header, "
            f'or give --column "{column.name}=:UNIT"',
        )
