"""`detail_beam`: the bar schedule of a beam, designed or typed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from frpbeam.detailing.completion import completed, shown_in
from frpbeam.detailing.marks import Mark, marks_of
from frpbeam.detailing.notices import Verdict, cautions_of, sized_by_area, verdict_on
from frpbeam.detailing.placement import placed_bars, with_room_found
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
    """One mark. `length` is the cut length of one piece, and `weight` is of all `count`, in kg.

    `dimensions` are outside ones, by letter. `bend_radius` is inside, and None in a straight bar.
    """

    mark: str
    use: str
    size: str
    diameter: float
    material: str
    fibre: str
    shape: str
    dimensions: Mapping[str, float]
    bend_radius: float | None
    count: int
    length: float
    weight: float


@dataclass(frozen=True)
class Quantity(Result):
    """All the bars of one grade and size. `length` is their sum, and `bent_weight` is a part of `weight`."""

    material: str
    size: str
    diameter: float
    count: int
    length: float
    weight: float
    bent_weight: float


@dataclass(frozen=True, eq=False)
class Detail(ResultWithNotices):
    """`weight` is of every bar, in kg. `check_passed` is the verdict of `check_beam`, or None if refused.

    `_beam` has its laps, embedments and cover. `_marks` match `bars`, one for one.
    `_cautions` are the schedule's own warnings, other than those of its `_verdict`.
    """

    name: str
    code: str
    check_passed: bool | None
    bars: tuple[ScheduledBar, ...]
    totals: tuple[Quantity, ...]
    weight: float
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)
    _marks: tuple[Mark, ...] = field(repr=False)
    _verdict: Verdict = field(repr=False)
    _cautions: tuple[Notice, ...] = field(repr=False)

    _computed = ("sections",)

    @cached_property
    def sections(self) -> tuple[DetailSection, ...]:
        """The place of every longitudinal bar in each section of the drawing."""
        return sections_of(cage_of(self._beam), self._marks)


def detail_beam(beam: Beam) -> Detail:
    """Schedule the bars as they stand. Laps and embedments that the file lacks are added, with a warning."""
    beam.refuse_axial_force("detail")
    require_web(beam, "detail")
    beam.require("bars", "beam")
    detailed, stretched, assumptions, check = completed(beam)
    _require_room_for_stirrups(shown_in(detailed, beam.file.units))
    marks = tuple(marks_of(with_room_found(cage_of(detailed), placed_bars(detailed, stretched))))
    detailed, by_area = shown_in(detailed, beam.file.units), sized_by_area(beam)
    bars = tuple(_scheduled(detailed, mark, by_area.values()) for mark in marks)
    verdict = verdict_on(check, detailed)
    cautions = (*cautions_of(detailed, marks, by_area), *assumptions)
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
    """By grade, and then thinnest first."""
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
