"""What every result shares: it is immutable, becomes JSON, and shows well in a notebook."""

import dataclasses
import html
import math
from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
V = TypeVar("V")


class FrozenDict(dict[str, V]):
    """A read-only dict that, unlike a mapping proxy, can be sent to another process."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("results are read-only; use to_dict() for a copy")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def frozen(values: Any) -> Array:
    array = np.asarray(values, dtype=float)
    array.flags.writeable = False
    return array


class Result:
    """Base of frozen dataclasses. Fields that start with "_" stay out of the JSON."""

    _computed: ClassVar[tuple[str, ...]] = ()  # properties that are JSON keys too

    def _keys(self) -> tuple[str, ...]:
        return _public_fields(type(self)) + self._computed  # type: ignore[arg-type]

    def to_dict(self) -> dict[str, Any]:
        """Plain data in N, mm and MPa: exactly what `--json` prints."""
        return {key: plain(getattr(self, key)) for key in self._keys()}

    def _repr_html_(self) -> str:
        return f"<b>{type(self).__name__}</b> <small>(N, mm, MPa)</small>{_html(self.to_dict())}"


@cache
def _public_fields(kind: type) -> tuple[str, ...]:
    return tuple(f.name for f in dataclasses.fields(kind) if not f.name.startswith("_"))


def plain(value: Any) -> Any:
    if isinstance(value, float):  # adding zero drops the sign of -0.0
        return float(value) + 0.0 if math.isfinite(value) else None
    if isinstance(value, np.ndarray) and value.dtype == float and math.isfinite(np.vdot(value, value)):
        return (value + 0.0).tolist()  # the quick way, if all are finite
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def _html(value: Any) -> str:
    if isinstance(value, dict):
        rows = "".join(f"<tr><th>{html.escape(k)}</th><td>{_html(v)}</td></tr>" for k, v in value.items())
        return f"<table>{rows}</table>"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        head = "".join(f"<th>{html.escape(key)}</th>" for key in value[0])
        rows = "".join(f"<tr>{''.join(f'<td>{_html(v)}</td>' for v in r.values())}</tr>" for r in value[:40])
        more = f"and {len(value) - 40} more rows" if len(value) > 40 else ""
        return f"<table><tr>{head}</tr>{rows}</table>{more}"
    if isinstance(value, list):
        if len(value) > 6 and isinstance(value[0], float):
            return f"{len(value)} values, {value[0]:.5g} to {value[-1]:.5g}"
        return "<br>".join(map(_html, value))
    return f"{value:.5g}" if isinstance(value, float) else "" if value is None else html.escape(str(value))
