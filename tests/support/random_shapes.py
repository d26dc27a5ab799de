"""Seeded random sections of every shape, each as a beam file and as plain numbers for another program."""

from typing import NamedTuple

import numpy as np

KINDS = ("rectangle", "tee", "inverted-tee", "i", "box", "circle", "girder", "hollow", "lopsided", "circle")
LAWS = ("parabola-rectangle", "parabola", "parabola-rectangle", "points", "parabola-rectangle", "parabola")
LAWS += ("points",)  # seven, so that every kind meets every law
FIBRES = {"glass": (50e3, 800), "basalt": (55e3, 1100), "carbon": (140e3, 1800), "aramid": (75e3, 1400)}
CIRCLE_CORNERS = 64


class Shape(NamedTuple):
    """Corners are (across, depth), and a bar is (material, area, depth). Compression is positive."""

    kind: str
    document: dict
    bending: str
    outline: np.ndarray
    holes: list
    bars: list
    materials: dict  # of each name, the modulus and the strength
    fc: float
    law: str
    points: list  # of the law of that name
    axial: float


def mm(value):
    return f"{value:g} mm"


def mirrored(*right):
    return np.array([*right, *((-across, depth) for across, depth in reversed(right))])


def area_of(loop):
    across, depth = np.transpose(loop)
    return abs(across @ np.roll(depth, 1) - depth @ np.roll(across, 1)) / 2


def equal_polygon(diameter, corners=CIRCLE_CORNERS):
    """Of the circle's area, and turned so that its height is the circle's too."""
    step = 2 * np.pi / corners
    radius = diameter / 2 * np.sqrt(step / np.sin(step))
    angles = np.arange(corners) * step + np.arccos(diameter / 2 / radius)
    return np.column_stack([radius * np.sin(angles), diameter / 2 - radius * np.cos(angles)])


def named_shape(kind, h, size):
    web, wide, low = size(0.2, 0.5), size(0.7, 2), size(0.6, 1.2)
    top, bottom = size(0.12, 0.25), size(0.15, 0.3)
    sizes, holes = {"width": web, "height": h}, []
    upper, lower = [(web / 2, 0)], [(web / 2, h)]
    if kind in ("tee", "i"):
        sizes |= {"flange_width": wide, "flange_thickness": top}
        upper = [(wide / 2, 0), (wide / 2, top), (web / 2, top)]
    if kind in ("inverted-tee", "i"):
        prefix = "bottom_" if kind == "i" else ""
        sizes |= {f"{prefix}flange_width": low, f"{prefix}flange_thickness": bottom}
        lower = [(web / 2, h - bottom), (low / 2, h - bottom), (low / 2, h)]
    if kind == "box":
        wall = size(0.1, 0.2)
        sizes |= {"width": wide, "web_thickness": wall, "flange_thickness": top}
        sizes["bottom_flange_thickness"] = bottom
        upper, lower = [(wide / 2, 0)], [(wide / 2, h)]
        holes = [mirrored((wide / 2 - wall, top), (wide / 2 - wall, h - bottom))]
    return {"shape": kind} | {key: mm(value) for key, value in sizes.items()}, mirrored(*upper, *lower), holes


def polygon(kind, h, size):
    def side():
        depths = (0, size(0.1, 0.3), size(0.4, 0.6), size(0.7, 0.9), h)
        return [(size(0.25, 0.7), depth) for depth in depths]

    def hole(top, bottom):
        middle = size(top + 0.05, bottom - 0.05)
        return np.array(
            [
                (0, size(top, top)),
                (size(0.05, 0.2), middle),
                (0, size(bottom, bottom)),
                (-size(0.05, 0.2), middle),
            ]
        )

    if kind == "girder":
        web, top, low = size(0.07, 0.12), size(0.25, 0.8), size(0.2, 0.4)
        upper = (top, 0), (top, size(0.08, 0.14)), (web, size(0.17, 0.3))
        outline, holes = mirrored(*upper, (web, size(0.6, 0.75)), (low, size(0.8, 0.86)), (low, h)), []
    elif kind == "hollow":
        outline, holes = (
            mirrored(*side()),
            [mirrored((size(0.05, 0.2), size(0.2, 0.4)), (size(0.05, 0.2), size(0.6, 0.8)))],
        )
    else:
        outline = np.array([*side(), *((-across, depth) for across, depth in reversed(side()))])
        holes = [hole(0.2, 0.45), hole(0.55, 0.8)]
    outer, *inner = ([[mm(x), mm(y)] for x, y in loop] for loop in (outline, *holes))
    return {"shape": "polygon", "outline": outer} | ({"holes": inner} if inner else {}), outline, holes


