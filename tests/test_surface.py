"""What is promised to users for good."""

import ast
import json
import tomllib
from importlib.resources import files

import pytest
import surface
from helpers import ROOT
from pytest import approx

import frpbeam

LAYERS = [
    "model",
    "mechanics",
    "actions",
    "methods",
    "codes",
    "analysis",
    "design",
    "files",
    "studies",
    "report",
    "web",
    "cli",
]


def test_the_public_surface_changes_only_on_purpose():
    assert surface.surface() == json.loads(surface.SNAPSHOT.read_text("utf-8"))


def test_the_package_ships_its_types_and_schema():
    assert files("frpbeam").joinpath("py.typed").is_file()
    shipped = json.loads(files("frpbeam").joinpath("beam.schema.json").read_text("utf-8"))
    assert {name: list(table["properties"]) for name, table in shipped["$defs"].items()} == {
        name: list(table["properties"]) for name, table in frpbeam.json_schema()["$defs"].items()
    }


@pytest.mark.parametrize("name", ["every-key.toml", "designed.toml", "slab.json"])
def test_format_1_files_open_whole(name):
    text = (surface.FIXTURES / name).read_text("utf-8")
    beam = frpbeam.load(surface.FIXTURES / name)
    assert beam.to_dict() == (json.loads if name.endswith("json") else tomllib.loads)(text)
    assert frpbeam.check_beam(beam).checks and frpbeam.analyse_beam(beam).failure.load_factor > 1


def test_format_1_keys_keep_their_meaning():
    beam = frpbeam.load(surface.FIXTURES / "every-key.toml")
    assert [(layer.area, layer.depth) for layer in beam.layers[:2]] == [
        approx((1530, 600 - 40 - 12.7 - 12.7)),
        approx((1800, 60)),
    ]
    assert [load.value for load in beam.loads] == approx([10, 2.7, 20e3])


def test_imports_go_one_way():
    for rank, layer in enumerate(LAYERS):
        for path in (ROOT / "src" / "frpbeam" / layer).glob("*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.level == 2 and node.module:
                    assert node.module.split(".")[0] in LAYERS[:rank], f"{path.name} imports {node.module}"
