"""Turn the keys of supports, loads and vehicles into their parts of a `Beam`."""

import math
from collections.abc import Sequence

from frpbeam.model.errors import quoted
from frpbeam.model.input.builder import Builder
from frpbeam.model.input.schema import LoadTable, SupportTable, VehicleTable
from frpbeam.model.loads import MOST_CHOICES, PLAIN_BEARINGS, Bearing, Load, Vehicle
from frpbeam.model.notice import Notice
from frpbeam.model.units import Units

# A rotational spring is taken as a pin if it has less than this share of the stiffness of an uncracked
# span. Once the span has cracked, the share is about a hundredth.
_NEGLIGIBLE_FIXITY = 0.001
_LOAD_KINDS = ("uniform", "pressure", "point", "moment")
_KIND_OF_KEY = {"uniform_end": "uniform", "pressure_end": "pressure", "tributary_width": "pressure"}


def build_supports(builder: Builder) -> tuple[tuple[str, ...], tuple[Bearing, ...]]:
    """Return the type of each support of a beam file, and each one's width, stiffnesses and settlement.

    A type is "pin", "fixed" or "free". Both tuples run from left to right, and are empty if the file has no
    valid [beam]. `builder` holds the file, and faults are recorded in it and not raised.
    """
    table = builder.file.beam
    if not table:
        return (), ()
    if table.supports is None:
        kinds = ("pin",) * (len(table.spans) + 1)
        bearings = tuple(PLAIN_BEARINGS[kind] for kind in kinds)
    else:
        kinds = tuple(support.type for support in table.supports)
        bearings = tuple(
            _bearing(builder, f"beam.supports[{number}]", support)
            for number, support in enumerate(table.supports, 1)
        )
    _check_supports(builder, table.spans, kinds, bearings)
    return kinds, bearings


def _check_supports(
    builder: Builder, spans: tuple[float, ...], kinds: tuple[str, ...], bearings: tuple[Bearing, ...]
) -> None:
    """Refuse supports that do not match the spans, or on which the beam would not stand."""
    needed = len(spans) + 1
    if not spans:
        builder.fault("beam.spans", 'is empty; give at least one, as in ["6 m"]')
    elif len(kinds) != needed:
        builder.fault("beam.supports", f"has {len(kinds)} entries; {len(spans)} span(s) need {needed}")
    elif sum(b.holds for b in bearings) < 2 and not any(b.clamps for b in bearings):
        advice = "the beam needs two supports, or one that is fixed or has a rotational stiffness"
        builder.fault("beam.supports", f"make a mechanism; {advice}")
    elif "free" in kinds[1:-1]:
        builder.fault("beam.supports", 'only an end may be "free"; join the two spans into one')
    else:
        _check_widths(builder, spans, bearings)
    for number, bearing in enumerate(bearings[1:-1], 2):
        if bearing.embedment is not None:
            builder.fault(
                f"beam.supports[{number}].embedment", 'belongs to an end; here, give the bars "from" and "to"'
            )


def _bearing(builder: Builder, key: str, table: SupportTable) -> Bearing:
    """Return how one support holds the beam: as its type does, but for the values that it gives."""
    given = {name: value for name in Bearing._fields if (value := getattr(table, name)) is not None}
    if table.type == "free":
        embedment = given.pop("embedment", None)
        for name in given:
            builder.fault(f"{key}.{name}", 'has no meaning at a free end; remove it, or set type = "pin"')
        return PLAIN_BEARINGS["free"]._replace(embedment=embedment)
    if given.get("stiffness") == 0:
        advice = 'give a stiffness above zero, or make an end "free"'
        builder.fault(f"{key}.stiffness", f"holds nothing, and may make a mechanism; {advice}")
        del given["stiffness"]
    return PLAIN_BEARINGS[table.type]._replace(**given)


def check_free_ends(
    builder: Builder, bearings: tuple[Bearing, ...], loads: list[Load], length: float
) -> None:
    """Record a fault in `builder` for a bar embedment that is given at a free end with no applied moment.

    A moment there shows that the bars have another member to enter. `bearings` are the supports and free ends
    from left to right, and `length` is that of the whole beam, in mm.
    """
    if not bearings:
        return
    moment_places = [load.start for load in loads if load.is_moment]
    possible_moments = [table for table in builder.file.loads if table is None or table.moment is not None]
    if len(possible_moments) > len(moment_places):
        return  # a load with a fault of its own may be the moment at the tip
    for number, tip in ((1, 0.0), (len(bearings), length)):
        bearing = bearings[number - 1]
        takes_a_moment = any(abs(place - tip) < 1e-6 for place in moment_places)
        if bearing.embedment is not None and not bearing.holds and not takes_a_moment:
            message = _no_moment_at_tip(builder.units, tip, moment_places)
            builder.fault(f"beam.supports[{number}].embedment", message)


