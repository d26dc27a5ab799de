"""Blocks on a terminal. Users' text is never read as markup, and cannot carry control codes."""

import re
import sys
import unicodedata
from collections.abc import Iterable
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from .blocks import Block, Facts, Grid, Heading, Text

_STYLES = {"plain": "", "note": "dim", "warning": "yellow", "pass": "bold green", "fail": "bold red"}
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAINER = {"ρ": "rho_", "μ": "mu", "√": "sqrt ", "ξ": "xi", "×": "x", "·": ".", "−": "-"}


def printable(text: str, stream: TextIO) -> str:
    """What the stream's encoding lacks is spelled more plainly."""
    text = _CONTROL.sub(" ", text)
    encoding = getattr(stream, "encoding", None) or "utf-8"

    def spelled(character: str) -> str:
        if character.encode(encoding, "ignore"):
            return character
        return (
            _PLAINER.get(character)
            or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
            or "?"
        )

    return text if text.isascii() else "".join(map(spelled, text))


def show(blocks: Iterable[Block], stream: TextIO | None = None) -> None:
    out = stream or sys.stdout
    console = Console(
        file=out, width=None if out.isatty() else 120, highlight=False, markup=False, emoji=False
    )

    def text(words: str, style: str = "plain") -> RichText:
        return RichText(printable(words, out), style=_STYLES.get(style, style))

    for number, block in enumerate(blocks):
        if isinstance(block, Heading):
            console.print(text("\n" * bool(number) + block.text, "bold"))
        elif isinstance(block, Text):
            console.print(text(("Warning: " if block.style == "warning" else "") + block.text, block.style))
        elif isinstance(block, Facts | Grid) and block.rows:
            grid = block if isinstance(block, Grid) else Grid(("", ""), block.rows, "ll")
            table = Table(
                box=box.SIMPLE_HEAD,
                show_header=grid is block,
                show_edge=False,
                pad_edge=False,
                collapse_padding=True,
            )
            for header, side in zip(grid.headers, grid.align):
                table.add_column(text(header), justify="right" if side == "r" else "left", overflow="fold")
            for index, row in enumerate(grid.rows):
                table.add_row(*map(text, row), style=_STYLES[grid.styles[index]] if grid.styles else None)
            console.print()
            console.print(table)
            console.print()
