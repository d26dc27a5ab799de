"""The report of a service analysis, with the working of creep, shrinkage and each method's widest crack."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from frpbeam.methods.registry import CRACK_WIDTH, find_method
from frpbeam.methods.terms import Term, Value, steps
from frpbeam.model.conventions import FACE
from frpbeam.report.blocks import Block, Calculation, Heading, Step, Tabular, Text
from frpbeam.report.calculation import Ledger
from frpbeam.report.document import Document, calculation_blocks, diagram_blocks, document_of
from frpbeam.report.inputs import input_blocks
from frpbeam.report.service.summary import service_answer, service_details

if TYPE_CHECKING:
    from frpbeam.analysis.service.analyse import ServiceAnalysis

_AGEING_CLAUSES = {"creep": "EN 1992-1-1:2004, Annex B", "shrinkage": "EN 1992-1-1:2004, 3.1.4 and Annex B"}


def service_document(result: "ServiceAnalysis") -> Document:
    """Return the calculation report of a service analysis: its answer, inputs, results and working."""
    return document_of(result._beam, "Deflection and cracking in service", _blocks(result))


def _blocks(result: "ServiceAnalysis") -> Iterator[Block]:
    yield from service_answer(result)
    yield Heading("Inputs")
    yield from input_blocks(result._beam)
    rows = [[key.replace("_", " "), each.text, each.origin] for key, each in result._ageing.basis.items()]
    yield Tabular(["Creep and shrinkage", "Value", "Origin"], rows, "lll")
    yield Heading("Results")
    yield from service_details(result)
    yield from diagram_blocks("service.figure", "service_figure", result)
    if working := list(_steps(result)):
        yield from calculation_blocks(result._beam, working)


def _worked(ledger: Ledger, result: Value | None) -> Calculation:
    """Return the calculation of a result that was worked out on named terms, step by step."""
    assert isinstance(result, Term)
    return ledger.calculation([Step(step, "") for step in steps(result)], [result])


def _steps(result: "ServiceAnalysis") -> Iterator[Block]:
    """Yield the working of creep and shrinkage, and then that of each method's widest crack."""
    beam, ledger = result._beam, Ledger(result._beam.units.system)
    for key, term in result._ageing.working().items():
        yield Heading(key.capitalize(), 2, _AGEING_CLAUSES[key])
        yield _worked(ledger, term)
    for id, crack in result.crack_widths.items():
        if crack.bending is None or crack.at is None:
            continue
        method = find_method(CRACK_WIDTH, id)
        yield Heading(
            f"Crack width by {id}, at {beam.place(crack.at)}", 2, f"{method.source}, {method.equations}"
        )
        yield Text(
            f"In the {FACE[crack.bending]} face, under the {crack.load} load. The concrete's modulus and "
            "tensile strength are the standard's own, unless the file gives them. "
            f"The rule is {method.validity}.",
            "lead",
        )
        yield _worked(ledger, crack.working())
