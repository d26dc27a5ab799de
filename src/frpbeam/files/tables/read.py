"""Read a table of beams or tests as people keep them: find the header, the columns and the rows."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from frpbeam.files.tables.advice import load_advice, missing_advice, supports_advice
from frpbeam.files.tables.ambiguous_headers import (
    cube_strength_findings,
    factored_load_notices,
    has_no_unit_of_load,
    settle_ambiguous_headers,
    settle_for_design,
)
from frpbeam.files.tables.cells import FileLine, listed
from frpbeam.files.tables.columns import (
    ColumnChoices,
    choices_of,
    is_a_header_of,
    one_for_each_field,
    recognised_columns,
    unit_problem,
    wanted_fields,
)
from frpbeam.files.tables.fields import FIELDS
from frpbeam.files.tables.header import Header, find_header, is_a_tier
from frpbeam.files.tables.layout import (
    layout_notices,
    sort_rows,
    studies_among,
    summary_columns,
    summary_notices,
)
from frpbeam.files.tables.row_rules import STIRRUP_AMOUNTS, STIRRUP_GRADE
from frpbeam.files.tables.rows import RowReader, TableRow, empty_row, is_shifted, without_dittos
from frpbeam.files.tables.sources import sources, with_copies
from frpbeam.files.tables.units import (
    guessed_length_notices,
    settle_bar_names,
    settle_decimal_marks,
    settle_units,
    unit_system_of,
)
from frpbeam.files.tables.unread_loads import PLACE, UnreadLoads
from frpbeam.files.tables.values import Column
from frpbeam.files.text import PathLike
from frpbeam.model.errors import InputError, Problem, quoted, refuse
from frpbeam.model.notice import Notice
from frpbeam.model.result import Result
from frpbeam.model.units import Units

_OWN_SHEET = "give that table its own sheet"


@dataclass(frozen=True)
class ColumnReading(Result):
    """How one column was understood. `field` is None if it is not used."""

    header: str
    field: str | None
    unit: str
    evidence: str


class BeamsTable(NamedTuple):
    header: Header
    columns: list[Column]
    rows: list[TableRow]
    separator: str
    units: Units  # results are shown in the system of the section's own dimensions
    notices: list[Notice]
    unread: list[int]  # the columns that are neither read nor set aside
    load_advice: dict[int, str]  # for those that may hold loads
    doubts: list[Notice]  # about every row
    studies: dict[int, str]  # by the row that names one alone

    @property
    def headers(self) -> list[str]:
        return [self.header.full(index) for index in range(len(self.header.texts))]

    @property
    def fields(self) -> set[str]:
        return {column.name for column in self.columns}

    @property
    def understood(self) -> tuple[ColumnReading, ...]:
        found = [ColumnReading(header, None, "", "") for header in self.headers]
        for column in self.columns:
            found += [ColumnReading("", None, "", "")] * (column.index + 1 - len(found))
            found[column.index] = ColumnReading(
                column.header,
                "width, height" if column.is_paired else column.name,
                column.unit,
                column.evidence,
            )
        return tuple(found)

    @property
    def decimal_mark(self) -> str:
        return "," if {column.mark for column in self.columns} - {None} == {","} else "."

    def undescribed_stirrups(self, values: Mapping[str, Any]) -> list[Problem]:
        """A grade of stirrups in a table that never says how many there are."""
        if self.fields & STIRRUP_AMOUNTS:
            return []
        fault = "describes stirrups, but no column gives their size and spacing, or their ratio; add one"
        return [
            Problem(name, fault) for name in sorted(STIRRUP_GRADE | {"stirrup_legs"}) if values.get(name)
        ][:1]

    def objections(self, row: TableRow) -> Iterator[Notice]:
        """What is not read, and forbids the row to pass."""
        label = self.header.label
        for index in row.unread_loads:
            yield Notice(
                "possible-unread-load",
                f"A load may stand in {label(index)}, which is not read: {self.load_advice[index]}.",
            )
        for index in row.unread_supports:
            advice = supports_advice(self.header, row, index, self.unread)
            yield Notice(
                "possible-unread-support",
                f"Other supports or spans may stand in {label(index)}, which is not read: {advice}.",
            )
        if "spans" in row.values:
            yield from (*row.doubts, *self.doubts)

    def describe(self, row: TableRow, problems: Iterable[Problem]) -> str:
        """A row's problems, by the user's own headers."""
        places = {column.name: column.index for column in self.columns} | row.origins
        texts = []
        for key, message in problems:
            if key in FIELDS and key not in places:  # no column gives this field
                message = "; ".join(
                    filter(None, [message, missing_advice(self.header, key, self.fields, self.unread)])
                )
            if key in places or key.startswith("column "):
                label = self.header.label(places[key]) if key in places else key
                address = self.header.address(places[key]) if key in places else ""
                texts.append(f"row {row.number}, {label}: {message.replace('{address}', address)}")
            else:
                texts.append(f"row {row.number}: {Problem(key, message)}")
        return "; ".join(texts)


def read_table(
    path: PathLike,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
    fields: Collection[str] = tuple(FIELDS),
    for_design: bool = False,
) -> BeamsTable:
    """`columns` maps a field to "HEADER", "HEADER:UNIT" or ":UNIT", or to "" to leave it out.

    `ignore` names columns, rows, comments and text boxes to set aside, and `fields`
    are those that the caller has a use for. A table `for_design` need have no bars, and may count its beams.
    """
    fields = [field for field in fields if for_design or field != "quantity"]
    if decimal not in (None, ".", ","):
        raise refuse("decimal", 'must be "." or ","')
    name, wanted = Path(path).name, wanted_fields(columns or {})
    if useless := [field for field, text in wanted.items() if text and field not in fields]:
        raise refuse("column", f"{quoted(useless[0])} has no use in this command; leave it out")
    options, notices = sources(path, sheet, encoding)
    options, copies = with_copies(options)
    mapped = {part for text in wanted.values() for part in (text.lower(), text.lower().rpartition(":")[0])}
    source, header, above, below, about_sheets = find_header(options, mapped - {""}, name)
    asked = [ignore] if isinstance(ignore, str) else list(ignore)
    places = {text: " ".join(text.lower().split()) for text in asked if not is_a_header_of(header, text)}
    places = {text: place for text, place in places.items() if PLACE.fullmatch(place)}
    choices = choices_of(header, wanted, [text for text in asked if text not in places])
    left_out = _rows_set_aside(places.values(), [*above, *below])
    above = [line for line in above if line.number not in left_out and not is_a_tier(line, header)]
    named = [column for column in recognised_columns(header) if for_design or column.name != "quantity"]
    summary = summary_columns(header, named, below) - {column.index for column in choices.mapped}
    named = [column for column in named if column.index not in summary]
    rows = sort_rows(header, [*choices.mapped, *named], below, summary, left_out)
    data, dittos = without_dittos(rows.data, [*choices.mapped, *named])
    if not (data := [line for line in data if line.number not in left_out]):
        raise refuse(name, "has a header but no rows of numbers under it")
    lines = [line for line in data if not is_shifted(line, header, source.separator)]
    found, notes = _columns(named, choices, header, lines, fields, for_design)
    notes += settle_decimal_marks(found, lines, source.separator, decimal)
    if problems := settle_units(found, lines):
        raise InputError(problems)
    system = unit_system_of(found, lines)
    notes += [
        *guessed_length_notices(found),
        *settle_bar_names(found, lines, system),
        *factored_load_notices(header, found, above),
    ]
    aside = summary | choices.ignored | {c.index for c in named if c.name in choices.left_out}
    reader = RowReader(header, found, aside, source.separator)
    parsed = [reader.read(line, dittos.get(line.number)) for line in data]

    doubts = UnreadLoads(header, found, parsed, set(places.values()))
    doubts.of_remarks(source.remarks, choices.ignored, left_out)
    if any(column.name == "spans" for column in found):
        doubts.of_notes([*above, *rows.notes])
        doubts.of_rows()
        doubts.of_table_below([line for line in below if line.number >= rows.second_header > 0], left_out)
        for title in (title for title in copies if title != source.sheet):
            doubts.of_sheet(title, list(copies[title]), source.sheet)

    studies = studies_among(rows.notes, found) if "study" in fields else {}
    skipped = [line for line in rows.notes if line.number not in studies]
    notices += [
        *about_sheets,
        *layout_notices(above, skipped, data),
        *summary_notices(summary),
        *doubts.notices,
    ]
    if left_out:
        notices.append(Notice("rows-set-aside", f"Set aside: {listed(sorted(left_out))}."))
    elsewhere = f"stands under another header or other units, in row {rows.second_header}; {_OWN_SHEET}"
    return BeamsTable(
        header=header,
        columns=sorted(found, key=lambda column: column.index),
        rows=[*parsed, *(empty_row(line, elsewhere) for line in rows.foreign)],
        separator=source.separator,
        units=Units(system),
        notices=notices + notes,
        unread=[index for index in range(len(header.texts)) if index not in reader.accounted],
        load_advice=load_advice(header, found, parsed),
        doubts=doubts.general,
        studies=studies,
    )


def _rows_set_aside(places: Iterable[str], lines: list[FileLine]) -> set[int]:
    numbers = {int(place.removeprefix("row ")) for place in places if place.startswith("row ")}
    if numbers and (unknown := numbers - {line.number for line in lines}):
        raise refuse(
            "ignore", f"row {min(unknown)} is empty or is the header; give the number that a message gives"
        )
    return numbers


def _columns(
    named: list[Column],
    choices: ColumnChoices,
    header: Header,
    lines: list[FileLine],
    fields: Collection[str],
    for_design: bool,
) -> tuple[list[Column], list[Notice]]:
    """The columns to read, and notes on how they were chosen."""
    taken = choices.ignored | {column.index for column in choices.mapped}
    found = choices.mapped + [
        column
        for column in named
        if column.index not in taken
        and column.name in fields
        and column.name not in choices.left_out
        and (column.name in choices.units or not has_no_unit_of_load(column, lines))
    ]
    findings = list(settle_for_design(found, lines)) if for_design else []
    findings += settle_ambiguous_headers(found, header, lines)
    found, notes, problems = one_for_each_field(found, lines)
    findings += cube_strength_findings(header, found)
    notes += [finding for finding in findings if isinstance(finding, Notice)]
    problems += [finding for finding in findings if isinstance(finding, Problem)]
    for name, unit in choices.units.items():
        if not (mine := [column for column in found if column.name == name]):
            advice = f'name it, as in --column "{name}=HEADER:{unit}"'
            problems.append(Problem("column", f"no header means {name}; {advice}"))
        for column in mine:
            column.unit, column.evidence = unit, "--column"
    problems += filter(None, map(unit_problem, found))
    if problems:
        raise InputError(problems)
    return found, notes
