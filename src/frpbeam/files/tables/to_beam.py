"""The beam that one row of a table describes."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from frpbeam.files.tables.row_loads import loading_of
from frpbeam.files.tables.row_rules import (
    BOTTOM_FLANGE,
    FLANGE,
    STIRRUP_AMOUNTS,
    STIRRUP_GRADE,
    TOP_BARS,
    Values,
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


class _Document:
    """A beam file in the making, which remembers the field that each key came from."""

    def __init__(self, values: Values) -> None:
        self.values = values
        self.origin: dict[str, str] = {}
        self.assumed: list[str] = []
        self.notices: list[Notice] = []

    def table(self, key: str, **fields: str) -> dict[str, Any]:
        self.origin |= {f"{key}.{name}": field for name, field in fields.items()}
        return {name: self._entry(field) for name, field in fields.items() if field in self.values}

    def _entry(self, field: str) -> Any:
        value = self.values[field]
        if isinstance(value, str):
            return fibre_of(value) if field.endswith("fibre") else value
        if field.endswith(("count", "legs")):
            return value
        return written_out(value, _UNITS.get(field.removeprefix("stirrup_"), "mm"))

    def field_of(self, key: str) -> str:
        return self.origin.get(key) or self.origin.get(re.sub(r"\[\d+\]$", "", key), key)


def row_beam(values: Values, system: str = "SI", label: Callable[[str], str] = str) -> tuple[Beam, list[str]]:
    """The beam, and the inputs that had to be assumed.

    Problems and notices are keyed by field. The text of a notice names the field by its `label`.
    """
    given = without_absent_parts(values)
    if problems := list(unsupported_sections(given)) or list(missing_for_check(given)):
        raise InputError(problems)
    d = _Document(v := dict(given))
    if "height" not in v:
        v["height"] = v["depth"] / DEPTH_RATIO
        d.assumed.append(f"the height is d/{DEPTH_RATIO}")
    if "shear_ratio" in v and "shear_span" not in v:
        placed = {name: value for name, value in given.items() if name != "shear_ratio"}
        v["shear_span"] = v["shear_ratio"] * (v.get("depth") or row_beam(placed)[0].layers[0].depth)
    beam = _built(d, _reinforcement, system)
    if problems := list(disagreements({**given, "shear_span": v.get("shear_span", 0)}, beam)):
        raise InputError(problems)
    return _with_labels(d, beam, label), d.assumed


def row_assumption(text: str) -> Notice:
    """Return the notice on one of the inputs that `row_beam` had to assume."""
    return Notice("row-assumption", f"Assumed where the row does not say: {text}.")


def bare_beam(values: Values, system: str, label: Callable[[str], str]) -> tuple[Beam, list[str]]:
    """As `row_beam`, with no bars. Any that the row has only show the grade and the series of sizes."""
    given = without_absent_parts(values) | {
        key: values[key] for key in values.keys() & STIRRUP_GRADE if values[key]
    }
    if problems := list(unsupported_sections(given)) or list(missing_for_design(given)):
        raise InputError(problems)
    d = _Document(given)
    return _with_labels(d, _built(d, partial(_stock, system=system), system), label), d.assumed


def _built(d: _Document, reinforcement: Callable[[_Document], dict[str, Any]], system: str) -> Beam:
    v, loading = d.values, loading_of(d.values)
    d.origin |= loading.origin
    d.assumed += loading.assumed
    d.notices += loading.notices
    document = {
        "name": v.get("name", "Beam"),
        "units": system,
        "concrete": d.table("concrete", fc="fc", modulus="concrete_modulus"),
        "section": _section(d),
        "analysis": d.table("analysis", shear_span="shear_span"),
        "check": d.table("check", exposure="exposure"),
        **reinforcement(d),
        **loading.tables,
    }
    if "code" in v:
        document["code"] = v["code"]
    try:
        return build_beam(document)
    except InputError as error:
        raise InputError(Problem(d.field_of(key), message) for key, message in error.problems) from None


def _section(d: _Document) -> dict[str, Any]:
    """An inverted tee's one flange may stand in either pair of columns."""
    v = d.values
    shape = shape_of(v["shape"]) if "shape" in v else TEE if v.keys() & FLANGE else RECTANGLE
    keys = ("width", "height", *sorted(FLANGE), *sorted(BOTTOM_FLANGE), "web_thickness", "cover")
    fields = {key: key for key in keys}
    if shape == INVERTED_TEE and v.keys() & BOTTOM_FLANGE and not v.keys() & FLANGE:
        fields |= {key: fields.pop(f"bottom_{key}") for key in sorted(FLANGE)}
    return {**d.table("section", **fields), "shape": shape}


