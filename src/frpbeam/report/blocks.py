"""The parts that every rendering is made of. Their text is plain, and each renderer keeps it so."""

from collections.abc import Sequence
from typing import NamedTuple

from frpbeam.methods.terms import Term


class Heading(NamedTuple):
    text: str
    level: int = 1
    aside: str = ""


class Text(NamedTuple):
    text: str
    style: str = "plain"  # or lead (kept with what follows), note, warning, requirement, pass, fail


class Facts(NamedTuple):
    rows: Sequence[tuple[str, str]]


class Tabular(NamedTuple):
    """A table. `align` has an l or an r for each column; `styles`, if given, a `Text` style for each row.

    If `may_split`, a terminal that is too narrow shows the table in parts, each with the first column.
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    styles: Sequence[str] = ()
    may_split: bool = False


class Gap(NamedTuple):
    """An empty line in the terminal."""


class Picture(NamedTuple):
    """SVG drawings side by side, each with its share of the width."""

    drawings: Sequence[tuple[str, float]]


class Step(NamedTuple):
    term: Term
    source: str  # clause and status


class Calculation(NamedTuple):
    """`inputs` are given or were worked out earlier. `verdict` compares a demand with a capacity."""

    inputs: Sequence[Term]
    steps: Sequence[Step]
    system: str
    verdict: Text | None = None


# The templates of HTML and PDF pick each by the name of its class.
Block = Heading | Text | Facts | Tabular | Gap | Picture | Calculation
