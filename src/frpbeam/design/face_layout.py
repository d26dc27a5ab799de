"""All the longitudinal bars of one face, with where each starts and stops."""

from typing import NamedTuple

from frpbeam.design.bar_ends import Groups, layers_of
from frpbeam.design.bar_options import BarOptions
from frpbeam.design.curtailment import FaceCurtailment, StiffnessTarget, Targets
from frpbeam.design.estimates import AddedBars
from frpbeam.design.joining import joined
from frpbeam.design.task import DesignTask
from frpbeam.model.bars import Layer

_JOINING_STEPS = 3  # bars of two peaks are joined across a gap shorter than 300 mm or 18 in


class FaceLayout(NamedTuple):
    """The bars of one face: the continuous bars of its `options`, and the bars added in each region.

    `added` has an entry for every region. `groups` has one only for each region that adds any bars.
    """

    face: FaceCurtailment
    options: BarOptions
    added: tuple[AddedBars, ...]
    groups: tuple[Groups, ...]

    @classmethod
    def of(
        cls, face: FaceCurtailment, options: BarOptions, added: tuple[AddedBars, ...]
    ) -> "FaceLayout | None":
        """Return the main bars of one face, with where each stops; None if the added bars cannot be stopped.

        `options` holds the continuous bars and the sets that may be added to them. `added` picks a set for
        each region of the `face`, which is the length around one peak of the moment. The fullest region
        decides where the continuous bars stand, so another region may get more bars than it was given.
        """
        spaced = options
        while options.continuous and len({bars.option for bars in added}) > 1:
            fullest = max(bars.option for bars in added)
            if fullest == spaced.fullest_option:
                break
            spaced = options.leaving_room_for(fullest)
            chosen_again = [
                face.lightest_added_bars(spaced, region, StiffnessTarget(0.0, bars.extension), bars.option)
                for region, bars in zip(face.regions, added)
            ]
            if not all(chosen_again):
                return None
            added = tuple(filter(None, chosen_again))
        groups_by_region = []
        for region, bars in zip(face.regions, added):
            groups = face.groups(spaced, region, bars)
            if groups is None:
                return None
            if groups:
                groups_by_region.append(groups)
        return cls(face, options, added, tuple(groups_by_region))

    @property
    def task(self) -> DesignTask:
        """The member, code, loads and allowed bars for which the bars of this face were chosen."""
        return self.face.task

    @property
    def added_layers(self) -> list[Layer]:
        """The bars that this face adds around the peaks of the moment, as layers with their starts and ends.

        Where the bars of two neighbouring peaks meet, or nearly do, they are joined into one.
        """
        least_gap = _JOINING_STEPS * self.task.supply.steps.length
        return joined(map(layers_of, self.groups), least_gap)

    @property
    def layers(self) -> tuple[Layer, ...]:
        """All the main bars of this face, as layers with their starts and ends along the member.

        The full-length bars come first, and then those that are added around the peaks of the moment.
        """
        return (*self.task.full_length(self.options.continuous), *self.added_layers)

    @property
    def cost(self) -> float:
        """The price of the main bars of this face, with a guess at their laps.

        If bars may be cut off, it includes a charge for each different length of added bar, as each is a line
        (mark) of the bar schedule.
        """
        task, added_layers = self.task, self.added_layers
        if not task.curtails:
            return task.full_length_cost(added_layers)
        marks = len({round(layer.end - layer.start) for layer in added_layers})
        bars_cost = task.full_length_cost(self.options.continuous) + task.cost_of(added_layers)
        return bars_cost + marks * task.supply.prices.mark

    def stiffness_targets(self, share: float) -> Targets:
        """Return the targets that would give other bars a `share` of the stiffness of this face's bars.

        There is one for each region, which is the length around one peak of the moment. It holds the least
        sum of A·d² at that peak, in mm⁴, and keeps how far the present bars are extended for stiffness.
        """
        stiffness = self.face.sections.stiffness
        return tuple(
            StiffnessTarget(share * stiffness(self.options.bars(bars.option)), bars.extension)
            for bars in self.added
        )


class FacePair(NamedTuple):
    """The layouts of both faces, which together are all the main bars. A *side* is an index into the pair."""

    bottom: FaceLayout
    top: FaceLayout

    @property
    def task(self) -> DesignTask:
        """The member, code, loads and allowed bars for which these bottom and top bars were chosen."""
        return self.bottom.task

    @property
    def layers(self) -> tuple[Layer, ...]:
        """The bottom bars and then the top bars, as layers with their starts and ends."""
        return self.bottom.layers + self.top.layers

    @property
    def cost(self) -> float:
        """The price of the main bars of both faces."""
        return self.bottom.cost + self.top.cost


BOTTOM, TOP = SIDES = 0, 1  # the indices of a `FacePair`, which are in the order of `BENDINGS`


def pair_if_both(bottom: FaceLayout | None, top: FaceLayout | None) -> FacePair | None:
    """Return the main bars of the bottom and the top face as one pair, or None if either is missing."""
    if bottom is None or top is None:
        return None
    return FacePair(bottom, top)
