"""Describe a design's bars and stirrups in a few words each."""

from frpbeam.design.face_layout import FaceLayout
from frpbeam.design.writing import length_text
from frpbeam.detailing.quantities import size_text
from frpbeam.model.bars import Bars
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.reinforcement.cage import cage_of


def face_text(layout: FaceLayout) -> str:
    """Return one face's bars as in "2 × #6, plus 1 to 3 × #8": the continuous bars, then the added bars."""
    beam, options = layout.task.beam, layout.options
    options_used = sorted({added.option for added in layout.added} - {0})
    extents = [(layer.start, layer.end) for layer in layout.layers]
    are_added_bars_continuous = not options.continuous and extents == [(0, beam.length)]
    if not options_used or are_added_bars_continuous or not layout.task.curtails:
        return _bars_text(beam, options.bars(max(options_used, default=0)))
    size = size_text(options.size.name, options.size.diameter)
    added_sets = [options.added[option] for option in options_used]
    if layout.task.code.is_slab:
        spacings = [bars[0].spacing or 0 for bars in added_sets]
        added_text = f"{size} at {_spacing_range(beam, spacings)}"
    else:
        added_text = f"{_count_range(added_sets)} × {size}"
    if options.continuous:
        return f"{_bars_text(beam, options.continuous)}, plus {added_text}"
    if layout.face.bending == SAGGING:
        return f"{added_text} in the spans"
    return f"{added_text} at the supports"


def stirrups_text(beam: Beam) -> str:
    """Return a designed member's stirrups as in "#3, 2 legs at 100 to 200 mm", or "none"."""
    if not beam.stirrups:
        return "none"
    first = beam.stirrups[0]
    spacings = _spacing_range(beam, [zone.spacing for zone in beam.stirrups])
    text = f"{size_text(first.size, first.diameter)}, {first.legs} legs at {spacings}"
    if cage_of(beam).frames(first).links:
        text += ", with flange links"
    return text


def _bars_text(beam: Beam, bars: Bars) -> str:
    """Return bars of one size as "4+2 × #6", by row; as "#5 at 150 mm" in a slab; or as "none"."""
    if not bars:
        return "none"
    size = size_text(bars[0].size, bars[0].diameter)
    if bars[0].spacing:
        return f"{size} at {length_text(beam, bars[0].spacing)}"
    counts = "+".join(f"{layer.count:g}" for layer in bars)
    return f"{counts} × {size}"


def _count_range(sets: list[Bars]) -> str:
    """Return the fewest and the most bars in any of the sets, as "1 to 3", or as "2" if they are alike."""
    counts = []
    for bars in sets:
        counts.append(sum(layer.count for layer in bars))
    if min(counts) == max(counts):
        return f"{counts[0]:g}"
    return f"{min(counts):g} to {max(counts):g}"


def _spacing_range(beam: Beam, spacings: list[float]) -> str:
    """Return the closest and the widest spacing, as "100 to 200 mm", or as "150 mm" if they are alike."""
    widest = length_text(beam, max(spacings))
    if min(spacings) == max(spacings):
        return widest
    closest_number, _ = length_text(beam, min(spacings)).split()
    return f"{closest_number} to {widest}"
