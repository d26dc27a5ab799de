"""The report of an interaction diagram, with the working of the worst pairs."""

from collections.abc import Iterator

from frpbeam.analysis.interaction import ForceCheck, Interaction
from frpbeam.codes.clause import Clause
from frpbeam.report.blocks import Block, Heading, Text
from frpbeam.report.calculation import Ledger, cited_step
from frpbeam.report.check.summary import unconfirmed_rules
from frpbeam.report.document import (
    Document,
    calculation_blocks,
    concrete_law_text,
    diagram_blocks,
    document_of,
)
from frpbeam.report.inputs import input_blocks
from frpbeam.report.interaction.points import worst_first
from frpbeam.report.interaction.summary import diagram_tables, interaction_answer, pair_tables, subject_of
from frpbeam.report.wording import ratio, verdict

_MOST_WORKED = 5
_RESULTS = ("P_r", "M_r", "u")


def interaction_document(result: Interaction) -> Document:
    """Return the calculation report of a section's axial force-moment interaction diagram.

    It shows the working for up to five of the factored pairs of axial force and moment, worst first.
    """
    subject = subject_of(result)
    return document_of(result._beam, subject[0].upper() + subject[1:], _blocks(result))


def _blocks(result: Interaction) -> Iterator[Block]:
    beam = result._beam
    yield from interaction_answer(result)
    yield Heading("Inputs")
    yield from input_blocks(beam, result.at)
    yield Heading("Results")
    yield from pair_tables(result)
    yield from diagram_tables(result)
    bars = f"FRP in compression is {'counted' if beam.file.analysis.frp_in_compression else 'left out'}"
    yield Text(f"In the nominal diagram, {bars}. Its concrete: {concrete_law_text(beam)}.", "note")
    yield from diagram_blocks("interaction.figure", "interaction_figure", result)
    if loaded := [pair for pair in worst_first(result) if pair._steps]:
        yield from calculation_blocks(beam, _steps(result, loaded))
    if result.design:
        yield from unconfirmed_rules(_rules_used(result), result._code.status_note)


def _steps(result: Interaction, loaded: list[ForceCheck]) -> Iterator[Block]:
    """Yield the working of the first few of the `loaded` pairs of axial force and moment."""
    units, ledger = result._beam.units, Ledger(result._beam.units.system)
    if len(loaded) > _MOST_WORKED:
        yield Text(f"The {_MOST_WORKED} worst of the {len(result.forces)} pairs are worked here.", "lead")
    for pair in loaded[:_MOST_WORKED]:
        yield Heading(pair.name, 2, f"{units.text(pair.axial, 'force')}, {units.text(pair.moment, 'moment')}")
        outcome = f"{verdict(pair)[0].upper()}: utilisation {ratio(pair.utilisation)} ({pair.mode})."
        yield ledger.calculation(
            [cited_step(term, result._clause_of(term)) for term in pair._steps],
            [term for term in pair._steps if term.name in _RESULTS],
            Text(outcome, "pass" if pair.passed else "fail"),
        )


def _rules_used(result: Interaction) -> Iterator[tuple[Clause | None, str]]:
    """Yield each rule with its purpose: those of the diagram, then any others in the pairs' working."""
    own = result._diagram_clauses()
    yield from own
    diagram_rules = {rule for rule, _ in own}
    for pair in result.forces:
        for term in pair._steps:
            rule = result._clause_of(term)
            if rule not in diagram_rules:
                yield rule, term.note.lower()
