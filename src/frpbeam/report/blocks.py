"""The parts that every rendering is made of. Their text is plain, and each renderer keeps it so."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from frpbeam.methods.terms import Term

if TYPE_CHECKING:
    from frpbeam.codes.clause import Clause


class Heading(NamedTuple):
    """A heading of level 1 or 2. A report prints the `aside`, such as a clause, at the right of it."""

    text: str
    level: int = 1
    aside: str = ""


class Text(NamedTuple):
    """A paragraph.

    Its `style` is plain, lead (kept with what follows), note, warning, requirement, pass or fail.
    A report for signing names no key, flag or command. If `text` names one, `in_report` is what such a
    report prints instead, or "" if it leaves the paragraph out.
    """

    text: str
    style: str = "plain"
    in_report: str | None = None


class Facts(NamedTuple):
    """A list of labels, each with its value beside it."""

    rows: Sequence[tuple[str, str]]


class Tabular(NamedTuple):
    """A table. `align` has an l or an r for each column; `styles`, if given, a `Text` style for each row.

    If `may_split`, a terminal that is too narrow shows the table in parts, each with the first column.
    If `keep_whole`, a PDF keeps the table on one page however many rows it has, as long as it fits.
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    styles: Sequence[str] = ()
    may_split: bool = False
    keep_whole: bool = False


class Gap(NamedTuple):
    """An empty line in the terminal."""


class Picture(NamedTuple):
    """SVG drawings side by side, each with its share of the width."""

    drawings: Sequence[tuple[str, float]]


class Step(NamedTuple):
    """One step of a calculation, with the `source` that is printed beside it and any `rule` of a code."""

    term: Term
    source: str
    rule: "Clause | None" = None


class Calculation(NamedTuple):
    """The working of one result, in the units of `system` ("SI" or "US").

    `inputs` are given or were worked out earlier. `verdict` compares a demand with a capacity.
    """

    inputs: Sequence[Term]
    steps: Sequence[Step]
    system: str
    verdict: Text | None = None


class RuleSources(NamedTuple):
    """The rules that a report uses, in the order of their numbers, each with what it is used for.

    `document_of` turns this block into a list of sources, so that no renderer meets it.
    """

    purposes: Mapping["Clause", Sequence[str]]
    status_note: str


# The templates of HTML and PDF pick each by the name of its class.
Block = Heading | Text | Facts | Tabular | Gap | Picture | Calculation | RuleSources
