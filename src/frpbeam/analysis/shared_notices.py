"""The notices that the analysis to failure and the service analysis both give."""

from frpbeam.model.beam import Beam
from frpbeam.model.notice import Notice

DEEP_BEAM = Notice("deep-beam", "A span is under four times the height, so plane sections may not hold.")


def support_uplift(beam: Beam, at: float) -> Notice:
    """Return the warning that the support `at` mm from the left end has to hold the beam down.

    The caller has found the downward reaction; nothing is tested here.
    """
    return Notice(
        "support-uplift",
        f"The support at {beam.place(at)} pulls the beam down; it is assumed to hold.",
        beam.support_key(at),
    )
