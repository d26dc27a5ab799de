from helpers import CODES, EXAMPLES, changed, example
from hypothesis import given, settings
from hypothesis import strategies as st
from random_beams import random_beam

import frpbeam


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
        assert option.cost >= result.best.cost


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
