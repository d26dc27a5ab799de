"""Properties that hold for any beam."""

import re

import numpy as np
import pytest
import stress_checks
from helpers import INCH, KIP, analysis_of, bars, changed, check_of, point, section_of, uniform, worked
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from random_beams import random_beam

import frpbeam

beams = st.integers(0, 10**6).map(random_beam)
TO_US = {"mm": ("in", INCH), "mm2": ("in^2", INCH**2), "MPa": ("psi", KIP / 1e3 / INCH**2), "N": ("kip", KIP)}
TO_US |= {"GPa": ("ksi", KIP / 1e3 / INCH**2), "kN/m": ("kip/ft", KIP / 12 / INCH)}


def analysed(document):
    try:
        return analysis_of(document)
    except frpbeam.InputError:  # it fails under its own weight
        assume(False)


def in_us_units(value):
    if isinstance(value, dict):
        return {key: in_us_units(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(in_us_units, value))
    if isinstance(value, str) and (match := re.fullmatch(r"(-?[\d.]+) (\S+)", value)):
        return f"{float(match[1]) / TO_US[match[2]][1]!r} {TO_US[match[2]][0]}"
    return value


def mirrored(document):
    length, count = frpbeam.load(document).length, len(document["beam"]["spans"])

    def flip(table):
        table = dict(table)
        places = {
            key: f"{length - float(table.pop(key).split()[0])} mm"
            for key in ("at", "from", "to")
            if key in table
        }
        table |= {{"from": "to", "to": "from"}.get(key, key): x for key, x in places.items()}
        return table | ({"span": count + 1 - table["span"]} if "span" in table else {})

    beam = {key: document["beam"][key][::-1] for key in ("spans", "supports")}
    return changed(
        document, beam=beam, bars=list(map(flip, document["bars"])), loads=list(map(flip, document["loads"]))
    )


@given(beams, st.sampled_from(["sagging", "hogging"]))
def test_section_is_in_equilibrium_at_every_point(document, bending):
    beam = frpbeam.load(document)
    curve = frpbeam.moment_curvature(beam, 30, bending=bending)
    b, h, bf, hf = beam.section
    law, _, layers = curve._section
    edges = np.unique([*np.linspace(0, h, 60_001), hf, h - hf])
    y = (edges[1:] + edges[:-1]) / 2
    area = np.diff(edges) * np.where((y if bending == "sagging" else h - y) < hf, bf, b)
    for curvature, moment, c in list(zip(curve.curvature, curve.moment, curve.neutral_axis))[1:]:
        concrete = area * law.stress(curvature * (c - y))
        reinforcement = layers[:, 1] * curve._section.bar_stress(curvature * (c - layers[:, 0]))
        assert abs(concrete.sum() + reinforcement.sum()) < 2e-3 * np.abs(concrete).sum()
        assert concrete @ (c - y) + reinforcement @ (c - layers[:, 0]) == approx(moment, rel=2e-3)


@given(beams, st.floats(0, 1))
def test_member_is_in_equilibrium_at_every_point(document, share):
    result, beam = analysed(document), frpbeam.load(document)
    along = result.at(factor := share * result.failure.load_factor)
    moment = sum(r * np.maximum(along.x - s.at, 0) for r, s in zip(along.reactions, result.supports))
    moment += along.moment[0] - beam.self_weight * along.x**2 / 2
    for load in beam.loads:
        start, end = np.maximum(along.x - load.start, 0), np.maximum(along.x - load.end, 0)
        moment -= factor * load.value * (start if load.is_point else (start**2 - end**2) / 2)
    assert along.moment == approx(moment, abs=1e-8 * np.abs(result.diagrams.moment).max())
    assert np.interp([s.at for s in result.supports], along.x, along.deflection) == approx(0, abs=1e-7)


@given(beams)
def test_mirror_symmetry(document):
    result, mirror = analysed(document), analysed(mirrored(document))
    assert mirror.failure.load_factor == approx(result.failure.load_factor, rel=1e-5)
    assert mirror.diagrams.deflection[::-1] == approx(
        result.diagrams.deflection, abs=2e-3 * abs(result.failure.deflection)
    )
    if any(layer["material"] != "steel" for layer in document["bars"][:1]):
        ours, theirs = (
            {(c.id, c.bending): c.utilisation or 0 for c in check_of(d).checks}
            for d in (document, mirrored(document))
        )
        assert ours == approx(theirs, rel=1e-4)


@given(beams)
def test_us_input_gives_the_same_numbers(document):
    weight = {"unit_weight": "24 kN/m3"}  # else a US file takes 150 pcf
    us = changed(in_us_units(document), units="US", concrete=weight)
    ours, theirs = analysed(document), analysed(us)
    assert (theirs.failure.load_factor, theirs.failure.deflection) == approx(
        (ours.failure.load_factor, ours.failure.deflection), rel=1e-4
    )
    moments = [{id: c.moment for id, c in section_of(d).capacities.items()} for d in (document, us)]
    assert moments[1] == approx(moments[0], rel=1e-6)


@pytest.mark.slow
@given(beams, beams)
def test_call_order_changes_nothing(document, other):
    first = analysed(document).to_dict(), section_of(document).to_dict()
    section, _, result = section_of(document), analysed(other).warnings, analysed(document)
    result.at(0.9 * result.failure.load_factor)
    assert (result.to_dict(), section.to_dict()) == first


@pytest.mark.parametrize("place", [0, 4000, 6000, 12_000], ids=["end", "bar's end", "support", "far end"])
@pytest.mark.parametrize("offset", [-1e-9, 1e-9, 0.01])
def test_a_load_on_or_beside_a_support_or_a_bars_end(place, offset):
    def response(at):
        layers = [bars(), bars(2, depth=60), bars(2, depth=60, **{"from": "4 m", "to": "8 m"})]
        document = worked(bars=layers, beam={"spans": ["6 m"] * 2}, loads=[uniform(10), point(30, repr(at))])
        result = analysis_of(document)
        return result.failure.load_factor, result.failure.deflection, *(s.reaction for s in result.supports)

    assert response(place + (offset if place + offset < 12_000.001 else -offset)) == approx(
        response(place), rel=1e-4
    )


@pytest.mark.slow
def test_a_slice_of_the_stress_run():
    found = [outcome for seed in range(150) for _, outcome in stress_checks.outcomes(seed)]
    assert [outcome for outcome in found if "FAULT" in outcome] == []
    assert found.count("ok") > 0.9 * len(found)
