"""The spans, supports, loads and vehicle of one row, as the tables of a beam file."""

from itertools import accumulate
from typing import NamedTuple

from frpbeam.files.tables.fields import Values
from frpbeam.files.tables.row_rules import LOAD_VALUES
from frpbeam.files.tables.supports import support_kinds
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import written_out


class RowLoads(NamedTuple):
    """The spans, supports, loads and vehicle of one row, as `tables` of a beam file.

    `origin` has the field that each key came from, and `assumed` says what the row left open.
    """

    tables: dict[str, object]
    origin: dict[str, str]
    notices: list[Notice]
    assumed: list[str]


def loading_of(values: Values) -> RowLoads:
    """Return a spreadsheet row's spans, supports, loads and vehicle, as TOML tables of a beam file.

    `values` are in N, mm and MPa, by field name. The tables are empty if the row has no loads. The result
    also has the field that each key came from, and any notices and assumptions. Raise `InputError` if the
    number of support widths does not fit the supports.
    """
    loading = RowLoads({}, {"beam.spans": "spans", "beam.supports": "supports"}, [], [])
    if values.keys() & LOAD_VALUES:
        kinds = support_kinds(values.get("supports"), len(values["spans"]))
        _add_beam(loading, values, kinds)
        _add_loads(loading, values, kinds)
        _add_vehicle(loading, values)
    return loading


def _add_beam(loading: RowLoads, values: Values, kinds: list[str]) -> None:
    """Add the spans and supports. Unreadable supports are passed on, for the beam's own message."""
    beam: dict[str, object] = {"spans": [written_out(span, "mm") for span in values["spans"]]}
    loading.tables["beam"] = beam
    if "support_width" in values and len(kinds) == len(values["spans"]) + 1:
        beam["supports"] = [
            _support(kind, width) for kind, width in zip(kinds, _widths(values["support_width"], kinds))
        ]
        loading.origin.update({f"beam.supports[{n + 1}].width": "support_width" for n in range(len(kinds))})
    elif "supports" in values:
        beam["supports"] = values["supports"]


def _support(kind: str, width: float) -> dict[str, str]:
    support = {"type": kind}
    if width:
        support["width"] = written_out(width, "mm")
    return support


def _widths(given: list[float], kinds: list[str]) -> list[float]:
    """Return a width for each support, with 0 for a free end."""
    holding = sum(kind != "free" for kind in kinds)
    if len(given) == len(kinds):
        return given
    if len(given) not in (1, holding):
        advice = f"give one for all, or {holding} joined by +"
        raise refuse("support_width", f"has {len(given)} widths for {holding} support(s); {advice}")
    widths = iter(given * holding)
    return [0.0 if kind == "free" else next(widths) for kind in kinds]


def _add_loads(loading: RowLoads, values: Values, kinds: list[str]) -> None:
    loads: list[dict[str, str]] = []
    loading.tables["loads"] = loads

    def add(field: str, key: str, text: str, **others: str) -> None:
        """Append one load to the beam file's loads, and record which of the row's values it came from.

        `field` names that value, such as "dead_point", and sets the load case. `key` is "uniform", "pressure"
        or "point", and `text` is the magnitude with its unit. `others` are further keys of the load, such as
        `at`.
        """
        case = field.removesuffix(f"_{key}").replace("_", "-")
        loads.append({"case": case, key: text, **others})
        loading.origin[f"loads[{len(loads)}].{key}"] = field
        loading.origin[f"loads[{len(loads)}].tributary_width"] = "tributary_width"

    tributary = {}
    if "tributary_width" in values:
        tributary["tributary_width"] = written_out(values["tributary_width"], "mm")
    for field in sorted(LOAD_VALUES - {"vehicle"}):
        if not values.get(field):
            continue
        if field.endswith("point"):
            for place in _point_places(values["spans"], kinds):
                add(field, "point", written_out(values[field], "N"), at=written_out(place, "mm"))
        elif field.endswith("pressure"):
            add(field, "pressure", written_out(1000 * values[field], "kPa"), **tributary)
        else:
            add(field, "uniform", written_out(values[field], "N/mm"))
    if "free" in kinds and any("point" in load for load in loads):
        text = "A point load is put at the free tip"
        if len(values["spans"]) > kinds.count("free"):
            text += ", and at the middle of every other span"
        loading.notices.append(Notice("point-load-placed", f"{text}."))


def _point_places(spans: list[float], kinds: list[str]) -> list[float]:
    """Return where a point load acts: at the middle of each span, or at its tip if that is free."""
    places = [end - span / 2 for span, end in zip(spans, accumulate(spans))]
    if kinds[:1] == ["free"]:
        places[0] = 0.0
    if kinds[-1:] == ["free"]:
        places[-1] = sum(spans)
    return places


def _add_vehicle(loading: RowLoads, values: Values) -> None:
    if "vehicle" not in values:
        return
    loading.tables["vehicles"] = [{"standard": values["vehicle"], "share": values.get("vehicle_share", 1.0)}]
    loading.origin.update({"vehicles[1].standard": "vehicle", "vehicles[1].share": "vehicle_share"})
    if "vehicle_share" not in values:
        loading.assumed.append("the beam carries one whole vehicle")
