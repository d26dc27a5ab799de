"""What the analysis of a section or a beam says, as blocks for the terminal, the reports and the page."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from frpbeam.analysis.member.bond_warnings import anchorage_words
from frpbeam.analysis.section.analyse import BendingResult, SectionAnalysis
from frpbeam.analysis.section.strengths import MethodCapacity
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.numbers import significant
from frpbeam.report.analysis.first_failure import answer
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.wording import notes, percent

if TYPE_CHECKING:  # it loads Numba, which the report of a code check does without
    from frpbeam.analysis.member.analyse import BeamAnalysis
    from frpbeam.analysis.member.bond_failure import BondFailure

_LOAD_LEVELS = (0.3, 0.6, 1.0)  # the shares of the flexural failure load at which deflections are compared


def bending_results(result: SectionAnalysis) -> dict[str, BendingResult]:
    """Return a section's nonlinear results by "sagging" and "hogging", in that order, for those analysed."""
    both = {SAGGING: result.sagging, HOGGING: result.hogging}
    return {bending: bent for bending, bent in both.items() if bent}


def method_capacities(result: SectionAnalysis, bending: str) -> Mapping[str, MethodCapacity]:
    """Return each published method's nominal flexural strength, by the method's id.

    `bending` is "sagging" or "hogging".
    """
    return result.capacities if bending == SAGGING else result.hogging_capacities


def section_summary(result: SectionAnalysis) -> Iterator[Block]:
    """Yield the summary of a section's analysis: the nonlinear result, then each method's strength."""
    yield Heading(f"{result.name}: section")
    yield Text(result.basis, "note")
    yield _nonlinear_grid(result)
    for bending, bent in bending_results(result).items():
        yield _nominal_moments_grid(result, bending, bent)
    if result.shear:
        yield _nominal_shears_grid(result)
    yield from notes(result.notices)


def _nonlinear_grid(result: SectionAnalysis) -> Tabular:
    """Return the table of the nonlinear analysis, with a column for each direction of bending."""
    results = bending_results(result)
    columns = [dict(_nonlinear_cells(result, bent)) for bent in results.values()]
    rows = []
    for label in columns[0]:
        cells = [column[label] for column in columns]
        if set(cells) != {"-"}:
            rows.append([label, *cells])
    return Tabular(["Nonlinear analysis", *map(str.capitalize, results)], rows, "l" + "r" * len(results))


def _nonlinear_cells(result: SectionAnalysis, bent: BendingResult) -> Iterator[tuple[str, str]]:
    """Yield the label of every row, with its cell for one direction of bending; a dash if it has none."""
    units = result._beam.units

    def quantity(label: str, kind: str, value: float | None) -> tuple[str, str]:
        return units.heading(label, kind), units.number(value, kind)

    axial_label = "Axial tension" if result.axial < 0 else "Axial compression"
    yield quantity(axial_label, "force", abs(result.axial) or None)
    yield quantity("At", "position", bent.at)
    yield quantity("Strength", "moment", bent.moment)
    scatter = "-"
    if interval := bent.interval:
        scatter = f"{units.number(interval.low, 'moment', 3)} to {units.number(interval.high, 'moment', 3)}"
    yield units.heading("90% of tests within", "moment"), scatter
    yield "Failure mode", bent.mode
    yield quantity("Curvature at failure", "curvature", bent.curvature)
    yield quantity("Neutral axis at failure", "length", bent.neutral_axis)
    yield quantity("Largest bar stress", "stress", max(bar.stress for bar in bent.failure.bars))
    yield quantity("Cracking moment", "moment", bent.cracking_moment)
    for name in ("gross", "transformed", "cracked"):
        yield quantity(f"{name.capitalize()} inertia", "inertia", getattr(bent.properties, name).inertia)
    ratios = ["-"] * 4
    if balance := bent.balance:
        ratios = [
            percent(balance.ratio, 3),
            percent(balance.minimum_ratio, 3),
            f"{balance.over_balanced:.2f}",
            balance.region or "-",
        ]
    yield from zip(("Ratio ρf", "Minimum ratio", "ρf/ρfb", "Xue's region"), ratios)


def _nominal_moments_grid(result: SectionAnalysis, bending: str, bent: BendingResult) -> Tabular:
    """Return the table of each method's nominal moment, and its ratio to the nonlinear strength."""
    units = result._beam.units
    rows = []
    for id, capacity in method_capacities(result, bending).items():
        over_nonlinear = capacity.moment / bent.moment
        rows.append([id, units.number(capacity.moment, "moment"), f"{over_nonlinear:.2f}", capacity.mode])
    return Tabular(
        [f"Nominal moment, {bending}", units.label("moment"), "Over nonlinear", "Mode"], rows, "lrrl"
    )


def _nominal_shears_grid(result: SectionAnalysis) -> Tabular:
    """Return the table of each method's nominal shear strength: the concrete, the stirrups and their sum."""
    units = result._beam.units
    title = "Nominal shear"
    if result.shear_at is not None:
        title += f" near {units.text(result.shear_at, 'position', 3)}"
    headers = [units.heading(name, "force") for name in ("Concrete", "Stirrups", "Total")]
    rows = []
    for id, shear in result.shear.items():
        forces = shear.concrete, shear.stirrups, shear.total
        rows.append([id, *(units.number(force, "force") for force in forces)])
    return Tabular([title, *headers], rows, "lrrr")


