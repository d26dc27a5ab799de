"""The concrete of a cross-section: the one geometry that mechanics, methods, codes and drawings share.

Lengths are in mm. An argument named `bending` is "sagging", which compresses the top face, or "hogging".
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from frpbeam.model.bars import Layer
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.result import Array
from frpbeam.model.strips import (
    Loop,
    Moments,
    Strip,
    across_at,
    corner_depths,
    edges_of,
    moments_above,
    strips_of,
)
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
_SHAPE_BY_FLANGES = {  # by whether there is a top flange, and a bottom flange
    (False, False): RECTANGLE,
    (True, False): TEE,
    (False, True): INVERTED_TEE,
    (True, True): I_SHAPE,
}


class Flange(NamedTuple):
    """The flange at the top or the bottom face. A face with none has the web's width and no thickness."""

    width: float
    thickness: float = 0.0  # the mean thickness, if the flange has haunches


class Gross(NamedTuple):
    """The properties of the uncracked concrete section, without its bars."""

    area: float
    centroid: float  # its depth below the top face
    inertia: float  # the second moment of area about the centroid


@dataclass(frozen=True)
class Section:
    """The shape and the size of the concrete in a cross-section.

    Each corner is (across, depth), and the shape is centred across. A circle has no corners.
    """

    shape: str  # one of SHAPES
    width: float  # of all the webs together; a circle's diameter; the mean width if there is no web
    height: float
    top: Flange
    bottom: Flange
    webs: int = 1  # how many; 0 in a circle, and in a polygon with no definite web
    outline: Loop = ()
    holes: tuple[Loop, ...] = ()
    is_symmetric: bool = True  # about a vertical axis

    @classmethod
    def flanged(
        cls, width: float, height: float, top: Flange | None = None, bottom: Flange | None = None
    ) -> "Section":
        """Return a rectangle, a tee, an inverted tee or an I, according to the flanges that are given.

        `width` is that of the web, and `height` is the overall height, in mm. `top` and `bottom` are the
        flanges at those faces, or None for no flange.
        """
        shape = _SHAPE_BY_FLANGES[top is not None, bottom is not None]
        top, bottom = top or Flange(width), bottom or Flange(width)
        return cls(shape, width, height, top, bottom, outline=_flanged_outline(width, height, top, bottom))

    @classmethod
    def box(cls, width: float, height: float, web: float, top: Flange, bottom: Flange) -> "Section":
        """Return a hollow box section with two webs, between a `top` and a `bottom` flange.

        `width` is over the outer faces of the webs, `height` is the overall height, and `web` is the
        thickness of each web, all in mm.
        """
        inside, ceiling, floor = width / 2 - web, top.thickness, height - bottom.thickness
        hole = ((inside, ceiling), (inside, floor), (-inside, floor), (-inside, ceiling))
        return cls(
            BOX, 2 * web, height, top, bottom, 2, _flanged_outline(width, height, top, bottom), (hole,)
        )

    @classmethod
    def circle(cls, diameter: float) -> "Section":
        """Return a solid circular section."""
        return cls(CIRCLE, diameter, diameter, Flange(diameter), Flange(diameter), webs=0)

    @classmethod
    def polygon(cls, outline: Loop, holes: tuple[Loop, ...], is_symmetric: bool) -> "Section":
        """Return a polygonal section, with its webs and flanges found from its corners.

        `outline` and each of the `holes` list their corners in order, as (distance across from the centre
        line, depth below the top face) in mm. `is_symmetric` says whether the shape is symmetrical about a
        vertical axis.

        A polygon that is really a rectangle, a tee, an I or a box becomes that named shape.
        """
        height = max(depth for _, depth in outline)
        typed = cls(POLYGON, 0.0, height, Flange(0.0), Flange(0.0), 0, outline, holes, is_symmetric)
        strips = typed.strips(SAGGING)
        web = web_of(strips, typed.chords, corner_depths((outline, *holes)))
        if web is None:
            mean_width = typed.area / height
            return replace(typed, width=mean_width, top=Flange(mean_width), bottom=Flange(mean_width))
        top = _flange(web.width, [strip for strip in strips if strip.far <= web.near])
        bottom = _flange(web.width, [strip for strip in strips if strip.near >= web.far])
        flanged = cls.flanged(web.width, height, _if_present(top), _if_present(bottom))
        if _have_same_shape(typed, flanged):
            return flanged
        web_chords = typed.chords((web.near + web.far) / 2)
        if len(web_chords) == 2:
            (left, inside), (_, right) = web_chords
            box = cls.box(right - left, height, inside - left, top, bottom)
            if _have_same_shape(typed, box):
                return box
        return replace(typed, width=web.width, top=top, bottom=bottom, webs=len(web_chords))

    @property
    def is_circle(self) -> bool:
        """Whether the section is a circle."""
        return self.shape == CIRCLE

    @property
    def has_web(self) -> bool:
        """Whether the shear rules apply: the section has a definite web, or is a circle."""
        return self.webs > 0 or self.is_circle

    @cached_property
    def _strips(self) -> dict[str, tuple[Strip, ...]]:
        """The strips from the compression face, in sagging and in hogging."""
        if self.is_circle:
            down: tuple[Strip, ...] = (Strip(0.0, self.height, self.width, self.width, is_round=True),)
        else:
            down = strips_of(self.outline, self.holes)
        return {SAGGING: down, HOGGING: tuple(strip.upside_down(self.height) for strip in reversed(down))}

    def strips(self, bending: str) -> tuple[Strip, ...]:
        """Return the section as horizontal slices, in order from the compression face.

        `bending` is "sagging", which compresses the top face, or "hogging". Each slice is a trapezoid, with
        its depths in mm from the compression face. A circle is one round slice.
        """
        return self._strips[bending]

    @cached_property
    def strip_tables(self) -> dict[str, Array]:
        """The section's horizontal slices as arrays for the compiled solver, under "sagging" and "hogging".

        Each array has a row for each slice, in order from the compression face. The columns are the depths of
        the slice's near and far edges from that face, its widths at those edges (all in mm), and 1 for a
        circle or 0 for a trapezoid.
        """
        return {bending: np.array(strips, dtype=float) for bending, strips in self._strips.items()}

    def zone(self, bending: str, depth: Any) -> Moments:
        """Return the area, and its first and second moments, of a compression zone that is `depth` mm deep.

        `bending` is "sagging", which compresses the top face, or "hogging". The moments are about the
        compression face. The results are in mm², mm³ and mm⁴, and are arrays if `depth` is an array.
        """
        return moments_above(self._strips[bending], depth)

    @cached_property
    def gross(self) -> Gross:
        """The area, the centroid's depth below the top face, and the second moment of area of the concrete.

        They are in mm², mm and mm⁴, for the uncracked section without its bars. The second moment is about
        the centroid.
        """
        area, first, second = map(float, self.zone(SAGGING, self.height))
        return Gross(area, first / area, second - first**2 / area)

    @property
    def area(self) -> float:
        """The gross area of the concrete, in mm²."""
        return self.gross.area

    def centroid(self, bending: str) -> float:
        """Return the distance, in mm, from the compression face to the centroid of the gross section.

        `bending` is "sagging", which compresses the top face, or "hogging".
        """
        return self.gross.centroid if bending == SAGGING else self.height - self.gross.centroid

    @property
    def overall_width(self) -> float:
        """The greatest width of the cross-section, flanges included, in mm."""
        return 2 * max((across for across, _ in self.outline), default=self.width / 2)

    @property
    def perimeter(self) -> float:
        """The length round the outside of the cross-section, in mm, without its holes."""
        if self.is_circle:
            return math.pi * self.width
        return sum(math.dist(*edge) for edge in edges_of([self.outline]))

    @cached_property
    def stems(self) -> tuple[Stem, ...]:
        """The section's webs from left to right, each with the positions of its two faces and its thickness.

        A circle has none, nor has a polygon with no definite web.
        """
        if not self.webs:
            return ()
        web = longest_of_width(self.strips(SAGGING), self.width)
        if web is None:
            return ()
        return stems_at(self.chords, (web.near + web.far) / 2)

    @property
    def web_thickness(self) -> float:
        """The total thickness of the section's webs in mm, each measured square to its faces; 0 if none."""
        return sum(stem.thickness for stem in self.stems)

    def compression_flange(self, bending: str) -> Flange:
        """Return the top flange if `bending` is "sagging", and the bottom flange if it is "hogging".

        A face with no flange gives a `Flange` with the web's width and no thickness.
        """
        return self.top if bending == SAGGING else self.bottom

    def tension_flange(self, bending: str) -> Flange:
        """Return the bottom flange if `bending` is "sagging", and the top flange if it is "hogging".

        A face with no flange gives a `Flange` with the web's width and no thickness.
        """
        return self.bottom if bending == SAGGING else self.top

    def is_stepped(self, bending: str) -> bool:
        """Say whether the compressed half of the section is a rectangle, or a rectangular flange on a web.

        `bending` is "sagging", which compresses the top half, or "hogging". Published equations have closed
        forms for those two compression zones. A rectangle or a tee always gives True.
        """
        if self.shape in (RECTANGLE, TEE):
            return True
        half = [strip for strip in self.strips(bending) if strip.near < self.height / 2]
        flange = self.compression_flange(bending)
        widths = [self.width]
        if flange.thickness:
            widths = [flange.width, self.width]
        if not self.webs or len(half) > len(widths):
            return False
        for strip, width in zip(half, widths):
            if not (strip.is_prismatic and math.isclose(strip.width, width)):
                return False
        return not flange.thickness or math.isclose(half[0].far, flange.thickness)

    def chords(self, depth: float) -> list[tuple[float, float]]:
        """Return where a horizontal line, just below `depth` mm from the top face, passes through concrete.

        The result has a (left, right) pair for each solid length, from left to right, in mm from the centre
        line. A box has two pairs at the depth of its webs. Outside the section the list is empty.
        """
        if self.is_circle:
            half = self.strips(SAGGING)[0].width_at(depth) / 2
            return [(-half, half)] if half else []
        crossings = []
        for edge in edges_of((self.outline, *self.holes)):
            (_, start_depth), (_, end_depth) = edge
            if (start_depth <= depth) != (end_depth <= depth):
                crossings.append(across_at(edge, depth))
        crossings.sort()
        return list(zip(crossings[::2], crossings[1::2]))

    def width_at(self, depth: float) -> float:
        """Return the total width of concrete just below a depth from the top face."""
        return sum(right - left for left, right in self.chords(depth))

    def depth_of(self, layer: Layer, bending: str) -> float:
        """Return the distance, in mm, from the compression face to the centres of a layer of bars.

        `bending` is "sagging", which compresses the top face, or "hogging".
        """
        return layer.depth if bending == SAGGING else self.height - layer.depth

    def tension_layers(self, layers: tuple[Layer, ...], bending: str) -> tuple[Layer, ...]:
        """Return those layers of bars that lie in the tension half of the section's height.

        That is the lower half if `bending` is "sagging", and the upper half if it is "hogging". Bars at
        mid-height are in both halves.
        """
        height, half = self.height, self.height * (0.5 - 1e-9)
        if bending == SAGGING:
            return tuple([layer for layer in layers if layer.depth >= half])
        return tuple([layer for layer in layers if height - layer.depth >= half])

    # Programs written for version 1.0.0 may read `Beam.section` by these names, or as four numbers.

    @property
    def flange_width(self) -> float:
        """The width of the top flange, or of the web if there is no such flange."""
        return self.top.width

    @property
    def flange_thickness(self) -> float:
        """The thickness of the top flange, or 0 if there is none."""
        return self.top.thickness

    def __iter__(self) -> Iterator[float]:
        return iter((self.width, self.height, *self.top))


