"""The `Cage`: every physical bar of a member, built once from the entries of its file.

The checks, the design search, the schedule, the drawing, the figures and the analyses all read it, so the
bars that are checked are the bars that are ordered.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from itertools import groupby, pairwise
from typing import NamedTuple

from frpbeam.model.bars import Bars, Layer, Places, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING, SAME_PLACE
from frpbeam.model.section import POLYGON, Section
from frpbeam.model.unit_names import INCH
from frpbeam.reinforcement.bar import Bar, Lap, Overlap, Piece
from frpbeam.reinforcement.cover import Stretch, nominal_cover, thickest_stirrup
from frpbeam.reinforcement.ends import real_extent, with_hooks_set_back
from frpbeam.reinforcement.laps import Run, handover, lapped_pairs, merged, runs_of
from frpbeam.reinforcement.positions import places_of
from frpbeam.reinforcement.rows import Row, rows_of, whole_rings
from frpbeam.reinforcement.run_patterns import RowPlaces
from frpbeam.reinforcement.space import Enclosure
from frpbeam.reinforcement.stirrups import Frames

_CACHED = "_cage"  # a beam keeps its cage under this name, as `cached_property` would
# The depths of the top and the bottom of the bars that the stirrups must be made taller to enclose. Each is
# infinite if stirrups at the usual cover will do.
_BarDepths = tuple[float, float]
_Spreads = tuple[
    tuple[str, float], ...
]  # the width of the bars in each flange, by the bending that stretches it


class _StirrupKind(NamedTuple):
    """What the shape of a zone's stirrups depends on."""

    diameter: float
    bend_radius: float
    legs: int


