"""Tell which entries of an edited list are which of the original's, from their contents alone."""

import json
from difflib import SequenceMatcher
from typing import Any

_WEIGHTS = {"name": 3, "case": 3, "face": 3}  # these say more about which entry it is than sizes do
_MOST_COMPARISONS = 250_000


def origins(old: list[Any], new: list[Any]) -> list[int | None]:
    """For each new entry, its index in `old`; None if it was added."""
    if len(old) * len(new) > _MOST_COMPARISONS:
        return [index if index < len(old) else None for index in range(len(new))]
    found = _unmoved(old, new)
    taken = set(found.values())
    candidates = [
        (_likeness(old[was], new[now]), was, now)
        for was in range(len(old))
        for now in range(len(new))
        if was not in taken and now not in found
    ]
    for likeness, was, now in sorted(candidates, key=lambda c: (-c[0], abs(c[1] - c[2]))):
        is_edited_in_place = was == now and len(old) == len(new) and likeness == 0.5
        if (likeness > 0.5 or is_edited_in_place) and was not in taken and now not in found:
            found[now] = was
            taken.add(was)
    return [found.get(index) for index in range(len(new))]


def _unmoved(old: list[Any], new: list[Any]) -> dict[int, int]:
    """Equal entries that kept their order. Only their neighbours tell twins apart."""
    if len(old) == len(new):
        return {index: index for index in range(len(old)) if old[index] == new[index]}
    before, after = ([json.dumps(entry, sort_keys=True) for entry in entries] for entries in (old, new))
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    return {now + step: was + step for was, now, size in blocks for step in range(size)}


def _likeness(old: Any, new: Any) -> float:
    """1 if equal, 0.5 if only the values differ, and 0 if not even a key is shared."""
    if old == new:
        return 1.0
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return 0.5
    shared = sum(_WEIGHTS.get(key, 1) * (1 if old[key] == new[key] else 0.5) for key in old if key in new)
    return shared / sum(_WEIGHTS.get(key, 1) for key in old | new)
