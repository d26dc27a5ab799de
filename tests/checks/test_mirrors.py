"""A beam seen from behind is the same beam, so no rule may favour its left or its right."""

import pytest
from helpers import CODES, analysis_of, bars, check_of, point, stirrups, uniform, worked
from pytest import approx

import frpbeam

SEAT = {"type": "pin", "width": "300 mm", "embedment": "200 mm"}
WALL = {"type": "fixed", "width": "500 mm", "embedment": "900 mm"}
BEAMS = {  # spans, supports, the extents of added bottom and top bars, and a point load's place
    "end pin": ((6000, 5000, 7000), (SEAT, "pin", "pin", WALL), (600, 5200), (9500, 13_000), 2000),
    "overhang": ((2500, 5000), ("free", "pin", SEAT), (3200, 7000), (900, 4400), 100),
    "propped": ((7000,), (WALL, SEAT), (2000, 6400), (0, 2600), 4500),
}


def both_ways(name, **changes):
    spans, supports, bottom, top, at = BEAMS[name]
    for way in (1, -1):

        def place(x, way=way):
            return x if way > 0 else sum(spans) - x

        def extent(ends):
            return {key: f"{x} mm" for key, x in zip(("from", "to"), sorted(map(place, ends)))}

        added = [bars(3, "#5", 440, **extent(bottom)), bars(2, "#6", 60, **extent(top))]
        yield worked(
            bars=[bars(2, "#5", 440), bars(2, "#6", 60), *added],
            beam={"spans": [f"{x} mm" for x in spans[::way]], "supports": list(supports[::way])},
            loads=[uniform(6), uniform(5, "live"), point(30, place(at))],
            **changes,
        )


@pytest.mark.parametrize("code", [*CODES[::3], "kds-14-20-68"])
@pytest.mark.parametrize("name", BEAMS)
def test_each_span_has_the_checks_of_its_image(name, code):
    one, other = (check_of(document, code).spans for document in both_ways(name))
    for span, image in zip(one, reversed(other), strict=True):
        used, seen = ({(x.id, x.bending): x.utilisation or 0 for x in each.checks} for each in (span, image))
        assert used == approx(seen, rel=5e-3)


@pytest.mark.parametrize("name", BEAMS)
def test_the_published_deflections_are_those_of_the_image(name):
    for method in ("branson", "aci-440.1r-15", "csa-s806-12"):
        one, other = (frpbeam.deflection(method, frpbeam.load(x), [1.0, 2.0]) for x in both_ways(name))
        assert one == approx(other, rel=2e-3)


@pytest.mark.parametrize("name", BEAMS)
def test_a_vehicle_shears_the_image_alike(name):
    vehicle = {"axles": ["60 kN", "120 kN"], "gaps": ["2 m"]}
    one, other = map(analysis_of, both_ways(name, vehicles=[vehicle], stirrups=[stirrups(200, "#3")]))
    assert one.shear.load_factor == approx(other.shear.load_factor, rel=2e-3)
