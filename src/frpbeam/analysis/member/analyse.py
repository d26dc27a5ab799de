"""`analyse_beam`: the whole beam from zero load to failure."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from frpbeam.analysis.member import comparisons
from frpbeam.analysis.member.assumed_anchorage import supports_relied_on
from frpbeam.analysis.member.bond_failure import BOND_MODE, BondFailure, bond_failure
from frpbeam.analysis.member.bond_warnings import NOT_VALIDATED, anchorage_words
from frpbeam.analysis.member.comparisons import LoadCurve, MethodLoad, direction_of, largest_deflection
from frpbeam.analysis.member.governing import FlexuralFailure, Governing, Resistance, first_failure
from frpbeam.analysis.member.runs import Run, Runs, run_to_failure
from frpbeam.analysis.member.shear_loads import ShearLoads, ShearOutlook, lowest_shear_loads, shear_loads
from frpbeam.analysis.section.analyse import Interval
from frpbeam.mechanics.member.response import LoadPath, Member, State
from frpbeam.mechanics.member.statics import NO_REDUNDANT
from frpbeam.methods import scatter
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.registry import DEFLECTION, SHEAR, Screen
from frpbeam.methods.shear import mcft
from frpbeam.model.beam import UNFACTORED, Beam
from frpbeam.model.conventions import FACE, SIGN
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, Result, frozen

FAILURE_LOAD = "failure load"  # the quantity that a notice on `code_loads` names


@dataclass(frozen=True)
class Failure(Result):
    """In flexure, with perfect bond. See `BeamAnalysis.governing` for whether shear or bond comes first."""

    load_factor: float
    mode: str
    at: float
    bending: str
    moment: float
    deflection: float
    interval: Interval | None


@dataclass(frozen=True)
class Cracking(Result):
    load_factor: float
    deflection: float


@dataclass(frozen=True, eq=False)
class Support(Result):
    """At failure. `redistribution_curve` follows the load factors of the beam's `curve`."""

    at: float
    reaction: float
    moment: float
    elastic_moment: float
    redistribution: float
    redistribution_curve: Array


@dataclass(frozen=True, eq=False)
class Diagrams(Result):
    """Along the beam at one load. `x` repeats where a value may jump.

    `cracked` is 1 where the bottom face is cracked, -1 where the top is, and else 0.
    """

    load_factor: float
    x: Array
    moment: Array
    elastic_moment: Array
    shear: Array
    curvature: Array
    deflection: Array
    cracked: Array
    reactions: Array


@dataclass(frozen=True)
class DeflectionShares(Result):
    """Of the deflection at failure: flexure alone, then what each switch adds at that load."""

    flexure: float
    tension_shift: float
    shear_deformation: float


@dataclass(frozen=True)
class Measured(Result):
    """`over_predicted` is the test load over that of `failure`, in flexure."""

    load_factor: float
    deflection: float | None
    over_predicted: float


