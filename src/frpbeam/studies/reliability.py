"""`analyse_reliability`: seeded Monte Carlo on a beam's flexural strength."""

import math
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis.beam import analyse_beam
from ..analysis.section import analyse_section
from ..mechanics.section import BentSection
from ..model.beam import UNFACTORED, Beam
from ..model.errors import ConvergenceError, InputError, require_whole
from ..model.result import Array, FrozenDict, Result, frozen
from .chunks import Progress, WorkersLost, in_order, until_stopped
from .governing_section import governing_section
from .random_variables import Variable, variables_of
from .sampling import CHUNK, Draw, RandomSection, Samples, draws, failure_centre, without_normals

MOST_SAMPLES = 5_000_000
_Z = NormalDist().inv_cdf(0.975)
_RATIOS = (0.6, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.25, 2.5)
_ENOUGH_FAILURES = 400


@dataclass(frozen=True)
class Estimate(Result):
    """With its 95% confidence interval. A bound is None if the samples cannot give it."""

    value: float
    low: float | None
    high: float | None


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
class Reliability(Result):
    """Of the section that is likeliest to fail. Without loads there is no index.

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
    rupture_curve: RuptureCurve | None
    complete: bool
    warnings: tuple[str, ...]
    _beam: Beam = field(repr=False)


def analyse_reliability(
    beam: Beam,
    *,
    samples: int = 20_000,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Reliability:
    """The scatter of strength, the chance of rupture, and the reliability index in flexure."""
    beam.require("bars")
    require_whole("samples", samples, 100, MOST_SAMPLES)
    require_whole("seed", seed, 0, 2**63)
    variables = variables_of(beam.file.reliability)
    bending, at, dead, relief, live, cautions = governing_section(beam, variables)
    if relief:
        variables["dead_relieving"] = variables["dead"]
    bent = getattr(analyse_section(beam, at=at), bending)
    scatters = beam.file.analysis.concrete_law in ("parabola", "todeschini")
    nominal = BentSection.of(beam.concrete, beam.section, bent._layers, bending, beam.file.analysis)
    section = RandomSection(nominal, scatters, variables, dead, live, relief)
    runner = _Runner(
        executor, progress, samples * (2 if dead or live else 1) + len(_RATIOS) * min(samples, CHUNK)
    )
    balance = bent.balance and bent.balance.over_balanced
    plain = runner.run(draws(section, (seed, 0), samples))
    failure = sampling = curve = None
    complete = False
    with until_stopped():
        if dead or live:
            failure, sampling = _failure_probability(section, plain, seed, runner)
        if balance:
            curve = _rupture_curve(section, balance, seed, min(samples, CHUNK), runner)
        runner.raise_if_stopped()
        complete = True
    warnings = [
        "The scatter of each input is assumed, unless set under [reliability]. Bars are as new, "
        "with no ageing."
    ]
    if not (dead or live):
        warnings.append("There are no loads, so there is no reliability index.")
    elif failure is None and complete:
        warnings.append("Failure is too remote to estimate.")
    if not complete:
        warnings.insert(0, _interruption(len(plain.capacity), samples, sampling, runner.done))
    return Reliability(
        name=beam.name,
        basis=UNFACTORED,
        bending=bending,
        at=at and round(at, 2),
        samples=len(plain.capacity),
        seed=seed,
        variables=FrozenDict(variables),
        capacity=_distribution(plain.capacity, bent.moment),
        over_balanced=balance,
        rupture_probability=_proportion(plain.ruptures),
        dead_moment=dead + relief,
        live_moment=live,
        failure_probability=failure,
        reliability_index=_index(failure) if failure else None,
        sampling=sampling,
        rupture_curve=curve,
        complete=complete,
        warnings=(*warnings, *cautions, *_shear_warning(beam), *beam.notes),
        _beam=beam,
    )


def _interruption(drawn: int, wanted: int, sampling: str | None, all_drawn: int) -> str:
    text = f"Interrupted after {drawn:,} of {wanted:,} samples"
    if sampling == "importance":
        text += f", and {min(all_drawn - drawn, drawn):,} more for the failure probability"
    return f"{text}. The estimates rest on those, and what was not reached is left out."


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
            for part in in_order(without_normals, chunks, self.executor):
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


def _shear_warning(beam: Beam) -> list[str]:
    try:
        shear = analyse_beam(beam).shear
    except (InputError, ConvergenceError):  # no loads to grow, or they cancel
        return ["The index is for flexure only; shear has not been looked at."] if beam.spans else []
    if shear.governs is None:
        return ["The index is for flexure only, and no shear method applies to this beam."]
    if not shear.governs or shear.at is None:
        return []
    return [
        f"Shear is expected to govern before flexure: by {shear.method}, at load factor "
        f"{shear.load_factor:.4g}, near {beam.place(shear.at)}. "
        "The index is for flexure only, so it is too high."
    ]


def _proportion(hits: NDArray[Any]) -> Estimate:
    """Wilson's interval, which holds near 0 and 1 too."""
    share, extra = float(hits.mean()), _Z**2 / len(hits)
    half = math.sqrt(extra * share * (1 - share) + extra**2 / 4)
    low, high = ((share + extra / 2 + side * half) / (1 + extra) for side in (-1, 1))
    return Estimate(share, min(max(low, 0.0), share), max(min(high, 1.0), share))


