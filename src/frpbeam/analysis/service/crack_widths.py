"""Crack widths along a beam, by each published method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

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
from frpbeam.model.result import Array, FrozenDict, Mask, Result, frozen
from frpbeam.model.section import RECTANGLE, TEE
from frpbeam.reinforcement.rows import Row, rows_of

FULL, SUSTAINED = "full", "sustained"
# mm. Bond is taken as poor for a bar within this depth of the top, with more than this of concrete below it.
_POOR_BOND_DEPTH = 300.0


class _Method(NamedTuple):
    """One published crack width equation, and the inputs that its source prescribes."""

    width: Callable[[TensionFace, Value, Value], Value]  # from the face, the moment and the bond coefficient
    load: str  # FULL or SUSTAINED
    concrete: Callable[[Beam], Concrete]
    bond: Callable[[Beam, Row], float]  # gives the bond coefficient of the outer row
    bond_symbol: str
    needs_effective_area: bool = True  # of the concrete round the bars


def _bond_2004(beam: Beam, row: Row) -> float:
    """Return k1 of Eurocode 2 (2004): the file's value, or else 0.8."""
    return beam.file.service.k1 or 0.8


def _bond_2023(beam: Beam, row: Row) -> float:
    """Return kb of Eurocode 2 (2023): the file's value, or else 0.9 in good bond and 1.2 in poor bond."""
    is_poor = row.concrete_below > _POOR_BOND_DEPTH > row.layers[0].depth
    default = 1.2 if is_poor else 0.9
    return beam.file.service.kb_2023 or default


def _bond_aci(beam: Beam, row: Row) -> float:
    """Return kb of ACI 440.1R-06: the file's value, or else 1.4. It is relative to steel, which has 1."""
    is_steel = all(layer.material.is_steel for layer in row.layers)
    default = 1.0 if is_steel else 1.4
    return beam.file.service.kb or beam.file.check.kb or default


_METHODS = {
    "ec2-2004": _Method(crack_width.ec2_2004, SUSTAINED, eurocode_concrete, _bond_2004, "k_1"),
    "ec2-2023": _Method(crack_width.ec2_2023, SUSTAINED, eurocode_2023_concrete, _bond_2023, "k_b"),
    "aci-440.1r-06": _Method(
        crack_width.aci_2006, FULL, lambda beam: beam.concrete, _bond_aci, "k_b", needs_effective_area=False
    ),
}


class _CrackedZone(NamedTuple):
    """One set of bars, in sagging or in hogging, and the cracked cells that have those bars."""

    beam: Beam
    layers: tuple[Layer, ...]
    bending: str
    rows: list[Row]  # of the tension bars, the outer row first
    cells: Mask

    @property
    def spread(self) -> float:
        """The width in mm of the concrete across which the row of bars nearest the cracked face is spread.

        It is the width of the web, unless those bars have a `spread` of their own, as in a flange.
        """
        return max(layer.spread or self.beam.section.width for layer in self.rows[0].layers)

    @property
    def is_spread_into_flange(self) -> bool:
        """Whether the section hogs, and its outer row of top bars is spread beyond the web into a flange."""
        section = self.beam.section
        return self.bending == HOGGING and section.top.thickness > 0 and self.spread > section.width

    @property
    def fills_the_width(self) -> bool:
        """Whether the row of bars nearest the cracked face is spread across the whole width at its depth."""
        bar = self.rows[0].layers[0]
        radius = bar.diameter / 2 - 1e-6
        depths = (bar.depth - radius, bar.depth, bar.depth + radius)
        least_width = min(map(self.beam.section.width_at, depths))
        return self.spread >= least_width - SAME_PLACE

    @property
    def leaves_a_flange_bare(self) -> bool:
        """Whether the row of bars nearest the cracked face is spread across only part of a flange in tension.

        The top face of a rectangle in hogging counts as a flange.
        """
        section = self.beam.section
        flange = section.tension_flange(self.bending)
        is_flange = flange.thickness > 0 or (section.shape == RECTANGLE and self.bending == HOGGING)
        return is_flange and self.spread < flange.width * (1 - 1e-6)

    def face(self, concrete: Concrete, name: Namer = untraced) -> TensionFace:
        """Return the inputs of the crack width equations for this cracked section, such as cover and spacing.

        `concrete` has the modulus and the tensile strength that the method prescribes. `name` is the function
        `given` to record each input as a named term for a report, or `untraced` for numbers alone.
        """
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
            flange if self.is_spread_into_flange else None,
            name,
        )
        if section.shape in (RECTANGLE, TEE):  # their effective areas have closed forms
            return face
        strips = section.strips(HOGGING if self.bending == SAGGING else SAGGING)
        return face._replace(hf=None, strips=strips, fills_the_width=self.fills_the_width)


