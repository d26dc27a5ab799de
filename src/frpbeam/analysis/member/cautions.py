"""The notices of `analyse_beam`: what a reader must know about the predicted failure."""

from collections.abc import Iterator, Mapping

import numpy as np

from frpbeam.analysis.member.assumed_anchorage import supports_relied_on
from frpbeam.analysis.member.bond_failure import BOND_MODE, BondFailure
from frpbeam.analysis.member.bond_warnings import NOT_VALIDATED, anchorage_words
from frpbeam.analysis.member.governing import Governing
from frpbeam.analysis.member.results import Cracking, Failure
from frpbeam.analysis.member.runs import Run
from frpbeam.analysis.member.shear_loads import ShearFailure, ShearOutlook
from frpbeam.analysis.shared_notices import DEEP_BEAM, support_uplift
from frpbeam.mechanics.member.response import Member
from frpbeam.methods.shear import mcft
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import FACE
from frpbeam.model.notice import Notice

_NEARLY_CRACKED = 0.99  # of the cracking moment; above it, the notices on a section's curve apply
_SOME_TENSION = 0.01  # of the strength of a face with no bars; less is not worth a warning
_NEGLIGIBLE_REACTION = 1e-6  # of the largest reaction


def on_shear_governing(beam: Beam, shear: ShearOutlook) -> Iterator[Notice]:
    """Yield a warning, with the load and the place, if shear failure is predicted to come first.

    Nothing is yielded if flexure or bond comes first, or if shear was not predicted.
    """
    if shear.governs and shear.at is not None:
        yield Notice(
            "shear-governs",
            f"Shear is expected to govern before flexure: by {shear.method}, at load factor "
            f"{shear.load_factor:.4g}, near {beam.place(shear.at)}.",
        )


def on_bond(beam: Beam, bond: BondFailure | None, governing: Governing) -> Iterator[Notice]:
    """Yield the warnings on a bond failure that comes first, or that a test might meet first.

    `governing` is the beam's first failure of any kind. Nothing is yielded if `bond` is None, or if its load
    lies above the prediction interval of `governing`.
    """
    if bond is None:
        return
    if governing.interval and bond.load_factor > governing.interval.high:
        return
    layer, anchorage = bond._bars
    if governing.mode == BOND_MODE:
        lead = "Bond is expected to fail first"
    else:
        lead = "If the beam is stronger in shear than expected, bond may fail first"
    yield Notice(
        "bond-failure",
        f"{lead}, at load factor {bond.load_factor:.4g}: at the {FACE[bond.bending]} face near "
        f"{beam.place(bond.at)}, {anchorage_words(beam, layer, anchorage)}. {NOT_VALIDATED}",
    )
    if bond.load_factor == 0:
        yield Notice(
            "bond-fails-under-self-weight",
            f"The beam is expected to fail in bond under {_constant_actions(beam)}, "
            "before any load is added.",
        )
    if layer.material.type != "glass":
        yield Notice(
            "bond-equation-extrapolated",
            f"The bond equation is for glass bars, and is used here for {layer.material.type} bars, "
            "which may hold more or less.",
        )


def on_assumed_anchorage(beam: Beam, runs: list[Run], load_factor: float) -> Iterator[Notice]:
    """Yield a warning if the failure load relies on an embedment in an end support that is not given.

    `runs` are the beam's nonlinear analyses, one for each arrangement of its loads. `load_factor` is the
    multiple of the file's loads at which the beam is predicted to fail.
    """
    if supports := supports_relied_on(runs, load_factor):
        places = " and at ".join(map(beam.place, supports))
        yield Notice(
            "anchorage-assumed",
            f"The bars are taken as anchored in the support at {places}, as their embedment is not given. "
            "With too short an embedment, the beam could fail in bond under a lower load.",
            f"{beam.support_key(supports[0])}.embedment",
        )


