"""Concrete classes, supports and fibres may be given in engineers' words."""

import tomllib

import jsonschema
import pytest
from helpers import (
    INCH,
    INPUTS,
    KIP,
    changed,
    problems,
    row,
    worked,
)
from pytest import approx

import frpbeam

PLF = KIP / 1000 / (12 * INCH)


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
