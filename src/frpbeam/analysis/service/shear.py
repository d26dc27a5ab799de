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
from frpbeam.methods.terms import array_of, every
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.notice import Notice
from frpbeam.model.result import Array, Indices

# One slender test in twenty failed below this share of its estimated strength.
_AT_RISK = shear_scatter(False, SLENDER).interval[0]
_NO_BARS = -1  # the section number of a cell with no bars


class _Usage(NamedTuple):
    """The shear at one place, as a share of the best estimate of the strength."""

    ratio: float
    at: float


def shear_caution(demands: Demands, effects: Effects) -> Notice | None:
    """Return a warning if the service loads may break the beam in shear, or if that cannot be predicted.

    Otherwise return None. `effects` has the moments and loads of the solved beam, with a row for each
    arrangement of the loads at each age. `demands` gives the beam, and the elastic envelope of any vehicles.
    """
    sections = Sections(demands.grid)
    if not sections.has_web:
        return Notice(
            "shear-not-predicted",
            f"{mcft.NO_WEB.text} The deflections and cracks hold only if the beam stands.",
        )
    worst = max(_usages(demands, sections, effects), key=lambda usage: round(usage.ratio, 7), default=None)
    if worst is None:
        return None
    place = demands.grid.beam.place(worst.at)
    outcome = "is expected to fail" if worst.ratio >= 1 else "may fail"
    method = mcft.ID
    if demands.grid.beam.section.is_circle:
        method += ", which no circle has tested"
    text = (
        f"The beam {outcome} in shear under these loads: near {place} they are "
        f"{worst.ratio:.0%} of the strength by {method}. The deflections and cracks hold only if it stands; "
        "see `frpbeam analyse`."
    )
    return Notice("service-shear-failure", text)


def _usages(demands: Demands, sections: Sections, effects: Effects) -> Iterator[_Usage]:
    """Yield the highest usage of each different section whose shear puts it at risk."""
    grid = demands.grid
    webs, web_of_stretch = _distinct_webs(demands, sections)
    sides = (effects.mean_moment < 0).astype(int)  # indices of BENDINGS, by state and cell
    web_of_cell = web_of_stretch[grid.stretch, sides]
    depths = np.array([*(web.d for web in webs), 0.0])[web_of_cell].min(axis=0)  # the last is for _NO_BARS
    shear, places = _critical_shears(demands, effects, depths)
    first_cells = list(grid.node_at.values())[:-1]  # of each stretch
    shear_spans = grid.shear_spans(effects)
    for number, web in enumerate(webs):
        section = web.but(shear_span=shear_spans)
        own_shear = shear * (web_of_cell == number)
        largest = np.maximum.reduceat(own_shear, first_cells, axis=1)  # by state and stretch
        if every(mcft.carries(section, largest / _AT_RISK)):
            continue
        ratios = largest / array_of(mcft.shear(section).total)
        state, stretch = divmod(first_of_largest(ratios.ravel()), len(first_cells))
        cell = (own_shear[state] * (grid.stretch == stretch)).argmax()
        yield _Usage(float(ratios[state, stretch]), float(places[state, cell]))


def _distinct_webs(demands: Demands, sections: Sections) -> tuple[list[SectionTerms], Indices]:
    """Return the sections that differ in shear, and an index into that list by stretch and bending."""
    beam = demands.grid.beam
    aggregate = mcft.given_aggregate(beam)
    numbers: dict[object, int] = {}
    webs: list[SectionTerms] = []
    web_of_stretch = np.full((len(sections.stretches), len(BENDINGS)), _NO_BARS)
    for stretch, (_, stirrups) in enumerate(sections.stretches):
        for side, bending in enumerate(BENDINGS):
            section = sections.for_shear(stretch, bending)
            if section is None:
                continue
            key = (id(section), stirrups)
            if key not in numbers:
                numbers[key] = len(webs)
                webs.append(
                    section.but(stirrups=mcft.stirrup_terms(beam, stirrups), aggregate_size=aggregate)
                )
            web_of_stretch[stretch, side] = numbers[key]
    return webs, web_of_stretch


def _critical_shears(demands: Demands, effects: Effects, depths: Array) -> tuple[Array, Array]:
    """Return the largest shear of either sign in N, and its place in mm, each by state and cell.

    Near a support the shear is taken at the critical section, as in `analyse_beam`. Vehicles were placed for
    moment, so the state with the most shear is raised to the elastic envelope.
    """
    grid = demands.grid
    shears, places = [], []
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
