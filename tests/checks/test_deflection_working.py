"""The steps that a report shows for a deflection, against the handbook's forms.

The last step takes up whatever the others miss, so a right total does not show that they are right.
"""

import pytest
from by_hand import ACI_22, CSA
from helpers import bars, check_of, point, row, steps_of, uniform, worked
from pytest import approx
from span_integration import EC, IG, L, flexibility_of


def working(supports, loads, code=ACI_22, layers=None):
    beam = {"spans": ["6 m"] * (len(supports.split()) - 1), "supports": supports.split()}
    document = worked(bars=layers or [bars(), bars(depth=60)], beam=beam, loads=loads)
    return steps_of(row(check_of(document, code), "deflection-live"))


def of_the_total(steps):
    """The steps of the deflection under all the loads, without that label."""
    own = {name.removesuffix("D+L").rstrip("_,"): value for name, value in steps.items() if "D+L" in name}
    return steps | own


def live(force, at):
    return point(force, at, "live")


W, P = uniform(2, "live"), 5e3
Z = 28 / 48  # the node nearest a propped cantilever's largest deflection, at 0.578 L
PROPPED = 2 * L**4 * Z**2 * (3 - 5 * Z + 2 * Z**2) / 48
FORMS = {  # the supports, the loads, and the steps; K is EI times the deflection
    "simple": ("pin pin", [W], {"x": 3000, "z": 0.5, "w": 2, "c_w": 5 / 384, "K": 10 * L**4 / 384}),
    "fixed ends": (
        "fixed fixed",
        [W],
        {"M_l": -(L**2) / 6, "M_r": -(L**2) / 6, "c_l": 1 / 16, "c_r": 1 / 16, "K": 2 * L**4 / 384},
    ),
    "fixed at the left": ("fixed pin", [W], {"z": Z, "M_l": -(L**2) / 4, "K": PROPPED}),
    "fixed at the right": ("pin fixed", [W], {"z": 1 - Z, "M_r": -(L**2) / 4, "K": PROPPED}),
    "a cantilever": ("fixed free", [W], {"x": L, "c_w": 1 / 8, "K": 2 * L**4 / 8}),
    "one that is free at the left": (
        "free fixed",
        [W, live(0.1, 0)],
        {"x": L, "w": 2, "W": 100, "c_W": 1 / 3, "K": 2 * L**4 / 8 + 100 * L**3 / 3},
    ),
    "a load half way out": ("fixed free", [live(5, 3000)], {"W": P, "c_W": 5 / 48, "K": 5 * P * L**3 / 48}),
    "third points": (
        "pin pin",
        [W, live(5, 2000), live(5, 4000)],
        {"w": 2, "W": 2 * P, "c_W": 23 / 1296, "K": 10 * L**4 / 384 + 23 * P * L**3 / 648},
    ),
    "a point load between fixed ends": (
        "fixed fixed",
        [live(5, 3000)],
        {"M_l": -P * L / 8, "M_r": -P * L / 8, "W": P, "c_W": 1 / 48, "K": P * L**3 / 192},
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_the_elastic_form_leaves_nothing_over(name):
    supports, loads, expected = FORMS[name]
    steps = of_the_total(working(supports, loads))
    assert {key: steps.get(key) for key in expected} == approx(expected)
    assert steps["Delta"] == approx(expected["K"] / (EC * IG))
    optional = {"M_l", "M_r", "W", "K_M", "Delta_x"}
    assert optional & steps.keys() == optional & expected.keys()


def test_a_cracked_spans_inertia_is_the_mean_of_its_flexibilities():
    """The moments are 9/128 and 1/8 of w L²."""
    steps = of_the_total(working("fixed pin", [uniform(40, "live")], layers=[bars(), bars(3, depth=60)]))
    moments = 9 / 128 * 40 * L**2, 40 * L**2 / 8
    own, end = (flexibility_of(ACI_22, count, moment) for count, moment in zip((4, 3), moments))
    expected = {"M_a": moments[0], "M_a,1": moments[1], "I_e": 1 / own, "I_e,1": 1 / end}
    expected["I_m"] = 1 / (0.85 * own + 0.15 * end)
    assert {key: steps[key] for key in expected} == approx(expected, rel=1e-4)
    assert "Delta_x" not in steps


@pytest.mark.parametrize(
    ("supports", "loads", "expected"),
    [
        ("pin pin", [uniform(30, "live")], {"w": 30, "M": 30 * L**2 / 8}),
        ("fixed free", [uniform(6, "live")], {"w": 6, "M": 6 * L**2 / 2}),
        ("pin pin", [live(80, 3000)], {"P": 80e3, "M": 80e3 * L / 4}),
        ("free fixed", [live(20, 0)], {"P": 20e3, "M": 20e3 * L}),
        ("pin pin", [live(70, 1500), live(70, 4500)], {"P": 70e3, "a": 1500, "M": 70e3 * 1500}),
    ],
)
def test_csas_closed_forms_start_from_the_load(supports, loads, expected):
    steps = of_the_total(working(supports, loads, CSA))
    assert {key: steps.get(key) for key in expected} == approx(expected)
