"""The tables by which a checker traces a demand: governing loads, reactions, and results by span."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from frpbeam.actions.reactions import Range
from frpbeam.analysis.check import Check, CodeCheck, Span, SpanCheck
from frpbeam.model.beam import Beam
from frpbeam.report.blocks import Block, Tabular, Text
from frpbeam.report.wording import check_title, ratio, verdict

_MAIN_CHECKS = ("flexure", "shear", "deflection-live", "deflection-long-term")
_COLUMNS = 6  # of spans or supports, in one table
_COMBINATIONS_ON_A_LINE = 4  # at most; more go in a table


def loading(check: SpanCheck) -> str:
    """Return the load combination and load pattern that govern a check, in words; "" if it has neither."""
    return "; ".join(filter(None, (check.combination, check.pattern)))


def loading_marks(result: CodeCheck) -> dict[tuple[str, str], str]:
    """Return a reference number, such as "(2)", for each loading that governs some check.

    The keys are (load combination, load pattern), in words. The table of checks cites these numbers.
    """
    marks: dict[tuple[str, str], str] = {}
    for check in result.checks:
        if check.combination:
            marks.setdefault((check.combination, check.pattern), f"({len(marks) + 1})")
    return marks


def loadings_grid(result: CodeCheck) -> Tabular:
    """Return the table of the governing load combinations and load patterns.

    Each row has the reference number, such as "(2)", by which the table of checks cites it.
    """
    marks = loading_marks(result)
    if any(pattern for _, pattern in marks):
        rows = [[mark, combination, pattern] for (combination, pattern), mark in marks.items()]
        return Tabular(["Loads", "Combination", "Pattern"], rows, "lll")
    return Tabular(["Loads", "Combination"], [[mark, name] for (name, _), mark in marks.items()], "ll")


def combinations_text(result: CodeCheck) -> str:
    """Return a sentence that lists the load combinations for strength that a code check tried.

    Remarks on settlement and on loads that relieve follow it, where they apply.
    """
    names = result._context.demands.strength_names
    return f"Strength combinations: {'; '.join(names)}.{_combination_remarks(result)}"


def _combination_remarks(result: CodeCheck) -> str:
    """Return any sentences on why a governing combination may read otherwise than those listed."""
    governing = {c.combination for c in result.checks if c.combination and c.id in ("flexure", "shear")}
    remarks = ""
    if result._beam.settles:
        remarks += " T is settlement, which is added where it does harm."
    if governing - set(result._context.demands.strength_names):
        remarks += " A load that relieves is left off or, if it is permanent, may take a lower factor."
    return remarks


def combination_blocks(result: CodeCheck) -> Iterator[Block]:
    """Yield the load combinations for strength that a check tried, and then the basis of its strengths.

    Up to four combinations are listed in a sentence, and more in a table.
    """
    names = result._context.demands.strength_names
    if len(names) <= _COMBINATIONS_ON_A_LINE:
        yield Text(f"{combinations_text(result)} {result.basis}", "lead")
        return
    half = (len(names) + 1) // 2
    yield Tabular(["Strength combinations", ""], list(zip(names[:half], [*names[half:], ""])), "ll")
    yield Text(f"{_combination_remarks(result)} {result.basis}".lstrip(), "lead")


def support_number(beam: Beam, at: float) -> int:
    """Return the number of the span end nearest to `at`, which is in mm along the beam.

    Span ends are numbered from 1 at the left, as the beam file numbers its supports, so a free end counts
    too.
    """
    return 1 + min(range(len(beam.nodes)), key=lambda index: abs(beam.nodes[index] - at))


class _Cell(NamedTuple):
    """The text of one cell, and whether it shows a check that is not passed."""

    text: str
    fails: bool = False


def _in_parts(
    corner: str, headers: Sequence[str], rows: Sequence[tuple[str, list[_Cell]]]
) -> Iterator[Tabular]:
    """Yield tables with a few of the columns each. A row is its label and its cells."""
    for start in range(0, len(headers), _COLUMNS):
        part = slice(start, start + _COLUMNS)
        texts, styles = [], []
        for label, cells in rows:
            texts.append([label, *(cell.text for cell in cells[part])])
            styles.append("fail" if any(cell.fails for cell in cells[part]) else "plain")
        yield Tabular([corner, *headers[part]], texts, "l" + "r" * len(headers[part]), styles, may_split=True)


def reaction_grids(result: CodeCheck) -> Iterator[Tabular]:
    """Yield tables of the reactions, with a column for each support and up to six supports in a table.

    The rows give each load case unfactored, the service and factored envelopes and, where they apply,
    hold-down forces, support moments, and the factored moment and shear at the support's faces.
    """
    beam, supports = result._beam, result.reactions
    units = beam.units

    def cell(kind: str, *values: float) -> str:
        """Return the text of a table cell: one value, or a range such as "12 to 30", in the user's units.

        `kind` is "force" or "moment", and the `values` are in N and mm.
        """
        decimals = 0 if kind == "moment" else 2  # of N·mm or N, which removes the noise of rounding
        texts = [units.number(round(value, decimals), kind) for value in values]
        return " to ".join(dict.fromkeys(texts))

    def ranges(label: str, kind: str, found: Sequence[Range]) -> list[str]:
        """Return a table row: the `label`, and then the least to the greatest value at each support.

        `found` has a range for each support, and `kind` is "force" or "moment".
        """
        return [label, *(cell(kind, each.min, each.max) for each in found)]

    rows = []
    for case in dict.fromkeys(case for support in supports for case in support.cases):
        rows.append(ranges(f"{case}, unfactored", "force", [s.cases[case] for s in supports]))
    rows.append(ranges("Service", "force", [s.service for s in supports]))
    rows.append(ranges("Factored", "force", [s.factored for s in supports]))
    if any(s.hold_down for s in supports):
        rows.append(["Hold-down force", *(cell("force", s.hold_down) for s in supports)])
    if any(bearing.clamps for bearing in beam.bearings):
        label = units.heading("Factored moment, clockwise", "moment")
        rows.append(ranges(label, "moment", [s.moment for s in supports]))
    if len(beam.spans) > 1 or any(bearing.width for bearing in beam.bearings):
        for name, kind in (("moment", "moment"), ("shear", "force")):
            label = units.heading(f"Factored face {name}", kind)
            rows.append([label, *(cell(kind, getattr(s, f"face_{name}")) for s in supports)])
    headers = [f"{support_number(beam, s.at)}, at {beam.place(s.at)}" for s in supports]
    labelled = [(label, [_Cell(text) for text in texts]) for label, *texts in rows]
    yield from _in_parts(f"Upward reaction ({units.label('force')}) of support", headers, labelled)


def _utilisation_cell(check: SpanCheck | None, lead: str = "") -> _Cell:
    """Return a cell with a check's utilisation after the `lead`, and its verdict unless it passes."""
    if check is None:
        return _Cell("-")
    text = f"{lead}({ratio(check.utilisation)})"
    if check.passed:
        return _Cell(text)
    return _Cell(f"{text} {verdict(check)[0]}", fails=True)


