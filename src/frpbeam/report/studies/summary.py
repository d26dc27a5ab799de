"""The summaries of the methods, a batch, a sweep, a reliability analysis and a validation, as blocks."""

from collections.abc import Iterable, Iterator
from itertools import islice

from frpbeam.methods.registry import Method
from frpbeam.model.numbers import significant
from frpbeam.model.units import Units
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.sheets import sweep_sheet
from frpbeam.report.studies.table_rows import (
    MOST_ROWS,
    columns_summary,
    row_counts,
    row_errors,
    row_remarks,
    row_style,
    rows_left_out,
    rows_to_show,
)
from frpbeam.report.wording import notes, percent, ratio
from frpbeam.studies.batch.rows import Batch, BatchRow
from frpbeam.studies.reliability.analyse import Reliability, RuptureCurve
from frpbeam.studies.reliability.estimates import Estimate
from frpbeam.studies.reliability.failure_risks import Risk, SectionRisk
from frpbeam.studies.row_errors import merged_messages, rows_sharing_a_fault
from frpbeam.studies.sweep import Sweep
from frpbeam.studies.validation.statistics import Coverage, Statistic, TransitionBound
from frpbeam.studies.validation.validate import Validation

_MOST_SECTIONS = 8  # in the table of a reliability analysis
_RUPTURE_RATIOS = (1, 1.2, 1.4, 1.5, 2)  # the values of ρf/ρfb whose probability of rupture is printed
# The method that is shown for each kind of test, where there is space for only one.
_BEST_METHOD = {"flexure": "kara-ashour-2012", "shear": "mcft-calibrated", "member": "nonlinear"}
_TEXT_COLUMNS = ("method", "mode", "governing_mode", "crack_load", "message")  # of a sweep


def methods_summary(methods: Iterable[Method]) -> Iterator[Block]:
    """Yield tables of the published prediction methods, one for each kind, such as shear.

    Each row has a method's id, its source and equations, and its range of validity.
    """
    rows_by_kind: dict[str, list[list[str]]] = {}
    for method in methods:
        row = [method.id, f"{method.source}: {method.equations}", method.validity]
        rows_by_kind.setdefault(method.kind, []).append(row)
    for kind, rows in rows_by_kind.items():
        yield Heading(f"{kind.capitalize()} methods")
        yield Tabular(["Id", "Source", "For"], rows, "lll")


def batch_summary(result: Batch) -> Iterator[Block]:
    """Yield the summary of a table of beams: how its columns were read, each beam's result, and the remarks.

    A row's error stands in the table. But a fault that several rows share is told once, under the table.
    """
    shown = rows_to_show(result.rows)
    told_below = rows_sharing_a_fault(result._errors)
    cells = []
    for row in shown:
        outcome = "see below" if row.row in told_below else _row_outcome(result._table.units, row)
        cells.append([str(row.row), row.name, row.status, outcome])
    yield Heading("Batch")
    yield from columns_summary(result.columns)
    yield Text(result.basis, "note")
    yield Tabular(
        ["Row", "Name", "Result", "Governing, or message"], cells, "rlll", list(map(row_style, shown))
    )
    yield from row_counts(result)
    yield from row_errors([error for error in result._errors if error.row in told_below])
    yield from row_remarks(result)
    yield from notes(result.notices)


def _row_outcome(units: Units, row: BatchRow) -> str:
    """Return a row's governing check, or the strength of its section, or else its message."""
    if row.code:
        return f"{row.governing} {ratio(row.utilisation)}"
    method = _BEST_METHOD["flexure"]
    if capacity := row.capacities.get(method):
        return f"{units.text(capacity.moment, 'moment')} by {method}, {capacity.mode}"
    return row.message


def sweep_summary(result: Sweep) -> Iterator[Block]:
    """Yield the summary of a parametric sweep: its first 40 rows of results, and its warnings and notes."""
    sheet = sweep_sheet(result)
    cells = [list(map(_cell_text, row)) for row in islice(sheet.rows, MOST_ROWS)]
    align = "".join("l" if header in _TEXT_COLUMNS else "r" for header in sheet.headers)
    yield Heading(f"{result.name}: sweep")
    yield Text(result.basis, "note")
    yield Tabular(sheet.headers, cells, align)
    yield from rows_left_out(len(result.rows))
    yield from notes(result.notices)


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return significant(value)
    return str(value)


