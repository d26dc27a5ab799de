"""Each result as one table, with units in the headers."""

import math
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import TYPE_CHECKING, Any

from frpbeam.files.tables.cells import BLANK, Cell, CellKind, Percentage
from frpbeam.files.tables.write import Sheet
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.numbers import readings_of, with_decimal_mark
from frpbeam.model.units import Units
from frpbeam.report.check.demand_tables import support_number
from frpbeam.report.wording import verdict

if TYPE_CHECKING:
    from frpbeam.analysis.check import CodeCheck, CodeComparison
    from frpbeam.analysis.interaction import Interaction
    from frpbeam.analysis.member.analyse import BeamAnalysis
    from frpbeam.analysis.section.analyse import SectionAnalysis
    from frpbeam.design.choose import Design
    from frpbeam.files.tables.read import BeamsTable
    from frpbeam.studies.batch.rows import Batch
    from frpbeam.studies.reliability.analyse import Reliability
    from frpbeam.studies.sweep import Sweep
    from frpbeam.studies.validation.validate import Validation


def converted_sheet(units: Units, kinds: dict[str, str | None], rows: Any) -> Sheet:
    """`kinds` has the kind of each column, or None for text."""
    return Sheet(
        [units.heading(name, kind) if kind else name for name, kind in kinds.items()],
        (
            [
                float(units.value(v, kind)) if kind and v is not None else v
                for v, kind in zip(row, kinds.values())
            ]
            for row in rows
        ),
    )


def section_sheet(result: "SectionAnalysis") -> Sheet:
    """Under an axial force, the neutral axis of no curvature is infinitely far, and is left blank."""
    curves = [bent.curve for way in BENDINGS if (bent := getattr(result, way))]
    rows = (
        (curve.bending, curvature, moment, c if math.isfinite(c) else None, result.axial)
        for curve in curves
        for curvature, moment, c in zip(curve.curvature, curve.moment, curve.neutral_axis)
    )
    kinds = {"bending": None, "curvature": "curvature", "moment": "moment", "neutral axis": "length"}
    return converted_sheet(
        result._beam.units, kinds | ({"axial force": "force"} if result.axial else {}), rows
    )


def interaction_sheet(result: "Interaction") -> Sheet:
    units, design = result._beam.units, result.design
    diagrams = {"nominal": result, **({design.code: design} if design else {})}
    points = (
        (name, way, axial, SIGN[way] * moment + 0.0, mode, phi)
        for name, diagram in diagrams.items()
        for way in BENDINGS
        for line in [getattr(diagram, way)]
        for axial, moment, mode, phi in zip(
            line.axial, line.moment, line.mode, getattr(line, "phi", repeat(None))
        )
    )
    pair = {"axial force, compression positive": "force", "moment, sagging positive": "moment"}
    judged = {"axial capacity": "force", "moment capacity": "moment", "mode": None, "utilisation": "ratio"}
    checks = (
        (c.name, c.axial, c.moment, c.axial_capacity, c.moment_capacity, c.mode, c.utilisation, verdict(c)[0])
        for c in result.forces
    )
    forces = converted_sheet(units, {"name": None, **pair, **judged, "result": None}, checks)
    sheet = converted_sheet(
        units, {"diagram": None, "bending": None, **pair, "mode": None, "phi": "ratio"}, points
    )
    return sheet._replace(further=(("forces", forces),) if result.forces else ())


def beam_sheet(result: "BeamAnalysis") -> Sheet:
    curves = {"nonlinear": result.curve, **result.deflection_models}
    rows = (
        (id, *point) for id, curve in curves.items() for point in zip(curve.load_factor, curve.deflection)
    )
    return converted_sheet(
        result._beam.units, {"method": None, "load factor": "ratio", "deflection": "length"}, rows
    )