def _span_cell(beam: Beam, whole: Check, span: Span) -> _Cell:
    """Return a span's demand and utilisation in the same check as `whole`, which is the whole beam's.

    A demand of another kind than the whole beam's, as where stirrups stop, carries its own unit.
    """
    found = next((c for c in span.checks if (c.id, c.bending) == (whole.id, whole.bending)), None)
    if found is None:
        return _Cell("-")
    shown = beam.units.number if found.quantity == whole.quantity else beam.units.text
    return _utilisation_cell(found, f"{shown(found.demand, found.quantity)} ")


def span_grids(result: CodeCheck, every_check: bool = False) -> Iterator[Tabular]:
    """Yield tables of demand and utilisation, with a row for each check and a column for each span.

    A table holds up to six spans. Unless `every_check`, only flexure, shear and deflection have their own
    rows, and one more row gives the worst of the other checks.
    """
    units, spans = result._beam.units, result.spans
    rows = []
    for whole in (c for c in result.checks if every_check or c.id in _MAIN_CHECKS):
        cells = [_span_cell(result._beam, whole, span) for span in spans]
        rows.append((units.heading(check_title(whole), whole.quantity), cells))
    if not every_check:
        others = [_worst([c for c in span.checks if c.id not in _MAIN_CHECKS]) for span in spans]
        rows.append(("Worst other check", [_utilisation_cell(check) for check in others]))
    yield from _in_parts("Demand (utilisation) in span", [str(span.span) for span in spans], rows)


def _worst(checks: Sequence[SpanCheck]) -> SpanCheck | None:
    """Return the first check that has no utilisation, or else the check with the highest."""
    for check in checks:
        if check.utilisation is None:
            return check
    return max(checks, key=lambda check: check.utilisation or 0.0, default=None)


def span_details(result: CodeCheck) -> Iterator[Block]:
    """Yield tables of every check in each span, and then a table of where and under what loads they govern.

    The last table is only for flexure, shear and deflection.
    """
    beam = result._beam
    units = beam.units
    yield from span_grids(result, every_check=True)
    yield Text("The place and the loads that give each span's main demands:", "lead")
    rows, styles = [], []
    for span in result.spans:
        for check in span.checks:
            if check.id in _MAIN_CHECKS:
                at = units.number(check.at, "position")
                demand = units.number(check.demand, check.quantity)
                capacity = units.text(check.capacity, check.quantity)
                rows.append([str(span.span), check_title(check), at, demand, capacity, loading(check)])
                styles.append(verdict(check)[1])
    place = units.heading("At", "position")
    headers = ["Span", "Check", place, "Demand", "Capacity", "Combination and pattern"]
    yield Tabular(headers, rows, "llrrrl", styles)
