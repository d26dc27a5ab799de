"""A beam file is read, saved and checked against its schema, and each fault is named by its key."""

import contextlib
import json
import tomllib

import jsonschema
import pytest
from helpers import (
    EXAMPLES,
    bars,
    changed,
    point,
    problems,
    stirrups,
    uniform,
    worked,
)
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import frpbeam
from frpbeam.files.beam_file import to_toml

TEXT = (EXAMPLES / "basa-g1-15.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"concrete": {"fc": 35}}, "concrete.fc", '"35 MPa"'),
        ({"concrete": {"fc": "35 mm"}}, "concrete.fc", "does not measure a stress"),
        ({"concrete": {"fc": "nan MPa"}}, "concrete.fc", "not a finite number"),
        ({"concrete": {"fc": "-35 MPa"}}, "concrete.fc", "greater than zero"),
        ({"concrete": {"fcc": "35 MPa"}}, "concrete.fcc", 'did you mean "fc"'),
        ({"loads": [point("1,200", 3000)]}, "loads[1].point", "may mean 1200 or 1.2"),
        ({"section": {"shape": "tee"}}, "section.flange_width", "missing"),
        ({"bars": [bars(depth=520)]}, "bars[1].depth", "outside the section"),
        ({"bars": [bars(material="gfpr")]}, "bars[1].material", 'did you mean "gfrp"'),
        ({"bars": [bars(count=2.5)]}, "bars[1].count", "whole number"),
        ({"bars": [changed(bars(), depth=None, face="top")]}, "section.cover", "missing"),
        ({"stirrups": [stirrups(), stirrups(100)]}, "stirrups[2]", "overlaps"),
        ({"loads": [point(1, 6100)]}, "loads[1].at", "off the beam"),
        ({"loads": [uniform(1, span=2)]}, "loads[1].span", "off the beam"),
        ({"beam": {"supports": ["pin", "free"]}}, "beam.supports", "mechanism"),
        ({"analysis": {"softening": float("nan")}}, "analysis.softening", "not a finite number"),
        ({"format": 2}, "format", "upgrade"),
        ({"beam": {"spans": ["6 m"] * 51}}, "beam.spans", "limit of 50"),
        ({"bars": [bars()] * 601}, "bars", "limit of 600"),
        ({"loads": [uniform(1)] * 501}, "loads", "limit of 500"),
    ],
)
def test_each_fault_is_named_with_its_fix(changes, key, words):
    assert words in problems(frpbeam.load, worked(**changes))[key]


def test_all_faults_come_at_once(cli):
    run = cli(
        "section", worked(concrete={"fc": 35}, bars=[bars(depth=520)], loads=[point(1, 9000)], colour="red")
    )
    assert run.status == 2
    assert {line.split(": ")[1] for line in run.err.splitlines()} == {
        "concrete.fc",
        "colour",
        "bars[1].depth",
        "loads[1].at",
    }


def test_bars_by_face_spacing_and_built_in_grade():
    layer = {"material": "ASTM-D7957", "size": "No. 5", "spacing": "150 mm", "face": "Bottom"}
    (found,) = frpbeam.load(
        worked(section={"cover": "40 mm"}, bars=[layer], materials={"gfrp": {"type": "GFRP"}})
    ).layers
    assert (found.area, found.depth) == approx((2 * 199, 500 - 40 - 12.7 - 15.9 / 2))
    assert found.material[1:] == ("glass", 44_800, approx(130e3 / 199))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_as_notepad_saves_them(encoding, tmp_path):
    (tmp_path / "b.toml").write_bytes(TEXT.replace("ć", "c").replace("\n", "\r\n").encode(encoding))
    assert frpbeam.load(tmp_path / "b.toml").to_dict() == tomllib.loads(TEXT)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("#" * 1_000_001, "size limit"),
        ("a = " + "[" * 5000, "nested deeper"),
        ("fc = 35 MPa", "line 1"),
        ("", "no beam"),
        ('{"a": 1, "a": 2}', "twice"),
    ],
    ids=range(5),
)
def test_files_that_are_refused(content, words, tmp_path):
    (tmp_path / "b.toml").write_text(content)
    assert words in str(problems(frpbeam.load, tmp_path / "b.toml"))


@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_save_then_load(suffix, tmp_path):
    beam = frpbeam.load(EXAMPLES / "basa-g1-15.toml")
    frpbeam.save(beam, tmp_path / f"b.{suffix}")
    assert frpbeam.load(tmp_path / f"b.{suffix}") == beam


def test_an_edit_keeps_the_comments():
    document = changed(tomllib.loads(TEXT), concrete={"fc": "50 MPa"})
    assert to_toml(document, TEXT) == TEXT.replace("42.2 MPa", "50 MPa")


def test_examples_meet_the_json_schema():
    for path in EXAMPLES.rglob("*.toml"):
        jsonschema.validate(frpbeam.load(path).to_dict(), json.loads(json.dumps(frpbeam.json_schema())))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(worked(concrete={"fc": 35}), frpbeam.json_schema())


ANYTHING = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.text(max_size=5)
    | st.sampled_from(["0 mm", "1e-2 mm", "90 m", "1 MPa", "9e6 MPa", "top", "free"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)


@given(st.data(), ANYTHING)
def test_fuzzed_beams_run_or_are_refused(data, value):
    document = tomllib.loads(TEXT)
    place, key = document, data.draw(st.sampled_from(list(document)))
    while isinstance(place[key], dict | list) and data.draw(st.integers(0, 5)):
        place = place[key]
        key = data.draw(st.sampled_from(list(place) if isinstance(place, dict) else range(len(place))))
    place[key] = value
    for run in (frpbeam.analyse_section, frpbeam.analyse_beam, frpbeam.check_beam):
        with contextlib.suppress(frpbeam.InputError):
            assert json.dumps(run(frpbeam.load(document)).to_dict(), allow_nan=False)


@given(st.integers(0, len(TEXT)), st.integers(0, 20), st.binary(max_size=6))
def test_fuzzed_bytes_are_read_or_refused(tmp_path, start, length, noise):
    (tmp_path / "b.toml").write_bytes(TEXT.encode()[:start] + noise + TEXT.encode()[start + length :])
    with contextlib.suppress(frpbeam.InputError):
        assert frpbeam.load(tmp_path / "b.toml").section.area > 0


def test_the_json_schema_still_refuses_a_wrong_word():
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(worked(beam={"supports": ["pin", "rollers"]}), frpbeam.json_schema())


def test_null_is_left_out_and_a_set_is_refused():
    assert frpbeam.load(worked() | {"name": None}).name == "Beam"
    assert "loads[1].case" in problems(frpbeam.load, worked(loads=[uniform(1, None)]))
    assert "set" in problems(frpbeam.load, worked(beam={"spans": {"6 m", "5 m"}}))["beam.spans"]


@pytest.mark.parametrize(("count", "words"), [(0, "at least 1"), (21, "the limit is 20")])
def test_a_list_of_the_wrong_length(count, words):
    message = problems(frpbeam.load, worked(check={"combinations": [{"dead": 1.4}] * count}))[
        "check.combinations"
    ]
    assert words in message and "Tuple" not in message


def test_a_list_with_a_bad_entry_is_not_called_short():
    assert "check.combinations" not in problems(frpbeam.load, worked(check={"combinations": [{"dead": -1}]}))
