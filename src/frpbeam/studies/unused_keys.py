"""Find the keys of a sweep that change nothing in its table.

They are found by comparing results, so there is no list of keys that could go stale.
"""

from collections.abc import Callable, Mapping

from frpbeam.model.notice import Notice
from frpbeam.studies.chunks import until_stopped
from frpbeam.studies.sweep_cases import SweepCase
from frpbeam.studies.sweep_rows import CaseResult, SweepRow

_MOST_EXTRA_CASES = 10  # that are run to test one key of a paired sweep; a full grid needs none
_PURPOSE_OF_TABLE = {
    "service": '[service] is for analysis = "service"',
    "design": "[design] is for `frpbeam design`, which a sweep does not run",
    "reliability": "[reliability] is for `frpbeam reliability`, which a sweep does not run",
    "forces": "[[forces]] is for `frpbeam interaction`, which a sweep does not run",
    "check": 'most of [check] is for analysis = "check"',
}


def unused_key_notices(
    keys: tuple[str, ...],
    cases: list[SweepCase],
    results: list[CaseResult],
    run: Callable[[SweepCase], CaseResult],
    analysis: str,
) -> list[Notice]:
    """Return a notice for each varied input that makes no difference to the results of a parametric study.

    `keys` name those inputs in the beam file. Each of `cases` has a value for every key, and `results` has
    the result of each case. `run` runs any further case that a comparison needs. `analysis` names the study's
    analysis, such as "section", for the wording of the notice.
    """
    result_of = {repr(case): result for case, result in zip(cases, results)}  # a list is not hashable
    good_cases = [case for case, result in zip(cases, results) if result.error is None]
    if not good_cases:
        return []
    notices = []
    with until_stopped():
        for key in keys:
            is_a_label = key == "name"
            if not is_a_label and _has_no_effect(key, keys, good_cases, result_of, run):
                notices.append(_notice(key, analysis))
    return notices


def _has_no_effect(
    key: str,
    keys: tuple[str, ...],
    cases: list[SweepCase],
    result_of: Mapping[str, CaseResult],
    run: Callable[[SweepCase], CaseResult],
) -> bool:
    """Say whether the cases give the same results with this key held at its first value.

    The answer is False if no case could be compared.
    """
    position = keys.index(key)
    first_value = cases[0][position]
    extra_cases = 0
    has_compared = False
    for case in reversed(cases):
        if case[position] == first_value:
            continue
        held_case = (*case[:position], first_value, *case[position + 1 :])
        held = result_of.get(repr(held_case))
        if held is None:
            extra_cases += 1
            if extra_cases > _MOST_EXTRA_CASES:
                break
            held = run(held_case)
        if held.error is not None:
            continue
        if _outputs(held, keys) != _outputs(result_of[repr(case)], keys):
            return False
        has_compared = True
    return has_compared


def _outputs(result: CaseResult, keys: tuple[str, ...]) -> list[SweepRow]:
    """Return a case's rows without the columns of the varied keys."""
    outputs = []
    for row in result.rows:
        outputs.append({column: value for column, value in row.items() if column not in keys})
    return outputs


def _notice(key: str, analysis: str) -> Notice:
    """Return the notice that a key has no effect, with what its table of the beam file is for."""
    table = key.partition(".")[0].partition("[")[0]
    text = f"{key} changes nothing in this table"
    if table in _PURPOSE_OF_TABLE and table != analysis:
        text += f"; {_PURPOSE_OF_TABLE[table]}"
    return Notice("varied-key-has-no-effect", f"{text}.", key)
