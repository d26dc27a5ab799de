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

_STEP = 5.0  # mm; a stirrup or a link is made smaller in such steps until it clears a sloping face


class Frame(NamedTuple):
    """The outside rectangle of a stirrup, a link or a tie: across from the centre line, and in depth.

    A link is a closed stirrup in a flange. A tie has one upright leg, and is as wide as its bar. A cross tie
    lies in a slab, and `opens` up (-1) or down (1) where its hooks turn into the outer webs. Bars keep their
    cover within `slab` of a cross tie's outside. Lengths are in mm.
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
        """The outside width of this stirrup, link or tie, in mm."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """The outside height of this stirrup, link or tie, in mm."""
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        """The middle of this stirrup, link or tie, in mm to the right of the section's centre line."""
        return (self.left + self.right) / 2

    @property
    def bend(self) -> float:
        """The outside radius of the bends of this stirrup, link or tie, in mm."""
        return self.radius + self.diameter

    @property
    def is_tie(self) -> bool:
        """Whether this is a tie with a single upright leg, and not a closed stirrup or a cross tie."""
        return abs(self.width - self.diameter) < SAME_PLACE

    @property
    def inside_radius(self) -> float:
        """The inside radius of this stirrup's bends in mm, reduced to what fits if a side is too short."""
        side = self.height if self.is_tie else min(self.width, self.height)
        return max(min(self.radius, side / 2 - self.diameter), 0.0)

    @property
    def upright_legs(self) -> list[Stretch]:
        """The left and the right edge of each upright leg of this stirrup, in mm from the centre line.

        A closed stirrup has two legs, and a single-leg tie has one.
        """
        left = self.left, self.left + self.diameter
        right = self.right - self.diameter, self.right
        return [left] if self.is_tie else [left, right]

    def distance(self, across: float, depth: float) -> float:
        """Return the distance in mm from a point of the section to the surface of this stirrup's bar.

        The point is `across` from the centre line, and `depth` below the top face. The distance is negative
        if the point is within the bar itself.
        """
        if self.opens:  # its hooks lie in line with the stirrups
            return abs(depth - self.legs[0]) - self.diameter / 2
        radius = 0.0 if self.is_tie else self.inside_radius + self.diameter / 2
        # The distance to the bar's centre line, which is a rectangle with rounded corners.
        x = abs(across - self.centre) - (self.width - self.diameter) / 2 + radius
        y = abs(depth - (self.top + self.bottom) / 2) - (self.height - self.diameter) / 2 + radius
        return abs(math.hypot(max(x, 0), max(y, 0)) + min(max(x, y), 0) - radius) - self.diameter / 2

    @property
    def legs(self) -> list[float]:
        """The depths from the top face to the centres of this stirrup's top and bottom legs, in mm.

        A cross tie, which is a horizontal bar with a hook at each end, has only one such leg.
        """
        upper, lower = self.top + self.diameter / 2, self.bottom - self.diameter / 2
        if self.opens > 0:
            return [upper]
        if self.opens < 0:
            return [lower]
        return [upper, lower]

    def holds(self, depth: float, diameter: float, slack: float = 2.0) -> bool:
        """Say whether a longitudinal bar lies between the top and the bottom leg of this stirrup or link.

        `depth` is from the top face to the bar's centre; its place across the section is not tested. The bar
        may overlap a leg by `slack` mm, to allow for the rounding of a typed depth. For a cross tie, which
        has one horizontal leg, the other limit is the cover of the slab that it lies in.
        """
        top = self.bottom - self.slab if self.opens < 0 else self.top + self.diameter
        bottom = self.top + self.slab if self.opens > 0 else self.bottom - self.diameter
        return min(depth - top, bottom - depth) > diameter / 2 - slack

    def level_legs_met(self, depth: float, diameter: float) -> list[float]:
        """Return the depths of this stirrup's horizontal legs that a longitudinal bar would run into.

        `depth` and `diameter` are the bar's. Depths are from the top face to a centre, in mm. The list is
        empty if the bar is clear of the legs.
        """
        return [leg for leg in self.legs if abs(depth - leg) < (diameter + self.diameter) / 2 - SAME_PLACE]


