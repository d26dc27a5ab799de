"""The shapes that a table can give, and the cells that tell of a section or a force that it cannot."""

import re

from frpbeam.files.tables.cells import Cell
from frpbeam.files.tables.load_words import is_a_result, is_nothing
from frpbeam.model.errors import quoted
from frpbeam.model.section import BOX, I_SHAPE, INVERTED_TEE, RECTANGLE, TEE

SET_ASIDE = 'if it means something else, give --ignore "{address}"'
_WORDS = {
    RECTANGLE: "rectangle rectangular rect r rec square solid slab strip",
    TEE: "tee t flanged",
    INVERTED_TEE: "invertedtee invertedt invt invtee it",
    I_SHAPE: "i",
    BOX: "box",
}
_SHAPES = {word: shape for shape, words in _WORDS.items() for word in words.split()}
_NOUN = r"(?:beam|girder|section|shaped?)"
_MEMBER = r"(?:section|beam|pile|column|shaft|outer|outside|overall|inner)"
_OTHER_HEADER = re.compile(
    rf"{_MEMBER}[ _](?:dia|ø)|diameter of (?:the )?{_MEMBER}|\bvoids?\b|^(?:circular|round|hollow|outline)\b",
    re.I,
)
_OTHER_WORDS = re.compile(
    rf"^(?:circle|circular|round|box|hollow|polygon|trapezoid\w*)$|inverted[ -]t(?:ee)?\b"
    rf"|\b(?:circular|round|box|hollow|trapezoidal|ledge)[ -](?:{_NOUN}|pile|column)"
    rf"|(?-i:\b[IU])[ -]{_NOUN}|\bdouble[ -]tee\b|^hollow[ -]?core$|\bvoided\b",
    re.I,
)
_ROUND_SIZE = re.compile(
    r"[øφ⌀] ?[1-9]\d{2,3}(?: ?mm)?|[1-9]\d{2,3} ?(?:mm )?(?:dia\.?|diameter|[øφ⌀])", re.I
)
_OF_OTHER_PARTS = re.compile(r"stirrup|link|tie|hoop|\bbars?\b|column|support|opening|duct|pipe|sleeve", re.I)
_AXIAL_HEADER = re.compile(
    r"axial|normal force|thrust|prestress|^n[_ ]?(?:u|f|ed|sd|\*)(?![a-z])|^n ?[(\[](?:[km]?n|kips?)[)\]]",
    re.I,
)
_AXIAL_WORDS = re.compile(
    r"(?<!no )(?<!without )\baxial\b|\b(?:beam|member|tie|strut) (?:is )?in (?:tension|compression)\b"
    r"|\b(?:tension|compression) (?:tie|member|strut)\b|\bbeam[ -]column$",
    re.I,
)
_KIND_HEADER = re.compile(r"(?:(?:member|element|section)[ _]?)?(?:type|kind)|member|element|profile", re.I)
_PROFILE_HEADER = re.compile("section|profile", re.I)  # "Type I" may be a mere number
_AXIAL_KINDS = re.compile(r"(?:column|pile|strut)s?", re.I)


def shape_of(text: str) -> str | None:
    """Return the shape that words such as "T-beam" name, or None if a table cannot give that shape."""
    return _SHAPES.get(re.sub(rf"[\W_]|{_NOUN}", "", text.lower()))


def shape_fault(text: str) -> str:
    """Return the error message for a cell's `text` that names no section shape that a table can give.

    The message holds "{address}", for the caller to replace with the column's header or letter.
    """
    return (
        f"{quoted(text)} is no shape that a table can give; write rectangle, tee, inverted tee, I or box, "
        f"or describe the section in a beam file; {SET_ASIDE}"
    )


def unread_cell_fault(header: str, cell: Cell, has_shape: bool) -> str:
    """Return an error message if a cell that is not read tells of an axial force or another section shape.

    Such a cell forbids any result for its row; any other gives "". `header` is that of the cell's column.
    Where the row has a value for its shape (`has_shape`), a remark that names a shape only describes it. The
    message holds "{address}", for the caller to replace with the column's header or letter.
    """
    if is_nothing(cell) or is_a_result(header):
        return ""
    text = cell.text[:2000]
    kind = text.strip() if _KIND_HEADER.fullmatch(header.strip()) else ""
    if _AXIAL_HEADER.search(header) or _AXIAL_WORDS.search(text) or _AXIAL_KINDS.fullmatch(kind):
        return f"tells of an axial force, which a table cannot take; use `frpbeam interaction`; {SET_ASIDE}"
    is_flanged_below = _PROFILE_HEADER.match(header) and shape_of(kind) in (INVERTED_TEE, I_SHAPE, BOX)
    is_named = not has_shape and (
        is_flanged_below or _OTHER_WORDS.search(text) or _ROUND_SIZE.fullmatch(text)
    )
    if _OTHER_HEADER.search(header) or (is_named and not _OF_OTHER_PARTS.search(header)):
        if shape_of(text):
            return f'may give the shape; read it with --column "shape={{address}}"; {SET_ASIDE}'
        return (
            'tells of a section that is not read; give an inverted tee, an I or a box in a column "shape", '
            f"and any other in a beam file; {SET_ASIDE}"
        )
    return ""
