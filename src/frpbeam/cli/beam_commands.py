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
    """Find a section's moment-curvature curve, and its strength by every method."""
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
    """Find what fails first, where, and under what load."""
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

    table = None
    if out and check_output(out, ("toml", "json", *TABLE_SUFFIXES), [file]) in TABLE_SUFFIXES:
        table, out = out, None  # the beam file then takes its default name
    outputs = Outputs(as_json, plot, report, table, short).checked(file)
    given = read_document(file)  # not loaded, as the bars of an earlier design may no longer fit
    source = given.document | {"units": units} if units else file
    with progress_bar() as progress:
        result = frpbeam.design_beam(source, code, least_depth=least_depth, progress=progress)
    target = out or _unused_name(file)
    if result.beam:
        write_document(result.beam.to_dict(), target, given.text)
    if not result.found:
        outputs._replace(plot=None, out=None).deliver(result, overview=not full)
        raise typer.Exit(status.FAILED)
    outputs.deliver(result, overview=not full)
    wrote(target)


def _unused_name(file: Path) -> Path:
    """Return a new name for the designed file. An earlier design may have been edited, so it is kept."""
    name, number = file.with_name(f"{file.stem}-designed.toml"), 1
    while os.path.exists(name):
        number += 1
        name = file.with_name(f"{file.stem}-designed-{number}.toml")
    return name
