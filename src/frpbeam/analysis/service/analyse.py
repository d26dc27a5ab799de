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
from frpbeam.analysis.service.cautions import cautions_of
from frpbeam.analysis.service.codes import Shapes, code_shapes
from frpbeam.analysis.service.crack_widths import CrackWidth, CrackWidths, crack_widths
from frpbeam.analysis.service.history import Life, live_through
from frpbeam.analysis.service.shear import shear_caution
from frpbeam.codes.base import find_code
from frpbeam.mechanics.kernels.member_kernel import STRENGTH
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
from frpbeam.model.result import Array, FrozenDict, Result, frozen
from frpbeam.reinforcement.cage import cage_of

NONLINEAR, EUROCODE = "nonlinear", "ec2-2004"
BASIS = "Loads are unfactored, and materials are as given."
NOT_VALIDATED = (
    "Long-term deflections and crack widths are not validated against FRP beams: "
    "the rules were written for steel bars, and we have no such tests."
)
_AGES = 9


@dataclass(frozen=True)
class Deflection(Result):
    """The largest of each, in any arrangement of load, downward positive. `at` is the place of `long_term`.

    `sustained` is that at the end under the sustained load alone. `long_term` is the total at the end, with
    the rest of the load too, unless that relieves it.
    """

    immediate: float
    long_term: float
    sustained: float
    at: float


@dataclass(frozen=True)
class SpanDeflection(Deflection):
    """Of the nonlinear analysis, in one span; the first is 1. `length` is the clear span."""

    span: int
    length: float


@dataclass(frozen=True, eq=False)
class History(Result):
    """At the place of the largest long-term deflection, by days under load."""

    days: Array
    sustained: Array
    full: Array


@dataclass(frozen=True, eq=False)
class DeflectedShapes(Result):
    """Each under the arrangement of load that makes it largest."""

    x: Array
    immediate: Array
    sustained: Array
    long_term: Array


@dataclass(frozen=True)
class SupportMoment(Result):
    """At a support that holds, under the arrangement that gives the largest long-term deflection."""

    at: float
    elastic: float
    immediate: float
    long_term: float


@dataclass(frozen=True, eq=False)
class ServiceAnalysis(ResultWithNotices):
    """`creep` and `shrinkage` are the final values. `arrangement` says where the variable loads stand."""

    name: str
    basis: str
    validation: str
    creep: float
    shrinkage: float
    duration: float  # days
    sustained_shares: Mapping[str, float]
    arrangement: str
    deflections: Mapping[str, Deflection]
    spans: tuple[SpanDeflection, ...]
    supports: tuple[SupportMoment, ...]
    crack_widths: Mapping[str, CrackWidth]
    shapes: DeflectedShapes
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)
    _ageing: Ageing = field(repr=False)
    _cracks: CrackWidths = field(repr=False)
    _life: Life = field(repr=False)
    _shear_caution: Notice | None = field(repr=False)
    _computed = ("history",)

    @cached_property
    def history(self) -> History:
        life = self._life
        row, node = _largest(_shapes(life).long_term)
        days = np.geomspace(min(1.0, self.duration / 10), self.duration, _AGES)
        ages = (Age(float(creep), float(shrinkage)) for creep, shrinkage in zip(*self._ageing.at(days)))
        sustained = np.array([life.sustained_at(age, row)[node] for age in ages])
        is_relieved = abs(life.sustained.deflection[row, node]) > abs(life.last.deflection[row, node])
        passing = 0.0 if is_relieved else life.passing.deflection[row, node]
        return History(frozen(days), frozen(sustained), frozen(sustained + passing))


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def analyse_service(beam: Beam) -> ServiceAnalysis:
    """Deflection and crack widths under the worst arrangement of the unfactored loads.

    The full load acts once and cracks the beam; then its sustained part stays for the whole duration.
    """
    beam.refuse_axial_force("service")
    beam.require("bars", "beam")
    code = find_code(beam.file.code)
    with_defaults = code.with_defaults(beam)
    demands = Demands(cage_of(with_defaults).counted, code.combinations)
    deflecting, grid, ageing = service_states(demands, 0), demands.grid, ageing_of(beam)
    states = with_cracking_states(demands, deflecting)
    member, age = _member(grid.beam, grid, deflecting), Age(ageing.creep, ageing.shrinkage)
    behaviour = Behaviour(beam.concrete, nonlinear_cracked, SUSTAINED, True)
    life = live_through(AgeingMember(member, behaviour), states, age)
    _refuse_unless_carried(life)
    eurocode = Behaviour(eurocode_concrete(beam), elastic_cracked, FIRST_LOADING, False)
    by_eurocode = live_through(AgeingMember(member, eurocode), states, age)
    is_cracked = life.highest > life.member.cracking

    def cracks_at(x: float, bending: str) -> bool:
        return bool(is_cracked[grid.locate(x)[0], BENDINGS.index(bending)])

    refuse_uncrossed_cracks(beam, cracks_at)
    if (opened := with_open_joints(beam, cracks_at)) is not beam:
        return analyse_service(opened)
    may_crack = is_cracked | ((life.highest > by_eurocode.member.cracking) & ~life.member.is_bare)
    cracks = crack_widths(grid, life.highest.T, life.member.peaks(life.sustained.effects).T, may_crack.T)
    found: dict[str, Shapes | str] = {NONLINEAR: _shapes(life), EUROCODE: _shapes(by_eurocode)}
    if by_eurocode.member.cracks_a_bare_face(by_eurocode.highest):
        found[EUROCODE] = "a face with no bars would crack"
    for id, each in code_shapes(beam, demands, deflecting, ageing.duration).items():
        found[id] = _unrelieved(each) if isinstance(each, Shapes) else each
    shapes = _shapes(life)
    row = _largest(shapes.long_term)[0]
    at_the_end = np.vstack([life.last.deflection, life.sustained.deflection])
    in_shear = shear_caution(demands, Effects.stacked(life.first.effects, life.last.effects))
    cases = {part.case for part in demands.parts if not part.is_permanent and (part.loads or part.is_vehicle)}
    return ServiceAnalysis(
        name=beam.name,
        basis=BASIS,
        validation=NOT_VALIDATED,
        creep=ageing.creep,
        shrinkage=ageing.shrinkage,
        duration=ageing.duration,
        sustained_shares=FrozenDict({c: sustained_share(with_defaults, c) for c in LOAD_CASES if c in cases}),
        arrangement=_arrangement(demands, states, row),
        deflections=FrozenDict(
            {id: _deflection(grid, each) for id, each in found.items() if isinstance(each, Shapes)}
        ),
        spans=tuple(_spans(grid, shapes)),
        supports=tuple(_supports(life, row)),
        crack_widths=cracks.methods,
        shapes=DeflectedShapes(
            frozen(grid.x),
            *(_largest_shape(each, row) for each in (shapes.immediate, shapes.sustained, at_the_end)),
        ),
        notices=(
            *filter(None, [in_shear]),
            Notice("service-not-validated", NOT_VALIDATED),
            *cautions_of(life, age, is_uncracked=not may_crack.any()),
            *envelope_bond_warnings(beam, demands, SERVICE_MARGIN),
            *ageing.notices,
            *cracks.notices,
            *_left_out(found),
            *beam.notices_for_results,
        ),
        _beam=beam,
        _ageing=ageing,
        _cracks=cracks,
        _life=life,
        _shear_caution=in_shear,
    )


