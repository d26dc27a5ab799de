"""`Beam`: a member whose input has been read and found valid, in N, mm and MPa.

Depths run down from the top face, and places run along the beam from its left end. A node is the end of a
span, so a support or a free end. Spans and nodes count from 0. An `edge` is 0 for the left end of the beam
and -1 for the right end.
"""

import copy
import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from frpbeam.model.bars import Layer, SpacedBars, Stirrups
from frpbeam.model.conventions import HOGGING, SAGGING, SAME_PLACE
from frpbeam.model.errors import InputError, Problem
from frpbeam.model.input.schema import BeamFile
from frpbeam.model.loads import Bearing, Load, Vehicle
from frpbeam.model.notice import Notice, texts_of
from frpbeam.model.section import Section
from frpbeam.model.unit_names import FOOT
from frpbeam.model.units import Units

MODULUS_FACTOR, CRACKING_FACTOR = 4700, 0.62  # ACI's, times √fc in MPa; used where a code has none
PROJECTION_HEIGHTS = 2  # an overhang up to this many section heights long only turns with its support
_LIGHTWEIGHT_LIMIT = 21e-6  # N/mm³, or 21 kN/m³
UNFACTORED = "Strengths are taken as given, with no safety factor."
FACTORED = "Strengths are taken as specified or guaranteed values, and the code's factors are applied."


class Concrete(NamedTuple):
    """The strength and stiffness of the concrete, in MPa."""

    fc: float  # the cylinder strength
    modulus: float
    tensile_strength: float  # the stress at which it cracks in bending

    @classmethod
    def of(cls, fc: Any, modulus: Any = None, tensile_strength: Any = None) -> "Concrete":
        """Return a concrete of strength `fc`, with ACI's modulus and cracking stress where none is given.

        The values may also be arrays of samples, or the terms of an equation.
        """
        if modulus is None:
            modulus = MODULUS_FACTOR * fc**0.5
        if tensile_strength is None:
            tensile_strength = CRACKING_FACTOR * fc**0.5
        return cls(fc, modulus, tensile_strength)


# Times √fc and the section's area. That is about a thousandth of the shear that the concrete carries.
_NEGLIGIBLE_STRESS_FACTOR = 1e-4


