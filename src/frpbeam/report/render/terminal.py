"""Blocks on a terminal. Users' text is never read as markup."""

import sys
from collections.abc import Iterable
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.render.printable import printable

_STYLES = {
    "plain": "",
    "lead": "",
    "note": "dim",
    "warning": "yellow",
    "requirement": "bold",
    "pass": "bold green",
    "fail": "bold red",
}


def show(blocks: Iterable[Block], stream: TextIO | None = None) -> None:
    out = stream or sys.stdout
    console = Console(
        file=out, width=None if out.isatty() else 120, highlight=False, markup=False, emoji=False
    )

    def text(words: str, style: str = "plain") -> RichText:
        return RichText(printable(words, out), style=_STYLES.get(style, style))

    follows_table = False
    for number, block in enumerate(blocks):
        if isinstance(block, Heading):
            console.print(text("\n" * bool(number) + block.text, "bold"))
        elif isinstance(block, Text):
            console.print(text(("Warning: " if block.style == "warning" else "") + block.text, block.style))
        elif isinstance(block, Facts | Tabular) and block.rows:
            grid = block if isinstance(block, Tabular) else Tabular(("", ""), block.rows, "ll")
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
            if not follows_table:
                console.print()
            console.print(table)
            console.print()
        follows_table = isinstance(block, Facts | Tabular) and (follows_table or bool(block.rows))
