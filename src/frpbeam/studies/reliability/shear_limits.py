"""The webs of a beam that could fail in shear, by the method `mcft-calibrated`, and the shears on them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands
from frpbeam.mechanics.member.critical_sections import bearing_cells, shear_stations
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.section_terms import SectionTerms, Source, StirrupTerms
from frpbeam.methods.shear import mcft
from frpbeam.methods.shear.arching import arching_share
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.notice import Notice
from frpbeam.model.result import Array, Indices
from frpbeam.studies.reliability.limit_states import (
    INDEX_DECIMALS,
    LimitState,
    governing_rows,
    likeliest_first,
    load_effects,
    rough_index,
    service_demands,
)
from frpbeam.studies.reliability.random_variables import Variable, model_error, with_overrides

_SIGNS = (1.0, -1.0)  # of the shear
_GroupKey = tuple[int, Source | None, StirrupTerms | None, Variable]  # span, section, stirrups, model error


class WebStretch(NamedTuple):
    """A length of web with the same bars and stirrups and the same face in tension, for one sign of shear."""

    terms: SectionTerms
    bending: str
    cells: Indices


def shear_limits(
    beam: Beam, demands: Demands, variables: dict[str, Variable]
) -> tuple[list[LimitState], list[Notice]]:
    """Return the sections that could fail in shear, with their strengths and shears, and the notices.

    The likeliest to fail comes first, and there is none if the cross-section has no definite web. `demands`
    has the shears of the unfactored loads, and `variables` has the random variables by name, whose scatter
    ranks the sections.

    Shear is taken at the same critical sections as in `analyse_beam`. Settlement moves the shear span and the
    face in tension, which may help, so a beam that settles is also taken without its settlement.
    """
    if not Sections(demands.grid).has_web:
        return [], [mcft.NO_WEB]
    loadings = [demands]
    if beam.settles:
        level_bearings = tuple(bearing._replace(settlement=0.0) for bearing in beam.bearings)
        if without_settlement := service_demands(replace(beam, bearings=level_bearings)):
            loadings.append(without_settlement)
    limits: list[LimitState] = []
    for sign in _SIGNS:
        groups: dict[_GroupKey, list[LimitState]] = {}
        for loading in loadings:
            for key, limit in _keyed_limits(beam, loading, sign, variables):
                groups.setdefault(key, []).append(limit)
        for group in groups.values():
            limits += _those_that_could_govern(group)
    limits = likeliest_first(limits)
    return limits, _shear_notices(beam, limits)


def _keyed_limits(
    beam: Beam, demands: Demands, sign: float, variables: dict[str, Variable]
) -> Iterator[tuple[_GroupKey, LimitState]]:
    """Yield a key and a limit state for each stretch of web that carries shear of this sign.

    The limit states of one span that differ only in their shear span have the same key.
    """
    grid = demands.grid
    webs = list(_webs(beam, demands, sign, _shear_spans(demands)))
    depth_of_cell = np.zeros(len(grid.dx))
    for web in webs:
        depth_of_cell[web.cells] = float(web.terms.d)
    depths_at_supports = depth_of_cell[bearing_cells(grid, sign)].tolist()
    cell, share_along = shear_stations(grid, sign, depths_at_supports)
    places = grid.x[cell] + share_along * grid.dx[cell]
    shears = load_effects(demands, sign * demands.shears(cell.ravel(), share_along.ravel()))
    shears = shears.reshape(len(shears), -1, 2, 3)  # by situation, cell, end of the cell, and kind of load
    for terms, bending, cells in webs:
        loads = shears[:, cells].reshape(-1, 3)
        if loads.max() <= 1e-9 * np.abs(shears).max():
            continue
        error = with_overrides(model_error(mcft.scatter_of(terms)), beam.file.reliability.shear_model_error)
        strength = float(mcft.shear(terms).total)
        index = rough_index(strength, loads, error, variables)
        rows = governing_rows(loads, index)
        place_of_row = np.tile(places[cells].ravel(), len(shears))
        at = float(place_of_row[rows[0]])
        least_index = round(float(index[rows[0]]), INDEX_DECIMALS)
        key = (grid.span[cells[0]], terms.source, terms.stirrups, error)
        yield key, LimitState(terms, bending, at, strength, error, loads[rows], least_index)


def _shear_spans(demands: Demands) -> Array:
    """Return the shear span of each stretch, in mm: its span's largest moment over its own largest shear.

    Both come from the envelopes of the service loads.
    """
    grid, factors = demands.grid, demands.factors(SERVICE)
    end_shears = demands.shears(np.arange(len(grid.dx))[:, None], np.array([0.0, 1.0]))
    shear_of_cell = np.maximum(factors.worst(end_shears), factors.worst(-end_shears)).max(axis=1)
    moment_of_cell = np.maximum(*(demands.peaks[SERVICE][bending].moment for bending in BENDINGS))
    first_cells = grid.stretch.searchsorted(np.arange(grid.stretch[-1] + 1))  # of each stretch
    moment = np.maximum.reduceat(moment_of_cell, grid.ends[:-1])[grid.span[first_cells]]
    shear = np.maximum.reduceat(shear_of_cell, first_cells)
    return np.clip(moment / np.maximum(shear, 1e-9), 1e-3, 1e9)  # finite, even with no shear or no moment


def _webs(beam: Beam, demands: Demands, sign: float, shear_spans: Array) -> Iterator[WebStretch]:
    """Yield each stretch of web. Its tension face is the one under the largest shear of this sign."""
    grid, sections = demands.grid, Sections(demands.grid)
    is_hogging = demands.moment_with_shear(sign).mean(axis=1) < 0
    for stretch, (_, stirrups) in enumerate(grid.stretches()):
        start, end = grid.places[stretch : stretch + 2]
        for bending, is_bent_so in zip(BENDINGS, (~is_hogging, is_hogging)):
            cells = np.flatnonzero((grid.stretch == stretch) & is_bent_so & grid.is_clear)
            terms = sections.for_shear(stretch, bending)
            if not terms or not len(cells):
                continue
            terms = terms.but(
                stirrups=mcft.stirrup_terms(beam, stirrups),
                shear_span=shear_spans[stretch],
                aggregate_size=mcft.given_aggregate(beam),
                arching=0.0 if stirrups else arching_share(beam, start, end, sign, float(terms.d)),
            )
            yield WebStretch(terms, bending, cells)


def _those_that_could_govern(limits: list[LimitState]) -> list[LimitState]:
    """Return the limit states without those that could fail only if another of them had failed.

    They must differ only in shear span, so that their strengths rise and fall together.
    """
    limit_of_row = np.repeat(np.arange(len(limits)), [len(limit.loads) for limit in limits])
    utilisations = np.vstack([limit.loads / limit.strength for limit in limits])
    indices = np.array([limit.rough_index for limit in limits])
    rows = governing_rows(utilisations, indices[limit_of_row])
    return [limits[number] for number in np.unique(limit_of_row[rows])]


def _shear_notices(beam: Beam, limits: list[LimitState]) -> list[Notice]:
    """Return the shear method's cautions on these webs, and a notice if the beam settles."""
    webs = [limit.section for limit in limits if isinstance(limit.section, SectionTerms)]
    notices: list[Notice] = []
    for web in webs:
        notices += mcft.cautions(web, beam)
    notices = list(dict.fromkeys(notices))
    given_error = beam.file.reliability.shear_model_error
    has_own_bias = given_error and given_error.bias
    if not has_own_bias and any(mcft.arch_is_untested(web) for web in webs):
        notices.append(mcft.NO_ARCH)
    if beam.settles and webs:
        text = "Shear is judged with the settlement and without it, so a place may be listed twice."
        notices.append(Notice("settlement-assumed", text))
    return notices
