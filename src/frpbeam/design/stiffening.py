"""Add or lengthen bars until no span deflects too much, each time where that gains most for its cost."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.checks.deflection import movements
from frpbeam.design.bar_ends import layers_of
from frpbeam.design.curtailment import StiffnessTarget
from frpbeam.design.estimates import EXTENSION_FACTORS, AddedBars
from frpbeam.design.face_layout import FaceLayout, FacePair, pair_if_both
from frpbeam.model.result import Array

_MOST_STEPS = 60  # this bounds the search
_WELL_WITHIN = 0.98  # of the target; below this, shorter bars are tried
_NO_WORSE = 1.02  # times a deflection, up to which a change that gains nothing is still followed
_NEAR_LIMIT = 1.2  # the utilisation up to which such a change is followed


class Stiffened(NamedTuple):
    """The main bars after stiffening, their largest deflection over its limit, and whether any had to grow.

    If the `utilisation` is still over the target, the `pair` is as far as the stiffening got.
    """

    pair: FacePair
    utilisation: float
    has_grown: bool


class _Change(NamedTuple):
    """One way to stiffen a span: at one side of the pair, longer added bars, or else more of them."""

    side: int
    lengthens: bool


class _Deflections(NamedTuple):
    """Main bars, and the largest deflection over its limit that they give in each span."""

    pair: FacePair
    utilisations: Array


def stiffened(pair: FacePair, target: float) -> Stiffened:
    """Return the main bars with more or longer added bars, until no deflection is over `target` of its limit.

    The continuous bars and the size of the added bars stay as they are, so the target may be out of reach.
    `pair` is the main bars of the bottom and the top face. The result also has the largest deflection over
    its limit that was reached, and says whether any bars had to grow.
    """
    current = _deflections_of(pair)
    has_grown = False
    for _ in range(_MOST_STEPS):
        failing_spans = np.flatnonzero(current.utilisations > target).tolist()
        if not failing_spans or np.isinf(current.utilisations).any():
            break
        stiffer = _best_step(current, failing_spans, target)
        if stiffer is None:
            break
        current = stiffer
        has_grown = True
    if has_grown and current.utilisations.max() < _WELL_WITHIN * target:
        current = _shortened(current, target)
    return Stiffened(current.pair, float(current.utilisations.max()), has_grown)


def _deflections_of(pair: FacePair) -> _Deflections:
    """Return the deflections of the main bars. They are infinite if they cannot be worked out."""
    task = pair.task
    all_movements = movements(task.context_with(pair.layers, ()))
    if not all_movements:
        return _Deflections(pair, np.full(len(task.beam.spans), np.inf))
    by_cell = np.max([movement.utilisations.max(axis=(0, 2)) for movement in all_movements], axis=0)
    return _Deflections(pair, np.maximum.reduceat(by_cell, task.grid.ends[:-1]))


def _shortened(current: _Deflections, target: float) -> _Deflections:
    """Return the bars with the least extension that still meets the target.

    Bars that were lengthened before more were added may no longer need their length.
    """
    bottom, top = current.pair
    longest = max(added.extension for added in bottom.added + top.added)
    for extension in range(longest):
        pair = pair_if_both(_with_extension_limit(bottom, extension), _with_extension_limit(top, extension))
        if pair:
            shorter = _deflections_of(pair)
            if shorter.utilisations.max() <= target:
                return shorter
    return current


def _with_extension_limit(layout: FaceLayout, limit: int) -> FaceLayout | None:
    added = tuple(AddedBars(bars.option, min(bars.extension, limit)) for bars in layout.added)
    return FaceLayout.of(layout.face, layout.options, added)


def _best_step(current: _Deflections, failing_spans: list[int], target: float) -> _Deflections | None:
    """Return the bars after one change in each failing span; None if no change is worth making.

    Each change is tried on all the failing spans at once, and each span then takes its own best.
    """
    tried: dict[_Change, _Deflections] = {}
    for change in _possible_changes(current.pair):
        changed = _changed(current.pair, dict.fromkeys(failing_spans, change))
        if changed and changed != current.pair:
            tried[change] = _deflections_of(changed)
    if not tried:
        return None
    changes = list(tried)
    # There is a row for each change, and a column for each failing span.
    gains = np.array([_gain_per_cost(current, tried[x], x.side, failing_spans, target) for x in changes])
    if not current.pair.task.curtails:  # the same bars serve every span, so the worst span decides
        worst = int(current.utilisations[failing_spans].argmax())
        gains = gains[:, [worst] * len(failing_spans)]
    if gains.max() <= 0 and not _may_gain_later(current, list(tried.values()), failing_spans):
        return None
    # Rounding lets like spans take the same change.
    best_rows = (gains / max(np.abs(gains).max(), 1e-300)).round(5).argmax(axis=0)
    change_by_span = {span: changes[row] for span, row in zip(failing_spans, best_rows.tolist())}
    if len(set(change_by_span.values())) > 1 and (mixed := _changed(current.pair, change_by_span)):
        return _deflections_of(mixed)
    return tried[change_by_span[failing_spans[0]]]


def _gain_per_cost(
    before: _Deflections, after: _Deflections, side: int, spans: list[int], target: float
) -> Array:
    """Return, for each of the spans, the fall in utilisation down to the target over the cost of its bars."""
    gains = (before.utilisations - np.maximum(after.utilisations, target))[spans]
    costs = [_extra_cost(before.pair[side], after.pair[side], span) for span in spans]
    is_changed = np.not_equal(costs, 0)
    return gains / np.maximum(costs, 1e-9) * is_changed


def _may_gain_later(current: _Deflections, tried: list[_Deflections], spans: list[int]) -> bool:
    """Say whether to go on though no change gains: a bar that starts a new row may need more to follow it."""
    tolerated = _NO_WORSE * current.utilisations[spans]
    is_no_worse = any((each.utilisations[spans] < tolerated).all() for each in tried)
    return is_no_worse and current.utilisations.max() < _NEAR_LIMIT


def _possible_changes(pair: FacePair) -> Iterator[_Change]:
    for side, layout in enumerate(pair):
        if layout.face.sections.is_in_tension.any():
            yield _Change(side, lengthens=False)
            if layout.task.curtails and layout.groups:
                yield _Change(side, lengthens=True)


def _changed(pair: FacePair, change_by_span: dict[int, _Change]) -> FacePair | None:
    """Return the main bars with each span's change made; None if the new bars cannot be stopped."""
    layouts = []
    for side, layout in enumerate(pair):
        changes_by_region = set()  # two spans may ask the same of the region that they share
        for span, change in change_by_span.items():
            if change.side == side:
                changes_by_region |= {(index, change) for index in layout.face.regions_in_span(span)}
        added = list(layout.added)
        for index, change in sorted(changes_by_region):
            added[index] = _next_added_bars(layout, index, added[index], change.lengthens)
        changed: FaceLayout | None = layout
        if tuple(added) != layout.added:
            changed = FaceLayout.of(layout.face, layout.options, tuple(added))
        if changed is None:
            return None
        layouts.append(changed)
    return FacePair(*layouts)


