"""Concrete beams and one-way slabs reinforced with FRP bars. Results are in N, mm and MPa.

The names in `__all__` are the public interface. Submodules are not, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.1.0"

# The module that defines each public name. It is imported when the name is first used.
_HOMES = {
    "analysis.member.analyse": ("BeamAnalysis", "analyse_beam"),
    "analysis.check": ("CodeCheck", "CodeComparison", "check_beam", "compare_codes"),
    "analysis.member.comparisons": ("deflection",),
    "analysis.interaction": ("Interaction", "interaction"),
    "analysis.section.analyse": ("SectionAnalysis", "analyse_section", "moment_curvature"),
    "analysis.service.analyse": ("ServiceAnalysis", "analyse_service"),
    "files.beam_file": ("load", "save"),
    "mechanics.section.curve": ("MomentCurvature",),
    "methods.arrays": ("capacity", "effective_inertia", "list_methods", "shear_strength"),
    "model.beam": ("Beam",),
    "model.errors": ("ConvergenceError", "InputError"),
    "model.notice": ("Notice",),
    "model.input.editor_schema": ("json_schema",),
    "report.output": ("plot", "write_drawing", "write_report", "write_table"),
    "studies.batch.run": ("run_batch",),
    "studies.batch.design": ("BatchDesign",),
    "studies.batch.rows": ("Batch",),
    "design.choose": ("Design", "design_beam"),
    "detailing.detail": ("Detail", "detail_beam"),
    "studies.reliability.analyse": ("Reliability", "analyse_reliability"),
    "studies.sweep": ("Sweep", "run_sweep"),
    "studies.validation.validate": ("Validation", "validate"),
}
__all__ = [
    "Batch",
    "BatchDesign",
    "Beam",
    "BeamAnalysis",
    "CodeCheck",
    "CodeComparison",
    "ConvergenceError",
    "Design",
    "Detail",
    "InputError",
    "Interaction",
    "MomentCurvature",
    "Notice",
    "Reliability",
    "SectionAnalysis",
    "ServiceAnalysis",
    "Sweep",
    "Validation",
    "analyse_beam",
    "analyse_reliability",
    "analyse_section",
    "analyse_service",
    "capacity",
    "check_beam",
    "compare_codes",
    "deflection",
    "design_beam",
    "detail_beam",
    "effective_inertia",
    "interaction",
    "json_schema",
    "list_methods",
    "load",
    "moment_curvature",
    "plot",
    "run_batch",
    "run_sweep",
    "save",
    "shear_strength",
    "validate",
    "write_drawing",
    "write_report",
    "write_table",
]

if TYPE_CHECKING:
    from frpbeam.analysis.check import CodeCheck, CodeComparison, check_beam, compare_codes
    from frpbeam.analysis.interaction import Interaction, interaction
    from frpbeam.analysis.member.analyse import BeamAnalysis, analyse_beam
    from frpbeam.analysis.member.comparisons import deflection
    from frpbeam.analysis.section.analyse import SectionAnalysis, analyse_section, moment_curvature
    from frpbeam.analysis.service.analyse import ServiceAnalysis, analyse_service
    from frpbeam.design.choose import Design, design_beam
    from frpbeam.detailing.detail import Detail, detail_beam
    from frpbeam.files.beam_file import load, save
    from frpbeam.mechanics.section.curve import MomentCurvature
    from frpbeam.methods.arrays import capacity, effective_inertia, list_methods, shear_strength
    from frpbeam.model.beam import Beam
    from frpbeam.model.errors import ConvergenceError, InputError
    from frpbeam.model.input.editor_schema import json_schema
    from frpbeam.model.notice import Notice
    from frpbeam.report.output import plot, write_drawing, write_report, write_table
    from frpbeam.studies.batch.design import BatchDesign
    from frpbeam.studies.batch.rows import Batch
    from frpbeam.studies.batch.run import run_batch
    from frpbeam.studies.reliability.analyse import Reliability, analyse_reliability
    from frpbeam.studies.sweep import Sweep, run_sweep
    from frpbeam.studies.validation.validate import Validation, validate
else:

    def __getattr__(name: str) -> object:
        """Return a public name, importing its module on first use so that a command starts quickly."""
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
