"""Analyses give an answer or a clear refusal where a member is hardly bent, or not at all."""

import pytest
from helpers import INPUTS, bars, problems, worked

import frpbeam


@pytest.mark.parametrize("load", [{"point": "40 kN"}, {"moment": "40 kN·m"}])
def test_a_load_inside_a_cantilevers_support_does_not_bend_it(load):
    beam = {"spans": ["3 m"], "supports": [{"type": "fixed", "width": "400 mm"}, "free"]}
    document = worked(bars=[bars(depth=60)], beam=beam, loads=[load | {"at": "100 mm"}])
    assert "do not bend the beam" in problems(frpbeam.analyse_beam, frpbeam.load(document))["loads"]


def test_service_converges_where_an_open_crack_is_barely_bent():
    beam = frpbeam.load(INPUTS / "open-cracks.toml")
    found = frpbeam.analyse_service(beam).deflections
    assert found["nonlinear"].long_term == pytest.approx(found["ec2-2004"].long_term, rel=0.15)
