"""The kinds of load, and the parts that each is cut into so that opposing loads never cancel."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from typing import NamedTuple

from frpbeam.mechanics.member.load_direction import DOWN, UP, bearing_direction
from frpbeam.model.beam import Beam
from frpbeam.model.loads import Load


class LoadCase(NamedTuple):
    """A kind of load. A permanent one is wholly sustained, and is not counted in live-load deflection."""

    symbol: str
    noun: str
    is_permanent: bool
    is_patterned: bool = False  # whether it may stand on some spans and not on others
    may_be_absent: bool = True


SETTLEMENT = "settlement"
LOAD_CASES = {
    "dead": LoadCase("D", "dead load", True, may_be_absent=False),
    "surfacing": LoadCase("DW", "surfacing", True, may_be_absent=False),
    "water": LoadCase("F", "water", True),
    "earth": LoadCase("H", "earth", True, may_be_absent=False),
    "live": LoadCase("L", "live load", False, True),
    "roof-live": LoadCase("Lr", "roof live load", False, True),
    "snow": LoadCase("S", "snow", False, True),
    "wind": LoadCase("W", "wind", False),
    SETTLEMENT: LoadCase("T", "settlement", False),
}
Choice = dict[str, str]  # an alternative for each case that has some
_LEAST_STEP = 0.01  # of a spread load; a smaller change does not cut it, or a negligible load would


class Part(NamedTuple):
    """A set of loads that take one factor together. A vehicle or a settlement is a part with no loads.

    A part `opposes_weight` unless it is a force that presses the member onto its supports.
    """

    case: str
    alternative: str = ""
    loads: tuple[Load, ...] = ()
    is_vehicle: bool = False
    opposes_weight: bool = False

    @property
    def is_permanent(self) -> bool:
        """Whether this group of loads is permanent (dead, surfacing, water or earth), so wholly sustained."""
        return LOAD_CASES[self.case].is_permanent

    @property
    def may_be_absent(self) -> bool:
        """Whether this group of loads is left off where it would relieve, as live load is.

        It is false only for dead load, surfacing and earth pressure.
        """
        return LOAD_CASES[self.case].may_be_absent

    def acts_in(self, choice: Choice) -> bool:
        """Say whether this group of loads acts, when one alternative is chosen for each load case.

        `choice` maps a load case to the name of its chosen alternative, such as one direction of wind. A
        group that belongs to no alternative always acts.
        """
        return self.alternative in ("", choice.get(self.case))


def vehicle_parts(beam: Beam) -> list[Part]:
    """Return two live-load entries that stand for the beam's vehicles; an empty list if it has none.

    A `Part` is a group of loads that take one factor together. These two hold no loads: they keep a place for
    the vehicles' largest effect, and for their least.
    """
    if not beam.vehicles:
        return []
    part = Part("live", is_vehicle=True, opposes_weight=bearing_direction(beam) != DOWN)
    return [part, part]


def choices_of(loads: Iterable[Load]) -> list[Choice]:
    """Return every way to choose one alternative from each load case that has alternatives.

    Alternatives are named sets of loads that never act together, such as two directions of wind. Each choice
    maps a load case to the chosen name. With no alternatives, the list holds one empty choice.
    """
    names: dict[str, dict[str, None]] = {}
    for load in loads:
        if load.alternative:
            names.setdefault(load.case, {})[load.alternative] = None
    return [dict(zip(names, picked)) for picked in product(*names.values())]


def sustained_share(beam: Beam, case: str) -> float:
    """Return the share of a load case, from 0 to 1, that stays on in the long term.

    `case` is its name, such as "live". Permanent loads and settlement give 1, and the beam's file sets the
    share of each other case.
    """
    settings = beam.file.check
    if LOAD_CASES[case].is_permanent or case == SETTLEMENT:
        return 1.0
    if case == "live":
        return settings.sustained_live_share
    return getattr(settings.sustained_shares, case.replace("-", "_"))


def parts_of(beam: Beam) -> list[Part]:
    """Return the beam's self-weight and loads, divided into groups that each take one load factor.

    A group (`Part`) has one load case and one direction, so opposing loads never cancel. Under pattern
    loading, a load that may be absent is divided further, such as live load span by span. Vehicles and
    settlement are not included. If a case has alternatives (sets of loads that never act together), a load
    that names none is repeated in each.
    """
    own_weight = Load("dead", beam.self_weight, 0.0, beam.length)
    by_case: dict[str, list[Load]] = {}
    for load in (own_weight, *beam.loads):
        if load.value or load.rise or load.alternative:
            by_case.setdefault(load.case, []).append(load)
    parts: list[Part] = []
    for case, loads in by_case.items():
        alternatives = dict.fromkeys(load.alternative for load in loads if load.alternative)
        for alternative in alternatives or [""]:
            parts += _parts_of_alternative(beam, case, alternative, loads)
    return parts


def _parts_of_alternative(beam: Beam, case: str, alternative: str, loads: list[Load]) -> Iterator[Part]:
    """Yield the parts of one alternative of a case. Forces, moments and signs are kept apart."""
    direction = bearing_direction(beam)
    acting = [load for load in loads if load.alternative in ("", alternative) and (load.value or load.rise)]
    for is_moment, is_reversed in product((False, True), repeat=2):
        alike = tuple(
            load for load in acting if (load.is_moment, load.is_reversed) == (is_moment, is_reversed)
        )
        if not alike:
            continue
        opposes_weight = is_moment or direction != (UP if is_reversed else DOWN)
        for piece in _cut(beam, LOAD_CASES[case], alike):
            yield Part(case, alternative, piece, opposes_weight=opposes_weight)


def _cut(beam: Beam, case: LoadCase, loads: tuple[Load, ...]) -> Iterator[tuple[Load, ...]]:
    """Yield the sets of these loads that may each act without the others."""
    spread = [load for load in loads if load.is_spread]
    if not (case.may_be_absent and beam.file.check.pattern_live_load):
        yield (*(load for load in loads if not load.is_spread), *_pieces(spread, []))
        return
    for place in sorted({load.start for load in loads if not load.is_spread}):
        yield tuple(load for load in loads if load.start == load.end == place)
    breaks = beam.nodes if case.is_patterned else []
    stretches: list[list[Load]] = []
    for piece in _pieces(spread, breaks):
        if stretches and piece.start not in breaks and _continues(stretches[-1][-1], piece, _LEAST_STEP):
            stretches[-1].append(piece)
        else:
            stretches.append([piece])
    yield from map(tuple, stretches)


def _pieces(loads: list[Load], breaks: list[float]) -> list[Load]:
    """Return the sum of distributed loads as straight pieces, cut at `breaks`.

    The pieces do not depend on how the file cut the load into entries.
    """
    if len(loads) < 2 and not breaks:
        return loads
    pieces: list[Load] = []
    load_ends = [x for load in loads for x in (load.start, load.end)]
    for start, end in pairwise(sorted({*breaks, *load_ends})):
        here = [load.between(start, end) for load in loads if load.start <= start < load.end]
        if not here:
            continue
        piece = here[0]._replace(value=sum(load.value for load in here), rise=sum(load.rise for load in here))
        if pieces and start not in breaks and _continues(pieces[-1], piece, 1e-6):
            pieces[-1] = pieces[-1].between(pieces[-1].start, end)
        else:
            pieces.append(piece)
    return pieces


def _continues(before: Load, after: Load, tolerance: float) -> bool:
    """Say whether one piece continues the other's straight line, within a share of its intensity."""
    size = abs(after.value) + abs(after.rise)
    return before.end == after.start and all(
        math.isclose(before.intensity(x), after.intensity(x), abs_tol=tolerance * size)
        for x in (after.start, after.end)
    )
