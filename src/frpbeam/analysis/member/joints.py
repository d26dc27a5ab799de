"""Butt joints: places where bars meet end to end, with no lap.

The solvers count a bar in full wherever it lies, so they would take two such bars for one continuous bar.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice

_GAP = 0.05  # mm; enough to make a cell of its own, and too little to show


def with_open_joints(beam: Beam, is_stretched: Callable[[float, str], bool]) -> Beam:
    """Return the beam with a tiny gap, and a warning, wherever bars meet end to end in tension.

    The bars to the left of such a butt joint are shortened by 0.05 mm, so that an analysis finds a section
    without them. `is_stretched(x, bending)` says whether "sagging" or "hogging" puts a face in tension at `x`
    mm. `beam` is not changed. If there is no such joint, the very same `Beam` object is returned.
    """
    is_circle = beam.section.is_circle
    rings = [layer for layer in beam.layers if layer.ring]
    to_shorten: set[Layer] = set()
    notices = []
    for bending in BENDINGS:
        if is_circle:  # the bars of a ring all stop together
            layers, name = beam.layers, "ring"
        else:
            layers, name = beam.section.tension_layers(beam.layers, bending), FACE[bending]
        joints = [x for x in _meeting_places(layers) if is_stretched(x, bending)]
        if not joints:
            continue
        # Some bars in the other half of a ring are stretched too.
        to_shorten.update(layer for layer in (*layers, *rings) if layer.end in joints)
        notices.append(
            Notice(
                "bars-meet-end-to-end",
                f"Some {name} bars meet end to end at {', '.join(map(beam.place, joints))}, in tension, "
                "so only those that cross there are counted. If they are one bar, give one entry.",
                "bars",
            )
        )
    if not to_shorten:
        return beam
    opened = []
    for layer in beam.layers:
        if layer in to_shorten:
            layer = layer._replace(end=layer.end - _GAP)
        opened.append(layer)
    return replace(beam, layers=tuple(opened), notices=(*notices, *beam.notices))


def refuse_uncrossed_cracks(beam: Beam, is_cracked: Callable[[float, str], bool]) -> None:
    """Raise `InputError` if a face cracks where its bars meet end to end, with none running through.

    `is_cracked(x, bending)` says whether the beam cracks in "sagging" or "hogging" at `x` mm from its left
    end.
    """
    for bending in BENDINGS:
        layers = beam.section.tension_layers(beam.layers, bending)
        for x in _meeting_places(layers):
            is_crossed = any(layer.start < x < layer.end for layer in layers)
            if not is_crossed and is_cracked(x, bending):
                raise refuse(
                    "bars",
                    f"no {FACE[bending]} bar crosses {beam.place(x)}, where the beam cracks; "
                    "lap them by at least their development length, which `frpbeam check` gives",
                )


def _meeting_places(layers: Sequence[Layer]) -> list[float]:
    """Return the places where one of these layers ends and another starts, from left to right."""
    starts = {layer.start for layer in layers}
    ends = {layer.end for layer in layers}
    return sorted(starts & ends)
