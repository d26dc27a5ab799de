"""`design_beam`: the lightest practical bars and stirrups that pass every check."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ..analysis.check import TITLES, CodeCheck, check_beam
from ..codes.standard import find_code
from ..model.beam import FACTORED, Beam
from ..model.build import build_beam
from ..model.catalogue import GRADES
from ..model.result import Result
from ..model.schema import FORMAT
from ..model.unit_names import INCH
from .search import Arrangement, Search

_ALTERNATIVES, _HEAVIEST_ALTERNATIVE = 3, 1.3
_ADVICE = {
    "scope": "Use a shallower section or normal-weight concrete, or another method of design.",
    "flexure": "A deeper section helps most; then a wider one, stronger concrete or stiffer bars.",
    "shear": "Widen or deepen the web, or allow larger stirrups under [design].",
    "stirrup": "Widen or deepen the web, or allow larger stirrups under [design].",
    "deflection": "Deepen the section, which helps far more than adding bars, or use stiffer bars.",
    "crack": "Widen or deepen the section, reduce the cover, or use bars with a tested, lower kb.",
    "sustained": "Deepen the section, or use stronger bars.",
    "development": "Allow smaller bars under [design], or lengthen the overhang.",
    "embedment": "Allow smaller bars under [design], or lengthen the embedment in the support.",
    "concrete": "Use stronger concrete, or deepen the section.",
    "cover": "Increase the cover, or allow smaller bars under [design].",
    "fatigue": "Deepen the section, or use stronger bars.",
    "side": "Space the side bars more closely.",
    "transverse": "Give more transverse bars, or space them more closely.",
    "end": "Allow smaller bars under [design], or give check.end_embedment.",
}


@dataclass(frozen=True)
class DesignOption(Result):
    """`weight` is that of bars and stirrups, in kg per metre of member, at typical densities."""

    bottom: str
    top: str
    stirrups: str
    weight: float
    governs: str
    utilisation: float
    _beam: Beam = field(repr=False)

    @property
    def beam(self) -> Beam:
        return self._beam


@dataclass(frozen=True)
class Blocker(Result):
    id: str
    title: str
    utilisation: float | None  # the least that any arrangement tried comes to


@dataclass(frozen=True, eq=False)
class Design(Result):
    name: str
    basis: str
    code: str
    found: bool
    height: float
    best: DesignOption | None
    alternatives: tuple[DesignOption, ...]
    check: CodeCheck | None
    blocked_by: tuple[Blocker, ...]
    advice: str
    warnings: tuple[str, ...]
    _beam: Beam = field(repr=False)

    @property
    def beam(self) -> Beam | None:
        """The designed beam, ready for `save`."""
        return self.best.beam if self.best else None


def design_beam(beam: Beam, code: str | None = None, *, least_depth: bool = False) -> Design:
    """Choose full-length bars and one stirrup spacing. Any bars in the file only name the grade.

    With `least_depth`, the height is chosen too, in steps of 25 mm or 1 in.
    """
    beam.require("beam")
    code = find_code(code or beam.file.code).id
    document, warnings = _completed(beam, code)
    if least_depth:
        document = _shallowest(document, beam)
    base = build_beam(document)
    search = Search(base, code, base.file.check.member == "slab")
    found: list[Arrangement] = []

    def has_new_size(arrangement: Arrangement) -> bool:
        face = "bottom" if search.needed["sagging"] else "top"
        return all(getattr(arrangement, face).size != getattr(other, face).size for other in found)

    for arrangement in search.lightest_first(
        has_new_size, lambda w: bool(found) and w > _HEAVIEST_ALTERNATIVE * found[0].weight
    ):
        found.append(arrangement)
        if len(found) > _ALTERNATIVES:
            break
    options = [_option(document, arrangement, beam._source) for arrangement in found]
    blockers = () if found else _blockers(search)
    return Design(
        name=beam.name,
        basis=FACTORED,
        code=code,
        found=bool(found),
        height=base.section.height,
        best=options[0][0] if found else None,
        alternatives=tuple(option for option, _ in options[1:]),
        check=options[0][1] if found else None,
        blocked_by=blockers,
        advice="" if found else _advice(blockers, least_depth, base.file.check.member == "slab"),
        warnings=(*warnings, *(options[0][1].warnings if found else base.notes)),
        _beam=options[0][0].beam if found else base,
    )


def _completed(beam: Beam, code: str) -> tuple[dict[str, Any], list[str]]:
    """The file with its code, kind of member and cover spelled out."""
    document, section, warnings = beam.to_edit(), beam.section, []
    document |= {"format": FORMAT, "code": code}
    if beam.file.check.member is None:
        is_wide = section.width >= 3 * section.height
        by_pressure = section.width >= section.height and any(
            load.pressure and not load.tributary_width for load in beam.file.loads
        )
        is_strip = not beam.layers and not section.flange_thickness and (is_wide or by_pressure)
        if is_strip:
            warnings.append('It is designed as a slab strip; set check.member = "beam" if it is not one.')
        document.setdefault("check", {})["member"] = "slab" if is_strip or beam.is_slab else "beam"
    if any(any(layer.hooks) for layer in beam.layers):
        warnings.append("The file's hooks are not used: the design has straight bars.")
    if beam.file.section.cover is None:
        cover = document["section"]["cover"] = "1.5 in" if beam.file.units == "US" else "40 mm"
        project = document.setdefault("project", {})
        project["assumed"] = [*project.get("assumed", ()), f"cover {cover}"]
    return document, warnings


def _with_height(document: dict[str, Any], beam: Beam, steps: int) -> dict[str, Any]:
    height = f"{steps} in" if beam.file.units == "US" else f"{25 * steps} mm"
    # One small bar keeps the grade of the file's own, which may not fit the new height.
    named = [
        {"material": name, "size": GRADES[name][1][0] if name in GRADES else "#2", "depth": "25 mm"}
        for name in (layer.material.name for layer in beam.layers)
    ]
    return document | {"section": document["section"] | {"height": height}, "bars": named}


def _shallowest(document: dict[str, Any], beam: Beam) -> dict[str, Any]:
    """By bisection, which takes it that a section that works still works when a little deeper."""
    step = INCH if beam.file.units == "US" else 25.0

    def works(steps: int) -> bool:
        trial = build_beam(_with_height(document, beam, steps))
        search = Search(trial, None, trial.file.check.member == "slab")
        return any(search.lightest_first(lambda _: True, lambda _: False))

    fails = max(int(beam.section.flange_thickness / step + 1e-6), 2)
    deepest = max(math.ceil(min(beam.deep_height, 4000) / step - 1e-6) - 1, fails + 1)
    passes = min(max(round(beam.section.height / step), fails + 1), deepest)
    while not works(passes):
        if passes == deepest:
            return document
        fails, passes = passes, min(math.ceil(1.3 * passes), deepest)
    while passes - fails > 1:
        middle = (passes + fails) // 2
        fails, passes = (fails, middle) if works(middle) else (middle, passes)
    return _with_height(document, beam, passes)


def _option(
    document: dict[str, Any], arrangement: Arrangement, source: str
) -> tuple[DesignOption, CodeCheck]:
    bottom, top, links = arrangement
    document = document | {"bars": [*bottom.tables, *top.tables], "stirrups": list(links.tables)}
    beam = build_beam({key: value for key, value in document.items() if value != []})
    beam = replace(beam, _source=source)
    check = check_beam(beam)
    if not check.passed:  # the search takes short cuts, so its answer is never trusted unchecked
        raise RuntimeError(f"the design fails its own check of {check.governing.id}; please report this beam")
    # Bars nearly always fill their row, and that says little about what sized them.
    worst = max(
        (c for c in check.checks if c.id not in ("bar-fit", "layer-gap", "cover")),
        key=lambda c: c.utilisation or 0,
    )
    return DesignOption(
        bottom.text, top.text, links.text, arrangement.weight, worst.id, worst.utilisation or 0, beam
    ), check


def _blockers(search: Search) -> tuple[Blocker, ...]:
    worst: dict[str, float] = {}
    for finding in search.nearest_miss() if search.families else ():
        worst.setdefault(finding.outcome.id, finding.utilisation)
    worst = worst or {"bar-fit": math.inf}
    return tuple(
        Blocker(id, TITLES[id], ratio if math.isfinite(ratio) else None) for id, ratio in worst.items()
    )


def _advice(blockers: tuple[Blocker, ...], tried_depths: bool, is_slab: bool) -> str:
    kind = blockers[0].id.split("-")[0]
    advice = _ADVICE.get(
        kind, "Widen or deepen the section, or allow other sizes or more layers under [design]."
    )
    if is_slab and kind in ("shear", "stirrup"):
        advice = 'Thicken the slab, since it has no stirrups; or set check.member = "beam" to get some.'
    return advice + (
        " No height works at this width."
        if tried_depths
        else " The least-depth option looks for a height that works."
    )
