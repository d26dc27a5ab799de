"""The section of a beam that is likeliest to fail in flexure, and the moments on it."""

from typing import NamedTuple

import numpy as np

from ..actions.cases import SETTLEMENT
from ..actions.combinations import SERVICE, STRENGTH, Combination, Factor, Loading
from ..actions.demands import Demands
from ..analysis.joints import check_joints
from ..analysis.section import moment_curvature
from ..mechanics.grid import first_of_largest
from ..mechanics.properties import section_properties
from ..mechanics.statics import Grid
from ..model.beam import BENDINGS, FACE, SIGN, Beam
from ..model.errors import refuse
from ..model.result import Array
from .random_variables import Variable

_TARGET = 4.0  # about the index at which a bare face's cracking stops mattering


class Section(NamedTuple):
    """Moments are positive the way that it bends. `relief` is from permanent loads that oppose the others."""

    bending: str
    at: float | None = None
    permanent: float = 0.0
    relief: float = 0.0
    variable: float = 0.0
    warnings: tuple[str, ...] = ()


def governing_section(beam: Beam, variables: dict[str, Variable]) -> Section:
    """By a first-order index: a small moment may govern if it is the difference of large ones."""
    if not beam.spans or not (beam.loads or beam.vehicles or beam.self_weight):
        return Section(moment_curvature(beam).bending)
    demands = Demands(beam, _unfactored, _flexibilities(beam))
    grid, found, warnings = demands.grid, [], []
    for bending in BENDINGS:
        peak, places = demands.peaks[SERVICE][bending]
        cells = np.arange(len(grid.dx))
        moments = _moments(demands, SIGN[bending] * demands.moments(cells, (places - grid.x[:-1]) / grid.dx))
        for stretch, (layers, _) in enumerate(grid.stretches()):
            own = cells[(grid.stretch == stretch) & grid.is_clear]
            if not (len(own) and (moments[:, :, own].max() > 1e-9 * np.abs(moments).max())):
                continue
            inside = (grid.places[stretch] + 2e-4, grid.places[stretch + 1] - 2e-4)
            has_bars = bool(beam.section.tension_layers(layers, bending))
            if has_bars:
                strength = moment_curvature(beam, bending=bending, at=sum(inside) / 2).moment.max()
            else:
                strength = section_properties(
                    beam.concrete, beam.section, layers, bending, False
                ).cracking_moment
            index = _rough_index(strength, moments[:, :, own], variables)
            situation, cell = np.unravel_index(first_of_largest(-index.ravel()), index.shape)
            at = float(np.clip(places[own[cell]], *inside))
            if has_bars:
                loads = moments[:, situation, own[cell]].tolist()
                found.append((round(index[situation, cell], 7), at, Section(bending, at, *loads)))
            elif peak[own].max() > 1e-9 * np.abs(moments).max():
                place = beam.place(places[own[peak[own].argmax()]])
                raise refuse("bars", f"none resist the {bending} moment at {place}; add or extend some")
            elif index.min() < _TARGET:
                warnings.append(
                    f"A higher load would crack the {FACE[bending]} face near {beam.place(at)}, which has no "
                    f"bars. The index leaves that out; for it alone it is about {index.min():.1f}."
                )

    def is_stretched(x: float, bending: str) -> bool:
        return bool(demands.peaks[SERVICE][bending].moment[grid.locate(x)[0]] > 1e-9 * np.abs(moments).max())

    warnings = [*warnings[:1], *check_joints(beam, is_stretched)]
    if beam.settles and not beam.file.check.stiffness_factor:
        warnings.append(
            "Settlement acts against the uncracked stiffness, which overstates its moment once the beam "
            "cracks; set check.stiffness_factor for a cracked one."
        )
    section = min(found)[2] if found else Section(moment_curvature(beam).bending)
    return section._replace(warnings=tuple(warnings))


def _unfactored(loading: Loading) -> list[Combination]:
    return [Combination(STRENGTH, dict.fromkeys(loading.cases, Factor(1.0)))]


def _flexibilities(beam: Beam) -> list[float]:
    """As in a code check: against springs, both the gross stiffness and the least cracked one."""
    grid = Grid(beam)
    if not beam.has_springs or beam.file.check.stiffness_factor:
        return [grid.flexibility]
    cracked = [
        section_properties(beam.concrete, beam.section, tension, bending, False).cracked.inertia
        for layers, _ in grid.stretches()
        for bending in BENDINGS
        if (tension := beam.section.tension_layers(layers, bending))
    ]
    return [grid.flexibility, 1 / (beam.concrete.modulus * min(cracked))]


def _moments(demands: Demands, rows: Array) -> Array:
    """By situation and cell: the permanent moment, the permanent relief, and the variable moment."""
    factors, parts = demands.factors(SERVICE), demands.parts * len(demands.flexibilities)
    stays = np.array([part.is_permanent or part.case == SETTLEMENT for part in parts])
    adverse, relieving = np.maximum(rows, 0), np.minimum(rows, 0)
    permanent, relief = (factors.adverse * stays) @ adverse, factors.relieving @ relieving
    is_opposed = permanent > 0  # else the permanent loads all relieve, and are one variable
    return np.array(
        [np.where(is_opposed, permanent, relief), relief * is_opposed, (factors.adverse * ~stays) @ adverse]
    )


def _rough_index(strength: float, moments: Array, variables: dict[str, Variable]) -> Array:
    """Mean over deviation of the margin. It only ranks the sections; sampling gives the index."""
    error, dead, live = (variables[name] for name in ("model_error", "dead", "live"))
    mean_strength = strength * error.bias
    loads = moments * np.array([dead.bias, dead.bias, live.bias])[:, None, None]
    # A lognormal strength has a short lower tail, and the largest live load a long upper one.
    spreads = loads * np.array([dead.cov, dead.cov, 1.6 * live.cov])[:, None, None]
    deviation = np.sqrt((0.6 * error.cov * mean_strength) ** 2 + (spreads**2).sum(axis=0))
    return (mean_strength - loads.sum(axis=0)) / np.maximum(deviation, 1e-9 * mean_strength)
