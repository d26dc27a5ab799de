"""The moment-curvature curve of a cross-section, and its strains and stresses at any point."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.section.laws import Law, concrete_law
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Concrete
from frpbeam.model.errors import ConvergenceError, refuse
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, Result, frozen
from frpbeam.model.section import Section

LEAST_POINTS = 60  # on a curve as it is traced; fewer could step over a peak
_HIGH_STEEL_STRAIN = 0.05  # real bars may break beyond it


class Actions(NamedTuple):
    """The shrinkage and the axial force that act on a section besides bending.

    `axial` is in N, compression positive, and acts at the depth `axis`. `start` is the strain that it causes
    with no curvature. The fields are those of `plane_kernel.Body`.
    """

    shrinkage: float = 0.0
    axial: float = 0.0
    axis: float = 0.0
    start: float = 0.0


_BENDING_ALONE = Actions()


class Balanced(NamedTuple):
    """The moment and the top strain of a section in equilibrium, at each of some curvatures."""

    moment: Array
    top_strain: Array


class BentSection(NamedTuple):
    """A section that is bent one way, as the arrays that the compiled solver reads.

    `strips` has a row for each strip of concrete, and `bars` a row for each layer. `plane_kernel` names their
    columns. Depths are from the compression face.
    """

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
        """Return a section and its bars as the arrays that the nonlinear section solver reads.

        `bending` is "sagging" or "hogging", and decides which face is in compression. `settings` chooses the
        concrete's stress-strain law, and whether FRP bars work in compression.
        """
        bars = []
        for layer in layers:
            _, kind, modulus, strength = layer.material
            is_steel = kind == "steel"
            depth = section.depth_of(layer, bending)
            works_in_compression = is_steel or settings.frp_in_compression
            bars.append((depth, layer.area, modulus, strength, is_steel, works_in_compression))
        return cls(
            concrete_law(concrete, settings), section.strip_tables[bending], np.array(bars, dtype=float)
        )

    def arguments(
        self, actions: Actions = _BENDING_ALONE
    ) -> tuple[Array, tuple[float, ...], Array, Array, tuple[float, ...]]:
        """Return the section as the first five arguments of the compiled section solvers.

        They are the cubics that shape the concrete's law, the numbers that scale it, the table of concrete
        strips, the table of bars, and the `actions` (shrinkage and axial force) as a plain tuple.
        """
        return self.law.shape.pieces, self.law[1:], self.strips, self.bars, tuple(actions)

    def balanced(self, curvatures: Array, actions: Actions = _BENDING_ALONE, guess: float = 0.0) -> Balanced:
        """Return the moment and the top strain at which the section is in equilibrium, at each curvature.

        Curvatures are in 1/mm, moments in N·mm, and compressive strain is positive. `actions` adds shrinkage
        or an axial force; the results are NaN where that force cannot be carried. `guess` is a guess at the
        first top strain.
        """
        from frpbeam.mechanics.kernels.section_kernel import balance_each

        states = np.full((3, len(curvatures)), guess)
        states[0] = curvatures
        balance_each(*self.arguments(actions), states)
        return Balanced(states[1], states[2])

    def under(self, axial: float, axis: float) -> Actions:
        """Return the `Actions` of an axial force, with the uniform strain that it causes in this section.

        `axial` is in N, compression positive. It acts at the depth `axis`, in mm from the compression face.
        """
        start = self.balanced(np.zeros(1), Actions(axial=axial, axis=axis)).top_strain[0]
        return Actions(0.0, float(axial), float(axis), float(start))

    def crept(self, creep: float) -> "BentSection":
        """Return the section after creep, by the effective modulus method.

        Every strain of the concrete's law grows by the factor 1 + creep.
        """
        law, growth = self.law, 1 + creep
        return self._replace(
            law=law._replace(
                strain_scale=law.strain_scale * growth,
                crushing_strain=law.crushing_strain * growth,
                cracking_strain=law.cracking_strain * growth,
            )
        )

    def bar_stress(self, strain: Array) -> Array:
        """Return the stress in the bars at these strains, in MPa, compression positive.

        The last axis runs over the layers. Steel yields, but FRP stays linear beyond its strength.
        """
        _, _, modulus, strength, steel, in_compression = self.bars.T
        limit = np.where(steel, strength, np.inf)
        return np.clip(modulus * strain, -limit, np.where(in_compression, limit, 0))


@dataclass(frozen=True, eq=False)
class BarState(Result):
    """The strain, stress and force of one layer of bars, at its depth from the compression face.

    Tension is positive. Units are N, mm and MPa.
    """

    depth: float
    strain: float
    stress: float
    force: float


@dataclass(frozen=True, eq=False)
class SectionState(Result):
    """The strains and stresses over a section's depth, at one point of its moment-curvature curve.

    `strain` and `stress` are the concrete's, at each `depth` from the compression face. Tension is positive.
    Units are N, mm and MPa.
    """

    curvature: float
    moment: float
    neutral_axis: float
    depth: Array
    strain: Array
    stress: Array
    bars: tuple[BarState, ...]


class Landmarks(NamedTuple):
    """The indices of cracking, first yield and the peak on a curve, and the layer that ruptures.

    An index is 0 if that event does not happen. `ruptured` is -1 if the concrete crushes.
    """

    cracking: int
    first_yield: int
    peak: int
    ruptured: int


@dataclass(frozen=True, eq=False)
class MomentCurvature(ResultWithNotices):
    """A section's moment-curvature curve, from no curvature until the concrete crushes or a bar ruptures.

    All values are magnitudes, in N and mm. Under an axial force, moments are about the gross centroid and may
    be negative. The neutral axis may then lie outside the section, and with no curvature it is infinitely
    far.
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
        """Return the section's strains and stresses at a curvature, or where a moment is first reached.

        Give `moment` in N·mm or `curvature` in 1/mm, but not both. With neither, the state is that at
        failure.
        """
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
        law, _, bars = self._section
        top_strain = curvature * c if curvature else self._actions.start
        depth = self._sample_depths(curvature, c)
        strain = curvature * depth - top_strain
        bar_depth, bar_area = bars[:, 0], bars[:, 1]
        bar_strain = curvature * bar_depth - top_strain
        bar_stress = -self._section.bar_stress(-bar_strain)
        rows = np.column_stack([bar_depth, bar_strain, bar_stress, bar_stress * bar_area]).tolist()
        return SectionState(
            curvature=float(curvature),
            moment=float(moment),
            neutral_axis=float(c),
            depth=frozen(depth),
            strain=frozen(strain),
            stress=frozen(-law.stress(-strain)),
            bars=tuple(BarState(*row) for row in rows),
        )

    def _sample_depths(self, curvature: float, c: float) -> Array:
        """Return the depths at which to report the stress: closer in compression, and at every kink."""
        law, height = self._section.law, self._section.strips[-1, 1]
        # The kinks are at the neutral axis, at cracking, and at the end of softening.
        kink_strains = law.cracking_strain * np.array([0, 1 - 1e-9, 1 + law.softening + 1e-9])
        kinks = c + kink_strains / (curvature or 1)
        compressed = np.linspace(0, min(max(c, 0), height), 41)
        return np.unique([*np.linspace(0, height, 101), *compressed, *kinks[(kinks > 0) & (kinks < height)]])

    def _balance(self, curvature: float) -> tuple[float, float]:
        """Return the depth of the neutral axis and the moment, solved afresh at this curvature."""
        if not curvature:
            return self.neutral_axis[0], self.moment[0]
        start = self._actions.start
        before = max(int(np.searchsorted(self.curvature, curvature, "right")) - 1, 1)
        guess = start + (self.neutral_axis[before] - start / self.curvature[before]) * curvature
        moment, top_strain = self._section.balanced(np.array([curvature]), self._actions, guess)
        return top_strain[0] / curvature, moment[0]

    def _curvature_at(self, moment: float) -> float:
        """Return the curvature at which a moment is first reached, by bisection."""
        if not self.moment[0] <= moment <= self.moment.max():
            least, most = self.moment[0], self.moment.max()
            raise refuse("moment", f"must be from {least:.6g} to {most:.6g} N·mm, the section's strength")
        index = int(np.argmax(self.moment >= moment))
        low, high = self.curvature[max(index - 1, 0)], self.curvature[index]
        for _ in range(50):
            middle = (low + high) / 2
            if self._balance(middle)[1] < moment:
                low = middle
            else:
                high = middle
        return float(high)


