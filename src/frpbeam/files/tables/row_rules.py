"""What a row must give, and how fields that say the same thing must agree. Problems are keyed by field."""

from collections.abc import Iterator
from typing import Any

from frpbeam.files.tables.fields import ACTIONS, CHECK_SETTINGS, SPREAD_LOADS
from frpbeam.files.tables.shapes import SET_ASIDE, shape_fault, shape_of
from frpbeam.model.beam import Beam
from frpbeam.model.errors import Problem
from frpbeam.model.input.bar_notation import legs_question
from frpbeam.model.input.notation import fibre_word
from frpbeam.model.section import BOX

Values = dict[str, Any]
STIRRUP_AMOUNTS = {
    f"stirrup_{key}" for key in ("size", "diameter", "area", "area_per_length", "ratio", "spacing")
}
STIRRUP_GRADE = {f"stirrup_{key}" for key in ("fibre", "modulus", "strength")}
TOP_BARS = {f"top_{key}" for key in ("count", "size", "diameter", "spacing")}
BARS = {"depth", "count", "spacing", "size", "diameter", "area", "bar_area", "ratio"} | TOP_BARS
REINFORCEMENT = BARS | STIRRUP_AMOUNTS | {"stirrup_legs", "stirrup_count"}  # what a design chooses
FLANGE = {"flange_width", "flange_thickness"}
BOTTOM_FLANGE = {"bottom_flange_width", "bottom_flange_thickness"}
PRESSURES = {f"{name}_pressure" for name in SPREAD_LOADS}
LOAD_VALUES = {*ACTIONS, *PRESSURES}
_FIBRE_LETTERS = {"g": "glass", "c": "carbon", "a": "aramid", "b": "basalt"}
_LARGEST_BAR = 100.0
_DISAGREES = 'correct one, or set this column aside with --ignore "{address}"'


def fibre_of(text: str) -> str:
    return _FIBRE_LETTERS.get(text.lower()) or fibre_word(text)


def without_absent_parts(values: Values) -> Values:
    """A zero means that there are no stirrups, no top bars, no flange or no box."""
    v = dict(values)
    stirrups = STIRRUP_AMOUNTS | STIRRUP_GRADE | {"stirrup_legs"}
    for part, amounts in (
        (stirrups, STIRRUP_AMOUNTS | {"stirrup_legs"}),
        (TOP_BARS, TOP_BARS),
        (FLANGE, FLANGE),
        (BOTTOM_FLANGE, BOTTOM_FLANGE),
        ({"web_thickness"}, {"web_thickness"}),
    ):
        for name in amounts & {"top_count", "top_spacing"}:  # the one that the row does not use
            if v.get(name) == 0 and (v.get("top_count") or v.get("top_spacing")):
                del v[name]
        if any(v.get(name) == 0 for name in amounts):
            v = {name: value for name, value in v.items() if name not in part}
    for name, other in (("count", "spacing"), ("spacing", "count")):
        if v.get(name) == 0 and v.get(other):
            del v[name]
    if "flange_thickness" not in v and v.get("flange_width") == v.get("width", 0):
        del v["flange_width"]
    return v


def beyond_tables(v: Values) -> Iterator[Problem]:
    """A section that a row cannot describe is never taken for another."""
    shape = shape_of(v.get("shape", "rectangle"))
    if not shape:
        yield Problem("shape", shape_fault(v["shape"]))
    elif v.get("diameter", 0) > _LARGEST_BAR:
        yield Problem("diameter", f"is too large for a bar, and a circle needs a beam file; {SET_ASIDE}")
    for name in sorted(v.keys() & {"ratio", "stirrup_ratio"}) if shape == BOX else ():
        yield Problem(name, "may be on a box's whole width or on its webs; give an area or a size instead")


def missing(v: Values) -> Iterator[Problem]:
    given = v.keys()
    is_checked, by_size = bool(given & LOAD_VALUES), bool(given & {"size", "diameter"})
    by_bar = by_size or "bar_area" in v
    yield from (Problem(field, "is missing") for field in ("width", "fc") if field not in v)
    if "depth" not in v and not ({"height", "cover"} <= given and by_bar):
        yield Problem("depth", "is missing; give it, or the height, the cover and a bar size")
    if not (by_bar or given & {"area", "ratio"}):
        yield Problem("area", "is missing; give it, a ratio, or a bar size and count")
    if by_bar and not given & {"count", "spacing"}:
        yield Problem("count", "is missing; give the number of bars, or their spacing")
    elif is_checked and not by_bar and "count" not in v:
        yield Problem("count", "is missing; a code check needs the number of bars")
    if "spacing" in v and not by_bar:
        yield Problem("spacing", "needs the size, the diameter or the area of one bar")
    if given & {"top_size", "top_diameter"} and not given & {"top_count", "top_spacing"}:
        yield Problem("top_count", "is missing")
    if "modulus" not in v and ("strength" in v or "size" not in v):
        yield Problem("modulus", "is missing; give Ef and ffu, or an ASTM D7957 size such as #8")
    if "spans" not in v and (is_checked or "supports" in v):
        yield Problem("spans", f"is missing, though the row has {'loads' if is_checked else 'supports'}")
    if is_checked and "height" not in v:
        yield Problem("height", "is missing; a code check needs it")
    if "stirrup_count" in v and v["stirrup_count"] != v.get("stirrup_legs"):
        yield Problem("stirrup_count", legs_question(v["stirrup_count"]))
    if is_checked and given & {"stirrup_ratio", "stirrup_area_per_length"} and "stirrup_spacing" not in v:
        yield Problem("stirrup_spacing", "is missing; a code check needs it beside the ratio")
    yield from _fibres(v)
    yield from _loaded_width(v)


