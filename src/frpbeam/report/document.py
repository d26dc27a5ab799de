"""A calculation report as blocks: the verdict, inputs, results, diagrams, then every step."""

import datetime
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from frpbeam import __version__
from frpbeam.analysis.check import Check, CodeCheck
from frpbeam.analysis.section.analyse import SectionAnalysis, analyse_section
from frpbeam.design.choose import Design
from frpbeam.detailing.detail import Detail, detail_beam
from frpbeam.mechanics.section.laws import concrete_law
from frpbeam.methods.registry import CAPACITY, SHEAR, find_method
from frpbeam.model.beam import Beam
from frpbeam.model.numbers import significant
from frpbeam.model.result import Result
from frpbeam.report.analysis.summary import beam_answer, beam_tables, section_summary
from frpbeam.report.blocks import (
    Block,
    Calculation,
    Facts,
    Heading,
    Picture,
    RuleSources,
    Step,
    Tabular,
    Text,
)
from frpbeam.report.calculation import Ledger, cited_step
from frpbeam.report.check.demand_tables import (
    combination_blocks,
    loading,
    loadings_grid,
    reaction_grids,
    span_details,
    span_grids,
)
from frpbeam.report.check.sources import reference, source_blocks, sources_of_check
from frpbeam.report.check.summary import (
    check_scope,
    check_warnings,
    checks_grid,
    design_options,
    headline,
    requirement_texts,
)
from frpbeam.report.graphics.cross_section import bar_label
from frpbeam.report.inputs import input_blocks
from frpbeam.report.schedule.summary import schedule_blocks
from frpbeam.report.wording import check_title, notes, ratio, verdict

if TYPE_CHECKING:
    from frpbeam.analysis.member.analyse import BeamAnalysis

_DRAWING_PAPER = (230.0, 280.0)  # mm; reduced, it fits A4 and Letter under a heading
_ENVELOPE_HEIGHT, _SHORT_ENVELOPE_HEIGHT = 6.0, 3.7  # inches; the second keeps a short report to two pages
_SCHEDULE_NOT_PASSED = ("schedule-fails-check", "schedule-not-checked")  # the ids of notices
_BASE_UNITS = {"SI": "N, mm and MPa", "US": "kips, inches and ksi"}
_SWITCHES = {  # the keys of [analysis] that turn an effect on or off
    "frp_in_compression": "FRP in compression",
    "tension_shift": "tension shift",
    "shear_deformation": "shear deformation",
}


class Document(NamedTuple):
    """A whole report, ready to be rendered. `header` holds the labels and values of its title block."""

    title: str
    subject: str
    header: list[tuple[str, str]]
    footer: str
    letter_paper: bool
    blocks: list[Block]
    is_short: bool


def document_of(beam: Beam, subject: str, blocks: Iterable[Block], is_short: bool = False) -> Document:
    """Return a report for an engineer to sign, made of `blocks` (headings, paragraphs, tables and so on).

    Its title block comes from the beam's project, and `subject` says what it reports, such as "Bar schedule".
    Each paragraph takes its wording for a report, which names no key or command, and each step of a
    calculation refers to the list of sources by number. `is_short` marks a short report, in which that list
    is one paragraph.
    """
    project = beam.file.project
    header = [
        ("Project", project.title),
        ("Job number", project.number),
        ("Date", project.date or datetime.date.today().isoformat()),
        ("Prepared by", project.engineer),
        ("Checked by", project.checker),
        ("Signature", ""),
    ]
    return Document(
        title=beam.name,
        subject=subject,
        header=header,
        footer=f"frpbeam {__version__}",
        letter_paper=beam.units.system == "US",
        blocks=list(_for_signing(list(blocks), is_short)),
        is_short=is_short,
    )


def _for_signing(blocks: list[Block], is_short: bool) -> Iterator[Block]:
    """Yield the blocks with a report's wording, short references in the steps, and the list of sources."""
    sources = next((block for block in blocks if isinstance(block, RuleSources)), None)
    for block in blocks:
        if isinstance(block, Text):
            if words := _report_wording(block):
                yield Text(words, block.style)
        elif isinstance(block, Calculation) and sources is not None:
            yield block._replace(steps=[_with_reference(step, sources) for step in block.steps])
        elif isinstance(block, RuleSources):
            yield from source_blocks(block, is_short)
        else:
            yield block


