"""A calculation report as blocks: inputs, drawings, summary, diagrams, then every step."""

import datetime
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import __version__
from ..analysis.check import Check, CodeCheck
from ..analysis.section import SectionAnalysis, analyse_section
from ..mechanics.laws import concrete_law
from ..methods.registry import CAPACITY, SHEAR, find_method
from ..model.beam import Beam
from ..model.numbers import significant
from ..studies.design import Design
from .analysis_summary import beam_summary, section_summary
from .blocks import Block, Calculation, Facts, Grid, Heading, Picture, Step, Text
from .calculation import Ledger
from .check_summary import check_summary, check_title, design_summary, verdict
from .drawings import bar_label, elevation_svg, section_svg
from .wording import ratio

if TYPE_CHECKING:
    from ..analysis.beam import BeamAnalysis


class Document(NamedTuple):
    title: str
    subject: str
    header: list[tuple[str, str]]
    footer: str
    letter_paper: bool
    blocks: list[Block]


def _document(
    beam: Beam, subject: str, summary: Iterator[Block], figure: Any, steps: Iterator[Block]
) -> Document:
    project = beam.file.project
    header = [
        ("Project", project.title),
        ("Job number", project.number),
        ("Date", project.date or datetime.date.today().isoformat()),
    ]
    header += [("Prepared by", project.engineer), ("Checked by", project.checker), ("Signature", "")]
    blocks = [Heading("Inputs"), *_inputs(beam), Heading("Summary")]
    blocks += [
        block._replace(level=2) if isinstance(block, Heading) else block for block in list(summary)[1:]
    ]
    if figure is not None:
        from .figure_style import image

        svg = image(figure, "svg").decode()
        blocks += [Heading("Diagrams"), Picture([(svg[svg.index("<svg") :], 1.0)])]
    if lines := list(steps):
        base = "N, mm and MPa" if beam.units.system == "SI" else "kips, inches and ksi"
        blocks += [
            Heading("Calculation"),
            Text(
                f"Values are put in as {base}. A step is worked once, and its result quoted after that.",
                "note",
            ),
            *lines,
        ]
    return Document(beam.name, subject, header, f"frpbeam {__version__}", beam.units.system == "US", blocks)


def _figure(name: str, result: Any) -> Any:
    from . import figure_style, figures

    with figure_style.styled():
        return getattr(figures, name)(result)


def _inputs(beam: Beam) -> Iterator[Block]:
    units = beam.units
    given = beam.file.concrete
    b, h, bf, hf = beam.section
    yield Picture([(section_svg(beam), 0.32), *([(elevation_svg(beam), 0.68)] if beam.spans else [])])
    concrete = [f"fc = {units.text(given.fc, 'stress')}", units.text(given.unit_weight, "unit_weight")]
    concrete += [
        f"{name} {units.text(v, kind)}"
        for name, v, kind in (
            ("modulus", given.modulus, "modulus"),
            ("cracking stress", given.tensile_strength, "stress"),
        )
        if v
    ]
    shape = [f"{units.number(b, 'length')} × {units.text(h, 'length')}"] + [
        f"flange {units.number(bf, 'length')} × {units.text(hf, 'length')}"
    ] * bool(hf)
    shape += (
        [f"cover {units.text(cover, 'length')}"] if (cover := beam.file.section.cover) is not None else []
    )
    facts = [("Concrete", "; ".join(concrete)), ("Section", "; ".join(shape))]
    if beam.spans:
        facts.append(
            ("Spans", f"{', '.join(map(beam.place, beam.spans))}; supports {', '.join(beam.supports)}")
        )
    yield Facts([*facts, *([("Notes", beam.file.project.notes)] if beam.file.project.notes else [])])

    def extent(part: Any) -> str:
        if part.start == part.end:
            return f"at {beam.place(part.start)}"
        return (
            "full length"
            if part.start == 0 and part.end >= beam.length
            else f"{units.number(part.start, 'position')} to {beam.place(part.end)}"
        )

    def row(label: str, depth: float | None, part: Any) -> list[str]:
        name, kind, modulus, strength = part.material
        numbers = map(
            units.number, (modulus, strength, part.area, depth), ("modulus", "stress", "area", "length")
        )
        return [label, f"{name} ({kind})", *numbers, extent(part)]

    rows = [row(bar_label(beam, layer), layer.depth, layer) for layer in beam.layers]
    for s in beam.stirrups:
        rows.append(
            row(
                f"Stirrups {s.size or 'Ø' + units.number(s.diameter, 'length', 3)}, "
                f"{s.legs} legs at {units.text(s.spacing, 'length')}",
                None,
                s,
            )
        )
    headers = [
        units.heading(*pair)
        for pair in (("E", "modulus"), ("Strength", "stress"), ("Area", "area"), ("Depth", "length"))
    ]
    yield Grid(["Reinforcement", "Material", *headers, "Extent"], rows, "llrrrrl")
    loads = [
        [load.case, units.text(load.value, "force" if load.is_point else "line_load"), extent(load)]
        for load in beam.loads
    ]
    if beam.spans:
        yield Grid(
            ["Load", "Value", "Extent"],
            [*loads, ["self-weight", units.text(beam.self_weight, "line_load"), "full length"]],
            "lrl",
        )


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
    steps = [Step(term, f"{rule.clause}, {rule.status}" if rule else "") for term, rule in check._steps]
    return ledger.calculation(steps, check._sides, Text(outcome, "pass" if check.passed else style))


