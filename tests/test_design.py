from itertools import product

import pytest
from helpers import CODES, EXAMPLES, changed, check_of, example, uniform
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from random_beams import random_beam

import frpbeam
from frpbeam.codes.standard import find_code
from frpbeam.design.reinforcement import NO_BARS, Catalogue
from frpbeam.methods.terms import untraced


def design_of(document, code=None, **options):
    return frpbeam.design_beam(frpbeam.load(document), code, **options)


@settings(max_examples=settings.default.max_examples // 2)
@given(st.integers(0, 10**6), st.sampled_from(CODES), st.sampled_from(["SI", "US"]))
def test_what_design_writes_passes_check(tmp_path, seed, code, units):
    document = changed(random_beam(seed), bars=None, stirrups=None, units=units, design={"material": "glass"})
    result = design_of(document, code)
    assert result.found != bool(result.blocked_by)
    for option in (result.best, *result.alternatives) if result.found else ():
        frpbeam.save(option.beam, tmp_path / "d.toml")
        assert frpbeam.check_beam(frpbeam.load(tmp_path / "d.toml")).passed
        assert option.weight >= result.best.weight


@pytest.mark.parametrize(
    ("code", "spans", "load"), [(CODES[0], 1, 8), (CODES[1], 2, 5), (CODES[2], 2, 4), (CODES[3], 1, 4)]
)
def test_design_equals_an_exhaustive_search(code, spans, load):
    document = example(
        "floor-beam",
        section={"width": "230 mm", "height": "420 mm"},
        beam={"spans": ["5 m"] * spans, "supports": None},
        loads=[uniform(load), uniform(load / 2, "live")],
        design={"sizes": ["#6", "#8"], "stirrup_sizes": ["#4"], "layers": 3 - spans},
    )
    beam = frpbeam.load(document)
    catalogue, weights = Catalogue(beam, find_code(code)(beam, untraced, False)), []
    for links in (links for family in catalogue.link_families() for links in family[:8]):
        tops = catalogue.bars("top", links) if links.stirrups or spans > 1 else [NO_BARS]
        for bottom, top in product(catalogue.bars("bottom", links), tops):
            if check_of(
                changed(document, bars=[*bottom.tables, *top.tables], stirrups=list(links.tables)), code
            ).passed:
                weights.append(bottom.weight + top.weight + links.weight)
    assert design_of(document, code).best.weight == approx(min(weights))


def test_least_depth_is_the_least():
    result = design_of(example("floor-beam"), least_depth=True)
    assert result.found and result.height < 550
    assert not design_of(example("floor-beam", section={"height": f"{result.height - 25} mm"})).found


def test_a_slab_gets_spacings_and_a_cantilever_top_bars():
    slab = design_of(example("slab-strip", bars=None))
    assert (
        all(layer["spacing"].endswith(" in") for layer in slab.beam.to_dict()["bars"])
        and slab.best.stirrups == "none"
    )
    layers = design_of(
        example("floor-beam", beam={"spans": ["2.5 m"], "supports": ["fixed", "free"]})
    ).beam.layers
    assert max(layers, key=lambda layer: layer.area).depth < 275


def test_no_design_says_what_blocks(cli, tmp_path):
    run = cli("design", example("floor-beam", section={"height": "300 mm"}))
    assert run.status == 1 and "Long-term deflection" in run.out and "Deepen" in run.out
    assert [path.name for path in tmp_path.iterdir()] == ["beam.json"]
    assert design_of(example("floor-beam", section={"width": "100 mm"})).blocked_by[0].id == "bar-fit"


def test_design_writes_a_new_file_and_never_an_old_one(cli, tmp_path):
    (tmp_path / "b.toml").write_bytes(original := (EXAMPLES / "floor-beam.toml").read_bytes())
    assert [cli("design", "b.toml").status for _ in range(2)] == [0, 0]
    assert cli("check", "b-designed-2.toml").status == 0
    assert "# guaranteed" in (tmp_path / "b-designed.toml").read_text()
    assert (
        cli("design", "b.toml", "--out", "b.toml").status == 2
        and (tmp_path / "b.toml").read_bytes() == original
    )