def _with_labels(d: _Document, beam: Beam, label: Callable[[str], str]) -> Beam:
    """Return the beam with notices that name the row's own columns, in place of a beam file's keys."""
    notices = []
    for notice in beam.notices:
        if notice.key and notice._message:
            field = d.field_of(notice.key)
            notice = Notice(notice.id, f"{label(field)}: {notice._message}", field)
        notices.append(notice)
    return replace(beam, notices=(*notices, *d.notices))


def _stock(d: _Document, system: str) -> dict[str, Any]:
    """The tables from which a design takes its grades, its sizes and the kind of member."""
    v = d.values
    materials: dict[str, Any] = {}
    design: dict[str, Any] = {}
    is_korean = str(v.get("size")).strip().upper() in KOREAN_SIZES
    if "modulus" in v:
        design["material"] = _listed_grade(d, materials, "bars", _bar_material(d), system)
        if is_korean:
            design |= {"sizes": list(KOREAN_SIZES[1:]), "stirrup_sizes": list(KOREAN_SIZES[1:4])}
        elif "diameter" in v and "size" not in v and system == "SI":
            design["sizes"] = list(_METRIC_SIZES)
            d.assumed.append(f"bars given by diameter come in {', '.join(_METRIC_SIZES)}")
    elif "size" in v:
        design["material"] = _built_in_grade(d)
    else:
        d.assumed.append("bars are of the ASTM D7957 grade, or under KDS the least grade of KDS 14 20 68")
    if v.keys() & STIRRUP_GRADE and (own := _stirrup_material(d)):
        design["stirrup_material"] = _listed_grade(d, materials, "stirrups", own, system)
        if "material" not in design:  # else the only listed material would be taken for the bars too
            design["material"] = KOREAN_GRADE if str(v.get("code")).lower().startswith("kds") else D7957
    check = d.table("check", exposure="exposure")
    if v.keys() & STIRRUP_AMOUNTS:
        check["member"] = "beam"
    elif (
        "spacing" in v
        and not v.keys() & {*FLANGE, "tributary_width"}
        and v["width"] >= min(v["height"], 1000)
    ):
        check["member"] = "slab"
    return {"materials": materials, "design": design, "check": check, "project": {"assumed": d.assumed}}


def _listed_grade(
    d: _Document, materials: dict[str, Any], part: str, table: dict[str, Any], system: str
) -> str:
    """Adds a grade to `materials`, and names it by its values, so that totals keep unlike grades apart."""
    fields = {key: d.origin[f"materials.{part}.{key}"] for key in ("type", "modulus", "strength")}
    values = (
        Units(system).text(d.values.get(fields[key]), kind, 5)
        for key, kind in (("modulus", "modulus"), ("strength", "stress"))
    )
    name = ", ".join((str(table.get("type"))[:10], *values))
    d.origin |= {f"materials.{name}.{key}": field for key, field in fields.items()}
    d.origin["design.material" if part == "bars" else "design.stirrup_material"] = fields["type"]
    materials[name] = table
    return name


def _bar_material(d: _Document) -> dict[str, Any]:
    _fibre_by_modulus(d, "fibre", "bars")
    return d.table("materials.bars", type="fibre", modulus="modulus", strength="strength")


def _built_in_grade(d: _Document) -> str:
    if str(d.values.get("size")).strip().upper() in KOREAN_SIZES:
        d.assumed.append("G sizes are of the least grade of KDS 14 20 68")
        return KOREAN_GRADE
    d.assumed.append("bars are of the ASTM D7957 grade")
    return D7957


def _fibre_by_modulus(d: _Document, field: str, whose: str) -> None:
    modulus = d.values.get(field.replace("fibre", "modulus"))
    if modulus is not None and field not in d.values:
        d.values[field] = "glass" if modulus <= 90e3 else "carbon"
        d.assumed.append(f"{whose} are glass up to 90 GPa, and carbon above")


