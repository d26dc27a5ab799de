"""`frpbeam service`."""

import frpbeam
from frpbeam.cli.shared import BeamFile, Json, Out, Outputs, Plot, Report, System, load_to_show


def service(
    file: BeamFile,
    units: System = None,
    as_json: Json = False,
    plot: Plot = None,
    report: Report = None,
    out: Out = None,
) -> None:
    """Find deflections and crack widths, now and over the years."""
    outputs = Outputs(as_json, plot, report, out).checked(file)
    outputs.deliver(frpbeam.analyse_service(load_to_show(file, units)))
