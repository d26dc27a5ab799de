"""Notice Ctrl-C even where a library swallows it or turns it into another error."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def noticing_ctrl_c() -> Iterator[threading.Event]:
    """Yield an event that is set once Ctrl-C has been pressed. `KeyboardInterrupt` is raised as usual."""
    pressed, usual_hook = threading.Event(), sys.unraisablehook

    def on_signal(number: int, frame: FrameType | None) -> None:
        """Handle Ctrl-C: record that it was pressed, and raise `KeyboardInterrupt`.

        Python passes the signal's `number` and the running `frame`; neither is used.
        """
        pressed.set()
        raise KeyboardInterrupt

    def on_unraisable(unraisable: "sys.UnraisableHookArgs") -> None:
        """Handle an exception that Python could not raise, such as one in a finalizer.

        A swallowed `KeyboardInterrupt` is sent to the main thread again. Any other exception is reported as
        usual, unless Ctrl-C has been pressed.
        """
        # Inside a finalizer or a callback from C, as when compiling, Python prints it and goes on.
        if issubclass(unraisable.exc_type, KeyboardInterrupt):
            again = threading.Timer(0.01, _thread.interrupt_main)
            again.daemon = True
            again.start()
        elif not pressed.is_set():
            usual_hook(unraisable)

    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield pressed
        return
    signal.signal(signal.SIGINT, on_signal)
    sys.unraisablehook = on_unraisable
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.unraisablehook = usual_hook
