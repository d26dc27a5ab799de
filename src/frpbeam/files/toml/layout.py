"""Cut TOML text into sections, pairs and comments, such that joining them gives the same text."""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field

# The keys that lead to a value, with the index of each entry of a [[list]] on the way.
# What has been removed has the path (None,).
KeyPath = tuple[str | int | None, ...]
_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}'
    r"|'''.*?'{3,5}"
    r'|"(?:\\[^\n]|[^"\\\n])*"?'
    r"|'[^'\n]*'?"
    r"|#[^\n]*|[^\"'#\[\]{},=\s]+|[ \t]+|.",
    re.S,
)
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


@dataclass(eq=False)
class Pair:
    """One `key = value` of TOML text, with the comments above it. Once removed, only `above` is left."""

    path: KeyPath
    above: str  # comments and blank lines
    start: str  # up to the value
    value: str
    end: str = "\n"  # any comment, and the line break

    def __str__(self) -> str:
        return self.above + self.start + self.value + self.end


@dataclass(eq=False)
class TomlSection:
    """A header, with its pairs and the comments that touch them. The top of the file has no header."""

    path: KeyPath
    header: str = ""
    pairs: list[Pair] = field(default_factory=list)
    gap: str = ""  # blank lines before it, and comments between those, which belong to no section
    above: str = ""
    below: str = ""

    def __str__(self) -> str:
        return self.above + self.header + "".join(map(str, self.pairs)) + self.below


@dataclass
class Item:
    """One value of a [list], with the comment lines above it and the comment beside it."""

    value: str
    above: list[str] = field(default_factory=list)
    beside: str = ""


def comments_in(text: str) -> list[str]:
    """Return every comment in TOML text, with its #. The text need not be valid."""
    return [token.rstrip() for token in _TOKEN.findall(text) if token.startswith("#")]


def sections_of(text: str) -> tuple[list[TomlSection], str]:
    """Cut TOML text into sections, each a [header] with its `key = value` pairs and comments.

    Return the sections in order, and the blank lines and detached comments that end the text. The first
    section has no header, and holds the top-level keys. The text must be valid, and end in a line break.
    """
    sections = [TomlSection(())]
    counts: dict[KeyPath, int] = {}
    loose: list[str] = []
    for tokens in _statements(text):
        line, last = "".join(tokens), sections[-1]
        if not line.strip() or line.lstrip().startswith("#"):
            loose.append(line)
            continue
        if line.lstrip().startswith("["):
            last.below, gap, above = _share_out(loose)
            sections.append(TomlSection(_header_path(tokens, counts), line, gap=gap, above=above))
        else:
            last.pairs.append(_pair(tokens, last.path, "".join(loose)))
        loose = []
    sections[-1].below, gap, _ = _share_out([*loose, ""])
    return sections, gap


def _statements(text: str) -> Iterator[list[str]]:
    """Yield the tokens of each line, or of the several lines that one value takes."""
    tokens, depth = [], 0
    for token in _TOKEN.findall(text):
        tokens.append(token)
        depth += _DEPTH.get(token, 0)
        if token == "\n" and not depth:
            yield tokens
            tokens = []


def _share_out(lines: list[str]) -> tuple[str, str, str]:
    """Split the lines between two sections into those that touch the first, neither, and the second."""
    blanks = [number for number, line in enumerate(lines) if not line.strip()]
    start, stop = (blanks[0], blanks[-1] + 1) if blanks else (0, 0)
    return "".join(lines[:start]), "".join(lines[start:stop]), "".join(lines[stop:])


def _keys(dotted: str) -> list[str]:
    """Return the parts of a dotted key, without their quotes."""
    keys, table = [], tomllib.loads(f"{dotted} = 0")
    while table:
        ((key, table),) = table.items()
        keys.append(key)
    return keys


def _header_path(tokens: list[str], counts: dict[KeyPath, int]) -> KeyPath:
    """Return the path of a header. `counts` holds how many entries each [[list]] has had so far."""
    *parents, last = _keys("".join(token for token in tokens[: tokens.index("]")] if token != "["))
    path: KeyPath = ()
    for key in parents:
        path = (*path, key)
        if path in counts:
            path = (*path, counts[path] - 1)
    path = (*path, last)
    if tokens.count("[") == 1:
        return path
    counts[path] = counts.get(path, 0) + 1
    return (*path, counts[path] - 1)


def _pair(tokens: list[str], section: KeyPath, above: str) -> Pair:
    equals = tokens.index("=")
    filled = [n for n, token in enumerate(tokens) if n > equals and _is_content(token)]
    start, stop = filled[0], filled[-1] + 1
    path = (*section, *_keys("".join(tokens[:equals])))
    return Pair(path, above, "".join(tokens[:start]), "".join(tokens[start:stop]), "".join(tokens[stop:]))


def _is_content(token: str) -> bool:
    return not token.isspace() and not token.startswith("#")


def items_of(text: str) -> tuple[str, list[Item], list[str]]:
    """Take apart the TOML text of a list value, such as "[1, 2]", brackets included.

    Return the comment beside its opening bracket ("" if none), each value's text with its comments, and the
    comment lines after the last value.
    """
    opening = Item("")
    items: list[Item] = []
    loose: list[str] = []
    on_this_line: Item | None = opening
    depth, is_open = 0, False
    for token in _TOKEN.findall(text[1:-1]):
        if not depth and token == ",":
            is_open = False
        elif depth or _is_content(token):
            if not is_open:
                items.append(Item("", loose))
                loose, is_open = [], True
            on_this_line = items[-1]
            items[-1].value += token
            depth += _DEPTH.get(token, 0)
        elif token == "\n":
            on_this_line = None
        elif token.startswith("#") and on_this_line:
            on_this_line.beside = token
        elif token.startswith("#"):
            loose.append(token)
        elif is_open and on_this_line:  # the space inside a date and time
            items[-1].value += token
    for item in items:
        item.value = item.value.rstrip()
    return opening.beside, items, loose


def key_text(*keys: str) -> str:
    """Return a key as TOML text: dotted if there are several parts, and quoted where it must be."""
    return ".".join(key if re.fullmatch(r"[\w-]+", key, re.ASCII) else value_text(key) for key in keys)


def value_text(value: object) -> str:
    """Return plain data as a TOML value, on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key_text(key)} = {value_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(value_text, value))}]"
    # JSON's escapes are TOML's. TOML forbids a bare DEL too, and we read a bare no-break space as a space.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f").replace("\xa0", r"\u00a0")
