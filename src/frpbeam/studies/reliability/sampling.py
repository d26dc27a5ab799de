"""Random beams, and which of their limit states fail. Each chunk has its own seed, wherever it runs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frpbeam.mechanics.section.capacities import strengths
from frpbeam.mechanics.section.curve import BentSection
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import mcft
from frpbeam.model.errors import ConvergenceError
from frpbeam.model.result import Array
from frpbeam.studies.reliability.limit_states import FLEXURE, SHEAR, LimitState
from frpbeam.studies.reliability.random_variables import Variable

CHUNK = 2_000
MODEL_ERROR = {FLEXURE: "model_error", SHEAR: "shear_model_error"}
_REMOTE = 8.0  # an index past which a limit state is not followed, once another is well nearer
_MARGIN = 0.7  # on the floor of a strength, for what its simple proportions miss


class RandomBeam(NamedTuple):
    """A series system: it fails if any limit state does. They all share one value of each variable."""

    limits: tuple[LimitState, ...]
    variables: dict[str, Variable]
    peak_strain_scatters: bool  # it does in the laws that take it from fc and Ec


class Mixture(NamedTuple):
    """Standard normal variables, moved to one of `centres` with the chances in `shares`."""

    centres: Array
    shares: Array

    @classmethod
    def about(cls, centre: Array) -> "Mixture":
        return cls(centre[None], np.ones(1))

    def draw(self, seed: tuple[int, ...], size: int) -> tuple[Array, Array]:
        """The variables, and how much likelier each sample is in truth than under the whole mixture."""
        random = np.random.default_rng(seed)
        normals = random.standard_normal((size, self.centres.shape[1]))
        normals += self.centres[random.choice(len(self.shares), size, p=self.shares)]
        log_ratios = normals @ self.centres.T - (self.centres**2).sum(axis=1) / 2 + np.log(self.shares)
        return normals, np.exp(-np.logaddexp.reduce(log_ratios, axis=1))


class Draw(NamedTuple):
    beam: RandomBeam
    seed: tuple[int, ...]
    size: int
    mixture: Mixture


class Samples(NamedTuple):
    capacity: Array  # of the first limit state, as is `ruptures`
    ruptures: Array
    fails: NDArray[np.bool_]  # by sample and limit state
    weakest: NDArray[np.intp]  # the limit state with the highest load over strength
    weight: Array


def _moment(section: BentSection, x: dict[str, Array], peak_strain_scatters: bool) -> tuple[Array, Array]:
    """The nonlinear strengths, and whether the bars rupture."""
    law, strips, bars = section
    root, one = np.sqrt(x["fc"]), np.ones(len(x["fc"]))  # Ec and the cracking stress both go with it
    law = law._replace(
        strain_scale=law.strain_scale * (root if peak_strain_scatters else 1.0),
        stress_scale=law.stress_scale * x["fc"],
        crushing_strain=law.crushing_strain * x["crushing_strain"],
        tensile_strength=law.tensile_strength * root,
    )
    strips = strips * np.column_stack([x["depth"], x["depth"], x["width"], x["width"], one])[:, None]
    bars = bars * np.column_stack([x["depth"], x["area"], x["modulus"], x["strength"], one, one])[:, None]
    moment, ruptures = strengths(law, strips, bars)
    if not np.isfinite(moment).all():
        raise ConvergenceError(
            "a sampled section found no equilibrium; reduce the scatter under [reliability]"
        )
    return moment, ruptures


def _shear(s: SectionTerms, x: dict[str, Array]) -> Array:
    """Stirrups scatter with the bars. Their spacing keeps its ratio to the depth, and so its rule."""
    if v := s.stirrups:
        v = v._replace(
            Av=v.Av * x["area"] * x["depth"],  # so that Av/s does not follow the depth
            s=v.s * x["depth"],
            Ev=v.Ev * x["modulus"],
            strength=v.strength * x["strength"],
            given_bend_strength=v.given_bend_strength and v.given_bend_strength * x["strength"],
        )
    sampled = s.but(
        bw=s.bw * x["width"],
        d=s.d * x["depth"],
        fc=s.fc * x["fc"],
        Af=s.Af * x["area"],
        Ef=s.Ef * x["modulus"],
        stirrups=v,
    )
    return mcft.shear(sampled).total


def _strength_floor(x: dict[str, Array]) -> Array:
    """Over the file's flexural strength: as if every shortfall told in full, and no excess helped."""
    factors = [x[name] for name in ("fc", "strength", "area", "width", "crushing_strain", "modulus")]
    factors += [x["depth"] ** 2, 1 / x["modulus"]]  # a stiffer bar ruptures at a lower strain
    return _MARGIN * np.minimum(factors, 1).prod(axis=0)


