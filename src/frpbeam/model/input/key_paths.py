"""Name a key of the beam file by its path, and find what the schema says of it."""

import types
import typing
from functools import lru_cache
from typing import Any

from frpbeam.model.input.fields import Quantity
from frpbeam.model.input.schema import BeamFile, Table

KeyPath = tuple[Any, ...]  # of a key: names, and indices from 0


def key_text(path: KeyPath) -> str:
    """As messages name it: bars[1].count."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{str(part)[:60]}" for part in path)
    return "".join(parts).lstrip(".")


def _found_in(annotation: Any, is_wanted: Any) -> Any:
    if is_wanted(annotation):
        return annotation
    return next(filter(None, (_found_in(part, is_wanted) for part in typing.get_args(annotation))), None)


def _is_table(part: Any) -> bool:
    return isinstance(part, type) and not isinstance(part, types.GenericAlias) and issubclass(part, Table)


def _fields(table: Any) -> dict[str, Any]:
    return {field.alias or name: field for name, field in table.model_fields.items()} if table else {}


def _names(path: KeyPath) -> tuple[str, ...]:
    """Without indices, and without a material's own name."""
    path = (path[0], *path[2:]) if path[0] == "materials" and len(path) > 1 else path
    return tuple(part for part in path if isinstance(part, str))


def _fields_under(names: tuple[str, ...]) -> dict[str, Any]:
    fields = _fields(BeamFile)
    for name in names:
        fields = _fields(_found_in(fields[name].annotation, _is_table) if name in fields else None)
    return fields


def keys_beside(path: KeyPath) -> list[str]:
    """The keys of the table that `path` is in."""
    return list(_fields_under(_names(path)[:-1]))


def quantity_at(path: KeyPath) -> Quantity | None:
    """The kind and the bounds of the number at `path`, if one belongs there."""
    return _quantity_named(_names(path))


@lru_cache(maxsize=256)
def _quantity_named(names: tuple[str, ...]) -> Quantity | None:
    field = _fields_under(names[:-1]).get(names[-1]) if names else None
    return field and _found_in(field.rebuild_annotation(), lambda part: isinstance(part, Quantity))
