"""`interaction`: a section's diagram of axial force against moment, and factored pairs judged on it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.section.places import layers_crossing, read_place
from frpbeam.checks.axial import column_cautions, largest_axial, spiral_faults, working
from frpbeam.checks.context import passes, without_steel
from frpbeam.checks.design_diagram import CRUSHING, RUPTURE, Diagram
from frpbeam.checks.run import concrete_faults
from frpbeam.checks.section_bars import anchored_shares, fit_cautions, refuse_overfull_rows
from frpbeam.codes.aci.aci_440_11 import Aci440_11
from frpbeam.codes.base import CODES, Code, find_code
from frpbeam.codes.clause import Clause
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
    """One side of the code's factored diagram, with the strength reduction factor `phi` at each point.

    Besides rupture and crushing, a mode may be the code's strain-limit or axial-limit.
    """

    phi: Array


@dataclass(frozen=True, eq=False)
class DesignDiagram(Result):
    """A design code's factored diagram, with the largest axial force that it allows, in N."""

    code: str
    title: str
    largest_axial: float
    sagging: DesignBranch
    hogging: DesignBranch


@dataclass(frozen=True, eq=False)
class ForceCheck(Result):
    """The check of one factored axial force and moment, in N and N·mm, against the design diagram.

    Compression and sagging are positive. The capacities are where the pair, grown in proportion, meets the
    diagram. They and the `mode` of failure are None if both forces are zero.
    """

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
    """The result of `interaction`: a section's diagrams of axial force against moment, and its checks.

    `sagging` and `hogging` are the two sides of the nominal diagram. `design` is None if the code has no
    diagram for this section, and `passed` is None if the file has no [[forces]].
    """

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

    def _clause_of(self, step: Term) -> Clause | None:
        """Return the clause of a step in the working of a pair. There must be a design diagram."""
        assert isinstance(self._code, Aci440_11)
        return self._code.clause_of_step(step, self._code.axial_clause)

    def _diagram_clauses(self) -> list[tuple[Clause | None, str]]:
        """Return the clauses behind the design diagram, each with its subject. There must be a diagram."""
        assert isinstance(self._code, Aci440_11)
        return self._code.diagram_clauses()


class _CodeResults(NamedTuple):
    """What a design code adds to the nominal diagram."""

    design: DesignDiagram | None
    forces: tuple[ForceCheck, ...]
    notices: list[Notice]


def interaction(
    beam: Beam, points: int = 50, *, code: str | None = None, at: float | str | None = None
) -> Interaction:
    """Return a section's diagrams of axial force against moment, and check the file's [[forces]] on them.

    There is a nominal diagram and the design code's factored one, in N and N·mm. The [[forces]] are pairs of
    factored axial force and moment.

    - `points` is the number of points on each side of a diagram, the sagging and the hogging.
    - `code` is the id of a design code, and is the file's own by default. If the code has no diagram for the
      section, only the nominal one is returned, and a file with [[forces]] raises `InputError`.
    - `at` is the place along the beam: a number in mm, or a text with its unit. It is needed if the bars
      vary.
    """
    require_whole("points", points, 5, 1000)
    beam.require("bars")
    place = read_place(beam, at)
    code_class = find_code(code or beam.file.code)
    if place is None and any(layer.start > 0 or layer.end < beam.length for layer in beam.layers):
        raise refuse("at", "is needed, as the bars change along the beam; give the place of the section")
    layers = _counted_layers(beam, place)
    if not layers:
        raise refuse("bars", "none run through this place; choose another, or extend and lap the bars")
    rows = rows_of(beam.section, layers_crossing(cage_of(beam).physical, place))
    refuse_overfull_rows(beam, rows)
    sagging = _nominal(beam, layers, SAGGING, points)
    hogging = sagging if _is_the_same_way_up(beam, layers) else _nominal(beam, layers, HOGGING, points)
    traced = code_class(beam, given, beam.is_slab)
    design, forces, cautions = _apply_code(beam, traced, layers, rows, place, points)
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
    """Return one side of the nominal diagram, with moments about the gross centroid."""
    section = BentSection.of(beam.concrete, beam.section, layers, bending, beam.file.analysis)
    return nominal_branch(section, beam.section.centroid(bending), points)


def _is_the_same_way_up(beam: Beam, layers: tuple[Layer, ...]) -> bool:
    """Say whether the outline and the bars are unchanged when the section is turned upside down."""
    section = beam.section
    up, down = (
        sorted((round(section.depth_of(layer, bending), 6), layer.area, layer.material) for layer in layers)
        for bending in (SAGGING, HOGGING)
    )
    return up == down and section.strips(SAGGING) == section.strips(HOGGING)


def _unused(beam: Beam) -> list[Notice]:
    """Return a warning for each input of the file that the diagrams do not use."""
    notices = []
    if beam.file.analysis.axial:
        text = "analysis.axial is not used here; give factored pairs as [[forces]]."
        notices.append(Notice("input-not-used", text, "analysis.axial"))
    if beam.loads or beam.vehicles:
        text = "The loads on the beam are not used here, and are not checked."
        notices.append(Notice("input-not-used", text, "loads" if beam.loads else "vehicles"))
    return notices


def _why_no_diagram(beam: Beam, code: Code, counted: tuple[Layer, ...]) -> str:
    """Return the reason why the code gives no design diagram, or "" if it gives one."""
    if not isinstance(code, Aci440_11):
        others = " or ".join(id for id, kind in CODES.items() if issubclass(kind, Aci440_11))
        return f"we have no rules of {code.id} for axial force; use {others}"
    if not counted:
        return f"the bars are all steel, and {code.id} is for FRP"
    fibres = without_steel(beam).fibres - {"glass"}
    if fibres:
        return f"{code.id} covers glass bars only, not {' or '.join(sorted(fibres))}"
    least = code.least_concrete_strength()
    if beam.concrete.fc < least * (1 - 1e-9):
        return f"{code.id} needs concrete of at least {beam.units.text(least, 'stress')}"
    return "; ".join(concrete_faults(beam, code))


