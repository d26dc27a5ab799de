"""`analyse_beam`: the nonlinear analysis of a whole beam, from zero load to failure."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.member import cautions, comparisons
from frpbeam.analysis.member.bond_failure import BOND_MODE, BondFailure, bond_failure
from frpbeam.analysis.member.comparisons import LoadCurve, MethodLoad, direction_of, largest_deflection
from frpbeam.analysis.member.diagrams import diagrams_of, supports_at_failure
from frpbeam.analysis.member.governing import FlexuralFailure, Governing, first_failure, flexural_resistance
from frpbeam.analysis.member.results import Cracking, DeflectionShares, Diagrams, Failure, Measured, Support
from frpbeam.analysis.member.runs import Run, Runs, run_to_failure
from frpbeam.analysis.member.shear_loads import ShearLoads, ShearOutlook, lowest_shear_loads, shear_loads
from frpbeam.mechanics.member.response import LoadPath, Member
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.registry import DEFLECTION, SHEAR, Screen
from frpbeam.model.beam import UNFACTORED, Beam
from frpbeam.model.conventions import SIGN
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import frozen

FAILURE_LOAD = "failure load"  # the quantity that a notice on `code_loads` names


class _ScreenedShear(NamedTuple):
    """The shear failure loads by the published methods, and the notices on methods left out."""

    loads: ShearLoads
    notices: list[Notice]


class _ScreenedLoads(NamedTuple):
    """The flexural failure loads by the published methods, and the notices on methods left out."""

    loads: Mapping[str, MethodLoad]
    notices: list[Notice]


class _ScreenedCurves(NamedTuple):
    """The load-deflection curves by the published methods, and the notices on methods left out."""

    curves: Mapping[str, LoadCurve]
    notices: list[Notice]


@dataclass(frozen=True, eq=False)
class BeamAnalysis(ResultWithNotices):
    """How a beam behaves from zero load to failure, as `analyse_beam` returns it.

    `governing` is the answer: the first failure in flexure, shear or bond. `failure`, `curve`, `supports` and
    `diagrams` follow the beam to its flexural failure, even if shear or bond comes first. A load factor is a
    multiple of the file's loads. `governing` and the published methods are worked out when first read.
    """

    name: str  # the beam's name
    basis: str  # a sentence which says that no safety factor is applied
    arrangement: str  # which alternatives act and where a vehicle stands at `failure`; empty with no choice
    failure: Failure  # the failure in flexure
    cracking: Cracking | None  # the first crack; None if `analysis.tension` is "none"
    curve: LoadCurve  # the largest deflection at each step of the load
    supports: tuple[Support, ...]  # each support from left to right, at flexural failure
    test: Measured | None  # the comparison with the file's `[test]`, if it has one
    _beam: Beam = field(repr=False)
    _member: Member = field(repr=False)
    _path: LoadPath = field(repr=False)
    _runs: Runs = field(repr=False)
    _flexure: FlexuralFailure = field(repr=False)
    _computed = (
        "governing",
        "diagrams",
        "deflection_shares",
        "shear",
        "bond",
        "code_loads",
        "deflection_models",
        "notices",
    )

    def at(self, load_factor: float) -> Diagrams:
        """Return the moment, shear, curvature, deflection and reactions under a multiple of the file's loads.

        `load_factor` must be from 0 to `failure.load_factor`; any other raises `InputError`.
        """
        if not 0 <= load_factor <= self.failure.load_factor * (1 + 1e-9):
            raise refuse(
                "load_factor", f"must be from 0 to {self.failure.load_factor:.6g}, where the beam fails"
            )
        return diagrams_of(self._member, self._runs.governing.state(load_factor))

    @cached_property
    def diagrams(self) -> Diagrams:
        """The moment, shear, curvature and deflection along the beam, at flexural failure."""
        return diagrams_of(self._member, self._path.failure)

    @cached_property
    def deflection_shares(self) -> DeflectionShares:
        """The shares of the deflection at flexural failure from flexure, tension shift and shear strain.

        They add up to 1. Tension shift is the added force in the bars that inclined cracks cause.
        """
        settings = self._beam.file.analysis
        without_shear = 1.0
        if settings.shear_deformation and self._beam.stirrups:
            without_shear = self._share_without_shear_deformation(settings.tension_shift)
        flexure = without_shear
        if settings.tension_shift:
            flexure = self._share_without_shear_deformation(tension_shift=False)
        return DeflectionShares(flexure, without_shear - flexure, 1 - without_shear)

    def _share_without_shear_deformation(self, tension_shift: bool) -> float:
        """Return the share of the deflection at failure that remains if shear deformation is switched off."""
        switches = {"tension_shift": tension_shift, "shear_deformation": False}
        member = Member(self._member.beam, self._beam.file.analysis.model_copy(update=switches))
        state = member.state(self.failure.load_factor, self._path.redundants[-1])
        total = self.failure.deflection
        return float(largest_deflection(member.deflection(state), np.sign(total))) / total

    @cached_property
    def governing(self) -> Governing:
        """The beam's first failure, whether in flexure, shear or bond: its mode, load factor and place.

        Where tests give the scatter, it also has a prediction interval and the probability of a shear
        failure.
        """
        return first_failure(self._flexure, self._shear_loads.failures, self.bond)

    @cached_property
    def shear(self) -> ShearOutlook:
        """The load factor at shear failure by each published method, and whether shear comes first.

        A load factor is a multiple of the file's loads. Shear is compared with flexure and with bond.
        """
        other_failure = self.bond or self.failure
        return self._shear_loads.outlook(other_failure.load_factor)

    @cached_property
    def bond(self) -> BondFailure | None:
        """The first failure in bond, or None if the beam reaches its flexural failure without one."""
        return bond_failure(self._runs)

    @property
    def code_loads(self) -> Mapping[str, MethodLoad]:
        """The load factor and place of flexural failure by each published capacity method, by its id.

        It is the multiple of the file's loads at which the elastic moments, after any redistribution that the
        file asks for, reach the method's strength. A method that does not apply is missing.
        """
        return self._code_loads.loads

    @property
    def deflection_models(self) -> Mapping[str, LoadCurve]:
        """The load-deflection curve by each published deflection model that applies, by the model's id."""
        return self._deflection_models.curves

    @cached_property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        """The warnings and notes: on the beam's first failure, then on any published methods left out."""
        shear_first = cautions.on_shear_governing(self._beam, self.shear)
        return tuple(dict.fromkeys([*shear_first, *self._cautions, *self._method_notes]))

    @property
    def _method_notes(self) -> list[Notice]:
        """The notices that say which published methods were left out."""
        return [*self._screened_shear.notices, *self._code_loads.notices, *self._deflection_models.notices]

    @cached_property
    def _cautions(self) -> tuple[Notice, ...]:
        """The notices that bear on `governing`."""
        beam, runs = self._beam, self._runs.runs
        if not any(run is self._first_run for run in runs):
            runs = [*runs, self._first_run]
        found = [
            *cautions.on_bond(beam, self.bond, self.governing),
            *cautions.on_shear(beam, self._shear_loads.failures, self._sections.has_web),
            *cautions.on_sections(beam, self._runs.governing),
            *self._notices_at_first_failure(),
            *cautions.on_loading(beam, self._member, self.cracking),
            *cautions.on_proportions(beam, self.failure),
            *cautions.on_assumed_anchorage(beam, runs, self.governing.load_factor),
            *beam.notices_for_results,
        ]
        return tuple(dict.fromkeys(found))

    def _notices_at_first_failure(self) -> Iterator[Notice]:
        """Return the warnings on the reactions and the deflection at the `governing` failure."""
        deflection = abs(self.failure.deflection)
        reactions = {support.at: support.reaction for support in self.supports}
        if self.shear.governs or self.bond:  # the state at flexural failure is then never reached
            member = self._first_run.member
            state = self._first_run.state(self.governing.load_factor)
            deflection = float(np.abs(member.deflection(state)).max())
            reactions = dict(zip(reactions, state.effects.reaction[member.grid.holds].tolist()))
        return cautions.on_state_at_failure(self._beam, reactions, deflection)

    @property
    def _first_run(self) -> Run:
        """The analysis under the arrangement of loads that causes the `governing` failure."""
        if self.bond and self.governing.mode == BOND_MODE:
            return self.bond._run
        if self.shear.governs:
            return self._shear_loads.failures[0].run
        return self._runs.governing

    @cached_property
    def _sections(self) -> Sections:
        """The section of each stretch of the beam, as the published methods see it."""
        return Sections(self._member.grid)

    def _screen(self, quantity: str) -> Screen:
        """Return a new record of which methods for a quantity are left out, and why."""
        return Screen(quantity, self._beam.file.analysis.extrapolate)

    @cached_property
    def _screened_shear(self) -> _ScreenedShear:
        screen = self._screen(SHEAR)
        first, *others = self._runs.for_shear()
        by_run = [shear_loads(self._beam, first, self._sections, screen)]
        for run in others:
            by_run.append(shear_loads(self._beam, run, Sections(run.member.grid), screen))
        return _ScreenedShear(lowest_shear_loads(by_run), screen.notices())

    @property
    def _shear_loads(self) -> ShearLoads:
        return self._screened_shear.loads

    @cached_property
    def _code_loads(self) -> _ScreenedLoads:
        screen = self._screen(FAILURE_LOAD)
        loads = comparisons.code_loads(self._member, self._sections, screen)
        return _ScreenedLoads(loads, screen.notices())

    @cached_property
    def _deflection_models(self) -> _ScreenedCurves:
        screen = self._screen(DEFLECTION)
        curves = comparisons.deflection_models(self._member, self._path, self._sections, screen)
        return _ScreenedCurves(curves, screen.notices())


