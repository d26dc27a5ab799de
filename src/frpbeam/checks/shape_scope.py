"""Which shapes a check takes, and what it leaves to the engineer in each."""

from collections.abc import Iterator

from frpbeam.codes.base import CODES, Code
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import Problem
from frpbeam.model.section import RECTANGLE, TEE, Section
from frpbeam.reinforcement.cage import Cage


def shape_problems(beam: Beam, code: Code) -> Iterator[Problem]:
    """Yield each reason why a code check refuses the section's shape, or the bars and stirrups in it."""
    section = beam.section
    if section.is_circle:
        yield from _circle_problems(beam, code)
    elif not section.webs:
        yield Problem(
            "section.outline",
            "has no definite web (a narrowest part of one width over a fifth of the height, that runs "
            "straight on to both faces), which the rules for shear and least bars need; use `frpbeam "
            "section` or `interaction`, or check a shape that fits inside it, with a tapered stem at its "
            "least width and a level top",
        )
    if beam.is_slab and section.shape not in (RECTANGLE, TEE):
        yield Problem("check.member", 'a slab is a rectangle or a tee; set member = "beam", or remove it')
    for number, stirrups in enumerate(beam.stirrups, 1):
        if section.webs and stirrups.legs % section.webs:
            yield Problem(
                f"stirrups[{number}].legs",
                f"counts the legs of all {section.webs} webs, and each needs the same number; "
                f"give a multiple of {section.webs}",
            )


def _circle_problems(beam: Beam, code: Code) -> Iterator[Problem]:
    if not code.covers_circles:
        others = " or ".join(f'"{id}"' for id, other in sorted(CODES.items()) if other.covers_circles)
        yield Problem("code", f"we have no rule of {code.id} for a circle; use code = {others}")
    if not all(layer.ring for layer in beam.layers):
        yield Problem(
            "bars",
            'a circle is checked only with its bars in rings; set face = "ring" in each entry, '
            "or use `frpbeam section` or `interaction`",
        )


def has_a_ledge(section: Section) -> bool:
    """Say whether a section has a bottom flange and no top one, so that the load is likely to bear on it."""
    return bool(section.bottom.thickness and not section.top.thickness)


def is_outside_the_webs(section: Section, layer: Layer) -> bool:
    """Say whether some bar of a layer lies out in a flange, with no web above or below it.

    The bars must already have their places across the section. The answer is False for a ring, and for a
    slab's bars.
    """
    if layer.ring or layer.placed.is_strip:
        return False
    for across, _ in layer.placed.centres:
        if not any(web.left <= across <= web.right for web in section.stems):
            return True
    return False


def shape_requirements(cage: Cage) -> Iterator[tuple[str, str]]:
    """Yield the id and the text of each requirement that the section's shape brings, such as hangers.

    A requirement is something that the engineer must provide for a pass to hold, and that the file does not
    show. `cage` is the member with its bars and stirrups as placed.
    """
    section = cage.beam.section
    if section.is_circle:
        return
    hangers = "hanger bars, beyond the stirrups for shear, that lift all of it to the top of the web"
    if has_a_ledge(section):
        yield (
            "hangers",
            f"For any load that bears on the bottom flange, provide {hangers}, and design the ledge for it. "
            "Shear is judged at the face of each support, as such a load hangs.",
        )
    elif section.bottom.thickness:
        yield (
            "load-on-top",
            "Apply the loads at the top, as shear near a support is judged a depth from its face. A load on "
            f"the bottom flange needs the shear at the face, and {hangers}.",
        )
    yield from _single_legs(cage)
    depths = {layer.depth for layer in cage.counted.layers if is_outside_the_webs(section, layer)}
    faces = sorted({"top" if depth < section.height / 2 else "bottom" for depth in depths})
    if faces:
        webs = "webs" if section.webs > 1 else "web"
        yield (
            "flange-links",
            f"Some {' and '.join(faces)} bars lie outside the {webs}. Enclose them in "
            "links or transverse bars that are anchored in a web, and that carry their force to it.",
        )


def _single_legs(cage: Cage) -> Iterator[tuple[str, str]]:
    """Yield a requirement for single legs, if a web is too thin for the two bends of a closed stirrup.

    The check `stirrup-fit` makes sure only that the legs fit.
    """
    beam = cage.beam
    needed = max((x.least_side(cage.cover) for x in beam.stirrups if x.legs > 1), default=0)
    if needed > min(web.thickness for web in beam.section.stems) + SAME_PLACE:
        yield (
            "single-legs",
            f"A closed stirrup needs a web of {beam.units.text(needed, 'length')} for its two bends, so "
            "provide each leg as a bar of its own, with a hook that anchors it at each end.",
        )


def never_checked_in(section: Section) -> tuple[str, ...]:
    """Return what is never checked in a section of this shape, beyond what the code never checks in any."""
    if section.is_circle:
        return ("laps and anchorage of hoops and spirals",)
    names = {
        "shear between flange and web": section.top.thickness or section.bottom.thickness,
        "the effective width of flanges": section.top.thickness or section.bottom.thickness,
        "bending, punching and bearing of a ledge": has_a_ledge(section),
        "distortion, diaphragms and unequal shear in the webs": section.webs > 1,
    }
    return tuple(name for name, applies in names.items() if applies)
