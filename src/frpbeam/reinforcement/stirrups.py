"""Where stirrups and links stand in a section: upright rectangles that keep their cover to every face."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from frpbeam.model.bars import Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING, SAME_PLACE
from frpbeam.model.errors import refuse
from frpbeam.model.section import RECTANGLE, TEE, Section
from frpbeam.model.strips import Corner, across_at, edges_of
from frpbeam.reinforcement.bends import hook_depth
from frpbeam.reinforcement.cover import Stretch

_STEP = 5.0  # by which a stirrup gives way to a sloping face


class Frame(NamedTuple):
    """The outside of a stirrup or a link, across and in depth. A tie is as wide as its bar.

    A cross tie lies in a slab, and `opens` up (-1) or down (1) where its hooks turn into the outer webs.
    Bars keep their cover within `slab` of its outside.
    """

    left: float
    right: float
    top: float
    bottom: float
    diameter: float = 0.0
    radius: float = 0.0  # inside a bend
    opens: int = 0
    slab: float = 0.0

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def bend(self) -> float:
        """The outside radius."""
        return self.radius + self.diameter

    @property
    def is_tie(self) -> bool:
        return abs(self.width - self.diameter) < SAME_PLACE

    @property
    def inside_radius(self) -> float:
        """That of its bends, or as much of it as a side that is too short has room for."""
        side = self.height if self.is_tie else min(self.width, self.height)
        return max(min(self.radius, side / 2 - self.diameter), 0.0)

    @property
    def upright_legs(self) -> list[Stretch]:
        """What each upright leg takes up, across the section."""
        left = self.left, self.left + self.diameter
        right = self.right - self.diameter, self.right
        return [left] if self.is_tie else [left, right]

    def distance(self, across: float, depth: float) -> float:
        """From a point to the surface of its bar."""
        if self.opens:  # its hooks lie in line with the stirrups
            return abs(depth - self.legs[0]) - self.diameter / 2
        radius = 0.0 if self.is_tie else self.inside_radius + self.diameter / 2
        x = abs(across - self.centre) - (self.width - self.diameter) / 2 + radius
        y = abs(depth - (self.top + self.bottom) / 2) - (self.height - self.diameter) / 2 + radius
        return abs(math.hypot(max(x, 0), max(y, 0)) + min(max(x, y), 0) - radius) - self.diameter / 2

    @property
    def legs(self) -> list[float]:
        """The depths of the level ones."""
        upper, lower = self.top + self.diameter / 2, self.bottom - self.diameter / 2
        return [upper] * (self.opens >= 0) + [lower] * (self.opens <= 0)

    def holds(self, depth: float, diameter: float, slack: float = 2.0) -> bool:
        """Whether a bar lies inside its level legs. The `slack` is for the rounding of a typed depth."""
        top = self.bottom - self.slab if self.opens < 0 else self.top + self.diameter
        bottom = self.top + self.slab if self.opens > 0 else self.bottom - self.diameter
        return min(depth - top, bottom - depth) > diameter / 2 - slack

    def legs_met(self, depth: float, diameter: float) -> list[float]:
        """The level ones that a bar would run into."""
        return [leg for leg in self.legs if abs(depth - leg) < (diameter + self.diameter) / 2 - SAME_PLACE]


def require_web(beam: Beam, command: str) -> None:
    section = beam.section
    if not section.webs:
        what = "a circle" if section.is_circle else "this polygon, whose width keeps changing,"
        raise refuse(
            "section.shape" if section.is_circle else "section.outline",
            f"`{command}` sets closed stirrups in a web, and {what} has no web; "
            "type its bars, and run `frpbeam section` or `frpbeam interaction` on them",
        )
    if section.shape not in (RECTANGLE, TEE) and beam.file.check.member == "slab":
        raise refuse("check.member", f'must be "beam": `{command}` takes a slab only as a rectangle or a tee')


def clear_stretches(section: Section, top: float, bottom: float, cover: float) -> list[Stretch]:
    """Where an upright line between two depths is in the concrete, and `cover` from every face."""
    free = section.chords((top + bottom) / 2)
    for edge in edges_of((section.outline, *section.holes)):
        if near := list(_within_reach(edge, top, bottom, cover - 1e-9)):
            free = without(free, min(near), max(near))
    return [(round(a, 6), round(b, 6)) for a, b in free]


def _within_reach(edge: tuple[Corner, Corner], top: float, bottom: float, reach: float) -> Iterator[float]:
    """Places across, of which the first and last bound all within reach of an edge between two depths."""
    for across, depth in edge:
        if (apart := max(top - depth, depth - bottom, 0.0)) < reach:
            half = math.sqrt(reach**2 - apart**2)
            yield from (across - half, across + half)
    (x0, y0), (x1, y1) = edge
    for share in (reach / math.dist(*edge), -reach / math.dist(*edge)):
        dx, dy = share * (y1 - y0), share * (x0 - x1)
        beside = (x0 + dx, y0 + dy), (x1 + dx, y1 + dy)
        yield from (across_at(beside, y) for y in (top, bottom) if min(y0, y1) < y - dy < max(y0, y1))


def without(stretches: list[Stretch], start: float, end: float) -> list[Stretch]:
    parts = (part for a, b in stretches for part in ((a, min(b, start)), (max(a, end), b)))
    return [(a, b) for a, b in parts if a < b]


def _widened(section: Section, frame: Frame, cover: float) -> Frame | None:
    """As far as the concrete allows, round its bends; None if it lacks cover as it is."""
    bend = frame.bend
    for left, right in clear_stretches(section, frame.top + bend, frame.bottom - bend, cover + bend):
        if left - bend < frame.left + SAME_PLACE and frame.right - SAME_PLACE < right + bend:
            return frame._replace(left=left - bend, right=right + bend)
    return None


@lru_cache(maxsize=256)
def web_frames(section: Section, cover: float, diameter: float, radius: float) -> tuple[Frame, ...]:
    """Return a stirrup in each web, as high as it can be; or none, unless every web has a place for one.

    A web that is too thin for two bends still gets its frame, so that its bars have places.
    """
    found = []
    middle = section.height / 2
    insets = [cover + _STEP * n for n in range(int((section.height / 4) / _STEP) + 1)]
    for left, right, _ in section.stems:
        half_side = min(right - left, section.height) / 2 - cover
        if half_side <= diameter:
            return ()
        bend = min(radius + diameter, half_side - SAME_PLACE)
        core = Frame(left + cover, right - cover, middle - bend, middle + bend, diameter, bend - diameter)
        depths = [inset for inset in insets if inset <= core.top]
        top = next((x for x in depths if _widened(section, core._replace(top=x), cover)), None)
        lowest = (section.height - x for x in depths)
        bottom = next((x for x in lowest if _widened(section, core._replace(bottom=x), cover)), None)
        if top is None or bottom is None:
            return ()
        found.append(core._replace(top=top, bottom=bottom, radius=radius))
    return tuple(found)


def why_no_stirrup(beam: Beam, cover: float, stirrups: Stirrups) -> str:
    """For one that `web_frames` has no place for."""
    section, length = beam.section, lambda value: beam.units.text(value, "length")
    web = min(right - left for left, right, _ in section.stems)
    needed = stirrups.least_side(cover)
    if min(web, section.height) > needed - SAME_PLACE:
        return "a web leans or steps sideways, so no upright closed stirrup keeps its cover; make it upright"
    side, size = ("web", web) if web < needed else ("height", section.height)
    return (
        f"a closed stirrup of {length(stirrups.diameter)} needs a {side} of {length(needed)} for its two "
        f"bends and its covers, and this one is {length(size)}; enlarge it, or use less cover or "
        "thinner stirrups"
    )


def inner_frames(web: Frame, legs: int) -> list[Frame]:
    """The legs are evenly spaced. A tie takes the middle one, if the inner stirrups leave it free."""
    if legs == 1:
        return [web._replace(left=web.centre - web.diameter / 2, right=web.centre + web.diameter / 2)]
    pairs, pitch = legs // 2 - 1, (web.width - web.diameter) / (legs - 1)
    found, left = [], web.left + pitch
    for own in [2] * (pairs // 2) + [1] * (legs % 2) + [2] * (pairs - pairs // 2):
        found.append(web._replace(left=left, right=left + pitch * (own - 1) + web.diameter))
        left += pitch * own
    return found


def _of_height(frame: Frame, bending: str, height: float) -> Frame:
    """From its side at the stretched face."""
    if bending == SAGGING:
        return frame._replace(top=frame.bottom - height)
    return frame._replace(bottom=frame.top + height)


def _cross_tie(section: Section, core: Frame, bending: str, cover: float) -> Frame | None:
    """For a slab between webs that is too thin for a closed link. It must have room for a bar inside it."""

    def lacks_cover(height: float) -> bool:
        _, _, top, bottom, *_ = _of_height(core, bending, height)
        clear = clear_stretches(section, top, bottom, cover)
        return not any(
            left <= core.left + core.bend and core.right - core.bend <= right for left, right in clear
        )

    slab = bisect_left(range(math.ceil(2 * core.bend) + 1), True, key=lacks_cover) - 1
    hook = hook_depth(core.diameter, core.radius)
    if slab < 2 * core.diameter or hook > core.height:
        return None
    return _of_height(core, bending, hook)._replace(opens=-1 if bending == SAGGING else 1, slab=slab)


@lru_cache(maxsize=256)
def link_frame(
    section: Section, webs: tuple[Frame, ...], bending: str, cover: float, spread: float
) -> Frame | None:
    """Round the webs' stirrups and bars over `spread` of the stretched flange. None if it cannot be bent."""
    if not (webs and section.stretched_flange(bending).thickness):
        return None
    top, bottom = max(web.top for web in webs), min(web.bottom for web in webs)
    core = webs[0]._replace(right=webs[-1].right, top=top, bottom=bottom)

    if not (widest := _widened(section, _of_height(core, bending, 2 * core.bend), cover)):
        return _cross_tie(section, core, bending, cover) if len(webs) > 1 else None
    width = min(max(spread - 2 * cover, core.width), widest.width)
    left = min(max(core.centre - width / 2, widest.left), widest.right - width)
    # A corner needs room for its bar beside the web's stirrup, or else is flush with it.
    link = core._replace(
        left=left if core.left - left >= 2 * core.bend else core.left,
        right=left + width if left + width - core.right >= 2 * core.bend else core.right,
    )
    if link.width < webs[0].width + SAME_PLACE:
        return None
    flush = section.stretched_flange(bending).thickness - 2 * cover
    heights = sorted({2 * core.bend, flush, *(_STEP * n for n in range(int(core.height / _STEP)))})
    heights = [height for height in heights if height >= 2 * core.bend]
    count = bisect_left(
        heights, True, 1, key=lambda x: not _widened(section, _of_height(link, bending, x), cover)
    )
    return _of_height(link, bending, heights[count - 1])