def require_web(beam: Beam, command: str) -> None:
    """Raise `InputError` if the beam has a section in which stirrups cannot be placed.

    That is a section with no web, or a slab that is neither a rectangle nor a tee. `command` is the name of
    the calling command, such as "detail", for the message.
    """
    section = beam.section
    if not section.webs:
        if section.is_circle:
            key, what = "section.shape", "a circle"
        else:
            key, what = "section.outline", "this polygon, whose width keeps changing,"
        raise refuse(
            key,
            f"`{command}` sets closed stirrups in a web, and {what} has no web; "
            "type its bars, and run `frpbeam section` or `frpbeam interaction` on them",
        )
    if section.shape not in (RECTANGLE, TEE) and beam.file.check.member == "slab":
        raise refuse("check.member", f'must be "beam": `{command}` takes a slab only as a rectangle or a tee')


def clear_stretches(section: Section, top: float, bottom: float, cover: float) -> list[Stretch]:
    """Return the intervals across a section in which a vertical line keeps `cover` from every face.

    The line runs between the depths `top` and `bottom`, which may be equal, and lies in the concrete. Each
    interval is (left, right), in mm from the centre line. The list is empty if there is no such place.
    """
    free = section.chords((top + bottom) / 2)
    for edge in edges_of((section.outline, *section.holes)):
        near = list(_within_reach(edge, top, bottom, cover - 1e-9))
        if near:
            free = without(free, min(near), max(near))
    return [(round(a, 6), round(b, 6)) for a, b in free]


def _within_reach(edge: tuple[Corner, Corner], top: float, bottom: float, reach: float) -> Iterator[float]:
    """Yield places across the section, whose least and greatest bound all that is too near an edge.

    An upright line from `top` to `bottom` is too near if it comes within `reach` of the edge.
    """
    for across, depth in edge:  # a circle round each end of the edge
        apart = max(top - depth, depth - bottom, 0.0)
        if apart < reach:
            half = math.sqrt(reach**2 - apart**2)
            yield from (across - half, across + half)
    (x0, y0), (x1, y1) = edge
    for share in (reach / math.dist(*edge), -reach / math.dist(*edge)):  # a parallel to each side of it
        dx, dy = share * (y1 - y0), share * (x0 - x1)
        parallel = (x0 + dx, y0 + dy), (x1 + dx, y1 + dy)
        for depth in (top, bottom):
            if min(y0, y1) < depth - dy < max(y0, y1):
                yield across_at(parallel, depth)


def without(stretches: list[Stretch], start: float, end: float) -> list[Stretch]:
    """Return what is left of some intervals when the part from `start` to `end` is cut out of them.

    Each interval is a (left, right) pair of places across the section. It may be split in two, or vanish.
    """
    parts = []
    for left, right in stretches:
        parts += [(left, min(right, start)), (max(left, end), right)]
    return [(left, right) for left, right in parts if left < right]


def _widened(section: Section, frame: Frame, cover: float) -> Frame | None:
    """Return a frame made as wide as the cover round its bends allows; None if it lacks cover as it is."""
    bend = frame.bend
    for left, right in clear_stretches(section, frame.top + bend, frame.bottom - bend, cover + bend):
        if left - bend < frame.left + SAME_PLACE and frame.right - SAME_PLACE < right + bend:
            return frame._replace(left=left - bend, right=right + bend)
    return None


@lru_cache(maxsize=256)
def web_frames(section: Section, cover: float, diameter: float, radius: float) -> tuple[Frame, ...]:
    """Return the outline of a closed stirrup in each web, as tall as the clear `cover` allows.

    `diameter` is that of the stirrup's bar, and `radius` is the inside radius of its bends, in mm. The result
    is empty if some web cannot hold a stirrup. A web that is only too thin for two bends still gets its
    outline, so that its bars have places.
    """
    found = []
    middle = section.height / 2
    insets = [cover + _STEP * n for n in range(int((section.height / 4) / _STEP) + 1)]
    for left, right, _ in section.stems:
        half_side = min(right - left, section.height) / 2 - cover
        if half_side <= diameter:
            return ()
        bend = min(radius + diameter, half_side - SAME_PLACE)
        smallest = Frame(left + cover, right - cover, middle - bend, middle + bend, diameter, bend - diameter)
        depths = [inset for inset in insets if inset <= smallest.top]
        top = next((x for x in depths if _widened(section, smallest._replace(top=x), cover)), None)
        lowest = (section.height - x for x in depths)
        bottom = next((x for x in lowest if _widened(section, smallest._replace(bottom=x), cover)), None)
        if top is None or bottom is None:
            return ()
        found.append(smallest._replace(top=top, bottom=bottom, radius=radius))
    return tuple(found)


