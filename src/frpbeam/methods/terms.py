"""Arithmetic that runs on floats and arrays, and records itself when it is handed named terms.

An equation is ordinary code. Given floats it returns a float, and given arrays an array. Given `Term`s it
returns a `Term`, which holds the same value and the expression that made it, for a report to print.

The overloads below tell a type checker the same: floats in, a float out; any `Value` in, a `Value` out.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce, wraps
from typing import ParamSpec, TypeAlias, TypeVar, overload

import numpy as np

from frpbeam.model.result import Array, Mask

Number: TypeAlias = float | Array  # a plain value, which records nothing
Truth: TypeAlias = bool | np.bool_ | Mask  # the result of comparing plain values
StepKey: TypeAlias = tuple[str, float, tuple[tuple[str, float], ...]]  # see `identity`
RuleFunction: TypeAlias = Callable[..., object]  # a function that is marked `citable`
Arguments = ParamSpec("Arguments")

NAMED = ("given", "let", "solved")  # the operations of terms that have a symbol
_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}
_ROOT_TOLERANCE = 1e-12  # of the function's range over the bracket
_MOST_ROOT_STEPS = 100  # a smooth function needs about ten


def every(truths: Condition) -> bool:
    """Say whether all are true: `numpy.all`, but several times quicker on one value or a few."""
    if isinstance(truths, np.ndarray):
        return bool(np.count_nonzero(truths) == truths.size)
    return bool(truths)


def some(truths: Condition | Number) -> bool:
    """Say whether any is true or not zero: `numpy.any`, but several times quicker on one value or a few."""
    if isinstance(truths, np.ndarray):
        return bool(np.count_nonzero(truths))
    return bool(truths)


def _least(a: Number, b: Number) -> Number:
    """Return `numpy.minimum(a, b)`, NaN included, but several times quicker on single numbers."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.minimum(a, b)
    return np.float64(a if a <= b or a != a else b)


