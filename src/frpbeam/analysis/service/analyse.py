"""`analyse_service`: deflection and crack widths, at first loading and after creep and shrinkage."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from frpbeam.actions.cases import LOAD_CASES, sustained_share
from frpbeam.actions.cracking_states import with_cracking_states
from frpbeam.actions.demands import Demands
from frpbeam.actions.service_states import ServiceStates, service_states
from frpbeam.analysis.member.bond_warnings import SERVICE_MARGIN, envelope_bond_warnings
from frpbeam.analysis.member.joints import refuse_uncrossed_cracks, with_open_joints
from frpbeam.analysis.service.cautions import service_notices
from frpbeam.analysis.service.codes import Shapes, code_shapes
from frpbeam.analysis.service.crack_widths import CrackWidth, CrackWidths, crack_widths
from frpbeam.analysis.service.history import Life, live_through
from frpbeam.analysis.service.results import (
    DeflectedShapes,
    Deflection,
    History,
    SpanDeflection,
    SupportMoment,
)
from frpbeam.analysis.service.shear import shear_caution
from frpbeam.codes.base import find_code
from frpbeam.mechanics.member.ageing import AgeingMember, Behaviour
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.mechanics.member.response import Loading, Member
from frpbeam.mechanics.member.statics import Grid
from frpbeam.mechanics.section.ageing import Age, elastic_cracked, nonlinear_cracked
from frpbeam.mechanics.section.interpolation import FIRST_LOADING, SUSTAINED
from frpbeam.methods.deflection.ageing import Ageing, ageing_of, eurocode_concrete
from frpbeam.methods.registry import DEFLECTION, LEFT_OUT, method_notice
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, FrozenDict, frozen
from frpbeam.reinforcement.cage import cage_of

NONLINEAR, EUROCODE = (
    "nonlinear",
    "ec2-2004",
)  # the ids of the two methods that follow the cracks through time
BASIS = "Loads are unfactored, and materials are as given."
NOT_VALIDATED = (
    "Long-term deflections and crack widths are not validated against FRP beams: "
    "the rules were written for steel bars, and we have no such tests."
)
_HISTORY_POINTS = 9


@dataclass(frozen=True, eq=False)
class ServiceAnalysis(ResultWithNotices):
    """The deflections and crack widths of a beam in service, as `analyse_service` returns them.

    `deflections` has the key "nonlinear" for our own analysis, "ec2-2004" for Eurocode 2, and the id of each
    design code. A method that does not apply is missing, and a notice says why.
    """

    name: str  # the beam's name
    basis: str  # a sentence which says that no factor is applied
    validation: str  # a sentence which says what has not been validated against tests
    creep: float  # the final creep coefficient
    shrinkage: float  # the final shrinkage strain
    duration: float  # the time under load, in days
    sustained_shares: Mapping[str, float]  # the share of each variable load case that is sustained
    arrangement: str  # where the variable loads stand for the largest long-term deflection
    deflections: Mapping[str, Deflection]  # the largest deflections of the whole beam, by method
    spans: tuple[SpanDeflection, ...]  # the largest deflections of each span, by the nonlinear analysis
    supports: tuple[SupportMoment, ...]  # the moment at each support, from left to right
    crack_widths: Mapping[str, CrackWidth]  # the crack widths, by method
    shapes: DeflectedShapes  # the deflected shapes, by the nonlinear analysis
    notices: tuple[Notice, ...]  # the warnings and notes
    _beam: Beam = field(repr=False)
    _ageing: Ageing = field(repr=False)
    _cracks: CrackWidths = field(repr=False)
    _life: Life = field(repr=False)
    _shear_caution: Notice | None = field(repr=False)
    _computed = ("history",)

    @cached_property
    def history(self) -> History:
        """The growth of the deflection with time, at the place of the largest long-term deflection.

        It has nine times in days, each with the deflection in mm under the sustained load and under the full
        service load, by the nonlinear analysis.
        """
        life = self._life
        row, node = _index_of_largest(_shapes(life).long_term)
        days = np.geomspace(min(1.0, self.duration / 10), self.duration, _HISTORY_POINTS)
        ages = (Age(float(creep), float(shrinkage)) for creep, shrinkage in zip(*self._ageing.at(days)))
        sustained = np.array([life.sustained_at(age, row)[node] for age in ages])
        is_relieved = abs(life.sustained.deflection[row, node]) > abs(life.last.deflection[row, node])
        transient = 0.0 if is_relieved else life.transient.deflection[row, node]
        return History(frozen(days), frozen(sustained), frozen(sustained + transient))


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def analyse_service(beam: Beam) -> ServiceAnalysis:
    """Return a beam's deflections and crack widths, at first loading and after creep and shrinkage.

    `beam` needs spans and bars, and may have no axial force. The loads are unfactored, and are put in their
    worst arrangement. The full load acts once and cracks the beam; then its sustained part stays for the
    whole duration. The file's `[service]` table gives the climate and that duration. No limit is applied, so
    this is no code check. Results are in N, mm and MPa.

    Raises `InputError` if the loads break the beam in flexure, or crack a face that has no bars.
    """
    beam.refuse_axial_force("service")
    beam.require("bars", "beam")
    code = find_code(beam.file.code)
    with_defaults = code.with_defaults(beam)
    demands = Demands(cage_of(with_defaults).counted, code.combinations)
    grid = demands.grid
    deflecting_states = service_states(demands, 0)
    ageing = ageing_of(beam)
    age = Age(ageing.creep, ageing.shrinkage)
    states = with_cracking_states(demands, deflecting_states)
    member = _member(grid, deflecting_states)

    nonlinear = Behaviour(beam.concrete, nonlinear_cracked, SUSTAINED, has_shear_deformation=True)
    life = live_through(AgeingMember(member, nonlinear), states, age)
    _refuse_unless_carried(life)
    eurocode = Behaviour(eurocode_concrete(beam), elastic_cracked, FIRST_LOADING, has_shear_deformation=False)
    eurocode_life = live_through(AgeingMember(member, eurocode), states, age)
    is_cracked = life.highest > life.member.cracking

    def cracks_at(x: float, bending: str) -> bool:
        return bool(is_cracked[grid.locate(x)[0], BENDINGS.index(bending)])

    refuse_uncrossed_cracks(beam, cracks_at)
    opened = with_open_joints(beam, cracks_at)
    if opened is not beam:
        return analyse_service(opened)

    # Crack widths are given wherever either tensile strength is passed: the file's, or that of Eurocode 2.
    may_crack = is_cracked | ((life.highest > eurocode_life.member.cracking) & ~life.member.is_bare)
    cracks = crack_widths(grid, life.highest.T, life.member.peaks(life.sustained.effects).T, may_crack.T)
    by_code = code_shapes(beam, demands, deflecting_states, ageing.duration)
    by_method = _shapes_by_method(life, eurocode_life, by_code)
    shapes = _shapes(life)
    row, _ = _index_of_largest(shapes.long_term)

    in_shear = shear_caution(demands, Effects.stacked(life.first.effects, life.last.effects))
    notices = [
        Notice("service-not-validated", NOT_VALIDATED),
        *service_notices(life, age, is_uncracked=not may_crack.any()),
        *envelope_bond_warnings(beam, demands, SERVICE_MARGIN),
        *ageing.notices,
        *cracks.notices,
        *_on_methods_left_out(by_method),
        *beam.notices_for_results,
    ]
    if in_shear:
        notices.insert(0, in_shear)
    return ServiceAnalysis(
        name=beam.name,
        basis=BASIS,
        validation=NOT_VALIDATED,
        creep=ageing.creep,
        shrinkage=ageing.shrinkage,
        duration=ageing.duration,
        sustained_shares=_sustained_shares(with_defaults, demands),
        arrangement=_arrangement(demands, states, row),
        deflections=FrozenDict(
            {id: _deflection(grid, each) for id, each in by_method.items() if isinstance(each, Shapes)}
        ),
        spans=tuple(_span_deflections(grid, shapes)),
        supports=tuple(_support_moments(life, row)),
        crack_widths=cracks.methods,
        shapes=DeflectedShapes(
            x=frozen(grid.x),
            immediate=_largest_shape(shapes.immediate, row),
            sustained=_largest_shape(shapes.sustained, row),
            long_term=_largest_shape(np.vstack([life.last.deflection, life.sustained.deflection]), row),
        ),
        notices=tuple(notices),
        _beam=beam,
        _ageing=ageing,
        _cracks=cracks,
        _life=life,
        _shear_caution=in_shear,
    )


def _shapes_by_method(
    life: Life, eurocode_life: Life, by_code: Mapping[str, Shapes | str]
) -> dict[str, Shapes | str]:
    """Return the deflected shapes by every method, or the reason why a method gives none."""
    by_method: dict[str, Shapes | str] = {NONLINEAR: _shapes(life), EUROCODE: _shapes(eurocode_life)}
    if eurocode_life.member.cracks_an_unreinforced_face(eurocode_life.highest):
        by_method[EUROCODE] = "a face with no bars would crack"
    for id, shapes in by_code.items():
        by_method[id] = _at_least_sustained(shapes) if isinstance(shapes, Shapes) else shapes
    return by_method


def _sustained_shares(beam: Beam, demands: Demands) -> Mapping[str, float]:
    """Return the share that is sustained of each variable load case that the beam has."""
    cases = {part.case for part in demands.parts if not part.is_permanent and (part.loads or part.is_vehicle)}
    return FrozenDict({case: sustained_share(beam, case) for case in LOAD_CASES if case in cases})


def _member(grid: Grid, states: ServiceStates) -> Member:
    """Return the solver's model of the beam. Its shear deformation uses the heaviest state's shear spans."""
    switches = {"tension": "interpolation", "tension_shift": False}
    settings = grid.beam.file.analysis.model_copy(update=switches)
    heaviest_row = int(np.abs(states.total.start).sum(axis=1).argmax())
    heaviest = states.total.case([heaviest_row])
    no_load = heaviest.plus(heaviest, -1.0)
    return Member(grid.beam, settings, Loading(grid, Effects.stacked(no_load, heaviest)))


def _arrangement(demands: Demands, states: ServiceStates, row: int) -> str:
    """Return the words for where the loads stand in one service state."""
    words = [states.cause(demands, row).pattern]
    if demands.grid.beam.settles:
        words.append("with settlement" if states.states[row].settles else "without settlement")
    return "; ".join(filter(None, words))


def _refuse_unless_carried(life: Life) -> None:
    """Refuse a beam whose service moments pass its flexural strength. A face with no bars is named first."""
    usage, is_bare = life.usage, life.member.is_bare
    if usage.max() <= 1:
        return
    if (usage * is_bare).max() > 1:
        usage = usage * is_bare
    cell, side = divmod(int(usage.argmax()), len(BENDINGS))
    face = FACE[BENDINGS[side]]
    place = life.member.grid.beam.place(life.place_of_highest(cell, side))
    if is_bare[cell, side]:
        raise refuse(
            "bars",
            f'the {face} face cracks near {place} but has no bars; add or extend bars with face = "{face}"',
        )
    raise refuse(
        "loads",
        f"break the beam near {place}, where the {face} bars are in tension; `service` takes "
        "real, unfactored loads, and `frpbeam analyse` gives the load at failure",
    )


def _shapes(life: Life) -> Shapes:
    """Return the deflected shapes of a solved beam."""
    return _at_least_sustained(Shapes(life.first.deflection, life.last.deflection, life.sustained.deflection))


def _at_least_sustained(shapes: Shapes) -> Shapes:
    """Return the shapes with the long-term deflection nowhere smaller than the sustained deflection.

    The loads that come and go may lessen the deflection, but they may also be absent.
    """
    is_relieved = np.abs(shapes.sustained) > np.abs(shapes.long_term)
    return shapes._replace(long_term=np.where(is_relieved, shapes.sustained, shapes.long_term))


def _largest_shape(shapes: Array, usual_row: int) -> Array:
    """Return the shape with the largest deflection. A tie, as of mirror images, goes to `usual_row`."""
    rolled = np.roll(shapes, -usual_row, axis=0)
    return frozen(rolled[_index_of_largest(rolled)[0]])


def _index_of_largest(shapes: Array) -> tuple[int, int]:
    """Return the row and the node of the deflection with the largest magnitude."""
    return divmod(first_of_largest(np.abs(shapes).ravel()), shapes.shape[1])


def _deflection(grid: Grid, shapes: Shapes, nodes: slice = slice(None)) -> Deflection:
    """Return the largest deflections at these nodes; by default, along the whole beam."""
    immediate, long_term, sustained = (each[:, nodes] for each in shapes)
    row, node = _index_of_largest(long_term)
    return Deflection(
        immediate=float(immediate[_index_of_largest(immediate)]),
        long_term=float(long_term[row, node]),
        sustained=float(sustained[_index_of_largest(sustained)]),
        at=float(grid.x[nodes][node]),
    )


def _span_deflections(grid: Grid, shapes: Shapes) -> Iterator[SpanDeflection]:
    """Yield the largest deflections of each span."""
    for span, length in enumerate(grid.beam.clear_spans):
        found = _deflection(grid, shapes, grid.nodes_of(span))
        yield SpanDeflection(found.immediate, found.long_term, found.sustained, found.at, span + 1, length)


def _support_moments(life: Life, row: int) -> Iterator[SupportMoment]:
    """Yield the moments at each support, in the service state of this row."""
    grid = life.member.grid
    elastic = grid.elastic(life.states.total.case([row]), settles=life.states.settles[[row]]).case(0)
    for node in grid.ends[grid.holds].tolist():
        yield SupportMoment(
            at=float(grid.x[node]),
            elastic=_larger_moment_at(elastic, node),
            immediate=_larger_moment_at(life.first.effects.case(row), node),
            long_term=_larger_moment_at(life.last.effects.case(row), node),
        )


def _larger_moment_at(effects: Effects, node: int) -> float:
    """Return the moment just before or just after a node, whichever has the larger magnitude."""
    before = after = 0.0
    if node > 0:
        before = float(effects.end[node - 1])
    if node < len(effects.start):
        after = float(effects.start[node])
    return max(before, after, key=abs)


def _on_methods_left_out(by_method: Mapping[str, Shapes | str]) -> Iterator[Notice]:
    """Yield one notice for each reason why some methods give no deflection."""
    ids_by_reason: dict[str, list[str]] = {}
    for id, outcome in by_method.items():
        if isinstance(outcome, str):
            ids_by_reason.setdefault(outcome, []).append(id)
    for reason, ids in ids_by_reason.items():
        yield method_notice(LEFT_OUT, DEFLECTION, ids, reason)
