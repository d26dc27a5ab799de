"""What each kind of key in a beam file may hold: its unit and bounds, or its words."""

from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    PlainValidator,
    WithJsonSchema,
)

from frpbeam.model.catalogue import BAR_SIZES
from frpbeam.model.input.bar_notation import size_name, size_or_diameter
from frpbeam.model.input.fields import (
    Quantity,
    any_spelling,
    as_percentage,
    choice,
    choose,
    law_points,
    number,
)
from frpbeam.model.input.notation import CASE_NAMES, SUPPORTS, fibre_word, span_ratio
from frpbeam.model.loads import CASES, STANDARD_VEHICLES
from frpbeam.model.unit_names import YEAR

MOST_CORNERS = 500
LAWS = ("parabola", "todeschini", "parabola-rectangle")
FIBRE_TYPES = ("glass", "carbon", "aramid", "basalt", "steel")
SUPPORT_KINDS = ("pin", "fixed", "free")


def _law(value: object) -> str | tuple[tuple[float, float], ...]:
    """Return a compression law as its name, or as its points."""
    if isinstance(value, list | tuple):
        return law_points(list(value))
    return choose(value, LAWS)


def _text(value: object) -> str:
    """Return a single value as text that can be written as UTF-8."""
    if isinstance(value, dict | list) or len(str(value)) > 1000:
        raise ValueError("must be text of at most 1000 characters")
    return str(value).encode("utf-8", "replace").decode()


def _corner(value: object) -> object:
    """Return a corner as it is, or raise ValueError if it is not a pair."""
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError('must be a corner, across and then depth, as ["400 mm", "0 mm"]')
    return value


def _listed(options: tuple[str, ...], *others: dict[str, str]) -> WithJsonSchema:
    """Return a JSON Schema by which editors offer the `options`, and accept the `others` too."""
    return WithJsonSchema({"anyOf": [{"type": "string", "enum": list(options)}, *others]})


def _spelled(*words: str) -> dict[str, str]:
    """Return a JSON Schema that accepts these words in any spelling."""
    return {"type": "string", "pattern": any_spelling(words)}


def _options(*options: str, **aliases: str) -> tuple[BeforeValidator, WithJsonSchema]:
    """Return the validator and the JSON Schema of a key that holds one of these words."""
    return choice(*options, **aliases), _listed(options, _spelled(*options, *aliases))


Text = Annotated[str, BeforeValidator(_text)]
Length = Annotated[float, Quantity("length", 0.01, 1e5)]
Distance = Annotated[float, Quantity("length", 0, 1e5)]
SpanLength = Annotated[float, Quantity("position", 1, 1e6)]
Position = Annotated[float, Quantity("position", -1e8, 1e8)]
Area = Annotated[float, Quantity("area", 1e-3, 1e8)]
Stress = Annotated[float, Quantity("stress", 1e-3, 1e7)]
Modulus = Annotated[float, Quantity("modulus", 1e-3, 1e9)]
Moment = Annotated[float, Quantity("moment", 1, 1e14)]
Share = Annotated[float, number(0, 1)]
Reduction = Annotated[float, number(0.01, 1)]
Factor = Annotated[float, number(0, 10)]
SpanRatio = Annotated[float, Quantity("ratio", 10, 10_000, span_ratio)]
Scatter = Annotated[float, number(0, 0.6)]
Bias = Annotated[float, number(0.1, 5)]
Size = Annotated[
    str, BeforeValidator(size_name), WithJsonSchema({"type": "string", "examples": list(BAR_SIZES)})
]
SizeToTry = Annotated[
    str,
    BeforeValidator(size_or_diameter),
    WithJsonSchema({"type": "string", "examples": [*BAR_SIZES, "Ø16"]}),
]
Price = Annotated[float, number(0, 1e9)]
Fibre = Annotated[
    str,
    BeforeValidator(lambda value: choose(fibre_word(str(value)), FIBRE_TYPES)),
    _listed(FIBRE_TYPES, {"type": "string", "pattern": f"{any_spelling(FIBRE_TYPES)[:-3]}|[rR][pP]"}),
]
SupportKind = Annotated[str, *_options(*SUPPORT_KINDS, **SUPPORTS)]
Standard = Annotated[str, *_options(*STANDARD_VEHICLES, **{n.replace("-", ""): n for n in STANDARD_VEHICLES})]
LineLoad = Annotated[float, Quantity("line_load", -1e6, 1e6)]
Pressure = Annotated[float, Quantity("pressure", -100, 100)]
ConcreteLaw = Annotated[Any, PlainValidator(_law), _listed(LAWS, _spelled(*LAWS), {"type": "array"})]
_SHAPES = ("rectangle", "tee", "inverted-tee", "i", "box", "circle", "polygon")
_SHAPE_NAMES = {"rectangular": "rectangle", "t": "tee", "inverted-t": "inverted-tee", "circular": "circle"}
ShapeName = Annotated[str, *_options(*_SHAPES, **_SHAPE_NAMES, round="circle")]
Coordinate = Annotated[float, Quantity("length", -1e5, 1e5)]
_Corner = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_corner)]
Corners = Annotated[tuple[_Corner, ...], Field(max_length=MOST_CORNERS)]
Force = Annotated[float, Quantity("force", -1e10, 1e10)]
System = Annotated[str, *_options("SI", "US")]
Hooks = Annotated[str, *_options("none", "left", "right", "both")]
Face = Annotated[str, *_options("bottom", "top", "ring")]
CaseName = Annotated[str, *_options(*CASES, **CASE_NAMES)]
Tension = Annotated[str, *_options("softening", "interpolation", "none")]
PutzoluEquation = Annotated[str, *_options("aci-440.1r-06", "faza-gangarao-1992", "bischoff-2005")]
MemberKind = Annotated[str, *_options("beam", "slab")]
Exposure = Annotated[str, *_options("exterior", "interior")]
SweptAnalysis = Annotated[str, *_options("section", "analyse", "check", "service", analyze="analyse")]
ShearBounds = Annotated[str, *_options("safe", "first")]
Creep = Annotated[float, Quantity("ratio", 0, 10, advice="give creep strain over elastic strain, as 2.5")]
Shrinkage = Annotated[
    float, Quantity("ratio", 0, 0.002, advice='give a positive strain, as 0.0004 or "400 microstrain"')
]
Humidity = Annotated[float, Quantity("ratio", 0.1, 1, as_percentage, 'give a relative humidity, as "60%"')]
Age = Annotated[float, Quantity("age", 0.5, 36_525, advice='give the age since casting, as "28 days"')]
Duration = Annotated[float, Quantity("duration", 0.001 * YEAR, 200 * YEAR, advice='write it as "50 years"')]
_CEMENTS = {  # with the strength classes of EN 1992-1-1 3.1.2(6)
    "S": ("slow", "32.5n"),
    "N": ("normal", "ordinary", "32.5r", "42.5n"),
    "R": ("rapid", "high-early-strength", "42.5r", "52.5n", "52.5r"),
}


def _cement_aliases() -> dict[str, str]:
    """Return the class of cement, S, N or R, by each of its other names."""
    aliases = {}
    for cement, names in _CEMENTS.items():
        for name in names:
            aliases[name] = cement
            if name[0].isdigit():
                aliases[f"{name[:-1]}-{name[-1]}"] = cement  # as in "42.5 R"
    return aliases


Cement = Annotated[str, *_options(*_CEMENTS, **_cement_aliases())]
