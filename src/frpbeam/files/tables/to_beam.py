"""Build the beam that one row of a table describes, by way of a beam file's keys."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from frpbeam.files.tables.fields import Values
from frpbeam.files.tables.row_loads import loading_of
from frpbeam.files.tables.row_rules import (
    BOTTOM_FLANGE,
    FLANGE,
    STIRRUP_AMOUNTS,
    STIRRUP_GRADE,
    TOP_BARS,
    disagreements,
    fibre_of,
    missing_for_check,
    missing_for_design,
    unsupported_sections,
    without_absent_parts,
)
from frpbeam.files.tables.shapes import shape_of
from frpbeam.methods.arrays import DEPTH_RATIO
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import D7957, KOREAN_GRADE, KOREAN_SIZES
from frpbeam.model.errors import InputError, Problem
from frpbeam.model.input.build import build_beam
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import written_out
from frpbeam.model.section import INVERTED_TEE, RECTANGLE, TEE
from frpbeam.model.units import Units

_UNITS = {"fc": "MPa", "concrete_modulus": "MPa", "modulus": "MPa", "strength": "MPa", "area": "mm2"}
_METRIC_SIZES = ("Ø10", "Ø12", "Ø16", "Ø20", "Ø25", "Ø32")
_NOMINAL_SPACING = 100.0  # or d/2, of stirrups given by their ratio alone: so close that they count in full
_GLASS_MODULUS_LIMIT = 90e3  # MPa; stiffer bars of no stated fibre are taken as carbon
_STEEL_MODULI = (185e3, 215e3)  # MPa; stirrups in this range may be steel, so the row must name the fibre

_Table = dict[str, object]  # one table of a beam file


class _Draft:
    """A beam file in the making, which remembers the field that each key came from."""

    def __init__(self, values: Values) -> None:
        self.values = values
        self.origin: dict[str, str] = {}
        self.assumed: list[str] = []
        self.notices: list[Notice] = []

    def table(self, key: str, **fields: str) -> _Table:
        """Return one TOML table of a beam file, filled with values from a spreadsheet row.

        `key` is the table's name, such as "concrete". Each keyword pairs a key of that table with the name of
        the row's value, as in `modulus="concrete_modulus"`. Quantities become text with their units, and
        values that the row lacks are left out. The pairs are remembered, so that errors can name the row's
        columns.
        """
        self.origin |= {f"{key}.{name}": field for name, field in fields.items()}
        return {name: self._entry(field) for name, field in fields.items() if field in self.values}

    def _entry(self, field: str) -> object:
        """Return a field's value as a beam file writes it, with its unit."""
        value = self.values[field]
        if isinstance(value, str):
            return fibre_of(value) if field.endswith("fibre") else value
        if field.endswith(("count", "legs")):
            return value
        return written_out(value, _UNITS.get(field.removeprefix("stirrup_"), "mm"))

    def field_of(self, key: str) -> str:
        """Return the name of the spreadsheet row's value that a beam file's key was filled from.

        For example, "concrete.modulus" gives "concrete_modulus". A key of unknown origin is returned as it
        is.
        """
        return self.origin.get(key) or self.origin.get(re.sub(r"\[\d+\]$", "", key), key)


def row_beam(values: Values, system: str = "SI", label: Callable[[str], str] = str) -> tuple[Beam, list[str]]:
    """Return the beam that a spreadsheet row describes, and a phrase for each input that was assumed.

    `values` are in N, mm and MPa, by field name, such as "width" or "fc". `system`, "SI" or "US", sets the
    units in which the beam's results are shown. Problems and notices are keyed by field name; `label` turns
    that name into the words that a notice shows, such as the column's header. Raise `InputError` if values
    are missing, invalid or contradictory.
    """
    given = without_absent_parts(values)
    if problems := list(unsupported_sections(given)) or list(missing_for_check(given)):
        raise InputError(problems)
    draft = _Draft(dict(given))
    if "height" not in given:
        draft.values["height"] = given["depth"] / DEPTH_RATIO
        draft.assumed.append(f"the height is d/{DEPTH_RATIO}")
    if "shear_ratio" in given and "shear_span" not in given:
        draft.values["shear_span"] = given["shear_ratio"] * _effective_depth(given)
    beam = _built(draft, _reinforcement, system)
    if problems := list(disagreements({**given, "shear_span": draft.values.get("shear_span", 0)}, beam)):
        raise InputError(problems)
    return _with_labels(draft, beam, label), draft.assumed


