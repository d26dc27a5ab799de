"""What many methods ask of one section is worked out once."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from frpbeam.methods.section_terms import SectionTerms

T = TypeVar("T")


def once_per_section(function: Callable[[SectionTerms], T]) -> Callable[[SectionTerms], T]:
    """Like a cached property of `SectionTerms`: the answer is kept on the section, and goes with it."""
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
