"""Add what a schedule needs and a beam file may leave out: a cover, embedments and laps.

Each addition comes with a notice that names it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from frpbeam.analysis.check import CodeCheck, check_beam
from frpbeam.checks.context import CheckContext, failures
from frpbeam.checks.end_supports import INTO_SUPPORT
from frpbeam.checks.run import prepare_context
from frpbeam.checks.spacing import fit_checks
from frpbeam.detailing.end_supports import with_anchored_ends, with_usual_embedment
from frpbeam.detailing.laps import STEEL_LAP, is_too_long, with_face_lapped, with_laps
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, HOGGING, SAGGING
from frpbeam.model.errors import InputError, refuse
from frpbeam.model.notice import Notice
from frpbeam.model.unit_names import INCH
from frpbeam.reinforcement.bends import even_pieces, hook_allowance
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.ends import real_extent
from frpbeam.reinforcement.rounding import Steps, rounded_down

_FRP_LAP = 80  # diameters; assumed where no code gives a length


class Completed(NamedTuple):
    """A beam with everything that a schedule needs, and the assumptions that were made to get there."""

    beam: Beam  # in the unit system that its bars are rounded in
    stretched: tuple[str, ...]  # "sagging", "hogging" or both, as the beam bends
    assumptions: tuple[Notice, ...]
    # The check of these very bars; or of the file as given, if that fails; or the reason why there is none.
    check: CodeCheck | InputError


def completed(given: Beam) -> Completed:
    """Return the beam with any cover, support embedments and lap splices that its file leaves out added.

    The result also says which ways the beam bends, and has a notice for each assumption and the code check.
    If the beam cannot be checked, the `InputError` that says why is held in place of the check, and the
    embedments and laps have assumed lengths, not those of a code. Nothing that is added changes the verdict
    of the check.

    Raises `InputError` if the stock length is too short for laps of the assumed length.
    """
    beam = shown_in(_with_cover(given), "US" if given.is_inch_pound else "SI")
    try:
        context = prepare_context(beam, None)
    except InputError:
        context = None
    embedded = (
        with_anchored_ends(context, may_hook=False).whole if context else _with_assumed_embedments(beam)
    )
    check = _checked(given)
    is_by_code = context is not None
    if context and isinstance(check, CodeCheck) and check.passed:
        detailed, check = _first_to_pass(given, check, _lapping_options(context.with_bars(embedded)))
    elif context and (lapped := with_laps(context.with_bars(embedded), anyhow=True)):
        detailed = lapped
    else:
        detailed, is_by_code = _with_assumed_laps(embedded), False
    if context:
        stretched = tuple(filter(context.demands.bends, BENDINGS))
    elif beam.supports == ("pin", "pin"):
        stretched = (SAGGING,)
    else:
        stretched = BENDINGS
    assumptions = (
        *_on_cover(given, beam),
        *_on_embedments(given, embedded, is_by_code=context is not None),
        *_on_added_laps(given, embedded, detailed, is_by_code),
        *_on_crowded_laps(context, embedded, detailed),
        *_on_long_bars(given, detailed),
    )
    return Completed(detailed, stretched, assumptions, check)


def _checked(beam: Beam) -> CodeCheck | InputError:
    """Return the code check of a beam, or the error that says why it cannot be checked."""
    try:
        return check_beam(beam)
    except InputError as error:
        return error


def _lapping_options(context: CheckContext) -> Iterator[Beam]:
    """Yield the beam with the long bars of both faces lapped, then those of one face, and then none."""
    # `with_face_lapped` returns the very same context if a face has no long bars, and None if it fails.
    bottom = with_face_lapped(context, SAGGING, anyhow=False)
    has_long_bottom_bars = bottom is not context
    if bottom:
        both = with_face_lapped(bottom, HOGGING, anyhow=False)
        if both:
            yield both.whole
        if has_long_bottom_bars and both is not bottom:
            yield bottom.whole
    if has_long_bottom_bars:
        top = with_face_lapped(context, HOGGING, anyhow=False)
        if top and top is not context:
            yield top.whole
    yield context.whole


def _first_to_pass(
    given: Beam, check: CodeCheck | InputError, options: Iterable[Beam]
) -> tuple[Beam, CodeCheck | InputError]:
    """Return the first of the options that passes its check, or else the last, together with that check.

    `check` is that of the beam as given, and serves for an option that changes nothing.
    """
    for option in options:
        if (option.layers, option.bearings) == (given.layers, given.bearings):
            return option, check
        own = _checked(shown_in(option, given.file.units))
        if isinstance(own, CodeCheck) and own.passed:
            break
    return option, own


def shown_in(beam: Beam, system: str) -> Beam:
    """Return a copy of the beam whose unit system is `system`: "SI" or "US".

    That sets the units of display, and the steps that bar lengths are rounded to. The beam's own numbers stay
    in N and mm.
    """
    return replace(beam, file=beam.file.model_copy(update={"units": system}))


def _with_cover(beam: Beam) -> Beam:
    """Return the beam with a cover: the file's, or that of the bars nearest a face, less the stirrups."""
    if beam.file.section.cover is not None:
        return beam
    section = beam.file.section.model_copy(update={"cover": cage_of(beam).cover})
    return replace(beam, file=beam.file.model_copy(update={"section": section}))


def _with_assumed_embedments(beam: Beam) -> Beam:
    """Return the beam with the usual embedment at each end support that has none, using no code."""
    millimetres, inches = INTO_SUPPORT
    least = inches * INCH if beam.file.units == "US" else millimetres
    for edge in (0, -1):
        if beam.bearings[edge].holds and beam.embedment(edge) is None:
            beam = with_usual_embedment(beam, edge, least)
    return beam


