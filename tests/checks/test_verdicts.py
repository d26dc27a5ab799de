"""Every check passes one beam and fails another, and a check that was not made never passes."""

import pickle

import pytest
from helpers import CARBON, CODES, bars, check_of, example, has_notice, point, row, stirrups, uniform, worked
from pytest import approx

import frpbeam
from frpbeam.analysis.check import TITLES

LIGHT = [uniform(8), uniform(5, "live")]
STRIP = {
    "section": {"width": "1000 mm", "height": "200 mm"},
    "stirrups": None,
    "beam": {"spans": ["3 m"]},
    "loads": LIGHT,
}


def strip(size, spacing):
    return STRIP | {
        "bars": [{"material": "gfrp", "size": size, "spacing": f"{spacing} mm", "depth": "160 mm"}]
    }


def stopped(at):
    return {"bars": [bars(2), bars(2, **{"from": f"{at} mm", "to": f"{6000 - at} mm"})]}


def secondary(size, spacing):
    return {"material": "gfrp", "size": size, "spacing": f"{spacing} mm"}


def crossed(size, spacing):
    return strip("#6", 150) | {"transverse_bars": secondary(size, spacing)}


def partly_stopped(through, cut):
    return {"bars": [bars(through, "#6"), bars(cut, "#6", **{"from": "0.5 m", "to": "5.5 m"})]}


def seated(embedment):
    return {"beam": {"supports": [{"width": "200 mm", "embedment": f"{embedment} mm"}] * 2}}


def flanged(spread):
    return {
        "section": {"shape": "tee", "flange_width": "1200 mm", "flange_thickness": "120 mm"},
        "bars": [bars(), bars(depth=60, spread=f"{spread} mm")],
        "loads": [uniform(35)],
        "beam": {"supports": ["fixed", "fixed"]},
    }


def wide(legs):
    return {"section": {"width": "900 mm"}, "stirrups": [stirrups(legs=legs)], "loads": [uniform(80)]}


def ledged(legs):
    flange = {"shape": "inverted-tee", "flange_width": "600 mm", "flange_thickness": "200 mm"}
    return {"section": {"width": "200 mm", **flange}, "stirrups": [stirrups(legs=legs)]}


KOREAN = ("kds-14-20-68", "kds-24-50-05")
CASES = [  # id, codes, a beam that passes it, a beam that fails it
    ("flexure", CODES, {}, {"loads": [uniform(45)]}),
    (
        "failure-mode",
        CODES[3:],
        {"bars": [bars(2, "#5")], "loads": [uniform(5)]},
        {"bars": [bars(2, "#5")], "loads": [uniform(10)]},
    ),
    ("minimum-reinforcement", CODES, {}, {"bars": [bars(2, "#3")]}),
    (
        "minimum-reinforcement",
        CODES[:1],
        {"bars": [bars(2, "#5")], "loads": [uniform(5)]},
        {"bars": [bars(2, "#5")], "loads": [uniform(7.5)]},
    ),
    ("slab-minimum", CODES, strip("#6", 150), strip("#3", 200)),
    ("slab-spacing", CODES, strip("#8", 300), strip("#8", 325)),
    ("shear", CODES, {}, {"loads": [uniform(60)]}),
    ("shear", CODES, {"stirrups": None, "loads": [uniform(8)]}, {"stirrups": None}),
    ("shear-limit", CODES, {}, {"loads": [uniform(220)]}),
    ("stirrup-minimum", CODES, {}, {"stirrups": [stirrups(400, "#2")]}),
    (
        "stirrup-minimum",
        CODES,
        {"stirrups": None, "loads": [uniform(4)]},
        {"stirrups": None, "loads": [uniform(13)]},
    ),
    ("stirrup-spacing", CODES, {}, {"stirrups": [stirrups(300)]}),
    ("stirrup-spacing", CODES[:3], {"loads": [uniform(60)]}, {"loads": [uniform(75)]}),
    (
        "stirrup-bend",
        CODES[1:3],
        {"stirrups": [stirrups(bend_radius="50 mm")]},
        {"stirrups": [stirrups(bend_radius="25 mm")]},
    ),
    (
        "stirrup-bend",
        CODES[:1],
        {"stirrups": [stirrups(bend_strength="500 MPa")]},
        {"stirrups": [stirrups(bend_strength="300 MPa")]},
    ),
    ("deflection-live", CODES, {"check": {"live_deflection_limit": 180}}, {}),
    ("deflection-long-term", CODES, {"check": {"long_term_deflection_limit": 120}}, {}),
    ("crack-control", CODES, {"loads": LIGHT}, {"loads": [uniform(60)]}),
    ("crack-cover", CODES[1:2], {"loads": LIGHT}, {}),
    ("service-stress", CODES[::3], {}, {"loads": [uniform(45)]}),
    ("sustained-stress", CODES, {}, {"loads": [uniform(35)]}),
    ("development", CODES, stopped(500) | {"check": {"end_embedment": "150 mm"}}, stopped(2600)),
    ("bar-extension", CODES, stopped(500), stopped(1700) | {"loads": [uniform(35, "live")]}),
    ("end-anchorage", CODES, {}, {"beam": {"spans": ["2.2 m"]}, "loads": [point(700, 1100)]}),
    ("bar-fit", CODES, {}, {"bars": [bars(6)]}),
    ("layer-gap", CODES, {"bars": [bars(), bars(depth=385)]}, {"bars": [bars(), bars(depth=405)]}),
    ("cut-off", CODES, stopped(500) | {"loads": LIGHT}, stopped(500) | {"loads": [uniform(60)]}),
    ("cut-off-share", KOREAN, partly_stopped(2, 2), partly_stopped(2, 3)),
    ("support-bars", CODES, partly_stopped(2, 2), partly_stopped(1, 3)),
    ("embedment", CODES, seated(75), seated(25)),
    ("flange-spread", CODES, flanged(600), flanged(1200)),
    ("flange-bars", CODES, *({**flanged(600), "flange_bars": secondary("#4", s)} for s in (25, 300))),
    (
        "side-bars",
        CODES,
        {"side_bars": secondary("#4", 50), "loads": LIGHT},
        {"side_bars": secondary("#4", 300)},
    ),
    ("transverse-area", CODES, crossed("#6", 150), crossed("#3", 250)),
    ("transverse-spacing", CODES, crossed("#8", 300), crossed("#8", 325)),
    ("stirrup-legs", CODES, wide(4), wide(2)),
    ("stirrup-fit", CODES, ledged(2), ledged(6)),
    ("cover", KOREAN, {"bars": [bars(3, depth=425)]}, {"bars": [bars(depth=460)]}),
    ("concrete-stress", KOREAN[1:], {}, {"loads": [uniform(45)]}),
    ("fatigue", KOREAN[1:], {"loads": LIGHT}, {"loads": [uniform(35, "live")]}),
]


