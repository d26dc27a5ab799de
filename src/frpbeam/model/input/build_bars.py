"""Place an entry of [[bars]] in the section: as a row at one depth, or as a ring."""

import math

from frpbeam.model.bars import Layer, Ring
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.input.builder import Builder
from frpbeam.model.input.schema import BarsTable
from frpbeam.model.notice import Notice
from frpbeam.model.section import RECTANGLE, TEE, Section


def placed_bars(
    builder: Builder, key: str, table: BarsTable, bar: Layer, stirrup_diameter: float
) -> list[Layer]:
    """Return the bars of one entry of [[bars]] at their depths: one layer for a row, and several for a ring.

    `table` is the entry, and `key` is its name in messages, such as "bars[1]". `bar` is a single bar of the
    entry, which has no depth yet. Bars that are placed by face lie inside the cover and a stirrup of
    `stirrup_diameter` mm. Faults are recorded in `builder`, and the list is empty if the bars cannot be
    placed.
    """
    is_ring = table.face == "ring" or bool(table.ring_diameter and not table.face)
    section = builder.section
    if not _check_placing_keys(builder, key, table, is_ring) or section is None:
        return []
    cover = builder.file.section.cover
    if cover is None and table.depth is None and not (is_ring and table.ring_diameter):
        other = "ring_diameter" if is_ring else "depth"
        builder.fault("section.cover", f"is missing; {key} is placed by face, so give a cover or its {other}")
        return []
    inset = None  # from a face to the centre of a bar that lies against the stirrups
    if cover is not None:
        inset = cover + stirrup_diameter + bar.diameter / 2
    if is_ring:
        layers = _ring(builder, key, table, section, bar, inset)
    else:
        layers = _row(builder, key, table, section, bar, inset)
    if sum(layer.area for layer in layers) > section.area / 2:
        builder.fault(key, "holds more bar than concrete; check the count, the size and their units")
    return layers


def _check_placing_keys(builder: Builder, key: str, table: BarsTable, is_ring: bool) -> bool:
    """Refuse keys that contradict each other, and say whether the entry has just one of depth and face."""
    if table.count and table.spacing:
        builder.fault(f"{key}.count", "is given beside spacing; keep one")
    if table.ring_diameter and not is_ring:
        builder.fault(f"{key}.ring_diameter", 'belongs to a ring; set face = "ring", or remove it')
    has_face, has_depth = is_ring or table.face is not None, table.depth is not None
    if has_face == has_depth:
        faces = '"ring"' if builder.section and builder.section.is_circle else '"bottom" or "top"'
        builder.fault(f"{key}.depth", f"give either depth (from the top face) or face = {faces}")
        return False
    return True


def _ring(
    builder: Builder, key: str, table: BarsTable, section: Section, bar: Layer, inset: float | None
) -> list[Layer]:
    """Return the layers of a ring of bars in a circle, or none if the ring is at fault."""
    ring = Ring(table.ring_diameter or section.height - 2 * (inset or 0.0), table.count or 0)
    if not section.is_circle:
        builder.fault(
            f"{key}.face", 'a ring belongs to a circle; set section.shape = "circle", or give a depth'
        )
    elif table.spread:
        builder.fault(f"{key}.spread", "is not for a ring; give only count")
    elif table.spacing:
        builder.fault(f"{key}.spacing", "is not for a ring; give only count")
    elif ring.bars < 3:
        builder.fault(f"{key}.count", "must be at least 3 in a ring")
    elif ring.diameter + bar.diameter > section.height + SAME_PLACE:
        builder.fault(f"{key}.ring_diameter", "puts the bars outside the section; make it smaller")
    elif ring.spacing < bar.diameter - SAME_PLACE:
        builder.fault(
            f"{key}.count", "is more bars than fit round the ring; check it, the size and the cover"
        )
    else:
        return ring.layers(bar, section.height / 2)
    return []