def why_no_stirrup(beam: Beam, cover: float, stirrups: Stirrups) -> str:
    """Return a message on why no closed stirrup fits the section, and on what to change.

    Call it only for stirrups that do not fit.
    """
    section = beam.section

    def length(value: float) -> str:
        """Return a length that is given in mm as text, in the user's units."""
        return beam.units.text(value, "length")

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
    """Return the outlines of the inner stirrups and the tie that give a web evenly spaced upright legs.

    `web` is the outline of the web's outer stirrup, and `legs` counts its two legs too, so 2 gives an empty
    list. An odd number of legs needs a single-leg tie. It takes the middle leg, if the inner stirrups leave
    that free. With one leg, the result is one tie at the middle of the web.
    """
    if legs == 1:
        return [web._replace(left=web.centre - web.diameter / 2, right=web.centre + web.diameter / 2)]
    stirrups, ties = legs // 2 - 1, legs % 2
    on_the_left = stirrups // 2
    legs_of_each = [2] * on_the_left + [1] * ties + [2] * (stirrups - on_the_left)
    pitch = (web.width - web.diameter) / (legs - 1)
    found, left = [], web.left + pitch
    for own_legs in legs_of_each:
        found.append(web._replace(left=left, right=left + pitch * (own_legs - 1) + web.diameter))
        left += pitch * own_legs
    return found


def _of_height(frame: Frame, bending: str, height: float) -> Frame:
    """Return a frame with another height, measured from its side at the tension face of this bending."""
    if bending == SAGGING:
        return frame._replace(top=frame.bottom - height)
    return frame._replace(bottom=frame.top + height)


def _cross_tie(section: Section, round_webs: Frame, bending: str, cover: float) -> Frame | None:
    """Return a cross tie for a slab between webs that is too thin for a closed link.

    Return None if the slab cannot hold a bar inside the tie, or the webs cannot hold its hooks.
    """

    def lacks_cover(height: float) -> bool:
        """Say whether the slab between the webs is too thin to cover reinforcement `height` mm deep."""
        _, _, top, bottom, *_ = _of_height(round_webs, bending, height)
        clear = clear_stretches(section, top, bottom, cover)
        return not any(
            left <= round_webs.left + round_webs.bend and round_webs.right - round_webs.bend <= right
            for left, right in clear
        )

    slab = bisect_left(range(math.ceil(2 * round_webs.bend) + 1), True, key=lacks_cover) - 1
    hook = hook_depth(round_webs.diameter, round_webs.radius)
    if slab < 2 * round_webs.diameter or hook > round_webs.height:
        return None
    return _of_height(round_webs, bending, hook)._replace(opens=-1 if bending == SAGGING else 1, slab=slab)


