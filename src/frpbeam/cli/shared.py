"""Options that several commands take, and the one way in which they all deliver a result.

Nothing heavy is imported at the top of a command module, which keeps `--help` quick.
"""

import json
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from frpbeam.cli import status
from frpbeam.cli.streams import tell
from frpbeam.files.text import DRAWING_SUFFIXES, PLOT_SUFFIXES, REPORT_SUFFIXES, TABLE_SUFFIXES, check_output
from frpbeam.model.errors import refuse

if TYPE_CHECKING:
    from frpbeam.model.beam import Beam
    from frpbeam.model.result import Result


def option(flag: str, help: str, metavar: str | None = None) -> typer.models.OptionInfo:
    """Return a command-line option such as "--out", whose help does not show its default.

    `metavar` is the word that stands for the option's value in the help, such as "PATH".
    """
    return typer.Option(flag, help=help, metavar=metavar, show_default=False)


BeamFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="A beam file, .toml or .json.", show_default=False)
]
Json = Annotated[bool, option("--json", "Print the result as JSON, in N, mm and MPa.")]
Plot = Annotated[Path | None, option("--plot", "Save a figure: .png, .svg or .pdf.", "PATH")]
Report = Annotated[Path | None, option("--report", "Save a calculation report: .html or .pdf.", "PATH")]
Short = Annotated[bool, option("--short", "Keep the report to about two pages, without the calculation.")]
Full = Annotated[bool, option("--full", "Print every check, the reactions, the clauses and all notes.")]
Out = Annotated[Path | None, option("--out", "Save a table: .csv or .xlsx.", "PATH")]
System = Annotated[
    str | None, option("--units", "Show results in SI or US units, whatever the file says.", "SI|US")
]
Place = Annotated[str | None, option("--at", 'A place along the beam, with its unit: "3 m".', "X")]
OwnCode = Annotated[str | None, option("--code", "A design code; the file's own by default.", "ID")]
Scheduler = Annotated[
    str | None, option("--scheduler", "Run on the Dask cluster at this address.", "ADDRESS")
]


class Outputs(NamedTuple):
    """The outputs that the user asked a command for: JSON or text, and the files to save."""

    as_json: bool = False
    plot: Path | None = None
    report: Path | None = None
    out: Path | None = None
    short: bool = False
    drawing: Path | None = None

    def checked(self, *inputs: Path | None) -> "Outputs":
        """Check the paths of a command's output files before any work is done, and return this same object.

        `inputs` are the files that the command reads; any that is None is skipped. Raises `InputError` if an
        output has the wrong suffix, would overwrite an input, or shares its name with the report, or if
        `--short` is given with no report.
        """
        wanted = ((self.plot, PLOT_SUFFIXES), (self.report, REPORT_SUFFIXES), (self.out, TABLE_SUFFIXES))
        for path, suffixes in (*wanted, (self.drawing, DRAWING_SUFFIXES)):
            if path:
                check_output(path, suffixes, filter(None, inputs))
        for noun, path in (("plot", self.plot), ("drawing", self.drawing)):
            if path and self.report and path.resolve() == self.report.resolve():
                raise refuse(str(path), f"is named for both the {noun} and the report; give two names")
        if self.short and not self.report:
            raise refuse("--short", "shortens a report; add --report PATH, or leave it out")
        return self

    def deliver(self, result: "Result", overview: bool = False, **summary_options: bool) -> None:
        """Save the files that the user asked a command for, and then print the result as JSON or as text.

        The text is a short overview if `overview` is true, and else the full summary, which takes the
        `summary_options`, such as full=True. The files come first, so that a reader who stalls or presses
        Ctrl-C loses none of them.
        """
        from frpbeam.report import output

        for path, write in (
            (self.out, output.write_table),
            (self.plot, output.plot),
            (self.drawing, output.write_drawing),
            (self.report, partial(output.write_report, short=self.short)),
        ):
            if path:
                write(result, path)
        if self.as_json:
            print(json.dumps(result.to_dict(), allow_nan=False))
        else:
            from frpbeam.report.render.terminal import NARROW, show

            if overview:
                show(output.overview(result), piped_width=NARROW)
            else:
                show(output.summary(result, **summary_options))
        for path in filter(None, (self.out, self.plot, self.drawing, self.report)):
            wrote(path)


def wrote(path: Path) -> None:
    """Tell the user, on standard error, that a file or a folder was written."""
    tell(f"Wrote {path}")


def load_beam(file: Path, system: str | None) -> "Beam":
    """Return the beam of a beam file. A `system` of "SI" or "US" replaces the file's own `units` key.

    That also changes the defaults and limits that depend on the units. None keeps the file's own units.
    """
    from frpbeam.files.beam_file import load_with

    if system:
        return load_with(file, units=system)
    return load_with(file)


def load_to_show(file: Path, system: str | None) -> "Beam":
    """Return the beam of a beam file, with its results shown in `system`: "SI", "US", or None for its own.

    The file's own units choose some defaults and limits, and showing other units must not change those.
    """
    from dataclasses import replace

    shown = load_beam(file, system)
    if not system:
        return shown
    own = load_beam(file, None)
    return replace(own, notices=shown.notices, file=own.file.model_copy(update={"units": shown.file.units}))


def pairs(flag: str, entries: list[str] | None) -> dict[str, str]:
    """Return the KEY=VALUE entries of a repeated command-line option as a dict, which is empty for None.

    An entry with no "=", or a repeated key, raises an `InputError` that names the option's `flag`, such as
    "--vary".
    """
    found = {}
    for entry in entries or ():
        key, equals, value = entry.partition("=")
        if not equals or key.strip() in found:
            raise refuse(flag, f'"{entry}" must be KEY=VALUE, with each key given once')
        found[key.strip()] = value
    return found


class LongRun:
    """The `executor` and `progress` arguments of a long run, and the status if it ends unfinished."""

    def __init__(self) -> None:
        self.arguments: dict[str, Any] = {}
        self.unfinished_status = status.INTERRUPTED


@contextmanager
def running(scheduler: str | None) -> Iterator[LongRun]:
    """Set up a batch, a sweep or a reliability run, and yield the `LongRun` that holds its keyword arguments.

    `scheduler` is the address of a Dask cluster, or None to run on this computer. The arguments are
    `progress`, which draws a bar on a terminal, and with a cluster its `executor`. If the cluster is lost,
    the `LongRun`'s `unfinished_status` becomes the exit status for that.
    """
    from frpbeam.studies.chunks import StoppedEarly

    run, usual_display = LongRun(), warnings.showwarning

    def show_warning(message: Warning | str, category: type[Warning], *place: Any) -> None:
        """Print a Python warning. One for a lost cluster is shown as an error, and sets the exit status.

        This replaces `warnings.showwarning`; `place` is its other arguments, such as the file and the line.
        """
        if category is StoppedEarly:
            run.unfinished_status = status.WORKERS_LOST
            tell(f"Error: {message}")
        else:
            usual_display(message, category, *place)

    with ExitStack() as stack:
        if scheduler is not None:
            from frpbeam.cli.cluster import cluster_at

            run.arguments["executor"] = stack.enter_context(cluster_at(scheduler))
        run.arguments["progress"] = stack.enter_context(progress_bar())
        stack.enter_context(warnings.catch_warnings(action="always", category=StoppedEarly))
        warnings.showwarning = show_warning  # type: ignore[assignment]
        yield run


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """Show a progress bar on standard error, and yield the function `update(done, total)` that moves it.

    If standard error is not a terminal, no bar is shown and None is yielded.
    """
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Running", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
