"""`detail_beam`: the bar schedule of a beam, designed or typed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from frpbeam.detailing.completion import completed, shown_in
from frpbeam.detailing.marks import Mark, marks_of
from frpbeam.detailing.notices import Verdict, schedule_notices, sized_by_area, verdict_on
from frpbeam.detailing.placement import placed_bars, with_secondary_bars_clear
from frpbeam.detailing.quantities import size_text
from frpbeam.detailing.sections import DetailSection, sections_of
from frpbeam.model.beam import Beam
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import FrozenDict, Result
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.stirrups import require_web, why_no_stirrup


@dataclass(frozen=True)
class ScheduledBar(Result):
    """One line of a bar schedule: all the pieces that share a mark."""

    mark: str  # such as "B1"
    use: str  # "bottom", "top", "side", "flange", "transverse", "stirrups" or "links"; or several, by commas
    size: str  # the size's name, or else the diameter; or the area, if the file gives nothing more
    diameter: float  # in mm
    material: str  # the material's name in the file
    fibre: str  # the material's type, such as "glass"
    shape: str  # the name of the bar's shape
    dimensions: Mapping[str, float]  # the outside dimensions of that shape by letter, in mm
    bend_radius: float | None  # the inside radius of the bends, in mm; None for a straight bar
    count: int  # the number of pieces
    length: float  # the cut length of one piece, in mm
    weight: float  # of all the pieces, in kg


@dataclass(frozen=True)
class Quantity(Result):
    """The total of all the bars of one material and size."""

    material: str  # the material's name in the file
    size: str  # as in the schedule
    diameter: float  # in mm
    count: int  # the number of pieces
    length: float  # the sum of their cut lengths, in mm
    weight: float  # of all the pieces, in kg
    bent_weight: float  # the part of `weight` that is in bent pieces, in kg


@dataclass(frozen=True, eq=False)
class Detail(ResultWithNotices):
    """The bar schedule of a beam, as `detail_beam` returns it.

    A schedule is made even for a beam that fails its code check, so read `check_passed` before ordering.
    """

    name: str  # the beam's name
    code: str  # the id of the design code
    check_passed: bool | None  # the verdict of `check_beam`; None if the code cannot check this beam
    bars: tuple[ScheduledBar, ...]  # one line for each mark
    totals: tuple[Quantity, ...]  # one line for each material and size
    weight: float  # of all the bars, in kg
    notices: tuple[Notice, ...]  # the warnings and notes, with every assumption that was made
    _beam: Beam = field(repr=False)  # with its laps, embedments and cover
    _marks: tuple[Mark, ...] = field(repr=False)  # one for each of `bars`
    _verdict: Verdict = field(repr=False)
    _cautions: tuple[Notice, ...] = field(repr=False)  # the schedule's own, without those of `_verdict`

    _computed = ("sections",)

    @cached_property
    def sections(self) -> tuple[DetailSection, ...]:
        """The cross-sections of the drawing from left to right, each with the place of its longitudinal bars.

        There is one in each span, and one beside each support.
        """
        return sections_of(cage_of(self._beam), self._marks)


def detail_beam(beam: Beam) -> Detail:
    """Return the schedule of a beam's bars and stirrups, with the verdict of its code check.

    `beam` needs spans, bars and a section with a definite web, and may have no axial force. Its bars are
    listed as they stand; none is chosen or resized. A cover, laps and embedments that the file leaves out are
    added, each with a notice. Lengths are in mm, and weights in kg.

    Raises `InputError` if the beam lacks any of that, or if its stirrups have no room in the section.
    """
    beam.refuse_axial_force("detail")
    require_web(beam, "detail")
    beam.require("bars", "beam")
    detailed, stretched, assumptions, check = completed(beam)
    _require_room_for_stirrups(shown_in(detailed, beam.file.units))
    placed = with_secondary_bars_clear(cage_of(detailed), placed_bars(detailed, stretched))
    marks = tuple(marks_of(placed))
    detailed = shown_in(detailed, beam.file.units)  # the bars are rounded; go back to the user's units
    by_area = sized_by_area(beam)
    bars = tuple(_scheduled(detailed, mark, by_area.values()) for mark in marks)
    verdict = verdict_on(check, detailed)
    cautions = (*schedule_notices(detailed, marks, by_area), *assumptions)
    return Detail(
        name=beam.name,
        code=verdict.code,
        check_passed=verdict.passed,
        bars=bars,
        totals=totals_of(bars),
        weight=sum(bar.weight for bar in bars),
        notices=(*verdict.notices, *cautions, *beam.notices_for_results),
        _beam=detailed,
        _marks=marks,
        _verdict=verdict,
        _cautions=cautions,
    )


def _require_room_for_stirrups(beam: Beam) -> None:
    """Refuse stirrups that have no place in the webs. One too small to bend is listed, with a warning."""
    webs, cage = beam.section.webs, cage_of(beam)
    for number, zone in enumerate(beam.stirrups, 1):
        if webs > 1 and zone.legs % (2 * webs):
            raise refuse(
                f"stirrups[{number}].legs",
                f"counts the legs of all webs, and each has closed stirrups; give {2 * webs} or a multiple",
            )
        if not cage.frames(zone).webs:
            reason = why_no_stirrup(beam, cage.cover, zone)
            raise refuse(f"stirrups[{number}]", f"cannot be built: {reason}")


def _scheduled(beam: Beam, mark: Mark, bare_areas: Iterable[float]) -> ScheduledBar:
    """Return the schedule's line for a mark. `bare_areas` are those that the file gives with no size."""
    bar = mark.placed[0]
    has_no_size = bar.size is None and any(abs(bar.area - area) < 1e-6 for area in bare_areas)
    size = beam.units.text(bar.area, "area") if has_no_size else size_text(bar.size, bar.diameter)
    return ScheduledBar(
        mark=mark.name,
        use=", ".join(dict.fromkeys(each.use for each in mark.placed)),
        size=size,
        diameter=bar.diameter,
        material=bar.material.name,
        fibre=bar.material.type,
        shape=bar.shape.name,
        dimensions=FrozenDict(bar.shape.dimensions),
        bend_radius=bar.shape.bend_radius,
        count=mark.whole_pieces,
        length=bar.shape.length,
        weight=mark.whole_pieces * mark.piece_weight,
    )


def totals_of(bars: Iterable[ScheduledBar]) -> tuple[Quantity, ...]:
    """Return the number, cut length and weight of a bar schedule's pieces, for each material and size.

    `bars` are the lines of the schedule. The totals are sorted by the material's name, and then by diameter.
    Lengths are in mm, and weights in kg.
    """
    alike: dict[tuple[str, str], list[ScheduledBar]] = {}
    for bar in sorted(bars, key=lambda bar: (bar.material, bar.diameter)):
        alike.setdefault((bar.material, bar.size), []).append(bar)
    return tuple(
        Quantity(
            material=material,
            size=size,
            diameter=same[0].diameter,
            count=sum(bar.count for bar in same),
            length=sum(bar.count * bar.length for bar in same),
            weight=sum(bar.weight for bar in same),
            bent_weight=sum((bar.weight for bar in same if bar.bend_radius), 0.0),
        )
        for (material, size), same in alike.items()
    )