def _row(
    builder: Builder, key: str, table: BarsTable, section: Section, bar: Layer, inset: float | None
) -> list[Layer]:
    """Return the one layer of a row of bars, or none if it has no depth within the section."""
    radius = 0.0  # an area alone may stand for a whole layer or a grid, so it has no radius to fit in
    if table.size or table.diameter:
        radius = bar.diameter / 2
    depth = _depth_of_row(builder, key, table, section, radius, inset)
    if depth is None:
        return []
    spread = _spread(builder, key, table, section, depth, radius)
    if table.spacing and table.spacing < bar.diameter:
        builder.fault(f"{key}.spacing", "is less than the bar's own diameter; check its unit")
    count: float = table.count or 1
    spacing, width = table.spacing, spread or section.width
    has_no_side_faces = builder.is_slab or (section.shape == TEE and width > section.width + SAME_PLACE)
    if spacing and has_no_side_faces:
        count = width / spacing
    elif spacing:
        count, spacing = _whole_bars_in_webs(section, depth, width, spacing, inset), None
        message = (
            f"this is a beam, and {count} bar(s) fit its web at that spacing; "
            'give count instead, or set check.member = "slab" if it is a strip.'
        )
        builder.notices.append(Notice.on_key("bar-count-from-spacing", f"{key}.spacing", message))
    if section.shape not in (RECTANGLE, TEE) and count * 2 * radius > width + SAME_PLACE:
        placing_key = "depth" if table.depth else "face"
        shown = builder.units.text(width, "length")
        builder.fault(
            f"{key}.{placing_key}",
            f"puts bars outside the concrete, which is {shown} wide for them there; move them, or use fewer",
        )
    return [bar._replace(area=count * bar.area, depth=depth, count=count, spacing=spacing, spread=spread)]


def _depth_of_row(
    builder: Builder, key: str, table: BarsTable, section: Section, radius: float, inset: float | None
) -> float | None:
    """Return the depth of a row from the top face, as given or from the cover; None if it is at fault."""
    depth = table.depth
    if depth is None:
        assert inset is not None
        if inset > section.height / 2 + SAME_PLACE:
            builder.fault(
                f"{key}.face", "the cover puts these bars past mid-height; reduce it, or give a depth"
            )
            return None
        depth = inset if table.face == "top" else section.height - inset
    deepest = section.height - radius
    if radius:
        deepest += 2e-9  # a bar may touch the bottom face, but the centre of a bare area may not lie on it
    if not radius < depth + 1e-9 < deepest:
        height = builder.units.text(section.height, "length")
        builder.fault(
            f"{key}.depth", f"puts the bars outside the section, which is {height} high; change the depth"
        )
        return None
    return depth


def _whole_bars_in_webs(
    section: Section, depth: float, width: float, spacing: float, inset: float | None
) -> int:
    """Return how many bars fit at a spacing across `width`, which all the webs at that depth share.

    With no cover given, the outer bars are as far from the sides as from the nearer of the top and bottom.
    """
    if inset is None:
        inset = min(depth, section.height - depth)
    webs = len(section.chords(depth))
    gaps_in_a_web = max(math.floor((width / webs - 2 * inset) / spacing + 1e-6), 0)
    return webs * (gaps_in_a_web + 1)


def _spread(
    builder: Builder, key: str, table: BarsTable, section: Section, depth: float, radius: float
) -> float | None:
    """Return the width that a row is spread across; None stands for the web of a rectangle or a tee."""
    default = None
    if section.shape in (RECTANGLE, TEE):
        available = section.top.width if depth < section.top.thickness else section.width
    elif section.is_circle:  # the chord on which the bars' centres may lie, and a bar
        half_chord_squared = (section.height / 2 - radius) ** 2 - (depth - section.height / 2) ** 2
        default = available = 2 * (math.sqrt(max(half_chord_squared, 0)) + radius)
    else:
        default = available = min(section.width_at(depth + side * (radius - 1e-6)) for side in (-1, 0, 1))
    if table.spread and table.spread > available + SAME_PLACE:
        builder.fault(
            f"{key}.spread", f"is wider than the section there, {builder.units.text(available, 'length')}"
        )
    return table.spread or default
