"""How a test failed, from the words of a table."""

import re
from functools import lru_cache

_MODES = {  # in a whole cell, and anywhere in one
    "crushing": re.compile(r"^(c|cc|cf|c-c|fc|concrete( failure)?)$|crush|compress"),
    "rupture": re.compile(r"^(t|r|fr|br|tf|ft|([gcab]?frp|bars?)( bars?)?( failure)?)$|ruptur|tensi"),
    "shear": re.compile(r"^(s|dt|sc|st)$|shear|diagonal|punching|stirrup|\blinks?\b|\bweb\b|\bstrut"),
    "bond": re.compile(r"bond|anchor|slip|pull[\s-]?out|splitting|splice"),
    "unclear": re.compile(r"unclear"),
}
_FAILURE = r"(?:ruptur|crush|compress|tensi)\w*"
_WEB = r"(?:stirrups?|links?|web|struts?|diagonal|shear)"
# Phrases in which "rupture" and "crushing" are not those of flexure, and what they are instead.
_QUALIFIED = {
    rf"{_WEB}(?: (?:concrete|bars?|legs?|bend))?[\s-]{_FAILURE}(?: {_FAILURE})?": "shear",
    rf"{_FAILURE} (?:of|in|at) (?:\w+ ){{0,3}}{_WEB}": "shear",
    r"concrete (?:ruptur|tensi)\w*|(?:ruptur|tensi)\w*(?: failure)? (?:of|in) (?:the )?concrete": "unclear",
}
_DENIED = re.compile(
    r"\b(?:no|non|without|before|prior to)\b[^,;()]*|[^,;()]*(?:\bnot|n't|\bnever)\b[^,;()]*"
)


@lru_cache(maxsize=256)
def _named(text: str) -> frozenset[str]:
    text = _DENIED.sub("", re.sub(r"\b(?:but|then)\b", ",", text.lower()))
    for phrase, meaning in _QUALIFIED.items():
        text = re.sub(phrase, meaning, text)
    return frozenset(mode for mode, words in _MODES.items() if words.search(text.strip(".,;() ")))


def mode_of(text: str) -> str | None:
    """ "crushing", "rupture" or "shear", if the words name just that; "shear compression" is shear."""
    named = _named(text)
    return next(iter(named)) if len(named) == 1 and not named & {"bond", "unclear"} else None


def is_shear_or_bond(text: str) -> bool:
    """Whether the member may have failed short of its flexural strength."""
    return bool(_named(text) & {"shear", "bond"})
