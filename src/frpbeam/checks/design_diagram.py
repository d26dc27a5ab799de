"""A code's diagram of axial force against moment (KDS 14 20 68, 4.2.1), and how far a pair lies within it.

A "pair" is an axial force, in N with compression positive, and a moment, in N·mm with sagging positive.
A "place" is a number that runs along a branch of the diagram, from `TORN` in pure tension to `SQUASHED` in
pure compression.
"""

from typing import NamedTuple

import numpy as np

from frpbeam.codes.aci.aci_440_11 import Aci440_11
from frpbeam.methods.flexure.block_states import (
    BALANCED,
    BARE,
    CRUSHED,
    SQUASHED,
    TORN,
    BlockFactors,
    BlockPath,
    States,
)
from frpbeam.methods.terms import root
from frpbeam.model.bars import Layer, turned
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, HOGGING, SAGGING, SIGN
from frpbeam.model.result import Array, Indices, Mask

RUPTURE, CRUSHING, STRAIN_LIMIT, AXIAL_LIMIT = "rupture", "crushing", "strain-limit", "axial-limit"
# KDS 14 20 68, 4.2.1(1)⑥, limits the bars' strain where the axial force is above a share of fc Ag.
LIMITED_STRAIN, LIMITED_ABOVE = 0.01, 0.10
_SEARCHED = 200  # points of a branch, between two of which a pair's crossing is then solved
_LOOP_END = 2 * SQUASHED  # the place at which the hogging branch is back at pure tension
_LEVER = 1000.0  # mm; brings moments to the size of forces


