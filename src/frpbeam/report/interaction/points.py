"""What to show of an interaction diagram: its key points, and its lines. Sagging is positive throughout."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.interaction import DesignBranch, ForceCheck, Interaction, interaction
from frpbeam.mechanics.section.interaction import Branch
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.input.schema import ForcesTable
from frpbeam.model.result import Array

KEY_POINTS = ("Pure tension", "No force", "Balanced", "Largest moment", "Pure compression")
_FINE = 200  # points of a branch, among which the largest moment is sought
_BOTH = "both at once"


class Point(NamedTuple):
    axial: float
    moment: float
    mode: str


class KeyPoints(NamedTuple):
    """In the order of `KEY_POINTS`, with None for one that a diagram lacks."""

    nominal: list[Point | None]
    design: list[Point | None]


class PlottedLine(NamedTuple):
    name: str
    moment: Array
    axial: Array


def key_points(result: Interaction) -> dict[str, KeyPoints]:
    """By way of bending. They come from a finer diagram, so that they do not depend on `points`."""
    beam = result._beam
    bare = [ForcesTable.model_construct(axial=0.0, moment=SIGN[way]) for way in BENDINGS if result.design]
    probed = replace(beam, file=beam.file.model_copy(update={"forces": bare}))
    fine = interaction(probed, _FINE, code=result._code.id, at=result.at)
    return {
        way: KeyPoints(
            _nominal_points(fine, way),
            _design_points(getattr(fine.design, way), way, fine.forces[index]) if fine.design else [],
        )
        for index, way in enumerate(BENDINGS)
    }


def _point(branch: Branch, way: str, index: int) -> Point:
    return Point(branch.axial[index], SIGN[way] * branch.moment[index], branch.mode[index])


def _in_order(branch: Branch, way: str, no_force: Point, balanced: int | None) -> list[Point | None]:
    indices = (0, balanced, int(branch.moment.argmax()), -1)
    tension, corner, largest, compression = (None if i is None else _point(branch, way, i) for i in indices)
    return [tension, no_force, corner and corner._replace(mode=_BOTH), largest, compression]


def _nominal_points(result: Interaction, way: str) -> list[Point | None]:
    branch = getattr(result, way)
    no_force = _point(branch, way, int(np.abs(branch.axial).argmin()))
    return _in_order(branch, way, no_force, branch._balanced)


def _design_points(branch: DesignBranch, way: str, bare: ForceCheck) -> list[Point | None]:
    """`bare` is the check of a moment with no force."""
    return _in_order(branch, way, Point(0.0, bare.moment_capacity or 0.0, bare.mode or ""), branch._balanced)


def nominal_lines(result: Interaction) -> Iterator[PlottedLine]:
    """Each run of one failure mode, named by it."""
    for way in BENDINGS:
        branch = getattr(result, way)
        modes = [branch.mode[end - (end == branch._balanced)] for end in range(1, len(branch.mode))]
        start = 0
        for mode, run in groupby(modes):
            stop = start + len(list(run))
            yield PlottedLine(
                mode, SIGN[way] * branch.moment[start : stop + 1], branch.axial[start : stop + 1]
            )
            start = stop


def design_line(result: Interaction) -> PlottedLine | None:
    """Closed, and named by its code."""
    if (design := result.design) is None:
        return None
    up, down = design.sagging, design.hogging
    return PlottedLine(design.code, np.r_[up.moment, -down.moment[::-1]], np.r_[up.axial, down.axial[::-1]])


def worst_first(result: Interaction) -> list[ForceCheck]:
    return sorted(result.forces, key=lambda pair: -pair.utilisation)
