"""Numba's decorators, set up once. Only the kernels import this, so nothing else pays for Numba."""

import logging
from collections.abc import Callable
from typing import Any

from numba import njit
from numba.core import event

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True, "_nrt": False}


def inner(function: Callable[..., Any], inline: bool = False) -> Any:
    """A function that only kernels call. It allocates nothing, which spares it reference counting."""
    options: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "forceinline": inline}
    return njit(**options)(function)


def inlined(function: Callable[..., Any]) -> Any:
    return inner(function, inline=True)


def kernel(function: Callable[..., Any]) -> Any:
    """A function that Python calls. The caller allocates every array."""
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # neither the install folder nor the user's cache can be written
        return njit(**_OPTIONS)(function)


class _CompileNotice(event.Listener):
    given = False

    def on_start(self, started: Any) -> None:
        if not self.given and started.data["dispatcher"].py_func.__module__.startswith("frpbeam"):
            self.given = True
            logging.getLogger("frpbeam").info("Compiling the solver, once; this takes a few seconds.")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
