"""What a sheet says of its cells besides their values."""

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
    """A format that changes what a number means: with a unit, as TRUE or FALSE, or else as a percentage."""

    unit: str = ""
    scale: float = 1.0
    is_truth: bool = False


PERCENTAGE, TRUTH = Shown(), Shown(is_truth=True)


@dataclass
class Marks:
    """`merged` holds the first and the last place of each range."""

    broken: dict[Place, Cell] = field(default_factory=dict)
    shown: dict[Place, Shown] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    remarks: list[Remark] = field(default_factory=list)


def shown_by(code: str) -> Shown | None:
    """What a number format does. A % in quotes or after a backslash is a label, and scales nothing."""
    tokens = _FORMAT_TOKEN.findall(code)
    if "%" in tokens:
        return PERCENTAGE
    if code.upper() in ("BOOLEAN", '"TRUE";"TRUE";"FALSE"'):
        return TRUTH
    positive = tokens[: tokens.index(";")] if ";" in tokens else tokens
    digits = [index for index, token in enumerate(positive) if token.lower() in ("0", "#", "?", "general")]
    after = positive[digits[-1] + 1 :] if digits else []
    unit = unit_in("".join(map(_printed, after)))
    return Shown(unit, 1e-3 ** after.count(",")) if unit else None


def _printed(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in '"\\':
        return token[1:-1] if token[0] == '"' else token[1:]
    return "" if token[0] in "_*[,." else token


@lru_cache(maxsize=256)
def unit_in(label: str) -> str:
    """The label after a number, if it is a unit; one of load counts even if frpbeam does not know it."""
    label = label.strip(" \u00a0()[]")
    is_unit = label and (has_load_unit(label) or any(measures(label, kind) for kind in KINDS))
    return label if is_unit else ""


def local_name(tag: str) -> str:
    """An XML name without its namespace, which differs between writers."""
    return tag.rpartition("}")[2]
