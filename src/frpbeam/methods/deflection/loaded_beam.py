"""A beam under elastic moments, as the published deflection models see it."""

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import first_of_largest_by_row, highest
from frpbeam.mechanics.member.statics import NO_REDUNDANT, Grid
from frpbeam.methods.memo import once_per_section
from frpbeam.methods.registry import Limit
from frpbeam.methods.section_terms import SectionTerms, Source, gross_terms, section_terms
from frpbeam.methods.terms import Value, minimum, some
from frpbeam.model.bars import Layer
from frpbeam.model.conventions import BENDINGS, HOGGING, SAGGING, SIGN
from frpbeam.model.result import Array, Indices, Mask
from frpbeam.model.section import RECTANGLE, TEE

Inertia = Callable[[SectionTerms, Value], Value]
END_WEIGHT = 0.15  # of each continuous end in a span's mean inertia (Baša et al., Eq. 2)
CONTINUOUS = Limit("continuous beams", lambda beam: beam.grid.redundants > 0)


class Place(NamedTuple):
    """A cell and a direction of bending, whose section enters a span's effective inertia."""

    cell: int
    bending: str
    is_end: bool = False  # a continuous end, as against a section that stands for the span


class Pattern(NamedTuple):
    """How a span is loaded. `a` is the distance from each support to the nearer point load, in mm."""

    name: str  # midspan, two-point, uniform, tip, cantilever-uniform or other
    a: float = 0.0


@once_per_section
def _in_shear(s: SectionTerms) -> SectionTerms:
    return s.for_shear()


class Sections:
    """The `SectionTerms` along a beam, built once for each set of bars and direction of bending.

    A stretch is a length of the grid over which the bars and the stirrups do not change.
    """

    def __init__(self, grid: Grid, build: Callable[[Source], SectionTerms] = section_terms) -> None:
        self.grid, self.beam, self.build = grid, grid.beam, build
        self.stretches = grid.stretches()
        self.layers = [layers for layers, _ in self.stretches]
        self._built: dict[tuple[tuple[Layer, ...], str], SectionTerms | None] = {}

    def of(self, stretch: int, bending: str) -> SectionTerms | None:
        """Return the section of one length of the beam, or None if its tension face has no bars.

        `stretch` is the index, from the left, of a length over which the bars and stirrups do not change.
        `bending` is "sagging" or "hogging". The result has the concrete and the tension bars, but no
        stirrups: take those from `self.stretches[stretch]`.
        """
        key, section = (self.layers[stretch], bending), self.beam.section
        if key not in self._built:
            terms = None
            if section.tension_layers(*key):
                terms = self.build(Source(self.beam.concrete, section, *key))
            self._built[key] = terms
        return self._built[key]

    def for_shear(self, stretch: int, bending: str) -> SectionTerms | None:
        """Return the section of one length of the beam, as the shear equations take it.

        `stretch` is the index, from the left, of a length over which the bars and stirrups do not change.
        `bending` is "sagging" or "hogging". A tension face with no bars borrows those of the other face. The
        result is None if neither has bars.
        """
        s = self.of(stretch, bending) or self.of(stretch, HOGGING if bending == SAGGING else SAGGING)
        if s is None or self.beam.section.shape in (RECTANGLE, TEE):
            return s
        return _in_shear(s)

    @property
    def has_web(self) -> bool:
        """Whether the section has a definite web, as the shear equations need."""
        for stretch in range(len(self.layers)):
            if s := self.for_shear(stretch, SAGGING):
                return s.has_web
        return True

    def along(self, bending: str) -> list[SectionTerms | None]:
        """Return the section of each length of the beam over which the bars and stirrups do not change.

        They run from left to right, with None where the tension face has no bars. `bending` is "sagging" or
        "hogging".
        """
        return [self.of(stretch, bending) for stretch in range(len(self.layers))]

    def at(self, place: Place) -> SectionTerms | None:
        """Return the section at a `place`: a cell of the grid along the beam, and a direction of bending.

        The result is None if the tension face has no bars there.
        """
        return self.of(self.grid.stretch[place.cell], place.bending)


