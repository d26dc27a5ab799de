"""What the parts of a beam share while they are built: the file, the section, the places and the faults."""

import math
from itertools import accumulate

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import Problem
from frpbeam.model.input.build_section import build_section
from frpbeam.model.input.schema import BarsTable, BeamFile, LoadTable, StirrupsTable
from frpbeam.model.loads import Bearing
from frpbeam.model.notice import Notice
from frpbeam.model.section import RECTANGLE
from frpbeam.model.units import Units


class Builder:
    """A part notes its faults here and goes on, so that all of them are reported at once."""

    def __init__(self, file: BeamFile, problems: list[Problem], has_beam: bool) -> None:
        self.file, self.problems, self.has_beam = file, problems, has_beam
        self.units = Units(file.units or "SI")
        self.nodes = list(accumulate(file.beam.spans, initial=0.0)) if file.beam and file.beam.spans else []
        self.places = list(self.nodes)
        self.notices: list[Notice] = []
        self.section = build_section(file.section, self.fault) if file.section else None
        self.is_slab = self._is_slab()

    def fault(self, key: str, message: str) -> None:
        self.problems.append(Problem(key, message))

    def add_faces(self, bearings: tuple[Bearing, ...]) -> None:
        """So that a load or a bar that ends at a support's face ends exactly there."""
        self.places += [
            x + side * b.width / 2 for x, b in zip(self.nodes, bearings) if b.width for side in (-1, 1)
        ]

    def _is_slab(self) -> bool:
        """A strip is flat, or a metre wide, or loaded per area of its own face; else it is a beam."""
        file, section = self.file, self.section
        if file.check and file.check.member:
            return file.check.member == "slab"
        if not (section and file.bars and all(t and t.spacing for t in file.bars)) or file.stirrups:
            return False
        by_pressure = any(t and t.pressure is not None and not t.tributary_width for t in file.loads)
        is_strip = section.width >= min(section.height, 1000) or by_pressure
        carries_more = any(t and (t.tributary_width or 0) > section.width + SAME_PLACE for t in file.loads)
        return is_strip and section.shape == RECTANGLE and not carries_more

    def place(self, key: str, x: float) -> float:
        x = next((known for known in self.places if abs(known - x) <= SAME_PLACE), x)
        self.places.append(x)
        if not self.has_beam:
            self.fault(key, "is a place along the beam; add [beam] with its spans")
        elif self.nodes and not 0 <= x <= self.nodes[-1]:
            at, length = (self.units.text(value, "position", 7) for value in (x, self.nodes[-1]))
            self.fault(key, f"{at} is off the beam; give a place from 0 to {length}")
        return x

    def extent(self, key: str, table: BarsTable | StirrupsTable | LoadTable) -> tuple[float, float]:
        start = 0.0 if table.start is None else self.place(f"{key}.from", table.start)
        whole = self.nodes[-1] if self.nodes else math.inf
        end = whole if table.end is None else self.place(f"{key}.to", table.end)
        if end <= start <= whole:
            self.fault(f"{key}.to", 'must lie beyond "from"')
        return start, end
