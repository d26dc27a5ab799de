"""The command line: its commands, and how every way of ending becomes an exit status."""

import gc
import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from frpbeam import __version__
from frpbeam.cli import (
    beam_commands,
    detail_command,
    interaction_command,
    other_commands,
    service_command,
    status,
    study_commands,
)
from frpbeam.cli.interrupts import noticing_ctrl_c
from frpbeam.cli.streams import OutputLost, forgiving_streams, tell
from frpbeam.model.errors import ConvergenceError, InputError
from frpbeam.report.faults import describe_fault


class _Mishap(Exception):
    """Carries an error past Typer, which would otherwise end with the status of a failed check."""


class _Commands(TyperGroup):
    """The group of all commands. No stray error in a command may end with status 1."""

    def invoke(self, ctx: Any) -> Any:
        """Run the subcommand that the user typed. `ctx` is Typer's context, which holds the parsed arguments.

        Typer would turn some stray errors, such as a broken pipe, into exit status 1, which means a failed
        check. They are raised as `_Mishap` instead.
        """
        try:
            return super().invoke(ctx)
        except (EOFError, BrokenPipeError, SystemExit) as error:  # these would end with status 1
            raise _Mishap(error) from error


_COMMANDS = (
    other_commands.new,
    beam_commands.section,
    interaction_command.interaction,
    beam_commands.analyse,
    service_command.service,
    beam_commands.check,
    beam_commands.design,
    detail_command.detail,
    study_commands.batch,
    study_commands.sweep,
    study_commands.reliability,
    study_commands.validate,
    other_commands.methods,
    other_commands.serve,
)
app = typer.Typer(
    cls=_Commands,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for _command in _COMMANDS:
    app.command()(_command)
app.command("analyze", hidden=True)(beam_commands.analyse)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"frpbeam {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Analyse, check and design concrete beams and one-way slabs reinforced with FRP bars."""


def main(arguments: list[str] | None = None) -> None:
    """Run the `frpbeam` command line on `arguments`, or on `sys.argv` if None, and exit the process.

    The exit status is 0 if all is well, 1 for a failed check or no design, 2 for bad input or lost output, 3
    if a solver did not converge, 4 for lost workers, 5 for an unexpected error, and 130 after Ctrl-C.
    """
    gc.set_threshold(20_000)  # collecting during the imports would cost a tenth of a short run
    try:
        with forgiving_streams(), _notices_shown():
            ending = _run(arguments)
    except KeyboardInterrupt:
        ending = status.INTERRUPTED
    except OutputLost:
        ending = max(ending, status.BAD_INPUT)
    gc.freeze()  # and as much again at exit
    sys.exit(ending)


@contextmanager
def _notices_shown() -> Iterator[None]:
    """Show frpbeam's log messages and Python's warnings on standard error, one line each."""
    logger, handler = logging.getLogger("frpbeam"), logging.StreamHandler()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: tell(f"Warning: {message}")
            warnings.filterwarnings("ignore", "Glyph")  # said once already, with the remedy
            yield
    finally:
        logger.removeHandler(handler)


def _run(arguments: list[str] | None) -> int:
    """Run one command, and return its exit status."""
    with noticing_ctrl_c() as ctrl_c:
        try:
            app(arguments, prog_name="frpbeam")
        except SystemExit as stop:
            return status.INTERRUPTED if ctrl_c.is_set() else int(stop.code or status.DONE)
        except BaseException as error:  # a panic in a Rust library is no Exception
            if ctrl_c.is_set() or isinstance(error, KeyboardInterrupt):
                return status.INTERRUPTED
            return _explain(error.args[0] if isinstance(error, _Mishap) else error)
    return status.DONE


def _explain(error: BaseException) -> int:
    """Say what went wrong, and return the exit status for it."""
    from frpbeam.studies.chunks import WorkersLost

    if isinstance(error, InputError):
        for problem in error.problems:
            tell(f"Error: {problem}")
        return status.BAD_INPUT
    if isinstance(error, ConvergenceError | WorkersLost):
        tell(f"Error: {error}")
        return status.WORKERS_LOST if isinstance(error, WorkersLost) else status.NOT_CONVERGED
    tell(f"Error: {describe_fault(error)}")
    return status.UNEXPECTED
