"""`interaction`: a section's diagram of axial force against moment, and factored pairs judged on it."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.section.places import layers_crossing, read_place
from frpbeam.checks.axial import column_cautions, largest_axial, spiral_faults, working
from frpbeam.checks.context import passes, without_steel
from frpbeam.checks.design_diagram import CRUSHING, RUPTURE, Diagram
from frpbeam.checks.run import concrete_faults
from frpbeam.checks.section_bars import anchored_shares, fit_cautions, require_room
from frpbeam.codes.aci.aci_440_11 import Aci440_11
from frpbeam.codes.base import CODES, Code, find_code
from frpbeam.mechanics.section.curve import BentSection
from frpbeam.mechanics.section.interaction import Branch, nominal_branch
from frpbeam.methods.terms import Term, given, steps, untraced
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING, SAME_PLACE
from frpbeam.model.errors import refuse, require_whole
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, Result, frozen
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.rows import Row, rows_of

BASIS = (
    "The nominal diagram takes strengths as given, with no safety factor, and no concrete in tension; "
    "tested columns carried about a tenth less. The design diagram takes strengths as specified or "
    "guaranteed, and applies the code's factors."
)
SECTION_ONLY = Notice(
    "section-only",
    "This is a check of one section in bending about one axis. Slenderness is not covered, so moments must "
    "include any second-order part. Nor are shear, service, cover, or anchorage at the member's ends.",
)


@dataclass(frozen=True, eq=False)
class DesignBranch(Branch):
    """Factored. Besides rupture and crushing, a mode may be the code's strain-limit or axial-limit."""

    phi: Array


@dataclass(frozen=True, eq=False)
class DesignDiagram(Result):
    code: str
    title: str
    largest_axial: float
    sagging: DesignBranch
    hogging: DesignBranch


@dataclass(frozen=True, eq=False)
class ForceCheck(Result):
    """The capacities are where the pair, grown in proportion, meets the diagram. Sagging is positive."""

    name: str
    axial: float
    moment: float
    axial_capacity: float | None
    moment_capacity: float | None
    mode: str | None
    utilisation: float
    passed: bool
    _steps: tuple[Term, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Interaction(ResultWithNotices):
    """`design` is None if the code has no diagram here, and `passed` if the file has no [[forces]]."""

    name: str
    basis: str
    at: float | None
    sagging: Branch
    hogging: Branch
    design: DesignDiagram | None
    forces: tuple[ForceCheck, ...]
    passed: bool | None
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)
    _layers: tuple[Layer, ...] = field(repr=False)
    _code: Code = field(repr=False)  # which records its arithmetic


class _Judged(NamedTuple):
    design: DesignDiagram | None
    forces: tuple[ForceCheck, ...]
    notices: list[Notice]


def interaction(
    beam: Beam, points: int = 50, *, code: str | None = None, at: float | str | None = None
) -> Interaction:
    """The nominal diagram and the code's, each with `points` on both branches, and the file's [[forces]].

    `code` is the file's own by default. `at` is a place along the beam, and is needed if the bars vary.
    """
    require_whole("points", points, 5, 1000)
    beam.require("bars")
    place, kind = read_place(beam, at), find_code(code or beam.file.code)
    if place is None and any(layer.start > 0 or layer.end < beam.length for layer in beam.layers):
        raise refuse("at", "is needed, as the bars change along the beam; give the place of the section")
    if not (layers := _counted_layers(beam, place)):
        raise refuse("bars", "none run through this place; choose another, or extend and lap the bars")
    require_room(beam, rows := rows_of(beam.section, layers_crossing(cage_of(beam).physical, place)))
    sagging = _nominal(beam, layers, SAGGING, points)
    hogging = sagging if _is_the_same_way_up(beam, layers) else _nominal(beam, layers, HOGGING, points)
    traced = kind(beam, given, beam.is_slab)
    design, forces, cautions = _judged(beam, traced, layers, rows, place, points)
    return Interaction(
        name=beam.name,
        basis=BASIS,
        at=place,
        sagging=sagging,
        hogging=hogging,
        design=design,
        forces=forces,
        passed=all(pair.passed for pair in forces) if forces else None,
        notices=(SECTION_ONLY, *cautions, *_unused(beam), *beam.notices_for_results),
        _beam=beam,
        _layers=layers,
        _code=traced,
    )


def _counted_layers(beam: Beam, place: float | None) -> tuple[Layer, ...]:
    """Return the cage's layers that cross a place, with a lap as one set of bars."""
    cage = cage_of(beam)
    crossing = layers_crossing(cage.physical, place)
    counted = [piece.counted for piece in cage.pieces if piece.layer in crossing]
    if place is None:
        return tuple(counted)
    within = min(place, beam.length - SAME_PLACE)
    return tuple(layer for layer in counted if layer.start <= within < layer.end)


def _nominal(beam: Beam, layers: tuple[Layer, ...], bending: str, points: int) -> Branch:
    section = BentSection.of(beam.concrete, beam.section, layers, bending, beam.file.analysis)
    return nominal_branch(section, beam.section.centroid(bending), points)


def _is_the_same_way_up(beam: Beam, layers: tuple[Layer, ...]) -> bool:
    section = beam.section
    up, down = (
        sorted((round(section.depth_of(layer, bending), 6), layer.area, layer.material) for layer in layers)
        for bending in (SAGGING, HOGGING)
    )
    return up == down and section.strips(SAGGING) == section.strips(HOGGING)


