"""Law 3: measured in the drawing, every gap, cover, spacing, lap and length is the one that was checked.

Run `python tests/support/drawing_law.py FIRST LAST` to try a range of seeds.
"""

import math
import random
import re
import sys
from collections import Counter
from functools import lru_cache, reduce
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np
import random_jobs
import shaped_jobs
from drawn_bars import EXACT, Measured, clear_height, length_in
from helpers import changed
from shapely import LineString, Point

import frpbeam
from frpbeam.checks.run import all_checks
from frpbeam.methods.terms import steps
from frpbeam.report.drafting.primitives import labels_of

LEAST_GAP = 25.0  # between bars, and between rows: KDS 14 20 50, 4.2.2
_CHORD = 0.009  # of a bend's radius: how far inside it the chords of a drawn arc lie, 1 - cos 7.5°
_MEASURED = {"bar-fit", "layer-gap", "crack-control", "slab-spacing", "cover", "development"}
_KEY_OR_COMMAND = re.compile(r"`|--[a-z]|\b[a-z]+_[a-z]+|\b[a-z]+\[\d+\]|\b[a-z]{3,}\.[a-z]{2,}|frpbeam")


def law_3_faults(seed: int) -> list[str]:
    """Return what breaks the law in the design of a random job, and in typed variants of that design."""
    design = design_of(seed)
    if design is None:
        return []
    documents = {"design": design, **typed_variants(design, random.Random(seed))}
    return [
        f"seed {seed}, {name}: {fault}"
        for name, document in documents.items()
        for fault in drawing_faults(frpbeam.load(document))
    ]


