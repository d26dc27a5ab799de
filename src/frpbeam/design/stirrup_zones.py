"""Find the widest stirrup spacing that each cell allows, and up to three zones a span that keep within it."""

from collections.abc import Iterator

import numpy as np

from frpbeam.checks.context import CheckContext, passes
from frpbeam.checks.shear import Stations, Web, shear_outcomes, shear_webs
from frpbeam.design.task import DesignTask
from frpbeam.detailing.placement import first_stirrup, stirrup_shapes
from frpbeam.detailing.quantities import weight_of
from frpbeam.methods.terms import array_of
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.result import Array, Mask
from frpbeam.reinforcement.rounding import rounded_down, rounded_up

_WIDEST_SPACING_STEPS = 24  # 600 mm or 24 in
_MOST_SPACING_RATIO = 0.8  # the closer of two neighbouring spacings, over the wider
_WORTH_A_ZONE = 1.0  # the stirrups that a further zone must save


def stirrup_spacings(task: DesignTask) -> Array:
    """Return the round spacings that stirrups may have, in mm, closest first.

    They are the multiples of 25 mm from 75 to 600 mm or, in US units, the whole inches from 3 to 24.
    """
    return np.array(task.supply.spacings(_WIDEST_SPACING_STEPS))


def stirrup_cost(task: DesignTask, stirrups: Stirrups) -> float:
    """Return the price of one set of stirrups: all the hoops, ties and links at one section."""
    leg_area = stirrups.area / stirrups.legs
    costs = []
    for _, shape, frames in stirrup_shapes(task.beam, stirrups, task.frames(stirrups)):
        weight = weight_of(stirrups.material, leg_area, len(frames) * shape.length)
        costs.append(task.supply.prices.of_pieces(weight, len(frames), is_bent=True))
    return sum(costs)


@np.errstate(all="ignore")
def allowed_spacings(task: DesignTask, layers: tuple[Layer, ...], stirrups: Stirrups) -> Array:
    """Return, by cell, the widest round spacing in mm that meets the rules on shear; zero if none does.

    A cell in which a bar stops must pass both with that bar and without it. A cell is one short length of the
    grid along the beam. `layers` are the longitudinal bars. `stirrups` gives the size, grade and legs; its
    own spacing is ignored.
    """
    spacings = stirrup_spacings(task)
    allowed = np.full(len(task.grid.dx), spacings[-1])
    # The equations take arrays, so every spacing is tried at once, each in a row of its own.
    at_every_spacing = stirrups._replace(spacing=spacings[:, None])  # type: ignore[arg-type]
    shortened = _snapped_to_nodes(task, layers, outward=False)
    lengthened = _snapped_to_nodes(task, layers, outward=True)
    contexts = [task.context_with(snapped, [stirrups]) for snapped in dict.fromkeys([shortened, lengthened])]
    for web, stations in _distinct_webs(task, contexts):
        web = web._replace(stirrups=at_every_spacing)
        is_passing = np.ones((len(spacings), len(stations.own)), dtype=bool)
        forces = stations.shear, stations.moment, stations.from_support
        for outcome in shear_outcomes(contexts[-1], web, *forces, task.code):
            is_passing &= passes(array_of(outcome.demand / outcome.capacity))
        passing_count = is_passing.cumprod(axis=0).sum(axis=0)  # from the closest, up to the first failure
        np.minimum.at(allowed, stations.own, np.r_[0.0, spacings][passing_count])
    return allowed


def _distinct_webs(task: DesignTask, contexts: list[CheckContext]) -> Iterator[tuple[Web, Stations]]:
    """Yield each web with all its stations for shear. Webs with the same bars in tension are one."""
    alike: dict[tuple[object, ...], tuple[Web, list[Stations]]] = {}
    for context in contexts:
        for web, stations in shear_webs(context):
            in_tension = task.beam.section.tension_layers(web.layers, web.bending)
            key = web.bending, *((layer.area, layer.depth, layer.diameter) for layer in in_tension)
            _, all_stations = alike.setdefault(key, (web, []))
            all_stations.append(stations)
    for web, all_stations in alike.values():
        yield web, Stations(*map(np.concatenate, zip(*all_stations)))


def _snapped_to_nodes(task: DesignTask, layers: tuple[Layer, ...], outward: bool) -> tuple[Layer, ...]:
    """Return the layers with their ends moved to nodes of the grid: outward, or else inward."""
    nodes = task.grid.x

    def node_before(x: float) -> float:
        return float(nodes[nodes.searchsorted(x + 1e-6) - 1])

    def node_after(x: float) -> float:
        return float(nodes[nodes.searchsorted(x - 1e-6)])

    if outward:
        return tuple(x._replace(start=node_before(x.start), end=node_after(x.end)) for x in layers)
    return tuple(x._replace(start=node_after(x.start), end=node_before(x.end)) for x in layers)


def stirrup_zones(task: DesignTask, stirrups: Stirrups, allowed: Array) -> tuple[Stirrups, ...]:
    """Return zones of stirrups, from left to right, that keep within the `allowed` spacing of each cell.

    There is one zone for the whole member if one spacing serves, or if the task does not curtail. A zone is a
    length with one spacing, and a span has up to three. `allowed` is in mm, for each cell of the grid along
    the beam. `stirrups` gives the size, grade and legs.
    """
    closest = float(allowed[task.grid.is_clear].min())
    if task.curtails:
        zones = _zones_of_member(task, stirrups, allowed)
        if any(zone.spacing != closest for zone in zones):
            return tuple(zones)
    return (stirrups._replace(spacing=closest),)


