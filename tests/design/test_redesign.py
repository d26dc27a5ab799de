"""`design` run again on its own output gives the design of the equally edited original."""

import copy
import json
import random
import tomllib

import pytest
from helpers import EXAMPLES, ROOT, changed, example, has_notice, problems, stirrups, uniform

import frpbeam
from frpbeam.design.preparation import prepare_input

FORMAT_1 = ROOT / "tests" / "fixtures" / "format-1"
GFRP = {"type": "glass", "modulus": "60 GPa", "strength": "1000 MPa"}
CODES = ("aci-440.11-22", "aci-440.1r-15", "csa-s806-12", "kds-14-20-68")
BARE = {
    "concrete": {"fc": "35 MPa"},
    "section": {"width": "300 mm", "height": "500 mm"},
    "beam": {"spans": ["5 m"]},
    "loads": [uniform(8), uniform(5, "live")],
    "design": {"layers": 1, "curtail": False},  # for speed
}


def designed(document, **options):
    return frpbeam.design_beam(document, **options).beam.to_dict()


@pytest.fixture(scope="module")
def output():
    return designed(BARE)


def random_job(draw):
    """Return a light beam or slab that leaves a random part of its input to the design."""
    job = changed(BARE, code=draw.choice(CODES), design={"curtail": draw.random() < 0.4})
    job["beam"]["spans"] = [f"{draw.randrange(4000, 5001, 250)} mm"] * draw.choice([1, 1, 2])
    if draw.random() < 0.6:
        job["beam"]["supports"] = [{"width": "400 mm"} for _ in range(len(job["beam"]["spans"]) + 1)]
        if draw.random() < 0.4:
            job["beam"]["supports"][0]["embedment"] = "160 mm"  # as the design would choose
    if draw.random() < 0.5:
        job["materials"] = {"own": GFRP}
        if draw.random() < 0.5:
            job["stirrups"] = [stirrups(size="#3", material="own", bend_radius="50 mm")]
        if draw.random() < 0.3:
            job["side_bars"] = {"material": "own", "size": "#4", "spacing": "125 mm"}
    shape = draw.choice(["beam", "tall beam", "tee", "slab"])
    job["section"] |= {
        "beam": {"cover": "45 mm"},
        "tall beam": {"height": "750 mm"},
        "tee": {"shape": "tee", "flange_width": "1000 mm", "flange_thickness": "120 mm"},
        "slab": {"width": "1000 mm", "height": "300 mm"},
    }[shape]
    return job


def with_random_edits(document, seed):
    """Return the file with some of its spans, height, supports and code changed; alike for one seed."""
    draw, edited = random.Random(seed), copy.deepcopy(document)
    beam = edited["beam"]
    supports = beam.get("supports", ["pin"] * (len(beam["spans"]) + 1))
    supports = [dict(each) if isinstance(each, dict) else {"type": each} for each in supports]
    for edit in draw.sample(["spans", "longer", "shorter", "height", "kind", "width", "code"], 3):
        if edit == "spans":
            beam["spans"] = [f"{draw.randrange(3500, 4001, 250)} mm" for _ in beam["spans"]]
        elif edit == "longer":
            beam["spans"].append("4 m")
            supports.append({"width": "300 mm"})
        elif edit == "shorter" and len(beam["spans"]) > 1:
            del beam["spans"][-1], supports[-2]
        elif edit == "height":
            edited["section"]["height"] = draw.choice(["350 mm", "425 mm", "700 mm"])
        elif edit == "kind":
            supports[-1]["type"] = "fixed"
        elif edit == "width":
            supports[0]["width"] = supports[-1]["width"] = "600 mm"
        elif edit == "code":
            edited["code"] = draw.choice(CODES)
    beam["supports"] = supports
    return edited


