"""What someone who orders bars from a schedule must be told."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..analysis.check import CodeCheck, check_beam
from ..model.beam import Beam
from ..model.errors import InputError
from .marks import Mark

_SECONDARY = ("side_bars", "flange_bars", "transverse_bars")


class Verdict(NamedTuple):
    """`passed` is None if the code cannot check the beam."""

    code: str
    passed: bool | None
    warnings: tuple[str, ...]


def verdict_on(given: Beam, detailed: Beam) -> Verdict:
    try:
        check = check_beam(detailed)
    except InputError as error:
        reason = "; ".join(map(str, error.problems))
        return Verdict(given.file.code, None, (f"These bars are NOT CHECKED to any code ({reason}).",))
    lacking = {key.replace("_", "-") for key in _SECONDARY}
    open_points = (
        f"{'Not in this schedule' if each.id in lacking else 'The check also requires'}: {each.text}"
        for each in check.requirements
    )
    failure = () if check.passed else (_failure(given, check),)
    return Verdict(check.code, check.passed, (*failure, *open_points))


def _failure(given: Beam, check: CodeCheck) -> str:
    titles = dict.fromkeys(
        each.title.lower() + " (not checked)" * (each.passed is None)
        for each in check.checks
        if not each.passed
    )
    advice = "Run `frpbeam check` before any bars are ordered."
    if check_beam(given).passed:
        advice = "The file passes without the laps and embedments assumed here; give your own."
    return f"These bars DO NOT PASS {check.title}: {', '.join(titles)}. {advice}"


def sized_by_area(beam: Beam) -> dict[str, float]:
    """The entries that give an area and no size, with that area."""
    file = beam.file
    tables: dict[str, Any] = {f"bars[{n}]": table for n, table in enumerate(file.bars, 1)}
    tables |= {f"stirrups[{n}]": table for n, table in enumerate(file.stirrups, 1)}
    tables |= {key: getattr(file, key) for key in _SECONDARY}
    return {key: table.area for key, table in tables.items() if table and table.area and not table.diameter}


def cautions_of(beam: Beam, marks: Sequence[Mark], by_area: Mapping[str, float]) -> Iterator[str]:
    if by_area:
        yield (
            f"No size is given in {', '.join(by_area)}, so those bars are listed by area, and their bends "
            "are those of a round bar. Give a size or a diameter before ordering."
        )
    if beam.is_slab:
        yield f"The quantities are for a strip {beam.units.text(beam.section.width, 'length')} wide."
