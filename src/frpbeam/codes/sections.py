"""A beam's concrete, bars and sections as one design code takes them, and the elastic stresses in them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import wraps
from typing import NamedTuple, TypeVar

from frpbeam.codes.profile import CodeProfile
from frpbeam.methods.section_terms import (
    ConcreteTerms,
    Namer,
    SectionTerms,
    Source,
    StirrupTerms,
    section_terms,
)
from frpbeam.methods.terms import Value, citable, let, sqrt, untraced
from frpbeam.model.bars import Layer, Stirrups, pooled
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.unit_names import INCH
from frpbeam.reinforcement.rows import Row


class CrackTerms(NamedTuple):
    """What the rules on cracking need of the outer row of bars, under a service moment."""

    ffs: Value  # the bars' stress, in MPa
    Ef: Value  # their modulus, in MPa
    beta: Value  # the strain at the tension face, over the bars' strain


class CodeSections(CodeProfile, ABC):
    """One beam's materials and sections under a design code, as the inputs of its rules.

    `name` makes each input of an equation. It is `terms.given` to record the working for a report, or
    `terms.untraced` for plain numbers.
    """

    def __init__(self, beam: Beam, name: Namer, is_slab: bool) -> None:
        self.geometry = beam.section
        self.settings = self.with_defaults(beam).file.check
        self.given_settings = beam.file.check.model_fields_set
        self.in_inches = self.has_inch_edition and beam.is_inch_pound
        self.is_determinate = {bending: beam.is_determinate(bending) for bending in BENDINGS}
        self.name = name
        self.is_slab = is_slab
        fc = name("f'_c", beam.concrete.fc, "stress", "Specified concrete strength")
        self.concrete = ConcreteTerms(
            fc,
            self.modulus_used(fc, beam.file.concrete.modulus),
            self.cracking_stress_used(fc, beam.file.concrete.tensile_strength),
        )
        self.kb = self.bond_coefficient()
        self.kept: dict[tuple[str, int], tuple[SectionTerms, Value]] = {}  # by `kept_by_section`
        self._sections: dict[tuple[tuple[Layer, ...], str], SectionTerms] = {}  # by layers and bending
        self._shear_sections: dict[Source | None, SectionTerms] = {}

    def length(self, millimetres: float, inches: float) -> float:
        """Return a limit that a code states in both systems of units, in mm.

        It is `inches`, converted, if the code has an inch-pound edition and the beam is in those units.
        Otherwise it is `millimetres`.
        """
        return inches * INCH if self.in_inches else millimetres

    def given_or(self, symbol: str, given: float | None, by_code: Value, kind: str, note: str) -> Value:
        """Return `given`, a value from the beam file, or the design code's value `by_code` if that is None.

        `symbol`, `kind` (of unit, such as "stress") and `note` label the value in the calculation report.
        """
        if given is None:
            return let(symbol, by_code, kind, note)
        return self.name(symbol, given, kind, f"{note}, as given")

    # Materials

    @abstractmethod
    def concrete_modulus(self, fc: Value) -> Value:
        """Return the code's modulus for concrete of strength fc, both in MPa."""

    @abstractmethod
    def crushing_strain(self) -> float:
        """Return the strain at which concrete crushes, in the code's stress block."""

    @citable
    def modulus_used(self, fc: Value, given: float | None) -> Value:
        """Return the concrete's modulus in MPa: the file's if `given`, and otherwise the code's."""
        return self.given_or("E_c", given, self.concrete_modulus(fc), "modulus", "Concrete modulus")

    @citable
    def cracking_stress_used(self, fc: Value, given: float | None) -> Value:
        """Return the concrete's cracking stress in MPa: the file's if `given`, and otherwise the code's."""
        return self.given_or("f_r", given, self.cracking_factor * sqrt(fc), "stress", "Cracking stress")

    @citable
    def bond_coefficient(self) -> Value:
        """Return kb, which enters the rules on cracking: the file's if it gives one, or the code's."""
        return self.name("k_b", self.settings.kb or self.default_kb, "ratio", "Bond coefficient")

    def reduction(self, fibre: str) -> float:
        """Return the environmental factor on the strength of a fibre; 1 if the code has no such factor."""
        return 1.0

    def design_strength(self, symbol: str, guaranteed: float, fibre: str, what: str) -> Value:
        """Return the design strength of FRP that has a `guaranteed` strength, both in MPa.

        The two are equal here; a code with an environmental factor for the `fibre` overrides this. `symbol`,
        such as "f_fu", and `what`, such as "bar" or "bend", only label the value in the calculation report.
        """
        return self.name(symbol, guaranteed, "stress", f"Guaranteed {what} strength")

    @citable
    def bar_strength(self, guaranteed: float, fibre: str, what: str = "bar") -> Value:
        """Return ffu, the design strength of a longitudinal bar, from its guaranteed strength, in MPa.

        `fibre`, such as "glass", chooses any environmental factor. `what` names the bar in the calculation
        report.
        """
        return self.design_strength("f_fu", guaranteed, fibre, what)

    @citable
    def bend_strength(self, guaranteed: float, fibre: str) -> Value:
        """Return ffb, the design strength of a stirrup's bend, from its guaranteed strength, in MPa."""
        return self.design_strength("f_fb", guaranteed, fibre, "bend")

    # Sections

    def section(self, source: Source) -> SectionTerms:
        """Return a section as inputs of equations, with the code's concrete and the bars' design strength.

        `source` holds the outline, the bars and the direction of bending. Sections with like tension bars
        share one object, so that their rules are worked out only once.
        """
        key = source.layers, source.bending
        if key not in self._sections:
            if self.geometry.is_circle:
                layers = pooled(source.layers)
            else:
                layers = pooled(self.geometry.tension_layers(source.layers, source.bending))
            shared_key = layers, source.bending
            if shared_key not in self._sections:
                self._sections[shared_key] = self._new_section(source._replace(layers=layers))
            self._sections[key] = self._sections[shared_key]
        return self._sections[key]

    def _new_section(self, source: Source) -> SectionTerms:
        s = section_terms(source, self.name, self.concrete, self.reduction, self.crushing_strain())
        moduli = {layer.material.modulus for layer in s.tension_layers}
        what = "bar" if len(moduli) == 1 else "equivalent bar"
        return s.but(ffu=self.bar_strength(float(s.ffu), s.fibre, what))

    def shear_section(self, s: SectionTerms) -> SectionTerms:
        """Return the section as the shear rules take it.

        A circle becomes an equivalent rectangle, which is cached, and a leaning web counts by its thickness.
        Other sections are unchanged.
        """
        if not self.geometry.is_circle:
            return s.for_shear()
        if s.source not in self._shear_sections:
            self._shear_sections[s.source] = s.for_shear()
        return self._shear_sections[s.source]

    def stirrups(self, stirrups: Stirrups) -> StirrupTerms:
        """Return stirrups of one size and spacing as the inputs of the shear equations, in mm and MPa.

        The strengths of the straight bar and of its bends are the code's design values.
        """
        fibre = stirrups.material.type
        return StirrupTerms.of(stirrups, self.name)._replace(
            strength=self.design_strength("f_fuv", stirrups.material.strength, fibre, "stirrup"),
            bend_strength=self.bend_strength(stirrups.bend_strength, fibre),
        )

    # The cracked elastic section

    def layer_terms(self, s: SectionTerms, layer: Layer) -> tuple[Value, Value]:
        """Return the depth of a layer of bars from the compression face, in mm, and its modulus, in MPa.

        For a ring of bars, the depth is that of a bar at the point nearest the tension face.
        """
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

    def bar_stress(self, s: SectionTerms, M: Value, layer: Layer) -> Value:
        """Return the stress in one layer of the cracked elastic section, in MPa, under a moment in N·mm."""
        if len(s.tension_layers) == 1 and s.is_rectangular:
            return let("f_fs", M / (s.Af * s.d * (1 - s.k / 3)), "stress", "Bar stress")
        depth, modulus = self.layer_terms(s, layer)
        return let("f_fs", modulus / s.Ec * M * (depth - s.k * s.d) / s.Icr, "stress", "Bar stress")

    def crack_terms(self, s: SectionTerms, Ms: Value, row: Row) -> CrackTerms:
        """Return the outermost tension bars' stress and modulus, in MPa, and beta, for crack control.

        beta is the strain at the tension face over that at the bars, in the cracked elastic section. Ms is
        the service moment, in N·mm. `row` is the row of tension bars nearest the tension face.
        """
        outer = row.layers[0]
        depth, modulus = self.layer_terms(s, outer)
        gradient = (s.h - s.k * s.d) / (depth - s.k * s.d)
        beta = let("beta", gradient, "ratio", "Strain at the face over that at the bars")
        return CrackTerms(self.bar_stress(s, Ms, outer), modulus, beta)


SomeCode = TypeVar("SomeCode", bound=CodeSections)


def kept_by_section(
    rule: Callable[[SomeCode, SectionTerms], Value],
) -> Callable[[SomeCode, SectionTerms], Value]:
    """Return the method `rule` of a design code, wrapped so that it caches its result for each section.

    A design asks about the same sections many times. Nothing is cached while the arithmetic is being recorded
    for a report.
    """

    @wraps(rule)
    def kept(code: SomeCode, s: SectionTerms) -> Value:
        """Return the wrapped method's value for the section, from the code's cache if it is there."""
        if code.name is not untraced:
            return rule(code, s)
        # A section's identity changes if it is sent to another process, so it is kept beside the value.
        key = rule.__name__, id(s)
        known = code.kept.get(key)
        if known is None or known[0] is not s:
            known = code.kept[key] = s, rule(code, s)
        return known[1]

    return kept
