"""Decimal marks, missing units and bare bar sizes are settled from the whole table, or refused."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import repeat
from statistics import median
from typing import Any

from frpbeam.files.tables.cells import FileLine
from frpbeam.files.tables.fields import CANDIDATES, FIELDS, unit_kind
from frpbeam.files.tables.values import TWO_SPANS, BarNames, Column, Part
from frpbeam.model.errors import Problem, quoted
from frpbeam.model.input.bar_notation import is_in_eighths, series_shown
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import TwoReadings, mark_shown
from frpbeam.model.units import system_of, unit_size

_PURE = {"%", "fraction", "percent", "‰"}
_THOUSANDS = re.compile(r"[.,]\d{3}$")


def contents(column: Column, lines: list[FileLine]) -> Iterator[Any]:
    """What the column's sound cells hold. The others are reported later, with their rows."""
    for content, count in _distinct(column, lines):
        yield from repeat(content, count)


def _distinct(column: Column, lines: list[FileLine]) -> Iterator[tuple[Any, int]]:
    """The content of each different cell, and how many rows have that cell."""
    keys = [line.at(column.index).identity for line in lines]
    examples = dict(zip(keys, lines))
    for key, count in Counter(keys).items():
        try:
            if (content := column.content(examples[key])) is not None:
                yield content, count
        except ValueError:
            continue


def parts_of(column: Column, lines: list[FileLine]) -> Counter[Part]:
    """Each number of the column, and how often it stands there."""
    parts: Counter[Part] = Counter()
    for content, count in _distinct(column, lines):
        try:
            for part in () if column.callout(content) else column.parts(content):
                parts[part] += count
        except ValueError:
            continue
    return parts


def settle_decimal_marks(
    columns: list[Column], lines: list[FileLine], separator: str, given: str | None
) -> list[Notice]:
    """Give each column its decimal mark. Spans such as "18,20" prove nothing, and get a note."""
    numeric = [column for column in columns if not column.is_text]
    parts = [(c, part) for c in numeric for part in parts_of(c, lines) if isinstance(part.number, str)]
    typed: dict[int, set[str]] = {column.index: set() for column in numeric}
    for column, part in parts:
        typed[column.index].add(part.number)
    grouped = frozenset(
        filter(None, (column.grouping(part) for column, part in parts if _THOUSANDS.search(part.number)))
    )
    votes = {
        i: {mark_shown(text) for text in texts if not text.isdigit()} - {None} for i, texts in typed.items()
    }
    overall = set().union(*votes.values())
    doubtful = [
        (column, match[0])
        for column in numeric
        for content in (contents(column, lines) if column.name == "spans" else ())
        if (match := TWO_SPANS.match(str(content))) and not str(content)[match.end() :].strip(" mftin")
    ]
    has_comma = doubtful or any("," in text for texts in typed.values() for text in texts)
    evidence = "the other numbers have decimal {}s"
    if not overall and not has_comma and separator in ("", ","):
        overall = {"."}
    elif not overall and doubtful and separator == ";":
        overall, evidence = {","}, "semicolons go with decimal {}s"
    for column in numeric:
        marks = votes[column.index] or overall
        column.mark = given or (next(iter(marks)) if len(marks) == 1 else None)
        column.is_mark_given, column.grouped = bool(given), grouped
    for column, text in doubtful[:1]:
        if column.mark and not given:
            sense, word = ("two spans", "point") if column.mark == "." else ("one span", "comma")
            return [
                Notice(
                    "number-interpreted",
                    f"In {column.label}, {quoted(text)} is {sense}, since {evidence.format(word)}.",
                    "spans",
                )
            ]
    return []


def settle_units(columns: list[Column], lines: list[FileLine]) -> list[Problem]:
    """Give each numeric column its unit."""
    numeric = [column for column in columns if not column.is_text]
    bare, cell_units = {}, set()
    for column in numeric:
        parts, numbers = parts_of(column, lines), []
        cell_units |= {part.unit for part in parts}
        for part in (part for part in parts if not part.unit):
            try:
                numbers += [abs(column.number(part))] * parts[part]
            except TwoReadings as error:
                return [Problem(column.label, str(error))]
            except ValueError:
                continue
        if numbers := [number for number in numbers if number]:
            bare[column.index] = median(numbers)
        elif not column.unit and any(part.unit for part in parts):
            column.evidence = "each cell"
    sizes = _Sizes(numeric, lines, bare, _has_bars_in_eighths(columns, lines))
    for relative in (False, True):  # some magnitudes mean something only beside the section's
        pending = [c for c in numeric if c.index in bare and (FIELDS[c.name].per is not None) == relative]
        if problems := sizes.settle(pending, cell_units):
            return problems
    return []


def _has_bars_in_eighths(columns: list[Column], lines: list[FileLine]) -> bool:
    return any(
        (callout := column.callout(content)) and is_in_eighths(callout.size)
        for column in columns
        if column.name.endswith(("size", "count"))
        for content in set(contents(column, lines[:200]))
    )


