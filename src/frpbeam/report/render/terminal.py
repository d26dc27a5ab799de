"""Blocks on a terminal. Users' text is never read as markup."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TextIO

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from frpbeam.report.blocks import Block, Facts, Gap, Heading, Tabular, Text
from frpbeam.report.render.printable import printable

NARROW, WIDE = 80, 120  # the widths for output that goes to a file or a pipe, in characters
_COLUMN_GAP = 2  # characters between the columns of a table
_STYLES = {
    "plain": "",
    "lead": "",
    "note": "dim",
    "warning": "yellow",
    "requirement": "bold",
    "pass": "bold green",
    "fail": "bold red",
    "heading": "bold",
}


def show(blocks: Iterable[Block], stream: TextIO | None = None, piped_width: int = WIDE) -> None:
    """Print headings, paragraphs and tables to `stream`, or to standard output by default.

    Pictures and calculations are left out. Lines are wrapped to the terminal's width, or to `piped_width`
    characters if the stream is not a terminal.
    """
    printer = _Printer(stream or sys.stdout, piped_width)
    for number, block in enumerate(blocks):
        if isinstance(block, Heading):
            if number > 0:
                printer.empty_line()
            printer.paragraph(block.text, "heading")
        elif isinstance(block, Text) and block.style == "warning":
            printer.paragraph(f"Warning: {block.text}", block.style)
        elif isinstance(block, Text):
            printer.paragraph(block.text, block.style)
        elif isinstance(block, Gap):
            printer.empty_line()
        elif isinstance(block, Facts):
            printer.table(Tabular(("", ""), block.rows, "ll"), has_header=False)
        elif isinstance(block, Tabular):
            printer.table(block, has_header=True)


class _Printer:
    """Prints paragraphs and tables, with an empty line on each side of a table."""

    def __init__(self, stream: TextIO, piped_width: int) -> None:
        self.stream = stream
        width = None if stream.isatty() else piped_width
        self.console = Console(file=stream, width=width, highlight=False, markup=False, emoji=False)
        self.follows_table = False

    def _text(self, words: str, style: str = "plain") -> RichText:
        return RichText(printable(words, self.stream), style=_STYLES[style])

    def empty_line(self) -> None:
        """Print an empty line."""
        self.console.print()

    def paragraph(self, words: str, style: str) -> None:
        """Print a paragraph to the terminal, in a `style` such as "plain", "warning", "fail" or "heading"."""
        self.console.print(self._text(words, style))
        self.follows_table = False

    def table(self, grid: Tabular, has_header: bool) -> None:
        """Print the table `grid` to the terminal, with its row of column headers if `has_header`.

        A table with no rows prints nothing. A table that allows it is split by columns if it is too wide.
        """
        if not grid.rows:
            return
        if not self.follows_table:
            self.empty_line()
        for columns in _column_groups(grid, self.console.width):
            self.console.print(self._rich_table(grid, columns, has_header))
            self.empty_line()
        self.follows_table = True

    def _rich_table(self, grid: Tabular, columns: Sequence[int], has_header: bool) -> Table:
        table = Table(
            box=box.SIMPLE_HEAD,
            show_header=has_header,
            show_edge=False,
            pad_edge=False,
            collapse_padding=True,
        )
        for column in columns:
            header = self._text(grid.headers[column])
            table.add_column(
                header, justify="right" if grid.align[column] == "r" else "left", overflow="fold"
            )
        for index, row in enumerate(grid.rows):
            cells = [self._text(row[column]) for column in columns if column < len(row)]
            table.add_row(*cells, style=_STYLES[grid.styles[index]] if grid.styles else None)
        return table


def _column_groups(grid: Tabular, width: int) -> Iterator[list[int]]:
    """Yield the columns of each part of a table. Only a table that may split has several parts."""
    if not grid.may_split:
        yield list(range(len(grid.headers)))
        return
    widths = [max(map(cell_len, column)) for column in zip(grid.headers, *grid.rows)]
    group, used = [0], widths[0]
    for column in range(1, len(widths)):
        needed = _COLUMN_GAP + widths[column]
        if len(group) > 1 and used + needed > width:
            yield group
            group, used = [0], widths[0]
        group.append(column)
        used += needed
    yield group
