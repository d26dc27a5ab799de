"""Turn a beam file's keys into a `Beam`, checking how its parts fit together."""

import copy
from collections.abc import Mapping
from itertools import chain
from typing import Any

from frpbeam.model.beam import Beam, Concrete
from frpbeam.model.errors import InputError
from frpbeam.model.input.build_loads import (
    build_loads,
    build_supports,
    build_vehicles,
    check_free_ends,
    with_weak_restraints_as_pins,
)
from frpbeam.model.input.build_reinforcement import build_bar_entries, build_spaced_bars, build_stirrups
from frpbeam.model.input.builder import Builder
from frpbeam.model.input.parse import parse
from frpbeam.model.input.plausibility import unusual_value_notices
from frpbeam.model.input.schema import BeamFile
from frpbeam.model.notice import Notice
from frpbeam.model.unit_names import INCH, PSI

_UNSYMMETRICAL = Notice(
    "unsymmetrical-section",
    "The section is not symmetrical about a vertical axis, and is taken as held against sideways bending "
    "and twisting, as by a slab. If it is free, it is weaker and softer than this says.",
)


def build_beam(document: Mapping[str, Any]) -> Beam:
    """Return the `Beam` that a beam file's keys describe, or raise `InputError` with every fault in them."""
    file, reading = parse(document)
    builder = Builder(file, reading.problems, has_beam="beam" in reading.plain)
    section = builder.section
    spans = file.beam.spans if file.beam else ()
    supports, bearings = build_supports(builder)
    builder.add_faces(bearings)
    stirrups = build_stirrups(builder)
    bar_entries = build_bar_entries(builder, stirrups)
    loads = build_loads(builder)
    check_free_ends(builder, bearings, loads, sum(spans))
    vehicles = build_vehicles(builder)
    side_bars = build_spaced_bars(builder, "side_bars", file.side_bars)
    flange_bars = build_spaced_bars(builder, "flange_bars", file.flange_bars)
    if flange_bars and section and not (section.top.thickness or section.bottom.thickness):
        builder.fault("flange_bars", 'belongs to a flange; set section.shape = "tee", or remove it')
    transverse_bars = build_spaced_bars(builder, "transverse_bars", file.transverse_bars)
    _check_concrete_law(builder)
    if builder.problems or section is None:
        raise InputError(builder.problems)

    if file.units == "US":
        file = _with_us_defaults(file)
    concrete = Concrete.of(file.concrete.fc, file.concrete.modulus, file.concrete.tensile_strength)
    rigidity = concrete.modulus * section.gross.inertia
    supports, bearings = with_weak_restraints_as_pins(builder, supports, bearings, rigidity)
    self_weight = 0.0
    if file.beam and file.beam.self_weight:
        self_weight = section.area * file.concrete.unit_weight
    notices = [*reading.notices, *builder.notices]
    if not section.is_symmetric:
        notices.append(_UNSYMMETRICAL)
    notices += unusual_value_notices(file, section, bar_entries, stirrups)
    return Beam(
        name=file.name,
        notices=tuple(notices),
        concrete=concrete,
        section=section,
        layers=tuple(chain.from_iterable(bar_entries)),
        stirrups=stirrups,
        side_bars=side_bars,
        flange_bars=flange_bars,
        transverse_bars=transverse_bars,
        spans=spans,
        supports=supports,
        bearings=bearings,
        loads=tuple(loads),
        vehicles=vehicles,
        is_slab=builder.is_slab,
        is_inch_pound=file.units == "US",
        self_weight=self_weight,
        file=file,
        _document=_copied(dict(document)),
        _settled=reading.settled,
    )


def _copied(value: Any) -> Any:
    """Return a deep copy, several times faster than `deepcopy` on plain tables."""
    if type(value) is dict:
        return {key: _copied(item) for key, item in value.items()}
    if type(value) is list:
        return [_copied(item) for item in value]
    if type(value) in (str, int, float, bool):
        return value
    return copy.deepcopy(value)


def _with_us_defaults(file: BeamFile) -> BeamFile:
    """Return the file with round inch-pound values for the unit weight and the aggregate, if left out."""
    concrete, check = file.concrete, file.check
    if "unit_weight" not in concrete.model_fields_set:
        concrete = concrete.model_copy(update={"unit_weight": 150 * PSI / (1728 * INCH)})  # 150 pcf
    if "aggregate_size" not in check.model_fields_set:
        check = check.model_copy(update={"aggregate_size": 0.75 * INCH})
    return file.model_copy(update={"concrete": concrete, "check": check})


def _check_concrete_law(builder: Builder) -> None:
    """Refuse a crushing strain that is past the last point of the user's own compression law."""
    settings = builder.file.analysis
    if settings and not isinstance(settings.concrete_law, str):
        last = settings.concrete_law[-1][0]
        if (settings.crushing_strain or last) > last:
            builder.fault(
                "analysis.crushing_strain", f"is past the law's last point, {last:g}; extend the law"
            )
