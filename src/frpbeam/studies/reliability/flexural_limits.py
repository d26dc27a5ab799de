"""The sections of a beam that could fail in flexure, and the moments on them."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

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
from frpbeam.model.result import Array
from frpbeam.studies.reliability.limit_states import LimitState, could_govern, load_effects, rough_index
from frpbeam.studies.reliability.random_variables import Variable

_TARGET = 4.0  # about the index at which a bare face's cracking stops mattering
_INSIDE = 2e-4  # mm; a place this far into a stretch has its bars, and not its neighbour's


def unloaded_section(beam: Beam, error: Variable) -> LimitState:
    """For the scatter of strength alone."""
    curve = moment_curvature(beam)
    layers = layers_through(beam, LargestEffects(beam).bending_place(curve.bending))
    section = BentSection.of(beam.concrete, beam.section, layers, curve.bending, beam.file.analysis)
    return LimitState(
        section, curve.bending, None, float(curve.moment.max()), error, np.zeros((1, 3)), np.inf
    )


def is_stretched(demands: Demands, x: float, bending: str) -> bool:
    return bool(demands.peaks[SERVICE][bending].moment[demands.grid.locate(x)[0]] > demands.negligible)


def flexural_limits(
    beam: Beam, demands: Demands, variables: dict[str, Variable]
) -> tuple[list[LimitState], list[Notice]]:
    """The likeliest first, with warnings. A small moment may govern if it is the difference of large ones."""
    grid, error = demands.grid, variables["model_error"]
    found: list[LimitState] = []
    notices: list[Notice] = []

    alike: dict[object, tuple[BentSection, float]] = {}

    @cache
    def section_of(layers: tuple[Layer, ...], bending: str) -> tuple[BentSection, float]:
        section = BentSection.of(beam.concrete, beam.section, layers, bending, beam.file.analysis)
        key = bending, section.bars.tobytes()  # bars that differ only in where they stop are one section
        if key not in alike:
            alike[key] = section, float(trace_section(section, bending, 100).moment.max())
        return alike[key]

    for bending in BENDINGS:
        peak, places = demands.peaks[SERVICE][bending]
        along = (places - grid.x[:-1]) / grid.dx
        moments = load_effects(demands, SIGN[bending] * demands.moments(np.arange(len(grid.dx)), along))
        negligible = 1e-9 * np.abs(moments).max()
        edges = np.array(grid.places)
        inside = np.clip(places, edges[grid.stretch] + _INSIDE, edges[grid.stretch + 1] - _INSIDE)
        for layers, cells in _regions(grid, bending):
            loads, at = moments[:, cells].reshape(-1, 3), np.tile(inside[cells], len(moments))
            if loads.max() <= negligible:
                continue
            if beam.section.tension_layers(layers, bending):
                section, strength = section_of(layers, bending)
                index = rough_index(strength, loads, error, variables)
                rows = could_govern(loads, index)
                place, least = float(at[rows[0]]), round(float(index[rows[0]]), 7)
                found.append(LimitState(section, bending, place, strength, error, loads[rows], least))
                continue
            if peak[cells].max() > negligible:
                where = beam.place(places[cells[peak[cells].argmax()]])
                raise refuse("bars", f"none resist the {bending} moment at {where}; add or extend some")
            cracking = section_properties(beam.concrete, beam.section, layers, bending, False).cracking_moment
            notices += _bare_face_warning(beam, bending, at, rough_index(cracking, loads, error, variables))

    refuse_uncrossed_cracks(beam, partial(is_stretched, demands))
    notices = [*envelope_bond_warnings(beam, demands), *notices[:1]]
    if beam.settles and not beam.file.check.stiffness_factor:
        notices.append(
            Notice(
                "settlement-stiffness-uncracked",
                "Settlement acts against the uncracked stiffness, which overstates its moment once the beam "
                "cracks; set check.stiffness_factor for a cracked one.",
                "check.stiffness_factor",
            )
        )
    return sorted(found, key=lambda limit: (limit.rough_index, limit.at)), notices


def _regions(grid: Grid, bending: str) -> Iterator[tuple[tuple[Layer, ...], NDArray[np.intp]]]:
    """The cells that have the same bars, in each span for sagging, and about each support for hogging."""
    region = grid.span
    if bending != SAGGING:
        supports = grid.x[grid.ends][np.asarray(grid.holds, dtype=bool)]
        region = np.abs((grid.x[:-1] + grid.dx / 2)[:, None] - supports).argmin(axis=1)
    stretches = grid.stretches()
    groups: dict[tuple[int, tuple[Layer, ...]], list[int]] = {}
    for cell in np.flatnonzero(grid.is_clear).tolist():
        groups.setdefault((region[cell], stretches[grid.stretch[cell]][0]), []).append(cell)
    for (_, layers), cells in groups.items():
        yield layers, np.array(cells)


def _bare_face_warning(beam: Beam, bending: str, at: Array, index: Array) -> Iterator[Notice]:
    if index.min() < _TARGET:
        yield Notice(
            "tension-face-without-bars",
            f"A higher load would crack the {FACE[bending]} face near {beam.place(at[index.argmin()])}, "
            f"which has no bars. The index leaves that out; for it alone it is about {index.min():.1f}.",
        )
