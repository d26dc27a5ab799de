"""The moment-curvature curve of a cross-section, and its strains and stresses at any point."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from frpbeam.mechanics.section.laws import Law, concrete_law
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Concrete
from frpbeam.model.errors import ConvergenceError, refuse
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, Result, frozen
from frpbeam.model.section import Section

_LEAST_POINTS = 60  # fewer could step over a peak


class Actions(NamedTuple):
    """What acts on a section besides bending, as in `plane_kernel.Body`."""

    shrinkage: float = 0.0
    axial: float = 0.0
    axis: float = 0.0
    start: float = 0.0


_BENDING_ALONE = Actions()


class Balanced(NamedTuple):
    moment: Array
    top_strain: Array


class BentSection(NamedTuple):
    """A section bent one way, laid out as `plane_kernel.Body` is."""

    law: Law
    strips: Array
    bars: Array

    @classmethod
    def of(
        cls,
        concrete: Concrete,
        section: Section,
        layers: tuple[Layer, ...],
        bending: str,
        settings: AnalysisTable,
    ) -> "BentSection":
        bars = []
        for layer in layers:
            _, kind, modulus, strength = layer.material
            steel = kind == "steel"
            depth = section.depth_of(layer, bending)
            bars.append((depth, layer.area, modulus, strength, steel, steel or settings.frp_in_compression))
        return cls(
            concrete_law(concrete, settings), section.strip_tables[bending], np.array(bars, dtype=float)
        )

    def arguments(self, actions: Actions = _BENDING_ALONE) -> tuple[Any, ...]:
        return self.law.shape.pieces, self.law[1:], self.strips, self.bars, tuple(actions)

    def balanced(self, curvatures: Array, actions: Actions = _BENDING_ALONE, guess: float = 0.0) -> Balanced:
        """At each curvature. `guess` is of the first top strain."""
        from frpbeam.mechanics.kernels.section_kernel import balance_each

        states = np.full((3, len(curvatures)), guess)
        states[0] = curvatures
        balance_each(*self.arguments(actions), states)
        return Balanced(states[1], states[2])

    def under(self, axial: float, axis: float) -> Actions:
        """An axial force at the depth `axis`."""
        start = self.balanced(np.zeros(1), Actions(axial=axial, axis=axis)).top_strain[0]
        return Actions(0.0, float(axial), float(axis), float(start))

    def crept(self, creep: float) -> "BentSection":
        """By the effective modulus: every strain of the concrete's law grows by 1 + creep."""
        law, growth = self.law, 1 + creep
        return self._replace(
            law=law._replace(
                strain_scale=law.strain_scale * growth,
                crushing_strain=law.crushing_strain * growth,
                cracking_strain=law.cracking_strain * growth,
            )
        )

    def bar_stress(self, strain: Array) -> Array:
        """Compression positive; the last axis runs over the layers."""
        _, _, modulus, strength, steel, in_compression = self.bars.T
        limit = np.where(steel, strength, np.inf)
        return np.clip(modulus * strain, -limit, np.where(in_compression, limit, 0))


@dataclass(frozen=True, eq=False)
class BarState(Result):
    depth: float
    strain: float
    stress: float
    force: float


@dataclass(frozen=True, eq=False)
class SectionState(Result):
    """Depths are from the compression face. Tension is positive."""

    curvature: float
    moment: float
    neutral_axis: float
    depth: Array
    strain: Array
    stress: Array
    bars: tuple[BarState, ...]


class Landmarks(NamedTuple):
    """Indices into a curve, 0 where there is none; and the ruptured layer, -1 for crushing."""

    cracking: int
    first_yield: int
    peak: int
    ruptured: int


@dataclass(frozen=True, eq=False)
class MomentCurvature(ResultWithNotices):
    """From no curvature to the first limit reached. All values are magnitudes, in N and mm.

    Under an axial force, moments are about the gross centroid and may be negative. The neutral axis may
    then lie outside the section, and with no curvature it is infinitely far.
    """

    curvature: Array
    moment: Array
    neutral_axis: Array
    mode: str
    bending: str
    softening: float
    notices: tuple[Notice, ...]
    _section: BentSection = field(repr=False)
    _marks: Landmarks = field(repr=False)
    _actions: Actions = field(default=_BENDING_ALONE, repr=False)

    def state(self, *, moment: float | None = None, curvature: float | None = None) -> SectionState:
        """Strains and stresses at a curvature, or where a moment is first reached; at failure by default."""
        if moment is not None and curvature is not None:
            raise refuse("moment", "is given beside curvature; keep one")
        if moment is not None:
            curvature = self._curvature_at(moment)
        if curvature is None:
            curvature, moment, c = self.curvature[-1], self.moment[-1], self.neutral_axis[-1]
        elif 0 <= curvature <= self.curvature[-1]:
            c, moment = self._balance(curvature)
        else:
            raise refuse(
                "curvature", f"must be from 0 to {self.curvature[-1]:.6g} 1/mm, where the section fails"
            )
        law, strips, bars = self._section
        height, top = strips[-1, 1], curvature * c if curvature else self._actions.start
        turns = c + law.cracking_strain * np.array([0, 1 - 1e-9, 1 + law.softening + 1e-9]) / (curvature or 1)
        compressed = np.linspace(0, min(max(c, 0), height), 41)
        depth = np.unique([*np.linspace(0, height, 101), *compressed, *turns[(turns > 0) & (turns < height)]])
        strain, bar_strain = curvature * depth - top, curvature * bars[:, 0] - top
        stress = -self._section.bar_stress(-bar_strain)
        rows = np.column_stack([bars[:, 0], bar_strain, stress, stress * bars[:, 1]]).tolist()
        return SectionState(
            curvature=float(curvature),
            moment=float(moment),
            neutral_axis=float(c),
            depth=frozen(depth),
            strain=frozen(strain),
            stress=frozen(-law.stress(-strain)),
            bars=tuple(BarState(*row) for row in rows),
        )

    def _balance(self, curvature: float) -> tuple[float, float]:
        """The neutral axis, and the moment."""
        if not curvature:
            return self.neutral_axis[0], self.moment[0]
        start, before = self._actions.start, np.searchsorted(self.curvature, curvature, "right") - 1
        near = max(int(before), 1)
        guess = start + (self.neutral_axis[near] - start / self.curvature[near]) * curvature
        moment, top = self._section.balanced(np.array([curvature]), self._actions, guess)
        return top[0] / curvature, moment[0]

    def _curvature_at(self, moment: float) -> float:
        if not self.moment[0] <= moment <= self.moment.max():
            least, most = self.moment[0], self.moment.max()
            raise refuse("moment", f"must be from {least:.6g} to {most:.6g} N·mm, the section's strength")
        index = int(np.argmax(self.moment >= moment))
        low, high = self.curvature[max(index - 1, 0)], self.curvature[index]
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if self._balance(middle)[1] < moment else (low, middle)
        return float(high)


