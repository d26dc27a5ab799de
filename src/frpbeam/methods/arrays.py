"""The methods on their own, for one-layer rectangles given as numbers or arrays in N, mm and MPa."""

import warnings
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..model.beam import BEND_RADIUS, BEND_STRENGTH, Concrete
from ..model.errors import InputError, Problem, refuse
from ..model.fields import choose
from ..model.notation import fibre_word
from ..model.result import Array, Result, frozen
from . import mcft
from .registry import CAPACITY, CRACK_WIDTH, DEFLECTION, GLASS, SHEAR, Method, find_method, methods_of
from .section_terms import SectionTerms, StirrupTerms, rectangle_terms

DEPTH_RATIO = 0.9  # of the height, where only the depth is known
# Wide enough for any real member, narrow enough to catch metres, GPa and NaN.
_BOUNDS = {"fc": (1, 1e3), "modulus": (2e3, 2e6), "concrete_modulus": (2e3, 2e5), "strength": (10, 2e4)}
_BOUNDS |= {
    "aggregate_size": (1, 200),
    "width": (5, 1e5),
    "depth": (5, 1e5),
    "stirrup_modulus": (2e3, 2e6),
    "stirrup_strength": (10, 2e4),
}


@dataclass(frozen=True, eq=False)
class Capacities(Result):
    moment: Array
    ruptures: Any
    _computed = ("mode",)

    @property
    def mode(self) -> Any:
        return np.where(np.isnan(self.moment), "", np.where(self.ruptures, "rupture", "crushing"))[()]


@dataclass(frozen=True, eq=False)
class ShearStrengths(Result):
    concrete: Array
    stirrups: Array
    total: Array


def list_methods() -> tuple[Method, ...]:
    """Every method, with its source, equations and range. An id is unique only within its `kind`."""
    kinds = (CAPACITY, SHEAR, DEFLECTION, CRACK_WIDTH)
    return tuple(method for kind in kinds for method in methods_of(kind).values())


def capacity(
    method: str,
    *,
    width: ArrayLike,
    depth: ArrayLike,
    fc: ArrayLike,
    area: ArrayLike,
    modulus: ArrayLike,
    strength: ArrayLike,
    height: ArrayLike | None = None,
    concrete_modulus: ArrayLike | None = None,
    fibre: str = "glass",
    extrapolate: bool = False,
) -> Capacities:
    """Nominal moments. Outside the method's range they are NaN, with a warning.

    "kara-ashour-2012" is the nonlinear analysis, and runs in threads. `height` is depth/0.9 if left out.
    """
    found = find_method(CAPACITY, method)
    s = _section(locals())
    inside = _inside_or_warn(found, s, extrapolate)
    with np.errstate(all="ignore"):
        moment, ruptures = found._function(s)
    return Capacities(_masked(moment, inside), (inside & ruptures)[()])


def shear_strength(
    method: str,
    *,
    width: ArrayLike,
    depth: ArrayLike,
    fc: ArrayLike,
    area: ArrayLike,
    modulus: ArrayLike,
    height: ArrayLike | None = None,
    concrete_modulus: ArrayLike | None = None,
    shear_span: ArrayLike | None = None,
    stirrup_area: ArrayLike | None = None,
    stirrup_spacing: ArrayLike | None = None,
    stirrup_modulus: ArrayLike | None = None,
    stirrup_strength: ArrayLike | None = None,
    stirrup_fibre: str = "glass",
    aggregate_size: ArrayLike | None = None,
    fibre: str = "glass",
    extrapolate: bool = False,
) -> ShearStrengths:
    """Nominal shear. `stirrup_area` is that of all legs; bends have the beam file's defaults.

    Only "mcft-calibrated" uses `aggregate_size`, 20 mm if left out. Outside its tested range that
    method warns, and still gives its number.
    """
    found = find_method(SHEAR, method)
    s = _section(locals() | {"strength": 1e3})  # no shear method uses the bars' strength
    inside = _inside_or_warn(found, s, extrapolate)
    if found.id == mcft.ID:
        for caution in mcft.cautions(s):
            warnings.warn(caution, stacklevel=2)
    elif aggregate_size is not None:
        warnings.warn(f"{found.id} does not use aggregate_size", stacklevel=2)
    with np.errstate(all="ignore"):
        parts = found._function(s) if inside.any() else (np.nan,) * 3
    return ShearStrengths(*(_masked(part, inside) for part in parts))


