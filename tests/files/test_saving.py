"""Saving keeps every comment, with the entry that it was written for, and takes whatever `load` took."""

import copy
import datetime
import json
import os
import random
import re
import tomllib
from decimal import Decimal
from pathlib import Path

import numpy as np
import pint
import pytest
from fastapi.testclient import TestClient
from helpers import EXAMPLES, worked

import frpbeam
from frpbeam.files.beam_file import to_toml
from frpbeam.web.server import create_app

FLOOR_BEAM = (EXAMPLES / "floor-beam.toml").read_text("utf-8")
FLOOR_COMMENTS = re.findall(r"# .*", FLOOR_BEAM)
LOADS = """name = "B1"

# ---- Loads ----

# screed
[[loads]]
case = "dead"
uniform = "12 kN/m"  # from the architect
# to be confirmed

[[loads]]  # cars
case = "live"
uniform = "9 kN/m"
"""
BANNER, SCREED, CARS = re.split(r"(?=# screed)|\n(?=.*# cars)", LOADS)
DEAD, LIVE = tomllib.loads(LOADS)["loads"]
POINT = {"point": "5 kN", "at": "1 m"}


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ([LIVE, DEAD], f"{CARS}\n{SCREED}"),
        ([POINT, DEAD, LIVE], f'[[loads]]\npoint = "5 kN"\nat = "1 m"\n\n{SCREED}\n{CARS}'),
        ([LIVE, DEAD | {"uniform": "15 kN/m"}], f"{CARS}\n{SCREED.replace('12', '15')}"),
        (
            [LIVE],
            '# Removed: [[loads]] case = "dead" uniform = "12 kN/m"\n'
            f"# screed\n# from the architect\n# to be confirmed\n\n{CARS}",
        ),
    ],
    ids=["reordered", "added", "moved-and-edited", "removed"],
)
def test_comments_follow_their_entries(loads, expected):
    assert to_toml({"name": "B1", "loads": loads}, LOADS) == BANNER + expected


def test_comments_follow_the_items_of_a_list():
    text = 'spans = [  # west to east\n    "6 m",  # hall\n    # over the door\n    "4 m"  # lobby\n]\n'
    assert to_toml({"spans": ["2 m", "4 m"]}, text).splitlines() == [
        "spans = [  # west to east",
        '    "2 m",  # hall',
        "    # over the door",
        '    "4 m",  # lobby',
        "]",
    ]
    assert to_toml({"spans": ["4 m"]}, text).splitlines()[1:-1] == [
        "    # over the door",
        '    "4 m",  # lobby',
        '    # Removed: "6 m"',
        "    # hall",
    ]


