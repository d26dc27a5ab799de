"""A beam's marked bars, as the views need them."""

from functools import cached_property

from frpbeam.detailing.detail import Detail
from frpbeam.detailing.marks import Mark
from frpbeam.detailing.placement import BOTTOM, LINKS, STIRRUPS, TOP, TRANSVERSE, hook_clear_height
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.ends import run_past
from frpbeam.reinforcement.space import HALF_WAY_ROUND
from frpbeam.reinforcement.stirrups import Frame
from frpbeam.report.drafting.lettering import Lettering, MarkedBar

# The stirrups and ties that stand together, outermost first, and then the links.
StirrupZone = tuple[MarkedBar, ...]
_AT_THE_COVER = 3.0  # mm; a bar this near to its usual depth needs no dimension
_LEAST_DRAWN_PITCH = 0.5  # mm on paper; lines that are closer than this run together


class MarkedBars:
    """The bars of a schedule with their marks, sorted into the groups that a drawing shows.

    `main` are the top and bottom bars, and `longitudinal` has the side and flange bars too. `transverse` are
    a slab's bars across the span, and `zones` are the zones of stirrups from left to right. Lengths are in
    mm, and places are measured from the start of the first span.
    """

    def __init__(self, detail: Detail) -> None:
        beam = detail._beam
        self.beam = beam
        self.nodes = beam.nodes
        self.cover = beam.file.section.cover or 0.0
        self.lettering = Lettering(beam.file.units == "US")
        self.marks: list[Mark] = []
        bars = []
        for mark, row in zip(detail._marks, detail.bars):
            # Each size is written as the schedule writes it.
            placed = tuple(each._replace(size=row.size) for each in mark.placed)
            self.marks.append(mark._replace(placed=placed))
            bars += [MarkedBar(mark.name, each) for each in placed]
        self.longitudinal = [bar for bar in bars if bar.placed.use not in (STIRRUPS, LINKS, TRANSVERSE)]
        self.main = [bar for bar in self.longitudinal if bar.placed.use in (TOP, BOTTOM)]
        self.transverse = [bar for bar in bars if bar.placed.use == TRANSVERSE]
        self.zones = _stirrup_zones(bars)

    def zones_between(self, left: float, right: float) -> list[StirrupZone]:
        """Return the stirrup zones that start from `left` to `right`, in mm along the beam.

        A zone is the stirrups, ties and links that occupy one length of the beam, with the outermost first.
        """
        return [zone for zone in self.zones if left <= zone[0].placed.start <= right]

    def end_projection(self, edge: int) -> float:
        """Return how far the drawn concrete must run past one end of the spans, in mm.

        `edge` is 0 for the left end and -1 for the right. The concrete reaches the far face of the support,
        and covers any bars that run further.
        """
        half_support = self.beam.bearings[edge].width / 2
        bars_past_end = run_past(self.beam, edge, self.cover)
        if bars_past_end > 0:
            return max(half_support, bars_past_end + self.cover)
        return half_support

    @cached_property
    def extent(self) -> tuple[float, float]:
        """Where the drawn concrete starts and ends, in mm from the start of the first span.

        It includes any concrete past the ends that only the bars and their cover need, so the start may be
        negative.
        """
        return -self.end_projection(0), self.nodes[-1] + self.end_projection(-1)

    @cached_property
    def solid_extent(self) -> tuple[float, float]:
        """Where the concrete drawn in solid lines starts and ends, in mm from the start of the first span.

        It runs to the far face of an end support, or to a free tip. Any further concrete that the bars need
        is dashed.
        """
        bearings = self.beam.bearings
        start, end = -bearings[0].width / 2, self.nodes[-1] + bearings[-1].width / 2
        if start - self.extent[0] < 1:  # less than a millimetre is not worth a dashed end
            start = self.extent[0]
        if self.extent[1] - end < 1:
            end = self.extent[1]
        return start, end

    @cached_property
    def support_centres(self) -> list[float]:
        """The supports' centre lines, in mm along the beam from left to right. A free end has none."""
        return [x for x, bearing in zip(self.nodes, self.beam.bearings) if bearing.holds or bearing.clamps]

    def nearest_support(self, x: float) -> float:
        """Return the centre line of the support that is nearest to `x`. Both are in mm along the beam."""
        return min(self.support_centres, key=lambda centre: abs(centre - x))

    def unusual_inset(self, bar: MarkedBar) -> float | None:
        """Return the distance in mm to a bar's centre from the nearer of the top and bottom faces, or None.

        It is None where the drawing need not give it: for a bar that lies at the cover or against the
        stirrups, and for any bar that is not a top or bottom main bar.
        """
        placed = bar.placed
        if placed.use not in (TOP, BOTTOM):
            return None
        height = self.beam.section.height
        inset = min(placed.depths[0], height - placed.depths[0])
        outermost = min((min(depth, height - depth) for _, depth in placed.centres), default=inset)
        gap_to_stirrups = outermost - cage_of(self.beam).side_cover - placed.diameter / 2
        if abs(gap_to_stirrups) < _AT_THE_COVER:
            return None
        # A corner bar that has ridden up a bend lies against the stirrups all the same.
        rise = HALF_WAY_ROUND * max((zone.bend_radius for zone in self.beam.stirrups), default=0.0)
        if 0 < gap_to_stirrups < rise and self._touches_a_stirrup(bar):
            return None
        return inset

    def _touches_a_stirrup(self, bar: MarkedBar) -> bool:
        frames: list[Frame] = []
        for zone in self.zones:
            for stirrup in zone:
                frames += stirrup.placed.frames
        reach = bar.placed.diameter / 2 + 0.5
        return any(frame.distance(*centre) < reach for frame in frames for centre in bar.placed.centres)

    def hook_clearance(self, bar: MarkedBar) -> float:
        """Return the depth in mm of the longest hook on a main bar that keeps the far face's cover.

        For a bar in a flange, the far face is that of the flange.
        """
        return hook_clear_height(self.beam, bar.placed)

    @cached_property
    def runs(self) -> list[list[MarkedBar]]:
        """The longitudinal bars, grouped into lines of bars that are lapped end to end; longest line first.

        Each inner list is one such line, from left to right. A bar with no lap is a list of one.
        """
        found: dict[tuple[str, int], list[MarkedBar]] = {}
        for bar in sorted(self.longitudinal, key=lambda bar: bar.placed.start):
            found.setdefault((bar.placed.use, bar.placed.run), []).append(bar)
        return sorted(found.values(), key=lambda run: round(run[0].placed.start - run[-1].placed.end))


