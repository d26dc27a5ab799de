"""A checked beam, in N, mm and MPa. Depths run down from the top, places from the left end."""

import copy
import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from frpbeam.model.bars import Layer, SpacedBars, Stirrups
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.errors import InputError, Problem
from frpbeam.model.input.schema import BeamFile
from frpbeam.model.loads import Bearing, Load, Vehicle
from frpbeam.model.notice import Notice, texts_of
from frpbeam.model.section import Section
from frpbeam.model.unit_names import FOOT
from frpbeam.model.units import Units

MODULUS_FACTOR, CRACKING_FACTOR = 4700, 0.62  # ACI's, on √fc in MPa; where no code has its own
PROJECTION_HEIGHTS = 2  # an overhang that is no longer only turns with its support
UNFACTORED = "Strengths are taken as given, with no safety factor."
FACTORED = "Strengths are taken as specified or guaranteed values, and the code's factors are applied."


class Concrete(NamedTuple):
    fc: float
    modulus: float
    tensile_strength: float

    @classmethod
    def of(cls, fc: Any, modulus: Any = None, tensile_strength: Any = None) -> "Concrete":
        return cls(
            fc,
            MODULUS_FACTOR * fc**0.5 if modulus is None else modulus,
            CRACKING_FACTOR * fc**0.5 if tensile_strength is None else tensile_strength,
        )


# Times √fc and the section's area. That is about a thousandth of the shear that the concrete carries.
_NEGLIGIBLE_STRESS_FACTOR = 1e-4


