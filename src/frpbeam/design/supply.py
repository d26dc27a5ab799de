"""The bars and stirrups that a design may use, the round lengths that it works in, and their prices."""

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

_CLOSEST_SPACING_STEPS = 3  # 75 mm or 3 in
_MOST_LEGS = 50  # of one entry of a beam file
_WIDEST_LEG_SPACING = 600.0  # mm, in the codes that limit it
_WEB_FOR_FOUR_LEGS = 400.0  # mm; from this width, the inner legs have room for their bends
_LEG_SPACING_FOR_HIGH_SHEAR = 150.0  # mm; a closed #5 needs 127 mm for its two bends
_CLOSEST_LEGS = 60.0  # mm; about the two bends of the thinnest stirrup
_USUAL_ROW_GAP = 25.0  # mm, clear, between two rows of bars


class Size(NamedTuple):
    """One size of bar in one grade, in mm and mm². `name` is None for a bar known by its diameter."""

    name: str | None
    diameter: float
    area: float
    material: Material

    def layer(
        self, count: float, depth: float, spacing: float | None = None, spread: float | None = None
    ) -> Layer:
        """Return a layer of `count` bars of this size, at a depth below the top face.

        Lengths are in mm. `spacing` is given for a slab's bars, whose count may be a fraction. `spread` is
        the width across which the bars stand; None means the web.
        """
        area = count * self.area
        return Layer(self.material, area, depth, self.diameter, count, spacing, spread, size=self.name)


