"""What a sheet says of its cells besides their values."""

import re
from dataclasses import dataclass, field

from ..table_cells import Cell

Place = tuple[int, int]  # row and column, from 0


@dataclass
class Marks:
    """`merged` holds the first and the last place of each range."""

    broken: dict[Place, Cell] = field(default_factory=dict)
    percentages: set[Place] = field(default_factory=set)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)


def is_percent_format(code: str) -> bool:
    """A % in quotes or after a backslash is only a label, and does not scale the number."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code)


def local_name(tag: str) -> str:
    """An XML name without its namespace, which differs between writers."""
    return tag.rpartition("}")[2]
