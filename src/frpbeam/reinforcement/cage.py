"""The `Cage`: every physical bar of a member, built once from the entries of its file.

The checks, the design search, the schedule, the drawing, the figures and the analyses all read it, so the
bars that are checked are the bars that are ordered.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from itertools import groupby, pairwise

from frpbeam.model.bars import Bars, Layer, Places, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING, SAME_PLACE
from frpbeam.model.section import POLYGON, Section
from frpbeam.model.unit_names import INCH
from frpbeam.reinforcement.bar import Bar, Lap, Overlap, Piece
from frpbeam.reinforcement.cover import nominal_cover, thickest_stirrup
from frpbeam.reinforcement.ends import real_extent, with_hooks_set_back
from frpbeam.reinforcement.laps import Run, handover, lapped_pairs, merged, runs_of
from frpbeam.reinforcement.lines import RowPlaces
from frpbeam.reinforcement.positions import places_of
from frpbeam.reinforcement.rows import Row, rows_of, whole_rings
from frpbeam.reinforcement.space import Enclosure
from frpbeam.reinforcement.stirrups import Frames

_CACHED = "_cage"  # a beam keeps its cage under this name, as `cached_property` would
_Reach = tuple[float, float]  # the depths that stirrups must enclose, where the cover alone would not


@dataclass(frozen=True, eq=False)
class Cage:
    """The longitudinal bars of a member, each with its place, its ends and its laps, inside its stirrups."""

    beam: Beam
    enclosure: Enclosure
    pieces: tuple[Piece, ...]
    reach: _Reach
    _rows: dict[tuple[Places, ...], Row] = field(default_factory=dict)

    @property
    def cover(self) -> float:
        """The clear cover to the stirrups, or to the bars if there are none."""
        return self.enclosure.cover

    @property
    def side_cover(self) -> float:
        """The clear cover to a longitudinal bar that lies against a stirrup."""
        return self.enclosure.side_cover

    @property
    def stirrup_cover(self) -> float:
        """The least clear cover of the stirrups. It is under `cover` if they must reach round a bar."""
        top, bottom = self.reach
        to_bars = min(top, self.beam.section.height - bottom)
        return min(self.cover, to_bars - thickest_stirrup(self.beam))

    @cached_property
    def counted(self) -> Beam:
        """The beam with the cage's layers, in which the two pieces of a lap count once."""
        return self.beam.with_layers(tuple([piece.counted for piece in self.pieces]))

    @cached_property
    def physical(self) -> Beam:
        """The beam with the cage's layers, in which both pieces of a lap are there."""
        if not any(any(piece.overlaps) for piece in self.pieces):
            return self.counted
        return self.beam.with_layers(tuple([piece.layer for piece in self.pieces]))

    @cached_property
    def runs(self) -> list[list[Piece]]:
        """The pieces that are lapped end to end, each from left to right."""
        return [list(run) for _, run in groupby(self.pieces, key=lambda piece: piece.run)]

    @property
    def laps(self) -> list[Lap]:
        """Every lap between level bars. The laps of rings are in their pieces' `overlaps`."""
        return [Lap(*pair) for run in self.runs if not run[0].layer.ring for pair in pairwise(run)]

    def pieces_at(self, x: float) -> list[Piece]:
        """Return the pieces that a section at this place cuts."""
        return [piece for piece in self.pieces if piece.start <= x <= piece.end]

    def bars_at(self, x: float) -> list[Bar]:
        """Return the bars that a section at this place cuts."""
        return [bar for piece in self.pieces_at(x) for bar in self.bars_of(piece)]

    def bars_of(self, piece: Piece) -> list[Bar]:
        """Return the bars of a piece. Of a slab's, only those that lie within the strip."""
        places = piece.layer.placed
        if not places.is_strip:
            return piece.bars
        half = (places.bands[0].width - places.diameter) / 2
        bars = piece.bars
        return [bar for bar in bars if abs(bar.across) < half + SAME_PLACE] or [
            min(bars, key=lambda bar: abs(bar.across))
        ]

    def rows_at(self, x: float) -> list[Row]:
        """Return the rows at a place, from the bottom up, with both pieces of any lap."""
        return rows_of(self.beam.section, self.physical.layers_at(x))

    def row_of(self, piece: Piece, x: float) -> Row:
        """Return the row that a piece stands in, at the place along it that is nearest to `x`."""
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
        if (key := tuple([other.placed for other in beside])) not in self._rows:
            self._rows[key] = rows_of(self.beam.section, beside)[0]
        return self._rows[key]

    def bond_distance(self, piece: Piece, x: float) -> float:
        """Return C of the bond equation: the cover to the bars' centres, or half their spacing if less."""
        return min(piece.layer.placed.cover, self.row_of(piece, x).closest_spacing(piece.layer) / 2)

    def frames(self, zone: Stirrups | None) -> Frames:
        """Return the stirrups of a zone, with a link for each flange that has bars anywhere along it."""
        beside = [x for x in self.beam.layers if zone and x.start < zone.end and zone.start < x.end]
        faces = dict(flange_spreads(self.beam.section, beside))
        spreads = {
            face: x for face, x in flange_spreads(self.beam.section, self.beam.layers) if face in faces
        }
        return Frames.of(self.beam.section, self.cover, zone, spreads).reaching(*self.reach)


