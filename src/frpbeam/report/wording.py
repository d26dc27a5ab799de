"""How numbers and warnings are put, in every summary."""

from collections.abc import Iterable, Iterator

from .blocks import Block, Text


def notes(warnings: Iterable[str]) -> Iterator[Block]:
    """Reasons for leaving a method out are calmer than real cautions."""
    for text in warnings:
        yield Text(text, "note" if text.startswith(("Left out", "Stopped", "Assumed")) else "warning")


def percent(share: float | None, digits: int = 0) -> str:
    return "-" if share is None else f"{round(100 * share, digits) + 0.0:.{digits}f}%"


def ratio(value: float | None) -> str:
    """A utilisation just over 1 never prints as 1.00."""
    if value is None:
        return "-"
    return f"{value:.2f}" if not 1 + 1e-9 < value < 1.005 else "1.01"
