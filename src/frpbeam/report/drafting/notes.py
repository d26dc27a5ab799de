"""The words on a drawing: its title, its warnings and its notes."""

from collections.abc import Iterable, Iterator, Sequence

from frpbeam.detailing.placement import Placed, first_stirrup
from frpbeam.files.text import legible
from frpbeam.model.notice import Notice
from frpbeam.model.units import Units
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import LEFT, NOTES, TEXT, WARNINGS, Label, View, text_width

WORDS = "words"
_TITLE, _MOST_LINES = 4.0, 12  # a longer text is split, so that it can run on to another sheet
Paragraph = tuple[str, str, float]  # its layer, its text and its height


def one_line(text: str) -> str:
    return " ".join(legible(text).split())


def wrapped(text: str, width: float, height: float = TEXT) -> Iterator[str]:
    """At spaces, or anywhere in a word that is too long for a line."""
    line, used = "", 0.0
    for letter in one_line(text):
        line, used = line + letter, used + text_width(letter, height)
        if used > width and len(line) > 1:
            done, _, rest = line.rpartition(" ")
            done, line = (done, rest) if done else (line[:-1], letter)
            used = text_width(line, height)
            yield done
    if line:
        yield line


def text_views(paragraphs: Iterable[Paragraph], width: float, scale: float) -> Iterator[View]:
    lines = [
        (layer, line, height) for layer, text, height in paragraphs for line in wrapped(text, width, height)
    ]
    for first in range(0, len(lines), _MOST_LINES):
        labels, y = [], 0.0
        for layer, line, height in lines[first : first + _MOST_LINES]:
            labels.append(Label(layer, line, (0, y - 0.9 * height), LEFT, height))
            y -= 1.8 * height
        yield View.of(WORDS, scale, labels)


def heading(marked: MarkedBars, title: str, alarms: Sequence[str]) -> Iterator[Paragraph]:
    beam, project, units = marked.beam, marked.beam.file.project, marked.beam.units
    yield NOTES, title, _TITLE
    job = {"Project": project.title, "Job": project.number, "By": project.engineer, "Date": project.date}
    yield NOTES, "  ·  ".join(f"{name}: {text}" for name, text in job.items() if text), TEXT
    cover = marked.lettering.spacing(marked.cover) + " mm" * (not marked.lettering.is_us)
    facts = (
        f"Concrete: f'c = {units.text(beam.concrete.fc, 'stress')}",
        f"Clear cover: {cover}",
        f"Dimensions in {'feet and inches' if marked.lettering.is_us else 'millimetres'}",
    )
    yield NOTES, "  ·  ".join(facts), TEXT
    grades: dict[str, list[Placed]] = {}
    for mark in marked.marks:
        grades.setdefault(mark.placed[0].material.name, []).append(mark.placed[0])
    for name, bars in grades.items():
        marks = ", ".join(mark.name for mark in marked.marks if mark.placed[0].material.name == name)
        yield NOTES, f"{marks if len(grades) > 1 else 'All bars'}: {_grade(bars, units)}", TEXT
    yield from ((WARNINGS, text, 2.2) for text in alarms)


def _grade(bars: list[Placed], units: Units) -> str:
    """A built-in grade has a strength for each size."""
    grade, bars = bars[0].material, sorted(bars, key=lambda bar: bar.diameter)
    strengths = {bar.size: units.text(bar.material.strength, "stress") for bar in bars}
    strength = ", ".join(f"{text} ({size})" for size, text in strengths.items())
    if len(set(strengths.values())) == 1:
        strength = units.text(grade.strength, "stress")
    kind = "steel" if grade.is_steel else f"{grade.type} FRP"
    modulus = units.text(grade.modulus, "modulus")
    return f"{grade.name}, {kind}, modulus {modulus}, {'yield' if grade.is_steel else 'strength'} {strength}"


def footnotes(marked: MarkedBars, notices: Sequence[Notice]) -> Iterator[Paragraph]:
    """Yield the numbered notes: how to read the drawing, and then the `notices`."""
    yield NOTES, "NOTES", 2.8
    texts = [*_general_notes(marked), *_for_the_site(notices, marked.beam.notices)]
    yield from ((NOTES, f"{number}. {text}", TEXT) for number, text in enumerate(texts, 1))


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
    sizes = ((bar, dict(bar.placed.shape.dimensions)) for bar in marked.main)
    if deep := sorted({bar.mark for bar, size in sizes if size.get("B", 0) > marked.hook_clearance(bar) + 1}):
        yield f"The hooks of {', '.join(deep)} are too deep for the member; turn them to keep the cover."
    if marked.solid_extent != marked.extent:
        yield "A dashed end is the concrete that the bars and their cover need, beyond the support."
    if any(
        not bearing.width for x, bearing in zip(marked.nodes, beam.bearings) if x in marked.support_centres
    ):
        yield "A support whose width is not given is shown by a symbol on its centre line."