@dataclass(frozen=True, eq=False)
class BeamAnalysis(ResultWithNotices):
    """`governing` is the answer. It and the published methods are worked out when they are first read.

    `arrangement` says which alternatives act and where a vehicle stands at `failure`, if there is a choice.
    """

    name: str
    basis: str
    arrangement: str
    failure: Failure
    cracking: Cracking | None
    curve: LoadCurve
    supports: tuple[Support, ...]
    test: Measured | None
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
        """Moment, shear, curvature, deflection and reactions at any load up to failure."""
        if not 0 <= load_factor <= self.failure.load_factor * (1 + 1e-9):
            raise refuse(
                "load_factor", f"must be from 0 to {self.failure.load_factor:.6g}, where the beam fails"
            )
        return _diagrams(self._member, self._runs.governing.state(load_factor))

    @cached_property
    def diagrams(self) -> Diagrams:
        return _diagrams(self._member, self._path.failure)

    @cached_property
    def deflection_shares(self) -> DeflectionShares:
        settings, total = self._beam.file.analysis, self.failure.deflection

        def share(shift: bool) -> float:
            switches = {"tension_shift": shift, "shear_deformation": False}
            member = Member(self._member.beam, settings.model_copy(update=switches))
            state = member.state(self.failure.load_factor, self._path.redundants[-1])
            return float(largest_deflection(member.deflection(state), np.sign(total))) / total

        shifted = share(settings.tension_shift) if settings.shear_deformation and self._beam.stirrups else 1.0
        flexure = share(False) if settings.tension_shift else shifted
        return DeflectionShares(flexure, shifted - flexure, 1 - shifted)

    @cached_property
    def governing(self) -> Governing:
        return first_failure(self._flexure, self._shear_loads.failures, self.bond)

    @cached_property
    def shear(self) -> ShearOutlook:
        return self._shear_loads.outlook((self.bond or self.failure).load_factor)

    @cached_property
    def bond(self) -> BondFailure | None:
        """The first failure in bond, or None if the beam reaches its flexural failure without one."""
        return bond_failure(self._runs)

    @property
    def _first_run(self) -> Run:
        """The arrangement of the loads under which the `governing` failure comes."""
        if self.bond and self.governing.mode == BOND_MODE:
            return self.bond._run
        if self.shear.governs:
            return self._shear_loads.failures[0].run
        return self._runs.governing

    @property
    def code_loads(self) -> Mapping[str, MethodLoad]:
        return self._code_loads[0]

    @property
    def deflection_models(self) -> Mapping[str, LoadCurve]:
        return self._deflection_models[0]

    @cached_property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        """The notices on the governing failure, and then those on the published methods."""
        return tuple(dict.fromkeys([*_shear_first(self), *self._cautions, *self._method_notes]))

    @property
    def _method_notes(self) -> list[Notice]:
        """The warnings that say which published methods were left out."""
        return [*self._screened_shear[1], *self._code_loads[1], *self._deflection_models[1]]

    @cached_property
    def _cautions(self) -> tuple[Notice, ...]:
        """The warnings that bear on `governing`."""
        found = [*_bond_cautions(self), *_shear_cautions(self), *_cautions(self)]
        found += [*_assumed_anchorage_cautions(self), *self._beam.notices_for_results]
        return tuple(dict.fromkeys(found))

    @cached_property
    def _sections(self) -> Sections:
        return Sections(self._member.grid)

    def _screen(self, kind: str) -> Screen:
        return Screen(kind, self._beam.file.analysis.extrapolate)

    @cached_property
    def _screened_shear(self) -> tuple[ShearLoads, list[Notice]]:
        screen, (first, *others) = self._screen(SHEAR), self._runs.for_shear()
        each = [shear_loads(self._beam, first, self._sections, screen)]
        each += [shear_loads(self._beam, run, Sections(run.member.grid), screen) for run in others]
        return lowest_shear_loads(each), screen.notices()

    @property
    def _shear_loads(self) -> ShearLoads:
        return self._screened_shear[0]

    @cached_property
    def _code_loads(self) -> tuple[Mapping[str, MethodLoad], list[Notice]]:
        screen = self._screen(FAILURE_LOAD)
        return comparisons.code_loads(self._member, self._sections, screen), screen.notices()

    @cached_property
    def _deflection_models(self) -> tuple[Mapping[str, LoadCurve], list[Notice]]:
        screen = self._screen(DEFLECTION)
        return comparisons.deflection_models(
            self._member, self._path, self._sections, screen
        ), screen.notices()


def analyse_beam(beam: Beam) -> BeamAnalysis:
    """Grow the file's loads together, over constant self-weight and settlement, to flexural failure.

    Of alternatives and places of vehicles, the one that fails first is given.
    Strengths are as given, with no safety factor. Raises `ConvergenceError` rather than guess.
    """
    beam.refuse_axial_force("analyse")
    beam.require("bars", "beam", "loads")
    runs = run_to_failure(beam)
    beam, (member, path, words) = runs.beam, runs.governing
    deflection = largest_deflection(path.deflection, direction_of(path.deflection[-1]))
    load_factor = path.failure.load_factor
    at, zone = member.critical(path.failure)
    assert zone.curve is not None
    resistance = None
    has_steel = any(bar.material.is_steel for bar in beam.section.tension_layers(zone.layers, zone.bending))
    if not has_steel and beam.section.is_stepped(zone.bending):  # as in the shipped tests
        staying = SIGN[zone.bending] * member.grid.moment_at(member.elastic_fixed, *member.grid.locate(at))
        own = min(float(staying) / zone.strength, 0.99)
        resistance = Resistance(scatter.FLEXURE, own, (1 - own) / load_factor)
    cracks, test = member.cracks, beam.file.test
    return BeamAnalysis(
        name=beam.name,
        basis=UNFACTORED,
        arrangement=words,
        failure=Failure(
            load_factor,
            zone.curve.mode,
            at,
            zone.bending,
            SIGN[zone.bending] * zone.strength,
            float(deflection[-1]),
            resistance.interval if resistance else None,
        ),
        cracking=Cracking(path.cracking, float(np.interp(path.cracking, path.load_factor, deflection)))
        if cracks
        else None,
        curve=LoadCurve(frozen(path.load_factor), frozen(deflection)),
        supports=_supports(member, path),
        test=Measured(test.load_factor, test.deflection, test.load_factor / load_factor) if test else None,
        _beam=beam,
        _member=member,
        _path=path,
        _runs=runs,
        _flexure=FlexuralFailure(zone.curve.mode, load_factor, at, resistance, runs.governing),
    )


