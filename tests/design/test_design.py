"""The bars that `design` chooses pass their checks, can be built, and are economical."""

import gc
from itertools import pairwise

import pytest
from cages import clashes, faults_of, price
from helpers import CODES, EXAMPLES, ROOT, changed, example, has_notice, point, uniform
from pytest import approx
from random_beams import random_beam
from random_jobs import continuous_beam, random_job, small_job

import frpbeam
from frpbeam.design.joining import joined
from frpbeam.model.bars import Layer
from frpbeam.reinforcement.cage import cage_of


def design_of(document, code=None, **options):
    return frpbeam.design_beam(frpbeam.load(document), code, **options)


@pytest.fixture(scope="module")
def tee():
    return design_of(example("continuous-tee"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3, 7, 14, 19, 20, 23, 24, 34, 38, 41, 49])
def test_a_random_job_gets_a_sound_design_or_a_reason(seed, tmp_path):
    result = design_of(random_job(seed))
    assert result.found != bool(result.blocked_by and result.advice)
    for option in (result.best, *result.alternatives) if result.found else ():
        frpbeam.save(option.beam, tmp_path / "d.toml")
        assert faults_of(frpbeam.load(tmp_path / "d.toml")) == []
        assert result.best.cost <= option.cost <= 1.3 * result.best.cost


@pytest.mark.parametrize("seed", [8, 10, 21, 1107])
def test_an_odd_beam_gets_a_design_that_passes_or_a_reason(seed):
    document = changed(random_beam(seed), bars=None, stirrups=None, design={"material": "glass"})
    result = design_of(document, CODES[0])
    assert frpbeam.check_beam(result.beam).passed if result.found else result.blocked_by


def test_the_plain_check_sees_a_clash():
    crowded = example("floor-beam")
    crowded["bars"][0] |= {"count": 9}
    assert clashes(frpbeam.load(crowded)) == ["a row is too wide at 3000"]


@pytest.mark.parametrize(("seed", "least"), [(0, 13.73), (1, 53.46), (2, 33.69), (5, 57.08)])
def test_design_is_within_three_percent_of_an_exhaustive_search(seed, least):
    """The least prices are those of `exhaustive` in tests/support/cages.py, which is too slow to run here."""
    best = design_of(small_job(seed)).best
    assert best.cost == approx(price(best.beam), rel=1e-3)
    assert best.cost == approx(least, rel=0.03)


def test_curtailing_saves_weight(tee):
    whole = design_of(example("continuous-tee", design={"curtail": False}))
    assert {(bar.start, bar.end) for bar in whole.beam.layers} == {(0, whole.beam.length)}
    assert len(whole.beam.stirrups) == 1
    assert tee.best.weight < 0.85 * whole.best.weight and tee.best.marks <= 20


def test_a_symmetrical_beam_gets_symmetrical_bars(tee):
    beam = tee.beam  # but for its laps, as a symmetrical set of them may need one piece more
    unlapped = [run[0].layer._replace(end=run[-1].layer.end) for run in cage_of(beam).runs]
    for parts in ([(x.depth, x.area, x.start, x.end) for x in unlapped],
                  [(x.spacing, x.area, x.start, x.end) for x in beam.stirrups]):  # fmt: skip
        own = sorted((*kind, round(start), round(end)) for *kind, start, end in parts)
        mirrored = (
            (*kind, round(beam.length - end), round(beam.length - start)) for *kind, start, end in parts
        )
        assert own == sorted(mirrored)


def test_lengths_and_spacings_are_round(tee):
    inside = [bar for bar in tee.beam.layers if bar.start > 0 and bar.end < tee.beam.length]
    assert inside and all(
        (bar.end - bar.start) / 152.4 == approx(round((bar.end - bar.start) / 152.4)) for bar in inside
    )
    assert all(zone.spacing / 25.4 == approx(round(zone.spacing / 25.4)) for zone in tee.beam.stirrups)
    assert max(bar.length for bar in frpbeam.detail_beam(tee.beam).bars) <= 40 * 304.8 + 0.01
    assert tee.beam.side_bars.spacing >= 4 * 25.4 - 0.01 and not tee.check.requirements


def test_bottom_bars_lap_at_a_support_and_top_bars_in_a_span():
    beam = design_of(changed(continuous_beam(3), beam={"spans": ["7 m"] * 2, "supports": None})).beam
    half = beam.section.height / 2
    laps = [(lap.left.layer.depth > half, (lap.start + lap.end) / 2) for lap in cage_of(beam).laps]
    assert [at for is_bottom, at in laps if is_bottom] == [approx(7000, abs=100)]
    assert all(abs(at - 7000) > 2500 for is_bottom, at in laps if not is_bottom) and len(laps) > 1


