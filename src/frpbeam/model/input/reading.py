"""Turns the notation of a beam file into the plain values that the schema takes.

It settles ambiguous numbers such as 1,200, and expands callouts, concrete classes and supports in words.
Each choice between two meanings is reported as a notice.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from frpbeam.model.errors import Problem
from frpbeam.model.input.fields import as_keyword
from frpbeam.model.input.notation import CASE_NAMES, ambiguous_supports, read_grade, support_words
from frpbeam.model.input.raw_tables import Findings, RawTable, table_in, tables_in
from frpbeam.model.input.reading_callouts import expand_callouts
from frpbeam.model.input.reading_numbers import with_settled_numbers
from frpbeam.model.notice import Notice


class Reading(NamedTuple):
    """A beam file's keys after their notation has been read, with what was noticed and what was wrong."""

    plain: RawTable  # with all notation expanded, for the schema
    settled: RawTable  # as the user typed them, with only the ambiguous numbers written out
    notices: list[Notice]
    problems: list[Problem]


def read_notation(document: Mapping[str, Any]) -> Reading:
    """Expand the engineers' shorthand in a parsed beam file into the plain keys and values of the schema.

    A bar callout such as "4-#8" becomes a count and a size, a concrete class such as "C30/37" a cylinder
    strength, and "cantilever" a list of supports. An ambiguous number such as "1,200 mm" is given one value
    where the file shows which.

    The result has the expanded keys (`plain`), the typed keys with only those numbers rewritten (`settled`),
    warnings on how they were read (`notices`), and input errors (`problems`), which are not raised.
    `document` is not changed.
    """
    findings = Findings()
    settled = with_settled_numbers(document, findings)
    plain = {key: _shallow_copy(value) for key, value in settled.items()}
    _expand_concrete_class(table_in(plain, "concrete"), findings)
    _expand_supports(table_in(plain, "beam"), findings)
    _complete_combinations(plain)
    expand_callouts(plain, findings)
    return Reading(plain, settled, findings.notices, findings.problems)


def _shallow_copy(value: object) -> object:
    """Return a copy of a table, or of a list of tables, that shares the values within each table."""
    if isinstance(value, list):
        return [_shallow_copy(item) for item in value]
    if isinstance(value, dict):
        return dict(value)
    return value


def _expand_concrete_class(concrete: RawTable, findings: Findings) -> None:
    """Replace a strength class such as "C30/37" with its cylinder strength."""
    if not isinstance(concrete.get("fc"), str):
        return
    try:
        grade = read_grade(concrete["fc"])
    except ValueError as error:
        findings.fault(("concrete", "fc"), error)
        return
    if grade:
        strength, note = grade
        concrete["fc"] = f"{strength:g} MPa"
        findings.note("concrete-class-interpreted", ("concrete", "fc"), note)


def _expand_supports(beam: RawTable, findings: Findings) -> None:
    """Replace a phrase such as "cantilever" with a list of supports, and refuse words with two meanings."""
    if isinstance(beam.get("supports"), str) and isinstance(beam.get("spans"), list):
        try:
            beam["supports"] = support_words(beam["supports"], len(beam["spans"]))
        except ValueError as error:
            findings.fault(("beam", "supports"), error)
    if not isinstance(beam.get("supports"), list):
        return
    words = []
    for support in beam["supports"]:
        if isinstance(support, dict):
            words.append(as_keyword(support.get("type", "pin")))
        else:
            words.append(as_keyword(support))
    for index, message in ambiguous_supports(words):
        findings.fault(("beam", "supports", index), message)


def _has_dead_load(document: RawTable) -> bool:
    """Say whether the beam has its self-weight or any other dead load."""
    if table_in(document, "beam").get("self_weight") is not False:
        return True
    cases = (as_keyword(load.get("case", "dead")) for _, load in tables_in(document.get("loads")))
    return any(CASE_NAMES.get(case, case) == "dead" for case in cases)


def _complete_combinations(document: RawTable) -> None:
    """Give `dead` a factor of 0 where a combination leaves it out and the beam has no dead load.

    With dead load the factor must be given, since leaving it out is then more likely to be a slip.
    """
    check = table_in(document, "check")
    for key in ("combinations", "extra_combinations"):
        if tables_in(check.get(key)) and not _has_dead_load(document):
            check[key] = _shallow_copy(check[key])  # the user's own document shares these tables
            for _, combination in tables_in(check[key]):
                combination.setdefault("dead", 0.0)
