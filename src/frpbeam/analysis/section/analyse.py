"""`moment_curvature` and `analyse_section`: the response and the strength of one cross-section."""

from collections.abc import Iterator, Mapping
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

_MOST_AXIAL_SHARE = 0.999  # the largest axial force allowed, as a share of the section's axial strength
_NO_AXIAL = "they take no axial force"  # why the published methods are left out
_CAPACITY_NAMES = {SAGGING: CAPACITY, HOGGING: "hogging capacity"}  # as a notice names each


@dataclass(frozen=True)
class Interval(Result):
    """The range in which the result of a test would fall, judged by the scatter of the shipped tests."""

    low: float  # the lower end, in the unit of the estimate that it belongs to
    high: float  # the upper end
    confidence: float  # the probability that a test falls between the two, such as 0.9


@dataclass(frozen=True)
class Balance(Result):
    """The reinforcement ratio of a section, beside the ratio at which bars and concrete fail together."""

    ratio: float  # the reinforcement ratio of the tension bars, ρf
    balanced_ratio: float  # ρfb, by the ACI stress block
    over_balanced: float  # ρf / ρfb; above 1, the concrete is expected to crush before the bars rupture
    minimum_ratio: float  # the least ratio by Xue's Eq. 3, on the same width as `ratio`
    region: str  # "tension-controlled", "transition" or "compression-controlled", by Xue's Table 1


@dataclass(frozen=True, eq=False)
class BendingResult(Result):
    """The nonlinear response of a section in either sagging or hogging.

    Under an axial force, `cracking_moment` is read from the curve, and is None if the curve has no cracking
    point before its peak. `interval` and `balance` are None with steel bars or an axial force; `interval` is
    also None for a compression zone that is not rectangular.
    """

    moment: float  # the flexural strength, which is the highest moment of the curve, in N·mm
    curvature: float  # at failure, in 1/mm
    neutral_axis: float  # its depth from the compression face at failure, in mm
    mode: str  # "crushing" of the concrete, or "rupture" of the bars
    at: float | None  # the place of the section, in mm from the left end; None if there are no spans
    cracking_moment: float | None  # of the gross section, in N·mm
    interval: Interval | None  # the range in which a test's strength would fall, in N·mm
    balance: Balance | None  # how the reinforcement ratio compares with the balanced ratio
    properties: Properties  # the elastic properties
    failure: SectionState  # the strains, stresses and forces at failure
    curve: MomentCurvature  # the whole moment-curvature curve
    _layers: tuple[Layer, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class SectionAnalysis(ResultWithNotices):
    """The response and the strengths of a cross-section, as `analyse_section` returns them.

    A published method that does not apply is missing from its mapping, and a notice says why.
    """

    name: str  # the beam's name
    basis: str  # a sentence which says that no safety factor is applied
    axial: float  # the file's `analysis.axial`, in N; compression is positive
    sagging: BendingResult | None  # the nonlinear response in sagging; None if there are no bottom bars
    hogging: BendingResult | None  # the nonlinear response in hogging; None if there are no top bars
    capacities: Mapping[str, MethodCapacity]  # the sagging strength by each published method, by id
    hogging_capacities: Mapping[str, MethodCapacity]  # the hogging strength, likewise
    shear: Mapping[str, MethodShear]  # the shear strength by each published method, by id
    shear_at: float | None  # the place of that shear strength, in mm; None if there are no spans
    shear_span: float | None  # the M/V that the shear methods were given, in mm, if it is known
    notices: tuple[Notice, ...]  # the warnings and notes
    _beam: Beam = field(repr=False)


def moment_curvature(
    beam: Beam,
    points: int = 100,
    *,
    bending: str | None = None,
    at: float | str | None = None,
    segments: int | None = None,
) -> MomentCurvature:
    """Return the moment-curvature curve of a section, from zero curvature to failure, in N·mm and 1/mm.

    - `beam` gives the section and its bars. The file's `analysis.axial` acts too, if it has one.
    - `points` is the number of points on the curve. Without `segments`, at least 60 are traced.
    - `bending` is "sagging" or "hogging". By default it is sagging, or hogging if there are no bottom bars.
    - `at` is the place along the beam: a number in mm, or a text with its unit, such as "2.5 m". By default
      it is the place of the largest elastic moment.
    - `segments` selects Kara and Ashour's own bisection on that many segments, in place of exact integration.
      It cannot take an axial force.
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
    bars_vary = any(layer.start > 0 or layer.end < beam.length for layer in beam.layers)
    candidates = (bending,) if bending else BENDINGS
    for candidate in candidates:
        x = place
        if place is None and bars_vary:
            x = LargestEffects(beam).bending_place(candidate)
        layers = layers_through(beam, x)
        if beam.section.tension_layers(layers, candidate):
            section = BentSection.of(beam.concrete, beam.section, layers, candidate, beam.file.analysis)
            curve = trace_section(section, candidate, points, _actions(beam, section, candidate))
            if segments:
                return retrace_by_segments(curve, segments)
            return curve
    beam.require("bars")
    raise refuse(
        "bars", f'none lie in tension there; add or extend bars with face = "{FACE[bending or SAGGING]}"'
    )


def _actions(beam: Beam, section: BentSection, bending: str) -> Actions:
    """Return the file's axial force, at the gross centroid. Refuse a force that fails the section alone."""
    axial = beam.file.analysis.axial
    if not axial:
        return Actions()
    tension, compression = axial_range(section)
    if _MOST_AXIAL_SHARE * tension < axial < _MOST_AXIAL_SHARE * compression:
        return section.under(axial, beam.section.centroid(bending))
    if axial < 0:
        failure = f"tension at {beam.units.text(tension, 'force')}"
    else:
        failure = f"compression at {beam.units.text(compression, 'force')}"
    raise refuse("analysis.axial", f"leaves no strength in bending, as the section fails in {failure}")


def analyse_section(
    beam: Beam, *, at: float | str | None = None, segments: int | None = None
) -> SectionAnalysis:
    """Return a section's moment-curvature curves, its elastic properties, and its strength by every method.

    Strengths are as given, with no safety factor, so this is no code check. Results are in N, mm and MPa.

    - `beam` gives the section and its bars; it needs no spans or loads.
    - `at` is the place along the beam: a number in mm, or a text with its unit, such as "2.5 m". By default,
      sagging, hogging and shear are each taken where their elastic value is largest.
    - `segments` is as in `moment_curvature`.
    """
    beam.require("bars")
    place = read_place(beam, at)
    largest = LargestEffects(beam)
    settings = beam.file.analysis
    notices = [*beam.notices_for_results, *_notices_on_input(beam)]
    results: dict[str, BendingResult] = {}
    capacities: dict[str, Mapping[str, MethodCapacity]] = dict.fromkeys(BENDINGS, FrozenDict())
    for bending in BENDINGS:
        x = largest.bending_place(bending) if place is None else place
        source = Source(beam.concrete, beam.section, layers_through(beam, x), bending)
        if not beam.section.tension_layers(source.layers, bending):
            continue
        s = section_terms(source, given)
        curve = moment_curvature(beam, bending=bending, at=x, segments=segments)
        results[bending] = _bending_result(s, curve, x, beam)
        screen = Screen(_CAPACITY_NAMES[bending], settings.extrapolate)
        if settings.axial:
            capacities[bending] = left_out(CAPACITY, screen, _NO_AXIAL)
        else:
            capacities[bending] = method_capacities(s, screen)
        notices += [*curve.notices, *screen.notices()]
        bond_warnings = section_bond_warnings(beam, source.layers, bending, x, results[bending].failure)
        if bond_warnings and (place is not None or largest.bends(bending)):
            notices += bond_warnings
    if not results:
        raise refuse("bars", "none run through this place; choose another, or extend the bars")
    shear_at, bending, shear_span = largest.shear_place(place)
    shear_span = settings.shear_span or shear_span
    shear: Mapping[str, MethodShear]
    screen = Screen(SHEAR, settings.extrapolate)
    if settings.axial:
        shear = left_out(SHEAR, screen, _NO_AXIAL)
    else:
        shear = method_shears(beam, shear_at, bending, shear_span, screen, given)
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
        shear_span=shear_span,
        notices=(*notices, *screen.notices()),
        _beam=beam,
    )


