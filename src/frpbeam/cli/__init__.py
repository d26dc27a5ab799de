"""The command line. Exit status: 0 done, 1 a check failed or no design exists, 2 bad input."""

import gc
import logging
import os
import sys
import warnings
from typing import Annotated, Any

import typer

from .. import __version__
from ..model.errors import ConvergenceError, InputError
from ..report.printable import printable
from . import beam_commands, other_commands, study_commands

BAD_INPUT, NOT_CONVERGED = 2, 3
_COMMANDS = (
    other_commands.new,
    beam_commands.section,
    beam_commands.analyse,
    beam_commands.check,
    beam_commands.design,
    study_commands.batch,
    study_commands.sweep,
    study_commands.reliability,
    study_commands.validate,
    other_commands.methods,
    other_commands.serve,
)
app = typer.Typer(
    add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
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


def _complain(lines: Any) -> None:
    for line in lines:
        print(printable(line, sys.stderr), file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    gc.set_threshold(20_000)  # collecting during the imports would cost a tenth of a short run
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    logger, handler = logging.getLogger("frpbeam"), logging.StreamHandler()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: _complain([f"Warning: {message}"])
            warnings.filterwarnings("ignore", "Glyph")  # said once already, with the remedy
            app(arguments, prog_name="frpbeam")
    except InputError as error:
        _complain(f"Error: {problem}" for problem in error.problems)
        sys.exit(BAD_INPUT)
    except ConvergenceError as error:
        _complain([f"Error: {error}"])
        sys.exit(NOT_CONVERGED)
    except BrokenPipeError:  # the reader, such as `head`, has what it wanted
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    finally:
        logger.removeHandler(handler)
        gc.freeze()  # and as much again at exit
