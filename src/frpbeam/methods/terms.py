"""Arithmetic that runs on floats and arrays, and records itself when it is handed named terms.

An equation is ordinary code. Given floats it returns a float. Given `Term`s it returns a `Term`,
which holds the same value and the expression that made it, for a report to print.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

Value = Any  # a float, an array or a Term
NAMED = ("given", "let", "solved")


def every(truths: Any) -> bool:
    """As `numpy.all`, but several times quicker on one value or a few."""
    return np.count_nonzero(truths) == truths.size if isinstance(truths, np.ndarray) else bool(truths)


def some(truths: Any) -> bool:
    return bool(np.count_nonzero(truths) if isinstance(truths, np.ndarray) else truths)


def _least(a: Any, b: Any) -> Any:
    """As `numpy.minimum`, NaN included, but several times quicker on single numbers."""
    if type(a) is np.ndarray or type(b) is np.ndarray:
        return np.minimum(a, b)
    return np.float64(a if a <= b or a != a else b)


def _greatest(a: Any, b: Any) -> Any:
    if type(a) is np.ndarray or type(b) is np.ndarray:
        return np.maximum(a, b)
    return np.float64(a if a >= b or a != a else b)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "min": lambda *values: reduce(_least, values),
    "max": lambda *values: reduce(_greatest, values),
    "sqrt": np.sqrt,
    "ln": np.log,
    "atan": np.arctan,
    "cot": lambda degrees: 1 / np.tan(np.radians(degrees)),
}
_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}


class Constant(float):
    """A plain number that keeps its symbol if it meets a term."""

    symbol: tuple[str, str, str]

    def __new__(cls, name: str, value: float, kind: str = "ratio", note: str = "") -> "Constant":
        constant = super().__new__(cls, value)
        constant.symbol = (name, kind, note)
        return constant

    def __reduce__(self) -> tuple[Any, ...]:
        return Constant, (self.symbol[0], float(self), *self.symbol[1:])


def _binary(op: str, reflected: bool = False) -> Callable[["Term", Value], "Term"]:
    return lambda self, other: _apply(op, other, self) if reflected else _apply(op, self, other)


class Term:
    """`op` is one of NAMED or OPERATIONS, "number", or "case": the first of `args`, since the rest hold."""

    __slots__ = ("op", "args", "value", "name", "kind", "note")
    __array_ufunc__ = None

    def __init__(
        self,
        op: str,
        args: tuple["Term", ...],
        value: Any,
        name: str = "",
        kind: str = "ratio",
        note: str = "",
    ) -> None:
        self.op = op
        self.args = args
        self.value = value
        self.name = name
        self.kind = kind
        self.note = note

    __add__, __radd__ = _binary("+"), _binary("+", True)
    __sub__, __rsub__ = _binary("-"), _binary("-", True)
    __mul__, __rmul__ = _binary("*"), _binary("*", True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", True)
    __pow__, __rpow__ = _binary("^"), _binary("^", True)
    __lt__ = _binary("<")
    __le__ = _binary("≤")
    __gt__ = _binary(">")
    __ge__ = _binary("≥")

    def __bool__(self) -> bool:
        return bool(self.value)

    def __float__(self) -> float:
        return float(self.value)


def _term(value: Value) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, Constant):
        return Term("given", (), np.float64(value), *value.symbol)
    return Term("number", (), np.float64(value))


def _apply(op: str, *values: Value) -> Any:
    if Term not in map(type, values):
        return OPERATIONS[op](*values)
    args = tuple([value if type(value) is Term else _term(value) for value in values])
    if op == "*" and args[0].op == "number" and args[0].value == 1:  # a factor that does not apply
        return args[1]
    return Term(op, args, OPERATIONS[op](*[arg.value for arg in args]))


def value_of(value: Value) -> Any:
    return value.value if isinstance(value, Term) else value


def given(name: str, value: Value, kind: str = "ratio", note: str = "") -> Value:
    """An input. `name` is a symbol such as "rho_fb"; `kind` is one of `units.KINDS`."""
    return Term("given", (), np.float64(value), name, kind, note)


def untraced(name: str, value: Value, kind: str = "ratio", note: str = "") -> Value:
    """Stands in for `given` where only the number is wanted."""
    return np.float64(value)


def let(name: str, value: Value, kind: str = "ratio", note: str = "") -> Value:
    """Name a step, which gives it a line in a report."""
    return Term("let", (value,), value.value, name, kind, note) if isinstance(value, Term) else value


def renamed(value: Value, name: str) -> Value:
    return (
        Term(value.op, value.args, value.value, name, value.kind, value.note)
        if isinstance(value, Term)
        else value
    )


def solved(name: str, value: Any, kind: str, note: str, *uses: Value) -> Value:
    """A number found by iteration or integration from `uses`; `note` says how."""
    terms = tuple(term for term in uses if isinstance(term, Term))
    return Term("solved", terms, np.float64(value), name, kind, note) if terms else value


def where(condition: Value, if_true: Value, if_false: Value) -> Value:
    if isinstance(condition, Term):
        if not condition:
            condition = Term(_OPPOSITE[condition.op], condition.args, True)
            if_true = if_false
        chosen = _term(if_true)
        first, *others = chosen.args if chosen.op == "case" else (chosen,)
        return Term("case", (first, condition, *others), chosen.value)
    if type(condition) is not np.ndarray:
        return if_true if condition else if_false
    return np.where(condition, if_true, if_false)


def minimum(*values: Value) -> Value:
    return _apply("min", *values) if Term in map(type, values) else reduce(_least, values)


def maximum(*values: Value) -> Value:
    return _apply("max", *values) if Term in map(type, values) else reduce(_greatest, values)


def within(value: Value, low: Value, high: Value) -> Value:
    return minimum(maximum(value, low), high)


def sqrt(value: Value) -> Value:
    return _apply("sqrt", value)


def ln(value: Value) -> Value:
    return _apply("ln", value)


def atan(value: Value) -> Value:
    return _apply("atan", value)


def cot(degrees: Value) -> Value:
    return _apply("cot", degrees)


def root(function: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """Where a smooth function of plain numbers or arrays rises through zero; `high` if it never does.

    By false position, with the Illinois rule.
    """
    below = function(low)
    above = maximum(function(high), 0.0)
    was_short = None
    tolerance = 1e-12 * (above - below)
    for _ in range(100):
        trial = low + (high - low) * below / (below - above)
        excess = where(above > 0, function(trial), 0.0)
        if not some(abs(excess) > tolerance):
            break
        is_short = excess < 0
        damping = where(is_short == was_short, 0.5, 1.0)
        low = where(is_short, trial, low)
        below = where(is_short, excess, damping * below)
        high = where(is_short, high, trial)
        above = where(is_short, damping * above, excess)
        was_short = is_short
    return trial


def named_in(*terms: Term) -> list[Term]:
    """Return the nearest named terms. The conditions of a branch come before the branch itself."""
    found = []
    waiting = list(terms[::-1])
    while waiting:
        term = waiting.pop()
        if term.op in NAMED:
            found.append(term)
        elif term.op == "case":
            branch, *conditions = term.args
            waiting += [branch, *conditions[::-1]]
        else:
            waiting += term.args[::-1]
    return found


def identity(term: Term) -> tuple[Any, ...]:
    """Return a key that two steps share only if their inputs do too, since a capped factor may repeat."""
    return _identity(term, named_in(*term.args))


def _identity(term: Term, inputs: list[Term]) -> tuple[Any, ...]:
    return term.name, term.value, *[(used.name, used.value) for used in inputs]


def steps(*results: Value) -> list[Term]:
    """The named terms behind `results`, each once, and each after those that it uses."""
    found: dict[tuple[Any, ...], Term] = {}
    _collect(named_in(*map(_term, results)), found, set())
    return list(found.values())


def _collect(terms: list[Term], found: dict[tuple[Any, ...], Term], seen: set[int]) -> None:
    for term in terms:
        if id(term) not in seen:
            seen.add(id(term))
            inputs = named_in(*term.args)
            _collect(inputs, found, seen)
            found.setdefault(_identity(term, inputs), term)
