"""A column of a table, and how it turns a cell into values in N, mm and MPa."""

import datetime
import math
import re
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from frpbeam.files.tables.cells import Cell, CellKind, FileLine, Percentage
from frpbeam.files.tables.fields import FIELDS, LOADS, SPREAD_LOADS, Values, unit_kind
from frpbeam.model.errors import quoted
from frpbeam.model.input.bar_notation import (
    Callout,
    is_in_eighths,
    outer_face,
    read_callout,
    read_spacing,
    settle_size,
    unambiguous_size,
    without_centres,
)
from frpbeam.model.input.notation import read_grade
from frpbeam.model.input.plausibility import is_sensible
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import TwoReadings, is_plainly_grouped, readings_of, separator_of, settle_number
from frpbeam.model.units import KINDS, feet_and_inches, measures, split_quantity, unit_size

_BAR_FIELD = re.compile(r"(top_|stirrup_|)(count|size|diameter|spacing)")
# Two spans, or one with a decimal comma.
TWO_SPANS = re.compile(r"[1-9]\d?,[1-9]\d?|[1-9]\d{2,4},[1-9]\d{2,4}")
_NO_BARS = ("no", "without", "no stirrups", "not required")
_NO_VEHICLE = ("no", "0")
_SIDES = re.compile(r"([^x×*/]+?)\s*[x×*/]\s*([\d.,]+)\s*([^\dx×]*)", re.I)


class Part(NamedTuple):
    """One number in a cell, still as typed, with any unit beside it."""

    number: str | float
    unit: str


class BarNames(NamedTuple):
    """The way that a whole table names its bars, as far as its cells show.

    `series` holds the series of sizes that it uses. `bare` says whether a size such as 8 is a bar "number" or
    a diameter in "mm", and is None if nothing shows which. `is_in_cm` says whether the section's dimensions
    are in centimetres.
    """

    system: str = "SI"
    series: frozenset[str] = frozenset()
    bare: str | None = None
    is_in_cm: bool = False


