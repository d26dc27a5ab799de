"""The same beams in OpenSeesPy: fibre sections, force-based elements, and no concrete in tension.

Only the beam's dimensions and loads come from frpbeam. The stress-strain laws are written out again here.
"""

import importlib.util
import math
import os
import sys
from itertools import pairwise

import numpy as np

CRUSHING = 0.0035


def load_opensees():
    """The Linux wheel finds its libraries only through LD_LIBRARY_PATH, so start again with that set."""
    if sys.platform == "linux":
        folder = os.path.join(
            importlib.util.find_spec("openseespylinux").submodule_search_locations[0], "lib"
        )
        if folder not in os.environ.get("LD_LIBRARY_PATH", ""):
            os.environ["LD_LIBRARY_PATH"] = f"{folder}:{os.environ.get('LD_LIBRARY_PATH', '')}"
            os.execv(sys.executable, [sys.executable, *sys.argv])
    import openseespy.opensees as ops

    ops.logFile(os.devnull, "-noEcho")
    return ops


def concrete_points(beam, count):
    fc = beam.concrete.fc
    law = beam.file.analysis.concrete_law
    strain = np.linspace(0, 1.15 * CRUSHING, count)
    Ec = 4700 * math.sqrt(fc)
    if law == "parabola":
        stress = np.maximum(Ec * strain - (Ec * strain) ** 2 / (4 * fc), 0)
    elif law == "todeschini":
        stress = 1.8 * fc * (x := strain * Ec / (1.71 * fc)) / (1 + x**2)
    else:
        fck = min(fc, 90)
        n, peak = (
            (2, 0.002)
            if fc <= 50
            else (1.4 + 23.4 * ((90 - fck) / 100) ** 4, (2 + 0.085 * (fck - 50) ** 0.53) / 1e3)
        )
        stress = fc * (1 - (1 - np.minimum(strain / peak, 1)) ** n)
    # Far past crushing it stiffens again, so that a wild trial step finds no false equilibrium.
    return ["-strain", -1.0, *(-strain[::-1]).tolist(), 1.0, "-stress", -Ec, *(-stress[::-1]).tolist(), 1e-6]


def start(ops, beam, points=40):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("ElasticMultiLinear", 1, 0.0, *concrete_points(beam, points))
    for tag, (_, kind, E, f) in enumerate((layer.material for layer in beam.layers), 2):
        if kind == "steel":
            ops.uniaxialMaterial(
                "ElasticMultiLinear", tag, 0.0, "-strain", -1, -f / E, f / E, 1, "-stress", -f, -f, f, f
            )
        else:
            ops.uniaxialMaterial(
                "Elastic", tag, E, 0.0, E if beam.file.analysis.frp_in_compression else 1e-6 * E
            )


def add_section(ops, beam, tag, layers, fibres):
    b, h, bf, hf = beam.section
    ops.section("Fiber", tag, "-noCentroid")
    for top, bottom, width in ((0, hf, bf), (hf, h, b)):
        if bottom > top:
            ops.patch(
                "rect",
                1,
                math.ceil(fibres * (bottom - top) / h),
                1,
                h / 2 - bottom,
                -width / 2,
                h / 2 - top,
                width / 2,
            )
    for number, layer in enumerate(beam.layers, 2):
        if layer in layers:
            ops.fiber(h / 2 - layer.depth, 0, layer.area, number)


def set_analysis(ops, integrator, tolerance, iterations=50):
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", tolerance, iterations)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis("Static")


def moment_curvature(ops, beam, curvature):
    """100 layers and 100 steps. It is told the curvature at failure, which frpbeam has to find."""
    start(ops, beam)
    add_section(ops, beam, 1, beam.layers, 100)
    ops.node(1, 0, 0)
    ops.node(2, 0, 0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0, 0, 1)
    set_analysis(ops, ("DisplacementControl", 2, 3, curvature / 100), 1e-9)
    moments = []
    for _ in range(100):
        ops.analyze(1)
        moments.append(ops.getLoadFactor(1))
    return moments


