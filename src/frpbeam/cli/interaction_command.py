"""`frpbeam interaction`."""

from typing import Annotated

import typer

import frpbeam
from frpbeam.cli import status
from frpbeam.cli.shared import (
    BeamFile,
    Json,
    Out,
    Outputs,
    OwnCode,
    Place,
    Plot,
    Report,
    System,
    load_to_show,
    option,
)


def interaction(
    file: BeamFile,
    code: OwnCode = None,
    at: Place = None,
    points: Annotated[
        int, option("--points", "Points on each branch of a diagram; 50 by default.", "N")
    ] = 50,
    units: System = None,
    as_json: Json = False,
    plot: Plot = None,
    report: Report = None,
    out: Out = None,
) -> None:
    """Find axial force against moment, and check the file's [[forces]]."""
    outputs = Outputs(as_json, plot, report, out).checked(file)
    result = frpbeam.interaction(load_to_show(file, units), points, code=code, at=at)
    outputs.deliver(result)
    raise typer.Exit(status.FAILED if result.passed is False else status.DONE)
