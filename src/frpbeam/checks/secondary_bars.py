"""Side-face, flange and transverse bars. Those that the file gives are checked; the rest are required."""

import math
from collections.abc import Iterator
from functools import partial

from frpbeam.actions.combinations import SERVICE, STRENGTH
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.flexure import check_at_peak, stretched_zones
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import Value, let, maximum, minimum, solved
from frpbeam.model.bars import Layer, Material
from frpbeam.model.conventions import BENDINGS, FACE, HOGGING
from frpbeam.model.section import Section
from frpbeam.model.unit_names import INCH
from frpbeam.model.webs import Stem
from frpbeam.reinforcement.secondary import leaves_flange_bare

_CLOSEST = 25.0  # where no spacing would do, crack control fails in any case


def needs_side_bars(context: CheckContext) -> bool:
    """A ring is its own side bars, and crack control holds it to their spacing."""
    section, tallest = context.beam.section, context.code.length(context.code.detailing.side_bars_above, 18)
    return not (context.code.is_slab or section.is_circle) and section.height > tallest + 1e-6


def side_bar_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """KDS 14 20 68, 4.4.1.1(7): over half the height, at the spacing for crack control."""
    if needs_side_bars(context):
        yield from _spacing_checks(context, bending, span)


def _spacing_checks(context: CheckContext, bending: str, span: int | None) -> Iterator[PendingCheck]:
    for layers, cells in stretched_zones(context, bending, span):
        if context.beam.section.tension_layers(layers, bending):
            yield check_at_peak(context, layers, cells, bending, SERVICE, _side_spacing)


def side_spacing_limit(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, Ms: Value, code: Code
) -> Value:
    """Under one service moment, or an array of them."""
    s, row = context.section(code, layers, bending), context.rows(layers, bending)[0]
    reach, cap = code.crack_spacing(*code.crack_terms(s, Ms, row)[:2])
    cover = code.name("c_s", context.cage.side_cover, "length", "Side cover to the bars")
    return maximum(minimum(reach - 2.5 * cover, cap, s.h / 2), _CLOSEST)