def on_shear(beam: Beam, failures: list[ShearFailure], has_web: bool) -> Iterator[Notice]:
    """Yield the warnings on the section that fails first in shear, or say that shear is not predicted.

    `failures` has the predicted shear failures with the lowest load first, and is empty if no method applies.
    `has_web` is false for a cross-section with no definite web, to which no shear method applies.
    """
    if not has_web:
        yield mcft.NO_WEB
        return
    if not failures:
        yield Notice(
            "shear-not-predicted",
            "No shear method applies to this beam, so shear failure has not been ruled out.",
        )
        return
    first = failures[0]
    if first.load.load_factor == 0:
        yield Notice(
            "shear-fails-under-self-weight",
            f"The beam is expected to fail in shear under {_constant_actions(beam)}, "
            "before any load is added.",
        )
    yield from mcft.cautions(first.section, beam)
    if any(mcft.arch_is_untested(failure.section) for failure in failures):
        yield mcft.NO_ARCH


def on_sections(beam: Beam, run: Run) -> Iterator[Notice]:
    """Yield the notices on each cross-section that cracks, and on each tension face that has no bars.

    `run` is one nonlinear analysis of the beam, and is judged at its flexural failure. The notices on a
    cracked section are those of its moment-curvature curve.
    """
    member = run.member
    usage = run.path.failure.work.usage  # moment over strength, by cell and bending
    for number, zone in enumerate(member.zones):
        side = number % 2  # the zones come in pairs: sagging, then hogging
        zone_usage = np.where(member.model.zone[:, side] == number, usage[:, side], 0)
        if zone.curve:
            if zone_usage.max() * zone.strength > _NEARLY_CRACKED * zone.cracking:
                yield from zone.notices
        elif zone_usage.max() > _SOME_TENSION:
            place = beam.place(member.grid.x[zone_usage.argmax()])
            yield Notice(
                "tension-face-without-bars",
                f"Near {place} the {FACE[zone.bending]} face is in tension with no bars; "
                "uncracked concrete carries it.",
            )


def on_state_at_failure(beam: Beam, reactions: Mapping[float, float], deflection: float) -> Iterator[Notice]:
    """Yield a warning for each support that holds the beam down, and one for a very large deflection.

    `reactions` maps each support's place in mm to its upward reaction in N. `deflection` is the magnitude of
    the largest deflection in mm, which is very large above a tenth of the longest span.
    """
    negligible = _NEGLIGIBLE_REACTION * max(map(abs, reactions.values()))
    for at, reaction in reactions.items():
        if reaction < -negligible:
            yield support_uplift(beam, at)
    if deflection > max(beam.spans) / 10:
        yield Notice(
            "large-deflection",
            "The deflection at failure is over a tenth of the span, beyond small-deflection theory.",
        )


def on_loading(beam: Beam, member: Member, cracking: Cracking | None) -> Iterator[Notice]:
    """Yield the notices on cracking under self-weight, on loads that offset each other, and on settlement.

    `member` is the beam as it was analysed, under one arrangement of its loads. `cracking` gives the load at
    the first crack, and is None if the analysis takes no tension in the concrete.
    """
    if cracking and cracking.load_factor == 0:
        yield Notice("cracks-under-self-weight", f"The beam cracks under {_constant_actions(beam)}.")
    forces = [load for load in member.beam.loads if not load.is_moment and load.value + load.rise != 0]
    directions = {load.is_reversed for load in forces}
    if len(directions) > 1:
        yield Notice(
            "opposing-loads",
            "Upward and downward loads grow together here, and offset each other; `check` keeps them apart.",
            "loads",
        )
    if beam.settles and member.grid.redundants:
        yield Notice(
            "settlement-assumed",
            "All the settlement is taken to have happened, even where it helps; "
            "take it out for the beam before it settles.",
        )


def on_proportions(beam: Beam, failure: Failure) -> Iterator[Notice]:
    """Yield a notice if the beam is deep, and one if its compression zone at failure is not rectangular.

    Plane sections may not hold in a deep beam. A zone that is not rectangular gets no prediction interval.
    """
    if not beam.section.is_stepped(failure.bending):
        yield Notice(
            "interval-left-out",
            "Left out (interval): the flexural tests had rectangular compression zones, and this is not one.",
        )
    if beam.is_deep:
        yield DEEP_BEAM


def _constant_actions(beam: Beam) -> str:
    """Return the words for what acts on a beam at a load factor of zero."""
    if beam.settles:
        return "its own weight and its settlement"
    return "its own weight"
