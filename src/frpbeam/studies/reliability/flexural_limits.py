"""The sections of a beam that could fail in flexure, and the moments on them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands
from frpbeam.analysis.member.bond_warnings import envelope_bond_warnings
from frpbeam.analysis.member.joints import refuse_uncrossed_cracks
from frpbeam.analysis.section.analyse import moment_curvature
from frpbeam.analysis.section.places import LargestEffects, layers_through
from frpbeam.mechanics.member.statics import Grid
from frpbeam.mechanics.section.curve import BentSection, trace_section
from frpbeam.mechanics.section.properties import section_properties
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, SAGGING, SIGN
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice
from frpbeam.model.result import Array, Indices
from frpbeam.studies.reliability.limit_states import (
    INDEX_DECIMALS,
    LimitState,
    governing_rows,
    likeliest_first,
    load_effects,
    rough_index,
)
from frpbeam.studies.reliability.random_variables import Variable

_HARMLESS_INDEX = 4.0  # about the index above which the cracking of a face without bars stops mattering
_INSIDE = 2e-4  # mm; a place this far into a stretch has its bars, and not its neighbour's
_UNCRACKED_SETTLEMENT = Notice(
    "settlement-stiffness-uncracked",
    "Settlement acts against the uncracked stiffness, which overstates its moment once the beam "
    "cracks; set check.stiffness_factor for a cracked one.",
    "check.stiffness_factor",
)

_SectionCache = dict[tuple[str, bytes], tuple[BentSection, float]]  # by the bending and the table of bars


def unloaded_section(beam: Beam, error: Variable) -> LimitState:
    """Return a flexural limit state with no loads, so that the scatter of strength alone can be sampled.

    It is the beam's section in sagging, or in hogging if there are no bottom bars. `error` is the model error
    of the flexural strength, test/predicted.
    """
    curve = moment_curvature(beam)
    layers = layers_through(beam, LargestEffects(beam).bending_place(curve.bending))
    return LimitState(
        section=BentSection.of(beam.concrete, beam.section, layers, curve.bending, beam.file.analysis),
        bending=curve.bending,
        at=None,
        strength=float(curve.moment.max()),
        error=error,
        loads=np.zeros((1, 3)),
        rough_index=np.inf,
    )


def is_in_tension(demands: Demands, x: float, bending: str) -> bool:
    """Say whether the service loads can bend the beam this way, sagging or hogging, at `x` mm."""
    cell = demands.grid.locate(x)[0]
    return bool(demands.peaks[SERVICE][bending].moment[cell] > demands.negligible)


def flexural_limits(
    beam: Beam, demands: Demands, variables: dict[str, Variable]
) -> tuple[list[LimitState], list[Notice]]:
    """Return the sections that could fail in flexure, with their strengths and moments, and the notices.

    The likeliest to fail comes first. `demands` has the moments of the unfactored loads, and `variables` has
    the random variables by name, whose scatter ranks the sections. Every section is considered, since a small
    moment may govern if it is the difference of large ones.

    Raises `InputError` if the service loads put a face without bars in tension.
    """
    error = variables["model_error"]
    limits: list[LimitState] = []
    on_bare_faces: list[Notice] = []
    cache: _SectionCache = {}
    for bending in BENDINGS:
        moments, places = _moments_in_cells(demands, bending)
        negligible = 1e-9 * np.abs(moments).max()
        for layers, cells in _regions(demands.grid, bending):
            loads = moments[:, cells].reshape(-1, 3)
            place_of_row = np.tile(places[cells], len(moments))
            if loads.max() <= negligible:
                continue
            if beam.section.tension_layers(layers, bending):
                section, strength = _section_and_strength(beam, layers, bending, cache)
                index = rough_index(strength, loads, error, variables)
                rows = governing_rows(loads, index)
                at = float(place_of_row[rows[0]])
                least_index = round(float(index[rows[0]]), INDEX_DECIMALS)
                limits.append(LimitState(section, bending, at, strength, error, loads[rows], least_index))
            else:
                _refuse_tension_without_bars(beam, demands, bending, cells, negligible)
                properties = section_properties(beam.concrete, beam.section, layers, bending, False)
                index = rough_index(properties.cracking_moment, loads, error, variables)
                on_bare_faces += _bare_face_notices(beam, bending, place_of_row, index)

    refuse_uncrossed_cracks(beam, partial(is_in_tension, demands))
    notices = [*envelope_bond_warnings(beam, demands), *on_bare_faces[:1]]
    if beam.settles and not beam.file.check.stiffness_factor:
        notices.append(_UNCRACKED_SETTLEMENT)
    return likeliest_first(limits), notices


def _moments_in_cells(demands: Demands, bending: str) -> tuple[Array, Array]:
    """Return the `load_effects` where the service moment peaks in each cell, and those places in mm."""
    grid = demands.grid
    _, places = demands.peaks[SERVICE][bending]
    share_along = (places - grid.x[:-1]) / grid.dx
    moments = load_effects(demands, SIGN[bending] * demands.moments(np.arange(len(grid.dx)), share_along))
    edges = np.array(grid.places)
    return moments, np.clip(places, edges[grid.stretch] + _INSIDE, edges[grid.stretch + 1] - _INSIDE)


def _section_and_strength(
    beam: Beam, layers: tuple[Layer, ...], bending: str, cache: _SectionCache
) -> tuple[BentSection, float]:
    """Return the section with these bars, and its nonlinear strength in N·mm.

    Bars that differ only in where they stop give the very same object, which sampling then solves once.
    """
    section = BentSection.of(beam.concrete, beam.section, layers, bending, beam.file.analysis)
    key = bending, section.bars.tobytes()
    if key not in cache:
        cache[key] = section, float(trace_section(section, bending, 100).moment.max())
    return cache[key]


def _regions(grid: Grid, bending: str) -> Iterator[tuple[tuple[Layer, ...], Indices]]:
    """Yield each set of bars with the cells that have it: by span for sagging, and by support for hogging."""
    region_of_cell = grid.span
    if bending != SAGGING:
        supports = grid.x[grid.ends][np.asarray(grid.holds, dtype=bool)]
        middles = grid.x[:-1] + grid.dx / 2
        region_of_cell = np.abs(middles[:, None] - supports).argmin(axis=1)
    stretches = grid.stretches()
    groups: dict[tuple[int, tuple[Layer, ...]], list[int]] = {}
    for cell in np.flatnonzero(grid.is_clear).tolist():
        layers, _ = stretches[grid.stretch[cell]]
        groups.setdefault((region_of_cell[cell], layers), []).append(cell)
    for (_, layers), cells in groups.items():
        yield layers, np.array(cells)


def _refuse_tension_without_bars(
    beam: Beam, demands: Demands, bending: str, cells: Indices, negligible: float
) -> None:
    """Raise `InputError` if the service loads bend these cells this way. They have no bars to resist it."""
    moments, places = demands.peaks[SERVICE][bending]
    if moments[cells].max() > negligible:
        where = beam.place(places[cells[moments[cells].argmax()]])
        raise refuse("bars", f"none resist the {bending} moment at {where}; add or extend some")


def _bare_face_notices(beam: Beam, bending: str, places: Array, index: Array) -> Iterator[Notice]:
    """Yield a notice if a face without bars could well crack. `index` is that of cracking at each place."""
    if index.min() < _HARMLESS_INDEX:
        yield Notice(
            "tension-face-without-bars",
            f"A higher load would crack the {FACE[bending]} face near {beam.place(places[index.argmin()])}, "
            f"which has no bars. The index leaves that out; for it alone it is about {index.min():.1f}.",
        )
