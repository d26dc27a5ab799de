"""Nonlinear strengths of arrays of sections, shared among threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from frpbeam.mechanics.section.laws import CRUSHING_STRAIN, Law, concrete_law
from frpbeam.model.beam import Concrete
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.result import Array


def strengths(law: Law, strips: Array, bars: Array) -> Array:
    """Rows of strength and of rupture (1 or 0). The law's numbers may be arrays, one value a section."""
    from frpbeam.mechanics.kernels.capacity_kernel import any_sections

    laws = np.column_stack([np.broadcast_to(np.asarray(value, float), len(bars)) for value in law[1:]])

    def run(part: slice, out: Array) -> None:
        any_sections(law.shape.pieces, laws[part], strips[part], bars[part], np.empty((3, 60)), out)

    return _in_threads(run, len(bars), 500)


def rectangle_strengths(b: Any, h: Any, d: Any, concrete: Concrete, Af: Any, Ef: Any, ffu: Any) -> Array:
    """As `strengths`, for one layer of FRP under the default settings."""
    from frpbeam.mechanics.kernels.capacity_kernel import rectangles

    settings = AnalysisTable()
    columns = np.broadcast_arrays(b, h, d, *concrete, Af, Ef, ffu)
    flat: list[Any] = [column.reshape(-1) for column in columns]

    def run(part: slice, out: Array) -> None:
        rectangles(
            np.array([column[part] for column in flat], dtype=float), CRUSHING_STRAIN, settings.softening, out
        )

    out = _in_threads(run, columns[0].size, 16_000)
    if len(hard := np.flatnonzero(np.isnan(out[0]))):
        b, h, d, fc, Ec, ft, Af, Ef, ffu = (column[hard] for column in flat)
        zero = np.zeros(len(hard))
        strips = np.column_stack([zero, h, b, b, zero])
        bars = np.column_stack([d, Af, Ef, ffu, zero, zero + 1])
        out[:, hard] = strengths(concrete_law(Concrete(fc, Ec, ft), settings), strips[:, None], bars[:, None])
    return out.reshape(2, *columns[0].shape)


def _in_threads(run: Callable[[slice, Array], None], count: int, chunk: int) -> Array:
    result = np.empty((2, count))

    def fill(start: int) -> None:
        part = slice(start, min(start + chunk, count))
        run(part, out := np.empty((2, part.stop - start)))
        result[:, part] = out

    if count <= chunk:
        fill(0)
    else:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(fill, range(0, count, chunk)))
    return result
