"""The widest round spacing that each cell allows, and up to three zones a span that keep within it."""

from collections.abc import Iterator

import numpy as np

from frpbeam.checks.context import passes
from frpbeam.checks.shear import Stations, Web, shear_outcomes, shear_webs
from frpbeam.design.task import Job
from frpbeam.detailing.placement import first_stirrup, stirrup_shapes
from frpbeam.detailing.quantities import weight_of
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.result import Array, Mask
from frpbeam.reinforcement.rounding import rounded_down, rounded_up

_WIDEST = 24  # steps
_LEAST_STEP = 0.8  # the closer of two neighbouring spacings, over the wider
_WORTH_A_ZONE = 1.0  # stirrups saved


def spacings_of(job: Job) -> Array:
    return np.array(job.stock.spacings(_WIDEST))


def stirrup_cost(job: Job, family: Stirrups) -> float:
    """Of the pieces at one place."""
    return sum(
        job.stock.prices.of_pieces(
            weight_of(family.material, family.area / family.legs, len(at) * shape.length), len(at), True
        )
        for _, shape, at in stirrup_shapes(job.beam, family, job.frames(family))
    )


@np.errstate(all="ignore")
def allowed_spacings(job: Job, layers: tuple[Layer, ...], family: Stirrups) -> Array:
    """By cell; zero if none will do. A cell in which a bar stops must do both with it and without it."""
    spacings = spacings_of(job)
    allowed = np.full(len(job.grid.dx), spacings[-1])
    every = family._replace(spacing=spacings[:, None])  # type: ignore[arg-type]
    alike: dict[tuple[object, ...], tuple[Web, list[Stations]]] = {}  # only the bars in tension count
    for each in {_to_nodes(job, layers, outward) for outward in (False, True)}:
        case = job.sketch(each, [family])
        for web, at in shear_webs(case):
            in_tension = job.beam.section.tension_layers(web.layers, web.bending)
            key = web.bending, *((bar.area, bar.depth, bar.diameter) for bar in in_tension)
            alike.setdefault(key, (web._replace(stirrups=every), []))[1].append(at)
    for web, parts in alike.values():
        at = Stations(*map(np.concatenate, zip(*parts)))
        sound = np.ones((len(spacings), len(at.own)), dtype=bool)
        for rule in shear_outcomes(case, web, at.shear, at.moment, at.from_support, job.code):
            sound &= passes(rule.demand / rule.capacity)
        np.minimum.at(allowed, at.own, np.r_[0.0, spacings][sound.cumprod(axis=0).sum(axis=0)])
    return allowed


def _to_nodes(job: Job, layers: tuple[Layer, ...], outward: bool) -> tuple[Layer, ...]:
    x = job.grid.x

    def node(place: float, is_before: bool) -> float:
        return float(x[x.searchsorted(place + 1e-6) - 1] if is_before else x[x.searchsorted(place - 1e-6)])

    return tuple(
        bar._replace(start=node(bar.start, outward), end=node(bar.end, not outward)) for bar in layers
    )


def zones_within(job: Job, family: Stirrups, allowed: Array) -> tuple[Stirrups, ...]:
    """One entry for the whole beam, if one spacing is all that it takes."""
    closest = float(allowed[job.grid.is_clear].min())
    zones = _zones(job, family, allowed) if job.curtails else []
    if all(zone.spacing == closest for zone in zones):
        return (family._replace(spacing=closest),)
    return tuple(zones)


def _zones(job: Job, family: Stirrups, allowed: Array) -> list[Stirrups]:
    """The right half of a symmetrical beam mirrors the left, so that no rounding tells them apart."""
    spans = job.grid.faces
    if not job.is_symmetrical:
        return [zone for faces in spans for zone in _zones_of_span(job, family, allowed, *faces)]
    allowed, half = np.minimum(allowed, allowed[::-1]), len(spans) // 2
    left, middle = (
        [zone for faces in part for zone in _zones_of_span(job, family, allowed, *faces)]
        for part in (spans[:half], spans[half : len(spans) - half])
    )
    right = (zone._replace(start=job.length - zone.end, end=job.length - zone.start) for zone in left[::-1])
    return [*left, *middle, *right]


def _zones_of_span(job: Job, family: Stirrups, allowed: Array, first: int, stop: int) -> Iterator[Stirrups]:
    x, own = job.grid.x[first : stop + 1], allowed[first:stop]
    i, j = _best_cuts(x, own)
    middle = float(own[i:j].min())
    left, right = (float(part.min()) if len(part) else middle for part in (own[:i], own[j:]))

    def whole_spaces(length: float, spacing: float) -> float:
        """An end zone grows to them if it is the closer one, and else shrinks."""
        offset, way = first_stirrup(job.beam), rounded_up if spacing < middle else rounded_down
        spaces = max(way(length - offset, spacing), 2 * spacing * (spacing < middle))
        return 0.0 if spacing == middle or spaces < 2 * spacing else offset + spaces

    face, far_face = float(x[0]), float(x[-1])
    start, end = face + whole_spaces(x[i] - face, left), far_face - whole_spaces(far_face - x[j], right)
    if end - start < 2 * middle:
        yield family._replace(spacing=float(own.min()), start=face, end=far_face)
        return
    for spacing, a, b in ((left, face, start), (middle, start, end), (right, end, far_face)):
        if a < b:
            yield family._replace(spacing=spacing, start=a, end=b)


def _is_a_real_step(one: Array, other: Array) -> Mask:
    """Say where two spacings differ by enough to be worth two zones on site."""
    return np.minimum(one, other) <= _LEAST_STEP * np.maximum(one, other) + 1e-6


def _best_cuts(x: Array, allowed: Array) -> tuple[int, int]:
    """The nodes between the three zones that take the fewest stirrups."""
    count = len(allowed)
    i, j = np.arange(count)[:, None], np.arange(1, count + 1)
    middle = np.minimum.accumulate(np.where(j > i, allowed, np.inf), axis=1)
    left = np.r_[np.inf, np.minimum.accumulate(allowed)][i]
    right = np.r_[np.minimum.accumulate(allowed[::-1])[::-1], np.inf][j]
    stirrups = (x[i] - x[0]) / left + (x[j] - x[i]) / middle + (x[-1] - x[j]) / right
    stirrups += _WORTH_A_ZONE * ((i > 0) * 1.0 + (j < count))
    is_possible = (
        (j > i) & ((i == 0) | _is_a_real_step(left, middle)) & ((j == count) | _is_a_real_step(right, middle))
    )
    if (allowed == allowed[::-1]).all():
        is_possible = is_possible & (i + j == count)
    first, last = divmod(int(np.where(is_possible, stirrups.round(6), np.inf).argmin()), count)
    return first, last + 1


def spacing_by_cell(job: Job, zones: tuple[Stirrups, ...]) -> Array:
    """The widest that reaches into each."""
    x, found = job.grid.x, np.zeros(len(job.grid.dx))
    for zone in zones:
        cells = slice(max(x.searchsorted(zone.start + 1e-6) - 1, 0), x.searchsorted(zone.end - 1e-6))
        found[cells] = np.maximum(found[cells], zone.spacing)
    return np.where(found > 0, found, found.max())