def flexure_facts(result: "BeamAnalysis") -> Facts:
    """Return labelled lines of text on a beam's flexural failure: its load factor, place and deflection.

    Where they are known, the range of load factors in which tests would fall and the first crack are given
    too.
    """
    beam, failure, shares = result._beam, result.failure, result.deflection_shares
    how = f"by {failure.mode} in {failure.bending} at {beam.place(failure.at)}"
    if result.bond:
        how += ", if the bars did not slip"
    rows = [("Flexural failure", f"load factor {significant(failure.load_factor)}, {how}")]
    if result.arrangement:
        rows.append(("Arrangement", result.arrangement))
    if interval := failure.interval:
        limits = f"{significant(interval.low, 3)} to {significant(interval.high, 3)}"
        rows.append((f"{percent(interval.confidence)} of flexural tests within", limits))
    if result.cracking:
        rows.append(("First crack", f"load factor {significant(result.cracking.load_factor)}"))
    parts = (
        f"flexure {percent(shares.flexure)}, tension shift {percent(shares.tension_shift)}, "
        f"shear {percent(shares.shear_deformation)}"
    )
    return Facts([*rows, ("Deflection", f"{beam.units.text(failure.deflection, 'length')} ({parts})")])


def bond_facts(beam: Beam, bond: "BondFailure") -> Facts:
    """Return labelled lines of text from which a checking engineer can work out a bond failure again.

    They give its load factor and place, the bars' anchorage, the terms of the bond equation, and the moment
    at which the bars slip.
    """
    units = beam.units
    layer, anchorage = bond._bars
    where = f"in {bond.bending} at {beam.place(bond.at)}"
    terms = (
        f"C = {units.text(anchorage.bond_distance, 'length', 3)}, α = {anchorage.top_bar_factor:g}; "
        "KDS 24 50 05, Eq. 8.1-2"
    )
    if anchorage.end.is_hooked:
        terms += ", or Eq. 8.1-5 for the hook if that holds more"
    moment = units.text(bond._slip.moment, "moment")
    if bond._slip.moment == bond._slip.section.zone.cracking:
        moment += ", the cracking moment; the bars slip as soon as the section cracks"
    return Facts(
        [
            ("Bond failure", f"load factor {significant(bond.load_factor)}, {where}; not validated"),
            ("Anchorage", anchorage_words(beam, layer, anchorage)),
            ("Bond equation", terms),
            ("Strength in bond", moment),
        ]
    )


def supports_grid(result: "BeamAnalysis") -> Tabular:
    """Return the table of each support's reaction, moment and redistribution at flexural failure."""
    units = result._beam.units
    headers = [
        units.heading("Support", "position"),
        units.heading("Reaction", "force"),
        units.heading("Moment", "moment"),
        units.heading("Elastic", "moment"),
        "Redistribution",
    ]
    rows = [
        [
            units.number(support.at, "position"),
            units.number(support.reaction, "force"),
            units.number(round(support.moment), "moment"),  # so that rounding error prints as zero
            units.number(round(support.elastic_moment), "moment"),
            percent(support.redistribution, 1),
        ]
        for support in result.supports
    ]
    return Tabular(headers, rows, "rrrrr")


def _scaling_text(beam: Beam) -> str:
    """Return the sentence that says which loads a load factor multiplies."""
    included = ", axles and lane included" if beam.vehicles else ""
    constant = "self-weight and settlement stay" if beam.settles else "self-weight stays"
    return f"A load factor multiplies all the file's loads together{included}, with no pattern; {constant}."


def beam_summary(result: "BeamAnalysis", full: bool = True) -> Iterator[Block]:
    """Yield the summary of an analysis to failure: what fails first and, if `full`, the detailed tables."""
    yield Heading(f"{result.name}: analysis to failure")
    yield from beam_answer(result)
    if full:
        yield Heading("At flexural failure, and by each method")
        yield from beam_tables(result)
    else:
        yield Text("Add --full for the reactions, and for every published method.", "note")


def beam_answer(result: "BeamAnalysis") -> Iterator[Block]:
    """Yield what fails first and under what load, with the warnings and the basis of the analysis."""
    yield answer(result)
    yield from notes(result._cautions)
    yield Text(f"{result.basis} {_scaling_text(result._beam)}", "note")


def beam_tables(result: "BeamAnalysis") -> Iterator[Block]:
    """Yield the details of an analysis to failure: flexure, bond, the supports and each published method."""
    yield flexure_facts(result)
    if result.bond:
        yield bond_facts(result._beam, result.bond)
    yield supports_grid(result)
    yield _failure_loads_grid(result)
    yield _deflections_grid(result)
    yield from notes(result._method_notes)


def _failure_loads_grid(result: "BeamAnalysis") -> Tabular:
    """Return the table of the failure load by each published method, in flexure and then in shear."""
    units = result._beam.units
    title = "Failure load by method"
    if redistribution := result._beam.file.analysis.redistribution:
        title += f", {percent(redistribution)} redistributed"
    loads = [(id, "flexure", load) for id, load in result.code_loads.items()]
    for id, load in result.shear.methods.items():
        mode = "shear, best estimate" if id == result.shear.method else "shear, design value"
        loads.append((id, mode, load))
    rows = [
        [id, mode, significant(load.load_factor), units.number(load.at, "position")]
        for id, mode, load in loads
    ]
    return Tabular([title, "In", "Load factor", units.heading("At", "position")], rows, "llrr")


def _deflections_grid(result: "BeamAnalysis") -> Tabular:
    """Return the table of each model's deflection at three loads, with a dash past the end of its curve."""
    units = result._beam.units
    factors = [level * result.failure.load_factor for level in _LOAD_LEVELS]
    rows = []
    for id, curve in {"nonlinear": result.curve, **result.deflection_models}.items():
        row = [id]
        for deflection in np.interp(factors, curve.load_factor, curve.deflection, right=np.nan):
            row.append("-" if np.isnan(deflection) else units.number(deflection, "length"))
        rows.append(row)
    headers = [units.heading("Deflection", "length") + " at load factor", *map(significant, factors)]
    return Tabular(headers, rows, "lrrr")
