"""Bischoff and Gross's factor for the stiffness of the uncracked part of a span, with r = Mcr/Ma."""

from collections.abc import Callable

import numpy as np

from frpbeam.methods.deflection.loaded_beam import LoadedBeam
from frpbeam.methods.terms import Value, array_of, ln
from frpbeam.model.result import Array

Gamma = Callable[[Value], Value]
_STEPS = 400  # of the midpoint rule along a span


def uniform_gamma(r: Value) -> Value:
    """Return the factor gamma of Bischoff's effective inertia for a uniform load, by ACI's straight-line fit.

    gamma allows for the uncracked length of a span. `r` is Mcr/Ma, the cracking over the applied moment.
    """
    return 1.72 - 0.72 * r


def section_gamma(r: Value) -> Value:
    """Return 1, the factor gamma of Bischoff's effective inertia for one section alone.

    gamma allows for the uncracked length of a span, and a section has none. `r`, which is Mcr/Ma, is not
    used.
    """
    return 1.0


def _point_gamma(r: Value) -> Value:
    """Return gamma for one load, at midspan or at a cantilever's tip."""
    return 3 - 2 * r


def span_gamma(beam: LoadedBeam, span: int) -> Gamma:
    """Return a function that gives the factor gamma of Bischoff's effective inertia, for one span of a beam.

    gamma allows for the uncracked length of the span. The function takes r = Mcr/Ma, the cracking over the
    applied moment. It is a closed form if the span has a standard arrangement of load, and otherwise an
    integral. `span` counts from 0.
    """
    name, a = beam.patterns[span]
    alpha = a / beam.grid.lengths[span]
    closed_forms: dict[str, Gamma] = {
        "uniform": uniform_gamma,
        "midspan": _point_gamma,
        "tip": _point_gamma,
        "two-point": lambda r: 1 + 16 * alpha**2 * (1 - r) / (3 - 4 * alpha**2),
        "cantilever-uniform": lambda r: 1 - 2 * ln(r),
    }
    return closed_forms.get(name) or _integrated(beam, span)


def _integrated(beam: LoadedBeam, span: int) -> Gamma:
    """Return gamma by the integral that the closed forms come from, over the span's own moment diagram."""
    cells = beam.grid.cells_of(span)
    supports = beam.beam.supports[span : span + 2]
    along = np.column_stack(beam.grid.along)[cells].ravel()
    moment = beam.loads.moments[cells].ravel()
    t = (np.arange(_STEPS) + 0.5) / _STEPS
    noise = 1e-9 * np.abs(beam.loads.moments).max()
    if "free" in supports:
        virtual_moment = t if supports[0] == "free" else 1 - t
    else:
        # A moment at an outer end is the span's own load; one at an inner end is shared with a neighbour.
        is_inner = (span > 0, span < len(beam.grid.lengths) - 1)
        left, right = moment[[0, -1]] * is_inner
        moment = moment - left * (1 - along) - right * along
        virtual_moment = np.minimum(t, 1 - t)
    if np.abs(moment).max() <= noise:
        return uniform_gamma
    shape = np.maximum(np.abs(np.interp(t, along, moment)) / np.abs(moment).max(), 1e-9)

    def gamma(r: Value) -> Array:
        return (
            np.minimum(1 / array_of(r)[:, None] ** 2, 1 / shape**2)
            @ (virtual_moment * shape)
            / (virtual_moment @ shape)
        )

    return gamma
