"""Which failure comes first, in flexure, shear or bond, and how sure that prediction is."""

from dataclasses import dataclass, field
from functools import lru_cache, reduce
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.member.bond_failure import BOND_MODE, BondFailure
from frpbeam.analysis.member.runs import Run
from frpbeam.analysis.member.shear_loads import ShearFailure
from frpbeam.analysis.section.analyse import Interval
from frpbeam.mechanics.member.response import Member
from frpbeam.mechanics.member.zones import Zone
from frpbeam.methods.scatter import CONFIDENCE, FLEXURE, Scatter
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array, Result, frozen

SHEAR_MODE = "shear"
CLEAR_CALL = 0.75  # if the predicted mode is less probable than this, it is too close to call
_MOST_CONSTANT_SHARE = 0.99  # of a strength, so that the loads that grow always take some of it
_NORMAL = NormalDist()
_TAIL = (1 - CONFIDENCE) / 2  # the probability beyond each end of an interval
_SCORES = np.linspace(-6, 6, 481)  # standard normal; between these, probabilities are interpolated
_PROBABILITIES = np.array([_NORMAL.cdf(score) for score in _SCORES])


@dataclass(frozen=True)
class Governing(Result):
    """The first failure of a beam, by the best estimates of its strength in flexure, shear and bond.

    `interval`, `shear_probability` and `too_close_to_call` are None where no scatter has been measured: for
    bond, for steel bars, and for a compression zone that is not rectangular. If the section has no definite
    web, shear is not predicted, and the beam may fail in shear under a lower load.
    """

    mode: str  # "crushing", "rupture", "shear" or "bond"
    load_factor: float  # the multiple of the file's loads at which the beam fails
    at: float  # the place of the failure, in mm from the left end
    interval: Interval | None  # the range of load factors in which a test would fail, in flexure or in shear
    shear_probability: float | None  # the probability that a test fails in shear before it fails in flexure
    too_close_to_call: bool | None  # whether the choice between flexure and shear is less than 75% sure
    arrangement: str  # which alternatives act and where a vehicle stands at this failure
    _arranged: Beam = field(repr=False, compare=False)


@lru_cache(maxsize=256)
def _strength_ratios(scatter: Scatter) -> Array:
    """Return the real strength over its estimate, at each of the standard normal scores.

    The spread is that of the scatter's own prediction interval.
    """
    low, high = scatter.interval
    deviation = np.log(low / high) / (2 * _NORMAL.inv_cdf(_TAIL))
    return frozen(np.exp(scatter.log_mean + deviation * _SCORES))


class Resistance(NamedTuple):
    """The uncertain strength of one section, and the demand on that section.

    The strength is lognormal. As a share of the estimated strength, the demand is
    `constant_share + share_per_load * load factor`.
    """

    scatter: Scatter
    constant_share: float  # from self-weight and settlement
    share_per_load: float  # from the loads that grow

    def loads(self) -> Array:
        """Return the distribution of the load factor at which this section of uncertain strength fails.

        The array has a rising load factor for each of 481 standard normal values of the strength, from -6 to
        6. A load factor is a multiple of the file's loads. A negative one means failure under self-weight.
        """
        return (_strength_ratios(self.scatter) - self.constant_share) / max(self.share_per_load, 1e-100)

    @property
    def interval(self) -> Interval:
        """The 90% prediction interval of the load factor at which a test would fail at this section.

        A load factor is a multiple of the file's loads. Neither end of the interval is below zero.
        """
        low, high = ((ratio - self.constant_share) / self.share_per_load for ratio in self.scatter.interval)
        return Interval(max(low, 0.0), max(high, 0.0), CONFIDENCE)


def flexural_resistance(member: Member, zone: Zone, at: float, load_factor: float) -> Resistance | None:
    """Return the scatter of a section's flexural strength, with the share of it that the loads use.

    `zone` is the cross-section, in sagging or in hogging, that fails at `at` mm from the left end under
    `load_factor` times the file's loads. The result is None if the tests that ship with frpbeam do not cover
    the section: they have only FRP tension bars, and only rectangular compression zones.
    """
    section, grid = member.beam.section, member.grid
    has_steel = any(layer.material.is_steel for layer in section.tension_layers(zone.layers, zone.bending))
    if has_steel or not section.is_stepped(zone.bending):
        return None
    constant_moment = SIGN[zone.bending] * grid.moment_at(member.elastic_fixed, *grid.locate(at))
    constant_share = min(float(constant_moment) / zone.strength, _MOST_CONSTANT_SHARE)
    return Resistance(FLEXURE, constant_share, (1 - constant_share) / load_factor)


class FlexuralFailure(NamedTuple):
    """The failure in flexure, as `first_failure` compares it with those in shear and bond."""

    mode: str
    load_factor: float
    at: float
    resistance: Resistance | None
    run: Run


def first_failure(flexure: FlexuralFailure, shear: list[ShearFailure], bond: BondFailure | None) -> Governing:
    """Return whichever failure comes under the lowest load: in flexure, in shear or in bond.

    `shear` has the predicted shear failures with the lowest load first, and may be empty. `bond` is None if
    no bars slip. Where tests give the scatter, the result also has a prediction interval of the failure load,
    and the probability that shear comes before flexure.
    """
    mode, load_factor, at, run = flexure.mode, flexure.load_factor, flexure.at, flexure.run
    if shear and shear[0].load.load_factor < load_factor:
        mode, run = SHEAR_MODE, shear[0].run
        load_factor, at = shear[0].load.load_factor, shear[0].load.at
    if bond and bond.load_factor <= load_factor:  # no scatter has been measured for bond
        run = bond._run
        return Governing(BOND_MODE, bond.load_factor, bond.at, None, None, None, run.words, run.member.beam)
    interval = probability = is_close = None
    if flexure.resistance and not shear:
        interval = flexure.resistance.interval
    elif flexure.resistance and "steel" not in shear[0].section.fibres:
        in_shear = [Resistance(each.scatter, each.constant_share, each.share_per_load) for each in shear]
        interval, probability = lesser_of(flexure.resistance, in_shear)
        probability_of_mode = probability if mode == SHEAR_MODE else 1 - probability
        is_close = probability_of_mode < CLEAR_CALL
    return Governing(mode, load_factor, at, interval, probability, is_close, run.words, run.member.beam)


def lesser_of(flexure: Resistance, shear: list[Resistance]) -> tuple[Interval, float]:
    """Return the 90% interval of the first failure's load factor, and the chance that it is in shear.

    `flexure` is the uncertain strength of the critical section in flexure. `shear` has that of each section
    that may fail in shear, and must not be empty. Flexure and shear are independent. The sections in shear
    are fully correlated, as they share one model.
    """
    flexural_loads = flexure.loads()
    shear_loads = reduce(np.minimum, [each.loads() for each in shear])
    loads = np.sort(np.concatenate([flexural_loads, shear_loads]))
    # The probability of failure under each of those loads: in flexure, in shear, and in either.
    by_flexure = np.interp(loads, flexural_loads, _PROBABILITIES)
    by_shear = np.interp(loads, shear_loads, _PROBABILITIES)
    failed = 1 - (1 - by_flexure) * (1 - by_shear)
    low, high = (max(load, 0.0) for load in np.interp([_TAIL, 1 - _TAIL], failed, loads).tolist())
    # The trapezoidal rule: flexure fails within a step of load, and shear has failed by then.
    shear_first = (by_flexure[1:] - by_flexure[:-1]).dot(by_shear[1:] + by_shear[:-1]) / 2
    return Interval(low, high, CONFIDENCE), float(shear_first)