def _no_moment_at_tip(units: Units, tip: float, moment_places: list[float]) -> str:
    """Return the message for an embedment at a free end where no moment is applied."""
    if not moment_places:
        return 'has no meaning at a free end with no applied moment; remove it, or set type = "pin"'
    nearest = min(moment_places, key=lambda place: abs(place - tip))
    digits = 9  # so that a moment that is typed at the printed place lands on the tip
    return (
        f"needs an applied moment at the free end, which is at {units.text(tip, 'position', digits)}, "
        f"but the nearest applied moment is at {units.text(nearest, 'position', digits)}; "
        "if that moment belongs at the free end, move it there"
    )


def _check_widths(builder: Builder, spans: tuple[float, ...], bearings: tuple[Bearing, ...]) -> None:
    """Refuse supports that leave no clear span, or one that is wider than a span between two supports."""
    for number, (span, left, right) in enumerate(zip(spans, bearings, bearings[1:]), 1):
        leaves_no_span = (left.width + right.width) / 2 > span - 1
        is_wider_than_span = left.holds and right.holds and max(left.width, right.width) > span
        if leaves_no_span or is_wider_than_span:
            wider = number + 1 if right.width > left.width else number
            builder.fault(
                f"beam.supports[{wider}].width",
                f"is too wide for span {number}; check it, and give spans between support centres",
            )


def build_loads(builder: Builder) -> list[Load]:
    """Return the unfactored loads of a beam file's [[loads]], in N and mm, without the self-weight.

    A pressure becomes a load per length, and a linear load that changes sign becomes two loads. `builder`
    holds the file, and faults are recorded in it and not raised.
    """
    loads = []
    for number, table in enumerate(builder.file.loads, 1):
        if table:
            loads += _loads_of_entry(builder, f"loads[{number}]", table)
    _check_alternatives(builder, loads)
    return loads


def _loads_of_entry(builder: Builder, key: str, table: LoadTable) -> list[Load]:
    """Return the loads that one entry gives; none if it cannot be placed."""
    kinds = [name for name in _LOAD_KINDS if getattr(table, name) is not None]
    if len(kinds) != 1:
        builder.fault(key, "needs exactly one of uniform, pressure, point and moment")
        return []
    (kind,) = kinds
    for name, owner in _KIND_OF_KEY.items():
        if getattr(table, name) is not None and kind != owner:
            builder.fault(f"{key}.{name}", f"belongs with {owner}, and this load has {kind}; remove one")
    unplaced = Load(
        case=table.case,
        value=getattr(table, kind),
        start=0.0,
        end=0.0,
        is_moment=kind == "moment",
        alternative=table.alternative.strip().lower(),
    )
    if kind in ("point", "moment"):
        return _concentrated(builder, key, table, unplaced)
    return _distributed(builder, key, table, unplaced)


def _concentrated(builder: Builder, key: str, table: LoadTable, load: Load) -> list[Load]:
    """Return a point load or an applied moment at its place; nothing if it is wrongly placed."""
    if table.at is None or table.span or table.start is not None or table.end is not None:
        noun = "moment" if load.is_moment else "point load"
        builder.fault(f"{key}.at", f'a {noun} is placed by "at" alone, from the left end: at = "3 m"')
        return []
    at = builder.place(f"{key}.at", table.at)
    return [load._replace(start=at, end=at)]


def _distributed(builder: Builder, key: str, table: LoadTable, load: Load) -> list[Load]:
    """Return a line load or a pressure as loads per length; nothing if it is wrongly placed."""
    nodes = builder.nodes
    has_extent = table.start is not None or table.end is not None
    if table.at is not None or (table.span and has_extent):
        builder.fault(key, 'a uniform load is placed by "span", or by "from" and "to", or covers the beam')
        return []
    if not (table.span and nodes):
        start, end = builder.extent(key, table)
    elif table.span < len(nodes):
        start, end = nodes[table.span - 1], nodes[table.span]
    else:
        builder.fault(f"{key}.span", f"is off the beam; give a span from 1 to {len(nodes) - 1}")
        return []
    first, last, width = load.value, table.uniform_end, 1.0
    if table.pressure is not None:
        section_width = builder.section.overall_width if builder.section else 0.0
        last, width = table.pressure_end, table.tributary_width or section_width
    load = load._replace(value=first * width, start=start, end=end)
    if last is None:
        return [load]
    return _split_at_zero(builder, key, load._replace(rise=(last - first) * width))


