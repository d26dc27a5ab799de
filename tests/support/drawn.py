"""What must hold in any drawing: no label on another, and no bar on another or outside the concrete."""

import math
from itertools import combinations

from frpbeam.report.drafting.primitives import BARS, SECONDARY, Circle, labels_of


def overprinted(boxes):
    """Of (text, left, bottom, right, top), the texts of each pair that overlaps."""
    return [
        (one[0], other[0])
        for one, other in combinations(boxes, 2)
        if min(one[3], other[3]) - max(one[1], other[1]) > 0.01
        and min(one[4], other[4]) - max(one[2], other[2]) > 0.01
    ]


def overprinted_labels(drawing):
    return [
        pair
        for view in drawing.views
        for pair in overprinted([(label.text, *label.box) for label in labels_of(view.items)])
    ]


def bars_in(view):
    """As (x, y, diameter), in real millimetres from the middle of the soffit."""
    dots = (item for item in view.items if isinstance(item, Circle) and item.layer in (BARS, SECONDARY))
    return sorted(tuple(size * view.scale for size in (*dot.centre, 2 * dot.radius)) for dot in dots)


def sections_of(drawing):
    return [view for view in drawing.views if view.kind == "section"]


def clashes(drawing, section):
    found = []
    for bars in map(bars_in, sections_of(drawing)):
        found += [
            (a, b) for a, b in combinations(bars, 2) if math.dist(a[:2], b[:2]) < (a[2] + b[2]) / 2 - 0.01
        ]
        for x, y, diameter in bars:
            chords = section.chords(section.height - y)
            if not any(a - 0.01 <= x - diameter / 2 and x + diameter / 2 <= b + 0.01 for a, b in chords):
                found.append((x, y, diameter))
    return found
