"""Turn recorded steps into lines that add up by hand.

Values are put in as N and mm, or as kips and inches. An empirical equation holds only in N and mm,
which dimensional analysis detects; in a US report it is worked in those, with its conversions shown.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from frpbeam.codes.clause import Clause
from frpbeam.methods.terms import NAMED, StepKey, Term, identity, named_in
from frpbeam.model.unit_names import INCH, POUND
from frpbeam.model.units import KINDS, Units
from frpbeam.report.blocks import Calculation, Step, Text
from frpbeam.report.render.notation import Notation

Dimension = tuple[float, float]  # the powers of force and of length

_BASE_UNITS = {"SI": (1.0, 1.0), "US": (1e3 * POUND, INCH)}  # of force in N, and of length in mm
_BASE_LABELS: dict[Dimension, dict[str, str]] = {
    (0, 1): {"SI": "mm", "US": "in"},
    (0, 2): {"SI": "mm²", "US": "in²"},
    (0, 4): {"SI": "mm⁴", "US": "in⁴"},
    (1, 0): {"SI": "N", "US": "kip"},
    (1, 1): {"SI": "N·mm", "US": "kip·in"},
    (1, 3): {"SI": "N·mm³", "US": "kip·in³"},
    (1, -1): {"SI": "N/mm", "US": "kip/in"},
    (1, -2): {"SI": "MPa", "US": "ksi"},
}


class WorkedLine(NamedTuple):
    """One step of a calculation, ready to print.

    `parts` are joined by equals signs: the symbol, the formula, the values and the result. `asides` go
    underneath.
    """

    note: str
    source: str
    parts: list[str]
    asides: list[str]


def cited_step(term: Term, rule: Clause | None) -> Step:
    """Return one step of a printed calculation: a computed value, with the code clause that it comes from.

    `term` is the value with its symbol and formula. The step cites the clause and source of `rule`, which a
    report shortens to a reference, or nothing if `rule` is None.
    """
    if rule is None:
        return Step(term, "")
    return Step(term, f"{rule.clause}, {rule.source}", rule)


class Ledger:
    """Remembers what a report has worked out, so that each step is shown once. `system` is "SI" or "US"."""

    def __init__(self, system: str) -> None:
        self.system = system
        self.known: set[StepKey] = set()

    def calculation(
        self, steps: Iterable[Step], results: Iterable[object], verdict: Text | None = None
    ) -> Calculation:
        """Return the working that leads to the `results`, for a report, and remember its steps as shown.

        `results` are recorded values (`Term`s) with symbols; anything else among them is ignored. `steps` are
        all the named values behind them, in the order in which they are to be shown. A step that an earlier
        call showed is only quoted as an input, unless it is itself a result. `verdict` is the closing line,
        such as PASS.
        """
        by_key = {identity(step.term): step for step in steps}
        pending = [term for term in results if isinstance(term, Term) and term.op in NAMED]
        quoted = self.known - {identity(term) for term in pending}  # a result is worked again even if known
        inputs, worked = {}, set()
        while pending:
            term = pending.pop()
            key = identity(term)
            if term.op == "given" or key in quoted:
                inputs[key] = term
            elif key not in worked:
                worked.add(key)
                pending += named_in(*term.args)
        self.known |= worked
        order = list(by_key)
        ordered_inputs = [inputs[key] for key in sorted(inputs, key=order.index)]
        worked_steps = [step for key, step in by_key.items() if key in worked]
        return Calculation(ordered_inputs, worked_steps, self.system, verdict)


class _DimensionsClash(Exception):
    """An expression adds or compares values of different dimensions."""


def _dimension_of_kind(term: Term) -> Dimension:
    kind = KINDS[term.kind]
    return kind.force, kind.length


def _dimension(term: Term) -> Dimension | None:
    """Return the powers of force and length of an expression, or None for a zero, which fits any."""
    if term.op in NAMED:
        return _dimension_of_kind(term)
    if term.op == "number":
        return (0, 0) if term.value else None
    dimensions = [_dimension(arg) for arg in term.args]
    if term.op == "case":
        return dimensions[0]
    if term.op in ("*", "/", "^", "sqrt"):
        return _dimension_of_product(term, dimensions[0], dimensions[-1])
    known = {dimension for dimension in dimensions if dimension is not None}
    if len(known) > 1:
        raise _DimensionsClash
    return next(iter(known), None)


def _dimension_of_product(term: Term, first: Dimension | None, last: Dimension | None) -> Dimension | None:
    """Return the dimension of a product, a quotient, a power or a root, from those of its arguments."""
    if first is None or last is None:
        return None
    if term.op == "*":
        return first[0] + last[0], first[1] + last[1]
    if term.op == "/":
        return first[0] - last[0], first[1] - last[1]
    exponent = 0.5 if term.op == "sqrt" else term.args[1].value
    return round(first[0] * exponent, 6), round(first[1] * exponent, 6)


def is_empirical(term: Term) -> bool:
    """Say whether a formula holds only in N and mm, because its dimensions do not match its result's.

    `term` is a computed value that carries its formula. A formula with √f'c is the usual example.
    """
    try:
        return _dimension(term.args[0]) not in (None, _dimension_of_kind(term))
    except _DimensionsClash:
        return True


def base_value(system: str) -> Callable[[Term], float]:
    """Return a function that gives the number to put into a formula for a recorded value (a `Term`).

    The number is in N and mm if `system` is "SI", and in kips and inches if it is "US".
    """
    force_unit, length_unit = _BASE_UNITS[system]

    def in_base_units(term: Term) -> float:
        """Return a recorded value as a number in N and mm, or in kips and inches for a US report."""
        force_power, length_power = _dimension_of_kind(term)
        return term.value / (force_unit**force_power * length_unit**length_power)

    return in_base_units


def quantity(term: Term, system: str, notation: Notation) -> str:
    """Return a recorded value and its unit, such as "30 MPa", as markup for a formula.

    It is in N and mm if `system` is "SI", and in kips and inches if it is "US". `notation` chooses the
    markup: MathML for HTML, or Typst for a PDF.
    """
    label = KINDS[term.kind].si
    if labels := _BASE_LABELS.get(_dimension_of_kind(term)):
        label = labels[system]
    number = notation.value(base_value(system)(term))
    if not label:
        return number
    return notation.join("", number, notation.words(label))


def input_line(term: Term, system: str, notation: Notation) -> str:
    """Return an input of a calculation, such as "b = 300 mm", as markup for a formula.

    `term` is the value with its symbol. `system` is "SI" (N and mm) or "US" (kips and inches). `notation`
    chooses the markup: MathML for HTML, or Typst for a PDF.
    """
    return notation.join("=", notation.symbol(term.name), quantity(term, system, notation))


def line(step: Step, system: str, notation: Notation) -> WorkedLine:
    """Return one step of a calculation, ready to print: its symbol, formula, substituted values and result.

    `system` is "SI" (N and mm) or "US" (kips and inches); an empirical formula is always worked in N and mm.
    `notation` chooses the markup: MathML for HTML, or Typst for a PDF.
    """
    term = step.term
    parts, asides = [notation.symbol(term.name)], []
    worked_in = system
    if term.op == "let":
        formula = term.args[0]
        if is_empirical(term):
            worked_in = "SI"
        if worked_in != system:
            asides.append(_conversions(formula, notation))
        parts += _formula_and_values(formula, worked_in, notation)
        asides += [_reason(condition, worked_in, notation) for condition in _conditions(formula)]
    if term.how:
        asides.append(notation.words(term.how))
    parts.append(_result(term, worked_in, system, notation))
    return WorkedLine(term.note, step.source, parts, asides)


def _formula_and_values(formula: Term, system: str, notation: Notation) -> list[str]:
    """Return a formula in symbols and then in numbers, leaving out a form that only repeats the result."""
    taken = formula.args[0] if formula.op == "case" else formula
    if taken.op == "number":
        return []
    if taken.op in NAMED:
        return [notation.expression(formula)]
    return [notation.expression(formula), notation.expression(formula, base_value(system))]


def _conversions(formula: Term, notation: Notation) -> str:
    """Return the inputs of an empirical formula in N and mm, for a report in other units."""
    inputs = {identity(term): term for term in named_in(formula) if any(_dimension_of_kind(term))}
    given = notation.join(",", *(input_line(term, "SI", notation) for term in inputs.values()))
    return notation.join("", notation.words("empirical, so in N and mm:"), given)


def _reason(condition: Term, system: str, notation: Notation) -> str:
    """Return the condition that chose a branch of a formula, in symbols and then in numbers."""
    in_symbols = notation.expression(condition)
    in_numbers = notation.expression(condition, base_value(system))
    return notation.join("", notation.words("since"), in_symbols, notation.words(":"), in_numbers)


def _result(term: Term, worked_in: str, system: str, notation: Notation) -> str:
    """Return a result in the units that it was worked in, and then in the report's if those differ."""
    forms = [quantity(term, worked_in, notation), quantity(term, system, notation)]
    if term.kind in ("force", "moment"):
        units = Units(system)
        number = notation.value(units.value(term.value, term.kind))
        forms.append(notation.join("", number, notation.words(units.label(term.kind))))
    return notation.join("=", *dict.fromkeys(forms))


def _conditions(term: Term) -> Iterator[Term]:
    """Yield the conditions of every branch that an expression took, without entering its named steps."""
    if term.op == "case":
        yield from reversed(term.args[1:])
        yield from _conditions(term.args[0])
    elif term.op not in NAMED:
        for arg in term.args:
            yield from _conditions(arg)
