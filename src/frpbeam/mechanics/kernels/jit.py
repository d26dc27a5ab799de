"""Numba's decorators, set up once. Only the kernels import this, so nothing else pays for Numba."""

import logging
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, NoReturn

from frpbeam.model.errors import refuse

try:
    import numba
except (ImportError, OSError) as error:  # some platforms have no wheel, and the code checks need none
    _WHY_ABSENT = str(error)
else:
    _WHY_ABSENT = ""


def inner(function: Callable[..., Any], inline: bool = False) -> Any:
    """Return a function compiled by Numba, to be called only from other compiled code.

    It must allocate nothing, as it has no reference counts. With `inline`, its code is copied into each of
    its callers.
    """
    return _compiled(function, no_cpython_wrapper=True, forceinline=inline)


def inlined(function: Callable[..., Any]) -> Any:
    """Return a function compiled by Numba, whose code is copied into each compiled function that calls it.

    Only compiled code may call it, and it must allocate nothing.
    """
    return inner(function, inline=True)


def kernel(function: Callable[..., Any]) -> Any:
    """Return a function compiled by Numba for Python to call, and cached on disk if that is possible.

    The caller allocates every array. Without Numba, the function refuses the analysis when it is called.
    """
    compiled = _compiled(function)
    try:
        from frpbeam.mechanics.kernels.kernel_cache import keep_on_disk

        keep_on_disk(compiled)
    except Exception as error:  # no folder can be written, or Numba's insides have changed
        logging.getLogger("frpbeam").debug("%s is compiled in every run: %r", function.__name__, error)
    return compiled


def _compiled(function: Callable[..., Any], **tuning: bool) -> Any:
    """Return a function compiled by Numba; without Numba, one that refuses the analysis when called."""
    if _WHY_ABSENT:
        return wraps(function)(lambda *arguments: _refuse_without_numba())
    requested = {"no_cfunc_wrapper": True, "_nrt": False, **tuning}
    options: dict[str, Any] = {name: value for name, value in requested.items() if _is_an_option(name)}
    return numba.njit(error_model="numpy", nogil=True, **options)(function)


@cache
def _is_an_option(name: str) -> bool:
    """Say whether this Numba has an option. Ours only save time, and Numba does not promise to keep them."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return False
    return hasattr(CPUTargetOptions, name)


def _refuse_without_numba() -> NoReturn:
    raise refuse(
        "",
        f"the nonlinear analysis needs Numba, which cannot be loaded ({_WHY_ABSENT}); run pip install numba, "
        "or use Python 3.12 or 3.13 on an Intel Mac or Windows on ARM. check and design work without it",
    )


def _announce_compiling() -> None:
    """Have one message logged when Numba first compiles one of our kernels, to explain the wait."""
    from numba.core import event

    class CompileListener(event.Listener):
        """A listener to Numba's compiler that logs one message."""

        has_announced = False

        def on_start(self, started: event.Event) -> None:
            """Log that the solver is being compiled, when Numba first compiles a frpbeam function."""
            if not self.has_announced and started.data["dispatcher"].py_func.__module__.startswith("frpbeam"):
                self.has_announced = True
                logging.getLogger("frpbeam").info("Compiling the solver, once; this takes a few seconds.")

        def on_end(self, ended: event.Event) -> None:
            """Do nothing when Numba finishes compiling a function. Numba requires this method."""

    event.register("numba:compile", CompileListener())


if not _WHY_ABSENT:
    _announce_compiling()
