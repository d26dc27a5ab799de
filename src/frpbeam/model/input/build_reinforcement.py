"""Builds bars and stirrups from their tables: the material, the size and the extent of each entry."""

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
    """Return the bar material of this name, from the file's [materials] or else from the built-in grades.

    A built-in grade's strength depends on the bar `size`, such as "#5". Returns None if the material's own
    table is at fault. Raises a ValueError that says why if there is no such material, or if a built-in grade
    is given no size or a size that it lacks.
    """
    lower_name = name.strip().lower()
    matches = [name]
    if name not in file.materials:
        matches = [known for known in file.materials if known.lower() == lower_name]
    if len(matches) == 1:
        table = file.materials[matches[0]]
        if not table:
            return None
        return Material(matches[0], table.type, table.modulus, table.strength)
    grade = lower_name.replace(" ", "-")
    if grade not in GRADES:
        raise ValueError(
            f"{quoted(name)} is not under [materials]; {nearest(name, [*file.materials, *GRADES])}"
        )
    return _built_in_material(grade, size)


def _built_in_material(grade: str, size: str | None) -> Material:
    """Return a built-in grade with the strength of one size, or raise ValueError if it lacks that size."""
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
    """Return the material, the area and the diameter of one bar. A fault leaves them None, 0 and 0."""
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
    """Return the stirrups of each entry of a beam file's [[stirrups]] that has a valid material and size.

    `builder` holds the file. Faults, such as entries that overlap along the beam, are recorded in it and not
    raised.
    """
    by_key = {}
    for number, table in enumerate(builder.file.stirrups, 1):
        key = f"stirrups[{number}]"
        if table and (stirrups := _stirrups_of_entry(builder, key, table)):
            by_key[key] = stirrups
    for (first_key, first), (second_key, second) in combinations(by_key.items(), 2):
        if max(first.start, second.start) < min(first.end, second.end):
            builder.fault(second_key, f'overlaps {first_key}; give each its own stretch with "from" and "to"')
    return tuple(by_key.values())


def _stirrups_of_entry(builder: Builder, key: str, table: StirrupsTable) -> Stirrups | None:
    """Return the stirrups of one entry, or None if their material or their size is at fault."""
    material, area, diameter = _one_bar(builder, key, table)
    start, end = builder.extent(key, table)
    if table.spacing < diameter:
        builder.fault(f"{key}.spacing", "is less than the stirrup's own diameter; check its unit")
    is_circle = builder.section and builder.section.is_circle
    if table.spiral and builder.section and not is_circle:
        builder.fault(f"{key}.spiral", 'belongs to a circle; set section.shape = "circle", or remove it')
    if is_circle and table.legs != 2:
        builder.fault(f"{key}.legs", "must be 2 in a circle, as a hoop or a spiral crosses a crack twice")
    if not (material and area):
        return None
    usual = Stirrups.of(material, area, diameter, table.legs, table.spacing)
    return usual._replace(
        bend_radius=table.bend_radius or usual.bend_radius,
        bend_strength=min(table.bend_strength or usual.bend_strength, material.strength),
        start=start,
        end=end,
        size=table.size,
        is_spiral=table.spiral,
    )


def build_bar_entries(builder: Builder, stirrups: tuple[Stirrups, ...]) -> list[list[Layer]]:
    """Return the layers of each entry of [[bars]]: one layer for a row of bars, and several for a ring.

    Bars that are placed by face lie inside the cover and the thickest of the `stirrups`. `builder` holds the
    beam file. Faults are recorded in it and not raised, and a faulty entry may have no layers.
    """
    stirrup_diameter = max((entry.diameter for entry in stirrups), default=0.0)
    return [
        _layers_of_entry(builder, f"bars[{number}]", table, stirrup_diameter)
        for number, table in enumerate(builder.file.bars, 1)
        if table
    ]


def _layers_of_entry(builder: Builder, key: str, table: BarsTable, stirrup_diameter: float) -> list[Layer]:
    """Return the layers of one entry; none if their material, their size or their place is at fault."""
    material, area, diameter = _one_bar(builder, key, table)
    start, end = builder.extent(key, table)
    bar = Layer(
        material or _UNKNOWN,
        area,
        depth=0.0,
        diameter=diameter,
        count=1,
        start=start,
        end=end,
        size=table.size,
        hooks=(table.hooks in ("left", "both"), table.hooks in ("right", "both")),
    )
    layers = placed_bars(builder, key, table, bar, stirrup_diameter)
    if not (material and area):
        return []
    return layers


def build_spaced_bars(builder: Builder, key: str, table: SpacedTable | None) -> SpacedBars | None:
    """Return the side, flange or transverse bars that one `table` of a beam file gives.

    `key` is the table's name in messages, such as "side_bars". Returns None if the table is absent or has no
    valid material. Faults are recorded in `builder` and not raised.
    """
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
