"""Decide what an ambiguous header means, such as "Depth" or "Count", from the table's other columns.

Each decision comes with a notice that says why. If nothing decides, a problem asks the user.
"""

import math
import re
from collections.abc import Iterator

from frpbeam.files.tables.cells import SAMPLE_LINES, FileLine
from frpbeam.files.tables.columns import column_at
from frpbeam.files.tables.fields import LOADS, OTHER_CASES, Values, is_unit
from frpbeam.files.tables.header import Header
from frpbeam.files.tables.row_rules import fibre_of
from frpbeam.files.tables.units import contents, parts_of
from frpbeam.files.tables.values import Column
from frpbeam.model.catalogue import BAR_SIZES, INCH_SIZES
from frpbeam.model.errors import Problem
from frpbeam.model.input.bar_notation import size_name
from frpbeam.model.input.key_types import FIBRE_TYPES
from frpbeam.model.input.notation import CUBE_ADVICE, is_cube_strength
from frpbeam.model.notice import Notice
from frpbeam.model.units import measures, unit_size

Finding = Notice | Problem  # how a header was taken, or a question for the user
# The areas of single bars, in mm²: of inch sizes, of metric diameters, and of inch sizes as given in in².
_BAR_AREAS = sorted(
    [float(BAR_SIZES[name].area) for name in INCH_SIZES]
    + [math.pi * d**2 / 4 for d in (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32)]
    + [645.16 * area for area in (0.11, 0.2, 0.31, 0.44, 0.6, 0.79, 1.0, 1.27)]
)
_FACTORED = re.compile(r"(?<![\w-])(?<!not )(?<!non )(factored|ultimate|uls)\b", re.I)
_LARGEST_BAR_AREA = 1400  # mm²; a larger area is that of several bars
_COUNTS = ("count", "qty", "quantity")
_BAR_FIELDS = ("size", "diameter", "area", "bar_area")


def settle_ambiguous_headers(
    columns: list[Column], header: Header, lines: list[FileLine]
) -> Iterator[Finding]:
    """Decide what ambiguous headers mean, such as "Depth", "Count", "Spacing", "Type" and "Bar area".

    The other columns and the rows of data, `lines`, are the evidence. Yield a `Notice` to explain a choice,
    or a `Problem` if the user must choose. `columns` is changed in place, but only as the iterator is
    consumed.
    """
    for column in list(columns):
        word = column.stem.lower().replace("_", " ")
        if _may_be_either_depth(column):
            yield from _settle_depth(column, columns, lines)
        elif column.name == "count" and word == "count":
            yield from _settle_count(column, columns, lines)
        elif column.name == "spacing" and word == "spacing":
            yield from _settle_spacing(column, columns)
        elif column.name == "fibre" and word == "type" and _is_a_type_of_beam(column, columns, lines):
            columns.remove(column)
    yield from _add_count_before_size(columns, header, lines)
    for column in columns:
        if column.name == "area" and column.stem.lower().replace("_", "").replace(" ", "") == "bararea":
            yield from _settle_bar_area(column, columns, lines)


def settle_for_design(columns: list[Column], lines: list[FileLine]) -> Iterator[Finding]:
    """Decide the headers that mean something else in a table of beams whose bars are yet to be chosen.

    "Depth" may then be the overall depth, and "Count" may count beams. `lines` are the rows of data. Yield a
    `Notice` to explain a choice, or a `Problem` if the user must choose. `columns` is changed in place, as
    the iterator is consumed. Call this before `settle_ambiguous_headers`.
    """
    for column in list(columns):
        if _may_be_either_depth(column) and not _others(column, columns, "height", "depth", *_BAR_FIELDS):
            column.name, column.is_fallback = "height", False
            yield Notice(
                "column-interpreted",
                f"The overall depth is taken from {column.label}, since the bars are yet to be chosen.",
                "height",
            )
        elif column.name in ("quantity", "count") and column.stem.lower().strip(".") in _COUNTS:
            yield from _settle_beams_or_bars(column, columns, lines)


def _may_be_either_depth(column: Column) -> bool:
    """Say whether a header may mean the overall depth as well as the effective one."""
    word = column.stem.lower().replace("_", " ")
    return column.name == "depth" and (column.stem == "D" or word in ("depth", "beam depth", "slab depth"))


