"""Turn a beam file's keys into a `Beam`, checking how its parts fit together."""

import copy
import math
from collections.abc import Mapping
from itertools import accumulate, combinations
from typing import Any

from .beam import Beam, Concrete, Layer, Load, Material, Section, Stirrups
from .catalogue import BAR_SIZES, D7957, D7957_MODULUS
from .errors import InputError, Problem, nearest, quoted
from .parse import parse
from .plausibility import likely_slips
from .schema import BarsTable, BeamFile, LoadTable, StirrupsTable
from .units import Units

SAME_PLACE = 1e-3  # mm; places closer than this are one, so mixed units leave no slivers


def build_beam(document: Mapping[str, Any]) -> Beam:
    """Raises `InputError` with every fault."""
    file, reading = parse(document)
    problems = reading.problems
    builder = _Builder(file, problems, has_beam="beam" in reading.plain)
    spans, supports = builder.spans_and_supports()
    section = builder.section()
    stirrups = builder.stirrups()
    layers = [builder.layer(f"bars[{n}]", t, section, stirrups) for n, t in enumerate(file.bars, 1) if t]
    loads = [builder.load(f"loads[{n}]", t, section) for n, t in enumerate(file.loads, 1) if t]
    builder.check_law()
    if problems or section is None:
        raise InputError(problems)
    given = file.concrete
    sound_layers = tuple(filter(None, layers))
    sound_loads = tuple(filter(None, loads))
    return Beam(
        name=file.name,
        warnings=(*reading.notes, *likely_slips(file, section, sound_layers, stirrups, spans)),
        concrete=Concrete.of(given.fc, given.modulus, given.tensile_strength),
        section=section,
        layers=sound_layers,
        stirrups=stirrups,
        spans=spans,
        supports=supports,
        loads=sound_loads,
        self_weight=section.area * given.unit_weight if file.beam and file.beam.self_weight else 0.0,
        file=file,
        _document=copy.deepcopy(dict(document)),
        _settled=reading.settled,
    )


def find_material(file: BeamFile, name: str, size: str | None) -> Material | None:
    """The named material; None if its own entry is at fault. A ValueError says why there is none."""
    wanted = name.strip().lower()
    matches = [name] if name in file.materials else [n for n in file.materials if n.lower() == wanted]
    if len(matches) == 1:
        table = file.materials[matches[0]]
        return Material(matches[0], table.type, table.modulus, table.strength) if table else None
    if wanted.replace(" ", "-") != D7957:
        raise ValueError(
            f"{quoted(name)} is not under [materials]; {nearest(name, [*file.materials, D7957])}"
        )
    if size is None:
        raise ValueError(f'the strength of {D7957} depends on the bar size; give one, such as size = "#5"')
    return Material(D7957, "glass", D7957_MODULUS, BAR_SIZES[size].minimum_force / BAR_SIZES[size].area)


