"""Name a key of the beam file by its path, and find what the schema says of it."""

import types
import typing
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from pydantic.fields import FieldInfo

from frpbeam.model.input.fields import Quantity
from frpbeam.model.input.schema import BeamFile, Table

KeyPath = tuple[str | int, ...]  # the names, and the indices from 0, that lead to a key


def key_text(path: KeyPath) -> str:
    """Return a beam file's key as messages name it: "bars[1].count" for the path ("bars", 0, "count").

    The path counts the entries of a list from 0, and the text counts them from 1.
    """
    text = ""
    for part in path:
        if isinstance(part, int):
            text += f"[{part + 1}]"
        else:
            text += f".{str(part)[:60]}"
    return text.lstrip(".")


def _found_in(annotation: object, matches: Callable[[object], bool]) -> Any:
    """Return the first part of a type annotation, at any depth, that matches; or None."""
    if matches(annotation):
        return annotation
    for part in typing.get_args(annotation):
        if found := _found_in(part, matches):
            return found
    return None


def _is_table(part: object) -> bool:
    return isinstance(part, type) and not isinstance(part, types.GenericAlias) and issubclass(part, Table)


def _fields(table: type[Table]) -> dict[str, FieldInfo]:
    """Return the fields of a table, by their names in a file."""
    return {field.alias or name: field for name, field in table.model_fields.items()}


def _names(path: KeyPath) -> tuple[str, ...]:
    """Return the schema's names in a path: without indices, and without a material's own name."""
    if path[0] == "materials":
        path = (path[0], *path[2:])
    return tuple(part for part in path if isinstance(part, str))


def _fields_under(names: tuple[str, ...]) -> dict[str, FieldInfo]:
    """Return the fields of the table that these names lead to; none if they lead to no table."""
    fields = _fields(BeamFile)
    for name in names:
        table = name in fields and _found_in(fields[name].annotation, _is_table)
        if not table:
            return {}
        fields = _fields(table)
    return fields


def keys_beside(path: KeyPath) -> list[str]:
    """Return the names of all the keys that a beam file allows in the same table as the key at `path`.

    `path` is the names and list indices that lead to the key, such as ("bars", 0, "count").
    """
    return list(_fields_under(_names(path)[:-1]))


def quantity_at(path: KeyPath) -> Quantity | None:
    """Return the kind of quantity, such as "stress", and the bounds that a beam file's key must meet.

    `path` is the names and list indices that lead to the key, such as ("concrete", "fc"). Returns None if the
    key is unknown, or holds no quantity.
    """
    return _quantity_named(_names(path))


@lru_cache(maxsize=256)
def _quantity_named(names: tuple[str, ...]) -> Quantity | None:
    if not names:
        return None
    field = _fields_under(names[:-1]).get(names[-1])
    if field is None:
        return None
    return _found_in(field.rebuild_annotation(), lambda part: isinstance(part, Quantity))
