"""Text that is safe to print: no control codes, and only what the stream can encode."""

import re
import unicodedata
from typing import TextIO

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAINER = {"ρ": "rho_", "μ": "mu", "√": "sqrt ", "ξ": "xi", "×": "x", "·": ".", "−": "-"}


def printable(text: str, stream: TextIO) -> str:
    """What the stream's encoding lacks is spelled more plainly."""
    text = _CONTROL.sub(" ", text)
    encoding = getattr(stream, "encoding", None) or "utf-8"

    def spelled(character: str) -> str:
        if character.encode(encoding, "ignore"):
            return character
        return (
            _PLAINER.get(character)
            or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
            or "?"
        )

    return text if text.isascii() else "".join(map(spelled, text))
