"""`frpbeam detail`."""

from pathlib import Path
from typing import Annotated

import frpbeam
from frpbeam.cli.shared import BeamFile, Json, Outputs, System, load_to_show, option


def detail(
    file: BeamFile,
    out: Annotated[Path | None, option("--out", "Save the schedule: .xlsx or .csv.", "PATH")] = None,
    drawing: Annotated[
        Path | None, option("--drawing", "Save the drawing: .dxf, .pdf, .svg or .png.", "PATH")
    ] = None,
    report: Annotated[
        Path | None, option("--report", "Save the schedule with its drawing: .html or .pdf.", "PATH")
    ] = None,
    units: System = None,
    as_json: Json = False,
) -> None:
    """List the bar schedule and its quantities, and draw the bars."""
    outputs = Outputs(as_json, report=report, out=out, drawing=drawing).checked(file)
    outputs.deliver(frpbeam.detail_beam(load_to_show(file, units)))
