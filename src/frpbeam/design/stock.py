"""The bars that a design may use, the round lengths that it works in, and their prices."""

import math
from typing import NamedTuple

from frpbeam.codes.base import Code
from frpbeam.detailing.quantities import Prices, weight_of
from frpbeam.model.bars import Layer, Material, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import BAR_SIZES, GRADES
from frpbeam.model.errors import refuse
from frpbeam.model.input.build_reinforcement import find_material
from frpbeam.reinforcement.rounding import Steps, rounded_up
from frpbeam.reinforcement.stirrups import Frames


class Size(NamedTuple):
    """`name` is None for a bar known by its diameter."""

    name: str | None
    diameter: float
    area: float
    material: Material

    def layer(
        self, count: float, depth: float, spacing: float | None = None, spread: float | None = None
    ) -> Layer:
        area = count * self.area
        return Layer(self.material, area, depth, self.diameter, count, spacing, spread, size=self.name)


class Stock:
    def __init__(self, beam: Beam, code: Code) -> None:
        self.beam, self.code = beam, code
        self.settings = beam.file.design
        self.steps, self.prices = Steps.of(beam), Prices.of(self.settings)
        self.cover = beam.file.section.cover or 0.0
        grade = self.settings.material or self._usual_grade()
        own = [each.material.name for each in beam.stirrups if not each.material.is_steel]
        stirrup_grade = self.settings.stirrup_material or (own or [grade])[0]
        self.sizes = self._sizes("sizes", "material", grade)
        self.stirrup_sizes = (
            [] if code.is_slab else self._sizes("stirrup_sizes", "stirrup_material", stirrup_grade)
        )
        # The file's own stirrups of that grade say how they are bent.
        self.sample = next((n for n, s in enumerate(beam.stirrups) if s.material.name == stirrup_grade), None)

    def _usual_grade(self) -> str:
        in_use = [layer.material.name for layer in self.beam.layers if not layer.material.is_steel]
        listed = [name for name, material in self.beam.file.materials.items() if material.type != "steel"]
        if not in_use and len(listed) > 1:
            raise refuse("design.material", f"is missing; name the bars' grade, one of: {', '.join(listed)}")
        built_in = [grade for grade, (_, sizes) in GRADES.items() if self.code.sizes[0] in sizes]
        return (in_use or listed or built_in)[0]

    def _names(self, key: str, grade: str) -> tuple[str, ...]:
        """The file's; else those of a built-in grade, or the code's own. Stirrups take the first three."""
        given = self.settings.model_fields_set
        if key in given:
            return getattr(self.settings, key)
        if grade not in GRADES and "sizes" in given and all(name[0] == "Ø" for name in self.settings.sizes):
            return "Ø10", "Ø12", "Ø16"
        names = GRADES[grade][1][1:] if grade in GRADES else self.code.sizes
        return names if key == "sizes" else names[:3]

    def _sizes(self, key: str, grade_key: str, grade: str) -> list[Size]:
        """Thinnest first."""
        found = []
        for name in dict.fromkeys(self._names(key, grade)):
            try:
                material = find_material(self.beam.file, grade, name)
            except ValueError as error:
                raise refuse(f"design.{grade_key}", str(error)) from None
            if material is None or material.is_steel:
                raise refuse(f"design.{grade_key}", "must be an FRP grade, as these codes do not count steel")
            if name in BAR_SIZES:
                found.append(Size(name, BAR_SIZES[name].diameter, float(BAR_SIZES[name].area), material))
            else:
                found.append(Size(None, float(name[1:]), math.pi * float(name[1:]) ** 2 / 4, material))
        return sorted(found, key=lambda size: size.area)

    def cost_of(self, layer: Layer, length: float) -> float:
        return self.prices.of_pieces(weight_of(layer.material, layer.area, length), layer.count)

    def spacings(self, most_steps: int) -> list[float]:
        """Closest first."""
        return [steps * self.steps.spacing for steps in range(3, most_steps + 1)]

    def stirrup_families(self) -> list[Stirrups]:
        """Each size and number of legs that the webs have room for, at the closest spacing."""
        section = self.beam.section
        web = section.width / section.webs
        apart = max(min(0.8 * section.height - self.cover, 600), 100)  # about d
        enough = min(2 * math.ceil(((web - 2 * self.cover) / apart + 1) / 2), 50 // (2 * section.webs) * 2)
        every = (
            self.stirrups(size, legs * section.webs)
            for legs in sorted({2, enough, *([4] if web >= 400 else [])})
            for size in self.stirrup_sizes
        )
        return [each for each in every if self._can_be_bent(each)]

    def stirrups(self, size: Size, legs: int) -> Stirrups:
        plain = Stirrups.of(size.material, size.area, size.diameter, legs, self.spacings(3)[0])
        return self._bent_as_given(plain)._replace(end=self.beam.length, size=size.name)

    def _can_be_bent(self, stirrups: Stirrups) -> bool:
        section = self.beam.section
        return Frames.of(section, self.cover, stirrups, {}).can_be_bent

    def _bent_as_given(self, stirrups: Stirrups) -> Stirrups:
        """Another size gets a radius of as many diameters."""
        if self.sample is None:
            return stirrups
        table, given = self.beam.file.stirrups[self.sample], self.beam.stirrups[self.sample]
        if table.bend_strength:
            stirrups = stirrups._replace(bend_strength=min(table.bend_strength, stirrups.material.strength))
        if table.bend_radius:
            radius = given.bend_radius / given.diameter * stirrups.diameter
            stirrups = stirrups._replace(bend_radius=rounded_up(radius, 0.01))
        return stirrups
