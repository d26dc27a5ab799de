"""Check a document against the schema, keeping whatever parts are sound so that all errors show at once."""

import typing
from collections.abc import Collection, Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from frpbeam.model.errors import InputError, Problem, nearest, quoted, refuse
from frpbeam.model.input.key_paths import KeyPath, key_text, keys_beside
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
_MESSAGES_BY_ERROR_TYPE = {  # in place of pydantic's own
    "list_type": "must be a list, in [square brackets]; write [[double brackets]] around a repeated table",
    "tuple_type": 'must be a list, as in ["6 m", "6 m"]',
    "model_type": "must be a table of keys, under a heading in [single brackets]",
    "dict_type": "must be a table of keys, under a heading in [single brackets]",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "missing": "is missing; add it",
}


def parse(document: Mapping[str, Any]) -> tuple[BeamFile, Reading]:
    """Check a beam file's keys, and return them as typed tables, with a record of the errors and warnings.

    `document` is the parsed TOML or JSON. Errors are returned in the `Reading`'s `problems`, and a table that
    has one is None in the `BeamFile`. Only a document that is too large, or is of an unknown format, raises
    `InputError` here.
    """
    _refuse_long_lists(document)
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
        already_faulty = {problem.key for problem in reading.problems}
        for entry in error.errors():
            problem = _problem(entry)
            if problem.key not in already_faulty and not _is_short_of_sound_entries(entry):
                reading.problems.append(problem)
    parts = {name: _sound_part(name, plain[name]) for name in BeamFile.model_fields if name in plain}
    return BeamFile.model_construct(**{"concrete": None, "section": None, **parts}), reading


def _refuse_long_lists(document: Mapping[str, Any]) -> None:
    """Raise `InputError` if there are more spans, bars, loads or other entries than `MOST` allows."""
    beam = document.get("beam")
    problems = []
    for name, most in MOST.items():
        key, items = name, document.get(name)
        if name == "spans":
            key = "beam.spans"
            items = beam.get("spans") if isinstance(beam, Mapping) else None
        if isinstance(items, list | tuple | Mapping) and len(items) > most:
            problems.append(Problem(key, f"{len(items)} entries are over the limit of {most}"))
    if problems:
        raise InputError(problems)


def _refuse_if_oversized(document: Mapping[str, Any]) -> None:
    """Raise `InputError` if the document is nested too deeply, or has too many values at one level."""
    containers: list[Collection[object]] = [document]
    for _ in range(6):
        if sum(map(len, containers)) > 10_000:
            raise refuse("", "the beam holds more than the limit of 10,000 values")
        values: list[object] = []
        for container in containers:
            values += container.values() if isinstance(container, Mapping) else container
        containers = [value for value in values if isinstance(value, Mapping | list | tuple)]
    if containers:
        raise refuse("", "the beam is nested deeper than the limit of 6 levels")


def _sound_part(name: str, value: object) -> Any:
    """Return one top-level key as the schema reads it, with None for each table in it that is at fault."""
    annotation = BeamFile.model_fields[name].rebuild_annotation()
    container, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if container is list:
        if not isinstance(value, list):
            return []
        return [_valid_or_none(arguments[0], item) for item in value]
    if container is dict:
        if not isinstance(value, Mapping):
            return {}
        return {str(key): _valid_or_none(arguments[1], item) for key, item in value.items()}
    return _valid_or_none(annotation, value)


def _valid_or_none(annotation: Any, value: object) -> object:
    """Return a value as pydantic reads it for a type, or None if it is not valid."""
    try:
        if hasattr(annotation, "model_validate"):
            return annotation.model_validate(value)
        return TypeAdapter(annotation).validate_python(value)
    except ValidationError:
        return None


def _is_short_of_sound_entries(entry: Mapping[str, Any]) -> bool:
    """Say whether pydantic calls a list too short only because its entries have faults of their own."""
    given = entry["input"]
    return (
        entry["type"] == "too_short" and isinstance(given, list) and len(given) >= entry["ctx"]["min_length"]
    )


def _problem(entry: Mapping[str, Any]) -> Problem:
    """Return one of pydantic's errors as a problem in our own words."""
    key = key_text(entry["loc"])
    if entry["type"] == "too_short":
        return Problem(
            key, f"has too few entries; give at least {entry['ctx']['min_length']}, or leave the key out"
        )
    if entry["type"] == "too_long":
        return Problem(key, f"has too many entries; the limit is {entry['ctx']['max_length']}")
    if entry["type"] == "extra_forbidden":
        return Problem(key, f"is not a known key; {_advice_on_unknown_key(entry['loc'])}")
    if entry["type"] == "value_error":
        return Problem(key, str(entry["ctx"]["error"]))
    return Problem(key, _MESSAGES_BY_ERROR_TYPE.get(entry["type"], entry["msg"]))


def _advice_on_unknown_key(location: KeyPath) -> str:
    """Return advice on an unknown key: the key that was probably meant, or the keys of its table."""
    table, name = str(location[0]), str(location[-1])
    if table == "concrete" and is_cube_strength(name):
        return f"it names a cube strength, and {CUBE_ADVICE}; convert it, and give it as fc"
    if table == "section" and name.lower() in ("d", "effective_depth"):
        return 'give the overall "height" here, and the effective depth as "depth" under [[bars]]'
    if table == "section" and name.lower() == "depth":
        return 'the overall depth is "height"; the effective one is "depth" under [[bars]]'
    if meant := _OTHER_NAMES.get(table, {}).get(name.lower()):
        return f'did you mean "{meant}"?'
    return nearest(name, keys_beside(location))