def rings(rng, h, area, names):
    tables, bars = [], []
    for name, share in zip(names, (0.8, 0.55)):
        count, diameter = int(rng.integers(5, 21)), round(share * h)
        each = round(area / len(names) / count, 1)
        tables.append(
            {"material": name, "count": count, "area": f"{each} mm2", "ring_diameter": mm(diameter)}
        )
        bars += [(name, each, h / 2 + diameter / 2 * np.cos(2 * np.pi * i / count)) for i in range(count)]
    return tables, bars


def rows(rng, size, area, names):
    places = [(names[0], size(0.88, 0.94), 0.6), (names[-1], size(0.78, 0.86), 0.2)]
    if rng.random() < 0.8:
        places.append((names[rng.integers(len(names))], size(0.06, 0.12), rng.uniform(0.1, 0.6)))
    bars = [(name, round(share * area), depth) for name, depth, share in places]
    return [{"material": name, "area": f"{area} mm2", "depth": mm(depth)} for name, area, depth in bars], bars


def random_shape(seed):
    rng, kind, law = np.random.default_rng(seed), KINDS[seed % len(KINDS)], LAWS[seed % len(LAWS)]
    h, fc = int(rng.integers(300, 1500)), int(rng.integers(25, 51))

    def size(least, most):
        return round(h * rng.uniform(least, most))

    if kind == "circle":
        section, outline, holes = {"shape": "circle", "diameter": mm(h)}, equal_polygon(h), []
    else:
        section, outline, holes = (named_shape if kind in KINDS[:5] else polygon)(kind, h, size)
    fibre = str(rng.choice(list(FIBRES)))
    names = [[fibre], [fibre, "steel"], ["steel"]][rng.choice(3, p=(0.7, 0.2, 0.1))]
    materials = {name: (FIBRES | {"steel": (200e3, 500)})[name] for name in names}
    gross = area_of(outline) - sum(map(area_of, holes))
    area = gross * np.exp(rng.uniform(np.log(0.003), np.log(0.03)))
    tables, bars = rings(rng, h, area, names) if kind == "circle" else rows(rng, size, area, names)

    if rng.random() < 0.4:
        strain = min(strength / modulus for modulus, strength in materials.values())
        axial = -rng.uniform(0.05, 0.9) * sum(materials[name][0] * strain * each for name, each, _ in bars)
    else:  # the peer refuses more than the section carries at the crushing strain
        axial = rng.uniform(0.02, 0.55 if law == "parabola" else 0.9) * fc * gross
    points = [(0, 0), (0.0006, round(0.5 * fc, 1)), (0.002, round(0.95 * fc, 1)), (0.003, fc)]
    document = {
        "concrete": {"fc": f"{fc} MPa"},
        "materials": {
            name: {"type": name, "modulus": f"{modulus:g} MPa", "strength": f"{strength} MPa"}
            for name, (modulus, strength) in materials.items()
        },
        "section": section,
        "bars": tables,
        "analysis": {
            "axial": f"{round(axial)} N",
            "concrete_law": [[e, f"{f} MPa"] for e, f in points] if law == "points" else law,
            "tension": "none" if law == "parabola-rectangle" else "softening",
        },
    }
    hogs = min(depth for *_, depth in bars) < h / 2 and rng.random() < 0.3
    bending = "hogging" if hogs else "sagging"
    return Shape(kind, document, bending, outline, holes, bars, materials, fc, law, points, round(axial))