@dataclass(frozen=True, eq=False)
class Cage:
    """The longitudinal bars of a member, each with its place, its ends and its laps, inside its stirrups."""

    beam: Beam
    enclosure: Enclosure
    pieces: tuple[Piece, ...]
    enclosed_depths: _BarDepths
    _rows: dict[tuple[Places, ...], Row] = field(default_factory=dict)

    @property
    def cover(self) -> float:
        """The nominal clear cover to the stirrups, or to the main bars if there are no stirrups, in mm."""
        return self.enclosure.cover

    @property
    def side_cover(self) -> float:
        """The clear cover to a longitudinal bar that lies against the thickest stirrup, in mm."""
        return self.enclosure.side_cover

    @property
    def stirrup_cover(self) -> float:
        """The least clear cover of the stirrups at the top or the bottom face, in mm.

        It is less than the nominal cover if the stirrups must be made taller to enclose a longitudinal bar.
        """
        top, bottom = self.enclosed_depths
        to_bars = min(top, self.beam.section.height - bottom)
        return min(self.cover, to_bars - thickest_stirrup(self.beam))

    @cached_property
    def counted(self) -> Beam:
        """The beam with its bars placed in the section, and with only one bar of each lap splice counted.

        Use it for strength and stiffness.
        """
        return self.beam.with_layers(tuple([piece.counted for piece in self.pieces]))

    @cached_property
    def physical(self) -> Beam:
        """The beam with its bars placed in the section, and with both bars of every lap splice present.

        Use it for the gaps between bars, and for bond.
        """
        if not any(any(piece.overlaps) for piece in self.pieces):
            return self.counted
        return self.beam.with_layers(tuple([piece.layer for piece in self.pieces]))

    @cached_property
    def runs(self) -> list[list[Piece]]:
        """The longitudinal bars, as a list for each chain of bars that are lapped end to end.

        Each list runs from left to right. Its `Piece`s are groups of like bars that start and stop together.
        Bars with no lap make a chain of their own.
        """
        return [list(run) for _, run in groupby(self.pieces, key=lambda piece: piece.run)]

    @property
    def laps(self) -> list[Lap]:
        """Every lap splice between longitudinal bars in a horizontal row.

        The laps of bars that stand round a circle are left out. They are in `Piece.overlaps`.
        """
        laps = []
        for run in self.runs:
            if not run[0].layer.ring:
                laps += [Lap(left, right) for left, right in pairwise(run)]
        return laps

    def pieces_at(self, x: float) -> list[Piece]:
        """Return the groups of like longitudinal bars that a cross-section cuts, with both groups of a lap.

        `x` is in mm from the left end of the beam. Bars that stop exactly there are included.
        """
        return [piece for piece in self.pieces if piece.start <= x <= piece.end]

    def bars_at(self, x: float) -> list[Bar]:
        """Return the single longitudinal bars that a cross-section cuts, `x` mm from the beam's left end."""
        return [bar for piece in self.pieces_at(x) for bar in self.bars_of(piece)]

    def bars_of(self, piece: Piece) -> list[Bar]:
        """Return the single bars of `piece`, which is a group of like bars that start and stop together.

        In a slab, only the bars within the strip that is checked are returned. If there are none, the bar
        nearest the strip's centre line is returned.
        """
        places, bars = piece.layer.placed, piece.bars
        if not places.is_strip:
            return bars
        half = (places.bands[0].width - places.diameter) / 2
        within = [bar for bar in bars if abs(bar.across) < half + SAME_PLACE]
        return within or [min(bars, key=lambda bar: abs(bar.across))]

    def rows_at(self, x: float) -> list[Row]:
        """Return the rows of longitudinal bars in the cross-section `x` mm from the beam's left end.

        Any rings of bars come first, and then the horizontal rows from the bottom up. Both bars of a lap
        splice are included.
        """
        return rows_of(self.beam.section, self.physical.layers_at(x))

    def row_of(self, piece: Piece, x: float) -> Row:
        """Return the row of bars that stand side by side with `piece` in one cross-section, itself included.

        `piece` is a group of like bars that start and stop together. The cross-section is `x` mm from the
        left end of the beam, or at the nearer end of those bars if they do not reach `x`.
        """
        layer = piece.layer
        within = min(max(x, layer.start + 1e-9), layer.end - 1e-9)
        level = layer.placed.level
        beside = [
            other
            for other in self.physical.layers_at(within)
            if other.placed.level == level and bool(other.ring) == bool(layer.ring)
        ]
        if layer.ring:  # only the upper half of a ring is made of top bars
            middle = self.beam.section.height / 2
            beside = [other for other in beside if (other.depth < middle) == (layer.depth < middle)]
        key = tuple([other.placed for other in beside])
        if key not in self._rows:
            self._rows[key] = rows_of(self.beam.section, beside)[0]
        return self._rows[key]

    def bond_distance(self, piece: Piece, x: float) -> float:
        """Return C of the bond equation: the cover to the bars' centres, or half their spacing if less.

        `piece` is the group of like bars to be developed, and `x` is the cross-section's distance from the
        left end of the beam. The least cover and the least centre-to-centre spacing are taken. Lengths are in
        mm.
        """
        return min(piece.layer.placed.cover, self.row_of(piece, x).closest_spacing(piece.layer) / 2)

    def frames(self, zone: Stirrups | None) -> Frames:
        """Return the outlines that the stirrups, ties and flange links of one zone have in the section.

        `zone` is a length of the beam with like stirrups at one spacing. A flange gets a link (a closed
        stirrup round its bars) if it has bars outside the webs within that length and a link fits. If `zone`
        is None, each web gets only an outline at the cover, of zero bar diameter.
        """
        section, layers = self.beam.section, self.beam.layers
        spreads = {}
        if zone:
            in_zone = [layer for layer in layers if layer.start < zone.end and zone.start < layer.end]
            linked = dict(flange_spreads(section, in_zone))
            # A link fits the widest spread of bars in its flange, anywhere along the beam.
            spreads = {
                bending: width for bending, width in flange_spreads(section, layers) if bending in linked
            }
        return Frames.of(section, self.cover, zone, spreads).reaching(*self.enclosed_depths)


def cage_of(beam: Beam) -> Cage:
    """Return the beam's reinforcement cage: every longitudinal bar with its place, its ends and its laps.

    The cage is built on the first call, and kept with the beam.
    """
    kept = vars(beam)
    if _CACHED not in kept:
        kept[_CACHED] = _build(beam)
    return kept[_CACHED]