def _effective_depth(values: Values) -> float:
    """Return the depth that a row gives, or else the depth at which its cover puts the bottom bars."""
    if values.get("depth"):
        return values["depth"]
    without_ratio = {name: value for name, value in values.items() if name != "shear_ratio"}
    beam, _ = row_beam(without_ratio)
    return beam.layers[0].depth


def row_assumption(text: str) -> Notice:
    """Return a notice that an input was assumed, because a spreadsheet row did not give it.

    `text` is the assumption as a phrase, such as "stirrups are of the bars' material".
    """
    return Notice("row-assumption", f"Assumed where the row does not say: {text}.")


def row_beam_without_bars(values: Values, system: str, label: Callable[[str], str]) -> tuple[Beam, list[str]]:
    """Return a spreadsheet row's beam with no bars, for design, and a phrase for each assumed input.

    `values` are in N, mm and MPa, by field name, such as "width". Any bars in the row only set the grade and
    the series of bar sizes to design with. `system`, "SI" or "US", sets the units in which results are shown.
    `label` turns a field name into the words that a notice shows, such as the column's header. Raise
    `InputError` if values are missing or invalid.
    """
    given = without_absent_parts(values) | {
        key: values[key] for key in values.keys() & STIRRUP_GRADE if values[key]
    }
    if problems := list(unsupported_sections(given)) or list(missing_for_design(given)):
        raise InputError(problems)
    draft = _Draft(given)
    return _with_labels(
        draft, _built(draft, partial(_design_tables, system=system), system), label
    ), draft.assumed


def _built(draft: _Draft, reinforcement: Callable[[_Draft], _Table], system: str) -> Beam:
    """Return the checked beam, with the tables that `reinforcement` makes. Faults are keyed by field."""
    values, loading = draft.values, loading_of(draft.values)
    draft.origin |= loading.origin
    draft.assumed += loading.assumed
    draft.notices += loading.notices
    document = {
        "name": values.get("name", "Beam"),
        "units": system,
        "concrete": draft.table("concrete", fc="fc", modulus="concrete_modulus"),
        "section": _section(draft),
        "analysis": draft.table("analysis", shear_span="shear_span"),
        "check": draft.table("check", exposure="exposure"),
        **reinforcement(draft),
        **loading.tables,
    }
    if "code" in values:
        document["code"] = values["code"]
    try:
        return build_beam(document)
    except InputError as error:
        raise InputError(Problem(draft.field_of(key), message) for key, message in error.problems) from None


def _section(draft: _Draft) -> _Table:
    """Return the table [section]. An inverted tee's one flange may stand in either pair of columns."""
    values = draft.values
    if "shape" in values:
        shape = shape_of(values["shape"])
    elif values.keys() & FLANGE:
        shape = TEE
    else:
        shape = RECTANGLE
    keys = ("width", "height", *sorted(FLANGE), *sorted(BOTTOM_FLANGE), "web_thickness", "cover")
    fields = {key: key for key in keys}
    if shape == INVERTED_TEE and values.keys() & BOTTOM_FLANGE and not values.keys() & FLANGE:
        for key in sorted(FLANGE):
            fields[key] = fields.pop(f"bottom_{key}")
    return {**draft.table("section", **fields), "shape": shape}


def _with_labels(draft: _Draft, beam: Beam, label: Callable[[str], str]) -> Beam:
    """Return the beam with notices that name the row's own columns, in place of a beam file's keys."""
    notices = []
    for notice in beam.notices:
        if notice.key and notice._message:
            field = draft.field_of(notice.key)
            notice = Notice(notice.id, f"{label(field)}: {notice._message}", field)
        notices.append(notice)
    return replace(beam, notices=(*notices, *draft.notices))


