"""Whether the bars fit, and whether they are long enough where they stop."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..actions.causes import shear_cause
from ..actions.combinations import STRENGTH
from ..methods.terms import Value, let, maximum, minimum
from ..model.beam import SIGN, Layer
from .case import Case, Trial
from .layout import Row, rows_of
from .standard import UNCHECKED, Code, Outcome, Rule

# The FRP codes lean on their parent concrete codes for these.
GENERAL_RULES = dict.fromkeys(
    ("bar-fit", "layer-gap", "bar-extension", "end-anchorage"), Rule("as for steel bars", UNCHECKED)
)
LEAST_GAP = 25.0
LAP_FACTOR = 1.3


def least_gap(db: Value, aggregate: Value) -> Value:
    return maximum(db, 4 * aggregate / 3, LEAST_GAP)


def fit_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    first, last = (0.0, case.beam.length) if span is None else case.beam.nodes[span : span + 2]
    starts = {case.whole.layers_at(x + 1e-4): x for x in reversed(case.grid.places) if first <= x < last}
    for layers, at in reversed(starts.items()):
        if layers:
            yield Trial(at, None, partial(_fit, rows_of(case.whole, layers)))


def _fit(rows: list[Row], code: Code) -> Iterator[Outcome]:
    for row in rows:
        db = row.terms(code.name).db
        count = code.name("n_b", row.bar_count, "ratio", "Bars in the row")
        aggregate = code.name("d_agg", code.settings.aggregate_size, "length", "Largest aggregate")
        gap = let("g_min", least_gap(db, aggregate), "length", "Least clear gap")
        bars = code.name(
            "b_bars", sum(bar.count * bar.diameter for bar in row.layers), "length", "Sum of the diameters"
        )
        side = code.name("c_s", row.side_cover, "length", "Side cover to the bars")
        needed = let(
            "b_min",
            bars + count * gap if row.is_strip else bars + (count - 1) * gap + 2 * side,
            "length",
            "Width needed",
        )
        yield Outcome("bar-fit", needed, code.name("b_t", row.width, "length", "Width available"), "length")
    for outer, inner in zip(rows, rows[1:]):
        clear = outer.layers[0].depth - inner.layers[0].depth - (outer.diameter + inner.diameter) / 2
        if clear < 4 * LEAST_GAP:
            least = code.name("g_min", LEAST_GAP, "length", "Least clear gap")
            yield Outcome(
                "layer-gap", least, code.name("g", clear, "length", "Clear gap between layers"), "length"
            )


def anchorage_trials(case: Case, bending: str, span: int | None = None) -> Iterator[Trial]:
    """At each end of each bar; with `span`, only at those in that span."""
    beam, demands = case.beam, case.demands
    if not demands.bends(bending):
        return
    for layer in beam.section.tension_layers(beam.layers, bending):
        for end, inward in ((layer.start, 1.0), (layer.end, -1.0)):
            if span is not None and not beam.nodes[span] <= end <= beam.nodes[span + 1]:
                continue
            edge = 0 if inward > 0 else -1
            bearing = beam.bearings[edge] if end == beam.nodes[edge] else None
            if bearing is None or not bearing.holds:
                yield from _development_trials(case, layer, bending, end, inward, is_tip=bearing is not None)
            if bearing is None:
                run = partial(_extension, case, layer, bending, end, inward)
                yield Trial(end, bending, run, partial(case.moment_cause, STRENGTH, bending, end))
            elif bearing.holds and beam.supports[edge] == "pin":
                yield from _end_anchorage_trials(case, layer, bending, end, inward)


def _end_anchorage_trials(
    case: Case, layer: Layer, bending: str, end: float, inward: float
) -> Iterator[Trial]:
    """The rule is for a moment that rises from the support. One that the support takes is a requirement."""
    grid, demands = case.grid, case.demands
    cell, t = (0, 0.0) if inward > 0 else (len(grid.dx) - 1, 1.0)
    at_face = grid.faces[0][0] if inward > 0 else grid.faces[-1][1] - 1
    if (key := ("end shear", bending, inward)) not in demands.memo:
        demands.memo[key] = float(demands.shear(inward * SIGN[bending], cell, t))
    shear = demands.memo[key]
    if demands.factored[bending].moment[at_face] > demands.negligible and shear > 0:
        cause = partial(shear_cause, demands, inward * SIGN[bending], bending, cell, t, shear)
        yield Trial(end, bending, partial(_end_anchorage, case, layer, bending, end, inward, shear), cause)


def _length_to_develop(
    case: Case, code: Code, layer: Layer, layers: tuple[Layer, ...], bending: str, Mu: Value
) -> Value:
    s = case.section(code, layers, bending)
    stress = (
        code.ultimate_stress(s)
        if Mu is None
        else code.ultimate_stress(s) * minimum(Mu / code.resistance(s), 1)
    )
    if layer.material.modulus != float(s.Ef):
        stress = stress * code.layer_terms(s, layer)[1] / s.Ef
    row = next(row for row in case.rows(layers, bending) if layer in row.layers)
    length = code.development_length(
        s, let("f_dev", stress, "stress", "Bar stress to be developed"), layer, row
    )
    return let("l_d", length, "length", "Development length")


def _end_anchorage(
    case: Case, layer: Layer, bending: str, end: float, inward: float, shear: float, code: Code
) -> list[Outcome]:
    layers = case.layers_beside(end, inward)
    Vu = code.name("V_u", max(shear, 1e-6), "force", "Factored shear at the support")
    past = code.name("l_a", code.settings.end_embedment, "length", "Length of bar past the support")
    room = let(
        "l_max",
        code.anchoring_moment(case.section(code, layers, bending)) / Vu + past,
        "length",
        "Length available",
    )
    return [
        Outcome("end-anchorage", _length_to_develop(case, code, layer, layers, bending, None), room, "length")
    ]


def _development_trials(
    case: Case, layer: Layer, bending: str, end: float, inward: float, is_tip: bool
) -> Iterator[Trial]:
    """From each peak of the moment, and each place where another bar of the same face stops."""
    moment, at = case.demands.factored[bending]
    padded = np.r_[-np.inf, moment, -np.inf]
    is_peak = (moment >= padded[:-2] * (1 - 1e-9)) & (moment >= padded[2:] * (1 - 1e-9))
    sections = [(float(x), 1.0) for x in np.unique(at[is_peak & (moment > 0)])]
    for other in case.beam.section.tension_layers(case.beam.layers, bending):
        facing, following = (other.end, other.start) if inward > 0 else (other.start, other.end)
        laps = inward * (end - following) > 0 and 0 < facing < case.beam.length
        sections += [(x, factor) for x, factor in ((facing, LAP_FACTOR if laps else 1.0), (following, 1.0))]
    for x, factor in dict.fromkeys(sections):
        if abs(x - end) > 1e-6 and layer.start <= x <= layer.end:
            sides = [layers for side in (-1, 1) if layer in (layers := case.layers_beside(x, side))]
            layers = min(sides, key=lambda side: sum(bar.area for bar in side))
            Mu = _envelope_at(case, bending, x)
            # A short overhang that is far from cracking has no bar force to anchor.
            if Mu > (case.section(case.code, layers, bending).Mcr / 2 if is_tip else case.demands.negligible):
                run = partial(_development, case, layer, layers, bending, Mu, abs(x - end), factor)
                yield Trial(end, bending, run, partial(case.moment_cause, STRENGTH, bending, x))


def _envelope_at(case: Case, bending: str, x: float) -> float:
    """The larger side, where it jumps."""
    places = np.clip([x - 1e-7, x + 1e-7], 0, case.beam.length)
    return float(case.demands.moment(SIGN[bending], *case.grid.locate(places)).max())


def _development(
    case: Case,
    layer: Layer,
    layers: tuple[Layer, ...],
    bending: str,
    moment: float,
    room: float,
    factor: float,
    code: Code,
) -> list[Outcome]:
    Mu = code.name("M_u", moment, "moment", "Factored moment at the critical section")
    needed = _length_to_develop(case, code, layer, layers, bending, Mu)
    if factor != 1:
        needed = let("l_lap", factor * needed, "length", "Lap length")
    return [
        Outcome(
            "development",
            needed,
            code.name("l_b", room, "length", "From there to the end of the bar"),
            "length",
        )
    ]


def _extension(
    case: Case, layer: Layer, bending: str, end: float, inward: float, code: Code
) -> list[Outcome]:
    """A bar runs on past the last place where the bars that continue could not do without it."""
    s = case.section(code, case.layers_beside(end, inward), bending)
    grid = case.grid
    going_on = tuple(
        bar for bar in case.layers_beside(end, inward) if bar in case.layers_beside(end, -inward)
    )
    has_bars = case.beam.section.tension_layers(going_on, bending)
    strength = (
        case.code.resistance(case.section(case.code, going_on, bending))
        if has_bars
        else case.demands.negligible
    )
    at_ends = case.demands.moment(SIGN[bending], np.arange(len(grid.dx))[:, None], np.array([0.0, 1.0]))
    excess = np.maximum(np.r_[at_ends[:, 0], -np.inf], np.r_[-np.inf, at_ends[:, 1]]) - strength
    along = (layer.start <= grid.x) & (grid.x <= layer.end)
    distance = np.abs(grid.x[along] - end)[:: int(inward)]
    excess = excess[along][:: int(inward)]
    first = int((excess > 0).argmax())
    spare = 0.0 if excess[0] > 0 else distance[-1]
    if first:
        spare = np.interp(0, excess[first - 1 : first + 1], distance[first - 1 : first + 1])
    needed = maximum(s.d, 12 * code.name("d_b", layer.diameter, "length", "Bar diameter"))
    spare = code.name("l_x", spare, "length", "Length past the place where the bar is last needed")
    return [Outcome("bar-extension", let("l_x,min", needed, "length", "Least extension"), spare, "length")]
