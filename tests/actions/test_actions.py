"""Cases, vehicles and supports against closed forms, in the check and in the nonlinear analysis."""

import pickle

import numpy as np
import pytest
from helpers import analysis_of, bars, changed, check_of, point, problems, row, steps_of, uniform, worked
from pytest import approx

import frpbeam
from frpbeam.actions.combinations import Combination, Factor

L, EI = 6000, 4700 * 35**0.5 * 3125e6
BOTH = [bars(), bars(depth=60)]
UNFACTORED = {"combinations": [{"dead": 1, "live": 1}]}
ELASTIC = {"tension_shift": False, "shear_deformation": False}
TRUCK = {"axles": ["100 kN", "100 kN"], "gaps": ["1.2 m"]}


def member(loads=(), supports=None, spans=1, **changes):
    beam = {"spans": ["6 m"] * spans, **({"supports": supports} if supports else {})}
    return worked(bars=BOTH, beam=beam, loads=list(loads), **changes)


def moment(result, bending="sagging"):
    return row(result, "flexure", bending).demand


@pytest.mark.parametrize(
    ("code", "loads", "factored", "name"),
    [
        ("aci-440.11-22", {"dead": 10, "snow": 8, "live": 2}, 12 + 12.8 + 2, "1.2D + L + 1.6S"),
        (
            "aci-440.11-22",
            {"dead": 10, "snow": 2, "roof-live": 3, "live": 8},
            12 + 12.8 + 1.5,
            "1.2D + 1.6L + 0.5Lr",
        ),
        ("aci-440.11-22", {"dead": 10, "wind": 9, "live": 2}, 12 + 9 + 2, "1.2D + L + W"),
        ("aci-440.11-22", {"dead": 10, "water": 5, "earth": 5}, 21 + 8, "1.4D + 1.4F + 1.6H"),
        ("aci-440.11-22", {"dead": 10, "earth": -5}, 14 - 4.5, "1.4D + 0.9H"),
        ("csa-s806-12", {"dead": 10, "snow": 8, "live": 2}, 12.5 + 12 + 2, "1.25D + L + 1.5S"),
        ("csa-s806-12", {"dead": 10, "wind": 9, "snow": 2}, 12.5 + 12.6 + 1, "1.25D + 0.5S + 1.4W"),
        ("csa-s806-12", {"dead": 10, "water": 5, "surfacing": 2}, 15 + 7.5, "1.25D + 1.25DW + 1.5F"),
    ],
)
def test_combinations(code, loads, factored, name):
    flexure = row(check_of(member(uniform(w, case) for case, w in loads.items()), code), "flexure", "sagging")
    assert (flexure.demand, flexure.combination) == (approx(factored * L**2 / 8), name)


def test_only_the_combinations_that_are_called_for():
    def used(*loads):
        return [
            {case: f for case, f in c.items() if f} for c in check_of(member(loads)).settings["combinations"]
        ]

    assert used(uniform(5)) == [{"dead": 1.4}]
    assert used(uniform(5), uniform(1, "wind")) == [
        {"dead": 1.4},
        {"dead": 1.2, "wind": 1},
        {"dead": 0.9, "wind": 1},
    ]
    assert {"dead": 0.9, "live": 1.6} in used(uniform(5), uniform(-1, "live"))
    assert {"dead": 0.9, "live": 1.6} not in used(uniform(5), uniform(1, "live"))


def test_an_unknown_case_raises():
    with pytest.raises(KeyError, match="ice"):
        Combination("strength", {"dead": Factor(1.2)}).on("ice")


def test_a_load_that_no_combination_names_forbids_a_pass():
    result = check_of(member([uniform(2), uniform(500, "snow")], check=UNFACTORED))
    assert not result.passed and "snow" in row(result, "scope").note


def test_alternatives_never_act_together():
    winds = [uniform(w, "wind", alternative=name) for w, name in ((6, "push"), (4, "gust"), (-15, "Suction"))]
    result = check_of(member([uniform(10), uniform(1, "wind"), *winds]))
    assert (moment(result), moment(result, "hogging")) == approx(np.array([12 + 7, 15 - 9]) * L**2 / 8)
    assert row(result, "flexure", "hogging").pattern.startswith('wind as "suction"')
    assert result.reactions[0].cases["wind"].to_dict() == approx({"min": -15 * L / 2, "max": 7 * L / 2})


