"""Run one case of a sweep, and turn the result of its analysis into rows of the table."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from frpbeam.analysis.check import check_beam
from frpbeam.analysis.member.analyse import FAILURE_LOAD, BeamAnalysis, analyse_beam
from frpbeam.analysis.section.analyse import analyse_section
from frpbeam.analysis.service.analyse import EUROCODE, NONLINEAR, analyse_service
from frpbeam.codes.base import CODES
from frpbeam.methods import aci
from frpbeam.methods.flexure import xue
from frpbeam.methods.registry import (
    CAPACITY,
    CRACK_WIDTH,
    DEFLECTION,
    EXTRAPOLATED,
    LEFT_OUT,
    SHEAR,
    STOPPED,
    UNTESTED,
    methods_of,
)
from frpbeam.methods.section_terms import SectionTerms, Source, section_terms
from frpbeam.model.beam import Beam
from frpbeam.model.errors import ConvergenceError, InputError
from frpbeam.model.input.build import build_beam
from frpbeam.model.notice import Notice
from frpbeam.model.result import Array
from frpbeam.studies.sweep_cases import SweepCase, with_values

SweepRow = dict[str, object]  # by column
DEFLECTION_STAGES = ("immediate", "long_term", "sustained")  # each has a column in a sweep of "service"


class CaseResult(NamedTuple):
    """What one case of a sweep gives: its rows and notices, or else the error that stopped it."""

    rows: list[SweepRow]
    notices: tuple[Notice, ...] = ()
    error: InputError | ConvergenceError | None = None


def known_methods(analysis: str) -> list[str]:
    """Return the ids of the methods that a parametric study can tabulate, with "nonlinear" first.

    `analysis` is "service" (methods of deflection and crack width) or "analyse" (deflection models). Any
    other, such as "section", gives the methods of flexural strength.
    """
    if analysis == "service":
        return list(dict.fromkeys([NONLINEAR, EUROCODE, *sorted(CODES), *methods_of(CRACK_WIDTH)]))
    if analysis == "analyse":
        return [NONLINEAR, *methods_of(DEFLECTION)]
    return [NONLINEAR, *methods_of(CAPACITY)]


def run_case(
    document: dict[str, Any], keys: tuple[str, ...], analysis: str, methods: list[str], case: SweepCase
) -> CaseResult:
    """Analyse one case of a parametric study, and return its rows of the results table and its notices.

    The beam is a copy of the beam file's contents, `document`, with each of `keys` set to the matching value
    in `case`. `analysis` is "section", "analyse", "service" or "check", and `methods` has the ids of the
    methods to tabulate. Bad input or a failed solver is not raised: it gives one row, whose message is the
    error.
    """
    varied = dict(zip(keys, case))
    try:
        beam = build_beam(with_values(document, varied))
        result = _ANALYSES[analysis](beam, methods)
    except (InputError, ConvergenceError) as error:
        return CaseResult([{**varied, "method": None, "message": str(error)}], error=error)
    rows = [{**varied, **row, "message": ""} for row in result.rows]
    return CaseResult(rows, tuple(notice for notice in result.notices if _bears_on_methods(notice, methods)))


def _bears_on_methods(notice: Notice, methods: list[str]) -> bool:
    """Say whether a notice matters to a table of these methods, which has no prediction intervals."""
    if notice.id in (LEFT_OUT, EXTRAPOLATED, STOPPED):
        return any(id in notice._methods for id in methods)
    return notice.id != "interval-left-out"


def _section_rows(beam: Beam, methods: list[str]) -> CaseResult:
    """Return a row for each method's flexural strength: in sagging, or in hogging if there is no other."""
    result = analyse_section(beam)
    nonlinear = result.sagging or result.hogging
    assert nonlinear is not None
    terms = section_terms(Source(beam.concrete, beam.section, nonlinear._layers, nonlinear.curve.bending))
    capacities = result.capacities if result.sagging else result.hogging_capacities
    strengths = {NONLINEAR: (nonlinear.moment, nonlinear.mode)}
    strengths |= {id: (capacity.moment, capacity.mode) for id, capacity in capacities.items()}
    ratio = _reinforcement_ratio(terms)
    rows: list[SweepRow] = []
    for id in methods:
        if id not in strengths:
            continue
        moment, mode = strengths[id]
        block_ratio = None
        if mode == "rupture" and not terms.is_shaped and not result.axial:
            block_ratio = float(xue.implied_block_ratio(terms, moment))
        rows.append(
            {
                "method": id,
                "moment": moment,
                "mode": mode,
                "ratio": ratio,
                "over_balanced": nonlinear.balance and nonlinear.balance.over_balanced,
                "block_ratio": block_ratio,
            }
        )
    return CaseResult(rows, tuple(notice for notice in result.notices if notice._quantity != SHEAR))