@dataclass(frozen=True)
class Beam:
    """A beam, slab strip or section, as `load` returns it, in N, mm and MPa.

    A beam cannot be changed. To get a different beam, edit its `to_dict()` and load that.
    """

    name: str  # the member's name, from the file
    notices: tuple[Notice, ...]  # warnings and notes on how the input was read
    concrete: Concrete = field(repr=False)
    section: Section = field(repr=False)
    layers: tuple[Layer, ...] = field(repr=False)  # the longitudinal bars, as the file gives them
    stirrups: tuple[Stirrups, ...] = field(repr=False)
    side_bars: SpacedBars | None = field(repr=False)
    flange_bars: SpacedBars | None = field(repr=False)
    transverse_bars: SpacedBars | None = field(repr=False)
    spans: tuple[float, ...] = field(repr=False)  # between support centres, from left to right
    supports: tuple[str, ...] = field(repr=False)  # "pin", "fixed" or "free", at each end of a span
    bearings: tuple[Bearing, ...] = field(repr=False)  # the width and stiffness of each support
    loads: tuple[Load, ...] = field(repr=False)  # unfactored, and without the self-weight
    vehicles: tuple[Vehicle, ...] = field(repr=False)
    is_slab: bool = field(repr=False)  # whether it is a strip of a one-way slab
    is_inch_pound: bool = field(repr=False)  # in its defaults and limits, however results are shown
    self_weight: float = field(repr=False)  # N/mm; zero if switched off
    file: BeamFile = field(repr=False, compare=False)  # the file's keys, with their defaults
    _document: dict[str, Any] = field(repr=False, hash=False)  # the keys as typed
    _settled: dict[str, Any] = field(repr=False, compare=False)  # with ambiguous numbers written out
    _source: str = field(default="", repr=False, compare=False)  # the file's text, for its comments

    def to_dict(self) -> dict[str, Any]:
        """Return a copy of the beam file's own keys and values, as typed and with their units."""
        return copy.deepcopy(self._document)

    def to_edit(self) -> dict[str, Any]:
        """Return a copy of the beam file's keys and values, with each ambiguous number written out.

        The other numbers of a file decide whether "1,200 mm" is 1200 or 1.2 mm. This copy has "1200 mm" or
        "1.2000 mm", so that no later edit changes the meaning. `to_dict` gives the values as typed.
        """
        return copy.deepcopy(self._settled)

    @property
    def units(self) -> Units:
        """The system of units in which results are shown."""
        return Units(self.file.units)

    @cached_property
    def nodes(self) -> list[float]:
        """The distance of each support or free end from the beam's left end, in mm, starting with 0."""
        return list(accumulate(self.spans, initial=0.0))

    @cached_property
    def length(self) -> float:
        """The sum of the spans, in mm."""
        return self.nodes[-1]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The text of each warning or note that was given while the beam's file was read."""
        return texts_of(self.notices)

    @property
    def notices_for_results(self) -> tuple[Notice, ...]:
        """The warnings and notes that every result of this beam repeats.

        First come those from reading the beam file, and then one for each entry of `project.assumed`.
        """
        assumptions = (
            Notice("assumption", f"Assumed: {text}", "project.assumed") for text in self.file.project.assumed
        )
        return (*self.notices, *assumptions)

    @property
    def notes(self) -> tuple[str, ...]:
        """The texts that every result repeats: warnings from reading the beam file, then its assumptions."""
        return texts_of(self.notices_for_results)

    @cached_property
    def clear_extents(self) -> list[tuple[float, float]]:
        """The start and the end of each clear span, at the supports' faces, in mm from the left end."""
        nodes, halves = self.nodes, [bearing.width / 2 for bearing in self.bearings]
        return [(nodes[i] + halves[i], nodes[i + 1] - halves[i + 1]) for i in range(len(self.spans))]

    @property
    def clear_spans(self) -> list[float]:
        """The length of each span between the faces of its supports, in mm, from left to right."""
        return [end - start for start, end in self.clear_extents]

    @property
    def widest_support_share(self) -> float:
        """The largest ratio of a support's width to a span beside it, or 0 if no support counts.

        A support counts only if its moment depends on how the beam is held: it restrains rotation, or the
        beam is continuous over it. Overhangs do not count as spans.
        """
        supported_spans = [span for span in range(len(self.spans)) if not self.is_overhang(span)]
        widest = 0.0
        for node, bearing in enumerate(self.bearings):
            beside = [span for span in (node - 1, node) if span in supported_spans]
            if bearing.clamps or len(beside) == 2:
                for span in beside:
                    widest = max(widest, bearing.width / self.spans[span])
        return widest

    @property
    def has_springs(self) -> bool:
        """Whether any support is a vertical or a rotational spring."""
        return any(bearing.is_spring for bearing in self.bearings)

    @property
    def settles(self) -> bool:
        """Whether any support has a settlement."""
        return any(bearing.settlement for bearing in self.bearings)

    @property
    def deep_height(self) -> float:
        """The least section height, in mm, that makes this a deep beam.

        That is a quarter of the shortest clear span, overhangs aside. In a beam that has only cantilevers, it
        is half the longest.
        """
        spans = [span for number, span in enumerate(self.clear_spans) if not self.is_overhang(number)]
        return min(spans, default=2 * max(self.clear_spans)) / 4

    @property
    def is_deep(self) -> bool:
        """Whether this is a deep beam: its height is at least a quarter of its shortest clear span.

        Overhangs do not count. A beam that has only cantilevers is deep from half the longest one.
        """
        return self.section.height >= self.deep_height

    @property
    def is_lightweight(self) -> bool:
        """Whether the concrete weighs less than 21 kN/m³."""
        return self.file.concrete.unit_weight < _LIGHTWEIGHT_LIMIT

    @property
    def fibres(self) -> set[str]:
        """The types of material, such as "glass" or "steel", in the longitudinal bars and the stirrups."""
        return {layer.material.type for layer in self.layers} | {s.material.type for s in self.stirrups}

    def is_determinate(self, bending: str) -> bool:
        """Say whether the beam has a moment of one sign that is fixed by statics and cannot redistribute.

        `bending` is "sagging" or "hogging". A statically determinate beam always gives True. Any other beam
        does so only if it has an overhang that is longer than the section's height, and has a load that can
        bend it in that direction.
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
        """The force, in N, below which a load is too small to decide which rule applies.

        It is 0.0001 √fc times the section's area: about a thousandth of the shear that the concrete carries.
        """
        return _NEGLIGIBLE_STRESS_FACTOR * math.sqrt(self.concrete.fc) * self.section.area

    def moment_places(self) -> list[float]:
        """Return the positions of the applied moments (couples), in mm from the left end, in rising order.

        A moment is left out if, divided by the longest span, it is less than `negligible_force`.
        """
        moments = [load for load in self.loads if load.is_moment and not self._is_negligible(load)]
        return sorted({load.start for load in moments})

    def has_moment_at_end(self, edge: int) -> bool:
        """Say whether a moment that is not negligible is applied at one end of the beam.

        `edge` is 0 for the left end, and -1 for the right end.
        """
        return self.nodes[edge] in self.moment_places()

    def _is_negligible(self, load: Load) -> bool:
        """Say whether a load is below `negligible_force`. A moment is first divided by the longest span."""
        force = max(abs(load.value), abs(load.value + load.rise))
        if load.is_moment:
            force /= max(self.spans)
        elif load.is_spread:
            force *= load.end - load.start
        return force < self.negligible_force

    @property
    def secondary_bars(self) -> list[SpacedBars]:
        """The side, flange and transverse bars that the file gives. They add no strength."""
        return [bars for bars in (self.side_bars, self.flange_bars, self.transverse_bars) if bars]

    @property
    def stock_length(self) -> float:
        """The longest bar that can be ordered, in mm: the file's value, or else 12 m or 40 ft."""
        if self.file.design.stock_length:
            return self.file.design.stock_length
        if self.is_inch_pound:
            return 40 * FOOT
        return 12_000.0

    def embedment(self, edge: int) -> float | None:
        """Return how far the bars run past one end of the beam, in mm, or None if the file does not say.

        `edge` is 0 for the left end, and -1 for the right end. The length is from the centre of the end
        support. A support's own `embedment` comes first. Else `check.end_embedment` applies to a pinned end,
        or to a fixed end if the beam has no pin.
        """
        own = self.bearings[edge].embedment
        if own is not None:
            return own
        applies_to = "pin" if "pin" in self.supports else "fixed"
        if self.supports[edge] == applies_to and self.file.check.end_embedment:
            return self.file.check.end_embedment
        return None

    def is_overhang(self, span: int) -> bool:
        """Say whether a span, counted from 0, has a free end. A cantilever is an overhang too."""
        return "free" in self.supports[span : span + 2]

    def is_projection(self, span: int) -> bool:
        """Say whether a span, counted from 0, is an overhang that is too short to work as a beam.

        That is so if its clear length is at most twice the section's height.
        """
        return self.is_overhang(span) and self.clear_spans[span] <= PROJECTION_HEIGHTS * self.section.height

    def end_support_node(self, edge: int) -> int:
        """Return the index of the outermost support at one end of the beam, in `nodes` and `supports`.

        `edge` is 0 for the left end, and -1 for the right end. If that end is free, the result is the support
        from which the overhang springs.
        """
        end_node, next_node = 0, 1
        if edge != 0:
            end_node, next_node = len(self.spans), len(self.spans) - 1
        if self.bearings[end_node].holds:
            return end_node
        return next_node

    def with_layers(self, layers: tuple[Layer, ...], stirrups: tuple[Stirrups, ...] | None = None) -> "Beam":
        """Return a copy of the beam with other longitudinal bars, and other stirrups if any are given.

        The copy's `file` and `to_dict()` still hold the old bars. A design makes so many copies that
        `dataclasses.replace` would slow it.
        """
        beam = object.__new__(Beam)
        own = vars(self)
        vars(beam).update({name: own[name] for name in self.__dataclass_fields__}, layers=layers)
        vars(beam).update(nodes=self.nodes, length=self.length, clear_extents=self.clear_extents)
        if stirrups is not None:
            vars(beam)["stirrups"] = stirrups
        return beam

    def layers_at(self, x: float) -> tuple[Layer, ...]:
        """Return the layers of longitudinal bars that cross the section at `x`, in mm from the left end.

        Layers that start or stop exactly at `x` are included.
        """
        bar_ends, cached = self._layers_between_stops
        stretch = bisect_left(bar_ends, x) + bisect_right(bar_ends, x)  # odd at a bar end, and even between
        if stretch not in cached:
            cached[stretch] = tuple(layer for layer in self.layers if layer.start <= x <= layer.end)
        return cached[stretch]

    @cached_property
    def _layers_between_stops(self) -> tuple[list[float], dict[int, tuple[Layer, ...]]]:
        """The places where bars start or stop, and the cache that `layers_at` fills.

        A long beam has hundreds of entries, and a check asks at thousands of places.
        """
        return sorted({x for layer in self.layers for x in (layer.start, layer.end)}), {}

    @property
    def bar_sets(self) -> list[tuple[Layer, ...]]:
        """The layers of longitudinal bars in each length of the beam over which the bars do not change.

        There is one tuple for each length between two neighbouring bar ends, from left to right.
        """
        ends = sorted({min(x, self.length) for layer in self.layers for x in (layer.start, layer.end)})
        return [self.layers_at((start + end) / 2) for start, end in pairwise(ends)]

    def stirrups_at(self, x: float) -> Stirrups | None:
        """Return the stirrups at `x`, in mm from the left end, or None if there are none.

        Where two entries of [[stirrups]] meet, the one with less area per length applies. A gap counts as
        covered if it is up to one spacing between two entries, or up to half a spacing from an entry to a
        support's face or a free end.
        """
        if not self.stirrups:
            return None
        here = [s for s in self.stirrups if s.start <= x <= s.end] or self._stirrups_across(x)
        return min(here, key=lambda s: s.area / s.spacing, default=None)

    def _stirrups_across(self, x: float) -> list[Stirrups]:
        """Return the entries that cover a place between entries.

        A gap is covered if it is up to one spacing between two entries, or up to half a spacing from an
        entry to a support's face or a free end.
        """
        before = max((s for s in self.stirrups if s.end < x), key=lambda s: s.end, default=None)
        after = min((s for s in self.stirrups if s.start > x), key=lambda s: s.start, default=None)
        if before and after and after.start - before.end <= max(before.spacing, after.spacing) + SAME_PLACE:
            return [before, after]
        found = []
        for (left, right), (left_face, right_face) in zip(pairwise(self.nodes), self.clear_extents):
            if not left <= x <= right:
                continue
            if after and after.start - left_face <= after.spacing / 2 + SAME_PLACE:
                found.append(after)
            if before and right_face - before.end <= before.spacing / 2 + SAME_PLACE:
                found.append(before)
        return found

    def place(self, x: float) -> str:
        """Return a position `x`, in mm from the left end, as text in the user's units, such as "3.5 m"."""
        return self.units.text(x, "position")

    def support_key(self, x: float) -> str:
        """Return the beam file's key for the support or free end nearest `x`, such as "beam.supports[2]".

        `x` is in mm from the left end. The key counts the supports from 1, as messages do.
        """
        distances = [abs(node - x) for node in self.nodes]
        return f"beam.supports[{distances.index(min(distances)) + 1}]"

    def refuse_axial_force(self, command: str) -> None:
        """Raise `InputError` if the file gives an axial force, which the named command cannot take."""
        problems = []
        advice = f"`{command}` cannot take an axial force; remove this, or use"
        if self.file.analysis.axial:
            problems.append(Problem("analysis.axial", f"{advice} `section`"))
        if self.file.forces:
            problems.append(Problem("forces", f"{advice} `interaction`"))
        if problems:
            raise InputError(problems)

    def require(self, *parts: str) -> None:
        """Raise `InputError` unless the file has each of these parts: "bars", "beam" or "loads"."""
        needs = {
            "bars": (self.layers, "add a [[bars]] entry, or let `frpbeam design` choose the bars"),
            "beam": (self.spans, 'add [beam] with, for example, spans = ["6 m"]'),
            "loads": (self.loads or self.vehicles, 'add a [[loads]] entry, such as uniform = "10 kN/m"'),
        }
        problems = []
        for part in parts:
            given, advice = needs[part]
            if not given:
                problems.append(Problem(part, f"is missing; {advice}"))
        if problems:
            raise InputError(problems)
