"""The beam that one row of a table describes."""

import re
from itertools import accumulate
from typing import Any

from ..methods.arrays import DEPTH_RATIO
from ..model.beam import Beam
from ..model.build import build_beam
from ..model.catalogue import D7957
from ..model.errors import InputError, Problem

LOADS = ("dead", "live", "dead_point", "live_point")
_UNITS = {"fc": "MPa", "concrete_modulus": "MPa", "modulus": "MPa", "strength": "MPa", "area": "mm2"}
_FIBRE_LETTERS = {"g": "glass", "c": "carbon", "a": "aramid", "b": "basalt"}


class _Document:
    """A beam file in the making, which remembers the field that each key came from."""

    def __init__(self, values: dict[str, Any]) -> None:
        self.values = values
        self.origin: dict[str, str] = {}

    def table(self, key: str, **fields: str) -> dict[str, Any]:
        self.origin |= {f"{key}.{name}": field for name, field in fields.items()}
        return {name: self._typed(field) for name, field in fields.items() if field in self.values}

    def _typed(self, field: str) -> Any:
        value = self.values[field]
        if isinstance(value, str):
            return _FIBRE_LETTERS.get(value.lower(), value) if field.endswith("fibre") else value
        if field.endswith(("count", "legs")):
            return value
        return f"{value:.12g} {_UNITS.get(field.removeprefix('stirrup_'), 'mm')}"


def row_beam(values: dict[str, Any], system: str = "SI") -> tuple[Beam, list[str]]:
    """The beam, and the inputs that had to be assumed. Problems are keyed by field."""
    v, assumed = dict(values), []
    if problems := _missing(v):
        raise InputError(problems)
    if "height" not in v:
        v["height"] = v["depth"] / DEPTH_RATIO
        assumed.append(f"the height is d/{DEPTH_RATIO}")
    if "modulus" in v and "fibre" not in v:
        v["fibre"] = "glass" if v["modulus"] <= 90e3 else "carbon"
        assumed.append("bars are glass up to 90 GPa, and carbon above")
    if "ratio" in v and not v.keys() & {"area", "size", "diameter"}:
        v["area"] = v["ratio"] * v["width"] * v["depth"]
    if "area" in v:
        v["area"] /= v.get("count") or 1
    if "shear_ratio" in v and "depth" in v:
        v.setdefault("shear_span", v["shear_ratio"] * v["depth"])
    d = _Document(v)
    document = {
        "name": v.get("name", "Beam"),
        "units": system,
        "concrete": d.table("concrete", fc="fc", modulus="concrete_modulus"),
        "section": d.table(
            "section", **{k: k for k in ("width", "height", "flange_width", "flange_thickness", "cover")}
        ),
        "analysis": d.table("analysis", shear_span="shear_span"),
        "check": d.table("check", exposure="exposure"),
        **_reinforcement(d, assumed),
        **_spans_and_loads(d),
    }
    document["section"]["shape"] = "tee" if v.keys() & {"flange_width", "flange_thickness"} else "rectangle"
    if "code" in v:
        document["code"] = v["code"]
    if "ratio" in values and "area" not in values:
        d.origin |= {"bars[1].area": "ratio", "bars[1]": "ratio"}
    try:
        return build_beam(document), assumed
    except InputError as error:
        raise InputError(
            Problem(d.origin.get(key, key), message) for key, message in error.problems
        ) from None


