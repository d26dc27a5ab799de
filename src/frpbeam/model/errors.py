"""The two ways in which frpbeam declines to give a number."""

import difflib
from collections.abc import Callable, Iterable
from numbers import Integral
from typing import Any, NamedTuple


class Problem(NamedTuple):
    """One thing wrong with the input. Lists count from 1: `bars[1]` is the first."""

    key: str
    message: str

    def __str__(self) -> str:
        return f"{self.key}: {self.message}" if self.key else self.message


class InputError(ValueError):
    """Bad input. `problems` holds every fault found, each with its key and its fix."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, (self.problems,)


class ConvergenceError(RuntimeError):
    """A solver found no equilibrium, so there is no result."""


def refuse(key: str, message: str) -> InputError:
    return InputError([Problem(key, message)])


def require_whole(key: str, value: object, least: int, most: int) -> None:
    if not (isinstance(value, (int, Integral)) and least <= int(value) <= most):
        raise refuse(key, f"must be a whole number from {least} to {most:,}")


def nearest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or all of them."""
    known = list(known)
    begun = [option for option in known if len(word) > 3 and option.startswith(word.lower())]
    close = begun if len(begun) == 1 else difflib.get_close_matches(word.lower()[:60], known, n=1)
    return f'did you mean "{close[0]}"?' if close else f"use one of: {', '.join(known)}"


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    return f'"{text if len(text) <= 40 else text[:37] + "..."}"'


Fault = Callable[[str, str], None]  # notes a problem, from its key and its message
