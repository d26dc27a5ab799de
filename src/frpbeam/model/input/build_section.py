"""Turn the keys of [section] into a `Section`."""

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import Fault
from frpbeam.model.input.schema import SectionTable
from frpbeam.model.section import BOX, CIRCLE, I_SHAPE, INVERTED_TEE, POLYGON, RECTANGLE, TEE, Flange, Section

_FLANGE, _BOTTOM = ("flange_width", "flange_thickness"), ("bottom_flange_width", "bottom_flange_thickness")
SHAPE_KEYS = {  # a shape's name in a message, the keys that it needs, and those that it may have
    RECTANGLE: ("a rectangle", ("width", "height"), ()),
    TEE: ("a tee", ("width", "height", *_FLANGE), ()),
    INVERTED_TEE: ("an inverted tee", ("width", "height", *_FLANGE), ()),
    I_SHAPE: ("an I", ("width", "height", *_FLANGE), _BOTTOM),
    BOX: ("a box", ("width", "height", "web_thickness", "flange_thickness"), ("flange_width", *_BOTTOM)),
    CIRCLE: ("a circle", ("diameter",), ()),
    POLYGON: ("a polygon", ("outline",), ("holes",)),
}


def build_section(table: SectionTable, fault: Fault) -> Section | None:
    """None if a key that it needs is missing, or the keys make no shape."""
    if not _has_its_keys(table, fault):
        return None
    if table.shape == POLYGON:
        from frpbeam.model.input.polygons import build_polygon

        return build_polygon(table.outline or (), table.holes or (), fault)
    if table.diameter and table.shape == CIRCLE:
        return Section.circle(table.diameter)
    return _flanged(table, fault)


def _has_its_keys(table: SectionTable, fault: Fault) -> bool:
    noun, needed, optional = SHAPE_KEYS[table.shape]
    given = [key for key in SectionTable.model_fields if getattr(table, key) is not None]
    for key in (key for key in given if key not in ("shape", "cover", *needed, *optional)):
        owner = next(shape for shape, (_, must, may) in SHAPE_KEYS.items() if key in must + may)
        if key in ("width", "height"):
            fault(f"section.{key}", f"follows from the {needed[0]} of {noun}; remove it")
        else:
            fault(f"section.{key}", f'belongs to {SHAPE_KEYS[owner][0]}; set shape = "{owner}", or remove it')
    missing = [key for key in needed if key not in given]
    for key in missing:
        advice = "add it" if key in ("width", "height") else f"{noun} needs it"
        fault(f"section.{key}", f"is missing; {advice}")
    return not missing


def _flanged(table: SectionTable, fault: Fault) -> Section | None:
    width, height, shape = table.width or 0.0, table.height or 0.0, table.shape
    if shape == RECTANGLE:
        return Section.flanged(width, height)
    first = Flange(table.flange_width or width, table.flange_thickness or 0.0)
    second = Flange(
        table.bottom_flange_width or (width if shape == BOX else first.width),
        table.bottom_flange_thickness or first.thickness,
    )
    has_two, web = shape in (I_SHAPE, BOX), table.web_thickness or 0.0
    narrow = f"is less than the {'box' if shape == BOX else 'web'}'s width; widen it"
    faults = [
        ("flange_width", first.width < width - SAME_PLACE, narrow),
        ("bottom_flange_width", (table.bottom_flange_width or width) < width - SAME_PLACE, narrow),
        (
            "flange_thickness",
            first.thickness + has_two * second.thickness >= height,
            f"{'and the bottom flange together ' * has_two}must be less than the height",
        ),
        ("web_thickness", 2 * web >= width, "is that of each of two webs, and must be under half the width"),
    ]
    for key, is_wrong, message in faults:
        if is_wrong:
            fault(f"section.{key}", message)
    if any(is_wrong for _, is_wrong, _ in faults):
        return None
    if shape == BOX:
        return Section.box(width, height, web, first, second)
    top, bottom = {TEE: (first, None), INVERTED_TEE: (None, first), I_SHAPE: (first, second)}[shape]
    return Section.flanged(width, height, top, bottom)
