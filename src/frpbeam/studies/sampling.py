"""Random sections and their nonlinear strengths. Each chunk has its own seed, wherever it runs."""

from typing import NamedTuple

import numpy as np

from ..mechanics.capacities import strengths
from ..mechanics.section import BentSection
from ..model.errors import ConvergenceError
from ..model.result import Array
from .random_variables import Variable

CHUNK = 2_000


class RandomSection(NamedTuple):
    section: BentSection
    peak_strain_scatters: bool  # it does in the laws that take it from fc and Ec
    variables: dict[str, Variable]
    dead: float  # the moments of the file's loads
    live: float
    relief: float = 0.0  # from permanent loads that oppose `dead`, and scatter apart from it


class Draw(NamedTuple):
    section: RandomSection
    seed: tuple[int, ...]
    size: int
    centre: Array  # of the standard normal variables; zero for plain sampling


class Samples(NamedTuple):
    capacity: Array
    ruptures: Array
    usage: Array  # moment over capacity
    weight: Array  # how much likelier each sample is in truth than as drawn
    normals: Array


def sample(draw: Draw) -> Samples:
    (law, strips, bars), peak_strain_scatters, variables, dead, live, relief = draw.section
    offsets = np.random.default_rng(draw.seed).standard_normal((draw.size, len(variables)))
    normals = offsets + draw.centre
    x = {name: variable.from_normal(u) for (name, variable), u in zip(variables.items(), normals.T)}
    root, one = np.sqrt(x["fc"]), np.ones(draw.size)  # Ec and the cracking stress both go with it
    law = law._replace(
        strain_scale=law.strain_scale * (root if peak_strain_scatters else 1.0),
        stress_scale=law.stress_scale * x["fc"],
        crushing_strain=law.crushing_strain * x["crushing_strain"],
        tensile_strength=law.tensile_strength * root,
    )
    strips = strips * np.column_stack([x["depth"], x["depth"], x["width"]])[:, None]
    bars = bars * np.column_stack([x["depth"], x["area"], x["modulus"], x["strength"], one, one])[:, None]
    moment, ruptures = strengths(law, strips, bars)
    if not np.isfinite(moment).all():
        raise ConvergenceError(
            "a sampled section found no equilibrium; reduce the scatter under [reliability]"
        )
    capacity = moment * x["model_error"]
    weight = np.exp(-offsets @ draw.centre - draw.centre @ draw.centre / 2)
    demand = dead * x["dead"] + live * x["live"] + relief * x.get("dead_relieving", 0.0)
    return Samples(capacity, ruptures, demand / capacity, weight, normals)


def without_normals(draw: Draw) -> Samples:
    return sample(draw)._replace(normals=np.empty(0))


def draws(
    section: RandomSection, seed: tuple[int, ...], count: int, centre: Array | None = None
) -> list[Draw]:
    centre = np.zeros(len(section.variables)) if centre is None else centre
    return [Draw(section, (*seed, i), min(CHUNK, count - i), centre) for i in range(0, count, CHUNK)]


def failure_centre(section: RandomSection, seed: tuple[int, ...]) -> Array | None:
    """Where failures are likeliest, by the cross-entropy method; None if they are out of all reach."""
    centre, arrivals = np.zeros(len(section.variables)), []
    for step in range(16):
        _, _, usage, weight, normals = sample(Draw(section, (*seed, step), CHUNK, centre))
        level = min(float(np.quantile(usage, 0.9)), 1.0)
        nearest = usage >= level
        centre = np.average(normals[nearest], axis=0, weights=weight[nearest] if level == 1 else None)
        arrivals += [centre] if level == 1 else []
        if len(arrivals) == 4:  # the first is rough, as few of its samples carry weight
            return np.mean(arrivals[1:], axis=0)
    return arrivals[-1] if arrivals else None
