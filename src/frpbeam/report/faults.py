"""A short account of an error that frpbeam did not expect, in place of its traceback."""

import traceback
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_LONGEST_MESSAGE = 300  # characters of the error's own message


def describe_fault(error: BaseException) -> str:
    """Return one line on an unexpected error, with the last place in frpbeam that it passed through."""
    if isinstance(error, MemoryError):
        return "frpbeam ran out of memory; close other programs, or run fewer cases at once"
    place = ""
    for frame in traceback.extract_tb(error.__traceback__):
        file = Path(frame.filename)
        if file.is_relative_to(_PACKAGE):
            place = f" at {file.relative_to(_PACKAGE).as_posix()}:{frame.lineno}"
    words = f"frpbeam met an unexpected {type(error).__name__}{place}"
    if message := " ".join(str(error).split())[:_LONGEST_MESSAGE]:
        words += f" ({message})"
    return f"{words}; please report it, with the input"
