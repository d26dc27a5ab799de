"""`analyse_reliability`: seeded Monte Carlo on a beam as a series system, in flexure and shear."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from frpbeam.analysis.member.joints import with_open_joints
from frpbeam.analysis.section.analyse import analyse_section
from frpbeam.mechanics.section.curve import BentSection
from frpbeam.methods.shear.mcft import NO_WEB
from frpbeam.model.beam import UNFACTORED, Beam
from frpbeam.model.errors import require_whole
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, FrozenDict, Result, frozen
from frpbeam.studies.chunks import Progress, WorkersLost, in_order, until_stopped
from frpbeam.studies.reliability.estimates import Estimate, fifth_percentile, index_of, mean_of, proportion
from frpbeam.studies.reliability.failure_risks import Failures, Risk, SectionRisk
from frpbeam.studies.reliability.flexural_limits import flexural_limits, is_in_tension, unloaded_section
from frpbeam.studies.reliability.limit_states import FLEXURE, RELIEVING, LimitState, service_demands
from frpbeam.studies.reliability.random_variables import Variable, variables_of
from frpbeam.studies.reliability.sampling import (
    CHUNK,
    RandomBeam,
    SampleChunk,
    Samples,
    chunks_of,
    failure_mixture,
    sample,
)
from frpbeam.studies.reliability.shear_limits import shear_limits

MOST_SAMPLES = 5_000_000
_PLAIN, _SEARCH, _IMPORTANCE, _RUPTURE = range(4)  # the stages; each has its own stream of random numbers
_HISTOGRAM_BINS = 60
# The values of ρf/ρfb on the curve of the probability of rupture.
_RATIOS = (0.6, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.25, 2.5)

_FLEXURE_ONLY = "The index and the probability leave out shear, which may govern."
_SCATTER_ASSUMED = Notice(
    "scatter-assumed",
    "The scatter of each input is assumed, unless set under [reliability]. Bars are as new, with no ageing.",
    "reliability",
)
_UNTESTED_ZONE = Notice(
    "model-error-assumed",
    "The flexural model error is that of tests with rectangular compression zones, and is assumed to hold "
    "for this one; set reliability.model_error if you know better.",
    "reliability.model_error",
)


@dataclass(frozen=True, eq=False)
class CapacityDistribution(Result):
    """The scatter of a section's flexural strength, in N·mm. The samples include the model error."""

    nominal: float  # the strength with the file's own values, and no model error
    mean: Estimate  # of the sampled strengths
    cov: float  # their coefficient of variation
    fifth_percentile: Estimate  # the strength that 5% of the samples fall below
    bin_edges: Array  # of a histogram of the strengths
    counts: Array  # the number of samples in each bin


@dataclass(frozen=True, eq=False)
class RuptureCurve(Result):
    """The probability that the bars rupture before the concrete crushes, against ρf/ρfb.

    The section and the materials are the beam's own. Only the area of the tension bars is scaled.
    """

    over_balanced: Array  # ρf/ρfb at each point, with the file's own values
    probability: Array  # of rupture, at each point
    low: Array  # the lower end of its 95% confidence interval
    high: Array  # the upper end


@dataclass(frozen=True, eq=False)
class Reliability(ResultWithNotices):
    """The result of `analyse_reliability`: how likely a beam is to fail, and how its strength scatters.

    The failure probability and the reliability index are those of the whole beam. They are None if the
    beam has no loads, or if failure is too remote to estimate. The critical section is the one likeliest
    to fail in flexure.

    If the run was interrupted, the estimates rest on the samples that were drawn, and whatever was not
    reached is None.
    """

    name: str  # of the beam
    basis: str  # in words, which strengths and factors were used
    bending: str  # "sagging" or "hogging", at the critical section
    at: float | None  # the critical section, in mm from the left end; None if there are no loads
    samples: int  # the number of plain samples that were drawn
    seed: int  # of the random numbers
    variables: Mapping[str, Variable]  # the random variables, by name
    capacity: CapacityDistribution  # the flexural strength of the critical section
    over_balanced: float | None  # ρf/ρfb of the critical section, with the file's own values
    rupture_probability: Estimate  # that the critical section's bars rupture before its concrete crushes
    dead_moment: float  # of the unfactored permanent loads at the critical section, in N·mm
    live_moment: float  # of the unfactored variable loads at the critical section, in N·mm
    failure_probability: Estimate | None  # that any section fails, in flexure or in shear
    reliability_index: Estimate | None  # β = −Φ⁻¹(failure probability)
    sampling: str | None  # how the failure probability was estimated: "plain" or "importance"
    modes: Mapping[str, Risk]  # the risk in "flexure" alone, and in "shear" alone
    sections: tuple[SectionRisk, ...]  # the risk of each section on its own, the likeliest to fail first
    rupture_curve: RuptureCurve | None  # for the critical section; None if it has no balanced ratio
    complete: bool  # False if the run was interrupted
    notices: tuple[Notice, ...]  # what was assumed, and what was left out
    _beam: Beam = field(repr=False)