@pytest.mark.slow
@pytest.mark.parametrize(("id", "codes", "good", "bad"), CASES, ids=[case[0] for case in CASES])
def test_each_check_passes_and_fails(id, codes, good, bad):
    for code in codes:
        failing = check_of(worked(**bad), code)
        assert row(check_of(worked(**good), code), id).passed is True, code
        assert (row(failing, id).passed, failing.passed) == (False, False), code


def test_no_check_lacks_its_cases():
    shown_only_on_failure = {"scope", "concrete-strength", "bar-size"}
    assert {case[0] for case in CASES} | shown_only_on_failure == set(TITLES)


@pytest.mark.parametrize(
    ("changes", "code", "id"),
    [
        ({"beam": {"spans": ["2 m"]}}, None, "scope"),
        ({"concrete": {"unit_weight": "18 kN/m3"}}, None, "scope"),
        (
            {"materials": {"gfrp": {"type": "basalt"}}, "check": {"environmental_factor": 0.7}},
            "aci-440.1r-15",
            "sustained-stress",
        ),
        ({"materials": {"gfrp": {"type": "basalt"}}}, "csa-s806-12", "service-stress"),
    ],
)
def test_a_check_that_was_not_made_does_not_pass(changes, code, id):
    result = check_of(example("floor-beam", **changes), code)
    assert (row(result, id).passed, row(result, id).utilisation, result.passed) == (None, None, False)
    assert has_notice(result, "check-not-made")


def test_rules_keep_their_status():
    assert [
        row(check_of(worked()), id).status for id in ("sustained-stress", "shear", "stirrup-minimum")
    ] == ["secondary", "unchecked", "doubtful"]
    assert row(check_of(worked(), "aci-440.1r-06"), "flexure").status == "secondary"


def test_doubtful_rules_can_be_overridden():
    def passes(id, code, changes, **settings):
        return row(check_of(worked(**changes, check=settings), code), id).passed

    assert passes(
        "stirrup-minimum", CODES[0], {"stirrups": None, "loads": [uniform(10)]}, stirrup_threshold=1
    )
    assert passes("slab-minimum", CODES[0], strip("#3", 200), slab_minimum_ratio=0.0014)
    assert passes("stirrup-spacing", CODES[1], {"loads": [uniform(75)]}, halve_stirrup_spacing=False)
    arching = {"stirrups": None, "loads": [point(50, 500)]}
    safe, first = (
        row(check_of(worked(**arching, check={"shear_bounds": order}), CODES[3]), "shear")
        for order in ("safe", "first")
    )
    assert safe.capacity == approx(0.22 * 0.65 * 35**0.5 * 300 * 396) and first.capacity > 1.5 * safe.capacity


def test_exit_status_and_all_codes(cli):
    assert (cli("check", example("floor-beam")).status, cli("check", worked()).status) == (0, 1)
    run = cli("check", example("floor-beam", materials=CARBON), "--code", "ALL", "--json")
    assert (
        run.status == 1
        and set(run.json["codes"]) == set(CODES[1:])
        and "glass" in run.json["refused"][CODES[0]]
    )
    assert all(
        frpbeam.check_beam(frpbeam.load(example(name))).passed for name in ("continuous-tee", "slab-strip")
    )


def test_results_can_cross_to_another_process():
    beam = frpbeam.load(example("continuous-tee", concrete={"unit_weight": "18 kN/m3"}))
    for run in (frpbeam.check_beam, frpbeam.analyse_section, frpbeam.analyse_beam):
        result = run(beam)
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()  # now with its lazy parts
