"""The options for the bars of one face: one set of continuous bars, and what may be added to them."""

import copy
import math
from functools import cached_property

from frpbeam.design.supply import Size
from frpbeam.model.bars import Bars, Layer, pooled


class BarOptions:
    """The continuous bars of one face, and every set of bars of one `size` that may be added to them.

    An *option* is an index into `added`, which is lightest first. Option 0 adds no bars.
    The continuous bars are placed so as to leave room for at least the `fullest_option`.
    """

    def __init__(self, continuous: Bars, size: Size, added: list[Bars]) -> None:
        self.continuous = continuous
        self.size = size
        self.added = [(), *added]
        self.fullest_option = 0
        self.assumes_even_spacing = False
        self._by_fullest_option: dict[int, BarOptions] = {}

    @cached_property
    def evenly_spaced(self) -> "BarOptions":
        """A copy of these choices of bars for one face, in which every row is taken as evenly spaced.

        That is quick and optimistic, so a search uses it to screen the choices before it places their bars.
        """
        variant = copy.copy(self)
        variant.assumes_even_spacing = True
        return variant

    def leaving_room_for(self, fullest_option: int) -> "BarOptions":
        """Return a copy of these choices of bars, whose continuous bars are placed to leave room for more.

        `fullest_option` is the index of the largest set of added bars that the face uses anywhere along its
        length.
        """
        if fullest_option not in self._by_fullest_option:
            variant = copy.copy(self)
            variant.fullest_option = fullest_option
            self._by_fullest_option[fullest_option] = variant
        return self._by_fullest_option[fullest_option]

    def bars(self, option: int) -> Bars:
        """Return the continuous bars with one option's added bars. Like bars of one row are one layer.

        An option is an index into the sets of bars that may be added to the continuous bars, lightest first;
        0 adds none.
        """
        return self._bars[option]

    @cached_property
    def _bars(self) -> list[Bars]:
        return [pooled(self.continuous + added) for added in self.added]

    @cached_property
    def areas(self) -> list[float]:
        """The area of the continuous and added bars together, by option, in mm².

        An option is an index into the sets of bars that may be added to the continuous bars, lightest first;
        0 adds none.
        """
        return [sum(layer.area for layer in bars) for bars in self._bars]

    def difference(self, lower: int, upper: int) -> Bars | None:
        """Return the bars that option `upper` has beyond option `lower`.

        Return None if there are none, or if stopping them together would leave a row lopsided. An option is
        an index into the sets of bars that may be added to the continuous bars, lightest first; 0 adds none.
        """
        remaining_by_depth = {layer.depth: layer for layer in self.added[lower]}
        if remaining_by_depth.keys() - {layer.depth for layer in self.added[upper]}:
            return None
        extra = []
        for layer in self.added[upper]:
            count = layer.count
            remaining = remaining_by_depth.get(layer.depth)
            if remaining:
                count -= remaining.count
                if count < 0 or not self._stays_symmetrical(layer, remaining):
                    return None
            if count:
                spacing = layer.spacing and layer.spacing * layer.count / count
                extra.append(self.size.layer(count, layer.depth, spacing, layer.spread))
        return tuple(extra) or None

    def _stays_symmetrical(self, row: Layer, remaining: Layer) -> bool:
        """Say whether a row of added bars is still symmetrical when only the `remaining` bars go on.

        Only one group of a row can have a bar at the centre. In a slab, every other bar must stop.
        """
        stopping = row.count - remaining.count
        if row.spread:  # the row may have several webs or a link, and so no place at its centre
            return stopping % 2 == 0
        if row.spacing:
            return bool(self.continuous) and math.isclose(row.count, 2 * remaining.count)
        has_continuous_centre_bar = any(
            layer.count % 2 and abs(layer.depth - row.depth) < row.diameter for layer in self.continuous
        )
        centre_bars = int(has_continuous_centre_bar) + remaining.count % 2 + stopping % 2
        return centre_bars <= 1