def _report_wording(paragraph: Text) -> str:
    return paragraph.text if paragraph.in_report is None else paragraph.in_report


def _with_reference(step: Step, sources: RuleSources) -> Step:
    if step.rule is None or step.rule not in sources.purposes:
        return step
    return step._replace(source=reference(step.rule, sources))


def diagram_blocks(module: str, name: str, result: Result, **options: float) -> Iterator[Block]:
    """Yield the heading "Diagrams" and the figure that the function `name` of `module` draws of a result.

    Figures are named, not imported, so that Matplotlib loads only for a report that has one.

    `module` is named within `frpbeam.report`, such as "check.figure", and `options` are passed on to the
    function.
    """
    from frpbeam.report.graphics.figure_style import image, styled, words_shown

    draw = getattr(import_module(f"{__package__}.{module}"), name)
    with styled(words_shown(result)):
        figure = draw(result, **options)
    yield Heading("Diagrams")
    yield _full_width_picture(image(figure, "svg"))


def _full_width_picture(svg_file: bytes) -> Picture:
    svg = svg_file.decode()
    return Picture([(svg[svg.index("<svg") :], 1.0)])


def calculation_blocks(beam: Beam, steps: Iterable[Block]) -> Iterator[Block]:
    """Yield a report's heading "Calculation", a line on its units, and then the worked `steps` unchanged."""
    units = _BASE_UNITS[beam.units.system]
    yield Heading("Calculation")
    yield Text(
        f"Values are put in as {units}. A step is worked once, and its result quoted after that.", "lead"
    )
    yield from steps


def check_calculation(check: Check, beam: Beam, ledger: Ledger) -> Calculation:
    """Return the step-by-step working of one code check, ending with its verdict.

    `ledger` remembers the steps that the report has already shown, which are only quoted here. The new steps
    are added to it.
    """
    steps = [cited_step(term, rule) for term, rule in check._steps]
    return ledger.calculation(steps, check._sides, _outcome(check, beam))


def _outcome(check: Check, beam: Beam) -> Text:
    """Return the line that ends a check's working, such as "PASS: 40 kN ≤ 52 kN; utilisation 0.77."."""
    word = verdict(check)[0].upper()
    if check.passed is None:
        return Text(f"{word}: {check.note}.", "fail")
    sign, style = ("≤", "pass") if check.passed else (">", "fail")
    demand = beam.units.text(check.demand, check.quantity)
    capacity = beam.units.text(check.capacity, check.quantity)
    words = f"{word}: {demand} {sign} {capacity}; utilisation {ratio(check.utilisation)}"
    if check.note:
        words += f" ({check.note})"
    return Text(f"{words}.", style)


def _check_steps(result: CodeCheck) -> Iterator[Block]:
    """Yield the heading, the governing loads and the working of each check."""
    beam, sources = result._beam, sources_of_check(result)
    ledger = Ledger(beam.units.system)
    for check in result.checks:
        clause = reference(check._clause, sources)
        yield Heading(f"{check_title(check)}, at {beam.place(check.at)}", 2, clause)
        if words := loading(check):
            yield Text(f"Governing loads: {words}.", "lead")
        yield check_calculation(check, beam, ledger)


def _check_blocks(
    result: CodeCheck, short: bool, options: Iterable[Block] = (), schedule: Iterable[Block] = ()
) -> Iterator[Block]:
    """Yield the report of a check. A design gives its `options` and its `schedule` too.

    A short report has no calculation, and no details by span.
    """
    beam, sources = result._beam, sources_of_check(result)
    remarks = list(check_warnings(result))
    yield headline(result)
    yield from requirement_texts(result)
    yield from (remark for remark in remarks if remark.style == "warning")
    yield from options
    yield Heading("Inputs")
    yield from input_blocks(beam)
    assumptions = [remark for remark in remarks if remark.style != "warning"]
    if short:
        yield Text(" ".join(f"{_report_wording(each).rstrip('.')}." for each in assumptions), "note")
    else:
        yield from assumptions
    yield Heading("Checks")
    yield from combination_blocks(result)
    yield checks_grid(result, sources)
    yield loadings_grid(result)
    yield from check_scope(result)
    yield from _reactions_and_spans(result, short)
    height = _SHORT_ENVELOPE_HEIGHT if short else _ENVELOPE_HEIGHT
    yield from diagram_blocks("check.figure", "envelope_figure", result, height=height)
    if any(bearing.width for bearing in beam.bearings):
        yield Text("Supports are shaded, and the values are those from face to face.", "note")
    yield from schedule
    if not short:
        yield from calculation_blocks(beam, _check_steps(result))
    yield sources


