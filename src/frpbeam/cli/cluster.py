"""A Dask cluster as an executor that is checked before a run, and watched during it."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from frpbeam import __version__
from frpbeam.cli.streams import tell
from frpbeam.model.errors import refuse
from frpbeam.studies.chunks import WorkersLost

if TYPE_CHECKING:
    from distributed import Client, Future

_MOST_LISTED = 5  # workers, in a message
_CONNECT_SECONDS = 10
_POLL_SECONDS = 1.0
_PATIENCE_SECONDS = 60  # with no worker, or with no answer from the scheduler


@contextmanager
def cluster_at(address: str) -> Iterator[Executor]:
    """Connect to the Dask scheduler at `address`, and yield an executor that runs calls on its workers.

    Raises `InputError` if Dask is not installed, the scheduler cannot be reached, or a worker has another
    version of frpbeam. The connection is closed when the `with` block ends.
    """
    try:
        from distributed import Client
    except ImportError:
        raise refuse("--scheduler", 'needs Dask; install it with pip install "dask[distributed]"') from None
    with _without_dasks_logs():
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise refuse(
                "--scheduler", f"cannot be reached ({error}); check the address, and that it is running"
            ) from None
        try:
            _refuse_other_versions(client)
            yield _Cluster(client)
        finally:
            with suppress(Exception):  # the results are in hand, whatever became of the scheduler
                client.close(timeout=2)


@contextmanager
def _without_dasks_logs() -> Iterator[None]:
    """Silence Dask, which logs a traceback for each broken connection. We say it once, in our own words."""
    names = [
        n for n in logging.root.manager.loggerDict if n.startswith(("distributed", "tornado", "asyncio"))
    ]
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def _refuse_other_versions(client: "Client") -> None:
    def installed() -> str:  # local, so it is sent whole and runs where frpbeam is older or absent
        """Return the version of frpbeam on the worker that runs this function."""
        try:
            import frpbeam
        except ImportError:
            return "no frpbeam"
        return f"frpbeam {frpbeam.__version__}"

    try:
        found = client.run(installed, on_error="ignore", callback_timeout=_PATIENCE_SECONDS)
    except OSError as error:
        raise WorkersLost("the scheduler does not answer; check that it is running") from error
    others = [f"{worker} has {has}" for worker, has in found.items() if has != f"frpbeam {__version__}"]
    if others:
        listed = ", ".join(others[:_MOST_LISTED])
        if len(others) > _MOST_LISTED:
            listed += f" and {len(others) - _MOST_LISTED} more"
        raise refuse(
            "--scheduler", f"worker {listed}; install frpbeam {__version__} on every worker, and restart them"
        )


class _Cluster(Executor):
    """An executor that sends each call to a Dask cluster."""

    def __init__(self, client: "Client") -> None:
        self.client = client

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
        """Start `function(*arguments, **options)` on the Dask cluster, and return at once.

        The returned task has `result()` and `cancel()`, as a future has.
        """
        return _Task(self.client, self.client.submit(function, *arguments, pure=False, **options))


class _Task:
    """A call on the cluster, with as much of `concurrent.futures.Future` as `chunks.in_order` uses."""

    def __init__(self, client: "Client", future: "Future") -> None:
        self.client = client
        self.future = future

    def cancel(self) -> None:
        """Tell the Dask cluster that the result of this submitted call is no longer needed."""
        self.future.release()

    def result(self) -> Any:
        """Wait for this call on the Dask cluster to end, and return what the called function returned.

        Raises `WorkersLost` if the cluster has no workers for 60 s. Dask itself would wait for a worker for
        ever, and in silence.
        """
        idle_since = None
        while not self._finishes_soon():
            if self._has_workers():
                idle_since = None
            elif idle_since is None:
                idle_since = time.monotonic()
                tell(f"The cluster has no workers; waiting up to {_PATIENCE_SECONDS} s for one.")
            elif time.monotonic() - idle_since > _PATIENCE_SECONDS:
                raise WorkersLost("the cluster has no workers; start some with `dask worker ADDRESS`")
        return self.future.result()

    def _finishes_soon(self) -> bool:
        from distributed import wait

        with self.client.as_current(), suppress(TimeoutError):
            wait([self.future], timeout=_POLL_SECONDS)
        return self.future.done()

    def _has_workers(self) -> bool:
        return bool(self.client.sync(self.client.scheduler.ncores, callback_timeout=_PATIENCE_SECONDS))
