"""Find unread cells that may tell of other supports or spans than a row has. Each forbids a pass."""

import re

from frpbeam.files.tables.cells import Cell
from frpbeam.files.tables.fields import Values
from frpbeam.files.tables.load_words import is_a_result, is_nothing
from frpbeam.model.input.key_types import SUPPORT_KINDS
from frpbeam.model.input.notation import SUPPORTS, support_words

_SIDE = r"(?:left|right|start|end|near|far|first|second|inner|outer|[abij12lr])"
_UNIT = r"(?:\s*[(\[].*)?"
_SUPPORT_HEADER = re.compile(
    rf"(?:{_SIDE}[ _]?)?(?:supports?|fixity|restraint|end[ _](?=cond|fix))"
    rf"[ _]?(?:type|conditions?|fixity)?[ _]?{_SIDE}?",
    re.I,
)
_SPAN_HEADER = re.compile(
    rf".*(?:overhang|cantilever|back[ _]?span|voladizo).*"
    rf"|(?:(?:{_SIDE}|third|next|adjacent|2nd|3rd)[ _]span|span[ _#]?\w|l_?[2-9]){_UNIT}",
    re.I,
)
_MOVEMENT_HEADER = re.compile(r"settle|\bsprings?\b|(?:support|rotational)[ _]stiffness", re.I)
_SPAN_COUNT = re.compile(r"(?:no\.?|number|#) ?(?:of )?spans", re.I)
_FREE_END = re.compile(
    r"(?<!propped )(?<!no )(?<!not a )(?:cantilever|overhang|voladizo|kragarm)|^(?:free|cant\.?)$", re.I
)
_FIXED_END = re.compile(
    r"propped cantilever|encastr|^(?:fix|fixed|clamped|built-in|propped)$"
    r"|fixed[ -](?:at|end|both|fixed|pin|free)|(?:ends?|pin|pinned)[ -]fixed",
    re.I,
)
_CONTINUOUS = re.compile(
    r"^continuous$|continuous (?:beam|slab|over|span)|\b(?:two|three|multi|[2-9])[ -]?spans?\b", re.I
)
_SIMPLE = re.compile(r"simply[ -]supported|^(?:simple|simple span|s\.?s\.?)$", re.I)
_OF_BARS = re.compile(r"\b(?:bars?|rebars?|reinf\w*|steel|top|bottom)\b", re.I)


def support_kinds(text: str | None, spans: int) -> list[str]:
    """Return "pin", "fixed" or "free" for each support that a text such as "pin pin free" names.

    `spans` is the number of spans. With no text, all `spans` + 1 supports are pins. The list is empty if the
    text is ambiguous or not understood, and its length is not checked against the spans.
    """
    try:
        words = ["pin"] * (spans + 1) if text is None else support_words(text, spans)
    except ValueError:
        return []
    kinds = [SUPPORTS.get(word, word) for word in words]
    return kinds if set(kinds) <= set(SUPPORT_KINDS) else []


def tells_of_a_free_end(text: str) -> bool:
    """Say whether a remark speaks of a cantilever or an overhang."""
    return bool(_FREE_END.search(text))


def names_a_support(header: str) -> bool:
    """Say whether a header names a support or its fixity, as "Left support" does."""
    return bool(_SUPPORT_HEADER.fullmatch(header))


def names_a_movement(header: str) -> bool:
    """Say whether a column's header names a support's settlement, or a spring or support stiffness."""
    return bool(_MOVEMENT_HEADER.search(header))


def may_tell_of_supports(header: str, cell: Cell) -> bool:
    """Say whether a cell of a column that is not read may describe a beam's supports or spans.

    This is judged by the column's `header`, such as "Left support", and by words in the cell, such as
    "cantilever". The rest of the row is not looked at. An empty cell, a zero and "no" never count.
    """
    if is_nothing(cell):
        return False
    if names_a_movement(header):
        return True
    if is_a_result(header):
        return False
    is_named = names_a_support(header) or _SPAN_HEADER.fullmatch(header) or _SPAN_COUNT.fullmatch(header)
    if is_named and not _OF_BARS.search(header):
        return True
    is_continuous = _CONTINUOUS.search(cell.text) and not _OF_BARS.search(f"{header} {cell.text}")
    return bool(is_continuous) or any(words.search(cell.text) for words in (_FREE_END, _FIXED_END, _SIMPLE))


def agrees_with_row(header: str, cell: Cell, values: Values) -> bool:
    """Say whether a remark on supports or spans, such as "cantilever", fits the beam as its row was read.

    `cell` holds the remark, in a column that is not read and is headed `header`. `values` are the row's
    values by field name, and must include "spans".
    """
    spans, text = len(values["spans"]), cell.text
    kinds = support_kinds(values.get("supports"), spans)
    if _SPAN_COUNT.fullmatch(header):
        return text == str(spans)
    if _FREE_END.search(text) or (_FREE_END.search(header) and not re.search(r"\d", text)):
        return "free" in kinds
    if _FIXED_END.search(text):
        return "fixed" in kinds
    if _CONTINUOUS.search(text):
        return spans > 1
    if _SIMPLE.search(text):
        return kinds == ["pin", "pin"]
    return support_kinds(text, spans) == ["pin"] and set(kinds) == {"pin"}
