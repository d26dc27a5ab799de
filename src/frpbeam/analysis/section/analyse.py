"""`moment_curvature` and `analyse_section`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from frpbeam.analysis.member.bond_warnings import section_bond_warnings
from frpbeam.analysis.section.places import LargestEffects, layers_through, read_place
from frpbeam.analysis.section.strengths import (
    MethodCapacity,
    MethodShear,
    left_out,
    method_capacities,
    method_shears,
)
from frpbeam.mechanics.section.curve import Actions, BentSection, MomentCurvature, SectionState, trace_section
from frpbeam.mechanics.section.interaction import axial_range
from frpbeam.mechanics.section.properties import Properties, section_properties
from frpbeam.mechanics.section.segments import retrace_by_segments
from frpbeam.methods import aci, scatter
from frpbeam.methods.flexure import xue
from frpbeam.methods.registry import CAPACITY, SHEAR, Screen
from frpbeam.methods.section_terms import SectionTerms, Source, section_terms
from frpbeam.methods.terms import given
from frpbeam.model.bars import Layer
from frpbeam.model.beam import UNFACTORED, Beam
from frpbeam.model.conventions import BENDINGS, FACE, HOGGING, SAGGING
from frpbeam.model.errors import refuse, require_whole
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import FrozenDict, Result

_WITHIN = 0.999  # of the force that fails the section alone
_NO_AXIAL = "they take no axial force"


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
    cracking_moment: float | None  # of the gross section; under an axial force, the curve's, if it has one
    interval: Interval | None
    balance: Balance | None
    properties: Properties
    failure: SectionState
    curve: MomentCurvature
    _layers: tuple[Layer, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class SectionAnalysis(ResultWithNotices):
    name: str
    basis: str
    axial: float
    sagging: BendingResult | None
    hogging: BendingResult | None
    capacities: Mapping[str, MethodCapacity]
    hogging_capacities: Mapping[str, MethodCapacity]
    shear: Mapping[str, MethodShear]
    shear_at: float | None
    shear_span: float | None
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)


def moment_curvature(
    beam: Beam,
    points: int = 100,
    *,
    bending: str | None = None,
    at: float | str | None = None,
    segments: int | None = None,
) -> MomentCurvature:
    """One curve from no curvature to failure, under the file's `analysis.axial` if it has one.

    `bending` is "sagging", or "hogging" if asked for or if there are no bottom bars. `at` is a place
    along the beam, in mm or with its unit; by default, that of the largest elastic moment.
    `segments` selects Kara and Ashour's own n-segment bisection instead of exact integration.
    """
    require_whole("points", points, 2, 100_000)
    if segments is not None:
        require_whole("segments", segments, 10, 10_000)
        require_whole("points", points, 2, 1000)
        if beam.file.analysis.axial:
            raise refuse("segments", "cannot take an axial force; leave it out, or remove analysis.axial")
    if bending not in (None, *BENDINGS):
        raise refuse("bending", 'must be "sagging" or "hogging"')
    place = read_place(beam, at)
    varies = place is None and any(layer.start > 0 or layer.end < beam.length for layer in beam.layers)
    for trial in (bending,) if bending else BENDINGS:
        layers = layers_through(beam, LargestEffects(beam).bending_place(trial) if varies else place)
        if beam.section.tension_layers(layers, trial):
            section = BentSection.of(beam.concrete, beam.section, layers, trial, beam.file.analysis)
            curve = trace_section(section, trial, points, _actions(beam, section, trial))
            return retrace_by_segments(curve, segments) if segments else curve
    beam.require("bars")
    raise refuse(
        "bars", f'none lie in tension there; add or extend bars with face = "{FACE[bending or SAGGING]}"'
    )


def _actions(beam: Beam, section: BentSection, bending: str) -> Actions:
    if not (axial := beam.file.analysis.axial):
        return Actions()
    tension, compression = axial_range(section)
    if not _WITHIN * tension < axial < _WITHIN * compression:
        way, most = ("tension", tension) if axial < 0 else ("compression", compression)
        limit = beam.units.text(most, "force")
        raise refuse(
            "analysis.axial", f"leaves no strength in bending, as the section fails in {way} at {limit}"
        )
    return section.under(axial, beam.section.centroid(bending))


def analyse_section(
    beam: Beam, *, at: float | str | None = None, segments: int | None = None
) -> SectionAnalysis:
    """Curves, properties, and every capacity and shear method. Strengths are as given, with no safety factor.

    Without `at`, each way of bending is taken where its elastic moment is largest, and shear likewise.
    """
    beam.require("bars")
    place = read_place(beam, at)
    demand = LargestEffects(beam)
    settings = beam.file.analysis
    notices = list(beam.notices_for_results)
    if settings.tension == "interpolation":
        notices.append(
            Notice(
                "section-at-crack",
                "The interpolation acts along a member; this is the section at a crack, with no tension.",
                "analysis.tension",
            )
        )
    if settings.axial:
        notices.append(
            Notice(
                "section-only",
                "This is one section, so slenderness is not covered. Moments are about the gross centroid. "
                "The elastic properties are those without the axial force.",
                "analysis.axial",
            )
        )
    if beam.file.forces:
        notices.append(
            Notice("input-not-used", "[[forces]] is not used here; `interaction` judges them.", "forces")
        )
    results: dict[str, BendingResult] = {}
    capacities: dict[str, Mapping[str, MethodCapacity]] = dict.fromkeys(BENDINGS, FrozenDict())
    for bending in BENDINGS:
        x = demand.bending_place(bending) if place is None else place
        source = Source(beam.concrete, beam.section, layers_through(beam, x), bending)
        if beam.section.tension_layers(source.layers, bending):
            s = section_terms(source, given)
            results[bending] = _bending_result(
                s, moment_curvature(beam, bending=bending, at=x, segments=segments), x, beam
            )
            screen = Screen(CAPACITY if bending == SAGGING else "hogging capacity", settings.extrapolate)
            capacities[bending] = (
                left_out(CAPACITY, screen, _NO_AXIAL) if settings.axial else method_capacities(s, screen)
            )
            notices += [*results[bending].curve.notices, *screen.notices()]
            slipping = section_bond_warnings(beam, source.layers, bending, x, results[bending].failure)
            if slipping and (place is not None or demand.bends(bending)):
                notices += slipping
    if not results:
        raise refuse("bars", "none run through this place; choose another, or extend the bars")
    shear_at, bending, shear_span = demand.shear_place(place)
    screen = Screen(SHEAR, settings.extrapolate)
    if settings.axial:
        shear = left_out(SHEAR, screen, _NO_AXIAL)
    else:
        shear = method_shears(beam, shear_at, bending, settings.shear_span or shear_span, screen, given)
    return SectionAnalysis(
        name=beam.name,
        basis=UNFACTORED,
        axial=settings.axial or 0.0,
        sagging=results.get(SAGGING),
        hogging=results.get(HOGGING),
        capacities=capacities[SAGGING],
        hogging_capacities=capacities[HOGGING],
        shear=shear,
        shear_at=shear_at,
        shear_span=settings.shear_span or shear_span,
        notices=(*notices, *screen.notices()),
        _beam=beam,
    )


def _bending_result(s: SectionTerms, curve: MomentCurvature, at: float | None, beam: Beam) -> BendingResult:
    assert s.source is not None
    source, s, moment = s.source, s.untraced(), float(curve.moment.max())
    properties = section_properties(*source, beam.file.analysis.frp_in_compression)
    balance = interval = None
    axial, marks = curve._actions.axial, curve._marks
    cracking = float(curve.moment[marks.cracking]) if 0 < marks.cracking <= marks.peak else None
    if "steel" not in s.fibres and not axial:
        ratio, balanced = float(aci.block(s).s.rho), float(aci.block(s).rho_fb)
        region = xue.REGIONS[xue.region(ratio / balanced)]
        balance = Balance(ratio, balanced, ratio / balanced, float(xue.minimum_ratio(s) * s.bw / s.b), region)
    if balance and not s.is_shaped:  # the shipped tests have no other compression zone
        interval = Interval(moment * scatter.INTERVAL[0], moment * scatter.INTERVAL[1], scatter.CONFIDENCE)
    return BendingResult(
        moment=moment,
        curvature=float(curve.curvature[-1]),
        neutral_axis=float(curve.neutral_axis[-1]),
        mode=curve.mode,
        at=at,
        cracking_moment=cracking if axial else properties.cracking_moment,
        interval=interval,
        balance=balance,
        properties=properties,
        failure=curve.state(),
        curve=curve,
        _layers=source.layers,
    )
