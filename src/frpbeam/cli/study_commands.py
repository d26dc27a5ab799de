"""Commands on many beams."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

import frpbeam
from frpbeam.cli import status
from frpbeam.cli.shared import (
    BeamFile,
    Json,
    Out,
    Outputs,
    Plot,
    Scheduler,
    System,
    load_beam,
    option,
    pairs,
    running,
    wrote,
)
from frpbeam.cli.streams import tell
from frpbeam.files.text import REPORT_SUFFIXES
from frpbeam.model.errors import refuse

_TABLE = typer.Argument(metavar="TABLE", help="A .csv, .tsv, .xlsx, .xls or .ods file.", show_default=False)
Columns = Annotated[
    list[str] | None,
    option("--column", 'Map a header or give a unit: "fc=Grade", "fc=Grade:MPa", "Ef=:GPa".', "FIELD=HEADER"),
]
Ignore = Annotated[
    list[str] | None, option("--ignore", 'Set aside a header, "column F", "row 7" or "comment N2".', "HEADER")
]
SheetName = Annotated[str | None, option("--sheet", "The sheet of a workbook.", "NAME")]
Decimal = Annotated[
    str | None, option("--decimal", "The decimal mark, if the file leaves it in doubt.", ".|,")
]
Encoding = Annotated[str | None, option("--encoding", "A text file's code page, such as cp1251.", "NAME")]


def batch(
    table: Annotated[Path, _TABLE],
    out: Out = None,
    code: Annotated[str | None, option("--code", "The design code of rows that name none.", "ID")] = None,
    design: Annotated[bool, option("--design", "Choose each row's bars, and total the quantities.")] = False,
    beams: Annotated[
        Path | None, option("--beams", "With --design, save each beam file and drawing here.", "FOLDER")
    ] = None,
    reports: Annotated[
        Path | None, option("--reports", "Save one report for each row in this folder.", "FOLDER")
    ] = None,
    report_format: Annotated[str, option("--report-format", "pdf, the default, or html.", "KIND")] = "pdf",
    column: Columns = None,
    ignore: Ignore = None,
    sheet: SheetName = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> None:
    """Check or design one beam for each row of a table."""
    outputs = Outputs(as_json, out=out).checked(table)
    if report_format.lower() not in REPORT_SUFFIXES:
        raise refuse("--report-format", "must be pdf or html")
    if beams and not design:
        raise refuse("--beams", "saves designed beams; add --design, or leave it out")
    for folder in filter(None, (reports, beams)):
        if os.path.exists(folder) and not os.path.isdir(folder):
            raise refuse(str(folder), "cannot be made, as a file has that name; name another folder")
    columns = pairs("--column", column)
    with running(scheduler) as run:
        result = frpbeam.run_batch(
            table,
            code=code,
            design=design,
            columns=columns,
            ignore=ignore or (),
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
            **run.arguments,
        )
    if not result.rows:
        outputs = outputs._replace(out=None)
    outputs.deliver(result)
    if not result.complete:
        raise typer.Exit(run.unfinished_status)
    if reports:
        _write_reports(result, reports, report_format.lower())
    if beams:
        _write_beams(result, beams)
    verdicts = {row.status for row in result.rows}
    if "error" in verdicts:
        raise typer.Exit(status.BAD_INPUT)
    raise typer.Exit(status.FAILED if "fail" in verdicts else status.DONE)


def _row_files(
    result: "frpbeam.Batch", folder: Path, suffix: str, statuses: tuple[str, ...] = ("ok", "pass", "fail")
) -> Iterator[tuple[int, Path]]:
    """Make the folder, and yield the index of each row that has one of the `statuses`, with a path for it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refuse(str(folder), f"cannot be made ({error.strerror}); name another folder") from None
    for index, row in enumerate(result.rows):
        name = re.sub(r"[^\w-]+", "-", row.name)[:50].strip("-")
        path = folder / f"row-{row.row}-{name}.{suffix}"
        if row.status in statuses:
            yield index, path
        elif os.path.exists(path):
            tell(f"Warning: {path} is left from an earlier run; row {row.row} now has none.")