@lru_cache(maxsize=256)
def link_frame(
    section: Section, webs: tuple[Frame, ...], bending: str, cover: float, spread: float
) -> Frame | None:
    """Return the outline of a flange's link: a closed stirrup round the bars in the tension flange.

    `bending` is "sagging" for the bottom flange, or "hogging" for the top flange. `webs` are the outlines of
    the webs' stirrups; the link spans them all, and takes their bar size. `spread` is the width of flange
    that the bars are spread over, and `cover` is the clear cover, in mm.

    A thin slab between webs gets a cross tie (a horizontal bar with two hooks) instead. Return None if there
    is no such flange, if no link can be bent to fit, or if it would be no wider than a web's stirrup.
    """
    flange = section.tension_flange(bending).thickness
    if not (webs and flange):
        return None
    top, bottom = max(web.top for web in webs), min(web.bottom for web in webs)
    round_webs = webs[0]._replace(right=webs[-1].right, top=top, bottom=bottom)
    least_side = 2 * round_webs.bend
    widest = _widened(section, _of_height(round_webs, bending, least_side), cover)
    if not widest:
        return _cross_tie(section, round_webs, bending, cover) if len(webs) > 1 else None

    width = min(max(spread - 2 * cover, round_webs.width), widest.width)
    left = min(max(round_webs.centre - width / 2, widest.left), widest.right - width)
    # A corner needs space for its bar beside the web's stirrup, or else is flush with that stirrup.
    link = round_webs
    if round_webs.left - left >= least_side:
        link = link._replace(left=left)
    if left + width - round_webs.right >= least_side:
        link = link._replace(right=left + width)
    if link.width < webs[0].width + SAME_PLACE:
        return None

    def lacks_cover(height: float) -> bool:
        """Say whether the closed stirrup in the flange would lack cover if it were `height` mm high."""
        return not _widened(section, _of_height(link, bending, height), cover)

    steps = (_STEP * number for number in range(int(round_webs.height / _STEP)))
    heights = sorted(height for height in {least_side, flange - 2 * cover, *steps} if height >= least_side)
    first_too_high = bisect_left(heights, True, 1, key=lacks_cover)
    return _of_height(link, bending, heights[first_too_high - 1])


class Frames(NamedTuple):
    """The stirrups and links at one place along the beam.

    `webs` has the outer stirrup of each web, `inner` the inner stirrups and ties, and `links` those of the
    flanges. If a web has only one leg, that leg is in `inner`, and the web's outer stirrup is only an
    outline.
    """

    webs: tuple[Frame, ...]
    inner: tuple[Frame, ...] = ()
    links: tuple[Frame, ...] = ()

    @property
    def can_be_bent(self) -> bool:
        """Whether the webs have stirrups, and every side of each closed one is long enough for two bends.

        Single-leg ties and the links in flanges are not tested.
        """
        closed = (frame for frame in (*self.webs, *self.inner) if not frame.is_tie)
        return bool(self.webs) and all(min(x.width, x.height) > 2 * x.bend - SAME_PLACE for x in closed)

    def reaching(self, top: float, bottom: float) -> "Frames":
        """Return these stirrup outlines, made taller if need be to enclose the longitudinal bars.

        `top` and `bottom` are the depths of the highest and the lowest surface of those bars, in mm from the
        top face. The links in flanges are not changed.
        """

        def taller(frame: Frame) -> Frame:
            """Return the outline of one stirrup or tie, made tall enough to enclose the main bars."""
            upper, lower = top - frame.diameter, bottom + frame.diameter
            return frame._replace(top=min(frame.top, upper), bottom=max(frame.bottom, lower))

        return self._replace(webs=tuple(map(taller, self.webs)), inner=tuple(map(taller, self.inner)))

    @classmethod
    def of(
        cls, section: Section, cover: float, stirrups: Stirrups | None, spreads: dict[str, float]
    ) -> "Frames":
        """Return the outlines that one kind of stirrup, with its ties and flange links, has in the section.

        `cover` is the clear cover in mm. `spreads` has the width that the bars of a flange are spread over,
        under "sagging" for the bottom flange and "hogging" for the top; each such flange gets a link round
        its bars, if one fits. If `stirrups` is None, each web gets only an outline at the cover, of zero bar
        diameter.
        """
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
        """Return the outlines that stirrups of a given size, with their ties and links, have in the section.

        `cover` is the clear cover, `diameter` is that of the stirrup's bar, and `radius` is the inside radius
        of its bends, in mm. `legs` counts the upright legs of all the webs together. `spreads` has the width
        that the bars of a flange are spread over, under "sagging" for the bottom flange and "hogging" for the
        top; each such flange gets a link round its bars, if one fits. A `diameter` of zero gives only the
        outline of each web.
        """
        webs = web_frames(section, cover, diameter, radius)
        if not diameter:
            return cls(webs)
        inner = []
        for web in webs:
            inner += inner_frames(web, max(legs // len(webs), 1))
        links = [link_frame(section, webs, bending, cover, spread) for bending, spread in spreads.items()]
        return cls(webs, tuple(inner), tuple(filter(None, links)))