def cage_of(beam: Beam) -> Cage:
    """Return the cage of a beam. It is built on the first call, and kept with the beam."""
    kept = vars(beam)
    if _CACHED not in kept:
        kept[_CACHED] = _build(beam)
    return kept[_CACHED]


def _build(beam: Beam) -> Cage:
    """Build a cage. With no cover in the file, the stirrups are taken to be as large as its bars need."""
    cover = nominal_cover(beam)
    cage = _built_with(beam, cover)
    if beam.file.section.cover is not None or not beam.stirrups or not 0 < (rise := _rise(cage)) < cover:
        return cage
    # The rise itself is enough, except in a narrow web, where less cover also widens the bends.
    for share in (1.0, 1.5):
        if share * rise < cover and not _rise(cage := _built_with(beam, cover - share * rise)):
            break
    return cage


def _rise(cage: Cage) -> float:
    """Return how far any bar has ridden up a bend, from the depth that its entry gives."""
    given = {layer.depth for layer in cage.beam.layers}
    depths = {depth for piece in cage.pieces for _, depth in piece.layer.placed.centres}
    rise = max((min(abs(depth - x) for x in given) for depth in depths), default=0.0)
    return rise if rise > SAME_PLACE else 0.0


def _built_with(beam: Beam, cover: float) -> Cage:
    reach = _reach_of(beam, beam.layers, cover)
    enclosure = enclosure_of(beam, cover, flange_spreads(beam.section, beam.layers), reach)
    pieces: list[Piece] = []
    for run in _placed_runs(beam, beam.layers, enclosure):
        pieces += _pieces(beam, cover, run, len(pieces))
    if beam.section.is_circle:
        pieces += _ring_pieces(beam, cover, len(pieces))
    pieces = with_hooks_set_back(pieces, beam.section.height, enclosure.least_gap)
    return Cage(beam, enclosure, tuple(pieces), reach)