def _greatest(a: Number, b: Number) -> Number:
    """Return `numpy.maximum(a, b)`, NaN included, but several times quicker on single numbers."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.maximum(a, b)
    return np.float64(a if a >= b or a != a else b)


OPERATIONS: dict[str, Callable[..., float]] = {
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


class Constant(float):
    """A plain number that keeps its symbol, kind of unit and note if it meets a `Term`."""

    symbol: tuple[str, str, str]
    rule: RuleFunction | None = None  # as for a `Term`

    def __new__(cls, name: str, value: float, kind: str = "ratio", note: str = "") -> Constant:
        constant = super().__new__(cls, value)
        constant.symbol = (name, kind, note)
        return constant

    def __reduce__(self) -> tuple[type[Constant], tuple[str, float, str, str], dict[str, object]]:
        name, kind, note = self.symbol
        return Constant, (name, float(self), kind, note), vars(self)


class Term:
    """One number, together with the expression that made it.

    `op` says how the `value` comes from the `args`. It is one of NAMED, one of OPERATIONS, "number" for a
    bare number, or "case" for a branch of `where`. A case's first argument is the branch that was taken, and
    the others are the conditions that led there. The value of a comparison is its truth.

    A named term also has a symbol (`name`), a `kind` of unit from `units.KINDS`, and a `note` in words.
    Its `rule` is the `citable` function that returned it, if any, for which a design code has a clause.
    A solved term may also say `how` it was found.
    """

    __slots__ = ("op", "args", "value", "name", "kind", "note", "rule", "how")
    __array_ufunc__ = None  # so that NumPy's numbers leave arithmetic with a term to the term

    def __init__(
        self,
        op: str,
        args: tuple[Term, ...],
        value: float,
        name: str = "",
        kind: str = "ratio",
        note: str = "",
        rule: RuleFunction | None = None,
        how: str = "",
    ) -> None:
        self.op = op
        self.args = args
        self.value = value
        self.name = name
        self.kind = kind
        self.note = note
        self.rule = rule
        self.how = how

    def __add__(self, other: Value) -> Term:
        return _record("+", self, other)

    def __radd__(self, other: Value) -> Term:
        return _record("+", other, self)

    def __sub__(self, other: Value) -> Term:
        return _record("-", self, other)

    def __rsub__(self, other: Value) -> Term:
        return _record("-", other, self)

    def __mul__(self, other: Value) -> Term:
        return _record("*", self, other)

    def __rmul__(self, other: Value) -> Term:
        return _record("*", other, self)

    def __truediv__(self, other: Value) -> Term:
        return _record("/", self, other)

    def __rtruediv__(self, other: Value) -> Term:
        return _record("/", other, self)

    def __pow__(self, other: Value) -> Term:
        return _record("^", self, other)

    def __rpow__(self, other: Value) -> Term:
        return _record("^", other, self)

    def __lt__(self, other: Value) -> Term:
        return _record("<", self, other)

    def __le__(self, other: Value) -> Term:
        return _record("≤", self, other)

    def __gt__(self, other: Value) -> Term:
        return _record(">", self, other)

    def __ge__(self, other: Value) -> Term:
        return _record("≥", self, other)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __float__(self) -> float:
        return float(self.value)


Value: TypeAlias = float | Array | Term  # what an equation takes and returns
Condition: TypeAlias = Truth | Term  # the result of comparing values
SameValue = TypeVar("SameValue", bound=Value)


def _term(value: Value) -> Term:
    """Return a single number as a term, and a term as it is."""
    if isinstance(value, Term):
        return value
    if isinstance(value, Constant):
        return Term("given", (), np.float64(value), *value.symbol, value.rule)
    return Term("number", (), np.float64(value))


def _record(op: str, *values: Value) -> Term:
    """Return the term that applies one of OPERATIONS to the values."""
    args = tuple([value if type(value) is Term else _term(value) for value in values])
    if op == "*" and args[0].op == "number" and args[0].value == 1:  # a factor that does not apply
        return args[1]
    return Term(op, args, OPERATIONS[op](*[arg.value for arg in args]))


def _apply(op: str, *values: Value) -> Value:
    """Return the result of one of OPERATIONS, which is recorded only if any of the values is a term."""
    if Term in map(type, values):
        return _record(op, *values)
    return OPERATIONS[op](*values)


@overload
def value_of(value: float | Term) -> float: ...
@overload
def value_of(value: Array) -> Array: ...
@overload
def value_of(value: Value) -> Number: ...
def value_of(value: Value) -> Number:
    """Return the plain number or array in a value, without the record of arithmetic that a `Term` holds.

    For a single number, `float()` does as well.
    """
    if isinstance(value, Term):
        return value.value
    return value


def array_of(value: Value) -> Array:
    """Return a value as a NumPy array, without any record of its arithmetic. A single number has no axes."""
    return np.asarray(value_of(value))


def truth_of(condition: Condition) -> Truth:
    """Return the result of a comparison as a plain boolean or an array of them, even if it was a `Term`."""
    if isinstance(condition, Term):
        return bool(condition)
    return condition


def given(name: str, value: Value, kind: str = "ratio", note: str = "") -> Term:
    """Return an input as a `Term`: a number that records the arithmetic done with it, for a report to print.

    `name` is a symbol such as "rho_fb", `kind` is a kind of unit from `units.KINDS`, such as "stress", and
    `note` describes the input in words.
    """
    return Term("given", (), np.float64(value), name, kind, note)


@overload
def untraced(name: str, value: float | Term, kind: str = ..., note: str = ...) -> float: ...
@overload
def untraced(name: str, value: Value, kind: str = ..., note: str = ...) -> Number: ...
def untraced(name: str, value: Value, kind: str = "ratio", note: str = "") -> Number:
    """Return `value` as a plain number or array, ignoring the other arguments.

    This stands in for `given`, which labels an input, where no calculation report is needed.
    """
    return np.float64(value)


@overload
def let(name: str, value: Term, kind: str = ..., note: str = ...) -> Term: ...
@overload
def let(name: str, value: SameValue, kind: str = ..., note: str = ...) -> SameValue: ...
def let(name: str, value: Value, kind: str = "ratio", note: str = "") -> Value:
    """Return `value` labelled as a step of a calculation, which gets its own line in a report.

    `name` is its symbol, `kind` its kind of unit, such as "stress", and `note` describes it in words. A plain
    number or array, which records no arithmetic, is returned as it is.
    """
    if isinstance(value, Term):
        return Term("let", (value,), value.value, name, kind, note)
    return value


def renamed(value: Value, name: str) -> Value:
    """Return a copy of a step of a calculation, under the symbol `name`. A plain number is left as it is."""
    if isinstance(value, Term):
        return Term(value.op, value.args, value.value, name, value.kind, value.note, value.rule, value.how)
    return value


def citable(function: Callable[Arguments, SameValue]) -> Callable[Arguments, SameValue]:
    """Return the function, wrapped so that a report can print a design code's clause beside its result.

    This is a decorator. The function must return a labelled step, as from `let`, or a `Constant`, that it has
    made itself. That step then carries the function as its `rule`, under whatever symbol it is printed. A
    plain number is left as it is.
    """

    @wraps(function)
    def rule(*args: Arguments.args, **kwargs: Arguments.kwargs) -> SameValue:
        step = function(*args, **kwargs)
        if isinstance(step, (Term, Constant)):
            step.rule = rule
        return step

    return rule


def solved(name: str, value: Value, kind: str, note: str, *uses: Value | None, how: str = "") -> Value:
    """Return `value`, which was found by iteration or integration, labelled as a step for a report.

    `name` is its symbol, `kind` its kind of unit, such as "stress", and `note` describes it in words. `uses`
    are the values that it was found from, and `how` says how, such as "by iteration". If none of `uses` is a
    `Term`, nothing is being recorded, and the value is returned as it is.
    """
    terms = tuple(term for term in uses if isinstance(term, Term))
    if not terms:
        return value
    return Term("solved", terms, np.float64(value), name, kind, note, how=how)


@overload
def where(condition: bool | np.bool_, if_true: float, if_false: float) -> float: ...
@overload
def where(condition: Truth, if_true: Number, if_false: Number) -> Number: ...
@overload
def where(condition: Condition, if_true: Value, if_false: Value) -> Value: ...
def where(condition: Condition, if_true: Value, if_false: Value) -> Value:
    """Return `if_true` where the condition holds, and `if_false` elsewhere: the `if` of an equation.

    If the condition is a `Term`, which records its arithmetic for a report, the result keeps the branch that
    was taken and the condition that led there.
    """
    if isinstance(condition, Term):
        if condition:
            return _case(if_true, condition)
        return _case(if_false, Term(_OPPOSITE[condition.op], condition.args, True))
    if isinstance(condition, np.ndarray):
        return np.where(condition, value_of(if_true), value_of(if_false))
    return if_true if condition else if_false


def _case(branch: Value, condition: Term) -> Term:
    """Return the record of a branch that was taken. Nested branches become one, with all their conditions."""
    taken = _term(branch)
    if taken.op == "case":
        inner_branch, *inner_conditions = taken.args
        return Term("case", (inner_branch, condition, *inner_conditions), taken.value)
    return Term("case", (taken, condition), taken.value)


@overload
def minimum(*values: float) -> float: ...
@overload
def minimum(*values: Number) -> Number: ...
@overload
def minimum(*values: Value) -> Value: ...
def minimum(*values: Value) -> Value:
    """Return the least of the values, element by element. NaN in any of them gives NaN."""
    return _apply("min", *values)


@overload
def maximum(*values: float) -> float: ...
@overload
def maximum(*values: Number) -> Number: ...
@overload
def maximum(*values: Value) -> Value: ...
def maximum(*values: Value) -> Value:
    """Return the greatest of the values, element by element. NaN in any of them gives NaN."""
    return _apply("max", *values)


@overload
def within(value: float, low: float, high: float) -> float: ...
@overload
def within(value: Number, low: Number, high: Number) -> Number: ...
@overload
def within(value: Value, low: Value, high: Value) -> Value: ...
def within(value: Value, low: Value, high: Value) -> Value:
    """Return the value, but no less than `low` and no more than `high`."""
    return minimum(maximum(value, low), high)


@overload
def sqrt(value: float) -> float: ...
@overload
def sqrt(value: Number) -> Number: ...
@overload
def sqrt(value: Value) -> Value: ...
def sqrt(value: Value) -> Value:
    """Return the square root."""
    return _apply("sqrt", value)


def ln(value: Value) -> Value:
    """Return the natural logarithm."""
    return _apply("ln", value)


def atan(value: Value) -> Value:
    """Return the inverse tangent, in radians."""
    return _apply("atan", value)


def cot(degrees: Value) -> Value:
    """Return the cotangent of an angle in degrees."""
    return _apply("cot", degrees)


@overload
def root(function: Callable[[float], float], low: float, high: float) -> float: ...
@overload
def root(function: Callable[[Array], Value], low: Array, high: Number) -> Array: ...
@overload
def root(function: Callable[[Number], Value], low: Value, high: Value) -> Number: ...
def root(function: Callable[..., Value], low: Value, high: Value) -> Number:
    """Return where a smooth function rises through zero between `low` and `high`, or `high` if it never does.

    It works on plain numbers or arrays, and records nothing. The method is false position, with the Illinois
    rule: an end of the bracket that stays put twice running has its function value halved.
    """
    low, high = value_of(low), value_of(high)
    below = value_of(function(low))
    above = maximum(value_of(function(high)), 0.0)
    was_short: Truth | None = None
    tolerance = _ROOT_TOLERANCE * (above - below)
    for _ in range(_MOST_ROOT_STEPS):
        guess = low + (high - low) * below / (below - above)
        excess = where(above > 0, value_of(function(guess)), 0.0)
        if not some((excess > tolerance) | (excess < -tolerance)):
            break
        is_short = excess < 0
        damping = where(is_short == was_short, 0.5, 1.0)
        low = where(is_short, guess, low)
        below = where(is_short, excess, damping * below)
        high = where(is_short, high, guess)
        above = where(is_short, damping * above, excess)
        was_short = is_short
    return guess


def named_in(*terms: Term) -> list[Term]:
    """Return the labelled values that these recorded expressions use directly, from left to right.

    The search stops at each term that has a symbol, so a labelled argument is returned itself. A value that
    is used twice appears twice. The conditions of a `where` come before its branch.
    """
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


def identity(term: Term) -> StepKey:
    """Return a key by which a report recognises a repeated step of a calculation.

    Two steps share a key only if their symbols, values and direct inputs are all the same. The inputs count
    because a capped factor may have one value in different calculations.
    """
    return _identity(term, named_in(*term.args))


def _identity(term: Term, inputs: list[Term]) -> StepKey:
    return term.name, term.value, tuple([(used.name, used.value) for used in inputs])


def steps(*results: Value) -> list[Term]:
    """Return the lines of the calculation behind `results`, for a report: its inputs and labelled steps.

    Each comes once, and after the values that it uses. A plain number, which records nothing, adds none.
    """
    found: dict[StepKey, Term] = {}
    _collect(named_in(*map(_term, results)), found, set())
    return list(found.values())


def _collect(terms: list[Term], found: dict[StepKey, Term], seen: set[int]) -> None:
    """Add the terms to `found`, each after its own inputs. `seen` holds the ids of those already visited."""
    for term in terms:
        if id(term) not in seen:
            seen.add(id(term))
            inputs = named_in(*term.args)
            _collect(inputs, found, seen)
            found.setdefault(_identity(term, inputs), term)
