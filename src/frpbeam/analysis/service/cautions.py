"""The warnings of a service analysis."""

from collections.abc import Iterator

import numpy as np

from frpbeam.analysis.service.history import Life, live_through
from frpbeam.mechanics.kernels.member_kernel import STRENGTH
from frpbeam.mechanics.member.ageing import AgeingMember
from frpbeam.mechanics.section.ageing import Age
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.notice import Notice

_EARLY_CRACKING = 2 / 3  # of the cracking stress; restraint and loads during building can take that much
_SENSITIVE = 1.3  # the growth in deflection that is worth a warning
_LINEAR_CREEP = 0.45  # of fc: EN 1992-1-1:2004, 3.1.4
_NOT_USED = (
    "tension",
    "softening",
    "tension_shift",
    "cracking_moment",
    "hogging_cracking_moment",
    "redistribution",
)


def cautions_of(life: Life, age: Age, is_uncracked: bool) -> Iterator[Notice]:
    beam, model = life.member.grid.beam, life.member.member.model
    highest = life.highest
    yield from _if_it_cracks_early(life, age, is_uncracked)
    if (used := (highest / model.limits[model.zone, STRENGTH]).max()) > 0.7:
        yield Notice(
            "high-service-moment",
            f"The loads take {used:.0%} of the flexural strength, which is far more than in normal service.",
        )
    yield from _high_sustained_stress(life)
    lowest = np.minimum(life.first.effects.reaction, life.last.effects.reaction).min(axis=0)
    for at in np.array(beam.nodes)[lowest < -1e-6 * np.abs(life.first.effects.reaction).max()]:
        yield Notice(
            "support-uplift",
            f"The support at {beam.place(at)} pulls the beam down; it is assumed to hold.",
            beam.support_key(at),
        )
    if not (beam.loads or beam.vehicles):
        yield Notice("no-loads", "There are no loads, so only self-weight and shrinkage act.", "loads")
    if beam.settles:
        yield Notice(
            "settlement-assumed",
            "Each result is the worse of two: with all the settlement from the first loading, and with none. "
            "Deflections are from the line of the settled supports.",
        )
    if beam.is_deep:
        yield Notice("deep-beam", "A span is under four times the height, so plane sections may not hold.")
    settings = beam.file.analysis
    unused = [f"analysis.{key}" for key in _NOT_USED if key in settings.model_fields_set]
    if unused := [key for key in unused if key != "analysis.tension" or settings.tension != "interpolation"]:
        yield Notice(
            "input-not-used",
            f"{', '.join(unused)}: not used in service, where tension stiffening is by interpolation.",
            unused[0],
        )


def _if_it_cracks_early(life: Life, age: Age, is_uncracked: bool) -> Iterator[Notice]:
    behaviour, beam = life.member.behaviour, life.member.grid.beam
    if not (life.highest > _EARLY_CRACKING * life.member.cracking).any():
        return
    concrete = behaviour.concrete
    concrete = concrete._replace(tensile_strength=_EARLY_CRACKING * concrete.tensile_strength)
    weaker = AgeingMember(life.member.member, behaviour._replace(concrete=concrete))
    early = live_through(weaker, life.states, age)
    usual, most = (np.abs(each.last.deflection).max() for each in (life, early))
    lead = "The result hangs on the cracking stress. If restraint or an early load takes a third of it"
    if early.member.cracks_a_bare_face(early.highest):
        cell, side = divmod(int((early.member.is_bare * early.highest).argmax()), 2)
        place = beam.place(early.place_of_highest(cell, side))
        yield Notice(
            "sensitive-to-cracking",
            f"{lead}, the {FACE[BENDINGS[side]]} face cracks near {place}, where it has no bars.",
        )
        return
    outcomes = []
    if is_uncracked:
        outcomes.append("the beam cracks, though it is reported as uncracked")
    if most > _SENSITIVE * usual:
        found, given = (beam.units.text(value, "length", 3) for value in (most, usual))
        outcomes.append(f"the long-term deflection is {found}, not {given}")
    if outcomes:
        yield Notice("sensitive-to-cracking", f"{lead}, {', and '.join(outcomes)}.")


def _high_sustained_stress(life: Life) -> Iterator[Notice]:
    member = life.member.member
    beam, worst = member.beam, 0.0
    moments = life.member.peaks(life.sustained.effects) * (life.opened > 0)
    for number, zone in enumerate(member.zones):
        moment = moments[member.model.zone == number].max(initial=0.0)
        if zone.curve and moment:
            strain = np.interp(moment, zone.curve.moment, zone.curve.curvature * zone.curve.neutral_axis)
            worst = max(worst, float(zone.curve._section.law.stress(np.array(strain))) / beam.concrete.fc)
    if worst > _LINEAR_CREEP:
        yield Notice(
            "high-sustained-stress",
            f"At a crack, the sustained load stresses the concrete to {worst:.2f} of its strength. "
            f"Creep grows faster above {_LINEAR_CREEP}; that is left out, so the beam may sag more.",
        )