def _unused(beam: Beam) -> list[Notice]:
    notices = []
    if beam.file.analysis.axial:
        text = "analysis.axial is not used here; give factored pairs as [[forces]]."
        notices.append(Notice("input-not-used", text, "analysis.axial"))
    if beam.loads or beam.vehicles:
        text = "The loads on the beam are not used here, and are not checked."
        notices.append(Notice("input-not-used", text, "loads" if beam.loads else "vehicles"))
    return notices


def _why_no_diagram(beam: Beam, code: Code, counted: tuple[Layer, ...]) -> str:
    if not isinstance(code, Aci440_11):
        others = " or ".join(id for id, kind in CODES.items() if issubclass(kind, Aci440_11))
        return f"we have no rules of {code.id} for axial force; use {others}"
    if not counted:
        return f"the bars are all steel, and {code.id} is for FRP"
    if fibres := without_steel(beam).fibres - {"glass"}:
        return f"{code.id} covers glass bars only, not {' or '.join(sorted(fibres))}"
    if beam.concrete.fc < (least := code.least_concrete_strength()) * (1 - 1e-9):
        return f"{code.id} needs concrete of at least {beam.units.text(least, 'stress')}"
    return "; ".join(concrete_faults(beam, code))


def _judged(
    beam: Beam, traced: Code, layers: tuple[Layer, ...], rows: list[Row], at: float | None, points: int
) -> _Judged:
    counted = tuple(layer for layer in layers if not layer.material.is_steel)
    if reason := _why_no_diagram(beam, traced, counted):
        if beam.file.forces:
            raise refuse("forces", f"cannot be judged, as {reason}")
        return _Judged(None, (), [Notice("no-design-diagram", f"There is no design diagram, as {reason}.")])
    assert isinstance(traced, Aci440_11)
    code, frp = type(traced)(beam, untraced, beam.is_slab), without_steel(beam)
    ties = _weakest_ties(frp, at)
    faults = list(spiral_faults(beam, counted, ties)) if ties and ties.is_spiral else []
    has_spiral = bool(ties and ties.is_spiral and not faults)
    shares = {} if at is None else anchored_shares(cage_of(beam), code, counted, at)
    anchored = tuple(layer._replace(area=layer.area * shares.get(layer, 1)) for layer in counted)
    diagram = Diagram(beam, code, anchored, float(largest_axial(code, has_spiral)))
    sagging, hogging = (
        DesignBranch(frozen(axial), frozen(moment), tuple(modes), _balanced(modes), frozen(phi))
        for (axial, moment, phi), modes in diagram.branches(points).values()
    )
    notices = []
    if faults:
        notices.append(
            Notice(
                "spiral-counted-as-ties",
                f"The spiral counts only as ties, as {', and '.join(faults)}.",
                "stirrups",
            )
        )
    if shares:
        percentages = " and ".join(dict.fromkeys(f"{share:.0%}" for share in sorted(shares.values())))
        notices.append(
            Notice(
                "bars-partly-developed",
                "Some bars stop within their development length of this place, so the design diagram counts "
                f"them at {percentages} of their area. The nominal diagram counts them in full.",
            )
        )
    notices += fit_cautions(cage_of(beam), code, rows, ties)
    if any(pair.axial > 0 for pair in beam.file.forces):
        notices += column_cautions(beam, counted, ties)
    if frp is not beam:
        notices.append(
            Notice(
                "steel-not-counted",
                "Steel is outside this code's scope, and is not counted in the design diagram.",
            )
        )
    largest = min(diagram.largest_axial, float(max(sagging.axial.max(), hogging.axial.max())))
    return _Judged(
        DesignDiagram(code.id, code.title, largest, sagging, hogging),
        tuple(_force_checks(beam, traced, diagram, has_spiral)),
        [*notices, *code.material_cautions(frp)],
    )


def _weakest_ties(beam: Beam, at: float | None) -> Stirrups | None:
    """With no place, those of the worst stretch of the member, which may have none."""
    edges = sorted({0.0, beam.length, *(x for each in beam.stirrups for x in (each.start, each.end))})
    places = [(start + end) / 2 for start, end in pairwise(edges)] if at is None else [at]
    every = [beam.stirrups_at(x) for x in places]
    if not all(every):
        return None
    return max(filter(None, every), key=lambda each: (not each.is_spiral, each.spacing), default=None)


def _balanced(modes: list[str]) -> int | None:
    """None if a limit cuts that corner off."""
    after_rupture = modes.count(RUPTURE)
    return after_rupture if modes[after_rupture] == CRUSHING else None


def _force_checks(beam: Beam, code: Aci440_11, diagram: Diagram, has_spiral: bool) -> list[ForceCheck]:
    loaded = [(pair.axial, pair.moment) for pair in beam.file.forces if pair.axial or pair.moment]
    capacities = dict(zip(loaded, diagram.capacities(*np.array(loaded).T))) if loaded else {}
    checks = []
    for number, pair in enumerate(beam.file.forces, 1):
        name, axial, moment = pair.name or f"Pair {number}", pair.axial, pair.moment
        if not (found := capacities.get((axial, moment))):
            checks.append(ForceCheck(name, axial, moment, None, None, None, 0.0, True, ()))
            continue
        reached, ratio = (found.factor * axial, found.factor * moment), 1 / found.factor
        recorded = tuple(steps(*working(code, found, axial, moment, has_spiral)))
        checks.append(ForceCheck(name, axial, moment, *reached, found.mode, ratio, passes(ratio), recorded))
    return checks
