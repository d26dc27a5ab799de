"""What an interaction diagram says, as blocks for the terminal, the reports and the page."""

from collections.abc import Iterator

from frpbeam.analysis.interaction import SECTION_ONLY, Interaction
from frpbeam.model.units import Units
from frpbeam.report.blocks import Block, Heading, Tabular, Text
from frpbeam.report.interaction.points import KEY_POINTS, KeyPoints, Point, key_points, worst_first
from frpbeam.report.wording import notes, ratio, verdict

SIGNS = "Compression and sagging are positive, and moments are about the gross centroid."


def interaction_summary(result: Interaction) -> Iterator[Block]:
    """Yield the whole summary of an axial force-moment interaction diagram.

    It has the key points, such as the balanced point, the check of each factored pair of axial force and
    moment, and the verdict.
    """
    yield Heading(f"{result.name}: {subject_of(result)}")
    yield from diagram_tables(result)
    yield from pair_tables(result)
    yield from interaction_answer(result)
    if result.design:
        yield Text(result._code.status_note, "note")


def subject_of(result: Interaction) -> str:
    """Return the title of the result, such as "axial force and moment at 3 m, to ACI CODE-440.11-22"."""
    subject = "axial force and moment"
    if result.at is not None:
        subject += f" at {result._beam.place(result.at)}"
    if result.design:
        subject += f", to {result.design.title}"
    return subject


def interaction_answer(result: Interaction) -> Iterator[Text]:
    """Yield the verdict on the factored pairs of axial force and moment, its limits, and the warnings."""
    yield _headline(result)
    yield Text(SECTION_ONLY.text, "requirement")
    yield from notes(notice for notice in result.notices if notice.id != SECTION_ONLY.id)


def _headline(result: Interaction) -> Text:
    """Return the sentence that says whether the factored pairs pass, and which of them governs."""
    if not result.forces:
        advice = " Add factored pairs as [[forces]] to have them judged." if result.design else ""
        return Text(f"Nothing was checked.{advice}", in_report="Nothing was checked.")
    worst = worst_first(result)[0]
    governing = f"Governing: {worst.name}, utilisation {ratio(worst.utilisation)}."
    if result.passed:
        return Text(f"PASS: every pair is within the design diagram. {governing}", "pass")
    failed = sum(not pair.passed for pair in result.forces)
    return Text(
        f"FAIL: {failed} of {len(result.forces)} pairs outside the design diagram. {governing}", "fail"
    )


def pair_cells(units: Units, axial: float | None, moment: float | None) -> list[str]:
    """Return an axial force in N and a moment in N·mm as the text of two table cells, in the user's `units`.

    They are first rounded to the nearest N and N·mm, so that rounding error prints as zero. None gives a
    dash.
    """
    sides = ((axial, "force"), (moment, "moment"))
    return [units.number(value and round(value), kind) for value, kind in sides]


def _pair_headers(units: Units, force: str, moment: str) -> list[str]:
    return [units.heading(force, "force"), units.heading(moment, "moment")]


def pair_tables(result: Interaction) -> Iterator[Block]:
    """Yield a table of each factored pair of axial force and moment, with its strength and verdict.

    A note on the strengths follows. Nothing is yielded if no pairs were given.
    """
    if not result.forces:
        return
    units = result._beam.units
    demands, capacities = _pair_headers(units, "Force", "Moment"), _pair_headers(units, "Pr", "Mr")
    yield Tabular(
        ["Factored pair", *demands, *capacities, "Limit", "Util.", "Result"],
        [
            [
                pair.name,
                *pair_cells(units, pair.axial, pair.moment),
                *pair_cells(units, pair.axial_capacity, pair.moment_capacity),
                pair.mode or "-",
                ratio(pair.utilisation),
                verdict(pair)[0],
            ]
            for pair in result.forces
        ],
        "lrrrrlrl",
        [verdict(pair)[1] for pair in result.forces],
    )
    yield Text("Pr and Mr are where the pair, grown in proportion, meets the design diagram.", "note")


def diagram_tables(result: Interaction) -> Iterator[Block]:
    """Yield a note on signs, and tables of an interaction diagram's key points, such as the balanced point.

    There is a table for sagging and another for hogging, or only one if the two are alike.
    """
    units, by_bending = result._beam.units, key_points(result)
    sagging, hogging = by_bending.values()
    if _key_rows(units, sagging) == _key_rows(units, hogging, sign=-1.0):
        by_bending = {"bent either way": sagging}
    headers, align = [*_pair_headers(units, "Nominal P", "M"), "Mode"], "lrrl"
    if result.design:
        headers += [*_pair_headers(units, "Design P", "M"), "Limit"]
        align += "rrl"
    yield Text(f"{result.basis} {SIGNS}", "note")
    for bending, points in by_bending.items():
        yield Tabular([bending.capitalize(), *headers], _key_rows(units, points), align)


def _key_rows(units: Units, points: KeyPoints, sign: float = 1.0) -> list[list[str]]:
    """Return a row for each key point that either diagram has, with its moments multiplied by `sign`."""

    def cells(point: Point | None) -> list[str]:
        if point is None:
            return ["-", "-", "-"]
        return [*pair_cells(units, point.axial, sign * point.moment), point.mode]

    diagrams = [points.nominal]
    if points.design:
        diagrams.append(points.design)
    rows = []
    for name, *on_each_diagram in zip(KEY_POINTS, *diagrams):
        if any(on_each_diagram):
            row = [name]
            for point in on_each_diagram:
                row += cells(point)
            rows.append(row)
    return rows