def missing_for_design(v: Values) -> Iterator[Problem]:
    for field in (field for field in ("width", "height", "fc", "spans") if field not in v):
        yield Problem(field, "is missing; a design needs it")
    if not v.keys() & LOAD_VALUES:
        yield Problem("dead", "is missing; a design needs some load, or 0 for self-weight alone")
    if "strength" in v and "modulus" not in v:
        yield Problem("modulus", "is missing; give Ef and ffu, or neither for a built-in grade")
    if not float(v.get("quantity", 1)).is_integer() or not 0 <= v.get("quantity", 1) <= 1e6:
        yield Problem("quantity", "must be a whole number of beams, from 0 to 1,000,000")
    yield from _fibres(v)
    yield from _loaded_width(v)


def _fibres(v: Values) -> Iterator[Problem]:
    if "fibre" not in v:
        return
    if (fibre := fibre_of(v["fibre"])) not in ("glass", "carbon", "aramid", "basalt", "steel"):
        yield Problem(
            "fibre",
            f'"{v["fibre"][:40]}" is no fibre; use glass, carbon, aramid, basalt or steel. '
            'If the column gives the supports, give --column "supports={address}"; '
            'else set it aside with --ignore "{address}"',
        )
    elif fibre != "glass" and "modulus" not in v:
        yield Problem("fibre", f'"{v["fibre"][:40]}" is not the glass of ASTM D7957; give its Ef and ffu')


def _loaded_width(v: Values) -> Iterator[Problem]:
    """A load per area on a beam's own top face would leave out the floor that it carries."""
    pressure = next((name for name in sorted(PRESSURES) if v.get(name)), None)
    is_flat = "spacing" in v or v.get("width", 0) >= v.get("height", 0)
    is_strip = is_flat and not v.keys() & (STIRRUP_AMOUNTS | FLANGE)
    if pressure and "tributary_width" not in v and not is_strip:
        yield Problem(pressure, 'is per area, and the row is no slab strip; add a column "tributary width"')
    if v.get("tributary_width", 1) <= 0 and pressure:
        yield Problem("tributary_width", "must be greater than zero")


def disagreements(v: Values, beam: Beam) -> Iterator[Problem]:
    """Each field that the beam was not built from must say the same, to within rounding."""
    bars, width = beam.layers[0], beam.section.width
    built = {
        "diameter": bars.diameter,
        "area": bars.area,
        "bar_area": bars.area / bars.count,
        "ratio": bars.area / (width * bars.depth),
        "shear_ratio": v.get("shear_span", 0) / bars.depth,
    }
    if len(beam.layers) > 1:
        built["top_diameter"] = beam.layers[1].diameter
    for links in beam.stirrups:
        built["stirrup_diameter"], built["stirrup_area"] = links.diameter, links.area
        built["stirrup_ratio"] = links.area / (width * links.spacing)
        built["stirrup_area_per_length"] = links.area / links.spacing
    for name, value in built.items():
        rounding = 5e-4 if name in ("ratio", "stirrup_ratio") else 0
        if name in v and abs(v[name] - value) > 0.1 * value + rounding:
            yield Problem(
                name, f"is {v[name] / value:.2f} times what the row's other columns give; {_DISAGREES}"
            )
    if v.keys() >= {"depth", "height", "cover"} and v["depth"] > v["height"] - v["cover"] + 1:
        yield Problem("depth", f"puts the bars inside the cover; {_DISAGREES}")


def not_used(v: Values) -> set[str]:
    """The fields that this kind of row has no use for."""
    if not v.keys() & LOAD_VALUES:
        return v.keys() & CHECK_SETTINGS
    unused = {"shear_span", "shear_ratio"} | (set() if v.keys() & PRESSURES else {"tributary_width"})
    return v.keys() & (unused | (set() if "vehicle" in v else {"vehicle_share"}))