def _build(beam: Beam) -> Cage:
    """Build a cage. With no cover in the file, the stirrups are taken to be as large as its bars need."""
    cover = nominal_cover(beam)
    cage = _built_with(beam, cover)
    if beam.file.section.cover is not None or not beam.stirrups:
        return cage
    rise = _rise_in_bends(cage)
    if not 0 < rise < cover:
        return cage
    # The rise itself is enough, except in a narrow web, where less cover also widens the bends.
    for share in (1.0, 1.5):
        if share * rise < cover:
            cage = _built_with(beam, cover - share * rise)
            if not _rise_in_bends(cage):
                break
    return cage


def _rise_in_bends(cage: Cage) -> float:
    """Return how far any bar has ridden up a bend, from the depth that its entry gives."""
    given = {layer.depth for layer in cage.beam.layers}
    depths = {depth for piece in cage.pieces for _, depth in piece.layer.placed.centres}
    rise = max((min(abs(depth - x) for x in given) for depth in depths), default=0.0)
    return rise if rise > SAME_PLACE else 0.0


def _built_with(beam: Beam, cover: float) -> Cage:
    """Build the cage of a beam with this clear cover."""
    enclosed_depths = _depths_to_enclose(beam, beam.layers, cover)
    enclosure = enclosure_of(beam, cover, flange_spreads(beam.section, beam.layers), enclosed_depths)
    pieces: list[Piece] = []
    for run in _placed_runs(beam, beam.layers, enclosure):
        pieces += _pieces(beam, cover, run, len(pieces))
    if beam.section.is_circle:
        pieces += _ring_pieces(beam, cover, len(pieces))
    pieces = with_hooks_set_back(pieces, beam.section.height, enclosure.least_gap)
    return Cage(beam, enclosure, tuple(pieces), enclosed_depths)


def placed_layers(beam: Beam, layers: Bars) -> list[Layer]:
    """Return layers of bars with the places across the section that they would have as the only bars.

    `beam` gives the section, the cover and the stirrups. Rings of bars are left out. Like layers may be
    joined, and lapped layers split, so the result need not match `layers` one for one.
    """
    cover = nominal_cover(beam)
    enclosure = enclosure_of(
        beam, cover, flange_spreads(beam.section, layers), _depths_to_enclose(beam, layers, cover)
    )
    return [layer for run in _placed_runs(beam, layers, enclosure) for layer in run]


def _placed_runs(beam: Beam, layers: Bars, enclosure: Enclosure) -> Iterator[Run]:
    """Yield the runs of every level row, with their places."""
    extent = partial(real_extent, beam, cover=enclosure.cover)
    for rows in _rows_by_face(beam.section, [layer for layer in layers if not layer.ring]):
        outer: RowPlaces = ()
        for entries in rows:
            runs = runs_of(merged(entries), _outer_supports(beam))
            by_spacing = [bool(entry.spacing) for entry in entries]
            is_strip = any(by_spacing) if beam.is_slab else all(by_spacing)
            places = places_of(enclosure, runs, extent, entries[0].depth, is_strip, outer)
            if is_strip:
                outer = ()
            elif not outer:
                outer = places  # the rows further in stand in line with this row
            for run, of_run in zip(runs, places):
                yield tuple([_placed(layer, each) for layer, each in zip(run, of_run)])


def _outer_supports(beam: Beam) -> tuple[float, float]:
    """Return the places of the first and the last support."""
    if not beam.spans:
        return 0.0, math.inf
    return beam.nodes[beam.end_support_node(0)], beam.nodes[beam.end_support_node(-1)]


def is_in_flange(section: Section, layer: Layer) -> bool:
    """Say whether a layer of bars lies in a flange: whether it is spread wider than the webs together."""
    return (layer.spread or 0.0) > section.width + SAME_PLACE


