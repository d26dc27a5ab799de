"""Print a recorded expression as MathML or as Typst, in symbols or with its values put in."""

import html
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from frpbeam.methods.terms import NAMED, Term
from frpbeam.model.numbers import significant

_GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "Delta": "Δ",
    "eps": "ε",
    "eta": "η",
    "theta": "θ",
    "lambda": "λ",
    "xi": "ξ",
    "rho": "ρ",
    "phi": "ϕ",
    "psi": "ψ",
}
# How tightly each kind of expression binds. An argument that binds less tightly than needed gets brackets.
_LOOSEST, _SUM, _PRODUCT, _FRACTION, _POWER, _CALL, _ATOM = range(7)
_COMPARISONS = ("<", "≤", ">", "≥")
_MATHML_SIGNS = {"": "", " ": '<mspace width="0.2em"></mspace>', "-": "<mo>−</mo>"}
_TYPST_SIGNS = {" ": " thin ", "·": " dot ", "/": r" \/ ", "×": ' class("normal", times) '}
_TYPST_MARKS = {"": "", "'": "'", "*": "^*"}

ValueOf = Callable[[Term], float]  # gives the number to put in for a named term


class _Printed(NamedTuple):
    """The text of an expression, and how tightly it binds."""

    text: str
    binding: int


def split_symbol(name: str) -> tuple[str, str, str]:
    """Return the letter, the subscript and any prime or star of a symbol: "f'_c" gives ("f", "c", "'").

    A name such as "rho" gives its Greek letter. A missing subscript, prime or star is an empty string.
    """
    head, _, subscript = name.partition("_")
    letter = head.rstrip("'*")
    return _GREEK.get(letter, letter), subscript, head[len(letter) :]


def split_number(value: float, digits: int = 4) -> tuple[str, int]:
    """Return a number in engineering notation: its digits as text, and a power of ten.

    The text has `digits` significant figures, or all the whole digits of a number under 100,000. The power is
    a multiple of three. It is 0 for zero, and for a rounded size from 0.0001 to under a million.
    """
    if abs(value) >= 1e5:
        value = float(f"{value:.{digits}g}")  # rounded first, so that 999,999 becomes 1×10⁶
    power = 0
    if value != 0 and not 1e-4 <= abs(value) < 1e6:
        power = 3 * math.floor(math.log10(abs(value)) / 3)
    return significant(value / 10**power, digits), power


class Notation(ABC):
    """A way of printing formulas. A subclass gives the markup of each part, and this class joins them."""

    @abstractmethod
    def symbol(self, name: str) -> str:
        """Return the formula markup (MathML or Typst) of a symbol such as "f'_c" or "rho_f".

        A Greek name becomes its letter, and what follows the underscore becomes a subscript.
        """

    @abstractmethod
    def number(self, digits: str) -> str:
        """Return the formula markup (MathML or Typst) of a number that is already written out as `digits`."""

    @abstractmethod
    def words(self, text: str) -> str:
        """Return the formula markup (MathML or Typst) of plain words, such as a unit, within a formula."""

    @abstractmethod
    def join(self, sign: str, *parts: str) -> str:
        """Return the formula markup (MathML or Typst) of the `parts` in a row, with `sign` between them.

        `sign` is an operator such as "+" or "=", a space for an implied product, or "" for none. The parts
        are already markup.
        """

    @abstractmethod
    def fraction(self, over: str, under: str) -> str:
        """Return the formula markup (MathML or Typst) of a fraction, from that of its top and bottom."""

    @abstractmethod
    def power(self, base: str, exponent: str) -> str:
        """Return the formula markup (MathML or Typst) of a power, from that of its base and exponent."""

    @abstractmethod
    def brackets(self, inner: str) -> str:
        """Return the formula markup (MathML or Typst) of `inner`, itself markup, in round brackets."""

    @abstractmethod
    def call(self, function: str, *arguments: str) -> str:
        """Return the formula markup (MathML or Typst) of a `function`, such as "sqrt" or "min", of arguments.

        The `arguments` are already markup.
        """

    def value(self, value: float) -> str:
        """Return the formula markup (MathML or Typst) of a number, to about four significant figures.

        A very large or very small number is shown times a power of ten.
        """
        digits, power = split_number(value)
        if not power:
            return self.number(digits)
        return self.join("×", self.number(digits), self.power(self.number("10"), self.number(str(power))))

    def expression(self, term: Term, value_of: ValueOf | None = None) -> str:
        """Return the formula markup (MathML or Typst) of a recorded expression, `term`.

        It is written in symbols. If `value_of` is given, each symbol is replaced by the number that this
        function returns for it.
        """
        return self._print(term, value_of).text

    def _print(self, term: Term, value_of: ValueOf | None) -> _Printed:
        """Return any expression with its binding: a named term, a number, a branch or an operation."""
        if term.op in NAMED and value_of is not None:
            return self._print_number(value_of(term))
        if term.op in NAMED:
            _, _, mark = split_symbol(term.name)  # a symbol with a prime or a star needs brackets in a power
            return _Printed(self.symbol(term.name), _CALL if mark else _ATOM)
        if term.op == "number" and math.isclose(3 * term.value, 1):
            return _Printed(self.join("/", self.number("1"), self.number("3")), _SUM)
        if term.op == "number":
            return self._print_number(term.value)
        if term.op == "case":
            return self._print(term.args[0], value_of)
        return self._print_operation(term, value_of)

    def _print_number(self, value: float) -> _Printed:
        if value < 0:
            return _Printed(self.value(value), _LOOSEST)
        _, power_of_ten = split_number(value)
        return _Printed(self.value(value), _PRODUCT if power_of_ten else _ATOM)

    def _print_operation(self, term: Term, value_of: ValueOf | None) -> _Printed:
        def argument(index: int, needed: int = _LOOSEST) -> str:
            """Return the markup of operand `index`, in brackets if its precedence is lower than `needed`."""
            text, binding = self._print(term.args[index], value_of)
            return self.brackets(text) if binding < needed else text

        op = term.op
        if op == "/":
            return _Printed(self.fraction(argument(0), argument(1)), _FRACTION)
        if op == "^":
            return _Printed(self.power(argument(0, _ATOM), argument(1)), _POWER)
        if op == "*":
            sign = "·" if value_of or _starts_with_number(term.args[1]) else " "
            return _Printed(self.join(sign, argument(0, _PRODUCT), argument(1, _PRODUCT)), _PRODUCT)
        if op == "+":
            return _Printed(self.join(op, argument(0, _SUM), argument(1, _SUM)), _SUM)
        if op == "-":
            return _Printed(self.join(op, argument(0, _SUM), argument(1, _PRODUCT)), _SUM)
        if op in _COMPARISONS:
            return _Printed(self.join(op, argument(0), argument(1)), _LOOSEST)
        return _Printed(self.call(op, *map(argument, range(len(term.args)))), _CALL)


