"""A code may have several service and sustained combinations, and all of them count."""

import pytest
from helpers import uniform, worked
from pytest import approx

import frpbeam
from frpbeam.actions.combinations import SERVICE, STRENGTH, SUSTAINED, Combination, usual_factor
from frpbeam.actions.demands import Demands
from frpbeam.actions.service_states import service_states

# On a simple span of 4 m, wL²/8 is 40 kN·m for the dead load, 50 for the live load and 75 for the snow.
LOADS = [uniform(20), uniform(25, "live"), uniform(37.5, "snow")]
in_either_order = pytest.mark.parametrize("order", [1, -1])


def combination(limit_state, **factors):
    return Combination(limit_state, {case: usual_factor(case, factor) for case, factor in factors.items()})


def demands_under(combinations, loads=LOADS, **changes):
    beam = frpbeam.load(worked(beam={"spans": ["4 m"]}, loads=loads, **changes))
    return Demands(beam, lambda loading: [combination(STRENGTH, dead=1.4), *combinations])


def peak_in_knm(demands, limit_state):
    return demands.peaks[limit_state]["sagging"].moment.max() / 1e6


def moments_of_deflection_states(demands):
    """Return the largest moment of each service state, in kN·m."""
    moments = service_states(demands, 0).total.start.max(axis=1)
    return sorted({round(moment / 1e6, 1) for moment in moments})


@in_either_order
def test_the_worst_service_combination_governs(order):
    both = [combination(SERVICE, dead=1, live=1), combination(SERVICE, dead=1, snow=1)]
    assert peak_in_knm(demands_under(both[:1]), SERVICE) == approx(40 + 50)
    assert peak_in_knm(demands_under(both[::order]), SERVICE) == approx(40 + 75)


@in_either_order
def test_the_worst_sustained_combination_governs(order):
    both = [combination(SUSTAINED, dead=1, live=0.6), combination(SUSTAINED, dead=1, snow=0.2)]
    demands = demands_under(both[::order])
    assert peak_in_knm(demands, SUSTAINED) == approx(40 + 0.6 * 50)
    assert peak_in_knm(demands, SERVICE) == approx(40 + 50 + 75)  # the usual one, as the code has none


@in_either_order
def test_deflection_is_tried_under_every_service_combination(order):
    both = [combination(SERVICE, dead=1, live=1), combination(SERVICE, dead=1, snow=1)]
    assert moments_of_deflection_states(demands_under(both[::order])) == [40, 90, 115]


@in_either_order
def test_a_vehicle_takes_the_live_load_factor_of_each_service_combination(order):
    """One axle of 100 kN at midspan gives PL/4 = 100 kN·m."""
    both = [combination(SERVICE, dead=1, live=1.3), combination(SERVICE, dead=1, live=0.5)]
    demands = demands_under(both[::order], [uniform(20)], vehicles=[{"axles": ["100 kN"]}])
    moments = moments_of_deflection_states(demands)
    assert (moments[-1], peak_in_knm(demands, SERVICE)) == approx((40 + 130, 40 + 130))
    assert 40 + 50 in moments