def reliability_summary(result: Reliability) -> Iterator[Block]:
    """Yield the summary of a reliability analysis: the risk of failure, then the scatter of strength."""
    yield Heading(f"{result.name}: reliability")
    yield Text(
        f"{result.basis} {result.samples:,} samples, seed {result.seed}; "
        "95% confidence intervals in brackets.",
        "note",
    )
    if result.failure_probability:
        yield _failure_facts(result, result.failure_probability)
        yield from _sections_grid(result)
    yield Heading("Flexural strength")
    yield _strength_facts(result)
    variables = []
    for name, variable in result.variables.items():
        variables.append([name, variable.distribution, f"{variable.bias:g}", f"{variable.cov:g}"])
    yield Tabular(["Variable", "Distribution", "Bias", "COV"], variables, "llrr")
    if result.rupture_curve:
        yield _rupture_grid(result, result.rupture_curve)
    yield from notes(result.notices)


def _estimate_text(units: Units, estimate: Estimate, kind: str = "ratio") -> str:
    """Return an estimate with its unit, and its confidence interval in brackets."""
    low, high = units.number(estimate.low, kind, 3), units.number(estimate.high, kind, 3)
    return f"{units.text(estimate.value, kind, 3)} ({low} to {high})"


def _index_text(risk: Risk) -> str:
    return f"{risk.reliability_index.value:.2f}" if risk.reliability_index else "-"


def _failure_facts(result: Reliability, probability: Estimate) -> Facts:
    """Return the index and the failure probability of the whole beam, and the index of each mode."""
    units = result._beam.units
    rows = []
    if result.reliability_index:
        rows.append(("Reliability index", _estimate_text(units, result.reliability_index)))
    rows.append(
        ("Probability of failure", f"{_estimate_text(units, probability)}, by {result.sampling} sampling")
    )
    for mode, risk in result.modes.items():
        rows.append((f"In {mode} alone", f"index {_index_text(risk)}; {percent(risk.share)} of the failures"))
    return Facts(rows)


def _sections_to_show(sections: tuple[SectionRisk, ...]) -> list[SectionRisk]:
    """Return the first few sections, which are the likeliest to fail, and the first of each mode."""
    shown: list[SectionRisk] = []
    for section in sections:
        is_first_of_mode = all(other.mode != section.mode for other in shown)
        if len(shown) < _MOST_SECTIONS or is_first_of_mode:
            shown.append(section)
    return shown


def _sections_grid(result: Reliability) -> Iterator[Block]:
    """Yield a table of the sections likeliest to fail, with their strengths, loads and indices."""
    beam = result._beam
    shown = _sections_to_show(result.sections)
    rows = []
    for section in shown:
        failure, kind = section.bending, "moment"
        if section.mode == "shear":
            failure, kind = "shear", "force"
        effects = [
            beam.units.text(value, kind, 3) for value in (section.strength, section.dead, section.live)
        ]
        rows.append(
            [failure, beam.place(section.at or 0.0), *effects, _index_text(section), percent(section.share)]
        )
    yield Tabular(["Failure", "At", "Strength", "Dead", "Live", "Index", "Share"], rows, "lrrrrrr")
    if more := len(result.sections) - len(shown):
        yield Text(f"And {more} sections that are less likely to fail; --json lists them all.", "note")
    if not all(section.failure_probability for section in shown):
        yield Text("A section with no index failed in too few of the samples to be given one.", "note")


def _strength_facts(result: Reliability) -> Facts:
    """Return the place of the critical section, the scatter of its strength, and its chance of rupture."""
    units, capacity = result._beam.units, result.capacity
    section = result.bending
    if result.at is not None:
        section += f" at {result._beam.place(result.at)}"
    return Facts(
        [
            ("Section", section),
            ("Strength with the file's values", units.text(capacity.nominal, "moment")),
            ("Mean strength", f"{_estimate_text(units, capacity.mean, 'moment')}, COV {capacity.cov:.3f}"),
            ("5th percentile", _estimate_text(units, capacity.fifth_percentile, "moment")),
            ("Probability of rupture, not crushing", _estimate_text(units, result.rupture_probability)),
        ]
    )


