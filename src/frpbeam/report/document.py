"""A calculation report as blocks: the verdict, inputs, results, diagrams, then every step."""

import datetime
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from frpbeam import __version__
from frpbeam.analysis.check import Check, CodeCheck
from frpbeam.analysis.section.analyse import SectionAnalysis, analyse_section
from frpbeam.codes.clause import SOURCES
from frpbeam.design.choose import Design
from frpbeam.detailing.detail import Detail, detail_beam
from frpbeam.mechanics.section.laws import concrete_law
from frpbeam.methods.registry import CAPACITY, SHEAR, find_method
from frpbeam.model.beam import Beam
from frpbeam.model.numbers import significant
from frpbeam.report.analysis.summary import beam_answer, beam_tables, section_summary
from frpbeam.report.blocks import Block, Calculation, Facts, Heading, Picture, Step, Tabular, Text
from frpbeam.report.calculation import Ledger, cited_step
from frpbeam.report.check.demand_tables import (
    combination_blocks,
    loading,
    loadings_grid,
    reaction_grids,
    span_details,
    span_grids,
)
from frpbeam.report.check.summary import (
    check_scope,
    check_warnings,
    checks_grid,
    design_options,
    headline,
    requirement_texts,
    rules_to_confirm,
)
from frpbeam.report.graphics.cross_section import bar_label
from frpbeam.report.inputs import input_blocks
from frpbeam.report.schedule.summary import detail_verdict, schedule_blocks
from frpbeam.report.wording import check_title, notes, ratio, verdict

if TYPE_CHECKING:
    from frpbeam.analysis.member.analyse import BeamAnalysis

_DRAWING_PAPER = (230.0, 280.0)  # mm; reduced, it fits A4 and Letter under a heading


class Document(NamedTuple):
    title: str
    subject: str
    header: list[tuple[str, str]]
    footer: str
    letter_paper: bool
    blocks: list[Block]
    is_short: bool


def document_of(beam: Beam, subject: str, blocks: Iterable[Block], is_short: bool = False) -> Document:
    project = beam.file.project
    header = [
        ("Project", project.title),
        ("Job number", project.number),
        ("Date", project.date or datetime.date.today().isoformat()),
    ]
    header += [("Prepared by", project.engineer), ("Checked by", project.checker), ("Signature", "")]
    footer, is_us = f"frpbeam {__version__}", beam.units.system == "US"
    return Document(beam.name, subject, header, footer, is_us, list(blocks), is_short)


def diagram_blocks(module: str, name: str, result: Any, **options: Any) -> Iterator[Block]:
    """Figures are named, not imported, so that Matplotlib loads only for a report that has one."""
    from frpbeam.report.graphics.figure_style import image, styled, words_shown

    with styled(words_shown(result)):
        figure = getattr(import_module(f"{__package__}.{module}"), name)(result, **options)
    svg = image(figure, "svg").decode()
    yield Heading("Diagrams")
    yield Picture([(svg[svg.index("<svg") :], 1.0)])


def calculation_blocks(beam: Beam, steps: Iterable[Block]) -> Iterator[Block]:
    base = "N, mm and MPa" if beam.units.system == "SI" else "kips, inches and ksi"
    yield Heading("Calculation")
    yield Text(
        f"Values are put in as {base}. A step is worked once, and its result quoted after that.", "lead"
    )
    yield from steps


def check_calculation(check: Check, beam: Beam, ledger: Ledger) -> Calculation:
    units, (word, style) = beam.units, verdict(check)
    outcome = f"{word}: {check.note}."
    if check.passed is not None:
        sides = f" {'≤' if check.passed else '>'} ".join(
            units.text(v, check.quantity) for v in (check.demand, check.capacity)
        )
        outcome = f"{word.upper()}: {sides}; utilisation {ratio(check.utilisation)}" + (
            f" ({check.note})." if check.note else "."
        )
    steps = [cited_step(term, rule) for term, rule in check._steps]
    return ledger.calculation(steps, check._sides, Text(outcome, "pass" if check.passed else style))


