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
        """Record a notice on how the key at `path` was read. Empty text records nothing."""
        if text:
            self.notices.append(Notice.on_key(id, key_text(path), f"{text}."))

    def fault(self, path: KeyPath, message: str | ValueError) -> None:
        """Record a problem with the key at `path`."""
        self.problems.append(Problem(key_text(path), str(message)))


def table_in(document: RawTable, name: str) -> RawTable:
    """Return the table under a name, or an empty table if the name is missing or holds something else."""
    table = document.get(name)
    if isinstance(table, dict):
        return table
    return {}


def tables_in(value: object) -> list[tuple[int, RawTable]]:
    """Return each table in a list, with its index from 0. Whatever is not a table in a list is skipped."""
    if not isinstance(value, list):
        return []
    return [(index, table) for index, table in enumerate(value) if isinstance(table, dict)]