def check_sheet(*results: "CodeCheck") -> Sheet:
    units = results[0]._beam.units
    kinds: dict[str, str | None] = dict.fromkeys(
        ("code", "check", "bending", "at", "demand", "capacity", "unit")
    )
    kinds |= dict.fromkeys(
        ("utilisation", "result", "clause", "rule status", "note", "combination", "pattern")
    )
    kinds["at"] = "position"
    rows = (
        (
            result.code,
            c.id,
            c.bending,
            c.at,
            *(v and units.value(v, c.quantity) for v in (c.demand, c.capacity)),
        )
        + (units.label(c.quantity), c.utilisation, "pass" if c.passed else "FAIL", c.clause, c.status)
        + (f"{verdict(c)[0]}: {c.note}" if c.passed is None else c.note, c.combination, c.pattern)
        for result in results
        for c in result.checks
    )
    requirements = [[result.code, each.id, each.text] for result in results for each in result.requirements]
    further = (
        ("reactions", _reactions_sheet(results)),
        ("requirements", Sheet(["code", "requirement", "note"], requirements)),
    )
    return converted_sheet(units, kinds, rows)._replace(further=further)


def _reactions_sheet(results: Iterable["CodeCheck"]) -> Sheet:
    rows = []
    for result in results:
        beam = result._beam
        units = beam.units
        for s in result.reactions:
            place = [result.code, support_number(beam, s.at), units.value(s.at, "position")]
            ranges = [(f"{case} reaction, unfactored", "force", found) for case, found in s.cases.items()]
            ranges += [("service reaction", "force", s.service), ("factored reaction", "force", s.factored)]
            ranges += [("factored support moment, clockwise", "moment", s.moment)]
            effects = [(name, kind, found.min, found.max) for name, kind, found in ranges] + [
                ("hold-down force", "force", None, s.hold_down),
                ("factored moment at the face", "moment", s.face_moment, None),
                ("factored shear at the face", "force", None, s.face_shear),
            ]
            for name, kind, *ends in effects:
                values = (end and float(units.value(round(end, 2), kind)) for end in ends)
                rows.append([*place, name, *values, units.label(kind)])
    return Sheet(
        ["code", "support", units.heading("at", "position"), "effect", "least", "most", "unit"], rows
    )


def comparison_sheet(result: "CodeComparison") -> Sheet:
    return check_sheet(*result.codes.values())


def design_sheet(result: "Design") -> Sheet:
    options = [option for option in (result.best, *result.alternatives) if option]
    headers = ["bottom", "top", "stirrups", "weight (kg/m)", "governed by", "utilisation", "cost", "marks"]
    return Sheet(headers, [list(option.to_dict().values()) for option in options])


def batch_sheet(result: "Batch") -> Sheet:
    table, rows = result._table, result.rows
    capacities, shears, checks = (
        list(dict.fromkeys(id for row in rows for id in getattr(row, key)))
        for key in ("capacities", "shear", "checks")
    )
    kinds: dict[str, str | None] = {"result": None}
    kinds |= dict.fromkeys(
        ["code used", "governing check", "utilisation", *(f"{id} utilisation" for id in checks)]
        if checks
        else []
    )
    kinds |= {"over balanced ratio": None} if capacities else {}
    for id in sorted(capacities):
        kinds |= {f"Mn {id}": "moment", f"mode {id}": None}
    kinds |= {f"Vn {id}": "force" for id in sorted(shears)} | {"message": None}

    def results() -> Iterator[list[Any]]:
        for row in rows:
            cells: list[Any] = [row.status if row.status in ("ok", "pass") else row.status.upper()]
            cells += (
                [row.code, row.governing, row.utilisation, *map(row.checks.get, checks)] if checks else []
            )
            cells += [row.over_balanced] if capacities else []
            for id in sorted(capacities):
                cells += [found.moment, found.mode] if (found := row.capacities.get(id)) else [None, None]
            yield [*cells, *map(row.shear.get, sorted(shears)), row._full_message]

    return beside_the_table(table, converted_sheet(table.units, kinds, results()))


