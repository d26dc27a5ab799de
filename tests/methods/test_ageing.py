"""Creep and shrinkage, and the [service] table."""

import json

import numpy as np
import pytest
from ec2_reference import CLIMATES, STORED
from helpers import example, has_notice, notice_texts, problems, worked

import frpbeam
from frpbeam.methods.deflection.ageing import ageing_of, eurocode_concrete


def ageing(document=None, **service):
    return ageing_of(frpbeam.load({**(document or worked()), "service": service}))


@pytest.mark.parametrize(("case", "expected"), list(zip(CLIMATES, json.loads(STORED.read_text())["ageing"])))
def test_as_structuralcodes(case, expected):
    fck, humidity, size, loading, drying, cement, days = case
    keys = {"humidity": humidity, "notional_size": f"{size} mm", "cement": cement}
    keys |= {"age_at_loading": f"{loading} days", "age_at_drying": f"{drying} d"}
    document = worked(concrete={"fc": f"{fck} MPa"})
    found = ageing(document, duration=f"{days} days", **keys)
    assert {"creep": found.creep, "shrinkage": found.shrinkage} == pytest.approx(expected, rel=1e-6)
    assert {key: term.value for key, term in found.working().items()} == pytest.approx(expected, rel=1e-6)
    on_the_way = ageing(document, duration="150 years", **keys).at(np.array([days]))
    assert np.ravel(on_the_way) == pytest.approx(list(expected.values()), rel=1e-6)


def test_given_values_follow_the_standards_course():
    """βH = 1.5 (1 + 0.6^18) 200 + 250 = 550 days, so βc is 0.5^0.3 then, and (10/11)^0.3 at 5500 days."""
    weak = worked(concrete={"fc": "25 MPa"})
    found = ageing(weak, creep=2, shrinkage=0.0004, duration="5500 days", notional_size="200 mm")
    creep, shrinkage = found.at(np.array([0, 550, 5500]))
    assert creep == pytest.approx([0, 2 * (0.5 * 1.1) ** 0.3, 2], rel=1e-4)
    assert 0 < shrinkage[0] < shrinkage[1] < shrinkage[2] == pytest.approx(0.0004)
    assert found.working() == {} and has_notice(found, "input-not-used", "service.notional_size")


def test_zero_is_a_value_and_saturated_air_has_a_course():
    assert has_notice(ageing(creep=2, shrinkage=0), "creep-conditions-assumed", "50 years")
    assert np.ravel(ageing(creep=0, shrinkage=0).at(np.array([100.0]))).tolist() == [0, 0]
    wet = ageing(worked(concrete={"fc": "10 MPa"}), humidity="100%", shrinkage=0.0001)
    assert wet.at(np.array([wet.duration]))[1] == pytest.approx([0.0001])
    assert has_notice(wet, "creep-extrapolated", "12 to 90")


def test_defaults_are_named_as_assumed():
    found = ageing(humidity=0.8)
    assert found.basis["notional_size"].value == 2 * 300 * 500 / 1600 and found.duration == 50 * 365.25
    assert [found.basis[key].origin for key in ("creep", "humidity", "cement")] == [
        "computed",
        "given",
        "assumed",
    ]
    (assumed,) = notice_texts(found, "creep-conditions-assumed")
    assert "28 days" in assumed and "humidity" not in assumed
    slab = example("slab-strip", section={"height": "220 mm"})
    assert ageing(slab).basis["notional_size"].value == 220
    assert ageing(worked(check={"sustained_months": 6})).duration == 365.25 / 2


@pytest.mark.parametrize(
    ("key", "spellings", "value"),
    [
        ("humidity", ["60%", 60, 0.6, "60", "0,6"], 0.6),
        ("shrinkage", [0.0004, "0.04%", "0.4‰", "0.4 mm/m", "400 microstrain", "400 µε", "400e-6"], 0.0004),
        ("duration", ["2 years", "24 Months", "730.5 d", "2yr"], 730.5),
        ("age_at_loading", ["14 days", "2 weeks", "336 hours"], 14),
        ("cement", ["R", "r", "Rapid", "42.5R", "52.5 N"], "R"),
    ],
)
def test_spellings(key, spellings, value):
    assert [ageing(**{key: each}).basis[key].value for each in spellings] == pytest.approx(
        [value] * len(spellings)
    )


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("shrinkage", 400, '"400 microstrain"'),
        ("shrinkage", 0.04, '"400 microstrain"'),
        ("shrinkage", -0.0004, "positive strain"),
        ("creep", -1, "as 2.5"),
        ("creep", 250, "outside 0 to 10"),
        ("creep", float("nan"), "finite"),
        ("humidity", 120, '"60%"'),
        ("humidity", "damp", "finite number"),
        ("duration", 50, '"50 days" or "50 years"'),
        ("duration", "50 m", "days, months or years"),
        ("duration", "5000 years", "200 years"),
        ("age_at_loading", "0 days", "greater than zero"),
        ("cement", "CEM III", "S, N, R"),
        ("notional_size", "0.2 mm", "outside 20 mm"),
        ("k1", 0, "greater than zero"),
    ],
)
def test_unphysical_values_are_refused(key, value, words):
    assert words in problems(ageing, **{key: value})[f"service.{key}"]


def test_eurocode_concrete_is_table_3_1_unless_given():
    for fck, modulus, strength in ((30, 33_000, 2.9), (70, 41_000, 4.6)):
        concrete = eurocode_concrete(frpbeam.load(worked(concrete={"fc": f"{fck} MPa"})))
        assert (round(concrete.modulus, -3), round(concrete.tensile_strength, 1)) == (modulus, strength)
    own = worked(concrete={"modulus": "25 GPa", "tensile_strength": "2 MPa"})
    assert eurocode_concrete(frpbeam.load(own)) == (35, 25_000, 2)


def test_the_table_is_saved_and_swept(tmp_path):
    beam = frpbeam.load(worked(service={"duration": "30 years", "humidity": "60%", "shrinkage": 0.0004}))
    frpbeam.save(beam, tmp_path / "b.toml")
    assert frpbeam.load(tmp_path / "b.toml").file.service == beam.file.service
    sweep = frpbeam.run_sweep(beam, {"service.duration": "1, 5, 50 years"}, analysis="check")
    assert {row["service.duration"] for row in sweep.rows} == {"1 years", "5 years", "50 years"}
    assert not any(row["message"] for row in sweep.rows)
