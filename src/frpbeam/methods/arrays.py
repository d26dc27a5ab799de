"""The methods on their own, for one-layer rectangles given as numbers or arrays in N, mm and MPa."""

import warnings
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frpbeam.methods.registry import (
    CAPACITY,
    CRACK_WIDTH,
    DEFLECTION,
    GLASS,
    SHEAR,
    Method,
    find_method,
    methods_of,
)
from frpbeam.methods.section_terms import SectionTerms, StirrupTerms, rectangle_terms
from frpbeam.methods.shear import mcft
from frpbeam.methods.terms import array_of, truth_of
from frpbeam.model.bars import BEND_RADIUS, BEND_STRENGTH
from frpbeam.model.beam import Concrete
from frpbeam.model.errors import InputError, Problem, refuse
from frpbeam.model.input.fields import choose
from frpbeam.model.input.notation import fibre_word
from frpbeam.model.result import Array, Mask, Result, frozen

DEPTH_RATIO = 0.9  # of the height, where only the depth is known
_FIBRES = ("glass", "carbon", "aramid", "basalt")
# Wide enough for any real member, narrow enough to catch metres, GPa and NaN.
_BOUNDS = {
    "fc": (1, 1e3),
    "modulus": (2e3, 2e6),
    "concrete_modulus": (2e3, 2e5),
    "strength": (10, 2e4),
    "aggregate_size": (1, 200),
    "width": (5, 1e5),
    "depth": (5, 1e5),
    "stirrup_modulus": (2e3, 2e6),
    "stirrup_strength": (10, 2e4),
}
_REQUIRED = ("width", "depth", "fc", "area", "modulus", "strength", "moment")


@dataclass(frozen=True, eq=False)
class Capacities(Result):
    """The nominal moments of some sections in N·mm, and whether the bars of each rupture."""

    moment: Array
    ruptures: Mask
    _computed = ("mode",)

    @property
    def mode(self) -> NDArray[np.str_]:
        """The failure mode of each section: "rupture", "crushing", or "" where the moment is NaN."""
        mode = np.where(self.ruptures, "rupture", "crushing")
        return np.where(np.isnan(self.moment), "", mode)[()]


@dataclass(frozen=True, eq=False)
class ShearStrengths(Result):
    """The nominal shear strengths of some sections in N: concrete, stirrups and total."""

    concrete: Array
    stirrups: Array
    total: Array


def list_methods() -> tuple[Method, ...]:
    """Return every published method, with its source, equations and range of validity.

    An id is unique only within its `kind`: "capacity", "shear", "deflection" or "crack-width".
    """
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
    """Return the nominal moments of rectangular sections by one published method, in N·mm.

    `method` is an id from `list_methods`. Each quantity is a number or an array, in mm, mm² and MPa. `area`,
    `modulus` and `strength` are those of the tension bars, and `depth` is their effective depth. `height` is
    depth/0.9 if left out. The result holds a moment and a failure mode for each section.

    Outside the method's range the moment is NaN, with a warning. `extrapolate` gives a number there too,
    except where the equations have none to give. Bad input raises an `InputError`. "kara-ashour-2012" is the
    nonlinear analysis, and runs in threads.
    """
    found = find_method(CAPACITY, method)
    fibre = _fibre("fibre", fibre, _FIBRES)
    given = _checked(
        width=width,
        depth=depth,
        fc=fc,
        area=area,
        modulus=modulus,
        strength=strength,
        height=height,
        concrete_modulus=concrete_modulus,
    )
    s = _rectangles(given, fibre)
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
    """Return the nominal shear strengths of rectangular sections by one published method, in N.

    The result holds the concrete's part, the stirrups' part and the total. `method` is an id from
    `list_methods`. Each quantity is a number or an array, in mm, mm² and MPa. `area`, `modulus` and `depth`
    are those of the tension bars. `stirrup_area` is that of all the legs, and the bends have the beam file's
    defaults.

    Outside the method's range the strength is NaN, with a warning. `extrapolate` gives a number there too,
    except where the equations have none to give. Bad input raises an `InputError`.

    Only "mcft-calibrated" uses `aggregate_size`, which is 20 mm if left out. Outside its tested range that
    method warns, and still gives its number.
    """
    found = find_method(SHEAR, method)
    fibre = _fibre("fibre", fibre, _FIBRES)
    stirrup_fibre = _fibre("stirrup_fibre", stirrup_fibre, (*_FIBRES, "steel"))
    given = _checked(
        width=width,
        depth=depth,
        fc=fc,
        area=area,
        modulus=modulus,
        height=height,
        concrete_modulus=concrete_modulus,
        shear_span=shear_span,
        stirrup_area=stirrup_area,
        stirrup_spacing=stirrup_spacing,
        stirrup_modulus=stirrup_modulus,
        stirrup_strength=stirrup_strength,
        aggregate_size=aggregate_size,
        strength=1e3,  # no shear method uses the bars' strength
    )
    s = _rectangles(given, fibre).but(
        stirrups=_stirrups(given, stirrup_fibre),
        shear_span=given.shear_span,
        aggregate_size=given.aggregate_size,
    )
    inside = _inside_or_warn(found, s, extrapolate)
    if found.id == mcft.ID:
        for caution in mcft.cautions(s):
            warnings.warn(caution.text, stacklevel=2)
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
    """Return the effective inertia Ie of rectangular sections by one deflection method, in mm⁴.

    `method` is an id from `list_methods`. Each quantity is a number or an array, in N, mm and MPa. `moment`
    is the applied moment, and `cracking_moment` replaces the gross section's. `area`, `modulus`, `strength`
    and `depth` are those of the tension bars.

    Ie is NaN, with a warning, where the equation gives no value, or if it is for glass bars and `fibre` is
    another; `extrapolate` lifts the second limit. Bad input, or a method that needs a whole beam, raises an
    `InputError`. Whether the method suits the spans and the loads is for you to judge.
    """
    found = find_method(DEFLECTION, method)
    fibre = _fibre("fibre", fibre, _FIBRES)
    given = _checked(
        moment=moment,
        width=width,
        depth=depth,
        height=height,
        fc=fc,
        area=area,
        modulus=modulus,
        strength=strength,
        concrete_modulus=concrete_modulus,
        cracking_moment=cracking_moment,
    )
    s = _rectangles(given, fibre)
    if given.cracking_moment is not None:
        s = s.but(Mcr=given.cracking_moment)
    if found._inertia is None:
        raise refuse("method", f"{found.id} needs the whole beam; use frpbeam.deflection")
    with np.errstate(all="ignore"):
        zeros = 0 * s.b * s.Icr  # gives the result the shape of the sections
        inertia = array_of(found._inertia(s, np.asarray(moment, dtype=float)) + zeros)
    if GLASS in found._limits and s.fibre != "glass" and not extrapolate:
        inertia = inertia * np.nan
    if np.isnan(inertia).any():
        warnings.warn(
            f"{found.id} gives NaN outside its range: {found.validity}; or at high moments", stacklevel=2
        )
    return frozen(inertia)[()]


