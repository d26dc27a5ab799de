"""Decide a table's decimal marks, missing units and bare bar sizes, from all its cells; or refuse it."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product, repeat
from statistics import median

from frpbeam.files.tables.cells import SAMPLE_LINES, FileLine
from frpbeam.files.tables.fields import CANDIDATES, FIELDS, unit_kind
from frpbeam.files.tables.values import TWO_SPANS, BarNames, Column, Part
from frpbeam.model.errors import Problem, quoted
from frpbeam.model.input.bar_notation import is_in_eighths, series_shown
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import TwoReadings, mark_shown
from frpbeam.model.units import system_of, unit_size

_RATIO_UNITS = {"%", "fraction", "percent", "‰"}
_SECTION_FIELDS = ("width", "depth", "height")
_THOUSANDS = re.compile(r"[.,]\d{3}$")


def contents(column: Column, lines: list[FileLine]) -> Iterator[object]:
    """Yield the raw value of a column's cell in each of the table's rows `lines`.

    Equal values come together, so the order is not that of the rows. Empty cells are skipped. So are faulty
    ones, such as "#REF!", which are reported later, with their rows.
    """
    for content, count in _distinct(column, lines):
        yield from repeat(content, count)


def _distinct(column: Column, lines: list[FileLine]) -> Iterator[tuple[object, int]]:
    """Yield the content of each different cell, and the number of rows that have that cell."""
    keys = [line.at(column.index).identity for line in lines]
    examples = dict(zip(keys, lines))
    for key, count in Counter(keys).items():
        try:
            if (content := column.content(examples[key])) is not None:
                yield content, count
        except ValueError:
            continue


def parts_of(column: Column, lines: list[FileLine]) -> Counter[Part]:
    """Count how often each number stands in a column, over the table's rows `lines`.

    Each `Part` is a number as typed, with any unit typed beside it. Empty and unreadable cells are skipped,
    and so are bar callouts such as "4-#8".
    """
    parts: Counter[Part] = Counter()
    for content, count in _distinct(column, lines):
        try:
            if not column.callout(content):
                for part in column.parts(content):
                    parts[part] += count
        except ValueError:
            continue
    return parts


def settle_decimal_marks(
    columns: list[Column], lines: list[FileLine], separator: str, given: str | None
) -> list[Notice]:
    """Decide whether each numeric column has a decimal point or a decimal comma, and set its `mark`.

    The mark is the one `given` by the user, else that of the column's own numbers in the rows `lines`, else
    that of the other columns; it is None if unclear. `separator` parts a text file's cells, and is "" for a
    workbook.

    Spans such as "18,20" prove nothing, since they may be two spans or one. Return a notice on how the first
    such cell is taken, if the table itself decided that; else an empty list.
    """
    numeric = [column for column in columns if not column.is_text]
    typed, grouped = _typed_numbers(numeric, lines)
    own_marks = {index: _marks_shown(texts) for index, texts in typed.items()}
    table_marks = set().union(*own_marks.values())
    ambiguous = _first_ambiguous_spans(numeric, lines)
    has_comma = ambiguous or any("," in text for text in set().union(*typed.values()))
    evidence = "the other numbers have decimal {}s"
    if not table_marks and not has_comma and separator in ("", ","):
        table_marks = {"."}
    elif not table_marks and ambiguous and separator == ";":
        table_marks, evidence = {","}, "semicolons go with decimal {}s"
    for column in numeric:
        marks = own_marks[column.index] or table_marks
        only_mark = next(iter(marks)) if len(marks) == 1 else None
        column.mark = given or only_mark
        column.is_mark_given, column.grouped = bool(given), grouped
    if given or not ambiguous:
        return []
    column, text = ambiguous
    if not column.mark:
        return []
    meaning, word = ("two spans", "point") if column.mark == "." else ("one span", "comma")
    message = f"In {column.label}, {quoted(text)} is {meaning}, since {evidence.format(word)}."
    return [Notice("number-interpreted", message, "spans")]


def _typed_numbers(
    columns: list[Column], lines: list[FileLine]
) -> tuple[dict[int, set[str]], frozenset[tuple[str, str]]]:
    """Return the numbers typed as text, by column; and each separator and unit plainly used for thousands."""
    typed: dict[int, set[str]] = {column.index: set() for column in columns}
    grouped = set()
    for column in columns:
        for part in parts_of(column, lines):
            if not isinstance(part.number, str):
                continue
            typed[column.index].add(part.number)
            if _THOUSANDS.search(part.number) and (grouping := column.grouping(part)):
                grouped.add(grouping)
    return typed, frozenset(grouped)


def _marks_shown(numbers: set[str]) -> set[str | None]:
    """Return the decimal marks that these numbers plainly have."""
    return {mark_shown(text) for text in numbers if not text.isdigit()} - {None}


def _first_ambiguous_spans(columns: list[Column], lines: list[FileLine]) -> tuple[Column, str] | None:
    """Return the column and the text of the first cell that may be two spans, or one with a decimal comma."""
    for column in columns:
        if column.name != "spans":
            continue
        for text in map(str, contents(column, lines)):
            match = TWO_SPANS.match(text)
            if match and not text[match.end() :].strip(" mftin"):
                return column, match[0]
    return None


def settle_units(columns: list[Column], lines: list[FileLine]) -> list[Problem]:
    """Set the `unit` of each numeric column that lacks one, judged by its magnitude and the other columns.

    `lines` are the table's rows of data. The columns are changed in place. Return problems for columns whose
    unit cannot be told, or cannot be right; the list is empty if all is well.
    """
    numeric = [column for column in columns if not column.is_text]
    medians, cell_units = {}, set()
    for column in numeric:
        parts = parts_of(column, lines)
        cell_units |= {part.unit for part in parts}
        try:
            magnitudes = _bare_magnitudes(column, parts)
        except TwoReadings as error:
            return [Problem(column.label, str(error))]
        if magnitudes:
            medians[column.index] = median(magnitudes)
        elif not column.unit and any(part.unit for part in parts):
            column.evidence = "each cell"
    chooser = _UnitChooser(numeric, lines, medians, _has_bars_in_eighths(columns, lines))
    pending = [column for column in numeric if column.index in medians]
    # Some magnitudes mean something only beside the section's, so they wait for its units.
    absolute = [column for column in pending if FIELDS[column.name].per is None]
    relative = [column for column in pending if FIELDS[column.name].per is not None]
    return chooser.settle(absolute, cell_units) or chooser.settle(relative, cell_units)


def _bare_magnitudes(column: Column, parts: Counter[Part]) -> list[float]:
    """Return the magnitude of each number that has no unit beside it, leaving out zeros."""
    magnitudes = []
    for part, count in parts.items():
        if part.unit:
            continue
        try:
            magnitude = abs(column.number(part))
        except TwoReadings:
            raise
        except ValueError:  # this is reported later, with its row
            continue
        if magnitude:
            magnitudes += [magnitude] * count
    return magnitudes


def _has_bars_in_eighths(columns: list[Column], lines: list[FileLine]) -> bool:
    """Say whether the first rows name any bar in eighths of an inch, as #5."""
    for column in columns:
        if not column.name.endswith(("size", "count")):
            continue
        for content in set(contents(column, lines[:200])):
            callout = column.callout(content)
            if callout and is_in_eighths(callout.size):
                return True
    return False


