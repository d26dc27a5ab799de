"""What is promised to users for good."""

import ast
import json
import tomllib
from graphlib import TopologicalSorter
from importlib.resources import files

import pytest
import surface
from helpers import ROOT
from pytest import approx

import frpbeam

LAYERS = [
    "model",
    "reinforcement",
    "mechanics",
    "actions",
    "methods",
    "codes",
    "checks",
    "analysis",
    "detailing",
    "files",
    "design",
    "studies",
    "report",
    "web",
    "cli",
]


@pytest.mark.slow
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


def saved(name):
    beam = frpbeam.load(surface.FIXTURES / f"{name}-1.1.toml")
    assert beam.to_dict() == tomllib.loads((surface.FIXTURES / f"{name}-1.1.toml").read_text("utf-8"))
    return beam


def test_files_of_version_1_1_keep_their_meaning():
    girder, pile, polygon, slab = map(saved, ("girder", "pile", "polygon", "slab"))
    assert girder.section.area == 1600 * 180 + 2 * 220 * 520 + 1000 * 200
    assert (girder.bearings[1].stiffness, girder.bearings[1].settlement) == (800e3, 5)
    reactions = frpbeam.check_beam(girder).reactions
    for case, total in (("earth", 10 * 18_000 / 2), ("wind", -1.5 * 3 * 18_000)):
        extreme = "max" if total > 0 else "min"
        assert sum(getattr(each.cases[case], extreme) for each in reactions) == approx(total, rel=0.01)
    assert frpbeam.analyse_service(girder).creep == 2
    assert (pile.layers[0].depth, frpbeam.analyse_section(pile).axial) == (530, 500e3)
    assert [(x.axial, x.moment, x.passed) for x in frpbeam.interaction(pile).forces] == [
        (900e3, -120e6, True)
    ]
    assert polygon.section.area == approx(300 * 500 - 80 * 150 / 2)
    transverse = next(x for x in frpbeam.check_beam(slab).checks if x.id == "transverse-area")
    assert transverse.capacity == approx(2 * 129 / (200 * 200))


def test_every_key_is_in_a_saved_file():
    def names(value):
        if isinstance(value, dict):
            return set(value).union(*map(names, value.values()))
        return set().union(*map(names, value)) if isinstance(value, list) else set()

    paths = [*surface.FIXTURES.glob("*.toml"), *surface.FIXTURES.glob("*.json")]
    schema = frpbeam.json_schema()
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table["properties"]}
    assert keys - names([frpbeam.load(each).to_dict() for each in paths]) == set()


def imports_by_module():
    """Return the package's modules that each one imports, at the top or inside a function."""
    source = ROOT / "src"
    paths = {
        ".".join(path.relative_to(source).with_suffix("").parts).removesuffix(".__init__"): path
        for path in source.rglob("*.py")
    }
    found = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                found[module].update(alias.name for alias in node.names if alias.name in paths)
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                for alias in node.names:
                    submodule = f"{node.module}.{alias.name}"
                    found[module].add(submodule if submodule in paths else node.module)
    # The package's own `__init__` only names the public interface, and loads it on first use.
    return {module: imported & paths.keys() - {"frpbeam"} for module, imported in found.items()}


def test_a_folder_imports_only_from_those_before_it():
    imports = imports_by_module()
    assert "frpbeam.files.workbooks.marks" in imports["frpbeam.files.workbooks.xls"]
    for module in imports.keys() - {"frpbeam", "frpbeam.__main__"}:
        allowed = LAYERS[: LAYERS.index(module.split(".")[1]) + 1]
        for imported in imports[module]:
            assert imported.split(".")[1] in allowed, f"{module} imports {imported}"


def test_no_modules_import_each_other():
    imports = imports_by_module()
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)
