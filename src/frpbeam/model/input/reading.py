"""Put a beam file's notation into the schema's plain terms, noting each choice between two senses."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from frpbeam.model.errors import Problem, quoted
from frpbeam.model.input.bar_notation import (
    CANADIAN_STEEL,
    Callout,
    beyond_doubt,
    diameter_named,
    is_in_eighths,
    legs_question,
    outer_face,
    read_callout,
    read_spacing,
    series_shown,
    settle_size,
    without_centres,
)
from frpbeam.model.input.fields import Quantity, as_keyword
from frpbeam.model.input.key_paths import KeyPath, key_text, quantity_at
from frpbeam.model.input.notation import CASE_NAMES, ambiguous_supports, read_grade, support_words
from frpbeam.model.input.plausibility import is_sensible
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import (
    TwoReadings,
    is_plainly_grouped,
    mark_shown,
    readings_of,
    separator_of,
    settle_number,
)
from frpbeam.model.units import measures, parse_quantity, split_quantity, system_of, unit_size

_MARKED_NUMBER = re.compile(r"\s*[+-]?[\d ]*[.,]\d")
_BAR_KEYS = ("count", "size", "diameter", "spacing")


class Reading(NamedTuple):
    """`plain` is for the schema. `settled` is the user's own, with only its doubtful numbers written out."""

    plain: dict[str, Any]
    settled: dict[str, Any]
    notices: list[Notice]
    problems: list[Problem]


def read_notation(document: Mapping[str, Any]) -> Reading:
    """The document itself is left as it is."""
    reader = _Reader()
    settled = reader.copied(document, ())
    reader.settle_numbers()
    plain = {key: _shallow_copy(value) for key, value in settled.items()}
    reader.expand(plain)
    return Reading(plain, settled, reader.notices, reader.problems)


def _shallow_copy(value: Any) -> Any:
    """Of a table, or of a list of tables."""
    if isinstance(value, list):
        return [_shallow_copy(item) for item in value]
    return dict(value) if isinstance(value, dict) else value


def _tables(value: Any) -> list[tuple[int, dict[str, Any]]]:
    return [(i, t) for i, t in enumerate(value) if isinstance(t, dict)] if isinstance(value, list) else []


def _table(document: dict[str, Any], name: str) -> dict[str, Any]:
    return table if isinstance(table := document.get(name), dict) else {}


def _has_dead_load(document: dict[str, Any]) -> bool:
    if _table(document, "beam").get("self_weight") is not False:
        return True
    cases = (as_keyword(load.get("case", "dead")) for _, load in _tables(document.get("loads")))
    return any(CASE_NAMES.get(case, case) == "dead" for case in cases)


def _complete_combinations(document: dict[str, Any]) -> None:
    """Gives `dead` a factor of 0 where a combination leaves it out and the beam has no dead load.

    With dead load the factor must be given, since leaving it out is then more likely to be a slip.
    """
    check = _table(document, "check")
    for key in ("combinations", "extra_combinations"):
        if _tables(check.get(key)) and not _has_dead_load(document):
            check[key] = _shallow_copy(check[key])  # the user's own document shares these tables
            for _, combination in _tables(check[key]):
                combination.setdefault("dead", 0.0)


def _height_text(section: dict[str, Any]) -> str:
    """Or another of its dimensions; their unit tells how to read a bar's callout."""
    size = section.get("height") or section.get("diameter") or section.get("outline") or ""
    while isinstance(size, list) and size:
        size = size[-1]
    return str(size)


def _fits(path: KeyPath, quantity: Quantity, unit: str, number: float) -> bool:
    value = number * unit_size(unit, quantity.kind)
    key = "section.diameter" if path == ("section", "diameter") else str(path[-1])
    return quantity.least <= value <= quantity.most and is_sensible(key, quantity.kind, value)


