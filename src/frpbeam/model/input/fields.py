"""The kinds of value that a beam file holds, as pydantic types with messages that give the fix."""

import math
from collections.abc import Callable, Iterable, Mapping

from pydantic import BeforeValidator, GetJsonSchemaHandler, PlainValidator

from frpbeam.model.errors import nearest, quoted
from frpbeam.model.units import KINDS, Units, parse_quantity, split_quantity


class Quantity(PlainValidator):
    """A validator that reads a number with its unit into N, mm and MPa.

    `least` and `most` only keep out absurd values, and `advice` ends the message that refuses one.
    `prepare`, if given, rewrites the typed value before it is read.
    """

    kind: str
    least: float
    most: float

    def __init__(
        self,
        kind: str,
        least: float,
        most: float,
        prepare: Callable[[object], object] | None = None,
        advice: str = "check the value and its unit",
    ) -> None:
        def read(value: object) -> float:
            """Return a typed quantity in N, mm and MPa. Raise ValueError if unreadable or out of bounds."""
            number = parse_quantity(prepare(value) if prepare else value, kind)
            if number <= 0 < least:
                raise ValueError(f"{quoted(value)} must be greater than zero")
            if not least <= number <= most:
                low, high = (Units("SI").text(bound, kind) for bound in (least, most))
                raise ValueError(f"{quoted(value)} is outside {low} to {high}; {advice}")
            return number

        super().__init__(read)
        for name, value in (("kind", kind), ("least", least), ("most", most)):
            object.__setattr__(self, name, value)

    def __get_pydantic_json_schema__(
        self, schema: object, handler: GetJsonSchemaHandler
    ) -> dict[str, object]:
        kind = KINDS[self.kind]
        if not kind.si:
            return {"type": ["number", "string"]}
        return {"type": "string", "x-units": {"SI": kind.si, "US": kind.us}}


def number(least: float, most: float) -> Quantity:
    """Return a validator of a pure number within bounds, which may be written as "15%"."""
    return Quantity("ratio", least, most)


def as_percentage(value: object) -> object:
    """Return a bare number over 1 as a percentage, so that 60 becomes "60%"; any other value is unchanged."""
    parts = split_quantity(str(value))
    if parts:
        figure, unit = parts
        if not unit and parse_quantity(value, "ratio") > 1:
            return f"{figure}%"
    return value


def whole(least: int, most: int) -> BeforeValidator:
    """Return a validator of a whole number within bounds."""

    def read(value: object) -> int:
        """Return a typed value as an integer, or raise ValueError unless it is whole and within bounds."""
        try:
            count = float(str(value))
        except ValueError:
            count = math.nan
        if not (least <= count <= most and count.is_integer()):
            raise ValueError(f"{quoted(value)} must be a whole number from {least} to {most}")
        return int(count)

    return BeforeValidator(read)


def as_keyword(value: object) -> str:
    """Return a value in lower case, with hyphens for spaces and underscores: "roof-live" for "Roof live"."""
    return "-".join(str(value).lower().replace("_", " ").split())


def choose(value: object, options: tuple[str, ...], aliases: Mapping[str, str] | None = None) -> str:
    """Return the option that a value names, in any letter case or by an alias, or raise ValueError.

    `aliases` maps other words, in lower case, to the `options` that they stand for.
    """
    known = {option.lower(): option for option in options} | dict(aliases or {})
    word = as_keyword(value)
    if word not in known:
        raise ValueError(f"{quoted(value)} is not a choice here; {nearest(word, options)}")
    return known[word]


def any_spelling(words: Iterable[str]) -> str:
    """Return a JSON Schema pattern that matches these words in every spelling that `choose` takes.

    Such a pattern has no flag for letter case, so each letter is listed in both cases.
    """

    def spelled(letter: str) -> str:
        """Return a pattern for one character: a letter in either case, or any word separator for a hyphen."""
        if letter.isalpha():
            return f"[{letter.lower()}{letter.upper()}]"
        if letter == "-":
            return "[-_ ]"
        return f"[{letter}]"

    patterns = ["".join(map(spelled, word)) for word in words]
    return f"^ *({'|'.join(patterns)}) *$"


def choice(*options: str, **aliases: str) -> BeforeValidator:
    """Return a validator of a beam file's key that must hold one of the words in `options`, in any case.

    `aliases` maps other words to the options that they stand for, as in round="circle".
    """
    return BeforeValidator(lambda value: choose(value, options, aliases))


def law_points(value: list[object]) -> tuple[tuple[float, float], ...]:
    """Return the user's own stress-strain curve for concrete in compression, as points that start at (0, 0).

    Each point is (strain, stress in MPa), with compression positive, and straight lines join them. `value` is
    the beam file's list of pairs such as [0.002, "35 MPa"]. A bad list raises ValueError.
    """
    if len(value) > 200:
        raise ValueError(f"{len(value)} points are more than the limit of 200")
    points = [(0.0, 0.0)]
    for index, pair in enumerate(value, 1):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise ValueError(f'point {index} must be a pair such as [0.002, "35 MPa"]')
        strain = parse_quantity(pair[0], "ratio")
        stress = 0.0 if pair[1] == 0 else parse_quantity(pair[1], "stress")
        if index == 1 and strain == stress == 0:
            continue
        if not (points[-1][0] + 1e-7 <= strain <= 0.1 and 0 <= stress <= 1e4):
            raise ValueError(
                f"point {index}: strains must rise from 0 to at most 0.1, with compression positive"
            )
        points.append((strain, stress))
    if len(points) < 2 or points[1][1] <= 0:
        raise ValueError('the law must rise from the origin, as in [[0.002, "35 MPa"], [0.0035, "30 MPa"]]')
    return tuple(points)
