"""What a code check or a design says, as blocks for the terminal, the reports and the page."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from frpbeam.analysis.check import Check, CodeCheck, CodeComparison
from frpbeam.codes.clause import SOURCES, STANDARD, Rule
from frpbeam.design.choose import Design
from frpbeam.model.beam import Beam
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import significant
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.check.demand_tables import (
    combinations_text,
    loading_marks,
    loadings_grid,
    reaction_grids,
    span_grids,
)
from frpbeam.report.wording import check_title, notes, ratio, verdict


def check_row(check: Check, beam: Beam) -> list[str]:
    units = beam.units
    sides = (units.number(check.demand, check.quantity), units.text(check.capacity, check.quantity))
    return [
        check_title(check),
        units.number(check.at, "position"),
        *sides,
        ratio(check.utilisation),
        verdict(check)[0],
    ]


def _standing(check: Check) -> str:
    """Such as "shear, utilisation 0.79"."""
    if check.utilisation is None:
        return f"{check_title(check).lower()} ({'not made' if check.passed is None else 'nothing resists'})"
    return f"{check_title(check).lower()}, utilisation {ratio(check.utilisation)}"


def headline(result: CodeCheck) -> Text:
    """The verdict, with the governing structural check apart from the governing detail."""
    failed = sum(not check.passed for check in result.checks)
    lead = f"FAIL: {failed} of {len(result.checks)} checks not met."
    if result.passed:
        proviso = ", if what is required below is provided" if result.requirements else ""
        lead = f"PASS: every check is met{proviso}."
    detailing = f" Detailing: {_standing(result.detailing)}." if result.detailing else ""
    words = f"{lead} Governing structural check: {_standing(result.structural)}.{detailing}"
    return Text(words, "pass" if result.passed else "fail")


def requirement_texts(result: CodeCheck) -> list[Text]:
    """What a pass depends on, and the file does not show."""
    return [Text(f"Required: {requirement.text}", "requirement") for requirement in result.requirements]


def _setting_text(key: str, value: Any, beam: Beam) -> str:
    if key in ("end_embedment", "aggregate_size", "crack_width"):
        return beam.units.text(value, "length")
    if key.endswith("deflection_limit"):
        return f"L/{value:g}"
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {significant(share)}" for name, share in value.items())
    if isinstance(value, tuple):
        return " and ".join(significant(each, 3) for each in value)
    if isinstance(value, bool):
        return str(value).lower()
    return significant(value) if isinstance(value, float) else str(value)


def settings_text(result: CodeCheck) -> str:
    """All but the combinations, which have a line of their own."""
    shown = (
        f"{key} = {text}"
        for key, value in result.settings.items()
        if key != "combinations" and (text := _setting_text(key, value, result._beam))
    )
    return f"Settings under [check]: {'; '.join(shown)}."


def checks_grid(result: CodeCheck) -> Tabular:
    """Each check at its worst place, with the mark of the loads that govern it."""
    beam, marks = result._beam, loading_marks(result)
    place = beam.units.heading("At", "position")
    return Tabular(
        ["Check", place, "Demand", "Capacity", "Util.", "Result", "Loads", "Clause", "Source of rule"],
        [
            [
                *check_row(c, beam),
                marks.get((c.combination or "", c.pattern), ""),
                c.clause,
                SOURCES[c.status],
            ]
            for c in result.checks
        ],
        "lrrrrllll",
        [verdict(check)[1] for check in result.checks],
    )


def check_summary(result: CodeCheck) -> Iterator[Block]:
    yield Heading(f"{result.name}: check to {result.title}")
    yield Text(result.basis, "note")
    yield checks_grid(result)
    yield loadings_grid(result)
    yield from reaction_grids(result)
    if len(result._beam.spans) > 1:
        yield from span_grids(result)
    yield headline(result)
    yield from requirement_texts(result)
    yield from check_notes(result)


def check_warnings(result: CodeCheck) -> Iterator[Text]:
    """Why a check fails, where it says, and the result's own warnings and assumptions."""
    yield from (
        Text(f"{check_title(c)}: {c.note}.", "warning") for c in result.checks if c.note and c.passed is False
    )
    yield from notes(_notices_of(result))


def _notices_of(result: CodeCheck) -> list[Notice]:
    """Return the different notices, without the words of the requirements, which stand beside the verdict."""
    shortened = []
    for notice in result.notices:
        if notice._requirement:
            notice = Notice(notice.id, notice._without_advice, notice.key)
        shortened.append(notice)
    return list(dict.fromkeys(shortened))


def check_scope(result: CodeCheck) -> Iterator[Text]:
    """The settings, and the limits of any check."""
    yield Text(settings_text(result), "note")
    yield Text(f"Never checked: {', '.join(result.never_checked)}.", "note")


def rules_to_confirm(result: CodeCheck, short: bool = False) -> Iterator[Block]:
    uses = (
        (rule, check.title.lower())
        for check in result.checks
        for rule in (check._code.rule(check.id), *(rule for _, rule in check._steps))
    )
    return unconfirmed_rules(uses, result.status_note, short)


