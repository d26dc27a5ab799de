"""Concrete beams and one-way slabs reinforced with FRP bars. Results are in N, mm and MPa.

The names in `__all__` are the public interface. Submodules are not, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

_HOMES = {
    "model.beam": ("Beam",),
    "model.errors": ("ConvergenceError", "InputError"),
    "model.schema": ("json_schema",),
    "files.beam_file": ("load", "save"),
    "mechanics.section": ("MomentCurvature",),
    "methods.arrays": ("capacity", "effective_inertia", "list_methods", "shear_strength"),
    "analysis.section": ("SectionAnalysis", "analyse_section", "moment_curvature"),
    "analysis.beam": ("BeamAnalysis", "analyse_beam"),
    "analysis.comparisons": ("deflection",),
}
__all__ = []


def __getattr__(name: str) -> Any:
    """Import on first use, so that a command loads only what it needs."""
    for module, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
