"""Print a recorded expression as MathML or as Typst, in symbols or with its values put in."""

import html
import math
from abc import ABC, abstractmethod
from collections.abc import Callable

from frpbeam.methods.terms import NAMED, Term
from frpbeam.model.numbers import significant

_GREEK = dict(
    zip(
        ["alpha", "beta", "gamma", "Delta", "eps", "eta", "theta", "lambda", "xi", "rho", "phi", "psi"],
        "αβγΔεηθλξρϕψ",
    )
)
_RANK = {"+": 1, "-": 1, "*": 2, "/": 3, "^": 4}
_ATOM = 5


def split_symbol(name: str) -> tuple[str, str, str]:
    """Letter, subscript and mark: "f'_c" gives f, c and a prime."""
    head, _, subscript = name.partition("_")
    letter = head.rstrip("'*")
    return _GREEK.get(letter, letter), subscript, head[len(letter) :]


def split_number(value: float, digits: int = 4) -> tuple[str, int]:
    """Digits, and a power of ten that is a multiple of three."""
    value = float(f"{value:.{digits}g}") if abs(value) >= 1e5 else value
    power = 0 if value == 0 or 1e-4 <= abs(value) < 1e6 else 3 * math.floor(math.log10(abs(value)) / 3)
    return significant(value / 10**power, digits), power


class Notation(ABC):
    @abstractmethod
    def symbol(self, name: str) -> str: ...
    @abstractmethod
    def number(self, digits: str) -> str: ...
    @abstractmethod
    def words(self, text: str) -> str: ...
    @abstractmethod
    def join(self, sign: str, *parts: str) -> str: ...
    @abstractmethod
    def fraction(self, over: str, under: str) -> str: ...
    @abstractmethod
    def power(self, base: str, exponent: str) -> str: ...
    @abstractmethod
    def brackets(self, inner: str) -> str: ...
    @abstractmethod
    def call(self, function: str, *arguments: str) -> str: ...

    def value(self, value: float) -> str:
        digits, power = split_number(value)
        tens = self.power(self.number("10"), self.number(str(power)))
        return self.join("×", self.number(digits), tens) if power else self.number(digits)

    def expression(self, term: Term, value_of: Callable[[Term], float] | None = None) -> str:
        """In symbols, or in numbers if `value_of` gives one for each named term."""
        return self._print(term, value_of)[0]

    def _print(self, term: Term, value_of: Callable[[Term], float] | None) -> tuple[str, float]:
        """The text, and how tightly it binds."""

        def part(index: int, needed: float) -> str:
            text, rank = self._print(term.args[index], value_of)
            return self.brackets(text) if rank < needed else text

        op = term.op
        if op in NAMED and value_of is None:
            return self.symbol(term.name), 4.5 if split_symbol(term.name)[2] else _ATOM
        if op == "number" and math.isclose(3 * term.value, 1):
            return self.join("/", self.number("1"), self.number("3")), 1
        if op in NAMED or op == "number":
            value = value_of(term) if value_of and op in NAMED else term.value
            return self.value(value), 0 if value < 0 else 2 if split_number(value)[1] else _ATOM
        if op == "case":
            return self._print(term.args[0], value_of)
        if op == "/":
            return self.fraction(part(0, 0), part(1, 0)), _RANK[op]
        if op == "^":
            return self.power(part(0, _ATOM), part(1, 0)), _RANK[op]
        if op == "*":
            sign = "·" if value_of or _starts_with_number(term.args[1]) else " "
            return self.join(sign, part(0, 2), part(1, 2)), _RANK[op]
        if op in ("+", "-"):
            return self.join(op, part(0, 1), part(1, 1 if op == "+" else 2)), _RANK[op]
        if op in "<≤>≥":
            return self.join(op, part(0, 0), part(1, 0)), 0
        return self.call(op, *(part(index, 0) for index in range(len(term.args)))), 4.5


def _starts_with_number(term: Term) -> bool:
    return term.op == "number" or (term.op in ("*", "^", "case") and _starts_with_number(term.args[0]))


class MathML(Notation):
    def symbol(self, name: str) -> str:
        letter, subscript, mark = split_symbol(name)
        base, below = f"<mi>{letter}</mi>", f"<mtext>{subscript}</mtext>"
        if mark:
            above = "<mo>′</mo>" if mark == "'" else "<mo>∗</mo>"
            return f"<msubsup>{base}{below}{above}</msubsup>"
        return f"<msub>{base}{below}</msub>" if subscript else base

    def number(self, digits: str) -> str:
        return f"<mn>{digits.replace('-', '−')}</mn>"

    def words(self, text: str) -> str:
        return f"<mtext>&nbsp;{html.escape(text)}&nbsp;</mtext>"

    def join(self, sign: str, *parts: str) -> str:
        between = {"": "", " ": '<mspace width="0.2em"></mspace>', "-": "<mo>−</mo>"}.get(sign)
        return f"<mrow>{(f'<mo>{html.escape(sign)}</mo>' if between is None else between).join(parts)}</mrow>"

    def fraction(self, over: str, under: str) -> str:
        return f"<mfrac>{over}{under}</mfrac>"

    def power(self, base: str, exponent: str) -> str:
        return f"<msup>{base}{exponent}</msup>"

    def brackets(self, inner: str) -> str:
        return f"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>"

    def call(self, function: str, *arguments: str) -> str:
        if function == "sqrt":
            return f"<msqrt>{arguments[0]}</msqrt>"
        return f"<mrow><mi>{function}</mi>{self.brackets(self.join(',', *arguments))}</mrow>"


class TypstMath(Notation):
    """Only our own symbols and numbers pass through here, never a user's text."""

    def symbol(self, name: str) -> str:
        letter, subscript, mark = split_symbol(name)
        return letter + {"": "", "'": "'", "*": "^*"}[mark] + (f'_"{subscript}"' if subscript else "")

    def number(self, digits: str) -> str:
        return digits

    def words(self, text: str) -> str:
        return f'thick "{text}" thick'

    def join(self, sign: str, *parts: str) -> str:
        return {" ": " thin ", "·": " dot ", "/": r" \/ ", "×": ' class("normal", times) '}.get(
            sign, f" {sign} "
        ).join(parts)

    def fraction(self, over: str, under: str) -> str:
        return f"frac({over}, {under})"

    def power(self, base: str, exponent: str) -> str:
        return f"attach({base}, t: {exponent})"

    def brackets(self, inner: str) -> str:
        return f"({inner})"

    def call(self, function: str, *arguments: str) -> str:
        return f"sqrt({arguments[0]})" if function == "sqrt" else f'op("{function}") ({", ".join(arguments)})'
