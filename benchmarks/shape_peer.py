"""A random shape in structuralcodes, with our signs. Its bars are points, which displace no concrete."""

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticMaterial, ElasticPlasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import ParabolaRectangle, UserDefined
from structuralcodes.sections import BeamSection

NO_LIMIT, CRACKING = 10.0, 0.62 / 4700  # strains


class Parabola(UserDefined):
    """Kara and Ashour's falling parabola, as a polynomial for Marin's integration, and a law in tension."""

    def __init__(self, fc, peak_strain, stretches, stresses):
        super().__init__([-NO_LIMIT, 0, *stretches], [0, 0, *stresses], eps_u=(-0.0035, NO_LIMIT))
        self.fc, self.peak_strain = fc, peak_strain

    def __marin__(self, strain):
        x, slope = strain[0] / self.peak_strain, strain[1] / self.peak_strain
        parabola = self.fc * np.array([2 * x + x**2, 2 * slope * (1 + x), slope**2])
        if strain[1] == 0:
            return (None, [parabola]) if -2 < x < 0 else super().__marin__(strain)
        ranges, lines = super().__marin__(strain)
        return [(-2 * self.peak_strain, 0), *ranges[1:]], [parabola, *lines[1:]]


def concrete_law(shape, softening):
    """With no tension if `softening` is None."""
    if shape.law == "parabola-rectangle":
        return ParabolaRectangle(shape.fc)
    Ec, ft = 4700 * shape.fc**0.5, 0.62 * shape.fc**0.5
    stretches, stresses = [NO_LIMIT], [0]
    if softening is not None:
        stretches, stresses = [CRACKING, CRACKING * (1 + max(softening, 1e-6))], [ft, 0]
    if shape.law == "parabola":
        return Parabola(shape.fc, 2 * shape.fc / Ec, stretches, stresses)
    strain, stress = -np.array(shape.points[::-1]).T
    held = [-NO_LIMIT, *strain, *stretches], [stress[0], *stress, *stresses]  # so that a search may overshoot
    return UserDefined(*held, eps_u=(strain[0], NO_LIMIT))


def bar_material(name, modulus, strength):
    if name == "steel":
        return ElasticPlasticMaterial(modulus, strength, 0, eps_su=NO_LIMIT)
    return ElasticMaterial(modulus, 0, ultimate_strain=strength / modulus)


class Peer:
    """The origin is the gross centroid, and the compressed face is up."""

    def __init__(self, shape, bending, softening=None):
        centre, up = Polygon(shape.outline, shape.holes).centroid, -1 if bending == "sagging" else 1
        outline, *holes = ((loop - [centre.x, centre.y]) * [1, up] for loop in (shape.outline, *shape.holes))
        law = concrete_law(shape, softening)
        geometry = SurfaceGeometry(Polygon(outline, holes), GenericMaterial(0, law), concrete=True)
        materials = {name: bar_material(name, *values) for name, values in shape.materials.items()}
        for name, area, depth in shape.bars:
            place = 0, up * (depth - centre.y)
            geometry = add_reinforcement(geometry, place, (4 * area / np.pi) ** 0.5, materials[name])
        self.solver = BeamSection(geometry, integrator="marin").section_calculator
        ruptures = (strength / E for name, (E, strength) in shape.materials.items() if name != "steel")
        self.tearing, self.crushing = min(ruptures, default=0.1), -law.get_ultimate_strain()[0]
        self.falls_from = law.peak_strain if shape.law == "parabola" else np.inf
        self.has_tension = softening is not None and shape.law != "parabola-rectangle"
        self.top, self.height = outline[:, 1].max(), np.ptp(outline[:, 1])
        self.force = shape.fc * Polygon(outline, holes).area
        self.tolerance = 1e-7 * self.force

    def forces(self, top, curvature=0.0):
        found = self.solver.integrate_strain_profile([curvature * self.top - top, -curvature, 0])
        return -found.n, -found.m_y

    def curve(self, axial, curvatures):
        """The peer's own search may leap to a plane that has cracked or crushed; then we search for it."""
        if self.has_tension:
            return [self.least_cracked(axial, curvature) for curvature in curvatures]
        found = self.solver.calculate_moment_curvature(n=-axial, chi=-curvatures, tol=self.tolerance)
        return [
            moment if top <= self.crushing else self.least_cracked(axial, curvature)
            for curvature, top, moment in zip(curvatures, self.top_strain(found), -found.m_y, strict=True)
        ]

    def top_strain(self, found):
        return -(found.eps_a + found.chi_y * self.top)

    def least_cracked(self, axial, curvature):
        """The moment of the first plane in balance, from the crushing strain down."""

        def excess(top):
            return self.forces(top, curvature)[0] - axial

        high = low = self.crushing
        while excess(low) > 0 and low > -NO_LIMIT:
            high, low = low, low - max(0.1 * CRACKING, 0.2 * abs(low))
        return self.forces(brentq(excess, low, high, xtol=1e-11), curvature)[1]

    def ultimate(self, axial):
        """The curvature, the moment and the top strain at the first limit of strain."""
        found = self.solver.calculate_bending_strength(n=-axial, tol=self.tolerance)
        return -found.chi_y, -found.m_y, self.top_strain(found)

    def ends(self):
        """The force and the moment in pure tension, and in pure compression."""
        search = {"bounds": (0, 1), "method": "bounded", "options": {"xatol": 1e-7}}
        squashed = self.crushing
        if self.falls_from < squashed:
            squashed *= minimize_scalar(lambda x: -self.forces(x * self.crushing)[0], **search).x
        return self.forces(-self.tearing), self.forces(squashed)

    def strength(self, axial):
        """The top of the curve. Where the law falls, the peer integrates and SciPy searches for it."""
        moment, top = -np.inf, self.crushing
        if axial < -self.solver.n_min:
            _, moment, top = self.ultimate(axial)
        if top <= self.falls_from:
            return moment
        search = {"bounds": (self.falls_from, top), "method": "bounded", "options": {"xatol": 1e-5}}
        summit = -minimize_scalar(lambda top: -self.most_bent(axial, top), **search).fun
        return max(moment, summit, self.most_bent(axial, top))

    def most_bent(self, axial, top):
        """The moment of the most curved plane in balance; if there is none, a value that falls with `top`."""

        def excess(curvature):
            return self.forces(top, curvature)[0] - axial

        low = 2 * top / self.height
        while excess(low) > 0:
            low *= 2
        high = low
        while excess(low) < 0:
            high, low = low, 0.8 * low
            if low * self.height < 0.02 * top:
                return -self.force * self.height * (1 + top / self.crushing)
        return self.forces(top, brentq(excess, low, high, xtol=1e-16, rtol=1e-7))[1]
