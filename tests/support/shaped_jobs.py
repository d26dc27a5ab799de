"""Seeded design jobs on shapes with a web, and a test by Shapely of what is drawn for them."""

import math
import random
from itertools import combinations

from drawn import bars_in, sections_of
from helpers import CODES, uniform
from shapely import LineString, Point, Polygon
from shapes import corners, mirrored, mm

import frpbeam
from frpbeam.report.drafting.primitives import STIRRUPS, Line

KINDS = ("inverted-tee", "i", "box", "girder", "ell", "trough")


def job(section, spans=("8 m",), load=20, **more):
    return {
        "concrete": {"fc": "40 MPa"},
        "materials": {"gfrp": {"type": "glass", "modulus": "60 GPa", "strength": "1000 MPa"}},
        "section": section,
        "beam": {"spans": list(spans)},
        "loads": [uniform(load), uniform(load / 2, "live")],
        **more,
    }


def _symmetrical(*right):
    return [*right, *((-x, y) for x, y in reversed(right))]


def _shape(kind, pick):
    """[section] without its cover, and the concrete as corners and holes."""
    h, web = pick(range(600, 1201, 100)), pick((160, 180, 200, 250, 300, 420))
    top, bottom, t, u = (
        web + pick((200, 400, 700)),
        web + pick((160, 300, 500)),
        pick((120, 170, 200)),
        pick((140, 180, 240)),
    )
    w, lower = web / 2, [(web / 2, h - u), (bottom / 2, h - u), (bottom / 2, h)]
    if kind == "inverted-tee":
        keys = mm(width=web, height=h, flange_width=bottom, flange_thickness=u)
        return {"shape": kind, **keys}, _symmetrical((w, 0), *lower), []
    keys = mm(height=h, flange_thickness=t, bottom_flange_thickness=u)
    if kind == "i":
        keys |= mm(width=web, flange_width=top, bottom_flange_width=bottom)
        return {"shape": kind, **keys}, _symmetrical((top / 2, 0), (top / 2, t), (w, t), *lower), []
    inside = pick((150, 250, 400))
    side, deck = inside + web, inside + web + pick((0, 0, 250))
    if kind == "box":
        keys |= mm(width=2 * side, web_thickness=web, flange_width=2 * deck)
        outline = _symmetrical((deck, 0), (deck, t), (side, t), (side, h))
        return {"shape": kind, **keys}, outline, [_symmetrical((inside, t), (inside, h - u))]
    if kind == "girder":
        right = (top / 2, 0), (top / 2, t - 40), (w, t + 20), (w, h - u - 60), (bottom / 2, h - u + 30)
        right = (*right, (bottom / 2, h - 20), (bottom / 2 - 20, h))
        return {"shape": "polygon", "outline": mirrored(*right)}, _symmetrical(*right), []
    if kind == "ell":
        edge = bottom / 2
        outline = [(-edge, 0), (web - edge, 0), (web - edge, h - u), (edge, h - u), (edge, h), (-edge, h)]
        outline = pick((outline, [(-x, h - y) for x, y in outline]))
    else:
        outline = _symmetrical((inside, h - u), (inside, 0), (side, 0), (side, h))
    return {"shape": "polygon", "outline": corners(*outline)}, outline, []


def random_job(seed):
    """The beam file, its concrete with y up from the soffit, and its cover."""
    pick = random.Random(seed).choice
    section, outline, holes = _shape(KINDS[seed % len(KINDS)], pick)
    cover, height = pick((30, 40)), max(y for _, y in outline)
    spans = [f"{height * pick((8, 10, 12))} mm"] * pick((1, 1, 2))
    code = pick((*CODES, "kds-14-20-68"))
    document = job(section | mm(cover=cover), spans, pick((6, 15, 30)), code=code)
    shell, *voids = ([(x, height - y) for x, y in loop] for loop in (outline, *holes))
    return document, Polygon(shell, voids), cover


def typed_job(seed):
    """With a few bars at each face, some of them lapped or stopped, and side and flange bars."""
    document, concrete, cover = random_job(seed)
    pick, webs = random.Random(-seed).choice, 2 if KINDS[seed % len(KINDS)] in ("box", "trough") else 1
    spaced = {"material": "gfrp", "size": "#3", "spacing": pick(("100 mm", "150 mm", "200 mm"))}
    document["stirrups"] = [spaced | {"legs": 2 * webs}]
    document["side_bars"] = spaced
    document["bars"] = []
    for face, y in (("bottom", 60), ("top", concrete.bounds[3] - 60)):
        width = concrete.intersection(LineString([(-2000, y), (2000, y)])).length
        count = max(int(width / pick((110, 150))), 2 * webs)
        size = pick(("#5", "#6")) if width > 320 * webs else "#3"
        document["bars"].append({"material": "gfrp", "size": size, "count": count, "face": face})
    if KINDS[seed % len(KINDS)] in ("i", "box", "girder") and pick((True, False)):
        web = frpbeam.load(document).section.width
        document["bars"][1] |= {"size": "#3", "count": 2 * webs, "spread": f"{web} mm"}
        document["flange_bars"] = spaced
    return document, concrete, cover


def faults_in(drawing, concrete, cover):
    """Every bar, stirrup and link of every section that lacks its cover or meets a bar. Arcs are chords."""
    found = []
    for view in sections_of(drawing):
        bars = [(Point(x, y), diameter / 2) for x, y, diameter in bars_in(view)]
        links = [
            (
                LineString([(x * view.scale, y * view.scale) for x, y in item.points]),
                item.thickness * view.scale / 2,
            )
            for item in view.items
            if isinstance(item, Line) and item.layer == STIRRUPS
        ]
        assert bars and links
        for centre, radius in bars + links:
            if not concrete.contains(centre) or concrete.boundary.distance(centre) - radius < cover - 0.01:
                found.append(("cover", centre.bounds))
        for (one, r1), (other, r2) in combinations(bars, 2):
            if math.dist(one.coords[0], other.coords[0]) < r1 + r2 - 0.01:
                found.append(("bars", one.coords[0], other.coords[0]))
        found += [
            ("link", bar.coords[0], link.bounds)
            for bar, r1 in bars
            for link, r2 in links
            if link.distance(bar) < r1 + r2 - 0.6
        ]
    return found