def _reinforcement(d: _Document) -> dict[str, Any]:
    v = d.values
    materials = {"bars": _bar_material(d)} if "modulus" in v else {}
    grade = "bars" if materials else _built_in_grade(d)
    bars = [{"material": grade, **_bottom_bars(d)}]
    if v.keys() & TOP_BARS:
        amount = "size" if "top_size" in v else "diameter"
        top = d.table("bars[2]", **{key: f"top_{key}" for key in ("count", amount, "spacing")})
        place = {"face": "top"} if "cover" in v else {"depth": written_out(v["height"] - v["depth"], "mm")}
        d.assumed += [] if "cover" in v else ["top bars have the cover of the bottom ones"]
        bars.append({"material": grade, **top, **place})
    if not v.keys() & STIRRUP_AMOUNTS:
        return {"materials": materials, "bars": bars}
    if own := _stirrup_material(d):
        materials["stirrups"], grade = own, "stirrups"
    return {"materials": materials, "bars": bars, "stirrups": [{"material": grade, **_stirrups(d)}]}


def _bottom_bars(d: _Document) -> dict[str, Any]:
    """`area` becomes that of one bar, from whichever field gives it."""
    v = d.values
    source = next((name for name in ("bar_area", "area", "ratio") if name in v), "area")
    if source == "bar_area":
        v["area"] = v["bar_area"]
    elif "spacing" in v or (source == "ratio" and v.keys() & {"size", "diameter"}):
        v.pop("area", None)
    elif source in v:
        total = v["area"] if source == "area" else v["ratio"] * v["width"] * v["depth"]
        v["area"] = total / (v.get("count") or 1)
    amount = {"size": "size"} if "size" in v else {"diameter": "diameter", "area": "area"}
    table = d.table("bars[1]", count="count", spacing="spacing", depth="depth", **amount)
    d.origin |= {"bars[1].area": source, "bars[1]": source if source in v else "count"}
    return table if "depth" in v else {**table, "face": "bottom"}


def _stirrup_material(d: _Document) -> dict[str, Any]:
    v = d.values
    if not v.keys() & {"stirrup_modulus", "stirrup_strength"}:
        bars = fibre_of(v.get("fibre", "glass"))
        if fibre_of(v.get("stirrup_fibre", bars)) == bars:
            d.assumed.append("stirrups are of the bars' material")
            return {}
    if not 185e3 <= v.get("stirrup_modulus", 0) <= 215e3:  # these may be steel, so the row must say
        _fibre_by_modulus(d, "stirrup_fibre", "stirrups")
    fields = {"type": "stirrup_fibre", "modulus": "stirrup_modulus", "strength": "stirrup_strength"}
    return d.table("materials.stirrups", **fields)


def _stirrups(d: _Document) -> dict[str, Any]:
    """`stirrup_area` becomes that of one leg."""
    v = d.values
    legs = v.get("stirrup_legs") or 2
    if "stirrup_area_per_length" in v:
        v.setdefault("stirrup_ratio", v["stirrup_area_per_length"] / (v["width"] or 1))
    if "stirrup_ratio" in v and not v.keys() & {"stirrup_size", "stirrup_diameter", "stirrup_area"}:
        depth = v.get("depth") or 0.8 * (v.get("height") or math.inf)
        spacing = v.setdefault("stirrup_spacing", min(_NOMINAL_SPACING, depth / 2))
        v["stirrup_area"] = v["stirrup_ratio"] * v["width"] * spacing
    elif "stirrup_ratio" in v and "stirrup_spacing" not in v and "stirrup_size" not in v:
        area = v.get("stirrup_area") or legs * math.pi * v["stirrup_diameter"] ** 2 / 4
        v["stirrup_spacing"] = area / (v["stirrup_ratio"] * v["width"])
    if "stirrup_area" in v:
        v["stirrup_area"] /= legs
    amount = ("size",) if "stirrup_size" in v else ("diameter", "area")
    return d.table("stirrups[1]", **{key: f"stirrup_{key}" for key in (*amount, "legs", "spacing")})