class Frames(NamedTuple):
    """All that stand at one place along the beam. With one leg, a web's own stirrup is only an outline."""

    webs: tuple[Frame, ...]
    inner: tuple[Frame, ...] = ()
    links: tuple[Frame, ...] = ()

    @property
    def can_be_bent(self) -> bool:
        """Whether every closed stirrup has room for its bends."""
        closed = (frame for frame in (*self.webs, *self.inner) if not frame.is_tie)
        return bool(self.webs) and all(min(x.width, x.height) > 2 * x.bend - SAME_PLACE for x in closed)

    def reaching(self, top: float, bottom: float) -> "Frames":
        """Return the frames with the stirrups made taller, if need be, to hold bars between two depths."""

        def taller(frame: Frame) -> Frame:
            upper, lower = top - frame.diameter, bottom + frame.diameter
            return frame._replace(top=min(frame.top, upper), bottom=max(frame.bottom, lower))

        return self._replace(webs=tuple(map(taller, self.webs)), inner=tuple(map(taller, self.inner)))

    @classmethod
    def of(
        cls, section: Section, cover: float, stirrups: Stirrups | None, spreads: dict[str, float]
    ) -> "Frames":
        """Return the frames of a zone. `spreads` holds the width of the bars in each flange, by bending."""
        if stirrups is None:
            return cls.shaped(section, cover, 0.0, 0.0, 2, {})
        return cls.shaped(section, cover, stirrups.diameter, stirrups.bend_radius, stirrups.legs, spreads)

    @classmethod
    def shaped(
        cls,
        section: Section,
        cover: float,
        diameter: float,
        radius: float,
        legs: int,
        spreads: dict[str, float],
    ) -> "Frames":
        """Return the frames of stirrups of this diameter, bend radius and number of legs in all."""
        webs = web_frames(section, cover, diameter, radius)
        if not diameter:
            return cls(webs)
        inner = (frame for web in webs for frame in inner_frames(web, max(legs // len(webs), 1)))
        links = (link_frame(section, webs, bending, cover, spread) for bending, spread in spreads.items())
        return cls(webs, tuple(inner), tuple(filter(None, links)))
