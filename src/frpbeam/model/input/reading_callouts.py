"""Expands the callouts in a beam file, such as "4-#8" or "T12 @ 150", into counts, sizes and spacings."""

from collections.abc import Mapping
from typing import NamedTuple

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import quoted
from frpbeam.model.input.bar_notation import (
    CANADIAN_STEEL,
    Callout,
    diameter_named,
    is_in_eighths,
    legs_question,
    outer_face,
    read_callout,
    read_spacing,
    series_shown,
    settle_size,
    unambiguous_size,
    without_centres,
)
from frpbeam.model.input.key_paths import KeyPath, key_text
from frpbeam.model.input.raw_tables import Findings, RawTable, table_in, tables_in
from frpbeam.model.units import parse_quantity, system_of

_KEYS_FOR_A_CALLOUT = ("count", "size", "diameter", "spacing")


class _Entry(NamedTuple):
    """One table of bars or stirrups, and where it is in the file."""

    path: KeyPath
    table: RawTable

    @property
    def is_stirrup(self) -> bool:
        """Whether this table of a beam file is an entry of [[stirrups]], and not of any other bars."""
        return self.path[0] == "stirrups"


def expand_callouts(document: RawTable, findings: Findings) -> None:
    """Replace each bar callout in a parsed beam file, such as "4-#8", with keys such as `count` and `size`.

    Each bar size also gets a name with one meaning, since "#10" may be 9.5 mm or 32.3 mm. `document` is
    changed in place. Warnings and input errors are added to `findings`, and are not raised.
    """
    reader = _CalloutReader(_height_text(table_in(document, "section")), findings)
    entries = _entries_of(document)
    for entry in entries:
        reader.expand(entry)
    reader.settle_sizes(entries, table_in(document, "materials"))
    reader.settle_design_sizes(table_in(document, "design"))


def _height_text(section: RawTable) -> str:
    """Return the section's height as typed, or else its diameter or the depth of its last corner."""
    size = section.get("height") or section.get("diameter") or section.get("outline") or ""
    while isinstance(size, list) and size:
        size = size[-1]
    return str(size)


def _entries_of(document: RawTable) -> list[_Entry]:
    """Return every table of bars or stirrups in a document."""
    entries = []
    for name in ("bars", "stirrups"):
        for index, table in tables_in(document.get(name)):
            entries.append(_Entry((name, index), table))
    for name in ("side_bars", "flange_bars", "transverse_bars"):
        if table := table_in(document, name):
            entries.append(_Entry((name,), table))
    return entries