class BarSupply:
    """The sizes, grades and prices that a file's [design] table allows, with defaults for the rest.

    `sizes` and `stirrup_sizes` are thinnest first; a slab has no stirrup sizes. `given_stirrups_index` says
    which entry of the file's own stirrups has the chosen grade, and so gives the bend; None if no entry has.
    """

    def __init__(self, beam: Beam, code: Code) -> None:
        self.beam = beam
        self.code = code
        self.settings = beam.file.design
        self.steps = Steps.of(beam)
        self.prices = Prices.of(self.settings)
        self.cover = beam.file.section.cover or 0.0
        grade = self.settings.material or self._default_grade()
        self.sizes = self._read_sizes("sizes", "material", grade)
        self.stirrup_sizes: list[Size] = []
        self.given_stirrups_index: int | None = None
        if not code.is_slab:
            stirrup_grade = self.settings.stirrup_material or self._default_stirrup_grade(grade)
            self.stirrup_sizes = self._read_sizes("stirrup_sizes", "stirrup_material", stirrup_grade)
        given_grades = [stirrups.material.name for stirrups in beam.stirrups]
        if self.stirrup_sizes and self.stirrup_sizes[0].material.name in given_grades:
            self.given_stirrups_index = given_grades.index(self.stirrup_sizes[0].material.name)

    def _default_grade(self) -> str:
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

    def _default_stirrup_grade(self, bar_grade: str) -> str:
        """Return the grade of the file's first FRP stirrups, or else the grade of the bars."""
        for stirrups in self.beam.stirrups:
            if not stirrups.material.is_steel:
                return stirrups.material.name
        return bar_grade

    def _size_names(self, key: str, grade: str) -> tuple[str, ...]:
        """Return the sizes that a key of [design] lists, or else those of a built-in grade or of the code.

        By default, stirrups take the three thinnest.
        """
        given = self.settings.model_fields_set
        if key in given:
            return getattr(self.settings, key)
        if grade not in GRADES and "sizes" in given and all(name[0] == "Ø" for name in self.settings.sizes):
            return "Ø10", "Ø12", "Ø16"
        names = self.code.sizes
        if grade in GRADES:
            _, series = GRADES[grade]
            names = series[1:]
        if key == "sizes":
            return names
        return names[:3]

    def _read_sizes(self, key: str, grade_key: str, grade: str) -> list[Size]:
        """Return the sizes for a key of [design], thinnest first. A bad grade is blamed on `grade_key`."""
        sizes = []
        for name in dict.fromkeys(self._size_names(key, grade)):
            try:
                material = find_material(self.beam.file, grade, name)
            except ValueError as error:
                raise refuse(f"design.{grade_key}", str(error)) from None
            if material is None or material.is_steel:
                raise refuse(f"design.{grade_key}", "must be an FRP grade, as these codes do not count steel")
            if name in BAR_SIZES:
                sizes.append(Size(name, BAR_SIZES[name].diameter, float(BAR_SIZES[name].area), material))
            else:
                diameter = float(name[1:])  # as in "Ø16"
                sizes.append(Size(None, diameter, math.pi * diameter**2 / 4, material))
        return sorted(sizes, key=lambda size: size.area)

    def cost_of(self, layer: Layer, length: float) -> float:
        """Return the price of a layer's bars, if they are straight and `length` mm long."""
        return self.prices.of_pieces(weight_of(layer.material, layer.area, length), layer.count)

    @property
    def closest_spacing(self) -> float:
        """The closest spacing that a design gives to stirrups or to a slab's bars, in mm."""
        return _CLOSEST_SPACING_STEPS * self.steps.spacing

    def spacings(self, most_steps: int) -> list[float]:
        """Return the round spacings in mm, from the closest up to `most_steps` steps of 25 mm or 1 in.

        The closest is three steps: 75 mm or 3 in.
        """
        return [steps * self.steps.spacing for steps in range(_CLOSEST_SPACING_STEPS, most_steps + 1)]

    def stirrup_types(self) -> list[Stirrups]:
        """Return stirrups of each size and number of legs that fit the webs, at the closest spacing.

        Those with the fewest legs come first, and among them the thinnest. The list is empty for a slab.
        """
        if not self.stirrup_sizes:
            return []
        webs = self.beam.section.webs
        usual_legs = self._usual_legs()
        types = []
        for legs in usual_legs:
            for size in self.stirrup_sizes:
                types.append(self.stirrups(size, legs * webs))
        for legs in self._legs_for_high_shear(usual_legs[-1]):
            types.append(self.stirrups(self.stirrup_sizes[-1], legs * webs))
        return [stirrups for stirrups in types if self._can_be_bent(stirrups)]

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
        """Return the fewest legs, an even number, that stand at most `spacing` apart in the widest web."""
        section = self.beam.section
        web = section.width
        if section.webs != 1:
            web = max(stem.thickness for stem in section.stems)
        spaces = (web - 2 * self.cover) / min(spacing, _WIDEST_LEG_SPACING)
        return min(max(2 * math.ceil((spaces + 1) / 2), 2), self._most_legs())

    def _legs_for_high_shear(self, usual_legs: int) -> list[int]:
        """Return up to two larger numbers of legs: the most that a web has room for, and half way to that."""
        section = self.beam.section
        spaces = (section.width / section.webs - 2 * self.cover) / _LEG_SPACING_FOR_HIGH_SHEAR
        most = min(2 * math.floor((spaces + 1) / 2), self._most_legs())
        if most <= usual_legs:
            return []
        half_way = 2 * math.ceil((usual_legs + most) / 4)
        return sorted({half_way, most})

    def _most_legs(self) -> int:
        """Return the largest even number of legs in each web that a beam file can hold."""
        return _MOST_LEGS // (2 * self.beam.section.webs) * 2

    def stirrups(self, size: Size, legs: int) -> Stirrups:
        """Return stirrups of a size along the whole member, at the closest spacing.

        That spacing is 75 mm or 3 in. `legs` counts the legs of all the webs together.
        """
        plain = Stirrups.of(size.material, size.area, size.diameter, legs, self.closest_spacing)
        return self._with_given_bend(plain)._replace(end=self.beam.length, size=size.name)

    def _can_be_bent(self, stirrups: Stirrups) -> bool:
        return Frames.of(self.beam.section, self.cover, stirrups, {}).can_be_bent

    def _with_given_bend(self, stirrups: Stirrups) -> Stirrups:
        """Return stirrups with the bend strength and radius of the file's own, scaled to their diameter."""
        if self.given_stirrups_index is None:
            return stirrups
        table = self.beam.file.stirrups[self.given_stirrups_index]
        given = self.beam.stirrups[self.given_stirrups_index]
        if table.bend_strength:
            stirrups = stirrups._replace(bend_strength=min(table.bend_strength, stirrups.material.strength))
        if table.bend_radius:
            radius = given.bend_radius / given.diameter * stirrups.diameter
            stirrups = stirrups._replace(bend_radius=rounded_up(radius, 0.01))
        return stirrups
