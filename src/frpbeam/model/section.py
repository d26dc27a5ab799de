"""The concrete of a cross-section: the one geometry that mechanics, methods, codes and drawings share."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from frpbeam.model.bars import Layer
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.result import Array
from frpbeam.model.strips import Loop, Moments, Strip, across_at, edges_of, moments_above, strips_of
from frpbeam.model.webs import Stem, longest_of_width, stems_at, web_of

RECTANGLE, TEE, INVERTED_TEE, I_SHAPE, BOX, CIRCLE, POLYGON = SHAPES = (
    "rectangle",
    "tee",
    "inverted-tee",
    "i",
    "box",
    "circle",
    "polygon",
)


class Flange(NamedTuple):
    """A face with none has the web's width and no thickness. With haunches, the thickness is the mean."""

    width: float
    thickness: float = 0.0


class Gross(NamedTuple):
    area: float
    centroid: float  # from the top
    inertia: float


@dataclass(frozen=True)
class Section:
    """`width` is that of all the `webs` together: a circle's diameter, and with no web the mean width.

    Corners are (across, depth), and the shape is centred across. A circle has none.
    """

    shape: str
    width: float
    height: float
    top: Flange
    bottom: Flange
    webs: int = 1
    outline: Loop = ()
    holes: tuple[Loop, ...] = ()
    is_symmetric: bool = True

    @classmethod
    def flanged(
        cls, width: float, height: float, top: Flange | None = None, bottom: Flange | None = None
    ) -> "Section":
        """A rectangle, a tee either way up, or an I."""
        shape = (I_SHAPE if bottom else TEE) if top else (INVERTED_TEE if bottom else RECTANGLE)
        top, bottom = top or Flange(width), bottom or Flange(width)
        return cls(shape, width, height, top, bottom, outline=_stepped(width, height, top, bottom))

    @classmethod
    def box(cls, width: float, height: float, web: float, top: Flange, bottom: Flange) -> "Section":
        """`width` is over the outer faces of the two webs, each `web` thick."""
        inside, ceiling, floor = width / 2 - web, top.thickness, height - bottom.thickness
        hole = ((inside, ceiling), (inside, floor), (-inside, floor), (-inside, ceiling))
        return cls(BOX, 2 * web, height, top, bottom, 2, _stepped(width, height, top, bottom), (hole,))

    @classmethod
    def circle(cls, diameter: float) -> "Section":
        return cls(CIRCLE, diameter, diameter, Flange(diameter), Flange(diameter), webs=0)

    @classmethod
    def polygon(cls, outline: Loop, holes: tuple[Loop, ...], is_symmetric: bool) -> "Section":
        """One that is really a named shape becomes that shape."""
        height = max(depth for _, depth in outline)
        plain = cls(POLYGON, 0.0, height, Flange(0.0), Flange(0.0), 0, outline, holes, is_symmetric)
        strips = plain.strips(SAGGING)
        corner_depths = (depth for loop in (outline, *holes) for _, depth in loop)
        if not (web := web_of(strips, plain.chords, corner_depths)):
            mean = plain.area / height
            return replace(plain, width=mean, top=Flange(mean), bottom=Flange(mean))
        top = _flange(web.width, [strip for strip in strips if strip.far <= web.near])
        bottom = _flange(web.width, [strip for strip in strips if strip.near >= web.far])
        webs = len(plain.chords((web.near + web.far) / 2))
        named = cls.flanged(web.width, height, *(each if each.thickness else None for each in (top, bottom)))
        if _is_drawn_by(plain, named):
            return named
        if webs == 2:
            (left, inside), (_, right) = plain.chords((web.near + web.far) / 2)
            if _is_drawn_by(plain, named := cls.box(right - left, height, inside - left, top, bottom)):
                return named
        return replace(plain, width=web.width, top=top, bottom=bottom, webs=webs)

    @property
    def is_circle(self) -> bool:
        return self.shape == CIRCLE

    @property
    def has_web(self) -> bool:
        """For shear, which a circle has a rule for too."""
        return self.webs > 0 or self.is_circle

    @cached_property
    def _strips(self) -> dict[str, tuple[Strip, ...]]:
        if self.is_circle:
            down: tuple[Strip, ...] = (Strip(0.0, self.height, self.width, self.width, is_round=True),)
        else:
            down = strips_of(self.outline, self.holes)
        return {SAGGING: down, HOGGING: tuple(strip.upside_down(self.height) for strip in reversed(down))}

    def strips(self, bending: str) -> tuple[Strip, ...]:
        """From the compression face."""
        return self._strips[bending]

    @cached_property
    def strip_tables(self) -> dict[str, Array]:
        """By bending: a row for each strip, as the kernels take them."""
        return {bending: np.array(strips, dtype=float) for bending, strips in self._strips.items()}

    def zone(self, bending: str, depth: Any) -> Moments:
        """Of the concrete within a depth of the compression face, about that face."""
        return moments_above(self._strips[bending], depth)

    @cached_property
    def gross(self) -> Gross:
        area, first, second = map(float, self.zone(SAGGING, self.height))
        return Gross(area, first / area, second - first**2 / area)

    @property
    def area(self) -> float:
        return self.gross.area

    def centroid(self, bending: str) -> float:
        """From the compression face."""
        return self.gross.centroid if bending == SAGGING else self.height - self.gross.centroid

    @property
    def overall_width(self) -> float:
        return 2 * max((across for across, _ in self.outline), default=self.width / 2)

    @property
    def perimeter(self) -> float:
        """Of the outside."""
        if self.is_circle:
            return math.pi * self.width
        return sum(math.dist(*edge) for edge in edges_of([self.outline]))

    @cached_property
    def stems(self) -> tuple[Stem, ...]:
        """From left to right; none in a circle, or with no definite web."""
        web = longest_of_width(self.strips(SAGGING), self.width) if self.webs else None
        return stems_at(self.chords, (web.near + web.far) / 2) if web else ()

    @property
    def web_thickness(self) -> float:
        """Of all the webs together."""
        return sum(stem.thickness for stem in self.stems)

    def compressed_flange(self, bending: str) -> Flange:
        return self.top if bending == SAGGING else self.bottom

    def stretched_flange(self, bending: str) -> Flange:
        return self.bottom if bending == SAGGING else self.top

    def is_stepped(self, bending: str) -> bool:
        """Whether the compressed half is a rectangle, or a flange on a web: the zones with closed forms."""
        if self.shape in (RECTANGLE, TEE):
            return True
        half = [strip for strip in self.strips(bending) if strip.near < self.height / 2]
        flange = self.compressed_flange(bending)
        widths = [flange.width, self.width] if flange.thickness else [self.width]
        return (
            self.webs > 0
            and len(half) <= len(widths)
            and all(each.is_prismatic and math.isclose(each.width, b) for each, b in zip(half, widths))
            and (not flange.thickness or math.isclose(half[0].far, flange.thickness))
        )

    def chords(self, depth: float) -> list[tuple[float, float]]:
        """Where there is concrete just below a depth: each stretch's two ends, from left to right."""
        if self.is_circle:
            half = self.strips(SAGGING)[0].width_at(depth) / 2
            return [(-half, half)] if half else []
        crossing = (
            edge
            for edge in edges_of((self.outline, *self.holes))
            if (edge[0][1] <= depth) != (edge[1][1] <= depth)
        )
        places = sorted(across_at(edge, depth) for edge in crossing)
        return list(zip(places[::2], places[1::2]))

    def width_at(self, depth: float) -> float:
        """Of the concrete, just below that depth."""
        return sum(right - left for left, right in self.chords(depth))

    def depth_of(self, layer: Layer, bending: str) -> float:
        """A layer's distance from the compression face."""
        return layer.depth if bending == SAGGING else self.height - layer.depth

    def tension_layers(self, layers: tuple[Layer, ...], bending: str) -> tuple[Layer, ...]:
        """The layers in the half of the section that `bending` stretches."""
        height, half = self.height, self.height * (0.5 - 1e-9)
        if bending == SAGGING:
            return tuple([layer for layer in layers if layer.depth >= half])
        return tuple([layer for layer in layers if height - layer.depth >= half])

    # Programs written for version 1.0.0 may read `Beam.section` by these names, or as four numbers.

    @property
    def flange_width(self) -> float:
        return self.top.width

    @property
    def flange_thickness(self) -> float:
        return self.top.thickness

    def __iter__(self) -> Iterator[float]:
        return iter((self.width, self.height, *self.top))


