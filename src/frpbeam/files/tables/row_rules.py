"""What a row must give, and how fields that say the same thing must agree. Problems are keyed by field."""

from collections.abc import Iterator

from frpbeam.files.tables.fields import ACTIONS, CHECK_SETTINGS, SPREAD_LOADS, Values
from frpbeam.files.tables.shapes import SET_ASIDE, shape_fault, shape_of
from frpbeam.model.beam import Beam
from frpbeam.model.errors import Problem
from frpbeam.model.input.bar_notation import legs_question
from frpbeam.model.input.notation import fibre_word
from frpbeam.model.section import BOX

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
_LARGEST_BAR = 100.0  # mm; a larger diameter is that of a round section
_DISAGREES = 'correct one, or set this column aside with --ignore "{address}"'


def fibre_of(text: str) -> str:
    """Return the fibre that a cell names, such as "glass" for "G" or "GFRP". The result is not checked."""
    return _FIBRE_LETTERS.get(text.lower()) or fibre_word(text)


def without_absent_parts(values: Values) -> Values:
    """Return a copy of a spreadsheet row's values, without the features that a zero marks as absent.

    A zero amount or dimension means that there are no stirrups, no top bars, no flange or no box webs, so all
    the values of that feature are dropped. But a zero count beside a spacing, or the reverse, only marks an
    unused column, and is dropped alone. So is a flange width that equals the web's and has no thickness.
    """
    kept = dict(values)
    _drop_unused_zero(kept, "top_count", "top_spacing")
    stirrup_amounts = STIRRUP_AMOUNTS | {"stirrup_legs"}
    for part, amounts in (
        (stirrup_amounts | STIRRUP_GRADE, stirrup_amounts),
        (TOP_BARS, TOP_BARS),
        (FLANGE, FLANGE),
        (BOTTOM_FLANGE, BOTTOM_FLANGE),
        ({"web_thickness"}, {"web_thickness"}),
    ):
        if any(kept.get(name) == 0 for name in amounts):
            kept = {name: value for name, value in kept.items() if name not in part}
    _drop_unused_zero(kept, "count", "spacing")
    if "flange_thickness" not in kept and kept.get("flange_width") == kept.get("width", 0):
        del kept["flange_width"]
    return kept


def _drop_unused_zero(values: Values, count: str, spacing: str) -> None:
    """Delete a count of zero if the spacing is given, or a spacing of zero if the count is."""
    for name, other in ((count, spacing), (spacing, count)):
        if values.get(name) == 0 and values.get(other):
            del values[name]


def unsupported_sections(values: Values) -> Iterator[Problem]:
    """Yield a problem if a spreadsheet row's `values` tell of a cross-section that a table cannot describe.

    That is an unknown shape, a bar diameter over 100 mm (which suggests a circular section), or a box with a
    reinforcement ratio, whose width is ambiguous.
    """
    shape = shape_of(values.get("shape", "rectangle"))
    if not shape:
        yield Problem("shape", shape_fault(values["shape"]))
    elif values.get("diameter", 0) > _LARGEST_BAR:
        yield Problem("diameter", f"is too large for a bar, and a circle needs a beam file; {SET_ASIDE}")
    if shape == BOX:
        for name in sorted(values.keys() & {"ratio", "stirrup_ratio"}):
            yield Problem(
                name, "may be on a box's whole width or on its webs; give an area or a size instead"
            )


def missing_for_check(values: Values) -> Iterator[Problem]:
    """Yield a problem for each input that a spreadsheet row with given bars lacks, or gives in unusable form.

    `values` are the row's values by field name, such as "width". A row with loads gets a code check, which
    needs more inputs than the section's strength alone does.
    """
    given = values.keys()
    has_loads = bool(given & LOAD_VALUES)
    for field in ("width", "fc"):
        if field not in values:
            yield Problem(field, "is missing")
    yield from _missing_for_bars(values, has_loads)
    if "spans" not in values and (has_loads or "supports" in values):
        reason = "loads" if has_loads else "supports"
        yield Problem("spans", f"is missing, though the row has {reason}")
    if has_loads and "height" not in values:
        yield Problem("height", "is missing; a code check needs it")
    if "stirrup_count" in values and values["stirrup_count"] != values.get("stirrup_legs"):
        yield Problem("stirrup_count", legs_question(values["stirrup_count"]))
    if has_loads and given & {"stirrup_ratio", "stirrup_area_per_length"} and "stirrup_spacing" not in values:
        yield Problem("stirrup_spacing", "is missing; a code check needs it beside the ratio")
    yield from _fibre_problems(values)
    yield from _tributary_width_problems(values)


