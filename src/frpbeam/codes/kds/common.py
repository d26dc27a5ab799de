"""What the two Korean standards for glass bars take from their parent, KDS 14 20."""

from frpbeam.codes.aci.common import soft_bar_notices
from frpbeam.codes.base import Code
from frpbeam.codes.clause import AS_FOR_STEEL, Clause, seen
from frpbeam.methods.terms import RuleFunction, Value, let, within
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import KOREAN_MODULUS
from frpbeam.model.notice import Notice

CRACKING_FACTOR = 0.63  # on √fck, in MPa: KDS 14 20 68, 4.4.2.2(4), and KDS 24 50 05, 5.5.3.3
LEAST_CONCRETE_STRENGTH = 17.0  # MPa; from general knowledge
USUAL_CRACK_WIDTH = 0.7  # mm

PARENT_CHECK_CLAUSES = {
    "concrete-strength": AS_FOR_STEEL,
    "bar-extension": seen("14 20 52: 4.4.1(2), 4.4.3(3)"),
    "cut-off": seen("14 20 52: 4.4.1(6)"),
    "cut-off-share": seen("14 20 52: 4.4.1(6)"),
    "support-bars": seen("14 20 52: 4.4.2(1)"),
    "embedment": seen("14 20 52: 4.4.2, 4.4.3(1)"),
    "bar-fit": seen("14 20 50: 4.2.2(1)"),
    "layer-gap": seen("14 20 50: 4.2.2(2)"),
}
PARENT_CITATIONS: dict[RuleFunction, Clause] = {Code.modulus_used: seen("14 20 10: Eq. 4.3-2")}


def secant_modulus(fck: Value) -> Value:
    """Return the modulus of concrete of strength fck, both in MPa: KDS 14 20 10, Eq. 4.3-2 and 4.3-3."""
    fcm = let("f_cm", fck + within(4 + (fck - 40) / 10, 4, 6), "stress", "Mean concrete strength")
    return 8500 * fcm ** (1 / 3)


def soft_bars(beam: Beam) -> list[Notice]:
    """Return a warning for each material of the bars whose modulus is under the standards' 45 GPa."""
    return soft_bar_notices(beam, KOREAN_MODULUS, "the 45 GPa that this code requires")
