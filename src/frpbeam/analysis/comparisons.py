"""What the published methods predict for a whole beam: deflections, failure loads and shear."""

import warnings as python_warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..actions.arrangements import arrangements_of
from ..mechanics.critical_sections import shear_stations
from ..mechanics.grid import first_of_largest
from ..mechanics.member import Member, Path
from ..mechanics.statics import Grid
from ..methods.loaded_beam import LoadedBeam, Sections
from ..methods.registry import CAPACITY, DEFLECTION, SHEAR, Method, Screen, find_method, methods_of
from ..methods.section_terms import StirrupTerms
from ..model.beam import BENDINGS, SIGN, Beam
from ..model.errors import refuse
from ..model.result import Array, FrozenDict, Result, frozen


@dataclass(frozen=True, eq=False)
class LoadCurve(Result):
    load_factor: Array
    deflection: Array


@dataclass(frozen=True)
class MethodLoad(Result):
    load_factor: float
    at: float


@dataclass(frozen=True)
class ShearOutlook(Result):
    """By the method that gives the lowest load. `governs` is None if no method applies."""

    governs: bool | None
    method: str | None
    load_factor: float | None
    at: float | None
    methods: Mapping[str, MethodLoad]


def lowest_shear(outlooks: list[ShearOutlook], flexural_failure: float) -> ShearOutlook:
    """Each method's lowest load, over several arrangements of the loads."""
    loads: dict[str, MethodLoad] = {}
    for id, load in (entry for outlook in outlooks for entry in outlook.methods.items()):
        loads[id] = min(loads.get(id, load), load, key=lambda each: each.load_factor)
    return _outlook(loads, flexural_failure)


def _outlook(loads: dict[str, MethodLoad], flexural_failure: float) -> ShearOutlook:
    if not loads:
        return ShearOutlook(None, None, None, None, FrozenDict())
    id = min(loads, key=lambda id: loads[id].load_factor)
    factor = loads[id].load_factor
    return ShearOutlook(bool(factor < flexural_failure), id, factor, loads[id].at, FrozenDict(loads))


def direction_of(shape: Array) -> float:
    """1 if the largest deflection is downward, else -1."""
    return 1.0 if shape.max() >= -shape.min() * (1 - 1e-9) else -1.0


def largest_deflection(shapes: Array, direction: float) -> Array:
    return direction * (direction * shapes).max(axis=-1)


@np.errstate(all="ignore")
def deflection(method: str, beam: Beam, load_factors: ArrayLike, *, extrapolate: bool = False) -> Array:
    """One published model's largest deflection, under self-weight and the file's loads times each factor.

    Outside the model's range it is NaN, with a warning. Of alternatives and places of vehicles, the worst.
    """
    beam.require("bars", "beam", "loads")
    factors = np.asarray(load_factors, dtype=float)
    if not (factors.size and np.isfinite(factors).all() and factors.min() >= 0):
        raise refuse("load_factors", "must be finite numbers, and not negative")
    found = find_method(DEFLECTION, method)
    arranged = [LoadedBeam(Grid(each), factors.reshape(-1)) for each in arrangements_of(beam)]
    screen = Screen(DEFLECTION, extrapolate or beam.file.analysis.extrapolate)
    values = np.full(factors.size, np.nan)
    if _on_rigid_supports(found, beam, screen) and screen.admits(found, *arranged):
        each = np.array([_largest_by(found, loaded, int(factors.argmax())) for loaded in arranged])
        values = each[np.abs(each).argmax(axis=0), np.arange(factors.size)]
        if np.isnan(values).any():
            screen.note(found, "Left out", "at loads where its equation leaves its range")
    for text in screen.warnings():
        python_warnings.warn(text, stacklevel=3)
    return frozen(values.reshape(factors.shape))[()]


def _largest_by(method: Method, loaded: LoadedBeam, heaviest: int) -> Array:
    direction = direction_of(loaded.grid.elastic_deflection(loaded.effects)[heaviest])
    return largest_deflection(method._function(loaded), direction)


def _on_rigid_supports(method: Method, beam: Beam, screen: Screen) -> bool:
    """The published models know nothing of the stiffness that springs and settlement act against."""
    if beam.has_springs or beam.settles:
        screen.note(method, "Left out", "for supports with no spring and no settlement")
    return not (beam.has_springs or beam.settles)


@np.errstate(all="ignore")
def deflection_models(member: Member, path: Path, screen: Screen) -> Mapping[str, LoadCurve]:
    failure = path.load_factor[-1]
    early = np.linspace(0, min(2.5 * path.cracking, failure), 26)  # most models turn sharply after cracking
    factors = np.unique(np.round(np.r_[np.linspace(0, 1, 51), early / failure], 9)) * failure
    loaded = LoadedBeam(member.grid, factors)
    direction = direction_of(path.deflection[-1])
    curves = {}
    for id, method in methods_of(DEFLECTION).items():
        if _on_rigid_supports(method, member.beam, screen) and screen.admits(method, loaded):
            values = largest_deflection(method._function(loaded), direction)
            count = int(np.cumprod(np.isfinite(values)).sum())
            if count < len(values):
                verdict = "Stopped before failure" if count > 1 else "Left out"
                screen.note(method, verdict, "the elastic moment passes the equation's range")
            if count > 1:
                curves[id] = LoadCurve(frozen(factors[:count]), frozen(values[:count]))
    return FrozenDict(curves)