def _bar_row(row: Row) -> BarRow:
    """Return the sums over one row of bars that the crack width equations need."""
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
    """The crack widths along a beam by one published method, in mm.

    Each method prescribes its own `load`. `at`, `bending` and `bond` are None if nothing cracks.
    """

    width: float  # the widest crack, under the method's own load
    at: float | None  # the place of that crack, in mm from the left end
    bending: str | None  # "sagging" or "hogging"
    load: str  # the load that the method prescribes: "full" or "sustained"
    full: float  # the widest crack under the full service load
    sustained: float  # the widest crack under the sustained load
    bond: float | None  # the bond coefficient that was used at the widest crack
    x: Array = field(repr=False)  # places along the beam, in mm from the left end
    bottom: Array = field(repr=False)  # the width at the bottom face at each `x`, under the method's load
    top: Array = field(repr=False)  # the width at the top face, likewise
    _id: str = field(repr=False)
    _zone: _CrackedZone | None = field(repr=False)
    _moment: float = field(repr=False)

    def working(self) -> Value | None:
        """Return the widest crack's width in mm, as a term that holds its equations for a report to print.

        The result is None if nothing cracks.
        """
        if self._zone is None or self.bond is None:
            return None
        method = _METHODS[self._id]
        return method.width(
            self._zone.face(method.concrete(self._zone.beam), given),
            given("M", self._moment, "moment", f"Moment under the {self.load} load"),
            given(method.bond_symbol, self.bond, "ratio", "Bond coefficient"),
        )


@dataclass(frozen=True)
class CrackWidths(ResultWithNotices):
    """The crack widths by each method that applies, by id, and the notices that go with them."""

    methods: Mapping[str, CrackWidth]
    notices: tuple[Notice, ...]


def crack_widths(grid: Grid, full: Array, sustained: Array, is_cracked: Mask) -> CrackWidths:
    """Return the crack widths in mm along a beam by each published method, with the warnings on them.

    Each array has a row for sagging and one for hogging, and a column for each cell (short length) of `grid`.
    `full` and `sustained` are the magnitudes of the largest moments in N·mm, under the full service load and
    under its sustained part. Raises `InputError` if `is_cracked` marks a face that has no bars.
    """
    zones = _cracked_zones(grid, is_cracked & grid.is_clear)
    moments = np.maximum(np.array([full, sustained]), 0.0)
    left_out = [
        id for id, method in _METHODS.items() if method.needs_effective_area and grid.beam.section.is_circle
    ]
    methods = FrozenDict((id, _by_method(id, grid, zones, moments)) for id in _METHODS if id not in left_out)
    notices = _notices(zones, moments[0])
    if left_out:
        reason = "we have no rule for the effective area of a circle"
        notices.append(method_notice(LEFT_OUT, "crack width", left_out, reason))
    return CrackWidths(methods, tuple(dict.fromkeys(notices)))


