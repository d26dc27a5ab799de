"""What the published methods predict for a whole beam: deflections and flexural failure loads."""

import warnings as python_warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from frpbeam.actions.arrangements import arrangements_of
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.mechanics.member.response import LoadPath, Member
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.loaded_beam import LoadCases, LoadedBeam, Sections
from frpbeam.methods.registry import (
    CAPACITY,
    DEFLECTION,
    LEFT_OUT,
    STOPPED,
    Method,
    Screen,
    find_method,
    methods_of,
)
from frpbeam.methods.terms import every
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.errors import refuse
from frpbeam.model.result import Array, FrozenDict, Result, frozen

_EVEN_STEPS, _EARLY_STEPS = np.linspace(0, 1, 51).round(9).tolist(), np.linspace(0, 1, 26)
_RIGID_ONLY = "for supports with no spring and no settlement"


@dataclass(frozen=True, eq=False)
class LoadCurve(Result):
    load_factor: Array
    deflection: Array


@dataclass(frozen=True)
class MethodLoad(Result):
    load_factor: float
    at: float


def direction_of(shape: Array) -> float:
    """1 if the largest deflection is downward, else -1."""
    return 1.0 if shape.max() >= -shape.min() * (1 - 1e-9) else -1.0


def largest_deflection(shapes: Array, direction: float) -> Array:
    return shapes.max(axis=-1) if direction > 0 else shapes.min(axis=-1)


@np.errstate(all="ignore")
def deflection(method: str, beam: Beam, load_factors: ArrayLike, *, extrapolate: bool = False) -> Array:
    """One published model's largest deflection, under self-weight and the file's loads times each factor.

    Outside the model's range it is NaN, with a warning. Of alternatives and places of vehicles, the worst.
    """
    beam.refuse_axial_force("deflection")
    beam.require("bars", "beam", "loads")
    factors = np.asarray(load_factors, dtype=float)
    if not (factors.size and np.isfinite(factors).all() and factors.min() >= 0):
        raise refuse("load_factors", "must be finite numbers, and not negative")
    found = find_method(DEFLECTION, method)
    arranged = [LoadedBeam(Sections(Grid(each)), factors.reshape(-1)) for each in arrangements_of(beam)]
    screen = Screen(DEFLECTION, extrapolate or beam.file.analysis.extrapolate)
    values = np.full(factors.size, np.nan)
    if not _is_on_rigid_supports(beam):
        screen.note(found, LEFT_OUT, _RIGID_ONLY)
    elif screen.admits(found, *arranged):
        each = np.array([_largest_by(found, loaded) for loaded in arranged])
        values = each[np.abs(each).argmax(axis=0), np.arange(factors.size)]
        if np.isnan(values).any():
            screen.note(found, LEFT_OUT, "at loads where its equation leaves its range")
    for notice in screen.notices():
        python_warnings.warn(notice.text, stacklevel=3)
    return frozen(values.reshape(factors.shape))[()]


def _largest_by(method: Method, loaded: LoadedBeam) -> Array:
    direction = direction_of(loaded.grid.elastic_deflection(loaded.heaviest)[0])
    return largest_deflection(method._function(loaded), direction)


def _is_on_rigid_supports(beam: Beam) -> bool:
    """The published models know nothing of the stiffness that springs and settlement act against."""
    return not (beam.has_springs or beam.settles)


@np.errstate(all="ignore")
def deflection_models(
    member: Member, path: LoadPath, sections: Sections, screen: Screen
) -> Mapping[str, LoadCurve]:
    if not _is_on_rigid_supports(member.beam):
        for method in methods_of(DEFLECTION).values():
            screen.note(method, LEFT_OUT, _RIGID_ONLY)
        return FrozenDict()
    failure = path.load_factor[-1]
    early = _EARLY_STEPS * min(2.5 * path.cracking / failure, 1)  # most models turn sharply after cracking
    factors = np.array(sorted({*_EVEN_STEPS, *early.round(9).tolist()})) * failure
    released = Effects.stacked(member.fixed, member.scaled)
    elastic = Effects.stacked(member.elastic_fixed, member.elastic_scaled)
    loaded = LoadedBeam(sections, frozen(factors), LoadCases(released, elastic))
    direction = direction_of(path.deflection[-1])
    curves = {}
    for id, method in methods_of(DEFLECTION).items():
        if screen.admits(method, loaded):
            values = frozen(largest_deflection(method._function(loaded), direction))
            is_finite = np.isfinite(values)
            if every(is_finite):
                curves[id] = LoadCurve(loaded.factors, values)
                continue
            count = int(is_finite.argmin())
            notice_id = STOPPED if count > 1 else LEFT_OUT
            screen.note(method, notice_id, "the elastic moment passes the equation's range")
            if count > 1:
                curves[id] = LoadCurve(loaded.factors[:count], values[:count])
    return FrozenDict(curves)


@np.errstate(all="ignore")
def code_loads(member: Member, sections: Sections, screen: Screen) -> Mapping[str, MethodLoad]:
    """Where the elastic moments, with the designed redistribution, first reach each method's capacity."""
    grid, kept = member.grid, 1 - member.beam.file.analysis.redistribution
    fixed, scaled = (
        Effects(released.values + kept * (elastic.values - released.values), released.cells).moments
        for released, elastic in (
            (member.fixed, member.elastic_fixed),
            (member.scaled, member.elastic_scaled),
        )
    )
    # The cell ends whose moment grows, and how each is bent.
    ends = np.flatnonzero((np.abs(scaled) > 1e-9 * np.abs(scaled).max()) & grid.is_clear[:, None])
    fixed, scaled, places = (values.flat[ends] for values in (fixed, scaled, grid.x[grid.cell_nodes]))
    cells, sides = ends // 2, (scaled < 0).astype(int)
    zones = member.model.zone[cells, sides]
    an_end_of = dict(zip(zones.tolist(), range(len(ends))))
    used = {
        zone: sections.of(grid.stretch[cells[end]], BENDINGS[sides[end]])
        for zone, end in sorted(an_end_of.items())
    }
    with_bars = {zone: s for zone, s in used.items() if s}
    capacities = np.array([zone.cracking for zone in member.zones])  # where there are no bars
    signs, loads = np.sign(scaled), {}
    for name, method in methods_of(CAPACITY).items():
        if screen.admits(method, *with_bars.values()):
            for zone, s in with_bars.items():
                capacities[zone] = method._function(s).moment
            factors = (signs * capacities[zones] - fixed) / scaled
            first = first_of_largest(-factors)
            loads[name] = MethodLoad(max(float(factors[first]), 0.0), float(places[first]))
    return FrozenDict(loads)
