"""What the readers of notation share: a file's tables before the schema has checked them, and findings."""

from typing import Any

from frpbeam.model.errors import Problem
from frpbeam.model.input.key_paths import KeyPath, key_text
from frpbeam.model.notice import Notice

RawTable = dict[str, Any]  # as parsed from TOML or JSON, so a key may hold anything


class Findings:
    """The notices and the problems that have been found while a file's notation is read."""

    def __init__(self) -> None:
        self.notices: list[Notice] = []
        self.problems: list[Problem] = []

    def note(self, id: str, path: KeyPath, text: str) -> None:
        """Record a warning on how one key of a beam file was read. Empty `text` records nothing.

        `id` names the kind of warning, such as "unit-assumed". `path` is the names and list indices that lead
        to the key, such as ("bars", 0, "size").
        """
        if text:
            self.notices.append(Notice.on_key(id, key_text(path), f"{text}."))

    def fault(self, path: KeyPath, message: str | ValueError) -> None:
        """Record an input error in one key of a beam file, without raising it.

        `path` is the names and list indices that lead to the key, such as ("bars", 0, "size").
        """
        self.problems.append(Problem(key_text(path), str(message)))


def table_in(document: RawTable, name: str) -> RawTable:
    """Return the TOML table (a dict) under `name` in a parsed beam file, itself and not a copy.

    Returns a new empty dict if the name is missing or holds something else.
    """
    table = document.get(name)
    if isinstance(table, dict):
        return table
    return {}


def tables_in(value: object) -> list[tuple[int, RawTable]]:
    """Return each TOML table (a dict) in a list such as [[bars]], after its index from 0.

    Other items are skipped. The result is empty if `value` is not a list.
    """
    if not isinstance(value, list):
        return []
    return [(index, table) for index, table in enumerate(value) if isinstance(table, dict)]
