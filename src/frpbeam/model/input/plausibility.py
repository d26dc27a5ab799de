"""Finds values that are possible, but are more likely a wrong unit or a typing error."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.input.schema import BeamFile
from frpbeam.model.notice import Notice
from frpbeam.model.section import Section
from frpbeam.model.units import Units

_BAR_MODULUS = {  # the usual range, in MPa
    "glass": (20e3, 90e3),
    "basalt": (30e3, 100e3),
    "aramid": (35e3, 150e3),
    "carbon": (80e3, 650e3),
    "steel": (160e3, 230e3),
}
# The range outside which a value is absurd, in N and mm, by key and else by kind of quantity. Where it can,
# a range spans less than a factor of a thousand, so that only one of 1.2 and 1200 fits.
_SENSIBLE = {
    "fc": (5, 300),
    "tensile_strength": (0.3, 30),
    "strength": (100, 6000),
    "bend_strength": (50, 6000),
    "width": (20, 19_000),
    "height": (15, 10_000),
    "depth": (5, 4900),
    "flange_width": (50, 30_000),
    "flange_thickness": (10, 5000),
    "bottom_flange_width": (50, 30_000),
    "bottom_flange_thickness": (10, 5000),
    "web_thickness": (10, 5000),
    "ring_diameter": (20, 10_000),
    "section.diameter": (50, 10_000),
    "axial": (2000, 1e9),
    "spread": (20, 19_000),
    "cover": (2, 500),
    "diameter": (0.5, 100),
    "spacing": (10, 5000),
    "shear_span": (50, 30_000),
    "bar_ratio": (2e-4, 0.15),
    "modulus": (5e3, 1e6),
    "length": (0.01, 1e4),
    "position": (100, 99_000),
    "area": (0.5, 1e5),
    "unit_weight": (5e-6, 1e-4),
    "line_load": (0.1, 1000),
    "pressure": (1e-4, 0.5),
    "force": (200, 1e7),
    "moment": (5e4, 1e11),
    "stiffness": (100, 1e12),
    "rotational_stiffness": (1e7, 1e18),
}
_LOAD_KINDS = {
    **dict.fromkeys(("uniform", "uniform_end"), "line_load"),
    **dict.fromkeys(("pressure", "pressure_end"), "pressure"),
    "point": "force",
    "moment": "moment",
}


def is_sensible(key: str, kind: str, value: float) -> bool:
    """Say whether the magnitude of an input value, in N, mm and MPa, is within the range that is not absurd.

    The range is that of the `key`, such as "fc" or "cover". If the key has none, it is that of the `kind` of
    quantity, such as "force". If neither has a range, any value is sensible.
    """
    low, high = _SENSIBLE.get(key) or _SENSIBLE.get(kind) or (0, math.inf)
    return low <= abs(value) <= high


class _UsualRange(NamedTuple):
    """A value from the file, in N and mm, with the range in which such values usually lie."""

    key: str
    value: float | None  # None if there is nothing to judge
    low: float
    high: float
    kind: str
    measure: str = ""  # what is judged, of a key that holds more than one number


def unusual_value_notices(
    file: BeamFile, section: Section, bar_entries: list[list[Layer]], stirrups: tuple[Stirrups, ...]
) -> list[Notice]:
    """Return a warning for each value of a beam file that is outside its usual range, and may be a slip.

    `section`, `stirrups` and `bar_entries` are those built from the `file`. `bar_entries` has a list of
    layers for each entry of [[bars]].
    """
    units = Units(file.units)
    notices = []
    for key, value, low, high, kind, measure in (
        *_concrete_ranges(file, section),
        *_material_ranges(file),
        *_span_ranges(file, section),
        *_reinforcement_ranges(file, section, bar_entries, stirrups),
        *_load_ranges(file),
        *_support_ranges(file),
    ):
        if value is None or low <= value <= high:
            continue
        message = (
            f"{units.text(value, kind)} is outside the usual {units.number(low, kind, 3)} to "
            f"{units.text(high, kind, 3)}; check the value and its unit."
        )
        if measure:
            notices.append(Notice("unusual-value", f"{key} ({measure}): {message}", key))
        else:
            notices.append(Notice.on_key("unusual-value", key, message))
    return notices


def _concrete_ranges(file: BeamFile, section: Section) -> Iterator[_UsualRange]:
    """Yield the properties of the concrete and the size of the section, with their usual ranges."""
    concrete = file.concrete
    yield _UsualRange("concrete.fc", concrete.fc, 12, 150, "stress")
    yield _UsualRange("concrete.modulus", concrete.modulus, 10e3, 65e3, "modulus")
    yield _UsualRange(
        "concrete.tensile_strength", concrete.tensile_strength, 0.5, 0.25 * concrete.fc, "stress"
    )
    yield _UsualRange("concrete.unit_weight", concrete.unit_weight, 14e-6, 30e-6, "unit_weight")
    yield _UsualRange("section.width", file.section.width, 50, 5000, "length")
    height = _UsualRange("section.height", section.height, 50, 4000, "length")
    if file.section.shape == "circle":
        height = height._replace(key="section.diameter")
    elif file.section.shape == "polygon":
        height = height._replace(key="section.outline", measure="height")
    yield height
    yield _UsualRange("analysis.crushing_strain", file.analysis.crushing_strain, 0.002, 0.006, "ratio")


def _material_ranges(file: BeamFile) -> Iterator[_UsualRange]:
    for name, material in file.materials.items():
        yield _UsualRange(
            f"materials.{name}.modulus", material.modulus, *_BAR_MODULUS[material.type], "modulus"
        )
        yield _UsualRange(f"materials.{name}.strength", material.strength, 200, 4500, "stress")


def _span_ranges(file: BeamFile, section: Section) -> Iterator[_UsualRange]:
    if file.beam:
        for number, span in enumerate(file.beam.spans, 1):
            yield _UsualRange(f"beam.spans[{number}]", span, 100, 60 * section.height, "position")


def _reinforcement_ranges(
    file: BeamFile, section: Section, bar_entries: list[list[Layer]], stirrups: tuple[Stirrups, ...]
) -> Iterator[_UsualRange]:
    """Yield the area of each entry of bars and the diameter of the stirrups, with their usual ranges."""
    for number, layers in enumerate(bar_entries, 1):
        area = sum(layer.area for layer in layers)
        yield _UsualRange(
            f"bars[{number}]", area, section.area / 5000, section.area / 10, "area", "total area"
        )
    for number, (entry, table) in enumerate(zip(stirrups, file.stirrups), 1):
        if entry.size or table.diameter:
            yield _UsualRange(f"stirrups[{number}]", entry.diameter, 2, 26, "length", "diameter")


def _load_ranges(file: BeamFile) -> Iterator[_UsualRange]:
    """Yield the values of the loads and the vehicles, with their usual ranges. A zero is not judged."""
    for number, load in enumerate(file.loads, 1):
        for name, kind in _LOAD_KINDS.items():
            if value := getattr(load, name):
                yield _UsualRange(f"loads[{number}].{name}", abs(value), *_SENSIBLE[kind], kind)
    for number, vehicle in enumerate(file.vehicles, 1):
        key = f"vehicles[{number}]"
        for axle_number, axle in enumerate(vehicle.axles or (), 1):
            yield _UsualRange(f"{key}.axles[{axle_number}]", axle, 1e3, 1e6, "force")
        for gap_number, gap in enumerate(vehicle.gaps or (), 1):
            yield _UsualRange(f"{key}.gaps[{gap_number}]", gap, 300, 30e3, "position")
        if vehicle.lane:
            yield _UsualRange(f"{key}.lane", vehicle.lane, 0.1, 200, "line_load")


def _support_ranges(file: BeamFile) -> Iterator[_UsualRange]:
    """Yield the width, the springs and the settlement of each support, with their usual ranges."""
    if not (file.beam and file.beam.supports):
        return
    for number, support in enumerate(file.beam.supports, 1):
        key = f"beam.supports[{number}]"
        if support.width:
            yield _UsualRange(f"{key}.width", support.width, 25, 5000, "length")
        for spring in ("stiffness", "rotational_stiffness"):
            if stiffness := getattr(support, spring):
                yield _UsualRange(f"{key}.{spring}", stiffness, *_SENSIBLE[spring], spring)
        if support.settlement:
            yield _UsualRange(f"{key}.settlement", abs(support.settlement), 0.1, 150, "length")
