"""Judge the cross-sections of one face: where a set of bars is enough, and how stiff it is."""

from functools import cached_property

from frpbeam.checks.sufficiency import Sufficiency
from frpbeam.design.bar_options import BarOptions
from frpbeam.design.face_fit import FaceFit
from frpbeam.model.bars import Bars
from frpbeam.model.result import Mask

_SIDE_SPACING_MARGIN = 1.002  # as the final check has a finer grid


class FaceSections:
    """The rules on cross-sections (strength, stresses and cracking), applied to the bars of one face.

    With a `side_spacing`, in mm, the bars' stress must also be so low that side bars or flange bars may
    stand that far apart. Every answer is kept, as a search asks the same questions many times.
    """

    def __init__(self, fit: FaceFit, side_spacing: float) -> None:
        self.fit = fit
        self.task = fit.task
        self.bending = fit.bending
        self.side_spacing = side_spacing
        self._placed: dict[tuple[Bars, Bars, Bars, Bars], Bars] = {}
        self._placed_evenly: dict[Bars, Bars] = {}
        self._adequate_cells: dict[Bars, Mask] = {}

    @cached_property
    def sufficiency(self) -> Sufficiency:
        """The object that finds where along the beam the bars of this face meet every rule on a section.

        Searches whose stirrups give the bars the same cover share it.
        """
        task = self.task
        key = self.bending, self.fit.clear_cover
        if key not in task.sufficiencies:
            size, height = task.supply.sizes[-1], task.beam.section.height
            from_face = min(self.fit.clear_cover + size.diameter / 2, 0.49 * height)
            sample_bars = [size.layer(2, from_face), size.layer(2, height - from_face)]
            context = task.context_with(task.full_length(sample_bars), [self.fit.stirrups])
            task.sufficiencies[key] = Sufficiency(context, self.bending)
        return task.sufficiencies[key]

    @property
    def is_in_tension(self) -> Mask:
        """A mask of the cells in which some load combination puts this face in tension.

        A cell is one short length of the grid along the beam.
        """
        return self.sufficiency.is_stretched

    def placed(self, options: BarOptions, option: int, peak_option: int) -> Bars:
        """Return the continuous bars and one option's added bars, with each bar's place across the section.

        An option is an index into the sets of bars that may be added to the continuous bars, lightest first;
        0 adds none. `option` is used at this cross-section, and `peak_option` at the nearby peak of the
        moment, for whose bars room is left.
        """
        if options.assumes_even_spacing:
            return self._evenly(options.bars(option))
        added = options.added
        fullest = max(peak_option, options.fullest_option)
        key = options.continuous, added[option], added[peak_option], added[fullest]
        if key not in self._placed:
            shorter: Bars = ()
            if 0 < option < peak_option:
                shorter = options.difference(option, peak_option) or ()
            fullest_here = peak_option if shorter else option
            elsewhere: Bars = ()
            if fullest > fullest_here:
                elsewhere = added[fullest]
            self._placed[key] = self.fit.placed(options.continuous, added[option], shorter, elsewhere)
        return self._placed[key]

    def adequate_cells(self, bars: Bars) -> Mask:
        """Return a mask of the cells along the beam in which these bars meet every rule on a cross-section.

        The rules include strength, least area, cracking and stress. The bars are those of one face, and must
        already have their places across the section.
        """
        cells = self._adequate_cells.get(bars)
        if cells is None:
            sufficiency = self.sufficiency
            cells = sufficiency.of(bars) & sufficiency.near_webs(bars)
            if bars and self.side_spacing:
                cells = cells & (sufficiency.side_spacings(bars) >= _SIDE_SPACING_MARGIN * self.side_spacing)
            self._adequate_cells[bars] = cells
        return cells

    def adequate_cells_if_even(self, bars: Bars) -> Mask:
        """Return a mask of the cells along the beam in which these bars would be enough, if evenly spaced.

        Enough bars meet every rule on a cross-section, such as strength, least area, cracking and stress. The
        bars are those of one face, and need no places across the section yet.
        """
        return self.adequate_cells(self._evenly(bars))

    def _evenly(self, bars: Bars) -> Bars:
        placed = self._placed_evenly.get(bars)
        if placed is None:
            placed = self._placed_evenly[bars] = self.fit.placed_evenly(bars)
        return placed

    def stiffness(self, bars: Bars) -> float:
        """Return the sum of A·d² over the bars, in mm⁴, by which cracked sections are compared."""
        depth_of = self.task.beam.section.depth_of
        return sum(layer.area * depth_of(layer, self.bending) ** 2 for layer in bars)
