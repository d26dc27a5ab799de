"""frpbeam against a plain second program, and that program against closed forms.

benchmarks/plain_crosscheck.py makes the same comparison on 2,000 members.
"""

import numpy as np
import plain_program as plain
import pytest
from plain_comparison import differences
from plain_program import BESIDE, Analysis, Load, Member, Support, Vehicle
from random_members import random_member
from scipy.optimize import linprog

PIN, FIXED, FREE = Support("pin"), Support("fixed"), Support("free")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(50))
def test_a_random_member_agrees_with_the_plain_program(seed):
    assert [found for found in differences(random_member(seed), seed) if not found.is_allowed] == []


def spread(first, last, start, end, case="dead"):
    return Load(case, "spread", start, end, first, last)


def single(kind, value, at, case="dead"):
    return Load(case, kind, at, at, value, value)


def service(member, sections, sense=1):
    return Analysis(member, sections).envelope([plain.service_combination()], sense)


def test_plain_clamped_span_under_a_triangle():
    found = service(Member((6000,), (FIXED, FIXED), (spread(0, 10, 0, 6000),)), [BESIDE, 6000 - BESIDE])
    assert found.moment == pytest.approx([-10 * 6000**2 / 30, -10 * 6000**2 / 20])
    assert found.reaction == pytest.approx([3 * 60_000 / 20, 7 * 60_000 / 20])


def test_plain_end_moment_carries_over_by_half():
    found = service(Member((6000,), (PIN, FIXED), (single("moment", 8e6, 0),)), [BESIDE, 6000 - BESIDE])
    assert found.moment == pytest.approx([8e6, -4e6])


def test_plain_springs_and_settlement():
    EI, L = 4700 * 35**0.5 * 300 * 500**3 / 12, 6000
    load, stiffness = (spread(10, 10, 0, L),), {"stiffness_factor": 1}
    propped = Member((L,), (FIXED, Support(stiffness=3 * EI / L**3)), load, **stiffness)
    assert service(propped, []).reaction[1] == pytest.approx(3 * 10 * L / 16)
    restrained = Member((L,), (Support(rotational_stiffness=3 * EI / L), PIN), load, **stiffness)
    assert service(restrained, [BESIDE]).moment == pytest.approx([-10 * L**2 / 16])
    settled = Member((L, L), (PIN, Support(settlement=5), PIN), **stiffness)
    assert service(settled, [L + BESIDE]).moment == pytest.approx([3 * EI * 5 / L**2])


def test_plain_cracked_section_is_the_textbook_one():
    n_rho = 50_000 / (4700 * 35**0.5) * 2040 / (300 * 440)
    k = (2 * n_rho + n_rho**2) ** 0.5 - n_rho
    stress = plain.cracked_section(Member((6000,), (PIN, PIN)), 1)[1]
    assert 1 / stress == pytest.approx(2040 * 440 * (1 - k / 3))


def test_plain_pattern_on_two_spans():
    member = Member((6000, 6000), (PIN,) * 3, (spread(10, 10, 0, 12_000, "live"),))
    assert service(member, [6000 * 7 / 16]).moment == pytest.approx([49 / 512 * 10 * 6000**2])
    assert service(member, [], -1).reaction == pytest.approx([-60_000 / 16, 0, -60_000 / 16])


def test_plain_truck_on_a_simple_span():
    found = service(Member((20_000,), (PIN, PIN), vehicles=(Vehicle("hl-93"),)), [BESIDE, 10_000])
    assert found.moment[1] == pytest.approx(1330 * (145 * 5000 + 180 * 2850) + 9.3 * 20_000**2 / 8)
    assert found.shear[0] == pytest.approx(1330 * (145 + 145 * 0.785 + 35 * 0.57) + 9.3 * 10_000)


@pytest.mark.parametrize("length", [4250, 4300, 7010, 9000, 9050])
def test_plain_variable_gap_reaches_both_tips_only_within_its_range(length):
    train = plain.Train(np.array([1.0, 1.0]), [(4300, 9000)], 0)
    places, per_step = plain.axle_places(length, 0)
    tips = np.where(np.minimum(places, length - places) < 1, 1.0, 0)
    assert plain.largest_of_axles(train, tips[None], per_step) == [2 if 4300 <= length <= 9000 else 1]


def test_plain_shear_with_tension_solves_its_linear_program():
    loads = spread(4, 4, 0, 15_000), spread(20, 20, 0, 15_000, "live"), single("point", 5e4, 4000, "live")
    analysis = Analysis(Member((6000, 6000, 3000), (PIN, PIN, PIN, FREE), loads), [5000])
    dead, live = (analysis.states[0][case].parts for case in ("dead", "live"))
    moment, shear = np.concatenate([dead, live]).T[:2]
    bounds = [(0.9, 1.2)] + [(0, 1.6)] * len(live)
    best = -linprog(shear, A_ub=[-moment], b_ub=[-4e7], bounds=bounds).fun
    assert best < -linprog(shear, bounds=bounds).fun
    combination = {"dead": (1.2, 0.9), "live": (1.6, 0)}
    assert analysis.shear_with_tension([combination], -1, 1, 4e7) == pytest.approx([best])