def unit_system_of(columns: list[Column], lines: list[FileLine]) -> str:
    """That of the section's own dimensions."""
    for column in (column for column in columns if column.name in ("width", "depth", "height")):
        for unit in filter(None, [column.unit] if column.unit else (p.unit for p in parts_of(column, lines))):
            return system_of(unit)
    return "SI"


def guessed_length_notices(columns: list[Column]) -> Iterator[Notice]:
    """A note on each length that has no unit, and fits only another one than the section's."""
    section = next((c.unit for c in columns if c.name in ("width", "depth", "height") and c.unit), "")
    for column in (column for column in columns if FIELDS[column.name].kind == "length"):
        if section and column.evidence.startswith("magnitude") and column.unit not in (section, "mm"):
            yield Notice(
                "unit-assumed",
                f"With no unit, {column.label} is taken in {column.unit}, which fits it best.",
                column.name,
            )


def settle_bar_names(columns: list[Column], lines: list[FileLine], system: str) -> list[Notice]:
    """Whether "#10" is metric, and whether a bare 8 is a #8 or 8 mm."""
    named, bare, labels = set(), set(), []
    for column in (column for column in columns if re.search("count|size|diameter|spacing", column.name)):
        for content in set(contents(column, lines)):
            if callout := column.callout(content):
                named.add(callout.size or "Ø")
            elif column.name.endswith("size") and re.fullmatch(r"[1-9]\d?([.,]\d)?", str(content)):
                bare.add(float(str(content).replace(",", ".")))
                labels.append(column.label)
    sense, why = None, ""
    if system == "US" and max(bare, default=0) <= 11:
        sense, why = "number", "bar numbers, since the table is in inches"
    elif max(bare, default=0) > 11 and min(bare) >= 6:
        sense, why = "mm", "diameters in mm, since some are over 11"
    elif bare and max(bare) <= 10 and min(bare) < 6 and all(size.is_integer() for size in bare):
        sense, why = "number", "bar numbers, since some are under 6"
    elif named == {"Ø"} or (not named and any(c.name.endswith("diameter") for c in columns)):
        sense, why = "mm", "diameters in mm, as the other bars are"
    if sense == "number":
        named |= {f"#{size:g}" for size in bare}
    is_in_cm = any(column.unit == "cm" for column in columns if column.name in ("width", "depth", "height"))
    for column in columns:
        column.bars = BarNames(system, series_shown(named), sense, is_in_cm)
    if bare and sense:
        return [
            Notice(
                "bar-size-interpreted",
                f"The plain numbers in {', '.join(dict.fromkeys(labels))} are taken as {why}.",
            )
        ]
    return []


class _Sizes:
    def __init__(
        self, columns: list[Column], lines: list[FileLine], bare: dict[int, float], has_inch_bars: bool
    ) -> None:
        self.columns, self.lines, self.bare, self.has_inch_bars = columns, lines, bare, has_inch_bars

    def _typical(self, *names: str) -> float | None:
        for column in (c for name in names for c in self.columns if c.name == name):
            values = []
            for content in contents(column, self.lines[:2000]):
                try:
                    values.append(column.read(content, [])[column.name])
                except ValueError:
                    continue
            if values and median(values) > 0:
                return median(values)
        return None

    def _fits(self, column: Column, unit: str, slack: float = 1.0) -> bool:
        field = FIELDS[column.name]
        if field.usual is None:
            return False
        value = self.bare[column.index] * unit_size(unit, unit_kind(column.name))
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
            slack = 3 if field.kind == "ratio" else 8
            if column.unit and field.usual and not self._fits(column, column.unit, slack):
                hint = " (a cell formatted as a percentage is exported as a fraction)" * (column.unit == "%")
                hint += " (it is a bar's; a circle needs a beam file)" * (column.name == "diameter")
                problems.append(self._problem(column, f"cannot be in {column.unit}{hint}"))
            elif not column.unit and (field.kind != "ratio" or field.usual):
                options[column.index] = [u for u in CANDIDATES.get(field.kind, ()) if self._fits(column, u)]
        open_columns = [column for column in pending if column.index in options]
        for _ in range(3):  # each unit that is settled is evidence for the others
            known = ({column.unit for column in self.columns} | cell_units) - {""}
            for column in (column for column in open_columns if not column.unit):
                self._choose(column, options[column.index], known)
        for column in (column for column in open_columns if not column.unit):
            fitting = options[column.index]
            doubt = f", which could be in {' or '.join(fitting)}" if len(fitting) > 1 else ""
            problems.append(self._problem(column, f"have no unit{doubt}"))
        return problems

    def _choose(self, column: Column, fitting: list[str], known: set[str]) -> None:
        kind, evidence = FIELDS[column.name].kind, "magnitude"
        systems = {system_of(unit) for unit in known - _PURE}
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
        target = column.address if not column.stem else ""
        return Problem(
            column.label,
            f"its values, around {self.bare[column.index]:g}, {fault}; put the unit in the header, "
            f'or give --column "{column.name}={target}:UNIT"',
        )
