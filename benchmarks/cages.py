"""Plain checks on a designed beam, and an exhaustive search. They use only the file and the public functions."""

from itertools import pairwise, product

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
    """The least price of a simple span, symmetrically loaded, up to 450 mm deep, with two #3 top bars.

    It tries every size and count of bars in one row, with one group that stops at any 100 mm step, and every
    stirrup size with one spacing, or with a wider one from any stirrup to its mirror image.
    """
    span = float(document["beam"]["spans"][0].split()[0])
    options = sorted(
        (
            (bars[0] + links[0], bars[1], links[1])
            for bars, links in product(_bars(document, span), _links(document, span))
        ),
        key=lambda option: option[0],
    )
    best, hopeless = float("inf"), set()
    for least, bars, links in options:
        if least >= best:
            break
        if _key(bars, links) in hopeless:
            continue
        hangers = {"material": "frp", "size": "#3", "count": 2, "face": "top"}
        beam = frpbeam.load(document | {"bars": [*bars, hangers], "stirrups": links})
        failed = {each.id.split("-")[0] for each in frpbeam.check_beam(beam).checks if not each.passed}
        if not failed:
            best = min(best, price(beam))
        elif failed - {"shear", "stirrup", "cut"}:  # no spacing of these stirrups mends that
            hopeless.add(_key(bars, links))
    return best


def _key(bars, links):
    return repr(bars), links[0]["size"]


def _bars(document, span):
    """Each with a price that it cannot be under."""

    def entry(size, count, start=0.0):
        extent = {"from": f"{start:g} mm", "to": f"{span - start:g} mm"} if start else {}
        least = 3 + count * (0.5 + AREA[size] * (span - 2 * start) * KG_PER_MM3)
        return least, {"material": "frp", "size": size, "count": count, "face": "bottom"} | extent

    sizes = document["design"]["sizes"]
    hangers = 3 + 2 * (0.5 + AREA["#3"] * span * KG_PER_MM3)
    for size, count in product(sizes, range(2, 6)):
        cost, through = entry(size, count)
        yield hangers + cost, [through]
        for other, more, start in product(sizes, range(1, 6 - count), range(100, int(span / 2) - 400, 100)):
            if not (count % 2 and more % 2):
                added_cost, added = entry(other, more, start)
                yield hangers + cost + added_cost, [through, added]


def _links(document, span):
    width, height = (float(document["section"][key].split()[0]) - 80 for key in ("width", "height"))

    def zone(size, spacing, start=0.0, end=span):
        extent = {"from": f"{start:g} mm", "to": f"{end:g} mm"}
        return {"material": "frp", "size": size, "spacing": f"{spacing} mm"} | extent

    for size in document["design"]["stirrup_sizes"]:
        each = 0.5 + 2 * AREA[size] * (2 * (width + height) + 8 * DIAMETER[size]) * KG_PER_MM3
        spacings = range(75, int(height + 80) // 2 + 1, 25)
        for spacing in spacings:
            yield 3 + each * span / spacing, [zone(size, spacing)]
            for wider, end in product(spacings, range(50 + 2 * spacing, int(span / 2), spacing)):
                if wider > spacing:
                    zones = (spacing, 0, end), (wider, end, span - end), (spacing, span - end, span)
                    count = 2 * end / spacing + (span - 2 * end) / wider
                    yield 3 + each * count, [zone(size, *values) for values in zones]