def _side_spacing(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    Ms = code.name("M_s", max(moment, 1.0), "moment", "Service moment, from the envelope")
    widest, given = side_spacing_limit(context, layers, bending, Ms, code), context.beam.side_bars
    spacing = code.name("s_sk", given.spacing if given else 0.0, "length", "Spacing of the side bars")
    yield Outcome("side-bars", spacing, let("s_sk,max", widest, "length", "Their widest spacing"), "length")


def widest_spacing(context: CheckContext, bending: str) -> float | None:
    """Of side bars and flange bars; None if the face is never in tension."""
    trials = _spacing_checks(context, bending, None) if context.demands.bends(bending) else ()
    return min((float(each.capacity) for trial in trials for each in trial.run(context.code)), default=None)


def side_bar_requirement(context: CheckContext) -> str | None:
    if context.beam.side_bars or not needs_side_bars(context):
        return None
    spacings = {bending: widest for bending in BENDINGS if (widest := widest_spacing(context, bending))}
    if not spacings:
        return None
    units, half = context.beam.units, context.beam.units.text(context.beam.section.height / 2, "length")
    faces = " or ".join(FACE[bending] for bending in spacings)
    sides = "both faces" if context.beam.section.webs == 1 else "the exposed faces of the webs"
    return (
        f"Provide side bars on {sides}, at {units.rounded(min(spacings.values()), math.floor)} or closer, "
        f"over {half} from the {faces}{', whichever is in tension' if len(spacings) > 1 else ''}."
    )


def _tenth_of_span(context: CheckContext, start: float, end: float) -> float:
    """Of the shortest clear span that these places reach into. An overhang counts only if alone."""
    beam = context.beam
    spans = [n for n, (a, b) in enumerate(zip(beam.nodes, beam.nodes[1:])) if a < end and start < b]
    between = [beam.clear_spans[n] for n in spans if not beam.is_overhang(n)]
    return min(between or [beam.clear_spans[n] for n in spans]) / 10


def flange_checks(
    context: CheckContext, span: int | None = None, bending: str = HOGGING
) -> Iterator[PendingCheck]:
    """KDS 14 20 68, 4.4.1.1(5): the bars that flexure needs lie within a tenth of the clear span."""
    if not context.code.detailing.limits_flange_spread:
        return
    for layers, cells in stretched_zones(context, bending, span):
        if is_spread_in_flange(context, layers, bending):
            tenth = _tenth_of_span(context, context.grid.x[:-1][cells].min(), context.grid.x[1:][cells].max())
            yield check_at_peak(context, layers, cells, bending, STRENGTH, partial(within_flange, tenth))


def is_spread_in_flange(context: CheckContext, layers: tuple[Layer, ...], bending: str) -> bool:
    section = context.beam.section
    spreads = (layer.spread or 0.0 for layer in context.of_face(layers, bending))
    has_flange = bool(section.stretched_flange(bending).thickness)
    return has_flange and max(spreads, default=0.0) > section.width / section.webs + 1e-3


def _share_near_webs(section: Section, layer: Layer, band: float) -> float:
    """Return the share of a layer's bars that stand in a web, or in a band of that width centred on one."""
    if layer.placed.is_strip:
        return min(max(band, section.width) / (layer.spread or section.width), 1.0)

    def is_near(across: float, web: Stem) -> bool:
        return abs(across - (web.left + web.right) / 2) <= max(band, web.right - web.left) / 2

    centres = layer.placed.centres
    return sum(any(is_near(across, web) for web in section.stems) for across, _ in centres) / len(centres)


def within_flange(
    tenth: float, context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> list[Outcome]:
    s, section, face = context.section(code, layers, bending), context.beam.section, FACE[bending]
    limit = code.name("l_n", 10 * tenth, "length", "Clear span") / 10
    if section.webs == 1:
        limit = let("b_t,max", maximum(limit, s.bw), "length", f"Width within which {face} bars count")
    else:
        limit = let("b_t,max", limit, "length", f"Width at each web within which {face} bars count")
    shares = (
        layer.area * _share_near_webs(section, layer, float(limit))
        for layer in context.of_face(layers, bending)
    )
    inside = solved("A_in", sum(shares), "area", "Bars that stand within it", limit)
    Mu = code.name("M_u", moment, "moment", "Factored moment, from the envelope")
    needed = let("A_req", code.required_share(s, Mu) * s.Af, "area", "Area that flexure needs")
    return [Outcome("flange-spread", needed, inside, "area", f"move the {face} bars closer to the web")]


def needs_flange_bars(context: CheckContext) -> bool:
    return any(_needs_flange_bars(context, bending) for bending in BENDINGS)


def _needs_flange_bars(context: CheckContext, bending: str) -> bool:
    """Say whether crack control, which is of the outer row, misses some of a flange in tension."""
    if not (context.beam.section.stretched_flange(bending).thickness and context.demands.bends(bending)):
        return False
    return any(
        leaves_flange_bare(context.cage, row, bending)
        for layers, _ in stretched_zones(context, bending, None)
        for row in context.rows(layers, bending)[:1]
    )


def flange_bar_checks(
    context: CheckContext, span: int | None = None, bending: str = HOGGING
) -> Iterator[PendingCheck]:
    """KDS 14 20 68, 4.4.1.1(5) gives them no spacing, so they take that of side bars."""
    if context.beam.flange_bars and _needs_flange_bars(context, bending):
        for trial in _spacing_checks(context, bending, span):
            yield trial._replace(run=partial(_flange_spacing, context.beam.flange_bars.spacing, trial))


def _flange_spacing(spacing: float, of_side_bars: PendingCheck, code: Code) -> list[Outcome]:
    given = code.name("s_fl", spacing, "length", "Spacing of the further bars in the flange")
    return [each._replace(id="flange-bars", demand=given) for each in of_side_bars.run(code)]


def flange_requirement(context: CheckContext) -> str | None:
    beam = context.beam
    needing = (each for each in BENDINGS if not beam.flange_bars and _needs_flange_bars(context, each))
    if not (spacings := {each: widest for each in needing if (widest := widest_spacing(context, each))}):
        return None
    which = f"{' or '.join(FACE[each] for each in spacings)} " if beam.section.bottom.thickness else ""
    return (
        f"Where the {which}flange is in tension, provide further bars along it, out to its edges, "
        f"at {beam.units.rounded(min(spacings.values()), math.floor)} or closer."
    )


def transverse_limits(context: CheckContext, material: Material, code: Code) -> tuple[Value, Value]:
    """The least ratio and the widest spacing."""
    Ef = code.name("E_ft", material.modulus, "modulus", "Modulus of the transverse bars")
    ffu = code.design_strength("f_fut", material.strength, material.type, "transverse bar")
    h = code.name("h", context.beam.section.height, "length", "Height")
    ratio = let("rho_t,min", code.shrinkage_ratio(Ef, ffu), "ratio", "Least ratio of transverse bars")
    widest = minimum(3 * h, code.length(300, 12))
    if margin := code.detailing.transverse_margin:
        widest = widest - code.name("delta_s", margin, "length", "As the spacing must be less than the limit")
    return ratio, let("s_t,max", widest, "length", "Their widest spacing")


def transverse_checks(context: CheckContext) -> Iterator[PendingCheck]:
    if context.code.is_slab and context.beam.transverse_bars:
        yield PendingCheck(0.0, None, partial(_transverse, context))


def _transverse(context: CheckContext, code: Code) -> Iterator[Outcome]:
    bars = context.beam.transverse_bars
    assert bars is not None
    least, widest = transverse_limits(context, bars.material, code)
    spacing = code.name("s_t", bars.spacing, "length", "Spacing of the transverse bars")
    area = code.name("A_t", bars.faces * bars.area, "area", f"Area of one bar at {bars.faces} face(s)")
    h = code.name("h", context.beam.section.height, "length", "Height")
    yield Outcome(
        "transverse-area", least, let("rho_t", area / (spacing * h), "ratio", "Their ratio"), "ratio"
    )
    yield Outcome("transverse-spacing", spacing, widest, "length")


def transverse_requirement(context: CheckContext) -> str | None:
    """For bars of the same grade as the main ones."""
    beam, code = context.beam, context.code
    if not code.is_slab or beam.transverse_bars:
        return None
    ratio, widest = max(
        transverse_limits(context, material, code) for material in {x.material for x in beam.layers}
    )
    run, per = (12 * INCH, "foot") if beam.file.units == "US" else (1000.0, "metre")
    area = beam.units.text(ratio * beam.section.height * run, "area", 3)
    return (
        f"Provide transverse bars of the same grade: {area} per {per} in all, "
        f"at {beam.units.rounded(widest, math.floor)} or closer."
    )
