"""What every result shares: it is immutable, becomes JSON, and shows well in a notebook."""

import dataclasses
import html
import math
from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
V = TypeVar("V")
_MOST_ROWS_SHOWN, _MOST_NUMBERS_SHOWN = 40, 6  # of one list, in a notebook


class FrozenDict(dict[str, V]):
    """A read-only dict that, unlike a mapping proxy, can be sent to another process."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("results are read-only; use to_dict() for a copy")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        return FrozenDict, (dict(self),)


def frozen(values: ArrayLike) -> Array:
    """Return numbers as a read-only array of floats. An array of floats is locked in place, not copied."""
    array = np.asarray(values, dtype=float)
    array.flags.writeable = False
    return array


class Result:
    """The base of results, which are frozen dataclasses. Fields that start with "_" are not in the JSON."""

    _computed: ClassVar[tuple[str, ...]] = ()  # properties that are JSON keys too

    def _keys(self) -> tuple[str, ...]:
        """Return the keys of the JSON, in order."""
        return _public_fields(type(self)) + self._computed  # type: ignore[arg-type]

    def to_dict(self) -> dict[str, Any]:
        """Return the result as plain data in N, mm and MPa: exactly what `--json` prints."""
        return {key: plain(getattr(self, key)) for key in self._keys()}

    def _repr_html_(self) -> str:
        return f"<b>{type(self).__name__}</b> <small>(N, mm, MPa)</small>{_html(self.to_dict())}"


@cache
def _public_fields(kind: type) -> tuple[str, ...]:
    return tuple(f.name for f in dataclasses.fields(kind) if not f.name.startswith("_"))


def plain(value: Any) -> Any:
    """Return a value as the dicts, lists and numbers that JSON can hold. Infinity and NaN become None."""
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


def _html(value: object) -> str:
    """Return plain data as HTML for a notebook, with long lists cut short."""
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.5g}"
    if isinstance(value, dict):
        rows = [f"<tr><th>{html.escape(key)}</th><td>{_html(item)}</td></tr>" for key, item in value.items()]
        return f"<table>{''.join(rows)}</table>"
    if not isinstance(value, list):
        return html.escape(str(value))
    if value and isinstance(value[0], dict):
        return _html_table(value)
    if len(value) > _MOST_NUMBERS_SHOWN and isinstance(value[0], float):
        return f"{len(value)} values, {value[0]:.5g} to {value[-1]:.5g}"
    return "<br>".join(map(_html, value))


def _html_table(records: list[dict[str, object]]) -> str:
    """Return records that have the same keys as an HTML table, with a row for each."""
    head = "".join(f"<th>{html.escape(key)}</th>" for key in records[0])
    rows = ""
    for record in records[:_MOST_ROWS_SHOWN]:
        cells = "".join(f"<td>{_html(item)}</td>" for item in record.values())
        rows += f"<tr>{cells}</tr>"
    table = f"<table><tr>{head}</tr>{rows}</table>"
    if len(records) > _MOST_ROWS_SHOWN:
        table += f"and {len(records) - _MOST_ROWS_SHOWN} more rows"
    return table