def _cracked_zones(grid: Grid, is_cracked: Mask) -> list[_CrackedZone]:
    """Return a zone for each set of bars and each bending that cracks. Refuse a cracked face with no bars."""
    beam = grid.beam
    numbers: dict[tuple[Layer, ...], int] = {}
    number_of_stretch = [numbers.setdefault(layers, len(numbers)) for layers, _ in grid.stretches()]
    number_of_cell = np.array(number_of_stretch)[grid.stretch]
    zones = []
    for layers, number in numbers.items():
        for bending, cracked in zip(BENDINGS, is_cracked):
            cells = cracked & (number_of_cell == number)
            if not cells.any():
                continue
            tension_layers = beam.section.tension_layers(layers, bending)
            if not tension_layers:
                at = beam.place(grid.x[cells.argmax()])
                raise refuse(
                    "bars", f"the {FACE[bending]} face cracks at {at} and has no bars; add some there"
                )
            rows = sorted(rows_of(beam.section, tension_layers, bending), key=lambda row: row.centre_cover)
            zones.append(_CrackedZone(beam, layers, bending, rows, cells))
    return zones


def _by_method(id: str, grid: Grid, zones: list[_CrackedZone], moments: Array) -> CrackWidth:
    """Return the crack widths by one method. `moments` is indexed by load, bending and cell."""
    method, beam = _METHODS[id], grid.beam
    concrete, widths = method.concrete(beam), np.zeros(moments.shape)
    for zone in zones:
        side, bond = BENDINGS.index(zone.bending), method.bond(beam, zone.rows[0])
        widths[:, side, zone.cells] = method.width(zone.face(concrete), moments[:, side, zone.cells], bond)
    load = (FULL, SUSTAINED).index(method.load)
    own = widths[load]
    side, cell = divmod(first_of_largest(own.ravel()), own.shape[1])
    widest = next((zone for zone in zones if zone.bending == BENDINGS[side] and zone.cells[cell]), None)
    at = bending = bond_at_widest = None
    if widest:
        at = _place_of_peak(grid, own[side], moments[load, side], cell)
        bending = widest.bending
        bond_at_widest = method.bond(beam, widest.rows[0])
    return CrackWidth(
        width=float(own.max()),
        at=at,
        bending=bending,
        load=method.load,
        full=float(widths[0].max()),
        sustained=float(widths[1].max()),
        bond=bond_at_widest,
        x=frozen(grid.x[:-1] + grid.dx / 2),
        bottom=frozen(own[0]),
        top=frozen(own[1]),
        _id=id,
        _zone=widest,
        _moment=float(moments[load, side, cell]),
    )


def _place_of_peak(grid: Grid, widths: Array, moments: Array, first: int) -> float:
    """Return the place of the widest crack, in mm. `first` is the first cell that has that width.

    It is the middle of the cells with equal widths. If there is only one such cell, it is that cell's end
    beside a support or beside a moment that is no lower, if it has such an end.
    """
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


def _notices(zones: list[_CrackedZone], full: Array) -> list[Notice]:
    """Return the warnings on bars that are not elastic under the `full` moments, and on bare flanges."""
    notices = []
    for zone in zones:
        beam, outer = zone.beam, zone.rows[0]
        moment = full[BENDINGS.index(zone.bending), zone.cells].max()
        strain = zone.face(beam.concrete).bar_strain(moment)
        if any(strain * bars.material.modulus > bars.material.strength for bars in outer.layers):
            notices.append(
                Notice(
                    "crack-width-bars-not-elastic",
                    f"Crack widths take the bars as elastic, but the {FACE[zone.bending]} bars "
                    "yield or rupture under the full service load: the cracks would be far wider.",
                )
            )
        if zone.leaves_a_flange_bare:
            notices.append(
                Notice(
                    "crack-width-flange-without-bars",
                    f"Crack widths in the flange are those over the {FACE[zone.bending]} bars; "
                    "beyond them, cracks are wider.",
                )
            )
    return notices
