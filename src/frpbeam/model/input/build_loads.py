"""Turn the keys of supports, loads and vehicles into their parts of a `Beam`."""

import math
from collections.abc import Iterator
from typing import Protocol

from frpbeam.model.errors import quoted
from frpbeam.model.input.builder import Builder
from frpbeam.model.input.schema import BeamTable, LoadTable, SupportTable, VehicleTable
from frpbeam.model.loads import MOST_CHOICES, PLAIN_BEARINGS, Bearing, Load, Vehicle
from frpbeam.model.notice import Notice
from frpbeam.model.units import Units


class Site(Protocol):
    """The beam in the making."""

    nodes: list[float]

    def fault(self, key: str, message: str) -> None: ...

    def place(self, key: str, x: float) -> float: ...

    def extent(self, key: str, table: LoadTable) -> tuple[float, float]: ...


_IDLE_FIXITY = 0.001  # of an uncracked span's own stiffness; cracking makes that about a hundredth


def build_supports(site: Site, table: BeamTable) -> tuple[tuple[str, ...], tuple[Bearing, ...]]:
    """The kind of each support, and how it holds."""
    ends = len(table.spans) + 1
    if table.supports is None:
        kinds, bearings = ("pin",) * ends, (PLAIN_BEARINGS["pin"],) * ends
    else:
        kinds = tuple(support.type for support in table.supports)
        bearings = tuple(_bearing(site, f"beam.supports[{n}]", s) for n, s in enumerate(table.supports, 1))
    if not table.spans:
        site.fault("beam.spans", 'is empty; give at least one, as in ["6 m"]')
    elif len(kinds) != ends:
        site.fault("beam.supports", f"has {len(kinds)} entries; {ends - 1} span(s) need {ends}")
    elif sum(b.holds for b in bearings) < 2 and not any(b.clamps for b in bearings):
        advice = "the beam needs two supports, or one that is fixed or has a rotational stiffness"
        site.fault("beam.supports", f"make a mechanism; {advice}")
    elif "free" in kinds[1:-1]:
        site.fault("beam.supports", 'only an end may be "free"; join the two spans into one')
    else:
        _check_widths(site, table.spans, bearings)
    for number, bearing in enumerate(bearings[1:-1], 2):
        if bearing.embedment is not None:
            site.fault(
                f"beam.supports[{number}].embedment", 'belongs to an end; here, give the bars "from" and "to"'
            )
    return kinds, bearings


def _bearing(site: Site, key: str, table: SupportTable) -> Bearing:
    given = {name: value for name in Bearing._fields if (value := getattr(table, name)) is not None}
    if table.type == "free":
        embedment = given.pop("embedment", None)
        for name in given:
            site.fault(f"{key}.{name}", 'has no meaning at a free end; remove it, or set type = "pin"')
        return PLAIN_BEARINGS["free"]._replace(embedment=embedment)
    if given.get("stiffness") == 0:
        advice = 'give a stiffness above zero, or make an end "free"'
        site.fault(f"{key}.stiffness", f"holds nothing, and may make a mechanism; {advice}")
        del given["stiffness"]
    return PLAIN_BEARINGS[table.type]._replace(**given)


def check_free_ends(
    builder: Builder, bearings: tuple[Bearing, ...], loads: list[Load], length: float
) -> None:
    """Refuse an embedment at a free end, unless a moment there shows that the bars have a member to enter."""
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


def _check_widths(site: Site, spans: tuple[float, ...], bearings: tuple[Bearing, ...]) -> None:
    for number, (span, left, right) in enumerate(zip(spans, bearings, bearings[1:]), 1):
        widest = max(left.width, right.width)
        if (left.width + right.width) / 2 > span - 1 or (left.holds and right.holds and widest > span):
            key = f"beam.supports[{number + (right.width > left.width)}].width"
            site.fault(
                key, f"is too wide for span {number}; check it, and give spans between support centres"
            )