def unit_system_of(columns: list[Column], lines: list[FileLine]) -> str:
    """Return "SI" or "US": the system of the first unit among the section's dimensions, or else "SI"."""
    for column in columns:
        if column.name not in _SECTION_FIELDS:
            continue
        if column.unit:
            return system_of(column.unit)
        for part in parts_of(column, lines):
            if part.unit:
                return system_of(part.unit)
    return "SI"


def guessed_length_notices(columns: list[Column]) -> Iterator[Notice]:
    """Yield a warning on each column of lengths whose unit was guessed from the size of its numbers.

    There is no warning if the guess is mm, or the unit of the section's dimensions; nor if no column of those
    dimensions has a unit.
    """
    section_units = [column.unit for column in columns if column.name in _SECTION_FIELDS and column.unit]
    if not section_units:
        return
    for column in columns:
        is_guessed = FIELDS[column.name].kind == "length" and column.evidence.startswith("magnitude")
        if is_guessed and column.unit not in (section_units[0], "mm"):
            yield Notice(
                "unit-assumed",
                f"With no unit, {column.label} is taken in {column.unit}, which fits it best.",
                column.name,
            )


def settle_bar_names(columns: list[Column], lines: list[FileLine], system: str) -> list[Notice]:
    """Decide how a table names bar sizes, from its rows `lines`, and record that in each column's `bars`.

    This settles whether "#10" is a metric size, and whether a plain 8 is a #8 bar or 8 mm. `system`, "SI" or
    "US", is that of the section's dimensions. Return a notice on how plain numbers are taken as sizes; or an
    empty list if there are none, or nothing decides.
    """
    named, bare, labels = set(), set(), []
    for column in columns:
        if not re.search("count|size|diameter|spacing", column.name):
            continue
        for content in set(contents(column, lines)):
            if callout := column.callout(content):
                named.add(callout.size or "Ø")
            elif column.name.endswith("size") and re.fullmatch(r"[1-9]\d?([.,]\d)?", str(content)):
                bare.add(float(str(content).replace(",", ".")))
                labels.append(column.label)
    meaning, why = _meaning_of_bare_sizes(bare, named, columns, system)
    if meaning == "number":
        named |= {f"#{size:g}" for size in bare}
    is_in_cm = any(column.unit == "cm" for column in columns if column.name in _SECTION_FIELDS)
    for column in columns:
        column.bars = BarNames(system, series_shown(named), meaning, is_in_cm)
    if not (bare and meaning):
        return []
    text = f"The plain numbers in {', '.join(dict.fromkeys(labels))} are taken as {why}."
    return [Notice("bar-size-interpreted", text)]


