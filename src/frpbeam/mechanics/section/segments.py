"""Kara and Ashour's own procedure (Eq. 4-13): n concrete segments, and bisection on the neutral axis.

It shares neither the integration nor the root finding of `section_kernel`, so it checks both.
"""

import dataclasses

import numpy as np

from frpbeam.mechanics.section.curve import BentSection, Landmarks, MomentCurvature
from frpbeam.model.result import Array, frozen
from frpbeam.model.strips import Strip, moments_above


def retrace_by_segments(exact: MomentCurvature, segments: int) -> MomentCurvature:
    """Return a section's moment-curvature curve, found again by Kara and Ashour's method of segments.

    `exact` is the curve from exact integration. The concrete is cut into `segments` horizontal slices of
    equal height. The method steps through top-fibre strains that are spaced like those of `exact`.
    """
    solver = _Segments(exact._section, segments)
    end, ruptured = solver.failure_strain()
    steps = exact.curvature[1:] * exact.neutral_axis[1:]
    cracked = steps[exact._marks.cracking - 1] if exact._marks.cracking else 0.0
    strain = np.interp(steps, [0, cracked, steps[-1]], [0, cracked, end])
    c, moment = solver.balance(strain)
    _, order = np.unique(strain / c, return_index=True)
    curvature = np.r_[0.0, (strain / c)[order]]
    moment = np.r_[0.0, moment[order]]
    c = np.r_[0.0, c[order]]
    c[0] = c[1]
    cracking, first_yield = (min(index, len(c) - 1) for index in exact._marks[:2])
    return dataclasses.replace(
        exact,
        curvature=frozen(curvature),
        moment=frozen(moment),
        neutral_axis=frozen(c),
        mode="crushing" if ruptured < 0 else "rupture",
        _marks=Landmarks(cracking, first_yield, int(moment.argmax()), ruptured),
    )


class _Segments:
    """A section cut into level segments of equal height, each stressed as at its middle."""

    def __init__(self, section: BentSection, count: int) -> None:
        self.section, self.height = section, section.strips[-1, 1]
        edges = np.linspace(0, self.height, count + 1)
        self.depth = (edges[:-1] + edges[1:]) / 2
        self.area = np.diff(moments_above((Strip(*row) for row in section.strips.tolist()), edges).area)

    def forces(self, top_strain: Array, c: Array) -> tuple[Array, Array]:
        """Return the section's axial force and moment, for each top strain and neutral axis depth c.

        They are summed over the horizontal slices of concrete and the bars. Compression is positive, and the
        moment is about the compression face. Units are N and mm.
        """
        bar_depth, bar_area = self.section.bars[:, :2].T
        top_strain, c = top_strain[:, None], c[:, None]
        concrete = self.area * self.section.law.stress(top_strain * (1 - self.depth / c))
        bars = bar_area * self.section.bar_stress(top_strain * (1 - bar_depth / c))
        return concrete.sum(axis=1) + bars.sum(axis=1), -concrete @ self.depth - bars @ bar_depth

    def balance(self, top_strain: Array) -> tuple[Array, Array]:
        """Return the neutral axis depth (mm) for no axial force, and the moment (N·mm), at each strain.

        `top_strain` is at the section's compression face, compression positive.
        """
        low = np.zeros_like(top_strain)
        high = np.full_like(top_strain, self.height)
        # Near cracking one top strain has several roots, and the uncracked one comes first.
        uncracked = self.depth[-1] * top_strain / (top_strain + self.section.law.cracking_strain * (1 - 1e-9))
        low = np.where(self.forces(top_strain, uncracked)[0] < 0, uncracked, low)
        for _ in range(40):
            c = (low + high) / 2
            force, moment = self.forces(top_strain, c)
            low, high = np.where(force < 0, c, low), np.where(force < 0, high, c)
        return c, moment

    def failure_strain(self) -> tuple[float, int]:
        """Return the strain at the compression face when the section fails, and the layer that ruptures.

        The layer of bars is given by its index, or as -1 if the concrete crushes first.
        """
        depth, _, modulus, strength, steel, _ = self.section.bars.T

        def rupture_ratios(strain: float) -> Array:
            """Return each FRP layer's stress as a share of its strength, at this top strain."""
            c = self.balance(np.array([strain]))[0][0]
            return np.where(steel, 0, strain * (depth / c - 1) * modulus / strength)

        low, high = 0.0, self.section.law.crushing_strain
        if rupture_ratios(high).max() <= 1:
            return high, -1
        for _ in range(36):
            middle = (low + high) / 2
            if rupture_ratios(middle).max() < 1:
                low = middle
            else:
                high = middle
        return high, int(rupture_ratios(high).argmax())
