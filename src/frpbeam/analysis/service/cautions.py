"""The warnings of a service analysis."""

from collections.abc import Iterator

import numpy as np

from frpbeam.analysis.service.history import Life, live_through
from frpbeam.analysis.shared_notices import DEEP_BEAM, support_uplift
from frpbeam.mechanics.member.ageing import AgeingMember
from frpbeam.mechanics.section.ageing import Age
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.notice import Notice

_EARLY_CRACKING = 2 / 3  # of the cracking stress; restraint and loads during building can take that much
_SENSITIVE = 1.3  # the growth in deflection that is worth a warning
_LINEAR_CREEP = 0.45  # of fc: EN 1992-1-1:2004, 3.1.4
_HIGH_USAGE = 0.7  # of the flexural strength; far more than is usual in service
_NEGLIGIBLE_REACTION = 1e-6  # of the largest reaction
# The keys of [analysis] that a service analysis ignores.
_UNUSED_SETTINGS = (
    "tension",
    "softening",
    "tension_shift",
    "cracking_moment",
    "hogging_cracking_moment",
    "redistribution",
)


def service_notices(life: Life, age: Age, is_uncracked: bool) -> Iterator[Notice]:
    """Yield the warnings of a service analysis, such as on early cracking, high stresses and uplift.

    `life` is the beam solved at first loading and in the long term. `age` has the final creep coefficient and
    shrinkage strain. `is_uncracked` is true if the analysis reports no crack, so that a warning can say that
    a lower cracking stress would give one.
    """
    beam = life.member.grid.beam
    yield from _on_early_cracking(life, age, is_uncracked)
    usage = life.usage.max()
    if usage > _HIGH_USAGE:
        yield Notice(
            "high-service-moment",
            f"The loads take {usage:.0%} of the flexural strength, which is far more than in normal service.",
        )
    yield from _on_high_sustained_stress(life)
    lowest = np.minimum(life.first.effects.reaction, life.last.effects.reaction).min(axis=0)
    negligible = _NEGLIGIBLE_REACTION * np.abs(life.first.effects.reaction).max()
    for at in np.array(beam.nodes)[lowest < -negligible]:
        yield support_uplift(beam, at)
    if not (beam.loads or beam.vehicles):
        yield Notice("no-loads", "There are no loads, so only self-weight and shrinkage act.", "loads")
    if beam.settles:
        yield Notice(
            "settlement-assumed",
            "Each result is the worse of two: with all the settlement from the first loading, and with none. "
            "Deflections are from the line of the settled supports.",
        )
    if beam.is_deep:
        yield DEEP_BEAM
    yield from _on_unused_settings(beam)


def _on_unused_settings(beam: Beam) -> Iterator[Notice]:
    """Yield one notice that names the keys of [analysis] which the file gives, but which are ignored."""
    settings = beam.file.analysis
    given = set(settings.model_fields_set)
    if settings.tension == "interpolation":  # that is what a service analysis uses anyway
        given.discard("tension")
    unused = [f"analysis.{key}" for key in _UNUSED_SETTINGS if key in given]
    if unused:
        yield Notice(
            "input-not-used",
            f"{', '.join(unused)}: not used in service, where tension stiffening is by interpolation.",
            unused[0],
        )


def _on_early_cracking(life: Life, age: Age, is_uncracked: bool) -> Iterator[Notice]:
    """Solve the beam again with a lower cracking stress, and yield a warning if much changes."""
    behaviour, beam = life.member.behaviour, life.member.grid.beam
    if not (life.highest > _EARLY_CRACKING * life.member.cracking).any():
        return
    concrete = behaviour.concrete
    concrete = concrete._replace(tensile_strength=_EARLY_CRACKING * concrete.tensile_strength)
    weaker = AgeingMember(life.member.member, behaviour._replace(concrete=concrete))
    early = live_through(weaker, life.states, age)
    usual_deflection = np.abs(life.last.deflection).max()
    early_deflection = np.abs(early.last.deflection).max()
    lead = "The result hangs on the cracking stress. If restraint or an early load takes a third of it"
    if early.member.cracks_an_unreinforced_face(early.highest):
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
    if early_deflection > _SENSITIVE * usual_deflection:
        larger = beam.units.text(early_deflection, "length", 3)
        reported = beam.units.text(usual_deflection, "length", 3)
        outcomes.append(f"the long-term deflection is {larger}, not {reported}")
    if outcomes:
        yield Notice("sensitive-to-cracking", f"{lead}, {', and '.join(outcomes)}.")


def _on_high_sustained_stress(life: Life) -> Iterator[Notice]:
    """Yield a warning if the sustained load stresses the concrete at a crack beyond linear creep."""
    member = life.member.member
    beam, worst = member.beam, 0.0
    moments = life.member.peaks(life.sustained.effects) * (life.opened > 0)
    for number, zone in enumerate(member.zones):
        moment = moments[member.model.zone == number].max(initial=0.0)
        if zone.curve and moment:
            strain = np.interp(moment, zone.curve.moment, zone.curve.curvature * zone.curve.neutral_axis)
            stress = float(zone.curve._section.law.stress(np.array(strain)))
            worst = max(worst, stress / beam.concrete.fc)
    if worst > _LINEAR_CREEP:
        yield Notice(
            "high-sustained-stress",
            f"At a crack, the sustained load stresses the concrete to {worst:.2f} of its strength. "
            f"Creep grows faster above {_LINEAR_CREEP}; that is left out, so the beam may sag more.",
        )