def _check_steps(result: CodeCheck) -> Iterator[Block]:
    beam, ledger = result._beam, Ledger(result._beam.units.system)
    for check in result.checks:
        yield Heading(
            f"{check_title(check)}, at {beam.place(check.at)}", 2, f"{check.clause}, {SOURCES[check.status]}"
        )
        if words := loading(check):
            yield Text(f"Governing loads: {words}.", "lead")
        yield check_calculation(check, beam, ledger)


def _check_blocks(
    result: CodeCheck, short: bool, options: Iterable[Block] = (), schedule: Iterable[Block] = ()
) -> Iterator[Block]:
    """`options` and `schedule` are a design's. A short report has no calculation, and no details by span."""
    beam, warnings = result._beam, list(check_warnings(result))
    yield headline(result)
    yield from requirement_texts(result)
    yield from (text for text in warnings if text.style == "warning")
    yield from options
    yield Heading("Inputs")
    yield from input_blocks(beam)
    remarks = [text for text in warnings if text.style != "warning"]
    if short and remarks:
        remarks = [Text(" ".join(f"{text.text.rstrip('.')}." for text in remarks), "note")]
    yield from remarks
    yield Heading("Checks")
    yield from combination_blocks(result)
    yield checks_grid(result)
    yield loadings_grid(result)
    yield from check_scope(result)
    has_spans = len(beam.spans) > 1
    yield Heading("Results by support and by span" if has_spans else "Reactions")
    yield from reaction_grids(result)
    if has_spans:
        yield from span_grids(result) if short else span_details(result)
    yield from diagram_blocks("check.figure", "envelope_figure", result, height=3.7 if short else 6.0)
    if any(bearing.width for bearing in beam.bearings):
        yield Text("Supports are shaded, and the values are those from face to face.", "note")
    yield from schedule
    if not short:
        yield from calculation_blocks(beam, _check_steps(result))
    yield from rules_to_confirm(result, short)


def _subject(action: str, code: str, short: bool) -> str:
    return f"{action} to {code}" + (": short report, without the calculation" if short else "")


def check_document(result: CodeCheck, short: bool = False) -> Document:
    return document_of(
        result._beam, _subject("Check", result.title, short), _check_blocks(result, short), short
    )


def design_document(result: Design, short: bool = False) -> Document:
    if result.check:
        schedule = () if short else _designed_schedule(result)
        blocks = _check_blocks(result.check, short, design_options(result), schedule)
        return document_of(result._beam, _subject("Design", result.check.title, short), blocks, short)
    failure = [*design_options(result), Heading("Inputs"), *input_blocks(result._beam)]
    return document_of(result._beam, f"Design to {result.code}", failure, short)


def _designed_schedule(result: Design) -> Iterator[Block]:
    detail = detail_beam(result._beam)
    yield Heading("Bar schedule")
    yield from notes(notice for notice in detail.notices if notice not in result.notices)
    yield from schedule_blocks(detail)
    yield from _drawing_blocks(detail)


def detail_document(result: Detail) -> Document:
    blocks = [*detail_verdict(result), Heading("Bar schedule"), *schedule_blocks(result)]
    return document_of(result._beam, "Bar schedule", [*blocks, *_drawing_blocks(result)])


def _drawing_blocks(result: Detail) -> Iterator[Block]:
    from frpbeam.report.drafting.sheets import Drawing
    from frpbeam.report.drafting.to_figure import sheet_figure
    from frpbeam.report.graphics.figure_style import image, styled

    drawing = Drawing(result, result.name, _DRAWING_PAPER)
    with styled(drawing.text):
        svgs = [image(sheet_figure(sheet), "svg").decode() for sheet in drawing.sheets()]
    yield Heading("Drawing")
    yield Text(
        "Reduced to fit the page, so its scales do not hold; save the drawing alone for those.", "lead"
    )
    yield from (Picture([(svg[svg.index("<svg") :], 1.0)]) for svg in svgs)


