"""The list of methods. A method is a function with one `register` decorator."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from frpbeam.methods.terms import Value, every, value_of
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
    moment: Value
    ruptures: Value


class Shear(NamedTuple):
    concrete: Value
    stirrups: Value
    total: Value


class Limit(NamedTuple):
    """One bound of a method's range. Past a `firm` one it has no number to give at all."""

    text: str  # completes "it is for ..."
    holds: Callable[[Any], Any]  # of a `SectionTerms`, or of a `LoadedBeam` for deflection
    firm: bool = False


@dataclass(frozen=True)
class Method(Result):
    id: str
    kind: str
    source: str
    equations: str
    validity: str
    _function: Callable[..., Any] = field(repr=False)
    _limits: tuple[Limit, ...] = field(repr=False)
    _inertia: Callable[..., Any] | None = field(default=None, repr=False)

    def broken_limit(self, case: Any, extrapolate: bool = False) -> Limit | None:
        for limit in self._limits:
            if limit.firm or not extrapolate:
                holds = limit.holds(case)
                if holds is not True and not every(value_of(holds)):
                    return limit
        return None


_METHODS: dict[str, dict[str, Method]] = {CAPACITY: {}, SHEAR: {}, DEFLECTION: {}, CRACK_WIDTH: {}}
FRP_ONLY = Limit(
    "FRP tension bars, with no steel beside them", lambda case: "steel" not in case.fibres, firm=True
)
GLASS = Limit("glass bars", lambda case: case.fibres == {"glass"})
ONE_DEPTH = Limit("tension bars at one depth", lambda s: s.dt is None, firm=True)


def register(
    kind: str, id: str, source: str, equations: str, *limits: Limit, inertia: Any = None
) -> Callable[[F], F]:
    """A function takes `SectionTerms`; for deflection a `LoadedBeam`, and for crack width a `TensionFace`."""

    def add(function: F) -> F:
        validity = "; ".join(limit.text for limit in limits) or "any section and bars"
        _METHODS[kind][id] = Method(id, kind, source, equations, validity, function, limits, inertia)
        return function

    return add


def methods_of(kind: str) -> dict[str, Method]:
    return dict(sorted(_METHODS[kind].items()))


def find_method(kind: str, id: str) -> Method:
    if (method := _METHODS[kind].get(str(id).strip().lower())) is None:
        raise refuse("method", f"{quoted(id)} is not a {kind} method; {nearest(str(id), _METHODS[kind])}")
    return method


def method_notice(notice_id: str, quantity: str, method_ids: Iterable[str], reason: str) -> Notice:
    """Return a notice such as "Left out (shear): a, b: for glass bars.", on methods for one quantity."""
    methods = tuple(method_ids)
    text = f"{_OPENINGS[notice_id]} ({quantity}): {', '.join(methods)}: {reason}."
    return Notice(notice_id, text, _methods=methods, _quantity=quantity)


class Screen:
    """Decides which methods apply to a case, and words the reasons for the rest."""

    def __init__(self, kind: str, extrapolate: bool) -> None:
        self.kind, self.extrapolate = kind, extrapolate
        self.reasons: dict[tuple[str, str], dict[str, None]] = {}

    def admits(self, method: Method, *cases: Any) -> bool:
        if self._notes_a_limit(method, cases, self.extrapolate, LEFT_OUT):
            return False
        if self.extrapolate:
            self._notes_a_limit(method, cases, False, EXTRAPOLATED)
        return True

    def _notes_a_limit(
        self, method: Method, cases: tuple[Any, ...], extrapolate: bool, notice_id: str
    ) -> bool:
        for case in cases:
            if limit := method.broken_limit(case, extrapolate):
                self.note(method, notice_id, f"for {limit.text}")
                return True
        return False

    def note(self, method: Method, notice_id: str, reason: str) -> None:
        """Record why a method is left out, stopped, extrapolated or untested."""
        self.reasons.setdefault((notice_id, reason), {})[method.id] = None

    def has_doubt(self, id: str) -> bool:
        return any(id in ids for ids in self.reasons.values())

    def notices(self) -> list[Notice]:
        """Return one notice for each reason, naming all the methods that share it."""
        return [
            method_notice(notice_id, self.kind, method_ids, reason)
            for (notice_id, reason), method_ids in self.reasons.items()
        ]
