"""Text that is safe to print: no control codes, and only what the stream can encode."""

import re
import unicodedata
from typing import TextIO

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAINER = {"ρ": "rho_", "μ": "mu", "√": "sqrt ", "ξ": "xi", "×": "x", "·": ".", "−": "-"}


def printable(text: str, stream: TextIO) -> str:
    """Return text without control codes, and with a plainer spelling of what the stream cannot encode."""
    text = _CONTROL.sub(" ", text)
    if text.isascii():
        return text
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return "".join(_spelled(character, encoding) for character in text)


def _spelled(character: str, encoding: str) -> str:
    """Return a character if the encoding has it; or else its name, its unaccented letter, or "?"."""
    if character.encode(encoding, "ignore"):
        return character
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAINER.get(character) or unaccented or "?"
