"""Engineers' words for concrete grades, fibres, supports and limits. Bars are in `bar_notation`."""

import re
from collections.abc import Iterator, Sequence

from frpbeam.model.errors import quoted
from frpbeam.model.units import tidy

FIBRES = {"gfrp": "glass", "grp": "glass", "cfrp": "carbon", "afrp": "aramid", "bfrp": "basalt"}
SUPPORTS = {
    **dict.fromkeys(("pinned", "roller", "hinge", "hinged", "simple", "simply-supported"), "pin"),
    **dict.fromkeys(("fix", "clamped", "built-in", "encastre"), "fixed"),
}
CASE_NAMES = {
    **dict.fromkeys(("d", "dl", "sdl", "g", "gk", "dead-load", "permanent", "superimposed-dead"), "dead"),
    **dict.fromkeys(("l", "ll", "q", "qk", "live-load", "imposed", "imposed-load"), "live"),
    **dict.fromkeys(("dw", "wearing-surface"), "surfacing"),
    **dict.fromkeys(("lr", "roof-live-load"), "roof-live"),
    **dict.fromkeys(("s", "snow-load"), "snow"),
    **dict.fromkeys(("w", "wind-load"), "wind"),
    **dict.fromkeys(("h", "soil", "earth-pressure"), "earth"),
    **dict.fromkeys(("f", "fluid", "water-pressure"), "water"),
}
CUBE_ADVICE = "fc is the cylinder strength, which is about 0.8 of the cube strength"
_ALL_PINS = ("simply supported", "simple", "simple span", "simple supports", "ss", "s s", "continuous")
_ONE_SPAN = {
    "cantilever": ("fixed", "free"),
    "propped cantilever": ("fixed", "pin"),
    "propped": ("fixed", "pin"),
}
_FIXED_ENDS = ("fixed ends", "fixed both ends", "both ends fixed", "fixed at both ends")
_SUPPORT_OR_HINGE = "a support under the beam, or a hinge in the beam"
_ONE_BEAM_OR_TWO = "a support under one continuous beam, or the ends of two separate spans"
_TWO_MEANINGS = {  # between two spans; at an end, each of these words means a pin
    "hinge": _SUPPORT_OR_HINGE,
    "hinged": _SUPPORT_OR_HINGE,
    "simple": _ONE_BEAM_OR_TWO,
    "simply-supported": _ONE_BEAM_OR_TWO,
}
_FILLER = re.compile(r"[\s_-]*\b(fib(re|er)s?|frp|(re)?bars?|rods?|stirrups?|reinforcement)\b", re.I)


def read_grade(text: str) -> tuple[float, str] | None:
    """Return the cylinder strength in MPa of a concrete class such as C30/37, and a note that says so.

    Returns None if the text is no grade. A grade with one number, such as M30, raises ValueError, as it may
    be a cube or a cylinder strength.
    """
    text = tidy(text)
    if match := re.fullmatch(r"C\s?(\d{1,3})\s?/\s?(\d{2,3})(?:\s*MPa)?", text, re.I | re.A):
        cylinder, cube = int(match[1]), int(match[2])
        if not cylinder < cube <= 1.35 * cylinder:
            raise ValueError(f'{quoted(text)} is not a strength class; write one such as "C30/37"')
        note = f"{quoted(text)} is taken as its cylinder strength, {cylinder} MPa, not the cube's {cube}"
        return float(cylinder), note
    if match := re.fullmatch(r"(?:[CMBNH]|HA|grade)[\s-]?(\d{2,3})", text, re.I | re.A):
        raise ValueError(
            f"{quoted(text)} may be a cube or a cylinder strength; {CUBE_ADVICE}, "
            f'so write "{match[1]} MPa" or "{0.8 * int(match[1]):g} MPa"'
        )
    return None


def is_cube_strength(name: str) -> bool:
    """Say whether the name of a key or of a table's column, such as "fcu", means a concrete cube strength."""
    return bool(re.search(r"^f['_ ]?cu(?![a-z])|cube|cubic|würfel|^rck", name.strip(), re.I))


def fibre_word(text: str) -> str:
    """Return the fibre that text names: "carbon" for "CFRP bars" or "Carbon fibre".

    Text that names no fibre is not refused here, but left for the schema to refuse.
    """
    if len(text) >= 60:
        return text
    word = _FILLER.sub("", text).strip().lower()
    return FIBRES.get(word, word) or text


def support_words(text: str, spans: int) -> list[str]:
    """Return one word for each support from left to right, from text such as "cantilever" or "fixed-pin-pin".

    "cantilever" gives ["fixed", "free"]. `spans` is the number of spans. Text that could mean two different
    structures raises ValueError. Unknown words, or the wrong number of them, are returned for the caller to
    refuse.
    """
    words = re.split(r"[\s,;+|/._-]+", tidy(text).lower().strip(". "))
    phrase = " ".join(words)
    if phrase in _ALL_PINS:
        if spans > 1 and phrase != "continuous":
            raise ValueError(
                f'{quoted(text)} may mean {spans} separate spans; write "continuous", or give each on its own'
            )
        if spans == 1 and phrase == "continuous":
            raise ValueError(f"{quoted(text)} needs all the spans, and there is only one; give the others")
        return ["pin"] * (spans + 1)
    if phrase in _FIXED_ENDS:
        return ["fixed", *["pin"] * (spans - 1), "fixed"]
    if len(words) == spans + 1:
        for _, message in ambiguous_supports(words):
            raise ValueError(message)
    return list(_ONE_SPAN.get(phrase, words))


def ambiguous_supports(words: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Yield the index from 0, and an error message, for each inner support that is named ambiguously.

    `words` name the supports from left to right. Between two spans, "hinge" or "simple" may mean a support
    under a continuous beam, or a joint in the beam. The support of an overhang counts as an end, since a
    joint there would let the overhang fall.
    """
    held = [index for index, word in enumerate(words) if word != "free"]
    for index in held[1:-1]:
        if meanings := _TWO_MEANINGS.get(words[index]):
            message = (
                f"{quoted(words[index])} between two spans may mean {meanings}. "
                'Write "pin" if the beam runs on over a support. A joint in the beam cannot be modelled, '
                "so give the part on each side of it as a beam of its own"
            )
            yield index, message


def span_ratio(value: object) -> object:
    """Return the divisor of a deflection limit: "480" for "L/480", "span/480" or "1/480".

    Any other value is returned unchanged.
    """
    if isinstance(value, str) and (match := re.fullmatch(r"(?:ln?|span|1)\s*[/:]\s*(.+)", tidy(value), re.I)):
        return match[1]
    return value