def job_of(seed):
    """Return a job with no bars. Every third has a shape other than a rectangle or a tee."""
    if seed % 3 == 2:
        return shaped_jobs.random_job(seed // 3)[0]
    return random_jobs.continuous_beam(seed) if seed % 12 == 0 else random_jobs.random_job(seed)


@lru_cache(maxsize=1)
def design_of(seed):
    """Return the designed file of a job; None if the job is refused, or no bars will do."""
    try:
        design = frpbeam.design_beam(frpbeam.load(job_of(seed)))
    except frpbeam.InputError:
        return None
    return design.beam.to_dict() if design.best else None


def typed_variants(document, draw):
    """Return a designed file as a user might have typed it, with something left out."""
    beam, entries = frpbeam.load(document), document["bars"]
    supports = [
        {key: value for key, value in each.items() if key != "embedment"} if isinstance(each, dict) else each
        for each in document["beam"].get("supports", ())
    ]
    stock = {"stock_length": f"{max(min(0.8 * beam.length, beam.stock_length), 6000):.0f} mm"}
    variants = {
        "no laps": changed(document, bars=_unlapped(entries, beam.layers), design=stock),
        "no embedments": changed(document, beam={"supports": supports or None}),
    }
    if len(entries) > 1:
        variants["bars removed"] = changed(document, bars=draw.sample(entries, len(entries) - 1))
    return variants


def _unlapped(entries, layers):
    """Return the entries, with like bars that overlap end to end joined into one."""
    joined = []
    for entry, layer in sorted(zip(entries, layers), key=lambda pair: pair[1].start):
        for number, (first, last) in enumerate(joined):
            is_alike = (last.diameter, last.depth, last.count) == (layer.diameter, layer.depth, layer.count)
            if is_alike and last.start < layer.start < last.end < layer.end:
                hooks = {(True, True): "both", (True, False): "left", (False, True): "right"}
                has_left = first.get("hooks") in ("left", "both")
                whole = changed(first, to=entry.get("to"), hooks=hooks.get((has_left, layer.hooks[1])))
                joined[number] = whole, layer
                break
        else:
            joined.append((entry, layer))
    return [entry for entry, _ in joined]


def drawing_faults(beam) -> list[str]:
    """Return what breaks the law in one beam. The bars of a beam that does not pass need not fit."""
    detail = frpbeam.detail_beam(beam)
    drawn = Measured(detail)
    faults = [
        *_verdict_faults(beam, detail),
        *_word_faults(drawn),
        *_listed_section_faults(drawn, detail),
        *_schedule_faults(drawn, detail),
        *_moving_bar_faults(drawn, detail),
    ]
    if detail.check_passed:
        check = frpbeam.check_beam(detail._beam)
        if not check.passed:
            faults.append(f"the bars as drawn fail {check.governing.id}")
        worked = list(workings_of(check))
        faults += [*_length_faults(drawn, check, worked), *_hook_faults(drawn, detail)]
        faults += _stirrup_spacing_faults(drawn, beam)
        for section in drawn.sections:
            in_section = (
                *_overlap_faults(section, drawn),
                *_cover_faults(section, detail._beam, worked),
                *_gap_faults(section, beam, worked),
                *_spacing_faults(section, drawn, check, worked),
                *_side_bar_faults(section, beam),
            )
            faults += (f"section {section.name}: {fault}" for fault in in_section)
    return list(dict.fromkeys(faults))


class Working(NamedTuple):
    """One rule at one place, with the values of its steps by their symbols."""

    id: str
    at: float
    bending: str | None
    values: dict[str, float]


def workings_of(check):
    """Yield the steps of the check's rules on geometry, at every place where it applies them."""
    case, tracing_code = check._context, check.checks[0]._code
    with np.errstate(all="ignore"):
        for trial in all_checks(case, None):
            if any(outcome.id in _MEASURED for outcome in trial.run(case.code)):
                for outcome in trial.run(tracing_code):
                    values = {term.name: float(term) for term in steps(outcome.demand, outcome.capacity)}
                    yield Working(outcome.id, trial.at, trial.bending, values)


def _verdict_faults(beam, detail):
    try:
        passed = frpbeam.check_beam(beam).passed
    except frpbeam.InputError:
        passed = None
    if detail.check_passed is not passed:
        yield f"check says {passed}, and detail says {detail.check_passed}: {detail.warnings[:1]}"


def _word_faults(drawn):
    for label in (label for view in drawn.drawing.views for label in labels_of(view.items)):
        if _KEY_OR_COMMAND.search(label.text):
            yield f"the drawing names a key or a command: {label.text}"


def _listed_section_faults(drawn, detail):
    """Hold `detail.sections` to the circles of the drawing."""
    if not np.allclose(*([each.at for each in sections] for sections in (drawn.sections, detail.sections))):
        yield "the sections are not listed where they are drawn"
    for section, listed in zip(drawn.sections, detail.sections):
        top = section.concrete.bounds[3]
        unmatched = list(section.dots)
        for bar in listed.bars:
            place = bar.across, top - bar.depth, bar.diameter
            if dot := next((dot for dot in unmatched if math.dist(dot[:3], place) < EXACT), None):
                unmatched.remove(dot)
        if unmatched or len(listed.bars) != len(section.dots):
            yield f"section {section.name} is not listed as it is drawn"


def _schedule_faults(drawn, detail):
    """Hold the bars, their callouts and their dimensions to each other, and to the schedule."""
    rows, counts = {row.mark: row for row in detail.bars}, Counter()
    for bar in drawn.pulled:
        row = rows[bar.mark]
        counts[bar.mark] += bar.bars
        # A hook takes 4 diameters from the straight part, turns on 3.5, and has a tail of 12.
        cut_length = bar.end - bar.start + sum(bar.hooks) * (3.5 * math.pi / 2 + 12 - 4) * row.diameter
        if abs(cut_length - row.length) > 1 or abs(bar.length - row.length) > drawn.rounding + 1:
            yield f"{bar.callout} measures {cut_length:.1f}, and is scheduled as {row.length:.1f}"
        is_flagged = any("IN ONE PIECE" in text for text in detail.warnings)
        if cut_length > detail._beam.stock_length + 1 and not is_flagged:
            yield f"{bar.callout} is longer than the stock length"
    for mark, count in counts.items():
        if count != rows[mark].count and "transverse" not in rows[mark].use:
            yield f"{count} of {mark} are drawn, and {rows[mark].count} are scheduled"
    for left, right, text in drawn.dimensions:
        if abs(length_in(text) - (right - left)) > drawn.rounding + EXACT:
            yield f"the dimension {text} measures {right - left:.1f}"
    bent = [
        row for row in detail.bars if row.use in ("stirrups", "links") or row.shape in ("stirrup", "loop")
    ]
    sides = [(row.dimensions["A"], row.dimensions["B"]) for row in bent]
    sides += [(row.dimensions["B"], row.dimensions["A"]) for row in bent if row.shape == "tie"]
    has_long_tails = any("tails are longer" in text for text in detail.warnings)
    for outline in (outline for section in drawn.sections for outline in section.outlines):
        slack = 1.0 if outline.centre_line.is_closed else outline.diameter  # an open end has no thickness
        is_turned = has_long_tails and not outline.centre_line.is_closed
        if not (is_turned or any(np.allclose(outline.outside, each, atol=slack) for each in sides)):
            yield "a stirrup is drawn {:.1f} by {:.1f}, and none is scheduled so".format(*outline.outside)


def _moving_bar_faults(drawn, detail):
    """Every section that cuts a bar must show it in the same place. A slab shows only a sample."""
    for bar in () if detail._beam.is_slab else drawn.pulled:
        cutting = [each for each in detail.sections if bar.start < each.at < bar.end]
        places = [Counter((x.across, x.depth) for x in each.bars if x.mark == bar.mark) for each in cutting]
        if places and reduce(Counter.__and__, places).total() < bar.bars:
            yield f"{bar.callout} is not in the same place in every section"
    for section in () if detail._beam.is_slab else drawn.sections:
        count = sum(bar.bars for bar in drawn.pulled if bar.start - 1e-6 <= section.at <= bar.end + 1e-6)
        if count != len(section.dots):
            yield f"section {section.name} shows {len(section.dots)} bars, and cuts {count}"


def _length_faults(drawn, check, worked):
    """Hold the ends of the main bars, and their laps, to those that the check took."""
    main = [bar for bar in drawn.pulled if bar.is_main]
    checked = [(piece.start, piece.end) for piece in check._context.cage.pieces]
    ends = [(bar.start, bar.end) for bar in main]
    for own, others, fault in ((ends, checked, "not checked"), (checked, ends, "not drawn")):
        for start, end in own:
            if not any(math.dist((start, end), other) < 0.1 for other in others):
                yield f"bars from {start:.0f} to {end:.0f} are {fault}"
    for left, right in drawn.laps:
        starts = any(abs(bar.start - left) < EXACT for bar in drawn.pulled)
        if not (starts and any(abs(bar.end - right) < EXACT for bar in drawn.pulled)):
            yield f"the lap from {left:.0f} to {right:.0f} is not between the ends of two bars"
    for each in (each for each in worked if "l_lap" in each.values):
        lengths = [lap[1] - lap[0] for lap in drawn.laps if min(abs(x - each.at) for x in lap) < 0.1]
        if not any(abs(length - each.values["l_b"]) < 0.1 for length in lengths):
            yield f"the lap at {each.at:.0f} is checked as {each.values['l_b']:.0f}, and drawn as {lengths}"
    beam = check._beam
    for edge, tip in ((0, min(ends)[0]), (-1, max(end for _, end in ends))):
        clear = (tip - beam.nodes[edge]) * (1 if edge == 0 else -1)
        if not beam.bearings[edge].holds and clear < beam.file.section.cover - EXACT:
            yield f"the bars stop {clear:.1f} from a free end"


def _hook_faults(drawn, detail):
    """No hook may run into a bar of another row that is in line with it."""
    diameters, height = {row.mark: row.diameter for row in detail.bars}, detail._beam.section.height
    solids = []
    for points in drawn.bar_lines:
        for bar in (bar for bar in drawn.pulled if bar.is_main):
            radius = diameters[bar.mark] / 2
            ends = bar.start + radius * bar.hooks[0], bar.end - radius * bar.hooks[1]
            if math.dist(ends, (points[0][0], points[-1][0])) < EXACT:
                level = max(pairwise(points), key=lambda pair: pair[1][0] - pair[0][0])[0][1]
                across = _places_across(bar, height - level, detail)
                bends = [part for part, has in zip((points[:8], points[-8:]), bar.hooks) if has]
                solids.append((bar.mark, radius, level, across, points, bends))
    for (mark, r1, y1, across, _, bends), (other, r2, y2, beside, points, _) in permutations(solids, 2):
        is_in_line = any(abs(a - b) < r1 + r2 - EXACT for a in across for b in beside)
        is_near = any(LineString(bend).distance(LineString(points)) < r1 + r2 - 0.5 for bend in bends)
        if is_in_line and is_near and abs(y1 - y2) > LEAST_GAP and not _is_warned_of(mark, detail):
            yield f"the hooks of {mark} run into {other}"


def _places_across(bar, depth, detail):
    """Return the places that a pulled-out bar has in every section that cuts it."""
    places = [
        {x.across for x in section.bars if x.mark == bar.mark and abs(x.depth - depth) < 15}
        for section in detail.sections
        if bar.start < section.at < bar.end
    ]
    return set.intersection(*places) if places else set()


def _is_warned_of(mark, detail):
    return any(re.search(rf"\b{mark}\b.*\bhook", text) for text in detail.warnings)


def _stirrup_spacing_faults(drawn, beam):
    for left, right in pairwise(drawn.stirrups):
        zone = beam.stirrups_at((left + right) / 2)
        if zone and not any(left < node < right for node in beam.nodes) and right - left > zone.spacing + 0.1:
            yield f"stirrups at {left:.0f} are {right - left:.1f} apart, and checked at {zone.spacing:.1f}"


def _overlap_faults(section, drawn):
    """Bars may touch only in a lap, and no bar may run into a stirrup or its bend."""
    is_in_a_lap = any(left - 1e-6 <= section.at <= right + 1e-6 for left, right in drawn.laps)
    for one, other in combinations(section.dots, 2):
        clear = one.clear_of(other)
        if clear < -EXACT or (clear < EXACT and not is_in_a_lap):
            yield f"the bars at {_place(one)} and {_place(other)} are {clear:.1f} clear"
    for dot in section.dots:
        for line, diameter in section.outlines:
            clear = line.distance(Point(dot[:2])) - (dot.diameter + diameter) / 2
            if clear < -_CHORD * 3.5 * diameter - EXACT:
                yield f"the bar at {_place(dot)} runs {-clear:.1f} into a stirrup"


def _place(dot):
    return f"({dot.x:.0f}, {dot.y:.0f})"


def _cover_faults(section, beam, worked):
    """Hold the cover to the file's, and to the least that the check took. A slab has no sides."""
    _, bottom, _, top = section.concrete.bounds

    def cover(shape, diameter):
        if beam.is_slab:
            return min(shape.bounds[1] - bottom, top - shape.bounds[3]) - diameter / 2
        inside = 1 if section.concrete.contains(shape) else -1
        return inside * section.concrete.boundary.distance(shape) - diameter / 2

    checked = min((each.values["c_n"] - 0.5 for each in worked if each.id == "cover"), default=0.0)
    for dot in section.dots:
        least = max(beam.file.section.cover, checked * dot.is_main)
        if (clear := cover(Point(dot[:2]), dot.diameter)) < least - 0.5:
            yield f"the bar at {_place(dot)} has {clear:.1f} of cover, not {least:.1f}"
    for outline in section.outlines:
        if (clear := cover(*outline)) < max(beam.file.section.cover, checked) - 0.5:
            yield f"a stirrup has {clear:.1f} of cover"


def _gap_faults(section, beam, worked):
    """Hold the gaps in and between rows to the code, and to the steps of the check at this very section."""
    fits = [each for each in worked if each.id in ("bar-fit", "layer-gap") and each.at <= section.at + 1e-6]
    here = [each for each in fits if each.at == max(fit.at for fit in fits)]
    least_gap, rows = max(LEAST_GAP, 4 / 3 * beam.file.check.aggregate_size), section.rows
    for row in rows:
        if (gap := min(section.gaps(row), default=math.inf)) < max(
            least_gap, *(x.diameter for x in row)
        ) - 0.05:
            yield f"bars {row[0].y:.0f} up are {gap:.1f} clear of each other"
    between = [clear_height(lower, upper) for lower, upper in pairwise(rows)]
    if min(between, default=math.inf) < LEAST_GAP - 0.05:
        yield f"two rows are {min(between):.1f} clear of each other"
    across = [gap for row in rows for gap in section.gaps(row)]
    for id, gaps in (("bar-fit", across), ("layer-gap", [gap for gap in between if gap < 4 * LEAST_GAP])):
        checked = [each.values["g"] for each in here if each.id == id and {"g", "g_min"} <= set(each.values)]
        drawn_gap, checked_gap = min(gaps, default=math.inf), min(checked, default=math.inf)
        is_sample = beam.is_slab and id == "bar-fit"  # the least gap may lie outside the strip
        if drawn_gap < checked_gap - EXACT or (gaps and drawn_gap > checked_gap + EXACT and not is_sample):
            yield f"{id} took a gap of {checked_gap:.1f}, and {drawn_gap:.1f} is drawn"


def _spacing_faults(section, drawn, check, worked):
    """Hold the widest spacing of each outer row in tension to that of the rule on cracking."""
    _, _, _, top = section.concrete.bounds
    stops = [x for bar in drawn.pulled if bar.is_main for x in (bar.start, bar.end)]
    left = max((x for x in stops if x <= section.at), default=-math.inf)
    right = min((x for x in stops if x > section.at), default=math.inf)
    is_in_a_lap = any(start <= section.at <= end for start, end in drawn.laps)
    for bending, row in (("sagging", section.rows[0]), ("hogging", section.rows[-1])):
        rules = [x for x in worked if (x.id, x.bending) == ("crack-control", bending) and "s_b" in x.values]
        is_stretched = check._context.factored_moment(bending, section.at) > check._context.demands.negligible
        if not (rules and is_stretched and (row[0].y < top / 2) == (bending == "sagging")):
            continue
        spacing = section.widest_spacing(row)
        here = [rule.values["s_b"] for rule in rules if left + 1 < rule.at < right - 1]
        checked = max(here or [rule.values["s_b"] for rule in rules])
        # The check may take more: a lap as one bar, a bare corner, or the gap from one web to the next.
        may_be_wider = (
            is_in_a_lap or check._beam.is_slab or len(section.neighbours(row)) < max(len(row) - 1, 1)
        )
        may_be_wider = may_be_wider or checked < 2 * _widest_corner(section, row)
        if spacing > checked + EXACT or (here and spacing < checked - EXACT and not may_be_wider):
            yield f"crack control in {bending} took a spacing of {checked:.1f}, and {spacing:.1f} is drawn"


def _widest_corner(section, row):
    """Return how far the ends of a row are from the stirrups beside them, or else from the sides."""
    level = LineString([(-1e5, row[0].y), (1e5, row[0].y)])
    bounds = [level.intersection(outline.centre_line).bounds for outline in section.outlines]
    left = min((each[0] for each in bounds if each[0] < row[0].x), default=section.concrete.bounds[0])
    right = max((each[2] for each in bounds if each[2] > row[-1].x), default=section.concrete.bounds[2])
    return max(row[0].x - left, right - row[-1].x)


def _side_bar_faults(section, beam):
    """Hold the side bars of the leftmost face to the spacing that was checked."""
    if not beam.side_bars or beam.section.webs > 1:
        return
    web = beam.section.stems[0]
    dots = [dot for dot in section.dots if not dot.is_main and web.left < dot.x < (web.left + web.right) / 2]
    for lower, upper in pairwise(sorted(dot.y for dot in dots)):
        if upper - lower > beam.side_bars.spacing + EXACT:
            yield f"side bars are {upper - lower:.1f} apart, and checked at {beam.side_bars.spacing:.1f}"


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        print("\n".join(law_3_faults(seed)) or f"seed {seed}: no fault", flush=True)
