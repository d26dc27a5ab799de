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
        """Return the reasons why this design code cannot be applied to the beam at all.

        They are returned, not raised, and the list is empty if the code applies. `beam` has had its steel
        bars removed.
        """
        return []

    def cautions(self, beam: Beam) -> list[Notice]:
        """Return the warnings about a beam that only this design code gives; by default, none.

        `beam` has had its steel bars removed.
        """
        return []

    def own_requirements(self, beam: Beam) -> Iterable[tuple[str, str]]:
        """Return the requirements of this design code alone that cannot be checked from a beam file.

        Each is an id and its text, for the engineer to confirm. By default there are none.
        """
        return ()

    def settings_shown(self) -> ShownSettings:
        """Return the settings of the beam file's [check] table that only this design code uses, for a report.

        They are by key, with their defaults filled in.
        """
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
        """Yield the checks of the tension bars besides flexure, such as their least area.

        Mu is the factored moment, in N·mm. `row` is the row of tension bars nearest the tension face.
        """

    @abstractmethod
    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """Return the least area of a slab's transverse bars, over its gross area. Ef and ffu are in MPa."""

    @citable
    def required_share(self, s: SectionTerms, Mu: Value) -> Value:
        """Return the area of bars that the factored moment Mu needs, over the area provided, and at most 1.

        It is taken as Mu over the design strength, which is safe as long as strength grows no faster than
        area.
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

        Vu and Mu are the factored shear and moment, in N and N·mm. `near_support` is true within 2.5 d of a
        support that bears on the beam.
        """

    def spiral_rules(self, s: SectionTerms, Vu: Value, core: float) -> Iterable[Outcome]:
        """Return the checks that a spiral must meet and separate hoops need not; by default, none.

        Vu is the factored shear in N, and `core` is the spiral's outside diameter in mm.
        """
        return ()

    # Service

    @abstractmethod
    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Yield the checks of cracking and of stress under the service moment Ms, in N·mm.

        `row` is the row of tension bars nearest the tension face.
        """

    @abstractmethod
    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """Return two limits on the spacing of bars for crack control, in mm.

        The widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit.
        ffs and Ef are the bars' service stress and modulus, in MPa.
        """

    @abstractmethod
    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Return the creep rupture check of one layer of bars, under the sustained moment M in N·mm."""

    def sustained_concrete_rules(self, s: SectionTerms, M: Value) -> Iterable[Outcome]:
        """Return the checks of the concrete's stress under the sustained moment, if the code has any."""
        return ()

    def stress_rule(
        self, id: str, s: SectionTerms, M: Value, layer: Layer, share: float | None, key: str
    ) -> Outcome:
        """Return the check of the stress in one layer of bars against a `share` of its design strength.

        The stress is that of the cracked elastic section under the moment M, in N·mm. `id` names the check.
        If `share` is None, the outcome is "not checked", and its note asks for the `key` of the beam file's
        [check] table that gives a share.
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
        """Return the deflection that the code's long-term limit applies to, in mm.

        `total`, `live` and `sustained` are the immediate deflections under the whole service load, the live
        load and the sustained load.
        """

    def time_factor(self) -> float:
        """Return the factor on the immediate deflection under sustained load, for creep and shrinkage.

        It is the beam file's if the file gives one, and otherwise the code's for the duration of the load. A
        duration between two of the code's takes the factor of the longer one.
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
        """Return the length of straight bar that develops a `stress` in MPa, in mm.

        `layer` holds the bar, and `row` is all the bars that stand side by side with it. `share` is the area
        of bars needed over the area provided, which shortens the length; None takes no such credit. The
        code's least length still applies.
        """

    @abstractmethod
    def hook_length(self, s: SectionTerms, layer: Layer) -> Value:
        """Return the development length of a standard 90° hook, in mm."""

    @abstractmethod
    def anchoring_moment(self, s: SectionTerms) -> Value:
        """Return the moment strength M of the rule on end anchorage, ld <= M/V + la, in N·mm.

        In that rule ld is the development length, V the factored shear, and la the length of bar past the
        support.
        """

    def stirrup_share(self, s: SectionTerms) -> Value:
        """Return the stirrups' part of the design shear strength, in N, for anchoring bars at an end pin.

        It reduces the pull on a straight bar there. It is zero unless the code gives that credit.
        """
        return 0.0

    # Spacing and cover

    @property
    @abstractmethod
    def layer_gap(self) -> float:
        """The least clear gap between two layers of bars, in mm."""

    @abstractmethod
    def least_gap(self, db: Value, aggregate: Value) -> Value:
        """Return the least clear gap between bars that stand side by side, in mm.

        db is the bars' diameter, and `aggregate` the size of the coarse aggregate, in mm.
        """

    def least_cover(self, diameter: float) -> float | None:
        """Return the least clear cover to a bar of this diameter, in mm; None if the code sets none."""
        return None


def area_ratio(Mu: Value, strength: Value) -> Value:
    """Return the area of bars needed over the area provided: the factored moment Mu over the `strength`.

    Both are in N·mm, and the result is at most 1. It assumes that strength is proportional to area.
    """
    return let("r_A", minimum(Mu / strength, 1), "ratio", "Area needed over area given")


CODES: dict[str, type[Code]] = {}
CodeClass = TypeVar("CodeClass", bound=type[Code])


def register_code(code: CodeClass) -> CodeClass:
    """Add a design code's class to `CODES` under its id, and return the class. This is a decorator.

    The command line, the web page and the Python API then all offer the code.
    """
    CODES[code.id] = code
    return code


def find_code(id: str) -> type[Code]:
    """Return the code with this id. An unknown id raises an `InputError` that suggests the nearest."""
    wanted = as_keyword(id)
    if wanted not in CODES:
        raise refuse("code", f"{quoted(id)} is not a code that frpbeam checks; {nearest(wanted, CODES)}")
    return CODES[wanted]