def placed_layers(beam: Beam, layers: Bars) -> list[Layer]:
    """Return some level layers with the places that they would have as a beam's only bars."""
    cover = nominal_cover(beam)
    enclosure = enclosure_of(
        beam, cover, flange_spreads(beam.section, layers), _reach_of(beam, layers, cover)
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
            outer = () if is_strip else outer or places
            for run, of_run in zip(runs, places):
                yield tuple([_placed(layer, each) for layer, each in zip(run, of_run)])


def _outer_supports(beam: Beam) -> tuple[float, float]:
    """Return the places of the first and the last support."""
    if not beam.spans:
        return 0.0, math.inf
    return beam.nodes[beam.end_support_node(0)], beam.nodes[beam.end_support_node(-1)]


def is_in_flange(section: Section, layer: Layer) -> bool:
    """Say whether a layer is spread wider than the webs."""
    return (layer.spread or 0.0) > section.width + SAME_PLACE


def flange_spreads(section: Section, layers: Sequence[Layer]) -> tuple[tuple[str, float], ...]:
    """Return the widest spread of the bars in each flange, by the bending that stretches it."""
    spreads: dict[str, float] = {}
    for layer in layers:
        if layer.spread and not layer.spacing and is_in_flange(section, layer):
            bending = SAGGING if layer.depth >= section.height / 2 else HOGGING
            spreads[bending] = max(spreads.get(bending, 0.0), layer.spread)
    return tuple(sorted(spreads.items(), reverse=True))  # the bottom flange first


def _reach_of(beam: Beam, layers: Bars, cover: float) -> _Reach:
    """Return the depths of the top and the bottom of the bars in the webs, which stirrups must enclose."""
    section, inset = beam.section, cover + thickest_stirrup(beam)
    top, bottom = math.inf, -math.inf
    for layer in layers if beam.stirrups else ():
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


def enclosure_of(
    beam: Beam, cover: float, spreads: tuple[tuple[str, float], ...], reach: _Reach
) -> Enclosure:
    """Return what bounds the bars of a beam. Beams that differ only in their bars share one."""
    kinds = {(zone.diameter, zone.bend_radius, zone.legs) for zone in beam.stirrups}
    least_gap = max(INCH if beam.is_inch_pound else 25.0, 4 / 3 * beam.file.check.aggregate_size)
    return _enclosure(beam.section, cover, tuple(sorted(kinds)), spreads, reach, least_gap)


@lru_cache(maxsize=256)
def _enclosure(
    section: Section,
    cover: float,
    kinds: tuple[tuple[float, float, int], ...],
    spreads: tuple[tuple[str, float], ...],
    reach: _Reach,
    least_gap: float,
) -> Enclosure:
    """Return the enclosure for stirrups of these diameters, bend radii and numbers of legs."""
    if not kinds:
        return Enclosure(section, cover, cover, Frames.shaped(section, cover, 0.0, 0.0, 2, {}), (), least_gap)
    diameter, radius, most_legs = (max(values) for values in zip(*kinds))
    frames = Frames.shaped(section, cover, diameter, radius, int(most_legs), dict(spreads)).reaching(*reach)
    zones = [Frames.shaped(section, cover, *kind, {}) for kind in kinds]
    is_single = most_legs <= len(frames.webs)
    bent = [x for zone in (frames, *zones) for x in (zone.inner if is_single else zone.webs + zone.inner)]
    others = tuple({frame for zone in zones for frame in zone.inner} - set(frames.inner))
    legs = {leg for frame in bent for leg in frame.upright_legs}
    return Enclosure(
        section, cover, cover + diameter, frames, tuple(sorted(legs)), least_gap, is_single, others
    )


def _rows_by_face(section: Section, layers: list[Layer]) -> Iterator[list[list[Layer]]]:
    """Yield the rows of the bottom half and of the top half, each from its face inward."""
    middle = section.height / 2
    bottom = sorted((x for x in layers if x.depth > middle - 1e-6), key=lambda layer: -layer.depth)
    top = sorted((x for x in layers if x.depth <= middle - 1e-6), key=lambda layer: layer.depth)
    yield _side_by_side(bottom)
    yield _side_by_side(top)


def _side_by_side(layers: list[Layer]) -> list[list[Layer]]:
    """Return layers that are in order of depth as rows. Those that would meet if in line share a row."""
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
            counted = counted._replace(start=handover(before, layer))
            left = Overlap(layer.start, before.end, counted.start > layer.start)
        if after:
            counted = counted._replace(end=handover(layer, after))
            right = Overlap(after.start, layer.end, counted.end < layer.end)
        yield Piece(layer, counted, *real_extent(beam, layer, cover), (left, right), number)


def _ring_pieces(beam: Beam, cover: float, first_number: int) -> Iterator[Piece]:
    """Yield a piece for the bars of each ring at each depth. A ring stops, or is lapped, as a whole."""
    outside = beam.section.height / 2
    number = first_number
    for rings in _side_by_side(sorted(whole_rings(beam.layers), key=lambda ring: -ring.depth)):
        for run in _ring_runs(beam, rings):
            for whole in _pieces(beam, cover, run, number):
                assert whole.layer.ring is not None
                for layer in whole.layer.ring.layers(whole.layer, outside):
                    across = math.sqrt(max(whole.layer.depth**2 - (layer.depth - outside) ** 2, 0.0))
                    centres = ((-across, layer.depth), (across, layer.depth))[: round(layer.count)]
                    places = Places(
                        centres, layer.diameter, outside - whole.layer.depth, rings[0].depth, number
                    )
                    layer = layer._replace(places=places)
                    counted = layer._replace(start=whole.counted.start, end=whole.counted.end)
                    yield whole._replace(layer=layer, counted=counted)
            number += 1


def _ring_runs(beam: Beam, rings: list[Layer]) -> Iterator[Run]:
    as_one = [ring._replace(count=1) for ring in rings]
    pairs = lapped_pairs(as_one, _outer_supports(beam))
    following = {left: right for (left, right), count in pairs.items() if count}
    for number in sorted(set(range(len(rings))) - set(following.values())):
        chain = [number]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        yield tuple(rings[each] for each in chain)
