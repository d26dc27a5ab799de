"""Where a rule comes from, and so how far it can be trusted."""

from typing import NamedTuple

# From best to worst, each with its words for people. The keys are the values in JSON.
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
    "Any other rule comes from general knowledge, and must be confirmed."
)


class Rule(NamedTuple):
    clause: str
    status: str

    @property
    def source(self) -> str:
        return SOURCES[self.status]
