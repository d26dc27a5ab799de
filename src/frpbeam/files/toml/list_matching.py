"""Tell which entries of an edited list are which of the original's, from their contents alone."""

import json
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

_WEIGHTS = {"name": 3, "case": 3, "face": 3}  # these say more about which entry it is than sizes do
_MOST_COMPARISONS = 250_000


class _Match(NamedTuple):
    """An old entry's index and a new entry's, with how alike the two entries are."""

    likeness: float
    was: int
    now: int


def origins(old: Sequence[object], new: Sequence[object]) -> list[int | None]:
    """Return, for each entry of the `new` list, its index in the `old` one; or None if it was added.

    `new` is an edited version of `old`. Equal entries are matched first, then the most alike, so an entry may
    match though its values changed. Very long lists are matched by position.
    """
    if len(old) * len(new) > _MOST_COMPARISONS:
        return [index if index < len(old) else None for index in range(len(new))]
    found = _unmoved(old, new)
    taken = set(found.values())
    candidates = []
    for was, now in product(range(len(old)), range(len(new))):
        if was not in taken and now not in found:
            candidates.append(_Match(_likeness(old[was], new[now]), was, now))
    candidates.sort(key=lambda match: (-match.likeness, abs(match.was - match.now)))
    for likeness, was, now in candidates:
        is_edited_in_place = was == now and len(old) == len(new) and likeness == 0.5
        if (likeness > 0.5 or is_edited_in_place) and was not in taken and now not in found:
            found[now] = was
            taken.add(was)
    return [found.get(index) for index in range(len(new))]


def _unmoved(old: Sequence[object], new: Sequence[object]) -> dict[int, int]:
    """Return the old index, by the new one, of each equal entry that kept its order.

    Only their neighbours tell twin entries apart.
    """
    if len(old) == len(new):
        return {index: index for index in range(len(old)) if old[index] == new[index]}
    before = [json.dumps(entry, sort_keys=True) for entry in old]
    after = [json.dumps(entry, sort_keys=True) for entry in new]
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    return {now + step: was + step for was, now, size in blocks for step in range(size)}


def _likeness(old: object, new: object) -> float:
    """Return 1 for equal entries, 0.5 if only the values differ, and 0 if not even a key is shared."""
    if old == new:
        return 1.0
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return 0.5
    shared = sum(_WEIGHTS.get(key, 1) * (1 if old[key] == new[key] else 0.5) for key in old if key in new)
    return shared / sum(_WEIGHTS.get(key, 1) for key in old | new)
