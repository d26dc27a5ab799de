"""Side-face, flange and transverse bars. Those that the file gives are checked; the rest are required."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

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

_CLOSEST = 25.0  # mm; the least spacing ever asked for. Where less is needed, crack control fails anyway
_WIDEST_TRANSVERSE = (300, 12)  # mm, and inches: KDS 14 20 68, 4.4.1.2(3)


def needs_side_bars(context: CheckContext) -> bool:
    """Say whether a beam is tall enough to need bars on its side faces: KDS 14 20 68, 4.4.1.1(7).

    A slab needs none. Nor does a circle: a ring is its own side bars, and crack control limits its spacing.
    """
    section, code = context.beam.section, context.code
    if code.is_slab or section.is_circle:
        return False
    return section.height > code.length(code.detailing.side_bars_above, 18) + 1e-6


def side_bar_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks of the side bars' spacing, if the beam needs such bars: KDS 14 20 68, 4.4.1.1(7).

    They stand over half the height from the tension face, at the spacing for crack control. `bending` picks
    the face: "sagging" for the bottom, or "hogging" for the top. With `span`, counted from 0, only that span
    is checked.
    """
    if needs_side_bars(context):
        yield from _spacing_checks(context, bending, span)


def _spacing_checks(context: CheckContext, bending: str, span: int | None) -> Iterator[PendingCheck]:
    """Yield the check of the side bars' spacing beside each set of bars, under its largest service moment."""
    for layers, cells in stretched_zones(context, bending, span):
        if context.beam.section.tension_layers(layers, bending):
            yield check_at_peak(context, layers, cells, bending, SERVICE, _side_spacing)


def side_spacing_limit(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, Ms: Value, code: Code
) -> Value:
    """Return the widest spacing of side bars beside these tension bars, in mm: KDS 14 20 68, 4.4.1.1(7).

    It is the spacing for crack control (Eq. 4.4-1) at the outer row's stress, and at most half the height.
    `Ms` is one service moment, or an array of them. The result is never under 25 mm. `bending` picks the
    face: "sagging" for the bottom, or "hogging" for the top.
    """
    s = context.section(code, layers, bending)
    stress, modulus, _ = code.crack_terms(s, Ms, context.rows(layers, bending)[0])
    with_no_cover, cap = code.crack_spacing(stress, modulus)
    cover = code.name("c_s", context.cage.side_cover, "length", "Side cover to the bars")
    return maximum(minimum(with_no_cover - 2.5 * cover, cap, s.h / 2), _CLOSEST)


