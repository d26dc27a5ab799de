"""What an interaction diagram says, as blocks for the terminal, the reports and the page."""

from collections.abc import Iterator

from frpbeam.analysis.interaction import SECTION_ONLY, Interaction
from frpbeam.model.units import Units
from frpbeam.report.blocks import Block, Heading, Tabular, Text
from frpbeam.report.interaction.points import KEY_POINTS, KeyPoints, Point, key_points, worst_first
from frpbeam.report.wording import notes, ratio, verdict

SIGNS = "Compression and sagging are positive, and moments are about the gross centroid."


def interaction_summary(result: Interaction) -> Iterator[Block]:
    yield Heading(f"{result.name}: {subject_of(result)}")
    yield from diagram_tables(result)
    yield from pair_tables(result)
    yield from interaction_answer(result)
    if result.design:
        yield Text(result._code.status_note, "note")


def subject_of(result: Interaction) -> str:
    place = "" if result.at is None else f" at {result._beam.place(result.at)}"
    return f"axial force and moment{place}" + (f", to {result.design.title}" if result.design else "")


def interaction_answer(result: Interaction) -> Iterator[Text]:
    """The verdict, what it does not cover, and the warnings."""
    yield _headline(result)
    yield Text(SECTION_ONLY.text, "requirement")
    yield from notes(notice for notice in result.notices if notice.id != SECTION_ONLY.id)


def _headline(result: Interaction) -> Text:
    if not result.forces:
        advice = " Add factored pairs as [[forces]] to have them judged." if result.design else ""
        return Text(f"Nothing was checked.{advice}")
    worst, failed = worst_first(result)[0], sum(not pair.passed for pair in result.forces)
    lead = f"FAIL: {failed} of {len(result.forces)} pairs outside the design diagram."
    if result.passed:
        lead = "PASS: every pair is within the design diagram."
    words = f"{lead} Governing: {worst.name}, utilisation {ratio(worst.utilisation)}."
    return Text(words, "pass" if result.passed else "fail")


def pair_cells(units: Units, axial: float | None, moment: float | None) -> list[str]:
    """To the nearest N and N·mm, so that rounding error prints as zero."""
    sides = ((axial, "force"), (moment, "moment"))
    return [units.number(value and round(value), kind) for value, kind in sides]


def _pair_headers(units: Units, force: str, moment: str) -> list[str]:
    return [units.heading(force, "force"), units.heading(moment, "moment")]


def pair_tables(result: Interaction) -> Iterator[Block]:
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
    """The key points of each way of bending; of only one, if the other mirrors it."""
    units, found = result._beam.units, key_points(result)
    sagging, hogging = found.values()
    if _key_rows(units, sagging) == _key_rows(units, hogging, -1.0):
        found = {"bent either way": sagging}
    headers = [*_pair_headers(units, "Nominal P", "M"), "Mode"]
    headers += [*_pair_headers(units, "Design P", "M"), "Limit"] if result.design else []
    yield Text(f"{result.basis} {SIGNS}", "note")
    for way, points in found.items():
        yield Tabular(
            [way.capitalize(), *headers], _key_rows(units, points), "l" + "rrl" * (len(headers) // 3)
        )


def _key_rows(units: Units, points: KeyPoints, sign: float = 1.0) -> list[list[str]]:
    def cells(point: Point | None) -> list[str]:
        return [*pair_cells(units, point.axial, sign * point.moment), point.mode] if point else ["-"] * 3

    return [
        [name, *(cell for point in each for cell in cells(point))]
        for name, *each in zip(KEY_POINTS, *filter(None, points))
        if any(each)
    ]