def _with_assumed_laps(beam: Beam) -> Beam:
    """Return the beam with each bar that is too long cut into lapped pieces, using no code."""
    layers: list[Layer] = []
    for layer in beam.layers:
        if is_too_long(beam, layer):
            layers += _lapped_by_assumed_length(beam, layer)
        else:
            layers.append(layer)
    return replace(beam, layers=tuple(layers))


def _lapped_by_assumed_length(beam: Beam, layer: Layer) -> Iterator[Layer]:
    """Yield a layer's pieces, all of one round length, with no regard to the stress at their laps."""
    step = Steps.of(beam).length
    left, right = real_extent(beam, layer, cage_of(beam).cover)
    lap = (STEEL_LAP if layer.material.is_steel else _FRP_LAP) * layer.diameter
    longest = beam.stock_length
    if any(layer.hooks):
        longest -= hook_allowance(layer.diameter)
    longest = rounded_down(longest, step)
    if longest < 2 * lap:
        raise refuse(
            "design.stock_length",
            f"is too short to lap bars of {beam.units.text(layer.diameter, 'length')}; give a longer one",
        )
    pieces = even_pieces(left, right, lap, longest, step)
    if pieces[0][1] > layer.end or pieces[-1][0] < layer.start:
        raise refuse(
            "design.stock_length",
            "is too short for these bars with their embedment, as a lap would lie in a support; "
            "give a longer one, or hook the bars and give a shorter embedment",
        )
    for number, (start, end) in enumerate(pieces):
        is_first, is_last = number == 0, number == len(pieces) - 1
        yield layer._replace(
            start=layer.start if is_first else start,
            end=layer.end if is_last else end,
            hooks=(layer.hooks[0] and is_first, layer.hooks[1] and is_last),
        )


def _on_cover(given: Beam, beam: Beam) -> Iterator[Notice]:
    """Yield a notice if the cover was assumed."""
    if given.file.section.cover is None:
        cover = given.units.text(beam.file.section.cover, "length", 3)
        yield Notice.with_advice(
            "cover-assumed",
            f"The cover is assumed to be {cover} all round, from the bars' depths.",
            "Give section.cover.",
            "section.cover",
        )


def _on_embedments(given: Beam, beam: Beam, is_by_code: bool) -> Iterator[Notice]:
    """Yield a notice for each different embedment that was assumed, at the supports that bars reach."""
    supports: dict[str, list[float]] = {}  # their places, by the text of the embedment
    for edge in (0, -1):
        is_reached = any(beam.nodes[edge] in (layer.start, layer.end) for layer in beam.layers)
        length = beam.embedment(edge)
        if is_reached and given.embedment(edge) is None and length is not None:
            supports.setdefault(given.units.text(length, "length"), []).append(beam.nodes[edge])
    caveat = "" if is_by_code else ", which no code has confirmed"
    for length_text, places in supports.items():
        yield Notice.with_advice(
            "embedment-assumed",
            f"The bars are assumed to run {length_text} past the centre of the support at "
            f"{' and at '.join(map(given.place, places))}{caveat}. See that there is room.",
            "If there is not, give the support's embedment.",
            f"{given.support_key(places[0])}.embedment",
        )


def _on_added_laps(given: Beam, unlapped: Beam, detailed: Beam, is_by_code: bool) -> Iterator[Notice]:
    """Yield a notice if laps were added, which says how their length was chosen."""
    if detailed.layers == unlapped.layers:
        return
    if is_by_code:
        how = "by the code's length, where their stress is as low as the stock length allows"
    else:
        how = f"by an assumed {_FRP_LAP} diameters ({STEEL_LAP} for steel), with no regard to their stress"
    still_long = _faces_with_long_bars(detailed)
    lapped = _faces_with_long_bars(unlapped) - still_long
    which = "Bars"
    if lapped and still_long:
        which = f"The {lapped.pop()} bars that are"
    yield Notice.with_advice(
        "laps-added",
        f"{which} longer than the stock length of {given.place(given.stock_length)} are lapped {how}.",
        "These laps are not in the file; give design.stock_length if longer bars can be had.",
        "design.stock_length",
    )


def _on_crowded_laps(context: CheckContext | None, unlapped: Beam, detailed: Beam) -> Iterator[Notice]:
    """Yield a warning if the added laps do not fit. Only a beam that already fails gets such laps."""
    if context is None or detailed.layers == unlapped.layers:
        return
    before, after = context.with_bars(unlapped), context.with_bars(detailed)
    if failures(after, fit_checks(after)) and not failures(before, fit_checks(before)):
        yield Notice.with_advice(
            "laps-too-close",
            "The laps leave less than the least gap between some bars.",
            "Make room for them with fewer bars in the row.",
        )


def _faces_with_long_bars(beam: Beam) -> set[str]:
    """Return the faces, "top" or "bottom", that have a bar over the stock length."""
    too_long = [layer for layer in beam.layers if is_too_long(beam, layer)]
    return {FACE[bending] for bending in BENDINGS if beam.section.tension_layers(tuple(too_long), bending)}


def _on_long_bars(given: Beam, detailed: Beam) -> Iterator[Notice]:
    """Yield a warning if some bars are still longer than the stock length."""
    if faces := " and ".join(sorted(_faces_with_long_bars(detailed))):
        yield Notice.with_advice(
            "longer-than-stock",
            f"Some {faces} bars are longer than the stock length of {given.place(given.stock_length)}, and "
            "no lap was found that passes the check, so they are listed IN ONE PIECE. Confirm that they can "
            "be supplied so long, and do not cut or lap them on site.",
            "To make room for laps, use fewer bars in the row.",
            "design.stock_length",
        )
