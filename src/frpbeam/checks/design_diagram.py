"""A code's diagram of axial force against moment (KDS 14 20 68, 4.2.1), and how far a pair lies within it."""

from typing import Any, NamedTuple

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
LIMITED_STRAIN, LIMITED_ABOVE = 0.01, 0.10  # 4.2.1(1)⑥: the bars' strain, above this share of fc Ag
_SEARCHED = 200  # points of a branch, between two of which a pair's crossing is then solved
_HOME = 2 * SQUASHED
_LEVER = 1000.0  # mm; brings moments to the size of forces


def places_on_a_branch(points: int) -> Array:
    """With one at each mark. Most go to the deep neutral axes, where the diagram is curved."""
    few = max(points // 10, 1)
    marks = (0, few, 2 * few, 3 * few, points - 1)
    return np.interp(np.arange(points), marks, (TORN, BARE, BALANCED, CRUSHED, SQUASHED))


class DesignLoop:
    """The factored states of one layout of bars: up the sagging branch, and back down the hogging one."""

    def __init__(self, code: Aci440_11, layers: tuple[Layer, ...], strain_limit: float = np.inf) -> None:
        alpha, beta, eps_cu = map(float, code.block_factors())
        block, factor = BlockFactors(alpha * float(code.concrete.fc), beta, eps_cu), code.reduction("glass")
        self.code, self.layers, self.is_limited = code, layers, strain_limit < np.inf
        self.paths = {x: BlockPath(code.geometry, x, layers, block, factor, strain_limit) for x in BENDINGS}

    def on_branch(self, bending: str, along: Array) -> Array:
        """Rows of force, of moment with sagging positive, and of the strength factor."""
        states = self.paths[bending].states(along)
        phi = self.code.phi_at(states.usage)
        return np.array([phi * states.axial, SIGN[bending] * phi * states.moment, phi])

    def round(self, along: Array) -> Array:
        """Both branches at the same places, as a closed line."""
        up, down = (self.on_branch(bending, along) for bending in BENDINGS)
        return np.hstack([up, down[:, -2:0:-1], up[:, :1]])

    def at(self, places: Array) -> Array:
        """Places past `SQUASHED` are on the way back."""
        along = np.minimum(places, _HOME - places)
        return np.where(places <= SQUASHED, self.on_branch(SAGGING, along), self.on_branch(HOGGING, along))

    def crossing(self, axial: Array, moment: Array) -> tuple[Array, Array]:
        """For each pair, the factor on it that first reaches the loop, and the place there."""
        along = places_on_a_branch(_SEARCHED)
        places = np.r_[along, _HOME - along[-2::-1]]
        line = self.round(along)
        side = first_crossing(line, axial, moment)[1]
        rising = np.sign(_turn(line[:, side + 1], axial, moment) - _turn(line[:, side], axial, moment))
        with np.errstate(all="ignore"):
            found = root(lambda x: rising * _turn(self.at(x), axial, moment), places[side], places[side + 1])
        found = np.clip(np.nan_to_num(found), places[side], places[side + 1])
        return _projected(self.at(found), axial, moment), found


def _turn(points: Array, axial: Any, moment: Any) -> Array:
    """Zero for a point in line with the pair, and of one sign to each side."""
    return points[0] * moment - points[1] * axial


def _projected(points: Any, axial: Any, moment: Any) -> Array:
    return (points[0] * axial + points[1] * moment / _LEVER**2) / (axial**2 + (moment / _LEVER) ** 2)


def first_crossing(line: Array, axial: Array, moment: Array) -> tuple[Array, Indices]:
    """For each pair, the least factor that takes it to a closed line round the origin, and that side."""
    turn = _turn(line, axial[:, None], moment[:, None])
    pair, side = ((turn[:, :-1] > 0) != (turn[:, 1:] > 0)).nonzero()
    share = turn[pair, side] / (turn[pair, side] - turn[pair, side + 1])
    points = line[:2, side] + share * (line[:2, side + 1] - line[:2, side])
    reach = _projected(points, axial[pair], moment[pair])
    factors = np.full(turn.shape, np.inf)
    factors[pair, side] = np.where(reach > 0, reach, np.inf)
    return factors.min(axis=1), factors.argmin(axis=1)


class Crossing(NamedTuple):
    """Where a pair, grown in proportion, meets the diagram. `factor` takes it there."""

    factor: float
    mode: str
    loop: DesignLoop
    place: float

    @property
    def bending(self) -> str:
        return SAGGING if self.place <= SQUASHED else HOGGING

    @property
    def along(self) -> float:
        return min(self.place, _HOME - self.place)

    @property
    def state(self) -> States:
        return States(*(float(x[0]) for x in self.loop.paths[self.bending].states(np.array([self.along]))))


class Diagram:
    """A ring may stand any way round, so the weaker of two turns is taken."""

    def __init__(self, beam: Beam, code: Aci440_11, layers: tuple[Layer, ...], largest_axial: float) -> None:
        self.largest_axial = largest_axial
        self.threshold = LIMITED_ABOVE * beam.concrete.fc * beam.section.area
        layouts = dict.fromkeys([layers, turned(layers, beam.section.height / 2)])
        self.loops = [DesignLoop(code, each) for each in layouts]

    def _limited(self, loop: DesignLoop) -> list[DesignLoop]:
        """The loop with the bars' strain held, if any could pass the limit under so large a force."""
        for path in loop.paths.values():
            stress, beta, eps_cu = path.block
            c = path.depth.max() * eps_cu / (eps_cu + LIMITED_STRAIN)
            most = loop.code.phi_at(0.0) * stress * path.section.zone(path.bending, beta * c).area
            if most > self.threshold and path.rupture.max() > LIMITED_STRAIN:
                return [DesignLoop(loop.code, loop.layers, LIMITED_STRAIN)]
        return []

    def branches(self, points: int) -> dict[str, tuple[Array, list[str]]]:
        """Each with the rows force, moment and strength factor, and with its modes."""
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
        for limited in (each for loop in self.loops for each in self._limited(loop)):
            reach = first_crossing(limited.round(along), axial, moment)[0]
            factor = np.minimum(factor, np.maximum(reach, self._up_to_threshold(axial)))
        line[:2] *= factor
        modes = np.where(np.r_[along, along[-2::-1]] < BALANCED, RUPTURE, CRUSHING).astype(object)
        modes[(factor < unlimited * (1 - 1e-3))] = STRAIN_LIMIT
        modes[is_capped] = AXIAL_LIMIT
        back = line[:, : points - 2 : -1] * [[1], [-1], [1]]
        return {SAGGING: (line[:, :points], [*modes[:points]]), HOGGING: (back, [*modes[: points - 2 : -1]])}

    def _up_to_threshold(self, axial: Array) -> Array:
        return self.threshold / np.maximum(axial, 1e-9)

    def capacities(self, axial: Array, moment: Array) -> list[Crossing]:
        """Of pairs that are not both zero."""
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
    crushes = BALANCED <= place <= _HOME - BALANCED
    mode = CRUSHING if crushes else STRAIN_LIMIT if loop.is_limited else RUPTURE
    return Crossing(float(factor), mode, loop, float(place))


def _ends_of(is_marked: Mask) -> list[tuple[int, int]]:
    """Of a run in the middle: the point before it and its first, and the point after it and its last."""
    marked = is_marked.nonzero()[0]
    return [(marked[0] - 1, marked[0]), (marked[-1] + 1, marked[-1])] if len(marked) > 2 else []