def _settle_beams_or_bars(column: Column, columns: list[Column], lines: list[FileLine]) -> Iterator[Finding]:
    """Take a column as counting beams, unless the table has a bar size that nothing else counts."""
    sizes = [other for other in columns if other.name.removeprefix("top_") in _BAR_FIELDS]
    uncounted = [size for size in sizes if not _is_counted(size, column, columns, lines)]
    own = next((size for size in uncounted if size.index == column.index + 1), None)
    if own:
        column.name = "top_count" if own.name.startswith("top_") else "count"
        column.stem = "bars"  # a header that is not ambiguous
        if column.header.lower() != "count":
            yield Notice(
                "column-interpreted",
                f"The number of bars is taken from {column.label}, since it stands before their size.",
                column.name,
            )
    elif any(size.index == column.index - 1 for size in uncounted) and column.name == "count":
        return
    elif uncounted:
        columns.remove(column)
        yield Problem(
            column.label,
            f'may count bars or beams; give --column "quantity={column.address}" for beams, '
            f'or --ignore "{column.address}" for bars',
        )
    else:
        column.name = "quantity"
        yield Notice(
            "column-interpreted", f"The number of like beams is taken from {column.label}.", "quantity"
        )


def _is_counted(size: Column, ambiguous: Column, columns: list[Column], lines: list[FileLine]) -> bool:
    """Say whether their callouts, or a column besides the ambiguous one, count the bars of `size`."""
    face = "top_" if size.name.startswith("top_") else ""
    if size.name == "area" or _others(ambiguous, columns, f"{face}count", f"{face}spacing"):
        return True
    return not any(_is_a_bare_size(size, content) for content in contents(size, lines[:SAMPLE_LINES]))


def _is_a_bare_size(size: Column, content: object) -> bool:
    """Say whether a cell gives a bar size with no count and no spacing."""
    if callout := size.callout(content):
        return not (callout.count or callout.spacing)
    return str(content)[:1].isdigit()


def _others(column: Column, columns: list[Column], *names: str) -> list[Column]:
    """Return the columns, besides this one, that give any of the named fields."""
    return [other for other in columns if other.name in names and other is not column]


def _is_a_type_of_beam(column: Column, columns: list[Column], lines: list[FileLine]) -> bool:
    """Say whether a column "Type" is not the fibre: another column gives that, and this names none."""
    words = (fibre_of(str(content)) for content in contents(column, lines))
    return bool(_others(column, columns, "fibre")) and not any(word in FIBRE_TYPES for word in words)


def _has_callouts(columns: list[Column], lines: list[FileLine], part: str) -> bool:
    """Say whether any callout of the bottom bars gives this part: "count", "size" or "diameter"."""
    for column in columns:
        if column.name not in ("count", "size", "diameter"):
            continue
        for content in contents(column, lines[:SAMPLE_LINES]):
            callout = column.callout(content)
            if callout and getattr(callout, part):
                return True
    return False


def _settle_depth(column: Column, columns: list[Column], lines: list[FileLine]) -> Iterator[Finding]:
    """Decide whether "D" or "Depth" is the overall depth or the effective depth."""
    has_size = _others(column, columns, "size", "diameter") or any(
        _has_callouts(columns, lines, part) for part in ("size", "diameter")
    )
    has_cover = _others(column, columns, "cover")
    is_field_name = column.stem == "depth"
    meaning, why = "effective", ""
    if heights := _others(column, columns, "height"):
        why = f"{heights[0].label} gives the overall one"
    elif depths := _others(column, columns, "depth"):
        meaning, why = "overall", f"{depths[0].label} gives the effective one"
    elif has_cover and has_size:
        meaning, why = "overall", "the cover and the bar size place the bars"
    elif not has_cover and (is_field_name or not has_size):
        why = "nothing else places the bars"
    else:
        yield Problem(
            column.label,
            f'may be the overall depth or the effective one; give --column "height={column.address}" '
            f'with a column for the cover or for d, or --column "depth={column.address}"',
        )
        return
    column.name, column.is_fallback = "height" if meaning == "overall" else "depth", False
    if not (is_field_name and meaning == "effective"):
        yield Notice(
            "column-interpreted",
            f"The {meaning} depth is taken from {column.label}, since {why}.",
            column.name,
        )


