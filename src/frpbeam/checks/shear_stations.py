"""The stations at which shear is checked, with the factored shear and moment at each.

There is a station at both ends of every cell, for each sign of shear and each face that can be in tension.
Near a support, a station takes the forces of the critical section.
"""

from typing import NamedTuple

import numpy as np

from frpbeam.actions.lesser_shears import LONGEST_SPAN, lesser_shears
from frpbeam.actions.shear_pairs import FaceShear, shears_by_face
from frpbeam.checks.context import CheckContext
from frpbeam.checks.shape_scope import has_a_ledge
from frpbeam.mechanics.member.critical_sections import (
    bearing_cells,
    bearing_side,
    has_concentrated_load,
    stations_outside,
    support_zones,
)
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array, Indices, Mask

_SIGNS = (1.0, -1.0)
_PARTS_OF_A_CELL = 8  # where the strength depends on the moment, a cell is checked in so many parts


class Stations(NamedTuple):
    """Places where shear is checked, as flat arrays with one entry for each station. Units are N and mm."""

    sign: Array  # of the shear
    hogs: Indices  # 1 if the top face is in tension, and 0 if the bottom face is
    own: Indices  # the cell that the station stands for, whose bars and stirrups resist the shear
    end: Indices  # of that cell: 0 for the left, and 1 for the right
    cell: Indices  # where the forces are taken; near a support, that is at the critical section
    t: Array  # the share of the way along `cell`
    at: Array  # the same place, from the left end of the beam
    shear: Array
    moment: Array
    from_support: Array  # infinite unless the shear bears on that support
    shear_share: Array  # of the largest shear at this place; under 1 only from `with_lesser_shears`

    def where(self, index: int | slice | Indices | Mask) -> "Stations":
        """Return the stations that an index, a slice or a mask selects. An integer gives single numbers.

        A station is a place along the beam with one factored shear and moment. The same selection is made
        from every field.
        """
        return Stations._make([values[index] for values in self])


class _LargestShears(dict[tuple[tuple[float, ...], ...], Stations]):
    """A cache of `largest_shears`, by the distances to the critical sections."""


class _WithLesserShears(dict[int, Stations]):
    """A cache of `shear_stations_of`, by the identity of the stations that `_LargestShears` keeps alive."""


def shear_stations_of(context: CheckContext) -> Stations:
    """Return every place and loading at which shear is checked.

    If the code's shear strength depends on the moment, that includes smaller shears near the supports. Each
    field of the result is an array, with an entry for each such place and loading, in N and mm.
    """
    stations = largest_shears(context)
    if not context.code.shear_follows_moment:
        return stations
    known = context.load_cache(_WithLesserShears)
    if id(stations) not in known:
        is_near = stations.from_support < LONGEST_SPAN * context.beam.section.height
        known[id(stations)] = with_lesser_shears(context, stations, is_near)
    return known[id(stations)]


def largest_shears(context: CheckContext) -> Stations:
    """Return every place at which shear is checked, with its largest shear and its largest moment.

    Each field of the result is an array, in N and mm. A place has an entry for each sign of shear and each
    face that can be in tension. Near a support, the forces are those of the critical section.
    """
    distances = tuple(_critical_distances(context, sign) for sign in _SIGNS)
    known = context.load_cache(_LargestShears)
    if distances not in known:
        parts = []
        for sign, by_span in zip(_SIGNS, distances):
            own_cells, cell, t = _critical_places(context, sign, by_span)
            for bending, face in shears_by_face(context.demands, sign, cell, t).items():
                parts.append(_loaded_stations(context, sign, bending, face, own_cells))
        stations = _joined(parts)
        if context.code.shear_follows_moment:
            stations = _with_more_between(stations)
        known[distances] = stations
    return known[distances]


def with_lesser_shears(context: CheckContext, stations: Stations, is_searched: Mask) -> Stations:
    """Return the stations, and further ones for loadings that give a smaller shear with less arch effect.

    A station is a place along the beam with one factored shear and moment. Near a support, arch action raises
    the strength by less when the moment is large for the shear, so a smaller shear may govern. Such loadings
    are sought only at the stations that the mask `is_searched` marks. If there are none, `stations` itself is
    returned.
    """
    demands = context.demands
    searched = is_searched.nonzero()[0]
    if not len(searched):
        return stations
    cell, t = stations.cell[searched], stations.t[searched]
    shears = stations.sign[searched] * demands.shears(cell, t)
    moments = np.where(stations.hogs[searched], -1.0, 1.0) * demands.moments(cell, t)
    found = lesser_shears(demands, shears, moments, stations.shear[searched])
    if not len(found.place):
        return stations
    largest = stations.where(searched[found.place])
    lesser = largest._replace(shear=found.shear, moment=found.moment, shear_share=found.shear / largest.shear)
    return _joined([stations, lesser])


