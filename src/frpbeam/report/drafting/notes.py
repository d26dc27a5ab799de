"""The words on a drawing: its title, its warnings and its notes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from frpbeam.detailing.marks import Mark
from frpbeam.detailing.placement import Placed, first_stirrup
from frpbeam.files.text import legible
from frpbeam.model.notice import Notice
from frpbeam.model.units import Units
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import HEADING, LEFT, NOTES, TEXT, WARNINGS, Label, View, text_width

WORDS = "words"
_TITLE_HEIGHT, _WARNING_HEIGHT = 4.0, 2.2  # of a capital letter, in mm on paper
_MOST_LINES = 12  # a longer text is split, so that it can run on to another sheet


class Paragraph(NamedTuple):
    """Some text for a drawing, with its layer and the height of its capital letters in mm."""

    layer: str
    text: str
    height: float = TEXT


def one_line(text: str) -> str:
    """Return a user's text on one line, with single spaces and no control characters."""
    return " ".join(legible(text).split())


def wrapped(text: str, width: float, height: float = TEXT) -> Iterator[str]:
    """Yield the lines of a text within `width` mm, broken at spaces or inside a word that is too long.

    `height` is that of a capital letter. Both sizes are in mm on paper.
    """
    line, line_width = "", 0.0
    for letter in one_line(text):
        line += letter
        line_width += text_width(letter, height)
        if line_width > width and len(line) > 1:
            full_line, _, rest = line.rpartition(" ")
            if not full_line:
                full_line, rest = line[:-1], letter
            yield full_line
            line, line_width = rest, text_width(rest, height)
    if line:
        yield line


def text_views(paragraphs: Iterable[Paragraph], width: float, scale: float) -> Iterator[View]:
    """Yield the paragraphs as blocks of text, wrapped to `width` mm and each short enough for a sheet.

    Each block is a view of at most 12 lines. `scale`, the N of 1:N, only sets its size beside the other views
    in CAD.
    """
    lines = []
    for layer, text, height in paragraphs:
        for line in wrapped(text, width, height):
            lines.append(Paragraph(layer, line, height))
    for first in range(0, len(lines), _MOST_LINES):
        labels, y = [], 0.0
        for layer, line, height in lines[first : first + _MOST_LINES]:
            labels.append(Label(layer, line, (0, y - 0.9 * height), LEFT, height))
            y -= 1.8 * height
        yield View.of(WORDS, scale, labels)


def heading(marked: MarkedBars, title: str, warnings: Sequence[str]) -> Iterator[Paragraph]:
    """Yield the paragraphs that head a drawing: its title, the job, the materials, and the `warnings` in red.

    `marked` is the beam with its scheduled bars.
    """
    beam, project, units = marked.beam, marked.beam.file.project, marked.beam.units
    yield Paragraph(NOTES, title, _TITLE_HEIGHT)
    job = {"Project": project.title, "Job": project.number, "By": project.engineer, "Date": project.date}
    yield Paragraph(NOTES, "  ·  ".join(f"{name}: {text}" for name, text in job.items() if text))
    cover = marked.lettering.spacing(marked.cover)
    if marked.lettering.is_us:
        unit_name = "feet and inches"
    else:
        unit_name = "millimetres"
        cover += " mm"
    facts = (
        f"Concrete: f'c = {units.text(beam.concrete.fc, 'stress')}",
        f"Clear cover: {cover}",
        f"Dimensions in {unit_name}",
    )
    yield Paragraph(NOTES, "  ·  ".join(facts))
    marks_by_grade: dict[str, list[Mark]] = {}
    for mark in marked.marks:
        marks_by_grade.setdefault(mark.placed[0].material.name, []).append(mark)
    for marks in marks_by_grade.values():
        names = "All bars"
        if len(marks_by_grade) > 1:
            names = ", ".join(mark.name for mark in marks)
        bars = [mark.placed[0] for mark in marks]
        yield Paragraph(NOTES, f"{names}: {_grade_text(bars, units)}")
    for text in warnings:
        yield Paragraph(WARNINGS, text, _WARNING_HEIGHT)