def test_prices_steer_the_choice():
    def chosen(**prices):
        return design_of(example("floor-beam", design=prices)).best

    free_marks, few_marks = chosen(mark_price=0), chosen(mark_price=100)
    assert few_marks.marks == 4 < free_marks.marks and few_marks.weight > free_marks.weight
    assert chosen(price_per_kg=2).cost == approx(2 * chosen().cost)


def test_only_the_users_sizes_are_used():
    sizes = {"sizes": ["Ø16", "Ø20"], "stirrup_sizes": ["Ø10"]}
    beam = design_of(example("floor-beam", design=sizes)).beam
    assert {bar.diameter for bar in beam.layers} <= {16, 20} and {x.diameter for x in beam.stirrups} == {10}


def test_bars_that_cannot_be_anchored_straight_are_hooked():
    """A hook of #4 takes (0.85 × 1000/3.1) × 12.7/√35 = 589 mm, and the wall has 660 less its cover."""
    beam = {"spans": ["2 m"], "supports": [{"type": "fixed", "width": "660 mm"}, "free"]}
    result = design_of(example("floor-beam", beam=beam, loads=[uniform(20)], design={"sizes": ["#4"]}))
    assert {bar.hooks[0] for bar in result.beam.layers if bar.depth < 275} == {True}
    assert result.beam.embedment(0) == 330 - 40 and not has_notice(result, "embedment-relies-on-spare-area")


def built_in(width, span, **changes):
    beam = {"spans": [span], "supports": [{"type": "fixed", "width": width}, "free"]}
    sizes = {"sizes": ["Ø12", "Ø16", "Ø20", "Ø25"], "stirrup_sizes": ["Ø10", "Ø12"]}
    return example("floor-beam", beam=beam, design=sizes, **changes)


def test_a_short_embedment_is_not_met_by_adding_bars_and_the_idle_face_stays_light():
    changes = {
        "section": {"width": "350 mm", "height": "600 mm"},
        "loads": [uniform(15), uniform(10, "live"), point(30, 2400)],
    }
    assert design_of(built_in("500 mm", "2.5 m", **changes)).blocked_by[0].id == "embedment"
    result = design_of(built_in("750 mm", "2.5 m", **changes))
    assert result.best.bottom == "2 × Ø12" and not faults_of(result.beam)


@pytest.mark.slow
def test_bars_are_not_multiplied_to_shorten_their_embedment():
    """Sixteen bars once went 160 mm into this 200 mm wall. The shortest hook needs 230 mm."""
    result = frpbeam.design_beam(ROOT / "tests/fixtures/verdicts/G15-csa-no-least-length-design.toml")
    assert not result.found and result.blocked_by[0].id == "embedment"
    assert result.blocked_by[0].utilisation >= 230 / 160


def test_the_readmes_beam_is_one_that_a_detailer_would_sign():
    document = {
        "concrete": {"fc": "35 MPa"},
        "section": {"width": "300 mm", "height": "550 mm", "cover": "40 mm"},
        "beam": {"spans": ["6 m", "6 m"]},
        "loads": [uniform(12), uniform(9, "live")],
        "design": {"material": "astm-d7957"},
    }
    beam = design_of(document).beam
    for bending in ("sagging", "hogging"):
        diameters = [layer.diameter for layer in beam.section.tension_layers(beam.layers, bending)]
        assert min(diameters) >= 0.58 * max(diameters)
    assert max(map(len, cage_of(beam).runs)) == 2  # 12.3 m of bar needs only one lap
    for one, other in pairwise(zone.spacing for zone in beam.stirrups):
        assert one == other or min(one, other) <= 0.8 * max(one, other)


def test_hanger_bars_that_are_never_in_tension_lap_by_forty_diameters():
    document = example(
        "floor-beam",
        section={"width": "450 mm", "height": "1100 mm"},
        beam={"spans": ["13 m"], "supports": None},
    )
    beam = design_of(document).beam
    (lap,) = (lap for lap in cage_of(beam).laps if lap.left.layer.depth < 550)
    least = 40 * lap.left.layer.diameter
    assert least <= lap.end - lap.start < least + 300  # the lap and each piece are rounded up to 100 mm


def test_a_balcony_gets_one_set_of_bars():
    """The wall has 360 mm for the bars, so it is their anchorage that sets the spacing."""
    section = {"width": "1000 mm", "height": "180 mm", "cover": "25 mm"}
    document = built_in("400 mm", "1.5 m", section=section, loads=[uniform(1.5), uniform(4, "live")])
    assert design_of(document | {"check": {"member": "slab"}}).best.top == "Ø12 at 225 mm"