def _joined(parts: list[Stations]) -> Stations:
    return Stations._make(map(np.concatenate, zip(*parts)))


def _critical_distances(context: CheckContext, sign: float) -> tuple[float, ...]:
    """Return, by span, how far the critical section lies from the support that this sign of shear bears on.

    That is the least shear depth of the faces that are in tension at the support.
    """
    grid, demands, code = context.grid, context.demands, context.code
    if has_a_ledge(context.beam.section):  # its load hangs, and so shear is checked at the face
        return (0.0,) * len(grid.faces)
    distances = []
    for cell in bearing_cells(grid, sign).tolist():
        depths = []
        for bending in BENDINGS:
            if demands.factored[bending].moment[cell] > demands.negligible:
                section = context.sections.of(grid.stretch[cell], bending)
                if section:
                    depths.append(float(code.shear_depth(code.shear_section(section))))
        distances.append(min(depths, default=0.0))
    return tuple(distances)


def _critical_places(
    context: CheckContext, sign: float, distances: tuple[float, ...]
) -> tuple[Indices, Indices, Array]:
    """Return some cells, and where both ends of each are checked: a cell, and the share of the way along it.

    A concentrated load takes away the relief near a support, but that load may be absent. So the cells there
    come twice: checked at their own places, and at the critical section.
    """
    grid = context.grid
    optional_loads = [part.loads for part in context.demands.parts if part.may_be_absent]
    zones = list(support_zones(context.beam, sign, distances))
    relieved = [zone for zone in zones if not has_concentrated_load(context.beam, zone, optional_loads)]
    own_cells = np.arange(len(grid.dx))
    cell, t = stations_outside(grid, relieved)
    if len(relieved) == len(zones):
        return own_cells, cell, t
    other_cell, other_t = stations_outside(grid, zones)
    differs = ((other_cell != cell) | (other_t != t)).any(axis=1)
    return (
        np.concatenate([own_cells, own_cells[differs]]),
        np.concatenate([cell, other_cell[differs]]),
        np.concatenate([t, other_t[differs]]),
    )


def _with_more_between(stations: Stations) -> Stations:
    """Return the stations, and others interpolated between the two ends of each cell.

    A strength that falls as the moment rises may be most utilised between the ends.
    """
    first, second = stations.where(slice(-1)), stations.where(slice(1, None))
    is_pair = (first.own == second.own) & (first.end < second.end) & (first.cell == second.cell)
    is_pair &= (first.sign == second.sign) & (first.hogs == second.hogs) & (first.t != second.t)
    first, second = first.where(is_pair), second.where(is_pair)
    parts = [stations]
    for share in np.linspace(0, 1, _PARTS_OF_A_CELL + 1)[1:-1]:
        interpolated = {}
        for name in ("t", "at", "shear", "moment", "from_support"):
            interpolated[name] = getattr(first, name) * (1 - share) + getattr(second, name) * share
        nearer = first if share <= 0.5 else second
        parts.append(nearer._replace(**interpolated))
    return _joined(parts)


def _loaded_stations(
    context: CheckContext, sign: float, bending: str, face: FaceShear, own_cells: Indices
) -> Stations:
    """Return the stations that carry shear. `own_cells` has the cell that each row of `face` stands for."""
    grid = context.grid
    has_shear = face.shear > context.demands.negligible / grid.x[-1]
    row, end = (has_shear & grid.is_clear[own_cells, None]).nonzero()
    own = own_cells[row]
    cell, t, shear, moment = (values[row, end] for values in face)
    at = grid.x[cell] + t * grid.dx[cell]
    side = bearing_side(context.beam, sign)
    support = grid.span[own] + (side < 0)
    bears = grid.holds[support] & (side != 0)
    # Where a moment is too small to count, the shear is carried with the bars of the other face.
    stretched = BENDINGS.index(bending)
    hogs = np.where(context.demands.are_idle(bending, at), 1 - stretched, stretched)
    return Stations(
        sign=np.full(len(own), sign),
        hogs=hogs,
        own=own,
        end=end,
        cell=cell,
        t=t,
        at=at,
        shear=shear,
        moment=np.maximum(moment, 1.0),
        from_support=np.where(bears, np.abs(at - grid.x[grid.ends[support]]), np.inf),
        shear_share=np.ones(len(own)),
    )