def _supports(member: Member, path: LoadPath) -> tuple[Support, ...]:
    """Where the moment jumps at a support, that of the side with the larger."""
    grid, failure, spans = member.grid, path.failure.effects, len(member.beam.spans)
    # Columns of the effects: the start of the span after each support, and the end of the one before it.
    after, before = (
        grid.ends[np.minimum(np.arange(spans + 1), spans - 1)],
        len(grid.dx) + np.maximum(grid.ends, 1) - 1,
    )
    after[-1], before[0] = before[-1], after[0]
    is_after = np.abs(failure.values[after]) >= np.abs(failure.values[before]) * (1 - 1e-9)
    side, factors = np.where(is_after, after, before), path.load_factor[:, None]
    released = member.fixed.values[side] + factors * member.scaled.values[side]
    moment = released + path.redundants @ grid.unit_redundants.values[:, side]
    elastic = member.elastic_fixed.values[side] + factors * member.elastic_scaled.values[side]
    is_redundant = np.maximum([*grid.left, NO_REDUNDANT], [NO_REDUNDANT, *grid.right]) != NO_REDUNDANT
    # Settlement may take an elastic moment through zero, and a share of nothing tells nothing.
    telling = np.abs(elastic) > (0.1 if member.beam.settles else 1e-9) * np.abs(failure.start).max()
    moved = np.where(telling & is_redundant, 1 - moment / np.where(telling, elastic, 1), 0.0)
    reactions = failure.reaction
    rows = np.array([grid.x[grid.ends], reactions, moment[-1], elastic[-1], moved[-1]]).T.tolist()
    return tuple(
        Support(*row, redistribution_curve=frozen(curve))  # type: ignore[misc]
        for row, curve, kind in zip(rows, moved.T, member.beam.supports)
        if kind != "free"
    )


def _diagrams(member: Member, state: State) -> Diagrams:
    grid, effects = member.grid, state.effects
    nodes = grid.cell_nodes
    along = {
        "x": grid.x[nodes],
        "moment": effects.moments,
        "elastic_moment": member.elastic_fixed.plus(member.elastic_scaled, state.load_factor).moments,
        "shear": np.column_stack(grid.shear(effects)),
        "curvature": member.curvature(state),
        "deflection": member.deflection(state)[nodes],
        "cracked": np.repeat(member.cracked(state)[:, None], 2, axis=1),
    }
    return Diagrams(
        load_factor=float(state.load_factor),
        reactions=frozen(effects.reaction[grid.holds]),
        **{name: frozen(grid.as_diagram(values)) for name, values in along.items()},
    )


def _shear_first(result: BeamAnalysis) -> list[Notice]:
    """For those who read `failure` alone."""
    shear = result.shear
    if not shear.governs or shear.at is None:
        return []
    return [
        Notice(
            "shear-governs",
            f"Shear is expected to govern before flexure: by {shear.method}, at load factor "
            f"{shear.load_factor:.4g}, near {result._beam.place(shear.at)}.",
        )
    ]


def _bond_cautions(result: BeamAnalysis) -> Iterator[Notice]:
    """Yield what must be known of a bond failure that comes first, or that a test might meet first."""
    beam, bond, first = result._beam, result.bond, result.governing
    if bond is None or (first.interval and bond.load_factor > first.interval.high):
        return
    layer, anchorage = bond._bars
    if first.mode == BOND_MODE:
        lead = "Bond is expected to fail first"
    else:
        lead = "If the beam is stronger in shear than expected, bond may fail first"
    yield Notice(
        "bond-failure",
        f"{lead}, at load factor {bond.load_factor:.4g}: at the {FACE[bond.bending]} face near "
        f"{beam.place(bond.at)}, {anchorage_words(beam, layer, anchorage)}. {NOT_VALIDATED}",
    )
    if bond.load_factor == 0:
        cause = "its own weight and its settlement" if beam.settles else "its own weight"
        yield Notice(
            "bond-fails-under-self-weight",
            f"The beam is expected to fail in bond under {cause}, before any load is added.",
        )
    if layer.material.type != "glass":
        yield Notice(
            "bond-equation-extrapolated",
            f"The bond equation is for glass bars, and is used here for {layer.material.type} bars, "
            "which may hold more or less.",
        )