def _stirrup_zones(bars: list[MarkedBar]) -> list[StirrupZone]:
    """Group the stirrups, ties and links by the length of beam that they occupy, from left to right."""
    by_extent: dict[tuple[float, float], list[MarkedBar]] = {}
    for bar in bars:
        if bar.placed.frames:
            by_extent.setdefault((bar.placed.start, bar.placed.end), []).append(bar)

    def outermost_first(bar: MarkedBar) -> tuple[bool, float]:
        return bar.placed.use == LINKS, -bar.placed.shape.length

    return [tuple(sorted(by_extent[extent], key=outermost_first)) for extent in sorted(by_extent)]


def drawn_places(bar: MarkedBar, count: float, scale: float) -> list[float]:
    """Return the places, in mm along the beam, at which to draw some stirrups or transverse bars.

    `count` places are spread evenly from the start of the group `bar` to its end. If they would run together
    at a scale of 1 to `scale`, only the first three and the last three are returned.
    """
    start, end, count = bar.placed.start, bar.placed.end, round(count)
    pitch = (end - start) / max(count - 1, 1)
    numbers = list(range(count))
    if pitch / scale <= _LEAST_DRAWN_PITCH and count > 6:
        numbers = numbers[:3] + numbers[-3:]
    return [start + pitch * number for number in numbers]
