"""Turn a user's file, which may hold an earlier design, into the file on which a new design is made."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from frpbeam.codes.base import find_code
from frpbeam.design.old_bars import FileKeys, refuse_unknown_grades, stand_in_bars, stand_in_stirrups
from frpbeam.design.record import (
    SECONDARY_BARS,
    choices_in,
    embedment_of,
    listed_supports,
    record_in,
    with_record,
    without_choices,
    without_embedment,
)
from frpbeam.files.beam_file import BeamText, read_document
from frpbeam.files.text import PathLike
from frpbeam.model.beam import Beam
from frpbeam.model.errors import InputError, refuse
from frpbeam.model.input.build import build_beam
from frpbeam.model.input.parse import parse
from frpbeam.model.input.schema import FORMAT, BeamFile, SupportTable
from frpbeam.model.notice import Notice
from frpbeam.model.section import POLYGON, RECTANGLE
from frpbeam.reinforcement.stirrups import require_web

BeamSource = Beam | PathLike | Mapping[str, Any]


@dataclass(frozen=True)
class DesignInput:
    """A file that is ready for the design search.

    `original` holds only what the user gave. `document` also spells out the code, the kind of member and
    the cover. In both, one stand-in entry of bars and one of stirrups replace any old ones.
    """

    original: FileKeys
    document: FileKeys
    source_text: str  # for its comments
    notices: tuple[Notice, ...]

    def recorded(self, designed: Beam) -> Beam:
        """Return a designed beam whose file also records what the design chose.

        The record is the table [design.chosen], by which a later design tells those choices from the user's.
        The beam also keeps the text of the user's file, for its comments.
        """
        beam = build_beam(with_record(designed.to_dict(), self.original))
        return replace(beam, _source=self.source_text)


def prepare_input(source: BeamSource, code: str | None, least_depth: bool) -> DesignInput:
    """Return a beam file made ready for design: any earlier design undone, and the defaults written in.

    `code` replaces the file's design code. Raises `InputError` if the file cannot be designed. `least_depth`
    says that the height is to be chosen too; otherwise a height that an earlier design found is kept.
    """
    document, source_text, read_notices = _read(source)
    document = _with_valid_keys(document)
    notices = list(read_notices)
    kept: FileKeys = {}
    if record := record_in(document):
        original = _with_valid_keys(without_choices(document, record))
        if not least_depth:
            kept = _found_height(document, original)
    elif _may_be_an_older_design(document):
        original, kept_notices = _from_older_design(document)
        notices += kept_notices
    else:
        original = document
    original = _with_stand_in_bars(original)

    working = copy.deepcopy(original)
    for table_name, keys in kept.items():
        working[table_name] = working.get(table_name, {}) | keys
    beam = build_beam(working)
    _refuse_if_not_designable(beam, least_depth)
    working |= {"format": FORMAT, "code": find_code(code or beam.file.code).id}
    notices += _add_member_kind(working, beam)
    _add_cover(working, beam)
    return DesignInput(original, working, source_text, tuple(notices))


def without_bars(document: FileKeys) -> FileKeys:
    """Return a copy of a parsed beam file without its [[bars]] and [[stirrups]].

    During a design those are only stand-ins that name a grade, and no warning should be about them.
    """
    return {key: value for key, value in document.items() if key not in ("bars", "stirrups")}


def _read(source: BeamSource) -> BeamText:
    if isinstance(source, Beam):
        return BeamText(source.to_dict(), source._source, [])
    if isinstance(source, Mapping):
        return BeamText(dict(source), "", [])
    return read_document(source)


def _with_valid_keys(document: FileKeys) -> FileKeys:
    """Return a copy with each doubtful number written out. Raises `InputError` if a key is at fault.

    The old bars' keys must be valid too, since a misspelled `bend_strength` would else be lost.
    """
    _, reading = parse(document)
    if not reading.problems:
        return reading.settled
    try:
        build_beam(document)
    except InputError as error:
        problems = []
        for problem in error.problems:
            if problem in reading.problems or not _is_replaced_by_design(problem.key):
                problems.append(problem)
        raise InputError(problems) from None
    raise InputError(reading.problems)


def _is_replaced_by_design(key: str) -> bool:
    """Say whether a design may replace this key, so that it need not fit the member."""
    return key.startswith(("bars[", "stirrups[")) or key.endswith(".embedment")


def _found_height(edited: FileKeys, original: FileKeys) -> FileKeys:
    """Return the tables' keys that keep a height which an earlier least-depth design found.

    The kind of member stays with it, or a beam that was made shallow could turn into a slab.
    """
    current = choices_in(edited)
    if current.height == choices_in(original).height:
        return {}
    kept = {"section": {"height": current.height}}
    if current.member:
        kept["check"] = {"member": current.member}
    return kept


def _may_be_an_older_design(document: FileKeys) -> bool:
    """Say whether the file has every key that versions up to 1.1.0 wrote into a design."""
    choices = choices_in(document)
    return "format" in document and "code" in document and all((choices.bars, choices.member, choices.cover))


def _from_older_design(document: FileKeys) -> tuple[FileKeys, list[Notice]]:
    """Return a file that has no record, without the embedments that can no longer apply; and warnings.

    Nothing tells who chose the other embedments. They are kept, as they may be all the room that there is.
    """
    original = copy.deepcopy(document)
    supports = listed_supports(original)
    file = parse(document)[0]
    tables = _supports_in(file)
    kept, dropped = [], []
    for index, (support, table) in enumerate(zip(supports, tables)):
        if table.embedment is None:
            continue
        description = f"{embedment_of(support)} at support {index + 1}"
        if index in (0, len(supports) - 1) and (table.type != "free" or _has_moment_at(file, index)):
            kept.append(description)
        else:
            dropped.append(description)
            supports[index] = without_embedment(support)
    return original, list(_on_older_embedments(kept, dropped))


def _has_moment_at(file: BeamFile, support: int) -> bool:
    """Say whether a moment is applied at a support, which is counted from zero."""
    place = sum(file.beam.spans[:support]) if file.beam else 0.0
    places = (load.at for load in file.loads if load and load.moment is not None)
    return any(at is not None and abs(at - place) < 1e-6 for at in places)


def _supports_in(file: BeamFile) -> tuple[SupportTable, ...]:
    if file.beam and file.beam.supports:
        return file.beam.supports
    return ()


def _on_older_embedments(kept: list[str], dropped: list[str]) -> Iterator[Notice]:
    if kept:
        yield Notice(
            "embedment-kept",
            f"These embedments are kept as given: {' and '.join(kept)}. If an earlier design chose them, "
            "remove them from the supports to have them chosen afresh.",
            "beam.supports",
        )
    if dropped:
        yield Notice(
            "embedment-dropped",
            f"These embedments are dropped, as they are not at a supported end: {' and '.join(dropped)}.",
            "beam.supports",
        )


def _with_stand_in_bars(document: FileKeys) -> FileKeys:
    """Return the file with one stand-in entry in place of its bars, and one in place of its stirrups."""
    file, reading = parse(document)
    refuse_unknown_grades(file)
    choices = choices_in(document)
    simplified = dict(document)
    if choices.bars:
        simplified["bars"] = [stand_in_bars(choices.bars)]
    if choices.stirrups:
        simplified["stirrups"] = [stand_in_stirrups(choices.stirrups)]
    # A "#10" is 9.5 mm where the old bars were numbered in millimetres, and must stay so without them.
    reread, _ = parse(simplified)
    for key in SECONDARY_BARS:
        if getattr(reread, key) != getattr(file, key):
            simplified[key] = reading.plain[key] | {"size": getattr(file, key).size}
    return simplified


def _refuse_if_not_designable(beam: Beam, least_depth: bool) -> None:
    """Raise `InputError` for axial force, no web or no spans, or for the least depth of a polygon."""
    beam.refuse_axial_force("design")
    require_web(beam, "design")
    beam.require("beam")
    if least_depth and beam.file.section.shape == POLYGON:
        raise refuse(
            "section.outline",
            "has no one height for the least-depth option to change; leave that out, or give a named shape",
        )


def _add_member_kind(document: FileKeys, beam: Beam) -> list[Notice]:
    """Write "beam" or "slab" into a file that does not say which it is, and return any warning."""
    if beam.file.check.member is not None:
        return []
    section = beam.section
    is_wide = section.width >= 3 * section.height
    has_own_pressure = any(load.pressure and not load.tributary_width for load in beam.file.loads)
    is_loaded_as_slab = section.width >= section.height and has_own_pressure
    is_strip = not beam.layers and section.shape == RECTANGLE and (is_wide or is_loaded_as_slab)
    document.setdefault("check", {})["member"] = "slab" if is_strip or beam.is_slab else "beam"
    if is_strip:
        return [
            Notice(
                "designed-as-slab",
                'It is designed as a slab strip; set check.member = "beam" if it is not one.',
                "check.member",
            ).stated_as("The member is designed as a slab strip, with no stirrups, and not as a beam.")
        ]
    return []


def _add_cover(document: FileKeys, beam: Beam) -> None:
    """Write the usual cover into a file that gives none, and list it among the assumptions."""
    if beam.file.section.cover is not None:
        return
    cover = "1.5 in" if beam.file.units == "US" else "40 mm"
    document["section"]["cover"] = cover
    project = document.setdefault("project", {})
    project["assumed"] = [*project.get("assumed", ()), f"cover {cover}"]
