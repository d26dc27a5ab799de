"""Check a document against the schema, keeping whatever parts are sound so that all errors show at once."""

import typing
from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from frpbeam.model.errors import InputError, Problem, nearest, quoted, refuse
from frpbeam.model.input.key_paths import key_text, keys_beside
from frpbeam.model.input.notation import CUBE_ADVICE, is_cube_strength
from frpbeam.model.input.reading import Reading, read_notation
from frpbeam.model.input.schema import FORMAT, MOST, BeamFile

# What other programs and drawings call some keys. The nearest spelling would mislead.
_OTHER_NAMES = {
    "section": {
        **dict.fromkeys(("thickness", "h", "overall_depth", "total_depth"), "height"),
        **dict.fromkeys(("b", "bw", "breadth"), "width"),
    },
    "concrete": dict.fromkeys(("grade", "class", "strength", "fck"), "fc"),
    "materials": {"ffu": "strength", "ef": "modulus", "e": "modulus", "fibre": "type", "fiber": "type"},
    "bars": {"number": "count", "d": "depth", "dia": "diameter"},
    "loads": {"udl": "uniform", "line": "uniform", "force": "point", "type": "case", "position": "at"},
}
_EXPECTED = {
    "list_type": "must be a list, in [square brackets]; write [[double brackets]] around a repeated table",
    "tuple_type": 'must be a list, as in ["6 m", "6 m"]',
    "model_type": "must be a table of keys, under a heading in [single brackets]",
    "dict_type": "must be a table of keys, under a heading in [single brackets]",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "missing": "is missing; add it",
}


def parse(document: Mapping[str, Any]) -> tuple[BeamFile, Reading]:
    """The file, and how it was read. A part with a problem is None in the file."""
    _refuse_if_oversized(document)
    version = document.get("format", FORMAT)
    if str(version) not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise refuse(
            "format", f"{quoted(version)} is not a format that this frpbeam reads; use 1, or upgrade frpbeam"
        )
    reading = read_notation(document)
    plain = {**reading.plain, "format": FORMAT}
    try:
        return BeamFile.model_validate(plain), reading
    except ValidationError as error:
        named = {problem.key for problem in reading.problems}
        entries = (entry for entry in error.errors() if not _is_short_of_sound_entries(entry))
        reading.problems.extend(p for p in map(_problem, entries) if p.key not in named)
    parts = {name: _sound_part(name, plain[name]) for name in BeamFile.model_fields if name in plain}
    return BeamFile.model_construct(**{"concrete": None, "section": None, **parts}), reading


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


def _is_short_of_sound_entries(entry: Mapping[str, Any]) -> bool:
    """Pydantic calls a list too short if its entries are at fault, and those have their own messages."""
    given = entry["input"]
    return (
        entry["type"] == "too_short" and isinstance(given, list) and len(given) >= entry["ctx"]["min_length"]
    )


def _problem(entry: Mapping[str, Any]) -> Problem:
    key = key_text(entry["loc"])
    if entry["type"] == "too_short":
        return Problem(
            key, f"has too few entries; give at least {entry['ctx']['min_length']}, or leave the key out"
        )
    if entry["type"] == "too_long":
        return Problem(key, f"has too many entries; the limit is {entry['ctx']['max_length']}")
    if entry["type"] == "extra_forbidden":
        return Problem(key, f"is not a known key; {_instead(entry['loc'])}")
    if entry["type"] == "value_error":
        return Problem(key, str(entry["ctx"]["error"]))
    return Problem(key, _EXPECTED.get(entry["type"], entry["msg"]))


def _instead(location: tuple[Any, ...]) -> str:
    table, name = location[0], str(location[-1])
    if table == "concrete" and is_cube_strength(name):
        return f"it names a cube strength, and {CUBE_ADVICE}; convert it, and give it as fc"
    if table == "section" and name.lower() in ("d", "effective_depth"):
        return 'give the overall "height" here, and the effective depth as "depth" under [[bars]]'
    if table == "section" and name.lower() == "depth":
        return 'the overall depth is "height"; the effective one is "depth" under [[bars]]'
    if meant := _OTHER_NAMES.get(table, {}).get(name.lower()):
        return f'did you mean "{meant}"?'
    return nearest(name, keys_beside(location))