class _CalloutReader:
    """Rewrites the tables of one file in place. The unit of the section's height guides what it assumes."""

    def __init__(self, height: str, findings: Findings) -> None:
        self.system = system_of(height)
        self.is_height_in_cm = "cm" in height.lower()
        self.findings = findings

    def expand(self, entry: _Entry) -> None:
        """Replace a callout such as "4-#8" in one table of bars or stirrups with the keys that it stands for.

        The callout may stand under `count`, `size`, `diameter` or `spacing`. The `entry`'s table is changed
        in place. Errors are recorded, and are not raised.
        """
        for key in _KEYS_FOR_A_CALLOUT:
            if isinstance(entry.table.get(key), str):
                try:
                    self._expand_key(entry, key)
                except ValueError as error:
                    self.findings.fault((*entry.path, key), error)

    def _expand_key(self, entry: _Entry, key: str) -> None:
        """Expand the text under one key, if it is a callout or a spacing such as "150 c/c"."""
        table, path = entry.table, (*entry.path, key)
        text = table[key]
        callout = read_callout(text)
        if callout and _is_meant_as_callout(key, callout, text):
            values = self._values_of(callout, entry, path)
            del table[key]
            self._fill(entry, text, values)
        elif key == "spacing" and without_centres(text) != text.strip():
            table[key] = self._spacing(path, text, str(table.get("size")))

    def _values_of(self, callout: Callout, entry: _Entry, path: KeyPath) -> dict[str, object]:
        """Return the keys that a callout stands for, with their values. `path` is where it was typed."""
        values: dict[str, object] = {}
        if entry.is_stirrup:
            self._check_legs(callout, entry, path)
            values["legs"] = callout.count
        else:
            values["count"] = callout.count
        values["size"] = callout.size
        values["diameter"] = callout.diameter and f"{callout.diameter:g} mm"
        if callout.spacing:
            values["spacing"] = self._spacing(path, callout.spacing, callout.size)
        if callout.layer and (entry.is_stirrup or "depth" in entry.table):
            self.findings.note("input-not-used", path, f"the layer {quoted(callout.layer)} is not used")
        elif callout.layer:
            values["face"] = outer_face(callout.layer)
        return {key: value for key, value in values.items() if value is not None}

    def _check_legs(self, callout: Callout, entry: _Entry, path: KeyPath) -> None:
        """Raise ValueError if the leading count of a stirrup's callout may not be its number of legs."""
        if callout.count is not None and not callout.legs:
            if str(entry.table.get("legs")) != str(callout.count):
                raise ValueError(legs_question(callout.count))
        elif callout.legs and not callout.says_legs:
            note = f"the leading {callout.count} is taken as the number of legs"
            self.findings.note("stirrup-legs-interpreted", path, note)

    def _spacing(self, path: KeyPath, text: str, size: str | None) -> str:
        """Return a spacing as text in mm, and record a notice if any other unit had to be assumed."""
        may_be_inches = is_in_eighths(size) and not self.is_height_in_cm
        spacing, assumed_unit = read_spacing(text, self.system, may_be_inches)
        if assumed_unit not in ("", "mm"):
            note = f"the spacing {quoted(text)} has no unit, and is taken in {assumed_unit}"
            self.findings.note("unit-assumed", path, note)
        return f"{spacing:.6f} mm"

    def _fill(self, entry: _Entry, text: str, values: Mapping[str, object]) -> None:
        """Put the values of the callout `text` into an entry, and refuse any key that contradicts them."""
        for key, value in values.items():
            given = entry.table.setdefault(key, value)
            if not _is_same(key, given, value):
                message = f"is {quoted(given)}, but {quoted(text)} gives it too; keep one"
                self.findings.fault((*entry.path, key), message)

    def settle_sizes(self, entries: list[_Entry], materials: RawTable) -> None:
        """Rewrite the bar size in each table of bars or stirrups, in place, as a name with one meaning.

        "#10" may be 9.5 mm or 32.3 mm, and the other `entries` show which. A Canadian steel size, such as
        "15M", is replaced by a diameter and an area; `materials` is the file's [materials], which says what
        is steel. Errors are recorded, and are not raised.
        """
        series = series_shown(str(entry.table["size"]) for entry in entries if "size" in entry.table)
        materials = {str(name).lower(): table for name, table in materials.items()}
        faulty_keys = {problem.key for problem in self.findings.problems}
        for entry in entries:
            table, path = entry.table, (*entry.path, "size")
            size = table.get("size")
            if not isinstance(size, str) or (faulty_keys and key_text(path) in faulty_keys):
                continue
            material = table_in(materials, str(table.get("material")).lower())
            if str(material.get("type")).lower() == "steel" and size.upper() in CANADIAN_STEEL:
                diameter, area = CANADIAN_STEEL[size.upper()]
                del table["size"]
                self._fill(entry, size, {"diameter": f"{diameter} mm", "area": f"{area} mm2"})
            else:
                table["size"] = self._settled_size(path, size, series, entry.is_stirrup)

    def settle_design_sizes(self, design: RawTable) -> None:
        """Rewrite the bar and stirrup sizes in a file's [design] table, in place, as names with one meaning.

        "#10" may be 9.5 mm or 32.3 mm, and the other sizes in its list show which. A diameter is left as it
        is. Errors are recorded, and are not raised.
        """
        for key, is_stirrup in (("sizes", False), ("stirrup_sizes", True)):
            if not isinstance(design.get(key), list):
                continue
            sizes = list(design[key])  # the user's own document shares the list
            series = series_shown(map(str, sizes)) or frozenset({"eighths"})
            for index, size in enumerate(map(str, sizes)):
                if not diameter_named(size):
                    sizes[index] = self._settled_size(("design", key, index), size, series, is_stirrup)
            design[key] = sizes

    def _settled_size(self, path: KeyPath, size: str, series: frozenset[str], is_stirrup: bool) -> str:
        """Return a name with one meaning for a size; or record a problem, and return the size as typed."""
        try:
            name, note = settle_size(size, series, self.system, is_stirrup)
        except ValueError as error:
            self.findings.fault(path, error)
            return size
        self.findings.note("bar-size-interpreted", path, note)
        return unambiguous_size(name)


def _is_meant_as_callout(key: str, callout: Callout, text: str) -> bool:
    """Say whether text that can be read as a callout is one: under `spacing`, "25 mm" and "10m" are not."""
    if key == "size" or callout.count or callout.spacing:
        return True
    opens_with_digit = text.lstrip("@ ")[:1].isdigit()
    return key == "diameter" and not opens_with_digit


def _is_same(key: str, given: object, from_callout: object) -> bool:
    """Say whether the value that a table gives for a key agrees with the value that a callout gives."""
    if key not in ("diameter", "spacing"):
        return str(given).strip().lower() == str(from_callout).lower()
    try:
        given_length = parse_quantity(without_centres(str(given)), "length")
        return abs(given_length - parse_quantity(from_callout, "length")) < SAME_PLACE
    except ValueError:
        return False