def _starts_with_number(term: Term) -> bool:
    return term.op == "number" or (term.op in ("*", "^", "case") and _starts_with_number(term.args[0]))


class MathML(Notation):
    """Formulas as MathML, for an HTML report and the page."""

    def symbol(self, name: str) -> str:
        """Return a symbol such as "f'_c", with its Greek letter, prime and subscript, as MathML."""
        letter, subscript, mark = split_symbol(name)
        base, below = f"<mi>{letter}</mi>", f"<mtext>{subscript}</mtext>"
        if mark:
            above = "<mo>′</mo>" if mark == "'" else "<mo>∗</mo>"
            return f"<msubsup>{base}{below}{above}</msubsup>"
        return f"<msub>{base}{below}</msub>" if subscript else base

    def number(self, digits: str) -> str:
        """Return the MathML of a number that is already written out as `digits`, such as "-1.25"."""
        return f"<mn>{digits.replace('-', '−')}</mn>"

    def words(self, text: str) -> str:
        """Return plain words, to stand within a formula, as MathML."""
        return f"<mtext>&nbsp;{html.escape(text)}&nbsp;</mtext>"

    def join(self, sign: str, *parts: str) -> str:
        """Return the MathML of the `parts`, themselves MathML, in a row with `sign` between them.

        `sign` is an operator such as "+" or "=", a space for an implied product, or "" for none.
        """
        between = _MATHML_SIGNS.get(sign, f"<mo>{html.escape(sign)}</mo>")
        return f"<mrow>{between.join(parts)}</mrow>"

    def fraction(self, over: str, under: str) -> str:
        """Return the MathML of a fraction, from that of its numerator `over` and its denominator `under`."""
        return f"<mfrac>{over}{under}</mfrac>"

    def power(self, base: str, exponent: str) -> str:
        """Return a base raised to an exponent, as MathML."""
        return f"<msup>{base}{exponent}</msup>"

    def brackets(self, inner: str) -> str:
        """Return an expression in round brackets, as MathML."""
        return f"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>"

    def call(self, function: str, *arguments: str) -> str:
        """Return the MathML of a `function`, such as "sqrt", of `arguments` that are already MathML."""
        if function == "sqrt":
            return f"<msqrt>{arguments[0]}</msqrt>"
        return f"<mrow><mi>{function}</mi>{self.brackets(self.join(',', *arguments))}</mrow>"


class TypstMath(Notation):
    """Formulas in Typst's notation, for a PDF. Only our own symbols and numbers pass through here."""

    def symbol(self, name: str) -> str:
        """Return the Typst (PDF) markup of a symbol such as "f'_c": its letter, prime and subscript."""
        letter, subscript, mark = split_symbol(name)
        symbol = letter + _TYPST_MARKS[mark]
        if subscript:
            symbol += f'_"{subscript}"'
        return symbol

    def number(self, digits: str) -> str:
        """Return `digits`, a number already written out, unchanged: Typst (PDF) needs no markup for it."""
        return digits

    def words(self, text: str) -> str:
        """Return the Typst (PDF) markup of plain words, such as a unit, within a formula."""
        return f'thick "{text}" thick'

    def join(self, sign: str, *parts: str) -> str:
        """Return the Typst (PDF) markup of the `parts`, themselves markup, with `sign` between them.

        `sign` is an operator such as "+" or "=", a space for an implied product, or "" for none.
        """
        return _TYPST_SIGNS.get(sign, f" {sign} ").join(parts)

    def fraction(self, over: str, under: str) -> str:
        """Return the Typst (PDF) markup of a fraction, from that of its numerator and its denominator."""
        return f"frac({over}, {under})"

    def power(self, base: str, exponent: str) -> str:
        """Return the Typst (PDF) markup of a power, from that of its base and its exponent."""
        return f"attach({base}, t: {exponent})"

    def brackets(self, inner: str) -> str:
        """Return the Typst (PDF) markup of `inner`, itself markup, in round brackets."""
        return f"({inner})"

    def call(self, function: str, *arguments: str) -> str:
        """Return the Typst (PDF) markup of a `function`, such as "sqrt", of marked-up `arguments`."""
        if function == "sqrt":
            return f"sqrt({arguments[0]})"
        return f'op("{function}") ({", ".join(arguments)})'
