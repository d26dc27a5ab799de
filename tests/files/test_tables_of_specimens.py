"""Tables of test specimens: their failure modes, studies and stirrups."""

import pytest
from helpers import INPUTS, problems
from pytest import approx

import frpbeam

TESTS = "Reference,Specimen,b (mm),d (mm),fc (MPa),Ef (GPa),ffu (MPa),Af (mm2),M test (kNm),mode"


@pytest.fixture
def validate(tmp_path):
    def validation(*lines, **options):
        (tmp_path / "t.csv").write_text("\n".join(lines), "utf-8")
        return frpbeam.validate(tmp_path / "t.csv", **options)

    return validation


def statistic(result, method="aci-440.1r-15", by="overall"):
    return [s for s in result.statistics if (s.method, s.by) == (method, by)]


def test_modes_in_words(cli):
    (found,) = statistic(frpbeam.validate(INPUTS / "10-modes.csv"))
    assert (found.modes_right, found.modes_judged) == (0.25, 4)
    assert "25% of 4" in cli("validate", INPUTS / "10-modes.csv").out


def test_a_mode_that_is_not_plain_is_named(tmp_path):
    text = (INPUTS / "10-modes.csv").read_text().replace("57,FRP", "57,CC").replace("63,FRP", "63,bond")
    (tmp_path / "t.csv").write_text(text.replace("Concrete", "Tension failure"))
    result = frpbeam.validate(tmp_path / "t.csv")
    assert [test.mode for test in result.tests] == ["crushing", None, "rupture", "rupture"]
    assert statistic(result)[0].modes_judged == 3
    assert result.notices[-1].id == "failure-mode-unclear" and '"bond"' in result.notices[-1].text


def test_a_stirrup_ratio():
    tests = frpbeam.validate(INPUTS / "12-stirrup-ratio.csv").tests
    assert [t.value / t.predictions["aci-440.1r-15"].value for t in tests] == approx([1.56, 2.04], abs=0.005)


def test_a_study_is_named_once():
    result = frpbeam.validate(INPUTS / "19-blank-reference.csv")
    assert [(s.group, s.n) for s in statistic(result, by="study")] == [("Alder 2004", 3), ("Birch 2010", 2)]


@pytest.mark.parametrize(
    ("words", "mode", "is_early"),
    [
        ("Shear", "shear", True),
        ("Bond", None, True),
        ("Stirrup rupture", "shear", True),
        ("Rupture of the stirrups", "shear", True),
        ("Crushing of web", "shear", True),
        ("Diagonal tension", "shear", True),
        ("Anchorage failure, no crushing", None, True),
        ("no rupture", None, False),
        ("Rupture of concrete", None, False),
        ("Crushing, bars did not rupture", "crushing", False),
        ("Bar rupture without slip", "rupture", False),
    ],
)
def test_failures_that_are_not_flexural_are_kept_and_counted(words, mode, is_early, validate):
    result = validate(TESTS, "A,1,200,250,40,45,700,600,65,C", f'A,2,200,250,40,45,700,600,30,"{words}"')
    assert result.tests[1].mode == mode and statistic(result)[0].n == 2
    assert (
        any(each.id == "tests-not-flexural" and "1 of the 2" in each.text for each in result.notices)
        == is_early
    )


def test_dittos_and_studies_on_rows_of_their_own(validate):
    test = "1,200,250,40,45,700,600,65,C"
    rows = [
        f"Alder,{test}",
        f'"""",{test}',
        f"ibid.,{test}",
        "Birch",
        f",{test}",
        ",Cedar (2010)",
        f"〃,{test}",
    ]
    assert [test.study for test in validate(TESTS, *rows).tests] == [*["Alder"] * 3, "Birch", "Cedar (2010)"]


@pytest.mark.parametrize("group", ["Stirrups", "Shear reinforcement", "Transverse reinforcement"])
def test_stirrups_under_a_group(group, validate):
    (test,) = validate(
        f"Reference,Specimen,b (mm),d (mm),fc (MPa),Longitudinal bars,,,{group},,,a/d,V test (kN)",
        ",,,,,rho (%),Ef (GPa),ffu (MPa),rho (%),Ef (GPa),ffu (MPa),,",
        "A,1,200,250,40,1.2,45,700,0.5,120,1500,3,80",
    ).tests
    assert test.value / test.predictions["aci-440.1r-15"].value == approx(0.56, abs=0.005)


def test_other_columns_of_stirrups(validate):
    def strength(header, cell):
        headers = f"b (mm),d (mm),fc (MPa),rho (%),Ef (GPa),ffu (MPa),a/d,V test (kN),{header}"
        return (
            validate(headers, f"200,250,40,1.2,45,700,3,80,{cell}")
            .tests[0]
            .predictions["aci-440.1r-15"]
            .value
        )

    stirrups_share = 0.004 * 45e3 * 250  # for Av/s of 1 mm
    columns = [("Av/s (mm2/mm)", 1), ("Asw/s (cm2/m)", 10), ("Shear reinforcement (%)", 0.5)]
    for header, cell in [*columns, ("Shear reinforcement", "#3 @ 142 mm")]:
        assert strength(header, cell) - strength(header, 0) == approx(stirrups_share)
    assert "may describe stirrups" in str(problems(strength, "Hoops", "yes"))
