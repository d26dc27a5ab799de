"""The one-screen overview that the terminal shows of a check, a comparison of codes or a design.

The verdict comes last, so that it is in view however far the terminal has scrolled. Every failed check,
warning and requirement of a pass is shown. Whatever is left for `--full` is counted or named.
"""

from collections.abc import Iterable, Iterator, Sequence

from frpbeam.analysis.check import Check, CodeCheck, CodeComparison
from frpbeam.codes.clause import STANDARD
from frpbeam.design.choose import Design
from frpbeam.model.notice import Notice
from frpbeam.report.blocks import Block, Facts, Gap, Heading, Tabular, Text
from frpbeam.report.check.comparison import never_checked_by_any, refusals, shared_requirements
from frpbeam.report.check.summary import (
    check_headers,
    check_heading,
    check_row,
    design_heading,
    design_notices,
    failure_reasons,
    governing_sentences,
    never_checked,
    no_design_blocks,
    requirement_texts,
    shown_notices,
    verdict_text,
    weight_text,
)
from frpbeam.report.wording import check_title, counted, listed, notes, ratio, verdict

# The worst check of each group is always shown, as an engineer looks for these first.
_MAIN_GROUPS = (("flexure",), ("shear",), ("deflection-live", "deflection-long-term"))


def check_overview(result: CodeCheck) -> Iterator[Block]:
    """Yield the one-screen summary of a code check, for the terminal.

    It has the governing and the failed checks, the warnings, the requirements that a pass depends on, and the
    verdict.
    """
    yield check_heading(result)
    yield Text(result.basis, "note")
    yield from _check_blocks(result, shown_notices(result), ())


def design_overview(result: Design) -> Iterator[Block]:
    """Yield the one-screen summary of a design: the chosen bars and their check, or else why no bars pass."""
    yield design_heading(result)
    if result.best is None or result.check is None:
        yield from no_design_blocks(result)
        return
    yield Facts(
        [
            ("Bottom", result.best.bottom),
            ("Top", result.best.top),
            ("Stirrups", result.best.stirrups),
            ("Weight", weight_text(result.best, result._beam.units)),
        ]
    )
    also_left_out = []
    if result.alternatives:
        also_left_out.append(counted(len(result.alternatives), "other design"))
    notices = [*design_notices(result), *shown_notices(result.check)]
    yield from _check_blocks(result.check, notices, also_left_out)


def _check_blocks(
    result: CodeCheck, notices: Sequence[Notice], also_left_out: Iterable[str]
) -> Iterator[Block]:
    """Yield the overview of a check below its heading. `also_left_out` names more that `--full` adds."""
    beam = result._beam
    checks = _checks_to_show(result)
    rows = [check_row(check, beam) for check in checks]
    yield Tabular(check_headers(beam), rows, "lrrrrl", [verdict(check)[1] for check in checks])
    yield from failure_reasons(result)
    yield from notes(_warnings_among(notices))
    yield never_checked(result)
    yield from _unread_rules(result)
    left_out = list(also_left_out)
    if len(checks) < len(result.checks):
        left_out.append(counted(len(result.checks) - len(checks), "more passing check"))
    left_out += [*_notes_counted(notices), "the reactions", "the clauses", "the settings used"]
    yield Text(f"Add --full for {listed(left_out)}.", "note")
    yield Gap()
    yield from requirement_texts(result)
    for sentence in governing_sentences(result):
        yield Text(sentence)
    yield verdict_text(result, requirements_are="above")


def _checks_to_show(result: CodeCheck) -> list[Check]:
    """Return, in their usual order, the checks that do not pass, that govern, or that lead a main group."""
    leading = [result.structural, result.detailing]
    for ids in _MAIN_GROUPS:
        group = [check for check in result.checks if check.id in ids]
        leading.append(max(group, key=lambda check: check.utilisation or 0.0, default=None))
    return [check for check in result.checks if not check.passed or check in leading]


