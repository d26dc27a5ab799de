"""What a code check or a design says, as blocks for the terminal, the reports and the page."""

from collections.abc import Iterator

from ..analysis.check import Check, CodeCheck, CodeComparison
from ..model.beam import Beam
from ..model.numbers import significant
from ..studies.design import Design
from .blocks import Block, Grid, Heading, Text
from .wording import notes, ratio


def verdict(check: Check) -> tuple[str, str]:
    return (
        ("NOT MADE", "fail")
        if check.passed is None
        else ("pass", "plain")
        if check.passed
        else ("FAIL", "fail")
    )


def check_title(check: Check) -> str:
    return f"{check.title}, {check.bending}" if check.bending else check.title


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


def headline(result: CodeCheck) -> Text:
    worst = result.governing
    failed = sum(not check.passed for check in result.checks)
    if result.passed:
        return Text(
            "PASS: every check is met. "
            f"Highest utilisation {ratio(worst.utilisation)} ({check_title(worst).lower()}).",
            "pass",
        )
    return Text(
        f"FAIL: {failed} of {len(result.checks)} checks not met. Worst: {check_title(worst).lower()}.", "fail"
    )


def settings_text(result: CodeCheck) -> str:
    shown, units = [], result._beam.units
    for key, value in result.settings.items():
        if key == "combinations":
            value = " and ".join(
                f"{c['dead']:g}D" + (f" + {c['live']:g}L" if c["live"] else "") for c in value
            )
        elif key in ("end_embedment", "aggregate_size", "crack_width"):
            value = units.text(value, "length")
        elif key.endswith("deflection_limit"):
            value = f"L/{value:g}"
        elif isinstance(value, float):
            value = significant(value)
        shown.append(f"{key} = {str(value).lower() if isinstance(value, bool) else value}")
    return f"Settings under [check]: {'; '.join(shown)}."


def check_summary(result: CodeCheck) -> Iterator[Block]:
    beam = result._beam
    yield Heading(f"{result.name}: check to {result.title}")
    yield Text(result.basis, "note")
    yield Grid(
        [
            "Check",
            beam.units.heading("At", "position"),
            "Demand",
            "Capacity",
            "Util.",
            "Result",
            "Clause",
            "Rule",
        ],
        [[*check_row(check, beam), check.clause, check.status] for check in result.checks],
        "lrrrrlll",
        [verdict(check)[1] for check in result.checks],
    )
    yield headline(result)
    yield from check_notes(result)


def check_notes(result: CodeCheck) -> Iterator[Block]:
    yield from (
        Text(f"{check_title(c)}: {c.note}.", "warning") for c in result.checks if c.note and c.passed is False
    )
    yield from notes(result.warnings)
    yield Text(settings_text(result), "note")
    yield Text(f"Never checked: {', '.join(result.never_checked)}.", "note")
    yield Text(result.status_note, "note")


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
    yield Grid(["Check", *codes], rows, "l" + "r" * len(codes))
    yield from (Text(f"{id} was not applied: {reason}", "warning") for id, reason in result.refused.items())
    yield from notes(dict.fromkeys(text for checked in codes.values() for text in checked.warnings))
    yield Text(f"Never checked: {', '.join(first.never_checked)}.", "note")
    yield Text(first.status_note, "note")


def design_summary(result: Design) -> Iterator[Block]:
    beam = result._beam
    units, is_us = beam.units, beam.units.system == "US"
    yield Heading(f"{result.name}: design to {result.code}, {units.text(result.height, 'length')} deep")
    if result.best is None or result.check is None:
        yield Text("No arrangement of bars passes. The nearest one fails these checks:", "fail")
        yield Grid(
            ["Check", "Utilisation"], [[b.title, ratio(b.utilisation)] for b in result.blocked_by], "lr"
        )
        yield Text(result.advice)
        yield from notes(result.warnings)
        return
    options = [result.best, *result.alternatives]
    yield Grid(
        ["", "Bottom", "Top", "Stirrups", "lb/ft" if is_us else "kg/m", "Governed by", "Util."],
        [
            [
                label,
                o.bottom,
                o.top,
                o.stirrups,
                significant(o.weight * (0.671969 if is_us else 1), 3),
                o.governs,
                ratio(o.utilisation),
            ]
            for label, o in zip(("Chosen", *["or"] * len(result.alternatives)), options)
        ],
        "llllrlr",
        ["pass", *["plain"] * len(result.alternatives)],
    )
    yield from notes(text for text in result.warnings if text not in result.check.warnings)
    yield from check_summary(result.check)
