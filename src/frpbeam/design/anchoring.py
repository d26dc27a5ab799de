"""Give the bars of one face their embedments and hooks, and run them on where an end would not hold."""

from typing import NamedTuple

from frpbeam.checks.context import CheckContext
from frpbeam.design.curtailment import Plan
from frpbeam.detailing.end_supports import edge_holds, ended
from frpbeam.reinforcement.bar import LEFT, RIGHT


class Anchored(NamedTuple):
    """A plan whose bars are anchored at both ends of the beam, and a case that has them alone."""

    plan: Plan
    context: CheckContext


def anchored(plan: Plan) -> Anchored | None:
    """Return a plan that holds at both ends of the beam; None if it cannot be made to.

    Bars that stop near an end leave the others too short a length to take their force. They then run on
    to that end, the longest group first.
    """
    face = plan.face
    while True:
        context = ended(face.job.sketch(plan.layers, [face.stirrups]))
        failing = [edge for edge in (LEFT, RIGHT) if not edge_holds(context, face.bending, edge)]
        if not failing:
            return Anchored(plan, context)
        for edge in failing:
            if (longer := _run_on(plan, edge)) is None:
                return None
            plan = longer


def _run_on(plan: Plan, edge: int) -> Plan | None:
    """Return the plan with one more group of added bars run to an end; None if none stops near it."""
    if not plan.groups:
        return None
    beam = plan.face.job.beam
    inward, end = (1.0, 0.0) if edge == LEFT else (-1.0, beam.length)
    regions, groups = list(plan.groups), list(plan.groups[edge])
    number = next((n for n, group in enumerate(groups) if group.at(inward) != end), None)
    reach = beam.spans[edge] * (1.0 if beam.is_overhang(edge % len(beam.spans)) else 0.5)
    if number is None or abs(groups[number].at(inward) - end) > reach:
        return None
    groups[number] = groups[number].to(inward, end)
    regions[edge] = tuple(groups)
    return plan._replace(groups=tuple(regions))