def _section_steps(result: SectionAnalysis) -> Iterator[Block]:
    ledger = Ledger(result._beam.units.system)
    groups: Any = (
        (CAPACITY, "Sagging moment", result.capacities),
        (CAPACITY, "Hogging moment", result.hogging_capacities),
        (SHEAR, "Shear", result.shear),
    )
    for kind, title, found in groups:
        for id, strength in found.items():
            method = find_method(kind, id)
            yield Heading(f"{title} by {id}", 2, method.source)
            yield ledger.calculation(
                [Step(term, method.equations) for term in strength._steps], strength._steps[-1:]
            )


def concrete_law_text(beam: Beam) -> str:
    settings = beam.file.analysis
    law = settings.concrete_law if isinstance(settings.concrete_law, str) else "the file's points"
    crushing = concrete_law(beam.concrete, settings).crushing_strain
    return f"{law}, modulus {beam.units.text(beam.concrete.modulus, 'modulus')}, crushing at {crushing:g}"


def _analysis_settings(beam: Beam) -> Iterator[Block]:
    settings, units = beam.file.analysis, beam.units
    cracks = f"cracks at {units.text(beam.concrete.tensile_strength, 'stress')}"
    tension = {
        "softening": f"{cracks}, softening μ = {significant(settings.softening)}",
        "interpolation": f"{cracks}; a member's curvature is interpolated between the uncracked and the "
        "cracked section (EN 1992-1-1:2004, 7.4.3), and a section alone has no tension",
        "none": "none",
    }
    switches = ("frp_in_compression", "tension_shift", "shear_deformation")
    yield Heading("Nonlinear analysis", 2, "Kara and Ashour (2012), Eq. 1-13")
    yield Facts(
        [
            ("Concrete", concrete_law_text(beam)),
            ("Tension", tension[settings.tension]),
            ("Switches", "; ".join(f"{key} = {str(getattr(settings, key)).lower()}" for key in switches)),
        ]
    )


def _failure_states(result: SectionAnalysis) -> Iterator[Block]:
    units = result._beam.units
    kinds = ("length", "ratio", "stress", "force")
    headers = [units.heading(name, kind) for name, kind in zip(("Depth", "Strain", "Stress", "Force"), kinds)]
    for bent in filter(None, (result.sagging, result.hogging)):
        state = bent.failure
        concrete = -result.axial - sum(bar.force for bar in state.bars)
        rows = [(state.depth[0], state.strain[0], state.stress[0], concrete)]
        rows += [(bar.depth, bar.strain, bar.stress, bar.force) for bar in state.bars]
        names = [
            "Concrete: face, and whole force",
            *(bar_label(result._beam, layer) for layer in bent._layers),
        ]
        title = f"At failure in {bent.curve.bending}, tension positive"
        yield Tabular(
            [title, *headers],
            [[name, *map(units.number, row, kinds)] for name, row in zip(names, rows)],
            "lrrrr",
        )


def _analysis_steps(section: SectionAnalysis) -> Iterator[Block]:
    yield from _analysis_settings(section._beam)
    yield from _failure_states(section)
    yield from _section_steps(section)


def _analysis_blocks(
    results: Iterable[Block], diagrams: Iterator[Block], section: SectionAnalysis, title: str = "Summary"
) -> Iterator[Block]:
    yield Heading("Inputs")
    yield from input_blocks(section._beam)
    yield Heading(title)
    yield from results
    yield from diagrams
    yield from calculation_blocks(section._beam, _analysis_steps(section))


def section_document(result: SectionAnalysis) -> Document:
    _, *results = section_summary(result)
    blocks = _analysis_blocks(results, diagram_blocks("analysis.figure", "section_figure", result), result)
    return document_of(result._beam, "Section analysis", blocks)


def beam_document(result: "BeamAnalysis") -> Document:
    diagrams, section = (
        diagram_blocks("analysis.figure", "beam_figure", result),
        analyse_section(result._beam),
    )
    rest = _analysis_blocks(beam_tables(result), diagrams, section, "At flexural failure, and by each method")
    return document_of(result._beam, "Analysis to failure", [Heading("Summary"), *beam_answer(result), *rest])