class Member:
    def __init__(self, ops, beam, per_span, fibres=100, gauss=5, points=40):
        self.ops, self.beam, self.gauss = ops, beam, gauss
        parts = (*beam.loads, *beam.layers)
        places = sorted({*beam.nodes, *(x for part in parts for x in (part.start, part.end))})
        self.x = [0.0]
        for a, b in pairwise(places):
            span = beam.spans[np.searchsorted(beam.nodes, (a + b) / 2) - 1]
            self.x += np.linspace(a, b, math.ceil(per_span * (b - a) / span - 1e-9) + 1)[1:].tolist()
        start(ops, beam, points)
        for node, x in enumerate(self.x):
            ops.node(node, x, 0)
        held = [
            (self.x.index(x), kind)
            for x, kind in zip(beam.nodes, beam.supports, strict=True)
            if kind != "free"
        ]
        for node, kind in held:
            ops.fix(node, int(node == held[0][0]), 1, int(kind == "fixed"))
        ops.geomTransf("Linear", 1)
        self.layers, tags = [beam.layers_at((a + b) / 2) for a, b in pairwise(self.x)], {}
        for element, layers in enumerate(self.layers):
            if layers not in tags:
                tag = tags[layers] = len(tags) + 1
                add_section(ops, beam, tag, layers, fibres)
                ops.beamIntegration("Lobatto", tag, tag, gauss)
            ops.element("forceBeamColumn", element, element, element + 1, 1, tags[layers], "-iter", 50, 1e-10)
        self._add_loads()
        set_analysis(ops, ("LoadControl", 0), 1e-6, 100)

    def _add_loads(self):
        ops = self.ops
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        if self.beam.self_weight:
            ops.eleLoad("-ele", *range(len(self.layers)), "-type", "-beamUniform", -self.beam.self_weight)
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        for load in self.beam.loads:
            first, last = self.x.index(load.start), self.x.index(load.end)
            if load.is_point:
                ops.load(first, 0, -load.value, 0)
            else:
                ops.eleLoad("-ele", *range(first, last), "-type", "-beamUniform", -load.value)

    def step_to(self, factor):
        for algorithm in (("Newton",), ("NewtonLineSearch",), ("KrylovNewton",)):
            self.ops.algorithm(*algorithm)
            self.ops.integrator("LoadControl", factor - self.ops.getTime())
            if self.ops.analyze(1) == 0:
                return True
        return False

    def usage(self, elements=None, points=None):
        """The largest share used of the crushing strain or of a bar's rupture strain."""
        half, most = self.beam.section.height / 2, 0.0
        for element in elements or range(len(self.layers)):
            for point in points or range(1, self.gauss + 1):
                strain, curvature = self.ops.sectionDeformation(element, point)[:2]
                most = max(most, (abs(curvature) * half - strain) / CRUSHING)
                for layer in (layer for layer in self.layers[element] if not layer.material.is_steel):
                    stretch = strain + curvature * (layer.depth - half)
                    most = max(most, stretch * layer.material.modulus / layer.material.strength)
        return most

    def deflections(self):
        return np.array([-self.ops.nodeDisp(node, 2) for node in range(len(self.x))])

    def moment(self, x):
        node = self.x.index(x)
        return self.ops.eleForce(node - 1, 6) if node else -self.ops.eleForce(0, 3)


def two_spans(ops, beam):
    """Eight elements a span, in steps of 4 kN, as many as frpbeam takes. It is told where it will crush."""
    member, before, factor = Member(ops, beam, 8), None, 0.0
    while True:
        factor += 4 if factor < 120 else 1
        if not member.step_to(factor):
            raise RuntimeError("OpenSees did not converge")
        now = np.array([member.usage([8], [1]), factor, -ops.nodeDisp(4, 2), member.moment(1850)])
        if now[0] >= 1:
            return (before + (now - before) * (1 - before[0]) / (now[0] - before[0]))[1:]
        before = now
