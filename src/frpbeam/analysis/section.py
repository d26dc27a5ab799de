"""`moment_curvature` and `analyse_section`."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..mechanics.properties import Properties, section_properties
from ..mechanics.section import BentSection, MomentCurvature, SectionState, trace_section
from ..mechanics.segments import retrace_by_segments
from ..mechanics.statics import Grid, first_of_largest
from ..methods import aci, scatter, xue
from ..methods.registry import CAPACITY, SHEAR, Screen, methods_of
from ..methods.section_terms import SectionTerms, Source, StirrupTerms, section_terms
from ..methods.terms import Term, given, steps
from ..model.beam import BENDINGS, FACE, HOGGING, SAGGING, SIGN, UNFACTORED, Beam, Layer
from ..model.errors import refuse, require_whole
from ..model.result import FrozenDict, Result
from ..model.units import parse_quantity


@dataclass(frozen=True)
class Interval(Result):
    """Where a test would fall, by the scatter of the shipped tests."""

    low: float
    high: float
    confidence: float


@dataclass(frozen=True)
class Balance(Result):
    ratio: float
    balanced_ratio: float
    over_balanced: float
    minimum_ratio: float
    region: str


@dataclass(frozen=True, eq=False)
class BendingResult(Result):
    moment: float  # the curve's highest
    curvature: float  # at failure, as is the neutral axis
    neutral_axis: float
    mode: str
    at: float | None
    cracking_moment: float
    interval: Interval | None
    balance: Balance | None
    properties: Properties
    failure: SectionState
    curve: MomentCurvature
    _layers: tuple[Layer, ...] = field(repr=False)


@dataclass(frozen=True)
class MethodCapacity(Result):
    moment: float
    mode: str
    _steps: tuple[Term, ...] = field(repr=False, compare=False)


@dataclass(frozen=True)
class MethodShear(Result):
    concrete: float
    stirrups: float
    total: float  # less than their sum where the method caps it
    _steps: tuple[Term, ...] = field(repr=False, compare=False)


@dataclass(frozen=True, eq=False)
class SectionAnalysis(Result):
    name: str
    basis: str
    sagging: BendingResult | None
    hogging: BendingResult | None
    capacities: Mapping[str, MethodCapacity]
    hogging_capacities: Mapping[str, MethodCapacity]
    shear: Mapping[str, MethodShear]
    shear_at: float | None
    shear_span: float | None
    warnings: tuple[str, ...]
    _beam: Beam = field(repr=False)


def moment_curvature(
    beam: Beam,
    points: int = 100,
    *,
    bending: str | None = None,
    at: float | str | None = None,
    segments: int | None = None,
) -> MomentCurvature:
    """One curve from (0, 0) to failure.

    `bending` is "sagging", or "hogging" if asked for or if there are no bottom bars. `at` is a place
    along the beam, in mm or with its unit; by default, that of the largest elastic moment.
    `segments` selects Kara and Ashour's own n-segment bisection instead of exact integration.
    """
    require_whole("points", points, 2, 100_000)
    if segments is not None:
        require_whole("segments", segments, 10, 10_000)
        require_whole("points", points, 2, 1000)
    if bending not in (None, *BENDINGS):
        raise refuse("bending", 'must be "sagging" or "hogging"')
    place = _read_place(beam, at)
    varies = place is None and any(layer.start > 0 or layer.end < beam.length for layer in beam.layers)
    for trial in (bending,) if bending else BENDINGS:
        layers = _layers_at(beam, _Demand(beam).bending_place(trial) if varies else place)
        if beam.section.tension_layers(layers, trial):
            section = BentSection.of(beam.concrete, beam.section, layers, trial, beam.file.analysis)
            curve = trace_section(section, trial, points)
            return retrace_by_segments(curve, segments) if segments else curve
    beam.require("bars")
    raise refuse(
        "bars", f'none lie in tension there; add or extend bars with face = "{FACE[bending or SAGGING]}"'
    )


def analyse_section(
    beam: Beam, *, at: float | str | None = None, segments: int | None = None
) -> SectionAnalysis:
    """Curves, properties, and every capacity and shear method. Strengths are as given, with no safety factor.

    Without `at`, each way of bending is taken where its elastic moment is largest, and shear likewise.
    """
    beam.require("bars")
    place, demand, settings = _read_place(beam, at), _Demand(beam), beam.file.analysis
    warnings = list(beam.notes)
    results: dict[str, BendingResult] = {}
    capacities: dict[str, Mapping[str, MethodCapacity]] = dict.fromkeys(BENDINGS, FrozenDict())
    for bending in BENDINGS:
        x = demand.bending_place(bending) if place is None else place
        source = Source(beam.concrete, beam.section, _layers_at(beam, x), bending)
        if beam.section.tension_layers(source.layers, bending):
            s = section_terms(source, given)
            results[bending] = _bending_result(
                s, moment_curvature(beam, bending=bending, at=x, segments=segments), x, beam
            )
            screen = Screen(CAPACITY if bending == SAGGING else "hogging capacity", settings.extrapolate)
            capacities[bending] = method_capacities(s, screen)
            warnings += [*results[bending].curve.warnings, *screen.warnings()]
    if not results:
        raise refuse("bars", "none run through this place; choose another, or extend the bars")
    shear_at, bending, shear_span = demand.shear_place(place)
    screen = Screen(SHEAR, settings.extrapolate)
    shear = _method_shears(beam, shear_at, bending, settings.shear_span or shear_span, screen)
    return SectionAnalysis(
        name=beam.name,
        basis=UNFACTORED,
        sagging=results.get(SAGGING),
        hogging=results.get(HOGGING),
        capacities=capacities[SAGGING],
        hogging_capacities=capacities[HOGGING],
        shear=shear,
        shear_at=shear_at,
        shear_span=settings.shear_span or shear_span,
        warnings=(*warnings, *screen.warnings()),
        _beam=beam,
    )


def _bending_result(s: SectionTerms, curve: MomentCurvature, at: float | None, beam: Beam) -> BendingResult:
    assert s.source is not None
    s, moment = s.untraced(), float(curve.moment.max())
    properties = section_properties(*s.source, beam.file.analysis.frp_in_compression)  # type: ignore[misc]
    balance = interval = None
    if "steel" not in s.fibres:
        ratio, balanced = float(s.rho), float(aci.block(s).rho_fb)
        region = xue.REGIONS[xue.region(ratio / balanced)]
        balance = Balance(ratio, balanced, ratio / balanced, float(xue.minimum_ratio(s) * s.bw / s.b), region)
        interval = Interval(moment * scatter.INTERVAL[0], moment * scatter.INTERVAL[1], scatter.CONFIDENCE)
    return BendingResult(
        moment=moment,
        curvature=float(curve.curvature[-1]),
        neutral_axis=float(curve.neutral_axis[-1]),
        mode=curve.mode,
        at=at,
        cracking_moment=properties.cracking_moment,
        interval=interval,
        balance=balance,
        properties=properties,
        failure=curve.state(),
        curve=curve,
        _layers=s.source.layers,  # type: ignore[union-attr]
    )


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def method_capacities(s: SectionTerms, screen: Screen) -> Mapping[str, MethodCapacity]:
    found = {}
    for id, method in methods_of(CAPACITY).items():
        if screen.admits(method, s):
            moment, ruptures = method._function(s)
            found[id] = MethodCapacity(
                float(moment), "rupture" if ruptures else "crushing", tuple(steps(moment))
            )
    return FrozenDict(found)


@np.errstate(all="ignore")
def _method_shears(
    beam: Beam, at: float | None, bending: str, shear_span: float | None, screen: Screen
) -> Mapping[str, MethodShear]:
    layers, stirrups = _layers_at(beam, at), beam.stirrups_at(at or 0.0)
    reinforced = [way for way in (bending, *BENDINGS) if beam.section.tension_layers(layers, way)]
    found = {}
    for id, method in methods_of(SHEAR).items():
        if not reinforced:
            screen.note(method, "Left out", "no bars run through the place of the largest shear")
            continue
        s = dataclasses.replace(
            section_terms(Source(beam.concrete, beam.section, layers, reinforced[0]), given),
            stirrups=stirrups and StirrupTerms.of(stirrups, given),
            shear_span=shear_span and given("a", shear_span, "length", "Shear span, M/V"),
        )
        if screen.admits(method, s):
            concrete, links, total = method._function(s)
            found[id] = MethodShear(float(concrete), float(links), float(total), tuple(steps(total)))
    return FrozenDict(found)


def _read_place(beam: Beam, at: float | str | None) -> float | None:
    if at is None:
        return None
    try:
        x = parse_quantity(at, "position") if isinstance(at, str) else float(at)
    except ValueError as error:
        raise refuse("at", str(error)) from None
    beam.require("beam")
    if not -1e-3 <= x <= beam.length + 1e-3:
        raise refuse("at", f"is off the beam; give a place from 0 to {beam.place(beam.length)}")
    return min(max(x, 0.0), beam.length)


def _layers_at(beam: Beam, x: float | None) -> tuple[Layer, ...]:
    """Where bars stop or start, the weaker side; so bars that meet end to end count once."""
    if x is None:
        return beam.layers
    sides = [beam.layers_at(min(max(x + step, 0), beam.length)) for step in (-1e-4, 1e-4)]
    return min(sides, key=lambda layers: sum(layer.area for layer in layers))


class _Demand:
    """Where the elastic moments and shears are largest, under the file's loads or else a uniform one."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        if beam.spans:
            self.grid = grid = Grid(beam, 48)
            released = grid.released(beam.loads)
            self.is_loaded = bool(released.moment.any())
            uniform = grid.release(np.zeros(len(grid.x)), np.ones(len(grid.dx)))
            self.effects = grid.elastic(released if self.is_loaded else uniform)

    def bending_place(self, bending: str) -> float | None:
        if not self.beam.spans:
            return None
        moment, places = self.grid.peaks(self.effects, SIGN[bending])
        if moment.max() > 1e-9 * np.abs(self.effects.moment).max():
            return float(places[first_of_largest(moment)])
        bars = self.beam.section.tension_layers(self.beam.layers, bending)  # it never bends this way
        return (bars[0].start + bars[0].end) / 2 if bars else 0.0

    def shear_place(self, at: float | None) -> tuple[float | None, str, float | None]:
        """The place, the way of bending there, and that span's M/V."""
        if not self.beam.spans:
            return None, SAGGING, None
        grid, moment = self.grid, self.effects.moment
        if at is None:
            shear = np.maximum(*np.abs(grid.shear(self.effects)))
            ties = shear >= shear.max() * (1 - 1e-7)
            cell = first_of_largest(np.where(ties, np.abs(moment[:-1] + moment[1:]), -1.0))
            at = float(grid.x[cell] + grid.dx[cell] / 2)
        cell = min(int(grid.x.searchsorted(at, "right")) - 1, len(grid.dx) - 1)
        span = float(grid.shear_spans(self.effects)[grid.span[cell]]) if self.is_loaded else None
        return at, SAGGING if moment[cell] + moment[cell + 1] >= 0 else HOGGING, span