def outcome(document):
    """Return the result and the designed file; the supports as read, as they may be typed in several ways."""
    result = frpbeam.design_beam(document)
    if not result.found:
        return result.to_dict(), None
    file = changed(result.beam.to_dict(), design={"chosen": {"supports": None}})
    return result.to_dict(), file | {"beam": (result.beam.spans, result.beam.bearings)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_edited_output_gets_the_design_of_the_edited_original(seed):
    job = random_job(random.Random(seed))
    assert outcome(with_random_edits(designed(job), seed)) == outcome(with_random_edits(job, seed))


def test_an_output_that_is_not_edited_is_designed_alike(output):
    assert designed(output) == output == designed(frpbeam.load(output))


def test_old_bars_only_name_the_grade():
    named = changed(BARE, materials={"own": GFRP, "other": GFRP}, design={"material": "own"})
    old_bars = [{"material": "own", "size": "9#10", "depth": "2 m", "from": "20 m", "to": "30 m"}]
    old_stirrups = [stirrups(size="#5", material="own", legs=6, to="30 m")]
    with_bars = changed(named, design={"material": None}, bars=old_bars, stirrups=old_stirrups)
    assert frpbeam.design_beam(with_bars).to_dict() == frpbeam.design_beam(named).to_dict()
    assert "bars[1].from" in problems(frpbeam.load, with_bars)


def test_a_slip_in_the_old_bars_is_still_refused():
    misspelled = stirrups(material="astm-d7957", bend_strenght="400 MPa", to="30 m")
    assert list(problems(frpbeam.design_beam, BARE | {"stirrups": [misspelled]})) == [
        "stirrups[1].bend_strenght"
    ]
    old_bars = [{"material": name, "size": "#5", "depth": "50 mm"} for name in ("astm-d7957", "nothing")]
    assert list(problems(frpbeam.design_beam, BARE | {"bars": old_bars})) == ["bars[2].material"]


def input_from(document, least_depth=False):
    return prepare_input(document, None, least_depth).original


def test_values_that_the_user_has_edited_are_kept(output):
    edited = changed(output, section={"cover": "50 mm"})
    edited["beam"]["supports"][1]["embedment"] = "410 mm"
    again = designed(edited)
    assert again["section"]["cover"] == "50 mm" and "project" not in again
    assert again["beam"]["supports"][1]["embedment"] == "410 mm"
    assert input_from(again)["beam"]["supports"] == ["pin", {"type": "pin", "embedment": "410 mm"}]


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        (["200 mm", "300 mm"], [None, None]),
        (["300 mm", "200 mm"], [None, None]),  # the beam is turned round
        (["200 mm", "200 mm"], [None, "200 mm"]),  # the right end is edited
        ([None, "200 mm", "300 mm", None], [None] * 4),  # a span is added at each end
    ],
)
def test_a_chosen_embedment_is_known_wherever_its_support_has_gone(now, expected):
    supports = [{"width": "1 m", "embedment": each} if each else {"width": "1 m"} for each in now]
    document = changed(
        BARE,
        beam={"spans": ["5 m"] * (len(now) - 1), "supports": supports},
        design={"chosen": {"embedments": ["200 mm", "300 mm"]}},
    )
    assert [each.get("embedment") for each in input_from(document)["beam"]["supports"]] == expected


def test_a_given_embedment_outlives_a_like_one_that_was_chosen():
    record = {"embedments": ["200 mm", "200 mm"], "instead_of": {"embedments": ["200 mm", ""]}}
    supports = [{"type": "fixed", "embedment": "200 mm"}, "free"]
    document = changed(BARE, beam={"supports": supports}, design={"chosen": record})
    assert input_from(document)["beam"]["supports"] == supports


def test_supports_that_the_user_never_listed_follow_the_spans(output):
    assert len(frpbeam.design_beam(changed(output, beam={"spans": ["4 m", "4 m"]})).beam.supports) == 3


def test_an_assumed_grade_and_cover_are_assumed_afresh(output):
    result = frpbeam.design_beam(output, "kds-14-20-68")
    assert {bar.material.name for bar in (*result.beam.layers, *result.beam.stirrups)} == {"kds-14-20-68"}
    assert designed(output | {"units": "US"})["project"]["assumed"] == ["cover 1.5 in"]
    assert has_notice(result, "grade-assumed")


