"""Change TOML text to hold other data, touching only what differs and losing no comment.

A comment goes with the key or entry that it is beside or directly above, and with the entry that it is
directly below. If that is removed, the comment stays where it was, under a line that says what is gone.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import count
from typing import Any, TypeGuard

from frpbeam.files.text import legible
from frpbeam.files.toml.layout import (
    Item,
    KeyPath,
    Pair,
    TomlSection,
    comments_in,
    items_of,
    key_text,
    sections_of,
    value_text,
)
from frpbeam.files.toml.list_matching import origins

TomlTable = dict[str, Any]


def edited(text: str, old: TomlTable, new: TomlTable) -> str:
    """Return TOML `text`, which holds the data `old`, changed to hold the data `new`.

    Only what differs is rewritten, and comments are kept. Neither `old` nor `new` may hold None.
    """
    if old == new:
        return text
    if text and not text.endswith("\n"):
        text += "\n"
    editor = _Editor(text)
    editor.update_table((), old, new)
    return editor.text()


def with_comments_of(other: str, text: str) -> str:
    """Return TOML `text`, followed by any comments of the text `other` that it lacks."""
    lacking = lacking_comments(other, text)
    if not lacking:
        return text
    return f"{text.rstrip()}\n\n{_lines(['# Kept from the earlier file:', *lacking])}"


def lacking_comments(other: str, text: str) -> list[str]:
    """Return the comments of the TOML text `other` that are not in `text`, in their order."""
    held, lacking = Counter(map(_tidy, comments_in(text))), []
    for comment in map(_tidy, comments_in(other)):
        held[comment] -= 1
        if held[comment] < 0:
            lacking.append(comment)
    return lacking


def _tidy(comment: str) -> str:
    return legible(comment).rstrip()


class _Editor:
    """TOML text under edit. Its sections and pairs keep their old paths, wherever they move."""

    def __init__(self, text: str) -> None:
        self.sections, self.last_gap = sections_of(text)
        self.pairs = {pair.path: pair for section in self.sections for pair in section.pairs}
        self.new_indices = count(-1, -1)  # for new entries, so that none has an old one's path

    def text(self) -> str:
        """Return the whole TOML text, with the edits made so far."""
        parts: list[str] = []
        needs_gap = False
        for section in self.sections:
            gap = section.gap
            if needs_gap and not gap:  # or a comment would pass to the next section
                gap = "\n"
            if body := str(section):
                parts += [gap if parts else gap.lstrip("\n"), body]
                needs_gap = bool(section.below)
            elif gap.strip():
                parts.append(gap.rstrip() + "\n")
                needs_gap = True
        return "".join(parts) + self.last_gap

    def update_table(self, path: KeyPath, old: TomlTable, new: TomlTable) -> None:
        """Change one table of the TOML text under edit, so that it holds the data `new` instead of `old`.

        `path` has the keys, and the indices in any [[list]], that lead to the table; () is the whole file.
        Keys are added, changed and removed as needed, and comments are kept.
        """
        for key, value in new.items():
            if key not in old:
                self._add(path, key, value)
            elif old[key] != value:
                self._change(path, key, old[key], value)
        for key in old:
            if key not in new:
                self._remove((*path, key))

    def _change(self, table: KeyPath, key: str, old: object, new: object) -> None:
        path = (*table, key)
        if pair := self.pairs.get(path):
            pair.value, displaced = _edited_value(pair.value, old, new)
            pair.above += _lines(displaced)
        elif isinstance(old, dict) and isinstance(new, dict) and (new or self._section_at(path)):
            self.update_table(path, old, new)
        elif _are_entries(old) and _are_entries(new):
            self._update_entries(path, old, new)
        else:
            self._remove(path)
            self._add(table, key, new)

    def _update_entries(self, path: KeyPath, old: list[TomlTable], new: list[TomlTable]) -> None:
        """Edit a [[list]]: reorder and update the entries that stay, add new ones, and remove the rest."""
        found = origins(old, new)
        kept = [was for was in found if was is not None]
        self._reorder(path, kept)
        for was, entry in zip(found, new):
            if was is not None:
                self.update_table((*path, was), old[was], entry)
        place = self.sections.index(self._sections_under((*path, kept[0] if kept else 0))[0])
        for was, entry in zip(found, new):
            if was is None:
                added = self._new_sections((*path, next(self.new_indices)), entry)
                if place == self.sections.index(self._sections_under(path)[0]):  # a banner stays on top
                    added[0].gap, self.sections[place].gap = self.sections[place].gap, added[0].gap
                self.sections[place:place] = added
                place += len(added)
            else:
                place = self._place_after((*path, was))
        for gone in set(range(len(old))) - set(kept):
            self._remove((*path, gone))

    def _reorder(self, path: KeyPath, order: list[int]) -> None:
        """Put the entries of a [[list]] in this order, in the places that they now hold between them."""
        entries = {index: self._sections_under((*path, index)) for index in order}
        moving = {section for entry in entries.values() for section in entry}
        gaps = {entry[0]: entry[0].gap for entry in entries.values()}
        dealt, sections = iter(order), []
        for section in self.sections:
            if section in gaps:
                entry = entries[next(dealt)]
                entry[0].gap = gaps[section]
                sections += entry
            elif section not in moving:
                sections.append(section)
        self.sections = sections

    def _add(self, table: KeyPath, key: str, value: object) -> None:
        if isinstance(value, dict) or _are_entries(value):
            place = self._place_after(table)
            self.sections[place:place] = self._new_sections((*table, key), value)
            return
        home = self._section_at(table) or self._section_with_dotted(table)
        if home is None:  # so far the table was only implied, as [materials] is by [materials.gfrp]
            home = TomlSection(table, _header(table), gap="\n")
            self.sections.insert(self._place_after(table), home)
        parents = [part for part in table[len(home.path) :] if isinstance(part, str)]
        home.pairs.append(Pair((*table, key), "", f"{key_text(*parents, key)} = ", value_text(value)))

    def _new_sections(self, path: KeyPath, value: TomlTable | list[TomlTable]) -> list[TomlSection]:
        """Return the sections that write a new table, or the new entries of a [[list]]."""
        if isinstance(value, list):
            sections = []
            for entry in value:
                sections += self._new_sections((*path, next(self.new_indices)), entry)
            return sections
        own, inner = TomlSection(path, _header(path), gap="\n"), []
        for key, item in value.items():
            if isinstance(item, dict) or _are_entries(item):
                inner += self._new_sections((*path, key), item)
            else:
                own.pairs.append(Pair((*path, key), "", f"{key_text(key)} = ", value_text(item)))
        is_implied = inner and not own.pairs and isinstance(path[-1], str)
        return inner if is_implied else [own, *inner]

    def _remove(self, path: KeyPath) -> None:
        """Remove the sections and pairs at or under `path`, but leave their comments behind."""
        for section in self.sections:
            if _is_under(section.path, path):
                shown = [pair.start + pair.value for pair in section.pairs]
                section.below = _lines(_left_behind([section.header, *shown], comments_in(str(section))))
                section.path, section.above, section.header, section.pairs = (None,), "", "", []
                if section.below and not section.gap:
                    section.gap = "\n"
            for pair in section.pairs:
                if _is_under(pair.path, path):
                    blank_lines = pair.above[: len(pair.above) - len(pair.above.lstrip("\n"))]
                    remains = _left_behind([pair.start + pair.value], comments_in(str(pair)))
                    pair.path, pair.above = (None,), blank_lines + _lines(remains)
                    pair.start = pair.value = pair.end = ""

    def _section_at(self, path: KeyPath) -> TomlSection | None:
        return next((section for section in self.sections if section.path == path), None)

    def _section_with_dotted(self, table: KeyPath) -> TomlSection | None:
        """Return the section where dotted keys, such as `concrete.fc`, make this table; or None."""
        for section in self.sections:
            if _is_under(table, section.path) and any(_is_under(pair.path, table) for pair in section.pairs):
                return section
        return None

    def _sections_under(self, path: KeyPath) -> list[TomlSection]:
        return [section for section in self.sections if _is_under(section.path, path)]

    def _place_after(self, path: KeyPath) -> int:
        """Return the index after this table's last section, or that of the nearest table around it."""
        while not (sections := self._sections_under(path)):
            path = path[:-1]
        return self.sections.index(sections[-1]) + 1


