"""What the parts of a beam share while they are built: the file, the section, the places and the faults."""

import math
from itertools import accumulate

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import Problem
from frpbeam.model.input.build_section import build_section
from frpbeam.model.input.schema import BarsTable, BeamFile, LoadTable, StirrupsTable
from frpbeam.model.loads import Bearing
from frpbeam.model.notice import Notice
from frpbeam.model.section import RECTANGLE, Section
from frpbeam.model.units import Units


class Builder:
    """What the parts of a beam share while they are built from a file's tables.

    A part records its faults here and goes on, so that all of them are reported at once. A table that failed
    the schema is None in `file`, and `section` is None if it could not be built.
    """

    def __init__(self, file: BeamFile, problems: list[Problem], has_beam: bool) -> None:
        self.file = file
        self.problems = problems
        self.notices: list[Notice] = []
        self.has_beam = has_beam  # whether a [beam] table was given, even a faulty one
        self.units = Units(file.units or "SI")
        self.nodes: list[float] = []  # the ends of the spans
        if file.beam and file.beam.spans:
            self.nodes = list(accumulate(file.beam.spans, initial=0.0))
        self.places = list(self.nodes)  # every place along the beam that has been named so far
        self.section: Section | None = None
        if file.section:
            self.section = build_section(file.section, self.fault)
        self.is_slab = self._is_slab()

    def fault(self, key: str, message: str) -> None:
        """Record an input error, to be raised later with all the others.

        `key` names the beam file's key that is at fault, such as "bars[1].depth".
        """
        self.problems.append(Problem(key, message))

    def add_faces(self, bearings: tuple[Bearing, ...]) -> None:
        """Record the positions of the supports' faces, so that a load or a bar can end exactly at a face.

        `bearings` are the supports from left to right. Later positions within 0.001 mm are moved onto a face.
        """
        for x, bearing in zip(self.nodes, bearings):
            if bearing.width:
                self.places += [x - bearing.width / 2, x + bearing.width / 2]

    def _is_slab(self) -> bool:
        """Say whether the member is a strip of a slab, and not a beam. `check.member` decides, if given.

        Else a strip is a rectangle with its bars given by spacing and no stirrups, which carries only its own
        width of load. It must also be flat, or a metre wide, or loaded per area of its own face.
        """
        file, section = self.file, self.section
        if file.check and file.check.member:
            return file.check.member == "slab"
        if not section or section.shape != RECTANGLE or file.stirrups:
            return False
        if not file.bars or not all(bars and bars.spacing for bars in file.bars):
            return False
        loads = [load for load in file.loads if load]
        if any((load.tributary_width or 0) > section.width + SAME_PLACE for load in loads):
            return False
        is_loaded_per_area = any(load.pressure is not None and not load.tributary_width for load in loads)
        return section.width >= min(section.height, 1000) or is_loaded_per_area

    def place(self, key: str, x: float) -> float:
        """Return a position `x`, in mm from the left end, snapped to any known position within 0.001 mm.

        Known positions are the ends of the spans, the supports' faces, and every earlier result of this
        method. A position that is off the beam is still returned, and an input error is recorded for the beam
        file's `key`, such as "loads[1].at".
        """
        x = next((known for known in self.places if abs(known - x) <= SAME_PLACE), x)
        self.places.append(x)
        if not self.has_beam:
            self.fault(key, "is a place along the beam; add [beam] with its spans")
        elif self.nodes and not 0 <= x <= self.nodes[-1]:
            at, length = (self.units.text(value, "position", 7) for value in (x, self.nodes[-1]))
            self.fault(key, f"{at} is off the beam; give a place from 0 to {length}")
        return x

    def extent(self, key: str, table: BarsTable | StirrupsTable | LoadTable) -> tuple[float, float]:
        """Return where an entry of bars, stirrups or load starts and ends, in mm from the beam's left end.

        That is at the `table`'s "from" and "to", or else at the ends of the beam; with no spans, the right
        end is infinite. Faults are recorded under the entry's `key`, such as "bars[1]", and are not raised.
        """
        length = self.nodes[-1] if self.nodes else math.inf
        start, end = 0.0, length
        if table.start is not None:
            start = self.place(f"{key}.from", table.start)
        if table.end is not None:
            end = self.place(f"{key}.to", table.end)
        if end <= start <= length:
            self.fault(f"{key}.to", 'must lie beyond "from"')
        return start, end
