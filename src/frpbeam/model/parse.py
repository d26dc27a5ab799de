"""Check a document against the schema, keeping whatever parts are sound so that all errors show at once."""

import types
import typing
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from .errors import InputError, Problem, nearest, quoted, refuse
from .schema import FORMAT, MOST, BeamFile

_EXPECTED = {
    "list_type": "must be a list, in [square brackets]; write [[double brackets]] around a repeated table",
    "tuple_type": 'must be a list, as in ["6 m", "6 m"]',
    "model_type": "must be a table of keys, under a heading in [single brackets]",
    "dict_type": "must be a table of keys, under a heading in [single brackets]",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "missing": "is missing; add it",
}


def parse(document: Mapping[str, Any]) -> tuple[BeamFile, list[Problem]]:
    """The file and its problems. A part with a problem is None in the file."""
    _refuse_if_oversized(document)
    version = document.get("format", FORMAT)
    if str(version) not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise refuse(
            "format", f"{quoted(version)} is not a format that this frpbeam reads; use 1, or upgrade frpbeam"
        )
    document = {**document, "format": FORMAT}
    try:
        return BeamFile.model_validate(document), []
    except ValidationError as error:
        problems = [_problem(entry) for entry in error.errors()]
    parts = {name: _sound_part(name, document[name]) for name in BeamFile.model_fields if name in document}
    return BeamFile.model_construct(**{"concrete": None, "section": None, **parts}), problems


def _refuse_if_oversized(document: Mapping[str, Any]) -> None:
    beam = document.get("beam")
    lists = {name: document.get(name) for name in MOST}
    lists["spans"] = beam.get("spans") if isinstance(beam, Mapping) else None
    problems = [
        Problem(
            "beam.spans" if name == "spans" else name,
            f"{len(items)} entries are over the limit of {MOST[name]}",
        )
        for name, items in lists.items()
        if isinstance(items, list | tuple | Mapping) and len(items) > MOST[name]
    ]
    if problems:
        raise InputError(problems)
    level: list[Any] = [document]
    for _ in range(6):
        groups = [item.values() if isinstance(item, Mapping) else item for item in level]
        if sum(map(len, groups)) > 10_000:
            raise refuse("", "the beam holds more than the limit of 10,000 values")
        level = [item for group in groups for item in group if isinstance(item, Mapping | list | tuple)]
    if level:
        raise refuse("", "the beam is nested deeper than the limit of 6 levels")


def _sound_part(name: str, value: Any) -> Any:
    def attempt(kind: Any, item: Any) -> Any:
        try:
            return (
                kind.model_validate(item)
                if hasattr(kind, "model_validate")
                else TypeAdapter(kind).validate_python(item)
            )
        except ValidationError:
            return None

    annotation = BeamFile.model_fields[name].rebuild_annotation()
    origin = typing.get_origin(annotation)
    arguments = typing.get_args(annotation)
    if origin is list:
        return [attempt(arguments[0], item) for item in value] if isinstance(value, list) else []
    if origin is dict:
        return (
            {str(k): attempt(arguments[1], v) for k, v in value.items()} if isinstance(value, Mapping) else {}
        )
    return attempt(annotation, value)


def _problem(entry: Mapping[str, Any]) -> Problem:
    location = entry["loc"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in location).lstrip(
        "."
    )
    if entry["type"] == "extra_forbidden":
        return Problem(key, f"is not a known key; {nearest(str(location[-1]), _keys_beside(location))}")
    if entry["type"] == "value_error":
        return Problem(key, str(entry["ctx"]["error"]))
    return Problem(key, _EXPECTED.get(entry["type"], entry["msg"]))


def _keys_beside(location: tuple[Any, ...]) -> list[str]:
    table: Any = BeamFile
    for depth, part in enumerate(location[:-1]):
        is_material_name = depth == 1 and location[0] == "materials"
        if isinstance(part, str) and not is_material_name:
            table = _table_in(table.model_fields[part].annotation)
    return [field.alias or name for name, field in table.model_fields.items()]


def _table_in(annotation: Any) -> Any:
    if isinstance(annotation, type) and not isinstance(annotation, types.GenericAlias):
        return annotation if issubclass(annotation, BaseModel) else None
    return next(filter(None, map(_table_in, typing.get_args(annotation))), None)
