"""Beam files, in TOML or JSON."""

import dataclasses
import json
import math
import re
import tomllib
from collections.abc import Mapping, MutableMapping
from pathlib import Path
from typing import Any

from ..model.beam import Beam
from ..model.build import build_beam
from ..model.errors import refuse
from .text import PathLike, check_output, decode, read_bytes, write_bytes

SIZE_LIMIT = 1_000_000


def load(path_or_dict: PathLike | Mapping[str, Any]) -> Beam:
    """Read and check a beam file, or a dict with the same keys. Raises `InputError` with every fault."""
    if isinstance(path_or_dict, Mapping):
        return build_beam(path_or_dict)
    return load_with(path_or_dict)


def load_with(path: PathLike, **changes: Any) -> Beam:
    """With some top-level keys replaced."""
    text, warnings = read_text(path)
    beam = build_beam(parse_document(text, Path(path).name) | changes)
    return dataclasses.replace(beam, warnings=(*warnings, *beam.warnings))


def save(beam: Beam, path: PathLike) -> None:
    """Write a beam file, as .toml or .json."""
    write_document(beam.to_dict(), path)


def read_text(path: PathLike) -> tuple[str, list[str]]:
    return decode(read_bytes(path, SIZE_LIMIT), Path(path).name)


def parse_document(text: str, name: str) -> dict[str, Any]:
    is_json = text.lstrip().startswith("{") or name.lower().endswith(".json")
    if re.search(r"^[ \t\[]*(?:[\w-]{1,60}\.){20}", text, re.M):  # tomllib takes quadratic time on these
        raise refuse(name, "is nested deeper than the limit of 6 levels")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
        document = _like_json(document)
    except RecursionError:
        raise refuse(name, "is nested deeper than the limit of 6 levels") from None
    except ValueError as error:
        hint = "" if is_json else '; quote units, as in "35 MPa", and use decimal points'
        raise refuse(name, f"is not valid {'JSON' if is_json else 'TOML'}: {error}{hint}") from None
    if not isinstance(document, dict) or not document:
        raise refuse(name, "holds no beam; `frpbeam new beam.toml` writes one to start from")
    return document


def _like_json(value: Any) -> Any:
    """Dates and infinities become text, so that any file can travel as JSON."""
    if isinstance(value, dict):
        return {key: _like_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_like_json(item) for item in value]
    is_plain = (
        math.isfinite(value) if isinstance(value, float) else value is None or isinstance(value, str | int)
    )
    return value if is_plain else str(value)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f'the key "{key}" is given twice')
        table[key] = value
    return table


def to_toml(document: Mapping[str, Any], original: str = "") -> str:
    """TOML for `document`, keeping the comments and layout of the `original` text where they still apply."""
    import tomlkit

    document = _without_nulls(document)
    try:
        edited = tomlkit.parse(original)
        _update(edited, document)
        text = tomlkit.dumps(edited)
        if _like_json(tomllib.loads(text)) == document:
            return text
    except (ValueError, TypeError, RecursionError, tomlkit.exceptions.TOMLKitError):
        pass  # the original was JSON, or is laid out in a way that cannot hold the change
    return tomlkit.dumps(document)


def _without_nulls(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return ["" if item is None else _without_nulls(item) for item in value]
    return value


def _update(old: MutableMapping[str, Any], new: Mapping[str, Any]) -> None:
    for key in [key for key in old if key not in new]:
        del old[key]
    for key, value in new.items():
        before = old.get(key)
        if isinstance(before, MutableMapping) and isinstance(value, Mapping):
            _update(before, value)
        elif _are_tables(before) and _are_tables(value) and before is not None and len(before) == len(value):
            for old_table, new_table in zip(before, value):
                _update(old_table, new_table)
        elif before != value and str(before) != value:
            old[key] = value


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, Mapping) for item in value)


def write_document(document: Mapping[str, Any], path: PathLike, original: str = "") -> None:
    if check_output(path, ("toml", "json")) == "json":
        text = json.dumps(document, indent=2, ensure_ascii=False, default=str) + "\n"
    else:
        text = to_toml(document, original)
    write_bytes(path, text.encode())


def example_files(with_studies: bool = False) -> list[Path]:
    package = Path(__file__).parents[1]
    # A wheel carries the examples inside the package; a checkout has them at its root.
    folder = package / "examples" if (package / "examples").is_dir() else package.parents[1] / "examples"
    return sorted(folder.glob("**/*.toml" if with_studies else "*.toml"))