class SpanPlaces(NamedTuple):
    """The sections that set a span's effective inertia, by load case.

    Each array has three rows: the span's own section, its left end and its right end. Behind an overhang, the
    root counts as the span's own if it carries the larger moment.
    """

    cell: Indices
    hogs: Mask
    is_own: Mask
    is_end: Mask

    def of(self, case: int) -> list[Place]:
        """Return the places whose sections set a span's effective inertia, under load case number `case`.

        Each is a cell of the grid along the beam and a direction of bending. The section that stands for the
        span comes first. Then come any continuous ends, and the root of an overhang that carries a larger
        moment.
        """
        cells, hogs, is_own, is_end = (values[:, case].tolist() for values in self)
        places = []
        for slot, cell in enumerate(cells):
            if is_own[slot] or is_end[slot]:
                places.append(Place(cell, BENDINGS[hogs[slot]], is_end[slot]))
        return places


def span_places(grid: Grid, effects: Effects, span: int) -> SpanPlaces:
    """Return where the sections lie that set a span's effective inertia, for each load case in `effects`.

    `span` counts from 0. Each array of the result has a column for each load case, and three rows: the
    section that stands for the span, usually at its peak moment, and the left and right ends. The arrays give
    the cell of the grid, whether it hogs, and whether it counts as the span's own section or as a continuous
    end.
    """
    cells = grid.cells_of(span)
    moment = (effects.start[:, cells] + effects.end[:, cells]) / 2
    if grid.beam.is_overhang(span) or not (len(grid.lengths) > 1 or grid.redundants):
        own = first_of_largest_by_row(np.abs(moment))
    else:
        own = _peak_between_supports(grid, effects, cells, moment)
    cell = np.array([own, 0 * own, 0 * own + moment.shape[1] - 1])
    moment = moment[np.arange(len(own)), cell]
    is_own, is_end = np.zeros((2, *cell.shape), dtype=bool)
    is_own[0] = True
    for slot, redundant, beyond in ((1, grid.left[span], span - 1), (2, grid.right[span], span + 1)):
        if redundant != NO_REDUNDANT:
            is_end[slot] = True
        elif _is_behind_overhang(grid, span, beyond):
            is_own[slot] = np.abs(moment[slot]) > np.abs(moment[0])
    return SpanPlaces(cells.start + cell, moment < 0, is_own, is_end)


def _is_behind_overhang(grid: Grid, span: int, neighbour: int) -> bool:
    """Say whether a span lies between supports, and its neighbour exists and is an overhang."""
    beam = grid.beam
    return 0 <= neighbour < len(grid.lengths) and beam.is_overhang(neighbour) and not beam.is_overhang(span)


def _peak_between_supports(grid: Grid, effects: Effects, cells: slice, moment: Array) -> Indices:
    """Return the cell of the moment's peak within a span, by load case.

    If the moment just runs from one end to the other, the cell at midspan is taken.
    """
    left, right = effects.start[:, cells.start, None], effects.end[:, cells.stop - 1, None]
    starts, stops = grid.along[0][cells], grid.along[1][cells]
    bow = moment - left - (right - left) * (starts + stops) / 2
    noise = 1e-9 * (np.abs(left) + np.abs(right))
    is_pushed_up = -bow.min(axis=1, keepdims=True) > bow.max(axis=1, keepdims=True) + noise
    bowed = np.where(is_pushed_up, -moment, moment)
    peak = first_of_largest_by_row(bowed)
    is_inside = (peak > 0) & (peak < len(starts) - 1) & (bowed.max(axis=1) > 0)
    is_central = (starts < 0.5 + 1e-5) & (stops > 0.5 - 1e-5)
    return np.where(is_inside, peak, first_of_largest_by_row(np.where(is_central, np.abs(moment), -1.0)))