def _grade_text(bars: list[Placed], units: Units) -> str:
    """Return the description of the grade of some bars. A built-in grade has a strength for each size."""
    grade = bars[0].material
    smallest_first = sorted(bars, key=lambda bar: bar.diameter)
    strengths = {bar.size: units.text(bar.material.strength, "stress") for bar in smallest_first}
    if len(set(strengths.values())) == 1:
        strength = units.text(grade.strength, "stress")
    else:
        strength = ", ".join(f"{text} ({size})" for size, text in strengths.items())
    modulus = units.text(grade.modulus, "modulus")
    if grade.is_steel:
        return f"{grade.name}, steel, modulus {modulus}, yield {strength}"
    return f"{grade.name}, {grade.type} FRP, modulus {modulus}, strength {strength}"


def footnotes(marked: MarkedBars, notices: Sequence[Notice]) -> Iterator[Paragraph]:
    """Yield the heading "NOTES" and a drawing's numbered notes: how to read it, and then the `notices`.

    `marked` is the beam with its scheduled bars. The notices lose their advice, and those on an input value
    are replaced by one general note.
    """
    yield Paragraph(NOTES, "NOTES", HEADING)
    texts = [*_general_notes(marked), *_for_the_site(notices, marked.beam.notices)]
    for number, text in enumerate(texts, 1):
        yield Paragraph(NOTES, f"{number}. {text}")


def _for_the_site(notices: Sequence[Notice], input_notices: Sequence[Notice]) -> list[str]:
    """Return the notices without their advice, and with one note in place of all those on an input value.

    Those are for the engineer who typed the input, and the bar schedule lists them in full.
    """
    on_keys = [notice for notice in input_notices if notice.key]
    notes = [notice._without_advice for notice in notices if notice not in on_keys]
    if on_keys:
        notes.append(
            "Some input values were unusual or open to doubt. The engineer is to confirm them before bars "
            "are ordered; the notes to the bar schedule list them."
        )
    return notes


def _general_notes(marked: MarkedBars) -> Iterator[str]:
    """Yield the notes on how to read this drawing and how to place its bars."""
    beam, length = marked.beam, marked.lettering.length
    yield (
        "Bars are drawn again above and below the elevation, as count × size, mark, @ spacing and "
        "(cut length). Their ends and laps are dimensioned from the centre lines of the supports."
    )
    if any(map(marked.unusual_inset, marked.main)):
        yield "In a section, a length up or down is from the nearer face to the centre of the bars."
    if marked.zones:
        yield (
            f"Unless it is dimensioned, the first stirrup is {length(first_stirrup(beam))} from the face of "
            "a support, or from a free end. Space those of a zone evenly, at no more than the spacing given."
        )
    if any(mark.placed[0].shape.bend_radius for mark in marked.marks):
        yield "Bent shapes are not to scale, and their dimensions are outside ones."
    if any(not mark.placed[0].material.is_steel for mark in marked.marks):
        yield "FRP bars cannot be bent or straightened on site."
    if deep := _marks_with_deep_hooks(marked):
        yield f"The hooks of {', '.join(deep)} are too deep for the member; turn them to keep the cover."
    yield from _dashed_end_notes(marked)
    if any(
        not bearing.width for x, bearing in zip(marked.nodes, beam.bearings) if x in marked.support_centres
    ):
        yield "A support whose width is not given is shown by a symbol on its centre line."


def _marks_with_deep_hooks(marked: MarkedBars) -> list[str]:
    """Return the marks of the main bars whose hooks would enter the cover of the far face."""
    marks = set()
    for bar in marked.main:
        hook_depth = dict(bar.placed.shape.dimensions).get("B", 0)
        if hook_depth > marked.hook_clearance(bar) + 1:
            marks.add(bar.mark)
    return sorted(marks)


def _dashed_end_notes(marked: MarkedBars) -> Iterator[str]:
    """Yield what a dashed end means: one note for such ends at supports, and one for those at free ends."""
    dashed_ends = [marked.nodes[edge] for edge in (0, -1) if marked.solid_extent[edge] != marked.extent[edge]]
    if any(end in marked.support_centres for end in dashed_ends):
        yield "A dashed end is the concrete that the bars and their cover need, beyond the support."
    if any(end not in marked.support_centres for end in dashed_ends):
        yield (
            "The bars run on past a free end, into the member that joins it there. The dashed outline at "
            "that end is the concrete that they and their cover need."
        )
