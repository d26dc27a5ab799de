"""Side-face, flange and transverse bars. Those that the file gives are checked; the rest are required."""

import math
from collections.abc import Iterator
from functools import partial

from ..actions.combinations import SERVICE, STRENGTH
from ..methods.terms import Value, let, maximum, minimum, solved
from ..model.beam import BENDINGS, FACE, HOGGING, Layer, Material
from ..model.unit_names import INCH
from .bending_checks import stretched_zones, trial_at_peak
from .case import Case, Trial
from .standard import Code, Outcome

_CLOSEST = 25.0  # where no spacing would do, crack control fails in any case


def needs_side_bars(case: Case) -> bool:
    tallest = case.code.detailing.side_bars_above
    return not case.code.is_slab and case.beam.section.height > case.code.length(tallest, 18) + 1e-6


def side_bar_trials(case: Case, bending: str, span: int | None = None) -> Iterator[Trial]:
    """KDS 14 20 68, 4.4.1.1(7): over half the height, at the spacing for crack control."""
    if needs_side_bars(case):
        yield from _spacing_trials(case, bending, span)


def _spacing_trials(case: Case, bending: str, span: int | None) -> Iterator[Trial]:
    for layers, cells in stretched_zones(case, bending, span):
        if case.beam.section.tension_layers(layers, bending):
            yield trial_at_peak(case, layers, cells, bending, SERVICE, _side_spacing)


def side_spacing_limit(case: Case, layers: tuple[Layer, ...], bending: str, Ms: Value, code: Code) -> Value:
    """Under one service moment, or an array of them."""
    s, row = case.section(code, layers, bending), case.rows(layers, bending)[0]
    reach, cap = code.crack_spacing(*code.crack_terms(s, Ms, row)[:2])
    cover = code.name("c_s", row.side_cover, "length", "Side cover to the bars")
    return maximum(minimum(reach - 2.5 * cover, cap, s.h / 2), _CLOSEST)


