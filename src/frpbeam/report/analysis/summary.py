"""What the analysis of a section or a beam says, as blocks for the terminal, the reports and the page."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from frpbeam.analysis.member.bond_warnings import anchorage_words
from frpbeam.analysis.section.analyse import SectionAnalysis
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.numbers import significant
from frpbeam.report.analysis.first_failure import answer
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.wording import notes, percent

if TYPE_CHECKING:  # it loads Numba, which the report of a code check does without
    from frpbeam.analysis.member.analyse import BeamAnalysis
    from frpbeam.analysis.member.bond_failure import BondFailure


def section_summary(result: SectionAnalysis) -> Iterator[Block]:
    beam = result._beam
    units = beam.units
    ways = {way: bent for way in BENDINGS if (bent := getattr(result, way))}

    def interval(bent: Any) -> str:
        return (
            f"{units.number(bent.interval.low, 'moment', 3)} to "
            f"{units.number(bent.interval.high, 'moment', 3)}"
        )

    rows: list[tuple[str, str, Any]] = [
        (
            f"Axial {'tension' if result.axial < 0 else 'compression'}",
            "force",
            lambda b: abs(result.axial) or None,
        ),
        ("At", "position", lambda b: b.at),
        ("Strength", "moment", lambda b: b.moment),
        ("90% of tests within", "moment", lambda b: b.interval and interval(b)),
        ("Failure mode", "ratio", lambda b: b.mode),
        ("Curvature at failure", "curvature", lambda b: b.curvature),
        ("Neutral axis at failure", "length", lambda b: b.neutral_axis),
        ("Largest bar stress", "stress", lambda b: max(bar.stress for bar in b.failure.bars)),
        ("Cracking moment", "moment", lambda b: b.cracking_moment),
        *(
            (
                f"{name.capitalize()} inertia",
                "inertia",
                lambda b, name=name: getattr(b.properties, name).inertia,
            )
            for name in ("gross", "transformed", "cracked")
        ),
        ("Ratio ρf", "ratio", lambda b: b.balance and percent(b.balance.ratio, 3)),
        ("Minimum ratio", "ratio", lambda b: b.balance and percent(b.balance.minimum_ratio, 3)),
        ("ρf/ρfb", "ratio", lambda b: b.balance and f"{b.balance.over_balanced:.2f}"),
        ("Xue's region", "ratio", lambda b: b.balance and b.balance.region),
    ]
    cells = [
        [
            units.heading(label, kind),
            *(v if isinstance(v := get(b), str) else units.number(v, kind) for b in ways.values()),
        ]
        for label, kind, get in rows
    ]
    yield Heading(f"{result.name}: section")
    yield Text(result.basis, "note")
    yield Tabular(
        ["Nonlinear analysis", *map(str.capitalize, ways)],
        [row for row in cells if set(row[1:]) != {"-"}],
        "l" + "r" * len(ways),
    )
    for way, bent in ways.items():
        found = result.capacities if way == "sagging" else result.hogging_capacities
        yield Tabular(
            [f"Nominal moment, {way}", units.label("moment"), "Over nonlinear", "Mode"],
            [
                [id, units.number(c.moment, "moment"), f"{c.moment / bent.moment:.2f}", c.mode]
                for id, c in found.items()
            ],
            "lrrl",
        )
    if result.shear:
        place = "" if result.shear_at is None else f" near {units.text(result.shear_at, 'position', 3)}"
        yield Tabular(
            [
                f"Nominal shear{place}",
                *(units.heading(name, "force") for name in ("Concrete", "Stirrups", "Total")),
            ],
            [
                [id, *(units.number(v, "force") for v in (s.concrete, s.stirrups, s.total))]
                for id, s in result.shear.items()
            ],
            "lrrr",
        )
    yield from notes(result.notices)


def flexure_facts(result: "BeamAnalysis") -> Facts:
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
    """Return the terms from which a checker can work out the bond failure again."""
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
    units = result._beam.units
    kinds = ("position", "force", "moment", "moment")
    return Tabular(
        [
            *(
                units.heading(name, kind)
                for name, kind in zip(("Support", "Reaction", "Moment", "Elastic"), kinds)
            ),
            "Redistribution",
        ],
        [
            [
                *map(units.number, (s.at, s.reaction, round(s.moment), round(s.elastic_moment)), kinds),
                percent(s.redistribution, 1),
            ]
            for s in result.supports
        ],
        "rrrrr",
    )


def _scaling_text(beam: Beam) -> str:
    included = ", axles and lane included" if beam.vehicles else ""
    constant = "self-weight and settlement stay" if beam.settles else "self-weight stays"
    return f"A load factor multiplies all the file's loads together{included}, with no pattern; {constant}."


def beam_summary(result: "BeamAnalysis", full: bool = True) -> Iterator[Block]:
    yield Heading(f"{result.name}: analysis to failure")
    yield from beam_answer(result)
    if full:
        yield Heading("At flexural failure, and by each method")
        yield from beam_tables(result)
    else:
        yield Text("Add --full for the reactions, and for every published method.", "note")


def beam_answer(result: "BeamAnalysis") -> Iterator[Block]:
    yield answer(result)
    yield from notes(result._cautions)
    yield Text(f"{result.basis} {_scaling_text(result._beam)}", "note")


def beam_tables(result: "BeamAnalysis") -> Iterator[Block]:
    beam, factor = result._beam, result.failure.load_factor
    units, levels = beam.units, (0.3, 0.6, 1.0)
    yield flexure_facts(result)
    if result.bond:
        yield bond_facts(beam, result.bond)
    yield supports_grid(result)
    cut = beam.file.analysis.redistribution
    loads = [("flexure", *entry) for entry in result.code_loads.items()]
    loads += [
        ("shear, best estimate" if id == result.shear.method else "shear, design value", id, load)
        for id, load in result.shear.methods.items()
    ]
    yield Tabular(
        [
            "Failure load by method" + (f", {percent(cut)} redistributed" if cut else ""),
            "In",
            "Load factor",
            units.heading("At", "position"),
        ],
        [
            [id, kind, significant(load.load_factor), units.number(load.at, "position")]
            for kind, id, load in loads
        ],
        "llrr",
    )
    rows = []
    for id, curve in {"nonlinear": result.curve, **result.deflection_models}.items():
        values = [
            np.interp(level * factor, curve.load_factor, curve.deflection, right=np.nan) for level in levels
        ]
        rows.append([id, *(units.number(None if np.isnan(value) else value, "length") for value in values)])
    headers = [
        units.heading("Deflection", "length") + " at load factor",
        *(significant(level * factor) for level in levels),
    ]
    yield Tabular(headers, rows, "lrrr")
    yield from notes(result._method_notes)