def _side_spacing(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    Ms = code.name("M_s", max(moment, 1.0), "moment", "Service moment, from the envelope")
    widest = side_spacing_limit(context, layers, bending, Ms, code)
    given = context.beam.side_bars
    spacing = code.name("s_sk", given.spacing if given else 0.0, "length", "Spacing of the side bars")
    yield Outcome("side-bars", spacing, let("s_sk,max", widest, "length", "Their widest spacing"), "length")


def widest_spacing(context: CheckContext, bending: str) -> float | None:
    """Return the widest spacing of side or flange bars that suits all of one face, in mm.

    It is the least limit for crack control anywhere along the beam. `bending` picks the face: "sagging" for
    the bottom, or "hogging" for the top. It is None if that face is never in tension, or has no bars where it
    is.
    """
    if not context.demands.bends(bending):
        return None
    limits = []
    for check in _spacing_checks(context, bending, None):
        for outcome in check.run(context.code):
            limits.append(float(outcome.capacity))
    return min(limits, default=None)


def _widest_spacings(context: CheckContext, bendings: Iterable[str]) -> dict[str, float]:
    """Return `widest_spacing` for each of these bendings that somewhere puts its face in tension."""
    spacings = {}
    for bending in bendings:
        widest = widest_spacing(context, bending)
        if widest:
            spacings[bending] = widest
    return spacings


def side_bar_requirement(context: CheckContext) -> str | None:
    """Return a sentence that asks for side bars, if the beam needs them and the file gives none.

    Side bars are the longitudinal skin reinforcement of a tall web. Otherwise the result is None.
    """
    beam = context.beam
    if beam.side_bars or not needs_side_bars(context):
        return None
    spacings = _widest_spacings(context, BENDINGS)
    if not spacings:
        return None
    sides = "both faces" if beam.section.webs == 1 else "the exposed faces of the webs"
    spacing = beam.units.rounded(min(spacings.values()), math.floor)
    half_height = beam.units.text(beam.section.height / 2, "length")
    faces = " or ".join(FACE[bending] for bending in spacings)
    if len(spacings) > 1:
        faces += ", whichever is in tension"
    return f"Provide side bars on {sides}, at {spacing} or closer, over {half_height} from the {faces}."


def _tenth_of_span(context: CheckContext, start: float, end: float) -> float:
    """Return a tenth of the shortest clear span that a stretch reaches. An overhang counts only if alone."""
    beam = context.beam
    reached = [
        span for span, (left, right) in enumerate(pairwise(beam.nodes)) if left < end and start < right
    ]
    between_supports = [span for span in reached if not beam.is_overhang(span)]
    return min(beam.clear_spans[span] for span in between_supports or reached) / 10


def flange_checks(
    context: CheckContext, span: int | None = None, bending: str = HOGGING
) -> Iterator[PendingCheck]:
    """Yield the checks that main bars which are spread across a flange in tension stay near enough to a web.

    The area that flexure needs must lie within a tenth of the clear span: KDS 14 20 68, 4.4.1.1(5). `bending`
    is "hogging" for the top flange, or "sagging" for the bottom. With `span`, counted from 0, only that span
    is checked. Nothing is yielded under a code without this rule.
    """
    if not context.code.detailing.limits_flange_spread:
        return
    for layers, cells in stretched_zones(context, bending, span):
        if is_spread_in_flange(context, layers, bending):
            start, end = context.grid.x[:-1][cells].min(), context.grid.x[1:][cells].max()
            tenth = _tenth_of_span(context, start, end)
            yield check_at_peak(context, layers, cells, bending, STRENGTH, partial(within_flange, tenth))


def is_spread_in_flange(context: CheckContext, layers: tuple[Layer, ...], bending: str) -> bool:
    """Say whether the face in tension has a flange, and some of its bars are spread wider than a web.

    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top.
    """
    section = context.beam.section
    spreads = (layer.spread or 0.0 for layer in context.of_face(layers, bending))
    has_flange = bool(section.tension_flange(bending).thickness)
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
    """Return the check that the bars near the webs have the area that a factored moment needs.

    KDS 14 20 68, 4.4.1.1(5). Bars count if they stand in a web, or in a band centred on one whose width is
    `tenth`, a tenth of the clear span in mm. `moment` is in N·mm. `bending` picks the face: "sagging" for the
    bottom, or "hogging" for the top.
    """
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
    """Say whether a flange in tension needs further bars, because the outer row does not reach across it."""
    return any(_needs_flange_bars(context, bending) for bending in BENDINGS)


def _needs_flange_bars(context: CheckContext, bending: str) -> bool:
    """Say whether crack control, which is of the outer row, misses some of a flange in tension."""
    if not (context.beam.section.tension_flange(bending).thickness and context.demands.bends(bending)):
        return False
    for layers, _ in stretched_zones(context, bending, None):
        rows = context.rows(layers, bending)
        if rows and leaves_flange_bare(context.cage, rows[0], bending):
            return True
    return False


def flange_bar_checks(
    context: CheckContext, span: int | None = None, bending: str = HOGGING
) -> Iterator[PendingCheck]:
    """Yield the checks of the spacing of the file's `[flange_bars]`, where a flange in tension needs them.

    KDS 14 20 68, 4.4.1.1(5), gives them no spacing, so by our own rule they take that of side bars. `bending`
    is "hogging" for the top flange, or "sagging" for the bottom. With `span`, counted from 0, only that span
    is checked.
    """
    if context.beam.flange_bars and _needs_flange_bars(context, bending):
        for check in _spacing_checks(context, bending, span):
            yield check._replace(run=partial(_flange_spacing, context.beam.flange_bars.spacing, check))


def _flange_spacing(spacing: float, of_side_bars: PendingCheck, code: Code) -> list[Outcome]:
    given = code.name("s_fl", spacing, "length", "Spacing of the further bars in the flange")
    return [each._replace(id="flange-bars", demand=given) for each in of_side_bars.run(code)]


def flange_requirement(context: CheckContext) -> str | None:
    """Return a sentence that asks for further bars in a flange, if it needs them and the file gives none.

    They control cracking in a flange in tension that the main bars do not reach across. Otherwise the result
    is None.
    """
    beam = context.beam
    if beam.flange_bars:
        return None
    spacings = _widest_spacings(context, [each for each in BENDINGS if _needs_flange_bars(context, each)])
    if not spacings:
        return None
    flange = "flange"
    if beam.section.bottom.thickness:
        faces = " or ".join(FACE[bending] for bending in spacings)
        flange = f"{faces} flange"
    return (
        f"Where the {flange} is in tension, provide further bars along it, out to its edges, "
        f"at {beam.units.rounded(min(spacings.values()), math.floor)} or closer."
    )


def transverse_limits(context: CheckContext, material: Material, code: Code) -> tuple[Value, Value]:
    """Return the least ratio and the widest spacing, in mm, of a slab's transverse bars of a material.

    The ratio is the code's own for shrinkage, over the gross area. The spacing is the lesser of three heights
    and 300 mm: KDS 14 20 68, 4.4.1.2(3).
    """
    Ef = code.name("E_ft", material.modulus, "modulus", "Modulus of the transverse bars")
    ffu = code.design_strength("f_fut", material.strength, material.type, "transverse bar")
    h = code.name("h", context.beam.section.height, "length", "Height")
    ratio = let("rho_t,min", code.shrinkage_ratio(Ef, ffu), "ratio", "Least ratio of transverse bars")
    widest = minimum(3 * h, code.length(*_WIDEST_TRANSVERSE))
    margin = code.detailing.transverse_margin
    if margin:
        widest = widest - code.name("delta_s", margin, "length", "As the spacing must be less than the limit")
    return ratio, let("s_t,max", widest, "length", "Their widest spacing")


def transverse_checks(context: CheckContext) -> Iterator[PendingCheck]:
    """Yield the checks of the area and the spacing of a slab's transverse bars, if the file gives any."""
    if context.code.is_slab and context.beam.transverse_bars:
        yield PendingCheck(0.0, None, partial(_transverse, context))


def _transverse(context: CheckContext, code: Code) -> Iterator[Outcome]:
    bars = context.beam.transverse_bars
    assert bars is not None
    least, widest = transverse_limits(context, bars.material, code)
    spacing = code.name("s_t", bars.spacing, "length", "Spacing of the transverse bars")
    area = code.name("A_t", bars.faces * bars.area, "area", f"Area of one bar at {bars.faces} face(s)")
    h = code.name("h", context.beam.section.height, "length", "Height")
    ratio = let("rho_t", area / (spacing * h), "ratio", "Their ratio")
    yield Outcome("transverse-area", least, ratio, "ratio")
    yield Outcome("transverse-spacing", spacing, widest, "length")


def transverse_requirement(context: CheckContext) -> str | None:
    """Return a sentence that asks for transverse bars in a slab, if the file gives none.

    The area is for bars of the same grade as the main bars. The result is None for a beam, and for a slab
    whose file gives them.
    """
    beam, code = context.beam, context.code
    if not code.is_slab or beam.transverse_bars:
        return None
    materials = {layer.material for layer in beam.layers}
    ratio, widest = map(float, max(transverse_limits(context, material, code) for material in materials))
    unit_length, per = 1000.0, "metre"
    if beam.file.units == "US":
        unit_length, per = 12 * INCH, "foot"
    area = beam.units.text(ratio * beam.section.height * unit_length, "area", 3)
    return (
        f"Provide transverse bars of the same grade: {area} per {per} in all, "
        f"at {beam.units.rounded(widest, math.floor)} or closer."
    )