def _reactions_and_spans(result: CodeCheck, short: bool) -> Iterator[Block]:
    if len(result._beam.spans) == 1:
        yield Heading("Reactions")
        yield from reaction_grids(result)
        return
    yield Heading("Results by support and by span")
    yield from reaction_grids(result)
    yield from span_grids(result) if short else span_details(result)


def _subject(action: str, code: str, short: bool) -> str:
    if short:
        return f"{action} to {code}: short report, without the calculation"
    return f"{action} to {code}"


def check_document(result: CodeCheck, short: bool = False) -> Document:
    """Return the report of a code check. A `short` one leaves out the calculation."""
    subject = _subject("Check", result.title, short)
    return document_of(result._beam, subject, _check_blocks(result, short), short)


def design_document(result: Design, short: bool = False) -> Document:
    """Return the report of a design: its options, check, schedule and drawing, or else why no bars pass.

    A `short` report leaves out the calculation, the bar schedule and the drawing.
    """
    if result.check is None:
        failure = [*design_options(result), Heading("Inputs"), *input_blocks(result._beam)]
        return document_of(result._beam, f"Design to {result.code}", failure, short)
    if short:
        blocks = list(_check_blocks(result.check, short, design_options(result)))
    else:
        detail = detail_beam(result._beam)
        schedule = _designed_schedule(result, detail)
        blocks = list(_check_blocks(result.check, short, design_options(result), schedule))
        blocks += _drawing_blocks(detail)  # last, as each sheet needs a page of its own
    return document_of(result._beam, _subject("Design", result.check.title, short), blocks, short)


def _designed_schedule(result: Design, detail: Detail) -> Iterator[Block]:
    """Yield the bar schedule of a design, with those of its notices that the design has not given."""
    yield Heading("Bar schedule")
    yield from notes(notice for notice in detail.notices if notice not in result.notices)
    yield from schedule_blocks(detail)


def detail_document(result: Detail) -> Document:
    """Return the report of a bar schedule: whether its bars pass, the schedule, and the drawing."""
    blocks = [*_schedule_verdict(result), Heading("Bar schedule"), *schedule_blocks(result)]
    return document_of(result._beam, "Bar schedule", [*blocks, *_drawing_blocks(result)])


def _schedule_verdict(result: Detail) -> Iterator[Block]:
    """Yield whether the scheduled bars pass their check, and the notices, in the words of a report."""
    if result.check_passed:
        yield Text(f"As scheduled, the beam passes its check to {result.code}.")
    for notice, paragraph in zip(result.notices, notes(result.notices)):
        if notice.id in _SCHEDULE_NOT_PASSED:
            yield paragraph._replace(style="fail")
    yield from notes(notice for notice in result.notices if notice.id not in _SCHEDULE_NOT_PASSED)


def _drawing_blocks(result: Detail) -> Iterator[Block]:
    """Yield the heading "Drawing" and each sheet of the drawing, reduced to the page."""
    from frpbeam.report.drafting.sheets import Drawing
    from frpbeam.report.drafting.to_figure import sheet_figure
    from frpbeam.report.graphics.figure_style import image, styled

    drawing = Drawing(result, result.name, _DRAWING_PAPER)
    with styled(drawing.text):
        svg_files = [image(sheet_figure(sheet), "svg") for sheet in drawing.sheets()]
    yield Heading("Drawing")
    yield Text("This copy is reduced to fit the page, so its scales do not hold.", "lead")
    yield from map(_full_width_picture, svg_files)


def _section_steps(result: SectionAnalysis) -> Iterator[Block]:
    """Yield the working of the flexural and the shear strength by each published method."""
    ledger = Ledger(result._beam.units.system)
    worked = []
    for title, capacities in (
        ("Sagging moment", result.capacities),
        ("Hogging moment", result.hogging_capacities),
    ):
        for id, capacity in capacities.items():
            worked.append((f"{title} by {id}", find_method(CAPACITY, id), capacity._steps))
    for id, shear in result.shear.items():
        worked.append((f"Shear by {id}", find_method(SHEAR, id), shear._steps))
    for heading, method, terms in worked:
        yield Heading(heading, 2, method.source)
        yield ledger.calculation([Step(term, method.equations) for term in terms], terms[-1:])


