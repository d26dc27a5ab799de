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

# A model's curve has even steps up to failure. Most models turn sharply after cracking, so there are
# further steps up to a multiple of the cracking load.
_EVEN_STEPS = np.linspace(0, 1, 51).round(9).tolist()
_EARLY_STEPS = np.linspace(0, 1, 26)
_EARLY_RANGE = 2.5  # times the cracking load
_RIGID_ONLY = "for supports with no spring and no settlement"


@dataclass(frozen=True, eq=False)
class LoadCurve(Result):
    """A load-deflection curve of a beam."""

    load_factor: Array  # the multiple of the file's loads at each point
    deflection: Array  # the largest deflection at each point, in mm; downward is positive


@dataclass(frozen=True)
class MethodLoad(Result):
    """The load at which a beam first reaches the strength that one published method gives."""

    load_factor: float  # a multiple of the file's loads
    at: float  # the place where that strength is reached, in mm from the left end


def direction_of(shape: Array) -> float:
    """Return 1 if the largest deflection of a deflected shape is downward, and -1 if it is upward.

    `shape` has the deflection at each point along the beam, with downward positive. A tie counts as downward.
    """
    is_downward = shape.max() >= -shape.min() * (1 - 1e-9)
    return 1.0 if is_downward else -1.0


def largest_deflection(shapes: Array, direction: float) -> Array:
    """Return the extreme of each deflected shape: downward if `direction` is positive, and else upward.

    The last axis of `shapes` runs along the beam, and the result has the other axes. Downward is positive in
    both, so an upward extreme is negative.
    """
    if direction > 0:
        return shapes.max(axis=-1)
    return shapes.min(axis=-1)


@np.errstate(all="ignore")
def deflection(method: str, beam: Beam, load_factors: ArrayLike, *, extrapolate: bool = False) -> Array:
    """Return a beam's largest deflection by one published model, in mm, with downward positive.

    `method` is the id of a deflection model. The beam carries its self-weight, and the file's loads times
    each of `load_factors`; the result has the shape of `load_factors`. If the loads have alternatives or
    vehicles, each value is that of the worst arrangement.

    Outside the model's range the value is NaN, and a Python warning says why. With `extrapolate`, the model
    is also applied to beams outside its stated limits. No model takes springs or settlement.
    """
    beam.refuse_axial_force("deflection")
    beam.require("bars", "beam", "loads")
    factors = np.asarray(load_factors, dtype=float)
    if not (factors.size and np.isfinite(factors).all() and factors.min() >= 0):
        raise refuse("load_factors", "must be finite numbers, and not negative")
    model = find_method(DEFLECTION, method)
    arranged = [LoadedBeam(Sections(Grid(each)), factors.reshape(-1)) for each in arrangements_of(beam)]
    screen = Screen(DEFLECTION, extrapolate or beam.file.analysis.extrapolate)
    values = np.full(factors.size, np.nan)
    if not _is_on_rigid_supports(beam):
        screen.note(model, LEFT_OUT, _RIGID_ONLY)
    elif screen.admits(model, *arranged):
        by_arrangement = np.array([_largest_by(model, loaded) for loaded in arranged])
        worst = np.abs(by_arrangement).argmax(axis=0)
        values = by_arrangement[worst, np.arange(factors.size)]
        if np.isnan(values).any():
            screen.note(model, LEFT_OUT, "at loads where its equation leaves its range")
    for notice in screen.notices():
        python_warnings.warn(notice.text, stacklevel=3)
    return frozen(values.reshape(factors.shape))[()]


def _largest_by(method: Method, loaded: LoadedBeam) -> Array:
    """Return a model's largest deflection at each load, in the direction of the largest elastic one."""
    direction = direction_of(loaded.grid.elastic_deflection(loaded.heaviest)[0])
    return largest_deflection(method._function(loaded), direction)


def _is_on_rigid_supports(beam: Beam) -> bool:
    """Say whether no support is a spring, and none settles.

    The published models know nothing of the stiffness that springs and settlement act against.
    """
    return not (beam.has_springs or beam.settles)


