"""Crack widths along a beam, by each published method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.mechanics.member.statics import Grid
from frpbeam.mechanics.section.properties import uncracked
from frpbeam.methods.cracking import crack_width
from frpbeam.methods.cracking.crack_width import BarRow, TensionFace
from frpbeam.methods.deflection.ageing import eurocode_2023_concrete, eurocode_concrete
from frpbeam.methods.registry import LEFT_OUT, method_notice
from frpbeam.methods.section_terms import Namer, Source, section_terms
from frpbeam.methods.terms import Value, given, untraced
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam, Concrete
from frpbeam.model.conventions import BENDINGS, FACE, HOGGING, SAGGING, SAME_PLACE
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, FrozenDict, Result, frozen
from frpbeam.model.section import RECTANGLE, TEE
from frpbeam.reinforcement.rows import Row, rows_of

FULL, SUSTAINED = "full", "sustained"
_POOR_BOND_DEPTH = 300.0  # of concrete cast below a bar that is no further than this from the top


class _Rule(NamedTuple):
    width: Callable[[TensionFace, Value, Value], Value]
    load: str  # that its source prescribes
    concrete: Callable[[Beam], Concrete]
    bond: Callable[[Beam, Row], float]
    symbol: str
    needs_an_area: bool = True  # of concrete round the bars


def _bond_2023(beam: Beam, row: Row) -> float:
    is_poor = row.concrete_below > _POOR_BOND_DEPTH > row.layers[0].depth
    return beam.file.service.kb_2023 or (1.2 if is_poor else 0.9)


def _bond_aci(beam: Beam, row: Row) -> float:
    """The coefficient is relative to steel's bond."""
    is_steel = all(layer.material.is_steel for layer in row.layers)
    return beam.file.service.kb or beam.file.check.kb or (1.0 if is_steel else 1.4)


_RULES = {
    "ec2-2004": _Rule(
        crack_width.ec2_2004, SUSTAINED, eurocode_concrete, lambda beam, _: beam.file.service.k1 or 0.8, "k_1"
    ),
    "ec2-2023": _Rule(crack_width.ec2_2023, SUSTAINED, eurocode_2023_concrete, _bond_2023, "k_b"),
    "aci-440.1r-06": _Rule(crack_width.aci_2006, FULL, lambda beam: beam.concrete, _bond_aci, "k_b", False),
}


class _Place(NamedTuple):
    """One set of bars, bent one way, and the cracked cells that have it."""

    beam: Beam
    layers: tuple[Layer, ...]
    bending: str
    rows: list[Row]
    cells: NDArray[np.bool_]

    @property
    def spread(self) -> float:
        """Of the outer row."""
        return max(layer.spread or self.beam.section.width for layer in self.rows[0].layers)

    @property
    def is_spread(self) -> bool:
        section = self.beam.section
        return self.bending == HOGGING and section.top.thickness > 0 and self.spread > section.width

    @property
    def fills_the_width(self) -> bool:
        """Whether the outer row is spread across all the concrete that its bars could lie in."""
        bar = self.rows[0].layers[0]
        room = min(
            self.beam.section.width_at(bar.depth + side * (bar.diameter / 2 - 1e-6)) for side in (-1, 0, 1)
        )
        return self.spread >= room - SAME_PLACE

    @property
    def leaves_a_flange_bare(self) -> bool:
        section = self.beam.section
        flange = section.stretched_flange(self.bending)
        is_flange = flange.thickness > 0 or (section.shape == RECTANGLE and self.bending == HOGGING)
        return is_flange and self.spread < flange.width * (1 - 1e-6)

    def face(self, concrete: Concrete, name: Namer = untraced) -> TensionFace:
        section, outer = self.beam.section, self.rows[0]
        spacing, dc, cover, _ = outer.terms(name)
        centroid = uncracked(concrete, section, (), self.bending).centroid
        flange = name("h_f", section.top.thickness, "length", "Flange thickness")
        face = TensionFace(
            section_terms(Source(concrete, section, self.layers, self.bending), name),
            name("f_ct", concrete.tensile_strength, "stress", "Tensile strength"),
            dc,
            cover,
            spacing,
            name("b_t", self.spread, "length", "Width that the bars are spread across"),
            name("y_t", section.height - centroid, "length", "From the gross centroid to the tension face"),
            tuple(map(_bar_row, self.rows)),
            flange if self.is_spread else None,
            name,
        )
        if section.shape in (RECTANGLE, TEE):  # their effective areas have closed forms
            return face
        strips = section.strips(HOGGING if self.bending == SAGGING else SAGGING)
        return face._replace(hf=None, strips=strips, fills_the_width=self.fills_the_width)


def _bar_row(row: Row) -> BarRow:
    return BarRow(
        row.centre_cover,
        sum(layer.area for layer in row.layers),
        sum(layer.area * layer.material.modulus for layer in row.layers),
        row.place_count,
        sum(layer.count * layer.diameter for layer in row.layers),
        sum(layer.count * layer.diameter**2 for layer in row.layers),
    )


