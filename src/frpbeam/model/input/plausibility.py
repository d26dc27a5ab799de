"""Values that are possible but are more likely a slip of unit or of finger."""

import math

from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.input.schema import BeamFile
from frpbeam.model.notice import Notice
from frpbeam.model.section import Section
from frpbeam.model.units import Units

_BAR_MODULUS = {
    "glass": (20e3, 90e3),
    "basalt": (30e3, 100e3),
    "aramid": (35e3, 150e3),
    "carbon": (80e3, 650e3),
    "steel": (160e3, 230e3),
}
# What a size may be at all, by key and else by kind. Each spans less than a thousand times where it can,
# so that of 1.2 and 1200 only one fits.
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
    """Whether a value, in N and mm, is not absurd for its key."""
    low, high = _SENSIBLE.get(key) or _SENSIBLE.get(kind) or (0, math.inf)
    return low <= abs(value) <= high


def likely_slips(
    file: BeamFile,
    section: Section,
    entries: list[list[Layer]],
    stirrups: tuple[Stirrups, ...],
    spans: tuple[float, ...],
) -> tuple[Notice, ...]:
    """Return a warning for each value outside its usual range."""
    concrete, settings = file.concrete, file.analysis
    height_key = {"circle": "diameter", "polygon": "outline"}.get(file.section.shape, "height")
    measures = {"section.outline": "height"}  # what is judged, of a key that holds more than one number
    usual: list[tuple[str, float | None, float, float, str]] = [
        ("concrete.fc", concrete.fc, 12, 150, "stress"),
        ("concrete.modulus", concrete.modulus, 10e3, 65e3, "modulus"),
        ("concrete.tensile_strength", concrete.tensile_strength, 0.5, 0.25 * concrete.fc, "stress"),
        ("concrete.unit_weight", concrete.unit_weight, 14e-6, 30e-6, "unit_weight"),
        ("section.width", file.section.width, 50, 5000, "length"),
        (f"section.{height_key}", section.height, 50, 4000, "length"),
        ("analysis.crushing_strain", settings.crushing_strain, 0.002, 0.006, "ratio"),
    ]
    for name, material in file.materials.items():
        usual.append((f"materials.{name}.modulus", material.modulus, *_BAR_MODULUS[material.type], "modulus"))
        usual.append((f"materials.{name}.strength", material.strength, 200, 4500, "stress"))
    for number, span in enumerate(spans, 1):
        usual.append((f"beam.spans[{number}]", span, 100, 60 * section.height, "position"))
    for number, layers in enumerate(entries, 1):
        area = sum(layer.area for layer in layers)
        measures[f"bars[{number}]"] = "total area"
        usual.append((f"bars[{number}]", area, section.area / 5000, section.area / 10, "area"))
    for number, links in enumerate(stirrups, 1):
        if links.size or file.stirrups[number - 1].diameter:
            measures[f"stirrups[{number}]"] = "diameter"
            usual.append((f"stirrups[{number}]", links.diameter, 2, 26, "length"))
    for number, load in enumerate(file.loads, 1):
        for key, kind in _LOAD_KINDS.items():
            if value := getattr(load, key):
                usual.append((f"loads[{number}].{key}", abs(value), *_SENSIBLE[kind], kind))
    for number, vehicle in enumerate(file.vehicles, 1):
        key = f"vehicles[{number}]"
        usual += [
            (f"{key}.axles[{n}]", axle, 1e3, 1e6, "force") for n, axle in enumerate(vehicle.axles or (), 1)
        ]
        usual += [
            (f"{key}.gaps[{n}]", gap, 300, 30e3, "position") for n, gap in enumerate(vehicle.gaps or (), 1)
        ]
        usual.append((f"{key}.lane", vehicle.lane or None, 0.1, 200, "line_load"))
    for number, support in enumerate((file.beam and file.beam.supports) or (), 1):
        key, turning = f"beam.supports[{number}]", "rotational_stiffness"
        usual.append((f"{key}.width", support.width or None, 25, 5000, "length"))
        usual.append((f"{key}.stiffness", support.stiffness, *_SENSIBLE["stiffness"], "stiffness"))
        usual.append((f"{key}.{turning}", support.rotational_stiffness or None, *_SENSIBLE[turning], turning))
        usual.append((f"{key}.settlement", abs(support.settlement or 0) or None, 0.1, 150, "length"))
    units = Units(file.units)
    notices = []
    for key, value, low, high, kind in usual:
        if value is None or low <= value <= high:
            continue
        message = (
            f"{units.text(value, kind)} is outside the usual {units.number(low, kind, 3)} to "
            f"{units.text(high, kind, 3)}; check the value and its unit."
        )
        if key in measures:
            notices.append(Notice("unusual-value", f"{key} ({measures[key]}): {message}", key))
        else:
            notices.append(Notice.on_key("unusual-value", key, message))
    return tuple(notices)
