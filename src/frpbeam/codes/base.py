"""What a design code must supply. A new code is one subclass of `Code`, marked with `@register_code`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, wraps
from typing import Any, ClassVar, NamedTuple

from frpbeam.codes.clause import TEXT_NOT_SEEN, UNCHECKED, Rule
from frpbeam.codes.kinds import SHARED_CHECKS, CheckKind
from frpbeam.methods.section_terms import Namer, SectionTerms, Source, StirrupTerms, section_terms
from frpbeam.methods.terms import Value, let, maximum, minimum, sqrt, untraced, where
from frpbeam.model.bars import Layer, Stirrups, pooled
from frpbeam.model.beam import CRACKING_FACTOR, MODULUS_FACTOR, Beam, Concrete
from frpbeam.model.catalogue import INCH_SIZES
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.errors import Problem, nearest, quoted, refuse
from frpbeam.model.input.fields import as_keyword
from frpbeam.model.notice import Notice
from frpbeam.model.unit_names import INCH
from frpbeam.reinforcement.rows import Row

_BORROWED = Rule("as for steel bars", UNCHECKED)  # FRP codes lean on their parent codes for detailing


class Detailing(NamedTuple):
    """Where the codes' detailing differs."""

    lap_factor: float = 1.3
    laps_in_compression: bool = False  # are held to the length of those in tension
    side_bars_above: float = 450.0  # the height of a beam
    limits_flange_spread: bool = True
    limits_leg_spacing: bool = True
    limits_share_cut_off: bool = False
    counts_end_embedment: bool = True  # in ld <= M/V + la
    anchors_straight_ends: bool = False  # past the centre of an end pin, for the shear there
    shortens_bottom_bars_at_supports: bool = True  # by the ratio of areas
    doubts_shortened_embedment: bool = False  # by the ratio of areas, at an end that takes a moment
    widest_slab_spacing: float = 300.0
    transverse_margin: float = 0.0  # where their spacing must be less than its limit, and may not equal it
    largest_lapped: float = math.inf  # diameters
    hooked_sizes: tuple[float, float] = (0.0, math.inf)
    stirrup_sizes: tuple[float, float] = (0.0, math.inf)
    covered_sizes: tuple[float, float] = (0.0, math.inf)  # of any bar
    limits_spacing_in_compression: bool = False  # of a slab's bars
    strong_hook: float = 1040.0  # the design strength from which a hook's length stops growing


class Outcome(NamedTuple):
    """A check at one place. Demand and capacity are None if it could not be made; `note` says why."""

    id: str
    demand: Value
    capacity: Value
    kind: str
    note: str = ""
    is_hopeless: bool = False  # no demand would pass, so it is worse than any place where one would


def kept_by_section(rule: Callable[[Any, SectionTerms], Value]) -> Callable[[Any, SectionTerms], Value]:
    """Make a code work a rule out once for each section. A design asks for the same ones many times."""

    @wraps(rule)
    def kept(code: "Code", s: SectionTerms) -> Value:
        if code.name is not untraced:
            return rule(code, s)
        # A section's identity changes if it is sent to another process, so it is kept beside the value.
        known = code.kept.get(key := (rule.__name__, id(s)))
        if known is None or known[0] is not s:
            known = code.kept[key] = s, rule(code, s)
        return known[1]

    return kept


