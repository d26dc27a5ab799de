"""A beam taken to failure under each arrangement of its loads."""

from typing import NamedTuple

import numpy as np

from frpbeam.actions.arrangements import Arrangement, Arranger, has_choices
from frpbeam.analysis.member.joints import refuse_uncrossed_cracks, with_open_joints
from frpbeam.mechanics.member.response import LoadPath, Member, State
from frpbeam.mechanics.member.zones import Zone
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array


class Run(NamedTuple):
    member: Member
    path: LoadPath
    words: str  # of the arrangement; empty if the file leaves no choice

    def state(self, load_factor: float) -> State:
        return self.member.state(load_factor, self.redundants_at(load_factor))

    def redundants_at(self, load_factor: float) -> Array:
        """Return the support moments at a load, interpolated between the steps of the path."""
        path = self.path
        return np.array([np.interp(load_factor, path.load_factor, column) for column in path.redundants.T])


class Runs(NamedTuple):
    """The arrangement that fails first in flexure is the first of `runs`."""

    runs: list[Run]
    arranger: Arranger | None
    beam: Beam  # with its joints open

    @property
    def governing(self) -> Run:
        return self.runs[0]

    def for_shear(self) -> list[Run]:
        """A vehicle does most harm in shear somewhere else."""
        moved = self.arranger.for_shear() if self.arranger else []
        return self.runs + runs_of(moved)


def run_to_failure(beam: Beam) -> Runs:
    arranger = Arranger(beam) if has_choices(beam) else None
    arrangements = [Arrangement(beam)]
    if arranger:
        arrangements = arranger.for_bending(_strengths(arranger) if beam.vehicles else None)
    runs = runs_of(arrangements) or runs_of(arrangements[:1], even_if_straight=True)
    runs.sort(key=lambda run: round(np.log(run.path.failure.load_factor), 7))

    def is_cracked(x: float, bending: str) -> bool:
        return any(_is_cracked(run, x, bending) for run in runs)

    refuse_uncrossed_cracks(beam, is_cracked)
    if (opened := with_open_joints(beam, is_cracked)) is not beam:
        return run_to_failure(opened)
    return Runs(runs, arranger, beam)


def runs_of(arrangements: list[Arrangement], even_if_straight: bool = False) -> list[Run]:
    """Return the beam taken to failure under each arrangement that bends it.

    An alternative may be no load at all, and an axle may stand on a support. With `even_if_straight`,
    such an arrangement is refused rather than passed over.
    """
    members = ((Member(each.beam, each.beam.file.analysis), each.words) for each in arrangements)
    return [Run(x, x.to_failure(), words) for x, words in members if even_if_straight or x.is_bent]


def _strengths(arranger: Arranger) -> np.ndarray:
    beam, grid = arranger.beam, arranger.grid
    along = [layers for layers, _ in grid.stretches()]
    of_layers = {
        layers: [Zone(beam, layers, bending, beam.file.analysis).strength for bending in BENDINGS]
        for layers in set(along)
    }
    return np.array([of_layers[layers] for layers in along])[grid.stretch].T


def _is_cracked(run: Run, x: float, bending: str) -> bool:
    cell, t = run.member.grid.locate(x)
    zone = run.member.zones[run.member.model.zone[cell, BENDINGS.index(bending)]]
    return bool(SIGN[bending] * run.member.grid.moment_at(run.path.failure.effects, cell, t) > zone.cracking)