@pytest.mark.slow
def test_the_stirrups_bend_is_kept():
    given = {"material": "gfrp", "diameter": "10 mm", "spacing": "200 mm"}
    given |= {"bend_radius": "60 mm", "bend_strength": "620 MPa"}
    beam = design_of(example("floor-beam", stirrups=[given], design={"stirrup_sizes": ["Ø12"]})).beam
    assert {(zone.bend_radius, zone.bend_strength) for zone in beam.stirrups} == {(6 * 12, 620)}
    weak = design_of(example("floor-beam", stirrups=[given | {"bend_strength": "350 MPa"}]))
    least = 0.6 * 96_000 / 129  # of a #4; a #5 with so wide a bend needs a web of 302 mm
    assert weak.blocked_by[0].utilisation == approx(least / 350) and "bend_strength" in weak.advice


def test_whole_bars_that_cannot_be_lapped_say_so():
    """They are 12 m between centres, and so over the stock length only with their embedment."""
    document = example(
        "floor-beam",
        section={"width": "250 mm", "height": "650 mm"},
        beam={"spans": ["8 m", "4 m"], "supports": None},
        loads=[uniform(12), uniform(4, "live")],
        design={"sizes": ["Ø25"], "layers": 1, "curtail": False},
    )
    result = design_of(document)
    assert has_notice(result, "longer-than-stock")
    detail = frpbeam.detail_beam(result.beam)
    assert detail.check_passed and has_notice(detail, "longer-than-stock")


@pytest.mark.slow
def test_a_large_beam_keeps_to_twenty_marks():
    assert design_of(continuous_beam(11)).best.marks <= 20


def test_a_beam_with_top_bars_has_stirrups_to_hold_them():
    light = example("floor-beam", beam={"spans": ["4 m"] * 2, "supports": None}, loads=[uniform(1)])
    assert design_of(light, "csa-s806-12").beam.stirrups


def test_bars_of_two_peaks_are_joined_only_where_they_meet():
    def bars(count, start, end):
        return Layer(None, 200.0 * count, 60, 16, count, start=start, end=end)

    peaks = [bars(2, 1000, 6000), bars(2, 2000, 4000)], [bars(3, 5500, 9000)], [bars(2, 9200, 14000)]
    found = [(bar.count, bar.area, bar.start, bar.end) for bar in joined(peaks, 300)]
    assert found == [(2, 400, 1000, 14000), (2, 400, 2000, 4000), (1, 200, 5500, 9000)]


def test_progress_is_reported_and_ends_complete():
    calls = []
    design_of(example("floor-beam"), progress=lambda done, total: calls.append((done, total)))
    assert [done for done, _ in calls] == list(range(1, len(calls) + 1)) and len(calls) > 3
    assert all(done < total for done, total in calls[:-1]) and calls[-1][0] == calls[-1][1]


@pytest.mark.slow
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
    assert design_of(example("floor-beam", section={"width": "100 mm"})).blocked_by[0].id == "stirrup-fit"


def test_design_writes_a_new_file_and_never_an_old_one(cli, tmp_path):
    (tmp_path / "b.toml").write_bytes(original := (EXAMPLES / "floor-beam.toml").read_bytes())
    assert [cli("design", "b.toml").status for _ in range(2)] == [0, 0]
    assert cli("check", "b-designed-2.toml").status == 0
    assert "# guaranteed" in (tmp_path / "b-designed.toml").read_text()
    assert (
        cli("design", "b.toml", "--out", "b.toml").status == 2
        and (tmp_path / "b.toml").read_bytes() == original
    )


def test_a_grade_that_the_file_does_not_name_is_called_assumed():
    bare = {
        "concrete": {"fc": "35 MPa"},
        "section": {"width": "300 mm", "height": "450 mm", "cover": "40 mm"},
        "beam": {"spans": ["4 m"]},
        "loads": [{"uniform": "10 kN/m"}],
    }
    assert has_notice(frpbeam.design_beam(frpbeam.load(bare)), "grade-assumed", "astm-d7957")
    named = bare | {"design": {"material": "ASTM D7957"}}
    assert not has_notice(frpbeam.design_beam(frpbeam.load(named)), "grade-assumed")


def test_a_design_leaves_the_garbage_collector_as_it_was():
    before = gc.get_threshold()
    assert frpbeam.design_beam(example("floor-beam")).found
    assert gc.get_threshold() == before