@np.errstate(all="ignore")
def deflection_models(
    member: Member, path: LoadPath, sections: Sections, screen: Screen
) -> Mapping[str, LoadCurve]:
    """Return each published model's load-deflection curve, from zero to flexural failure, by its id.

    `path` is the nonlinear solution of `member`, which gives the failure load, and `sections` has the
    cross-sections along it. A curve stops early where its equation leaves its range. `screen` decides which
    models apply, and gains a record of each that stops early or is left out. The result is empty for a beam
    with springs or settlement.
    """
    if not _is_on_rigid_supports(member.beam):
        for method in methods_of(DEFLECTION).values():
            screen.note(method, LEFT_OUT, _RIGID_ONLY)
        return FrozenDict()
    released = Effects.stacked(member.fixed, member.scaled)
    elastic = Effects.stacked(member.elastic_fixed, member.elastic_scaled)
    loaded = LoadedBeam(sections, _curve_load_factors(path), LoadCases(released, elastic))
    direction = direction_of(path.deflection[-1])
    out_of_range = "the elastic moment passes the equation's range"
    curves = {}
    for id, method in methods_of(DEFLECTION).items():
        if not screen.admits(method, loaded):
            continue
        values = frozen(largest_deflection(method._function(loaded), direction))
        is_finite = np.isfinite(values)
        if every(is_finite):
            curves[id] = LoadCurve(loaded.factors, values)
            continue
        finite_count = int(is_finite.argmin())
        if finite_count > 1:
            screen.note(method, STOPPED, out_of_range)
            curves[id] = LoadCurve(loaded.factors[:finite_count], values[:finite_count])
        else:
            screen.note(method, LEFT_OUT, out_of_range)
    return FrozenDict(curves)


def _curve_load_factors(path: LoadPath) -> Array:
    """Return the load factors at which the published models are evaluated, from zero to failure."""
    failure = path.load_factor[-1]
    early = _EARLY_STEPS * min(_EARLY_RANGE * path.cracking / failure, 1)
    shares = sorted({*_EVEN_STEPS, *early.round(9).tolist()})
    return frozen(np.array(shares) * failure)


@np.errstate(all="ignore")
def code_loads(member: Member, sections: Sections, screen: Screen) -> Mapping[str, MethodLoad]:
    """Return the load factor and place of flexural failure by each published capacity method, by its id.

    It is the load at which the elastic moments, after the file's `analysis.redistribution`, first reach the
    method's capacity. `sections` has the cross-sections along `member`. `screen` decides which methods apply,
    and gains a record of each that is left out.
    """
    grid = member.grid
    constant = _redistributed_moments(member, member.fixed, member.elastic_fixed)
    growing = _redistributed_moments(member, member.scaled, member.elastic_scaled)

    # Keep only the cell ends whose moment grows with the load. Each cell has two ends.
    ends = np.flatnonzero((np.abs(growing) > 1e-9 * np.abs(growing).max()) & grid.is_clear[:, None])
    constant, growing = constant.flat[ends], growing.flat[ends]
    places = grid.x[grid.cell_nodes].flat[ends]
    cells = ends // 2
    sides = (growing < 0).astype(int)  # indices of BENDINGS
    zones = member.model.zone[cells, sides]

    an_end_of_zone = dict(zip(zones.tolist(), range(len(ends))))
    reinforced = {}
    for zone, end in sorted(an_end_of_zone.items()):
        if section := sections.of(grid.stretch[cells[end]], BENDINGS[sides[end]]):
            reinforced[zone] = section

    capacities = np.array([zone.cracking for zone in member.zones])  # a face with no bars fails as it cracks
    signs = np.sign(growing)
    loads = {}
    for id, method in methods_of(CAPACITY).items():
        if screen.admits(method, *reinforced.values()):
            for zone, section in reinforced.items():
                capacities[zone] = method._function(section).moment
            factors = (signs * capacities[zones] - constant) / growing
            first = first_of_largest(-factors)
            loads[id] = MethodLoad(max(float(factors[first]), 0.0), float(places[first]))
    return FrozenDict(loads)


def _redistributed_moments(member: Member, released: Effects, elastic: Effects) -> Array:
    """Return the elastic moments at both ends of each cell, after the designed cut in the support moments."""
    kept = 1 - member.beam.file.analysis.redistribution
    return Effects(released.values + kept * (elastic.values - released.values), released.cells).moments
