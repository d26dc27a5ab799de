"""What a sheet says of its cells besides their values: errors, formats, merged ranges and comments."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from frpbeam.files.tables.cells import Cell, Remark
from frpbeam.files.tables.load_words import has_load_unit
from frpbeam.model.units import KINDS, measures

Place = tuple[int, int]  # row and column, from 0
_FORMAT_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|.', re.I)


class Shown(NamedTuple):
    """A number format that changes what a number means.

    It shows the number times `scale` with a `unit`; or as TRUE or FALSE; or else as a percentage.
    """

    unit: str = ""
    scale: float = 1.0
    is_truth: bool = False


PERCENTAGE, TRUTH = Shown(), Shown(is_truth=True)


@dataclass
class Marks:
    """All that a sheet says of its cells besides their values. Rows and columns count from 0."""

    broken: dict[Place, Cell] = field(default_factory=dict)  # errors, and formulas with no result
    shown: dict[Place, Shown] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # each range's first and last place
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)  # with any cell struck out
    remarks: list[Remark] = field(default_factory=list)


def shown_by(code: str) -> Shown | None:
    """Return how the Excel number format `code`, such as '0.0 "kN"', changes a number's meaning.

    The format may show a percentage, TRUE or FALSE, or a unit after the (perhaps scaled) number. Return None
    if it does none of these. A % in quotes or after a backslash is a label, and scales nothing.
    """
    tokens = _FORMAT_TOKEN.findall(code)
    if "%" in tokens:
        return PERCENTAGE
    if code.upper() in ("BOOLEAN", '"TRUE";"TRUE";"FALSE"'):
        return TRUTH
    if ";" in tokens:
        tokens = tokens[: tokens.index(";")]  # the format of positive numbers
    digits = [index for index, token in enumerate(tokens) if token.lower() in ("0", "#", "?", "general")]
    if not digits:
        return None
    after = tokens[digits[-1] + 1 :]
    if unit := unit_in("".join(map(_printed, after))):
        return Shown(unit, 1e-3 ** after.count(","))  # each comma after the digits divides by 1000
    return None


def _printed(token: str) -> str:
    """Return the text that one token of a number format prints."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] == '"':
        return token[1:-1]
    if token[0] == "\\":
        return token[1:]
    return "" if token[0] in "_*[,." else token


@lru_cache(maxsize=256)
def unit_in(label: str) -> str:
    """Return `label`, the text that a cell's number format prints after the number, if it is a unit.

    Brackets and spaces around the label are removed. Return "" if it is no unit. A unit of load counts even
    if frpbeam does not know it.
    """
    label = label.strip(" \u00a0()[]")
    is_unit = label and (has_load_unit(label) or any(measures(label, kind) for kind in KINDS))
    return label if is_unit else ""


def local_name(tag: str) -> str:
    """Return an XML name without its namespace, which differs between writers."""
    return tag.rpartition("}")[2]
