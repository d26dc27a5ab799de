"""What a schedule must say of the rows of a shaped section, which a beam file gives no places across."""

from collections.abc import Iterator
from itertools import pairwise

from frpbeam.checks.run import prepare_case
from frpbeam.checks.sufficiency import Sufficiency
from frpbeam.detailing.placement import frames_at, is_in_flange
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, SAME_PLACE
from frpbeam.reinforcement.across import Layout, RowsAlong, as_laid
from frpbeam.reinforcement.layout import Row, laps_of, rows_of
from frpbeam.reinforcement.stirrups import Frames


def _rows(beam: Beam) -> Iterator[tuple[float, Row, Frames]]:
    """At a place in each stretch that has the same bars and stirrups."""
    extents = [(x.start, x.end) for x in beam.layers] + [(x.start, x.end) for x in beam.stirrups]
    ends = {min(x, beam.length) for extent in extents for x in extent}
    for at in ((start + end) / 2 for start, end in pairwise(sorted(ends))):
        frames = frames_at(beam, beam.stirrups_at(at))
        yield from ((at, row, frames) for row in rows_of(beam, beam.layers_at(at)))


def _layout(rows: RowsAlong, row: Row, frames: Frames) -> Layout:
    longest_first = sorted(row.layers, key=lambda layer: layer.start - layer.end)
    singles = [layer.diameter for layer in longest_first for _ in range(round(layer.count))]
    pairs = []
    for lap in laps_of(row.layers, rows.beam.layers):
        for _ in range(round(lap.pairs)):
            singles.remove(lap.left.diameter)
            singles.remove(lap.right.diameter)
            pairs.append(lap.left.diameter + lap.right.diameter)
    return rows.layout(frames, row, (*pairs, *singles))


def _layouts(beam: Beam) -> Iterator[tuple[float, Row, Layout]]:
    rows = RowsAlong(beam)
    return ((at, row, _layout(rows, row, frames)) for at, row, frames in _rows(beam))


def _named(beam: Beam, row: Row) -> str:
    return f"the bars {beam.units.text(row.layers[0].depth, 'length')} from the top"


def on_missing_links(beam: Beam) -> Iterator[str]:
    """Between the faces of the supports, as no stirrup stands over one."""
    faces = {
        "top" if layer.depth < beam.section.height / 2 else "bottom"
        for at, row, frames in _rows(beam)
        if any(left < at < right for left, right in beam.clear_extents)
        for layer in row.layers
        if is_in_flange(beam, layer) and not any(x.holds(layer.depth, layer.diameter) for x in frames.links)
    }
    if faces:
        yield (
            f"Not in this schedule: links or transverse bars round some {' and '.join(sorted(faces))} bars "
            "outside the web, where there is no stirrup, or no room to bend a closed link. Add them, "
            "thicken the flange, or give those bars the web's width as their spread."
        )


def has_crowded_rows(beam: Beam) -> bool:
    return any(layout.moves_others or not layout.has_room for _, _, layout in _layouts(beam))


def on_overlaps(beam: Beam) -> Iterator[str]:
    for at, row, layout in _layouts(beam):
        if layout.least_gap < -SAME_PLACE:
            yield (
                f"At {beam.place(at)}, {_named(beam, row)} DO NOT FIT among the legs of the stirrups; "
                "use fewer in the row, or move the row or its laps."
            )
            break


def _is_drawn_wider(beam: Beam, row: Row, layout: Layout) -> bool:
    spreads = [layer.spread for layer in row.layers if layer.spread]
    is_in_webs = max(spreads, default=0.0) < beam.section.width + SAME_PLACE
    return not is_in_webs and max(layout.places) - min(layout.places) > min(spreads)


def on_rows(beam: Beam) -> Iterator[str]:
    found: dict[str, str] = {}
    for at, row, layout in _layouts(beam):
        faults = {
            "are too close to each other, or to the legs of the stirrups, once each bend has its bar; "
            "use fewer in the row": not layout.has_room and layout.least_gap >= -SAME_PLACE,
            "have no room between those that run on, so these are drawn in other places than where they "
            "are alone; left in place, they would have wider gaps than were checked": layout.moves_others,
            "are drawn beyond their spread, as each bend needs a bar and a row is laid out as one": (
                _is_drawn_wider(beam, row, layout)
            ),
        }
        for fault in filter(faults.get, faults):
            found.setdefault(fault, f"At {beam.place(at)}, {_named(beam, row)} {fault}.")
    yield from found.values()
    for _, row, frames in _rows(beam):
        if any(link.legs_met(x.depth, x.diameter - 4) for link in frames.links for x in row.layers):
            yield f"A flange link would run into {_named(beam, row)}; move them into it, or clear of it."
            break
    if any(frames.links for _, _, frames in _rows(beam)):
        yield (
            "Each stirrup has a link beside it, round the bars in a flange. The links take the stirrups' "
            "size and spacing, and are not checked; no carrier bars are listed for their inner bends."
        )


def on_uneven_spacing(beam: Beam) -> Iterator[str]:
    """For a beam that can be checked. The check takes a row as evenly spaced, which bends may prevent."""
    case, rows = prepare_case(beam, None), RowsAlong(beam)
    for bending in filter(case.demands.bends, BENDINGS):
        sufficiency = Sufficiency(case, bending)
        for layers, cells in case.zones.items():
            bars, at = beam.section.tension_layers(layers, bending), float(case.grid.x[:-1][cells][0]) + 1e-3
            if not bars or (row := case.rows(bars, bending)[0]).pairs:
                continue
            layout = _layout(rows, row, frames_at(beam, beam.stirrups_at(at)))
            if (sufficiency.of(bars) & ~sufficiency.of(as_laid(bars, row.layers, layout)))[cells].any():
                yield (
                    f"With a bar in each bend, the {FACE[bending]} bars are up to "
                    f"{beam.units.text(layout.widest_spacing, 'length')} apart, which FAILS crack control; "
                    "the check takes them as evenly spaced. Use more bars in the row."
                )
                break