def concrete_law_text(beam: Beam) -> str:
    """Return the concrete's compressive stress-strain law in words, with its modulus and crushing strain."""
    settings = beam.file.analysis
    law = settings.concrete_law if isinstance(settings.concrete_law, str) else "the given points"
    crushing = concrete_law(beam.concrete, settings).crushing_strain
    return f"{law}, modulus {beam.units.text(beam.concrete.modulus, 'modulus')}, crushing at {crushing:g}"


def _analysis_settings(beam: Beam) -> Iterator[Block]:
    """Yield the concrete's laws in a nonlinear analysis, and the effects that are counted or left out."""
    settings, units = beam.file.analysis, beam.units
    cracks = f"cracks at {units.text(beam.concrete.tensile_strength, 'stress')}"
    tension = {
        "softening": f"{cracks}, softening μ = {significant(settings.softening)}",
        "interpolation": f"{cracks}; a member's curvature is interpolated between the uncracked and the "
        "cracked section (EN 1992-1-1:2004, 7.4.3), and a section alone has no tension",
        "none": "none",
    }
    facts = [("Concrete", concrete_law_text(beam)), ("Tension", tension[settings.tension])]
    for label, is_on in (("Counted", True), ("Left out", False)):
        effects = [effect for key, effect in _SWITCHES.items() if getattr(settings, key) == is_on]
        if effects:
            facts.append((label, ", ".join(effects)))
    yield Heading("Nonlinear analysis", 2, "Kara and Ashour (2012), Eq. 1-13")
    yield Facts(facts)


def _failure_states(result: SectionAnalysis) -> Iterator[Block]:
    """Yield, for sagging and for hogging, a table of the strains, stresses and forces at failure."""
    units = result._beam.units
    columns = {"Depth": "length", "Strain": "ratio", "Stress": "stress", "Force": "force"}
    headers = [units.heading(name, kind) for name, kind in columns.items()]

    def row(name: str, *values: float) -> list[str]:
        """Return a name, and then a depth, a strain, a stress and a force in the beam's units."""
        return [name, *map(units.number, values, columns.values())]

    for response in (result.sagging, result.hogging):
        if response is None:
            continue
        state = response.failure
        concrete_force = -result.axial - sum(bar.force for bar in state.bars)
        at_face = (state.depth[0], state.strain[0], state.stress[0])
        rows = [row("Concrete: face, and whole force", *at_face, concrete_force)]
        for layer, bar in zip(response._layers, state.bars):
            rows.append(row(bar_label(result._beam, layer), bar.depth, bar.strain, bar.stress, bar.force))
        yield Tabular([f"At failure in {response.curve.bending}, tension positive", *headers], rows, "lrrrr")


def _analysis_blocks(
    results: Iterable[Block], diagrams: Iterator[Block], section: SectionAnalysis, title: str = "Summary"
) -> Iterator[Block]:
    """Yield the inputs, the `results` under the `title`, the diagrams, and the working of the section."""
    beam = section._beam
    yield Heading("Inputs")
    yield from input_blocks(beam)
    yield Heading(title)
    yield from results
    yield from diagrams
    steps = [*_analysis_settings(beam), *_failure_states(section), *_section_steps(section)]
    yield from calculation_blocks(beam, steps)


def section_document(result: SectionAnalysis) -> Document:
    """Return the report of a section's moment-curvature curve and its strength by every method."""
    _heading, *results = section_summary(result)
    diagrams = diagram_blocks("analysis.figure", "section_figure", result)
    return document_of(result._beam, "Section analysis", _analysis_blocks(results, diagrams, result))


def beam_document(result: "BeamAnalysis") -> Document:
    """Return the report of a beam's analysis to failure, with the working of its section's strengths."""
    diagrams = diagram_blocks("analysis.figure", "beam_figure", result)
    section = analyse_section(result._beam)
    rest = _analysis_blocks(beam_tables(result), diagrams, section, "At flexural failure, and by each method")
    return document_of(result._beam, "Analysis to failure", [Heading("Summary"), *beam_answer(result), *rest])
