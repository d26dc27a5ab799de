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
    """One nonlinear analysis: a beam taken to flexural failure under one arrangement of its loads."""

    member: Member
    path: LoadPath
    words: str  # the arrangement in words; empty if the file leaves no choice

    def state(self, load_factor: float) -> State:
        """Return the solved state of the beam at a load factor up to failure."""
        return self.member.state(load_factor, self.redundants_at(load_factor))

    def redundants_at(self, load_factor: float) -> Array:
        """Return the support moments at a load, interpolated between the steps of the path."""
        path = self.path
        return np.array([np.interp(load_factor, path.load_factor, column) for column in path.redundants.T])


class Runs(NamedTuple):
    """The analyses of one beam under each arrangement of its loads, in order of flexural failure load."""

    runs: list[Run]
    arranger: Arranger | None  # None if the loads have no alternatives and no vehicles
    beam: Beam  # with a gap at each butt joint in tension; see `with_open_joints`

    @property
    def governing(self) -> Run:
        """The analysis that fails first in flexure."""
        return self.runs[0]

    def for_shear(self) -> list[Run]:
        """Return these analyses, and further ones with the vehicles placed for the largest shear."""
        if self.arranger is None:
            return list(self.runs)
        return self.runs + runs_of(self.arranger.for_shear())


def run_to_failure(beam: Beam) -> Runs:
    """Return the beam taken to flexural failure under each arrangement of loads that may govern."""
    arranger = None
    arrangements = [Arrangement(beam)]
    if has_choices(beam):
        arranger = Arranger(beam)
        strengths = _cell_strengths(arranger) if beam.vehicles else None
        arrangements = arranger.for_bending(strengths)
    runs = runs_of(arrangements) or runs_of(arrangements[:1], even_if_straight=True)
    # The rounding keeps the order of arrangements that tie, such as mirror images.
    runs.sort(key=lambda run: round(np.log(run.path.failure.load_factor), 7))

    def is_cracked(x: float, bending: str) -> bool:
        return any(_is_cracked(run, x, bending) for run in runs)

    refuse_uncrossed_cracks(beam, is_cracked)
    opened = with_open_joints(beam, is_cracked)
    if opened is not beam:
        return run_to_failure(opened)
    return Runs(runs, arranger, beam)


def runs_of(arrangements: list[Arrangement], even_if_straight: bool = False) -> list[Run]:
    """Return the beam taken to failure under each arrangement that bends it.

    An alternative may be no load at all, and an axle may stand on a support. With `even_if_straight`,
    such an arrangement is refused rather than passed over.
    """
    runs = []
    for arrangement in arrangements:
        member = Member(arrangement.beam, arrangement.beam.file.analysis)
        if even_if_straight or member.is_bent:
            runs.append(Run(member, member.to_failure(), arrangement.words))
    return runs


def _cell_strengths(arranger: Arranger) -> Array:
    """Return the flexural strength in N·mm, by bending and by cell of the arranger's grid."""
    beam, grid = arranger.beam, arranger.grid
    layers_by_stretch = [layers for layers, _ in grid.stretches()]
    strengths = {}
    for layers in set(layers_by_stretch):
        strengths[layers] = [Zone(beam, layers, bending, beam.file.analysis).strength for bending in BENDINGS]
    by_stretch = np.array([strengths[layers] for layers in layers_by_stretch])
    return by_stretch[grid.stretch].T


def _is_cracked(run: Run, x: float, bending: str) -> bool:
    """Say whether the moment at a place, at flexural failure, passes the cracking moment in this bending."""
    member = run.member
    cell, share = member.grid.locate(x)
    zone = member.zones[member.model.zone[cell, BENDINGS.index(bending)]]
    moment = SIGN[bending] * member.grid.moment_at(run.path.failure.effects, cell, share)
    return bool(moment > zone.cracking)
