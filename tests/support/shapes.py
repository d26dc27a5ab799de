"""Sections of every shape, and a plain slice-by-slice program that shares nothing with the package."""

import numpy as np
from helpers import bars, changed, worked
from scipy.optimize import brentq


def corners(*points):
    return [[f"{across} mm", f"{depth} mm"] for across, depth in points]


def mirrored(*right):
    return corners(*right, *((-across, depth) for across, depth in reversed(right) if across))


def mm(**sizes):
    return {key: f"{value} mm" for key, value in sizes.items()}


def ring(count=12, size="#8", **more):
    return {"material": "gfrp", "count": count, "size": size, "face": "ring", **more}


def stepped(*steps):
    """A width against depth, from (depth down to which it holds, width)."""
    return lambda y: np.select([y < depth for depth, _ in steps], [width for _, width in steps])


GIRDER = ((200, 0), (200, 100), (75, 175), (75, 400), (225, 500), (225, 600))
ROWS = [bars(2, "#5", 50), bars(4, "#8", 540)]
SHAPES = {  # [section], [[bars]], and the width at a depth; all are 600 high
    "inverted-tee": (
        {"shape": "inverted-tee", **mm(width=250, height=600, flange_width=600, flange_thickness=200)},
        ROWS,
        stepped((400, 250), (600, 600)),
    ),
    "ledge": (
        {"shape": "inverted-tee", **mm(width=150, height=600, flange_width=600, flange_thickness=520)},
        ROWS,
        stepped((80, 150), (600, 600)),
    ),
    "i": (
        {"shape": "i", **mm(width=150, height=600, flange_width=500, flange_thickness=100)}
        | mm(bottom_flange_width=400, bottom_flange_thickness=150),
        ROWS,
        stepped((100, 500), (450, 150), (600, 400)),
    ),
    "box": (
        {"shape": "box", **mm(width=700, height=600, web_thickness=120, flange_thickness=110)},
        ROWS,
        stepped((110, 700), (490, 240), (600, 700)),
    ),
    "circle": (
        {"shape": "circle", "diameter": "600 mm"},
        [ring(ring_diameter="460 mm")],
        lambda y: 2 * np.sqrt(np.maximum(y * (600 - y), 0)),
    ),
    "girder": (
        {"shape": "polygon", "outline": mirrored(*GIRDER)},
        ROWS,
        lambda y: 2 * np.interp(y, [d for _, d in GIRDER], [x for x, _ in GIRDER]),
    ),
    "trapezoid": (
        {"shape": "polygon", "outline": mirrored((250, 0), (120, 600))}
        | {"holes": [corners((0, 150), (80, 300), (0, 450), (-80, 300))]},
        ROWS,
        lambda y: 500 - 260 * y / 600 - np.interp(y, [150, 300, 450], [0, 160, 0]),
    ),
}


def shaped(name, /, **changes):
    section, rows, _ = SHAPES[name]
    return changed(worked(bars=rows) | {"section": section}, **changes)


def only_section(name, /, **changes):
    return shaped(name, **{"beam": None, "loads": None} | changes)


class Slices:
    """Strains and forces are positive in compression, and moments sag about the gross centroid."""

    def __init__(self, name, count=12_000):
        self.y = (np.arange(count) + 0.5) * 600 / count
        self.area = SHAPES[name][2](self.y) * 600 / count
        self.centroid = self.area @ self.y / self.area.sum()
        self.depth, self.bars = np.array([50.0, 540.0]), np.array([2 * 199.0, 4 * 510.0])
        if name == "circle":
            self.depth, self.bars = 300 + 230 * np.cos(np.arange(12) * np.pi / 6), np.full(12, 510.0)

    def forces(self, concrete, top, curvature, bar=lambda strain: 50_000 * strain):
        force = np.r_[
            self.area * concrete(top - curvature * self.y), self.bars * bar(top - curvature * self.depth)
        ]
        return force.sum(), force @ (self.centroid - np.r_[self.y, self.depth])

    def moment(self, concrete, curvature, axial=0.0):
        top = brentq(lambda top: self.forces(concrete, top, curvature)[0] - axial, -0.02, 0.00351, xtol=1e-14)
        return self.forces(concrete, top, curvature)[1]

    def ultimate(self, concrete, axial):
        """With the top at 0.0035, or the lowest bar at 0.014; for a law that never falls."""

        def plane(x):
            top = min(x, 0.0035)
            return top, (top + 0.014 - (x - top)) / self.depth.max()

        x = brentq(lambda x: self.forces(concrete, *plane(x))[0] - axial, -0.014, 0.021, xtol=1e-14)
        return self.forces(concrete, *plane(x))[1], "rupture" if x < 0.0035 else "crushing"


def parabola_rectangle(strain):
    return 35 * (1 - (1 - np.clip(strain, 0, 0.002) / 0.002) ** 2)


def parabola(strain, softening=None):
    """Kara and Ashour's, for 35 MPa; with `softening`, their law in tension too."""
    Ec, ft = 4700 * 35**0.5, 0.62 * 35**0.5
    x = np.maximum(strain, 0) * Ec / 70
    if softening is None:
        return 35 * (2 * x - x**2)
    return 35 * (2 * x - x**2) - np.interp(-strain * Ec / ft, [0, 1, 1 + softening], [0, ft, 0])
