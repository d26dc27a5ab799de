"""A support's word with two meanings is refused, and a factor on a load that is not there is not needed."""

import pytest
from helpers import bars, check_of, problems, row, uniform
from pytest import approx
from verdict_cases import verdict_case

import frpbeam
from frpbeam.model.input.notation import support_words


@pytest.mark.parametrize("word", ["hinge", "Hinged", "simple", "simply supported", {"type": "hinge"}])
def test_an_inner_support_with_two_meanings_is_refused(word):
    """H05."""
    found = problems(frpbeam.load, verdict_case("H05", beam={"supports": ["fixed", word, "fixed"]}))
    assert list(found) == ["beam.supports[2]"]
    assert "between two spans may mean" in found["beam.supports[2]"]


def test_an_inner_hinge_in_a_phrase_is_refused():
    found = problems(frpbeam.load, verdict_case("H05", beam={"supports": "fixed-hinge-fixed"}))
    assert "a hinge in the beam" in found["beam.supports"]
    with pytest.raises(ValueError, match="a hinge in the beam"):
        support_words("pin hinged pin", 2)


def test_an_inner_hinge_in_a_table_is_refused(tmp_path):
    path = tmp_path / "beams.csv"
    path.write_text(
        "name,fc (MPa),width (mm),height (mm),depth (mm),count,size,modulus (GPa),strength (MPa),"
        "spans (m),supports,dead (kN/m)\nB1,35,300,450,400,3,#6,60,1000,4 + 4,fixed hinge fixed,10\n"
    )
    assert "a hinge in the beam" in str(frpbeam.run_batch(path).to_dict())


@pytest.mark.parametrize(
    ("words", "kinds"),
    [
        (["hinge", "roller", "hinged"], ("pin", "pin", "pin")),
        (["hinge", "hinge", "free"], ("pin", "pin", "free")),
    ],
)
def test_a_hinge_at_an_end_or_under_an_overhang_is_a_pin(words, kinds):
    assert frpbeam.load(verdict_case("H05", beam={"supports": words})).supports == kinds


def test_a_combination_needs_no_factor_on_dead_load_if_there_is_none():
    """The soft-eye: a clamped span under 170 kPa, rising to 290 kPa, on a width of 2.8 m."""
    both_faces = [bars(20, depth=900), bars(20, depth=100)]
    document = verdict_case("soft-eye", bars=both_faces)
    moment = 1.35 * 2.8 * (170 / 12 + 120 / 20) * 8500**2
    assert row(check_of(document), "flexure", "hogging").demand == approx(moment)
    assert frpbeam.load(document).to_dict()["check"]["combinations"] == [{"earth": 1.35, "water": 1.35}]


@pytest.mark.parametrize("changes", [{"beam": {"self_weight": True}}, {"loads": [uniform(5, "SDL")]}])
def test_a_combination_needs_a_factor_on_dead_load_if_there_is_some(changes):
    assert list(problems(frpbeam.load, verdict_case("soft-eye", **changes))) == ["check.combinations[1].dead"]