def places_on_a_branch(points: int) -> Array:
    """Return `points` values of the parameter that traces one half of an axial force–moment diagram.

    They rise from 0 in pure tension to 4 in pure compression. The whole numbers are the marks of
    `block_states`, such as 2 for the balanced state, and there is a value at each. Most go to the deep
    neutral axes, where the line is curved.
    """
    few = max(points // 10, 1)
    marks = (0, few, 2 * few, 3 * few, points - 1)
    return np.interp(np.arange(points), marks, (TORN, BARE, BALANCED, CRUSHED, SQUASHED))


class DesignLoop:
    """The design strengths of one layout of bars: up the sagging branch, and back down the hogging branch."""

    def __init__(self, code: Aci440_11, layers: tuple[Layer, ...], strain_limit: float = np.inf) -> None:
        alpha, beta, eps_cu = map(float, code.block_factors())
        block, factor = BlockFactors(alpha * float(code.concrete.fc), beta, eps_cu), code.reduction("glass")
        self.code, self.layers, self.is_limited = code, layers, strain_limit < np.inf
        self.paths = {x: BlockPath(code.geometry, x, layers, block, factor, strain_limit) for x in BENDINGS}

    def on_branch(self, bending: str, along: Array) -> Array:
        """Return points on the sagging or the hogging half of the design axial force–moment diagram.

        `bending` is "sagging" or "hogging". Each value of `along` picks a point, from 0 in pure tension to
        4 in pure compression. The result has a column for each point, and three rows: the design axial force
        in N (compression positive), the design moment in N·mm (sagging positive), and the strength factor φ.
        """
        states = self.paths[bending].states(along)
        phi = self.code.phi_at(states.usage)
        return np.array([phi * states.axial, SIGN[bending] * phi * states.moment, phi])

    def round(self, along: Array) -> Array:
        """Return the design axial force–moment diagram as a closed line, up in sagging and back in hogging.

        `along` picks the points of each half, rising from 0 in pure tension to 4 in pure compression. The
        result has a column for each point, with the first repeated at the end. Its rows are the design axial
        force in N, the design moment in N·mm (sagging positive), and the strength factor φ.
        """
        up, down = (self.on_branch(bending, along) for bending in BENDINGS)
        return np.hstack([up, down[:, -2:0:-1], up[:, :1]])

    def at(self, places: Array) -> Array:
        """Return points anywhere round the closed design axial force–moment diagram.

        `places` run from 0 in pure tension, through sagging to 4 in pure compression, and back through
        hogging to 8. The result has a column for each place. Its rows are the design axial force in N, the
        design moment in N·mm (sagging positive), and the strength factor φ.
        """
        along = np.minimum(places, _LOOP_END - places)
        return np.where(places <= SQUASHED, self.on_branch(SAGGING, along), self.on_branch(HOGGING, along))

    def crossing(self, axial: Array, moment: Array) -> tuple[Array, Array]:
        """Return the least factor that scales each axial force, with its moment, onto the design diagram.

        Units are N and mm, with compression and sagging positive. The second array says where each meets the
        diagram: from 0 in pure tension, through sagging to 4 in pure compression, and through hogging to 8.
        """
        along = places_on_a_branch(_SEARCHED)
        places = np.r_[along, _LOOP_END - along[-2::-1]]
        line = self.round(along)
        side = first_crossing(line, axial, moment)[1]
        rising = np.sign(
            _cross_product(line[:, side + 1], axial, moment) - _cross_product(line[:, side], axial, moment)
        )
        low, high = places[side], places[side + 1]
        with np.errstate(all="ignore"):
            found = root(lambda x: rising * _cross_product(self.at(x), axial, moment), low, high)
        found = np.clip(np.nan_to_num(found), low, high)
        return _projected(self.at(found), axial, moment), found


def _cross_product(points: Array, axial: Array, moment: Array) -> Array:
    """Return a value that is zero for a point in line with a pair, and has one sign to each side of it."""
    return points[0] * moment - points[1] * axial


def _projected(points: Array, axial: Array, moment: Array) -> Array:
    """Return the factor that scales a pair to the projection of a point onto the pair's direction."""
    return (points[0] * axial + points[1] * moment / _LEVER**2) / (axial**2 + (moment / _LEVER) ** 2)


def first_crossing(line: Array, axial: Array, moment: Array) -> tuple[Array, Indices]:
    """Return the least factor that scales each axial force, with its moment, onto a polygon round the origin.

    `line` has a column for each corner, with the first repeated at the end; its first two rows are axial
    force and moment, in N and mm. The second array is the index of the side that each force and moment meets.
    The factor is infinite if they meet none.
    """
    turn = _cross_product(line, axial[:, None], moment[:, None])
    pair, side = ((turn[:, :-1] > 0) != (turn[:, 1:] > 0)).nonzero()
    share = turn[pair, side] / (turn[pair, side] - turn[pair, side + 1])
    points = line[:2, side] + share * (line[:2, side + 1] - line[:2, side])
    reach = _projected(points, axial[pair], moment[pair])
    factors = np.full(turn.shape, np.inf)
    factors[pair, side] = np.where(reach > 0, reach, np.inf)
    return factors.min(axis=1), factors.argmin(axis=1)


class Crossing(NamedTuple):
    """The point at which a pair, scaled in proportion, meets the diagram, and the failure mode there.

    `factor` scales the pair to that point, so it is the inverse of the utilisation.
    """

    factor: float
    mode: str
    loop: DesignLoop
    place: float

    @property
    def bending(self) -> str:
        """The half of the axial force–moment diagram that this capacity lies on: "sagging" or "hogging"."""
        return SAGGING if self.place <= SQUASHED else HOGGING

    @property
    def along(self) -> float:
        """The position of this capacity on its half, sagging or hogging, of the axial force–moment diagram.

        It runs from 0 in pure tension to 4 in pure compression.
        """
        return min(self.place, _LOOP_END - self.place)

    @property
    def state(self) -> States:
        """The section's neutral axis and nominal forces at this point of the axial force–moment diagram.

        Each field is a single number, and not an array.
        """
        states = self.loop.paths[self.bending].states(np.array([self.along]))
        return States._make(float(values[0]) for values in states)


class Diagram:
    """A section's design diagram of axial force against moment, with the limits on strain and on axial force.

    A ring of bars may stand any way round, so the weaker of two turns is taken. `largest_axial` is in N.
    """

    def __init__(self, beam: Beam, code: Aci440_11, layers: tuple[Layer, ...], largest_axial: float) -> None:
        self.largest_axial = largest_axial
        self.threshold = LIMITED_ABOVE * beam.concrete.fc * beam.section.area
        layouts = dict.fromkeys([layers, turned(layers, beam.section.height / 2)])
        self.loops = [DesignLoop(code, each) for each in layouts]

    def _limited(self, loop: DesignLoop) -> list[DesignLoop]:
        """Return the loop with the bars' strain limited, or nothing if that limit cannot govern.

        It can if the bars could pass the limit under an axial force that is above the threshold.
        """
        for path in loop.paths.values():
            stress, beta, eps_cu = path.block
            c = path.depth.max() * eps_cu / (eps_cu + LIMITED_STRAIN)
            most = loop.code.phi_at(0.0) * stress * path.section.zone(path.bending, beta * c).area
            if most > self.threshold and path.rupture.max() > LIMITED_STRAIN:
                return [DesignLoop(loop.code, loop.layers, LIMITED_STRAIN)]
        return []

    def branches(self, points: int) -> dict[str, tuple[Array, list[str]]]:
        """Return the two halves of the design axial force–moment diagram, keyed by "sagging" and "hogging".

        Each is an array and a list of the failure mode at each point. The array has `points` columns, from
        pure tension to pure compression. Its rows are the axial force in N (compression positive), the moment
        in N·mm (positive in its own direction), and the strength factor φ.
        """
        along = places_on_a_branch(points)
        lines = [loop.round(along) for loop in self.loops]
        line = lines[0].copy()
        is_capped = line[0] > self.largest_axial
        for inside, outside in _ends_of(is_capped):
            share = (self.largest_axial - line[0, inside]) / (line[0, outside] - line[0, inside])
            line[:, outside] = line[:, inside] + share * (line[:, outside] - line[:, inside])
        axial, moment = line[:2]
        factor = self.largest_axial / np.maximum(axial, self.largest_axial)
        for other in lines[1:]:
            factor = np.minimum(factor, first_crossing(other, axial, moment)[0])
        unlimited = factor
        for loop in self.loops:
            for limited in self._limited(loop):
                reach = first_crossing(limited.round(along), axial, moment)[0]
                factor = np.minimum(factor, np.maximum(reach, self._up_to_threshold(axial)))
        line[:2] *= factor
        modes = np.where(np.r_[along, along[-2::-1]] < BALANCED, RUPTURE, CRUSHING).astype(object)
        modes[(factor < unlimited * (1 - 1e-3))] = STRAIN_LIMIT
        modes[is_capped] = AXIAL_LIMIT
        sagging, hogging = slice(points), slice(None, points - 2, -1)
        return {
            SAGGING: (line[:, sagging], list(modes[sagging])),
            HOGGING: (line[:, hogging] * [[1], [-1], [1]], list(modes[hogging])),
        }

    def _up_to_threshold(self, axial: Array) -> Array:
        """Return the factors that bring axial forces to the threshold above which strain is limited."""
        return self.threshold / np.maximum(axial, 1e-9)

    def capacities(self, axial: Array, moment: Array) -> list[Crossing]:
        """Return where each axial force and its moment, scaled in proportion, first meet the design diagram.

        Each result has the scale factor, which is the inverse of the utilisation, and the failure mode. Units
        are N and mm, with compression and sagging positive. A force and its moment may not both be zero.
        """
        options: list[list[Crossing]] = []
        for loop in self.loops:
            options.append([_capacity(loop, *each) for each in zip(*loop.crossing(axial, moment))])
            for limited in self._limited(loop):
                factors, places = limited.crossing(axial, moment)
                factors = np.maximum(factors, self._up_to_threshold(axial))
                options.append([_capacity(limited, *each) for each in zip(factors, places)])
        caps = self.largest_axial / np.maximum(axial, 1e-9)
        options.append([Crossing(float(cap), AXIAL_LIMIT, self.loops[0], SQUASHED) for cap in caps])
        return [min(each, key=lambda option: round(option.factor, 12)) for each in zip(*options)]


def _capacity(loop: DesignLoop, factor: float, place: float) -> Crossing:
    """Return a crossing of a loop, with the failure mode at its place."""
    if BALANCED <= place <= _LOOP_END - BALANCED:
        mode = CRUSHING
    elif loop.is_limited:
        mode = STRAIN_LIMIT
    else:
        mode = RUPTURE
    return Crossing(float(factor), mode, loop, float(place))


def _ends_of(is_marked: Mask) -> list[tuple[int, int]]:
    """Return, for each end of a run of marked points, the unmarked point beside it and its own index.

    A run of two points or fewer gives nothing.
    """
    marked = is_marked.nonzero()[0]
    if len(marked) <= 2:
        return []
    return [(marked[0] - 1, marked[0]), (marked[-1] + 1, marked[-1])]
