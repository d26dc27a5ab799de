"""Settles the ambiguous numbers of a beam file, such as "1,200 mm", by what is plausible in that file."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from frpbeam.model.errors import quoted
from frpbeam.model.input.fields import Quantity
from frpbeam.model.input.key_paths import KeyPath, quantity_at
from frpbeam.model.input.plausibility import is_sensible
from frpbeam.model.input.raw_tables import Findings, RawTable
from frpbeam.model.numbers import (
    TwoReadings,
    is_plainly_grouped,
    mark_shown,
    readings_of,
    separator_of,
    settle_number,
)
from frpbeam.model.units import measures, split_quantity, unit_size

_MARKED_NUMBER = re.compile(r"\s*[+-]?[\d ]*[.,]\d")


class _MarkedNumber(NamedTuple):
    """A quantity in the file whose number holds a point or a comma."""

    holder: Any  # the table or the list that holds it
    path: KeyPath
    number: str
    unit: str
    quantity: Quantity  # what the schema expects there

    @property
    def is_ambiguous(self) -> bool:
        """Whether this typed quantity has two values, as "1,200 mm" may be 1200 or 1.2 mm.

        A quantity whose unit does not suit its key gives False.
        """
        return len(set(readings_of(self.number).values())) > 1 and measures(self.unit, self.quantity.kind)

    @property
    def style(self) -> tuple[str, str]:
        """The separator ("." or ",") and the unit of this typed quantity: (",", "mm") for "1,200 mm".

        Quantities that share both are taken to use the separator in the same way.
        """
        return separator_of(self.number), self.unit

    def is_plausible(self, reading: float) -> bool:
        """Say whether one possible value of an ambiguous number is plausible for its key in the beam file.

        `reading` is that value in the typed unit: 1200 or 1.2 for "1,200 mm".
        """
        kind = self.quantity.kind
        value = reading * unit_size(self.unit, kind)
        key = str(self.path[-1])
        if self.path == ("section", "diameter"):
            key = "section.diameter"  # which is far larger than a bar's
        return self.quantity.least <= value <= self.quantity.most and is_sensible(key, kind, value)


def with_settled_numbers(document: Mapping[str, Any], findings: Findings) -> RawTable:
    """Return a deep copy of a parsed beam file, with each ambiguous number rewritten to have one meaning.

    "1,200 mm" becomes "1200 mm" or "1.2000 mm", by what is plausible and by the file's other numbers. Keys
    that hold null are dropped, except a load's `case`. Warnings and errors are added to `findings`.

    A number that nothing decides is left as it is. The schema then refuses a comma, and takes a point as the
    decimal mark, as TOML does.
    """
    numbers: list[_MarkedNumber] = []
    settled = _copied(document, (), numbers, findings)
    marks = {mark_shown(each.number) for each in numbers} - {None}
    mark = next(iter(marks)) if len(marks) == 1 else None
    ambiguous = [each for each in numbers if each.is_ambiguous]
    styles_in_thousands = {
        each.style for each in ambiguous if each.unit and is_plainly_grouped(each.number, each.is_plausible)
    }
    for each in ambiguous:
        try:
            value, reason = settle_number(
                each.number, each.is_plausible, mark, each.style in styles_in_thousands
            )
        except TwoReadings:
            if "." in each.number and marks:
                note = f"{quoted(each.number)} is taken with a decimal point; the file has both marks"
                findings.note("number-interpreted", each.path, note)
            continue
        key = each.path[-1]
        if reason:
            note = f"{quoted(each.holder[key])} is taken as {value:g} {each.unit}, since {reason}"
            findings.note("number-interpreted", each.path, note)
        # With a fourth decimal the number has one reading, whatever else the file comes to hold.
        decimals = 0 if value.is_integer() else 4
        each.holder[key] = f"{value:.{decimals}f} {each.unit}".strip()
    return settled


def _copied(value: object, path: KeyPath, numbers: list[_MarkedNumber], findings: Findings) -> Any:
    """Return a deep copy of a value, and add to `numbers` each quantity in it that has a point or a comma.

    A null counts as a key left out, except that a load does not become dead load by losing its case.
    """
    copy: Any
    if isinstance(value, Mapping):
        copy = {key: item for key, item in value.items() if item is not None or key == "case"}
        keys = list(copy)
    elif isinstance(value, list | tuple):
        copy = list(value)
        keys = list(range(len(copy)))
    elif isinstance(value, set | frozenset):
        findings.fault(path, "is a set, which has no order and drops repeats; give a list")
        return list(value)
    else:
        return value
    for key in keys:
        item, item_path = copy[key], (*path, key)
        if not isinstance(item, str):
            copy[key] = _copied(item, item_path, numbers, findings)
        elif _MARKED_NUMBER.match(item):
            quantity, parts = quantity_at(item_path), split_quantity(item)
            if quantity and parts:
                numbers.append(_MarkedNumber(copy, item_path, *parts, quantity))
    return copy