@np.errstate(all="ignore")
def code_loads(member: Member, screen: Screen) -> Mapping[str, MethodLoad]:
    """Where the elastic moments, with the designed redistribution, first reach each method's capacity."""
    grid, kept = member.grid, 1 - member.beam.file.analysis.redistribution
    fixed, scaled = (
        released.moments + kept * (elastic.moments - released.moments)
        for released, elastic in (
            (member.fixed, member.elastic_fixed),
            (member.scaled, member.elastic_scaled),
        )
    )
    nodes, sections = grid.cell_nodes, Sections(grid)
    rising = {b: (SIGN[b] * scaled > 1e-9 * np.abs(scaled).max()) & grid.is_clear[:, None] for b in BENDINGS}
    used = {
        (int(k), b): sections.of(k, b) for b in BENDINGS for k in set(grid.stretch[rising[b].any(axis=1)])
    }
    distinct, loads = {id(s): s for s in used.values() if s}, {}
    for name, method in methods_of(CAPACITY).items():
        if not screen.admits(method, *distinct.values()):
            continue
        moments = {key: float(method._function(s).moment) for key, s in distinct.items()}
        factors = np.full(nodes.shape, np.inf)
        for (stretch, bending), s in used.items():
            here = rising[bending] & (grid.stretch == stretch)[:, None]
            bare = member.zones[
                member.model.zone[here.any(axis=1).argmax(), BENDINGS.index(bending)]
            ].cracking
            factors[here] = (SIGN[bending] * (moments[id(s)] if s else bare) - fixed[here]) / scaled[here]
        first = first_of_largest(-factors.ravel())
        loads[name] = MethodLoad(max(float(factors.flat[first]), 0.0), float(grid.x[nodes.flat[first]]))
    return FrozenDict(loads)


@np.errstate(all="ignore")
def shear_outlook(member: Member, path: Path, screen: Screen) -> ShearOutlook:
    """Each method's strength against the nonlinear shears, which past flexural failure grow in proportion."""
    grid, sections = member.grid, Sections(member.grid)
    history = member.effects(path.load_factor, path.redundants)
    spans = grid.shear_spans(path.failure.effects)
    stirrups = [links for _, links in grid.stretches()]
    hogs = history.mean_moment[-1] < 0
    keys, cases = list(zip(grid.stretch.tolist(), hogs.tolist())), {}
    for stretch, hog in dict.fromkeys(keys):
        if s := sections.of(stretch, BENDINGS[hog]) or sections.of(stretch, BENDINGS[not hog]):
            links = stirrups[stretch]
            cases[stretch, hog] = s.but(stirrups=links and StirrupTerms.of(links), shear_span=spans[stretch])
    depth = np.array([cases[key].d if key in cases else 0.0 for key in keys])
    reaches = depth[np.array(grid.faces) - (0, 1)].T
    stations = {sign: shear_stations(grid, sign, reach) for sign, reach in zip((1.0, -1.0), reaches)}
    shears = {
        sign: sign * grid.shear_at(history, *at) * grid.is_clear[:, None] for sign, at in stations.items()
    }

    def load_by(method: Method) -> MethodLoad:
        totals = {key: float(method._function(s).total) for key, s in cases.items()}
        strength = np.array([totals.get(key, np.inf) for key in keys])[:, None]
        return min(
            (
                _first_reached(grid, path.load_factor, *stations[sign], shears[sign] / strength)
                for sign in shears
            ),
            key=lambda load: load.load_factor * (1 + 1e-9 * load.at / grid.x[-1]),
        )

    loads = {id: load_by(m) for id, m in methods_of(SHEAR).items() if screen.admits(m, *cases.values())}
    reached = {id: load for id, load in loads.items() if np.isfinite(load.load_factor)}
    return _outlook(reached, path.load_factor[-1])


def _first_reached(grid: Grid, factors: Array, cell: Array, t: Array, usage: Array) -> MethodLoad:
    usage = usage.reshape(len(factors), -1)
    over = usage.max(axis=1) >= 1
    before, after = (max(int(over.argmax()) - 1, 0), int(over.argmax())) if over.any() else (0, -1)
    rise = usage[after] - usage[before]
    share = np.where(usage[before] >= 1, 0, np.where(rise > 1e-12, (1 - usage[before]) / rise, np.inf))
    ties = share <= share.min() * (1 + 1e-7)  # under constant shear, name the middle of the stretch
    places = (grid.x[cell] + t * grid.dx[cell]).ravel()
    first = int(ties.argmax())
    last = first + int(np.cumprod(ties[first:]).sum()) - 1
    factor = (
        factors[before] + share[first] * (factors[after] - factors[before])
        if share[first]
        else factors[before]
    )
    return MethodLoad(float(factor), float(places[first] + places[last]) / 2)
