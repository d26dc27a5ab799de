"""Whether the service loads would break the beam in shear, which the service analysis does not model."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands
from frpbeam.mechanics.member.critical_sections import bearing_cells, shear_stations
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.scatter import SLENDER, shear_scatter
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import mcft
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.notice import Notice
from frpbeam.model.result import Array

_AT_RISK = shear_scatter(False, SLENDER).interval[0]  # one slender test in twenty failed below it


class _Usage(NamedTuple):
    ratio: float  # of the shear to its best estimate
    at: float


def shear_caution(demands: Demands, effects: Effects) -> Notice | None:
    """`effects` has a row for each state of the beam."""
    if not (sections := Sections(demands.grid)).has_web:
        return Notice(
            "shear-not-predicted",
            f"{mcft.NO_WEB.text} The deflections and cracks hold only if the beam stands.",
        )
    worst = max(_usages(demands, sections, effects), key=lambda usage: round(usage.ratio, 7), default=None)
    if worst is None:
        return None
    place = demands.grid.beam.place(worst.at)
    outcome = "is expected to fail" if worst.ratio >= 1 else "may fail"
    method = mcft.ID + ", which no circle has tested" * demands.grid.beam.section.is_circle
    text = (
        f"The beam {outcome} in shear under these loads: near {place} they are "
        f"{worst.ratio:.0%} of the strength by {method}. The deflections and cracks hold only if it stands; "
        "see `frpbeam analyse`."
    )
    return Notice("service-shear-failure", text)


def _usages(demands: Demands, sections: Sections, effects: Effects) -> Iterator[_Usage]:
    """The highest of each different web at risk."""
    grid = demands.grid
    aggregate = mcft.given_aggregate(grid.beam)
    numbers: dict[object, int] = {}
    webs: list[SectionTerms] = []
    of_stretch = np.full((len(sections.stretches), 2), -1)
    for stretch, (_, links) in enumerate(sections.stretches):
        for hogs in (0, 1):
            if s := sections.for_shear(stretch, BENDINGS[hogs]):
                of_stretch[stretch, hogs] = number = numbers.setdefault((id(s), links), len(webs))
                if number == len(webs):
                    webs.append(
                        s.but(stirrups=mcft.stirrup_terms(grid.beam, links), aggregate_size=aggregate)
                    )
    web = of_stretch[grid.stretch, (effects.mean_moment < 0) * 1]  # by state and cell
    depths = np.array([*(s.d for s in webs), 0.0])[web].min(axis=0)
    shear, places = _judged_shear(demands, effects, depths)
    starts = list(grid.node_at.values())[:-1]
    spans = grid.shear_spans(effects)
    for number, s in enumerate(webs):
        own = shear * (web == number)
        largest = np.maximum.reduceat(own, starts, axis=1)
        if mcft.carries(s := s.but(shear_span=spans), largest / _AT_RISK).all():
            continue
        largest /= mcft.shear(s).total
        state, stretch = divmod(first_of_largest(largest.ravel()), len(starts))
        cell = (own[state] * (grid.stretch == stretch)).argmax()
        yield _Usage(float(largest[state, stretch]), float(places[state, cell]))


def _judged_shear(demands: Demands, effects: Effects, depths: Array) -> tuple[Array, Array]:
    """By state and cell: the largest shear of either sign, where `analyse` judges it, and that place.

    A vehicle was placed for moment, so the state with the most shear takes that of the elastic envelope.
    """
    grid, shears, places = demands.grid, [], []
    for sign in (1.0, -1.0):
        cell, t = shear_stations(grid, sign, depths[bearing_cells(grid, sign)].tolist())
        shear = sign * grid.shear_at(effects, cell, t)
        if demands.traffic:
            envelope = demands.factors(SERVICE).worst(sign * demands.shears(cell, t))
            shear = np.where(shear == shear.max(axis=0), np.maximum(shear, envelope), shear)
        shears.append(shear)
        places.append(grid.x[cell] + t * grid.dx[cell])
    shear, place = np.concatenate(shears, axis=-1), np.concatenate(places, axis=-1)
    return shear.max(axis=-1) * grid.is_clear, place[np.arange(len(place)), shear.argmax(axis=-1)]
