"""The summary of a section, with the axial force that it carries."""

from collections.abc import Iterator

from ..analysis.section import SectionAnalysis
from .analysis_summary import section_summary
from .blocks import Block, Grid


def loaded_section_summary(result: SectionAnalysis) -> Iterator[Block]:
    heading, basis, grid, *rest = section_summary(result)
    if result.axial and isinstance(grid, Grid):
        units = result._beam.units
        name = units.heading(f"Axial {'compression' if result.axial > 0 else 'tension'}", "force")
        row = [name, *[units.number(abs(result.axial), "force")] * (len(grid.headers) - 1)]
        grid = grid._replace(rows=[row, *grid.rows])
    yield from (heading, basis, grid, *rest)
