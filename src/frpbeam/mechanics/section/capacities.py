"""Nonlinear strengths of arrays of sections, shared among threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frpbeam.mechanics.section.curve import LEAST_POINTS
from frpbeam.mechanics.section.laws import CRUSHING_STRAIN, Law, concrete_law
from frpbeam.model.beam import Concrete
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.result import Array

# How many sections each thread takes at a time. The closed form is much quicker than a traced curve.
_TRACED_CHUNK, _CLOSED_FORM_CHUNK = 500, 16_000


def strengths(law: Law, strips: Array, bars: Array) -> Array:
    """Return the nonlinear bending strength of each of many sections, and whether its bars rupture.

    The first row is the strength in N·mm, and the second is 1 for rupture or 0 for crushing. For each
    section, `strips` has a table of its horizontal strips of concrete, and `bars` a table of its layers of
    bars, as in `BentSection`. The numbers of the concrete's `law` may be arrays, with one value for each
    section.
    """
    from frpbeam.mechanics.kernels.capacity_kernel import any_sections

    laws = np.column_stack([np.broadcast_to(np.asarray(value, float), len(bars)) for value in law[1:]])

    def solve_part(part: slice, out: Array) -> None:
        """Fill the two rows of `out` for the sections in `part`: the strength, and 1 if the bars rupture."""
        any_sections(law.shape.pieces, laws[part], strips[part], bars[part], np.empty((3, LEAST_POINTS)), out)

    return _in_threads(solve_part, len(bars), _TRACED_CHUNK)


def rectangle_strengths(
    b: ArrayLike, h: ArrayLike, d: ArrayLike, concrete: Concrete, Af: ArrayLike, Ef: ArrayLike, ffu: ArrayLike
) -> Array:
    """Return the nonlinear bending strength of rectangles with one layer of FRP, and whether it ruptures.

    The arguments are in mm and MPa, and are broadcast together. The default analysis settings are used. The
    first row of the result is the strength in N·mm, and the second is 1 for rupture or 0 for crushing.
    """
    from frpbeam.mechanics.kernels.capacity_kernel import rectangles

    settings = AnalysisTable()
    columns = np.broadcast_arrays(b, h, d, *concrete, Af, Ef, ffu)
    flat: list[Any] = [column.reshape(-1) for column in columns]

    def solve_part(part: slice, out: Array) -> None:
        """Fill the two rows of `out` for the sections in `part`: the strength, and 1 if the bars rupture."""
        given = np.array([column[part] for column in flat], dtype=float)
        rectangles(given, CRUSHING_STRAIN, settings.softening, out)

    out = _in_threads(solve_part, columns[0].size, _CLOSED_FORM_CHUNK)
    unsolved = np.flatnonzero(np.isnan(out[0]))  # the closed form does not hold, so their curves are traced
    if len(unsolved):
        width, height, depth, fc, Ec, ft, area, modulus, strength = (column[unsolved] for column in flat)
        zero = np.zeros(len(unsolved))
        strips = np.column_stack([zero, height, width, width, zero])
        bars = np.column_stack([depth, area, modulus, strength, zero, zero + 1])
        law = concrete_law(Concrete(fc, Ec, ft), settings)
        out[:, unsolved] = strengths(law, strips[:, None], bars[:, None])
    return out.reshape(2, *columns[0].shape)


def _in_threads(solve_part: Callable[[slice, Array], None], count: int, chunk: int) -> Array:
    """Return two rows of results for `count` sections, which threads solve in chunks."""
    result = np.empty((2, count))

    def fill(start: int) -> None:
        """Solve the chunk that begins at this section, and store its results."""
        part = slice(start, min(start + chunk, count))
        out = np.empty((2, part.stop - start))
        solve_part(part, out)
        result[:, part] = out

    if count <= chunk:
        fill(0)
    else:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(fill, range(0, count, chunk)))
    return result
