"""Measure the labels of an SVG picture or a Matplotlib figure, and find any that overlap."""

from functools import cache
from itertools import combinations
from xml.etree import ElementTree

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.font_manager import FontProperties
from matplotlib.text import Annotation
from matplotlib.textpath import text_to_path


@cache
def measured(words):
    """Width, ascent and descent, from the font itself."""
    font = FontProperties(family="DejaVu Sans", size=11)
    width, height, descent = text_to_path.get_text_width_height_descent(words, font, False)
    return width, height - descent, descent


def svg_labels(svg):
    """Each label's words and box, and the box of the whole drawing."""
    root, labels = ElementTree.fromstring(svg), []
    for text in root.findall("{*}text"):
        x, y, (width, up, down) = float(text.get("x")), float(text.get("y")), measured(text.text)
        turned = (x - up, y - width / 2, x + down, y + width / 2)
        level = (x - width / 2, y - up, x + width / 2, y + down)
        labels.append((text.text, turned if text.get("transform") else level))
    left, top, width, height = map(float, root.get("viewBox").split())
    return labels, (left, top, left + width, top + height)


def overprinted(labels):
    return [
        (one, other)
        for (one, a), (other, b) in combinations(labels, 2)
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
    ]


def figure_labels(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    shown = [text for text in figure.findobj(Annotation) if text.get_visible()]
    return [(text.get_text(), text.get_window_extent(canvas.get_renderer()).extents) for text in shown]
