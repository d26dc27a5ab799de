"""The stress that each bar of a beam can hold at any place, given the lengths that anchor it."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.methods import bond
from frpbeam.methods.terms import array_of
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.result import Array
from frpbeam.reinforcement.bar import LEFT, RIGHT, Piece
from frpbeam.reinforcement.cage import cage_of


class BarEnd(NamedTuple):
    """One end of a group of bars. `at` is the real place, so it may lie beyond an end of the beam.

    `lap` is the length of the lap at this end, or zero. An end `is_assumed` to be anchored if it runs into
    an end support whose embedment the file does not show.
    """

    at: float
    is_hooked: bool
    lap: float
    is_assumed: bool


class Anchorage(NamedTuple):
    """The straight length, hook or lap that holds a bar, and the stress that it can hold.

    `bond_distance` and `top_bar_factor` are the C and the α of the bond equation.
    """

    end: BarEnd
    length: float
    stress: float
    is_lap: bool
    bond_distance: float
    top_bar_factor: float


class BarGroup(NamedTuple):
    """Like bars at one depth, with the same two ends. `layer` has the area of just these bars.

    `bond_distances` has the C of the bond equation between each pair of `places`, which run from end to end.
    """

    layer: Layer
    ends: tuple[BarEnd, BarEnd]
    places: Array
    bond_distances: Array
    top_bar_factor: float
    fc: float

    def stress_limit(self, x: Array) -> Array:
        """Return the tensile stress in MPa that these bars can reach before they slip, at each place `x`.

        `x` is in mm from the left end of the beam. The bars' weaker end governs. An end in a support whose
        embedment is not given sets no limit, so the result may be infinite.
        """
        left, right = self.ends
        return np.minimum(self._limit_from(left, x), self._limit_from(right, x))

    def anchorage_at(self, x: float) -> Anchorage:
        """Return the straight length, hook or lap that limits these bars' stress, with that stress in MPa.

        `x` is the place, in mm from the left end of the beam. The anchorage is the length from there to the
        bars' weaker end. Inside a lap that is too short to develop the bars' strength, it is the whole lap.
        """
        place = np.array([x])
        end = min(self.ends, key=lambda each: float(self._limit_from(each, place)[0]))
        length = float(self._length_to(end, place)[0])
        stress = float(self._limit_from(end, place)[0])
        is_lap = False
        if end.lap and length <= end.lap * (1 + 1e-9):
            lap_stress = float(self._stress_held(end, np.array([end.lap]))[0])
            if lap_stress < self.layer.material.strength:
                length, stress, is_lap = end.lap, lap_stress, True
        distance = float(self._mean_bond_distance(end, np.array([length]))[0])
        return Anchorage(end, length, stress, is_lap, distance, self.top_bar_factor)

    def is_part_of(self, layer: Layer) -> bool:
        """Say whether this group of bars is some or all of `layer`, one of the beam's layers of bars.

        That is so if they have the same material, diameter and depth, and start and stop at the same places.
        """
        return _are_alike(self.layer, layer) and self.layer.depth == layer.depth

    def _inward(self, end: BarEnd) -> float:
        return 1.0 if end is self.ends[0] else -1.0

    def _length_to(self, end: BarEnd, x: Array) -> Array:
        return np.maximum(self._inward(end) * (x - end.at), 0.0)

    def _limit_from(self, end: BarEnd, x: Array) -> Array:
        """Return the stress that one end can hold at each place.

        The two bars of a lap hand over one force, which is that of the whole lap's length. Inside the lap
        they share it in proportion to their lengths. A bar also takes what its partner is too weak to use.
        """
        if end.is_assumed:
            return np.full(len(x), np.inf)
        length = self._length_to(end, x)
        alone = self._stress_held(end, length)
        if not end.lap:
            return alone
        lap_stress = self._stress_held(end, np.array([end.lap]))
        share = np.maximum(lap_stress * length / end.lap, lap_stress - self.layer.material.strength)
        return np.where(length < end.lap, np.minimum(alone, share), alone)

    def _stress_held(self, end: BarEnd, length: Array) -> Array:
        """Return the stress that these lengths from an end can hold. A hook never makes a bar worse."""
        diameter = self.layer.diameter
        distance = self._mean_bond_distance(end, length)
        straight = array_of(
            bond.straight_bar_stress(self.fc, diameter, length, distance, self.top_bar_factor)
        )
        if not end.is_hooked:
            return straight
        return np.maximum(straight, array_of(bond.hooked_bar_stress(self.fc, diameter, length)))

    def _mean_bond_distance(self, end: BarEnd, length: Array) -> Array:
        """Return the mean of C over these lengths from an end, as other bars may crowd only part of them."""
        counted = np.minimum(self.bond_distances, bond.MOST_COVER_RATIO * self.layer.diameter)
        integral = np.concatenate([[0.0], np.cumsum(counted * np.diff(self.places))])
        at_end = np.interp(end.at, self.places, integral)
        inside = np.interp(end.at + self._inward(end) * length, self.places, integral)
        return np.abs(inside - at_end) / np.maximum(length, 1e-9)


def is_anchorage_assumed(beam: Beam, edge: int) -> bool:
    """Say whether an end of the beam is a support in which the bars are simply taken as anchored.

    That is so if the file does not show their embedment. `edge` is 0 for the left end, and -1 for the right.
    """
    return beam.bearings[edge].holds and beam.embedment(edge) is None


def shows_a_bar_end(beam: Beam) -> bool:
    """Say whether the file shows where any bar ends, so that its anchorage can be judged.

    It does not if there are no spans, or if every bar runs the whole length between two end supports whose
    embedment is not given. Every bar is then taken as anchored everywhere.
    """
    if not beam.spans:
        return False
    if not (is_anchorage_assumed(beam, 0) and is_anchorage_assumed(beam, -1)):
        return True
    return any(layer.start > 0 or layer.end < beam.length for layer in beam.layers)


def bar_groups(beam: Beam) -> list[BarGroup]:
    """Return the beam's longitudinal bars in groups, with what the bond equation needs for each group.

    A group is like bars at one depth that start and stop together. It has its two ends with any hook or lap,
    the distance C (from cover and spacing) along its length, and its top bar factor.
    """
    cage = cage_of(beam)
    stops = sorted({x for piece in cage.pieces for x in (piece.layer.start, piece.layer.end)})
    groups = []
    for piece in cage.pieces:
        layer = _at_its_entry_depth(beam, piece.layer)
        places = [piece.start, *(x for x in stops if piece.start < x < piece.end), piece.end]
        distances = [cage.bond_distance(piece, (start + end) / 2) for start, end in pairwise(places)]
        if layer.ring:  # a row is the whole ring, but only its upper bars are top bars
            concrete_below = beam.section.height - layer.depth - layer.diameter / 2
        else:
            concrete_below = cage.row_of(piece, piece.start).concrete_below
        groups.append(
            BarGroup(
                layer=layer,
                ends=(_end_of(beam, piece, LEFT), _end_of(beam, piece, RIGHT)),
                places=np.array(places),
                bond_distances=np.array(distances),
                top_bar_factor=bond.top_bar_factor(concrete_below),
                fc=beam.concrete.fc,
            )
        )
    return groups


def _end_of(beam: Beam, piece: Piece, side: int) -> BarEnd:
    """Return the `LEFT` or the `RIGHT` end of a piece."""
    reaches_beam_end = (piece.layer.start, piece.layer.end)[side] == beam.nodes[side]
    overlap = piece.overlaps[side]
    return BarEnd(
        at=piece.tip(side),
        is_hooked=piece.layer.hooks[side],
        lap=overlap.length if overlap else 0.0,
        is_assumed=reaches_beam_end and is_anchorage_assumed(beam, side),
    )


def _at_its_entry_depth(beam: Beam, layer: Layer) -> Layer:
    """Return a piece's layer at the depth that the flexural analysis gives it.

    The cage moves a corner bar up the bend of a stirrup. Bond is compared with flexure, so both must have
    the same lever arm.
    """
    depths = [entry.depth for entry in beam.layers if _are_alike(entry, layer)]
    return layer._replace(depth=min(depths, key=lambda depth: abs(depth - layer.depth)))


def _are_alike(one: Layer, other: Layer) -> bool:
    """Say whether two layers have the same kind of bar, and start and stop at the same places."""
    is_same_bar = (one.material, one.diameter) == (other.material, other.diameter)
    return is_same_bar and (one.start, one.end) == (other.start, other.end)