def _rupture_grid(result: Reliability, curve: RuptureCurve) -> Tabular:
    """Return a table of the probability of rupture at a few values of ρf/ρfb."""
    rows = []
    for over_balanced, probability, low, high in zip(
        curve.over_balanced, curve.probability, curve.low, curve.high
    ):
        if over_balanced in _RUPTURE_RATIOS:
            estimate = Estimate(probability, low, high)
            rows.append([f"{over_balanced:g}", _estimate_text(result._beam.units, estimate)])
    return Tabular([f"ρf/ρfb (now {result.over_balanced:.2f})", "Probability of rupture"], rows, "rr")


def validation_summary(result: Validation, by_study: bool = False) -> Iterator[Block]:
    """Yield the summary of a comparison of the prediction methods with laboratory tests.

    It gives each method's statistics of test/predicted, and how often the tests fall within the prediction
    intervals. The tables by study (the source of the tests) show only the best method, or every method if
    `by_study` is set.
    """
    yield from columns_summary(result.columns)
    for kind in dict.fromkeys(statistic.kind for statistic in result.statistics):
        of_kind = [statistic for statistic in result.statistics if statistic.kind == kind]
        yield from _statistics_of_kind(kind, of_kind, by_study)
    if result.intervals:
        yield Heading(f"How often the {percent(result.intervals[0].confidence)} prediction intervals hold")
        yield _coverage_grid(result.intervals)
    if result.transition_bounds:
        yield Heading("Xue's transition bound, Eq. 2 (the paper has a deviation of 0.109 and a bound of 1.5)")
        yield _bounds_grid(result.transition_bounds)
    yield Text(
        f"{result.basis} Unsafe: the test fell below the prediction. --by-study adds the other methods.",
        "note",
    )
    if any(test.flags for test in result.tests):
        yield Text(result.rules, "note")
    for message in merged_messages(result._errors):
        yield Text(message, "fail")
    yield from notes(result.notices)


def _statistics_of_kind(kind: str, statistics: list[Statistic], by_study: bool) -> Iterator[Block]:
    """Yield the tables for one kind of test: overall, and then by region and by study for each subset."""
    subject = "failure loads of whole members" if kind == "member" else kind
    yield Heading(f"Test/predicted: {subject}")
    yield _statistics_grid("Rows", [each for each in statistics if each.by == "overall"])
    for subset in dict.fromkeys(each.subset for each in statistics):
        for by in ("region", "study"):
            shown = [each for each in statistics if each.subset == subset and each.by == by]
            if by == "study" and not by_study:
                shown = [each for each in shown if each.method == _BEST_METHOD[kind]]
            if shown:
                yield _statistics_grid(f"{by.capitalize()} ({subset} rows)", shown)


def _statistics_grid(first_header: str, statistics: list[Statistic]) -> Tabular:
    headers = [first_header, "Method", "n", "Mean", "COV", "Unsafe", "Modes right", "Off range"]
    return Tabular(headers, list(map(_statistic_cells, statistics)), "llrrrrrr")


def _statistic_cells(statistic: Statistic) -> list[str]:
    modes_right = "-"
    if statistic.modes_judged:
        modes_right = f"{percent(statistic.modes_right)} of {statistic.modes_judged}"
    return [
        statistic.subset if statistic.by == "overall" else statistic.group,
        statistic.method,
        str(statistic.n),
        f"{statistic.mean:.2f}",
        "-" if statistic.cov is None else f"{statistic.cov:.2f}",
        percent(statistic.unsafe),
        modes_right,
        str(statistic.outside_range or ""),
    ]


def _coverage_grid(coverages: Iterable[Coverage]) -> Tabular:
    rows = []
    for coverage in coverages:
        interval = "by group"
        if coverage.low and coverage.high:
            interval = f"{coverage.low:.2f} to {coverage.high:.2f}"
        shares = map(percent, (coverage.inside, coverage.below, coverage.above))
        rows.append([coverage.kind, coverage.subset, coverage.group, interval, str(coverage.n), *shares])
    headers = ["Kind", "Rows", "Group", "Test/predicted", "n", "Inside", "Below", "Above"]
    return Tabular(headers, rows, "lllrrrrr")


def _bounds_grid(bounds: Iterable[TransitionBound]) -> Tabular:
    rows = [[each.subset, str(each.n), f"{each.deviation:.3f}", ratio(each.bound)] for each in bounds]
    return Tabular(["Rows", "n", "Deviation", "Bound on ρf/ρfb"], rows, "lrrr")