def test_each_case_has_its_sustained_share():
    def stress(*loads, **check):
        return row(check_of(member(loads, check=check)), "sustained-stress").demand

    loads = [uniform(10, case) for case in ("surfacing", "live", "snow", "wind")]
    assert stress(*loads) == approx(stress(uniform(10 + 3 + 2)))
    assert stress(*loads, sustained_shares={"snow": 0.5, "wind": 0.1}) == approx(stress(uniform(19)))


def test_a_linear_load():
    result = check_of(member([uniform(0, uniform_end="30 kN/m")], check=UNFACTORED))
    assert (moment(result), row(result, "flexure").at) == approx(
        (30 * L**2 / 9 / 3**0.5, L / 3**0.5), rel=1e-4
    )
    assert [r.service.max for r in result.reactions] == approx([30 * L / 6, 30 * L / 3])
    wall = {"pressure": "40 kPa", "pressure_end": "0 kPa", "tributary_width": "1 m", "case": "earth"}
    stem = check_of(changed(member([wall], ["fixed", "free"]), bars=[bars(depth=60)]))
    assert moment(stem, "hogging") == approx(1.6 * 40 * L**2 / 6)
    assert row(stem, "shear").demand == approx(1.6 * 40 * L / 2)  # at the footing
    assert (
        stem.reactions[0].moment.min == approx(-1.6 * 40 * L**2 / 6)
        and stem.requirements[0].id == "embedment"
    )


@pytest.mark.slow
def test_an_applied_moment():
    result = check_of(member([{"moment": "60 kN·m", "at": "2 m"}], check=UNFACTORED))
    assert (moment(result), moment(result, "hogging")) == approx((40e6, 20e6))
    assert [r.service.max for r in result.reactions] == approx([-10e3, 10e3])
    analysis = analysis_of(member([{"moment": "60 kN·m", "at": "2 m"}], analysis=ELASTIC))
    assert analysis.failure.load_factor == approx(analysis.failure.moment / 40e6)


def test_support_widths():
    wide = {"width": "600 mm"}
    result = check_of(member([uniform(20)], [wide] * 3, spans=2, check=UNFACTORED))
    face = L - 300
    assert moment(result, "hogging") == approx(20 * face**2 / 2 - 7.5 * L * face)
    assert row(result, "shear").demand == approx(12.5 * L - 20 * 740)
    assert row(result, "deflection-long-term").capacity == approx(5400 / 240)
    assert result.reactions[1].face_moment == approx(-moment(result, "hogging"))
    stem = analysis_of(member([point(10, L)], [{"type": "fixed", **wide}, "free"]))
    assert (stem.failure.at, stem.failure.load_factor) == approx((300, -stem.failure.moment / (10e3 * face)))


SPRINGS = [  # supports, and the reaction at the second under 1 kN/m
    (["pin", {"stiffness": "5 kN/mm"}, "pin"], lambda EI: 5 * (2 * L) ** 4 / 384 / (L**3 / 6 + EI / 5e3)),
    (
        [{"rotational_stiffness": "30000 kN·m/rad"}, "pin"],
        lambda EI: L / 2 - L**2 / 24 / (L / 3 + EI / 3e10),
    ),
]


@pytest.mark.parametrize(("supports", "reaction"), SPRINGS)
def test_springs(supports, reaction):
    document = member([uniform(1)], supports, spans=len(supports) - 1)
    found = check_of(changed(document, check={"stiffness_factor": 0.5})).reactions[1].service
    assert (found.min, found.max) == approx((reaction(EI / 2),) * 2)
    either = check_of(document).reactions[1].service
    assert sorted([reaction(EI), reaction(EI * 522.1 / 3125)]) == approx([either.min, either.max], rel=1e-4)
    uncracked = EI * (3125e6 + 2 * 2040 * 50e3 / (4700 * 35**0.5) * 190**2) / 3125e6
    state = analysis_of(changed(document, analysis=ELASTIC)).at(0.05)
    assert state.reactions[1] == approx(0.05 * reaction(uncracked), rel=2e-3)