def unconfirmed_rules(
    uses: Iterable[tuple[Rule | None, str]], status_note: str, short: bool = False
) -> Iterator[Block]:
    """Each rule that we have not read in the standard itself, and what uses it; the least known first."""
    used: dict[Rule, dict[str, None]] = {}
    for rule, title in uses:
        if rule and rule.status != STANDARD:
            used.setdefault(rule, {})[title] = None
    yield Heading("Rules to confirm")
    yield Text(status_note, "note")
    facts = []
    for status, words in reversed(SOURCES.items()):
        own = {rule.clause: ", ".join(titles) for rule, titles in used.items() if rule.status == status}
        if own:
            facts.append(
                (words.capitalize(), "; ".join(c if short else f"{c} ({of})" for c, of in own.items()))
            )
    if not facts:
        yield Text("Every rule used here was read in the standard.")
    elif short:
        yield Text(" ".join(f"{words}: {clauses}." for words, clauses in facts), "note")
    else:
        yield Facts(facts)


def check_notes(result: CodeCheck) -> Iterator[Block]:
    yield from check_warnings(result)
    yield Text(combinations_text(result), "note")
    yield from check_scope(result)
    yield Text(result.status_note, "note")


def _compared_verdicts(codes: Mapping[str, CodeCheck]) -> Iterator[Text]:
    """A requirement that several codes share is given once."""
    asked_by: dict[str, list[str]] = {}
    for id, checked in codes.items():
        line = headline(checked)
        yield line._replace(text=f"{id}  {line.text}")
        for requirement in checked.requirements:
            asked_by.setdefault(requirement.text, []).append(id)
    for text, ids in asked_by.items():
        whose = "" if len(ids) == len(codes) else f" by {', '.join(ids)}"
        yield Text(f"Required{whose}: {text}", "requirement")


def comparison_summary(result: CodeComparison) -> Iterator[Block]:
    codes, first = result.codes, next(iter(result.codes.values()))
    cells: dict[str, dict[str, str]] = {}
    for id, checked in codes.items():
        for check in checked.checks:
            cells.setdefault(check_title(check), {})[id] = ratio(check.utilisation) + (
                "" if check.passed else f" {verdict(check)[0]}"
            )
    rows = [[title, *(row.get(id, "") for id in codes)] for title, row in cells.items()]
    rows.append(["Result", *("pass" if checked.passed else "FAIL" for checked in codes.values())])
    yield Heading(f"{first.name}: utilisation by code")
    yield Text(first.basis, "note")
    yield Tabular(["Check", *codes], rows, "l" + "r" * len(codes))
    yield from _compared_verdicts(codes)
    yield from (Text(f"{id} was not applied: {reason}", "warning") for id, reason in result.refused.items())
    yield from notes(dict.fromkeys(each for checked in codes.values() for each in _notices_of(checked)))
    by_none = [name for name in first.never_checked if all(name in c.never_checked for c in codes.values())]
    yield Text(f"Never checked by any of them: {', '.join(by_none)}.", "note")
    for note in dict.fromkeys(checked.status_note for checked in codes.values()):
        whose = ", ".join(id for id, checked in codes.items() if checked.status_note == note)
        yield Text(f"{whose}: {note}", "note")


def design_summary(result: Design) -> Iterator[Block]:
    depth = result._beam.units.text(result.height, "length")
    yield Heading(f"{result.name}: design to {result.code}, {depth} deep")
    yield from design_options(result)
    if result.check:
        yield from check_summary(result.check)


def design_options(result: Design) -> Iterator[Block]:
    """The bars chosen and their alternatives, or why there are none."""
    is_us = result._beam.units.system == "US"
    if result.best is None or result.check is None:
        yield Text("No arrangement of bars passes. The nearest one fails these checks:", "fail")
        yield Tabular(
            ["Check", "Utilisation"], [[b.title, ratio(b.utilisation)] for b in result.blocked_by], "lr"
        )
        yield Text(result.advice)
        yield from notes(result.notices)
        return
    options = [result.best, *result.alternatives]
    labels = "Chosen", *["or"] * len(result.alternatives)
    yield Tabular(
        ["", "Bottom", "Top", "Stirrups", "lb/ft" if is_us else "kg/m", "Marks", "Cost", "Governed by"],
        [
            [
                label,
                option.bottom,
                option.top,
                option.stirrups,
                significant(option.weight * (0.671969 if is_us else 1), 3),
                str(option.marks),
                significant(option.cost, 3),
                f"{option.governs} {ratio(option.utilisation)}",
            ]
            for label, option in zip(labels, options)
        ],
        "llllrrrl",
        ["pass", *["plain"] * len(result.alternatives)],
    )
    if "price_per_kg" not in result._beam.file.design.model_fields_set:
        yield Text("Costs are in kilograms of straight bar, by assumed prices; set your own under [design].")
    yield from notes(notice for notice in result.notices if notice not in result.check.notices)