def _reinforcement_ratio(terms: SectionTerms) -> float:
    """Return ρf. Of a ring of bars, it counts all the bars below the neutral axis."""
    if terms.is_shaped:
        return float(aci.block(terms).s.rho)
    return float(terms.rho)


def _curve_rows(beam: Beam, methods: list[str]) -> CaseResult:
    """Return a row for each point on each method's curve of load against deflection."""
    result = analyse_beam(beam)
    curves = {NONLINEAR: result.curve, **result.deflection_models}
    rows: list[SweepRow] = []
    for id in methods:
        if id in curves:
            rows += _points_of_curve(beam, result, id, curves[id].load_factor, curves[id].deflection)
    notices = []
    for notice in result.notices:
        # The table has no published shear strengths or failure loads, but its governing mode may be shear.
        if notice.id == UNTESTED or notice._quantity not in (SHEAR, FAILURE_LOAD):
            notices.append(notice)
    return CaseResult(rows, tuple(notices))


def _points_of_curve(
    beam: Beam, result: BeamAnalysis, method: str, load_factors: Array, deflections: Array
) -> Iterator[SweepRow]:
    """Yield a row for each point of one curve.

    Its `moment` is the largest elastic moment. Its `inertia` is the uniform second moment of area that
    gives the same deflection.
    """
    member, governing = result._member, result.governing
    elastic = member.elastic_fixed.plus(member.elastic_scaled, load_factors)
    moments = np.abs(elastic.moments).max(axis=(1, 2))
    at_unit_inertia = np.abs(member.grid.elastic_deflection(elastic, 1 / beam.concrete.modulus)).max(axis=1)
    points = np.array([load_factors, deflections, moments, at_unit_inertia]).T.tolist()
    for load_factor, deflection, moment, deflection_times_inertia in points:
        yield {
            "method": method,
            "load_factor": load_factor,
            "deflection": deflection,
            "moment": moment,
            "inertia": deflection_times_inertia / abs(deflection) if deflection else None,
            "governing_mode": governing.mode,
            "governing_load_factor": governing.load_factor,
            "shear_probability": governing.shear_probability,
        }


def _service_rows(beam: Beam, methods: list[str]) -> CaseResult:
    """Return a row for each method, with its deflections, its crack width, or both.

    A crack width is under the load that the method's own rule takes, which `crack_load` names.
    """
    result = analyse_service(beam)
    rows = []
    for id in methods:
        deflection, crack = result.deflections.get(id), result.crack_widths.get(id)
        if deflection is None and crack is None:
            continue
        row: SweepRow = {"method": id}
        for stage in DEFLECTION_STAGES:
            row[f"{stage}_deflection"] = getattr(deflection, stage, None)
        row |= {"crack_width": crack and crack.width, "crack_load": crack and crack.load}
        rows.append(row)
    return CaseResult(rows, result.notices)


def _check_rows(beam: Beam, methods: list[str]) -> CaseResult:
    """Return a row for each check of the design code, named in the column "method". `methods` is not used."""
    result = check_beam(beam)
    rows: list[SweepRow] = []
    for check in result.checks:
        name = check.id
        if check.bending:
            name += f" ({check.bending})"
        rows.append({"method": name, "utilisation": check.utilisation, "passed": check.passed})
    return CaseResult(rows, result.notices)


_ANALYSES = {"section": _section_rows, "analyse": _curve_rows, "service": _service_rows, "check": _check_rows}
