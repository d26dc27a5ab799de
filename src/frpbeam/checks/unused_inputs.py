"""Notices of the keys and tables that a beam file gives, and that a code check has no use for."""

from collections.abc import Iterator

from frpbeam.checks.context import CheckContext
from frpbeam.checks.secondary_bars import needs_flange_bars, needs_side_bars
from frpbeam.codes.base import CODES
from frpbeam.model.beam import Beam
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.bar import LEFT, RIGHT


def unused_inputs(context: CheckContext) -> Iterator[Notice]:
    """Yield a notice for each input that the check ignores, under this code or in this member."""
    given = _given_keys(context)
    for key, name in given.items():
        users = sorted(id for id, other in CODES.items() if key in other.own_keys)
        if users and context.code.id not in users:
            yield _not_used(name, f" by {context.code.id}, only by {', '.join(users)}")
    for key, reason in _settings_with_no_effect(context):
        if key in given:
            yield _not_used(given[key], f", as {reason}")
    yield from _unused_tables(context)


def _not_used(name: str, explanation: str) -> Notice:
    return Notice("input-not-used", f"{name} is not used{explanation}.", name)


def _given_keys(context: CheckContext) -> dict[str, str]:
    """Return the keys given under [check] and [[stirrups]], each with its full name, such as "check.kb".

    A key of [check] that only restates its default loses nothing, and is left out.
    """
    settings = context.code.settings
    given = {}
    for key in sorted(settings.model_fields_set):
        if getattr(settings, key) != type(settings).model_fields[key].default:
            given[key] = f"check.{key}"
    for number, table in enumerate(context.whole.file.stirrups, 1):
        for key in sorted(table.model_fields_set):
            given.setdefault(key, f"stirrups[{number}].{key}")
    return given


def _settings_with_no_effect(context: CheckContext) -> Iterator[tuple[str, str]]:
    """Yield each key of [check] that could have no effect on this member, with the reason."""
    beam = context.whole
    if not context.code.is_slab:
        yield "slab_minimum_ratio", "this is a beam"
    if not (beam.has_springs or beam.settles):
        yield "stiffness_factor", "no support has a spring or settles"
    if not (_takes_end_embedment(beam, LEFT) or _takes_end_embedment(beam, RIGHT)):
        yield "end_embedment", "no end support is left to take it"


def _takes_end_embedment(beam: Beam, edge: int) -> bool:
    """Say whether an end has its embedment from `check.end_embedment`, and not from its own support."""
    return beam.bearings[edge].embedment is None and beam.embedment(edge) is not None


def _unused_tables(context: CheckContext) -> Iterator[Notice]:
    """Yield a notice for secondary bars that the member does not need, and for redistribution."""
    beam, code = context.whole, context.code
    if beam.side_bars and not needs_side_bars(context):
        yield _not_used("side_bars", f", as {code.id} asks for none in this member")
    if beam.flange_bars and not needs_flange_bars(context):
        yield _not_used("flange_bars", f", as {code.id} asks for none in this member")
    if beam.transverse_bars and not code.is_slab:
        yield _not_used("transverse_bars", ", as this is a beam")
    if beam.file.analysis.redistribution:
        yield _not_used("analysis.redistribution", " by a code check, whose moments are elastic")