def _zones_of_member(task: DesignTask, stirrups: Stirrups, allowed: Array) -> list[Stirrups]:
    """Return every span's zones. A symmetrical member's are mirrored, so no rounding tells them apart."""
    span_count = len(task.grid.faces)
    mirrored_count = 0
    if task.is_symmetrical:
        allowed = np.minimum(allowed, allowed[::-1])
        mirrored_count = span_count // 2
    zones: list[Stirrups] = []
    mirror_images = []
    for span in range(span_count - mirrored_count):
        for zone in _zones_of_span(task, stirrups, allowed, span):
            zones.append(zone)
            if span < mirrored_count:
                mirror_images.append(
                    zone._replace(start=task.length - zone.end, end=task.length - zone.start)
                )
    return zones + mirror_images[::-1]


def _zones_of_span(task: DesignTask, stirrups: Stirrups, allowed: Array, span: int) -> Iterator[Stirrups]:
    """Yield up to three zones between the faces of a span's supports: left, middle and right."""
    first, stop = task.grid.faces[span]
    nodes, allowed = task.grid.x[first : stop + 1], allowed[first:stop]
    left_node, right_node = _best_boundaries(nodes, allowed)
    middle_spacing = left_spacing = right_spacing = float(allowed[left_node:right_node].min())
    if left_node > 0:
        left_spacing = float(allowed[:left_node].min())
    if right_node < len(allowed):
        right_spacing = float(allowed[right_node:].min())

    left_face, right_face = float(nodes[0]), float(nodes[-1])
    left_length = _end_zone_length(task, nodes[left_node] - left_face, left_spacing, middle_spacing)
    right_length = _end_zone_length(task, right_face - nodes[right_node], right_spacing, middle_spacing)
    middle_start, middle_end = left_face + left_length, right_face - right_length
    if middle_end - middle_start < 2 * middle_spacing:
        yield stirrups._replace(spacing=float(allowed.min()), start=left_face, end=right_face)
        return
    for spacing, start, end in (
        (left_spacing, left_face, middle_start),
        (middle_spacing, middle_start, middle_end),
        (right_spacing, middle_end, right_face),
    ):
        if start < end:
            yield stirrups._replace(spacing=spacing, start=start, end=end)


def _end_zone_length(task: DesignTask, length: float, spacing: float, middle_spacing: float) -> float:
    """Return an end zone's length, rounded to two or more whole spaces after the first stirrup; or zero.

    The zone grows if its spacing is closer than the middle zone's, and shrinks if it is wider.
    """
    offset = first_stirrup(task.beam)
    if spacing < middle_spacing:
        return offset + max(rounded_up(length - offset, spacing), 2 * spacing)
    whole_spaces = rounded_down(length - offset, spacing)
    if spacing == middle_spacing or whole_spaces < 2 * spacing:
        return 0.0
    return offset + whole_spaces


def _differ_enough(spacings: Array, others: Array) -> Mask:
    """Say where two spacings differ by enough to be worth two zones on site."""
    return np.minimum(spacings, others) <= _MOST_SPACING_RATIO * np.maximum(spacings, others) + 1e-6


def _best_boundaries(nodes: Array, allowed: Array) -> tuple[int, int]:
    """Return the nodes at which a span's middle zone starts and ends, for the fewest stirrups in all.

    Every pair is tried at once: the arrays have a row for each start, and a column for each end.
    """
    count = len(allowed)
    start = np.arange(count)[:, None]
    end = np.arange(1, count + 1)
    # Each zone has the closest spacing that any of its cells needs.
    middle = np.minimum.accumulate(np.where(end > start, allowed, np.inf), axis=1)
    left = np.r_[np.inf, np.minimum.accumulate(allowed)][start]
    right = np.r_[np.minimum.accumulate(allowed[::-1])[::-1], np.inf][end]
    stirrup_count = (
        (nodes[start] - nodes[0]) / left
        + (nodes[end] - nodes[start]) / middle
        + (nodes[-1] - nodes[end]) / right
    )
    end_zone_count = (start > 0).astype(float) + (end < count)
    stirrup_count += _WORTH_A_ZONE * end_zone_count

    is_left_sound = (start == 0) | _differ_enough(left, middle)
    is_right_sound = (end == count) | _differ_enough(right, middle)
    is_possible = (end > start) & is_left_sound & is_right_sound
    if (allowed == allowed[::-1]).all():  # a symmetrical span gets symmetrical zones
        is_possible = is_possible & (start + end == count)
    row, column = divmod(int(np.where(is_possible, stirrup_count.round(6), np.inf).argmin()), count)
    return row, column + 1


def spacing_by_cell(task: DesignTask, zones: tuple[Stirrups, ...]) -> Array:
    """Return the widest spacing of the zones that reach into each cell, in mm.

    A cell that no zone reaches, as over a support, gets the widest spacing of all. A cell is one short length
    of the grid along the beam. A zone is a length of stirrups at one spacing.
    """
    nodes = task.grid.x
    spacings = np.zeros(len(task.grid.dx))
    for zone in zones:
        first = max(nodes.searchsorted(zone.start + 1e-6) - 1, 0)
        cells = slice(first, nodes.searchsorted(zone.end - 1e-6))
        spacings[cells] = np.maximum(spacings[cells], zone.spacing)
    return np.where(spacings > 0, spacings, spacings.max())
