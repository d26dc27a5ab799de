"""The practical arrangements of bars and stirrups that the design search chooses among."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..codes.standard import Code
from ..model.bar_notation import beyond_doubt
from ..model.beam import Beam, Layer, Material, Stirrups
from ..model.build import find_material
from ..model.catalogue import BAR_SIZES, DENSITY, GRADES
from ..model.errors import refuse
from ..model.unit_names import INCH

_MOST_IN_A_ROW = 40


class Bars(NamedTuple):
    """All the bars of one face, running the full length."""

    text: str
    size: str | None
    layers: tuple[Layer, ...]
    tables: tuple[dict[str, Any], ...]  # as written in a beam file
    weight: float  # kg/m


class Links(NamedTuple):
    text: str
    stirrups: tuple[Stirrups, ...]
    tables: tuple[dict[str, Any], ...]
    weight: float


NO_BARS = Bars("none", None, (), (), 0.0)
NO_LINKS = Links("none", (), (), 0.0)


class Catalogue:
    def __init__(self, beam: Beam, code: Code) -> None:
        self.beam = beam
        self.code = code
        self.is_slab = code.is_slab
        self.settings = beam.file.design
        self.cover = beam.file.section.cover or 0.0
        self.in_inches = beam.file.units == "US"
        self.grade = self.settings.material or self._usual_grade()
        stirrups = [s.material.name for s in beam.stirrups if not s.material.is_steel]
        self.stirrup_grade = self.settings.stirrup_material or (stirrups or [self.grade])[0]
        self.bend_strength = next(
            (
                table.get("bend_strength")
                for table, s in zip(beam.to_edit().get("stirrups", ()), beam.stirrups)
                if s.material.name == self.stirrup_grade
            ),
            None,
        )
        self._bend_stress = next(
            (s.bend_strength for s in beam.stirrups if s.material.name == self.stirrup_grade), 0.0
        )

    def _usual_grade(self) -> str:
        in_use = [layer.material.name for layer in self.beam.layers if not layer.material.is_steel]
        listed = [name for name, material in self.beam.file.materials.items() if material.type != "steel"]
        if not in_use and len(listed) > 1:
            raise refuse("design.material", f"is missing; name the bars' grade, one of: {', '.join(listed)}")
        built_in = [grade for grade, (_, sizes) in GRADES.items() if self.code.sizes[0] in sizes]
        return (in_use or listed or built_in)[0]

    def _sizes(self, key: str, grade: str) -> tuple[str, ...]:
        """The file's; else those of a built-in grade, or the code's own. Stirrups take the first three."""
        if key in self.settings.model_fields_set:
            return tuple(dict.fromkeys(getattr(self.settings, key)))
        sizes = GRADES[grade][1][1:] if grade in GRADES else self.code.sizes
        return sizes if key == "sizes" else sizes[:3]

    def _material(self, key: str, grade: str, size: str) -> Material:
        try:
            material = find_material(self.beam.file, grade, size)
        except ValueError as error:
            raise refuse(f"design.{key}", str(error)) from None
        if material is None or material.is_steel:
            raise refuse(f"design.{key}", "must be an FRP grade, as these codes do not count steel")
        return material

    def _spacings(self, most_inches: int) -> list[tuple[float, str]]:
        """Whole inches, or steps of 25 mm; closest first."""
        return [
            (n * INCH, f"{n} in") if self.in_inches else (25.0 * n, f"{25 * n} mm")
            for n in range(3, most_inches + 1)
        ]

    def _depth(self, depth: float) -> tuple[float, str]:
        if self.in_inches:
            return round(depth / INCH, 2) * INCH, f"{round(depth / INCH, 2):g} in"
        return float(round(depth)), f"{round(depth)} mm"

    def bars(self, face: str, links: Links) -> list[Bars]:
        """Lightest first."""
        stirrup = links.stirrups[0].diameter if links.stirrups else 0.0
        found = [
            bars for size in self._sizes("sizes", self.grade) for bars in self._of_size(size, face, stirrup)
        ]
        return sorted(found, key=lambda bars: (bars.weight, len(bars.layers)))

    def _of_size(self, size: str, face: str, stirrup: float) -> Iterator[Bars]:
        (diameter, area, _), section = BAR_SIZES[size], self.beam.section
        material = self._material("material", self.grade, size)
        inset = self.cover + stirrup + diameter / 2
        table = {"material": self.grade, "size": size}
        weight = area * DENSITY[material.type] * 1e-6

        def layer(count: float, inward: float, spacing: float | None = None) -> Layer:
            depth = inward if face == "top" else section.height - inward
            return Layer(
                material, count * area, depth, diameter, count, spacing, end=self.beam.length, size=size
            )

        if inset >= section.height / 2:
            return
        if self.is_slab:
            for spacing, text in self._spacings(12):
                count = section.width / spacing
                entry = {**table, "spacing": text, "face": face}
                yield Bars(
                    f"{size} at {text}", size, (layer(count, inset, spacing),), (entry,), count * weight
                )
            return
        gap = self.code.least_gap(diameter, self.beam.file.check.aggregate_size)
        fits = min(
            int((section.width - 2 * (self.cover + stirrup) + gap) / (diameter + gap) + 1e-9), _MOST_IN_A_ROW
        )
        # The extra millimetre is what rounding the depths may take.
        pitch = diameter + max(diameter, self.code.layer_gap) + 1
        for total in range(2, self.settings.layers * fits + 1 if fits > 1 else 0):
            rows = math.ceil(total / fits)
            counts = [fits] * (rows - 1) + [total - fits * (rows - 1)]
            if counts[-1] == 1:  # no bar stands alone in its layer
                counts[-2:] = fits - 1, 2
            if inset + (rows - 0.5) * pitch > section.height / 2 and rows > 1 or min(counts) < 2:
                continue
            layers = [layer(counts[0], inset)]
            tables = [{**table, "count": counts[0], "face": face}]
            for row, count in enumerate(counts[1:], 1):
                depth, text = self._depth(layer(count, inset + row * pitch).depth)
                layers.append(layer(count, 0)._replace(depth=depth))
                tables.append({**table, "count": count, "depth": text})
            yield Bars(
                f"{'+'.join(map(str, counts))} × {size}", size, tuple(layers), tuple(tables), total * weight
            )

    def _leg_counts(self) -> list[int]:
        """With as many as keep the legs within about d across a wide web."""
        section = self.beam.section
        apart = max(min(0.8 * section.height - self.cover, 600), 100)
        enough = min(2 * math.ceil(((section.width - 2 * self.cover) / apart + 1) / 2), 50)
        return sorted({2, enough, *([4] if section.width >= 400 else [])})

    def link_families(self) -> list[list[Links]]:
        """Each family is one size and number of legs, at ever wider spacings."""
        section, families = self.beam.section, [[NO_LINKS]]
        for size in () if self.is_slab else self._sizes("stirrup_sizes", self.stirrup_grade):
            diameter, area, _ = BAR_SIZES[size]
            material = self._material("stirrup_material", self.stirrup_grade, size)
            written = beyond_doubt(size) if size == "#10" else size  # a "#10" stirrup reads as 9.5 mm
            for legs in self._leg_counts():
                length = (
                    legs * (section.height - 2 * self.cover)
                    + 2 * (section.width - 2 * self.cover)
                    + legs * 12 * diameter
                )
                family = []
                for spacing, text in self._spacings(24):
                    stirrups = Stirrups.of(material, area, diameter, legs, spacing)._replace(
                        end=self.beam.length, size=size
                    )
                    table = {"material": self.stirrup_grade, "size": written, "legs": legs, "spacing": text}
                    if self.bend_strength:
                        stirrups = stirrups._replace(bend_strength=min(self._bend_stress, material.strength))
                        table["bend_strength"] = self.bend_strength
                    weight = area * length / spacing * DENSITY[material.type] * 1e-6
                    family.append(Links(f"{size}, {legs} legs at {text}", (stirrups,), (table,), weight))
                families.append(family)
        return families