def effective_inertia(
    method: str,
    *,
    moment: ArrayLike,
    width: ArrayLike,
    depth: ArrayLike,
    height: ArrayLike,
    fc: ArrayLike,
    area: ArrayLike,
    modulus: ArrayLike,
    strength: ArrayLike,
    concrete_modulus: ArrayLike | None = None,
    cracking_moment: ArrayLike | None = None,
    fibre: str = "glass",
    extrapolate: bool = False,
) -> Array:
    """A deflection model's Ie under `moment`. Whether it suits the spans and loads is for you to judge."""
    found = find_method(DEFLECTION, method)
    s = _section(locals())
    if found._inertia is None:
        raise refuse("method", f"{found.id} needs the whole beam; use frpbeam.deflection")
    with np.errstate(all="ignore"):
        inertia = found._inertia(s, np.asarray(moment, dtype=float)) + 0 * s.b * s.Icr
    if GLASS in found._limits and s.fibre != "glass" and not extrapolate:
        inertia = inertia * np.nan
    if np.isnan(inertia).any():
        warnings.warn(
            f"{found.id} gives NaN outside its range: {found.validity}; or at high moments", stacklevel=2
        )
    return frozen(inertia)[()]


def _inside_or_warn(method: Method, s: SectionTerms, extrapolate: bool) -> Any:
    inside, broken = np.ones(np.shape(s.b), dtype=bool), []
    for limit in method._limits:
        if (limit.firm or not extrapolate) and not np.all(holds := limit.holds(s)):
            broken.append(limit.text)
            inside = inside & holds
    if broken:
        count = f"{inside.size - inside.sum()} of {inside.size}"
        warnings.warn(
            f"{method.id} gives NaN for {count} sections: it is for {'; '.join(broken)}", stacklevel=3
        )
    return inside


def _masked(values: Any, inside: Any) -> Array:
    return frozen(np.where(inside, values, np.nan))[()]


def _section(arguments: dict[str, Any]) -> SectionTerms:
    fibres = {}
    for key in ("fibre", "stirrup_fibre"):
        try:
            options = ("glass", "carbon", "aramid", "basalt", *(("steel",) if key == "stirrup_fibre" else ()))
            fibres[key] = choose(fibre_word(str(arguments.get(key, "glass"))), options)
        except ValueError as error:
            raise refuse(key, str(error)) from None
    others = ("method", "found", "extrapolate", *fibres)
    g = _checked({key: value for key, value in arguments.items() if key not in others})
    height = g.depth / DEPTH_RATIO if g.height is None else g.height
    if np.any(height <= g.depth):
        raise refuse("height", "must be more than the depth")
    concrete = Concrete.of(g.fc, g.concrete_modulus)
    s = rectangle_terms(g.width, height, g.depth, concrete, g.area, g.modulus, g.strength, fibres["fibre"])
    if getattr(g, "cracking_moment", None) is not None:
        s = s.but(Mcr=g.cracking_moment)
    stirrups = [getattr(g, f"stirrup_{key}", None) for key in ("area", "spacing", "modulus", "strength")]
    if given := [value is not None for value in stirrups].count(True):
        if given < 4:
            raise refuse("stirrup_area", "give the stirrups' area, spacing, modulus and strength together")
        Av, spacing, Ev, strength = stirrups
        usual = BEND_STRENGTH * g.stirrup_strength, BEND_RADIUS, 1.0  # only radius over diameter matters
        s = s.but(stirrups=StirrupTerms(Av, spacing, Ev, strength, *usual, fibres["stirrup_fibre"]))
    return s.but(shear_span=getattr(g, "shear_span", None), aggregate_size=getattr(g, "aggregate_size", None))


def _checked(values: dict[str, Any]) -> Any:
    arrays, problems = {}, []
    for key, value in values.items():
        low, high = _BOUNDS.get(key, (1e-9, 1e15))
        try:
            array = arrays[key] = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            array = np.array(np.nan)
        if value is None and key not in ("width", "depth", "fc", "area", "modulus", "strength", "moment"):
            del arrays[key]
        elif array.size and not (0 if key == "moment" else low) <= array.min() <= array.max() <= high:
            problems.append(Problem(key, f"must be numbers from {low:g} to {high:g}, in N, mm and MPa"))
    if problems:
        raise InputError(problems)
    try:
        return SimpleNamespace(
            **dict.fromkeys(values) | dict(zip(arrays, np.broadcast_arrays(*arrays.values())))
        )
    except ValueError:
        raise refuse(
            "", "the arrays have different lengths; give each the same shape, or a single number"
        ) from None
