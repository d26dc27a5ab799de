"""How numbers and warnings are put, in every summary."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from frpbeam.model.notice import Notice
from frpbeam.model.units import Units
from frpbeam.report.blocks import Text
from frpbeam.report.statements import statement_of

if TYPE_CHECKING:
    from frpbeam.analysis.check import SpanCheck
    from frpbeam.analysis.interaction import ForceCheck


def notes(notices: Iterable[Notice]) -> Iterator[Text]:
    """Yield a paragraph for each notice, in the style of its severity. A report prints only its statement."""
    for notice in notices:
        yield Text(notice.text, notice.severity, statement_of(notice))


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 note" or "3 notes"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun}s"


def listed(items: Sequence[str]) -> str:
    """Return one or more items as they are listed in a sentence: "a, b and c"."""
    *others, last = items
    if not others:
        return last
    return f"{', '.join(others)} and {last}"


def axial_text(units: Units, axial: float) -> str:
    return f"{units.text(abs(axial), 'force')} of {'compression' if axial > 0 else 'tension'}"


def percent(share: float | None, digits: int = 0) -> str:
    return "-" if share is None else f"{round(100 * share, digits) + 0.0:.{digits}f}%"


def ratio(value: float | None) -> str:
    """A utilisation just over 1 never prints as 1.00."""
    if value is None:
        return "-"
    return f"{value:.2f}" if not 1 + 1e-9 < value < 1.005 else "1.01"


def verdict(check: "SpanCheck | ForceCheck") -> tuple[str, str]:
    """The word for the result of a check, whole or of one span, and its style."""
    if check.passed is None:
        return "NOT MADE", "fail"
    return ("pass", "plain") if check.passed else ("FAIL", "fail")


def check_title(check: "SpanCheck") -> str:
    """With its way of bending, if it has one."""
    return f"{check.title}, {check.bending}" if check.bending else check.title