def trace_section(
    section: BentSection, bending: str, points: int = 100, actions: Actions = _BENDING_ALONE
) -> MomentCurvature:
    """Return the moment-curvature curve of a section up to failure, with so many points.

    `bending` only names the curve; the section is already laid out for sagging or hogging. `actions` adds
    shrinkage or an axial force.

    ConvergenceError is raised if the section finds no equilibrium.
    """
    from frpbeam.mechanics.kernels.section_kernel import trace

    curve = np.empty((3, max(points, LEAST_POINTS)))  # the rows are curvature, moment and neutral axis
    cracking, first_yield, peak, ruptured, softening, strain_ratio = trace(*section.arguments(actions), curve)
    if not math.isfinite(curve.sum()):
        raise ConvergenceError(f"the {bending} section found no equilibrium; check its materials and bars")
    marks = Landmarks(cracking, first_yield, peak, ruptured)
    if actions.axial:  # the solver gives the depth at which the strain is that of the axial force alone
        curve[2, 1:] += actions.start / curve[0, 1:]
        curve[2, 0] = math.copysign(math.inf, actions.axial)

    notices = []
    crushes_under_compression = actions.axial > 0 and ruptured < 0
    if cracking and curve[1, peak] <= 1.005 * curve[1, cracking] and not crushes_under_compression:
        notices.append(fails_on_cracking(bending))
    elif softening != section.law.softening:
        notices.append(_softening_reduced(bending, softening))
    if strain_ratio < 0.9999:
        notices.append(_curve_ends_early(bending, crushes_under_compression))
    if first_yield and _steel_strain(section, curve[0, -1], curve[2, -1]) > _HIGH_STEEL_STRAIN:
        notices.append(_high_steel_strain(bending))

    if softening != section.law.softening:
        section = section._replace(law=section.law._replace(softening=softening))
    if points < LEAST_POINTS:
        curve, marks = _thinned(curve, marks, points)
    curve.flags.writeable = False
    return MomentCurvature(
        curvature=curve[0],
        moment=curve[1],
        neutral_axis=curve[2],
        mode="crushing" if ruptured < 0 else "rupture",
        bending=bending,
        softening=softening,
        notices=tuple(notices),
        _section=section,
        _marks=marks,
        _actions=actions,
    )