def _mean(values: Array) -> Estimate:
    mean = float(values.mean())
    half = _Z * float(values.std(ddof=1)) / math.sqrt(len(values))
    return Estimate(mean, max(mean - half, 0.0), mean + half)


def _distribution(capacity: Array, nominal: float) -> CapacityDistribution:
    half = _Z * math.sqrt(0.05 * 0.95 / len(capacity))
    fifth = Estimate(*np.quantile(capacity, [0.05, max(0.05 - half, 0), 0.05 + half]).tolist())
    counts, edges = np.histogram(capacity, 60, (0.999 * capacity.min(), 1.001 * capacity.max()))
    cov = float(capacity.std(ddof=1) / capacity.mean())
    return CapacityDistribution(nominal, _mean(capacity), cov, fifth, frozen(edges), frozen(counts))


def _failure_probability(
    section: RandomSection, plain: Samples, seed: int, runner: _Runner
) -> tuple[Estimate | None, str | None]:
    failed = plain.usage > 1
    if failed.sum() >= min(_ENOUGH_FAILURES, len(failed) / 10):
        runner.done += len(failed)
        return _proportion(failed), "plain"
    runner.raise_if_stopped()
    if (centre := failure_centre(section, (seed, 1))) is None:
        return None, None
    aimed = runner.run(draws(section, (seed, 2), len(failed), centre))
    estimate = _mean(aimed.weight * (aimed.usage > 1))
    return (estimate, "importance") if estimate.value > 0 else (None, None)


def _index(failure: Estimate) -> Estimate | None:
    value, low, high = (
        -NormalDist().inv_cdf(p) if p and p < 1 else None for p in (failure.value, failure.high, failure.low)
    )
    return None if value is None else Estimate(value, low, high)


def _rupture_curve(
    section: RandomSection, over_balanced: float, seed: int, count: int, runner: _Runner
) -> RuptureCurve:
    """Every ratio uses the same random numbers, so the curve is smooth."""
    _, strips, bars = section.section
    chunks = []
    for ratio in _RATIOS:
        scaled = bars.copy()
        scaled[bars[:, 0] >= strips[-1, 1] / 2, 1] *= ratio / over_balanced
        chunks += draws(section._replace(section=section.section._replace(bars=scaled)), (seed, 3), count)
    ruptures = runner.run(chunks).ruptures
    runner.raise_if_stopped()  # part of the curve would mislead
    points = [_proportion(hits) for hits in ruptures.reshape(len(_RATIOS), -1)]
    return RuptureCurve(
        frozen(_RATIOS), *(frozen([getattr(p, key) for p in points]) for key in ("value", "low", "high"))
    )
