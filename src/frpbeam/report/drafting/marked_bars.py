"""A beam's marked bars, as the views need them."""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

from frpbeam.detailing.detail import Detail
from frpbeam.detailing.placement import BOTTOM, LINKS, STIRRUPS, TOP, TRANSVERSE, Placed, hook_room
from frpbeam.model.bars import Layer
from frpbeam.reinforcement.across import RowsAlong
from frpbeam.reinforcement.bar_room import is_plain
from frpbeam.reinforcement.bends import run_past
from frpbeam.reinforcement.layout import laps_of, side_cover
from frpbeam.report.drafting.lettering import Bar, Lettering

# The stirrups and ties that stand together, outermost first, and then the links.
StirrupZone = tuple[Bar, ...]


class MarkedBars:
    def __init__(self, detail: Detail) -> None:
        self.beam = beam = detail._beam
        self.nodes = beam.nodes
        self.marks = [  # with each size as the schedule writes it
            mark._replace(placed=tuple(each._replace(size=row.size) for each in mark.placed))
            for mark, row in zip(detail._marks, detail.bars)
        ]
        self.cover = beam.file.section.cover or 0.0
        self.lettering = Lettering(beam.file.units == "US")
        bars = [Bar(mark.name, placed) for mark in self.marks for placed in mark.placed]
        self.along = [bar for bar in bars if bar.placed.use not in (STIRRUPS, LINKS, TRANSVERSE)]
        self.main = [bar for bar in self.along if bar.placed.use in (TOP, BOTTOM)]
        self.transverse = [bar for bar in bars if bar.placed.use == TRANSVERSE]
        together: dict[tuple[float, float], list[Bar]] = {}
        for bar in (bar for bar in bars if bar.placed.frames):
            together.setdefault((bar.placed.start, bar.placed.end), []).append(bar)
        self.zones: list[StirrupZone] = [
            tuple(sorted(zone, key=lambda bar: (bar.placed.use == LINKS, -bar.placed.shape.length)))
            for _, zone in sorted(together.items())
        ]

    def overhang(self, edge: int) -> float:
        """How far the concrete must run past the first or the last grid line."""
        past = run_past(self.beam, edge)
        return max(self.beam.bearings[edge].width / 2, past + self.cover if past > 0 else 0.0)

    @cached_property
    def extent(self) -> tuple[float, float]:
        return -self.overhang(0), self.nodes[-1] + self.overhang(-1)

    @cached_property
    def solid_extent(self) -> tuple[float, float]:
        """To the far faces of the end supports."""
        bearings = self.beam.bearings
        start, end = -bearings[0].width / 2, self.nodes[-1] + bearings[-1].width / 2
        return (
            self.extent[0] if start - self.extent[0] < 1 else start,
            self.extent[1] if self.extent[1] - end < 1 else end,
        )

    @cached_property
    def held(self) -> list[float]:
        """The centre lines of the supports."""
        return [x for x, bearing in zip(self.nodes, self.beam.bearings) if bearing.holds or bearing.clamps]

    def nearest_support(self, x: float) -> float:
        return min(self.held, key=lambda centre: abs(centre - x))

    def unusual_inset(self, bar: Bar) -> float | None:
        """From the nearer face to a main bar that does not lie at the cover, or against the stirrups."""
        placed = bar.placed
        inset = min(placed.depths[0], self.beam.section.height - placed.depths[0])
        is_usual = abs(inset - side_cover(self.beam) - placed.diameter / 2) < 3
        return None if is_usual or placed.use not in (TOP, BOTTOM) else inset

    def hook_room(self, bar: Bar) -> float:
        return hook_room(self.beam, bar.placed)

    @cached_property
    def rows(self) -> RowsAlong:
        return RowsAlong(self.beam)

    @property
    def has_respaced_rows(self) -> bool:
        """In a rectangle or a tee. Two bars that run on stand in the corners, and so never move."""
        return is_plain(self.beam.section) and not self.beam.is_slab and self.rows.is_thinned_to_over(2)

    @cached_property
    def runs(self) -> list[list[Bar]]:
        """Bars that are lapped end to end make one run, from left to right. The longest come first."""
        bars = sorted(self.along, key=lambda bar: bar.placed.start)
        before: dict[int, int] = {}
        for i, j in _laps([bar.placed for bar in bars]):
            if j not in before and i not in before.values():
                before[j] = i
        found: list[list[Bar]] = []
        run_of: dict[int, list[Bar]] = {}
        for number, bar in enumerate(bars):
            if number not in before:
                found.append([])
            run_of[number] = run_of[before[number]] if number in before else found[-1]
            run_of[number].append(bar)
        return sorted(found, key=lambda run: round(run[0].placed.start - run[-1].placed.end))


def _laps(bars: list[Placed]) -> Iterator[tuple[int, int]]:
    """As the check takes them, but only between entries of like bars, which can be drawn as one run."""
    alike: dict[tuple[str, float, float], dict[int, Layer]] = {}
    for number, bar in enumerate(bars):
        layer = Layer(bar.material, bar.area, bar.depths[0], bar.diameter, 1, start=bar.start, end=bar.end)
        alike.setdefault((bar.use, round(bar.count, 6), bar.diameter), {})[number] = layer
    for layers in alike.values():
        for (i, one), (j, other) in combinations(layers.items(), 2):
            is_level = abs(one.depth - other.depth) < one.diameter
            if is_level and any(laps_of((one, other), tuple(layers.values()))):
                yield i, j


def places_of(bar: Bar, count: float, scale: float) -> list[float]:
    """Of bars that are spread along the beam; only the first and last few, if they would run together."""
    start, end, count = bar.placed.start, bar.placed.end, round(count)
    pitch = (end - start) / max(count - 1, 1)
    numbers = range(count) if pitch / scale > 0.5 or count < 7 else (0, 1, 2, count - 3, count - 2, count - 1)
    return [start + pitch * number for number in numbers]