def flange_spreads(section: Section, layers: Sequence[Layer]) -> _Spreads:
    """Return, for each flange that has bars outside the webs, the greatest width that they are spread over.

    Each pair is ("sagging", width) for the bottom flange or ("hogging", width) for the top flange, in mm,
    with the bottom first. Bars that are given by their spacing are left out.
    """
    spreads: dict[str, float] = {}
    for layer in layers:
        if layer.spread and not layer.spacing and is_in_flange(section, layer):
            bending = SAGGING if layer.depth >= section.height / 2 else HOGGING
            spreads[bending] = max(spreads.get(bending, 0.0), layer.spread)
    return tuple(sorted(spreads.items(), reverse=True))  # the bottom flange first


def _depths_to_enclose(beam: Beam, layers: Bars, cover: float) -> _BarDepths:
    """Return the depths of the top and the bottom of the bars in the webs, which stirrups must enclose."""
    if not beam.stirrups:
        return math.inf, -math.inf
    section, inset = beam.section, cover + thickest_stirrup(beam)
    top, bottom = math.inf, -math.inf
    for layer in layers:
        if not (layer.ring or is_in_flange(section, layer)):
            top = min(top, layer.depth - layer.diameter / 2)
            bottom = max(bottom, layer.depth + layer.diameter / 2)
    # Bars that the usual stirrup holds are left out, so that all such members share one enclosure.
    # Only in a polygon may a stirrup stand further in than the cover, to clear a sloping face.
    if top > inset - SAME_PLACE and section.shape != POLYGON:
        top = math.inf
    if bottom < section.height - inset + SAME_PLACE and section.shape != POLYGON:
        bottom = -math.inf
    return top, bottom


def enclosure_of(beam: Beam, cover: float, spreads: _Spreads, reach: _BarDepths) -> Enclosure:
    """Return the concrete, cover and stirrups that bound the longitudinal bars of a beam.

    `cover` is the clear cover in mm. `spreads` is the width of the bars in each flange, from
    `flange_spreads`. `reach` has the depths of the top and the bottom of the bars that the stirrups must be
    made taller to enclose; (inf, -inf) asks for no change. Beams that differ only in their bars share one
    enclosure.
    """
    kinds = {_StirrupKind(zone.diameter, zone.bend_radius, zone.legs) for zone in beam.stirrups}
    least_gap = max(INCH if beam.is_inch_pound else 25.0, 4 / 3 * beam.file.check.aggregate_size)
    return _enclosure(beam.section, cover, tuple(sorted(kinds)), spreads, reach, least_gap)


@lru_cache(maxsize=256)
def _enclosure(
    section: Section,
    cover: float,
    kinds: tuple[_StirrupKind, ...],
    spreads: _Spreads,
    enclosed_depths: _BarDepths,
    least_gap: float,
) -> Enclosure:
    """Return the enclosure for these kinds of stirrup. Its frames take the largest of each of their sizes."""
    if not kinds:
        return Enclosure(section, cover, cover, Frames.of(section, cover, None, {}), (), least_gap)
    diameter = max(kind.diameter for kind in kinds)
    radius = max(kind.bend_radius for kind in kinds)
    most_legs = max(kind.legs for kind in kinds)
    frames = Frames.shaped(section, cover, diameter, radius, int(most_legs), dict(spreads))
    frames = frames.reaching(*enclosed_depths)
    zones = [Frames.shaped(section, cover, *kind, {}) for kind in kinds]
    has_single_legs = most_legs <= len(frames.webs)
    legs: set[Stretch] = set()
    for zone in (frames, *zones):
        real_frames = zone.inner if has_single_legs else zone.webs + zone.inner
        for frame in real_frames:
            legs.update(frame.upright_legs)
    other_stirrups = {frame for zone in zones for frame in zone.inner} - set(frames.inner)
    return Enclosure(
        section=section,
        cover=cover,
        side_cover=cover + diameter,
        frames=frames,
        legs=tuple(sorted(legs)),
        least_gap=least_gap,
        has_single_legs=has_single_legs,
        other_stirrups=tuple(other_stirrups),
    )


def _rows_by_face(section: Section, layers: list[Layer]) -> Iterator[list[list[Layer]]]:
    """Yield the rows of the bottom half and of the top half, each from its face inward."""
    middle = section.height / 2
    bottom = sorted((x for x in layers if x.depth > middle - 1e-6), key=lambda layer: -layer.depth)
    top = sorted((x for x in layers if x.depth <= middle - 1e-6), key=lambda layer: layer.depth)
    yield _side_by_side(bottom)
    yield _side_by_side(top)


