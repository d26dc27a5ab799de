"""What must hold of every analysis of a random member. `benchmarks/stress.py` tries many members."""

import re
import traceback
import warnings
from itertools import accumulate

import numpy as np
from stress_members import number, random_member

import frpbeam

EVERY = {"check": 2, "service": 5}  # the slow analyses take one member in so many
# to_dict() turns NaN into None, so None is a fault except under these keys.
OPTIONAL = {"sagging", "hogging", "interval", "balance", "test", "cracking", "shear_span", "bending"}
OPTIONAL |= {
    ".bond",
    "notices.key",
    "governs",
    "shear_probability",
    "too_close_to_call",
    "method",
    "shear.load_factor",
    "shear.at",
    "checks.demand",
    "checks.capacity",
    "checks.utilisation",
    "checks.passed",
    "checks.combination",
    "live_deflection",
    "long_term_deflection",
}
OPTIONAL |= {  # where nothing cracks
    f"{method}.{key}" for method in ("ec2-2004", "ec2-2023", "aci-440.1r-06") for key in ("at", "bond")
}
OPTIONAL_WITH_NO_SPAN = {".at", "sagging.at", "hogging.at", "shear_at", "cracking_moment"}
OPTIONAL_WITH_NO_SPAN |= {"balanced", "design", ".passed", "curve.neutral_axis"}


def gaps(value, optional, parent="", key=""):
    if isinstance(value, dict):
        return [gap for name, item in value.items() for gap in gaps(item, optional, key, name)]
    if isinstance(value, list):
        others = (item for item in value if not isinstance(item, float))
        return [gap for item in others for gap in gaps(item, optional, parent, key)]
    return [f"{parent}.{key}"] if value is None and not {key, f"{parent}.{key}"} & optional else []


def resultant(load, nodes):
    """Of a load as the file has it: the downward force, and the clockwise moment about the left end."""
    if "point" in load:
        return np.array([1, number(load["at"])]) * number(load["point"])
    if "moment" in load:
        return np.array([0, number(load["moment"])])
    a, b = nodes[load["span"] - 1 : load["span"] + 1] if "span" in load else (0, nodes[-1])
    if "from" in load:
        a, b = number(load["from"]), number(load["to"])
    p, q = number(load["uniform"]), number(load.get("uniform_end", load["uniform"]))
    return (b - a) * np.array([(p + q) / 2, (p * (2 * a + b) + q * (a + 2 * b)) / 6])


def resultants(document, case=None):
    """One for each choice of alternatives, which are all of one case."""
    nodes = list(accumulate(map(number, document["beam"]["spans"]), initial=0))
    loads = [load for load in document["loads"] if case in (None, load["case"])]
    return [
        sum(resultant(load, nodes) for load in loads if load.get("alternative", name) == name)
        for name in {load["alternative"] for load in loads if "alternative" in load} or [""]
    ]


def section(document, beam):
    result = frpbeam.analyse_section(beam)
    for bent in filter(None, (result.sagging, result.hogging)):
        assert np.all(np.diff(bent.curve.curvature) > 0), "the curvature does not grow"
        assert np.isfinite(bent.curve.neutral_axis[1:]).all(), "a bent section has no neutral axis"
        assert result.axial or np.all(bent.curve.moment[1:] > 0), "a moment is not positive"
    assert all(capacity.moment > 0 for capacity in result.capacities.values()), "a capacity is not positive"
    return result


def analyse(document, beam):
    result = frpbeam.analyse_beam(beam)
    factor, length = result.failure.load_factor, beam.length
    assert np.all(np.diff(result.curve.load_factor) > 0), "the load does not grow"
    assert abs(result._path.failure.work.usage.max() - 1) < 1e-4, "no section is at its strength"
    assert result.governing.load_factor <= factor * (1 + 1e-9), "the first failure follows that in flexure"
    assert all(np.isfinite(result.at(0.37 * factor).deflection))

    reactions = np.array([(each.reaction, each.reaction * each.at) for each in result.supports])
    carried = reactions.sum(0) - beam.self_weight * length * np.array([1, length / 2])
    left = (carried - factor * np.array(resultants(document))) / [1, length]
    held = [each for each in document["beam"]["supports"] if each != "free"]
    if any(each["type"] == "fixed" or "rotational_stiffness" in each for each in held):
        left = left[:, :1]
    size = np.abs(reactions[:, 0]).sum() + abs(result.failure.moment) / length
    if "vehicles" in document:
        assert left[:, 0].max() > -1e-6 * size, "the reactions are less than the loads beside the vehicle"
    else:
        assert np.abs(left).max(1).min() < 1e-6 * size, "the reactions do not balance the loads"
    return result


def check(document, beam):
    result = frpbeam.check_beam(beam)
    made = [each for each in result.checks if each.passed is not None]
    assert all(np.isfinite([each.demand, each.capacity]).all() for each in made), "a check has no numbers"
    assert not result.passed or all(each.passed for each in result.checks), "a pass hides a failure"
    assert all(each.utilisation is None or each.utilisation < 1.001 for each in made if each.passed)
    for case in {load["case"] for load in document["loads"]}:
        if case == "wind" and result.code == "kds-24-50-05":  # which takes 0.3 of it in service
            continue
        ranges = np.array([(each.cases[case].min, each.cases[case].max) for each in result.reactions])
        (least, most), slack = ranges.sum(0), 1e-6 * np.abs(ranges).sum() + 1e-3
        for force, _ in resultants(document, case):
            force += beam.self_weight * beam.length * (case == "dead")
            assert least - slack <= force <= most + slack, f"the reactions do not cover the {case} load"
    return result


def service(document, beam):
    result = frpbeam.analyse_service(beam)
    assert result.creep >= 0 and result.shrinkage >= 0
    assert all(each.width >= 0 for each in result.crack_widths.values()), "a crack's width is negative"
    for method, each in result.deflections.items():
        assert abs(each.sustained) <= abs(each.long_term) * (1 + 1e-9), f"{method}: a part exceeds the total"
    return result


def interaction(document, beam):
    result = frpbeam.interaction(beam)
    for bending in ("sagging", "hogging"):
        branch = getattr(result, bending)
        assert np.all(np.diff(branch.axial) > 0), "the force does not grow"
        assert not result.design or result.design.largest_axial < branch.axial[-1], "design exceeds nominal"
    assert np.all(result.sagging.moment + result.hogging.moment > -1e-6 * result.sagging.moment.max())
    assert all(pair.passed == (pair.utilisation <= 1) for pair in result.forces)
    return result


def outcome(run, document, seed):
    """It is "ok", the reason for a refusal, or a fault."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            result = run(document, frpbeam.load(document))
            optional = OPTIONAL if "beam" in document else OPTIONAL | OPTIONAL_WITH_NO_SPAN
            assert not (missing := gaps(result.to_dict(), optional)), f"no number for {set(missing)}"
        return "ok"
    except frpbeam.InputError as error:
        key, message = error.problems[0]
        return "refused: " + re.sub(r"-?\d[\d.,]*", "#", f"{key}: {message.split(';')[0]}")
    except Exception:
        return f"FAULT in seed {seed}: {traceback.format_exc(-2)}"


def outcomes(seed, every=EVERY):
    member, column = random_member(seed)
    runs = {"section": (section, member), "analyse": (analyse, member), "check": (check, member)}
    runs |= {"service": (service, member), "interaction": (interaction, column)}
    runs["section under axial force"] = section, column
    return [(name, outcome(*run, seed)) for name, run in runs.items() if seed % every.get(name, 1) == 0]
