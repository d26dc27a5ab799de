"""The overview that `check` and `design` print is one screen, and hides nothing that qualifies a pass."""

import re

import pytest
from helpers import EXAMPLES, check_of, example, worked

import frpbeam
from frpbeam.report.wording import check_title, ratio

CHECKED_EXAMPLES = sorted(
    {path.stem for path in EXAMPLES.glob("*.toml")} - {"round-pile", "karayannis-bf10-0"}
)


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize("name", CHECKED_EXAMPLES)
def test_the_overview_is_one_screen_and_ends_with_the_verdict(name, cli):
    run = cli("check", example(name))
    lines = run.out.splitlines()
    assert len(lines) <= 35 and max(map(len, lines)) <= 80
    assert lines[-1].startswith({0: "PASS: ", 1: "FAIL: "}[run.status])


@pytest.mark.parametrize("name", CHECKED_EXAMPLES)
def test_whatever_qualifies_the_verdict_is_shown_or_counted(name, cli):
    result = check_of(example(name))
    printed = cli("check", example(name)).out
    text = flat(printed)
    for requirement in result.requirements:
        assert f"Required: {requirement.text}" in text
    for notice in result.notices:
        if notice.severity == "warning" and not notice._requirement:
            assert f"Warning: {notice.text}" in text
    assumptions = [notice for notice in result.notices if notice.id == "assumption"]
    assert not assumptions or f" {len(assumptions)} assumption" in text
    assert ", ".join(result.never_checked) in text

    shown = [check for check in result.checks if f"\n{check_title(check)}  " in printed]
    assert all(check.passed for check in result.checks if check not in shown)
    assert result.structural in shown and result.detailing in shown
    assert f"{len(result.checks) - len(shown)} more passing checks" in text


def test_a_check_that_could_not_be_made_is_shown(cli):
    beam = worked(beam={"spans": ["1.2 m"]})
    not_made = [check for check in check_of(beam).checks if check.passed is None]
    run = cli("check", beam)
    assert not_made and run.out.count("NOT MADE") == len(not_made) and run.status == 1


def test_a_comparison_shows_each_failure_and_what_each_pass_requires(cli):
    beam = example("floor-beam")
    printed = cli("check", beam, "--code", "all").out
    assert printed.splitlines()[-1].startswith("FAIL: meets only 3 of 6 codes")
    for id, checked in frpbeam.compare_codes(frpbeam.load(beam)).codes.items():
        assert re.search(rf"{id} +{'pass' if checked.passed else 'FAIL'}", printed)
        if checked.passed:
            assert all(requirement.text in flat(printed) for requirement in checked.requirements)
        for check in checked.checks:
            assert check.passed or f"{check_title(check).lower()} ({ratio(check.utilisation)})" in flat(
                printed
            )


@pytest.mark.slow
def test_a_design_shows_the_chosen_bars_and_its_own_warnings(cli):
    beam = example("continuous-tee")
    designed = frpbeam.design_beam(beam)
    text = flat(cli("design", beam).out)
    assert f"Bottom {designed.best.bottom} Top {designed.best.top}" in text
    assert f"{len(designed.alternatives)} other designs" in text
    warnings = [notice for notice in designed.notices if notice.severity == "warning"]
    assert warnings and all(notice.text in text for notice in warnings)


@pytest.mark.parametrize("options", [[], ["--code", "all"]], ids=["one code", "every code"])
def test_the_full_result_splits_wide_tables_in_place_of_wrapping_their_rows(options, cli, monkeypatch):
    monkeypatch.setattr("frpbeam.report.render.terminal.show.__defaults__", (None, 80))
    printed = cli("check", example("continuous-tee"), "--full", *options).out
    assert max(map(len, printed.splitlines())) <= 80
    assert printed.count("\nMinimum reinforcement, hogging  ") >= 2


def test_full_leaves_the_json_alone(cli):
    assert cli("check", worked(), "--json", "--full").json == cli("check", worked(), "--json").json
