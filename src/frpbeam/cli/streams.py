"""Standard output and error that never raise in mid-command, so that a closed pipe leaves the verdict."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any

from frpbeam.report.render.printable import printable

_READER_LEFT = (errno.EPIPE, errno.ECONNRESET, errno.EBADF, errno.EINVAL)  # the last is Windows's EPIPE


class _Forgiving(io.TextIOBase):
    """A text stream that drops all text from the first failure of the stream that it wraps.

    That stream is None if it was closed at the start.
    """

    def __init__(self, stream: Any) -> None:
        self.stream = stream
        self.failure: OSError | None = None
        if hasattr(stream, "reconfigure"):
            with self._noting_failure():
                stream.reconfigure(errors="replace")

    @property
    def encoding(self) -> str:  # type: ignore[override]
        """The text encoding of the wrapped standard output or error, or UTF-8 if it has none."""
        return getattr(self.stream, "encoding", None) or "utf-8"

    def isatty(self) -> bool:
        """Say whether the wrapped stream is a terminal."""
        return bool(self.stream and self.stream.isatty())

    def fileno(self) -> int:
        """Return the file descriptor of the wrapped stream."""
        return self.stream.fileno() if self.stream else super().fileno()

    def write(self, text: str) -> int:
        """Write text to standard output or error, and return its length, even if the text was lost.

        A failure, such as a closed pipe, is recorded and not raised. All later text is dropped.
        """
        if not isinstance(text, str):  # this is how Click tells text streams from binary ones
            raise TypeError("write() takes text")
        if self.stream:
            with self._noting_failure():
                self.stream.write(text)
        return len(text)

    def flush(self) -> None:
        """Flush standard output or error, unless it has failed or is closed. A failure is only recorded."""
        if self.stream and not self.stream.closed:
            with self._noting_failure():
                self.stream.flush()

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Python flushes the stream again at exit, and would change the status if that failed.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self.stream.fileno())
            self.stream, self.failure = None, error


class OutputLost(Exception):
    """Standard output could not hold what was printed."""


@contextmanager
def forgiving_streams() -> Iterator[None]:
    """Replace standard output and error with streams that never raise while a command runs.

    A reader that left, such as `head`, has what it wanted. Any other loss ends in `OutputLost`.
    """
    out: Any = _Forgiving(sys.stdout)
    err: Any = _Forgiving(sys.stderr)
    with redirect_stdout(out), redirect_stderr(err):
        try:
            yield
        finally:
            out.flush()
            if is_lost := out.failure and out.failure.errno not in _READER_LEFT:
                tell(f"Error: the printed output is cut short ({out.failure.strerror}); send it elsewhere")
            err.flush()
    if is_lost:
        raise OutputLost


def tell(line: str) -> None:
    """Print a line for the user on standard error."""
    print(printable(line, sys.stderr), file=sys.stderr)
