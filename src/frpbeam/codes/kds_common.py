"""What the two Korean standards take from KDS 14 20, and their least covers."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from frpbeam.codes.aci_common import softer_than
from frpbeam.codes.case import Case, Trial
from frpbeam.codes.rules import STANDARD, UNCHECKED, Rule
from frpbeam.codes.standard import Code, Outcome
from frpbeam.methods.terms import Value, let, within
from frpbeam.model.beam import Beam, Layer
from frpbeam.model.catalogue import KOREAN_MODULUS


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


def soft_bars(beam: Beam) -> list[str]:
    return [
        f"{name} is softer than the 45 GPa that this code requires."
        for name in softer_than(KOREAN_MODULUS, beam)
    ]


def cover_trials(case: Case, bending: str, least: Callable[[float], float]) -> Iterator[Trial]:
    """To one face's bars, and to the stirrups round them. `least` is by diameter."""
    beam = case.beam
    for layer in beam.section.tension_layers(beam.layers, bending):
        yield Trial(layer.start, bending, partial(_cover, case, layer, bending, least))


def _cover(
    case: Case, layer: Layer, bending: str, least: Callable[[float], float], code: Code
) -> Iterator[Outcome]:
    """Covers are specified in whole millimetres, and a G10 stirrup is 9.53 mm, so they are rounded."""
    row = case.rows((layer,), bending)[0]
    clear = row.least_cover - layer.diameter / 2
    clear = clear if row.is_strip else min(clear, row.side_cover)
    bars = [("bars", layer.diameter, clear)]
    if link := max((each.diameter for each in case.beam.stirrups), default=0.0):
        bars.append(("stirrups", link, clear - link))
    for what, diameter, cover in bars:
        needed = code.name("c_min", least(diameter), "length", f"Least cover to the {what}")
        given = code.name("c_n", float(math.floor(cover + 0.5001)), "length", f"Clear cover to the {what}")
        yield Outcome(
            "cover",
            needed,
            given,
            "length",
            f"it is too thin over the {what}" if cover + 0.5001 < needed else "",
        )