def _warnings_among(notices: Iterable[Notice]) -> list[Notice]:
    return [notice for notice in notices if notice.severity == "warning"]


def _notes_counted(notices: Iterable[Notice]) -> Iterator[str]:
    """Yield the number of assumptions and the number of other notes in words, unless there are none."""
    ids = [notice.id for notice in notices if notice.severity != "warning"]
    assumptions = ids.count("assumption")
    if assumptions:
        yield counted(assumptions, "assumption")
    if len(ids) > assumptions:
        yield counted(len(ids) - assumptions, "note")


def _has_unread_rule(check: Check) -> bool:
    return check.status != STANDARD


def _unread_rules(result: CodeCheck) -> Iterator[Text]:
    """Yield a line that says how many checks rest on rules that we have not read in the standard."""
    count = sum(map(_has_unread_rule, result.checks))
    if count == len(result.checks):
        yield Text("Every check uses rules that we have not read in the standard: confirm them.", "note")
    elif count:
        yield Text(
            f"We have not read every rule of {counted(count, 'check')} in the standard: confirm them.", "note"
        )


def comparison_overview(result: CodeComparison) -> Iterator[Block]:
    """Yield the one-screen summary of one beam's checks to several design codes, for the terminal.

    It has each code's verdict and failed checks, the warnings, and the requirements that each pass depends
    on.
    """
    codes = result.codes
    first = next(iter(codes.values()))
    yield Heading(f"{first.name}: check to every code")
    yield Text(first.basis, "note")
    yield _verdicts_grid(result)
    yield from refusals(result)
    notices = list(dict.fromkeys(notice for check in codes.values() for notice in shown_notices(check)))
    yield from notes(_warnings_among(notices))
    yield never_checked_by_any(result)
    unread = [id for id, checked in codes.items() if any(map(_has_unread_rule, checked.checks))]
    if len(unread) == len(codes):
        yield Text("Each code has rules that we have not read in its own text, so confirm them.", "note")
    elif unread:
        yield Text(f"Confirm the rules of {listed(unread)}: we have not read them all.", "note")
    left_out = ["the utilisation of every check", *_notes_counted(notices)]
    if any(checked.requirements for checked in codes.values() if not checked.passed):
        left_out.append("what the codes that fail require")
    yield Text(f"Add --full for {listed(left_out)}.", "note")
    yield Gap()
    passing = {id: checked for id, checked in codes.items() if checked.passed}
    yield from shared_requirements(passing)
    yield _comparison_verdict(result)


def _verdicts_grid(result: CodeComparison) -> Tabular:
    """Return a row for each code, with the checks that it fails or else the one that governs."""
    rows, styles = [], []
    for id, checked in result.codes.items():
        if checked.passed:
            rows.append([id, "pass", _check_with_utilisation(checked.structural)])
            styles.append("plain")
        else:
            failed = [_check_with_utilisation(check) for check in checked.checks if not check.passed]
            rows.append([id, "FAIL", "; ".join(failed)])
            styles.append("fail")
    return Tabular(["Code", "Result", "What fails, or else what governs (utilisation)"], rows, "lll", styles)


def _check_with_utilisation(check: Check) -> str:
    title = check_title(check).lower()
    if check.passed is None:
        return f"{title} (not made)"
    if check.utilisation is None:
        return f"{title} (nothing resists)"
    return f"{title} ({ratio(check.utilisation)})"


def _comparison_verdict(result: CodeComparison) -> Text:
    """Return the verdict on all the codes together. A code that could not be applied is not met."""
    total = len(result.codes) + len(result.refused)
    passing = [checked for checked in result.codes.values() if checked.passed]
    proviso = ""
    if any(checked.requirements for checked in passing):
        proviso = ", if what is required above is provided"
    if result.passed:
        return Text(f"PASS: all {total} codes are met{proviso}.", "pass")
    if not passing:
        return Text(f"FAIL: none of the {total} codes is met.", "fail")
    return Text(f"FAIL: meets only {len(passing)} of {total} codes{proviso}.", "fail")
