"""Read files within a size limit, write them without ever losing one, and make text safe to write."""

import errno
import os
import re
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from frpbeam.model.errors import InputError, refuse

PathLike = str | os.PathLike[str]
PLOT_SUFFIXES = ("png", "svg", "pdf")
DRAWING_SUFFIXES = ("dxf", "pdf", "svg", "png")
REPORT_SUFFIXES = ("html", "pdf")
TABLE_SUFFIXES = ("csv", "xlsx")
_ILLEGIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")
_REMEDIES: dict[int | None, str] = {
    errno.ENAMETOOLONG: "choose a shorter name",
    errno.ENOSPC: "free some space, or choose another disk",
    errno.EACCES: "close it if it is open elsewhere, or choose another folder",
}


def legible(text: str) -> str:
    """Return text with a space for each control code, and for whatever else XML and HTML cannot hold.

    Tabs and line feeds are kept.
    """
    return _ILLEGIBLE.sub(" ", text)


def read_bytes(path: PathLike, limit: int) -> bytes:
    """Return a file's bytes. Raise `InputError` if it cannot be read, or has over `limit` bytes."""
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1) if os.fstat(file.fileno()).st_size <= limit else None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise refuse(str(path), f"cannot be read ({reason}); check the path") from None
    if data is None or len(data) > limit:
        raise refuse(str(path), f"is over the size limit of {limit // 10**6} MB")
    return data


def check_output(path: PathLike, suffixes: Iterable[str], inputs: Iterable[PathLike] = ()) -> str:
    """Check that a path is safe to write, and return its suffix in lower case, such as "pdf".

    `suffixes` are those allowed, without their dots. `inputs` are the files being read, which must not be
    overwritten. Raise `InputError` if the suffix is not allowed, if the path is an input, if its folder is
    missing, or if it is a folder or a device.
    """
    target, suffixes = Path(path), list(suffixes)
    try:
        is_special = not stat.S_ISREG(target.stat().st_mode)
    except (FileNotFoundError, NotADirectoryError):
        is_special = False
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None
    if any(target.exists() and os.path.exists(source) and target.samefile(source) for source in inputs):
        raise refuse(str(path), "is an input; choose another name for the output")
    kind = target.suffix.lower().lstrip(".")
    if kind not in suffixes:
        raise refuse(str(path), f"must end in {' or '.join('.' + suffix for suffix in suffixes)}")
    if not target.parent.is_dir() or is_special:
        raise refuse(str(path), "cannot be written; name a file in a folder that exists")
    return kind


def _unwritable(path: PathLike, error: Exception) -> InputError:
    """Return the error for a path that could not be written, with the remedy that fits the cause."""
    reason = getattr(error, "strerror", None) or error
    remedy = _REMEDIES.get(getattr(error, "errno", None), "choose another name or folder")
    return refuse(str(path), f"cannot be written ({reason}); {remedy}")


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path to write to, which replaces `path` only if the block ends without an error.

    The new file takes the permissions of the old one. A failure to write raises `InputError`.
    """
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{secrets.token_hex(6)}{target.suffix}")
    try:
        before = target.stat() if os.name == "posix" and target.exists() else None
        if before:
            scratch.touch(0o600)  # a private file is never open to others, even while it is written
        yield scratch
        if before:
            _inherit_permissions(scratch, before)
        os.replace(scratch, target)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def _inherit_permissions(path: Path, before: os.stat_result) -> None:
    """Give a file the old one's owner, group and mode, as far as the user and the file system allow."""
    for owner, group in ((-1, before.st_gid), (before.st_uid, -1)):
        with suppress(OSError):
            os.chown(path, owner, group)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(before.st_mode))


def write_bytes(path: PathLike, data: bytes) -> None:
    """Write bytes to a file. Any old file is replaced only once the new one is whole."""
    with replacing(path) as scratch:
        scratch.write_bytes(data)
