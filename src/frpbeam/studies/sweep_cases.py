"""The cases of a sweep: the values of each varied key, their combinations, and the beam file of each."""

import copy
import math
import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from frpbeam.model.errors import quoted, refuse
from frpbeam.model.numbers import parse_number
from frpbeam.model.units import split_quantity

SweepCase = tuple[object, ...]  # one value for each varied key, as a beam file would hold it

_MOST_VALUES = 100_000  # in one range; no analysis runs more cases
_LONGEST_RANGE = 200  # characters; longer text is a list, and the pattern of a range would be slow on it
_RANGE = re.compile(r"(.+?)\s+to\s+(.+?)\s+by\s+(.+)", re.I)
_KEY = re.compile(r"(?:[^.\[\]]+(?:\[[1-9]\d*\])*\.)*[^.\[\]]+(?:\[[1-9]\d*\])*")  # such as bars[1].count
_KEY_PART = re.compile(r"([^.\[\]]+)|\[(\d+)\]")  # a name, or an index in brackets


def swept_values(key: str, given: str | Sequence[object]) -> list[object]:
    """Return the values that one input takes in a parametric study, from a sequence or from text.

    Text is a list such as "30, 40, 50 MPa", or a range such as "30 to 60 by 10 MPa". It gives each value as
    text with its unit, such as "30 MPa". A bad range raises `InputError`, which names `key`: the input's key
    in the beam file, such as "concrete.fc".
    """
    if not isinstance(given, str):
        return [value.item() if isinstance(value, np.generic) else value for value in given]
    if len(given) < _LONGEST_RANGE and (match := _RANGE.fullmatch(given.strip())):
        return _values_of_range(key, given, match.groups())
    return _values_of_list(given)


def _values_of_list(text: str) -> list[object]:
    """Return the items between semicolons, or else between commas. Bare numbers get the last item's unit."""
    separator = ";" if ";" in text else ","
    items = [item.strip() for item in text.split(separator) if item.strip()]
    if not items:
        return []
    _, last_unit = split_quantity(items[-1]) or ("", "")
    values: list[object] = []
    for item in items:
        quantity = split_quantity(item)
        is_bare_number = quantity and not quantity[1]
        if is_bare_number:
            item = f"{item} {last_unit}".strip()
        values.append(item)
    return values


def _values_of_range(key: str, text: str, start_stop_step: Sequence[str]) -> list[object]:
    """Return each value of a range as text with its unit. The stop is included if a step lands on it."""
    quantities = list(filter(None, map(split_quantity, start_stop_step)))
    units = {unit for _, unit in quantities if unit}
    try:
        (unit,) = units or {""}
        start, stop, step = (parse_number(number) for number, _ in quantities)
        count = math.floor((stop - start) / step + 1e-9) + 1
    except (ValueError, ArithmeticError):
        count = 0
    if not 0 < count <= _MOST_VALUES:
        raise refuse(
            key,
            f"{quoted(text)} is not a range in one unit, of at most {_MOST_VALUES:,} values, "
            'such as "30 to 60 by 10 MPa"',
        )
    return [f"{start + index * step:.10g} {unit}".strip() for index in range(count)]


def cases_of(values: Mapping[str, Sequence[object]], paired: bool, most: int) -> list[SweepCase]:
    """Return the cases of a parametric study, each as a tuple with one value for each varied input.

    `values` maps each input's key in the beam file to its values. The cases are all their combinations; or if
    `paired`, all the first values, then all the second values, and so on. Raises `InputError` if there are no
    cases or more than `most`, or if paired lists differ in length.
    """
    counts = [len(each) for each in values.values()]
    if not counts or 0 in counts:
        raise refuse(
            "vary", 'is missing; give a key and its values, as in --vary "concrete.fc=30, 40, 50 MPa"'
        )
    if paired and len(set(counts)) > 1:
        raise refuse("vary", f"has lists of {counts} values; paired lists must be equally long")
    total = counts[0] if paired else math.prod(counts)
    if total > most:
        raise refuse("vary", f"makes {total:,} cases, over the limit of {most:,}; use fewer values")
    if paired:
        return list(zip(*values.values()))
    return list(product(*values.values()))


def with_values(document: dict[str, Any], values: Mapping[str, object]) -> dict[str, Any]:
    """Return a copy of a beam file's contents in which keys such as "bars[1].count" have the given values.

    An index in a key counts from 1. Raises `InputError` for a malformed key, or an entry that a list lacks.
    """
    document = copy.deepcopy(document)
    for key, value in values.items():
        try:
            _set_value(document, key, value)
        except (TypeError, LookupError):
            raise refuse(
                key, "is not in the beam file; write keys like concrete.fc, bars[1].count or beam.spans[1]"
            ) from None
    return document


def _set_value(document: dict[str, Any], key: str, value: object) -> None:
    """Set one key, and add any table on the way that the file lacks.

    Raises `TypeError` or `LookupError` if the file can have no such key.
    """
    if not _KEY.fullmatch(key):
        raise LookupError(key)
    *parents, last = [name or int(index) - 1 for name, index in _KEY_PART.findall(key)]
    container: Any = document
    for part in parents:
        if isinstance(container, dict) and isinstance(part, str):
            container = container.setdefault(part, {})
        else:
            container = container[part]
    if isinstance(container, dict) != isinstance(last, str):  # an index in a table, or a name in a list
        raise LookupError(key)
    container[last] = value
