"""The list of published methods. A method is a function with one `register` decorator."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from frpbeam.methods.terms import Condition, Value, every
from frpbeam.model.errors import nearest, quoted, refuse
from frpbeam.model.notice import Notice
from frpbeam.model.result import Result

CAPACITY, SHEAR, DEFLECTION, CRACK_WIDTH = "capacity", "shear", "deflection", "crack-width"
# The ids of the notices on methods, and the words that open each.
LEFT_OUT = "method-left-out"
STOPPED = "method-stopped"
EXTRAPOLATED = "method-extrapolated"
UNTESTED = "method-untested"
_OPENINGS = {
    LEFT_OUT: "Left out",
    STOPPED: "Stopped before failure",
    EXTRAPOLATED: "Shown outside the range",
    UNTESTED: "Outside the tested range",
}
F = TypeVar("F", bound=Callable[..., Any])


class Capacity(NamedTuple):
    """A section's nominal moment in N·mm, and whether its bars rupture before the concrete crushes."""

    moment: Value
    ruptures: Condition


class Shear(NamedTuple):
    """A shear strength in N: the concrete's part, the stirrups' part, and the total after any cap."""

    concrete: Value
    stirrups: Value
    total: Value


class Limit(NamedTuple):
    """One bound of a method's range. Past a `firm` bound the method has no number to give at all."""

    text: str  # completes "it is for ..."
    holds: Callable[[Any], Condition]  # takes what the method does; see `register`
    firm: bool = False


@dataclass(frozen=True)
class Method(Result):
    """One published method: its id, its kind, its source and equations, and its range of validity."""

    id: str
    kind: str
    source: str
    equations: str
    validity: str
    _function: Callable[..., Any] = field(repr=False)
    _limits: tuple[Limit, ...] = field(repr=False)
    _inertia: Callable[..., Value] | None = field(default=None, repr=False)

    def broken_limit(self, case: object, extrapolate: bool = False) -> Limit | None:
        """Return the first limit of this method's range of validity that `case` lies outside, or None.

        `case` is what the method takes: a section, a loaded beam or a tension face. With `extrapolate`, only
        the firm limits count, past which the method has no number to give.
        """
        for limit in self._limits:
            if limit.firm or not extrapolate:
                holds = limit.holds(case)
                if holds is not True and not every(holds):
                    return limit
        return None


_METHODS: dict[str, dict[str, Method]] = {CAPACITY: {}, SHEAR: {}, DEFLECTION: {}, CRACK_WIDTH: {}}
FRP_ONLY = Limit(
    "FRP tension bars, with no steel beside them", lambda case: "steel" not in case.fibres, firm=True
)
GLASS = Limit("glass bars", lambda case: case.fibres == {"glass"})
ONE_DEPTH = Limit("tension bars at one depth", lambda s: s.dt is None, firm=True)


def register(
    kind: str,
    id: str,
    source: str,
    equations: str,
    *limits: Limit,
    inertia: Callable[..., Value] | None = None,
) -> Callable[[F], F]:
    """Return a decorator that adds a function to the list of published methods, under its kind and id.

    `kind` is CAPACITY, SHEAR, DEFLECTION or CRACK_WIDTH. `source` and `equations` cite the method, and
    `limits` are the bounds of its range of validity.

    A function for capacity or shear takes `SectionTerms`. One for deflection takes a `LoadedBeam`, and one
    for crack width a `TensionFace`. `inertia` is a deflection method's effective inertia of one section, if
    it has one.
    """

    def add(function: F) -> F:
        validity = "; ".join(limit.text for limit in limits) or "any section and bars"
        _METHODS[kind][id] = Method(id, kind, source, equations, validity, function, limits, inertia)
        return function

    return add


def methods_of(kind: str) -> dict[str, Method]:
    """Return the methods of one kind, such as CAPACITY, by id in alphabetical order."""
    return dict(sorted(_METHODS[kind].items()))


def find_method(kind: str, id: str) -> Method:
    """Return the method of this kind and id. An unknown id raises an `InputError` that names the nearest."""
    method = _METHODS[kind].get(str(id).strip().lower())
    if method is None:
        raise refuse("method", f"{quoted(id)} is not a {kind} method; {nearest(str(id), _METHODS[kind])}")
    return method


def method_notice(notice_id: str, quantity: str, method_ids: Iterable[str], reason: str) -> Notice:
    """Return one warning about several methods, such as "Left out (shear): a, b: for glass bars.".

    `notice_id` is LEFT_OUT, STOPPED, EXTRAPOLATED or UNTESTED, and chooses the opening words. `quantity` is
    what the methods predict, such as "shear".
    """
    methods = tuple(method_ids)
    text = f"{_OPENINGS[notice_id]} ({quantity}): {', '.join(methods)}: {reason}."
    return Notice(notice_id, text, _methods=methods, _quantity=quantity)


class Screen:
    """The filter that decides which methods apply to a section or a beam.

    It keeps the reasons for the rest. Its `kind` is that of the methods, such as SHEAR.
    """

    def __init__(self, kind: str, extrapolate: bool) -> None:
        self.kind, self.extrapolate = kind, extrapolate
        self.reasons: dict[tuple[str, str], dict[str, None]] = {}

    def admits(self, method: Method, *cases: object) -> bool:
        """Say whether a published method may be used on all these `cases`, which are sections or beams.

        It may if they are within its range of validity or, when extrapolating, within its firm limits. A
        method that is left out, or is used outside its range, is recorded with the reason, for `notices`.
        """
        if self._notes_a_limit(method, cases, self.extrapolate, LEFT_OUT):
            return False
        if self.extrapolate:
            self._notes_a_limit(method, cases, False, EXTRAPOLATED)
        return True

    def _notes_a_limit(
        self, method: Method, cases: tuple[object, ...], extrapolate: bool, notice_id: str
    ) -> bool:
        """Record the first limit that any case lies outside, and say whether there was one."""
        for case in cases:
            if limit := method.broken_limit(case, extrapolate):
                self.note(method, notice_id, f"for {limit.text}")
                return True
        return False

    def note(self, method: Method, notice_id: str, reason: str) -> None:
        """Record a `reason` to warn about a method, for `notices` to return later.

        `notice_id` says what happened to the method: LEFT_OUT, STOPPED, EXTRAPOLATED or UNTESTED.
        """
        self.reasons.setdefault((notice_id, reason), {})[method.id] = None

    def has_reason_against(self, id: str) -> bool:
        """Say whether the method `id` has been recorded as left out, stopped, extrapolated or untested."""
        return any(id in ids for ids in self.reasons.values())

    def notices(self) -> list[Notice]:
        """Return the warnings about methods that were left out, stopped, extrapolated or untested.

        There is one for each recorded reason, naming all the methods that share it.
        """
        return [
            method_notice(notice_id, self.kind, method_ids, reason)
            for (notice_id, reason), method_ids in self.reasons.items()
        ]
