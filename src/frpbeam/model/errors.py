"""The two errors with which frpbeam declines to give a number, and helpers for their messages."""

import difflib
from collections.abc import Callable, Iterable
from numbers import Integral
from typing import NamedTuple


class Problem(NamedTuple):
    """One thing that is wrong with the input: the key at fault, and a message that says how to mend it."""

    key: str  # such as "bars[1].depth", where lists count from 1; empty if no one key is at fault
    message: str

    def __str__(self) -> str:
        if not self.key:
            return self.message
        return f"{self.key}: {self.message}"


class InputError(ValueError):
    """The error for bad input. `problems` holds every fault found, each with a `key` and a `message`."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[object, ...]:
        return InputError, (self.problems,)


class ConvergenceError(RuntimeError):
    """The error raised when a solver finds no equilibrium, so that there is no result."""


def refuse(key: str, message: str) -> InputError:
    """Return an `InputError` with one problem, for the caller to raise.

    `key` names the input at fault, such as "bars[1].depth", or is empty if no one input is.
    """
    return InputError([Problem(key, message)])


def require_whole(key: str, value: object, least: int, most: int) -> None:
    """Raise `InputError` unless the value is an integer from `least` to `most`, both included.

    `key` is the name of the input, for the message.
    """
    if not (isinstance(value, (int, Integral)) and least <= int(value) <= most):
        raise refuse(key, f"must be a whole number from {least} to {most:,}")


def nearest(word: str, known: Iterable[str]) -> str:
    """Return advice on an unknown word: 'did you mean ...?' if a `known` word is close, or else a list."""
    known = list(known)
    close = [option for option in known if len(word) > 3 and option.startswith(word.lower())]
    if len(close) != 1:
        close = difflib.get_close_matches(word.lower()[:60], known, n=1)
    if close:
        return f'did you mean "{close[0]}"?'
    return f"use one of: {', '.join(known)}"


def quoted(value: object) -> str:
    """Return a user's value in double quotes for a message, cut to 40 characters."""
    text = str(value)
    if len(text) > 40:
        text = text[:37] + "..."
    return f'"{text}"'


Fault = Callable[[str, str], None]  # notes a problem, from its key and its message
