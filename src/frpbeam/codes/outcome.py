"""What a rule gives when it is applied at one place."""

from typing import NamedTuple

from frpbeam.methods.terms import Value


class Outcome(NamedTuple):
    """The demand and the capacity of one check at one place. It passes if the demand is no greater.

    Both are None, despite their types, if the check could not be made; `note` then says why.
    """

    id: str  # a key of `Code.kinds()`
    demand: Value
    capacity: Value
    kind: str  # the kind of unit of both, such as "force"
    note: str = ""
    is_hopeless: bool = False  # no demand would pass, so it is worse than any place where one would


def not_checked(id: str, kind: str, reason: str) -> Outcome:
    """Return the outcome of a check that could not be made, which has no demand and no capacity.

    `id` names the check, `kind` is its kind of unit, such as "stress", and `reason` becomes its note.
    """
    return Outcome(id, None, None, kind, reason)  # type: ignore[arg-type]