def trace_section(
    section: BentSection, bending: str, points: int = 100, actions: Actions = _BENDING_ALONE
) -> MomentCurvature:
    from frpbeam.mechanics.kernels.section_kernel import trace

    curve = np.empty((3, max(points, _LEAST_POINTS)))
    cracking, first_yield, peak, ruptured, softening, used = trace(*section.arguments(actions), curve)
    if not math.isfinite(curve.sum()):
        raise ConvergenceError(f"the {bending} section found no equilibrium; check its materials and bars")
    marks, notices = Landmarks(cracking, first_yield, peak, ruptured), []
    if actions.axial:
        curve[2, 1:] += actions.start / curve[0, 1:]
        curve[2, 0] = math.copysign(math.inf, actions.axial)
    is_squashed = actions.axial > 0 and ruptured < 0
    if cracking and curve[1, peak] <= 1.005 * curve[1, cracking] and not is_squashed:
        notices.append(fails_on_cracking(bending))
    elif softening != section.law.softening:
        notices.append(
            Notice(
                "softening-reduced",
                f"In {bending}, softening was cut to {softening:.2g}, "
                "so that smeared tension adds nothing to the strength.",
                "analysis.softening",
            )
        )
    if used < 0.9999:
        event = "axial force can no longer be carried" if is_squashed else "flange gives way just"
        notices.append(
            Notice(
                "curve-ends-early",
                f"In {bending} the {event} before the crushing strain; the curve ends there.",
            )
        )
    if first_yield and _steel_strain(section, curve[0, -1], curve[2, -1]) > 0.05:
        notices.append(
            Notice(
                "high-steel-strain",
                f"In {bending} the steel strain passes 5% before failure; real bars may break sooner.",
            )
        )
    if softening != section.law.softening:
        section = section._replace(law=section.law._replace(softening=softening))
    if points < _LEAST_POINTS:
        curve, marks = _thinned(curve, marks, points)
    curve.flags.writeable = False
    mode = "crushing" if ruptured < 0 else "rupture"
    return MomentCurvature(
        curve[0], curve[1], curve[2], mode, bending, softening, tuple(notices), section, marks, actions
    )


def fails_on_cracking(bending: str) -> Notice:
    """Return the warning for a section whose bars cannot carry its cracking moment."""
    return Notice(
        "fails-on-cracking",
        f"In {bending} the section fails as soon as it cracks: its bars cannot carry the cracking moment.",
    )


def _steel_strain(section: BentSection, curvature: float, c: float) -> float:
    return curvature * (max(row[0] for row in section.bars.tolist() if row[4]) - c)


def _thinned(curve: Array, marks: Landmarks, points: int) -> tuple[Array, Landmarks]:
    """Keep the ends, then the landmarks, then whichever points lie furthest from those kept."""
    moment, everything = curve[1], np.arange(curve.shape[1])
    hump = int(np.argmax(np.diff(moment) < 0))
    kept = list(dict.fromkeys([0, len(moment) - 1, marks.peak, marks.cracking, hump, marks.first_yield]))[
        :points
    ]
    while len(kept) < points:
        kept.append(int(np.abs(everything[:, None] - kept).min(axis=1).argmax()))
    kept.sort()
    cracking, first_yield, peak = (kept.index(i) if i in kept else 0 for i in marks[:3])
    return curve[:, kept], Landmarks(cracking, first_yield, peak or points - 1, marks.ruptured)


def rising_branch(curve: MomentCurvature) -> tuple[Array, Array]:
    """Moment and curvature under rising load: up to the peak, jumping any dip.

    A jump is spread over 0.2% of the moment, so that curvature stays a continuous function of it.
    """
    moment = curve.moment[: curve._marks.peak + 1]
    curvature = curve.curvature[: curve._marks.peak + 1]
    if (moment[1:] > moment[:-1]).all():
        return moment, curvature
    highest = np.maximum.accumulate(moment)
    rising = np.ones(len(moment), dtype=bool)
    rising[1:] = moment[1:] > highest[:-1]
    moments, curvatures = moment.copy(), curvature.copy()
    for i in np.flatnonzero(rising[1:] & ~rising[:-1]):  # the last point of a dip becomes the landing
        moments[i] = min(1.002 * highest[i], (highest[i] + moment[i + 1]) / 2)
        curvatures[i] = np.interp(moments[i], moment[i : i + 2], curvature[i : i + 2])
        rising[i] = True
    return moments[rising], curvatures[rising]
