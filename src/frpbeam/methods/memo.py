"""A cache for the quantities that many methods need from one section."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from frpbeam.methods.section_terms import SectionTerms

T = TypeVar("T")


def once_per_section(function: Callable[[SectionTerms], T]) -> Callable[[SectionTerms], T]:
    """Return a function of a section that works out its answer only once for each `SectionTerms`.

    As with a cached property, the answer is kept on the section, and is freed with it.
    """
    key = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def remembered(s: SectionTerms) -> T:
        if s.source is None:  # arrays of sections, whose answers are too large to keep
            return function(s)
        kept = vars(s)
        if key not in kept:
            kept[key] = function(s)
        return kept[key]

    return remembered
