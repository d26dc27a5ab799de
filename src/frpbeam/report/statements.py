"""What a report for signing says of a notice. Its reader has no beam file, so it names no key or command."""

import re

from frpbeam.model.notice import Notice

# Keys that open a notice, such as "beam.supports[2].width" or "service.humidity, service.cement".
_KEY = r"[a-z_]+(?:\[\d+\])*(?:\.[\w-]+(?:\[\d+\])*)*"
_OPENING_KEYS = re.compile(rf"{_KEY}(?:, {_KEY})*")
# Some notices do not hold their advice apart. For these, by id, the advice follows the last semicolon.
_ADVICE_AFTER_SEMICOLON = ("bar-count-from-spacing", "service-shear-failure")
# Others have a fixed statement, by their id and their key.
_STATEMENTS = {
    ("creep-conditions-assumed", "service"): (
        "Some conditions of creep and shrinkage were assumed, and are marked so among the inputs."
    ),
    ("input-not-used", "analysis.axial"): "The axial force that is given without a moment is not used here.",
    ("input-not-used", "forces"): "The given pairs of axial force and moment are not checked here.",
    ("opposing-loads", "loads"): "Upward and downward loads grow together here, and offset each other.",
}
_TABLES_OF_SETTINGS = ("check", "analysis", "service", "design", "beam")  # a key of these stands alone
_ENTRY_NOUNS = {"loads": "load", "supports": "support", "spans": "span", "vehicles": "vehicle"}


def statement_of(notice: Notice) -> str:
    """Return the text of a warning or a note as a signed report prints it.

    Advice on editing the beam file is left out, and a key of that file that opens the text is put in words.
    """
    if notice._statement:
        return notice._statement
    if notice._fact and not notice._requirement:
        return notice._fact
    kind = (notice.id, notice.key or "")
    if kind in _STATEMENTS:
        return _STATEMENTS[kind]
    text = notice.text
    if notice.id in _ADVICE_AFTER_SEMICOLON and "; " in text:
        text = text.rpartition("; ")[0] + "."
    if notice.key and text.startswith(notice.key):
        return _with_opening_keys_in_words(text)
    return text


def _with_opening_keys_in_words(text: str) -> str:
    opening = _OPENING_KEYS.match(text)
    if opening is None:
        return text
    names = [f"“{key_in_words(key)}”" for key in opening[0].split(", ")]
    noun = "The input" if len(names) == 1 else "The inputs"
    return f"{noun} {', '.join(names)}{text[opening.end() :]}"


def key_in_words(key: str) -> str:
    """Return a key of the beam file in words: "beam.supports[2].width" gives "support 2, width"."""
    parts = key.split(".")
    if len(parts) > 1 and parts[0] in _TABLES_OF_SETTINGS:
        parts = parts[1:]
    words = []
    for part in parts:
        name, *numbers = re.split(r"[\[\]]+", part.rstrip("]"))
        if numbers:
            name = _ENTRY_NOUNS.get(name, name)
        words.append(" ".join([name.replace("_", " "), *numbers]))
    return ", ".join(words)
