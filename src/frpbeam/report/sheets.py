"""Each result as one table, with units in the headers."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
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
    from frpbeam.actions.reactions import Reaction
    from frpbeam.analysis.check import Check, CodeCheck, CodeComparison
    from frpbeam.analysis.interaction import Interaction
    from frpbeam.analysis.member.analyse import BeamAnalysis
    from frpbeam.analysis.section.analyse import SectionAnalysis
    from frpbeam.design.choose import Design
    from frpbeam.files.tables.read import BeamsTable
    from frpbeam.studies.batch.rows import Batch, BatchRow
    from frpbeam.studies.reliability.analyse import Reliability
    from frpbeam.studies.reliability.estimates import Estimate
    from frpbeam.studies.sweep import Sweep
    from frpbeam.studies.validation.validate import Validation


Kinds = dict[str, str | None]  # the name of each column, with its kind of unit or None for text
Row = Sequence[Any]  # cells of any type that a table can hold

_TEST_UNITS = {"flexure": ("kN·m", 1e6), "shear": ("kN", 1e3), "member": ("kN", 1.0)}  # label and divisor
_LONGEST_SAFE_NUMBER = 10  # characters; a longer string of digits may be a code, which must stay as typed


def converted_sheet(units: Units, kinds: Kinds, rows: Iterable[Row]) -> Sheet:
    """Return a table for a CSV or a workbook, converted to the user's `units`, with each unit in its header.

    `kinds` maps the name of each column, in order, to its kind of quantity, such as "moment", or to None to
    leave it unconverted. The `rows` are in N, mm and MPa.
    """
    headers = [units.heading(name, kind) if kind else name for name, kind in kinds.items()]
    return Sheet(headers, (_converted_row(units, kinds, row) for row in rows))


def _converted_row(units: Units, kinds: Kinds, row: Row) -> list[object]:
    cells = []
    for value, kind in zip(row, kinds.values()):
        if kind and value is not None:
            value = float(units.value(value, kind))
        cells.append(value)
    return cells


def _shown(units: Units, value: float | None, kind: str) -> float | None:
    """Return a value in the user's units. None and zero stay as they are."""
    return value and units.value(value, kind)


def section_sheet(result: "SectionAnalysis") -> Sheet:
    """Return a table with a row for each point of a section's moment-curvature curves, in the user's units.

    Under an axial force, the neutral axis at zero curvature is infinitely far, and is left blank.
    """
    kinds: Kinds = {"bending": None, "curvature": "curvature", "moment": "moment", "neutral axis": "length"}
    if result.axial:
        kinds["axial force"] = "force"
    rows = []
    for response in filter(None, (result.sagging, result.hogging)):
        curve = response.curve
        for curvature, moment, axis in zip(curve.curvature, curve.moment, curve.neutral_axis):
            rows.append(
                (curve.bending, curvature, moment, axis if math.isfinite(axis) else None, result.axial)
            )
    return converted_sheet(result._beam.units, kinds, rows)


def interaction_sheet(result: "Interaction") -> Sheet:
    """Return a table of the points of the nominal and design axial force-moment diagrams.

    It is in the user's units. Any factored pairs of axial force and moment that were checked are on a further
    sheet of the workbook.
    """
    units, design = result._beam.units, result.design
    diagrams: dict[str, object] = {"nominal": result}
    if design:
        diagrams[design.code] = design
    points = []
    for name, diagram in diagrams.items():
        for bending in BENDINGS:
            branch = getattr(diagram, bending)
            factors = getattr(branch, "phi", repeat(None))  # the nominal diagram has none
            for axial, moment, mode, phi in zip(branch.axial, branch.moment, branch.mode, factors):
                points.append((name, bending, axial, SIGN[bending] * moment + 0.0, mode, phi))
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
    """Return a table of load factor against deflection, by the nonlinear analysis and each published model.

    It has a row for each point of each curve, in the user's units.
    """
    curves = {"nonlinear": result.curve, **result.deflection_models}
    rows = (
        (id, *point) for id, curve in curves.items() for point in zip(curve.load_factor, curve.deflection)
    )
    return converted_sheet(
        result._beam.units, {"method": None, "load factor": "ratio", "deflection": "length"}, rows
    )


def check_sheet(*results: "CodeCheck") -> Sheet:
    """Return a table with a row for each check of one beam, under one or more codes, in the user's units.

    Each of the `results` is for one code. The reactions, and the requirements that a pass depends on, are on
    further sheets of the workbook.
    """
    units = results[0]._beam.units
    kinds: Kinds = {"code": None, "check": None, "bending": None, "at": "position"}
    kinds |= dict.fromkeys(("demand", "capacity", "unit", "utilisation", "result"))
    kinds |= dict.fromkeys(("clause", "rule status", "note", "combination", "pattern"))
    rows, requirements = [], []
    for result in results:
        rows += [[result.code, *_check_cells(check, units)] for check in result.checks]
        requirements += [[result.code, each.id, each.text] for each in result.requirements]
    further = (
        ("reactions", _reactions_sheet(results)),
        ("requirements", Sheet(["code", "requirement", "note"], requirements)),
    )
    return converted_sheet(units, kinds, rows)._replace(further=further)


