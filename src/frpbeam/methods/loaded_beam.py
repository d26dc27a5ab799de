"""A beam under elastic moments, as the published deflection models see it."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..mechanics.statics import Effects, Grid, first_of_largest
from ..model.beam import BENDINGS, HOGGING, SAGGING, SIGN, Layer
from ..model.result import Array
from .registry import Limit
from .section_terms import SectionTerms, Source, gross_terms, section_terms
from .terms import Value

Inertia = Callable[[SectionTerms, Value], Value]
END_WEIGHT = 0.15  # of each continuous end in a span's mean inertia (Baša et al., Eq. 2)
CONTINUOUS = Limit("continuous beams", lambda beam: beam.grid.unknown.any())


class Place(NamedTuple):
    cell: int
    bending: str


class Pattern(NamedTuple):
    """How a span is loaded; `a` is the distance from each support to one of two loads."""

    name: str  # midspan, two-point, uniform, tip, cantilever-uniform or other
    a: float = 0.0


class Sections:
    """The section terms along a grid, built once for each set of bars."""

    def __init__(self, grid: Grid, build: Callable[[Source], SectionTerms] = section_terms) -> None:
        self.grid, self.beam, self.build = grid, grid.beam, build
        self.layers = [layers for layers, _ in grid.stretches()]
        self._built: dict[tuple[tuple[Layer, ...], str], SectionTerms | None] = {}

    def of(self, stretch: int, bending: str) -> SectionTerms | None:
        """None where the stretched face has no bars."""
        key, section = (self.layers[stretch], bending), self.beam.section
        if key not in self._built:
            self._built[key] = (
                self.build(Source(self.beam.concrete, section, *key))
                if section.tension_layers(*key)
                else None
            )
        return self._built[key]

    def along(self, bending: str) -> list[SectionTerms | None]:
        return [self.of(stretch, bending) for stretch in range(len(self.layers))]

    def at(self, place: Place) -> SectionTerms | None:
        return self.of(self.grid.stretch[place.cell], place.bending)


def span_places(grid: Grid, effects: Effects, span: int) -> list[Place]:
    """The section that stands for a span in one load case, then those of its continuous ends."""
    first, stop = grid.ends[span : span + 2]
    moment = (effects.moment[first:stop] + effects.moment[first + 1 : stop + 1]) / 2
    if grid.beam.is_overhang(span) or not grid.unknown.any() and len(grid.beam.spans) == 1:
        cell = first_of_largest(np.abs(moment))
    else:  # the peak between the supports, or midspan if the moment just runs from one end to the other
        bow = moment - np.linspace(moment[0], moment[-1], len(moment))
        sign = 1.0 if bow.max() >= -bow.min() else -1.0
        cell = first_of_largest(sign * moment)
        cell = cell if 0 < cell < len(moment) - 1 and sign * moment[cell] > 0 else len(moment) // 2
    cells = [cell, *(end for end, node in ((0, span), (len(moment) - 1, span + 1)) if grid.unknown[node])]
    return [Place(int(first + cell), SAGGING if moment[cell] >= 0 else HOGGING) for cell in cells]


def mean_inertia(middle: Value, *ends: Value) -> Value:
    total = round(1 - END_WEIGHT * len(ends), 2) * middle
    for end in ends:
        total = total + END_WEIGHT * end
    return total


def span_pattern(grid: Grid, effects: Effects, span: int) -> Pattern:
    nodes = grid.nodes_of(span)
    x = grid.x[nodes] - grid.x[nodes.start]
    point = effects.point[nodes].copy()
    line = effects.line[nodes.start : nodes.stop - 1]
    free = [support == "free" for support in grid.beam.supports[span : span + 2]]
    point[[0, -1]] *= free
    at, length = x[point != 0], x[-1]
    if not len(at) and np.ptp(line) <= 1e-9 * abs(line[0]):
        return Pattern("cantilever-uniform" if any(free) else "uniform")
    if line.any() or np.ptp(point[point != 0]) > 1e-6 * np.abs(point).max():
        return Pattern("other")
    if any(free):
        return Pattern("tip" if len(at) == 1 and at[0] in (0, length) else "other")
    if len(at) <= 2 and abs(at[0] + at[-1] - length) < 1e-3 * length:
        return Pattern("midspan" if len(at) == 1 else "two-point", at[0])
    return Pattern("other")


class LoadedBeam:
    """Self-weight, and the file's loads at each of `factors`. Results have a row for each factor."""

    def __init__(self, grid: Grid, factors: Array) -> None:
        self.grid = grid
        self.beam = grid.beam
        self.settings = grid.beam.file.analysis
        self.released = grid.released(grid.self_weight()).plus(grid.released(grid.beam.loads), factors)
        self.effects = grid.elastic(self.released)
        self.loads = grid.released(grid.beam.loads)
        self.sections = Sections(grid, self._section)
        largest = self.effects.case(factors.argmax())
        self.places = [span_places(grid, largest, span) for span in range(len(grid.lengths))]
        self.patterns = [span_pattern(grid, self.loads, span) for span in range(len(grid.lengths))]
        self.peaks = {bending: grid.peaks(self.effects, SIGN[bending])[0] for bending in BENDINGS}

    def _section(self, source: Source) -> SectionTerms:
        return section_terms(source).but(Mcr=self.cracking_moment(source.bending))

    def cracking_moment(self, bending: str) -> float:
        measured = (
            bending == HOGGING and self.settings.hogging_cracking_moment
        ) or self.settings.cracking_moment
        return measured or gross_terms(self.beam.section, bending, self.beam.concrete.tensile_strength)[3]

    @cached_property
    def gross_inertia(self) -> float:
        return gross_terms(self.beam.section, SAGGING, 1.0)[2]

    @cached_property
    def used_sections(self) -> list[SectionTerms]:
        return [s for places in self.places for place in places if (s := self.sections.at(place))]

    @cached_property
    def fibres(self) -> set[str]:
        return {fibre for s in self.used_sections for fibre in s.fibres}

    def moment(self, place: Place) -> Array:
        return np.maximum(self.peaks[place.bending][:, place.cell], 1e-9)

    def deflection(self, inertia: Inertia | list[Inertia], weighted: bool = True) -> Array:
        """With one effective inertia for each span. `inertia` may be given span by span."""
        spans = []
        for span, places in enumerate(self.places):
            model = inertia[span] if isinstance(inertia, list) else inertia
            values = []
            for place in places if weighted else places[:1]:
                s, Ma = self.sections.at(place), self.moment(place)
                sound = Ma <= self.cracking_moment(place.bending)
                values.append(model(s, Ma) if s else np.where(sound, self.gross_inertia, np.nan))
            spans.append(mean_inertia(*values))
        rigidity = self.beam.concrete.modulus * np.array(spans).T
        return self.grid.elastic_deflection(self.effects, 1 / rigidity[:, self.grid.span])
