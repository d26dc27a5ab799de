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
from frpbeam.studies.reliability.flexural_limits import flexural_limits, is_stretched, unloaded_section
from frpbeam.studies.reliability.limit_states import FLEXURE, LimitState, service_demands
from frpbeam.studies.reliability.random_variables import Variable, variables_of
from frpbeam.studies.reliability.sampling import (
    CHUNK,
    Draw,
    RandomBeam,
    Samples,
    draws,
    failure_mixture,
    sample,
)
from frpbeam.studies.reliability.shear_limits import shear_limits

MOST_SAMPLES = 5_000_000
_FLEXURE_ONLY = "The index and the probability leave out shear, which may govern."
_UNTESTED_ZONE = Notice(
    "model-error-assumed",
    "The flexural model error is that of tests with rectangular compression zones, and is assumed to hold "
    "for this one; set reliability.model_error if you know better.",
    "reliability.model_error",
)
_RATIOS = (0.6, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.25, 2.5)


@dataclass(frozen=True, eq=False)
class CapacityDistribution(Result):
    """Model error included; `nominal` is the strength with the file's own values."""

    nominal: float
    mean: Estimate
    cov: float
    fifth_percentile: Estimate
    bin_edges: Array
    counts: Array


@dataclass(frozen=True, eq=False)
class RuptureCurve(Result):
    """For this section and these materials, with the area of the tension bars scaled."""

    over_balanced: Array
    probability: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class Reliability(ResultWithNotices):
    """The probability and index are those of the whole beam. Without loads there are none.

    `modes` and `sections` give those of its parts. The place, capacity, moments and ruptures are those of
    the section likeliest to fail in flexure.

    `complete` is False if the run was interrupted. `samples` then counts those that were drawn, and
    whatever was not reached is None.
    """

    name: str
    basis: str
    bending: str
    at: float | None
    samples: int
    seed: int
    variables: Mapping[str, Variable]
    capacity: CapacityDistribution
    over_balanced: float | None
    rupture_probability: Estimate
    dead_moment: float
    live_moment: float
    failure_probability: Estimate | None
    reliability_index: Estimate | None
    sampling: str | None
    modes: Mapping[str, Risk]
    sections: tuple[SectionRisk, ...]
    rupture_curve: RuptureCurve | None
    complete: bool
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)