class RandomFile:
    """TOML in every style, where a comment names the `id` of the entry that it was written for."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.comments, self.serial = [], 0

    def comment(self, owner=""):
        self.comments.append(f"# note {len(self.comments)} of <{owner}> {self.pick('', '[x] = 1', 'it`s')}.")
        return self.comments[-1]

    def pick(self, *options):
        return self.random.choice(options)

    def line(self, text, owner=""):
        above = f"{self.comment(owner)}\n" if self.random.random() < 0.3 else ""
        return above + text + (f"  {self.comment(owner)}\n" if self.random.random() < 0.4 else "\n")

    def value(self, owner):
        if self.random.random() < 0.2:
            items = [self.line(self.pick("1,", "'#',", "[2, 3],", "{a = 1},"), owner) for _ in range(3)]
            return f"[\n{''.join(items)}]"
        return self.pick("1.0", '"#8"', "'a]'", '"""a\n# b\\"\n"""', "[1, 2]", "{x = 1, y.z = '='}", "true")

    def pairs(self, owner=""):
        keys = self.random.sample(["a", "b", '"c.d"', "e.f", "e . g"], self.random.randint(0, 3))
        return "".join(self.line(f"{key} = {self.value(owner)}", owner) for key in keys)

    def section(self, header):
        gap = self.pick("", "\n", "\n") or (f"\n{self.comment()}\n\n" if self.random.random() < 0.3 else "")
        if not header.startswith("[["):
            return gap + self.line(header) + self.pairs()
        self.serial += 1
        owner = f"e{self.serial}"
        marks = "".join(f'{key} = "{owner}"\n' for key in ("id", "name", "case"))
        inner = self.line(f"[{header[2:-2]}.sub]") if self.random.random() < 0.2 else ""
        return gap + self.line(header, owner) + marks + self.pairs(owner) + inner

    def text(self):
        headers = ["[t]", "[m.one]", "[ m.'t w o' ]", *["[[loads]]"] * 4, *["[[bars]]"] * 2, "[[k.list]]"]
        chosen = self.random.sample(headers, self.random.randint(1, len(headers)))
        return "format = 1\n" + self.pairs() + "".join(map(self.section, chosen))

    def edit(self, value):
        """Add, remove, replace or reorder, at some depth. An entry keeps its marks."""
        new = self.pick(2, 'x\x1b\x7f"', [], {}, [4, 5], {"p": {"q": 1}}, [{"fresh": 1}, {"fresh": {"r": 2}}])
        is_list = isinstance(value, list)
        places = list(range(len(value))) if is_list else [k for k in value if k not in ("id", "name", "case")]
        action = self.pick("add", "remove", "replace", "shuffle", *["descend"] * 4) if places else "add"
        place = self.pick(*places) if places else 0
        if action == "add" and is_list:
            value.insert(self.random.randint(0, len(value)), {"fresh": self.random.random()})
        elif action == "add":
            value[self.pick("new", "n w")] = new
        elif action == "remove":
            del value[place]
        elif action == "shuffle" and is_list:
            self.random.shuffle(value)
        elif action == "descend" and isinstance(value[place], dict | list):
            self.edit(value[place])
        else:
            value[place] = {"fresh": 0} if is_list else new


def entry_around(text, comment):
    """The text of the [[entry]] that holds a comment, or that the comment is directly above."""
    blocks = re.split(r"^(?=\[\[)", text, flags=re.M)
    index = next(n for n, block in enumerate(blocks) if comment in block)
    rest = blocks[index][blocks[index].index(comment) :]
    is_above = f"\n{comment}" in blocks[index] and all(line.startswith("#") for line in rest.splitlines())
    return "".join(blocks[index : index + 1 + is_above])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(0, 400, 100))
def test_any_edit_of_any_layout_keeps_the_data_and_every_comment(seed):
    for file in map(RandomFile, range(seed, seed + 100)):
        text = file.text()
        document = tomllib.loads(text)
        assert to_toml(document, text) == text
        for _ in range(2):  # a saved file is edited again
            document = copy.deepcopy(document)
            for _ in range(file.random.randint(1, 4)):
                file.edit(document)
            document["format"] = 1
            text = to_toml(document, text)
            assert tomllib.loads(text) == document and "Kept from the earlier file" not in text
            assert [text.count(comment) for comment in file.comments] == [1] * len(file.comments)
            for comment in file.comments:
                owner = re.search("<(.*)>", comment)[1]
                if f'"id": "{owner}"' in json.dumps(document):
                    assert f'\nid = "{owner}"' in entry_around(text, comment)


def edited_floor_beam():
    document = tomllib.loads(FLOOR_BEAM)
    document["loads"] = [document["loads"][1], {"case": "dead", "point": "5 kN", "at": "1 m"}]
    document["bars"].reverse()
    del document["check"], document["section"]["shape"]
    return document


def holds_the_floor_beams_comments(text):
    return len(FLOOR_COMMENTS) == 18 and all(text.count(comment) == 1 for comment in FLOOR_COMMENTS)


