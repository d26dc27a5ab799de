"""Turn a beam file's keys into a `Beam`, checking how its parts fit together."""

import copy
import math
from collections.abc import Mapping
from itertools import accumulate, combinations
from typing import Any

from .beam import SAME_PLACE, Beam, Concrete, Layer, Material, SpacedBars, Stirrups
from .build_bars import placed_bars
from .build_loads import build_load, build_supports, build_vehicle, check_alternatives
from .build_section import build_section
from .catalogue import BAR_SIZES, GRADES
from .errors import InputError, Problem, nearest, quoted
from .loads import Bearing
from .parse import parse
from .plausibility import likely_slips
from .schema import (
    BarsTable,
    BeamFile,
    FlangeBarsTable,
    LoadTable,
    SideBarsTable,
    StirrupsTable,
    TransverseBarsTable,
)
from .section import RECTANGLE
from .unit_names import INCH, PSI
from .units import Units

SpacedTable = SideBarsTable | FlangeBarsTable | TransverseBarsTable
_UNKNOWN = Material("", "glass", 1.0, 1.0)  # so that bars of a faulty grade still have their place checked
_UNSYMMETRICAL = (
    "The section is not symmetrical about a vertical axis, and is taken as held against sideways bending "
    "and twisting, as by a slab. If it is free, it is weaker and softer than this says."
)


def build_beam(document: Mapping[str, Any]) -> Beam:
    """Raises `InputError` with every fault."""
    file, reading = parse(document)
    problems = reading.problems
    builder = _Builder(file, problems, has_beam="beam" in reading.plain)
    spans = file.beam.spans if file.beam else ()
    supports, bearings = build_supports(builder, file.beam) if file.beam else ((), ())
    builder.add_faces(bearings)
    section = builder.section
    stirrups = builder.stirrups()
    entries = [builder.layers(f"bars[{n}]", t, stirrups) for n, t in enumerate(file.bars, 1) if t]
    top_width = section.overall_width if section else 0.0
    loads = [
        load
        for n, table in enumerate(file.loads, 1)
        if table
        for load in build_load(builder, f"loads[{n}]", table, top_width)
    ]
    check_alternatives(builder, loads)
    vehicles = [build_vehicle(builder, n, table) for n, table in enumerate(file.vehicles, 1) if table]
    side_bars = builder.spaced_bars("side_bars", file.side_bars)
    flange_bars = builder.spaced_bars("flange_bars", file.flange_bars)
    if flange_bars and section and not (section.top.thickness or section.bottom.thickness):
        builder.fault("flange_bars", 'belongs to a flange; set section.shape = "tee", or remove it')
    transverse_bars = builder.spaced_bars("transverse_bars", file.transverse_bars)
    builder.check_law()
    if problems or section is None:
        raise InputError(problems)
    file = _with_us_defaults(file) if file.units == "US" else file
    given = file.concrete
    return Beam(
        name=file.name,
        warnings=(
            *reading.notes,
            *builder.notes,
            *([] if section.is_symmetric else [_UNSYMMETRICAL]),
            *likely_slips(file, section, entries, stirrups, spans),
        ),
        concrete=Concrete.of(given.fc, given.modulus, given.tensile_strength),
        section=section,
        layers=tuple(layer for entry in entries for layer in entry),
        stirrups=stirrups,
        side_bars=side_bars,
        flange_bars=flange_bars,
        transverse_bars=transverse_bars,
        spans=spans,
        supports=supports,
        bearings=bearings,
        loads=tuple(loads),
        vehicles=tuple(vehicles),
        is_slab=builder.is_slab,
        is_inch_pound=file.units == "US",
        self_weight=section.area * given.unit_weight if file.beam and file.beam.self_weight else 0.0,
        file=file,
        _document=_copied(dict(document)),
        _settled=reading.settled,
    )


def _copied(value: Any) -> Any:
    """A deep copy, several times faster on plain tables."""
    if type(value) is dict:
        return {key: _copied(item) for key, item in value.items()}
    if type(value) is list:
        return [_copied(item) for item in value]
    return value if type(value) in (str, int, float, bool) else copy.deepcopy(value)


def _with_us_defaults(file: BeamFile) -> BeamFile:
    """Round inch-pound values, for those that the file leaves to us."""
    usual = {"concrete": ("unit_weight", 150 * PSI / (1728 * INCH)), "check": ("aggregate_size", 0.75 * INCH)}
    tables = {
        name: table.model_copy(update={key: value})
        for name, (key, value) in usual.items()
        if key not in (table := getattr(file, name)).model_fields_set
    }
    return file.model_copy(update=tables)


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