def _notices_on_input(beam: Beam) -> Iterator[Notice]:
    """Yield a notice for each input that the analysis of one section ignores, or covers only in part."""
    settings = beam.file.analysis
    if settings.tension == "interpolation":
        yield Notice(
            "section-at-crack",
            "The interpolation acts along a member; this is the section at a crack, with no tension.",
            "analysis.tension",
        )
    if settings.axial:
        yield Notice(
            "section-only",
            "This is one section, so slenderness is not covered. Moments are about the gross centroid. "
            "The elastic properties are those without the axial force.",
            "analysis.axial",
        )
    if beam.file.forces:
        yield Notice("input-not-used", "[[forces]] is not used here; `interaction` judges them.", "forces")


def _balance(s: SectionTerms) -> Balance:
    """Return how a section's reinforcement ratio compares with the balanced and the minimum ratio."""
    block = aci.block(s)
    ratio, balanced = float(block.s.rho), float(block.rho_fb)
    return Balance(
        ratio=ratio,
        balanced_ratio=balanced,
        over_balanced=ratio / balanced,
        minimum_ratio=float(xue.minimum_ratio(s) * s.bw / s.b),
        region=xue.REGIONS[xue.region(ratio / balanced)],
    )


def _cracking_moment(curve: MomentCurvature, properties: Properties) -> float | None:
    """Return the cracking moment of the gross section, or under an axial force that of the curve, if any."""
    if not curve._actions.axial:
        return properties.cracking_moment
    marks = curve._marks
    if 0 < marks.cracking <= marks.peak:
        return float(curve.moment[marks.cracking])
    return None


def _bending_result(s: SectionTerms, curve: MomentCurvature, at: float | None, beam: Beam) -> BendingResult:
    """Return the result for one way of bending, given the section's terms and its traced curve."""
    source = s.source
    assert source is not None
    s = s.untraced()
    moment = float(curve.moment.max())
    properties = section_properties(*source, beam.file.analysis.frp_in_compression)
    balance = interval = None
    if "steel" not in s.fibres and not curve._actions.axial:
        balance = _balance(s)
        if not s.is_shaped:  # the shipped tests have only rectangular compression zones
            low, high = scatter.INTERVAL
            interval = Interval(moment * low, moment * high, scatter.CONFIDENCE)
    return BendingResult(
        moment=moment,
        curvature=float(curve.curvature[-1]),
        neutral_axis=float(curve.neutral_axis[-1]),
        mode=curve.mode,
        at=at,
        cracking_moment=_cracking_moment(curve, properties),
        interval=interval,
        balance=balance,
        properties=properties,
        failure=curve.state(),
        curve=curve,
        _layers=source.layers,
    )