def test_a_spring_gives_under_load():
    supports = [{"stiffness": "10 kN/mm"}] * 2
    soft, rigid = (member([uniform(5, "live")], each) for each in (supports, None))
    assert row(check_of(soft), "deflection-live").demand == approx(5 * 5 * L**4 / 384 / EI + 1.5)
    assert analysis_of(soft).at(1).deflection - analysis_of(rigid).at(1).deflection == approx(1.5)


def test_settlement():
    document = member([uniform(10)], ["pin", {"settlement": "1 mm"}, "pin"], spans=2)
    result = check_of(changed(document, check=UNFACTORED))
    assert result.reactions[1].cases["settlement"].to_dict() == approx({"min": -6 * EI / L**3, "max": 0})
    assert moment(result, "hogging") == approx(10 * L**2 / 8)
    assert moment(result) == approx((3.75 * L + 3 * EI / L**3) ** 2 / 20)
    start = analysis_of(changed(document, analysis=ELASTIC)).at(0)
    assert np.interp(L, start.x, start.deflection) == approx(1)
    assert start.moment.max() == approx(3 * EI * 1.085 / L**2, rel=0.01)  # the bars add 8.5% to Ig


def test_one_clamped_support_with_two_overhangs():
    document = member([point(10, 0, "live"), point(20, 2 * L, "live")], ["free", "fixed", "free"], spans=2)
    (reaction,) = check_of(changed(document, check=UNFACTORED)).reactions
    assert (reaction.service.max, reaction.moment.min, reaction.moment.max) == approx((30e3, -120e6, 60e6))
    assert analysis_of(document).failure.at == approx(L)


def test_two_axles_on_a_simple_span():
    vehicle = TRUCK | {"lane": "10 kN/m", "dynamic_allowance": "20%", "share": 0.5}
    result = check_of(member(vehicles=[TRUCK], check=UNFACTORED))
    assert moment(result) == approx(2e5 * (L / 2 - 300) ** 2 / L, rel=1e-5)
    assert row(result, "shear").demand == approx(1e5 * (2 - 1200 / L))
    assert "100 kN at 2.7 m and 100 kN at 3.9 m" in row(result, "flexure").pattern
    along = check_of(member(vehicles=[vehicle], check=UNFACTORED)).envelopes
    middle = np.abs(along.x - L / 2).argmin()
    assert along.shear_max[middle] == approx(60e3 * (0.5 + 0.3) + 5 * L / 8)
    assert along.moment_with_shear_max[middle] == approx(along.shear_max[middle] * L / 2)


def test_a_vehicle_deflects_the_beam():
    result = check_of(member(vehicles=[{"axles": ["20 kN"], "lane": "1 kN/m"}]))
    assert row(result, "deflection-live").demand == approx((20e3 * L**3 / 48 + 5 * L**4 / 384) / EI)


@pytest.mark.parametrize(
    ("standard", "span", "expected"),
    [  # kN·m at midspan
        ("hl-93", 20, 1.33 * (145 * 5 + 180 * 2.85) + 9.3 * 50),
        ("hl-93", 6, 1.33 * 110 * 2.4 + 9.3 * 4.5),
        ("cl-625", 6, 1.3 * 125 * 2.4),
        ("cl-625", 2, 1.4 * 175 * 0.5),
        ("kl-510", 10, 1.25 * (135 * 4.4 + 48 * 0.7)),
        ("lm1", 10, 300 * 4.4 + 27 * 12.5),
    ],
)
def test_standard_vehicles(standard, span, expected):
    document = changed(
        member(vehicles=[{"standard": standard}], check=UNFACTORED), beam={"spans": [f"{span} m"]}
    )
    along = check_of(document).envelopes
    assert np.interp(500 * span, along.x, along.moment_max) == approx(1e6 * expected, rel=1e-5)


def test_analyse_and_reliability_put_a_vehicle_where_it_does_most_harm():
    document = member(vehicles=[TRUCK], analysis=ELASTIC)
    result, largest = analysis_of(document), 2e5 * (L / 2 - 300) ** 2 / L
    assert result.failure.load_factor == approx(result.failure.moment / largest, rel=1e-3)
    strength = frpbeam.analyse_section(frpbeam.load(document)).shear["aci-440.11-22"].total
    assert result.shear.methods["aci-440.11-22"].load_factor == approx(strength / 180e3, rel=1e-3)
    assert frpbeam.analyse_reliability(frpbeam.load(document), samples=200).live_moment == approx(
        largest, rel=1e-4
    )


