"""What a code check or a design says, as blocks for the terminal, the reports and the page."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from frpbeam.analysis.check import Check, CodeCheck
from frpbeam.codes.clause import SOURCES, Clause
from frpbeam.design.choose import Design, DesignOption
from frpbeam.model.beam import Beam
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import significant
from frpbeam.model.units import Units
from frpbeam.report.blocks import Block, Heading, RuleSources, Tabular, Text
from frpbeam.report.check.demand_tables import (
    combinations_text,
    loading_marks,
    loadings_grid,
    reaction_grids,
    span_grids,
)
from frpbeam.report.check.settings import settings_text
from frpbeam.report.check.sources import reference, rule_sources
from frpbeam.report.wording import check_title, notes, ratio, verdict


class _WeightUnit(NamedTuple):
    """The unit of weight in one system of units, and that of weight per length."""

    name: str
    per_kg: float
    label_per_length: str
    per_kg_per_m: float


_WEIGHT_UNITS = {
    "SI": _WeightUnit("kilograms", 1.0, "kg/m", 1.0),
    "US": _WeightUnit("pounds", 2.204623, "lb/ft", 0.671969),
}
_BLOCKERS_WITH_REASONS = ("scope", "stirrup-fit")  # their advice says why no bars pass, and names no key


def check_heading(result: CodeCheck) -> Heading:
    """Return the heading of a check, which names the beam and the code."""
    return Heading(f"{result.name}: check to {result.title}")


def check_headers(beam: Beam) -> list[str]:
    """Return the headers of the table of checks: check, place, demand, capacity, utilisation and result."""
    return ["Check", beam.units.heading("At", "position"), "Demand", "Capacity", "Util.", "Result"]


def check_row(check: Check, beam: Beam) -> list[str]:
    """Return a check's title, place, demand, capacity, utilisation and result, as the cells of a table."""
    units = beam.units
    return [
        check_title(check),
        units.number(check.at, "position"),
        units.number(check.demand, check.quantity),
        units.text(check.capacity, check.quantity),
        ratio(check.utilisation),
        verdict(check)[0],
    ]


def _title_and_utilisation(check: Check) -> str:
    """Return words such as "shear, utilisation 0.79"."""
    title = check_title(check).lower()
    if check.passed is None:
        return f"{title} (not made)"
    if check.utilisation is None:
        return f"{title} (nothing resists)"
    return f"{title}, utilisation {ratio(check.utilisation)}"


def verdict_text(result: CodeCheck, requirements_are: Literal["above", "below"]) -> Text:
    """Return the sentence that says whether a beam's code check is a PASS or a FAIL.

    A pass may depend on requirements that the beam file does not show. The sentence then points to them, and
    `requirements_are` says whether they are printed above or below it.
    """
    if not result.passed:
        failed = sum(not check.passed for check in result.checks)
        return Text(f"FAIL: {failed} of {len(result.checks)} checks not met.", "fail")
    if result.requirements:
        return Text(f"PASS: every check is met, if what is required {requirements_are} is provided.", "pass")
    return Text("PASS: every check is met.", "pass")


def governing_sentences(result: CodeCheck) -> Iterator[str]:
    """Yield a sentence on the governing structural check, and one on the governing check of detailing."""
    yield f"Governing structural check: {_title_and_utilisation(result.structural)}."
    if result.detailing:
        yield f"Detailing: {_title_and_utilisation(result.detailing)}."


def headline(result: CodeCheck) -> Text:
    """Return one paragraph with a code check's PASS or FAIL and its governing checks.

    If a pass depends on requirements, the paragraph says that they are below, so print them after it.
    """
    lead = verdict_text(result, requirements_are="below")
    return Text(" ".join([lead.text, *governing_sentences(result)]), lead.style)


def requirement_texts(result: CodeCheck) -> list[Text]:
    """Return a paragraph for each thing that a pass depends on, and that the file does not show."""
    return [Text(f"Required: {requirement.text}", "requirement") for requirement in result.requirements]


def checks_grid(result: CodeCheck, sources: RuleSources | None = None) -> Tabular:
    """Return the table of every check at its worst place, with its governing loads and its clause.

    The loads are cited by a number, such as "(2)", from the table of load combinations. If a report's list of
    `sources` is given, each clause is a short reference to that list.
    """
    beam, marks = result._beam, loading_marks(result)
    rows = []
    for check in result.checks:
        mark = marks.get((check.combination or "", check.pattern), "")
        clause = check.clause
        if sources is not None:
            clause = reference(check._clause, sources)
        rows.append([*check_row(check, beam), mark, clause, SOURCES[check.status]])
    headers = [*check_headers(beam), "Loads", "Clause", "Source of rule"]
    styles = [verdict(check)[1] for check in result.checks]
    return Tabular(headers, rows, "lrrrrllll", styles, may_split=True)


def check_summary(result: CodeCheck) -> Iterator[Block]:
    """Yield every check, the reactions, the results by span, the verdict, and all the notes."""
    yield check_heading(result)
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
    """Yield the reasons that failed checks give, and then the result's own warnings and notes."""
    yield from failure_reasons(result)
    yield from notes(shown_notices(result))


