"""Record under [design.chosen] what a design chose, and undo those choices for the next design.

A designed file must spell out its cover, its embedments and so on, for `check` and for other programs.
The record holds each such value as it was written. A later design takes a value that still matches the
record as its own to choose again, and any other value as the user's.
"""

import copy
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from frpbeam.design.old_bars import FileKeys, kind_of_bars, kind_of_stirrups, stand_in_bars, stand_in_stirrups
from frpbeam.model.errors import refuse
from frpbeam.model.input.parse import parse
from frpbeam.reinforcement.bar import LEFT, RIGHT

SECONDARY_BARS = ("side_bars", "flange_bars", "transverse_bars")
_TABLE_OF = {"cover": "section", "height": "section", "member": "check", "supports": "beam"}


class Choices(BaseModel):
    """The parts of a file that a design may write. None stands for a part that is absent."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    # These are as the file has them, in whatever form it may give them.
    cover: Any = None
    height: Any = None
    member: Any = None
    supports: Any = None  # without their embedments
    embedments: tuple[Any, Any] | None = None  # at the left end and the right; "" where there is none
    bars: FileKeys | None = None  # see `kind_of_bars`
    stirrups: FileKeys | None = None  # see `kind_of_stirrups`
    side_bars: FileKeys | None = None
    flange_bars: FileKeys | None = None
    transverse_bars: FileKeys | None = None


class Record(Choices):
    """The parts that a design wrote. `instead_of` holds the user's own, where a design replaced one."""

    assumed: tuple[str, ...] = ()  # the lines that it added to project.assumed
    instead_of: Choices = Choices()

    def changed_parts(self) -> list[str]:
        """Return the names of the inputs that a design added to a beam file, replaced or removed.

        They are such as "cover", "height", "embedments" and "bars".
        """
        return [
            name for name in Choices.model_fields if getattr(self, name) or getattr(self.instead_of, name)
        ]


def choices_in(document: FileKeys) -> Choices:
    """Return the inputs of a valid beam file that a design may write, whoever wrote them.

    They are the cover, the height, the kind of member, the supports and their embedments, the kind of bars
    and stirrups, and the secondary bars. An input that the file leaves out is None.
    """
    file, reading = parse(document)
    parts = {name: document.get(table, {}).get(name) for name, table in _TABLE_OF.items()}
    parts |= {name: document.get(name) for name in SECONDARY_BARS}
    parts["bars"] = kind_of_bars(file)
    parts["stirrups"] = kind_of_stirrups(file, reading.plain.get("stirrups", []))
    if supports := listed_supports(document):
        parts["supports"] = [without_embedment(support) for support in supports]
        embedments = embedment_of(supports[0]), embedment_of(supports[-1])
        if any(embedments):
            parts["embedments"] = embedments
    return Choices(**parts)


def with_record(designed: FileKeys, original: FileKeys) -> FileKeys:
    """Return the designed file, with a record of how it differs from the user's `original`.

    Both are parsed beam files, and neither is changed. The record is the table [design.chosen].
    """
    written, given = choices_in(designed), choices_in(original)
    record: FileKeys = {}
    instead_of: FileKeys = {}
    for name in Choices.model_fields:
        written_part, given_part = getattr(written, name), getattr(given, name)
        if written_part == given_part:
            continue
        if written_part is not None:
            record[name] = _as_toml(written_part)
        if given_part is not None:
            instead_of[name] = _as_toml(given_part)
    if added_lines := [line for line in _assumed(designed) if line not in _assumed(original)]:
        record["assumed"] = added_lines
    if instead_of:
        record["instead_of"] = instead_of
    return designed | {"design": designed.get("design", {}) | {"chosen": copy.deepcopy(record)}}


def _as_toml(part: object) -> object:
    """Return a part as a file holds it. The pair of embedments becomes a list."""
    return list(part) if isinstance(part, tuple) else part


