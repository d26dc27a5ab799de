"""Places where bars meet with little or no lap. The solvers count a bar in full wherever it lies."""

from collections.abc import Callable
from dataclasses import replace

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.errors import refuse

_LEAST_BOND = 20  # diameters; no code here develops a bar in less
_GAP = 0.05  # mm; enough to make a cell of its own, and too little to show


def with_open_joints(beam: Beam, is_stretched: Callable[[float, str], bool]) -> Beam:
    """Bars that meet end to end in tension get a gap, so that a cell lacks them. Else the same beam."""
    cut: set[Layer] = set()
    warnings = []
    is_circle = beam.section.is_circle  # whose rings stop as a whole
    for bending in BENDINGS:
        layers = beam.layers if is_circle else beam.section.tension_layers(beam.layers, bending)
        meeting = {layer.start for layer in layers} & {layer.end for layer in layers}
        if joints := sorted(x for x in meeting if is_stretched(x, bending)):
            rings = (
                layer for layer in beam.layers if layer.ring
            )  # some of their other half is stretched too
            cut.update(layer for layer in (*layers, *rings) if layer.end in joints)
            warnings.append(
                f"Some {'ring' if is_circle else FACE[bending]} bars meet end to end at "
                f"{', '.join(map(beam.place, joints))}, in tension, so only those that cross there are "
                "counted. If they are one bar, give one entry."
            )
    if not cut:
        return beam
    opened = tuple(layer._replace(end=layer.end - _GAP) if layer in cut else layer for layer in beam.layers)
    return replace(beam, layers=opened, warnings=(*warnings, *beam.warnings))


def check_joints(beam: Beam, is_cracked: Callable[[float, str], bool]) -> list[str]:
    """Refuses a crack that no bar crosses, and warns of one where under half of the bars are anchored."""
    ends = sorted({x for layer in beam.layers for x in (layer.start, layer.end) if 0 < x < beam.length})
    warnings = []
    for bending in BENDINGS if ends else ():
        layers = beam.section.tension_layers(beam.layers, bending)
        shares = {x: share for x in ends if (share := _anchored_share(beam, layers, x)) < 0.5}
        weak = [x for x in shares if is_cracked(x, bending)]
        advice = "lap them by at least their development length, which `frpbeam check` gives"
        for x in (x for x in weak if shares[x] == 0):
            raise refuse(
                "bars", f"no {FACE[bending]} bar crosses {beam.place(x)}, where the beam cracks; {advice}"
            )
        if weak:
            warnings.append(
                f"The {FACE[bending]} bars that meet at {beam.place(weak[0])} are too short to take "
                f"their force, so the beam may fail far sooner than this says; {advice}."
            )
    return warnings


def unanchored_cautions(beam: Beam, layers: tuple[Layer, ...], bending: str, x: float | None) -> list[str]:
    """For a section at `x` that counts these `layers` in full."""
    stops = [
        end
        for layer in beam.section.tension_layers(layers, bending)
        for end in (layer.start, layer.end)
        if x is not None and 0 < end < beam.length and abs(end - x) < _LEAST_BOND * layer.diameter
    ]
    text = (
        "Some {} bars that are counted here stop at {}, too near to take their force, so the section is "
        "weaker than this says; `frpbeam check` gives their development length."
    )
    return [text.format(FACE[bending], beam.place(end)) for end in stops[:1]]


def _anchored_share(beam: Beam, layers: tuple[Layer, ...], x: float) -> float:
    """Of the area that the solver counts at the weaker side of a place."""
    before = sum(layer.area for layer in layers if layer.start < x <= layer.end)
    after = sum(layer.area for layer in layers if layer.start <= x < layer.end)
    anchored = 0.0
    for layer in (layer for layer in layers if layer.start < x < layer.end):
        stops = [abs(end - x) for end in (layer.start, layer.end) if 0 < end < beam.length]
        anchored += layer.area * min([1.0, *(length / (_LEAST_BOND * layer.diameter) for length in stops)])
    return anchored / min(before, after) if before and after else 1.0