def _missing_for_bars(values: Values, has_loads: bool) -> Iterator[Problem]:
    """Yield a problem for each field that is needed for the depth, amount or grade of the main bars."""
    given = values.keys()
    has_bar_size = bool(given & {"size", "diameter", "bar_area"})
    if "depth" not in values and not ({"height", "cover"} <= given and has_bar_size):
        yield Problem("depth", "is missing; give it, or the height, the cover and a bar size")
    if not (has_bar_size or given & {"area", "ratio"}):
        yield Problem("area", "is missing; give it, a ratio, or a bar size and count")
    if has_bar_size and not given & {"count", "spacing"}:
        yield Problem("count", "is missing; give the number of bars, or their spacing")
    elif has_loads and not has_bar_size and "count" not in values:
        yield Problem("count", "is missing; a code check needs the number of bars")
    if "spacing" in values and not has_bar_size:
        yield Problem("spacing", "needs the size, the diameter or the area of one bar")
    if given & {"top_size", "top_diameter"} and not given & {"top_count", "top_spacing"}:
        yield Problem("top_count", "is missing")
    if "modulus" not in values and ("strength" in values or "size" not in values):
        yield Problem("modulus", "is missing; give Ef and ffu, or an ASTM D7957 size such as #8")


def missing_for_design(values: Values) -> Iterator[Problem]:
    """Yield a problem for each input to a design that a spreadsheet row lacks, or gives in unusable form.

    `values` are the row's values by field name. A design chooses the bars, and needs the width, the height,
    f'c, the spans and some load.
    """
    for field in ("width", "height", "fc", "spans"):
        if field not in values:
            yield Problem(field, "is missing; a design needs it")
    if not values.keys() & LOAD_VALUES:
        yield Problem("dead", "is missing; a design needs some load, or 0 for self-weight alone")
    if "strength" in values and "modulus" not in values:
        yield Problem("modulus", "is missing; give Ef and ffu, or neither for a built-in grade")
    if not float(values.get("quantity", 1)).is_integer() or not 0 <= values.get("quantity", 1) <= 1e6:
        yield Problem("quantity", "must be a whole number of beams, from 0 to 1,000,000")
    yield from _fibre_problems(values)
    yield from _tributary_width_problems(values)


def _fibre_problems(values: Values) -> Iterator[Problem]:
    if "fibre" not in values:
        return
    if (fibre := fibre_of(values["fibre"])) not in ("glass", "carbon", "aramid", "basalt", "steel"):
        yield Problem(
            "fibre",
            f'"{values["fibre"][:40]}" is no fibre; use glass, carbon, aramid, basalt or steel. '
            'If the column gives the supports, give --column "supports={address}"; '
            'else set it aside with --ignore "{address}"',
        )
    elif fibre != "glass" and "modulus" not in values:
        yield Problem(
            "fibre", f'"{values["fibre"][:40]}" is not the glass of ASTM D7957; give its Ef and ffu'
        )


def _tributary_width_problems(values: Values) -> Iterator[Problem]:
    """Yield a problem if a load per area has no tributary width, and the row is no slab strip.

    A load per area on a beam's own top face would leave out the floor that the beam carries.
    """
    pressure = next((name for name in sorted(PRESSURES) if values.get(name)), None)
    is_flat = "spacing" in values or values.get("width", 0) >= values.get("height", 0)
    is_strip = is_flat and not values.keys() & (STIRRUP_AMOUNTS | FLANGE)
    if pressure and "tributary_width" not in values and not is_strip:
        yield Problem(pressure, 'is per area, and the row is no slab strip; add a column "tributary width"')
    if values.get("tributary_width", 1) <= 0 and pressure:
        yield Problem("tributary_width", "must be greater than zero")


def disagreements(values: Values, beam: Beam) -> Iterator[Problem]:
    """Yield a problem for each of a spreadsheet row's `values` that contradicts the `beam` built from it.

    A row may say one thing twice, as with a bar area beside a size and a count. A value may differ by 10%,
    and a reinforcement ratio by 0.0005 more, to allow for rounding. An effective depth that puts the bars
    inside the cover is a problem too.
    """
    bars, width = beam.layers[0], beam.section.width
    built = {
        "diameter": bars.diameter,
        "area": bars.area,
        "bar_area": bars.area / bars.count,
        "ratio": bars.area / (width * bars.depth),
        "shear_ratio": values.get("shear_span", 0) / bars.depth,
    }
    if len(beam.layers) > 1:
        built["top_diameter"] = beam.layers[1].diameter
    for links in beam.stirrups:
        built["stirrup_diameter"], built["stirrup_area"] = links.diameter, links.area
        built["stirrup_ratio"] = links.area / (width * links.spacing)
        built["stirrup_area_per_length"] = links.area / links.spacing
    for name, value in built.items():
        rounding = 5e-4 if name in ("ratio", "stirrup_ratio") else 0
        if name in values and abs(values[name] - value) > 0.1 * value + rounding:
            yield Problem(
                name, f"is {values[name] / value:.2f} times what the row's other columns give; {_DISAGREES}"
            )
    if (
        values.keys() >= {"depth", "height", "cover"}
        and values["depth"] > values["height"] - values["cover"] + 1
    ):
        yield Problem("depth", f"puts the bars inside the cover; {_DISAGREES}")


def not_used(values: Values) -> set[str]:
    """Return the names of a spreadsheet row's `values` that have no effect, such as "spans" with no loads."""
    if not values.keys() & LOAD_VALUES:
        return values.keys() & CHECK_SETTINGS
    useless = {"shear_span", "shear_ratio"}
    if not values.keys() & PRESSURES:
        useless.add("tributary_width")
    if "vehicle" not in values:
        useless.add("vehicle_share")
    return values.keys() & useless
