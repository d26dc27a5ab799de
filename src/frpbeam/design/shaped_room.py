"""The room for bars at one face of a shaped section: across a flange inside its link, and in each web."""

from frpbeam.design.bar_options import FaceRoom
from frpbeam.design.job import Job
from frpbeam.design.stock import Size
from frpbeam.model.bars import Bars, Layer, Stirrups
from frpbeam.model.conventions import SAGGING, SAME_PLACE
from frpbeam.reinforcement.across import Layout, as_laid, enclosure_of, laid_out
from frpbeam.reinforcement.bar_room import is_plain


class ShapedRoom(FaceRoom):
    def __init__(self, job: Job, bending: str, stirrups: Stirrups | None) -> None:
        super().__init__(job, bending, stirrups)
        self.frames = job.frames(stirrups)
        faces = (self.section.height - x.bottom if bending == SAGGING else x.top for x in self.frames.webs)
        self.inset += max(faces, default=job.stock.cover) - job.stock.cover
        self.link = next((x for x in self.frames.links if x.holds(self._from_top(self.inset), 0)), None)
        self._depths: dict[tuple[float, int], float] = {}
        self.width = self.section.width
        self.legs = 2 * self.section.webs
        if self.link:
            self.width = self.link.width
            self.most = max(self.most, int(self.link.width / self.TIDY_PITCH), self.legs + 2)

    def depth(self, size: Size, row: int = 0) -> float:
        if (key := (size.diameter, row)) not in self._depths:
            self._depths[key] = super().depth(size, row)
        return self._depths[key]

    def _is_linked(self, depth: float, diameter: float) -> bool:
        return bool(self.link and self.link.holds(depth, diameter, SAME_PLACE))

    def _past_links(self, inward: float, size: Size, step: float) -> float:
        """Beyond the link, a file can place a row only in the webs themselves, or under a central one."""
        section, radius = self.section, size.diameter / 2

        def is_barred(depth: float) -> bool:
            if any(link.legs_met(depth, size.diameter) for link in self.frames.links):
                return True
            if self._is_linked(depth, size.diameter) or (section.webs == 1 and section.is_symmetric):
                return False
            return max(section.width_at(depth + x) for x in (-radius, radius)) > section.width + SAME_PLACE

        while inward < self.section.height / 2 and is_barred(self._from_top(inward)):
            inward += step
        return inward

    def _spread(self, size: Size, row: int) -> float:
        depth = self.depth(size, row)
        is_linked = self._is_linked(depth, size.diameter)
        wanted = self.link.width + 2 * self.job.stock.cover if self.link and is_linked else self.section.width
        reach = size.diameter / 2 - 1e-6
        return min(wanted, *(self.section.width_at(depth + side * reach) for side in (-1, 0, 1)))

    def _layout(self, row: Bars, through: Bars, is_lapped: bool = False) -> Layout:
        """The row's first bars are those that run `through`."""
        bar, job = max(row, key=lambda bar: bar.diameter), self.job
        enclosure = enclosure_of(
            self.section, job.stock.cover, self.frames, bar.depth, bar.diameter, bar.spread or 0.0
        )
        widths = tuple(x.diameter * (1 + is_lapped) for x in row for _ in range(round(x.count)))
        count = round(through[0].count) if through else 0
        return laid_out(enclosure, widths, row[0].diameter, self._gap(bar.diameter), count)

    def _fitting(self, size: Size, row: int, beside: Bars = (), is_lapped: bool = False) -> int:
        """Down from as many as would fit with no legs among them."""
        most = super()._fitting(size, row, beside, is_lapped)
        counts = (n for n in range(most, 0, -1) if self._stands(self.layer(size, n, row), beside, is_lapped))
        return next(counts, 0)

    def _stands(self, layer: Layer, beside: Bars = (), is_lapped: bool = False) -> bool:
        """Added bars come in pairs, so that those which run through need not move aside."""
        if beside and layer.count % 2:
            return False
        is_outer = abs(self._from_top(layer.depth) - self.inset - layer.diameter / 2) < 1e-6
        if is_outer and self.link and not self._is_linked(layer.depth, layer.diameter):
            return False
        layout = self._layout((*beside, layer), beside, is_lapped)
        return layout.is_sound if is_outer else layout.has_room and layout.is_even and not layout.moves_others

    def as_laid(self, bars: Bars, through: Bars) -> Bars:
        outer = tuple(bar for bar in bars if self._from_top(bar.depth) - bar.diameter / 2 < self.inset + 1e-6)
        return as_laid(bars, outer, self._layout(outer, through)) if outer else bars


def room_of(job: Job, bending: str, stirrups: Stirrups | None) -> FaceRoom:
    return (ShapedRoom if not is_plain(job.beam.section) else FaceRoom)(job, bending, stirrups)
