"""Read a table of beams or tests as people keep them: find the header, the columns and the rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from ..model.errors import InputError, Problem, nearest, quoted, refuse
from ..model.result import Result
from ..model.units import Units, unit_size
from .table_cells import Cells, Reading, readings, within_limit
from .table_fields import EMPTY, FIELDS, field_named, is_unit, recognise, unit_kind
from .table_values import Column, settle
from .text import PathLike

_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|mean|average|avg|median|sd|std\.? ?dev|cov|count|notes?|source)\s*(:.*)?",
    re.I,
)


@dataclass(frozen=True)
class ColumnReading(Result):
    """How one column was understood. `field` is None if it is not used."""

    header: str
    field: str | None
    unit: str
    evidence: str


class Row(NamedTuple):
    number: int
    cells: Cells
    values: dict[str, Any]  # by field, in N, mm and MPa
    problems: list[Problem]  # keyed by field


class Table(NamedTuple):
    headers: list[str]
    columns: dict[str, Column]
    rows: list[Row]
    separator: str
    warnings: list[str]

    @property
    def understood(self) -> tuple[ColumnReading, ...]:
        used = {column.index: column for column in self.columns.values()}
        return tuple(
            ColumnReading(header, c.name, c.unit, c.evidence)
            if (c := used.get(i))
            else ColumnReading(header, None, "", "")
            for i, header in enumerate(self.headers)
        )

    @property
    def decimal_mark(self) -> str:
        return "," if {column.mark for column in self.columns.values()} - {None} == {","} else "."

    @property
    def units(self) -> Units:
        """Results are shown in the system of the section's own dimensions."""
        lengths = [
            column.unit.lower()
            for name, column in self.columns.items()
            if name in ("width", "depth", "height")
        ]
        return Units("US" if lengths and lengths[0].startswith("in") else "SI")

    def describe(self, number: int, problems: list[Problem]) -> str:
        """A row's problems, by the user's own headers."""
        return "; ".join(
            f"row {number}, column {quoted(self.columns[key].header)}: {message}"
            if key in self.columns
            else f"row {number}: {Problem(key, message)}"
            for key, message in problems
        )


