"""Commands on one beam."""

import os
from pathlib import Path
from typing import Annotated

import typer

import frpbeam
from frpbeam.cli import status
from frpbeam.cli.shared import (
    BeamFile,
    Full,
    Json,
    Out,
    Outputs,
    OwnCode,
    Place,
    Plot,
    Report,
    Short,
    System,
    load_to_show,
    option,
    progress_bar,
    wrote,
)
from frpbeam.files.text import TABLE_SUFFIXES, check_output
from frpbeam.model.errors import refuse


def section(
    file: BeamFile,
    at: Place = None,
    segments: Annotated[
        int | None, option("--segments", "Use the paper's bisection with N segments.", "N")
    ] = None,
    units: System = None,
    as_json: Json = False,
    plot: Plot = None,
    report: Report = None,
    out: Out = None,
) -> None:
    """Moment-curvature, and every strength method."""
    outputs = Outputs(as_json, plot, report, out).checked(file)
    outputs.deliver(frpbeam.analyse_section(load_to_show(file, units), at=at, segments=segments))


def analyse(
    file: BeamFile,
    full: Annotated[bool, option("--full", "Print the reactions and every published method too.")] = False,
    units: System = None,
    as_json: Json = False,
    plot: Plot = None,
    report: Report = None,
    out: Out = None,
) -> None:
    """What fails first, in flexure or shear; where, and under what load."""
    outputs = Outputs(as_json, plot, report, out).checked(file)
    outputs.deliver(frpbeam.analyse_beam(load_to_show(file, units)), full=full)


def check(
    file: BeamFile,
    code: Annotated[
        str | None, option("--code", 'A design code, or "all"; the file\'s own by default.', "ID")
    ] = None,
    full: Full = False,
    units: System = None,
    as_json: Json = False,
    plot: Plot = None,
    report: Report = None,
    short: Short = False,
    out: Out = None,
) -> None:
    """Check the beam to a design code."""
    outputs = Outputs(as_json, plot, report, out, short).checked(file)
    compares = (code or "").lower() == "all"
    if compares and (plot or report):
        raise refuse("--code all", "has no plot or report; name one code for those")
    beam = load_to_show(file, units)
    result = frpbeam.compare_codes(beam) if compares else frpbeam.check_beam(beam, code)
    outputs.deliver(result, overview=not full)
    raise typer.Exit(status.DONE if result.passed else status.FAILED)


def design(
    file: BeamFile,
    code: OwnCode = None,
    least_depth: Annotated[bool, option("--least-depth", "Find the least height too.")] = False,
    out: Annotated[
        Path | None,
        option(
            "--out",
            "The new beam file, FILE-designed.toml by default; or a .csv or .xlsx of the options.",
            "PATH",
        ),
    ] = None,
    full: Full = False,
    units: System = None,
    as_json: Json = False,
    plot: Plot = None,
    report: Report = None,
    short: Short = False,
) -> None:
    """Choose, curtail and lap the cheapest bars and stirrups that pass."""
    from frpbeam.files.beam_file import read_document, write_document

    table = (
        out
        if out and check_output(out, ("toml", "json", *TABLE_SUFFIXES), [file]) in TABLE_SUFFIXES
        else None
    )
    outputs = Outputs(as_json, plot, report, table, short).checked(file)
    given = read_document(file)  # not loaded, as the bars of an earlier design may no longer fit
    source = given.document | {"units": units} if units else file
    with progress_bar() as progress:
        result = frpbeam.design_beam(source, code, least_depth=least_depth, progress=progress)
    target = out if out and not table else _unused_name(file)
    if result.beam:
        write_document(result.beam.to_dict(), target, given.text)
    (outputs if result.found else outputs._replace(plot=None, out=None)).deliver(result, overview=not full)
    if result.found:
        wrote(target)
    raise typer.Exit(status.DONE if result.found else status.FAILED)


def _unused_name(file: Path) -> Path:
    """An earlier design may have been edited since, so it is never replaced unasked."""
    names = (file.with_name(f"{file.stem}-designed{f'-{n}' if n > 1 else ''}.toml") for n in range(1, 10**6))
    return next(name for name in names if not os.path.exists(name))
