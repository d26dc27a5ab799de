"""Plain checks on a designed beam, and an exhaustive search. They use only the public functions."""

from itertools import pairwise, product
from typing import NamedTuple

import frpbeam

OPEN_TO_BARS = {"embedment", "side-bars", "flange-bars", "transverse-bars"}  # requirements
GAP = 25.0
DIAMETER = {"#3": 9.5, "#4": 12.7, "#5": 15.9, "#6": 19.1, "#7": 22.2, "#8": 25.4}
AREA = {"#3": 71, "#4": 129, "#5": 199, "#6": 284, "#7": 387, "#8": 510}
KG_PER_MM3 = 2.1e-6


def faults_of(beam):
    """Why a designed beam, loaded afresh, is not fit to issue."""
    beam = frpbeam.load(beam.to_dict())
    check = frpbeam.check_beam(beam)
    found = [f"fails {each.id}" for each in check.checks if not each.passed]
    found += [f"leaves {each.id} open" for each in check.requirements if each.id in OPEN_TO_BARS]
    found += [f"{bar.mark} is too long" for bar in frpbeam.detail_beam(beam).bars if _is_long(bar, beam)]
    return found + clashes(beam)


def _is_long(bar, beam):
    return bar.length > beam.stock_length + 1


def clashes(beam):
    """Bars need 25 mm between them, across and between rows, inside the stirrups. Two that lap may touch."""
    inset = beam.file.section.cover + max((each.diameter for each in beam.stirrups), default=0)
    stops, found = sorted({x for bar in beam.layers for x in (bar.start, bar.end)}), []
    for x in ((a + b) / 2 for a, b in pairwise(stops)):
        rows = []
        for bar in sorted((bar for bar in beam.layers if bar.start < x < bar.end), key=lambda bar: bar.depth):
            if rows and bar.depth - rows[-1][0].depth < (bar.diameter + rows[-1][0].diameter) / 2:
                rows[-1].append(bar)
            else:
                rows.append([bar])
        edges = [[bar.depth + side * bar.diameter / 2 for bar in row for side in (-1, 1)] for row in rows]
        if edges and (min(edges[0]) < inset - 0.01 or max(edges[-1]) > beam.section.height - inset + 0.01):
            found.append(f"a bar is in the cover at {x:.0f}")
        if any(min(lower) - max(upper) < GAP - 0.01 for upper, lower in pairwise(edges)):
            found.append(f"two rows clash at {x:.0f}")
        if any(_width_taken(row, inset) > beam.section.width + 0.01 for row in rows):
            found.append(f"a row is too wide at {x:.0f}")
    return found


def _width_taken(row, inset):
    is_strip = all(bar.spacing for bar in row)
    leaving = sum(a.count for a in row if any(a.start < b.start and a.end < b.end for b in row))
    arriving = sum(b.count for b in row if any(a.start < b.start and a.end < b.end for a in row))
    gaps = sum(bar.count for bar in row) - min(leaving, arriving) - (not is_strip)
    return sum(bar.count * bar.diameter for bar in row) + gaps * GAP + 2 * inset * (not is_strip)


def price(beam):
    """By the manual's default prices, in kg of straight bar."""
    bars = frpbeam.detail_beam(beam).bars
    return sum(3 + 0.5 * bar.count + bar.weight * (1 + (bar.shape != "straight")) for bar in bars)


def exhaustive(document):
    """The least price of a simple span, symmetrically loaded, 300 mm wide and up to 450 mm deep.

    It tries every size and count of bars in one row, with up to half of them stopped at any 100 mm step,
    and every stirrup size with one spacing, or with a wider one from any stirrup to its mirror image.
    Stirrups hang from two #3 bars.
    """
    span = float(document["beam"]["spans"][0].split()[0])
    best, every = float("inf"), sorted(_links(document, span), key=lambda links: -links.least)
    for least, bars in sorted(_bars(document, span), key=lambda option: option[0]):
        failed = []
        for links in every:
            if least + links.least < best and not any(links.is_within(other) for other in failed):
                hangers = [{"material": "frp", "size": "#3", "count": 2, "face": "top"}] if links.size else []
                beam = frpbeam.load(document | {"bars": [*bars, *hangers], "stirrups": links.tables(span)})
                faults = {each.id for each in frpbeam.check_beam(beam).checks if not each.passed}
                if not faults:
                    best = min(best, price(beam))
                elif any(not id.startswith(("shear", "stirrup", "cut-off")) for id in faults):
                    failed.append(links._replace(close=0, wide=0, end=span))  # no spacing mends that
                else:
                    failed.append(links)
    return best


class Links(NamedTuple):
    """At the `close` spacing up to `end` from each support. `least` is a price that they cannot be under."""

    least: float
    size: str | None
    close: float = 0
    wide: float = 0
    end: float = 0

    def is_within(self, other):
        """Whether they are nowhere closer than the other."""
        reaches_no_further = self.end <= other.end or self.close >= other.wide
        is_wider = self.close >= other.close and self.wide >= other.wide
        return self.size == other.size and is_wider and reaches_no_further

    def tables(self, span):
        zones = (
            (self.close, 0, self.end),
            (self.wide, self.end, span - self.end),
            (self.close, span - self.end, span),
        )
        return [
            {
                "material": "frp",
                "size": self.size,
                "spacing": f"{spacing} mm",
                "from": f"{a} mm",
                "to": f"{b} mm",
            }
            for spacing, a, b in zones
            if self.size and a < b
        ]


def _bars(document, span):
    """Each with a price that it cannot be under."""

    def entry(size, count, start=0.0):
        extent = {"from": f"{start:g} mm", "to": f"{span - start:g} mm"} if start else {}
        least = 3 + count * (0.5 + AREA[size] * (span - 2 * start) * KG_PER_MM3)
        return least, {"material": "frp", "size": size, "count": count, "face": "bottom"} | extent

    sizes = document["design"]["sizes"]
    for size, count in product(sizes, range(2, 7)):
        cost, through = entry(size, count)
        yield cost, [through]
        for other, more, start in product(sizes, range(1, 7 - count), range(100, int(span / 2) - 400, 100)):
            fits = count * (DIAMETER[size] + GAP) + more * (DIAMETER[other] + GAP) < 230  # in a width of 300
            if fits and more * AREA[other] <= count * AREA[size] and not (count % 2 and more % 2):
                added_cost, added = entry(other, more, start)
                yield cost + added_cost, [through, added]


def _links(document, span):
    width, height = (float(document["section"][key].split()[0]) - 80 for key in ("width", "height"))
    mark_and_hangers = 3 + 2 * (0.5 + AREA["#3"] * span * KG_PER_MM3)  # they may share a mark with others
    spacings = range(75, int(height + 80) // 2 + 1, 25)
    yield Links(0.0, None)
    for size, close in product(document["design"]["stirrup_sizes"], spacings):
        each = 0.5 + 2 * AREA[size] * (2 * (width + height) + 8 * DIAMETER[size]) * KG_PER_MM3
        yield Links(mark_and_hangers + each * (span - 500) / close, size, close, close)
        for wide, end in product(spacings, range(250 + 2 * close, int(span / 2), close)):
            if wide > close:
                count = 2 * (end - 250) / close + (span - 2 * end) / wide
                yield Links(mark_and_hangers + each * count, size, close, wide, end)