def read_table(
    path: PathLike,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Table:
    """`columns` maps a field to "HEADER", "HEADER:UNIT" or ":UNIT", or to "" to leave it out."""
    if decimal not in (None, ".", ","):
        raise refuse("decimal", 'must be "." or ","')
    name, wanted = Path(path).name, _wanted(columns or {})
    options, warnings = readings(path, sheet, encoding)
    reading, header, rest = _find_header(options, wanted, name, warnings)
    headers = [" ".join(str(cell).split()) for cell in header]
    found, rows = _columns(headers, wanted), within_limit(rest, name)
    if rows and _is_units_row(found, rows[0][1]):
        _take_units(found, headers, rows.pop(0)[1])
    problems = [problem for column in found if (problem := _unit_problem(column))]
    data = [row for row in rows if _is_data(found, header, row[1])]
    skipped = [row for row in rows if not _is_data(found, header, row[1])]
    if not data:
        raise refuse(name, "has a header but no rows of numbers under it")
    if problems := problems or settle(
        found, [cells for _, cells in data if len(cells) <= len(headers)], reading.separator, decimal
    ):
        raise InputError(problems)
    if skipped := [
        row for row in skipped if row[1] != header and any(str(cell) not in EMPTY for cell in row[1])
    ]:
        listed = ", ".join(
            f"{number} ({quoted(next(filter(None, cells), ''))})" for number, cells in skipped[:10]
        )
        warnings.append(
            "Taken as notes or totals, not as beams: "
            f"row {listed}{', and more' if len(skipped) > 10 else ''}."
        )
    parsed = [_row(found, number, cells, reading.separator and len(headers)) for number, cells in data]
    return Table(headers, {column.name: column for column in found}, parsed, reading.separator, warnings)


def _wanted(columns: Mapping[str, str]) -> dict[str, str]:
    wanted = {}
    for key, text in columns.items():
        if (name := field_named(key)) is None:
            raise refuse("column", f"{quoted(key)} is not a field; {nearest(key, FIELDS)}")
        wanted[name] = text.strip()
    return wanted


def _find_header(
    options: list[Reading], wanted: dict[str, str], name: str, warnings: list[str]
) -> tuple[Reading, Cells, Any]:
    named = {text.rpartition(":")[0].lower() or text.lower() for text in wanted.values()} - {""}
    found, errors = [], []
    for reading in options:
        try:
            top = list(islice((row for row in reading.rows if row[1]), 50))
        except InputError as error:
            errors.append(error)
            continue
        scores = [
            len(
                {
                    hit[0] if (hit := recognise(c)) else c
                    for c in cells
                    if isinstance(c, str) and (c.lower() in named or recognise(c))
                }
            )
            for _, cells in top
        ]
        if max(scores, default=0) >= 3:
            first = scores.index(max(scores))
            found.append((max(scores), reading, top[first][1], chain(top[first + 1 :], reading.rows)))
    if not found:
        raise (
            errors[0]
            if errors
            else refuse(
                name,
                "has no header row that names at least three columns, such as b, d and fc; rename them, "
                "or map them with "
                '--column "fc=My header"',
            )
        )
    _, reading, header, rest = found[0] if options[0].sheet else max(found, key=lambda entry: entry[0])
    if reading.sheet and len(found) > 1:
        others = ", ".join(quoted(entry[1].sheet) for entry in found[1:])
        warnings.append(f"Only the sheet {quoted(reading.sheet)} was read; use --sheet for {others}.")
    return reading, header, rest


def _columns(headers: list[str], wanted: dict[str, str]) -> list[Column]:
    lowered = [header.lower() for header in headers]
    columns = {}
    units = {}
    for name, text in wanted.items():
        header, _, unit = (text, "", "") if text.lower() in lowered or not text else text.rpartition(":")
        if not header and unit and not is_unit(unit, name):
            header = unit
        if header and header.lower() not in lowered:
            raise refuse(
                "column", f"{quoted(header)} is not a header of the table; {nearest(header, headers)}"
            )
        units[name] = unit.strip()
        if header:
            index = headers.index(header) if header in headers else lowered.index(header.lower())
            own = re.search(r"[(\[]([^()\[\]]*)[)\]]$", headers[index])
            columns[name] = Column(
                index, headers[index], name, own[1] if own and is_unit(own[1], name) else "", "header"
            )
    mapped, problems = {column.index for column in columns.values()}, []
    chosen = set(columns) | {name for name, text in wanted.items() if not text}
    for index, header in enumerate(headers):
        if index not in mapped and (hit := recognise(header)) and hit[0] not in chosen:
            if hit[0] not in columns:
                columns[hit[0]] = Column(index, header, *hit, "header" if hit[1] else "")
            elif hit[0] not in ("name", "study"):
                both = f"columns {quoted(columns[hit[0]].header)} and {quoted(header)}"
                problems.append(
                    Problem(both, f'both mean {hit[0]}; choose one with --column "{hit[0]}={header}"')
                )
    for name, unit in units.items():
        if unit and name not in columns:
            problems.append(
                Problem("column", f'no header means {name}; name it, as in --column "{name}=HEADER:{unit}"')
            )
        elif unit:
            columns[name].unit, columns[name].evidence = unit, "--column"
    if problems:
        raise InputError(problems)
    return list(columns.values())


def _unit_in(cell: Any) -> str:
    return "" if cell is None else str(cell).strip("()[] ")


def _is_units_row(columns: list[Column], cells: Cells) -> bool:
    units = [(_unit_in(column.cell(cells)), column.name) for column in columns if not column.is_text]
    units = [(unit, name) for unit, name in units if unit not in EMPTY]
    return not any(unit[0].isdigit() for unit, _ in units) and any(is_unit(*pair) for pair in units)


def _take_units(columns: list[Column], headers: list[str], cells: Cells) -> None:
    for column in columns:
        unit = _unit_in(column.cell(cells))
        if column.is_text or unit in EMPTY or column.evidence == "--column":
            continue
        if column.unit and is_unit(unit, column.name) and is_unit(column.unit, column.name):
            if (
                abs(
                    unit_size(unit, unit_kind(column.name)) / unit_size(column.unit, unit_kind(column.name))
                    - 1
                )
                > 1e-9
            ):
                raise refuse(
                    f"column {quoted(column.header)}", f"has another unit, {unit}, in the row below; keep one"
                )
        else:
            column.unit, column.evidence = unit, "units row"
    for index, cell in enumerate(cells[: len(headers)]):
        if (unit := _unit_in(cell)) not in EMPTY and unit not in headers[index]:
            headers[index] += f" ({unit})"


def _unit_problem(column: Column) -> Problem | None:
    if not column.unit or is_unit(column.unit, column.name):
        return None
    fix = (
        f'correct it, or give --column "{column.name}=:UNIT", '
        f'or --column "{column.name}=" to leave the column out'
    )
    return Problem(
        f"column {quoted(column.header)}", f"{quoted(column.unit)} is not a unit of {column.name}; {fix}"
    )


def _is_data(columns: list[Column], header: Cells, cells: Cells) -> bool:
    filled = [cell for cell in cells if str(cell) not in EMPTY]
    if cells == header or not filled or _SUMMARY.fullmatch(str(filled[0])):
        return False
    numbers = [column.cell(cells) for column in columns if not column.is_text]
    return len(filled) > 3 or any(re.match(r"[+-]?[.,]?\d[\d.,]*\s*\S{0,6}$", str(cell)) for cell in numbers)


def _row(columns: list[Column], number: int, cells: Cells, width: Any) -> Row:
    """`width` is the header's, in a text file; there a longer row has its values under the wrong headers."""
    if width and len(cells) > width:
        fault = f"has {len(cells)} cells under {width} headers; quote any value that holds the separator"
        return Row(number, cells, {}, [Problem("", fault)])
    values, problems = {}, []
    for column in columns:
        try:
            if (cell := column.cell(cells)) is not None:
                values[column.name] = column.value(cell)
        except ValueError as error:
            problems.append(Problem(column.name, str(error)))
    return Row(number, cells, values, problems)
