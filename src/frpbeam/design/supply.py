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

_MOST_LEGS = 50  # of one entry of a beam file
_WIDEST_LEG_SPACING = 600.0  # in the codes that limit it
_WEB_FOR_FOUR_LEGS = 400.0  # from this width, the inner legs have room for their bends
_ROOMY_LEG_SPACING = 150.0  # a closed #5 needs 127 mm for its two bends
_CLOSEST_LEGS = 60.0  # about the two bends of the thinnest stirrup
_USUAL_ROW_GAP = 25.0  # clear, between two rows of bars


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
        grades = [each.material.name for each in beam.stirrups]
        chosen_grade = self.stirrup_sizes[0].material.name if self.stirrup_sizes else None
        self.sample = grades.index(chosen_grade) if chosen_grade in grades else None

    def _usual_grade(self) -> str:
        """Return the grade of the file's bars, or its only FRP, or else the code's built-in grade."""
        in_use = [layer.material.name for layer in self.beam.layers if not layer.material.is_steel]
        listed = [name for name, material in self.beam.file.materials.items() if material.type != "steel"]
        if not in_use and len(listed) > 1:
            raise refuse("design.material", f"is missing; name the bars' grade, one of: {', '.join(listed)}")
        built_in = [grade for grade, (_, sizes) in GRADES.items() if self.code.sizes[0] in sizes]
        if self.beam.file.materials and not in_use and not listed:
            raise refuse(
                "design.material",
                "is missing, and the file's only material is steel, which these codes do not count; "
                f'add an FRP under [materials], or name a built-in grade such as "{built_in[0]}"',
            )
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
        """Return each size and number of legs that the webs have room for, at the closest spacing."""
        if not self.stirrup_sizes:
            return []
        webs = self.beam.section.webs
        usual_legs = self._usual_legs()
        families = [self.stirrups(size, legs * webs) for legs in usual_legs for size in self.stirrup_sizes]
        thickest = self.stirrup_sizes[-1]
        families += [
            self.stirrups(thickest, legs * webs) for legs in self._legs_for_high_shear(usual_legs[-1])
        ]
        return [each for each in families if self._can_be_bent(each)]

    def _usual_legs(self) -> list[int]:
        """Return the numbers of legs in one web that are tried in every size, fewest first.

        The codes that limit the spacing of legs allow d, and at most 600 mm. The bars are not yet known,
        so there are enough legs for a usual d, and also for the least d that the bars could have.
        """
        section = self.beam.section
        usual_depth = 0.8 * section.height - self.cover
        bar = self.sizes[-1].diameter
        to_middle_of_rows = bar / 2 + (self.settings.layers - 1) * max(bar, _USUAL_ROW_GAP)
        least_depth = section.height - self.cover - self.stirrup_sizes[-1].diameter - to_middle_of_rows
        counts = {2, self._legs_within(max(usual_depth, 100.0))}
        counts.add(self._legs_within(max(min(least_depth, usual_depth), _CLOSEST_LEGS)))
        if section.width / section.webs >= _WEB_FOR_FOUR_LEGS:
            counts.add(4)
        return sorted(counts)

    def _legs_within(self, spacing: float) -> int:
        """Return the fewest legs, an even number, that stand no further apart in the widest web."""
        section = self.beam.section
        web = section.width if section.webs == 1 else max(stem.thickness for stem in section.stems)
        spaces = (web - 2 * self.cover) / min(spacing, _WIDEST_LEG_SPACING)
        return min(max(2 * math.ceil((spaces + 1) / 2), 2), self._most_legs())

    def _legs_for_high_shear(self, usual_legs: int) -> list[int]:
        """Return up to two larger numbers of legs: the most that a web has room for, and half way to that."""
        section = self.beam.section
        spaces = (section.width / section.webs - 2 * self.cover) / _ROOMY_LEG_SPACING
        most = min(2 * math.floor((spaces + 1) / 2), self._most_legs())
        half_way = 2 * math.ceil((usual_legs + most) / 4)
        return sorted({half_way, most}) if most > usual_legs else []

    def _most_legs(self) -> int:
        """Return the largest even number of legs in each web that a beam file can hold."""
        return _MOST_LEGS // (2 * self.beam.section.webs) * 2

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
