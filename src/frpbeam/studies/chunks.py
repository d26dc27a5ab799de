"""Long runs, chunk by chunk: here, or on any `concurrent.futures.Executor`, with the same results."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

T = TypeVar("T")
Progress = Callable[[int, int], None]  # done, and total
_IN_FLIGHT = 64


def in_order(function: Callable[[Any], T], chunks: Sequence[Any], executor: Executor | None) -> Iterator[T]:
    if executor is None:
        yield from map(function, chunks)
        return
    waiting: deque[Future[T]] = deque()
    try:
        for chunk in chunks:
            waiting.append(executor.submit(function, chunk))
            if len(waiting) >= _IN_FLIGHT:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()


class _EachOf:
    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function

    def __call__(self, items: Sequence[Any]) -> list[Any]:
        return [self.function(item) for item in items]


def run_each(
    function: Callable[[Any], T], items: Sequence[Any], executor: Executor | None, progress: Progress | None
) -> list[T]:
    """One result for each item. After Ctrl-C, the results of those that were finished."""
    size, done = 25 if executor else 1, []
    try:
        for results in in_order(
            _EachOf(function), [items[i : i + size] for i in range(0, len(items), size)], executor
        ):
            done += results
            if progress:
                progress(len(done), len(items))
    except KeyboardInterrupt:
        pass
    return done
