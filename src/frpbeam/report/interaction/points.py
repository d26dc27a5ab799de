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
    """A point of an interaction diagram: its axial force in N, its moment in N·mm and its failure mode."""

    axial: float
    moment: float
    mode: str


class KeyPoints(NamedTuple):
    """The key points of the nominal and the design diagram, for one direction of bending.

    Each list is in the order of `KEY_POINTS`, with None for a point that the diagram lacks. `design` is empty
    if there is no design diagram.
    """

    nominal: list[Point | None]
    design: list[Point | None]


class PlottedLine(NamedTuple):
    """A named line on the plot of an interaction diagram, as moments in N·mm and axial forces in N."""

    name: str
    moment: Array
    axial: Array


def key_points(result: Interaction) -> dict[str, KeyPoints]:
    """Return the key points of the nominal and design interaction diagrams, by "sagging" and "hogging".

    The points are pure tension, no axial force, balanced, largest moment and pure compression, in N and N·mm,
    with None for a point that a diagram lacks. They come from a finer diagram, so that they do not depend on
    how many points the user asked for.
    """
    beam = result._beam
    pure_moments = []  # checking a moment with no axial force finds the design strength in pure bending
    if result.design:
        pure_moments = [ForcesTable.model_construct(axial=0.0, moment=SIGN[bending]) for bending in BENDINGS]
    under_pure_moments = replace(beam, file=beam.file.model_copy(update={"forces": pure_moments}))
    fine = interaction(under_pure_moments, _FINE, code=result._code.id, at=result.at)
    points = {}
    for index, bending in enumerate(BENDINGS):
        design = []
        if fine.design:
            design = _design_points(getattr(fine.design, bending), bending, fine.forces[index])
        points[bending] = KeyPoints(_nominal_points(fine, bending), design)
    return points


def _point(branch: Branch, bending: str, index: int) -> Point:
    return Point(branch.axial[index], SIGN[bending] * branch.moment[index], branch.mode[index])


def _in_order(branch: Branch, bending: str, no_force: Point) -> list[Point | None]:
    """Return a branch's key points in the order of `KEY_POINTS`, given its point with no axial force."""
    balanced = None
    if branch._balanced is not None:
        balanced = _point(branch, bending, branch._balanced)._replace(mode=_BOTH)
    tension, compression = _point(branch, bending, 0), _point(branch, bending, -1)
    largest_moment = _point(branch, bending, int(branch.moment.argmax()))
    return [tension, no_force, balanced, largest_moment, compression]


def _nominal_points(result: Interaction, bending: str) -> list[Point | None]:
    branch = getattr(result, bending)
    no_force = _point(branch, bending, int(np.abs(branch.axial).argmin()))
    return _in_order(branch, bending, no_force)


def _design_points(branch: DesignBranch, bending: str, pure_moment: ForceCheck) -> list[Point | None]:
    """Return the key points of a design branch. `pure_moment` is the check of a moment with no force."""
    no_force = Point(0.0, pure_moment.moment_capacity or 0.0, pure_moment.mode or "")
    return _in_order(branch, bending, no_force)


def nominal_lines(result: Interaction) -> Iterator[PlottedLine]:
    """Yield the nominal axial force-moment diagram as lines to plot, split where the failure mode changes.

    Each line is named after its mode. Its moments are in N·mm, sagging positive, and its axial forces in N,
    compression positive.
    """
    for bending in BENDINGS:
        branch: Branch = getattr(result, bending)
        start = 0
        for mode, segments in groupby(_segment_modes(branch)):
            stop = start + len(list(segments))
            points = slice(start, stop + 1)
            yield PlottedLine(mode, SIGN[bending] * branch.moment[points], branch.axial[points])
            start = stop


def _segment_modes(branch: Branch) -> Iterator[str]:
    """Yield the failure mode of each segment between two points of a branch.

    That is the mode at its end, except that the segment up to the balanced point keeps the mode before it.
    """
    for end in range(1, len(branch.mode)):
        if end == branch._balanced:
            yield branch.mode[end - 1]
        else:
            yield branch.mode[end]


def design_line(result: Interaction) -> PlottedLine | None:
    """Return the design axial force-moment diagram as one closed line to plot, or None if there is none.

    The line is named after its code. Its moments are in N·mm, sagging positive, and its axial forces in N,
    compression positive.
    """
    if (design := result.design) is None:
        return None
    up, down = design.sagging, design.hogging
    return PlottedLine(design.code, np.r_[up.moment, -down.moment[::-1]], np.r_[up.axial, down.axial[::-1]])


def worst_first(result: Interaction) -> list[ForceCheck]:
    """Return the checks of the factored pairs of axial force and moment, highest utilisation first."""
    return sorted(result.forces, key=lambda pair: -pair.utilisation)
