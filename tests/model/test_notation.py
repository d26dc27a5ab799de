"""What engineers type is read as they mean it, or refused with the choice to make."""

import json
import math
import tomllib

import jsonschema
import pytest
from helpers import INCH, INPUTS, KIP, changed, check_of, example, point, problems, row, uniform, worked
from pytest import approx

import frpbeam
from frpbeam.model.units import parse_quantity

G = 9.80665
PLF = KIP / 1000 / (12 * INCH)


def with_bars(*entries, **changes):
    return worked(bars=[{"material": "gfrp", "depth": "440 mm", **e} for e in entries], **changes)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("18'-6\"", "length", 222 * INCH),
        ("18′ 6 1/2″", "length", 222.5 * INCH),
        ("10'-6", "length", 126 * INCH),
        ("18'-6''", "length", 222 * INCH),
        ('1½"', "length", 1.5 * INCH),
        ("1¹/₂ in", "length", 1.5 * INCH),
        ("3/4 in.", "length", 0.75 * INCH),
        ("1'200 mm", "length", 1200),
        ("280 kg/cm2", "stress", 2.8 * G),
        ("500 Kgf", "force", 500 * G),
        ("2400 kg/m3", "unit_weight", 2400 * G / 1e9),
        ("2 tf/m", "line_load", 2 * G),
        ("12 kN/ml", "line_load", 12),
        ("12 kN/m run", "line_load", 12),
        ("19 1/2 ft", "length", 234 * INCH),
        ("12 kN/rm", "line_load", 12),
        ("50 lb/sft", "pressure", 50 * PLF / (12 * INCH)),
        ("250 daN/m²", "pressure", 2.5e-3),
        ("12 kilonewton / meter", "line_load", 12),
        ("603 millimeter ** 2", "area", 603),
    ],
)
def test_quantities_as_drawings_and_other_countries_write_them(text, kind, value):
    assert parse_quantity(text, kind) == approx(value)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *((f"1 kN/{unit}", "line_load") for unit in ("qm", "Em", "pm", "hm", "dam", "mtr", "ly", "rd")),
        ("50 lb/sft", "line_load"),
        ("1 ton_force", "force"),
        ("1 tons", "force"),
        ("10³ mm", "length"),
        ("1 11 kN", "force"),
    ],
)
def test_no_unit_is_guessed(text, kind):
    with pytest.raises(ValueError, match="not a unit|does not measure|differs by country"):
        parse_quantity(text, kind)


@pytest.mark.parametrize(
    ("entry", "area", "diameter"),
    [
        ({"size": "4-#8"}, 4 * 510, 25.4),
        ({"count": "4 No. 8"}, 4 * 510, 25.4),
        ({"size": "(4) #8", "count": 4}, 4 * 510, 25.4),
        ({"size": "4Ø25"}, math.pi * 25**2, 25),
        ({"size": "4HA25"}, math.pi * 25**2, 25),
        ({"size": '4 Ø 3/4"'}, math.pi * 19.05**2, 19.05),
        ({"size": 'Ø3/8"', "count": 4}, math.pi * 9.525**2, 9.525),
        ({"size": '4Ø1"'}, math.pi * 25.4**2, 25.4),
        ({"size": 'Ø1/2" @ 150'}, math.pi * 12.7**2 / 2, 12.7),
        ({"size": "T16-150 B1"}, 2 * math.pi * 64, 16),
        ({"size": "3T12"}, 3 * math.pi * 36, 12),
        ({"size": "3-15M"}, 3 * 199, 15.9),
        ({"size": "#13", "count": 2}, 2 * 129, 12.7),
        ({"diameter": "Ø12 mm", "count": 2}, 2 * math.pi * 36, 12),
        ({"size": '#5 @ 12" o.c.'}, 199 * 300 / (12 * INCH), 15.9),
        ({"size": "T12-150"}, 2 * math.pi * 36, 12),
        ({"size": "Ø12 c/15"}, 2 * math.pi * 36, 12),
        ({"size": "#5", "spacing": "150 c/c"}, 2 * 199, 15.9),
    ],
)
def test_callouts(entry, area, diameter):
    is_spaced = "spacing" in entry or any(mark in entry.get("size", "") for mark in ("@", "-150", "c/"))
    document = with_bars(entry, stirrups=None, check={"member": "slab"} if is_spaced else {})
    beam = frpbeam.load(document)
    assert (beam.layers[0].area, beam.layers[0].diameter) == approx((area, diameter))
    assert beam.to_dict() == document
    jsonschema.validate(document, json.loads(json.dumps(frpbeam.json_schema())))


def test_a_callout_that_contradicts_a_key_is_refused():
    assert "keep one" in problems(frpbeam.load, with_bars({"size": "4-#8", "count": 3}))["bars[1].count"]
    assert "bars[1].size" in problems(frpbeam.load, with_bars({"size": "4-#8 + 2-#6"}))