def _usage(beam: RandomBeam, normals: Array) -> tuple[Array, Array, Array]:
    """Load over strength, by sample and limit state; then the first one's capacity and ruptures.

    Other sections are solved in flexure only where they could fail. Elsewhere their usage is a bound under 1.
    """
    u = dict(zip(beam.variables, normals.T))
    x = {name: variable.from_normal(u[name]) for name, variable in beam.variables.items()}
    factors = np.array([x["dead"], x.get("dead_relieving", x["dead"]), x["live"]])
    errors = [limit.error.from_normal(u[MODEL_ERROR[limit.mode]]) for limit in beam.limits]
    needs = np.array([(limit.loads @ factors).max(axis=0) for limit in beam.limits]) / errors
    first = beam.limits[0].section
    solved: dict[int, Array] = {}  # limit states with the same bars share one section
    ruptures, floor = np.zeros(len(normals)), _strength_floor(x)
    for limit in beam.limits:
        if id(section := limit.section) in solved:
            continue
        if isinstance(section, SectionTerms):
            strength = _shear(section, x)
        elif section is first:
            strength, ruptures = _moment(section, x, beam.peak_strain_scatters)
        else:
            strength = limit.strength * floor
            could_fail = needs[[other.section is section for other in beam.limits]].max(axis=0) >= strength
            if could_fail.any():
                chosen = {name: values[could_fail] for name, values in x.items()}
                strength[could_fail] = _moment(section, chosen, beam.peak_strain_scatters)[0]
        solved[id(section)] = strength
    return (
        (needs / [solved[id(limit.section)] for limit in beam.limits]).T,
        solved[id(first)] * errors[0],
        ruptures,
    )


def sample(draw: Draw) -> Samples:
    normals, weight = draw.mixture.draw(draw.seed, draw.size)
    usage, capacity, ruptures = _usage(draw.beam, normals)
    # Mirror images differ only by rounding, so they share their failures by lot.
    lots = 1 + 1e-6 * np.random.default_rng((*draw.seed, 1)).random(usage.shape)
    return Samples(capacity, ruptures, usage > 1, (usage * lots).argmax(axis=1), weight)


def draws(beam: RandomBeam, seed: tuple[int, ...], count: int, mixture: Mixture | None = None) -> list[Draw]:
    """Plain sampling, unless there is a `mixture`."""
    mixture = mixture or Mixture.about(np.zeros(len(beam.variables)))
    return [Draw(beam, (*seed, i), min(CHUNK, count - i), mixture) for i in range(0, count, CHUNK)]


def failure_mixture(beam: RandomBeam, seed: tuple[int, ...]) -> Mixture | None:
    """A centre in each limit state's failure region; None if all are out of reach."""
    centres: list[Array] = []
    reach = math.inf
    distinct = {(limit.rough_index, limit.mode): limit for limit in beam.limits}  # mirror images are one
    for _, limit in sorted(distinct.items()):
        size = CHUNK // 5 if centres else CHUNK  # the likeliest deserves the most care
        if (centre := _failure_centre(beam._replace(limits=(limit,)), seed, size, reach)) is not None:
            centres.append(centre)
            reach = min(reach, max(_REMOTE, float(np.linalg.norm(centre)) + 3))
    return Mixture(np.array(centres), _shares(centres)) if centres else None


def _shares(centres: Sequence[Array]) -> Array:
    """Half go where the system fails. Half are spread evenly, so that each limit state gets its own index."""
    log_density = -(np.array(centres) ** 2).sum(axis=1) / 2
    likelihood = np.exp(log_density - log_density.max())
    return (likelihood / likelihood.sum() + 1 / len(centres)) / 2


def _failure_centre(beam: RandomBeam, seed: tuple[int, ...], size: int, reach: float) -> Array | None:
    """Where one limit state's failures are likeliest, by the cross-entropy method."""
    centre, arrivals = np.zeros(len(beam.variables)), []
    for step in range(16):
        normals, weight = Mixture.about(centre).draw((*seed, step), size)
        usage = _usage(beam, normals)[0][:, 0]
        level = min(float(np.quantile(usage, 0.9)), 1.0)
        nearest = usage >= level
        centre = np.average(normals[nearest], axis=0, weights=weight[nearest] if level == 1 else None)
        arrivals += [centre] if level == 1 else []
        if len(arrivals) == 4:  # the first is rough, as few of its samples carry weight
            return np.mean(arrivals[1:], axis=0)
        if not arrivals and np.linalg.norm(centre) > reach + 1:
            break
    return arrivals[-1] if arrivals else None
