"""The list of sources that ends a report, and the short references to it from the calculation."""

from collections.abc import Iterable, Iterator

from frpbeam.analysis.check import CodeCheck
from frpbeam.codes.clause import SOURCES, STANDARD, STATUSES, Clause
from frpbeam.report.blocks import Block, Heading, RuleSources, Tabular, Text


def rule_sources(uses: Iterable[tuple[Clause | None, str]], status_note: str) -> RuleSources:
    """Return a report's list of the code clauses that it uses, each once with all its purposes.

    `uses` are pairs of a clause and what it is used for; a clause of None is skipped. The clauses least
    confirmed against their standard come first. `status_note` is the paragraph that says how far they were
    confirmed.
    """
    purposes: dict[Clause, list[str]] = {}
    for rule, purpose in uses:
        if rule is not None and purpose not in purposes.setdefault(rule, []):
            purposes[rule].append(purpose)
    least_known_first = sorted(purposes, key=lambda rule: -STATUSES.index(rule.status))
    return RuleSources({rule: purposes[rule] for rule in least_known_first}, status_note)


def sources_of_check(result: CodeCheck) -> RuleSources:
    """Return a report's list of the code clauses that a check used, each with the checks that it serves."""
    uses: list[tuple[Clause | None, str]] = []
    for check in result.checks:
        uses.append((check._clause, check.title.lower()))
        uses += [(rule, check.title.lower()) for _, rule in check._steps]
    return rule_sources(uses, result.status_note)


def reference(rule: Clause, sources: RuleSources) -> str:
    """Return how a report cites a code rule: its clause and its number in `sources`, such as "22.2 [7]".

    `sources` is the numbered list of clauses that ends the report, and must hold the rule. A rule that is
    taken from another standard has only its number, so that no reader takes that standard's clause for one of
    the code in hand.
    """
    number = f"[{list(sources.purposes).index(rule) + 1}]"
    if rule.is_borrowed:
        return number
    return f"{rule.clause} {number}"


def source_blocks(sources: RuleSources, is_short: bool) -> Iterator[Block]:
    """Yield "Rules to confirm", the report's numbered list of the code clauses used and their sources.

    The list is a table, or one paragraph if the report `is_short`.
    """
    yield Heading("Rules to confirm")
    yield Text(sources.status_note, "note" if is_short else "lead")
    if all(rule.status == STANDARD for rule in sources.purposes):
        yield Text("Every rule used here was read in the standard.", "lead")
    if is_short:
        yield Text(_sources_paragraph(sources), "note")
        return
    rows = []
    for number, (rule, purposes) in enumerate(sources.purposes.items(), 1):
        rows.append([f"[{number}]", rule.clause, rule.source, ", ".join(purposes)])
    yield Tabular(["Rule", "Clause", "Source", "Used for"], rows, "llll", keep_whole=True)


def _sources_paragraph(sources: RuleSources) -> str:
    """Return a sentence for each kind of source, with the number and the clause of its rules."""
    by_status: dict[str, list[str]] = {}
    for number, rule in enumerate(sources.purposes, 1):
        by_status.setdefault(rule.status, []).append(f"[{number}] {rule.clause}")
    sentences = [
        f"{SOURCES[status].capitalize()}: {'; '.join(rules)}." for status, rules in by_status.items()
    ]
    return " ".join(sentences)