def _assumed_anchorage_cautions(result: BeamAnalysis) -> Iterator[Notice]:
    """Yield a warning if the failure load rests on an embedment that the file does not show."""
    runs = result._runs.runs
    if not any(run is result._first_run for run in runs):
        runs = [*runs, result._first_run]
    if supports := supports_relied_on(runs, result.governing.load_factor):
        places = " and at ".join(map(result._beam.place, supports))
        yield Notice(
            "anchorage-assumed",
            f"The bars are taken as anchored in the support at {places}, as their embedment is not given. "
            "With too short an embedment, the beam could fail in bond under a lower load.",
            f"{result._beam.support_key(supports[0])}.embedment",
        )


def _shear_cautions(result: BeamAnalysis) -> list[Notice]:
    """Of the section that fails first in shear."""
    if not result._sections.has_web:
        return [mcft.NO_WEB]
    if not result._shear_loads.failures:
        return [
            Notice(
                "shear-not-predicted",
                "No shear method applies to this beam, so shear failure has not been ruled out.",
            )
        ]
    first = result._shear_loads.failures[0]
    found = mcft.cautions(first.section, result._beam)
    if any(mcft.arch_is_untested(each.section) for each in result._shear_loads.failures):
        found.append(mcft.NO_ARCH)
    if first.load.load_factor == 0:
        cause = "its own weight and its settlement" if result._beam.settles else "its own weight"
        found.insert(
            0,
            Notice(
                "shear-fails-under-self-weight",
                f"The beam is expected to fail in shear under {cause}, before any load is added.",
            ),
        )
    return found


def _cautions(result: BeamAnalysis) -> list[Notice]:
    beam = result._beam
    member = result._member
    usage = result._path.failure.work.usage
    found: list[Notice] = []
    for number, zone in enumerate(member.zones):
        used = np.where(member.model.zone[:, number % 2] == number, usage[:, number % 2], 0)
        if zone.curve and used.max() * zone.strength > 0.99 * zone.cracking:
            found += zone.notices
        elif not zone.curve and used.max() > 0.01:
            place = beam.place(member.grid.x[used.argmax()])
            found.append(
                Notice(
                    "tension-face-without-bars",
                    f"Near {place} the {FACE[zone.bending]} face is in tension with no bars; "
                    "uncracked concrete carries it.",
                )
            )
    found += _at_first_failure(result)
    if result.cracking and result.cracking.load_factor == 0:
        cause = "its own weight and its settlement" if beam.settles else "its own weight"
        found.append(Notice("cracks-under-self-weight", f"The beam cracks under {cause}."))
    if (
        len({load.is_reversed for load in member.beam.loads if not load.is_moment and load.value + load.rise})
        > 1
    ):
        found.append(
            Notice(
                "opposing-loads",
                "Upward and downward loads grow together here, and offset each other; "
                "`check` keeps them apart.",
                "loads",
            )
        )
    if beam.settles and member.grid.redundants:
        found.append(
            Notice(
                "settlement-assumed",
                "All the settlement is taken to have happened, even where it helps; "
                "take it out for the beam before it settles.",
            )
        )
    if not beam.section.is_stepped(result.failure.bending):
        found.append(
            Notice(
                "interval-left-out",
                "Left out (interval): the flexural tests had rectangular compression zones, "
                "and this is not one.",
            )
        )
    if beam.is_deep:
        found.append(
            Notice("deep-beam", "A span is under four times the height, so plane sections may not hold.")
        )
    return found


def _at_first_failure(result: BeamAnalysis) -> Iterator[Notice]:
    """Where shear or bond comes first, the state at flexural failure is never reached."""
    beam, deflection = result._beam, abs(result.failure.deflection)
    reactions = {support.at: support.reaction for support in result.supports}
    if result.shear.governs or result.bond:
        run = result._first_run
        member, state = run.member, run.state(result.governing.load_factor)
        deflection = float(np.abs(member.deflection(state)).max())
        reactions = dict(zip(reactions, state.effects.reaction[member.grid.holds].tolist()))
    negligible = 1e-6 * max(map(abs, reactions.values()))
    for at, reaction in reactions.items():
        if reaction < -negligible:
            yield Notice(
                "support-uplift",
                f"The support at {beam.place(at)} pulls the beam down; it is assumed to hold.",
                beam.support_key(at),
            )
    if deflection > max(beam.spans) / 10:
        yield Notice(
            "large-deflection",
            "The deflection at failure is over a tenth of the span, beyond small-deflection theory.",
        )
