"""Deflection where the loads or the bars fit no closed form, against plain integration in N and mm."""

import numpy as np
import pytest
from by_hand import ACI_15, ACI_22, CSA
from helpers import bars, check_of, point, row, uniform, worked
from pytest import approx
from span_integration import EC, IG, MCR, L, cracked_inertia, flexibility_of

import frpbeam
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.gamma import span_gamma
from frpbeam.methods.deflection.loaded_beam import LoadedBeam, Sections

X = np.arange(0.5, L)
TO_MIDSPAN = np.minimum(X, L - X) / 2  # the moment from a unit load there


def simple_moment(at):
    return np.minimum(X * (L - at), at * (L - X)) / L


def couple(at):
    return {"moment": "90 kN·m", "at": f"{at} mm"}


def loaded(supports, loads, lengths=None):
    spans = [f"{length} mm" for length in lengths or [L] * (len(supports.split()) - 1)]
    beam = {"spans": spans, "supports": supports.split()}
    return frpbeam.load(worked(bars=[bars(), bars(depth=60)], beam=beam, loads=loads))


OFF_CENTRE = simple_moment(1500)
DIAGRAMS = {  # the beam, the span, its own moment diagram to any scale, and that of a unit load
    "off centre": (("pin pin", [point(90, 1500)]), 0, OFF_CENTRE, TO_MIDSPAN),
    "upward": (("pin pin", [point(-90, 1500)]), 0, OFF_CENTRE, TO_MIDSPAN),
    "point and uniform": (
        ("pin pin", [point(30, 4000), uniform(10)]),
        0,
        30e3 * simple_moment(4000) + 5 * X * (L - X),
        TO_MIDSPAN,
    ),
    "triangular": (("pin pin", [uniform(0, uniform_end="30 kN/m")]), 0, X * (L**2 - X**2), TO_MIDSPAN),
    "continuous": (("pin pin pin", [point(50, 3000), point(90, 7500)]), 1, OFF_CENTRE, TO_MIDSPAN),
    "fixed ends": (("fixed fixed", [point(90, 1500)]), 0, OFF_CENTRE, TO_MIDSPAN),
    "between loaded overhangs": (
        ("free pin pin free", [point(10, 0), point(90, 3500), point(35, 9000)], [2000, L, 1000]),
        1,
        OFF_CENTRE,
        TO_MIDSPAN,
    ),
    "free at the right": (("fixed free", [point(20, 4000)]), 0, np.maximum(4000 - X, 0), L - X),
    "free at the left": (("free fixed", [point(20, 1000)]), 0, np.maximum(X - 1000, 0), X),
    "an overhang": (("pin pin free", [point(20, 10_000)]), 1, np.maximum(4000 - X, 0), L - X),
    "a moment at one end": (("pin pin", [couple(0)]), 0, L - X, TO_MIDSPAN),
    "a moment at the other": (("pin pin", [couple(L)]), 0, X, TO_MIDSPAN),
    "an end moment and a load": (
        ("pin pin", [couple(0), point(20, 3000)]),
        0,
        90e6 * (1 - X / L) + 20e3 * TO_MIDSPAN,
        TO_MIDSPAN,
    ),
}
RATIOS = np.array([0.15, 0.4, 0.7, 0.95])


def gamma_of(beam, span):
    return span_gamma(LoadedBeam(Sections(Grid(beam)), np.ones(1)), span)(RATIOS)


@pytest.mark.parametrize("name", DIAGRAMS)
def test_gamma_gives_the_deflection_of_the_spans_own_diagram(name):
    """Each section has 1/I = (1 - η (Mcr/M)²)/Icr once cracked, and the span has (1 - γ η r²)/Icr."""
    arguments, span, moment, unit = DIAGRAMS[name]
    moment, eta, expected = moment / moment.max() + 1e-12, 0.8, []
    for r in RATIOS:
        flexibility = np.where(moment > r, 1 - eta * (r / moment) ** 2, 1 - eta)
        expected.append((1 - np.average(flexibility, weights=unit * moment)) / (eta * r**2))
    assert gamma_of(loaded(*arguments), span) == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    "arguments",
    [
        ("pin pin pin", [couple(L)], [L, 4700]),
        ("pin pin pin", [couple(4700)], [4700, L]),
        ("free pin pin", [couple(1700), point(7, 0)], [1700, 5300]),
        ("fixed pin", [couple(0)], [5300]),
        ("pin fixed", [couple(5300)], [5300]),
    ],
)
def test_a_span_with_no_load_of_its_own_takes_the_gamma_of_a_uniform_load(arguments):
    """Not that of the rounding errors left in its diagram."""
    assert gamma_of(loaded(*arguments), len(arguments[2]) - 1) == approx(1.72 - 0.72 * RATIOS)


def test_a_simple_span_under_an_end_moment():
    """The largest deflection is M L²/(9 √3 EI); γ is that for midspan, a little way from it."""
    moment, Icr = 90e6 * (1 - X / L), cracked_inertia(4)
    flexibility = (1 - (1 - Icr / IG) * np.minimum(MCR / moment, 1) ** 2) / Icr
    mean = np.average(flexibility, weights=TO_MIDSPAN * moment)
    found = frpbeam.deflection("aci-440.1r-15", loaded("pin pin", [couple(0)]), 1)
    assert found == approx(90e6 * L**2 * mean / (9 * 3**0.5 * EC), rel=2e-3)


def counts(pieces):
    return sum(count * ((start < X) & (end > X)) for count, start, end in pieces)


def restrained(moment, flexibility, fixed_ends):
    """With the end moments that keep those ends level."""
    if not fixed_ends:
        return moment
    units = np.array([1 - X / L, X / L])[fixed_ends]
    return moment - np.linalg.solve(units * flexibility @ units.T, units * flexibility @ moment) @ units


