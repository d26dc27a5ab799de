"""Concrete's stress-strain laws, compression positive.

Each compression law is a shape, stress/stress_scale against strain/strain_scale, held as cubic pieces
for exact integration. Laws that are not polynomials are fitted to within 0.01% of fc.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from frpbeam.model.beam import Concrete
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.result import Array

CRUSHING_STRAIN = 0.0035  # unless the file gives another


class LawShape(NamedTuple):
    """The shape of a compression law: its exact function, and the cubic pieces that the solver integrates."""

    exact: Callable[[Array], Array]
    pieces: Array  # rows: start, four coefficients, and the constants of the two antiderivatives


class Law(NamedTuple):
    """Concrete's stress-strain law: a scaled shape in compression, and linear softening in tension.

    The five strains and stresses are floats, or arrays with one value for each of many sections.
    """

    shape: LawShape
    strain_scale: Any
    stress_scale: Any
    crushing_strain: Any
    cracking_strain: Any
    tensile_strength: Any  # zero when tension is off
    softening: float  # the length of the falling branch in tension, in cracking strains

    def stress(self, strain: Array) -> Array:
        """Return the concrete's stress at each strain, in MPa, compression positive.

        It comes from the law's own equation, and not from the cubics that are fitted to it for the solver.
        """
        in_cracking_strains = np.maximum(-strain, 0) / self.cracking_strain
        falling = np.maximum(1 - (in_cracking_strains - 1) / max(self.softening, 1e-9), 0)
        compression = self.stress_scale * self.shape.exact(np.maximum(strain, 0) / self.strain_scale)
        return compression - self.tensile_strength * np.where(
            in_cracking_strains <= 1, in_cracking_strains, falling
        )


def concrete_law(concrete: Concrete, settings: AnalysisTable) -> Law:
    """Return the stress-strain law that the analysis settings choose for this concrete.

    `concrete` may hold arrays, as long as the law's shape does not depend on them.
    """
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
        shape = _polyline(name)  # the user's own points of strain and stress
        strain_scale = 1.0
        stress_scale = 1.0
        crushing = name[-1][0]
    tension = ft if settings.tension == "softening" else 0.0 * ft
    crushing = settings.crushing_strain or crushing
    return Law(shape, strain_scale, stress_scale, crushing, ft / Ec, tension, settings.softening)


def parabola_rectangle_constants(fc: float | Array) -> tuple[Array, Array]:
    """Return the exponent n and the peak strain εc2 of the parabola-rectangle law, for fc in MPa.

    They are from EN 1992-1-1:2004, Table 3.1, which stops at 90 MPa.
    """
    excess = np.clip(fc - 50, 0, 40)
    exponent = np.where(excess > 0, 1.4 + 23.4 * ((40 - excess) / 100) ** 4, 2)
    peak_strain = 2e-3 + 85e-6 * excess**0.53
    return exponent, peak_strain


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
    """Return the shape of straight lines between points of strain and stress."""
    strain, stress = np.array(points).T
    slopes = np.diff(stress) / np.diff(strain)
    lines = [[f - slope * e, slope, 0, 0] for e, f, slope in zip(strain, stress, slopes)]
    return _shape(partial(_polyline_stress, strains=strain, stresses=stress), strain, lines)


def _polyline_stress(x: Array, strains: Array, stresses: Array) -> Array:
    return np.interp(x, strains, stresses)


def _fitted(exact: Callable[[Array], Array], knots: Array) -> LawShape:
    """Return a shape with one cubic between each two knots, through four points of the exact function."""
    cubics = np.empty((len(knots) - 1, 4))
    for number, (start, end) in enumerate(zip(knots, knots[1:])):
        x = start + (end - start) * np.array([0, 0.25, 0.75, 1])
        cubics[number] = np.linalg.solve(np.vander(x, increasing=True), exact(x))
    cubics[0, 0] = 0.0  # no stress at no strain, whatever the rounding
    return _shape(exact, knots, cubics)


def _shape(
    exact: Callable[[Array], Array], knots: Sequence[float] | Array, cubics: Sequence[Sequence[float]] | Array
) -> LawShape:
    """Return a shape from the cubic that starts at each knot. Past the last knot the stress is constant."""
    held = [exact(np.array([float(knots[-1])]))[0], 0, 0, 0]
    pieces = np.zeros((len(knots), 7))
    pieces[:, 0], pieces[:, 1:5] = knots, [*cubics, held]
    # The constants of integration make both antiderivatives continuous at the knots.
    steps = pieces[:-1, 1:5] - pieces[1:, 1:5]
    for column, powers in ((5, np.arange(1, 5)), (6, np.arange(2, 6))):
        pieces[1:, column] = np.cumsum((steps * pieces[1:, :1] ** powers / powers).sum(axis=1))
    return LawShape(exact, pieces)