def _settle_count(column: Column, columns: list[Column], lines: list[FileLine]) -> Iterator[Finding]:
    """Decide whether "Count" is the number of bars. If it may be that of beams, it is not read."""
    neighbours = {other.name for other in columns if abs(other.index - column.index) == 1}
    is_beside_bars = bool(neighbours & set(_BAR_FIELDS))
    rivals = _others(column, columns, "count")
    if rivals or (not is_beside_bars and _has_callouts(columns, lines, "count")):
        columns.remove(column)
        source = rivals[0].label if rivals else "the callouts"
        yield Notice(
            "column-interpreted",
            f"The number of bars is taken from {source}, so {column.label} is not used.",
            "count",
        )
    elif not is_beside_bars and "name" in neighbours:
        yield Problem(
            column.label,
            f'may count bars or beams; give --column "count={column.address}" for bars, '
            f'or --ignore "{column.address}" for beams',
        )
    elif not is_beside_bars:
        yield Notice(
            "column-interpreted",
            f"The number of bars is taken from {column.label}, since no other column gives it.",
            "count",
        )


def _add_count_before_size(columns: list[Column], header: Header, lines: list[FileLine]) -> Iterator[Finding]:
    """Read "No." or "Qty" as the count of bars if it is just before their size, and nothing else counts."""
    taken = {column.index for column in columns}
    for size in [column for column in columns if column.name in ("size", "diameter") and column.index > 1]:
        before = size.index - 1
        is_quantity = header.full(before).lower().strip(".") in ("no", "nos", "qty", "quantity", "number")
        is_counted = _others(size, columns, "count", "spacing") or _has_callouts(columns, lines, "count")
        if is_quantity and before not in taken and not is_counted:
            columns.append(count := column_at(header, before, "count", ""))
            count.stem = count.header
            yield Notice(
                "column-interpreted",
                f"The number of bars is taken from {count.label}, since it stands before their size.",
                "count",
            )


def _settle_spacing(column: Column, columns: list[Column]) -> Iterator[Finding]:
    """Take "Spacing" as that of the stirrups or the top bars, if it follows their size."""
    before = next((other.name for other in columns if other.index == column.index - 1), "")
    group = before.rpartition("_")[0]
    follows_bars = group in ("stirrup", "top") and before.endswith(("size", "diameter", "legs"))
    if follows_bars and not _others(column, columns, f"{group}_spacing"):
        column.name = f"{group}_spacing"
        whose = "stirrups" if group == "stirrup" else "top bars"
        yield Notice(
            "column-interpreted",
            f"The spacing of the {whose} is taken from {column.label}, since it follows their size.",
            column.name,
        )


def _settle_bar_area(column: Column, columns: list[Column], lines: list[FileLine]) -> Iterator[Finding]:
    """Decide whether "Bar area" is the area of one bar or of all the bars."""
    if totals := _others(column, columns, "area"):
        is_each, why = True, f"{totals[0].label} gives the total"
    elif counts := _others(column, columns, "count"):
        each, total = _votes(column, counts[0], _others(column, columns, "diameter", "size"), lines)
        if each == total:
            yield Problem(
                column.label,
                f'may be the area of one bar or of all; give --column "bar_area={column.address}" for one, '
                f'or --column "area={column.address}" for all',
            )
            return
        is_each, why = each > total, "that matches the size of a bar"
    elif _others(column, columns, "spacing"):
        is_each, why = True, "the bars are given by their spacing"
    else:
        is_each, why = False, "no column counts them"
    column.name = "bar_area" if is_each else "area"
    whose = "one bar" if is_each else "all the bars"
    yield Notice(
        "column-interpreted",
        f"The area in {column.label} is taken as that of {whose}, since {why}.",
        column.name,
    )