def _split_at_zero(builder: Builder, key: str, load: Load) -> list[Load]:
    """Return a linear load as two where it changes sign, and else as it is."""
    if not (builder.nodes and load.is_spread and load.value * (load.value + load.rise) < 0):
        return [load]
    zero = builder.place(key, load.start - load.value / load.slope)
    pieces = (
        load._replace(end=zero, rise=-load.value),
        load._replace(value=0.0, start=zero, rise=load.value + load.rise),
    )
    return [piece for piece in pieces if piece.is_spread]


def _check_alternatives(builder: Builder, loads: Sequence[Load]) -> None:
    """Refuse loads that have too many ways to choose one alternative from each case."""
    names_by_case: dict[str, set[str]] = {}
    for load in loads:
        if load.alternative:
            names_by_case.setdefault(load.case, set()).add(load.alternative)
    count = math.prod(len(names) for names in names_by_case.values())
    if count > MOST_CHOICES:
        builder.fault(
            "loads", f"have {count} choices of alternatives, over the limit of {MOST_CHOICES}; use fewer"
        )


def build_vehicles(builder: Builder) -> tuple[Vehicle, ...]:
    """Return the moving load of each entry of a beam file's [[vehicles]] that meets the schema.

    `builder` holds the file, and faults are recorded in it and not raised.
    """
    entries = enumerate(builder.file.vehicles, 1)
    return tuple(_vehicle(builder, number, table) for number, table in entries if table)


def _vehicle(builder: Builder, number: int, table: VehicleTable) -> Vehicle:
    """Return one vehicle, and refuse it unless it is either a standard one or has axles and gaps."""
    key = f"vehicles[{number}]"
    axles, gaps = table.axles or (), table.gaps or ()
    if table.standard and (axles or gaps):
        builder.fault(
            f"{key}.standard", f"{quoted(table.standard)} has its own axles; keep it, or axles and gaps"
        )
    elif not (table.standard or axles):
        builder.fault(f"{key}.axles", 'is missing; give them, as ["35 kN", "145 kN"], or standard = "hl-93"')
    elif axles and len(gaps) != len(axles) - 1:
        builder.fault(f"{key}.gaps", f"has {len(gaps)} entries; {len(axles)} axle(s) need {len(axles) - 1}")
    if not builder.nodes:
        builder.place(key, 0.0)  # only to report a missing [beam]
    name = table.name or table.standard or f"vehicle {number}"
    return Vehicle(name, table.standard, axles, gaps, table.lane, table.dynamic_allowance, table.share)


def with_weak_restraints_as_pins(
    builder: Builder, supports: tuple[str, ...], bearings: tuple[Bearing, ...], rigidity: float
) -> tuple[tuple[str, ...], tuple[Bearing, ...]]:
    """Return `supports` and `bearings` with each negligible rotational spring replaced by a pin.

    `supports` are the types of the supports, and `bearings` hold their stiffnesses. A spring is negligible
    below 0.1% of 3 EI / L, where EI is `rigidity` (Ec Ig, in N·mm²) and L is the longest span. A spring that
    the beam needs in order to stand is always kept. Each change adds a warning to `builder`.
    """
    if sum(bearing.holds for bearing in bearings) < 2 or not builder.file.beam:
        return supports, bearings
    softest = _NEGLIGIBLE_FIXITY * 3 * rigidity / max(builder.file.beam.spans)
    kinds, found = list(supports), list(bearings)
    for number, bearing in enumerate(bearings):
        if bearing.holds and 0 < bearing.rotational_stiffness < softest:
            kinds[number], found[number] = "pin", bearing._replace(rotational_stiffness=0.0)
            key = f"beam.supports[{number + 1}].rotational_stiffness"
            message = (
                f"this takes under {_NEGLIGIBLE_FIXITY:.1%} of the moment of a fixed end, "
                "so the support is taken as a pin."
            )
            builder.notices.append(Notice.on_key("restraint-taken-as-pin", key, message))
    return tuple(kinds), tuple(found)