def _apply_code(
    beam: Beam, traced: Code, layers: tuple[Layer, ...], rows: list[Row], at: float | None, points: int
) -> _CodeResults:
    """Return the design diagram, the checks of the file's [[forces]] on it, and the code's warnings.

    If the code has no diagram for this section, a file with [[forces]] is refused.
    """
    frp_layers = tuple(layer for layer in layers if not layer.material.is_steel)
    reason = _why_no_diagram(beam, traced, frp_layers)
    if reason:
        if beam.file.forces:
            raise refuse("forces", f"cannot be judged, as {reason}")
        notice = Notice("no-design-diagram", f"There is no design diagram, as {reason}.")
        return _CodeResults(None, (), [notice])
    assert isinstance(traced, Aci440_11)
    code = type(traced)(beam, untraced, beam.is_slab)
    frp_beam = without_steel(beam)
    notices = []

    ties = _weakest_ties(frp_beam, at)
    has_spiral = False
    if ties and ties.is_spiral:
        faults = list(spiral_faults(beam, frp_layers, ties))
        has_spiral = not faults
        if faults:
            text = f"The spiral counts only as ties, as {', and '.join(faults)}."
            notices.append(Notice("spiral-counted-as-ties", text, "stirrups"))

    shares = {} if at is None else anchored_shares(cage_of(beam), code, frp_layers, at)
    if shares:
        notices.append(_partly_developed(shares.values()))
    anchored = tuple(layer._replace(area=layer.area * shares.get(layer, 1)) for layer in frp_layers)
    diagram = Diagram(beam, code, anchored, float(largest_axial(code, has_spiral)))

    notices += fit_cautions(cage_of(beam), code, rows, ties)
    if any(pair.axial > 0 for pair in beam.file.forces):
        notices += column_cautions(beam, frp_layers, ties)
    if frp_beam is not beam:
        text = "Steel is outside this code's scope, and is not counted in the design diagram."
        notices.append(Notice("steel-not-counted", text))
    notices += code.material_cautions(frp_beam)
    design = _design_diagram(code, diagram, points)
    return _CodeResults(design, tuple(_force_checks(beam, traced, diagram, has_spiral)), notices)


def _partly_developed(shares: Iterable[float]) -> Notice:
    """Return the warning that some bars count at only these shares of their area."""
    percentages = " and ".join(dict.fromkeys(f"{share:.0%}" for share in sorted(shares)))
    return Notice(
        "bars-partly-developed",
        "Some bars stop within their development length of this place, so the design diagram counts "
        f"them at {percentages} of their area. The nominal diagram counts them in full.",
    )


def _design_diagram(code: Code, diagram: Diagram, points: int) -> DesignDiagram:
    """Return the code's diagram as a result, with `points` on each of its sides."""
    branches = []
    for (axial, moment, phi), modes in diagram.branches(points).values():
        balanced = _balanced_point(modes)
        branches.append(DesignBranch(frozen(axial), frozen(moment), tuple(modes), balanced, frozen(phi)))
    sagging, hogging = branches
    highest_point = float(max(sagging.axial.max(), hogging.axial.max()))
    return DesignDiagram(code.id, code.title, min(diagram.largest_axial, highest_point), sagging, hogging)


def _weakest_ties(beam: Beam, at: float | None) -> Stirrups | None:
    """Return the ties at a place, or with no place the weakest along the member; None where it has none.

    Hoops are weaker than a spiral, and then a wider spacing is weaker.
    """
    if at is None:
        edges = {0.0, beam.length}
        for zone in beam.stirrups:
            edges |= {zone.start, zone.end}
        places = [(start + end) / 2 for start, end in pairwise(sorted(edges))]
    else:
        places = [at]
    zones = []
    for x in places:
        ties = beam.stirrups_at(x)
        if not ties:
            return None
        zones.append(ties)
    return max(zones, key=lambda zone: (not zone.is_spiral, zone.spacing), default=None)


def _balanced_point(modes: list[str]) -> int | None:
    """Return the index of the point where rupture gives way to crushing; None if a limit cuts it off."""
    after_rupture = modes.count(RUPTURE)
    return after_rupture if modes[after_rupture] == CRUSHING else None


def _force_checks(beam: Beam, code: Aci440_11, diagram: Diagram, has_spiral: bool) -> Iterator[ForceCheck]:
    """Yield the check of each of the file's [[forces]], with its working. A pair of zeros passes."""
    loaded = [(pair.axial, pair.moment) for pair in beam.file.forces if pair.axial or pair.moment]
    crossings = {}
    if loaded:
        axials, moments = np.array(loaded).T
        crossings = dict(zip(loaded, diagram.capacities(axials, moments)))
    for number, pair in enumerate(beam.file.forces, 1):
        name = pair.name or f"Pair {number}"
        crossing = crossings.get((pair.axial, pair.moment))
        if not crossing:
            yield ForceCheck(name, pair.axial, pair.moment, None, None, None, 0.0, True, ())
            continue
        utilisation = 1 / crossing.factor
        yield ForceCheck(
            name=name,
            axial=pair.axial,
            moment=pair.moment,
            axial_capacity=crossing.factor * pair.axial,
            moment_capacity=crossing.factor * pair.moment,
            mode=crossing.mode,
            utilisation=utilisation,
            passed=passes(utilisation),
            _steps=tuple(steps(*working(code, crossing, pair.axial, pair.moment, has_spiral))),
        )