def _votes(area: Column, count: Column, sizes: list[Column], lines: list[FileLine]) -> tuple[int, int]:
    """Return the number of rows whose area fits one bar, and the number whose area fits all the bars."""
    scale = unit_size(area.unit, "area") if measures(area.unit or "-", "area") else 1.0
    each = total = 0
    for line in lines[:SAMPLE_LINES]:
        try:
            part = area.parts(area.content(line))[0]
            given = area.number(part) * (unit_size(part.unit, "area") if part.unit else scale)
            bars = count.read(count.content(line), [])["count"]
            own = [_area_of(size.read(size.content(line), [])) for size in sizes[:1]]
        except (ValueError, KeyError):
            continue
        if bars > 1:
            each += _fits_one_bar(given, own)
            total += given > _LARGEST_BAR_AREA or _fits_one_bar(given / bars, own)
    if each or total or _has_several_bars(count, lines):
        return each, total
    return 0, 1  # with one bar in every row, the two meanings are the same


def _fits_one_bar(area: float, own: list[float]) -> bool:
    """Say whether an area is near that of the row's `own` bar; or, with no such bar, that of a usual one."""
    if own:
        return any(abs(area / real - 1) < 0.15 for real in own)
    return any(abs(area / real - 1) < 0.006 for real in _BAR_AREAS)  # close, as there are many to match


def _has_several_bars(count: Column, lines: list[FileLine]) -> bool:
    """Say whether any row has a count other than one."""
    return any(str(content) not in ("1", "1.0") for content in contents(count, lines))


def _area_of(values: Values) -> float:
    """Return the area in mm² of one bar of the given size or diameter."""
    if "size" in values:
        return BAR_SIZES[size_name(values["size"])].area
    return max(math.pi * float(str(values["diameter"])) ** 2 / 4, 1e-9)


def has_no_unit_of_load(column: Column, lines: list[FileLine]) -> bool:
    """Say whether a column such as "Soil" or "Wind" has no unit of load, in its header or its cells.

    `lines` are the table's rows of data. Such a header may mean anything, so the column is not read as a
    load, but only searched for loads that would be missed. Columns of dead load, live load, or anything but a
    load give False.
    """
    if column.name not in OTHER_CASES or column.unit:
        return False
    return not any(is_unit(part.unit, column.name) for part in parts_of(column, lines) if part.unit)


def factored_load_notices(header: Header, columns: list[Column], above: list[FileLine]) -> Iterator[Notice]:
    """Yield one warning if any columns of loads are headed "factored", "ultimate" or "ULS".

    `above` are the title rows over the header, which count as headings if they are short and mention loads. A
    table's loads are always taken as unfactored. To factor them twice is on the safe side.
    """
    titles = [line.text for line in above if re.search(r"load", line.text, re.I) and len(line.text) < 80]
    labels = []
    for column in columns:
        headings = [column.header, header.group(column.index), *titles]
        if column.name in LOADS and any(map(_FACTORED.search, headings)):
            labels.append(column.label)
    if labels:
        yield Notice(
            "loads-factored-twice",
            f"The loads in {', '.join(labels)} are headed as factored, but are taken as unfactored and "
            "factored again; give the service loads.",
        )


def cube_strength_findings(header: Header, columns: list[Column]) -> Iterator[Finding]:
    """Yield a problem if the concrete's only strength is headed as a cube strength.

    If the user mapped that column to fc, it is taken as it stands, and a warning is yielded instead.
    """
    strength = next((column for column in columns if column.name == "fc"), None)
    cubes = [index for index in range(len(header.texts)) if is_cube_strength(header.full(index))]
    if strength and not cubes:
        group = header.group(strength.index)
        if is_cube_strength(group) and "cyl" not in f"{group} {strength.header}".lower():
            cubes = [strength.index]
    if strength and strength.index in cubes and not strength.stem:
        yield Notice(
            "cube-strength-used",
            f"The strength in {strength.label} is taken as it stands, but {CUBE_ADVICE}.",
            "fc",
        )
    elif strength and strength.index in cubes:
        advice = f'convert it, and head it fc; for cylinders, give --column "fc={strength.address}"'
        yield Problem(strength.label, f"is headed as a cube strength, and {CUBE_ADVICE}; {advice}")
    elif cubes and not strength:
        yield Problem(
            header.label(cubes[0]), f"is a cube strength, and {CUBE_ADVICE}; add a column headed fc"
        )
