"""Place an entry of [[bars]] in the section: as a row at one depth, or as a ring."""

import math

from frpbeam.model.bars import Layer, Ring
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.input.builder import Builder
from frpbeam.model.input.schema import BarsTable
from frpbeam.model.notice import Notice
from frpbeam.model.section import RECTANGLE, TEE, Section


def placed_bars(builder: Builder, key: str, table: BarsTable, bar: Layer, links: float) -> list[Layer]:
    """`bar` is one of the bars, at no depth yet, and `links` the stirrups' diameter. Empty if at fault."""
    is_ring = table.face == "ring" or bool(table.ring_diameter and not table.face)
    if table.count and table.spacing:
        builder.fault(f"{key}.count", "is given beside spacing; keep one")
    if table.ring_diameter and not is_ring:
        builder.fault(f"{key}.ring_diameter", 'belongs to a ring; set face = "ring", or remove it')
    if (is_ring or table.face is not None) == (table.depth is not None):
        faces = '"ring"' if builder.section and builder.section.is_circle else '"bottom" or "top"'
        builder.fault(f"{key}.depth", f"give either depth (from the top face) or face = {faces}")
        return []
    if (section := builder.section) is None:
        return []
    cover = builder.file.section.cover
    if cover is None and table.depth is None and not table.ring_diameter:
        other = "ring_diameter" if is_ring else "depth"
        builder.fault("section.cover", f"is missing; {key} is placed by face, so give a cover or its {other}")
        return []
    inset = None if cover is None else cover + links + bar.diameter / 2
    layers = (_ring if is_ring else _row)(builder, key, table, section, bar, inset)
    if sum(layer.area for layer in layers) > section.area / 2:
        builder.fault(key, "holds more bar than concrete; check the count, the size and their units")
    return layers


def _ring(
    builder: Builder, key: str, table: BarsTable, section: Section, bar: Layer, inset: float | None
) -> list[Layer]:
    ring = Ring(table.ring_diameter or section.height - 2 * (inset or 0.0), table.count or 0)
    if not section.is_circle:
        builder.fault(
            f"{key}.face", 'a ring belongs to a circle; set section.shape = "circle", or give a depth'
        )
    elif table.spread or table.spacing:
        builder.fault(
            f"{key}.{'spread' if table.spread else 'spacing'}", "is not for a ring; give only count"
        )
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
    if (depth := table.depth) is None:
        assert inset is not None
        if inset > section.height / 2 + SAME_PLACE:
            builder.fault(
                f"{key}.face", "the cover puts these bars past mid-height; reduce it, or give a depth"
            )
            return []
        depth = inset if table.face == "top" else section.height - inset
    # An area alone may stand for a whole layer or a grid, so its diameter is not held to the faces.
    radius = bar.diameter / 2 if table.size or table.diameter else 0.0
    if not radius < depth + 1e-9 < section.height - radius + (2e-9 if radius else 0):
        height = builder.units.text(section.height, "length")
        builder.fault(
            f"{key}.depth", f"puts the bars outside the section, which is {height} high; change the depth"
        )
        return []
    spread = _spread(builder, key, table, section, depth, radius)
    if table.spacing and table.spacing < bar.diameter:
        builder.fault(f"{key}.spacing", "is less than the bar's own diameter; check its unit")
    count: float = table.count or 1
    spacing, width = table.spacing, spread or section.width
    has_no_sides = builder.is_slab or (section.shape == TEE and width > section.width + SAME_PLACE)
    if spacing and has_no_sides:
        count = width / spacing
    elif spacing:
        side = min(depth, section.height - depth) if inset is None else inset
        parts = len(section.chords(depth))
        count, spacing = parts * max(math.floor((width / parts - 2 * side) / spacing + 1e-6), 0) + parts, None
        message = (
            f"this is a beam, and {count} bar(s) fit its web at that spacing; "
            'give count instead, or set check.member = "slab" if it is a strip.'
        )
        builder.notices.append(Notice.on_key("bar-count-from-spacing", f"{key}.spacing", message))
    if section.shape not in (RECTANGLE, TEE) and count * 2 * radius > width + SAME_PLACE:
        room = builder.units.text(width, "length")
        builder.fault(
            f"{key}.{'depth' if table.depth else 'face'}",
            f"puts bars outside the concrete, which is {room} wide for them there; move them, or use fewer",
        )
    return [bar._replace(area=count * bar.area, depth=depth, count=count, spacing=spacing, spread=spread)]


def _spread(
    builder: Builder, key: str, table: BarsTable, section: Section, depth: float, radius: float
) -> float | None:
    """None stands for the web of a rectangle or a tee."""
    usual = None
    if section.shape in (RECTANGLE, TEE):
        room = section.top.width if depth < section.top.thickness else section.width
    elif section.is_circle:  # the chord on which the bars' centres may lie, and a bar
        reach = (section.height / 2 - radius) ** 2 - (depth - section.height / 2) ** 2
        usual = room = 2 * (math.sqrt(max(reach, 0)) + radius)
    else:
        usual = room = min(section.width_at(depth + side * (radius - 1e-6)) for side in (-1, 0, 1))
    if table.spread and table.spread > room + SAME_PLACE:
        builder.fault(
            f"{key}.spread", f"is wider than the section there, {builder.units.text(room, 'length')}"
        )
    return table.spread or usual