def test_analyse_takes_the_alternative_that_fails_first():
    result = analysis_of(
        member(uniform(w, "wind", alternative=name) for w, name in ((6, "a"), (-9, "b"), (0, "c")))
    )
    assert result.arrangement == 'wind as "b"'
    assert result.failure.load_factor == approx(-result.failure.moment / (9 * L**2 / 8))


def test_reliability_keeps_opposing_permanent_loads_apart():
    net, opposed = (
        frpbeam.analyse_reliability(frpbeam.load(member(loads)), samples=4000)
        for loads in ([uniform(50)], [uniform(150), uniform(-100, "earth")])
    )
    assert opposed.dead_moment == approx(net.dead_moment)
    assert opposed.reliability_index.value < net.reliability_index.value - 0.3


@pytest.mark.slow
def test_design_carries_a_vehicle_on_springs():
    supports = ["pin", {"stiffness": "200 kN/mm", "width": "400 mm"}, "pin"]
    document = member(
        [uniform(5)], supports, spans=2, vehicles=[TRUCK | {"share": 0.3}], section={"cover": "40 mm"}
    )
    design = frpbeam.design_beam(frpbeam.load(document))
    assert frpbeam.check_beam(frpbeam.load(design.beam.to_dict())).passed
    assert moment(design.check) > 1.6 * 0.3 * 190e6


def test_results_by_span():
    result = check_of(member([uniform(10, span=1), uniform(4, "live", span=2)], spans=2, check=UNFACTORED))
    first, second = result.spans
    assert row(first, "flexure", "sagging").demand == approx(49 / 512 * 10 * L**2)
    assert row(second, "flexure", "hogging").demand == approx(14 * L**2 / 16)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_deflection_starts_from_the_loads_and_the_span():
    steps = steps_of(row(check_of(member([uniform(4, "live"), point(10, 3000, "live")])), "deflection-live"))
    found = [steps[name] for name in ("L", "w_D+L", "c_w", "W_D+L", "c_W,D+L")]
    assert found == approx([L, 4, 5 / 384, 10e3, 1 / 48])


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"vehicles": [{"axles": ["35 kN", "145 kN"]}]}, "vehicles[1].gaps"),
        ({"vehicles": [{"standard": "hl-93", "axles": ["35 kN"]}]}, "vehicles[1].standard"),
        ({"vehicles": [{"standard": "hs20"}]}, "vehicles[1].standard"),
        ({"vehicles": [{"lane": "9 kN/m"}]}, "vehicles[1].axles"),
        ({"vehicles": [TRUCK | {"dynamic_allowance": 33}]}, "vehicles[1].dynamic_allowance"),
        ({"supports": ["pin", {"stiffness": "0 kN/mm"}]}, "beam.supports[2].stiffness"),
        ({"supports": [{"type": "fixed", "rotational_stiffness": "0 kN·m/rad"}, "free"]}, "beam.supports"),
        ({"supports": ["pin", {"width": "7 m"}]}, "beam.supports[2].width"),
        ({"supports": ["fixed", {"type": "free", "settlement": "5 mm"}]}, "beam.supports[2].settlement"),
        ({"supports": ["pin", {"settlment": "5 mm"}]}, "beam.supports[2].settlment"),
        ({"loads": [{"point": "1 kN", "at": "1 m", "uniform_end": "1 kN/m"}]}, "loads[1].uniform_end"),
        ({"loads": [uniform(1, tributary_width="3 m")]}, "loads[1].tributary_width"),
        ({"loads": [{"moment": "1 kN·m"}]}, "loads[1].at"),
        ({"loads": [uniform(1, "seismic")]}, "loads[1].case"),
        ({"loads": [uniform(1, c, alternative=str(n)) for c in ("wind", "snow") for n in range(9)]}, "loads"),
    ],
)
def test_bad_input_is_refused_by_key(changes, key):
    assert key in problems(frpbeam.load, member(**changes))
