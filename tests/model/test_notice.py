"""Notices: their catalogue, their ids and keys, and how they stand beside `warnings` in every result."""

import ast
import dataclasses
import pickle
import re

import notice_reference
import pytest
from helpers import ROOT, example, worked

import frpbeam
from frpbeam import Notice
from frpbeam.model.notice_kinds import KINDS_BY_TOPIC, NOTICE_KINDS

SOURCE = ROOT / "src" / "frpbeam"
TABLE = """name,b (mm),h (mm),cover (mm),fc (MPa),count,size,spans (m),dead (kN/m),live (kN/m)
B1,300,550,40,{fc},4,#8,6,12,9
"""
# The functions and classes whose first argument is the id of a notice.
TAKE_AN_ID = {"Notice", "on_key", "with_advice", "note", "_notice", "_with_requirement", "_BendFault"}


def assuming(text="the loads are guesses"):
    return frpbeam.load(example("floor-beam", project={"assumed": [text]}))


def table(tmp_path, fc=35):
    (tmp_path / "beams.csv").write_text(TABLE.format(fc=fc), "utf-8")
    return tmp_path / "beams.csv"


def ids_and_keys(result):
    return [(notice.id, notice.key) for notice in result.notices]


def source_nodes():
    for path in SOURCE.rglob("*.py"):
        if path.name != "notice_kinds.py":
            yield from ast.walk(ast.parse(path.read_text("utf-8")))


def test_a_notice_is_frozen_data_with_the_severity_of_its_id():
    notice = Notice("input-not-used", "check.kb is not used.", "check.kb")
    assert list(notice.to_dict().items()) == [
        ("id", "input-not-used"),
        ("severity", "warning"),
        ("text", "check.kb is not used."),
        ("key", "check.kb"),
    ]
    assert Notice("assumption", "Assumed: dry").severity == "note"
    with pytest.raises(dataclasses.FrozenInstanceError):
        notice.text = ""


def test_an_unknown_id_is_a_programming_error():
    with pytest.raises(LookupError, match="no-such-id"):
        Notice("no-such-id", "Text.")


def test_each_id_is_listed_once_in_kebab_case_with_a_sentence():
    assert sum(map(len, KINDS_BY_TOPIC.values())) == len(NOTICE_KINDS)
    for id, kind in NOTICE_KINDS.items():
        assert re.fullmatch(r"[a-z]+(-[a-z]+)*", id)
        assert kind.meaning[0].isupper() and kind.meaning.endswith(".")


def test_the_catalogue_and_the_source_have_the_same_ids():
    strings, given_as_ids = set(), set()
    for node in source_nodes():
        if isinstance(node, ast.Constant):
            strings.add(node.value)
        elif isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            if name in TAKE_AN_ID:
                given_as_ids.add(node.args[0].value)
    assert NOTICE_KINDS.keys() - strings == set()
    assert given_as_ids - NOTICE_KINDS.keys() == set()


RESULTS = {
    "curve": lambda _: frpbeam.moment_curvature(
        frpbeam.load(worked(bars=[{"material": "gfrp", "count": 1, "size": "#2", "depth": "440 mm"}]))
    ),
    "section": lambda _: frpbeam.analyse_section(assuming()),
    "interaction": lambda _: frpbeam.interaction(frpbeam.load(example("round-pile"))),
    "analyse": lambda _: frpbeam.analyse_beam(assuming()),
    "service": lambda _: frpbeam.analyse_service(assuming()),
    "check": lambda _: frpbeam.check_beam(assuming()),
    "design": lambda _: frpbeam.design_beam(assuming()),
    "detail": lambda _: frpbeam.detail_beam(assuming()),
    "sweep": lambda _: frpbeam.run_sweep(assuming(), {"concrete.fc": "30, 40 MPa"}, analysis="section"),
    "reliability": lambda _: frpbeam.analyse_reliability(assuming(), samples=100),
    "batch": lambda folder: frpbeam.run_batch(table(folder)),
    "batch-design": lambda folder: frpbeam.run_batch(table(folder), design=True),
    "validate": lambda _: frpbeam.validate(),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_the_warnings_of_a_result_are_the_texts_of_its_notices(kind, tmp_path):
    result = RESULTS[kind](tmp_path)
    assert result.notices and all(isinstance(notice, Notice) for notice in result.notices)
    assert result.warnings == tuple(notice.text for notice in result.notices)
    data = result.to_dict()
    assert data["warnings"] == [notice["text"] for notice in data["notices"]] == list(result.warnings)
    assert pickle.loads(pickle.dumps(result)).notices == result.notices


def test_a_beam_gives_its_notices_as_data_and_as_texts():
    beam = frpbeam.load(worked(concrete={"fc": "8 MPa"}, project={"assumed": ["dry"]}))
    assert ids_and_keys(beam) == [("unusual-value", "concrete.fc")]
    assert beam.warnings == (beam.notices[0].text,)
    assert beam.notes == (*beam.warnings, "Assumed: dry")


@pytest.mark.parametrize(
    ("changes", "id", "key"),
    [
        ({"concrete": {"fc": "C30/37"}}, "concrete-class-interpreted", "concrete.fc"),
        ({"project": {"assumed": ["dry"]}}, "assumption", "project.assumed"),
        ({"analysis": {"redistribution": 0.1}}, "input-not-used", "analysis.redistribution"),
        ({"check": {"stiffness_factor": 0.5}}, "input-not-used", "check.stiffness_factor"),
        ({"loads": None, "beam": {"self_weight": True}}, "no-loads", "loads"),
        (
            {"beam": {"supports": ["pin", {"type": "pin", "width": "200 mm", "embedment": "300 mm"}]}},
            "embedment-beyond-support",
            "beam.supports[2].embedment",
        ),
    ],
)
def test_the_id_and_the_key_of_a_known_input(changes, id, key):
    assert (id, key) in ids_and_keys(frpbeam.check_beam(frpbeam.load(worked(**changes))))


def test_a_notice_on_a_row_names_its_column_and_is_keyed_by_its_field(tmp_path):
    beam = frpbeam.run_batch(table(tmp_path, fc=8)).beam(0)
    (unusual,) = (notice for notice in beam.notices if notice.id == "unusual-value")
    assert unusual.key == "fc"
    assert "fc (MPa)" in unusual.text and "concrete.fc" not in unusual.text


@pytest.mark.parametrize("analysis", ["section", "analyse"])
@pytest.mark.parametrize("text", ["no stirrups (shear)", "from a photograph (failure load)"])
def test_a_sweep_keeps_an_assumption_whatever_its_words(analysis, text):
    sweep = frpbeam.run_sweep(assuming(text), {"concrete.fc": "30 MPa"}, analysis=analysis)
    assert f"Assumed: {text}" in sweep.warnings


def test_the_manual_lists_every_notice():
    assert notice_reference.PAGE.read_text("utf-8") == notice_reference.page_text()
