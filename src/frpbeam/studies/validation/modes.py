"""Read how a test failed from the words in a table's cell."""

import re
from functools import lru_cache

_MODES = {  # the abbreviations of each mode must fill the cell; its words may stand anywhere in the cell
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
# Phrases that say what did not happen, such as "no rupture" or "before crushing".
_DENIED = re.compile(
    r"\b(?:no|non|without|before|prior to)\b[^,;()]*|[^,;()]*(?:\bnot|n't|\bnever)\b[^,;()]*"
)


@lru_cache(maxsize=256)
def _modes_named(text: str) -> frozenset[str]:
    """Return every mode that the text names, and does not deny."""
    text = re.sub(r"\b(?:but|then)\b", ",", text.lower())  # these end a denial, as a comma does
    text = _DENIED.sub("", text)
    for phrase, meaning in _QUALIFIED.items():
        text = re.sub(phrase, meaning, text)
    return frozenset(mode for mode, words in _MODES.items() if words.search(text.strip(".,;() ")))


def mode_of(text: str) -> str | None:
    """Return "crushing", "rupture" or "shear" if the text names that mode and no other; or else None.

    A phrase such as "shear compression" counts as shear.
    """
    modes = _modes_named(text)
    if len(modes) != 1 or modes & {"bond", "unclear"}:
        return None
    (mode,) = modes
    return mode


def is_shear_or_bond(text: str) -> bool:
    """Say whether the text names a failure in shear or bond, which may come before the flexural strength."""
    return bool(_modes_named(text) & {"shear", "bond"})