def _check_steps(result: CodeCheck) -> Iterator[Block]:
    beam, ledger = result._beam, Ledger(result._beam.units.system)
    for check in result.checks:
        yield Heading(
            f"{check_title(check)}, at {beam.place(check.at)}", 2, f"{check.clause}, {check.status}"
        )
        yield check_calculation(check, beam, ledger)


def check_document(result: CodeCheck) -> Document:
    figure = _figure("envelope_figure", result)
    return _document(
        result._beam, f"Check to {result.title}", check_summary(result), figure, _check_steps(result)
    )


def design_document(result: Design) -> Document:
    figure, steps = (
        (_figure("envelope_figure", result.check), _check_steps(result.check))
        if result.check
        else (None, iter(()))
    )
    return _document(
        result._beam,
        f"Design to {result.check.title if result.check else result.code}",
        design_summary(result),
        figure,
        steps,
    )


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


def _analysis_settings(beam: Beam) -> Iterator[Block]:
    settings, units = beam.file.analysis, beam.units
    law = settings.concrete_law if isinstance(settings.concrete_law, str) else "the file's points"
    crushing = concrete_law(beam.concrete, settings).crushing_strain
    tension = (
        f"cracks at {units.text(beam.concrete.tensile_strength, 'stress')}, "
        f"softening μ = {significant(settings.softening)}"
    )
    switches = ("frp_in_compression", "tension_shift", "shear_deformation")
    yield Heading("Nonlinear analysis", 2, "Kara and Ashour (2012), Eq. 1-13")
    yield Facts(
        [
            (
                "Concrete",
                f"{law}, modulus {units.text(beam.concrete.modulus, 'modulus')}, crushing at {crushing:g}",
            ),
            ("Tension", tension if settings.tension == "softening" else "none"),
            ("Switches", "; ".join(f"{key} = {str(getattr(settings, key)).lower()}" for key in switches)),
        ]
    )


def _failure_states(result: SectionAnalysis) -> Iterator[Block]:
    units = result._beam.units
    kinds = ("length", "ratio", "stress", "force")
    headers = [units.heading(name, kind) for name, kind in zip(("Depth", "Strain", "Stress", "Force"), kinds)]
    for bent in filter(None, (result.sagging, result.hogging)):
        state = bent.failure
        rows = [(state.depth[0], state.strain[0], state.stress[0], -sum(bar.force for bar in state.bars))]
        rows += [(bar.depth, bar.strain, bar.stress, bar.force) for bar in state.bars]
        names = [
            "Concrete: face, and whole force",
            *(bar_label(result._beam, layer) for layer in bent._layers),
        ]
        title = f"At failure in {bent.curve.bending}, tension positive"
        yield Grid(
            [title, *headers],
            [[name, *map(units.number, row, kinds)] for name, row in zip(names, rows)],
            "lrrrr",
        )


def _analysis_steps(section: SectionAnalysis) -> Iterator[Block]:
    yield from _analysis_settings(section._beam)
    yield from _failure_states(section)
    yield from _section_steps(section)


def section_document(result: SectionAnalysis) -> Document:
    figure = _figure("section_figure", result)
    return _document(
        result._beam, "Section analysis", section_summary(result), figure, _analysis_steps(result)
    )


def beam_document(result: "BeamAnalysis") -> Document:
    steps = _analysis_steps(analyse_section(result._beam))
    return _document(
        result._beam, "Analysis to failure", beam_summary(result), _figure("beam_figure", result), steps
    )