def fails_on_cracking(bending: str) -> Notice:
    """Return the warning for a section whose bars cannot carry its cracking moment.

    `bending` is "sagging" or "hogging", and is named in the warning.
    """
    return Notice(
        "fails-on-cracking",
        f"In {bending} the section fails as soon as it cracks: its bars cannot carry the cracking moment.",
    )


def _softening_reduced(bending: str, softening: float) -> Notice:
    return Notice(
        "softening-reduced",
        f"In {bending}, softening was cut to {softening:.2g}, "
        "so that smeared tension adds nothing to the strength.",
        "analysis.softening",
    )


def _curve_ends_early(bending: str, is_compressed: bool) -> Notice:
    event = "axial force can no longer be carried" if is_compressed else "flange gives way just"
    return Notice(
        "curve-ends-early",
        f"In {bending} the {event} before the crushing strain; the curve ends there.",
    )


def _high_steel_strain(bending: str) -> Notice:
    return Notice(
        "high-steel-strain",
        f"In {bending} the steel strain passes 5% before failure; real bars may break sooner.",
    )


def _steel_strain(section: BentSection, curvature: float, c: float) -> float:
    """Return the tensile strain in the deepest steel bars, for a neutral axis at the depth c."""
    deepest = max(depth for depth, _, _, _, is_steel, _ in section.bars.tolist() if is_steel)
    return curvature * (deepest - c)


def _thinned(curve: Array, marks: Landmarks, points: int) -> tuple[Array, Landmarks]:
    """Return a curve cut down to fewer points, and its landmarks.

    The ends are kept first, then the landmarks, and then whichever points lie furthest from those kept.
    """
    moment, indices = curve[1], np.arange(curve.shape[1])
    first_peak = int(np.argmax(np.diff(moment) < 0))
    by_importance = [0, len(moment) - 1, marks.peak, marks.cracking, first_peak, marks.first_yield]
    kept = list(dict.fromkeys(by_importance))[:points]
    while len(kept) < points:
        distance_to_kept = np.abs(indices[:, None] - kept).min(axis=1)
        kept.append(int(distance_to_kept.argmax()))
    kept.sort()
    renumbered = {old: new for new, old in enumerate(kept)}
    return curve[:, kept], Landmarks(
        cracking=renumbered.get(marks.cracking, 0),
        first_yield=renumbered.get(marks.first_yield, 0),
        peak=renumbered.get(marks.peak) or points - 1,
        ruptured=marks.ruptured,
    )


def rising_branch(curve: MomentCurvature) -> tuple[Array, Array]:
    """Return the moments and curvatures of a curve under rising load: up to the peak, jumping any dip.

    A jump is spread over 0.2% of the moment, so that curvature stays a continuous function of moment.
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