def _flanged_outline(width: float, height: float, top: Flange, bottom: Flange) -> Loop:
    """Return the outline of a web with its flanges, clockwise from the top right corner."""
    right = [(width / 2, top.thickness), (width / 2, height - bottom.thickness)]
    if top.thickness:
        right = [(top.width / 2, 0.0), (top.width / 2, top.thickness), *right]
    if bottom.thickness:
        right = [*right, (bottom.width / 2, height - bottom.thickness), (bottom.width / 2, height)]
    return tuple(dict.fromkeys([*right, *((-across, depth) for across, depth in reversed(right))]))


def _flange(web_width: float, strips: list[Strip]) -> Flange:
    """Return the rectangular flange that has the width and the area of the strips above or below the web."""
    width = max([web_width, *(max(strip.width, strip.far_width) for strip in strips)])
    if width < web_width + 1e-6:
        return Flange(web_width)
    overhang_area = sum(
        max((strip.width + strip.far_width) / 2 - web_width, 0) * (strip.far - strip.near) for strip in strips
    )
    return Flange(width, round(overhang_area / (width - web_width), 9))


def _if_present(flange: Flange) -> Flange | None:
    """Return the flange, or None if it has no thickness."""
    return flange if flange.thickness else None


def _have_same_shape(first: Section, second: Section) -> bool:
    """Say whether two sections have their concrete in the same places.

    The edges are straight between the depths of corners, so two depths in each such band decide it.
    """
    levels = corner_depths((first.outline, *first.holes, second.outline, *second.holes))
    for top, bottom in pairwise(levels):
        if bottom - top <= 1e-6:
            continue
        for share in (0.25, 0.75):
            depth = top + share * (bottom - top)
            first_ends = list(chain.from_iterable(first.chords(depth)))
            second_ends = list(chain.from_iterable(second.chords(depth)))
            if len(first_ends) != len(second_ends) or math.dist(first_ends, second_ends) > 1e-6:
                return False
    return True
