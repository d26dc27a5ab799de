"""The first failure, in flexure, shear or bond, and how sure that is."""

from dataclasses import dataclass, field
from functools import lru_cache, reduce
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.member.bond_failure import BOND_MODE, BondFailure
from frpbeam.analysis.member.runs import Run
from frpbeam.analysis.member.shear_loads import ShearFailure
from frpbeam.analysis.section.analyse import Interval
from frpbeam.methods.scatter import CONFIDENCE, Scatter
from frpbeam.model.beam import Beam
from frpbeam.model.result import Array, Result, frozen

SHEAR_MODE = "shear"
CLEAR_CALL = 0.75  # the least probability of the mode that is named
_NORMAL = NormalDist()
_TAIL = (1 - CONFIDENCE) / 2
_SCORES = np.linspace(-6, 6, 481)  # standard normal; between these, probabilities are interpolated
_CHANCES = np.array([_NORMAL.cdf(score) for score in _SCORES])


@dataclass(frozen=True)
class Governing(Result):
    """The first failure by the best estimates; `mode` is crushing, rupture, shear or bond.

    `interval` is that of the first failure, whichever way it comes. It and the two fields after it are None
    where no scatter has been measured, as for bond, steel bars or a compression zone that is not rectangular.
    With no definite web, shear is not predicted and may come sooner. `arrangement` is that of this failure.
    """

    mode: str
    load_factor: float
    at: float
    interval: Interval | None
    shear_probability: float | None
    too_close_to_call: bool | None
    arrangement: str
    _arranged: Beam = field(repr=False, compare=False)


@lru_cache(maxsize=256)
def _strengths(scatter: Scatter) -> Array:
    """Over the estimate, at each of the scores. The spread is that of the scatter's own interval."""
    low, high = scatter.interval
    deviation = np.log(low / high) / (2 * _NORMAL.inv_cdf(_TAIL))
    return frozen(np.exp(scatter.log_mean + deviation * _SCORES))


class Resistance(NamedTuple):
    """A lognormal strength, against a demand of `staying + growing × load factor` times its estimate."""

    scatter: Scatter
    staying: float
    growing: float

    def loads(self) -> Array:
        """The failure load at each of the scores; negative if it fails under its own weight."""
        return (_strengths(self.scatter) - self.staying) / max(self.growing, 1e-100)

    @property
    def interval(self) -> Interval:
        low, high = (max((ratio - self.staying) / self.growing, 0.0) for ratio in self.scatter.interval)
        return Interval(low, high, CONFIDENCE)


class FlexuralFailure(NamedTuple):
    mode: str
    load_factor: float
    at: float
    resistance: Resistance | None
    run: Run


def first_failure(flexure: FlexuralFailure, shear: list[ShearFailure], bond: BondFailure | None) -> Governing:
    """Return the failure under the lowest load. `shear` is in order of load."""
    mode, load_factor, at, run = flexure.mode, flexure.load_factor, flexure.at, flexure.run
    if shear and shear[0].load.load_factor < load_factor:
        mode, load_factor, at, run = SHEAR_MODE, shear[0].load.load_factor, shear[0].load.at, shear[0].run
    if bond and bond.load_factor <= load_factor:  # no scatter has been measured for bond
        run = bond._run
        return Governing(BOND_MODE, bond.load_factor, bond.at, None, None, None, run.words, run.member.beam)
    interval = probability = is_close = None
    if flexure.resistance and not shear:
        interval = flexure.resistance.interval
    elif flexure.resistance and "steel" not in shear[0].section.fibres:
        in_shear = [Resistance(each.scatter, each.staying, each.growing) for each in shear]
        interval, probability = lesser_of(flexure.resistance, in_shear)
        is_close = (probability if mode == SHEAR_MODE else 1 - probability) < CLEAR_CALL
    return Governing(mode, load_factor, at, interval, probability, is_close, run.words, run.member.beam)


def lesser_of(flexure: Resistance, shear: list[Resistance]) -> tuple[Interval, float]:
    """The interval of the first failure, and the probability that it is in shear.

    Flexure and shear are independent. The sections in shear share one score, as they share one model.
    """
    flexural_loads = flexure.loads()
    shear_loads = reduce(np.minimum, [each.loads() for each in shear])
    loads = np.sort(np.concatenate([flexural_loads, shear_loads]))
    by_flexure, by_shear = (np.interp(loads, each, _CHANCES) for each in (flexural_loads, shear_loads))
    failed = 1 - (1 - by_flexure) * (1 - by_shear)
    low, high = (max(load, 0.0) for load in np.interp([_TAIL, 1 - _TAIL], failed, loads).tolist())
    shear_first = (by_flexure[1:] - by_flexure[:-1]).dot(by_shear[1:] + by_shear[:-1]) / 2
    return Interval(low, high, CONFIDENCE), float(shear_first)