def _design_tables(draft: _Draft, system: str) -> _Table:
    """Return the tables from which a design takes its grades, its sizes and the kind of member."""
    values = draft.values
    materials: _Table = {}
    design: _Table = {}
    if "modulus" in values:
        design["material"] = _listed_grade(draft, materials, "bars", _bar_material(draft), system)
        design |= _size_series(draft, system)
    elif "size" in values:
        design["material"] = _built_in_grade(draft)
    else:
        draft.assumed.append("bars are of the ASTM D7957 grade, or under KDS the least grade of KDS 14 20 68")
    if values.keys() & STIRRUP_GRADE and (own := _stirrup_material(draft)):
        design["stirrup_material"] = _listed_grade(draft, materials, "stirrups", own, system)
        if "material" not in design:  # else the only listed material would be taken for the bars too
            is_korean_code = str(values.get("code")).lower().startswith("kds")
            design["material"] = KOREAN_GRADE if is_korean_code else D7957
    check = draft.table("check", exposure="exposure")
    if values.keys() & STIRRUP_AMOUNTS:
        check["member"] = "beam"
    elif _is_slab_strip(values):
        check["member"] = "slab"
    return {"materials": materials, "design": design, "check": check, "project": {"assumed": draft.assumed}}


def _size_series(draft: _Draft, system: str) -> _Table:
    """Return the sizes to design with, if the row's own bars are Korean or metric ones."""
    values = draft.values
    if _has_korean_size(values):
        return {"sizes": list(KOREAN_SIZES[1:]), "stirrup_sizes": list(KOREAN_SIZES[1:4])}
    if "diameter" in values and "size" not in values and system == "SI":
        draft.assumed.append(f"bars given by diameter come in {', '.join(_METRIC_SIZES)}")
        return {"sizes": list(_METRIC_SIZES)}
    return {}


def _has_korean_size(values: Values) -> bool:
    return str(values.get("size")).strip().upper() in KOREAN_SIZES


def _is_slab_strip(values: Values) -> bool:
    """Say whether a row spaces its bars across a rectangle that is wide, and carries only its own width."""
    if "spacing" not in values or values.keys() & {*FLANGE, "tributary_width"}:
        return False
    return values["width"] >= min(values["height"], 1000)


def _listed_grade(draft: _Draft, materials: _Table, part: str, table: _Table, system: str) -> str:
    """Add the grade of the "bars" or the "stirrups" to `materials`, and return its name.

    The name is made of the grade's values, so that totals keep unlike grades apart.
    """
    fields = {key: draft.origin[f"materials.{part}.{key}"] for key in ("type", "modulus", "strength")}
    modulus = Units(system).text(draft.values.get(fields["modulus"]), "modulus", 5)
    strength = Units(system).text(draft.values.get(fields["strength"]), "stress", 5)
    name = f"{str(table.get('type'))[:10]}, {modulus}, {strength}"
    draft.origin |= {f"materials.{name}.{key}": field for key, field in fields.items()}
    design_key = "design.material" if part == "bars" else "design.stirrup_material"
    draft.origin[design_key] = fields["type"]
    materials[name] = table
    return name


def _bar_material(draft: _Draft) -> _Table:
    _fibre_by_modulus(draft, "fibre", "bars")
    return draft.table("materials.bars", type="fibre", modulus="modulus", strength="strength")


def _built_in_grade(draft: _Draft) -> str:
    """Return the name of the standard grade that goes with the row's bar size, and note the assumption."""
    if _has_korean_size(draft.values):
        draft.assumed.append("G sizes are of the least grade of KDS 14 20 68")
        return KOREAN_GRADE
    draft.assumed.append("bars are of the ASTM D7957 grade")
    return D7957


def _fibre_by_modulus(draft: _Draft, field: str, whose: str) -> None:
    """Fill in a missing fibre from the modulus, and note the assumption."""
    modulus = draft.values.get(field.replace("fibre", "modulus"))
    if modulus is not None and field not in draft.values:
        draft.values[field] = "glass" if modulus <= _GLASS_MODULUS_LIMIT else "carbon"
        draft.assumed.append(f"{whose} are glass up to 90 GPa, and carbon above")


