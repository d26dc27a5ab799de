"""Run a long job in chunks, in this process or on any `concurrent.futures.Executor`.

The results are the same, and in the same order, wherever the chunks run.
"""

import traceback
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from textwrap import shorten
from typing import NamedTuple, TypeVar

from frpbeam import __version__
from frpbeam.model.errors import ConvergenceError, InputError

Item = TypeVar("Item")
T = TypeVar("T")
Progress = Callable[[int, int], None]  # is called with the number done, and the total
_IN_FLIGHT = 64  # the most chunks sent ahead; it bounds the memory, and what must be cancelled
_ITEMS_IN_A_CHUNK = 25  # on an executor, so that the work outweighs the cost of sending it


class WorkersLost(RuntimeError):
    """The error that says that the executor cannot finish the run, through no fault of the input."""


class StoppedEarly(UserWarning):
    """The warning that the executor was lost, so that a result holds only what was finished."""


class _ErrorOfFunction(NamedTuple):
    """An error that the job's own function raised.

    The worker returns it as a value, so that it can be told from an error of the executor.
    """

    error: Exception


def in_order(function: Callable[[Item], T], chunks: Sequence[Item], executor: Executor | None) -> Iterator[T]:
    """Yield `function(chunk)` for each chunk, in order; from the executor's workers if there is one.

    Raises `WorkersLost` if the executor fails, after yielding the results that came before the failure.
    """
    if executor is None:
        yield from map(function, chunks)
        return
    waiting: deque[Future[T | _ErrorOfFunction]] = deque()
    refusal = None
    try:
        for chunk in chunks:
            try:
                with _errors_as_workers_lost():
                    waiting.append(executor.submit(_on_worker, __version__, function, chunk))
            except WorkersLost as error:  # the chunks that were sent before may still be finished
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


def _on_worker(version: str, function: Callable[[Item], T], chunk: Item) -> T | _ErrorOfFunction:
    """Return the result of one chunk, or its error. `version` is that of the frpbeam that sent the chunk."""
    if version != __version__:
        raise WorkersLost(
            f"a worker runs frpbeam {__version__}, not {version}; install {version} on it and restart it"
        )
    try:
        return function(chunk)
    except (InputError, ConvergenceError) as error:
        return _ErrorOfFunction(error)
    except Exception as error:
        error.add_note(f"On the worker:\n{traceback.format_exc()}")  # a traceback cannot be pickled
        return _ErrorOfFunction(error)


def _next_result(waiting: deque[Future[T | _ErrorOfFunction]]) -> T:
    """Wait for the oldest chunk, take it off the queue, and return its result or raise its error."""
    with _errors_as_workers_lost():
        result = waiting[0].result()
    waiting.popleft()
    if isinstance(result, _ErrorOfFunction):
        raise result.error
    return result


@contextmanager
def _errors_as_workers_lost() -> Iterator[None]:
    """Turn any error of the executor in the `with` block into `WorkersLost`."""
    try:
        yield
    except (WorkersLost, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # asyncio's CancelledError, which Dask may raise, is no Exception
        if isinstance(error, CancelledError) or not isinstance(error, Exception):
            detail = "a task was cancelled"
        else:
            detail = shorten(f"{type(error).__name__}: {error}", 200)
        raise WorkersLost(
            f"the workers or their scheduler were lost ({detail}); "
            f"check that they are running, with frpbeam {__version__}, and run again"
        ) from error


@contextmanager
def until_stopped() -> Iterator[None]:
    """Run a `with` block until it ends or is stopped, and let the code after the block go on.

    Ctrl-C ends the block quietly. A lost executor ends it with a `StoppedEarly` warning.
    """
    try:
        yield
    except KeyboardInterrupt:
        pass
    except WorkersLost as error:
        warnings.warn(f"The run stopped early: {error}.", StoppedEarly, stacklevel=3)


def _run_chunk(function: Callable[[Item], T], items: Sequence[Item]) -> list[T]:
    return [function(item) for item in items]


def run_each(
    function: Callable[[Item], T], items: Sequence[Item], executor: Executor | None, progress: Progress | None
) -> list[T]:
    """Return `function(item)` for each item, in order; from the executor's workers if there is one.

    `progress`, if given, is called with the number of items done and the total. After Ctrl-C or a lost
    executor, nothing is raised and the list is shorter: it has the results of the first items that finished.
    """
    size = _ITEMS_IN_A_CHUNK if executor else 1
    chunks = [items[start : start + size] for start in range(0, len(items), size)]
    done: list[T] = []
    with until_stopped():
        for results in in_order(partial(_run_chunk, function), chunks, executor):
            done += results
            if progress:
                progress(len(done), len(items))
    return done