def weighted(places: list[Place], inertias: list[Value]) -> list[tuple[float, Value]]:
    """Return the weights and inertias whose sum of products is a span's mean inertia: Baša et al., Eq. 2.

    `inertias` has the effective inertia at each of the span's `places`. The first pair has the least inertia
    of the places that are not continuous ends. Each continuous end follows, with a weight of 0.15. The
    weights add up to 1.
    """
    own, *others = (inertia for place, inertia in zip(places, inertias) if not place.is_end)
    ends = [(END_WEIGHT, inertia) for place, inertia in zip(places, inertias) if place.is_end]
    if others:
        own = minimum(own, *others)
    return [(round(1 - END_WEIGHT * len(ends), 2), own), *ends]


def span_pattern(grid: Grid, effects: Effects, span: int) -> Pattern:
    """Return which standard arrangement of load a span has, under the one load case in `effects`.

    Its name is "midspan", "two-point", "uniform", "tip", "cantilever-uniform" or "other". The first two also
    give the distance from a support to the nearer load, in mm. `span` counts from 0.
    """
    cells, length = grid.cells_of(span), grid.lengths[span]
    start = grid.x[cells.start]
    if any(load.is_moment and 0 <= load.start - start <= length for load in grid.beam.loads):
        return Pattern("other")
    places, forces = _point_loads(grid, effects, span)
    line_load = effects.line[cells]
    is_cantilever = not grid.holds[span : span + 2].all()
    if not len(places):
        if np.ptp(line_load) <= 1e-9 * abs(line_load[0]):
            return Pattern("cantilever-uniform" if is_cantilever else "uniform")
        return Pattern("other")
    if some(line_load) or (len(places) > 1 and np.ptp(forces) > 1e-6 * np.abs(forces).max()):
        return Pattern("other")
    if is_cantilever:
        is_at_tip = len(places) == 1 and places[0] in (0, length)
        return Pattern("tip" if is_at_tip else "other")
    if len(places) <= 2 and abs(places[0] + places[-1] - length) < 1e-3 * length:
        return Pattern("midspan" if len(places) == 1 else "two-point", places[0])
    return Pattern("other")


def _point_loads(grid: Grid, effects: Effects, span: int) -> tuple[Array, Array]:
    """Return the places from a span's start, and the sizes, of its point loads: the jumps in its shear."""
    cells = grid.cells_of(span)
    x = grid.x[grid.nodes_of(span)] - grid.x[cells.start]
    at_start, at_end = (values[cells] for values in grid.shear(effects))
    is_free = ~grid.holds[span : span + 2]
    jumps = np.concatenate([-at_start[:1] * is_free[0], at_end[:-1] - at_start[1:], at_end[-1:] * is_free[1]])
    is_load = np.abs(jumps) > 1e-6 * np.abs(at_start).max()
    return x[is_load], jumps[is_load]


class LoadCases(NamedTuple):
    """The effects on the released structure and on the elastic one.

    Each has a row for self-weight and a row for the file's loads.
    """

    released: Effects
    elastic: Effects

    @classmethod
    def on(cls, grid: Grid) -> "LoadCases":
        """Return the moments and reactions of the grid's beam under self-weight and under its loads.

        They are given for the beam made statically determinate (`released`) and for the real beam
        (`elastic`). Each has a row for self-weight and a row for the loads.
        """
        released = grid.released_cases(grid.self_weight(), grid.beam.loads)
        return cls(released, grid.elastic(released))


class _Group(NamedTuple):
    """Places that share a section, with their moments end to end, so that a model sees them at once."""

    section: SectionTerms | None
    bending: str
    slots: Indices  # of its moments, among those of all the places
    moments: Array