class Code(ABC):
    """A code applied to one beam's concrete and settings. `name` decides if its arithmetic is recorded."""

    id: ClassVar[str]
    title: ClassVar[str]
    combinations: ClassVar[Any]  # an `actions.combinations.Rules`
    own_keys: ClassVar[
        tuple[str, ...]
    ]  # of [check] and [[stirrups]]: those it uses, of the ones that not all do
    rules: ClassVar[dict[str, Rule]]  # by check id, and by the symbol of any step with a rule of its own
    fatigue_combinations: ClassVar[Any] = None  # likewise, if the code checks fatigue
    own_checks: ClassVar[dict[str, CheckKind]] = {}
    defaults: ClassVar[dict[str, Any]] = {}  # of [check], where they differ from the file format's
    detailing: ClassVar[Detailing] = Detailing()
    sizes: ClassVar[tuple[str, ...]] = INCH_SIZES[1:]  # that a design tries; the first three for stirrups
    status_note: ClassVar[str] = TEXT_NOT_SEEN
    never_checked: ClassVar[tuple[str, ...]] = (
        "torsion",
        "fire",
        "fatigue",
        "seismic design",
        "vibration",
        "lateral stability",
        "bearing on supports",
        "cover for durability",
        "bar size at points of inflection",
        "transverse bars of flanges",
    )
    is_for_bridges: ClassVar[bool] = False
    covers_circles: ClassVar[bool] = False
    has_inch_edition: ClassVar[bool] = False
    shear_follows_moment: ClassVar[bool] = False
    default_kb: ClassVar[float] = 1.2
    strongest_concrete: ClassVar[float] = math.inf
    cracking_factor: ClassVar[float] = CRACKING_FACTOR
    time_factors: ClassVar[dict[int, float]] = {3: 1.0, 6: 1.2, 12: 1.4, 60: 2.0}
    inertia: ClassVar[Any] = None  # an effective inertia; or None to integrate the curvature, as CSA does
    local_inertia: ClassVar[Any] = None  # the law of one section that lies behind the effective inertia

    def __init__(self, beam: Beam, name: Namer, is_slab: bool) -> None:
        self.geometry = beam.section
        self.settings = self.with_defaults(beam).file.check
        self.given_settings = beam.file.check.model_fields_set
        self.in_inches = self.has_inch_edition and beam.is_inch_pound
        self.is_determinate = {bending: beam.is_determinate(bending) for bending in BENDINGS}
        self.name = name
        self.is_slab = is_slab
        given = beam.file.concrete
        fc = name("f'_c", beam.concrete.fc, "stress", "Specified concrete strength")
        self.concrete = Concrete(
            fc,
            self._given_or("E_c", given.modulus, self.concrete_modulus(fc), "modulus", "Concrete modulus"),
            self._given_or(
                "f_r", given.tensile_strength, self.cracking_factor * sqrt(fc), "stress", "Cracking stress"
            ),
        )
        self.kb = name("k_b", self.settings.kb or self.default_kb, "ratio", "Bond coefficient")
        self.kept: dict[tuple[str, int], tuple[SectionTerms, Value]] = {}  # by `kept_by_section`
        self._sections: dict[Any, SectionTerms] = {}

    @classmethod
    def with_defaults(cls, beam: Beam) -> Beam:
        """The beam, with this code's own value for each setting that the file leaves out."""
        settings = beam.file.check
        missing = {key: value for key, value in cls.defaults.items() if key not in settings.model_fields_set}
        if not missing:
            return beam
        return replace(beam, file=beam.file.model_copy(update={"check": settings.model_copy(update=missing)}))

    @classmethod
    @cache
    def kinds(cls) -> dict[str, CheckKind]:
        """Its checks by id, in the order of a report: its own come before those of the bars' lengths."""
        shared = list(SHARED_CHECKS.items())
        cut = list(SHARED_CHECKS).index("development")
        return dict([*shared[:cut], *cls.own_checks.items(), *shared[cut:]])

    @classmethod
    def rule(cls, id: str) -> Rule:
        return cls.rules.get(id, _BORROWED)

    def length(self, millimetres: float, inches: float) -> float:
        """A limit as the edition in the file's units rounds it."""
        return inches * INCH if self.in_inches else millimetres

    def concrete_modulus(self, fc: Value) -> Value:
        """ACI's rule for normal-weight concrete, in MPa."""
        return MODULUS_FACTOR * sqrt(fc)

    def least_concrete_strength(self) -> float:
        """In MPa."""
        return 17.0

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
        if (key := (source.layers, source.bending)) not in self._sections:
            tension = self.geometry.tension_layers(source.layers, source.bending)
            layers = pooled(source.layers if self.geometry.is_circle else tension)
            if (alike := (layers, source.bending)) not in self._sections:
                self._sections[alike] = self._new_section(source._replace(layers=layers))
            self._sections[key] = self._sections[alike]
        return self._sections[key]

    def _new_section(self, source: Source) -> SectionTerms:
        s = section_terms(source, self.name, self.concrete, self.reduction, self.crushing_strain())
        what = "bar" if len({layer.material.modulus for layer in s.tension_layers}) == 1 else "equivalent bar"
        return s.but(ffu=self.design_strength("f_fu", float(s.ffu), s.fibre, what))

    def shear_section(self, s: SectionTerms) -> SectionTerms:
        if not self.geometry.is_circle:
            return s.for_shear()
        if (key := ("shear", s.source)) not in self._sections:
            self._sections[key] = s.for_shear()
        return self._sections[key]

    def reduction(self, fibre: str) -> float:
        """The environmental factor."""
        return 1.0

    def design_strength(self, symbol: str, guaranteed: float, fibre: str, what: str) -> Value:
        """In MPa. `symbol` and `what` name it in a report."""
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

    def live_deflection_limit(self, is_overhang: bool) -> float:
        """Span over the allowed deflection."""
        return self.settings.live_deflection_limit

    def stirrup_threshold(self) -> Value:
        """The share of the concrete's resistance above which stirrups are needed."""
        given = self.settings.stirrup_threshold
        share = (1.0 if self.is_slab else 0.5) if given is None else given
        return self.name(
            "k_v", share, "ratio", "Share of the concrete's resistance above which stirrups are needed"
        )

    def gross_area(self, s: SectionTerms) -> Value:
        return self.name("A_g", self.geometry.area, "area", "Gross area")

    def slab_rules(self, s: SectionTerms, row: Row, ratio: Value) -> Iterator[Outcome]:
        """The least area and the widest spacing of a slab's bars. `ratio` is the code's least Af/Ag."""
        given = self.settings.slab_minimum_ratio
        least = self._given_or("rho_min", given, ratio, "ratio", "Least ratio of a slab") * self.gross_area(s)
        yield Outcome("slab-minimum", let("A_min", least, "area", "Least area"), s.Af, "area")
        widest = self.length(self.detailing.widest_slab_spacing, 12)
        limit = let("s_max", minimum(3 * s.h, widest), "length", "Widest spacing in a slab")
        yield Outcome("slab-spacing", row.terms(self.name).s, limit, "length")

    def bar_stress(self, s: SectionTerms, M: Value, layer: Layer, symbol: str) -> Value:
        """In one layer of the cracked elastic section."""
        if len(s.tension_layers) == 1 and s.is_rectangular:
            return let(symbol, M / (s.Af * s.d * (1 - s.k / 3)), "stress", "Bar stress")
        depth, modulus = self.layer_terms(s, layer)
        return let(symbol, modulus / s.Ec * M * (depth - s.k * s.d) / s.Icr, "stress", "Bar stress")

    def layer_terms(self, s: SectionTerms, layer: Layer) -> tuple[Value, Value]:
        """One layer's depth from the compression face, in mm, and its modulus, in MPa."""
        assert s.source is not None
        depth = self.geometry.depth_of(layer, s.source.bending)
        if layer.ring:  # it may stand any way round, so with a bar nearest the stretched face
            depth = (self.geometry.height + layer.ring.diameter) / 2
        elif len(s.tension_layers) == 1:
            return s.d, s.Ef
        return (
            self.name("d_i", depth, "length", "Depth of this layer"),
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

    def crack_terms(self, s: SectionTerms, Ms: Value, row: Row) -> tuple[Value, Value, Value]:
        """The outer bars' stress and modulus, and the strain at the face over theirs."""
        depth, modulus = self.layer_terms(s, row.layers[0])
        beta = let(
            "beta",
            (s.h - s.k * s.d) / (depth - s.k * s.d),
            "ratio",
            "Strain at the face over that at the bars",
        )
        return self.bar_stress(s, Ms, row.layers[0], "f_fs"), modulus, beta

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """The widest spacing of bars, in mm, is the first less 2.5 covers, and at most the second.

        KDS 14 20 68 Eq. 4.4-1, for a crack of 0.7 mm.
        """
        return 0.805 * Ef / (ffs * self.kb), 0.658 * Ef / (ffs * self.kb)

    @property
    def layer_gap(self) -> float:
        return self.length(25.0, 1)

    def least_gap(self, db: Value, aggregate: Value) -> Value:
        """Clear, between the bars of a row: KDS 14 20 50, 4.2.2(1), in mm."""
        return maximum(db, 4 * aggregate / 3, self.layer_gap)

    def hook_length(self, s: SectionTerms, layer: Layer) -> Value:
        """To develop a standard 90° hook, in mm: KDS 14 20 68 Eq. 4.7-2, without its credit for cover."""
        db = self.name("d_b", layer.diameter, "length", "Bar diameter")
        ffu = self.design_strength("f_fu", layer.material.strength, layer.material.type, "bar")
        factor = where(ffu <= 520, 165, where(ffu < self.detailing.strong_hook, ffu / 3.1, 330))
        length = maximum(factor * db / sqrt(s.fc), 12 * db, self.length(230, 9))
        return let("l_dh", length, "length", "Development length of a hook")

    def required_share(self, s: SectionTerms, Mu: Value) -> Value:
        """The area that Mu needs over the area given. Strength grows no faster than area, so this is safe."""
        return let("r_A", minimum(Mu / self.resistance(s), 1), "ratio", "Area needed over area given")

    def stirrup_share(self, s: SectionTerms) -> Value:
        """The factored shear that the stirrups may be counted on for, in anchoring a straight end."""
        return 0.0

    def spiral_rules(self, s: SectionTerms, Vu: Value, core: float) -> Iterable[Outcome]:
        """What a spiral must meet that hoops need not. `core` is its outside diameter."""
        return ()

    def sustained_concrete_rules(self, s: SectionTerms, M: Value) -> Iterable[Outcome]:
        return ()

    def least_cover(self, diameter: float) -> float | None:
        """Return the least clear cover to a bar of this diameter, in mm; None if the code sets none."""
        return None

    def own_requirements(self, beam: Beam) -> Iterable[tuple[str, str]]:
        """Each as an id and its text."""
        return ()

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        """Why the code cannot be applied at all. The beam has no steel."""
        return []

    def cautions(self, beam: Beam) -> list[Notice]:
        """Return the warnings that only this code gives. The beam has no steel."""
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
    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Cracking and stress under the service moment."""

    @abstractmethod
    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """One layer's stress under the sustained moment, against creep rupture."""

    @abstractmethod
    def shear_depth(self, s: SectionTerms) -> Value:
        """How far from a support the critical section lies."""

    @abstractmethod
    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        """Must take arrays too. `near_support` is true within 2.5 d of one that bears on the beam."""

    @abstractmethod
    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """For the stress at the section's strength; `share` of it is taken, above any floor."""

    @abstractmethod
    def crushing_strain(self) -> float:
        """Of its stress block."""

    @abstractmethod
    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """The least area of a slab's transverse bars, over its gross area."""

    @abstractmethod
    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        """The deflection that the long-term limit applies to."""


def shortened(length: Value, share: Value | None) -> Value:
    return length if share is None else share * length


CODES: dict[str, type[Code]] = {}


def register_code(code: type[Code]) -> Any:
    CODES[code.id] = code
    return code


def find_code(id: str) -> type[Code]:
    wanted = as_keyword(id)
    if wanted not in CODES:
        raise refuse("code", f"{quoted(id)} is not a code that frpbeam checks; {nearest(wanted, CODES)}")
    return CODES[wanted]