def beside_the_table(table: "BeamsTable", added: Sheet) -> Sheet:
    """The user's own columns, and then ours."""
    mark = table.decimal_mark
    width = max(len(table.headers), *(len(row.cells) for row in table.rows))
    marks = {column.index: column.mark for column in table.columns}

    def own(index: int, typed: Cell) -> Any:
        """The user's cell; as a number if that loses nothing, as it would of "007" or of two spans."""
        cell = typed.shown.value
        if isinstance(cell, Percentage):
            return str(cell).replace(".", mark)
        if typed.shown.kind is CellKind.UNCALCULATED:
            return cell or "="  # never a blank, which would be read back as no load
        if not isinstance(cell, str) or not marks.get(index, mark):
            return cell
        if len(set(readings_of(cell).values())) > 1:  # such as 1,200, which its size may have settled
            return cell
        number = with_decimal_mark(cell, marks.get(index) or mark)
        is_safe = (
            index in marks
            or (len(cell) < 11 and not cell.startswith(("0", "+")) and "e" not in cell.lower())
            or cell[:2] == f"0{mark}"
        )
        return number if number is not None and is_safe else cell

    return Sheet(
        [*table.headers, *[""] * (width - len(table.headers)), *added.headers],
        (
            [*map(own, range(width), [*row.cells, *[BLANK] * width]), *more]
            for row, more in zip(table.rows, added.rows)
        ),
        *((";", ",") if mark == "," else (";" if table.separator == ";" else ",", ".")),
    )


def sweep_sheet(result: "Sweep") -> Sheet:
    from frpbeam.studies.sweep import QUANTITIES, varied_column

    keys = [
        key
        for key in dict.fromkeys(key for row in result.rows for key in row)
        if key not in (*result.varied, "message")
    ]
    keys += ["message"] * any(row["message"] for row in result.rows)
    sheet = converted_sheet(
        result._beam.units,
        {key: QUANTITIES.get(key) for key in keys},
        ([row.get(key) for key in keys] for row in result.rows),
    )
    varied = [varied_column(result, key) for key in result.varied]
    rows = (
        [*inputs, *outputs] for inputs, outputs in zip(zip(*(values for _, values in varied)), sheet.rows)
    )
    return Sheet([*(header for header, _ in varied), *sheet.headers], rows)


def reliability_sheet(result: "Reliability") -> Sheet:
    units, capacity = result._beam.units, result.capacity
    named = [
        ("mean strength", capacity.mean, "moment"),
        ("5th percentile strength", capacity.fifth_percentile, "moment"),
    ]
    named += [
        (key.replace("_", " "), getattr(result, key), "ratio")
        for key in ("rupture_probability", "failure_probability", "reliability_index")
    ]
    named += [
        (f"reliability index in {mode} alone", risk.reliability_index, "ratio")
        for mode, risk in result.modes.items()
        if risk.reliability_index
    ]
    named += [
        (
            f"index of {s.mode}, {s.bending}, at {result._beam.place(s.at or 0.0)}",
            s.reliability_index,
            "ratio",
        )
        for s in result.sections
        if s.reliability_index
    ]
    rows = [
        [units.heading(name, kind), *(v and units.value(v, kind) for v in (e.value, e.low, e.high))]
        for name, e, kind in named
        if e
    ]
    if curve := result.rupture_curve:
        points = zip(curve.over_balanced, curve.probability, curve.low, curve.high)
        rows += [
            [f"rupture probability at {x:g} of the balanced ratio", *map(float, rest)] for x, *rest in points
        ]
    return Sheet(["quantity", "estimate", "95% low", "95% high"], rows)


def validation_sheet(result: "Validation") -> Sheet:
    scale = {"flexure": ("kN·m", 1e6), "shear": ("kN", 1e3), "member": ("kN", 1.0)}
    headers = [
        "kind",
        "study",
        "name",
        "flags",
        "region",
        "method",
        "unit",
        "test",
        "predicted",
        "test/predicted",
    ]
    rows = (
        (t.kind, t.study, t.name, " ".join(t.flags), t.region, id, scale[t.kind][0])
        + (
            t.value / scale[t.kind][1],
            p.value / scale[t.kind][1],
            t.value / p.value,
            t.mode,
            p.mode,
            "yes" if p.in_range else "no",
        )
        for t in result.tests
        for id, p in t.predictions.items()
    )
    return Sheet([*headers, "test mode", "predicted mode", "in range"], rows)
