"""No label is printed over another, however crowded the beam."""

import pytest
from crowded_beams import EVERY_KIND, MANY_LOADS, MANY_SPANS
from helpers import analysis_of, bars, check_of, example, section_of, uniform, worked
from picture_labels import figure_labels, overprinted, svg_labels

import frpbeam
from frpbeam.report.graphics.cross_section import section_svg
from frpbeam.report.graphics.elevation import elevation_svg

THIN = worked(section={"width": "3000 mm", "height": "120 mm"}, bars=[bars(2, "#3", d) for d in (30, 60, 90)])
CROWDED = {"every kind": EVERY_KIND, "many loads": MANY_LOADS, "many spans": MANY_SPANS}


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("beam", [*CROWDED.values(), THIN], ids=[*CROWDED, "thin"])
def test_drawings(beam, units):
    for draw in (section_svg, elevation_svg):
        labels, (left, top, right, bottom) = svg_labels(draw(frpbeam.load(beam | {"units": units})))
        assert len(labels) > 2 and overprinted(labels) == []
        assert all(left <= a and top <= b and c <= right and d <= bottom for _, (a, b, c, d) in labels)


def test_a_drawing_names_every_kind_of_load_and_support_or_says_that_it_could_not():
    words = [words for words, _ in svg_labels(elevation_svg(frpbeam.load(EVERY_KIND)))[0]]
    loads = ("surfacing 3 kN/m", "snow 1 to 4 kN/m", "wind (pressure) 2 kN/m", "dead -9 kN·m", "wind -8 kN")
    supports = ("400 mm wide", "800 kN/mm", "50000 kN·m/rad", "settles 5 mm")
    assert {*loads, *supports, "fork-lift", "30 kN", "175 kN"} <= set(words)
    assert "lack of room" not in " ".join(words) and "lack of room" in elevation_svg(frpbeam.load(MANY_LOADS))


@pytest.mark.slow
@pytest.mark.parametrize("name", CROWDED)
def test_the_figure_of_a_check_at_any_size(name):
    figure = frpbeam.plot(check_of(CROWDED[name]))
    for width in (8.5, 5):
        figure.set_figwidth(width)
        labels = figure_labels(figure)
        assert len(labels) > 20 and overprinted(labels) == []


def test_the_figures_of_analyses():
    close_layers = worked(bars=[bars(2, "#4", depth) for depth in range(380, 460, 14)])
    nine_spans = example("continuous-tee", beam={"spans": ["24 ft"] * 9})
    for result in (section_of(close_layers), analysis_of(nine_spans)):
        labels = figure_labels(frpbeam.plot(result))
        assert len(labels) > 2 and overprinted(labels) == []


def test_diagrams_give_the_textbook_peaks_and_the_limit():
    """1.4 × 10 kN/m on two spans of 6 m: wL²/8 and 9wL²/128, 3wL/8 and 5wL/8, and L/240."""
    beam = worked(bars=[bars(), bars(depth=60)], beam={"spans": ["6 m"] * 2}, loads=[uniform(10)])
    words = [words for words, _ in figure_labels(frpbeam.plot(check_of(beam)))]
    assert {"-63", "31.5", "-31.5", "52.5", "-52.5", "long-term limit 25"} <= set(words)
    assert sum(text.startswith("35.4") for text in words) == 2
