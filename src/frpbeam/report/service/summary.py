"""The summary of a service analysis: the answer, then the methods side by side."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from frpbeam.methods.deflection.ageing import time_text
from frpbeam.model.conventions import FACE
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.wording import notes, percent

if TYPE_CHECKING:
    from frpbeam.analysis.service.analyse import ServiceAnalysis, SpanDeflection

NO_CRACKS = "these loads do not crack any clear span"


def service_summary(result: "ServiceAnalysis") -> Iterator[Block]:
    """Yield the whole summary of a service analysis: a heading, the answer and the details."""
    yield Heading(f"{result.name}: in service")
    yield from service_answer(result)
    yield from service_details(result)


def service_answer(result: "ServiceAnalysis") -> Iterator[Block]:
    """Yield the main results of a service analysis (its deflections and widest crack), and its warnings."""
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
    """Yield the tables of a service analysis by method, by span and by support, and then its notes."""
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
    """Return the id of the method that gives the widest crack, or None if nothing cracks."""
    cracks = {id: crack.width for id, crack in result.crack_widths.items() if crack.bending}
    return max(cracks, key=cracks.__getitem__, default=None)


def span_ratio(length: float, deflection: float) -> str:
    """Return a deflection as a fraction of its span, such as "span/360", or a dash if it is negligible.

    The divisor is rounded down, so that the deflection never looks smaller than it is.

    `length` is the span, in the same unit as `deflection`, whose sign is ignored.
    """
    if abs(deflection) > 1e-6 * length:
        return f"span/{int(length / abs(deflection) + 1e-9)}"
    return "-"


def size_text(result: "ServiceAnalysis", deflection: float) -> str:
    """Return a deflection, given in mm and downward positive, as text such as "12.3 mm" or "2.5 mm upward".

    `result` only supplies the units of the text.
    """
    text = result._beam.units.text(abs(deflection), "length", 3)
    if deflection < 0:
        text += " upward"
    return text


def _magnitude(span: "SpanDeflection", stage: str) -> float:
    """Return the size of a span's deflection at one stage, rounded so that symmetric spans tie.

    `stage` is "immediate", "long_term" or "sustained".
    """
    return round(abs(getattr(span, stage)), 6)


def _deflection_text(result: "ServiceAnalysis", stage: str) -> str:
    """Return the largest deflection at one stage, and also the largest for its span if that is elsewhere."""
    largest = max(result.spans, key=lambda span: _magnitude(span, stage))
    largest_for_its_span = max(result.spans, key=lambda span: _magnitude(span, stage) / span.length)
    spans = [largest]
    if largest_for_its_span is not largest:
        spans.append(largest_for_its_span)
    texts = []
    for span in spans:
        deflection = getattr(span, stage)
        text = f"{size_text(result, deflection)} ({span_ratio(span.length, deflection)})"
        if len(result.spans) > 1:
            text += f" in span {span.span}"
        texts.append(text)
    return ", and ".join(texts)


def _sustained_text(result: "ServiceAnalysis") -> str:
    """Return the largest sustained deflection, with its span if the long-term deflection is in another."""
    span = max(result.spans, key=lambda span: _magnitude(span, "sustained"))
    long_term_span = max(result.spans, key=lambda span: _magnitude(span, "long_term"))
    text = size_text(result, span.sustained)
    if span is not long_term_span:
        text += f" in span {span.span}"
    return f"{text} under the sustained load alone"


def _codes_range(result: "ServiceAnalysis") -> Iterator[tuple[str, str]]:
    """Yield a row with the range of the codes' long-term deflections, if any code's method was used.

    The methods may differ several times over, which the answer should not hide.
    """
    units = result._beam.units

    def range_text(sizes: list[float]) -> str:
        low, high = units.number(min(sizes), "length", 3), units.number(max(sizes), "length", 3)
        numbers = low if low == high else f"{low} to {high}"
        return f"{numbers} {units.label('length')}"

    values = [each.long_term for id, each in result.deflections.items() if id != "nonlinear"]
    down = [value for value in values if value >= 0]
    up = [-value for value in values if value < 0]
    if down and up:
        text = f"{range_text(down)} downward, or {range_text(up)} upward"
    elif up:
        text = f"{range_text(up)} upward"
    elif down:
        text = range_text(down)
    else:
        return
    yield "The same, by the codes", f"{text}, under the full load"


def _crack_text(result: "ServiceAnalysis") -> str:
    """Return the widest crack's width, face and place, with the method and the load that give it."""
    if (id := widest_crack(result)) is None:
        return f"none: {NO_CRACKS}"
    beam, crack = result._beam, result.crack_widths[id]
    return (
        f"{beam.units.text(crack.width, 'length', 2)} in the {FACE[crack.bending or '']} face at "
        f"{beam.place(crack.at or 0.0)}, by {id} under the {crack.load} load"
    )


def _loads_text(result: "ServiceAnalysis") -> str:
    """Return the note on the basis of the analysis, its sustained load and its arrangements of load."""
    sentences = [result.basis]
    if result.sustained_shares:
        shares = ", ".join(f"{percent(share)} of {case}" for case, share in result.sustained_shares.items())
        sentences.append(f"The sustained load is the permanent load and {shares}.")
        sentences.append("Each figure is for its own worst arrangement, without loads that relieve it.")
    else:
        sentences.append("All the load is sustained.")
    if result.arrangement:
        sentences.append(f"Worst arrangement in the long term: {result.arrangement}.")
    if any(min(each.immediate, each.long_term, each.sustained) < 0 for each in result.deflections.values()):
        sentences.append("A negative deflection is upward.")
    return " ".join(sentences)


def _deflections_grid(result: "ServiceAnalysis") -> Tabular:
    """Return the table of each method's largest deflections."""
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
    """Return the table of each method's widest crack."""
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
    """Return the table of each span's deflections by the nonlinear analysis."""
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
    """Return the table of the support moments that differ from the elastic ones, or None if none does."""
    beam, units = result._beam, result._beam.units
    rows = []
    for support in result.supports:
        moments = support.elastic, support.immediate, support.long_term
        if max(moments) - min(moments) > 1.0 + 1e-6 * abs(support.elastic):
            rows.append([beam.place(support.at), *(units.number(moment, "moment") for moment in moments)])
    if not rows:
        return None
    headers = [units.heading("Moment at the support", "moment"), "Elastic", "First loading", "Long-term"]
    return Tabular(headers, rows, "lrrr")
