"""Where a rule comes from, and so how far it can be trusted.

A function that only one standard uses carries its clause, by `@cites`. A function that several standards
share is only `@citable`, and each code gives it a clause of its own, in `Code.citations`.
"""

from collections.abc import Callable
from typing import NamedTuple, ParamSpec

from frpbeam.methods.terms import RuleFunction, SameValue, citable

Arguments = ParamSpec("Arguments")

# The statuses from best to worst, each with its words for people. The keys are the values in JSON.
SOURCES = {
    "standard": "standard's text",
    "secondary": "second-hand",
    "related": "related standard",
    "derived": "re-derived",
    "unchecked": "general knowledge",
    "doubtful": "safe reading",
}
STANDARD, SECONDARY, RELATED, DERIVED, UNCHECKED, DOUBTFUL = STATUSES = tuple(SOURCES)
TEXT_NOT_SEEN = (
    "We have not seen this standard's text, so confirm each rule and clause number. Sources: second-hand = "
    "seen in a book, paper or program; related standard = matched in the Korean standards for glass bars; "
    "re-derived = mathematics reproduced; general knowledge = no source seen; safe reading = uncertain."
)
TEXT_SEEN = (
    'Rules marked "standard\'s text" were read in a machine conversion of the Korean text, with no figures. '
    "Any other rule is borrowed or comes from general knowledge, and must be confirmed."
)


class Clause(NamedTuple):
    """A rule's reference, as a report prints it, and the status of our source for it."""

    clause: str  # such as "4.3.2", or "as KDS 14 20 68" for a borrowed rule
    status: str  # one of STATUSES
    is_borrowed: bool = False  # it is not a clause of the code that cites it

    @property
    def source(self) -> str:
        """How we know this rule of a design code, in words, such as "standard's text" or "second-hand"."""
        return SOURCES[self.status]


# FRP codes lean on their parent codes for detailing.
AS_FOR_STEEL = Clause("as for steel bars", UNCHECKED, is_borrowed=True)

_OWN_CLAUSES: dict[RuleFunction, Clause] = {}


def seen(reference: str) -> Clause:
    """Return a clause with this `reference`, such as "4.3.2", marked as read in the standard's own text."""
    return Clause(reference, STANDARD)


def cites(clause: Clause) -> Callable[[Callable[Arguments, SameValue]], Callable[Arguments, SameValue]]:
    """Return a decorator that attaches a standard's clause to the function that computes its rule.

    The calculation report then prints the clause beside the value that the function returns.
    """

    def attach(function: Callable[Arguments, SameValue]) -> Callable[Arguments, SameValue]:
        rule = citable(function)
        _OWN_CLAUSES[rule] = clause
        return rule

    return attach


def own_clause(rule: RuleFunction) -> Clause | None:
    """Return the standard's clause that the `cites` decorator attached to a function, or else None."""
    return _OWN_CLAUSES.get(rule)