class _Reader:
    def __init__(self) -> None:
        self.is_in_cm = False  # the section's height
        self.notices: list[Notice] = []
        self.problems: list[Problem] = []
        self.marked: list[tuple[Any, KeyPath]] = []  # numbers with a point or a comma, and what holds each

    def note(self, id: str, path: KeyPath, text: str) -> None:
        if text:
            self.notices.append(Notice.on_key(id, key_text(path), f"{text}."))

    def fault(self, path: KeyPath, message: object) -> None:
        self.problems.append(Problem(key_text(path), str(message)))

    def copied(self, value: Any, path: KeyPath) -> Any:
        """A null counts as a key left out, except that a load does not become dead by losing its case."""
        copy: Any
        if isinstance(value, Mapping):
            copy = {key: item for key, item in value.items() if item is not None or key == "case"}
        elif isinstance(value, list | tuple):
            copy = list(value)
        elif isinstance(value, set | frozenset):
            self.fault(path, "is a set, which has no order and drops repeats; give a list")
            return list(value)
        else:
            return value
        for key, item in copy.items() if isinstance(copy, dict) else enumerate(copy):
            if not isinstance(item, str):
                copy[key] = self.copied(item, (*path, key))
            elif _MARKED_NUMBER.match(item):
                self.marked.append((copy, (*path, key)))
        return copy

    def settle_numbers(self) -> None:
        numbers = [
            (holder, path, parts, quantity)
            for holder, path in self.marked
            if (quantity := quantity_at(path)) and (parts := split_quantity(holder[path[-1]]))
        ]
        marks = {mark_shown(number) for _, _, (number, _), _ in numbers} - {None}
        mark = next(iter(marks)) if len(marks) == 1 else None
        doubtful = [
            (holder, path, number, unit, partial(_fits, path, quantity, unit))
            for holder, path, (number, unit), quantity in numbers
            if len(set(readings_of(number).values())) > 1 and measures(unit, quantity.kind)
        ]
        grouped = {
            (separator_of(number), unit)
            for *_, number, unit, fits in doubtful
            if is_plainly_grouped(number, fits)
        }
        for holder, path, number, unit, fits in doubtful:
            try:
                value, reason = settle_number(
                    number, fits, mark, bool(unit) and (separator_of(number), unit) in grouped
                )
            except TwoReadings:  # the schema asks about a comma; a point is TOML's own decimal mark
                if "." in number and marks:
                    self.note(
                        "number-interpreted",
                        path,
                        f"{quoted(number)} is taken with a decimal point; the file has both marks",
                    )
                continue
            if reason:
                self.note(
                    "number-interpreted",
                    path,
                    f"{quoted(holder[path[-1]])} is taken as {value:g} {unit}, since {reason}",
                )
            # A fourth decimal leaves no doubt, whatever else the file comes to hold.
            holder[path[-1]] = f"{value:{'.0f' if value.is_integer() else '.4f'}} {unit}".strip()

    def expand(self, document: dict[str, Any]) -> None:
        concrete, beam = _table(document, "concrete"), _table(document, "beam")
        try:
            if isinstance(concrete.get("fc"), str) and (grade := read_grade(concrete["fc"])):
                concrete["fc"] = f"{grade[0]:g} MPa"
                self.note("concrete-class-interpreted", ("concrete", "fc"), grade[1])
        except ValueError as error:
            self.fault(("concrete", "fc"), error)
        try:
            if isinstance(beam.get("supports"), str) and isinstance(beam.get("spans"), list):
                beam["supports"] = support_words(beam["supports"], len(beam["spans"]))
        except ValueError as error:
            self.fault(("beam", "supports"), error)
        self.refuse_ambiguous_supports(beam.get("supports"))
        _complete_combinations(document)
        self.expand_bars(document)

    def refuse_ambiguous_supports(self, supports: object) -> None:
        if not isinstance(supports, list):
            return
        types = [each.get("type", "pin") if isinstance(each, dict) else each for each in supports]
        for index, message in ambiguous_supports([as_keyword(each) for each in types]):
            self.fault(("beam", "supports", index), message)

    def expand_bars(self, document: dict[str, Any]) -> None:
        height = _height_text(_table(document, "section"))
        system, self.is_in_cm = system_of(height), "cm" in height.lower()
        entries: list[tuple[KeyPath, dict[str, Any]]] = [
            ((name, i), t) for name in ("bars", "stirrups") for i, t in _tables(document.get(name))
        ]
        entries += [
            ((name,), t)
            for name in ("side_bars", "flange_bars", "transverse_bars")
            if (t := _table(document, name))
        ]
        for path, table in entries:
            self.expand_entry(path, table, system)
        series = series_shown(str(table["size"]) for _, table in entries if "size" in table)
        materials = {str(name).lower(): table for name, table in _table(document, "materials").items()}
        faulty = {problem.key for problem in self.problems}
        for path, table in entries:
            if not isinstance(size := table.get("size"), str) or (
                faulty and key_text((*path, "size")) in faulty
            ):
                continue
            kind = _table(materials, str(table.get("material")).lower()).get("type")
            if str(kind).lower() == "steel" and size.upper() in CANADIAN_STEEL:
                diameter, area = CANADIAN_STEEL[table.pop("size").upper()]
                self.fill(path, table, size, {"diameter": f"{diameter} mm", "area": f"{area} mm2"})
            else:
                table["size"] = self.size((*path, "size"), size, series, system, path[0] == "stirrups")
        design = _table(document, "design")
        for key in ("sizes", "stirrup_sizes"):
            if isinstance(sizes := design.get(key), list):
                series = series_shown(map(str, sizes)) or frozenset({"eighths"})
                design[key] = [
                    size
                    if diameter_named(str(size))
                    else self.size(("design", key, i), str(size), series, system, key != "sizes")
                    for i, size in enumerate(sizes)
                ]

    def size(self, path: KeyPath, size: str, series: frozenset[str], system: str, is_stirrup: bool) -> str:
        try:
            name, note = settle_size(size, series, system, is_stirrup)
        except ValueError as error:
            self.fault(path, error)
            return size
        self.note("bar-size-interpreted", path, note)
        return beyond_doubt(name)

    def expand_entry(self, path: KeyPath, table: dict[str, Any], system: str) -> None:
        """A callout may stand under any of the keys that it fills."""
        for key in _BAR_KEYS:
            if not isinstance(text := table.get(key), str):
                continue
            callout = read_callout(text)
            if callout and _is_a_bar(key, callout, text):
                try:
                    values = self.values_of((*path, key), callout, table, system)
                    del table[key]
                    self.fill(path, table, text, values)
                except ValueError as error:
                    self.fault((*path, key), error)
            elif key == "spacing" and without_centres(text) != text.strip():
                try:
                    table[key] = self.spacing((*path, key), text, system, str(table.get("size")))
                except ValueError as error:
                    self.fault((*path, key), error)

    def values_of(
        self, path: KeyPath, callout: Callout, table: dict[str, Any], system: str
    ) -> dict[str, Any]:
        is_stirrup = path[0] == "stirrups"
        if is_stirrup and callout.count is not None and not callout.legs:
            if str(table.get("legs")) != str(callout.count):
                raise ValueError(legs_question(callout.count))
        elif is_stirrup and callout.legs and not callout.says_legs:
            self.note(
                "stirrup-legs-interpreted",
                path,
                f"the leading {callout.count} is taken as the number of legs",
            )
        values = {
            "legs" if is_stirrup else "count": callout.count,
            "size": callout.size,
            "diameter": callout.diameter and f"{callout.diameter:g} mm",
            "spacing": callout.spacing and self.spacing(path, callout.spacing, system, callout.size),
        }
        if callout.layer and (is_stirrup or "depth" in table):
            self.note("input-not-used", path, f"the layer {quoted(callout.layer)} is not used")
        elif callout.layer:
            values["face"] = outer_face(callout.layer)
        return {key: value for key, value in values.items() if value is not None}

    def spacing(self, path: KeyPath, text: str, system: str, size: str | None) -> str:
        spacing, unit = read_spacing(text, system, is_in_eighths(size) and not self.is_in_cm)
        if unit not in ("", "mm"):
            self.note("unit-assumed", path, f"the spacing {quoted(text)} has no unit, and is taken in {unit}")
        return f"{spacing:.6f} mm"

    def fill(self, path: KeyPath, table: dict[str, Any], text: str, values: dict[str, Any]) -> None:
        for key, value in values.items():
            if not _is_same(key, table.setdefault(key, value), value):
                self.fault(
                    (*path, key), f"is {quoted(table[key])}, but {quoted(text)} gives it too; keep one"
                )


def _is_a_bar(key: str, callout: Callout, text: str) -> bool:
    """ "25 mm" under `spacing` is only a length, and so is "10m"."""
    if key == "size" or callout.count or callout.spacing:
        return True
    return not text.lstrip("@ ")[:1].isdigit() if key == "diameter" else False


def _is_same(key: str, given: Any, called: Any) -> bool:
    if key not in ("diameter", "spacing"):
        return str(given).strip().lower() == str(called).lower()
    try:
        return (
            abs(parse_quantity(without_centres(str(given)), "length") - parse_quantity(called, "length"))
            < 1e-3
        )
    except ValueError:
        return False
