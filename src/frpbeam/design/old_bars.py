"""Read what a design takes from the bars and stirrups that a file already has: their grade, and the bend.

Their sizes, counts and places are not used, so they need not fit the member any more.
"""

from typing import Any

from frpbeam.model.catalogue import GRADES
from frpbeam.model.errors import InputError, Problem
from frpbeam.model.input.bar_notation import unambiguous_size
from frpbeam.model.input.build_reinforcement import find_material
from frpbeam.model.input.schema import BeamFile

FileKeys = dict[str, Any]  # a beam file, or one of its tables, as parsed from TOML
_THINNEST_BAR = "M6"  # a #2, under a name that does not change how the file's other sizes are read
_BY_SPACING = "by_spacing"


def refuse_unknown_grades(file: BeamFile) -> None:
    """Raise `InputError` if an entry of bars or stirrups names a material that does not exist."""
    problems = []
    for key, tables in (("bars", file.bars), ("stirrups", file.stirrups)):
        for number, table in enumerate(tables, 1):
            try:
                find_material(file, table.material, _thinnest_size(table.material))
            except ValueError as error:
                problems.append(Problem(f"{key}[{number}].material", str(error)))
    if problems:
        raise InputError(problems)


def kind_of_bars(file: BeamFile) -> FileKeys | None:
    """Return the grade of the file's bars, and whether all are given by spacing, as a slab's are.

    The grade is that of the first FRP bars, or else of the first steel bars. None if there are no bars. The
    result has the key "material", and also "by_spacing", set to True, if all are so given.
    """
    if not file.bars:
        return None
    frp_bars = [table for table in file.bars if not _is_steel(file, table.material)]
    kind: FileKeys = {"material": (frp_bars or file.bars)[0].material}
    if all(table.spacing for table in file.bars):
        kind[_BY_SPACING] = True
    return kind


def kind_of_stirrups(file: BeamFile, plain_tables: list[FileKeys]) -> FileKeys | None:
    """Return the grade of the file's stirrups and what it says of their bends, as keys of [[stirrups]].

    Of the entries of that grade, it takes the least bend strength, and the first bend radius with the size
    that it is for. `plain_tables` are the entries as text, with any callout (a drawing's short note of size
    and spacing) split into its keys. None if there are no stirrups.
    """
    if not file.stirrups:
        return None
    grade = _stirrup_grade(file)
    entries = []
    for table, text in zip(file.stirrups, plain_tables):
        if _grade_name(file, table.material) == _grade_name(file, grade):
            entries.append((table, text))
    kind: FileKeys = {"material": grade}
    strengths = {table.bend_strength: text["bend_strength"] for table, text in entries if table.bend_strength}
    if strengths:
        kind["bend_strength"] = strengths[min(strengths)]
    for table, text in entries:
        if table.bend_radius:
            kind |= {key: text[key] for key in ("diameter", "area", "bend_radius") if key in text}
            if table.size:
                kind["size"] = unambiguous_size(table.size)
            break
    return kind


def stand_in_bars(kind: FileKeys) -> FileKeys:
    """Return a stand-in entry of [[bars]] that fits any member, for a `kind` from `kind_of_bars`.

    The entry serves only to name the grade, and to say whether the bars are given by spacing.
    """
    grade = str(kind.get("material"))
    table = {"material": grade, "size": _stand_in_size(grade), "depth": "5 mm"}
    if kind.get(_BY_SPACING):
        table["spacing"] = "1 m"
    return table


def stand_in_stirrups(kind: FileKeys) -> FileKeys:
    """Return a stand-in entry of [[stirrups]] that fits any member, for a `kind` from `kind_of_stirrups`.

    `kind` holds the grade, and any bend strength and radius. The entry serves only to pass those on to a new
    design.
    """
    table = kind | {"spacing": "1 m"}
    if not table.keys() & {"size", "diameter", "area"}:
        table["size"] = _stand_in_size(str(kind.get("material")))
    return table


def _stirrup_grade(file: BeamFile) -> str:
    """Return the grade under [design] if some stirrups have it, or else that of the first FRP stirrups."""
    grades = [table.material for table in file.stirrups]
    wanted = _grade_name(file, file.design.stirrup_material or "")
    of_wanted_grade = [grade for grade in grades if _grade_name(file, grade) == wanted]
    of_frp = [grade for grade in grades if not _is_steel(file, grade)]
    return (of_wanted_grade or of_frp or grades)[0]


def _grade_name(file: BeamFile, name: str) -> str:
    """Return the one name of a grade, however it is spelled."""
    try:
        material = find_material(file, name, _thinnest_size(name))
    except ValueError:
        return name
    return material.name if material else name


def _is_steel(file: BeamFile, name: str) -> bool:
    table = file.materials.get(_grade_name(file, name))
    return table is not None and table.type == "steel"


def _thinnest_size(grade: str) -> str:
    """Return a size that the grade has. A built-in grade has only the sizes of its own series."""
    built_in = GRADES.get(grade.strip().lower().replace(" ", "-"))
    if not built_in:
        return "#2"
    _, series = built_in
    return series[0]


def _stand_in_size(grade: str) -> str:
    """Return the size of a stand-in entry: the grade's thinnest."""
    size = _thinnest_size(grade)
    return _THINNEST_BAR if size == "#2" else size