def _inside_or_warn(method: Method, s: SectionTerms, extrapolate: bool) -> Mask:
    """Return which sections lie inside the method's range, and warn if any does not."""
    inside = np.ones(array_of(s.b).shape, dtype=np.bool_)
    broken = []
    for limit in method._limits:
        if extrapolate and not limit.firm:
            continue
        holds = truth_of(limit.holds(s))
        if not np.all(holds):
            broken.append(limit.text)
            inside = inside & holds
    if broken:
        count = f"{inside.size - inside.sum()} of {inside.size}"
        warnings.warn(
            f"{method.id} gives NaN for {count} sections: it is for {'; '.join(broken)}", stacklevel=3
        )
    return inside


def _masked(values: ArrayLike, inside: Mask) -> Array:
    """Return read-only values, with NaN outside the method's range."""
    return frozen(np.where(inside, values, np.nan))[()]


def _fibre(key: str, word: str, options: tuple[str, ...]) -> str:
    """Return the usual name of a fibre, or refuse the argument `key` if the word is none of `options`."""
    try:
        return choose(fibre_word(str(word)), options)
    except ValueError as error:
        raise refuse(key, str(error)) from None


def _rectangles(given: SimpleNamespace, fibre: str) -> SectionTerms:
    """Return the terms of the rectangles that the checked arguments describe."""
    height = given.depth / DEPTH_RATIO if given.height is None else given.height
    if np.any(height <= given.depth):
        raise refuse("height", "must be more than the depth")
    concrete = Concrete.of(given.fc, given.concrete_modulus)
    return rectangle_terms(
        given.width, height, given.depth, concrete, given.area, given.modulus, given.strength, fibre
    )


def _stirrups(given: SimpleNamespace, fibre: str) -> StirrupTerms | None:
    """Return the stirrups that the checked arguments describe, or None if they give none."""
    parts = given.stirrup_area, given.stirrup_spacing, given.stirrup_modulus, given.stirrup_strength
    if all(part is None for part in parts):
        return None
    if any(part is None for part in parts):
        raise refuse("stirrup_area", "give the stirrups' area, spacing, modulus and strength together")
    return StirrupTerms(
        *parts,
        bend_strength=BEND_STRENGTH * given.stirrup_strength,
        bend_radius=BEND_RADIUS,
        diameter=1.0,  # only radius over diameter matters
        fibre=fibre,
    )


def _checked(**values: ArrayLike | None) -> SimpleNamespace:
    """Return the arguments as arrays of one shape, under the same names, or refuse them.

    An optional argument that is left out stays None.
    """
    arrays, problems = {}, []
    for key, value in values.items():
        if value is None and key not in _REQUIRED:
            continue
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            array = np.array(np.nan)
        arrays[key] = array
        low, high = _BOUNDS.get(key, (1e-9, 1e15))
        least = 0 if key == "moment" else low
        if array.size and not least <= array.min() <= array.max() <= high:
            problems.append(Problem(key, f"must be numbers from {low:g} to {high:g}, in N, mm and MPa"))
    if problems:
        raise InputError(problems)
    try:
        broadcast = np.broadcast_arrays(*arrays.values())
    except ValueError:
        message = "the arrays have different lengths; give each the same shape, or a single number"
        raise refuse("", message) from None
    return SimpleNamespace(**dict.fromkeys(values) | dict(zip(arrays, broadcast)))