def test_a_canadian_name_depends_on_the_material():
    steel = {"s": {"type": "steel", "modulus": "200 GPa", "strength": "400 MPa"}}
    beam = frpbeam.load(with_bars({"size": "20M"}, {"size": "20M", "material": "s"}, materials=steel))
    assert [layer.area for layer in beam.layers] == [284, 300]
    (notice,) = [notice for notice in beam.notices if notice.key == "bars[1].size"]
    assert notice.id == "bar-size-interpreted" and "284 mm²" in notice.text


@pytest.mark.parametrize(
    ("other", "diameter", "is_said"), [("#4", 32.3, False), ("#13", 9.5, True), ("M13", 32.3, True)]
)
def test_the_other_sizes_settle_number_ten(other, diameter, is_said):
    beam = frpbeam.load(with_bars({"size": "4-#10"}, {"size": other, "depth": "60 mm"}, stirrups=None))
    assert beam.layers[0].diameter == diameter
    if is_said:
        first = beam.notices[0]
        assert (first.id, first.key) == ("bar-size-interpreted", "bars[1].size")
        assert "9.5 mm" in first.text and "32.3 mm" in first.text
    else:
        assert not beam.notices


def test_number_ten_among_both_series_is_asked():
    assert "M32" in problems(frpbeam.load, with_bars({"size": "#10"}, {"size": "#13"}))["bars[1].size"]


def test_a_number_ten_stirrup_is_the_small_bar():
    result = frpbeam.check_beam(frpbeam.load(INPUTS / "08-no10-stirrup.toml"))
    assert row(result, "stirrup-minimum").utilisation == approx(2.43, abs=0.005)
    assert result.notices[0].id == "bar-size-interpreted" and "32.3 mm" in result.notices[0].text


def test_points_as_thousands():
    result = frpbeam.check_beam(frpbeam.load(INPUTS / "09-point-thousands.toml"))
    load = 1.2 * (2.5 * G + 0.3 * 0.55 * 24) + 1.6 * 1.8 * G
    assert row(result, "flexure").demand == approx(load * 6000**2 / 8) and not result.passed
    assert any(notice.id == "number-interpreted" and "2500 kgf/m" in notice.text for notice in result.notices)


@pytest.mark.parametrize(
    ("typed", "span", "force", "is_said"),
    [
        ("1.200", "6 m", 1.2, False),
        ("1.200", "6,5 m", 1200, True),
        ("1,200", "6,5 m", 1.2, True),
        ("1,200", "6.5 m", 1200, True),
        ("12,500", "6.5 m", 12.5, True),
    ],
)
def test_the_files_decimal_mark_settles_a_load(typed, span, force, is_said):
    beam = frpbeam.load(worked(beam={"spans": [span]}, loads=[point(typed, 3000)]))
    assert beam.loads[0].value == approx(1000 * force)
    ids = [notice.id for notice in beam.notices if notice.key == "loads[1].point"]
    assert ids == (["number-interpreted"] if is_said else [])


def test_an_absurd_reading_gives_way():
    loads = [{"uniform": "1,200 plf"}]
    beam = frpbeam.load(worked(section={"width": "1,200 mm"}, beam={"spans": ["6,125 m"]}, loads=loads))
    assert (beam.section.width, beam.length, beam.loads[0].value) == approx((1200, 6125, 1200 * PLF))


def test_a_us_file():
    document = tomllib.loads((INPUTS / "15-us-file.toml").read_text())
    found = problems(frpbeam.load, document)
    assert set(found) == {"section.depth"} and '"height"' in found["section.depth"]
    beam = frpbeam.load(changed(document, section={"depth": None, "height": "8 in."}))
    ksi = KIP / INCH**2
    assert (beam.concrete.fc, beam.layers[0].material.modulus) == approx((4 * ksi, 6500 * ksi))
    assert (beam.layers[0].depth, beam.layers[0].spacing) == approx((7.25 * INCH - 15.9 / 2, 6 * INCH))
    assert beam.loads[0][:4] == ("live", approx(50 * PLF), 0, approx(126 * INCH))
    assert row(frpbeam.check_beam(beam), "deflection-live").capacity == approx(126 * INCH / 480)


def test_concrete_grades():
    beam = frpbeam.load(worked(concrete={"fc": "C30/37"}))
    assert beam.concrete.fc == 30
    assert beam.notices[0].id == "concrete-class-interpreted" and "30 MPa" in beam.notices[0].text
    assert '"24 MPa"' in problems(frpbeam.load, worked(concrete={"fc": "M30"}))["concrete.fc"]
    advice = problems(frpbeam.load, worked(concrete={"fc": None, "fcu": "40 MPa"}))["concrete.fcu"]
    assert "cube" in advice and "did you mean" not in advice


