"""Turn the keys of [section] into a `Section`."""

from typing import NamedTuple

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import Fault
from frpbeam.model.input.schema import SectionTable
from frpbeam.model.section import BOX, CIRCLE, I_SHAPE, INVERTED_TEE, POLYGON, RECTANGLE, TEE, Flange, Section

_FLANGE, _BOTTOM = ("flange_width", "flange_thickness"), ("bottom_flange_width", "bottom_flange_thickness")


class ShapeKeys(NamedTuple):
    """The keys of [section] that one shape takes."""

    noun: str  # the shape's name in a message
    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()


SHAPE_KEYS = {
    RECTANGLE: ShapeKeys("a rectangle", ("width", "height")),
    TEE: ShapeKeys("a tee", ("width", "height", *_FLANGE)),
    INVERTED_TEE: ShapeKeys("an inverted tee", ("width", "height", *_FLANGE)),
    I_SHAPE: ShapeKeys("an I", ("width", "height", *_FLANGE), _BOTTOM),
    BOX: ShapeKeys(
        "a box", ("width", "height", "web_thickness", "flange_thickness"), ("flange_width", *_BOTTOM)
    ),
    CIRCLE: ShapeKeys("a circle", ("diameter",)),
    POLYGON: ShapeKeys("a polygon", ("outline",), ("holes",)),
}


def build_section(table: SectionTable, fault: Fault) -> Section | None:
    """Return the cross-section that [section] gives, or None if a key is missing or the keys make no shape.

    Nothing is raised: `fault(key, message)` is called for each problem.
    """
    if not _has_its_keys(table, fault):
        return None
    if table.shape == POLYGON:
        from frpbeam.model.input.polygons import build_polygon

        return build_polygon(table.outline or (), table.holes or (), fault)
    if table.diameter and table.shape == CIRCLE:
        return Section.circle(table.diameter)
    return _flanged(table, fault)


def _has_its_keys(table: SectionTable, fault: Fault) -> bool:
    """Refuse the keys of other shapes and any missing key, and say whether all the needed keys are there."""
    noun, needed, optional = SHAPE_KEYS[table.shape]
    given = [key for key in SectionTable.model_fields if getattr(table, key) is not None]
    for key in given:
        if key in ("shape", "cover", *needed, *optional):
            continue
        if key in ("width", "height"):
            fault(f"section.{key}", f"follows from the {needed[0]} of {noun}; remove it")
        else:
            owner = next(shape for shape, keys in SHAPE_KEYS.items() if key in keys.needed + keys.optional)
            advice = f'set shape = "{owner}", or remove it'
            fault(f"section.{key}", f"belongs to {SHAPE_KEYS[owner].noun}; {advice}")
    missing = [key for key in needed if key not in given]
    for key in missing:
        advice = "add it" if key in ("width", "height") else f"{noun} needs it"
        fault(f"section.{key}", f"is missing; {advice}")
    return not missing


def _flanged(table: SectionTable, fault: Fault) -> Section | None:
    """Return a rectangle, a tee, an inverted tee, an I or a box, or None if its dimensions conflict."""
    width, height, shape = table.width or 0.0, table.height or 0.0, table.shape
    if shape == RECTANGLE:
        return Section.flanged(width, height)
    flange = Flange(table.flange_width or width, table.flange_thickness or 0.0)
    default_bottom_width = width if shape == BOX else flange.width
    bottom_flange = Flange(
        table.bottom_flange_width or default_bottom_width, table.bottom_flange_thickness or flange.thickness
    )
    conflicts = _conflicting_dimensions(table, flange, bottom_flange)
    for key, message in conflicts.items():
        fault(f"section.{key}", message)
    if conflicts:
        return None
    if shape == BOX:
        return Section.box(width, height, table.web_thickness or 0.0, flange, bottom_flange)
    if shape == TEE:
        return Section.flanged(width, height, top=flange)
    if shape == INVERTED_TEE:
        return Section.flanged(width, height, bottom=flange)
    return Section.flanged(width, height, flange, bottom_flange)


def _conflicting_dimensions(table: SectionTable, flange: Flange, bottom_flange: Flange) -> dict[str, str]:
    """Return a message, by key, for each flange that is too narrow or too thick, and a web too thick."""
    width, height = table.width or 0.0, table.height or 0.0
    conflicts = {}
    body = "box" if table.shape == BOX else "web"
    for key in ("flange_width", "bottom_flange_width"):
        if (getattr(table, key) or width) < width - SAME_PLACE:
            conflicts[key] = f"is less than the {body}'s width; widen it"
    if table.shape in (I_SHAPE, BOX):
        if flange.thickness + bottom_flange.thickness >= height:
            conflicts["flange_thickness"] = "and the bottom flange together must be less than the height"
    elif flange.thickness >= height:
        conflicts["flange_thickness"] = "must be less than the height"
    if 2 * (table.web_thickness or 0.0) >= width:
        conflicts["web_thickness"] = "is that of each of two webs, and must be under half the width"
    return conflicts