def analyse_reliability(
    beam: Beam,
    *,
    samples: int = 20_000,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Reliability:
    """The reliability index in flexure and shear, the scatter of strength, and the chance of rupture."""
    beam.refuse_axial_force("reliability")
    beam.require("bars")
    require_whole("samples", samples, 100, MOST_SAMPLES)
    require_whole("seed", seed, 0, 2**63)
    random, cautions = _random_beam(beam)
    first = random.limits[0]
    is_loaded = bool(first.loads.any())
    bent = getattr(analyse_section(beam, at=first.at), first.bending)
    runner = _Runner(executor, progress, samples * (1 + is_loaded) + len(_RATIOS) * min(samples, CHUNK))
    balance = bent.balance and bent.balance.over_balanced
    plain = runner.run(draws(random, (seed, 0), samples))
    failures = Failures(random.limits, plain)
    curve, complete = None, False
    with until_stopped():
        runner.raise_if_stopped()
        if is_loaded and (mixture := failure_mixture(random, (seed, 1))):
            failures = failures._replace(aimed=runner.run(draws(random, (seed, 2), samples, mixture)))
        if balance:
            curve = _rupture_curve(random, balance, seed, min(samples, CHUNK), runner)
        runner.raise_if_stopped()
        complete = True
    failure = failures.probability()
    sampling = ("plain" if failures.is_plain else "importance") if failure else None
    modes, sections = failures.risks() if failure else (FrozenDict(), ())
    notices = [
        Notice(
            "scatter-assumed",
            "The scatter of each input is assumed, unless set under [reliability]. Bars are as new, "
            "with no ageing.",
            "reliability",
        )
    ]
    if not is_loaded:
        notices.append(Notice("no-loads", "There are no loads, so there is no reliability index.", "loads"))
    elif failure is None and complete:
        notices.append(Notice("failure-too-remote", "Failure is too remote to estimate."))
    if not complete:
        notices.insert(0, _interruption(len(plain.capacity), samples, sampling, runner.done))
    return Reliability(
        name=beam.name,
        basis=f"{UNFACTORED} {_FLEXURE_ONLY}" if NO_WEB in cautions else UNFACTORED,
        bending=first.bending,
        at=first.at and round(first.at, 2),
        samples=len(plain.capacity),
        seed=seed,
        variables=FrozenDict(random.variables),
        capacity=_distribution(plain.capacity, bent.moment),
        over_balanced=balance,
        rupture_probability=proportion(plain.ruptures),
        dead_moment=float(first.loads[0, :2].sum()),
        live_moment=float(first.loads[0, 2]),
        failure_probability=failure,
        reliability_index=index_of(failure),
        sampling=sampling,
        modes=modes,
        sections=sections,
        rupture_curve=curve,
        complete=complete,
        notices=(*notices, *cautions, *beam.notices_for_results),
        _beam=beam,
    )


def _random_beam(beam: Beam) -> tuple[RandomBeam, list[Notice]]:
    """With warnings. Its first limit state is the likeliest in flexure."""
    variables = variables_of(beam.file.reliability)
    limits: list[LimitState] = []
    notices: list[Notice] = []
    if demands := service_demands(beam):
        limits, notices = flexural_limits(beam, demands, variables)
        if (opened := with_open_joints(beam, partial(is_stretched, demands))) is not beam:
            random, notices = _random_beam(opened)
            return random, [*notices, *(each for each in opened.notices if each not in beam.notices)]
    if demands and limits:
        in_shear, cautions = shear_limits(beam, demands, variables)
        if in_shear:
            variables["shear_model_error"] = in_shear[0].error
        limits += in_shear
        notices += cautions
    if any(limit.loads[:, 1].any() for limit in limits):
        variables["dead_relieving"] = variables["dead"]
    limits = limits or [unloaded_section(beam, variables["model_error"])]
    is_shaped = any(limit.mode == FLEXURE and not beam.section.is_stepped(limit.bending) for limit in limits)
    if is_shaped and not beam.file.reliability.model_error:
        notices.append(_UNTESTED_ZONE)
    peak_strain_scatters = beam.file.analysis.concrete_law in ("parabola", "todeschini")
    return RandomBeam(tuple(limits), variables, peak_strain_scatters), notices


def _interruption(drawn: int, wanted: int, sampling: str | None, all_drawn: int) -> Notice:
    text = f"Interrupted after {drawn:,} of {wanted:,} samples"
    if sampling == "importance":
        text += f", and {min(all_drawn - drawn, drawn):,} more for the failure probability"
    return Notice(
        "interrupted", f"{text}. The estimates rest on those, and what was not reached is left out."
    )


class _Runner:
    """Runs the stages. Once one is stopped, by Ctrl-C or a lost executor, no more are begun."""

    def __init__(self, executor: Executor | None, progress: Progress | None, total: int) -> None:
        self.executor = executor
        self.progress = progress
        self.total = total
        self.done = 0
        self.stop: BaseException | None = None

    def run(self, chunks: list[Draw]) -> Samples:
        """The samples of the chunks that finished. If none did, raises what stopped them."""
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
        if self.stop:
            raise self.stop


def _distribution(capacity: Array, nominal: float) -> CapacityDistribution:
    counts, edges = np.histogram(capacity, 60, (0.999 * capacity.min(), 1.001 * capacity.max()))
    cov = float(capacity.std(ddof=1) / capacity.mean())
    fifth = fifth_percentile(capacity)
    return CapacityDistribution(nominal, mean_of(capacity), cov, fifth, frozen(edges), frozen(counts))


def _rupture_curve(
    random: RandomBeam, over_balanced: float, seed: int, count: int, runner: _Runner
) -> RuptureCurve:
    """Every ratio uses the same random numbers, so the curve is smooth."""
    first = random.limits[0]
    assert isinstance(first.section, BentSection)
    _, strips, bars = first.section
    depth, is_steel, is_round = bars[:, 0], bars[:, 4] > 0, strips[0, 4]
    counted = ~is_steel if is_round else depth >= strips[-1, 1] / 2  # a ring grows as a whole
    chunks = []
    for ratio in _RATIOS:
        scaled = bars.copy()
        scaled[counted, 1] *= ratio / over_balanced
        limit = first._replace(section=first.section._replace(bars=scaled))
        chunks += draws(random._replace(limits=(limit,)), (seed, 3), count)
    ruptures = runner.run(chunks).ruptures
    runner.raise_if_stopped()  # part of the curve would mislead
    points = [proportion(hits) for hits in ruptures.reshape(len(_RATIOS), -1)]
    return RuptureCurve(
        frozen(_RATIOS), *(frozen([getattr(p, key) for p in points]) for key in ("value", "low", "high"))
    )
