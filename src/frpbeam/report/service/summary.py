"""The summary of a service analysis: the answer, then the methods side by side."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from frpbeam.methods.deflection.ageing import time_text
from frpbeam.model.conventions import FACE
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.wording import notes, percent

if TYPE_CHECKING:
    from frpbeam.analysis.service.analyse import ServiceAnalysis

NO_CRACKS = "these loads do not crack any clear span"


def service_summary(result: "ServiceAnalysis") -> Iterator[Block]:
    yield Heading(f"{result.name}: in service")
    yield from service_answer(result)
    yield from service_details(result)


def service_answer(result: "ServiceAnalysis") -> Iterator[Block]:
    basis = result._ageing.basis
    ageing = (f"{basis[key].text} ({basis[key].origin})" for key in ("creep", "shrinkage"))
    yield Facts(
        [
            ("Deflection at first loading", _deflection_text(result, "immediate")),
            (
                f"In all, after {time_text(result.duration)}",
                f"{_deflection_text(result, 'long_term')}; {_sustained_text(result)}",
            ),
            *_codes_range(result),
            ("Widest crack", _crack_text(result)),
            ("Creep; shrinkage", "; ".join(ageing)),
        ]
    )
    yield from (text for text in notes(result.notices) if text.style == "warning")


def service_details(result: "ServiceAnalysis") -> Iterator[Block]:
    yield _deflections_grid(result)
    if widest_crack(result):
        yield _cracks_grid(result)
    if len(result.spans) > 1:
        yield _spans_grid(result)
    if moments := _moments_grid(result):
        yield moments
    yield Text(_loads_text(result), "note")
    yield from (text for text in notes(result.notices) if text.style != "warning")


def widest_crack(result: "ServiceAnalysis") -> str | None:
    """The method that gives it; None if nothing cracks."""
    cracks = {id: crack.width for id, crack in result.crack_widths.items() if crack.bending}
    return max(cracks, key=cracks.__getitem__, default=None)


def span_ratio(length: float, deflection: float) -> str:
    """Rounded down, so that it never looks better than it is."""
    return f"span/{int(length / abs(deflection) + 1e-9)}" if abs(deflection) > 1e-6 * length else "-"


def size_text(result: "ServiceAnalysis", deflection: float) -> str:
    return result._beam.units.text(abs(deflection), "length", 3) + " upward" * (deflection < 0)


def _deflection_text(result: "ServiceAnalysis", when: str) -> str:
    """The largest; and the largest for its span, if a shorter span has that."""
    spans = result.spans
    sizes = [round(abs(getattr(span, when)), 6) for span in spans]
    shares = [size / span.length for size, span in zip(sizes, spans)]
    texts = []
    for span in dict.fromkeys(spans[values.index(max(values))] for values in (sizes, shares)):
        value = getattr(span, when)
        place = f" in span {span.span}" if len(spans) > 1 else ""
        texts.append(f"{size_text(result, value)} ({span_ratio(span.length, value)}){place}")
    return ", and ".join(texts)


def _sustained_text(result: "ServiceAnalysis") -> str:
    """With its span, if that is not the span of the long-term deflection."""
    own, usual = (
        max(result.spans, key=lambda span: round(abs(getattr(span, when)), 6))
        for when in ("sustained", "long_term")
    )
    place = "" if own is usual else f" in span {own.span}"
    return f"{size_text(result, own.sustained)}{place} under the sustained load alone"


def _codes_range(result: "ServiceAnalysis") -> Iterator[tuple[str, str]]:
    """The methods may differ several times over, which the answer should not hide."""
    units = result._beam.units
    values = [each.long_term for id, each in result.deflections.items() if id != "nonlinear"]
    down, up = [value for value in values if value >= 0], [-value for value in values if value < 0]
    ranges = []
    for sizes, way in ((down, " downward" if up else ""), (up, " upward")):
        if sizes:
            ends = dict.fromkeys(units.number(size, "length", 3) for size in (min(sizes), max(sizes)))
            ranges.append(f"{' to '.join(ends)} {units.label('length')}{way}")
    if ranges:
        yield "The same, by the codes", f"{', or '.join(ranges)}, under the full load"


def _crack_text(result: "ServiceAnalysis") -> str:
    if (id := widest_crack(result)) is None:
        return f"none: {NO_CRACKS}"
    beam, crack = result._beam, result.crack_widths[id]
    return (
        f"{beam.units.text(crack.width, 'length', 2)} in the {FACE[crack.bending or '']} face at "
        f"{beam.place(crack.at or 0.0)}, by {id} under the {crack.load} load"
    )


def _loads_text(result: "ServiceAnalysis") -> str:
    shares = ", ".join(f"{percent(share)} of {case}" for case, share in result.sustained_shares.items())
    sustained = (
        f"The sustained load is the permanent load and {shares}." if shares else "All the load is sustained."
    )
    arrangement = f" Worst arrangement in the long term: {result.arrangement}." if result.arrangement else ""
    each = " Each figure is for its own worst arrangement, without loads that relieve it." * bool(shares)
    values = (v for d in result.deflections.values() for v in (d.immediate, d.long_term, d.sustained))
    signs = " A negative deflection is upward." * (min(values) < 0)
    return f"{result.basis} {sustained}{each}{arrangement}{signs}"


def _deflections_grid(result: "ServiceAnalysis") -> Tabular:
    units = result._beam.units
    headers = [
        units.heading("Deflection", "length"),
        "First loading",
        "Long-term, full load",
        "Sustained load",
    ]
    rows = [
        [id, *(units.number(v, "length", 3) for v in (each.immediate, each.long_term, each.sustained))]
        for id, each in result.deflections.items()
    ]
    return Tabular(headers, rows, "lrrr")


def _cracks_grid(result: "ServiceAnalysis") -> Tabular:
    units = result._beam.units
    headers = [units.heading("Crack width", "length"), "Sustained load", "Full load", "Its rule takes"]
    rows = [
        [
            id,
            *(units.number(width, "length", 2) for width in (crack.sustained, crack.full)),
            crack.load,
            FACE.get(crack.bending or "", "-"),
            units.number(crack.at, "position"),
            units.number(crack.bond, "ratio", 3),
        ]
        for id, crack in result.crack_widths.items()
    ]
    return Tabular([*headers, "Face", units.heading("At", "position"), "Bond"], rows, "lrrllrr")


def _spans_grid(result: "ServiceAnalysis") -> Tabular:
    units = result._beam.units
    headers = [units.heading("First loading", "length"), "", units.heading("Long-term", "length"), ""]
    rows = [
        [
            str(span.span),
            units.number(span.immediate, "length", 3),
            span_ratio(span.length, span.immediate),
            units.number(span.long_term, "length", 3),
            span_ratio(span.length, span.long_term),
            units.number(span.at, "position"),
        ]
        for span in result.spans
    ]
    return Tabular(["Span", *headers, units.heading("At", "position")], rows, "lrlrlr")


def _moments_grid(result: "ServiceAnalysis") -> Tabular | None:
    """Only of the supports whose moment moves."""
    beam, units = result._beam, result._beam.units
    rows = [
        [beam.place(support.at), *(units.number(moment, "moment") for moment in moments)]
        for support in result.supports
        for moments in [(support.elastic, support.immediate, support.long_term)]
        if max(moments) - min(moments) > 1.0 + 1e-6 * abs(support.elastic)
    ]
    headers = [units.heading("Moment at the support", "moment"), "Elastic", "First loading", "Long-term"]
    return Tabular(headers, rows, "lrrr") if rows else None