def failure_reasons(result: CodeCheck) -> Iterator[Text]:
    """Yield a warning for each failed check that has a note on why it fails."""
    for check in result.checks:
        if check.note and check.passed is False:
            yield Text(f"{check_title(check)}: {check.note}.", "warning")


def shown_notices(result: CodeCheck) -> list[Notice]:
    """Return the warnings and notes of a code check to print, with no repeats.

    A notice that states a requirement for passing loses those words, as they are printed beside the verdict.
    """
    shortened = []
    for notice in result.notices:
        if notice._requirement:
            notice = Notice(notice.id, notice._without_advice, notice.key)
        shortened.append(notice)
    return list(dict.fromkeys(shortened))


def check_scope(result: CodeCheck) -> Iterator[Text]:
    """Yield two paragraphs: the settings that a code check used, and the subjects that it never checks."""
    yield settings_text(result)
    yield never_checked(result)


def never_checked(result: CodeCheck) -> Text:
    """Return a line that lists what no check covers, such as torsion and fire."""
    return Text(f"Never checked: {', '.join(result.never_checked)}.", "note")


def unconfirmed_rules(uses: Iterable[tuple[Clause | None, str]], status_note: str) -> Iterator[Block]:
    """Yield one block: the list of code clauses that ends a report, for the engineer to confirm.

    `uses` are pairs of a clause and what it is used for; a clause of None is skipped. Every clause is listed,
    the least confirmed first. `status_note` is the paragraph that says how far they were confirmed.
    """
    yield rule_sources(uses, status_note)


def check_notes(result: CodeCheck) -> Iterator[Block]:
    """Yield the paragraphs that end the summary of a code check.

    They are its warnings and notes, the load combinations, the settings, what is never checked, and how far
    the rules were confirmed against the standard.
    """
    yield from check_warnings(result)
    yield Text(combinations_text(result), "note")
    yield from check_scope(result)
    yield Text(result.status_note, "note")


def design_summary(result: Design) -> Iterator[Block]:
    """Yield the chosen bars and their alternatives, and then the full summary of their check."""
    yield design_heading(result)
    yield from design_options(result)
    if result.check:
        yield from check_summary(result.check)


def design_heading(result: Design) -> Heading:
    """Return the heading of a design, which names the beam, the code and the height."""
    height = result._beam.units.text(result.height, "length")
    return Heading(f"{result.name}: design to {result.code}, {height} deep")


def design_options(result: Design) -> Iterator[Block]:
    """Yield a table of the chosen bars and their alternatives, or else why no bars pass."""
    if result.best is None or result.check is None:
        yield from no_design_blocks(result)
        return
    unit = _WEIGHT_UNITS[result._beam.units.system]
    has_own_prices = "price_per_kg" in result._beam.file.design.model_fields_set
    cost_scale = 1.0 if has_own_prices else unit.per_kg  # an assumed cost is a weight of straight bar
    rows = []
    for option in (result.best, *result.alternatives):
        rows.append(
            [
                "Chosen" if option is result.best else "or",
                option.bottom,
                option.top,
                option.stirrups,
                significant(option.weight * unit.per_kg_per_m, 3),
                str(option.marks),
                significant(option.cost * cost_scale, 3),
                f"{option.governs} {ratio(option.utilisation)}",
            ]
        )
    headers = ["", "Bottom", "Top", "Stirrups", unit.label_per_length, "Marks", "Cost", "Governed by"]
    yield Tabular(headers, rows, "llllrrrl", ["pass", *["plain"] * len(result.alternatives)])
    if not has_own_prices:
        costs = f"Costs are in {unit.name} of straight bar, by assumed prices"
        yield Text(f"{costs}; set your own under [design].", in_report=f"{costs}.")
    yield from notes(design_notices(result))


def no_design_blocks(result: Design) -> Iterator[Block]:
    """Yield the verdict that no bars pass, the checks that the nearest bars fail, and the advice."""
    yield Text("No arrangement of bars passes. The nearest one fails these checks:", "fail")
    rows = [[blocker.title, ratio(blocker.utilisation)] for blocker in result.blocked_by]
    yield Tabular(["Check", "Utilisation"], rows, "lr")
    gives_reasons = any(blocker.id in _BLOCKERS_WITH_REASONS for blocker in result.blocked_by)
    yield Text(result.advice, in_report=result.advice if gives_reasons else "")
    yield from notes(result.notices)


def design_notices(result: Design) -> list[Notice]:
    """Return the warnings and notes of a design, without those that the code check of its bars gives too."""
    if result.check is None:
        return list(result.notices)
    return [notice for notice in result.notices if notice not in result.check.notices]


def weight_text(option: DesignOption, units: Units) -> str:
    """Return the weight of an option's bars per length of beam, such as "7.77 kg/m"."""
    unit = _WEIGHT_UNITS[units.system]
    return f"{significant(option.weight * unit.per_kg_per_m, 3)} {unit.label_per_length}"