def _missing(v: dict[str, Any]) -> list[Problem]:
    has_loads = bool(v.keys() & LOADS)
    by_size = bool(v.keys() & {"size", "diameter"})
    faults = [(field, field not in v, "is missing") for field in ("width", "fc")]
    faults += [
        (
            "depth",
            "depth" not in v and not ({"height", "cover"} <= v.keys() and by_size),
            "is missing; give it, or the height, the cover and a bar size",
        ),
        (
            "area",
            not v.keys() & {"area", "ratio", "size", "diameter"},
            "is missing; give it, a ratio, or a bar size and count",
        ),
        (
            "count",
            by_size and not v.keys() & {"count", "spacing"},
            "is missing; give the number of bars, or their spacing",
        ),
        (
            "area",
            "area" in v and "spacing" in v,
            "is the total, so it cannot go with a spacing; give a size or a diameter",
        ),
        (
            "top_count",
            bool(v.keys() & {"top_size", "top_diameter"}) and not v.keys() & {"top_count", "top_spacing"},
            "is missing",
        ),
        ("modulus", "modulus" not in v and ("strength" in v or "size" not in v), "is missing"),
        ("spans", has_loads and "spans" not in v, "is missing, though the row has loads"),
        ("height", has_loads and "height" not in v, "is missing; a code check needs it"),
        (
            "count",
            has_loads and not by_size and "count" not in v,
            "is missing; a code check needs the number of bars",
        ),
    ]
    return [Problem(field, message) for field, is_fault, message in faults if is_fault]


def _reinforcement(d: _Document, assumed: list[str]) -> dict[str, Any]:
    v = d.values
    materials = {}
    grade = "bars" if "modulus" in d.values else D7957
    if "modulus" in v:
        materials["bars"] = d.table("materials.bars", type="fibre", modulus="modulus", strength="strength")
    else:
        assumed.append("bars are of the ASTM D7957 grade")
    amount = {"size": "size"} if "size" in v else {"diameter": "diameter", "area": "area"}
    bars = [
        {"material": grade, **d.table("bars[1]", count="count", spacing="spacing", depth="depth", **amount)}
    ]
    if "depth" not in v:
        bars[0]["face"] = "bottom"
    if (
        top := d.table("bars[2]", **{key: f"top_{key}" for key in ("count", "size", "diameter", "spacing")})
    ) and v.get("top_count") != 0:
        place = {"face": "top"} if "cover" in v else {"depth": f"{v['height'] - v['depth']:.12g} mm"}
        assumed += [] if "cover" in v else ["top bars have the cover of the bottom ones"]
        bars.append({"material": grade, **top, **place})
    if "stirrup_area" in v:
        v["stirrup_area"] /= v.get("stirrup_legs") or 2
    stirrups = d.table(
        "stirrups[1]", **{key: f"stirrup_{key}" for key in ("size", "diameter", "area", "legs", "spacing")}
    )
    if not stirrups or v.get("stirrup_area") == 0:
        return {"materials": materials, "bars": bars}
    if own := d.table(
        "materials.stirrups", type="stirrup_fibre", modulus="stirrup_modulus", strength="stirrup_strength"
    ):
        materials["stirrups"], grade = own, "stirrups"
    else:
        assumed.append("stirrups are of the bars' material")
    return {"materials": materials, "bars": bars, "stirrups": [{"material": grade, **stirrups}]}


def _spans_and_loads(d: _Document) -> dict[str, Any]:
    v = d.values
    if "spans" not in v or not v.keys() & LOADS:
        return {}
    beam: dict[str, Any] = {"spans": [f"{span:.12g} mm" for span in v["spans"]]}
    d.origin |= {
        f"beam.{key}{index}": key
        for key in ("spans", "supports")
        for index in ("", *(f"[{n}]" for n in range(52)))
    }
    if "supports" in v:
        beam["supports"] = re.split(r"[\s,;+|/-]+", v["supports"])
    middles = [end - span / 2 for span, end in zip(v["spans"], accumulate(v["spans"]))]
    loads = [{"case": case, "uniform": f"{v[case]:.12g} N/mm"} for case in ("dead", "live") if case in v]
    for case in ("dead", "live"):
        if force := v.get(f"{case}_point"):
            loads += [{"case": case, "point": f"{force:.12g} N", "at": f"{at:.12g} mm"} for at in middles]
    return {"beam": beam, "loads": loads}