def record_in(document: FileKeys) -> Record | None:
    """Return the file's [design.chosen] table, or None if it has none. Raises `InputError` if spoiled.

    That table records which values an earlier design chose. It is spoiled if it has a key or a type that no
    design writes.
    """
    chosen = document.get("design", {}).get("chosen")
    if chosen is None:
        return None
    try:
        return Record.model_validate(chosen)
    except ValidationError:
        raise refuse(
            "design.chosen",
            "is not as a design wrote it; undo the edit, or remove the table and the values that it lists",
        ) from None


def without_choices(document: FileKeys, record: Record) -> FileKeys:
    """Return the file as the user would have written it: with their edits, and without the design's.

    `record` is the file's table of the values that an earlier design chose. A value that still matches it is
    removed, or replaced by the user's own. `document` is not changed.
    """
    original = copy.deepcopy(document)
    current = choices_in(document)
    _remove_chosen_embedments(original, record)
    for name in record.changed_parts():
        if name == "embedments" or getattr(current, name) != getattr(record, name):
            continue
        if name == "supports" and any(map(embedment_of, listed_supports(original))):
            continue  # the list now holds an embedment of the user's
        _put_back(original, name, getattr(record.instead_of, name))
    if record.assumed:
        own_lines = [line for line in _assumed(original) if line not in record.assumed]
        _set_key(original, "project", "assumed", own_lines or None)
    _set_key(original, "design", "chosen", None)
    return original


def listed_supports(document: FileKeys) -> list[Any]:
    """Return the file's own list of supports. It is empty if they are left out, or given as a phrase."""
    supports = document.get("beam", {}).get("supports")
    return supports if isinstance(supports, list) else []


def embedment_of(support: Any) -> Any:
    """Return a support's embedment as it is written, or "" if it has none.

    `support` is one entry of a beam file's list of supports: a word, or a table. The embedment is how far the
    bars run past its centre, such as "300 mm".
    """
    return support.get("embedment", "") if isinstance(support, dict) else ""


def without_embedment(support: Any) -> Any:
    """Return a support without its embedment; as a word, if only its type is left.

    `support` is one entry of a beam file's list of supports: a word such as "fixed", or a table. It is not
    changed.
    """
    if not isinstance(support, dict):
        return support
    rest = {key: value for key, value in support.items() if key != "embedment"}
    return rest["type"] if rest.keys() == {"type"} else rest


def _remove_chosen_embedments(document: FileKeys, record: Record) -> None:
    """Remove each embedment that the design chose, even if its support has since moved along the list."""
    supports = listed_supports(document)
    written = record.embedments or ("", "")
    given = record.instead_of.embedments or ("", "")
    chosen = [value if value != own else "" for value, own in zip(written, given)]
    current = [embedment_of(support) for support in supports]
    for index, value in enumerate(current):
        if not value or value not in chosen:
            continue
        if index in (0, len(supports) - 1):
            this_end, other_end = (LEFT, RIGHT) if index == 0 else (RIGHT, LEFT)
            came_from_other_end = value != given[this_end] and current[other_end] != value
            if value != chosen[this_end] and not came_from_other_end:
                continue
        supports[index] = without_embedment(supports[index])


def _put_back(document: FileKeys, name: str, given: Any) -> None:
    """Replace one part of the file by the user's own, or remove it if `given` is None."""
    if name in _TABLE_OF:
        _set_key(document, _TABLE_OF[name], name, given)
    elif given is None:
        document.pop(name, None)
    elif name == "bars":
        document[name] = [stand_in_bars(given)]
    elif name == "stirrups":
        document[name] = [stand_in_stirrups(given)]
    else:
        document[name] = dict(given)


def _set_key(document: FileKeys, table_name: str, key: str, value: Any) -> None:
    """Set one key of a table. A value of None removes the key, and the table too if it is then empty."""
    table = document.setdefault(table_name, {})
    if value is None:
        table.pop(key, None)
    else:
        table[key] = value
    if not table:
        del document[table_name]


def _assumed(document: FileKeys) -> list[str]:
    """Return the lines of the file's project.assumed."""
    return list(document.get("project", {}).get("assumed", ()))
