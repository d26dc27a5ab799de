"""The pictures, descriptions and reports of a section, for every shape and under an axial force."""

import csv
from xml.etree import ElementTree

import pytest
from helpers import bars, section_of, stirrups
from picture_labels import overprinted, svg_labels
from pytest import approx
from report_reading import pdf_text
from shapely import LineString, Point, Polygon
from shapes import SHAPES, Slices, only_section, shaped

import frpbeam
from frpbeam.report.blocks import Tabular
from frpbeam.report.document import section_document
from frpbeam.report.graphics.cross_section import section_svg
from frpbeam.report.graphics.section_layout import bars_shown, hoops, outline
from frpbeam.report.inputs import input_blocks
from frpbeam.report.render.html import html_fragment


def words(run):
    return " ".join(run.out.split())


@pytest.mark.slow
@pytest.mark.parametrize(("axial", "way"), [(7000, "compression"), (-600, "tension")])
def test_a_section_shows_its_axial_force(axial, way, cli, tmp_path):
    beam = only_section("box", analysis={"axial": f"{axial} kN"})
    run = cli("section", beam, "--out", "t.csv", "--plot", "p.pdf")
    assert f"Axial {way} (kN) {abs(axial)}" in words(run) and "Nominal moment" not in run.out
    assert f"under {abs(axial)} kN of {way}" in pdf_text(tmp_path / "p.pdf")
    first = next(csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert (first["neutral axis (mm)"], float(first["axial force (kN)"])) == ("", axial)
    assert cli("section", beam, "--json").json["sagging"]["curve"]["neutral_axis"][0] is None
    grids = [block for block in section_document(section_of(beam)).blocks if isinstance(block, Tabular)]
    state = next(grid for grid in grids if grid.headers[0].startswith("At failure"))
    assert sum(float(row[-1]) for row in state.rows) == approx(-axial, abs=1)


@pytest.mark.parametrize("name", SHAPES)
def test_bars_and_stirrups_are_drawn_in_the_concrete(name):
    beam = frpbeam.load(shaped(name))
    concrete = Polygon(outline(beam), beam.section.holes)
    assert concrete.area == approx(Slices(name).area.sum(), rel=1e-3)
    centres = [
        Point(bar.across, bar.depth).buffer(bar.diameter / 2) for bar, _ in bars_shown(beam, beam.layers)
    ]
    assert len(centres) == (12 if name == "circle" else 6) and all(map(concrete.contains, centres))
    # Three shapes have a link in the bottom flange. The box has a leg in each web, and a tie in each slab.
    lines = [LineString([*hoop, hoop[0]]) for hoop in hoops(beam, beam.stirrups[0])]
    counts = {"inverted-tee": 2, "ledge": 2, "girder": 2, "box": 4}
    assert len(lines) == counts.get(name, 1) and all(map(concrete.contains, lines))
    labels, (left, top, right, bottom) = svg_labels(svg := section_svg(beam))
    assert overprinted(labels) == [] and len(ElementTree.fromstring(svg).findall("{*}circle")) == len(centres)
    assert all(left <= a and top <= b and c <= right and d <= bottom for _, (a, b, c, d) in labels)


def test_each_web_of_a_box_has_its_bars_and_its_hoop():
    beam = frpbeam.load(
        shaped("box", bars=[bars(2, "#5", 300), bars(4, "#5", 560)], stirrups=[stirrups(legs=4)])
    )
    assert sorted(bar.across for bar, _ in bars_shown(beam, beam.layers) if bar.depth == 300) == approx(
        [-290, 290]
    )
    *in_webs, cross_tie = hoops(beam, beam.stirrups[0])
    assert [Polygon(hoop).centroid.x for hoop in in_webs] == approx([-290, 290])
    # The bottom slab is too thin for a closed link, so its tie is open, and does not cross the void.
    assert Polygon(outline(beam), beam.section.holes).contains(LineString([*cross_tie, cross_tie[0]]))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("inverted-tee", "inverted tee, web 250 × 600 mm; flange 600 × 200 mm"),
        ("i", "I, web 150 × 600 mm; top flange 500 × 100 mm; bottom flange 400 × 150 mm"),
        ("box", "box, 700 × 600 mm; 2 webs, 240 mm in all"),
        ("circle", "12 × #8 in a ring of Ø460 mm"),
        ("girder", "polygon, 450 × 600 mm; web 150 mm"),
        ("trapezoid", "(0, 150) (80, 300) (0, 450) (-80, 300)"),
    ],
)
def test_the_inputs_describe_the_shape(name, expected):
    assert html_fragment(input_blocks(frpbeam.load(shaped(name)))).count(expected) == 1