def analyse_beam(beam: Beam) -> BeamAnalysis:
    """Return how a beam deflects, cracks and fails as its loads grow, by a nonlinear analysis.

    `beam` needs spans, bars and loads, and may have no axial force. The file's loads grow together until the
    beam fails in flexure, while self-weight and settlement stay constant. If the loads have alternatives or
    vehicles, the result is for the arrangement that fails first. Strengths are as given, with no safety
    factor, so this is no code check. Results are in N, mm and MPa.

    Raises `InputError` for a beam that cannot be analysed, and `ConvergenceError` if the solver fails.
    """
    beam.refuse_axial_force("analyse")
    beam.require("bars", "beam", "loads")
    runs = run_to_failure(beam)
    beam = runs.beam
    member, path, arrangement = runs.governing
    deflection = largest_deflection(path.deflection, direction_of(path.deflection[-1]))
    load_factor = path.failure.load_factor
    at, zone = member.critical(path.failure)
    assert zone.curve is not None
    resistance = flexural_resistance(member, zone, at, load_factor)
    failure = Failure(
        load_factor=load_factor,
        mode=zone.curve.mode,
        at=at,
        bending=zone.bending,
        moment=SIGN[zone.bending] * zone.strength,
        deflection=float(deflection[-1]),
        interval=resistance.interval if resistance else None,
    )
    cracking = None
    if member.cracks:
        cracking = Cracking(path.cracking, float(np.interp(path.cracking, path.load_factor, deflection)))
    measured = None
    if test := beam.file.test:
        measured = Measured(test.load_factor, test.deflection, test.load_factor / load_factor)
    return BeamAnalysis(
        name=beam.name,
        basis=UNFACTORED,
        arrangement=arrangement,
        failure=failure,
        cracking=cracking,
        curve=LoadCurve(frozen(path.load_factor), frozen(deflection)),
        supports=supports_at_failure(member, path),
        test=measured,
        _beam=beam,
        _member=member,
        _path=path,
        _runs=runs,
        _flexure=FlexuralFailure(failure.mode, load_factor, at, resistance, runs.governing),
    )
