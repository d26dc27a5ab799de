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
    """Yield a paragraph for each warning or note, styled by its severity.

    Each paragraph also holds the wording for a signed report, which leaves out advice on the beam file.
    """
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
    """Return an axial force in words, such as "200 kN of tension". It is in N, compression positive."""
    sense = "compression" if axial > 0 else "tension"
    return f"{units.text(abs(axial), 'force')} of {sense}"


def percent(share: float | None, digits: int = 0) -> str:
    """Return a fraction as a percentage with `digits` decimals, so that 0.25 gives "25%"; None gives "-"."""
    if share is None:
        return "-"
    rounded = round(100 * share, digits) + 0.0  # adding zero turns -0.0 into 0.0
    return f"{rounded:.{digits}f}%"


def ratio(value: float | None) -> str:
    """Return a utilisation to two decimals, or "-" for None. A value just over 1 fails, so it reads 1.01."""
    if value is None:
        return "-"
    if 1 + 1e-9 < value < 1.005:
        return "1.01"
    return f"{value:.2f}"


def verdict(check: "SpanCheck | ForceCheck") -> tuple[str, str]:
    """Return the word for a check's result (pass, FAIL or NOT MADE), and the style to print it in."""
    if check.passed is None:
        return "NOT MADE", "fail"
    if check.passed:
        return "pass", "plain"
    return "FAIL", "fail"


def check_title(check: "SpanCheck") -> str:
    """Return a check's title, with "sagging" or "hogging" after it if it is made for each."""
    if check.bending:
        return f"{check.title}, {check.bending}"
    return check.title
