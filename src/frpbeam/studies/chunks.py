"""Long runs, chunk by chunk: here, or on any `concurrent.futures.Executor`, with the same results."""

import traceback
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from textwrap import shorten
from typing import Any, NamedTuple, TypeVar

from frpbeam import __version__
from frpbeam.model.errors import ConvergenceError, InputError

T = TypeVar("T")
Progress = Callable[[int, int], None]  # done, and total
_IN_FLIGHT = 64


class WorkersLost(RuntimeError):
    """The executor cannot finish the run, through no fault of the input."""


class StoppedEarly(UserWarning):
    """The executor was lost, so a result holds only what was finished."""


class _Raised(NamedTuple):
    """The function's own error. It travels as a value, to tell it from the executor's."""

    error: Exception


def in_order(function: Callable[[Any], T], chunks: Sequence[Any], executor: Executor | None) -> Iterator[T]:
    """The result for each chunk. Raises `WorkersLost` if the executor fails."""
    if executor is None:
        yield from map(function, chunks)
        return
    waiting: deque[Future[T | _Raised]] = deque()
    refusal = None
    try:
        for chunk in chunks:
            try:
                with _blaming_the_executor():
                    waiting.append(executor.submit(_on_worker, __version__, function, chunk))
            except WorkersLost as error:  # what was sent before may be finished
                refusal = error
                break
            if len(waiting) >= _IN_FLIGHT:
                yield _next_result(waiting)
        while waiting:
            yield _next_result(waiting)
        if refusal:
            raise refusal
    finally:
        for future in waiting:
            with suppress(Exception):  # a dead executor has nothing to cancel
                future.cancel()


def _on_worker(version: str, function: Callable[[Any], T], chunk: Any) -> T | _Raised:
    if version != __version__:
        raise WorkersLost(
            f"a worker runs frpbeam {__version__}, not {version}; install {version} on it and restart it"
        )
    try:
        return function(chunk)
    except (InputError, ConvergenceError) as error:
        return _Raised(error)
    except Exception as error:
        error.add_note(f"On the worker:\n{traceback.format_exc()}")  # a traceback cannot be pickled
        return _Raised(error)


def _next_result(waiting: deque[Future[T | _Raised]]) -> T:
    with _blaming_the_executor():
        result = waiting[0].result()
    waiting.popleft()
    if isinstance(result, _Raised):
        raise result.error
    return result


@contextmanager
def _blaming_the_executor() -> Iterator[None]:
    try:
        yield
    except (WorkersLost, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # asyncio's CancelledError, which Dask may raise, is no Exception
        is_cancelled = isinstance(error, CancelledError) or not isinstance(error, Exception)
        detail = "a task was cancelled" if is_cancelled else shorten(f"{type(error).__name__}: {error}", 200)
        raise WorkersLost(
            f"the workers or their scheduler were lost ({detail}); "
            f"check that they are running, with frpbeam {__version__}, and run again"
        ) from error


@contextmanager
def until_stopped() -> Iterator[None]:
    """Ctrl-C ends the block quietly, and a lost executor ends it with a `StoppedEarly` warning."""
    try:
        yield
    except KeyboardInterrupt:
        pass
    except WorkersLost as error:
        warnings.warn(f"The run stopped early: {error}.", StoppedEarly, stacklevel=3)


def _each_of(function: Callable[[Any], T], items: Sequence[Any]) -> list[T]:
    return [function(item) for item in items]


def run_each(
    function: Callable[[Any], T], items: Sequence[Any], executor: Executor | None, progress: Progress | None
) -> list[T]:
    """One result for each item. After Ctrl-C or a lost executor, those of the first items that finished."""
    size, done = 25 if executor else 1, []
    chunks = [items[i : i + size] for i in range(0, len(items), size)]
    with until_stopped():
        for results in in_order(partial(_each_of, function), chunks, executor):
            done += results
            if progress:
                progress(len(done), len(items))
    return done