def test_the_users_stirrups_outlive_a_design_that_has_none():
    given = stirrups(size="#3", material="astm-d7957", bend_strength="520 MPa")
    slab = designed(changed(BARE, section={"width": "1 m"}, check={"member": "slab"}, stirrups=[given]))
    assert "stirrups" not in slab and "transverse_bars" in slab
    beam = designed(changed(slab, section={"width": "300 mm"}, check={"member": "beam"}))
    assert beam["stirrups"][0]["bend_strength"] == "520 MPa" and "transverse_bars" not in beam


def test_least_depth_starts_again_from_the_users_height():
    job = changed(BARE, section={"width": "1100 mm", "height": "400 mm"}, beam={"spans": ["3 m"]})
    shallow = designed(job, least_depth=True)
    assert frpbeam.load(shallow).section.height <= 1100 / 3  # flat enough to be taken for a slab
    assert designed(shallow) == shallow and shallow["check"]["member"] == "beam"
    longer = {"spans": ["4 m"]}
    again = designed(changed(shallow, beam=longer), least_depth=True)
    assert again == designed(changed(job, beam=longer), least_depth=True)


def test_a_design_of_version_1_1_keeps_its_end_embedments_and_says_so(output):
    older = changed(output, design={"chosen": None}, beam={"spans": ["4 m", "4 m"]})
    older["beam"]["supports"] = [{"embedment": "450 mm"}, {"embedment": "350 mm"}, "pin"]
    result = frpbeam.design_beam(older)
    assert result.beam.embedment(0) == 450 and result.beam.bearings[1].embedment is None
    assert has_notice(result, "embedment-kept", "450 mm at support 1.")
    assert has_notice(result, "embedment-dropped", "350 mm at support 2")


def test_a_spoiled_record_is_refused_only_by_design(output):
    spoiled = changed(output, design={"chosen": {"bars": "glass"}})
    assert list(problems(frpbeam.design_beam, spoiled)) == ["design.chosen"]
    assert frpbeam.check_beam(frpbeam.load(spoiled)).passed


def test_the_saved_record_keeps_its_meaning():
    original = input_from(FORMAT_1 / "redesign-1.2.toml")
    assert original["beam"] == {"spans": ["5 m"]}
    assert original["section"] == {"width": "300 mm", "height": "750 mm"}
    assert original.keys().isdisjoint({"bars", "side_bars", "check", "project"})
    assert (original["stirrups"][0]["size"], original["stirrups"][0]["bend_radius"]) == ("#4", "50 mm")


def test_the_command_designs_an_edited_output_and_keeps_its_comments(cli, tmp_path):
    original = (EXAMPLES / "floor-beam.toml").read_text("utf-8") + "\n[design]\nmark_price = 0\n"
    (tmp_path / "original.toml").write_text(original, "utf-8")
    assert cli("design", "original.toml", "--out", "first.toml").status == 0
    text = (tmp_path / "first.toml").read_text("utf-8")
    text = text.replace('spans = ["6 m"]', 'spans = ["4 m"]  # the wall has moved')
    (tmp_path / "first.toml").write_text(text, "utf-8")
    assert cli("check", "first.toml").status == 2
    assert cli("design", "first.toml", "--out", "second.toml").status == 0
    frpbeam.save(frpbeam.design_beam(tmp_path / "first.toml").beam, tmp_path / "third.toml")
    expected = designed(example("floor-beam", beam={"spans": ["4 m"]}, design={"mark_price": 0}))
    for name in ("second.toml", "third.toml"):
        saved = (tmp_path / name).read_text("utf-8")
        assert (
            tomllib.loads(saved) == expected and "# the wall has moved" in saved and "# guaranteed" in saved
        )


def test_the_routes_design_an_edited_output(output):
    from fastapi.testclient import TestClient

    from frpbeam.web.server import create_app

    edited = changed(output, section={"height": "400 mm"})
    edited["bars"][0]["to"] = "9 m"
    expected = designed(changed(BARE, section={"height": "400 mm"}))
    client = TestClient(create_app(), base_url="http://127.0.0.1")
    assert client.post("/api/design", json=edited).json()["document"] == expected
    last_line = client.post("/page/design", json=edited).text.splitlines()[-1]
    assert json.loads(last_line)["documents"][0] == expected
