"""The webs of a beam that could fail in shear, by `mcft-calibrated`, and the shears on them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands
from frpbeam.mechanics.member.critical_sections import bearing_cells, shear_stations
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import mcft
from frpbeam.methods.shear.arching import arching_share
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.notice import Notice
from frpbeam.model.result import Array
from frpbeam.studies.reliability.limit_states import (
    LimitState,
    could_govern,
    load_effects,
    rough_index,
    service_demands,
)
from frpbeam.studies.reliability.random_variables import Variable, as_given, model_error

_SIGNS = (1.0, -1.0)


class WebStretch(NamedTuple):
    """Cells of one stretch, with the same face in tension, under shear of one sign."""

    terms: SectionTerms
    bending: str
    cells: NDArray[np.intp]


def shear_limits(
    beam: Beam, demands: Demands, variables: dict[str, Variable]
) -> tuple[list[LimitState], list[Notice]]:
    """The likeliest first, with warnings. Shear is judged where `analyse` judges it.

    Settlement moves the shear span and the face in tension, which may help, so it is left out as well.
    """
    if not Sections(demands.grid).has_web:
        return [], [mcft.NO_WEB]
    level = replace(beam, bearings=tuple(bearing._replace(settlement=0.0) for bearing in beam.bearings))
    each = [demands, service_demands(level) if beam.settles else None]
    found: list[LimitState] = []
    for sign in _SIGNS:
        alike: dict[object, list[LimitState]] = {}
        for loaded in filter(None, each):
            for likeness, limit in _limits(beam, loaded, sign, variables):
                alike.setdefault(likeness, []).append(limit)
        for limits in alike.values():
            found += _not_shielded(limits)
    found.sort(key=lambda limit: (limit.rough_index, limit.at))
    return found, _cautions(beam, found)


def _limits(
    beam: Beam, demands: Demands, sign: float, variables: dict[str, Variable]
) -> Iterator[tuple[object, LimitState]]:
    """Each with a key that it shares with those that differ only in shear span."""
    grid = demands.grid
    webs = list(_webs(beam, demands, sign, _shear_spans(demands)))
    depth = np.zeros(len(grid.dx))
    for web in webs:
        depth[web.cells] = web.terms.d
    reaches = depth[bearing_cells(grid, sign)].tolist()
    cell, t = shear_stations(grid, sign, reaches)
    places = grid.x[cell] + t * grid.dx[cell]
    shears = load_effects(demands, sign * demands.shears(cell.ravel(), t.ravel()))
    shears = shears.reshape(len(shears), -1, 2, 3)
    for s, bending, cells in webs:
        loads = shears[:, cells].reshape(-1, 3)
        if loads.max() <= 1e-9 * np.abs(shears).max():
            continue
        error = as_given(model_error(mcft.scatter_of(s)), beam.file.reliability.shear_model_error)
        strength = float(mcft.shear(s).total)
        index = rough_index(strength, loads, error, variables)
        rows = could_govern(loads, index)
        at = float(np.tile(places[cells].ravel(), len(shears))[rows[0]])
        limit = LimitState(s, bending, at, strength, error, loads[rows], round(float(index[rows[0]]), 7))
        yield (grid.span[cells[0]], s.source, s.stirrups, error), limit


def _shear_spans(demands: Demands) -> Array:
    """For each stretch, from the envelopes: its span's largest moment over its own largest shear."""
    grid, factors = demands.grid, demands.factors(SERVICE)
    ends = demands.shears(np.arange(len(grid.dx))[:, None], np.array([0.0, 1.0]))
    shear = np.maximum(factors.worst(ends), factors.worst(-ends)).max(axis=1)
    moment = np.maximum(*(demands.peaks[SERVICE][bending].moment for bending in BENDINGS))
    starts = grid.stretch.searchsorted(np.arange(grid.stretch[-1] + 1))
    largest = np.maximum.reduceat(moment, grid.ends[:-1])[grid.span[starts]]
    return np.clip(largest / np.maximum(np.maximum.reduceat(shear, starts), 1e-9), 1e-3, 1e9)


def _webs(beam: Beam, demands: Demands, sign: float, spans: Array) -> Iterator[WebStretch]:
    """The face in tension is that under the largest shear."""
    grid, sections = demands.grid, Sections(demands.grid)
    hogs = demands.moment_with_shear(sign).mean(axis=1) < 0
    for stretch, (_, stirrups) in enumerate(grid.stretches()):
        start, end = grid.places[stretch : stretch + 2]
        for hog, bending in enumerate(BENDINGS):
            cells = np.flatnonzero((grid.stretch == stretch) & (hogs == hog) & grid.is_clear)
            s = sections.for_shear(stretch, bending)
            if s and len(cells):
                terms = s.but(
                    stirrups=mcft.stirrup_terms(beam, stirrups),
                    shear_span=spans[stretch],
                    aggregate_size=mcft.given_aggregate(beam),
                    arching=0.0 if stirrups else arching_share(beam, start, end, sign, s.d),
                )
                yield WebStretch(terms, bending, cells)


def _not_shielded(limits: list[LimitState]) -> list[LimitState]:
    """These differ only in shear span, so their strengths rise and fall together."""
    owners = np.repeat(np.arange(len(limits)), [len(limit.loads) for limit in limits])
    usage = np.vstack([limit.loads / limit.strength for limit in limits])
    rows = could_govern(usage, np.array([limit.rough_index for limit in limits])[owners])
    return [limits[number] for number in np.unique(owners[rows])]


def _cautions(beam: Beam, limits: list[LimitState]) -> list[Notice]:
    webs = [limit.section for limit in limits if isinstance(limit.section, SectionTerms)]
    found = list(dict.fromkeys(caution for s in webs for caution in mcft.cautions(s, beam)))
    given = beam.file.reliability.shear_model_error
    if not (given and given.bias) and any(mcft.arch_is_untested(s) for s in webs):
        found.append(mcft.NO_ARCH)
    if beam.settles and webs:
        found.append(
            Notice(
                "settlement-assumed",
                "Shear is judged with the settlement and without it, so a place may be listed twice.",
            )
        )
    return found
