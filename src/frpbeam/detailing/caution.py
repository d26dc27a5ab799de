"""A warning of a bar schedule, in two parts: one for everybody, and one for the engineer alone."""

from typing import NamedTuple


class Caution(NamedTuple):
    """`fact` goes on the site drawing, so it names no key or command. `advice` is on the beam file."""

    fact: str
    advice: str = ""

    @property
    def text(self) -> str:
        """The whole warning, as the schedule gives it."""
        return f"{self.fact} {self.advice}".rstrip()