@pytest.mark.parametrize(
    ("words", "spans", "supports"),
    [
        ("Simply supported", 1, ("pin", "pin")),
        ("continuous", 2, ("pin", "pin", "pin")),
        ("cantilever", 1, ("fixed", "free")),
        (["Roller", "built-in"], 1, ("pin", "fixed")),
    ],
)
def test_supports_in_words(words, spans, supports):
    document = worked(beam={"spans": ["6 m"] * spans, "supports": words}, units="si")
    assert frpbeam.load(document).supports == supports
    jsonschema.validate(document, frpbeam.json_schema())


def test_simply_supported_is_never_taken_as_continuous():
    document = worked(beam={"spans": ["6 m", "6 m"], "supports": "simply supported"})
    assert "separate spans" in problems(frpbeam.load, document)["beam.supports"]


@pytest.mark.parametrize("typed", ["CFRP bars", "Carbon fibre", "carbon FRP", "cfrp"])
def test_fibres_in_words(typed):
    document = worked(materials={"gfrp": {"type": typed}})
    assert frpbeam.load(document).layers[0].material.type == "carbon"
    jsonschema.validate(document, frpbeam.json_schema())


def test_the_json_schema_still_refuses_a_wrong_word():
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(worked(beam={"supports": ["pin", "rollers"]}), frpbeam.json_schema())


@pytest.mark.parametrize(
    "load", [{"uniform": "12 N/m"}, {"pressure": "3 MPa"}, {"point": "150 N", "at": "3 m"}], ids=str
)
def test_an_implausible_load_is_warned_of(load):
    (notice,) = frpbeam.load(worked(loads=[load])).notices
    assert (notice.id, notice.key) == ("unusual-value", f"loads[1].{next(iter(load))}")


def test_null_is_left_out_and_a_set_is_refused():
    assert frpbeam.load(worked() | {"name": None}).name == "Beam"
    assert "loads[1].case" in problems(frpbeam.load, worked(loads=[uniform(1, None)]))
    assert "set" in problems(frpbeam.load, worked(beam={"spans": {"6 m", "5 m"}}))["beam.spans"]


def test_a_design_keeps_the_value_of_an_ambiguous_number():
    document = example("floor-beam", beam={"spans": ["6,0 m"]}, loads=[{"uniform": "1.800 kgf/m"}])
    assert frpbeam.design_beam(frpbeam.load(document)).beam.loads[0].value == approx(1.8 * G)


def test_stirrup_legs_far_apart_fail_or_are_warned_of():
    wide = INPUTS / "17-leg-spacing.toml"
    (legs,) = (check for check in check_of(wide).checks if check.id == "stirrup-legs")
    assert (legs.demand, legs.passed) == (approx(1500 - 2 * 40 - 15.9), False)
    notices = check_of(wide, "kds-14-20-68").notices
    assert any(notice.id == "wide-stirrup-legs" and "1404 mm" in notice.text for notice in notices)
    assert not check_of(example("floor-beam", section={"width": "350 mm"})).warnings


def with_stirrups(size, **keys):
    return worked(stirrups=[{"material": "gfrp", "size": size, **keys}])


@pytest.mark.parametrize("size", ["15-#3@200", "12T10-150", '(6) #3 @ 6"'])
def test_a_count_of_stirrups_is_not_taken_for_legs(size):
    assert "along the beam" in problems(frpbeam.load, with_stirrups(size))["stirrups[1].size"]


@pytest.mark.parametrize(
    ("size", "keys", "legs"),
    [("4L-T8-150", {}, 4), ("4 legs #3 @ 150", {}, 4), ("2-#3@150", {}, 2), ("4-#3@150", {"legs": 4}, 4)],
)
def test_legs_that_are_plainly_meant(size, keys, legs):
    assert frpbeam.load(with_stirrups(size, **keys)).stirrups[0].legs == legs


def test_a_fraction_with_no_inch_sign_is_refused():
    assert "bars[1].size" in problems(frpbeam.load, with_bars({"size": "Ø3/8"}))


def test_thousands_beside_a_decimal_point():
    loads = [{"uniform": "2.500 kg/m"}, {"uniform": "12.500 kg/m"}]
    beam = frpbeam.load(worked(beam={"spans": ["6.0 m"]}, loads=loads))
    assert [load.value for load in beam.loads] == approx([2.5 * G, 12.5 * G])
    assert [notice.id for notice in beam.notices] == ["number-interpreted"] * 2


@pytest.mark.parametrize(("count", "words"), [(0, "at least 1"), (21, "the limit is 20")])
def test_a_list_of_the_wrong_length(count, words):
    message = problems(frpbeam.load, worked(check={"combinations": [{"dead": 1.4}] * count}))[
        "check.combinations"
    ]
    assert words in message and "Tuple" not in message


def test_a_list_with_a_bad_entry_is_not_called_short():
    assert "check.combinations" not in problems(frpbeam.load, worked(check={"combinations": [{"dead": -1}]}))
