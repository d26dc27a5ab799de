"""What a design code must supply. A new code is one subclass of `Code`, marked with `@register_code`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

from ..methods.section_terms import Namer, SectionTerms, Source, StirrupTerms, section_terms
from ..methods.terms import Value, let, minimum, sqrt
from ..model.beam import Beam, Concrete, Layer, Stirrups
from ..model.errors import Problem, nearest, quoted, refuse
from ..model.fields import as_keyword
from .layout import Row

# How well a rule is verified, from best to worst. No standard's own text has been seen.
SECONDARY, DERIVED, UNCHECKED, DOUBTFUL = STATUSES = ("secondary", "derived", "unchecked", "doubtful")
STATUS_NOTE = (
    "The standard's own text was not available, so confirm each rule and clause number: secondary = seen in "
    "other sources; derived = mathematics reproduced; unchecked = from general knowledge; "
    "doubtful = safe reading taken."
)


class Rule(NamedTuple):
    clause: str
    status: str


class Outcome(NamedTuple):
    """A check at one place. Demand and capacity are None if it could not be made; `note` says why."""

    id: str
    demand: Value
    capacity: Value
    kind: str
    note: str = ""


class Code(ABC):
    """A code applied to one beam's concrete and settings. `name` decides if its arithmetic is recorded."""

    id: ClassVar[str]
    title: ClassVar[str]
    combinations: ClassVar[Any]  # an `actions.combinations.Rules`
    own_keys: ClassVar[
        tuple[str, ...]
    ]  # of [check] and [[stirrups]]: those it uses, of the ones that not all do
    rules: ClassVar[dict[str, Rule]]  # by check id, and by the symbol of any step with a rule of its own
    shear_follows_moment: ClassVar[bool] = False
    default_kb: ClassVar[float] = 1.2
    modulus_factor: ClassVar[float] = 4700
    cracking_factor: ClassVar[float] = 0.62
    time_factors: ClassVar[dict[int, float]] = {3: 1.0, 6: 1.2, 12: 1.4, 60: 2.0}
    inertia: ClassVar[Any] = None  # an effective inertia; or None to integrate the curvature, as CSA does
    local_inertia: ClassVar[Any] = None  # the law of one section that lies behind the effective inertia

    def __init__(self, beam: Beam, name: Namer, is_slab: bool) -> None:
        self.geometry = beam.section
        self.settings = beam.file.check
        self.name = name
        self.is_slab = is_slab
        given = beam.file.concrete
        fc = name("f'_c", beam.concrete.fc, "stress", "Specified concrete strength")
        self.concrete = Concrete(
            fc,
            self._given_or(
                "E_c", given.modulus, self.modulus_factor * sqrt(fc), "modulus", "Concrete modulus"
            ),
            self._given_or(
                "f_r", given.tensile_strength, self.cracking_factor * sqrt(fc), "stress", "Cracking stress"
            ),
        )
        self.kb = name("k_b", self.settings.kb or self.default_kb, "ratio", "Bond coefficient")
        self._sections: dict[Any, SectionTerms] = {}

    def _given_or(self, symbol: str, given: float | None, rule: Value, kind: str, note: str) -> Value:
        return (
            let(symbol, rule, kind, note)
            if given is None
            else self.name(symbol, given, kind, f"{note}, as given")
        )

    def rule_of(self, symbol: str) -> Rule | None:
        """An inertia keeps its rule under a further label, as in "I_e,D"."""
        return self.rules.get("I_e" if symbol.startswith("I_e") else symbol)

    def section(self, source: Source) -> SectionTerms:
        """With the bars' design strength."""
        layers = self.geometry.tension_layers(source.layers, source.bending)
        if (key := (layers, source.bending)) not in self._sections:
            s = section_terms(source._replace(layers=layers), self.name, self.concrete, self.reduction)
            what = "bar" if len({layer.material.modulus for layer in layers}) == 1 else "equivalent bar"
            self._sections[key] = s.but(ffu=self.design_strength("f_fu", float(s.ffu), s.fibre, what))
        return self._sections[key]

    def reduction(self, fibre: str) -> float:
        """The environmental factor."""
        return 1.0

    def design_strength(self, symbol: str, guaranteed: float, fibre: str, what: str) -> Value:
        return self.name(symbol, guaranteed, "stress", f"Guaranteed {what} strength")

    def stirrups(self, stirrups: Stirrups) -> StirrupTerms:
        fibre = stirrups.material.type
        return StirrupTerms.of(stirrups, self.name)._replace(
            strength=self.design_strength("f_fuv", stirrups.material.strength, fibre, "stirrup"),
            bend_strength=self.design_strength("f_fb", stirrups.bend_strength, fibre, "bend"),
        )

    def time_factor(self) -> float:
        """Between the tabulated durations, the next longer one's."""
        months = self.settings.sustained_months
        given = self.settings.time_factor
        return (
            next((f for most, f in self.time_factors.items() if months <= most), 2.0)
            if given is None
            else given
        )

    def stirrup_threshold(self) -> Value:
        given = self.settings.stirrup_threshold
        share = (1.0 if self.is_slab else 0.5) if given is None else given
        return self.name(
            "k_v", share, "ratio", "Share of the concrete's resistance above which stirrups are needed"
        )

    def gross_area(self, s: SectionTerms) -> Value:
        return self.name("A_g", self.geometry.area, "area", "Gross area")

    def slab_rules(self, s: SectionTerms, row: Row, ratio: Value) -> Iterator[Outcome]:
        given = self.settings.slab_minimum_ratio
        least = self._given_or("rho_min", given, ratio, "ratio", "Least ratio of a slab") * self.gross_area(s)
        yield Outcome("slab-minimum", let("A_min", least, "area", "Least area"), s.Af, "area")
        limit = let("s_max", minimum(3 * s.h, 300), "length", "Widest spacing in a slab")
        yield Outcome("slab-spacing", row.terms(self.name).s, limit, "length")

    def bar_stress(self, s: SectionTerms, M: Value, layer: Layer, symbol: str) -> Value:
        """In one layer of the cracked elastic section."""
        if len(s.tension_layers) == 1 and s.hf is None:
            return let(symbol, M / (s.Af * s.d * (1 - s.k / 3)), "stress", "Bar stress")
        depth, modulus = self.layer_terms(s, layer)
        return let(symbol, modulus / s.Ec * M * (depth - s.k * s.d) / s.Icr, "stress", "Bar stress")

    def layer_terms(self, s: SectionTerms, layer: Layer) -> tuple[Value, Value]:
        assert s.source is not None
        if len(s.tension_layers) == 1:
            return s.d, s.Ef
        return (
            self.name(
                "d_i", self.geometry.depth_of(layer, s.source.bending), "length", "Depth of this layer"
            ),
            self.name("E_fi", layer.material.modulus, "modulus", "Modulus of this layer"),
        )

    def stress_rule(
        self, id: str, s: SectionTerms, M: Value, layer: Layer, share: float | None, key: str
    ) -> Outcome:
        """A layer's stress against a share of its design strength."""
        if share is None:
            return Outcome(
                id, None, None, "stress", f"the code has no limit for {layer.material.type}; set check.{key}"
            )
        strength = self.design_strength("f_fu", layer.material.strength, layer.material.type, "bar")
        limit = self.name("k_lim", share, "ratio", "Allowed share of the strength") * strength
        return Outcome(
            id, self.bar_stress(s, M, layer, "f_fs"), let("f_lim", limit, "stress", "Stress limit"), "stress"
        )

    def out_of_scope(self, fibres: set[str]) -> list[Problem]:
        """Why the code cannot be applied to these fibres at all."""
        return []

    def cautions(self, beam: Beam) -> list[str]:
        return []

    def settings_shown(self) -> dict[str, Any]:
        """The code's own entries of [check], with their defaults filled in."""
        return {}

    def anchoring_moment(self, s: SectionTerms) -> Value:
        """The moment in the end-anchorage rule, ld <= M/V + la."""
        return self.resistance(s)

    @abstractmethod
    def resistance(self, s: SectionTerms) -> Value:
        """The design moment strength."""

    @abstractmethod
    def ultimate_stress(self, s: SectionTerms) -> Value:
        """The bar stress that goes with it."""

    @abstractmethod
    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """Whatever the code asks of the bars besides flexure, such as a minimum."""

    @abstractmethod
    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]: ...

    @abstractmethod
    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome: ...

    @abstractmethod
    def shear_depth(self, s: SectionTerms) -> Value:
        """How far from a support the critical section lies."""

    @abstractmethod
    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        """Must take arrays too. `near_support` is true within 2.5 d of one that bears on the beam."""

    @abstractmethod
    def development_length(self, s: SectionTerms, stress: Value, layer: Layer, row: Row) -> Value: ...

    @abstractmethod
    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        """The deflection that the long-term limit applies to."""


CODES: dict[str, type[Code]] = {}


def register_code(code: type[Code]) -> Any:
    CODES[code.id] = code
    return code


def find_code(id: str) -> type[Code]:
    wanted = as_keyword(id)
    if wanted not in CODES:
        raise refuse("code", f"{quoted(id)} is not a code that frpbeam checks; {nearest(wanted, CODES)}")
    return CODES[wanted]