def _check_cells(check: "Check", units: Units) -> Row:
    note = check.note
    if check.passed is None:
        note = f"{verdict(check)[0]}: {note}"
    return (
        check.id,
        check.bending,
        check.at,
        _shown(units, check.demand, check.quantity),
        _shown(units, check.capacity, check.quantity),
        units.label(check.quantity),
        check.utilisation,
        "pass" if check.passed else "FAIL",
        check.clause,
        check.status,
        note,
        check.combination,
        check.pattern,
    )


def _support_effects(support: "Reaction") -> Iterator[tuple[str, str, float | None, float | None]]:
    """Yield the name, the kind of unit, and the least and the greatest value of each effect at a support."""
    for case, reaction in support.cases.items():
        yield f"{case} reaction, unfactored", "force", reaction.min, reaction.max
    yield "service reaction", "force", support.service.min, support.service.max
    yield "factored reaction", "force", support.factored.min, support.factored.max
    yield "factored support moment, clockwise", "moment", support.moment.min, support.moment.max
    yield "hold-down force", "force", None, support.hold_down
    yield "factored moment at the face", "moment", support.face_moment, None
    yield "factored shear at the face", "force", None, support.face_shear


def _reactions_sheet(results: Sequence["CodeCheck"]) -> Sheet:
    beam = results[0]._beam
    units = beam.units
    rows = []
    for result in results:
        for support in result.reactions:
            place = [result.code, support_number(beam, support.at), units.value(support.at, "position")]
            for name, kind, *ends in _support_effects(support):
                values = [end and float(units.value(round(end, 2), kind)) for end in ends]
                rows.append([*place, name, *values, units.label(kind)])
    return Sheet(
        ["code", "support", units.heading("at", "position"), "effect", "least", "most", "unit"], rows
    )


def comparison_sheet(result: "CodeComparison") -> Sheet:
    """Return the checks of one beam under every code that applies, as one table."""
    return check_sheet(*result.codes.values())


def design_sheet(result: "Design") -> Sheet:
    """Return a table with a row for the chosen reinforcement, if any passes, and for each alternative."""
    options = [option for option in (result.best, *result.alternatives) if option]
    headers = ["bottom", "top", "stirrups", "weight (kg/m)", "governed by", "utilisation", "cost", "marks"]
    return Sheet(headers, [list(option.to_dict().values()) for option in options])


def batch_sheet(result: "Batch") -> Sheet:
    """Return the user's table of beams, with columns added for each beam's verdict, checks and strengths."""
    table, rows = result._table, result.rows
    checks = list(dict.fromkeys(id for row in rows for id in row.checks))
    capacities = sorted({id for row in rows for id in row.capacities})
    shears = sorted({id for row in rows for id in row.shear})
    kinds: Kinds = {"result": None}
    if checks:
        kinds |= dict.fromkeys(["code used", "governing check", "utilisation"])
        kinds |= dict.fromkeys(f"{id} utilisation" for id in checks)
    if capacities:
        kinds["over balanced ratio"] = None
    for id in capacities:
        kinds |= {f"Mn {id}": "moment", f"mode {id}": None}
    for id in shears:
        kinds[f"Vn {id}"] = "force"
    kinds["message"] = None
    cells = (_batch_cells(row, checks, capacities, shears) for row in rows)
    return beside_the_table(table, converted_sheet(table.units, kinds, cells))


def _batch_cells(row: "BatchRow", checks: list[str], capacities: list[str], shears: list[str]) -> Row:
    """Return a row's results under the ids of the checks, the flexural methods and the shear methods."""
    cells: list[object] = [row.status if row.status in ("ok", "pass") else row.status.upper()]
    if checks:
        cells += [row.code, row.governing, row.utilisation, *map(row.checks.get, checks)]
    if capacities:
        cells.append(row.over_balanced)
    for id in capacities:
        capacity = row.capacities.get(id)
        cells += [capacity.moment, capacity.mode] if capacity else [None, None]
    return [*cells, *map(row.shear.get, shears), row._full_message]