@dataclass(frozen=True)
class Beam:
    """A beam as `load` gives it. To change one, edit its `to_dict()` and load that."""

    name: str
    notices: tuple[Notice, ...]
    concrete: Concrete = field(repr=False)
    section: Section = field(repr=False)
    layers: tuple[Layer, ...] = field(repr=False)
    stirrups: tuple[Stirrups, ...] = field(repr=False)
    side_bars: SpacedBars | None = field(repr=False)
    flange_bars: SpacedBars | None = field(repr=False)
    transverse_bars: SpacedBars | None = field(repr=False)
    spans: tuple[float, ...] = field(repr=False)
    supports: tuple[str, ...] = field(repr=False)
    bearings: tuple[Bearing, ...] = field(repr=False)
    loads: tuple[Load, ...] = field(repr=False)
    vehicles: tuple[Vehicle, ...] = field(repr=False)
    is_slab: bool = field(repr=False)
    is_inch_pound: bool = field(repr=False)  # in its defaults and limits, however it is shown
    self_weight: float = field(repr=False)  # per length; zero if switched off
    file: BeamFile = field(repr=False, compare=False)
    _document: dict[str, Any] = field(repr=False, hash=False)
    _settled: dict[str, Any] = field(repr=False, compare=False)
    _source: str = field(default="", repr=False, compare=False)  # the file's text, for its comments

    def to_dict(self) -> dict[str, Any]:
        """The beam file's own keys and values, units included."""
        return copy.deepcopy(self._document)

    def to_edit(self) -> dict[str, Any]:
        """As `to_dict`, with each number such as 1,200 written out, so that no edit changes its sense."""
        return copy.deepcopy(self._settled)

    @property
    def units(self) -> Units:
        return Units(self.file.units)

    @cached_property
    def nodes(self) -> list[float]:
        """The places of the span ends."""
        return list(accumulate(self.spans, initial=0.0))

    @cached_property
    def length(self) -> float:
        return self.nodes[-1]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The text of each notice on how the beam was read."""
        return texts_of(self.notices)

    @property
    def notices_for_results(self) -> tuple[Notice, ...]:
        """The notices that every result of this beam repeats: its own, and then its file's assumptions."""
        assumptions = (
            Notice("assumption", f"Assumed: {text}", "project.assumed") for text in self.file.project.assumed
        )
        return (*self.notices, *assumptions)

    @property
    def notes(self) -> tuple[str, ...]:
        """The texts that every result of this beam repeats."""
        return texts_of(self.notices_for_results)

    @cached_property
    def clear_extents(self) -> list[tuple[float, float]]:
        """Of each span, from face to face."""
        nodes, halves = self.nodes, [bearing.width / 2 for bearing in self.bearings]
        return [(nodes[i] + halves[i], nodes[i + 1] - halves[i + 1]) for i in range(len(self.spans))]

    @property
    def clear_spans(self) -> list[float]:
        return [end - start for start, end in self.clear_extents]

    @property
    def widest_support_share(self) -> float:
        """Width over span, of the supports whose moment depends on how the beam is held."""
        inner = [not self.is_overhang(span) for span in range(len(self.spans))] + [False]
        shares = (
            bearing.width / self.spans[span]
            for node, bearing in enumerate(self.bearings)
            for span in (node - 1, node)
            if inner[span] and (bearing.clamps or (inner[node - 1] and inner[node]))
        )
        return max(shares, default=0.0)

    @property
    def has_springs(self) -> bool:
        return any(bearing.is_spring for bearing in self.bearings)

    @property
    def settles(self) -> bool:
        return any(bearing.settlement for bearing in self.bearings)

    @property
    def deep_height(self) -> float:
        """The height from which it is a deep beam: a quarter of a clear span, or half a lone cantilever."""
        spans = [span for number, span in enumerate(self.clear_spans) if not self.is_overhang(number)]
        return min(spans, default=2 * max(self.clear_spans)) / 4

    @property
    def is_deep(self) -> bool:
        return self.section.height >= self.deep_height

    @property
    def is_lightweight(self) -> bool:
        return self.file.concrete.unit_weight < 21e-6

    @property
    def fibres(self) -> set[str]:
        return {layer.material.type for layer in self.layers} | {s.material.type for s in self.stirrups}

    def is_determinate(self, bending: str) -> bool:
        """Say whether some moment of this sign follows from statics alone, so that the beam cannot shed it.

        That is so in a loaded overhang, unless it is no longer than the section's height.
        """
        if sum(bearing.holds + bearing.clamps for bearing in self.bearings) == 2:
            return True
        for span, (start, end) in enumerate(pairwise(self.nodes)):
            if self.is_overhang(span) and self.clear_spans[span] > self.section.height:
                loads = [load for load in self.loads if load.start <= end and start <= load.end]
                loads = [load for load in loads if not self._is_negligible(load)]
                if any(load.is_moment or load.is_reversed == (bending == SAGGING) for load in loads):
                    return True
                if bending == HOGGING and (self.self_weight or self.vehicles):
                    return True
        return False

    @property
    def negligible_force(self) -> float:
        """The force, in N, below which a load is too small to decide which rule applies."""
        return _NEGLIGIBLE_STRESS_FACTOR * math.sqrt(self.concrete.fc) * self.section.area

    def moment_places(self) -> list[float]:
        """Return the places at which a moment that is not negligible is applied, from left to right."""
        moments = [load for load in self.loads if load.is_moment and not self._is_negligible(load)]
        return sorted({load.start for load in moments})

    def has_moment_at_end(self, edge: int) -> bool:
        """Say whether such a moment is applied at the left end (0) or the right end (-1)."""
        return self.nodes[edge] in self.moment_places()

    def _is_negligible(self, load: Load) -> bool:
        size = max(abs(load.value), abs(load.value + load.rise))
        if load.is_moment:
            return size / max(self.spans) < self.negligible_force
        return size * (load.end - load.start if load.is_spread else 1.0) < self.negligible_force

    @property
    def secondary_bars(self) -> list[SpacedBars]:
        return [bars for bars in (self.side_bars, self.flange_bars, self.transverse_bars) if bars]

    @property
    def stock_length(self) -> float:
        return self.file.design.stock_length or (40 * FOOT if self.is_inch_pound else 12_000.0)

    def embedment(self, edge: int) -> float | None:
        """How far the bars run past the centre of the first or the last support, if the file says."""
        if (own := self.bearings[edge].embedment) is not None:
            return own
        meant = "pin" if "pin" in self.supports else "fixed"
        return (self.supports[edge] == meant and self.file.check.end_embedment) or None

    def is_overhang(self, span: int) -> bool:
        return "free" in self.supports[span : span + 2]

    def is_projection(self, span: int) -> bool:
        """Say whether a span is an overhang that is too short to work as a beam."""
        return self.is_overhang(span) and self.clear_spans[span] <= PROJECTION_HEIGHTS * self.section.height

    def end_support_node(self, edge: int) -> int:
        """Return the node of the support that is nearest the left end (0) or the right end (-1)."""
        if edge == 0:
            return 0 if self.bearings[0].holds else 1
        last = len(self.spans)
        return last if self.bearings[-1].holds else last - 1

    def with_layers(self, layers: tuple[Layer, ...], stirrups: tuple[Stirrups, ...] | None = None) -> "Beam":
        """Return the beam with other bars. A design does this so often that `replace` would slow it."""
        beam = object.__new__(Beam)
        own = vars(self)
        vars(beam).update({name: own[name] for name in self.__dataclass_fields__}, layers=layers)
        vars(beam).update(nodes=self.nodes, length=self.length, clear_extents=self.clear_extents)
        if stirrups is not None:
            vars(beam)["stirrups"] = stirrups
        return beam

    def layers_at(self, x: float) -> tuple[Layer, ...]:
        stops, known = self._layers_between_stops
        if (place := bisect_left(stops, x) + bisect_right(stops, x)) not in known:
            known[place] = tuple(layer for layer in self.layers if layer.start <= x <= layer.end)
        return known[place]

    @cached_property
    def _layers_between_stops(self) -> tuple[list[float], dict[int, tuple[Layer, ...]]]:
        """A long beam has hundreds of entries, and a check asks at thousands of places."""
        return sorted({x for layer in self.layers for x in (layer.start, layer.end)}), {}

    @property
    def bar_sets(self) -> list[tuple[Layer, ...]]:
        """The layers of each stretch between the places where any start or stop, from left to right."""
        ends = sorted({min(x, self.length) for layer in self.layers for x in (layer.start, layer.end)})
        return [self.layers_at((start + end) / 2) for start, end in pairwise(ends)]

    def stirrups_at(self, x: float) -> Stirrups | None:
        """Where two entries meet, the lighter. They reach across a gap that is only an ordinary spacing."""
        if not self.stirrups:
            return None
        here = [s for s in self.stirrups if s.start <= x <= s.end] or self._stirrups_across(x)
        return min(here, key=lambda s: s.area / s.spacing, default=None)

    def _stirrups_across(self, x: float) -> list[Stirrups]:
        """A gap may be one spacing between two entries, or half of one up to a support or an end."""
        before = max((s for s in self.stirrups if s.end < x), key=lambda s: s.end, default=None)
        after = min((s for s in self.stirrups if s.start > x), key=lambda s: s.start, default=None)
        if before and after and after.start - before.end <= max(before.spacing, after.spacing) + 1e-3:
            return [before, after]
        found = []
        for (left, right), (start, end) in zip(pairwise(self.nodes), self.clear_extents):
            if after and left <= x <= right and after.start - start <= after.spacing / 2 + 1e-3:
                found.append(after)
            if before and left <= x <= right and end - before.end <= before.spacing / 2 + 1e-3:
                found.append(before)
        return found

    def place(self, x: float) -> str:
        return self.units.text(x, "position")

    def support_key(self, x: float) -> str:
        """Return the key of the support or free end that is nearest a place, such as "beam.supports[2]"."""
        distances = [abs(node - x) for node in self.nodes]
        return f"beam.supports[{distances.index(min(distances)) + 1}]"

    def refuse_axial_force(self, command: str) -> None:
        """For the commands whose members carry none."""
        given = {"analysis.axial": self.file.analysis.axial, "forces": self.file.forces}
        if problems := [
            Problem(key, f"`{command}` cannot take an axial force; remove this, or use `{other}`")
            for (key, value), other in zip(given.items(), ("section", "interaction"))
            if value
        ]:
            raise InputError(problems)

    def require(self, *parts: str) -> None:
        """Refuse unless the file has these parts: "bars", "beam" or "loads"."""
        needs = {
            "bars": (self.layers, "add a [[bars]] entry, or let `frpbeam design` choose the bars"),
            "beam": (self.spans, 'add [beam] with, for example, spans = ["6 m"]'),
            "loads": (self.loads or self.vehicles, 'add a [[loads]] entry, such as uniform = "10 kN/m"'),
        }
        if missing := [
            Problem(part, f"is missing; {needs[part][1]}") for part in parts if not needs[part][0]
        ]:
            raise InputError(missing)
