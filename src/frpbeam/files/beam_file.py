"""Read and write beam files, in TOML or JSON."""

import dataclasses
import json
import math
import re
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from frpbeam.files.decoding import decode
from frpbeam.files.text import PathLike, check_output, read_bytes, write_bytes
from frpbeam.model.beam import Beam
from frpbeam.model.errors import InputError, refuse
from frpbeam.model.input.build import build_beam
from frpbeam.model.notice import Notice

SIZE_LIMIT = 1_000_000  # bytes


class BeamText(NamedTuple):
    """A beam file as read, before any check: its keys, its text, and any warnings on its encoding."""

    document: dict[str, Any]
    text: str
    notices: list[Notice]


def load(path_or_dict: PathLike | Mapping[str, Any]) -> Beam:
    """Read and check a beam file, or a dict with the same keys, and return the `Beam`.

    Raise `InputError` with every fault that is found.
    """
    if isinstance(path_or_dict, Mapping):
        return build_beam(path_or_dict)
    return load_with(path_or_dict)


def load_with(path: PathLike, **changes: object) -> Beam:
    """Read and check a TOML or JSON beam file with some top-level keys replaced, and return the `Beam`.

    Each of `changes` replaces or adds a whole key, such as `code`. The file itself is not changed. Raise
    `InputError` with every fault that is found.
    """
    document, text, notices = read_document(path)
    beam = build_beam(document | changes)
    return dataclasses.replace(beam, notices=(*notices, *beam.notices), _source=text)


def save(beam: Beam, path: PathLike) -> None:
    """Write a beam file, as .toml or .json.

    TOML keeps the comments of the file that the beam was loaded from, and of any file that it replaces.
    """
    write_document(beam.to_dict(), path, beam._source)


def read_document(path: PathLike) -> BeamText:
    """Return a beam file's contents as a dict, with its text and any warning on its encoding.

    The contents are not checked as a beam. Raise `InputError` if the file cannot be read, is empty, or is not
    valid TOML or JSON.
    """
    text, notices = read_text(path)
    return BeamText(parse_document(text, Path(path).name), text, notices)


def read_text(path: PathLike) -> tuple[str, list[Notice]]:
    """Return a beam file's text, and a warning if its encoding had to be assumed.

    Raise `InputError` if the file cannot be read, is over 1 MB, or is not text.
    """
    return decode(read_bytes(path, SIZE_LIMIT), Path(path).name)


def parse_document(text: str, name: str) -> dict[str, Any]:
    """Return a beam file's TOML or JSON text as a nested dict, without checking that it makes a beam.

    `name` is the file's name, for messages. The text is read as JSON if it opens with "{" or the name ends in
    .json. Raise `InputError` if the text is invalid or empty.
    """
    is_json = _is_json(text) or name.lower().endswith(".json")
    if re.search(r"^[ \t\[]*(?:[\w-]{1,60}\.){20}", text, re.M):  # tomllib takes quadratic time on these
        raise refuse(name, "is nested deeper than the limit of 6 levels")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
        document = _plain_data(document)
    except RecursionError:
        raise refuse(name, "is nested deeper than the limit of 6 levels") from None
    except ValueError as error:
        if is_json:
            raise refuse(name, f"is not valid JSON: {error}") from None
        hint = 'quote units, as in "35 MPa", and use decimal points'
        raise refuse(name, f"is not valid TOML: {error}; {hint}") from None
    if not isinstance(document, dict) or not document:
        raise refuse(name, "holds no beam; `frpbeam new beam.toml` writes one to start from")
    return document


def _is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def _plain_data(value: object) -> Any:
    """Return a value in JSON's own types, such that `load` reads it as it reads the original.

    Dates, infinities and Pint quantities become text.
    """
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value[()]
    if value is None:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, int | np.integer):
        return int(value)
    if isinstance(value, float | np.floating) and math.isfinite(value):
        return float(value if isinstance(value, float) else str(value))  # a float32's 0.3 stays 0.3
    if isinstance(value, Mapping):
        return {str(key): _plain_data(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        with suppress(TypeError):  # a single Pint quantity only claims to be iterable
            return [_plain_data(item) for item in value]
    return str(value)


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Return a JSON object's pairs as a dict, and raise ValueError if a key is given twice."""
    table: dict[str, object] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f'the key "{key}" is given twice')
        table[key] = value
    return table


def to_toml(document: Mapping[str, object], original: str = "") -> str:
    """Return `document`, a beam file's contents, as TOML text. Keys whose value is None are left out.

    `original` is the text of an earlier version of the file, if any. All its comments are kept, and so is its
    layout where that can hold the new contents.
    """
    from frpbeam.files.toml.edit import edited, with_comments_of

    wanted = _without_nulls(_plain_data(document))
    if original.strip() and not _is_json(original):
        with suppress(ValueError, RecursionError):  # the original is broken, or cannot hold the change
            text = edited(original, parse_document(original, "original"), wanted)
            if _plain_data(tomllib.loads(text)) == wanted:
                return with_comments_of(original, text)
    return with_comments_of(original, edited("", {}, wanted))


def _without_nulls(value: object) -> Any:
    """Return data that TOML can hold: a key of None is dropped, and a None in a list becomes ""."""
    if isinstance(value, Mapping):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    if isinstance(value, list):
        return ["" if item is None else _without_nulls(item) for item in value]
    return value


def write_document(document: Mapping[str, object], path: PathLike, original: str = "") -> None:
    """Write `document`, a beam file's contents, as .toml or .json by the path's suffix.

    The contents are not checked as a beam. `original` is the text that the document came from. TOML keeps its
    comments, and those of any file that it replaces. Raise `InputError` if the path cannot be written.
    """
    if check_output(path, ("toml", "json")) == "json":
        text = json.dumps(_plain_data(document), indent=2, ensure_ascii=False) + "\n"
    else:
        text = _toml_over(_text_if_any(path), document, original)
    write_bytes(path, text.encode("utf-8", "replace"))


def _toml_over(replaced: str, document: Mapping[str, object], original: str) -> str:
    """Return TOML in the layout of the `replaced` text; or of the original, if that has other comments."""
    from frpbeam.files.toml.edit import lacking_comments, with_comments_of

    if replaced and not lacking_comments(original, replaced):
        return to_toml(document, replaced)
    return with_comments_of(replaced, to_toml(document, original))


def _text_if_any(path: PathLike) -> str:
    try:
        return read_text(path)[0]
    except InputError:
        return ""


def example_files(with_studies: bool = False) -> list[Path]:
    """Return the paths of the example beam files, sorted. `with_studies` adds those in subfolders."""
    package = Path(__file__).parents[1]
    # A wheel carries the examples inside the package; a checkout has them at its root.
    folder = package / "examples"
    if not folder.is_dir():
        folder = package.parents[1] / "examples"
    return sorted(folder.glob("**/*.toml" if with_studies else "*.toml"))