@dataclass(frozen=True)
class CrackWidth(Result):
    """The widest crack under the method's own `load`. `at`, `bending` and `bond` are None if nothing cracks.

    `full` and `sustained` are the widest under each load; `bottom` and `top` are the widths at each `x`.
    """

    width: float
    at: float | None
    bending: str | None
    load: str
    full: float
    sustained: float
    bond: float | None
    x: Array = field(repr=False)
    bottom: Array = field(repr=False)
    top: Array = field(repr=False)
    _id: str = field(repr=False)
    _place: _Place | None = field(repr=False)
    _moment: float = field(repr=False)

    def working(self) -> Value | None:
        """The recorded equation of `width`, for a report."""
        if self._place is None:
            return None
        rule = _RULES[self._id]
        return rule.width(
            self._place.face(rule.concrete(self._place.beam), given),
            given("M", self._moment, "moment", f"Moment under the {self.load} load"),
            given(rule.symbol, self.bond, "ratio", "Bond coefficient"),
        )


@dataclass(frozen=True)
class CrackWidths(ResultWithNotices):
    methods: Mapping[str, CrackWidth]
    notices: tuple[Notice, ...]


def crack_widths(grid: Grid, full: Array, sustained: Array, is_cracked: NDArray[np.bool_]) -> CrackWidths:
    """The arrays are (2, cells): the largest sagging and hogging moments of each cell, as magnitudes."""
    places = _cracked_places(grid, is_cracked & grid.is_clear)
    moments = np.maximum(np.array([full, sustained]), 0.0)
    left_out = [id for id, rule in _RULES.items() if rule.needs_an_area and grid.beam.section.is_circle]
    methods = FrozenDict((id, _by_method(id, grid, places, moments)) for id in _RULES if id not in left_out)
    notices = _notices(places, moments[0])
    if left_out:
        reason = "we have no rule for the effective area of a circle"
        notices.append(method_notice(LEFT_OUT, "crack width", left_out, reason))
    return CrackWidths(methods, tuple(dict.fromkeys(notices)))


def _cracked_places(grid: Grid, is_cracked: NDArray[np.bool_]) -> list[_Place]:
    beam, places = grid.beam, []
    kinds: dict[tuple[Layer, ...], int] = {}
    kind = np.array([kinds.setdefault(layers, len(kinds)) for layers, _ in grid.stretches()])[grid.stretch]
    for layers, number in kinds.items():
        for bending, cracked in zip(BENDINGS, is_cracked):
            if not (cells := cracked & (kind == number)).any():
                continue
            if not (tension := beam.section.tension_layers(layers, bending)):
                at = beam.place(grid.x[cells.argmax()])
                raise refuse(
                    "bars", f"the {FACE[bending]} face cracks at {at} and has no bars; add some there"
                )
            rows = sorted(rows_of(beam.section, tension, bending), key=lambda row: row.centre_cover)
            places.append(_Place(beam, layers, bending, rows, cells))
    return places


def _by_method(id: str, grid: Grid, places: list[_Place], moments: Array) -> CrackWidth:
    """`moments` is indexed by load, bending and cell."""
    rule, beam = _RULES[id], grid.beam
    concrete, widths = rule.concrete(beam), np.zeros(moments.shape)
    for place in places:
        side, bond = BENDINGS.index(place.bending), rule.bond(beam, place.rows[0])
        widths[:, side, place.cells] = rule.width(place.face(concrete), moments[:, side, place.cells], bond)
    load = (FULL, SUSTAINED).index(rule.load)
    own = widths[load]
    side, cell = divmod(first_of_largest(own.ravel()), own.shape[1])
    widest = next((p for p in places if p.bending == BENDINGS[side] and p.cells[cell]), None)
    return CrackWidth(
        width=float(own.max()),
        at=_place_of_peak(grid, own[side], moments[load, side], cell) if widest else None,
        bending=widest.bending if widest else None,
        load=rule.load,
        full=float(widths[0].max()),
        sustained=float(widths[1].max()),
        bond=rule.bond(beam, widest.rows[0]) if widest else None,
        x=frozen(grid.x[:-1] + grid.dx / 2),
        bottom=frozen(own[0]),
        top=frozen(own[1]),
        _id=id,
        _place=widest,
        _moment=float(moments[load, side, cell]),
    )


def _place_of_peak(grid: Grid, widths: Array, moments: Array, first: int) -> float:
    """The middle of a run of equal cells; in a lone cell, the end at a support or at a higher moment."""
    stop = first + 1
    while stop < len(widths) and widths[stop] >= widths[first] * (1 - 1e-7):
        stop += 1
    if stop == first + 1:
        nearly = moments[first] * (1 - 1e-7)
        if first == 0 or moments[first - 1] >= nearly or not grid.is_clear[first - 1]:
            return float(grid.x[first])
        if stop == len(widths) or moments[stop] >= nearly or not grid.is_clear[stop]:
            return float(grid.x[stop])
    return float(grid.x[first] + grid.x[stop]) / 2


def _notices(places: list[_Place], full: Array) -> list[Notice]:
    notices = []
    for place in places:
        beam, outer = place.beam, place.rows[0]
        moment = full[BENDINGS.index(place.bending), place.cells].max()
        strain = place.face(beam.concrete).bar_strain(moment)
        if any(strain * bars.material.modulus > bars.material.strength for bars in outer.layers):
            notices.append(
                Notice(
                    "crack-width-bars-not-elastic",
                    f"Crack widths take the bars as elastic, but the {FACE[place.bending]} bars "
                    "yield or rupture under the full service load: the cracks would be far wider.",
                )
            )
        if place.leaves_a_flange_bare:
            notices.append(
                Notice(
                    "crack-width-flange-without-bars",
                    f"Crack widths in the flange are those over the {FACE[place.bending]} bars; "
                    "beyond them, cracks are wider.",
                )
            )
    return notices