def _write_reports(result: "frpbeam.Batch", folder: Path, kind: str) -> None:
    """Save a report for each row that was run: of its design, its check, or else its section."""
    for index, path in _row_files(result, folder, kind):
        if isinstance(result, frpbeam.BatchDesign):
            frpbeam.write_report(result.design(index), path)
        elif code := result.rows[index].code:
            frpbeam.write_report(frpbeam.check_beam(result.beam(index), code), path)
        else:
            frpbeam.write_report(frpbeam.analyse_section(result.beam(index)), path)
    wrote(folder)


def _write_beams(result: "frpbeam.Batch", folder: Path) -> None:
    """Save the beam file and the drawing of each row that has a design."""
    for index, path in _row_files(result, folder, "toml", ("pass",)):
        beam = result.beam(index)
        frpbeam.save(beam, path)
        frpbeam.write_drawing(frpbeam.detail_beam(beam), path.with_suffix(".dxf"))
    wrote(folder)


def sweep(
    file: BeamFile,
    vary: Annotated[
        list[str] | None,
        option("--vary", 'As "concrete.fc=30, 40, 50 MPa" or "bars[1].count=2 to 8 by 1".', "KEY=VALUES"),
    ] = None,
    analysis: Annotated[
        str | None, option("--analysis", "section, the default; analyse; service; or check.", "KIND")
    ] = None,
    paired: Annotated[bool, option("--paired", "Take the lists in step, not as a grid.")] = False,
    method: Annotated[
        list[str] | None, option("--method", 'Keep only these methods, or "nonlinear".', "ID")
    ] = None,
    units: System = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    plot: Plot = None,
    out: Out = None,
) -> None:
    """Vary any inputs, over a grid or a list."""
    outputs = Outputs(as_json, plot, out=out).checked(file)
    beam = load_beam(file, units)
    with running(scheduler) as run:
        result = frpbeam.run_sweep(
            beam,
            pairs("--vary", vary),
            analysis=analysis,
            paired=paired or None,
            methods=method,
            **run.arguments,
        )
    if not result.rows:
        outputs = outputs._replace(plot=None, out=None)
    outputs.deliver(result)
    raise typer.Exit(status.DONE if result.complete else run.unfinished_status)


def reliability(
    file: BeamFile,
    samples: Annotated[int, option("--samples", "How many; 20,000 by default.", "N")] = 20_000,
    seed: Annotated[int, option("--seed", "The same seed gives the same result; 0 by default.", "N")] = 0,
    units: System = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    plot: Plot = None,
    out: Out = None,
) -> None:
    """Estimate the risk of failure in flexure and shear, by Monte Carlo."""
    outputs = Outputs(as_json, plot, out=out).checked(file)
    beam = load_beam(file, units)
    with running(scheduler) as run:
        result = frpbeam.analyse_reliability(beam, samples=samples, seed=seed, **run.arguments)
    outputs.deliver(result)
    raise typer.Exit(status.DONE if result.complete else run.unfinished_status)


def validate(
    table: Annotated[Path | None, _TABLE] = None,
    by_study: Annotated[bool, option("--by-study", "List every method for each study too.")] = False,
    column: Columns = None,
    ignore: Ignore = None,
    sheet: SheetName = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    as_json: Json = False,
    plot: Plot = None,
    out: Out = None,
) -> None:
    """Compare the methods with tests: ours, or your own."""
    outputs = Outputs(as_json, plot, out=out).checked(table)
    result = frpbeam.validate(
        table,
        columns=pairs("--column", column),
        ignore=ignore or (),
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
    )
    outputs.deliver(result, by_study=by_study)
    raise typer.Exit(status.BAD_INPUT if result.errors else status.DONE)