def _reinforcement(draft: _Draft) -> _Table:
    """Return the tables of materials, bars and any stirrups."""
    values = draft.values
    materials: _Table = {}
    if "modulus" in values:
        materials["bars"], grade = _bar_material(draft), "bars"
    else:
        grade = _built_in_grade(draft)
    bars = [{"material": grade, **_bottom_bars(draft)}]
    if values.keys() & TOP_BARS:
        bars.append({"material": grade, **_top_bars(draft)})
    if not values.keys() & STIRRUP_AMOUNTS:
        return {"materials": materials, "bars": bars}
    if own := _stirrup_material(draft):
        materials["stirrups"], grade = own, "stirrups"
    return {"materials": materials, "bars": bars, "stirrups": [{"material": grade, **_stirrups(draft)}]}


def _top_bars(draft: _Draft) -> _Table:
    """Return the entry of the top bars. With no cover given, they mirror the bottom bars."""
    values = draft.values
    amount = "size" if "top_size" in values else "diameter"
    table = draft.table("bars[2]", **{key: f"top_{key}" for key in ("count", amount, "spacing")})
    if "cover" in values:
        table["face"] = "top"
    else:
        table["depth"] = written_out(values["height"] - values["depth"], "mm")
        draft.assumed.append("top bars have the cover of the bottom ones")
    return table


def _bottom_bars(draft: _Draft) -> _Table:
    """Return the entry of the bottom bars. The draft's `area` becomes that of one bar."""
    values = draft.values
    source = next((name for name in ("bar_area", "area", "ratio") if name in values), "area")
    if source == "bar_area":
        values["area"] = values["bar_area"]
    elif "spacing" in values or (source == "ratio" and values.keys() & {"size", "diameter"}):
        values.pop("area", None)
    elif source in values:
        total = values["area"] if source == "area" else values["ratio"] * values["width"] * values["depth"]
        values["area"] = total / (values.get("count") or 1)
    amount = {"size": "size"} if "size" in values else {"diameter": "diameter", "area": "area"}
    table = draft.table("bars[1]", count="count", spacing="spacing", depth="depth", **amount)
    draft.origin |= {"bars[1].area": source, "bars[1]": source if source in values else "count"}
    if "depth" not in values:
        table["face"] = "bottom"
    return table


def _stirrup_material(draft: _Draft) -> _Table:
    """Return the stirrups' own material; or an empty table if they are of the bars' material."""
    values = draft.values
    if not values.keys() & {"stirrup_modulus", "stirrup_strength"}:
        bars = fibre_of(values.get("fibre", "glass"))
        if fibre_of(values.get("stirrup_fibre", bars)) == bars:
            draft.assumed.append("stirrups are of the bars' material")
            return {}
    if not _STEEL_MODULI[0] <= values.get("stirrup_modulus", 0) <= _STEEL_MODULI[1]:
        _fibre_by_modulus(draft, "stirrup_fibre", "stirrups")
    fields = {"type": "stirrup_fibre", "modulus": "stirrup_modulus", "strength": "stirrup_strength"}
    return draft.table("materials.stirrups", **fields)


def _stirrups(draft: _Draft) -> _Table:
    """Return the entry of the stirrups. The draft's `stirrup_area` becomes that of one leg."""
    values = draft.values
    legs = values.get("stirrup_legs") or 2
    if "stirrup_area_per_length" in values:
        values.setdefault("stirrup_ratio", values["stirrup_area_per_length"] / (values["width"] or 1))
    if "stirrup_ratio" in values and not values.keys() & {"stirrup_size", "stirrup_diameter", "stirrup_area"}:
        depth = values.get("depth") or 0.8 * (values.get("height") or math.inf)
        spacing = values.setdefault("stirrup_spacing", min(_NOMINAL_SPACING, depth / 2))
        values["stirrup_area"] = values["stirrup_ratio"] * values["width"] * spacing
    elif "stirrup_ratio" in values and "stirrup_spacing" not in values and "stirrup_size" not in values:
        area = values.get("stirrup_area") or legs * math.pi * values["stirrup_diameter"] ** 2 / 4
        values["stirrup_spacing"] = area / (values["stirrup_ratio"] * values["width"])
    if "stirrup_area" in values:
        values["stirrup_area"] /= legs
    amount = ("size",) if "stirrup_size" in values else ("diameter", "area")
    return draft.table("stirrups[1]", **{key: f"stirrup_{key}" for key in (*amount, "legs", "spacing")})
