"""The table of a service analysis. A workbook has the spans, the curves and the notes on further sheets."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from frpbeam.files.tables.write import Sheet
from frpbeam.methods.deflection.ageing import time_text
from frpbeam.model.conventions import FACE
from frpbeam.report.sheets import converted_sheet

if TYPE_CHECKING:
    from frpbeam.analysis.service.analyse import ServiceAnalysis

_NOT_VALIDATED = "not validated against FRP beams"


class _Answer(NamedTuple):
    """One row of the first sheet: a deflection or a crack width in mm, by one method under one load."""

    result: str
    method: str
    load: str
    value: float | None
    at: float | None = None
    note: str = _NOT_VALIDATED


def service_sheet(result: "ServiceAnalysis") -> Sheet:
    """Return the table of a service analysis, with one row for each deflection and crack width."""
    kinds = {"result": None, "method": None, "load": None, "value": "length", "at": "position", "note": None}
    further = (
        ("spans", _spans(result)),
        ("history", _history(result)),
        ("shapes", _shapes(result)),
        ("cracks", _cracks(result)),
        ("notes", _notes(result)),
    )
    return converted_sheet(result._beam.units, kinds, _answers(result))._replace(further=further)


def _answers(result: "ServiceAnalysis") -> Iterator[_Answer]:
    long_term = f"deflection after {time_text(result.duration)}"
    for id, each in result.deflections.items():
        yield _Answer("deflection at first loading", id, "full", each.immediate, note="")
        yield _Answer(long_term, id, "full", each.long_term, each.at)
        yield _Answer(long_term, id, "sustained", each.sustained)
    for id, crack in result.crack_widths.items():
        for load, width in (("full", crack.full), ("sustained", crack.sustained)):
            if load == crack.load and crack.bending:
                note = f"{_NOT_VALIDATED}; the rule's own load; {FACE[crack.bending]} face"
                yield _Answer("crack width", id, load, width, crack.at, note)
            else:
                yield _Answer("crack width", id, load, width)


def _spans(result: "ServiceAnalysis") -> Sheet:
    """Return the sheet of each span's largest deflections."""
    kinds: dict[str, str | None] = {"span": None, "clear span": "position"}
    kinds |= dict.fromkeys(("first loading", "long-term", "sustained"), "length")
    rows = ((each.span, each.length, each.immediate, each.long_term, each.sustained) for each in result.spans)
    return converted_sheet(result._beam.units, kinds, rows)


def _history(result: "ServiceAnalysis") -> Sheet:
    """Return the sheet of the largest deflection against the time under load."""

    def rows() -> Iterator[tuple[float, ...]]:  # solved only if it is written, which it is not in a CSV
        yield from zip(result.history.days, result.history.sustained, result.history.full)

    kinds: dict[str, str | None] = {
        "time under load": "age",
        "sustained load": "length",
        "full load": "length",
    }
    return converted_sheet(result._beam.units, kinds, rows())


def _shapes(result: "ServiceAnalysis") -> Sheet:
    """Return the sheet of the deflected shapes along the beam."""
    shapes = result.shapes
    kinds: dict[str, str | None] = {"place": "position"}
    kinds |= dict.fromkeys(("first loading", "long-term", "sustained"), "length")
    return converted_sheet(
        result._beam.units, kinds, zip(shapes.x, shapes.immediate, shapes.long_term, shapes.sustained)
    )


def _cracks(result: "ServiceAnalysis") -> Sheet:
    """Return the sheet of each method's crack widths along the beam, in both faces."""
    kinds = {"method": None, "load": None, "place": "position", "bottom": "length", "top": "length"}
    rows = (
        (id, crack.load, *point)
        for id, crack in result.crack_widths.items()
        for point in zip(crack.x, crack.bottom, crack.top)
    )
    return converted_sheet(result._beam.units, kinds, rows)


def _notes(result: "ServiceAnalysis") -> Sheet:
    """Return the sheet of the warnings, the basis, and the values taken for creep and shrinkage."""
    basis = (f"{key}: {each.text} ({each.origin})" for key, each in result._ageing.basis.items())
    return Sheet(["note"], [[text] for text in (*result.warnings, result.basis, *basis)])