def test_a_loaded_beam_is_saved_as_it_was_written(tmp_path):
    frpbeam.save(frpbeam.load(EXAMPLES / "floor-beam.toml"), tmp_path / "b.toml")
    assert (tmp_path / "b.toml").read_text("utf-8") == FLOOR_BEAM


def test_an_edited_dict_saved_over_its_file(tmp_path):
    (path := tmp_path / "b.toml").write_text(FLOOR_BEAM, "utf-8")
    frpbeam.save(frpbeam.load(edited_floor_beam()), path)
    text = path.read_text("utf-8")
    assert tomllib.loads(text) == edited_floor_beam() and holds_the_floor_beams_comments(text)
    assert "count = 4                     # or spacing" in text


@pytest.mark.parametrize("replaced", ['name = "x"  # mine\n', "not = = TOML  # mine\n", "# mine"])
def test_the_comments_of_a_replaced_file_are_kept_too(replaced, tmp_path):
    (path := tmp_path / "b.toml").write_text(replaced)
    for _ in range(2):
        frpbeam.save(frpbeam.load(EXAMPLES / "floor-beam.toml"), path)
        assert path.read_text("utf-8") == f"{FLOOR_BEAM}\n# Kept from the earlier file:\n# mine\n"


def test_design_keeps_the_comments(cli, tmp_path):
    extra = '[[bars]]  # spare\nmaterial = "gfrp"\nsize = "#3"\ndepth = "300 mm"\n\n[[stirrups]]'
    (tmp_path / "b.toml").write_text(FLOOR_BEAM.replace("[[stirrups]]", extra), "utf-8")
    assert cli("design", "b.toml").status == 0
    text = (tmp_path / "b-designed.toml").read_text("utf-8")
    assert holds_the_floor_beams_comments(text) and "# spare" in text
    assert 'face = "bottom"               # or depth' in text


def test_the_page_keeps_the_comments():
    client = TestClient(create_app(), base_url="http://127.0.0.1:8765")
    text = client.post("/api/save", json={"document": edited_floor_beam(), "text": FLOOR_BEAM}).text
    assert tomllib.loads(text) == edited_floor_beam() and holds_the_floor_beams_comments(text)


@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_save_takes_whatever_load_took(suffix, tmp_path):
    units = pint.UnitRegistry()
    document = worked(
        name=Path("B1"),
        project={"date": datetime.date(2026, 1, 31), "title": np.str_("a\x1b\xa0b"), "assumed": ("x",)},
        concrete={"fc": 35 * units.MPa},
        beam={"spans": np.array([6.0, 5.0]) * units.m, "self_weight": np.False_},
        check={"sustained_live_share": np.float32(0.3), "kb": Decimal("1.2"), "time_factor": np.array(2.0)},
    )
    document["bars"][0]["count"] = np.int64(4)
    beam = frpbeam.load(document)
    frpbeam.save(beam, tmp_path / f"b.{suffix}")
    again = frpbeam.load(tmp_path / f"b.{suffix}")
    saved = again.to_dict()
    assert (again.spans, again.layers, again.concrete) == ((6000, 5000), beam.layers, beam.concrete)
    assert saved["check"] == {"sustained_live_share": 0.3, "kb": "1.2", "time_factor": 2.0}
    assert (saved["name"], saved["project"]["date"], saved["bars"][0]["count"]) == ("B1", "2026-01-31", 4)
    assert saved["beam"]["self_weight"] is False


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such modes")
@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_overwriting_keeps_the_mode(mode, tmp_path):
    beam = frpbeam.load(worked())
    for path in (paths := (tmp_path / "b.toml", tmp_path / "t.xlsx")):
        path.touch()
        path.chmod(mode)
    frpbeam.save(beam, paths[0])
    frpbeam.write_table(frpbeam.check_beam(beam), paths[1])
    assert [(path.stat().st_mode & 0o777, path.stat().st_size > 0) for path in paths] == [(mode, True)] * 2