@dataclass
class Column:
    """A column of a table that gives one field, with all that is needed to read its cells."""

    index: int  # from 0
    header: str
    label: str  # as messages name it
    address: str  # as options name it
    name: str  # of the field
    unit: str
    evidence: str  # where the unit came from, such as "header" or "magnitude"
    stem: str = ""  # the header without its unit; empty if the user mapped the column
    is_fallback: bool = False  # it gives way to any other column of the same field
    mark: str | None = None  # the decimal mark, if known
    bars: BarNames = BarNames()
    is_mark_given: bool = False  # by the user
    grouped: frozenset[tuple[str, str]] = frozenset()  # each separator and unit that is plainly of thousands
    is_paired: bool = False  # its cells give the width and the height, as "300x550"

    @property
    def is_text(self) -> bool:
        """Whether this table column holds text, such as a name or a bar size, rather than numbers."""
        return FIELDS[self.name].kind == "text"

    def content(self, line: FileLine) -> object:
        """Return the raw value of this column's cell in the table row `line`, or None if the cell is empty.

        A cell such as "300x550" gives only this column's dimension, the width or the height. Raise ValueError
        if the cell cannot be trusted: an error, a formula with no result, a date, or a cell that is merged
        with the one to its left. A column of names or studies gives its text unchecked.
        """
        cell = line.at(self.index)
        kind, value, _ = cell.shown
        if self.name in ("name", "study"):
            return None if cell.is_empty else cell.text or None
        if kind is CellKind.ERROR:
            raise ValueError(f"holds the error {quoted(value)}; mend the cell")
        if kind is CellKind.UNCALCULATED:
            raise ValueError(
                "holds a formula with no value; type the value, or recalculate the workbook "
                "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it as .xlsx"
            )
        if cell.is_empty:
            if self.name in LOADS and cell.text.lower() in ("nan", "null"):
                raise ValueError(f"{quoted(value)} is not a number; give the load, or 0 if there is none")
            return None
        if cell.sideways and not self.callout(value):
            raise ValueError("is merged with the cell to its left; unmerge them, and give each its value")
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            raise ValueError(f"holds a date or a time, {value}; format the cell as text, and type it again")
        return self._side(cell.text) if self.is_paired else value

    def _side(self, text: str) -> str:
        """Return this column's part, the width or the height, of a cell such as "300x550 mm"."""
        if not (match := _SIDES.fullmatch(text)):
            raise ValueError(f'{quoted(text)} is not a width and a height; write them as in "300x550"')
        width, height, unit = match.groups()
        if self.name == "height":
            return f"{height} {unit}".strip()
        if width[-1].isdigit():
            return f"{width} {unit}".strip()
        return width

    def callout(self, value: object) -> Callout | None:
        """Return a cell's `value` read as a bar callout, such as "4-#8" or "Ø10/150"; else None.

        The result has the count, size or diameter, and spacing, as far as they are given. Only columns of
        bars hold callouts, and a plain length under a diameter or a spacing is not one.
        """
        if not (isinstance(value, str) and _BAR_FIELD.fullmatch(self.name)):
            return None
        found = read_callout(value)
        is_length = found and not (found.count or found.spacing) and value.lstrip("@ ")[0].isdigit()
        is_canadian = value.endswith("M") and not self.name.endswith("spacing")
        if is_length and not self.name.endswith("size") and not is_canadian:
            return None
        return found

    def parts(self, value: object) -> list[Part]:
        """Split a cell's `value` into its numbers, each still as typed and paired with its unit, or with "".

        Only spans and support widths may have several, as in "6 + 4.5 m". The last unit typed serves those
        that have none. Feet and inches become inches. Raise ValueError if any piece is not a number.
        """
        if isinstance(value, Percentage):
            return [Part(100 * value, "%")]
        if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
            return [Part(value, "")]
        text = value.lstrip("'") if isinstance(value, str) else ""
        parts = [self._part(piece) for piece in self._pieces(text)]
        if not all(parts):
            raise ValueError(f"{quoted(value)} is not a number")
        found = list(filter(None, parts))
        last_unit = found[-1].unit if isinstance(found[-1].number, str) else ""
        return [Part(number, unit or last_unit) for number, unit in found]

    def _pieces(self, text: str) -> list[str]:
        """Cut a cell's text into one piece for each quantity."""
        if self.name == "spans":
            return self._split_spans(text)
        if self.name == "support_width":
            return text.split("+")
        if self.name.endswith("spacing"):
            return [without_centres(text)]
        return [text]

    def _part(self, text: str) -> Part | None:
        """Return the number and the unit of one quantity, or None. Feet and inches become inches."""
        is_length = KINDS[unit_kind(self.name)][:2] == (0, 1)
        if is_length and not text.replace(".", "").isdigit():
            is_in_inches = self.unit.lower() in ("in", "in.", "inch", "inches", '"')
            length = feet_and_inches(text)
            if length is None and (is_in_inches or "/" in text):
                length = feet_and_inches(f"{text} {self.unit}")
            if length is not None and not re.fullmatch(r"\d+ ?(ft\.?|feet|')", text, re.I):
                return Part(length / unit_size("in", "length"), "in")
        parts = split_quantity(text)
        return Part(*parts) if parts else None

    def _split_spans(self, text: str) -> list[str]:
        """Cut a cell into its spans. A comma may part two spans, or be a decimal mark."""
        pieces = re.split(r"\s*(?:[;|]|(?<![eE])\+|, )\s*", text)
        if len(pieces) > 1 or not (parts := split_quantity(text)) or "," not in parts[0]:
            return pieces
        is_ambiguous = bool(TWO_SPANS.fullmatch(parts[0]))
        if is_ambiguous and self.mark is None:
            both = text.replace(",", " + ")
            raise ValueError(
                f"{quoted(text)} may be two spans or one; write {quoted(both)} for two, "
                'or give --decimal "," for one'
            )
        is_list = self.mark == "." if is_ambiguous else not readings_of(parts[0])
        if is_list:
            return text.split(",")
        return pieces

    def number(self, part: Part, notices: list[Notice] | None = None) -> float:
        """Return `part`, one number as typed in a cell of this column, as a float. Its unit is not converted.

        If "1,067" may mean 1.067 or 1067, the table's decimal mark and the plausible size of the quantity
        decide, and a note on the choice may be appended to `notices`. Raise ValueError if the text is no
        number, or if nothing decides.
        """
        if not isinstance(part.number, str):
            return float(part.number)
        readings = readings_of(part.number)
        if len(set(readings.values())) > 1:
            return self._ambiguous_number(part.number, part.unit or self.unit, notices)
        if not readings or (self.mark and self.mark not in readings):
            why = f' with "{self.mark}" as the decimal mark' if readings else ""
            raise ValueError(f"{quoted(part.number)} is not a number{why}")
        return next(iter(readings.values()))

    def _is_plausible(self, unit: str, value: float) -> bool:
        """Say whether a value in this unit is sensible for the field. With no unit, any value is."""
        kind = self._kind(unit)
        key = "bar_ratio" if self.name.endswith("ratio") and FIELDS[self.name].usual else self.name
        return not unit or is_sensible(key.removeprefix("stirrup_"), kind, value * unit_size(unit, kind))

    def grouping(self, part: Part) -> tuple[str, str] | None:
        """Return the thousands separator and the unit of a typed number that is plausible only in thousands.

        `part` is one number from a cell of this column, with any unit typed beside it; with none, the
        column's unit is used. A concrete strength of "4,000 psi" gives (",", "psi"). Any other number gives
        None.
        """
        unit = part.unit or self.unit
        if not (isinstance(part.number, str) and measures(unit or "-", self._kind(unit))):
            return None
        if is_plainly_grouped(part.number, partial(self._is_plausible, unit)):
            return separator_of(part.number), unit
        return None

    def _ambiguous_number(self, text: str, unit: str, notices: list[Notice] | None) -> float:
        """Return a number whose separator may be a decimal mark or may group thousands."""
        readings = readings_of(text)
        if self.mark and self.is_mark_given:
            return readings[self.mark]
        is_among_thousands = (separator_of(text), unit) in self.grouped
        try:
            value, reason = settle_number(
                text, partial(self._is_plausible, unit), self.mark, is_among_thousands
            )
        except TwoReadings as error:
            low, high = sorted(readings.values())
            raise TwoReadings(
                f"{quoted(text)} may mean {low:g} or {high:g}, "
                'and nothing in the file says which decimal mark is used; give --decimal "." or ","'
            ) from error
        if notices is not None and reason and value != readings.get(self.mark or ""):
            words = f"{quoted(text)} is taken as {value:g}, since {reason}"
            notices.append(self._notice("number-interpreted", words))
        return value

    def _kind(self, unit: str) -> str:
        """Return the kind of quantity that the column holds in this unit: a spread load may be a pressure."""
        if self.name in SPREAD_LOADS and unit and measures(unit, "pressure"):
            return "pressure"
        return unit_kind(self.name)

    def read(self, value: object, notices: list[Notice]) -> Values:
        """Return what the raw `value` of one of this column's cells gives, by field name, in N, mm and MPa.

        A width of "0.3 m" gives {"width": 300.0}. A bar callout such as "4-#8" gives several fields. A load
        per area goes under a name such as "dead_pressure". Any interpretation is appended to `notices`. Raise
        ValueError if the value cannot be read.
        """
        if callout := self.callout(value):
            return self._callout_values(callout, notices)
        if self.name.startswith(("stirrup_", "top_")) and str(value).lower() in _NO_BARS:
            return {f"{self.name.partition('_')[0]}_spacing": 0}
        if self.name.endswith("size"):
            return self._bare_size(Cell(CellKind.VALUE, value).text, notices)
        if self.name == "vehicle" and Cell(CellKind.VALUE, value).text.lower() in _NO_VEHICLE:
            return {}
        if self.is_text:
            return {self.name: Cell(CellKind.VALUE, value).text}
        if self.name == "fc" and isinstance(value, str) and (grade := read_grade(value)):
            notices.append(self._notice("concrete-class-interpreted", grade[1]))
            return {"fc": grade[0]}
        return self._quantity_values(value, notices)

    def _quantity_values(self, value: object, notices: list[Notice]) -> Values:
        """Return the one field that a cell of numbers gives, in N, mm and MPa."""
        values, kind = [], ""
        for part in self.parts(value):
            unit, number = part.unit or self.unit, self.number(part, notices)
            kind = self._kind(unit)
            if number and not unit and kind != "ratio":
                raise ValueError(f"{quoted(value)} has no unit")
            if self.name in LOADS and self.unit and unit.lower() != self.unit.lower():
                notices.append(
                    self._notice(
                        "cell-unit-differs", f"{quoted(value)} is taken in its own unit, not in {self.unit}"
                    )
                )
            if unit:
                number *= unit_size(unit, kind)
            values.append(number)
        name = f"{self.name}_pressure" if kind == "pressure" else self.name
        if name in ("spans", "support_width"):
            return {name: values}
        return {name: values[0]}

    def _notice(self, id: str, words: str) -> Notice:
        """Return a notice on how a cell of this column was read."""
        return Notice(id, f"In {self.label}, {words}.", self.name)

    def _callout_values(self, callout: Callout, notices: list[Notice]) -> Values:
        """Return the fields that a callout gives, for this column's bars: bottom, top or stirrups."""
        group = self.name.rpartition("_")[0]
        is_legs = group == "stirrup" and callout.legs
        values: Values = {"legs" if is_legs else "count": callout.count}
        if is_legs and not callout.says_legs:
            notices.append(
                self._notice(
                    "stirrup-legs-interpreted", f"the leading {callout.count} is taken as the number of legs"
                )
            )
        if callout.layer and outer_face(callout.layer) != (group or "bottom"):
            raise ValueError(
                f"{quoted(callout.layer)} is a layer of other bars than this column's; correct it"
            )
        if callout.size:
            name, note = settle_size(callout.size, self.bars.series, self.bars.system, group == "stirrup")
            values["size"] = unambiguous_size(name)
            if note:
                notices.append(self._notice("bar-size-interpreted", note))
        if callout.spacing:
            may_be_inches = is_in_eighths(callout.size) and not self.bars.is_in_cm
            values["spacing"], unit = read_spacing(callout.spacing, self.bars.system, may_be_inches)
            if unit not in ("", "mm", "in"):
                notices.append(
                    self._notice(
                        "unit-assumed",
                        f"the spacing {quoted(callout.spacing)} has no unit, and is taken in {unit}",
                    )
                )
        values["diameter"] = callout.diameter
        return {f"{group}_{key}".lstrip("_"): value for key, value in values.items() if value is not None}

    def _bare_size(self, text: str, notices: list[Notice]) -> Values:
        """Return the fields for a size that is a plain number: a bar number, or a diameter in mm."""
        if not re.fullmatch(r"\d{1,2}([.,]\d)?", text):
            advice = 'write one group of bars, such as "#8", "4-#8", "3Ø16" or "#4 @ 150"'
            raise ValueError(f"{quoted(text)} is not a bar size; {advice}")
        number = float(text.replace(",", "."))
        if number == 0:
            return {self.name.replace("size", "diameter"): 0}
        if self.bars.bare is None:
            raise ValueError(f'{text} may be a bar number or a diameter; write "#{text}" or "Ø{text}"')
        if self.bars.bare == "number":
            return self._callout_values(Callout(size=f"#{text}"), notices)
        return self._callout_values(Callout(diameter=number), notices)
