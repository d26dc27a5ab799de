"""Design a member: find the cheapest bars and stirrups that can be built and that pass every check."""

from collections.abc import Callable
from dataclasses import dataclass, field

from frpbeam.analysis.check import CodeCheck
from frpbeam.design.advice import advice_on
from frpbeam.design.blockers import Blocker, blockers_of
from frpbeam.design.cautions import cautions_on, on_replaced_steel, on_thin_flanges
from frpbeam.design.descriptions import face_text, stirrups_text
from frpbeam.design.designer import CheckedDesign, Designer
from frpbeam.design.least_depth import with_least_height
from frpbeam.design.preparation import BeamSource, prepare_input, without_bars
from frpbeam.model.beam import FACTORED, Beam
from frpbeam.model.input.build import build_beam
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Result

Progress = Callable[[int, int], None]  # takes the steps done, and about how many there are in all
_USUAL_STEPS = 14
_USUAL_STEPS_FOR_LEAST_DEPTH = 24


@dataclass(frozen=True)
class DesignOption(Result):
    """One set of bars and stirrups that passes every check.

    `bottom`, `top` and `stirrups` describe the reinforcement in a few words. `weight` is of all bars, laps
    included, in kg per metre of member. `cost` is for the whole member, and `marks` counts the lines of its
    schedule. `governs` is the id of the check with the highest `utilisation`; of the checks on detailing,
    only those on a minimum are counted.
    """

    bottom: str
    top: str
    stirrups: str
    weight: float
    governs: str
    utilisation: float
    cost: float
    marks: int
    _beam: Beam = field(repr=False)

    @property
    def beam(self) -> Beam:
        """The member with this reinforcement, ready for `save`."""
        return self._beam


@dataclass(frozen=True, eq=False)
class Design(ResultWithNotices):
    """The result of `design_beam`: the best reinforcement and its alternatives, or why there is none.

    If a design is `found`, `check` is the full check of the `best`. If not, `blocked_by` lists the reasons
    and `advice` says what to change. `height` is the section's, in mm.
    """

    name: str
    basis: str
    code: str
    found: bool
    height: float
    best: DesignOption | None
    alternatives: tuple[DesignOption, ...]
    check: CodeCheck | None
    blocked_by: tuple[Blocker, ...]
    advice: str
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)
    _advice_sentences: tuple[str, ...] = field(repr=False)  # `advice`, one sentence at a time

    @property
    def beam(self) -> Beam | None:
        """The designed beam, ready for `save`; None if no design was found."""
        return self.best.beam if self.best else None


class _StepCounter:
    """A count of the steps of a design, which is reported to a progress callback.

    The length of a search is not known beforehand, so the total keeps ahead of the count.
    """

    def __init__(self, progress: Progress | None, expected: int) -> None:
        self.progress = progress
        self.expected = expected
        self.done = 0

    def count_step(self) -> None:
        """Count one more step of a design, and report the count and the likely total to any callback."""
        self.done += 1
        if self.progress:
            self.progress(self.done, max(self.expected, self.done + 2))

    def finish(self) -> None:
        """Tell any progress callback that the design is complete, with the steps done equal to the total."""
        if self.progress:
            self.progress(self.done + 1, self.done + 1)


def design_beam(
    beam: BeamSource, code: str | None = None, *, least_depth: bool = False, progress: Progress | None = None
) -> Design:
    """Return the cheapest bars and stirrups found to pass, curtailed, lapped and zoned; or why none do.

    `beam` is a loaded beam, the path of a beam file, or a dict of its keys. Any bars in the file only name
    the grade, so a path or a dict may hold an earlier design whose bars no longer fit the member.
    `code` replaces the file's design code. With `least_depth`, the height is chosen too, in steps of 25 mm
    or 1 in. `progress` is called with the steps done, and about how many there are in all.
    """
    given = prepare_input(beam, code, least_depth)
    document = given.document
    counter = _StepCounter(progress, _USUAL_STEPS_FOR_LEAST_DEPTH if least_depth else _USUAL_STEPS)
    if least_depth:
        document = with_least_height(document, counter.count_step)
    designer = Designer(document, counter.count_step)
    designs = designer.designs()
    options = [_as_option(design, given.recorded(design.beam)) for design in designs]

    row_beam_without_bars = build_beam(without_bars(document))
    task = designer.least_restricted_task()
    notices = [*given.notices, *on_replaced_steel(designer.supply), *on_thin_flanges(task)]
    best, check = None, None
    blockers: tuple[Blocker, ...] = ()
    advice: list[str] = []
    if designs:
        best, check = options[0], designs[0].check
        has_room_for_laps = designs[0].candidate.pair.task.needs_room_for_laps
        notices += cautions_on(designs[0].beam, designer.supply.beam, has_room_for_laps)
        notices += check.notices
    else:
        notices += row_beam_without_bars.notices_for_results
        blockers = blockers_of(task)
        advice = advice_on(blockers, least_depth, task)
    counter.finish()
    return Design(
        name=row_beam_without_bars.name,
        basis=FACTORED,
        code=row_beam_without_bars.file.code,
        found=bool(designs),
        height=row_beam_without_bars.section.height,
        best=best,
        alternatives=tuple(options[1:]),
        check=check,
        blocked_by=blockers,
        advice=" ".join(advice),
        notices=tuple(notices),
        _beam=best.beam if best else row_beam_without_bars,
        _advice_sentences=tuple(advice),
    )


def _as_option(design: CheckedDesign, beam: Beam) -> DesignOption:
    """Return a design as the user sees it. `beam` is the checked member, as it is to be saved."""
    candidate = design.candidate
    checks = [
        check for check in design.check.checks if not check.is_detailing or check.id.endswith("minimum")
    ]
    governing = max(checks, key=lambda check: check.utilisation or 0)
    return DesignOption(
        bottom=face_text(candidate.pair.bottom),
        top=face_text(candidate.pair.top),
        stirrups=stirrups_text(beam),
        weight=candidate.weight / beam.length * 1000,
        cost=candidate.cost,
        marks=candidate.marks,
        governs=governing.id,
        utilisation=governing.utilisation or 0,
        _beam=beam,
    )