class LoadedBeam:
    """A beam under self-weight and its loads, times each of `factors`, on supports that do not move.

    Results have a row for each load factor.
    """

    def __init__(self, sections: Sections, factors: Array, cases: LoadCases | None = None) -> None:
        self.grid = grid = sections.grid
        self.beam = grid.beam
        self.settings = grid.beam.file.analysis
        self.factors = factors
        self._weights = np.column_stack([np.ones(len(factors)), factors])  # on self-weight and on the loads
        self._released, self._elastic = cases or LoadCases.on(grid)
        self.loads = self._released.case(1)
        is_measured = self.settings.cracking_moment or self.settings.hogging_cracking_moment
        self.sections = Sections(grid, self._with_measured_cracking) if is_measured else sections
        self.places = [span_places(grid, self.heaviest, span).of(0) for span in range(len(grid.lengths))]
        self.patterns = [span_pattern(grid, self.loads, span) for span in range(len(grid.lengths))]
        self._rows = [(span, place) for span, places in enumerate(self.places) for place in places]
        self._groups: dict[tuple[tuple[int, ...], bool], list[_Group]] = {}

    @property
    def released(self) -> Effects:
        """The moments and reactions of the beam made statically determinate, with a row for each load factor.

        Each row is for self-weight plus the loads times that factor.
        """
        return self._released.combined(self._weights)

    @cached_property
    def heaviest(self) -> Effects:
        """The elastic moments and reactions under self-weight and the loads at their largest factor.

        They have one row, for that one load case.
        """
        return self._elastic.combined(self._weights[[self.factors.argmax()]])

    def _with_measured_cracking(self, source: Source) -> SectionTerms:
        return section_terms(source).but(Mcr=self.cracking_moment(source.bending))

    def cracking_moment(self, bending: str) -> float:
        """Return the cracking moment in N·mm: the beam file's measured value, or else the gross section's.

        `bending` is "sagging" or "hogging".
        """
        if bending == HOGGING and self.settings.hogging_cracking_moment:
            return self.settings.hogging_cracking_moment
        if self.settings.cracking_moment:
            return self.settings.cracking_moment
        return float(gross_terms(self.beam.section, bending, self.beam.concrete.tensile_strength).Mcr)

    @cached_property
    def gross_inertia(self) -> float:
        """The second moment of the plain concrete section, in mm⁴."""
        return float(gross_terms(self.beam.section, SAGGING, 1.0).Ig)

    @cached_property
    def used_sections(self) -> list[SectionTerms]:
        """The sections that set the spans' effective inertias, less any with no tension bars."""
        return [s for places in self.places for place in places if (s := self.sections.at(place))]

    @cached_property
    def fibres(self) -> set[str]:
        """The materials, such as "glass", of the tension bars where the spans' inertias are taken."""
        return {fibre for s in self.used_sections for fibre in s.fibres}

    @cached_property
    def _moments(self) -> dict[Place, Array]:
        places = [place for _, place in self._rows]
        cells, signs = [place.cell for place in places], np.array([SIGN[place.bending] for place in places])
        elastic = self._elastic
        bulge = elastic.line * (self.grid.dx**2 / 2)
        peaks, _ = highest(
            *(self._weights @ (signs * each[:, cells]) for each in (elastic.start, elastic.end, bulge))
        )
        return dict(zip(places, np.maximum(peaks, 1e-9).T))

    def moment(self, place: Place) -> Array:
        """Return the size of the largest elastic moment at a `place`, in N·mm, for each load factor.

        A place is a cell of the grid along the beam and a direction of bending. It must be one of
        `self.places`, which set the spans' inertias. A moment that bends the other way counts as almost zero.
        """
        return self._moments[place]

    def deflection(self, inertia: Inertia | list[Inertia], with_ends: bool = True) -> Array:
        """Return the beam's downward deflections in mm, with one effective inertia for each span.

        The result has a row for each load factor, and a column for each node along the beam. `inertia` is a
        function of a section and its applied moment, or a list with one for each span. If `with_ends` is
        true, each continuous end takes 0.15 of the span's mean inertia; if not, the ends are ignored.

        A row is NaN if the function gives NaN, or if a section that is used cracks where it has no tension
        bars.
        """
        inertias = np.zeros(len(self._rows) * len(self.factors))
        for model, spans in self._spans_by_model(inertia).items():
            for s, bending, slots, Ma in self._grouped(spans, with_ends):
                inertias[slots] = model(s, Ma) if s else self._without_bars(bending, Ma)
        by_row = inertias.reshape(len(self._rows), -1)
        for first, other in self._other_own_rows:
            by_row[first] = np.minimum(by_row[first], by_row[other])
        return self.shape(self._span_weights[with_ends].dot(by_row))

    def _spans_by_model(self, inertia: Inertia | list[Inertia]) -> dict[Inertia, tuple[int, ...]]:
        """Return the spans that use each model of effective inertia."""
        if not isinstance(inertia, list):
            return {inertia: tuple(range(len(self.places)))}
        return {model: tuple(span for span, own in enumerate(inertia) if own is model) for model in inertia}

    def _without_bars(self, bending: str, Ma: Array) -> Array:
        """Return the inertia where the tension face has no bars: Ig until it cracks, then NaN."""
        return np.where(Ma <= self.cracking_moment(bending), self.gross_inertia, np.nan)

    def _grouped(self, spans: tuple[int, ...], with_ends: bool) -> list[_Group]:
        """Return the places of these spans, grouped by section and direction of bending."""
        if (spans, with_ends) not in self._groups:
            alike: dict[tuple[int, str], list[int]] = {}
            for row, (span, place) in enumerate(self._rows):
                if span in spans and (with_ends or not place.is_end):
                    alike.setdefault((id(self.sections.at(place)), place.bending), []).append(row)
            slots = np.arange(len(self._rows) * len(self.factors)).reshape(len(self._rows), -1)
            groups = self._groups[spans, with_ends] = []
            for (_, bending), rows in alike.items():
                places = [self._rows[row][1] for row in rows]
                moments = np.concatenate([self.moment(place) for place in places])
                groups.append(_Group(self.sections.at(places[0]), bending, slots[rows].ravel(), moments))
        return self._groups[spans, with_ends]

    @cached_property
    def _first_rows(self) -> list[int]:
        """The first of each span's rows, which is that of the span's own section."""
        return list(accumulate(map(len, self.places[:-1]), initial=0))

    @cached_property
    def _other_own_rows(self) -> list[tuple[int, int]]:
        """The further rows that count as a span's own section, each after that span's first row.

        The first row is to hold the softer of the two.
        """
        own = [
            (self._first_rows[span], row) for row, (span, place) in enumerate(self._rows) if not place.is_end
        ]
        return [(first, row) for first, row in own if row != first]

    @cached_property
    def _span_weights(self) -> dict[bool, Array]:
        """The weights of `weighted` by span and row: with the continuous ends (True), and without."""
        own, ends = np.zeros((2, len(self.places), len(self._rows)))
        own[range(len(self.places)), self._first_rows] = 1
        for row, (span, place) in enumerate(self._rows):
            ends[span, row] = END_WEIGHT * place.is_end
        return {True: own * (1 - ends.sum(axis=1, keepdims=True)) + ends, False: own}

    def shape(self, inertias: Array) -> Array:
        """Return the beam's downward deflections in mm, under its elastic moments, for the given inertias.

        `inertias` is in mm⁴, with a row for each span and a column for each load factor. The result has a row
        for each load factor, and a column for each node along the beam.
        """
        flexibility = 1 / inertias
        weights = np.concatenate([flexibility, flexibility * self.factors])
        return self._unit_shapes.T.dot(weights).T  # laid out so that a peak over the nodes is quick to find

    @cached_property
    def _unit_shapes(self) -> Array:
        """The deflections with an inertia of one in each span in turn, and the other spans rigid.

        The rows under self-weight come first, and then those under the loads.
        """
        grid = self.grid
        alone = (grid.span == np.arange(len(grid.lengths))[:, None]) / self.beam.concrete.modulus
        return grid.elastic_deflection(self._elastic.case(np.s_[:, None]), alone).reshape(-1, len(grid.x))
