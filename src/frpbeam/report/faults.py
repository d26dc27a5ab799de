"""A short account of an error that frpbeam did not expect, in place of its traceback."""

import traceback
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def describe_fault(error: BaseException) -> str:
    """One line, with the last place in frpbeam that the error passed through."""
    if isinstance(error, MemoryError):
        return "frpbeam ran out of memory; close other programs, or run fewer cases at once"
    places = [
        f" at {Path(frame.filename).relative_to(_PACKAGE).as_posix()}:{frame.lineno}"
        for frame in traceback.extract_tb(error.__traceback__)
        if Path(frame.filename).is_relative_to(_PACKAGE)
    ]
    detail = " ".join(str(error).split())[:300]
    return (
        f"frpbeam met an unexpected {type(error).__name__}{places[-1] if places else ''}"
        f"{f' ({detail})' if detail else ''}; please report it, with the input"
    )