def build_load(site: Site, key: str, table: LoadTable, top_width: float) -> Iterator[Load]:
    """Two loads where a linear one changes sign."""
    kinds = [name for name in ("uniform", "pressure", "point", "moment") if getattr(table, name) is not None]
    if len(kinds) != 1:
        site.fault(key, "needs exactly one of uniform, pressure, point and moment")
        return
    (kind,) = kinds
    for name, owner in (
        ("uniform_end", "uniform"),
        ("pressure_end", "pressure"),
        ("tributary_width", "pressure"),
    ):
        if getattr(table, name) is not None and kind != owner:
            site.fault(f"{key}.{name}", f"belongs with {owner}, and this load has {kind}; remove one")
    load = Load(
        table.case, getattr(table, kind), 0.0, 0.0, 0.0, kind == "moment", table.alternative.strip().lower()
    )
    has_extent = table.start is not None or table.end is not None
    if kind in ("point", "moment"):
        if table.at is None or table.span or has_extent:
            noun = "point load" if kind == "point" else "moment"
            site.fault(f"{key}.at", f'a {noun} is placed by "at" alone, from the left end: at = "3 m"')
        else:
            at = site.place(f"{key}.at", table.at)
            yield load._replace(start=at, end=at)
    elif table.at is not None or (table.span and has_extent):
        site.fault(key, 'a uniform load is placed by "span", or by "from" and "to", or covers the beam')
    elif table.span and site.nodes and table.span >= len(site.nodes):
        site.fault(f"{key}.span", f"is off the beam; give a span from 1 to {len(site.nodes) - 1}")
    else:
        start, end = (
            site.nodes[table.span - 1 : table.span + 1]
            if table.span and site.nodes
            else site.extent(key, table)
        )
        width = (table.tributary_width or top_width) if kind == "pressure" else 1.0
        first, last = load.value, getattr(table, f"{kind}_end")
        load = load._replace(value=first * width, start=start, end=end)
        yield from [load] if last is None else _linear(site, key, load._replace(rise=(last - first) * width))


def _linear(site: Site, key: str, load: Load) -> list[Load]:
    if not (site.nodes and load.is_spread and load.value * (load.value + load.rise) < 0):
        return [load]
    zero = site.place(key, load.start - load.value / load.slope)
    pieces = (
        load._replace(end=zero, rise=-load.value),
        load._replace(value=0.0, start=zero, rise=load.value + load.rise),
    )
    return [piece for piece in pieces if piece.is_spread]


def check_alternatives(site: Site, loads: list[Load]) -> None:
    names: dict[str, set[str]] = {}
    for load in (load for load in loads if load.alternative):
        names.setdefault(load.case, set()).add(load.alternative)
    if (count := math.prod(map(len, names.values()))) > MOST_CHOICES:
        site.fault(
            "loads", f"have {count} choices of alternatives, over the limit of {MOST_CHOICES}; use fewer"
        )


def build_vehicle(site: Site, number: int, table: VehicleTable) -> Vehicle:
    key = f"vehicles[{number}]"
    axles, gaps = table.axles or (), table.gaps or ()
    if table.standard and (axles or gaps):
        site.fault(
            f"{key}.standard", f"{quoted(table.standard)} has its own axles; keep it, or axles and gaps"
        )
    elif not (table.standard or axles):
        site.fault(f"{key}.axles", 'is missing; give them, as ["35 kN", "145 kN"], or standard = "hl-93"')
    elif axles and len(gaps) != len(axles) - 1:
        site.fault(f"{key}.gaps", f"has {len(gaps)} entries; {len(axles)} axle(s) need {len(axles) - 1}")
    if not site.nodes:
        site.place(key, 0.0)
    name = table.name or table.standard or f"vehicle {number}"
    return Vehicle(name, table.standard, axles, gaps, table.lane, table.dynamic_allowance, table.share)


def without_idle_restraints(
    builder: Builder, supports: tuple[str, ...], bearings: tuple[Bearing, ...], rigidity: float
) -> tuple[tuple[str, ...], tuple[Bearing, ...]]:
    """Return the supports with any restraint that takes next to no moment made a plain pin.

    `rigidity` is Ec Ig. A restraint that the beam needs in order to stand is always kept.
    """
    if sum(bearing.holds for bearing in bearings) < 2 or not builder.file.beam:
        return supports, bearings
    softest = _IDLE_FIXITY * 3 * rigidity / max(builder.file.beam.spans)
    kinds, found = list(supports), list(bearings)
    for number, bearing in enumerate(bearings):
        if bearing.holds and 0 < bearing.rotational_stiffness < softest:
            kinds[number], found[number] = "pin", bearing._replace(rotational_stiffness=0.0)
            key = f"beam.supports[{number + 1}].rotational_stiffness"
            message = (
                f"this takes under {_IDLE_FIXITY:.1%} of the moment of a fixed end, "
                "so the support is taken as a pin."
            )
            builder.notices.append(Notice.on_key("restraint-taken-as-pin", key, message))
    return tuple(kinds), tuple(found)
