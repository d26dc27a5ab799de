"""The rules that a design code must supply, and the register of codes.

A new code is one subclass of `Code`, marked with `@register_code`. `Code` holds no standard's formula. Its
data are listed in `profile.py`, and its materials and sections are in `sections.py`.

Units are N, mm and MPa. `s` is a section, `Mu` and `Vu` are factored, and `Ms` is a service moment.
`row` is the outer row of the bars in tension.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import TypeVar

from frpbeam.codes.outcome import Outcome, not_checked
from frpbeam.codes.sections import CodeSections
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Condition, Value, citable, let, minimum
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.errors import Problem, nearest, quoted, refuse
from frpbeam.model.input.fields import as_keyword
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.rows import Row

ShownSettings = dict[str, float | bool | str]  # entries of [check], by key


class Code(CodeSections):
    """A design code, applied to one beam's concrete and settings. The checks call these methods."""

    # Scope

    @abstractmethod
    def least_concrete_strength(self) -> float:
        """Return the least specified strength of concrete that the code allows, in MPa."""

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        """Return the reasons why the code cannot be applied at all. `beam` has had its steel removed."""
        return []

    def cautions(self, beam: Beam) -> list[Notice]:
        """Return the warnings that only this code gives. `beam` has had its steel removed."""
        return []

    def own_requirements(self, beam: Beam) -> Iterable[tuple[str, str]]:
        """Return what only this code requires and a file cannot show, each as an id and its text."""
        return ()

    def settings_shown(self) -> ShownSettings:
        """Return the code's own entries of [check] for a report, with their defaults filled in."""
        return {}

    # Flexure

    @abstractmethod
    def resistance(self, s: SectionTerms) -> Value:
        """Return the design moment strength, in N·mm."""

    @abstractmethod
    def ultimate_stress(self, s: SectionTerms) -> Value:
        """Return the stress in the bars when the section reaches its moment strength, in MPa."""

    @abstractmethod
    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """Yield the checks of the tension bars besides flexure, such as their least area."""

    @abstractmethod
    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """Return the least area of a slab's transverse bars, over its gross area. Ef and ffu are in MPa."""

    @citable
    def required_share(self, s: SectionTerms, Mu: Value) -> Value:
        """Return the area of bars that Mu needs over the area given, and at most 1.

        It is taken as Mu over the strength, which is safe as long as strength grows no faster than area.
        """
        return area_ratio(Mu, self.resistance(s))

    # Shear

    @abstractmethod
    def shear_depth(self, s: SectionTerms) -> Value:
        """Return the distance from a support to the critical section for shear, in mm."""

    @abstractmethod
    def shear_rules(
        self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Condition
    ) -> Iterator[Outcome]:
        """Yield the checks of shear strength and of the stirrups. The arguments may be arrays.

        `near_support` is true within 2.5 d of a support that bears on the beam.
        """

    def spiral_rules(self, s: SectionTerms, Vu: Value, core: float) -> Iterable[Outcome]:
        """Return the checks that a spiral must meet and hoops need not. `core` is its outside diameter."""
        return ()

    # Service

    @abstractmethod
    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Yield the checks of cracking and of stress under the service moment."""

    @abstractmethod
    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """Return two limits on the spacing of bars at a stress ffs, in mm, for crack control.

        The widest spacing is the first limit less 2.5 times the cover, and at most the second limit.
        """

    @abstractmethod
    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Return the check of one layer's stress under the sustained moment, against creep rupture."""

    def sustained_concrete_rules(self, s: SectionTerms, M: Value) -> Iterable[Outcome]:
        """Return the checks of the concrete's stress under the sustained moment, if the code has any."""
        return ()

    def stress_rule(
        self, id: str, s: SectionTerms, M: Value, layer: Layer, share: float | None, key: str
    ) -> Outcome:
        """Return the check `id` of a layer's stress under M, against a `share` of its design strength.

        With no share the check is not made, and its note asks for the `key` of [check] that gives one.
        """
        fibre = layer.material.type
        if share is None:
            reason = f"the code has no limit for {fibre}; set check.{key}"
            return not_checked(id, "stress", reason)
        strength = self.bar_strength(layer.material.strength, fibre)
        allowed = self.name("k_lim", share, "ratio", "Allowed share of the strength")
        limit = let("f_lim", allowed * strength, "stress", "Stress limit")
        return Outcome(id, self.bar_stress(s, M, layer), limit, "stress")

    # Deflection

    @abstractmethod
    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        """Return the deflection that the long-term limit applies to, from three immediate ones, in mm."""

    def time_factor(self) -> float:
        """Return the factor on the sustained deflection: the file's if it gives one, or the code's.

        A duration between two of the code's takes the factor of the longer one.
        """
        if self.settings.time_factor is not None:
            return self.settings.time_factor
        for months, factor in self.time_factors.items():
            if self.settings.sustained_months <= months:
                return factor
        return max(self.time_factors.values())

    def live_deflection_limit(self, is_overhang: bool) -> float:
        """Return the span over the allowed deflection under live load, such as 360."""
        return self.settings.live_deflection_limit

    # Anchorage

    @abstractmethod
    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """Return the length of straight bar that develops a stress in MPa, in mm.

        `share` is the area needed over the area given. It shortens the length, but not below the least one.
        """

    @abstractmethod
    def hook_length(self, s: SectionTerms, layer: Layer) -> Value:
        """Return the development length of a standard 90° hook, in mm."""

    @abstractmethod
    def anchoring_moment(self, s: SectionTerms) -> Value:
        """Return the moment M of the rule on end anchorage, ld <= M/V + la, in N·mm."""

    def stirrup_share(self, s: SectionTerms) -> Value:
        """Return the factored shear, in N, that stirrups take off a straight bar anchored at an end pin."""
        return 0.0

    # Spacing and cover

    @property
    @abstractmethod
    def layer_gap(self) -> float:
        """The least clear gap between two layers of bars, in mm."""

    @abstractmethod
    def least_gap(self, db: Value, aggregate: Value) -> Value:
        """Return the least clear gap between the bars of a row, from their diameter and the aggregate's."""

    def least_cover(self, diameter: float) -> float | None:
        """Return the least clear cover to a bar of this diameter, in mm; None if the code sets none."""
        return None


def area_ratio(Mu: Value, strength: Value) -> Value:
    """Return the area of bars needed over the area given, if the moment strength is proportional to area."""
    return let("r_A", minimum(Mu / strength, 1), "ratio", "Area needed over area given")


CODES: dict[str, type[Code]] = {}
CodeClass = TypeVar("CodeClass", bound=type[Code])


def register_code(code: CodeClass) -> CodeClass:
    """Add a class to `CODES` under its id, so that every front offers it, and return the class."""
    CODES[code.id] = code
    return code


def find_code(id: str) -> type[Code]:
    """Return the code with this id. An unknown id raises an `InputError` that suggests the nearest."""
    wanted = as_keyword(id)
    if wanted not in CODES:
        raise refuse("code", f"{quoted(id)} is not a code that frpbeam checks; {nearest(wanted, CODES)}")
    return CODES[wanted]
