"""A beam's marked bars, as the views need them."""

from functools import cached_property

from frpbeam.detailing.detail import Detail
from frpbeam.detailing.placement import BOTTOM, LINKS, STIRRUPS, TOP, TRANSVERSE, hook_room
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.ends import run_past
from frpbeam.reinforcement.space import HALF_WAY_ROUND
from frpbeam.report.drafting.lettering import Lettering, MarkedBar

# The stirrups and ties that stand together, outermost first, and then the links.
StirrupZone = tuple[MarkedBar, ...]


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
        bars = [MarkedBar(mark.name, placed) for mark in self.marks for placed in mark.placed]
        self.longitudinal = [bar for bar in bars if bar.placed.use not in (STIRRUPS, LINKS, TRANSVERSE)]
        self.main = [bar for bar in self.longitudinal if bar.placed.use in (TOP, BOTTOM)]
        self.transverse = [bar for bar in bars if bar.placed.use == TRANSVERSE]
        together: dict[tuple[float, float], list[MarkedBar]] = {}
        for bar in (bar for bar in bars if bar.placed.frames):
            together.setdefault((bar.placed.start, bar.placed.end), []).append(bar)
        self.zones: list[StirrupZone] = [
            tuple(sorted(zone, key=lambda bar: (bar.placed.use == LINKS, -bar.placed.shape.length)))
            for _, zone in sorted(together.items())
        ]

    def end_projection(self, edge: int) -> float:
        """How far the concrete must run past the first or the last grid line."""
        past = run_past(self.beam, edge, self.cover)
        return max(self.beam.bearings[edge].width / 2, past + self.cover if past > 0 else 0.0)

    @cached_property
    def extent(self) -> tuple[float, float]:
        return -self.end_projection(0), self.nodes[-1] + self.end_projection(-1)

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
    def support_centres(self) -> list[float]:
        """The centre lines of the supports."""
        return [x for x, bearing in zip(self.nodes, self.beam.bearings) if bearing.holds or bearing.clamps]

    def nearest_support(self, x: float) -> float:
        return min(self.support_centres, key=lambda centre: abs(centre - x))

    def unusual_inset(self, bar: MarkedBar) -> float | None:
        """From the nearer face to a main bar that does not lie at the cover, or against the stirrups."""
        placed, cage = bar.placed, cage_of(self.beam)
        if placed.use not in (TOP, BOTTOM):
            return None
        height = self.beam.section.height
        inset = min(placed.depths[0], height - placed.depths[0])
        outermost = min((min(depth, height - depth) for _, depth in placed.centres), default=inset)
        off_the_stirrups = outermost - cage.side_cover - placed.diameter / 2
        # A corner bar that has ridden up a bend lies against the stirrups all the same.
        rise = HALF_WAY_ROUND * max((zone.bend_radius for zone in self.beam.stirrups), default=0.0)
        is_in_bend = 0 < off_the_stirrups < rise and self._touches_a_stirrup(bar)
        return None if abs(off_the_stirrups) < 3 or is_in_bend else inset

    def _touches_a_stirrup(self, bar: MarkedBar) -> bool:
        frames = (frame for zone in self.zones for each in zone for frame in each.placed.frames)
        reach = bar.placed.diameter / 2 + 0.5
        return any(frame.distance(*centre) < reach for frame in frames for centre in bar.placed.centres)

    def hook_clearance(self, bar: MarkedBar) -> float:
        return hook_room(self.beam, bar.placed)

    @cached_property
    def runs(self) -> list[list[MarkedBar]]:
        """Bars that are lapped end to end make one run, from left to right. The longest come first."""
        found: dict[tuple[str, int], list[MarkedBar]] = {}
        for bar in sorted(self.longitudinal, key=lambda bar: bar.placed.start):
            found.setdefault((bar.placed.use, bar.placed.run), []).append(bar)
        return sorted(found.values(), key=lambda run: round(run[0].placed.start - run[-1].placed.end))


def drawn_places(bar: MarkedBar, count: float, scale: float) -> list[float]:
    """Of bars that are spread along the beam; only the first and last few, if they would run together."""
    start, end, count = bar.placed.start, bar.placed.end, round(count)
    pitch = (end - start) / max(count - 1, 1)
    numbers = range(count) if pitch / scale > 0.5 or count < 7 else (0, 1, 2, count - 3, count - 2, count - 1)
    return [start + pitch * number for number in numbers]
