"""Loads and vehicles in words, as the file gives them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from frpbeam.actions.cases import LOAD_CASES
from frpbeam.actions.vehicles.trains import Train, trains_of
from frpbeam.model.beam import Beam
from frpbeam.model.input.schema import LoadTable
from frpbeam.model.loads import Vehicle
from frpbeam.report.blocks import Block, Facts, Tabular


def extent_text(beam: Beam, start: float, end: float) -> str:
    """Return the extent of a bar or a distributed load, such as "1.5 to 4 m" or "full length".

    `start` and `end` are in mm along the beam, and the text is in the beam's own units.
    """
    if start == 0 and end >= beam.length:
        return "full length"
    return f"{beam.units.number(start, 'position')} to {beam.place(end)}"


def _from_to(beam: Beam, kind: str, first: float, last: float | None, times: float = 1.0) -> str:
    """Return a uniform value, or the values at the two ends of a varying load, each multiplied by `times`."""
    if last is None:
        return beam.units.text(first * times, kind)
    return f"{beam.units.number(first * times, kind)} to {beam.units.text(last * times, kind)}"


def _value_text(beam: Beam, load: LoadTable) -> str:
    """Return the size of a load in words. A pressure is shown with its width, and as a line load too."""
    if load.uniform is not None:
        return _from_to(beam, "line_load", load.uniform, load.uniform_end)
    if load.pressure is not None:
        width, ends = load.tributary_width or beam.section.overall_width, (load.pressure, load.pressure_end)
        per_length = _from_to(beam, "line_load", *ends, width)
        return f"{_from_to(beam, 'pressure', *ends)} × {beam.place(width)} wide = {per_length}"
    if load.moment is not None:
        direction = "anticlockwise" if load.moment < 0 else "clockwise"
        return f"{beam.units.text(abs(load.moment), 'moment')} {direction}"
    return beam.units.text(load.point, "force")


def _spread_text(beam: Beam, load: LoadTable) -> str:
    if load.span:
        return f"span {load.span}"
    return extent_text(beam, load.start or 0.0, beam.length if load.end is None else load.end)


class _LikeLoads(NamedTuple):
    """What loads must share to be listed together."""

    case: str
    alternative: str
    value: str
    is_at_a_point: bool


def _places_of_like_loads(beam: Beam) -> dict[_LikeLoads, list[str]]:
    """Return the places or the extents of each group of like loads, beginning with the self-weight."""
    units = beam.units
    places = {}
    if beam.self_weight:
        value = f"self-weight, {units.text(beam.self_weight, 'line_load')}"
        places[_LikeLoads("dead", "", value, False)] = ["full length"]
    for load in beam.file.loads:
        place = _spread_text(beam, load) if load.at is None else units.number(load.at, "position")
        like = _LikeLoads(load.case, load.alternative.strip(), _value_text(beam, load), load.at is not None)
        places.setdefault(like, []).append(place)
    return places


def loads_grid(beam: Beam) -> Tabular:
    """Return the table of every load of the file. Equal point loads or moments share a row."""
    rows = []
    for like, places in _places_of_like_loads(beam).items():
        if like.is_at_a_point:
            places = [f"at {', '.join(places)} {beam.units.label('position')}"]
        for extent in places:
            rows.append(
                [f"{like.case} ({LOAD_CASES[like.case].symbol})", like.value, extent, like.alternative]
            )
    if not beam.self_weight:
        rows.append(["", "self-weight is not included", "", ""])
    headers = ["Load case", "Load, downward", "Extent"]
    if any(alternative for *_, alternative in rows):
        return Tabular([*headers, "Alternative"], rows, "llll")
    return Tabular(headers, [row[:-1] for row in rows], "lll")


def vehicle_name(vehicle: Vehicle) -> str:
    """Return a vehicle's name, with the standard loading that it uses in brackets if the two names differ."""
    is_renamed = vehicle.standard and vehicle.standard != vehicle.name
    return f"{vehicle.name} ({vehicle.standard})" if is_renamed else vehicle.name


def bare_train(beam: Beam, vehicle: Vehicle) -> Train:
    """Return a vehicle's axle loads and positions as given, or those of a standard vehicle's main truck.

    The loads are not multiplied by this beam's share of the vehicle, or by the dynamic allowance.
    """
    return trains_of(replace(beam, vehicles=(vehicle._replace(share=1.0, allowance=0.0),)))[0]


def _gaps_text(beam: Beam, train: Train) -> str:
    """Return the gaps between a train's axles, with the range of a gap that may vary."""
    gaps = []
    for number, (before, after) in enumerate(pairwise(train.offsets), 1):
        ends = [after - before]
        if number == train.loose:
            ends.append(after - before + train.slack)
        gaps.append(" to ".join(dict.fromkeys(beam.units.number(end, "position") for end in ends)))
    return ", ".join(gaps) or "-"


def _axles_text(beam: Beam, train: Train) -> str:
    return ", ".join(beam.units.number(axle, "force") for axle in train.axles)


def _vehicle_text(beam: Beam, vehicle: Vehicle) -> str:
    """Return a vehicle in words. A standard's lane load and allowance are read back from its trains."""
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
    """Yield each vehicle as it was given, and then a table of the sets of axle loads that are applied.

    A standard vehicle may stand for several sets, such as a truck and a tandem. A beam with no vehicles
    yields nothing.
    """
    if not beam.vehicles:
        return
    units = beam.units
    yield Facts([("Vehicle", _vehicle_text(beam, vehicle)) for vehicle in beam.vehicles])
    columns = (("Axles", "force"), ("Gaps", "position"), ("Lane", "line_load"))
    headers = ["One at a time, with share and allowance", *(units.heading(*column) for column in columns)]
    rows = []
    for train in trains_of(beam):
        name = f"{train.name}, for hogging" if train.is_for_hogging else train.name
        lane = units.number(train.lane or None, "line_load")
        rows.append([name, _axles_text(beam, train), _gaps_text(beam, train), lane])
    yield Tabular(headers, rows, "lllr")
