"""A bar schedule, as blocks for the terminal and the reports."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from frpbeam.detailing.detail import Detail, Quantity, ScheduledBar
from frpbeam.detailing.notices import POUND
from frpbeam.model.catalogue import DENSITY
from frpbeam.model.notice import Notice
from frpbeam.model.unit_names import FOOT
from frpbeam.model.units import Units
from frpbeam.reinforcement.bends import HOOKED, HOOKED_TWICE, LOOP, STIRRUP, STRAIGHT, TIE
from frpbeam.report.blocks import Block, Facts, Heading, Tabular, Text
from frpbeam.report.drafting.lettering import Lettering
from frpbeam.report.wording import notes

LETTERS = "ABC"
SHAPES = {
    STRAIGHT: "A long",
    HOOKED: "A long, with a 90° hook B deep at one end",
    HOOKED_TWICE: "A long, with a 90° hook B deep at each end, both turned the same way",
    STIRRUP: "Closed, A wide and B high; its ends overlap round one corner, and each runs C from it",
    LOOP: "Closed, A wide and B high; its ends overlap along one short side, and each runs C from it",
    TIE: "One leg A long, with a 90° hook B long at each end",
}


def cut_text(units: Units, length: float) -> str:
    """Return a length in mm as a bar schedule writes it: in whole mm, or in feet and inches to an eighth."""
    return Lettering(units.system == "US").length(length)


def weight_unit(units: Units) -> str:
    """Return the name of the unit in which weights are shown: "kg" or "lb"."""
    return "lb" if units.system == "US" else "kg"


def weight_value(units: Units, weight: float) -> float:
    """Return a weight that is given in kg as a number in the unit shown, kg or lb."""
    return weight / POUND if units.system == "US" else weight


def weight_text(units: Units, weight: float) -> str:
    """Return a weight that is given in kg as text in the unit shown, to one decimal and with no unit."""
    return f"{weight_value(units, weight):.1f}"


def _density_text(units: Units, density: float) -> str:
    """Return a density that is given in kg/m³ as text in the units shown."""
    if units.system == "US":
        return f"{density / POUND * (FOOT / 1000) ** 3:.0f} lb/ft³"
    return f"{density} kg/m³"


def measuring_note(units: Units, bars: Iterable[ScheduledBar]) -> str:
    """Return the note that says how a schedule measures its bars, and what densities it assumes."""
    fibres = dict.fromkeys(bar.fibre for bar in bars)
    densities = ", ".join(f"{_density_text(units, DENSITY[fibre])} for {fibre}" for fibre in fibres)
    return (
        "Dimensions are to the outside, R is the inside radius of each bend, and a cut length is along the "
        f"bar's centre. Weights are at an assumed {densities}."
    )


def _not_passed(result: Detail) -> Notice | None:
    """Return the notice that the scheduled bars fail their check or have none, or None if they pass."""
    ids = ("schedule-fails-check", "schedule-not-checked")
    return next((notice for notice in result.notices if notice.id in ids), None)


def check_sentence(result: Detail) -> str:
    """Return the sentence that says whether the scheduled bars pass their code check."""
    if notice := _not_passed(result):
        return notice.text
    return f"As scheduled, the beam passes its check to {result.code}; the check command gives the working."


def detail_verdict(result: Detail) -> Iterator[Block]:
    """Yield the sentence on whether the scheduled bars pass their check, and then the other notices."""
    yield Text(check_sentence(result), "plain" if result.check_passed else "fail")
    already_said = _not_passed(result)
    yield from notes(notice for notice in result.notices if notice != already_said)


def detail_summary(result: Detail) -> Iterator[Block]:
    """Yield the whole summary of a bar schedule: a heading, the schedule and the verdict."""
    yield Heading(f"{result.name}: bar schedule")
    yield from schedule_blocks(result)
    yield from detail_verdict(result)


def schedule_blocks(result: Detail) -> Iterator[Block]:
    """Yield a bar schedule: a table with a row for each bar mark, totals, a key to the shapes and a note."""
    units = result._beam.units
    yield _bars_grid(result)
    yield totals_grid(units, result.totals)
    used = {bar.shape for bar in result.bars}
    yield Facts([(shape, words) for shape, words in SHAPES.items() if shape in used])
    yield Text(measuring_note(units, result.bars), "note")


def _bars_grid(result: Detail) -> Tabular:
    """Return the table of marks, with a column for each dimension that any of them has."""
    units = result._beam.units
    dimensions = [{**bar.dimensions, "R": bar.bend_radius} for bar in result.bars]
    letters = [letter for letter in (*LETTERS, "R") if any(each.get(letter) for each in dimensions)]
    unit = " (mm)" if units.system == "SI" else ""
    headers = ["Mark", "Use", "Size", "Grade", "Shape", *(letter + unit for letter in letters)]
    headers += ["Count", f"Cut length{unit}", f"Weight ({weight_unit(units)})"]
    rows = []
    for bar, own_dimensions in zip(result.bars, dimensions):
        row = [bar.mark, bar.use, bar.size, bar.material, bar.shape]
        for letter in letters:
            length = own_dimensions.get(letter)
            row.append(cut_text(units, length) if length else "")
        row += [str(bar.count), cut_text(units, bar.length), weight_text(units, bar.weight)]
        rows.append(row)
    return Tabular(headers, rows, "lllll" + "r" * (len(letters) + 3))


class TotalRow(NamedTuple):
    """The quantity of one grade and size of bar, or of them all, in the units that are shown."""

    grade: str
    size: str
    pieces: int
    length: float
    bent_weight: float
    weight: float


def total_rows(units: Units, totals: Iterable[Quantity], label: str) -> list[TotalRow]:
    """Return the rows of a bar schedule's totals: one for each grade and size of bar, and then their sum.

    `totals` has the quantity of each grade and size, in mm and kg. Each row gives the pieces, their length,
    the weight of bent bars and the whole weight, in m and kg or in ft and lb. `label` names the last row.
    """
    rows = []
    for total in totals:
        length = units.value(total.length, "position")
        bent_weight, weight = weight_value(units, total.bent_weight), weight_value(units, total.weight)
        rows.append(TotalRow(total.material, total.size, total.count, length, bent_weight, weight))
    overall = TotalRow(
        grade=label,
        size="",
        pieces=sum(row.pieces for row in rows),
        length=sum(row.length for row in rows),
        bent_weight=sum(row.bent_weight for row in rows),
        weight=sum(row.weight for row in rows),
    )
    return [*rows, overall]


def total_headers(units: Units) -> list[str]:
    """Return the column headers of a bar schedule's totals: grade, size, pieces, length and two weights."""
    unit = weight_unit(units)
    return [
        "grade",
        "size",
        "pieces",
        units.heading("length", "position"),
        f"bent bars ({unit})",
        f"weight ({unit})",
    ]


def totals_grid(units: Units, totals: Iterable[Quantity], label: str = "Total") -> Tabular:
    """Return the table of the pieces, length and weight of each grade and size of bar, and their sum.

    `totals` has the quantity of each grade and size, and `label` names the last row, which is the sum.
    """
    rows = [
        [grade, size, str(pieces), *(f"{value:.1f}" for value in values)]
        for grade, size, pieces, *values in total_rows(units, totals, label)
    ]
    return Tabular([header.capitalize() for header in total_headers(units)], rows, "llrrrr")
