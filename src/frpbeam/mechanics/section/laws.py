"""Concrete's stress-strain laws, compression positive.

Each compression law is a shape, stress/stress_scale against strain/strain_scale, held as cubic pieces
for exact integration. Laws that are not polynomials are fitted to within 0.01% of fc.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from frpbeam.model.beam import Concrete
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.result import Array

CRUSHING_STRAIN = 0.0035


class LawShape(NamedTuple):
    exact: Callable[[Array], Array]
    pieces: Array  # rows: start, four coefficients, and the constants of the two antiderivatives


class Law(NamedTuple):
    shape: LawShape
    strain_scale: Any  # these five are floats, or arrays with one value for each of many sections
    stress_scale: Any
    crushing_strain: Any
    cracking_strain: Any
    tensile_strength: Any  # zero when tension is off
    softening: float

    def stress(self, strain: Array) -> Array:
        """From the law's own equation, not from its fitted pieces."""
        stretch = np.maximum(-strain, 0) / self.cracking_strain
        falling = np.maximum(1 - (stretch - 1) / max(self.softening, 1e-9), 0)
        compression = self.stress_scale * self.shape.exact(np.maximum(strain, 0) / self.strain_scale)
        return compression - self.tensile_strength * np.where(stretch <= 1, stretch, falling)


def concrete_law(concrete: Concrete, settings: AnalysisTable) -> Law:
    """`concrete` may hold arrays, as long as the shape does not depend on them."""
    fc, Ec, ft = concrete
    name, crushing = settings.concrete_law, CRUSHING_STRAIN
    if name == "parabola":  # Kara and Ashour, Eq. 1
        shape, strain_scale, stress_scale = _parabola(), 2 * fc / Ec, fc
    elif name == "todeschini":
        shape, strain_scale, stress_scale = _todeschini(), 1.71 * fc / Ec, fc
    elif name == "parabola-rectangle":
        exponent, peak_strain = parabola_rectangle_constants(fc)
        shape, strain_scale, stress_scale = _parabola_rectangle(float(exponent)), float(peak_strain), fc
    else:
        shape = _polyline(name)
        strain_scale = 1.0
        stress_scale = 1.0
        crushing = name[-1][0]
    tension = ft if settings.tension == "softening" else 0.0 * ft
    crushing = settings.crushing_strain or crushing
    return Law(shape, strain_scale, stress_scale, crushing, ft / Ec, tension, settings.softening)


def parabola_rectangle_constants(fc: Any) -> tuple[Any, Any]:
    """The exponent and the peak strain of EN 1992-1-1:2004, Table 3.1, which stops at 90 MPa."""
    excess = np.clip(fc - 50, 0, 40)
    return np.where(excess > 0, 1.4 + 23.4 * ((40 - excess) / 100) ** 4, 2), 2e-3 + 85e-6 * excess**0.53


@lru_cache
def _parabola() -> LawShape:
    return _shape(_parabola_stress, [0, 2], [[0, 2, -1, 0]])


def _parabola_stress(x: Array) -> Array:
    return np.maximum(2 * x - x**2, 0)  # as printed, it would turn negative past twice the peak strain


@lru_cache
def _todeschini() -> LawShape:
    knots = np.concatenate([np.arange(0, 2, 0.125), np.geomspace(2, 500, 40)])
    return _fitted(_todeschini_stress, knots)


def _todeschini_stress(x: Array) -> Array:
    return 1.8 * x / (1 + x**2)


def _power_stress(x: Array, exponent: float) -> Array:
    return 1 - np.maximum(1 - x, 0) ** exponent


@lru_cache(maxsize=64)
def _parabola_rectangle(exponent: float) -> LawShape:
    knots = [0, 1] if exponent == 2 else [0, 0.3, 0.55, 0.75, 0.87, 0.94, 0.98, 1]
    return _fitted(partial(_power_stress, exponent=exponent), np.array(knots, dtype=float))


@lru_cache(maxsize=64)
def _polyline(points: tuple[tuple[float, float], ...]) -> LawShape:
    strain, stress = np.array(points).T
    slopes = np.diff(stress) / np.diff(strain)
    lines = [[f - slope * e, slope, 0, 0] for e, f, slope in zip(strain, stress, slopes)]
    return _shape(partial(np.interp, xp=strain, fp=stress), strain, lines)


def _fitted(exact: Callable[[Array], Array], knots: Array) -> LawShape:
    samples = [start + (end - start) * np.array([0, 0.25, 0.75, 1]) for start, end in zip(knots, knots[1:])]
    cubics = np.array([np.linalg.solve(np.vander(x, increasing=True), exact(x)) for x in samples])
    cubics[0, 0] = 0.0
    return _shape(exact, knots, cubics)


def _shape(exact: Callable[[Array], Any], knots: Any, cubics: Any) -> LawShape:
    """Past the last knot the stress is held."""
    held = [exact(np.array([float(knots[-1])]))[0], 0, 0, 0]
    pieces = np.zeros((len(knots), 7))
    pieces[:, 0], pieces[:, 1:5] = knots, [*cubics, held]
    steps = pieces[:-1, 1:5] - pieces[1:, 1:5]
    for column, powers in ((5, np.arange(1, 5)), (6, np.arange(2, 6))):
        pieces[1:, column] = np.cumsum((steps * pieces[1:, :1] ** powers / powers).sum(axis=1))
    return LawShape(exact, pieces)
