"""Turn a beam file's keys into a `Beam`, checking how its parts fit together."""

import copy
from collections.abc import Mapping
from typing import Any

from frpbeam.model.beam import Beam, Concrete
from frpbeam.model.errors import InputError
from frpbeam.model.input.build_loads import (
    build_load,
    build_supports,
    build_vehicle,
    check_alternatives,
    check_free_ends,
    without_idle_restraints,
)
from frpbeam.model.input.build_reinforcement import build_layers, build_spaced_bars, build_stirrups
from frpbeam.model.input.builder import Builder
from frpbeam.model.input.parse import parse
from frpbeam.model.input.plausibility import likely_slips
from frpbeam.model.input.schema import BeamFile
from frpbeam.model.notice import Notice
from frpbeam.model.unit_names import INCH, PSI

_UNSYMMETRICAL = Notice(
    "unsymmetrical-section",
    "The section is not symmetrical about a vertical axis, and is taken as held against sideways bending "
    "and twisting, as by a slab. If it is free, it is weaker and softer than this says.",
)


def build_beam(document: Mapping[str, Any]) -> Beam:
    """Raises `InputError` with every fault."""
    file, reading = parse(document)
    problems = reading.problems
    builder = Builder(file, problems, has_beam="beam" in reading.plain)
    spans = file.beam.spans if file.beam else ()
    supports, bearings = build_supports(builder, file.beam) if file.beam else ((), ())
    builder.add_faces(bearings)
    section = builder.section
    stirrups = build_stirrups(builder)
    entries = [build_layers(builder, f"bars[{n}]", t, stirrups) for n, t in enumerate(file.bars, 1) if t]
    top_width = section.overall_width if section else 0.0
    loads = [
        load
        for n, table in enumerate(file.loads, 1)
        if table
        for load in build_load(builder, f"loads[{n}]", table, top_width)
    ]
    check_alternatives(builder, loads)
    check_free_ends(builder, bearings, loads, sum(spans))
    vehicles = [build_vehicle(builder, n, table) for n, table in enumerate(file.vehicles, 1) if table]
    side_bars = build_spaced_bars(builder, "side_bars", file.side_bars)
    flange_bars = build_spaced_bars(builder, "flange_bars", file.flange_bars)
    if flange_bars and section and not (section.top.thickness or section.bottom.thickness):
        builder.fault("flange_bars", 'belongs to a flange; set section.shape = "tee", or remove it')
    transverse_bars = build_spaced_bars(builder, "transverse_bars", file.transverse_bars)
    _check_law(builder)
    if problems or section is None:
        raise InputError(problems)
    file = _with_us_defaults(file) if file.units == "US" else file
    given = file.concrete
    concrete = Concrete.of(given.fc, given.modulus, given.tensile_strength)
    supports, bearings = without_idle_restraints(
        builder, supports, bearings, concrete.modulus * section.gross.inertia
    )
    return Beam(
        name=file.name,
        notices=(
            *reading.notices,
            *builder.notices,
            *([] if section.is_symmetric else [_UNSYMMETRICAL]),
            *likely_slips(file, section, entries, stirrups, spans),
        ),
        concrete=concrete,
        section=section,
        layers=tuple(layer for entry in entries for layer in entry),
        stirrups=stirrups,
        side_bars=side_bars,
        flange_bars=flange_bars,
        transverse_bars=transverse_bars,
        spans=spans,
        supports=supports,
        bearings=bearings,
        loads=tuple(loads),
        vehicles=tuple(vehicles),
        is_slab=builder.is_slab,
        is_inch_pound=file.units == "US",
        self_weight=section.area * given.unit_weight if file.beam and file.beam.self_weight else 0.0,
        file=file,
        _document=_copied(dict(document)),
        _settled=reading.settled,
    )


def _copied(value: Any) -> Any:
    """A deep copy, several times faster on plain tables."""
    if type(value) is dict:
        return {key: _copied(item) for key, item in value.items()}
    if type(value) is list:
        return [_copied(item) for item in value]
    return value if type(value) in (str, int, float, bool) else copy.deepcopy(value)


def _with_us_defaults(file: BeamFile) -> BeamFile:
    """Round inch-pound values, for those that the file leaves to us."""
    usual = {"concrete": ("unit_weight", 150 * PSI / (1728 * INCH)), "check": ("aggregate_size", 0.75 * INCH)}
    tables = {
        name: table.model_copy(update={key: value})
        for name, (key, value) in usual.items()
        if key not in (table := getattr(file, name)).model_fields_set
    }
    return file.model_copy(update=tables)


def _check_law(builder: Builder) -> None:
    settings = builder.file.analysis
    if settings and not isinstance(settings.concrete_law, str):
        last = settings.concrete_law[-1][0]
        if (settings.crushing_strain or last) > last:
            builder.fault(
                "analysis.crushing_strain", f"is past the law's last point, {last:g}; extend the law"
            )
