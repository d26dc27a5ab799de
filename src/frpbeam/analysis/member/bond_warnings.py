"""The warnings on poorly anchored bars, for `analyse` and for the commands that assume perfect bond."""

import math
from functools import partial

import numpy as np

from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands
from frpbeam.analysis.member.anchorage import Anchorage, bar_groups, shows_a_bar_end
from frpbeam.analysis.member.bond_search import MARGIN, BondSearch, MomentHistory, earliest
from frpbeam.mechanics.member.grid import Cells
from frpbeam.mechanics.member.zones import LEVER_ARM, Zone
from frpbeam.mechanics.section.curve import SectionState
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, SIGN
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import significant
from frpbeam.model.result import Array, Indices

NOT_VALIDATED = "This bond limit comes from KDS 24 50 05, 8.1, and has not been validated against tests."

# Times the unfactored loads. No code here asks for a wider margin (about 1.6 / 0.55), so a bond failure
# beyond it says nothing of the beam in service.
SERVICE_MARGIN = 3.0
_INSIDE = 1e-6  # of a cell; where the moment jumps at a node, a place this far inside has its own cell's


def anchorage_words(beam: Beam, layer: Layer, anchorage: Anchorage) -> str:
    """Return a phrase such as "a lap of 420 mm holds the 19.05 mm bars to 339 MPa", for a warning.

    `anchorage` is the lap, hook or straight length that holds the bars of `layer`. `beam` gives the units.
    """
    units = beam.units
    length = units.text(anchorage.length, "length", 3)
    if anchorage.is_lap:
        holder = f"a lap of {length}"
    elif anchorage.end.is_hooked:
        holder = f"a hooked length of {length}"
    else:
        holder = f"a straight length of {length}"
    diameter, stress = units.text(layer.diameter, "length", 3), units.text(anchorage.stress, "stress", 3)
    return f"{holder} holds the {diameter} bars to {stress}"


def section_bond_warnings(
    beam: Beam, layers: tuple[Layer, ...], bending: str, x: float | None, failure: SectionState
) -> list[Notice]:
    """Return a warning if a section's flexural strength needs more bar stress than the anchorage holds.

    The section is `x` mm from the left end, has the bars `layers`, and is in "sagging" or "hogging".
    `failure` has its stresses at flexural failure, with a bar for each of `layers`. The list has one warning
    or none. It is empty if `x` is None, or if the file shows the end of no bar.
    """
    if x is None or not shows_a_bar_end(beam):
        return []
    stretched = beam.section.tension_layers(layers, bending)
    shortfalls = []
    for group in bar_groups(beam):
        for layer, state in zip(layers, failure.bars):
            if layer in stretched and group.is_part_of(layer):
                limit = float(group.stress_limit(np.array([x]))[0])
                shortfalls.append((state.stress - MARGIN * limit, group))
    shortfall, group = max(shortfalls, key=lambda each: each[0])
    if shortfall <= 0:
        return []
    anchorage = anchorage_words(beam, group.layer, group.anchorage_at(x))
    return [
        Notice(
            "bond-failure",
            f"Some {FACE[bending]} bars that are counted in full at {beam.place(x)} would slip first: "
            f"{anchorage}. The section is weaker in {bending} than this says. {NOT_VALIDATED}",
        )
    ]


def envelope_bond_warnings(beam: Beam, demands: Demands, up_to: float = math.inf) -> list[Notice]:
    """Return a warning if bars slip before the beam fails in flexure, as all its loads grow together.

    `demands` gives the envelope of the elastic moments under the unfactored loads and self-weight. A bond
    failure under more than `up_to` times those moments is not mentioned. The list has one warning or none.
    """
    if not shows_a_bar_end(beam):
        return []
    grid = Cells(beam)  # that of the demands may count each lap as one bar, and so lack its ends
    zones = {bending: _zones(beam, grid, bending) for bending in BENDINGS}
    usage = max(_flexural_usage(demands, grid, zones[bending], bending) for bending in BENDINGS)
    if usage <= 0:
        return []
    multiples = np.array([0.0, min(1 / usage, up_to)])  # of the moments, up to flexural failure
    groups = bar_groups(beam)
    slips = []
    for bending in BENDINGS:
        shift = 0.0
        if beam.file.analysis.tension_shift:
            shift = LEVER_ARM / 2 * max(zone.depth for zone in zones[bending])
        history = MomentHistory(multiples, partial(_envelope, demands, grid, bending, multiples))
        slips.append(BondSearch(grid, zones[bending], groups, shift).first_slip(history))
    slip = earliest(slips)
    if slip is None:
        return []
    bars = slip.section.slipping_bars(slip.at)
    if slip.load_factor <= 1:
        when = "under these loads"
    else:
        multiple = significant(slip.load_factor, 2)
        when = f"before it fails in flexure, under about {multiple} times its weight and loads"
    return [
        Notice(
            "bond-failure",
            f"The beam is expected to fail in bond {when}: "
            f"at the {FACE[slip.section.zone.bending]} face near "
            f"{beam.place(slip.at)}, {anchorage_words(beam, bars.layer, bars.anchorage)}. "
            f"These results take every bar as anchored, so they leave that failure out. {NOT_VALIDATED}",
        )
    ]


def _zones(beam: Beam, grid: Cells, bending: str) -> list[Zone]:
    """Return the section of each stretch of the grid."""
    along = [layers for layers, _ in grid.stretches()]
    zones = {layers: Zone(beam, layers, bending, beam.file.analysis) for layers in set(along)}
    return [zones[layers] for layers in along]


def _flexural_usage(demands: Demands, grid: Cells, zones: list[Zone], bending: str) -> float:
    """Return the largest share of a flexural strength that the unfactored loads use."""
    cells = np.flatnonzero(grid.is_clear).repeat(2)
    both_ends = np.tile([0.0, 1.0], len(cells) // 2)
    moments = _envelope(demands, grid, bending, np.ones(1), cells, both_ends)
    strengths = np.array([zone.strength for zone in zones])[grid.stretch[cells]]
    return float((moments / strengths).max())


def _envelope(
    demands: Demands, grid: Cells, bending: str, multiples: Array, cells: Indices, shares: Array
) -> Array:
    """Return the largest unfactored moment at places in `grid`, with a row for each multiple of it."""
    inside = np.clip(shares, _INSIDE, 1 - _INSIDE)
    own_cells, own_shares = demands.grid.locate(grid.x[cells] + inside * grid.dx[cells])
    largest = demands.factors(SERVICE).worst(SIGN[bending] * demands.moments(own_cells, own_shares))
    return multiples[:, None] * largest