def _member(beam: Beam, grid: Grid, states: ServiceStates) -> Member:
    """The truss takes its shear spans from the heaviest state."""
    settings = beam.file.analysis.model_copy(update={"tension": "interpolation", "tension_shift": False})
    heaviest = states.total.case([int(np.abs(states.total.start).sum(axis=1).argmax())])
    return Member(beam, settings, Loading(grid, Effects.stacked(heaviest.plus(heaviest, -1.0), heaviest)))


def _arrangement(demands: Demands, states: ServiceStates, row: int) -> str:
    words = [states.cause(demands, row).pattern]
    if demands.grid.beam.settles:
        words.append("with settlement" if states.states[row].settles else "without settlement")
    return "; ".join(filter(None, words))


def _refuse_unless_carried(life: Life) -> None:
    member = life.member.member
    model, beam = member.model, member.beam
    used = life.highest / model.limits[model.zone, STRENGTH]
    if used.max() <= 1:
        return
    is_bare = life.member.is_bare
    culprits = used * is_bare if (used * is_bare).max() > 1 else used
    cell, side = divmod(int(culprits.argmax()), 2)
    face, place = FACE[BENDINGS[side]], beam.place(life.place_of_highest(cell, side))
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
    return _unrelieved(Shapes(life.first.deflection, life.last.deflection, life.sustained.deflection))


def _unrelieved(shapes: Shapes) -> Shapes:
    """The loads that come and go may be away, so the long-term deflection is never under the sustained."""
    is_relieved = np.abs(shapes.sustained) > np.abs(shapes.long_term)
    return shapes._replace(long_term=np.where(is_relieved, shapes.sustained, shapes.long_term))


def _largest_shape(shapes: Array, usual_row: int) -> Array:
    """Of mirror images, that of `usual_row`."""
    rolled = np.roll(shapes, -usual_row, axis=0)
    return frozen(rolled[_largest(rolled)[0]])


def _largest(shapes: Array) -> tuple[int, int]:
    """The state and the node."""
    return divmod(first_of_largest(np.abs(shapes).ravel()), shapes.shape[1])


def _deflection(grid: Grid, shapes: Shapes, nodes: slice = slice(None)) -> Deflection:
    immediate, long_term, sustained = (each[:, nodes] for each in shapes)
    values = (float(each[_largest(each)]) for each in (immediate, long_term, sustained))
    return Deflection(*values, at=float(grid.x[nodes][_largest(long_term)[1]]))  # type: ignore[misc]


def _spans(grid: Grid, shapes: Shapes) -> Iterator[SpanDeflection]:
    for span, length in enumerate(grid.beam.clear_spans):
        found = _deflection(grid, shapes, grid.nodes_of(span))
        yield SpanDeflection(found.immediate, found.long_term, found.sustained, found.at, span + 1, length)


def _supports(life: Life, row: int) -> Iterator[SupportMoment]:
    """Where the moment jumps at a support, that of the side with the larger."""
    grid = life.member.grid
    elastic = grid.elastic(life.states.total.case([row]), settles=life.states.settles[[row]]).case(0)
    cases = (elastic, life.first.effects.case(row), life.last.effects.case(row))
    for node in grid.ends[grid.holds].tolist():
        sides = [
            (each.end[max(node - 1, 0)] * (node > 0), each.start[node : node + 1].sum()) for each in cases
        ]
        yield SupportMoment(float(grid.x[node]), *(float(max(pair, key=abs)) for pair in sides))


def _left_out(found: Mapping[str, Shapes | str]) -> Iterator[Notice]:
    for reason in dict.fromkeys(each for each in found.values() if isinstance(each, str)):
        ids = (id for id, each in found.items() if isinstance(each, str) and each == reason)
        yield method_notice(LEFT_OUT, DEFLECTION, ids, reason)
