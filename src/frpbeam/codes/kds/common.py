"""What the two Korean standards take from KDS 14 20."""

from frpbeam.codes.aci.common import modulus_key, softer_than
from frpbeam.codes.clause import STANDARD, UNCHECKED, Rule
from frpbeam.methods.terms import Value, let, within
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import KOREAN_MODULUS
from frpbeam.model.notice import Notice


def read(**clauses: str) -> dict[str, Rule]:
    """Rules read in the text, by check id; an underscore stands for a hyphen."""
    return {id.replace("_", "-"): Rule(clause, STANDARD) for id, clause in clauses.items()}


def read_steps(clauses: dict[str, str]) -> dict[str, Rule]:
    """The same, by the symbols of steps, with spaces between them."""
    return {
        symbol: Rule(clause, STANDARD) for symbols, clause in clauses.items() for symbol in symbols.split()
    }


PARENT_RULES = read(
    bar_extension="14 20 52: 4.4.1(2), 4.4.3(3)",
    cut_off="14 20 52: 4.4.1(6)",
    cut_off_share="14 20 52: 4.4.1(6)",
    support_bars="14 20 52: 4.4.2(1)",
    embedment="14 20 52: 4.4.2, 4.4.3(1)",
    bar_fit="14 20 50: 4.2.2(1)",
    layer_gap="14 20 50: 4.2.2(2)",
) | {"concrete-strength": Rule("as for steel bars", UNCHECKED), "E_c": Rule("14 20 10: Eq. 4.3-2", STANDARD)}


def secant_modulus(fck: Value) -> Value:
    """KDS 14 20 10 Eq. 4.3-2 and 4.3-3, in MPa."""
    fcm = let("f_cm", fck + within(4 + (fck - 40) / 10, 4, 6), "stress", "Mean concrete strength")
    return 8500 * fcm ** (1 / 3)


def soft_bars(beam: Beam) -> list[Notice]:
    return [
        Notice(
            "low-bar-modulus",
            f"{name} is softer than the 45 GPa that this code requires.",
            modulus_key(beam, name),
        )
        for name in softer_than(KOREAN_MODULUS, beam)
    ]
