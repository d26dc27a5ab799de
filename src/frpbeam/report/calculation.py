"""Turn recorded steps into lines that add up by hand.

Values are put in as N and mm, or as kips and inches. An empirical equation holds only in N and mm,
which dimensional analysis detects; in a US report it is worked in those, with its conversions shown.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from frpbeam.codes.clause import Rule
from frpbeam.methods.terms import NAMED, Term, identity, named_in
from frpbeam.model.unit_names import INCH, POUND
from frpbeam.model.units import KINDS, Units
from frpbeam.report.blocks import Calculation, Step, Text
from frpbeam.report.render.notation import Notation

_BASE_LABELS = {  # by powers of force and of length
    (0, 1): ("mm", "in"),
    (0, 2): ("mm²", "in²"),
    (0, 4): ("mm⁴", "in⁴"),
    (1, 0): ("N", "kip"),
    (1, 1): ("N·mm", "kip·in"),
    (1, 3): ("N·mm³", "kip·in³"),
    (1, -1): ("N/mm", "kip/in"),
    (1, -2): ("MPa", "ksi"),
}
Dimension = tuple[float, float]


class WorkedLine(NamedTuple):
    """`parts` are joined by equals signs: symbol, formula, values, result. `asides` go underneath."""

    note: str
    source: str
    parts: list[str]
    asides: list[str]


def cited_step(term: Term, rule: Rule | None) -> Step:
    """Return a step that cites its rule's clause and source. A report shortens that to a reference."""
    if rule is None:
        return Step(term, "")
    return Step(term, f"{rule.clause}, {rule.source}", rule)


class Ledger:
    """Remembers what a report has worked out, so that each step is shown once."""

    def __init__(self, system: str) -> None:
        self.system = system
        self.known: set[tuple[Any, ...]] = set()

    def calculation(
        self, steps: Iterable[Step], results: Iterable[object], verdict: Text | None = None
    ) -> Calculation:
        by_key = {identity(step.term): step for step in steps}
        wanted = set()
        inputs = {}
        pending = [term for term in results if isinstance(term, Term) and term.op in NAMED]
        shown = {identity(term) for term in pending}  # a result is worked again even if known
        while pending:
            term = pending.pop()
            if term.op == "given" or identity(term) in self.known - shown:
                inputs[identity(term)] = term
            elif identity(term) not in wanted:
                wanted.add(identity(term))
                pending += named_in(*term.args)
        self.known |= wanted
        order = list(by_key)
        listed = sorted(inputs.values(), key=lambda term: order.index(identity(term)))
        return Calculation(
            listed, [step for key, step in by_key.items() if key in wanted], self.system, verdict
        )


def _dimension(term: Term) -> Dimension | None:
    """Powers of force and length; None for a zero, which fits any. A ValueError if they clash."""
    if term.op in NAMED:
        return KINDS[term.kind][:2]
    if term.op == "number":
        return (0, 0) if term.value else None
    first, *others = [_dimension(arg) for arg in term.args]
    if term.op == "case":
        return first
    if term.op in ("*", "/", "^", "sqrt"):
        if first is None or (second := others[0] if others else first) is None:
            return None
        if term.op in ("*", "/"):
            sign = 1 if term.op == "*" else -1
            return first[0] + sign * second[0], first[1] + sign * second[1]
        exponent = term.args[1].value if others else 0.5
        return round(first[0] * exponent, 6), round(first[1] * exponent, 6)
    if len(known := {dimension for dimension in (first, *others) if dimension is not None}) > 1:
        raise ValueError
    return next(iter(known), None)


def is_empirical(term: Term) -> bool:
    try:
        return _dimension(term.args[0]) not in (None, KINDS[term.kind][:2])
    except ValueError:
        return True


def base_value(system: str) -> Callable[[Term], float]:
    force, length = (1.0, 1.0) if system == "SI" else (1e3 * POUND, INCH)
    return lambda term: term.value / (force ** KINDS[term.kind].force * length ** KINDS[term.kind].length)


def quantity(term: Term, system: str, notation: Notation) -> str:
    label = _BASE_LABELS.get(KINDS[term.kind][:2], (KINDS[term.kind].si,) * 2)[system == "US"]
    number = notation.value(base_value(system)(term))
    return notation.join("", number, notation.words(label)) if label else number


def input_line(term: Term, system: str, notation: Notation) -> str:
    return notation.join("=", notation.symbol(term.name), quantity(term, system, notation))


def line(step: Step, system: str, notation: Notation) -> WorkedLine:
    term = step.term
    units = Units(system)
    parts = [notation.symbol(step.term.name)]
    asides = []
    worked_in = "SI" if term.op == "let" and is_empirical(term) else system
    if term.op == "let":
        formula = term.args[0]
        chosen = formula.args[0] if formula.op == "case" else formula
        parts += [] if chosen.op == "number" else [notation.expression(formula)]
        parts += (
            [] if chosen.op in ("number", *NAMED) else [notation.expression(formula, base_value(worked_in))]
        )
        for condition in _conditions(formula):
            forms = (notation.expression(condition, values) for values in (None, base_value(worked_in)))
            asides.append(
                notation.join("", notation.words("since"), next(forms), notation.words(":"), next(forms))
            )
        if worked_in != system:
            converted = {identity(t): t for t in named_in(formula) if any(KINDS[t.kind][:2])}.values()
            given = notation.join(",", *(input_line(t, "SI", notation) for t in converted))
            asides.insert(0, notation.join("", notation.words("empirical, so in N and mm:"), given))
    results = [quantity(term, worked_in, notation), quantity(term, system, notation)]
    if term.kind in ("force", "moment"):
        results.append(
            notation.join(
                "", notation.value(units.value(term.value, term.kind)), notation.words(units.label(term.kind))
            )
        )
    note, _, how = term.note.partition(", by ") if term.op == "solved" else (term.note, "", "")
    asides += [notation.words(f"by {how}")] if how else []
    return WorkedLine(note, step.source, [*parts, notation.join("=", *dict.fromkeys(results))], asides)


def _conditions(term: Term) -> Iterator[Term]:
    if term.op not in NAMED:
        yield from reversed(term.args[1:]) if term.op == "case" else ()
        for arg in term.args[:1] if term.op == "case" else term.args:
            yield from _conditions(arg)
