"""Rules on the bars of a face that need no load: cover, bar sizes, and the spacing of a deck's mats."""

import math
from collections.abc import Iterator
from functools import partial

from frpbeam.checks.bar_sizes import size_trials
from frpbeam.checks.context import Case, Trial
from frpbeam.codes.base import Code, Outcome
from frpbeam.model.bars import Layer
from frpbeam.reinforcement.layout import Row


def layout_trials(case: Case, bending: str) -> Iterator[Trial]:
    """Yield the trials that apply to a face even if it is never in tension."""
    beam, detailing = case.beam, case.code.detailing
    for layer in beam.section.tension_layers(beam.layers, bending):
        if case.code.least_cover(layer.diameter):
            yield Trial(layer.start, bending, partial(_cover, case, layer, bending))
    stirrups = [each.diameter for each in beam.stirrups]
    yield from size_trials(0.0, None, stirrups, detailing.stirrup_sizes, "that may be a stirrup")
    others = [each.diameter for each in beam.layers] + [each.diameter for each in beam.secondary_bars]
    yield from size_trials(0.0, None, stirrups + others, detailing.covered_sizes, "that the code covers")
    if case.code.is_slab and detailing.limits_spacing_in_compression:
        for layers, cells in case.zones.items():
            for row in case.rows(layers, bending)[:1]:
                yield Trial(float(case.grid.x[cells.argmax()]), bending, partial(_mat_spacing, row))


def _cover(case: Case, layer: Layer, bending: str, code: Code) -> Iterator[Outcome]:
    """Covers are specified in whole millimetres, and a G10 stirrup is 9.53 mm, so they are rounded."""
    row = case.rows((layer,), bending)[0]
    clear = row.least_cover - layer.diameter / 2
    clear = clear if row.is_strip else min(clear, row.side_cover)
    bars = [("bars", layer.diameter, clear)]
    if link := max((each.diameter for each in case.beam.stirrups), default=0.0):
        bars.append(("stirrups", link, clear - link))
    for what, diameter, cover in bars:
        needed = code.name("c_min", code.least_cover(diameter), "length", f"Least cover to the {what}")
        given = code.name("c_n", float(math.floor(cover + 0.5001)), "length", f"Clear cover to the {what}")
        yield Outcome(
            "cover",
            needed,
            given,
            "length",
            f"it is too thin over the {what}" if cover + 0.5001 < needed else "",
        )


def _mat_spacing(row: Row, code: Code) -> list[Outcome]:
    """10.2.4, which binds a mat in compression too."""
    widest = code.name("s_max", code.detailing.widest_slab_spacing, "length", "Widest spacing in a deck")
    return [Outcome("slab-spacing", row.terms(code.name).s, widest, "length")]
