"""The full summary of a comparison of codes: every check's utilisation under each code."""

from collections.abc import Iterator, Mapping

from frpbeam.analysis.check import CodeCheck, CodeComparison
from frpbeam.report.blocks import Block, Heading, Tabular, Text
from frpbeam.report.check.summary import headline, shown_notices
from frpbeam.report.wording import check_title, notes, ratio, verdict


def comparison_summary(result: CodeComparison) -> Iterator[Block]:
    """Yield the full summary of one beam's checks to several design codes.

    It has a table of each check's utilisation under each code, each code's verdict, the requirements that a
    pass depends on, and every warning and note.
    """
    codes = result.codes
    first = next(iter(codes.values()))
    yield Heading(f"{first.name}: utilisation by code")
    yield Text(first.basis, "note")
    yield _utilisations_grid(codes)
    for id, checked in codes.items():
        line = headline(checked)
        yield line._replace(text=f"{id}  {line.text}")
    yield from shared_requirements(codes)
    yield from refusals(result)
    yield from notes(dict.fromkeys(notice for check in codes.values() for notice in shown_notices(check)))
    yield never_checked_by_any(result)
    for note in dict.fromkeys(checked.status_note for checked in codes.values()):
        ids = ", ".join(id for id, checked in codes.items() if checked.status_note == note)
        yield Text(f"{ids}: {note}", "note")


def _utilisations_grid(codes: Mapping[str, CodeCheck]) -> Tabular:
    """Return a row for each check and a column for each code, with the verdicts in the last row."""
    cells: dict[str, dict[str, str]] = {}
    verdicts = []
    for id, checked in codes.items():
        for check in checked.checks:
            cell = ratio(check.utilisation)
            if not check.passed:
                cell += f" {verdict(check)[0]}"
            cells.setdefault(check_title(check), {})[id] = cell
        verdicts.append("pass" if checked.passed else "FAIL")
    rows = []
    for title, by_code in cells.items():
        rows.append([title, *(by_code.get(id, "") for id in codes)])
    rows.append(["Result", *verdicts])
    return Tabular(["Check", *codes], rows, "l" + "r" * len(codes), may_split=True)


def shared_requirements(codes: Mapping[str, CodeCheck]) -> Iterator[Text]:
    """Yield a paragraph for each requirement that a pass depends on, naming its codes unless all have it.

    `codes` holds one beam's check under each design code, by the code's id. A requirement is something that
    must be provided and that the beam file does not show.
    """
    required_by: dict[str, list[str]] = {}
    for id, checked in codes.items():
        for requirement in checked.requirements:
            required_by.setdefault(requirement.text, []).append(id)
    for text, ids in required_by.items():
        if len(ids) == len(codes):
            yield Text(f"Required: {text}", "requirement")
        else:
            yield Text(f"Required by {', '.join(ids)}: {text}", "requirement")


def refusals(result: CodeComparison) -> Iterator[Text]:
    """Yield a warning for each code that could not be applied to the beam, with the reason."""
    for id, reason in result.refused.items():
        yield Text(f"{id} was not applied: {reason}", "warning")


def never_checked_by_any(result: CodeComparison) -> Text:
    """Return a line that lists what none of the compared codes checks."""
    first, *others = result.codes.values()
    subjects = list(first.never_checked)
    for checked in others:
        subjects = [subject for subject in subjects if subject in checked.never_checked]
    return Text(f"Never checked by any of them: {', '.join(subjects)}.", "note")