def _edited_value(text: str, old: object, new: object) -> tuple[str, list[str]]:
    """Return a value's new text, and the comments that it has no place for."""
    if old == new:
        return text, []
    if not (isinstance(old, list) and isinstance(new, list) and "\n" in text):
        return value_text(new), comments_in(text)
    opening, items, closing = items_of(text)
    found, lines = origins(old, new), []
    for was, value in zip(found, new):
        if was is None:
            item = Item(value_text(value))
        else:
            item = items[was]
            item.value, displaced = _edited_value(item.value, old[was], value)
            item.above += displaced
        lines += [*item.above, f"{item.value},  {item.beside}".rstrip()]
    lines += closing
    for index, gone in enumerate(items):
        if index not in found:
            lines += _left_behind([gone.value], [*gone.above, *comments_in(f"{gone.value} {gone.beside}")])
    return f"[  {opening}".rstrip() + "\n" + _lines(f"    {line}" for line in lines) + "]", []


def _left_behind(removed: list[str], comments: list[str]) -> list[str]:
    """Return the comments of something removed, under a line that says what they were about.

    Otherwise they would seem to be about what follows.
    """
    if not comments:
        return []
    about = " ".join(removed)
    for comment in comments:
        about = about.replace(comment + "\n", " ")
    about = " ".join(legible(about).split())
    if len(about) > 100:
        about = about[:97] + "..."
    return [f"# Removed: {about}", *comments]


def _header(path: KeyPath) -> str:
    name = key_text(*(key for key in path if isinstance(key, str)))
    return f"[{name}]\n" if isinstance(path[-1], str) else f"[[{name}]]\n"


def _is_under(path: KeyPath, outer: KeyPath) -> bool:
    return path[: len(outer)] == outer


def _are_entries(value: object) -> TypeGuard[list[TomlTable]]:
    """Say whether a value is a list of tables, which is written as [[entries]]."""
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _lines(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
