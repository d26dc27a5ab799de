"""Values that are possible but are more likely a slip of unit or of finger."""

from .beam import Layer, Section
from .schema import BeamFile
from .units import Units

_BAR_MODULUS = {
    "glass": (20e3, 90e3),
    "basalt": (30e3, 100e3),
    "aramid": (35e3, 150e3),
    "carbon": (80e3, 650e3),
    "steel": (160e3, 230e3),
}


def likely_slips(
    file: BeamFile, section: Section, layers: tuple[Layer, ...], spans: tuple[float, ...]
) -> tuple[str, ...]:
    concrete, settings = file.concrete, file.analysis
    usual: list[tuple[str, float | None, float, float, str]] = [
        ("concrete.fc", concrete.fc, 12, 150, "stress"),
        ("concrete.modulus", concrete.modulus, 10e3, 65e3, "modulus"),
        ("concrete.tensile_strength", concrete.tensile_strength, 0.5, 0.25 * concrete.fc, "stress"),
        ("concrete.unit_weight", concrete.unit_weight, 14e-6, 30e-6, "unit_weight"),
        ("section.width", section.width, 50, 5000, "length"),
        ("section.height", section.height, 50, 4000, "length"),
        ("analysis.crushing_strain", settings.crushing_strain, 0.002, 0.006, "ratio"),
    ]
    for name, material in file.materials.items():
        usual.append((f"materials.{name}.modulus", material.modulus, *_BAR_MODULUS[material.type], "modulus"))
        usual.append((f"materials.{name}.strength", material.strength, 200, 4500, "stress"))
    for number, span in enumerate(spans, 1):
        usual.append((f"beam.spans[{number}]", span, 100, 60 * section.height, "position"))
    for number, layer in enumerate(layers, 1):
        usual.append(
            (f"bars[{number}] (total area)", layer.area, section.area / 5000, section.area / 10, "area")
        )
    units = Units(file.units)
    return tuple(
        f"{key}: {units.text(value, kind)} is outside the usual {units.number(low, kind, 3)} to "
        f"{units.text(high, kind, 3)}; check the value and its unit."
        for key, value, low, high, kind in usual
        if value is not None and not low <= value <= high
    )
