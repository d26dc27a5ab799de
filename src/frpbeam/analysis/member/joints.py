"""Places where bars meet end to end, with no lap. The solvers count a bar in full wherever it lies."""

from collections.abc import Callable
from dataclasses import replace

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice

_GAP = 0.05  # mm; enough to make a cell of its own, and too little to show


def with_open_joints(beam: Beam, is_stretched: Callable[[float, str], bool]) -> Beam:
    """Bars that meet end to end in tension get a gap, so that a cell lacks them. Else the same beam."""
    cut: set[Layer] = set()
    notices = []
    is_circle = beam.section.is_circle  # whose rings stop as a whole
    for bending in BENDINGS:
        layers = beam.layers if is_circle else beam.section.tension_layers(beam.layers, bending)
        meeting = {layer.start for layer in layers} & {layer.end for layer in layers}
        if joints := sorted(x for x in meeting if is_stretched(x, bending)):
            rings = (
                layer for layer in beam.layers if layer.ring
            )  # some of their other half is stretched too
            cut.update(layer for layer in (*layers, *rings) if layer.end in joints)
            notices.append(
                Notice(
                    "bars-meet-end-to-end",
                    f"Some {'ring' if is_circle else FACE[bending]} bars meet end to end at "
                    f"{', '.join(map(beam.place, joints))}, in tension, so only those that cross there are "
                    "counted. If they are one bar, give one entry.",
                    "bars",
                )
            )
    if not cut:
        return beam
    opened = tuple(layer._replace(end=layer.end - _GAP) if layer in cut else layer for layer in beam.layers)
    return replace(beam, layers=opened, notices=(*notices, *beam.notices))


def refuse_uncrossed_cracks(beam: Beam, is_cracked: Callable[[float, str], bool]) -> None:
    """Refuse a beam whose bars only meet, with none running through, at a place where that face cracks."""
    for bending in BENDINGS:
        layers = beam.section.tension_layers(beam.layers, bending)
        meeting = {layer.start for layer in layers} & {layer.end for layer in layers}
        for x in sorted(meeting):
            is_crossed = any(layer.start < x < layer.end for layer in layers)
            if not is_crossed and is_cracked(x, bending):
                raise refuse(
                    "bars",
                    f"no {FACE[bending]} bar crosses {beam.place(x)}, where the beam cracks; "
                    "lap them by at least their development length, which `frpbeam check` gives",
                )