class _Builder:
    """Builds each part, noting problems and going on, and giving None for a part that has one."""

    def __init__(self, file: BeamFile, problems: list[Problem], has_beam: bool) -> None:
        self.file, self.problems, self.has_beam = file, problems, has_beam
        self.units = Units(file.units or "SI")
        self.nodes = list(accumulate(file.beam.spans, initial=0.0)) if file.beam and file.beam.spans else []
        self.places = list(self.nodes)

    def fault(self, key: str, message: str) -> None:
        self.problems.append(Problem(key, message))

    def spans_and_supports(self) -> tuple[tuple[float, ...], tuple[str, ...]]:
        table = self.file.beam
        if table is None:
            return (), ()
        ends = len(table.spans) + 1
        supports = ("pin",) * ends if table.supports is None else table.supports
        if not table.spans:
            self.fault("beam.spans", 'is empty; give at least one, as in ["6 m"]')
        elif len(supports) != ends:
            self.fault("beam.supports", f"has {len(supports)} entries; {ends - 1} span(s) need {ends}")
        elif "fixed" not in supports and supports.count("pin") < 2:
            self.fault("beam.supports", "make a mechanism; the beam needs two pins, or one fixed end")
        elif set(supports[1:-1]) - {"pin"}:
            self.fault(
                "beam.supports",
                'an inner support must be "pin"; join the spans at a free point, '
                "or split the beam at a fixed one",
            )
        return table.spans, supports

    def section(self) -> Section | None:
        table = self.file.section
        if table is None:
            return None
        flange = {"flange_width": table.flange_width, "flange_thickness": table.flange_thickness}
        for name, value in flange.items():
            if value is None and table.shape == "tee":
                self.fault(f"section.{name}", "is missing; a tee needs it")
            elif value is not None and table.shape != "tee":
                self.fault(f"section.{name}", 'belongs to a tee; set shape = "tee", or remove it')
        width = table.flange_width or table.width
        thickness = table.flange_thickness or 0.0
        if width < table.width - SAME_PLACE:
            self.fault("section.flange_width", "is less than the web's width; widen it")
        if thickness >= table.height:
            self.fault("section.flange_thickness", "must be less than the height")
        return Section(table.width, table.height, width, thickness)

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

    def bar(self, key: str, table: BarsTable | StirrupsTable) -> tuple[Material | None, float, float]:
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
            if material and area:
                usual = Stirrups.of(material, area, diameter, table.legs, table.spacing)
                found[key] = usual._replace(
                    bend_radius=table.bend_radius or usual.bend_radius,
                    bend_strength=min(table.bend_strength or usual.bend_strength, material.strength),
                    start=start,
                    end=end,
                    size=table.size,
                )
        for (first, a), (second, b) in combinations(found.items(), 2):
            if max(a.start, b.start) < min(a.end, b.end):
                self.fault(second, f'overlaps {first}; give each its own stretch with "from" and "to"')
        return tuple(found.values())

    def layer(
        self, key: str, table: BarsTable, section: Section | None, stirrups: tuple[Stirrups, ...]
    ) -> Layer | None:
        material, area, diameter = self.bar(key, table)
        start, end = self.extent(key, table)
        if table.count and table.spacing:
            self.fault(f"{key}.count", "is given beside spacing; keep one")
        if (table.face is None) == (table.depth is None):
            self.fault(f"{key}.depth", 'give either depth (from the top face) or face = "bottom" or "top"')
            return None
        if section is None:
            return None
        depth, cover = table.depth, self.file.section.cover
        if depth is None:
            if cover is None:
                self.fault(
                    "section.cover", f"is missing; {key} is placed by face, so give a cover or its depth"
                )
                return None
            inset = cover + max((s.diameter for s in stirrups), default=0.0) + diameter / 2
            depth = inset if table.face == "top" else section.height - inset
            if inset > section.height / 2 + SAME_PLACE:
                self.fault(
                    f"{key}.face", "the cover puts these bars past mid-height; reduce it, or give a depth"
                )
                return None
        # An area alone may stand for a whole layer or a grid, so its diameter is not held to the faces.
        radius = diameter / 2 if table.size or table.diameter else 0.0
        if not radius < depth + 1e-9 < section.height - radius + (2e-9 if radius else 0):
            height = self.units.text(section.height, "length")
            self.fault(
                f"{key}.depth", f"puts the bars outside the section, which is {height} high; change the depth"
            )
        room = section.flange_width if depth < section.flange_thickness else section.width
        if table.spread and table.spread > room + SAME_PLACE:
            self.fault(f"{key}.spread", f"is wider than the section there, {self.units.text(room, 'length')}")
        if table.spacing and table.spacing < diameter:
            self.fault(f"{key}.spacing", "is less than the bar's own diameter; check its unit")
        count = (table.spread or section.width) / table.spacing if table.spacing else table.count or 1
        if count * area > section.area / 2:
            self.fault(key, "holds more bar than concrete; check the count, the size and their units")
        if not (material and area):
            return None
        return Layer(
            material,
            count * area,
            depth,
            diameter,
            count,
            table.spacing,
            table.spread,
            start,
            end,
            table.size,
        )

    def load(self, key: str, table: LoadTable, section: Section | None) -> Load | None:
        if sum(value is not None for value in (table.uniform, table.pressure, table.point)) != 1:
            self.fault(key, "needs exactly one of uniform, pressure and point")
            return None
        has_extent = table.start is not None or table.end is not None
        if table.point is not None:
            if table.at is None or table.span or has_extent:
                self.fault(f"{key}.at", 'a point load is placed by "at" alone, from the left end: at = "3 m"')
                return None
            at = self.place(f"{key}.at", table.at)
            return Load(table.case, table.point, at, at)
        if table.at is not None or (table.span and has_extent):
            self.fault(key, 'a uniform load is placed by "span", or by "from" and "to", or covers the beam')
            return None
        start, end = self.extent(key, table)
        if table.span and self.nodes:
            if table.span >= len(self.nodes):
                self.fault(f"{key}.span", f"is off the beam; give a span from 1 to {len(self.nodes) - 1}")
                return None
            start, end = self.nodes[table.span - 1 : table.span + 1]
        value = table.uniform or (table.pressure or 0.0) * (section.flange_width if section else 0.0)
        return Load(table.case, value, start, end)

    def check_law(self) -> None:
        settings = self.file.analysis
        if settings and not isinstance(settings.concrete_law, str):
            last = settings.concrete_law[-1][0]
            if (settings.crushing_strain or last) > last:
                self.fault(
                    "analysis.crushing_strain", f"is past the law's last point, {last:g}; extend the law"
                )
