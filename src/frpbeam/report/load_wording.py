"""Loads and vehicles in words, as the file gives them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from frpbeam.actions.cases import LOAD_CASES
from frpbeam.actions.vehicles.trains import Train, trains_of
from frpbeam.model.beam import Beam
from frpbeam.model.input.schema import LoadTable
from frpbeam.model.loads import Vehicle
from frpbeam.report.blocks import Block, Facts, Tabular


def extent_text(beam: Beam, start: float, end: float) -> str:
    """Of a bar or a spread load."""
    if start == 0 and end >= beam.length:
        return "full length"
    return f"{beam.units.number(start, 'position')} to {beam.place(end)}"


def _from_to(beam: Beam, kind: str, first: float, last: float | None, times: float = 1.0) -> str:
    if last is None:
        return beam.units.text(first * times, kind)
    return f"{beam.units.number(first * times, kind)} to {beam.units.text(last * times, kind)}"


def _value_text(beam: Beam, load: LoadTable) -> str:
    if load.uniform is not None:
        return _from_to(beam, "line_load", load.uniform, load.uniform_end)
    if load.pressure is not None:
        width, ends = load.tributary_width or beam.section.overall_width, (load.pressure, load.pressure_end)
        per_length = _from_to(beam, "line_load", *ends, width)
        return f"{_from_to(beam, 'pressure', *ends)} × {beam.place(width)} wide = {per_length}"
    if load.moment is not None:
        return f"{beam.units.text(abs(load.moment), 'moment')} {'anti' * (load.moment < 0)}clockwise"
    return beam.units.text(load.point, "force")


def _spread_text(beam: Beam, load: LoadTable) -> str:
    if load.span:
        return f"span {load.span}"
    return extent_text(beam, load.start or 0.0, beam.length if load.end is None else load.end)


def loads_grid(beam: Beam) -> Tabular:
    """Every load of the file. Equal point loads or moments share a row."""
    units = beam.units
    places: dict[tuple[str, str, str, bool], list[str]] = {}
    if beam.self_weight:
        places["dead", "", f"self-weight, {units.text(beam.self_weight, 'line_load')}", False] = [
            "full length"
        ]
    for load in beam.file.loads:
        place = _spread_text(beam, load) if load.at is None else units.number(load.at, "position")
        key = (load.case, load.alternative.strip(), _value_text(beam, load), load.at is not None)
        places.setdefault(key, []).append(place)
    rows = []
    for (case, alternative, value, is_at), found in places.items():
        extents = [f"at {', '.join(found)} {units.label('position')}"] if is_at else found
        rows += [[f"{case} ({LOAD_CASES[case].symbol})", value, extent, alternative] for extent in extents]
    if not beam.self_weight:
        rows.append(["", "self-weight is not included", "", ""])
    count = 4 if any(row[3] for row in rows) else 3
    headers = ["Load case", "Load, downward", "Extent", "Alternative"]
    return Tabular(headers[:count], [row[:count] for row in rows], "l" * count)


def vehicle_name(vehicle: Vehicle) -> str:
    """With its standard, if the user's name hides that."""
    is_renamed = vehicle.standard and vehicle.standard != vehicle.name
    return f"{vehicle.name} ({vehicle.standard})" if is_renamed else vehicle.name


def bare_train(beam: Beam, vehicle: Vehicle) -> Train:
    """A vehicle's own axles, or a standard's main truck, without share or allowance."""
    return trains_of(replace(beam, vehicles=(vehicle._replace(share=1.0, allowance=0.0),)))[0]


def _gaps_text(beam: Beam, train: Train) -> str:
    gaps = []
    for number, (before, after) in enumerate(pairwise(train.offsets), 1):
        ends = (after - before, after - before + (train.slack if number == train.loose else 0))
        gaps.append(" to ".join(dict.fromkeys(beam.units.number(end, "position") for end in ends)))
    return ", ".join(gaps) or "-"


def _axles_text(beam: Beam, train: Train) -> str:
    return ", ".join(beam.units.number(axle, "force") for axle in train.axles)


def _vehicle_text(beam: Beam, vehicle: Vehicle) -> str:
    """A standard's lane load and allowance are read back from its trains."""
    bare = bare_train(beam, vehicle)
    trains = trains_of(replace(beam, vehicles=(vehicle._replace(share=1.0),)))
    lane, allowance = max(train.lane for train in trains), trains[0].axles[0] / bare.axles[0] - 1
    facts = (
        f"axles of {_axles_text(beam, bare)} {beam.units.label('force')}",
        f"dynamic allowance {100 * allowance:.4g}%",
        f"lane load {beam.units.text(lane, 'line_load')}",
        f"share {vehicle.share:.4g}",
    )
    return f"{vehicle_name(vehicle)}: {'; '.join(facts)}"


def vehicle_blocks(beam: Beam) -> Iterator[Block]:
    """Each vehicle as given, then each train of axles as it is applied."""
    if not beam.vehicles:
        return
    units = beam.units
    yield Facts([("Vehicle", _vehicle_text(beam, vehicle)) for vehicle in beam.vehicles])
    columns = (("Axles", "force"), ("Gaps", "position"), ("Lane", "line_load"))
    yield Tabular(
        ["One at a time, with share and allowance", *(units.heading(*column) for column in columns)],
        [
            [
                train.name + (", for hogging" if train.is_for_hogging else ""),
                _axles_text(beam, train),
                _gaps_text(beam, train),
                units.number(train.lane or None, "line_load"),
            ]
            for train in trains_of(beam)
        ],
        "lllr",
    )