def _meaning_of_bare_sizes(
    bare: set[float], named: set[str], columns: list[Column], system: str
) -> tuple[str | None, str]:
    """Return "number", "mm" or None for sizes that are plain numbers, and the words that say why.

    `named` holds the sizes of the table's callouts, with "Ø" for any diameter.
    """
    largest = max(bare, default=0)
    if system == "US" and largest <= 11:
        return "number", "bar numbers, since the table is in inches"
    if largest > 11 and min(bare) >= 6:
        return "mm", "diameters in mm, since some are over 11"
    if bare and largest <= 10 and min(bare) < 6 and all(size.is_integer() for size in bare):
        return "number", "bar numbers, since some are under 6"
    if named == {"Ø"} or (not named and any(column.name.endswith("diameter") for column in columns)):
        return "mm", "diameters in mm, as the other bars are"
    return None, ""


class _UnitChooser:
    """The judge of which unit fits a column's magnitude.

    `medians` has, by column index, the median of the numbers that have no unit beside them.
    """

    def __init__(
        self, columns: list[Column], lines: list[FileLine], medians: dict[int, float], has_inch_bars: bool
    ) -> None:
        self.columns, self.lines, self.medians, self.has_inch_bars = columns, lines, medians, has_inch_bars

    def _typical(self, *names: str) -> float | None:
        """Return the median, in mm, of the first of these fields that has a positive one."""
        for name, column in product(names, self.columns):
            if column.name != name:
                continue
            values = []
            for content in contents(column, self.lines[:SAMPLE_LINES]):
                try:
                    values.append(column.read(content, [])[name])
                except ValueError:
                    continue
            if values and median(values) > 0:
                return median(values)
        return None

    def _fits(self, column: Column, unit: str, slack: float = 1.0) -> bool:
        """Say whether a column's median, in this unit, is in its usual range, widened `slack` times."""
        field = FIELDS[column.name]
        if field.usual is None:
            return False
        value = self.medians[column.index] * unit_size(unit, unit_kind(column.name))
        if field.per is not None:
            b, d = self._typical("width"), self._typical("depth", "height")
            if not (b and d):
                return True
            value /= b * d**field.per
        return field.usual[0] / slack <= value <= field.usual[1] * slack

    def settle(self, pending: list[Column], cell_units: set[str]) -> list[Problem]:
        """Check the stated units of the table columns `pending`, and set any missing `unit` in place.

        A unit must put the column's median in the usual range for its quantity. If several do, the table's
        other units decide, including `cell_units`, those typed in any of its cells. Return a problem for each
        column whose unit is implausible or cannot be told.
        """
        problems, options = [], {}
        for column in pending:
            field = FIELDS[column.name]
            if column.unit:
                problems += self._check_stated_unit(column)
            elif field.kind != "ratio" or field.usual:  # a count needs no unit
                candidates = CANDIDATES.get(field.kind, ())
                options[column.index] = [unit for unit in candidates if self._fits(column, unit)]
        unsettled = [column for column in pending if column.index in options and not column.unit]
        for _ in range(3):  # each unit that is settled is evidence for the others
            known = ({column.unit for column in self.columns} | cell_units) - {""}
            for column in unsettled:
                self._choose(column, options[column.index], known)
            unsettled = [column for column in unsettled if not column.unit]
        for column in unsettled:
            fault = "have no unit"
            if len(options[column.index]) > 1:
                fault += f", which could be in {' or '.join(options[column.index])}"
            problems.append(self._problem(column, fault))
        return problems

    def _check_stated_unit(self, column: Column) -> list[Problem]:
        """Return a problem if a column's own unit puts its median far outside the usual range."""
        field = FIELDS[column.name]
        slack = 3 if field.kind == "ratio" else 8
        if not field.usual or self._fits(column, column.unit, slack):
            return []
        fault = f"cannot be in {column.unit}"
        if column.unit == "%":
            fault += " (a cell formatted as a percentage is exported as a fraction)"
        if column.name == "diameter":
            fault += " (it is a bar's; a circle needs a beam file)"
        return [self._problem(column, fault)]

    def _choose(self, column: Column, fitting: list[str], known: set[str]) -> None:
        """Set a column's unit if the table's `known` units leave just one of those that fit."""
        kind, evidence = FIELDS[column.name].kind, "magnitude"
        systems = {system_of(unit) for unit in known - _RATIO_UNITS}
        # Bars such as #5 go with inches as often as a table in mm goes with cm.
        may_be_inches = self.has_inch_bars and {"cm", "in"} <= set(fitting) and not known & set(fitting)
        if len(fitting) > 1 and len(systems) == 1 and not may_be_inches:
            fitting = [unit for unit in fitting if CANDIDATES[kind][unit] in (*systems, "")]
            evidence = "magnitude, and the other columns"
        if len(fitting) > 1 and kind == "length":
            fitting = [unit for unit in fitting if unit in known - {"m"}] or fitting
        if len(fitting) == 1:
            column.unit, column.evidence = fitting[0], evidence

    def _problem(self, column: Column, fault: str) -> Problem:
        target = "" if column.stem else column.address
        return Problem(
            column.label,
            f"its values, around {self.medians[column.index]:g}, {fault}; put the unit in the header, "
            f'or give --column "{column.name}={target}:UNIT"',
        )