def _stepped(width: float, height: float, top: Flange, bottom: Flange) -> Loop:
    """Clockwise from the top right."""
    right = [(width / 2, top.thickness), (width / 2, height - bottom.thickness)]
    if top.thickness:
        right = [(top.width / 2, 0.0), (top.width / 2, top.thickness), *right]
    if bottom.thickness:
        right = [*right, (bottom.width / 2, height - bottom.thickness), (bottom.width / 2, height)]
    return tuple(dict.fromkeys([*right, *((-across, depth) for across, depth in reversed(right))]))


def _flange(web: float, strips: list[Strip]) -> Flange:
    """Of the strips that lie to one side of the web."""
    width = max([web, *(max(strip.width, strip.far_width) for strip in strips)])
    if width < web + 1e-6:
        return Flange(web)
    overhangs = sum(max((x.width + x.far_width) / 2 - web, 0) * (x.far - x.near) for x in strips)
    return Flange(width, round(overhangs / (width - web), 9))


def _is_drawn_by(typed: Section, named: Section) -> bool:
    """Between the depths of corners the edges are straight, so two depths in each band tell."""
    levels = sorted({depth for each in (typed, named) for x in (each.outline, *each.holes) for _, depth in x})
    bands = [(top, bottom) for top, bottom in zip(levels, levels[1:]) if bottom - top > 1e-6]
    for depth in (top + share * (bottom - top) for top, bottom in bands for share in (0.25, 0.75)):
        one, other = ([end for chord in each.chords(depth) for end in chord] for each in (typed, named))
        if len(one) != len(other) or math.dist(one, other) > 1e-6:
            return False
    return True
