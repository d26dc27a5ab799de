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
        """Return the nonlinear solution of the beam, from which its moments and deflections are read.

        `load_factor` is a multiple of the file's loads, from zero up to flexural failure.
        """
        return self.member.state(load_factor, self.redundants_at(load_factor))

    def redundants_at(self, load_factor: float) -> Array:
        """Return the beam's redundant support moments in N·mm, under `load_factor` times the file's loads.

        They are interpolated between the load steps of the nonlinear analysis. The array has a value for each
        redundant, so it is empty for a statically determinate beam.
        """
        path = self.path
        return np.array([np.interp(load_factor, path.load_factor, column) for column in path.redundants.T])


class Runs(NamedTuple):
    """The analyses of one beam under each arrangement of its loads, in order of flexural failure load."""

    runs: list[Run]
    arranger: Arranger | None  # None if the loads have no alternatives and no vehicles
    beam: Beam  # with a gap at each butt joint in tension; see `with_open_joints`

    @property
    def governing(self) -> Run:
        """The nonlinear analysis under the arrangement of loads that fails the beam first in flexure."""
        return self.runs[0]

    def for_shear(self) -> list[Run]:
        """Return the nonlinear analyses of the beam in which to look for a shear failure.

        They are those already made for flexure, one for each arrangement of the loads, followed by new ones
        with any vehicles placed for the largest shear.
        """
        if self.arranger is None:
            return list(self.runs)
        return self.runs + runs_of(self.arranger.for_shear())


def run_to_failure(beam: Beam) -> Runs:
    """Return a nonlinear analysis to flexural failure for each arrangement of the loads that may govern.

    An arrangement is one choice among the alternative loads, with a place for any vehicle. The analysis with
    the lowest failure load comes first. Bars that meet end to end at a crack are given a gap there, and
    `InputError` is raised if no bar crosses such a crack.
    """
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
    """Return a nonlinear analysis to flexural failure for each arrangement of loads that bends the beam.

    An arrangement is one choice among the alternative loads, with a place for any vehicle. It may cause no
    bending, as when an axle stands on a support, and is then left out. With `even_if_straight`, it raises
    `InputError` instead.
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