def analyse_reliability(
    beam: Beam,
    *,
    samples: int = 20_000,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Reliability:
    """Return a beam's reliability index and probability of failure in flexure and shear, by Monte Carlo.

    The result also has the scatter of the flexural strength, in N·mm, and the probability that the bars
    rupture before the concrete crushes. The materials, dimensions, loads and model errors are random. Their
    scatter is assumed, unless the file's [reliability] table sets it. No code factors are applied.

    - `samples` is the number of random beams, from 100 to 5,000,000. For a loaded beam, as many again are
      drawn about the failure regions (importance sampling), so that rare failures can be estimated.
    - `seed` starts the random numbers. The same seed gives the same results.
    - `executor` is any `concurrent.futures.Executor` to draw the samples on. The results are the same.
    - `progress` is called with the number of samples drawn in all stages, and the total.

    Raises `InputError` for a beam with no bars, or with an axial force. After Ctrl-C, the result rests on
    the samples that were drawn.
    """
    beam.refuse_axial_force("reliability")
    beam.require("bars")
    require_whole("samples", samples, 100, MOST_SAMPLES)
    require_whole("seed", seed, 0, 2**63)
    random_beam, model_notices = _random_beam(beam)
    critical = random_beam.limits[0]
    is_loaded = bool(critical.loads.any())
    nominal = getattr(analyse_section(beam, at=critical.at), critical.bending)
    over_balanced = nominal.balance and nominal.balance.over_balanced

    samples_per_ratio = min(samples, CHUNK)
    total = samples + len(_RATIOS) * samples_per_ratio
    if is_loaded:
        total += samples
    runner = _Runner(executor, progress, total)
    plain = runner.run(chunks_of(random_beam, (seed, _PLAIN), samples))
    importance, curve, complete = None, None, False
    with until_stopped():
        runner.raise_if_stopped()
        if is_loaded and (mixture := failure_mixture(random_beam, (seed, _SEARCH))):
            importance = runner.run(chunks_of(random_beam, (seed, _IMPORTANCE), samples, mixture))
        if over_balanced:
            curve = _rupture_curve(random_beam, over_balanced, seed, samples_per_ratio, runner)
        runner.raise_if_stopped()
        complete = True

    failures = Failures(random_beam.limits, plain, importance)
    failure = failures.probability()
    sampling = None
    modes: Mapping[str, Risk] = FrozenDict()
    sections: tuple[SectionRisk, ...] = ()
    if failure:
        sampling = "plain" if failures.is_plain_enough else "importance"
        modes, sections = failures.risks()
    notices = [_SCATTER_ASSUMED]
    if not is_loaded:
        notices.append(Notice("no-loads", "There are no loads, so there is no reliability index.", "loads"))
    elif failure is None and complete:
        notices.append(Notice("failure-too-remote", "Failure is too remote to estimate."))
    if not complete:
        notices.insert(0, _interruption(len(plain.capacity), samples, sampling, runner.done))
    return Reliability(
        name=beam.name,
        basis=f"{UNFACTORED} {_FLEXURE_ONLY}" if NO_WEB in model_notices else UNFACTORED,
        bending=critical.bending,
        at=critical.at and round(critical.at, 2),
        samples=len(plain.capacity),
        seed=seed,
        variables=FrozenDict(random_beam.variables),
        capacity=_distribution(plain.capacity, nominal.moment),
        over_balanced=over_balanced,
        rupture_probability=proportion(plain.ruptures),
        dead_moment=critical.dead,
        live_moment=critical.live,
        failure_probability=failure,
        reliability_index=index_of(failure),
        sampling=sampling,
        modes=modes,
        sections=sections,
        rupture_curve=curve,
        complete=complete,
        notices=(*notices, *model_notices, *beam.notices_for_results),
        _beam=beam,
    )


def _random_beam(beam: Beam) -> tuple[RandomBeam, list[Notice]]:
    """Return the beam as limit states and random variables, and the notices on that model.

    The first limit state is the likeliest in flexure.
    """
    variables = variables_of(beam.file.reliability)
    limits: list[LimitState] = []
    notices: list[Notice] = []
    demands = service_demands(beam)
    if demands:
        limits, notices = flexural_limits(beam, demands, variables)
        opened = with_open_joints(beam, partial(is_in_tension, demands))
        if opened is not beam:  # some bars meet end to end in tension, so start again with a gap there
            random_beam, notices = _random_beam(opened)
            return random_beam, notices + [notice for notice in opened.notices if notice not in beam.notices]
    if demands and limits:
        in_shear, shear_notices = shear_limits(beam, demands, variables)
        if in_shear:
            variables["shear_model_error"] = in_shear[0].error
        limits += in_shear
        notices += shear_notices
    if any(limit.loads[:, RELIEVING].any() for limit in limits):
        variables["dead_relieving"] = variables["dead"]
    limits = limits or [unloaded_section(beam, variables["model_error"])]
    is_shaped = any(limit.mode == FLEXURE and not beam.section.is_stepped(limit.bending) for limit in limits)
    if is_shaped and not beam.file.reliability.model_error:
        notices.append(_UNTESTED_ZONE)
    peak_strain_scatters = beam.file.analysis.concrete_law in ("parabola", "todeschini")
    return RandomBeam(tuple(limits), variables, peak_strain_scatters), notices


def _interruption(plain_drawn: int, requested: int, sampling: str | None, all_drawn: int) -> Notice:
    """Return the notice that says how many samples were drawn before the run was interrupted."""
    text = f"Interrupted after {plain_drawn:,} of {requested:,} samples"
    if sampling == "importance":
        text += f", and {min(all_drawn - plain_drawn, plain_drawn):,} more for the failure probability"
    return Notice(
        "interrupted", f"{text}. The estimates rest on those, and what was not reached is left out."
    )


class _Runner:
    """The runner of the stages of sampling, which counts their progress.

    Once a stage has been stopped, by Ctrl-C or a lost executor, it begins no other.
    """

    def __init__(self, executor: Executor | None, progress: Progress | None, total: int) -> None:
        self.executor = executor
        self.progress = progress
        self.total = total
        self.done = 0
        self.stop: BaseException | None = None

    def run(self, chunks: list[SampleChunk]) -> Samples:
        """Draw these batches of Monte Carlo samples, report the progress, and return them joined in order.

        After Ctrl-C or the loss of the workers, only the batches that finished are returned. The
        `KeyboardInterrupt` or `WorkersLost` is raised if none finished. Any later call raises it at once.
        """
        self.raise_if_stopped()
        parts = []
        try:
            for part in in_order(sample, chunks, self.executor):
                parts.append(part)
                self.done += len(part.capacity)
                if self.progress:
                    self.progress(self.done, self.total)
        except (KeyboardInterrupt, WorkersLost) as stop:
            self.stop = stop
            if not parts:
                raise
        return Samples(*map(np.concatenate, zip(*parts)))

    def raise_if_stopped(self) -> None:
        """Raise the `KeyboardInterrupt` or `WorkersLost` that cut short any earlier Monte Carlo sampling.

        If the sampling has not been stopped, nothing happens.
        """
        if self.stop:
            raise self.stop


def _distribution(strengths: Array, nominal: float) -> CapacityDistribution:
    """Return the statistics and the histogram of the sampled strengths."""
    counts, edges = np.histogram(
        strengths, _HISTOGRAM_BINS, (0.999 * strengths.min(), 1.001 * strengths.max())
    )
    return CapacityDistribution(
        nominal=nominal,
        mean=mean_of(strengths),
        cov=float(strengths.std(ddof=1) / strengths.mean()),
        fifth_percentile=fifth_percentile(strengths),
        bin_edges=frozen(edges),
        counts=frozen(counts),
    )


def _rupture_curve(
    beam: RandomBeam, over_balanced: float, seed: int, samples_per_ratio: int, runner: _Runner
) -> RuptureCurve:
    """Return the probability of rupture of the first limit state, at each of the `_RATIOS`.

    `over_balanced` is its own ρf/ρfb. Every ratio uses the same random numbers, so the curve is smooth.
    """
    critical = beam.limits[0]
    assert isinstance(critical.section, BentSection)
    chunks = []
    for ratio in _RATIOS:
        limit = critical._replace(section=_with_tension_bars_scaled(critical.section, ratio / over_balanced))
        chunks += chunks_of(beam._replace(limits=(limit,)), (seed, _RUPTURE), samples_per_ratio)
    ruptures = runner.run(chunks).ruptures
    runner.raise_if_stopped()  # part of the curve would mislead
    points = [proportion(hits) for hits in ruptures.reshape(len(_RATIOS), -1)]
    return RuptureCurve(
        over_balanced=frozen(_RATIOS),
        probability=frozen([point.value for point in points]),
        low=frozen(np.array([point.low for point in points])),
        high=frozen(np.array([point.high for point in points])),
    )


def _with_tension_bars_scaled(section: BentSection, factor: float) -> BentSection:
    """Return the section with the area of its tension bars times a factor; in a circle, of all FRP bars."""
    from frpbeam.mechanics.kernels.plane_kernel import AREA, DEPTH, FAR, IS_ROUND, IS_STEEL

    bars = section.bars.copy()
    if section.strips[0, IS_ROUND]:
        is_scaled = bars[:, IS_STEEL] == 0
    else:
        height = section.strips[-1, FAR]
        is_scaled = bars[:, DEPTH] >= height / 2
    bars[is_scaled, AREA] *= factor
    return section._replace(bars=bars)