def _side_by_side(layers: list[Layer]) -> list[list[Layer]]:
    """Group layers that are in order of depth into rows. Layers that would meet if in line share a row."""
    rows: list[list[Layer]] = []
    for layer in layers:
        first = rows[-1][0] if rows else None
        if first and abs(layer.depth - first.depth) < (layer.diameter + first.diameter) / 2:
            rows[-1].append(layer)
        else:
            rows.append([layer])
    return rows


def _placed(layer: Layer, places: Places) -> Layer:
    """Return a layer with its places. If some bars ride up a bend, its depth is the mean of them all."""
    if all(depth == layer.depth for _, depth in places.centres):
        return layer._replace(places=places)
    mean = sum(depth for _, depth in places.centres) / len(places.centres)
    return layer._replace(places=places, depth=mean)


def _pieces(beam: Beam, cover: float, run: Run, number: int) -> Iterator[Piece]:
    """Yield the pieces of one run, each with its laps and the part of it that is counted."""
    for before, layer, after in zip((None, *run), run, (*run[1:], None)):
        counted, left, right = layer, None, None
        if before:
            counted = counted._replace(start=_handover_place(beam, before, layer))
            left = Overlap(layer.start, before.end, counted.start > layer.start)
        if after:
            counted = counted._replace(end=_handover_place(beam, layer, after))
            right = Overlap(after.start, layer.end, counted.end < layer.end)
        yield Piece(layer, counted, *real_extent(beam, layer, cover), (left, right), number)


def _handover_place(beam: Beam, left: Layer, right: Layer) -> float:
    """Return the place in a lap from which the right-hand bars are counted, free of rounding errors.

    The middle of a lap may miss a support by the last digit. The grid would then have a cell of no length,
    in which the shear means nothing.
    """
    place = handover(left, right)
    known = [*beam.nodes, *(face for extent in beam.clear_extents for face in extent)]
    for parts in (beam.loads, beam.layers, beam.stirrups):
        known += [x for part in parts for x in (part.start, part.end)]
    return next((x for x in known if abs(x - place) < 1e-6), round(place, 6))


def _ring_pieces(beam: Beam, cover: float, first_number: int) -> Iterator[Piece]:
    """Yield a piece for the bars of each ring at each depth. A ring stops, or is lapped, as a whole."""
    number = first_number
    for rings in _side_by_side(sorted(whole_rings(beam.layers), key=lambda ring: -ring.depth)):
        for run in _ring_runs(beam, rings):
            for whole in _pieces(beam, cover, run, number):
                yield from _split_by_depth(whole, beam.section.height / 2, rings[0].depth)
            number += 1


def _split_by_depth(whole: Piece, outside_radius: float, level: float) -> Iterator[Piece]:
    """Yield the one or two bars of a whole ring at each depth, as a piece. `level` names the ring's row."""
    assert whole.layer.ring is not None
    radius = whole.layer.depth
    for layer in whole.layer.ring.layers(whole.layer, outside_radius):
        across = math.sqrt(max(radius**2 - (layer.depth - outside_radius) ** 2, 0.0))
        centres = ((-across, layer.depth), (across, layer.depth))[: round(layer.count)]
        placed = layer._replace(
            places=Places(centres, layer.diameter, outside_radius - radius, level, whole.run)
        )
        counted = placed._replace(start=whole.counted.start, end=whole.counted.end)
        yield whole._replace(layer=placed, counted=counted)


def _ring_runs(beam: Beam, rings: list[Layer]) -> Iterator[Run]:
    """Yield the chains of whole rings that are lapped end to end."""
    as_one = [ring._replace(count=1) for ring in rings]
    pairs = lapped_pairs(as_one, _outer_supports(beam))
    following = {left: right for (left, right), count in pairs.items() if count}
    for number in sorted(set(range(len(rings))) - set(following.values())):
        chain = [number]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        yield tuple(rings[each] for each in chain)
