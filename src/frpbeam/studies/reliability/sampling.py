"""Draw random beams, and find which of their limit states fail.

Each chunk of samples has its own seed, so the results do not depend on where a chunk runs.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.section.capacities import strengths
from frpbeam.mechanics.section.curve import BentSection
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import mcft
from frpbeam.methods.terms import array_of
from frpbeam.model.errors import ConvergenceError
from frpbeam.model.result import Array, Indices, Mask
from frpbeam.studies.reliability.limit_states import FLEXURE, SHEAR, LimitState
from frpbeam.studies.reliability.random_variables import Variable

Seed = tuple[int, ...]  # the user's seed, followed by numbers that tell the stages and the chunks apart
_Factors = dict[str, Array]  # by variable: each sample's value, as a multiple of the file's

CHUNK = 2_000  # samples
MODEL_ERROR = {FLEXURE: "model_error", SHEAR: "shear_model_error"}  # the name of each mode's variable
_MARGIN = 0.7  # on the lower bound of a strength, for what its simple proportions miss

# A limit state is not searched for once its index exceeds this, and is also well above that of another.
_REMOTE_INDEX = 8.0
_WELL_ABOVE = 3
_MOST_SEARCH_STEPS = 16  # of the cross-entropy method
_ELITE_QUANTILE = 0.9  # each step moves to the mean of the tenth of the samples that are nearest to failing
_STEPS_IN_FAILURE_REGION = 4  # the search ends after these


class RandomBeam(NamedTuple):
    """A beam as a series system, which fails if any of its limit states fails.

    In one sample, all the limit states share one value of each variable.
    """

    limits: tuple[LimitState, ...]
    variables: dict[str, Variable]
    peak_strain_scatters: bool  # True for the concrete laws that take the strain at the peak from fc and Ec


class Mixture(NamedTuple):
    """A distribution to sample from: standard normal variables, moved to one of several centres."""

    centres: Array  # a row for each centre, and a column for each variable
    shares: Array  # the chance that a sample is drawn about each centre

    @classmethod
    def about(cls, centre: Array) -> "Mixture":
        """Return a sampling distribution of independent normal variables, with means `centre`.

        Every standard deviation is 1. `centre` has a value for each random variable of the beam, in standard
        normal space. All zeros gives plain Monte Carlo sampling, and a point where the beam fails gives
        importance sampling.
        """
        return cls(centre[None], np.ones(1))

    def draw(self, seed: Seed, size: int) -> tuple[Array, Array]:
        """Return `size` random points in standard normal space, and their weights for importance sampling.

        The points have a row for each sample, and a column for each random variable. Each is drawn about one
        of this distribution's mean points. A weight is the sample's standard normal density over its density
        under this distribution. The same `seed`, a tuple of integers, gives the same samples.
        """
        random = np.random.default_rng(seed)
        normals = random.standard_normal((size, self.centres.shape[1]))
        normals += self.centres[random.choice(len(self.shares), size, p=self.shares)]
        log_ratios = normals @ self.centres.T - (self.centres**2).sum(axis=1) / 2 + np.log(self.shares)
        return normals, np.exp(-np.logaddexp.reduce(log_ratios, axis=1))


class SampleChunk(NamedTuple):
    """All that a worker needs to draw one chunk of `size` random beams."""

    beam: RandomBeam
    seed: Seed
    size: int
    mixture: Mixture


class Samples(NamedTuple):
    """What happened to some random beams. Each array has an entry, or a row, for each sample."""

    capacity: Array  # the strength of the first limit state, in N·mm, with its model error
    ruptures: Array  # whether the bars of the first limit state rupture before the concrete crushes
    fails: Mask  # a column for each limit state
    weakest: Indices  # the limit state with the highest load over strength
    weight: Array  # for importance sampling; 1 in plain sampling


class _Solved(NamedTuple):
    """The limit states of some random beams, solved. `capacity` and `ruptures` are as in `Samples`."""

    utilisation: Array  # load over strength, with a row for each sample and a column for each limit state
    capacity: Array
    ruptures: Array


def _flexural_strengths(
    section: BentSection, factors: _Factors, peak_strain_scatters: bool
) -> tuple[Array, Array]:
    """Return the nonlinear strength of each sample of a section, in N·mm, and whether its bars rupture."""
    law, strips, bars = section
    root_fc = np.sqrt(factors["fc"])  # Ec and the cracking stress both go with it
    law = law._replace(
        strain_scale=law.strain_scale * (root_fc if peak_strain_scatters else 1.0),
        stress_scale=law.stress_scale * factors["fc"],
        crushing_strain=law.crushing_strain * factors["crushing_strain"],
        tensile_strength=law.tensile_strength * root_fc,
    )
    depth, width, fixed = factors["depth"], factors["width"], np.ones(len(root_fc))
    # One factor for each column of the tables of strips and of bars, as `plane_kernel` names them.
    on_strips = np.column_stack([depth, depth, width, width, fixed])
    on_bars = np.column_stack([depth, factors["area"], factors["modulus"], factors["strength"], fixed, fixed])
    moment, ruptures = strengths(law, strips * on_strips[:, None], bars * on_bars[:, None])
    if not np.isfinite(moment).all():
        raise ConvergenceError(
            "a sampled section found no equilibrium; reduce the scatter under [reliability]"
        )
    return moment, ruptures


def _shear_strengths(terms: SectionTerms, factors: _Factors) -> Array:
    """Return the shear strength of each sample of a web, in N.

    The stirrups scatter with the bars. Their spacing keeps its ratio to the depth, so that every sample
    meets the same rule on spacing.
    """
    stirrups = terms.stirrups
    if stirrups:
        given_bend_strength = stirrups.given_bend_strength
        stirrups = stirrups._replace(
            Av=stirrups.Av * factors["area"] * factors["depth"],  # so that Av/s does not follow the depth
            s=stirrups.s * factors["depth"],
            Ev=stirrups.Ev * factors["modulus"],
            strength=stirrups.strength * factors["strength"],
            given_bend_strength=given_bend_strength and given_bend_strength * factors["strength"],
        )
    sampled = terms.but(
        bw=terms.bw * factors["width"],
        d=terms.d * factors["depth"],
        fc=terms.fc * factors["fc"],
        Af=terms.Af * factors["area"],
        Ef=terms.Ef * factors["modulus"],
        stirrups=stirrups,
    )
    return array_of(mcft.shear(sampled).total)


def _least_strength_ratio(factors: _Factors) -> Array:
    """Return a lower bound on each sample's flexural strength, as a share of that with the file's values.

    Every variable that falls short is taken to lower the strength in full, and none that is high to raise it.
    """
    effects = [factors[name] for name in ("fc", "strength", "area", "width", "crushing_strain", "modulus")]
    effects.append(factors["depth"] ** 2)
    effects.append(1 / factors["modulus"])  # a stiffer bar ruptures at a lower strain
    return _MARGIN * np.minimum(effects, 1).prod(axis=0)


def _solve(beam: RandomBeam, normals: Array) -> _Solved:
    """Return the utilisations of the random beams whose standard normal variables are the rows of `normals`.

    The first section is solved for every sample. The others are solved in flexure only for the samples in
    which they could fail. For the rest, their utilisation is an upper bound that is below 1.
    """
    normal_of = dict(zip(beam.variables, normals.T))
    factors = {name: variable.from_normal(normal_of[name]) for name, variable in beam.variables.items()}
    load_factors = np.array(
        [factors["dead"], factors.get("dead_relieving", factors["dead"]), factors["live"]]
    )
    errors = [limit.error.from_normal(normal_of[MODEL_ERROR[limit.mode]]) for limit in beam.limits]
    required = np.array([(limit.loads @ load_factors).max(axis=0) for limit in beam.limits]) / errors
    first_section = beam.limits[0].section
    least_ratio = _least_strength_ratio(factors)
    ruptures = np.zeros(len(normals))
    strength_of: dict[int, Array] = {}  # by the section's id; limit states with the same bars share one
    for limit in beam.limits:
        section = limit.section
        if id(section) in strength_of:
            continue
        if isinstance(section, SectionTerms):
            strength = _shear_strengths(section, factors)
        elif section is first_section:
            strength, ruptures = _flexural_strengths(section, factors, beam.peak_strain_scatters)
        else:
            strength = limit.strength * least_ratio
            has_this_section = [other.section is section for other in beam.limits]
            could_fail = required[has_this_section].max(axis=0) >= strength
            if could_fail.any():
                chosen = {name: values[could_fail] for name, values in factors.items()}
                strength[could_fail], _ = _flexural_strengths(section, chosen, beam.peak_strain_scatters)
        strength_of[id(section)] = strength
    utilisation = required / [strength_of[id(limit.section)] for limit in beam.limits]
    return _Solved(utilisation.T, strength_of[id(first_section)] * errors[0], ruptures)


def sample(chunk: SampleChunk) -> Samples:
    """Draw one batch of Monte Carlo samples of a beam, and return how each sampled beam fares.

    `chunk` has the beam with its random variables, the seed, the number of samples and the distribution to
    draw from. For each sample, the result has the critical section's flexural strength in N·mm and whether
    its bars rupture, which limit states fail, and the weight for importance sampling.
    """
    normals, weight = chunk.mixture.draw(chunk.seed, chunk.size)
    utilisation, capacity, ruptures = _solve(chunk.beam, normals)
    # Mirror images differ only by rounding, so a random tie-break shares the failures between them.
    tie_break = 1 + 1e-6 * np.random.default_rng((*chunk.seed, 1)).random(utilisation.shape)
    weakest = (utilisation * tie_break).argmax(axis=1)
    return Samples(capacity, ruptures, utilisation > 1, weakest, weight)


def chunks_of(beam: RandomBeam, seed: Seed, count: int, mixture: Mixture | None = None) -> list[SampleChunk]:
    """Split `count` Monte Carlo samples of a beam into jobs of at most 2,000, each for `sample` to draw.

    Nothing is drawn yet. Each job gets its own seed, made from `seed`. `mixture` is the shifted distribution
    for importance sampling; without it, the samples come from the variables' true distributions.
    """
    mixture = mixture or Mixture.about(np.zeros(len(beam.variables)))
    chunks = []
    for start in range(0, count, CHUNK):
        chunks.append(SampleChunk(beam, (*seed, start), min(CHUNK, count - start), mixture))
    return chunks


def failure_mixture(beam: RandomBeam, seed: Seed) -> Mixture | None:
    """Return a distribution for importance sampling, which draws its samples where the beam fails.

    It is a weighted sum of normal distributions in standard normal space, one for each limit state (a section
    in flexure or in shear) that is not too remote. The mean of each lies in that limit state's failure
    region, and is found by a random search that starts from `seed`. The result is None if no failure region
    is found.
    """
    centres: list[Array] = []
    highest_index = math.inf  # that is worth a search
    distinct = {(limit.rough_index, limit.mode): limit for limit in beam.limits}  # mirror images are one
    for _, limit in sorted(distinct.items()):
        size = CHUNK // 5 if centres else CHUNK  # the likeliest deserves the most care
        centre = _failure_centre(beam._replace(limits=(limit,)), seed, size, highest_index)
        if centre is not None:
            centres.append(centre)
            index = float(np.linalg.norm(centre))
            highest_index = min(highest_index, max(_REMOTE_INDEX, index + _WELL_ABOVE))
    if not centres:
        return None
    return Mixture(np.array(centres), _shares(centres))


def _shares(centres: Sequence[Array]) -> Array:
    """Return the share of the samples to draw about each centre.

    Half go where the beam is likeliest to fail. Half are spread evenly, so that each limit state gets an
    index of its own.
    """
    log_density = -(np.array(centres) ** 2).sum(axis=1) / 2
    likelihood = np.exp(log_density - log_density.max())
    return (likelihood / likelihood.sum() + 1 / len(centres)) / 2


def _failure_centre(beam: RandomBeam, seed: Seed, size: int, highest_index: float) -> Array | None:
    """Return where the beam's one limit state is likeliest to fail, in standard normal variables.

    The cross-entropy method finds the place, with `size` samples in each step. The result is None if the
    search runs out of steps, or goes well past `highest_index`, before it reaches the failure region.
    """
    centre = np.zeros(len(beam.variables))
    in_failure_region: list[Array] = []
    for step in range(_MOST_SEARCH_STEPS):
        normals, weight = Mixture.about(centre).draw((*seed, step), size)
        utilisation = _solve(beam, normals).utilisation[:, 0]
        level = min(float(np.quantile(utilisation, _ELITE_QUANTILE)), 1.0)
        is_elite = utilisation >= level
        if level == 1:
            centre = np.average(normals[is_elite], axis=0, weights=weight[is_elite])
            in_failure_region.append(centre)
        else:
            centre = np.average(normals[is_elite], axis=0)
        if len(in_failure_region) == _STEPS_IN_FAILURE_REGION:
            return np.mean(
                in_failure_region[1:], axis=0
            )  # the first is rough: few of its samples have weight
        if not in_failure_region and np.linalg.norm(centre) > highest_index + 1:
            return None
    if in_failure_region:
        return in_failure_region[-1]
    return None