def bent_shape(curvature):
    """With no deflection or slope at the left."""
    return -np.cumsum(np.cumsum(curvature))


def layers_of(bottom, top):
    return [
        bars(count, depth=depth, **{"from": f"{start} mm", "to": f"{end} mm"})
        for pieces, depth in ((bottom, 440), (top, 60))
        for count, start, end in pieces
    ]


THROUGH = (1, 0, L)
CURTAILED = {  # the fixed ends, the load, and the count and the extent of the bottom bars and of the top ones
    "simple": ([], 30, [THROUGH, (3, 1500, 4000)], [THROUGH]),
    "heavier away from the peak": ([], 30, [(2, 0, L), (2, 0, 2000), (1, 2000, 4000)], [THROUGH]),
    "fixed at the left": ([0], 70, [THROUGH, (2, 3000, 4500)], [THROUGH, (3, 0, 500)]),
    "fixed at the right": ([1], 70, [THROUGH, (2, 1500, 3000)], [THROUGH, (3, 5500, L)]),
    "more at the left": ([0, 1], 120, [THROUGH, (2, 2500, 3500)], [THROUGH, (4, 0, 250), (1, 5500, L)]),
    "more at the right": ([0, 1], 120, [(3, 0, L)], [THROUGH, (1, 0, 250), (4, 5750, L)]),
}


def deflection_by_hand(code, fixed_ends, w, bottom, top, settled=0 * X):
    """A sagging stretch is compared with the section at the peak, and a hogging one with the nearer end.

    The `settled` moments add to the cracking, where they bend the same way.
    """
    simple = w * X * (L - X) / 2
    moment = restrained(simple, 1.0, fixed_ends)
    moment += settled * (settled * moment > 0)
    actual = np.where(moment > 0, counts(bottom), counts(top))
    peak, ends = moment.argmax(), [(0, -1)[end] for end in fixed_ends]
    own, *at_ends = (flexibility_of(code, actual[i], moment[i]) for i in (peak, *ends))
    of_span = max(own, (1 - 0.15 * len(ends)) * own + 0.15 * sum(at_ends))
    reference = np.where(moment > 0, actual[peak], np.where(X < L / 2, actual[0], actual[-1]))
    softer, assumed = (flexibility_of(code, count, moment, True) for count in (actual, reference))
    flexibility = of_span + np.maximum(softer - assumed, 0)
    shape = bent_shape(restrained(simple, flexibility, fixed_ends) * flexibility / EC)
    return (shape - shape[-1] * X / L).max()


def live_deflection(code, supports, w, bottom, top):
    document = worked(bars=layers_of(bottom, top), beam={"supports": supports}, loads=[uniform(w, "live")])
    return row(check_of(document, code), "deflection-live").demand


@pytest.mark.parametrize("code", [ACI_22, ACI_15])
@pytest.mark.parametrize("name", CURTAILED)
def test_lighter_bars_add_their_curvature(name, code):
    fixed_ends, *rest = CURTAILED[name]
    supports = ["fixed" if end in fixed_ends else "pin" for end in (0, 1)]
    expected = deflection_by_hand(code, *CURTAILED[name])
    assert live_deflection(code, supports, *rest) == approx(expected, rel=3e-3)


def test_settlement_cracks_them_further():
    """A prop that sinks by δ puts 3 EI δ/L² on the fixed end."""
    settled = -3 * EC * IG * 8 / L**2 * (1 - X / L)
    rest = 25, [(3, 0, L)], [THROUGH, (3, 0, 250)]
    found = live_deflection(ACI_22, ["fixed", {"settlement": "8 mm"}], *rest)
    assert found == approx(deflection_by_hand(ACI_22, [0], *rest, settled), rel=5e-3)


@pytest.mark.parametrize("is_mirrored", [False, True])
def test_a_cantilever_is_compared_with_its_root_all_along(is_mirrored):
    moment, top = 40e3 * (L - X), [(2, 0, L), (2, 0, 1500)]
    softer, assumed = (flexibility_of(ACI_22, count, moment, True) for count in (counts(top), 4))
    flexibility = flexibility_of(ACI_22, 4, 40e3 * L) + softer - assumed
    if is_mirrored:
        top = [(count, L - end, L - start) for count, start, end in top]
    beam = {"supports": ["fixed", "free"][:: -1 if is_mirrored else 1]}
    document = worked(bars=layers_of([], top), beam=beam, loads=[point(40, L * (not is_mirrored), "live")])
    found = row(check_of(document), "deflection-live").demand
    assert found == approx((L - X) @ (moment * flexibility) / EC, rel=1e-3)


def test_csa_takes_both_deflections_of_a_live_load_at_one_place():
    """The dead load alone has a closed form, but for midspan, and the live load moves another place most."""
    Ec, Mcr = 4500 * 35**0.5, 0.6 * 35**0.5 * 12.5e6
    nA = 2040 * 50e3 / Ec
    c = (np.sqrt(nA**2 + 600 * nA * 440) - nA) / 300
    Icr = 100 * c**3 + nA * (440 - c) ** 2

    def shape(moment):
        curvature = moment / np.where(moment > Mcr, Icr, IG) / Ec
        return np.array([curvature @ simple_moment(at) for at in range(0, L, 25)])

    dead = 40 * X * (L - X) / 2
    expected = (shape(dead + 60e3 * simple_moment(5500)) - shape(dead)).max()
    beam = {"spans": ["6 m"], "self_weight": False}
    document = worked(beam=beam, loads=[uniform(40), point(60, 5500, "live")])
    assert row(check_of(document, CSA), "deflection-live").demand == approx(expected, rel=0.01)
