"""What a study of many beams says, as blocks for the terminal."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TypeVar

from frpbeam.files.tables.cells import letter, listed
from frpbeam.files.tables.read import ColumnReading
from frpbeam.methods.registry import Method
from frpbeam.model.numbers import significant
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.sheets import sweep_sheet
from frpbeam.report.wording import notes, percent, ratio
from frpbeam.studies.batch.rows import Batch, BatchRow
from frpbeam.studies.reliability.analyse import Reliability
from frpbeam.studies.reliability.estimates import Estimate
from frpbeam.studies.reliability.failure_risks import Risk
from frpbeam.studies.sweep import Sweep
from frpbeam.studies.validation.statistics import Coverage, Statistic
from frpbeam.studies.validation.validate import Validation

AnyRow = TypeVar("AnyRow", bound=BatchRow)
_MOST_ROWS = 40
_MOST_SECTIONS = 8
_SHOWN_BY_STUDY = {"flexure": "kara-ashour-2012", "shear": "mcft-calibrated", "member": "nonlinear"}
_WORDS = ("method", "mode", "governing_mode", "crack_load", "message")  # columns of a sweep


def methods_summary(methods: Iterable[Method]) -> Iterator[Block]:
    for kind in dict.fromkeys(method.kind for method in methods):
        yield Heading(f"{kind.capitalize()} methods")
        rows = [[m.id, f"{m.source}: {m.equations}", m.validity] for m in methods if m.kind == kind]
        yield Tabular(["Id", "Source", "For"], rows, "lll")


def columns_summary(columns: tuple[ColumnReading, ...]) -> Iterator[Block]:
    if columns:
        yield Tabular(
            ["", "Column", "Read as", "Unit", "Unit from"],
            [[letter(i), c.header, c.field, c.unit, c.evidence] for i, c in enumerate(columns) if c.field],
            "lllll",
        )
    if unused := [f"{c.header} ({letter(i)})" for i, c in enumerate(columns) if c.header and not c.field]:
        yield Text(f"Columns not used: {', '.join(unused)}.", "warning")


def _more(count: int) -> Iterator[Block]:
    if count > _MOST_ROWS:
        yield Text(f"And {count - _MOST_ROWS} more rows; --out writes them all.", "note")


def rows_to_show(rows: Iterable[AnyRow]) -> list[AnyRow]:
    """If there are too many, those in trouble come first."""
    shown = sorted(rows, key=lambda row: row.status in ("ok", "pass"))[:_MOST_ROWS]
    return sorted(shown, key=lambda row: row.row)


def row_counts(result: Batch) -> Iterator[Block]:
    yield from _more(len(result.rows))
    counts = Counter(row.status for row in result.rows)
    yield Text(f"{len(result.rows)} rows: {', '.join(f'{n} {status}' for status, n in counts.items())}.")


def batch_summary(result: Batch) -> Iterator[Block]:
    units = result._table.units
    yield Heading("Batch")
    yield from columns_summary(result.columns)
    yield Text(result.basis, "note")
    rows = []
    for row in rows_to_show(result.rows):
        nonlinear = row.capacities.get("kara-ashour-2012")
        detail = (
            f"{units.text(nonlinear.moment, 'moment')} by kara-ashour-2012, {nonlinear.mode}"
            if nonlinear
            else row.message
        )
        rows.append(
            [
                str(row.row),
                row.name,
                row.status,
                f"{row.governing} {ratio(row.utilisation)}" if row.code else detail,
            ]
        )
    yield Tabular(
        ["Row", "Name", "Result", "Governing, or message"],
        rows,
        "rlll",
        ["plain" if row[2] in ("ok", "pass") else "fail" for row in rows],
    )
    yield from row_counts(result)
    yield from row_messages(result)
    yield from notes(result.notices)


def row_messages(result: Batch) -> Iterator[Block]:
    """What the table above has no room for, once for all the rows that share it."""
    numbers: dict[str, list[int]] = {}
    for row in (row for row in result.rows if row.status != "error"):
        for remark in row._remarks:
            numbers.setdefault(remark, []).append(row.row)
    for remark, rows in list(numbers.items())[:_MOST_ROWS]:
        yield Text(f"{listed(rows).capitalize()}: {remark}", "warning")
    if len(numbers) > _MOST_ROWS:
        yield Text(f"And {len(numbers) - _MOST_ROWS} more remarks on rows; --out writes them all.", "warning")


def sweep_summary(result: Sweep) -> Iterator[Block]:
    headers, rows = sweep_sheet(result)[:2]
    cells = [
        ["" if c is None else significant(c) if isinstance(c, float) else str(c) for c in row]
        for row, _ in zip(rows, range(_MOST_ROWS))
    ]
    yield Heading(f"{result.name}: sweep")
    yield Text(result.basis, "note")
    yield Tabular(headers, cells, "".join("l" if header in _WORDS else "r" for header in headers))
    yield from _more(len(result.rows))
    yield from notes(result.notices)


def _index_text(risk: Risk) -> str:
    return f"{risk.reliability_index.value:.2f}" if risk.reliability_index else "-"


def _sections_grid(result: Reliability) -> Iterator[Block]:
    beam, rows = result._beam, []
    likeliest = {section.mode: section for section in reversed(result.sections)}.values()
    shown = [s for rank, s in enumerate(result.sections) if rank < _MOST_SECTIONS or s in likeliest]
    for section in shown:
        is_shear = section.mode == "shear"
        effects = (section.strength, section.dead, section.live)
        rows.append(
            [
                "shear" if is_shear else section.bending,
                beam.place(section.at or 0.0),
                *(beam.units.text(effect, "force" if is_shear else "moment", 3) for effect in effects),
                _index_text(section),
                percent(section.share),
            ]
        )
    yield Tabular(["Failure", "At", "Strength", "Dead", "Live", "Index", "Share"], rows, "lrrrrrr")
    if more := len(result.sections) - len(shown):
        yield Text(f"And {more} sections that are less likely to fail; --json lists them all.", "note")
    if not all(section.failure_probability for section in shown):
        yield Text("A section with no index failed in too few of the samples to be given one.", "note")


def reliability_summary(result: Reliability) -> Iterator[Block]:
    beam, capacity = result._beam, result.capacity
    units = beam.units

    def shown(estimate: Estimate, kind: str = "ratio") -> str:
        return (
            f"{units.text(estimate.value, kind, 3)} ({units.number(estimate.low, kind, 3)} to "
            f"{units.number(estimate.high, kind, 3)})"
        )

    yield Heading(f"{result.name}: reliability")
    yield Text(
        f"{result.basis} {result.samples:,} samples, seed {result.seed}; "
        "95% confidence intervals in brackets.",
        "note",
    )
    if result.failure_probability:
        rows = [("Reliability index", shown(result.reliability_index))] if result.reliability_index else []
        probability = f"{shown(result.failure_probability)}, by {result.sampling} sampling"
        rows.append(("Probability of failure", probability))
        rows += [
            (f"In {mode} alone", f"index {_index_text(risk)}; {percent(risk.share)} of the failures")
            for mode, risk in result.modes.items()
        ]
        yield Facts(rows)
        yield from _sections_grid(result)
    yield Heading("Flexural strength")
    yield Facts(
        [
            ("Section", result.bending + ("" if result.at is None else f" at {beam.place(result.at)}")),
            ("Strength with the file's values", units.text(capacity.nominal, "moment")),
            ("Mean strength", f"{shown(capacity.mean, 'moment')}, COV {capacity.cov:.3f}"),
            ("5th percentile", shown(capacity.fifth_percentile, "moment")),
            ("Probability of rupture, not crushing", shown(result.rupture_probability)),
        ]
    )
    yield Tabular(
        ["Variable", "Distribution", "Bias", "COV"],
        [[name, v.distribution, f"{v.bias:g}", f"{v.cov:g}"] for name, v in result.variables.items()],
        "llrr",
    )
    if curve := result.rupture_curve:
        points = [
            (x, *rest)
            for x, *rest in zip(curve.over_balanced, curve.probability, curve.low, curve.high)
            if x in (1, 1.2, 1.4, 1.5, 2)
        ]
        headers = [f"ρf/ρfb (now {result.over_balanced:.2f})", "Probability of rupture"]
        yield Tabular(headers, [[f"{x:g}", shown(Estimate(*rest))] for x, *rest in points], "rr")
    yield from notes(result.notices)


def _modes_right(statistic: Statistic) -> str:
    return f"{percent(statistic.modes_right)} of {statistic.modes_judged}" if statistic.modes_judged else "-"


def _statistics_grid(first: str, statistics: list[Statistic]) -> Tabular:
    return Tabular(
        [first, "Method", "n", "Mean", "COV", "Unsafe", "Modes right", "Off range"],
        [
            [
                s.subset if s.by == "overall" else s.group,
                s.method,
                str(s.n),
                f"{s.mean:.2f}",
                "-" if s.cov is None else f"{s.cov:.2f}",
            ]
            + [percent(s.unsafe), _modes_right(s), str(s.outside_range or "")]
            for s in statistics
        ],
        "llrrrrrr",
    )


def _coverage_grid(intervals: Iterable[Coverage]) -> Tabular:
    return Tabular(
        ["Kind", "Rows", "Group", "Test/predicted", "n", "Inside", "Below", "Above"],
        [
            [c.kind, c.subset, c.group, f"{c.low:.2f} to {c.high:.2f}" if c.low and c.high else "by group"]
            + [str(c.n), *map(percent, (c.inside, c.below, c.above))]
            for c in intervals
        ],
        "lllrrrrr",
    )


def validation_summary(result: Validation, by_study: bool = False) -> Iterator[Block]:
    yield from columns_summary(result.columns)
    for kind in dict.fromkeys(statistic.kind for statistic in result.statistics):
        mine = [statistic for statistic in result.statistics if statistic.kind == kind]
        yield Heading(f"Test/predicted: {'failure loads of whole members' if kind == 'member' else kind}")
        yield _statistics_grid("Rows", [s for s in mine if s.by == "overall"])
        for subset in dict.fromkeys(s.subset for s in mine):
            for by in ("region", "study"):
                shown = [s for s in mine if (s.subset, s.by) == (subset, by)]
                if by == "study" and not by_study:
                    shown = [s for s in shown if s.method == _SHOWN_BY_STUDY[kind]]
                if shown:
                    yield _statistics_grid(f"{by.capitalize()} ({subset} rows)", shown)
    if result.intervals:
        yield Heading(f"How often the {percent(result.intervals[0].confidence)} prediction intervals hold")
        yield _coverage_grid(result.intervals)
    if result.transition_bounds:
        yield Heading("Xue's transition bound, Eq. 2 (the paper has a deviation of 0.109 and a bound of 1.5)")
        rows = [[b.subset, str(b.n), f"{b.deviation:.3f}", ratio(b.bound)] for b in result.transition_bounds]
        yield Tabular(["Rows", "n", "Deviation", "Bound on ρf/ρfb"], rows, "lrrr")
    yield Text(
        f"{result.basis} Unsafe: the test fell below the prediction. --by-study adds the other methods.",
        "note",
    )
    if any(test.flags for test in result.tests):
        yield Text(result.rules, "note")
    yield from (Text(error, "fail") for error in result.errors)
    yield from notes(result.notices)