def _next_added_bars(layout: FaceLayout, region_index: int, added: AddedBars, lengthens: bool) -> AddedBars:
    """Return the next longer or next heavier bars for a region, or the same bars if there are none."""
    face = layout.face
    region = face.regions[region_index]
    if not face.sections.is_in_tension[region.cells].any():
        return added
    if not lengthens:
        as_stiff = StiffnessTarget(
            face.sections.stiffness(layout.options.bars(added.option)), added.extension
        )
        return face.lightest_added_bars(layout.options, region, as_stiff, added.option + 1) or added
    for extension in range(added.extension + 1, len(EXTENSION_FACTORS)):
        longer = added._replace(extension=extension)
        if _region_cost(layout, region_index, longer) > _region_cost(layout, region_index, added) + 1e-9:
            return longer
    return added


def _region_cost(layout: FaceLayout, region_index: int, added: AddedBars) -> float:
    """Return the price of these added bars in one region; zero if they cannot be stopped."""
    groups = layout.face.groups(layout.options, layout.face.regions[region_index], added) or ()
    return layout.task.cost_of(layers_of(groups))


def _extra_cost(before: FaceLayout, after: FaceLayout, span: int) -> float:
    """Return how much more the added bars of one span cost after a change."""
    return sum(
        _region_cost(after, index, after.added[index]) - _region_cost(before, index, before.added[index])
        for index in before.face.regions_in_span(span)
    )
