"""Shear at both ends of every cell, with the bars of whichever face is in tension there."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..mechanics.statics import first_of_largest
from ..model.beam import BENDINGS, SIGN, Layer, Stirrups
from ..model.result import Array
from .case import Case, Trial
from .standard import Code, Outcome


class Web(NamedTuple):
    layers: tuple[Layer, ...]
    bending: str
    stirrups: Stirrups | None


class Stations(NamedTuple):
    """Where shear of one sign is judged. Rows are cells, and columns their two ends."""

    at: Array
    shear: Array
    moment: Array
    near_support: Any
    webs: list[tuple[Web, Any]]  # each with the stations that have it


def shear_stations(case: Case, sign: float) -> Stations:
    grid = case.grid
    demands = case.demands
    cells = np.arange(len(case.grid.dx))
    hogs = demands.shear(sign, cells, 0.5)[1] < 0
    keys, stretches = 2 * grid.stretch + hogs, grid.stretches()
    webs: dict[Web, Any] = {}
    reach, depth, bends = np.zeros((3, len(cells)))
    for key in np.unique(keys).tolist():
        stretch, here = key // 2, keys == key
        bending = BENDINGS[key % 2 if case.sections.of(stretch, BENDINGS[key % 2]) else 1 - key % 2]
        web = Web(stretches[stretch][0], bending, stretches[stretch][1])
        bends[here] = SIGN[bending]
        webs[web] = webs.get(web, False) | here
        if s := case.sections.of(stretch, bending):
            reach[here], depth[here] = case.code.shear_depth(s), s.d
    cell, t = grid.shear_stations(sign, reach)
    shear, moment = demands.shear(sign, cell, t)
    at, end = grid.x[cell] + t * grid.dx[cell], grid.span + (sign < 0)
    bears = np.array([kind != "free" for kind in case.beam.supports])[end]
    near = bears[:, None] & (np.abs(at - grid.x[grid.ends[end], None]) < 2.5 * depth[:, None] - 1e-6)
    moment = np.maximum(np.maximum(np.abs(moment), demands.moment(bends[:, None], cell, t)), 1.0)
    loaded = shear > demands.negligible / case.beam.length
    return Stations(at, shear, moment, near, [(web, here[:, None] & loaded) for web, here in webs.items()])


def shear_outcomes(
    case: Case, web: Web, shear: Any, moment: Any, near_support: Any, code: Code
) -> Iterator[Outcome]:
    Vu, Mu = shear, moment
    if np.ndim(shear) == 0:
        Vu = code.name("V_u", shear, "force", "Factored shear, from the envelope")
        Mu = code.name("M_u", moment, "moment", "Factored moment at that place")
    if not case.beam.section.tension_layers(web.layers, web.bending):
        yield Outcome("shear", Vu, 0.0, "force", "no bars run through this place")
        return
    s = case.section(code, web.layers, web.bending)
    yield from code.shear_rules(
        s.but(stirrups=code.stirrups(web.stirrups)) if web.stirrups else s, Vu, Mu, near_support
    )


def shear_trials(case: Case, stations: list[Stations] | None = None) -> Iterator[Trial]:
    """For each web, only the stations at which some check is at its worst."""
    for at, *demand, webs in stations or [shear_stations(case, sign) for sign in (1.0, -1.0)]:
        for web, here in webs:
            if here.any():
                shear, moment, near = (values[here] for values in demand)
                with np.errstate(all="ignore"):
                    ratios = [
                        o.demand / (o.capacity + 0 * shear)
                        for o in shear_outcomes(case, web, shear, moment, near, case.code)
                    ]
                # Among equal ratios, name the place of the largest shear.
                worst = {first_of_largest(np.where(r >= r.max() * (1 - 1e-9), shear, -1.0)) for r in ratios}
                for i in sorted(worst, key=lambda i: -shear[i]):
                    yield Trial(
                        float(at[here][i]),
                        None,
                        partial(shear_outcomes, case, web, shear[i], moment[i], near[i]),
                    )