class _Builder:
    """Builds each part, noting problems and going on, and giving None for a part that has one."""

    def __init__(self, file: BeamFile, problems: list[Problem], has_beam: bool) -> None:
        self.file, self.problems, self.has_beam = file, problems, has_beam
        self.units = Units(file.units or "SI")
        self.nodes = list(accumulate(file.beam.spans, initial=0.0)) if file.beam and file.beam.spans else []
        self.places = list(self.nodes)
        self.notes: list[str] = []
        self.section = build_section(file.section, self.fault) if file.section else None
        self.is_slab = self._is_slab()

    def fault(self, key: str, message: str) -> None:
        self.problems.append(Problem(key, message))

    def add_faces(self, bearings: tuple[Bearing, ...]) -> None:
        """So that a load or a bar that ends at a support's face ends exactly there."""
        self.places += [
            x + side * b.width / 2 for x, b in zip(self.nodes, bearings) if b.width for side in (-1, 1)
        ]

    def _is_slab(self) -> bool:
        """A strip is flat, or a metre wide, or loaded per area of its own face; else it is a beam."""
        file, section = self.file, self.section
        if file.check and file.check.member:
            return file.check.member == "slab"
        if not (section and file.bars and all(t and t.spacing for t in file.bars)) or file.stirrups:
            return False
        by_pressure = any(t and t.pressure is not None and not t.tributary_width for t in file.loads)
        is_strip = section.width >= min(section.height, 1000) or by_pressure
        carries_more = any(t and (t.tributary_width or 0) > section.width + SAME_PLACE for t in file.loads)
        return is_strip and section.shape == RECTANGLE and not carries_more

    def place(self, key: str, x: float) -> float:
        x = next((known for known in self.places if abs(known - x) <= SAME_PLACE), x)
        self.places.append(x)
        if not self.has_beam:
            self.fault(key, "is a place along the beam; add [beam] with its spans")
        elif self.nodes and not 0 <= x <= self.nodes[-1]:
            at, length = (self.units.text(value, "position", 7) for value in (x, self.nodes[-1]))
            self.fault(key, f"{at} is off the beam; give a place from 0 to {length}")
        return x

    def extent(self, key: str, table: BarsTable | StirrupsTable | LoadTable) -> tuple[float, float]:
        start = 0.0 if table.start is None else self.place(f"{key}.from", table.start)
        whole = self.nodes[-1] if self.nodes else math.inf
        end = whole if table.end is None else self.place(f"{key}.to", table.end)
        if end <= start <= whole:
            self.fault(f"{key}.to", 'must lie beyond "from"')
        return start, end

    def bar(
        self, key: str, table: BarsTable | StirrupsTable | SpacedTable
    ) -> tuple[Material | None, float, float]:
        """Material, area and diameter of one bar; the last two are zero if not known."""
        material = None
        try:
            material = find_material(self.file, table.material, table.size)
        except ValueError as error:
            self.fault(f"{key}.material", str(error))
        if table.size and (table.area or table.diameter):
            self.fault(f"{key}.size", "is given beside a diameter or an area; keep one")
        elif table.size:
            return material, float(BAR_SIZES[table.size].area), BAR_SIZES[table.size].diameter
        elif table.area and table.diameter and not 0.5 < table.area / (math.pi * table.diameter**2 / 4) < 1.5:
            self.fault(
                f"{key}.area", "does not match the diameter; give the area of one bar, or only one of the two"
            )
        elif table.area:
            return material, table.area, table.diameter or math.sqrt(4 * table.area / math.pi)
        elif table.diameter:
            return material, math.pi * table.diameter**2 / 4, table.diameter
        else:
            self.fault(f"{key}.size", 'is missing; give size = "#5", or a diameter, or the area of one bar')
        return material, 0.0, 0.0

    def stirrups(self) -> tuple[Stirrups, ...]:
        found = {}
        for number, table in enumerate(self.file.stirrups, 1):
            if table is None:
                continue
            key = f"stirrups[{number}]"
            material, area, diameter = self.bar(key, table)
            start, end = self.extent(key, table)
            if table.spacing < diameter:
                self.fault(f"{key}.spacing", "is less than the stirrup's own diameter; check its unit")
            is_circle = self.section and self.section.is_circle
            if table.spiral and self.section and not is_circle:
                self.fault(f"{key}.spiral", 'belongs to a circle; set section.shape = "circle", or remove it')
            if is_circle and table.legs != 2:
                self.fault(
                    f"{key}.legs", "must be 2 in a circle, as a hoop or a spiral crosses a crack twice"
                )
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
                self.fault(second, f'overlaps {first}; give each its own stretch with "from" and "to"')
        return tuple(found.values())

    def layers(self, key: str, table: BarsTable, stirrups: tuple[Stirrups, ...]) -> list[Layer]:
        material, area, diameter = self.bar(key, table)
        start, end = self.extent(key, table)
        hooks = table.hooks in ("left", "both"), table.hooks in ("right", "both")
        bar = Layer(material or _UNKNOWN, area, 0.0, diameter, 1, None, None, start, end, table.size, hooks)
        placed = placed_bars(self, key, table, bar, max((s.diameter for s in stirrups), default=0.0))
        return placed if material and area else []

    def spaced_bars(self, key: str, table: SpacedTable | None) -> SpacedBars | None:
        if table is None:
            return None
        material, area, diameter = self.bar(key, table)
        if table.spacing < diameter:
            self.fault(f"{key}.spacing", "is less than the bar's own diameter; check its unit")
        if material and material.is_steel:
            self.fault(
                f"{key}.material",
                "is steel, which the codes here do not count; name an FRP, or remove the table",
            )
        faces = table.faces if isinstance(table, TransverseBarsTable) else 2
        return material and SpacedBars(material, area, diameter, table.spacing, faces, table.size)

    def check_law(self) -> None:
        settings = self.file.analysis
        if settings and not isinstance(settings.concrete_law, str):
            last = settings.concrete_law[-1][0]
            if (settings.crushing_strain or last) > last:
                self.fault(
                    "analysis.crushing_strain", f"is past the law's last point, {last:g}; extend the law"
                )