def beside_the_table(table: "BeamsTable", added: Sheet) -> Sheet:
    """Return the user's table of beams with the columns of `added` joined on at its right.

    `added` has a row of results for each row of `table`. The result keeps the user's decimal mark, with a CSV
    separator to suit.
    """
    width = max(len(table.headers), *(len(row.cells) for row in table.rows))
    marks = {column.index: column.mark for column in table.columns}

    def rows() -> Iterator[list[object]]:
        """Yield each of the user's rows, padded to the table's full width, with its results after it."""
        for row, results in zip(table.rows, added.rows):
            padded = [*row.cells, *[BLANK] * (width - len(row.cells))]
            own = [_own_cell(cell, index, marks, table.decimal_mark) for index, cell in enumerate(padded)]
            yield [*own, *results]

    headers = [*table.headers, *[""] * (width - len(table.headers)), *added.headers]
    if table.decimal_mark == ",":
        return Sheet(headers, rows(), ";", ",")
    return Sheet(headers, rows(), ";" if table.separator == ";" else ",", ".")


def _own_cell(typed: Cell, index: int, marks: Mapping[int, str | None], table_mark: str) -> object:
    """Return a user's cell for writing back: as a number, unless that loses something, as it would of "007".

    `marks` has the decimal mark of each column that was read, by its `index`.
    """
    cell = typed.shown.value
    if isinstance(cell, Percentage):
        return str(cell).replace(".", table_mark)
    if typed.shown.kind is CellKind.UNCALCULATED:
        return cell or "="  # never a blank, which would be read back as no load
    if not isinstance(cell, str) or not marks.get(index, table_mark):
        return cell
    if len(set(readings_of(cell).values())) > 1:  # such as 1,200, which its size may have settled
        return cell
    number = with_decimal_mark(cell, marks.get(index) or table_mark)
    looks_like_a_code = len(cell) > _LONGEST_SAFE_NUMBER or cell.startswith(("0", "+")) or "e" in cell.lower()
    is_safe = index in marks or not looks_like_a_code or cell[:2] == f"0{table_mark}"
    if number is None or not is_safe:
        return cell
    return number


def sweep_sheet(result: "Sweep") -> Sheet:
    """Return the table of a parametric sweep. Each row has the varied inputs and then their results."""
    from frpbeam.studies.sweep import QUANTITIES, varied_column

    every_key = dict.fromkeys(key for row in result.rows for key in row)
    keys = [key for key in every_key if key not in (*result.varied, "message")]
    if any(row["message"] for row in result.rows):
        keys.append("message")
    kinds = {key: QUANTITIES.get(key) for key in keys}
    outputs = converted_sheet(result._beam.units, kinds, (list(map(row.get, keys)) for row in result.rows))
    varied = [varied_column(result, key) for key in result.varied]
    inputs = zip(*(values for _, values in varied))
    rows = ([*given, *found] for given, found in zip(inputs, outputs.rows))
    return Sheet([*(header for header, _ in varied), *outputs.headers], rows)


def _estimates(result: "Reliability") -> Iterator[tuple[str, "Estimate | None", str]]:
    """Yield the name, the estimate if there is one, and the kind of unit of each result."""
    yield "mean strength", result.capacity.mean, "moment"
    yield "5th percentile strength", result.capacity.fifth_percentile, "moment"
    yield "rupture probability", result.rupture_probability, "ratio"
    yield "failure probability", result.failure_probability, "ratio"
    yield "reliability index", result.reliability_index, "ratio"
    for mode, risk in result.modes.items():
        yield f"reliability index in {mode} alone", risk.reliability_index, "ratio"
    for section in result.sections:
        place = result._beam.place(section.at or 0.0)
        yield f"index of {section.mode}, {section.bending}, at {place}", section.reliability_index, "ratio"


def reliability_sheet(result: "Reliability") -> Sheet:
    """Return each estimate of a reliability analysis, with its 95% confidence interval."""
    units = result._beam.units
    rows: list[Row] = []
    for name, estimate, kind in _estimates(result):
        if estimate:
            values = [_shown(units, value, kind) for value in (estimate.value, estimate.low, estimate.high)]
            rows.append([units.heading(name, kind), *values])
    if curve := result.rupture_curve:
        for ratio, *chances in zip(curve.over_balanced, curve.probability, curve.low, curve.high):
            rows.append([f"rupture probability at {ratio:g} of the balanced ratio", *map(float, chances)])
    return Sheet(["quantity", "estimate", "95% low", "95% high"], rows)


def validation_sheet(result: "Validation") -> Sheet:
    """Return a table of measured and predicted strengths, with a row for each laboratory test and method."""
    headers = ["kind", "study", "name", "flags", "region", "method", "unit"]
    headers += ["test", "predicted", "test/predicted", "test mode", "predicted mode", "in range"]
    rows = []
    for test in result.tests:
        unit, divisor = _TEST_UNITS[test.kind]
        about = (test.kind, test.study, test.name, " ".join(test.flags), test.region)
        for id, predicted in test.predictions.items():
            strengths = (test.value / divisor, predicted.value / divisor, test.value / predicted.value)
            in_range = "yes" if predicted.in_range else "no"
            rows.append((*about, id, unit, *strengths, test.mode, predicted.mode, in_range))
    return Sheet(headers, rows)