def _side_spacing(
    case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    Ms = code.name("M_s", max(moment, 1.0), "moment", "Service moment, from the envelope")
    widest, given = side_spacing_limit(case, layers, bending, Ms, code), case.beam.side_bars
    spacing = code.name("s_sk", given.spacing if given else 0.0, "length", "Spacing of the side bars")
    yield Outcome("side-bars", spacing, let("s_sk,max", widest, "length", "Their widest spacing"), "length")


def widest_spacing(case: Case, bending: str) -> float | None:
    """Of side bars and flange bars; None if the face is never in tension."""
    trials = _spacing_trials(case, bending, None) if case.demands.bends(bending) else ()
    return min((float(each.capacity) for trial in trials for each in trial.run(case.code)), default=None)


def side_bar_requirement(case: Case) -> str | None:
    if case.beam.side_bars or not needs_side_bars(case):
        return None
    spacings = {bending: widest for bending in BENDINGS if (widest := widest_spacing(case, bending))}
    if not spacings:
        return None
    units, half = case.beam.units, case.beam.units.text(case.beam.section.height / 2, "length")
    faces = " or ".join(FACE[bending] for bending in spacings)
    return (
        f"Provide side bars on both faces, at {units.rounded(min(spacings.values()), math.floor)} or closer, "
        f"over {half} from the {faces}{', whichever is in tension' if len(spacings) > 1 else ''}."
    )


def _tenth_of_span(case: Case, start: float, end: float) -> float:
    """Of the shortest clear span that these places reach into. An overhang counts only if alone."""
    beam = case.beam
    spans = [n for n, (a, b) in enumerate(zip(beam.nodes, beam.nodes[1:])) if a < end and start < b]
    between = [beam.clear_spans[n] for n in spans if not beam.is_overhang(n)]
    return min(between or [beam.clear_spans[n] for n in spans]) / 10


def flange_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    """KDS 14 20 68, 4.4.1.1(5): the top bars that flexure needs lie within a tenth of the clear span."""
    section = case.beam.section
    if not (section.top.thickness and case.code.detailing.limits_flange_spread):
        return
    for layers, cells in stretched_zones(case, HOGGING, span):
        if any(
            (layer.spread or 0) > section.width + 1e-3 for layer in section.tension_layers(layers, HOGGING)
        ):
            tenth = _tenth_of_span(case, case.grid.x[:-1][cells].min(), case.grid.x[1:][cells].max())
            yield trial_at_peak(case, layers, cells, HOGGING, STRENGTH, partial(_within_flange, tenth))


def _within_flange(
    tenth: float, case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> list[Outcome]:
    s = case.section(code, layers, bending)
    limit = maximum(code.name("l_n", 10 * tenth, "length", "Clear span") / 10, s.bw)
    limit = let("b_t,max", limit, "length", "Width within which top bars count")
    shares = (layer.area * min(float(limit) / (layer.spread or 1.0), 1) for layer in s.tension_layers)
    inside = solved("A_in", sum(shares), "area", "Bars within it, if evenly spread", limit)
    Mu = code.name("M_u", moment, "moment", "Factored moment, from the envelope")
    needed = let("A_req", code.required_share(s, Mu) * s.Af, "area", "Area that flexure needs")
    return [Outcome("flange-spread", needed, inside, "area", "move the top bars closer to the web")]


def needs_flange_bars(case: Case) -> bool:
    beam = case.beam
    if not (beam.section.top.thickness and case.code.detailing.limits_flange_spread):
        return False
    inner = max(_tenth_of_span(case, 0.0, beam.length), beam.section.width)
    return beam.section.top.width > inner + 1e-3 and case.demands.bends(HOGGING)


def flange_bar_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    """KDS 14 20 68, 4.4.1.1(5) gives them no spacing, so they take that of side bars."""
    if case.beam.flange_bars and needs_flange_bars(case):
        for trial in _spacing_trials(case, HOGGING, span):
            yield trial._replace(run=partial(_flange_spacing, case.beam.flange_bars.spacing, trial))


def _flange_spacing(spacing: float, of_side_bars: Trial, code: Code) -> list[Outcome]:
    given = code.name("s_fl", spacing, "length", "Spacing of the further bars in the flange")
    return [each._replace(id="flange-bars", demand=given) for each in of_side_bars.run(code)]


def flange_requirement(case: Case) -> str | None:
    beam = case.beam
    if beam.flange_bars or not needs_flange_bars(case) or not (widest := widest_spacing(case, HOGGING)):
        return None
    return (
        "Where the flange is in tension, provide further bars along it, out to its edges, "
        f"at {beam.units.rounded(widest, math.floor)} or closer."
    )


def transverse_limits(case: Case, material: Material, code: Code) -> tuple[Value, Value]:
    """The least ratio and the widest spacing."""
    Ef = code.name("E_ft", material.modulus, "modulus", "Modulus of the transverse bars")
    ffu = code.design_strength("f_fut", material.strength, material.type, "transverse bar")
    h = code.name("h", case.beam.section.height, "length", "Height")
    ratio = let("rho_t,min", code.shrinkage_ratio(Ef, ffu), "ratio", "Least ratio of transverse bars")
    widest = minimum(3 * h, code.length(300, 12))
    if margin := code.detailing.transverse_margin:
        widest = widest - code.name("delta_s", margin, "length", "As the spacing must be less than the limit")
    return ratio, let("s_t,max", widest, "length", "Their widest spacing")


def transverse_trials(case: Case) -> Iterator[Trial]:
    if case.code.is_slab and case.beam.transverse_bars:
        yield Trial(0.0, None, partial(_transverse, case))


def _transverse(case: Case, code: Code) -> Iterator[Outcome]:
    bars = case.beam.transverse_bars
    assert bars is not None
    least, widest = transverse_limits(case, bars.material, code)
    spacing = code.name("s_t", bars.spacing, "length", "Spacing of the transverse bars")
    area = code.name("A_t", bars.faces * bars.area, "area", f"Area of one bar at {bars.faces} face(s)")
    h = code.name("h", case.beam.section.height, "length", "Height")
    yield Outcome(
        "transverse-area", least, let("rho_t", area / (spacing * h), "ratio", "Their ratio"), "ratio"
    )
    yield Outcome("transverse-spacing", spacing, widest, "length")


def transverse_requirement(case: Case) -> str | None:
    """For bars of the same grade as the main ones."""
    beam, code = case.beam, case.code
    if not code.is_slab or beam.transverse_bars:
        return None
    ratio, widest = max(
        transverse_limits(case, material, code) for material in {x.material for x in beam.layers}
    )
    run, per = (12 * INCH, "foot") if beam.file.units == "US" else (1000.0, "metre")
    area = beam.units.text(ratio * beam.section.height * run, "area", 3)
    return (
        f"Provide transverse bars of the same grade: {area} per {per} in all, "
        f"at {beam.units.rounded(widest, math.floor)} or closer."
    )
