"""Bars and stirrups from their tables: the material, the size and the stretch of each."""

import math
from itertools import combinations

from frpbeam.model.bars import Layer, Material, SpacedBars, Stirrups
from frpbeam.model.catalogue import BAR_SIZES, GRADES
from frpbeam.model.errors import nearest, quoted
from frpbeam.model.input.build_bars import placed_bars
from frpbeam.model.input.builder import Builder
from frpbeam.model.input.schema import (
    BarsTable,
    BeamFile,
    FlangeBarsTable,
    SideBarsTable,
    StirrupsTable,
    TransverseBarsTable,
)

SpacedTable = SideBarsTable | FlangeBarsTable | TransverseBarsTable
_UNKNOWN = Material("", "glass", 1.0, 1.0)  # so that bars of a faulty grade still have their place checked


def find_material(file: BeamFile, name: str, size: str | None) -> Material | None:
    """The named material; None if its own entry is at fault. A ValueError says why there is none."""
    wanted = name.strip().lower()
    matches = [name] if name in file.materials else [n for n in file.materials if n.lower() == wanted]
    if len(matches) == 1:
        table = file.materials[matches[0]]
        return Material(matches[0], table.type, table.modulus, table.strength) if table else None
    if (grade := wanted.replace(" ", "-")) not in GRADES:
        raise ValueError(
            f"{quoted(name)} is not under [materials]; {nearest(name, [*file.materials, *GRADES])}"
        )
    modulus, sizes = GRADES[grade]
    if size and size not in sizes:
        raise ValueError(
            f"{grade} has only the sizes {sizes[0]} to {sizes[-1]}; use one, or give the bars' own grade"
        )
    if size is None:
        raise ValueError(
            f'the strength of {grade} depends on the bar size; give one, such as size = "{sizes[3]}"'
        )
    return Material(grade, "glass", modulus, BAR_SIZES[size].minimum_force / BAR_SIZES[size].area)


def _one_bar(
    builder: Builder, key: str, table: BarsTable | StirrupsTable | SpacedTable
) -> tuple[Material | None, float, float]:
    """Material, area and diameter of one bar; the last two are zero if not known."""
    material = None
    try:
        material = find_material(builder.file, table.material, table.size)
    except ValueError as error:
        builder.fault(f"{key}.material", str(error))
    if table.size and (table.area or table.diameter):
        builder.fault(f"{key}.size", "is given beside a diameter or an area; keep one")
    elif table.size:
        return material, float(BAR_SIZES[table.size].area), BAR_SIZES[table.size].diameter
    elif table.area and table.diameter and not 0.5 < table.area / (math.pi * table.diameter**2 / 4) < 1.5:
        builder.fault(
            f"{key}.area", "does not match the diameter; give the area of one bar, or only one of the two"
        )
    elif table.area:
        return material, table.area, table.diameter or math.sqrt(4 * table.area / math.pi)
    elif table.diameter:
        return material, math.pi * table.diameter**2 / 4, table.diameter
    else:
        builder.fault(f"{key}.size", 'is missing; give size = "#5", or a diameter, or the area of one bar')
    return material, 0.0, 0.0


def build_stirrups(builder: Builder) -> tuple[Stirrups, ...]:
    found = {}
    for number, table in enumerate(builder.file.stirrups, 1):
        if table is None:
            continue
        key = f"stirrups[{number}]"
        material, area, diameter = _one_bar(builder, key, table)
        start, end = builder.extent(key, table)
        if table.spacing < diameter:
            builder.fault(f"{key}.spacing", "is less than the stirrup's own diameter; check its unit")
        is_circle = builder.section and builder.section.is_circle
        if table.spiral and builder.section and not is_circle:
            builder.fault(f"{key}.spiral", 'belongs to a circle; set section.shape = "circle", or remove it')
        if is_circle and table.legs != 2:
            builder.fault(f"{key}.legs", "must be 2 in a circle, as a hoop or a spiral crosses a crack twice")
        if material and area:
            usual = Stirrups.of(material, area, diameter, table.legs, table.spacing)
            found[key] = usual._replace(
                bend_radius=table.bend_radius or usual.bend_radius,
                bend_strength=min(table.bend_strength or usual.bend_strength, material.strength),
                start=start,
                end=end,
                size=table.size,
                is_spiral=table.spiral,
            )
    for (first, a), (second, b) in combinations(found.items(), 2):
        if max(a.start, b.start) < min(a.end, b.end):
            builder.fault(second, f'overlaps {first}; give each its own stretch with "from" and "to"')
    return tuple(found.values())


def build_layers(builder: Builder, key: str, table: BarsTable, stirrups: tuple[Stirrups, ...]) -> list[Layer]:
    material, area, diameter = _one_bar(builder, key, table)
    start, end = builder.extent(key, table)
    hooks = table.hooks in ("left", "both"), table.hooks in ("right", "both")
    bar = Layer(material or _UNKNOWN, area, 0.0, diameter, 1, None, None, start, end, table.size, hooks)
    placed = placed_bars(builder, key, table, bar, max((s.diameter for s in stirrups), default=0.0))
    return placed if material and area else []


def build_spaced_bars(builder: Builder, key: str, table: SpacedTable | None) -> SpacedBars | None:
    if table is None:
        return None
    material, area, diameter = _one_bar(builder, key, table)
    if table.spacing < diameter:
        builder.fault(f"{key}.spacing", "is less than the bar's own diameter; check its unit")
    if material and material.is_steel:
        builder.fault(
            f"{key}.material",
            "is steel, which the codes here do not count; name an FRP, or remove the table",
        )
    faces = table.faces if isinstance(table, TransverseBarsTable) else 2
    return material and SpacedBars(material, area, diameter, table.spacing, faces, table.size)
