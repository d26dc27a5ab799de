"""Compiled kernels on disk, under a name that changes with anything that they were compiled from.

Numba's own cache looks only at a kernel's own file, and trusts whatever it reads. Here the name is a
digest of the code and constants as they are in memory, so neither file times nor an upgrade under a
running process can pair a name with the wrong code.
"""

import hashlib
import os
import pickle
import secrets
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.dispatcher import Dispatcher
from numba.core.serialize import dumps

_CHECKSUM_SIZE = hashlib.sha256().digest_size


def keep_on_disk(dispatcher: Dispatcher) -> None:
    """Have a Numba function's compiled code cached on disk, in the folder that Numba would use.

    `dispatcher` is that function, and its cache is replaced in place. If that cannot be done, an error is
    raised and the function is left uncached.
    """
    cache = FunctionCache(dispatcher.py_func)
    if not hasattr(cache, "_cache_file") or not hasattr(dispatcher, "_cache"):
        raise NotImplementedError("this Numba keeps its cache in another way")
    cache._cache_file = _KernelFiles(Path(cache.cache_path), dispatcher)
    dispatcher._cache = cache


class _KernelFiles:
    """The cache files of one kernel: one for each signature and processor, and no index.

    A file holds a checksum, and then the compiled code.
    """

    def __init__(self, folder: Path, dispatcher: Dispatcher) -> None:
        self.folder = folder
        self.dispatcher = dispatcher
        module = dispatcher.py_func.__module__.rpartition(".")[2]
        self.stem = f"{module}.{dispatcher.py_func.__name__}.{sys.implementation.cache_tag}"

    def load(self, key: object) -> object:
        """Return a function's compiled code from the disk cache; None if its file is absent or damaged.

        `key` is Numba's key for the argument types and the processor. On None, Numba compiles afresh.
        """
        path = self._path(key)
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_SIZE], stored[_CHECKSUM_SIZE:]
        return pickle.loads(content) if checksum == _checksum(path, content) else None

    def save(self, key: object, compiled: object) -> None:
        """Write a function's compiled code to the disk cache, and remove its older versions.

        `key` is Numba's key for the argument types and the processor. A failure to write is ignored, so a
        full disk costs only the time to compile again.
        """
        path, content = self._path(key), dumps(compiled)
        scratch = path.with_suffix(f".{secrets.token_hex(4)}")
        with suppress(OSError):
            scratch.write_bytes(_checksum(path, content) + content)
            os.replace(scratch, path)
        _remove(scratch)
        self._remove_outdated()

    def flush(self) -> None:
        """Delete every cached file of this compiled function, so that it must be compiled again."""
        _remove(*self.folder.glob(f"{self.stem}.*"))

    def _version(self) -> str:
        """Return the start of the file names. It changes with the kernel's code and with the libraries."""
        libraries = (numba.__version__, llvmlite.__version__, np.__version__)
        return f"{self.stem}.{_digest((libraries, self.dispatcher))}"

    def _path(self, key: object) -> Path:
        return self.folder / f"{self._version()}.{_digest(key)}.bin"

    def _remove_outdated(self) -> None:
        current = self._version()
        _remove(*(path for path in self.folder.glob(f"{self.stem}.*") if not path.name.startswith(current)))
        _remove(*self.folder.glob("*_kernel.*.nb[ic]"))  # Numba's own, which frpbeam 1.0.0 used


def _remove(*paths: Path) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()


def _digest(value: object) -> str:
    return hashlib.sha256(repr(_described(value, set())).encode()).hexdigest()[:16]


def _described(value: Any, seen: set[FunctionType]) -> object:
    """Return plain data that is equal in two processes only if `value` compiles to the same in both."""
    if hasattr(value, "py_func"):
        return sorted(value.targetoptions.items()), _described(value.py_func, seen)
    if isinstance(value, FunctionType):
        if value in seen:
            return value.__module__, value.__qualname__
        seen.add(value)
        enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
        return _described((value.__code__, value.__defaults__, enclosed, list(_globals_of(value))), seen)
    if isinstance(value, CodeType):
        names = (value.co_names, value.co_varnames, value.co_argcount)
        return value.co_code, value.co_exceptiontable, names, _described(value.co_consts, seen)
    if isinstance(value, numba.types.BaseTuple):  # its name leaves out the order of a named tuple's fields
        return str(value), getattr(value, "fields", ()), _described(getattr(value, "types", ()), seen)
    if isinstance(value, type):
        members = getattr(value, "__members__", None) or getattr(value, "_field_defaults", {})
        return repr(value), getattr(value, "_fields", ()), _described(list(members.items()), seen)
    if isinstance(value, tuple | list):
        return getattr(value, "_fields", ()), [_described(item, seen) for item in value]
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    return value.__name__ if isinstance(value, ModuleType) else repr(value)


def _globals_of(function: FunctionType) -> Iterator[tuple[str, object]]:
    """Yield the name and value of each global that a function uses, also as an attribute of our modules."""
    names = sorted(_names_in(function.__code__))
    scopes = [function.__globals__]
    for scope in scopes:
        for name in names:
            if name not in scope:
                continue
            value = scope[name]
            yield name, value
            is_ours = isinstance(value, ModuleType) and value.__name__.partition(".")[0] == "frpbeam"
            if is_ours and not any(vars(value) is known for known in scopes):
                scopes.append(vars(value))


def _names_in(code: CodeType) -> set[str]:
    """Return the global and attribute names that some code uses, with those of its nested functions."""
    nested = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*nested)
