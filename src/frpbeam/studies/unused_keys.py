"""The keys of a sweep that change nothing in its table. They are found by trial, so no list can go stale."""

from collections.abc import Callable, Iterator
from typing import Any

from frpbeam.model.notice import Notice
from frpbeam.studies.chunks import until_stopped

SweptValues = tuple[Any, ...]
CaseResult = tuple[list[dict[str, Any]], Any]  # the rows; and the notices, or an error
_MOST_TRIALS = 10  # extra cases for one key; a grid needs none
_READERS = {
    "service": '[service] is for analysis = "service"',
    "design": "[design] is for `frpbeam design`, which a sweep does not run",
    "reliability": "[reliability] is for `frpbeam reliability`, which a sweep does not run",
    "forces": "[[forces]] is for `frpbeam interaction`, which a sweep does not run",
    "check": 'most of [check] is for analysis = "check"',
}


def unused_key_notices(
    keys: tuple[str, ...],
    cases: list[SweptValues],
    done: list[CaseResult],
    run: Callable[[SweptValues], CaseResult],
    analysis: str,
) -> list[Notice]:
    outcomes = {repr(case): outcome for case, outcome in zip(cases, done)}  # a value may be a list
    sound = [case for case, (_, remarks) in zip(cases, done) if not isinstance(remarks, Exception)]

    def results(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [{name: value for name, value in row.items() if name not in keys} for row in rows]

    def agreements(column: int) -> Iterator[bool]:
        """For each case, whether its results stay the same with this key held at its first value."""
        first, trials = sound[0][column], 0
        for case in (case for case in reversed(sound) if case[column] != first):
            held = (*case[:column], first, *case[column + 1 :])
            trials += repr(held) not in outcomes
            if trials > _MOST_TRIALS:
                return
            rows, remarks = outcomes.get(repr(held)) or run(held)
            if not isinstance(remarks, Exception):
                yield results(rows) == results(outcomes[repr(case)][0])

    notices = []
    with until_stopped():
        for column, key in enumerate(keys if sound else ()):
            agreed = agreements(column)
            if key != "name" and next(agreed, False) and all(agreed):  # a name only labels the rows
                table = key.partition(".")[0].partition("[")[0]
                advice = f"; {_READERS[table]}" if table in _READERS and table != analysis else ""
                notices.append(
                    Notice("varied-key-has-no-effect", f"{key} changes nothing in this table{advice}.", key)
                )
    return notices
