"""The force method for a nonlinear beam: Newton's method on the redundant moments, under rising load.

A cell's curvature is the initial one and M/EI of the uncracked section, plus an excess for each way of
bending, read from its zone's curve at the shifted moment. The excess is integrated exactly along the cell.
"""

import math
from typing import Any, NamedTuple

from frpbeam.mechanics.kernels.jit import inlined, inner, kernel
from frpbeam.model.result import Array

# Columns of Model.cells
LINE_FIXED, LINE_SCALED, FLEXIBILITY, SHEAR_CRACKING, SHEAR_FLEXIBILITY, INITIAL_CURVATURE = range(6)
# Columns of Model.limits
CRACKING, STRENGTH, IS_SHIFTED = range(3)
# Rows of Work.supports. The Jacobian is a band: entry (i, j) is in row _DIAGONAL + j - i, and column i.
BAND = 3
_GAP, _STEP, _START, _SAVED = range(4)
_DIAGONAL = 4 + BAND
SUPPORT_ROWS = _DIAGONAL + BAND + 1
# Rows of Model.springs, after the band of their flexibility
GAP_FIXED, GAP_SCALED = 2 * BAND + 1, 2 * BAND + 2


class Model(NamedTuple):
    """A cell runs from its point to the next. Where the moment may jump, a place has two points."""

    x: Array  # of each point
    point: Any  # at the start of each cell
    ends: Any  # the first cell of each span, and one past the last
    faces: Any  # the points at the two faces of each span
    redundants: Any  # at the left and the right end of each span; for none, a spare one that stays zero
    springs: Array  # what the supports' own movement adds to the gaps, by redundant
    band: int  # how many neighbours each redundant has on a side
    fixed: Array  # released moments of the self-weight
    scaled: Array  # and of the loads that grow
    cells: Array
    zone: Any  # for each cell, its sagging and its hogging table
    bounds: Any  # where each table starts in `tables`
    tables: Array  # rows: moment, excess curvature, slope to the next row
    limits: Array
    shift: Array  # sagging and hogging


class Work(NamedTuple):
    moments: Array  # the redundants, and the spare one
    supports: Array
    nodes: (
        Array  # by point: moment; then, for each bending, the shifted moment and where in the span it is from
    )
    hints: Any  # the table row at which each cell last began
    strains: Array  # of each cell: rotation, its lever, and shear displacement
    usage: Array  # of each cell, for each bending: the share used of the strength


class Cases(NamedTuple):
    """Loads that stand still, a row for each case; `moments` come as guesses and leave solved."""

    fixed: Array
    line: Array
    gaps: Array
    moments: Array
    strains: Array


@inlined
def _walk(tables: Array, first: int, last: int, row: int, a: float, b: float) -> Any:
    """Integrate the excess as the moment runs from a to b while t runs from 0 to 1.

    Gives the integrals of the excess times 1 and t, of its slope times 1, t and t², and a's row.
    """
    while row < last and a >= tables[row + 1, 0]:
        row += 1
    while row > first and a < tables[row, 0]:
        row -= 1
    start, t, per_moment = row, 0.0, 1 / (b - a)
    i0 = i1 = j0 = j1 = j2 = 0.0
    while True:
        if row < last and b > tables[row + 1, 0]:
            until, move = (tables[row + 1, 0] - a) * per_moment, 1
        elif row > first and b < tables[row, 0]:
            until, move = (tables[row, 0] - a) * per_moment, -1
        else:
            until, move = 1.0, 0
        width, middle, slope = until - t, (until + t) * 0.5, tables[row, 2]
        excess = (tables[row, 1] + slope * (a + (b - a) * middle - tables[row, 0])) * width
        spread, weight = width * width * (1 / 12), slope * width
        i0 += excess
        i1 += excess * middle + weight * (b - a) * spread
        j0 += weight
        j1 += weight * middle
        j2 += weight * (middle * middle + spread)
        if move == 0:
            return i0, i1, j0, j1, j2, start
        row, t = row + move, until


@inner
def _shift_moments(model: Model, nodes: Array, span: int, start: int, stop: int) -> None:
    """At each point of a span, the largest moment of each sign within the shift, and its place.

    Only the moments between its faces count, and a point inside a support takes that of the face.
    """
    first, last = model.faces[span, 0], model.faces[span, 1]
    x = model.x
    for side in range(2):
        sign = 1.0 - 2 * side
        reach = model.shift[side]
        low = first
        high = first
        for i in range(first, last + 1):
            most, place = sign * nodes[0, i], x[i]
            if reach > 0:
                while x[low] < x[i] - reach:
                    low += 1
                while high < last and x[high + 1] <= x[i] + reach:
                    high += 1
                for j in range(low, high + 1):
                    if sign * nodes[0, j] > most:
                        most, place = sign * nodes[0, j], x[j]
                for inside, outside, edge in ((low, low - 1, x[i] - reach), (high, high + 1, x[i] + reach)):
                    if first <= outside <= last:
                        rise = sign * (nodes[0, outside] - nodes[0, inside])
                        moment = sign * nodes[0, inside] + rise * (edge - x[inside]) / (
                            x[outside] - x[inside]
                        )
                        if moment > most:
                            most, place = moment, edge
            nodes[1 + 2 * side, i] = most
            nodes[2 + 2 * side, i] = (place - x[start]) / (x[stop] - x[start])
    for row in range(1, 5):
        for i in range(start, first):
            nodes[row, i] = nodes[row, first]
        for i in range(last + 1, stop + 1):
            nodes[row, i] = nodes[row, last]


@inner
def _truss(start: float, end: float, cracking: float) -> tuple[float, float]:
    """The mean over a cell of the shear beyond `cracking`, and the share of the cell that is beyond it."""
    low, high = min(start, end) - cracking, max(start, end) - cracking
    if high <= 0:
        return 0.0, 0.0
    share = 1.0 if low >= 0 else high / (high - low)
    return share * (high + max(low, 0.0)) * 0.5, share


@inner
def _start_from_springs(model: Model, work: Work, load: float) -> float:
    """Set the gaps and their Jacobian to what the supports' own movement gives; and say how much that is."""
    count, movement = len(work.moments) - 1, 0.0
    for s in range(count):
        gap = model.springs[GAP_FIXED, s] + load * model.springs[GAP_SCALED, s]
        movement += abs(gap)
        for offset in range(max(-model.band, -s), min(model.band + 1, count - s)):
            work.supports[_DIAGONAL + offset, s] = model.springs[BAND + offset, s]
            gap += model.springs[BAND + offset, s] * work.moments[s + offset]
        work.supports[_GAP, s] = gap
    return movement


@inner
def _assemble(model: Model, work: Work, load: float) -> Any:
    """Fill the rotation gaps and their Jacobian.

    Gives the largest shares used of the cracking moment and of the strength, the displacement that
    works with the loads, and the total rotation.
    """
    x = model.x
    cells = model.cells
    nodes = work.nodes
    supports = work.supports
    limits = model.limits
    cracked = used = displacement = 0.0
    rotation, spare = _start_from_springs(model, work, load), len(work.moments) - 1
    for s in range(len(model.ends) - 1):
        first, last = model.point[model.ends[s]], model.point[model.ends[s + 1] - 1] + 1
        at_left, at_right = model.redundants[s, 0], model.redundants[s, 1]
        per_length = 1 / (x[last] - x[first])
        gradient = (work.moments[at_right] - work.moments[at_left]) * per_length
        for n in range(first, last + 1):
            redundant = work.moments[at_left] + gradient * (x[n] - x[first])
            nodes[0, n] = model.fixed[n] + load * model.scaled[n] + redundant
        _shift_moments(model, nodes, s, first, last)
        whole = right = slips = shear_slope = k00 = k10 = k01 = k11 = 0.0  # k: slope x weight x cause
        for i in range(model.ends[s], model.ends[s + 1]):
            n = model.point[i]
            dx, a, b = x[n + 1] - x[n], nodes[0, n], nodes[0, n + 1]
            along, step = (x[n] - x[first]) * per_length, dx * per_length
            line = cells[i, LINE_FIXED] + load * cells[i, LINE_SCALED]
            bulge, weight = line * dx * dx * (1 / 12), dx * cells[i, FLEXIBILITY]
            initial = dx * cells[i, INITIAL_CURVATURE]
            turn = weight * ((a + b) * 0.5 + bulge) + initial
            lever = weight * (a * (1 / 6) + b * (1 / 3) + bulge * 0.5) + initial * 0.5
            k00 += weight
            k10 += weight * (along + step * 0.5)
            k01 += weight * (along + step * 0.5)
            k11 += weight * (along * (along + step) + step * step * (1 / 3))
            vertex = (
                (a + b) * 0.5 + 1.5 * bulge + (b - a) ** 2 / (24 * bulge)
                if abs(b - a) < 6 * abs(bulge)
                else a
            )
            for side in range(2):
                sign, table = 1.0 - 2 * side, model.zone[i, side]
                p, q, p_from, q_from = sign * a, sign * b, along, along + step
                if limits[table, IS_SHIFTED]:
                    p, q = nodes[1 + 2 * side, n], nodes[1 + 2 * side, n + 1]
                    p_from, q_from = nodes[2 + 2 * side, n], nodes[2 + 2 * side, n + 1]
                work.usage[i, side] = max(p, q, sign * vertex) / limits[table, STRENGTH]
                # An open crack turns at once: skipping a cell that it reaches makes the gap jump.
                if work.usage[i, side] <= 0 and max(p, q) + sign * bulge <= 0:
                    continue
                if model.faces[s, 0] <= n < model.faces[s, 1]:
                    cracked = max(cracked, max(sign * a, sign * b, sign * vertex) / limits[table, CRACKING])
                    used = max(used, work.usage[i, side])
                else:
                    work.usage[i, side] = 0.0
                i0, i1, j0, j1, j2, work.hints[i, side] = _walk(
                    model.tables,
                    model.bounds[table],
                    model.bounds[table + 1] - 1,
                    work.hints[i, side],
                    p + sign * bulge,
                    q + sign * bulge,
                )
                turn, lever = turn + sign * dx * i0, lever + sign * dx * i1
                cause0 = p_from * j0 + (q_from - p_from) * j1
                cause1 = p_from * j1 + (q_from - p_from) * j2
                k00 += dx * j0
                k10 += dx * (along * j0 + step * j1)
                k01 += dx * cause0
                k11 += dx * (along * cause0 + step * cause1)
            slip = 0.0
            if cells[i, SHEAR_FLEXIBILITY] > 0:
                start = (b - a) / dx + line * dx * 0.5
                end = (b - a) / dx - line * dx * 0.5
                up = _truss(start, end, cells[i, SHEAR_CRACKING])
                down = _truss(-start, -end, cells[i, SHEAR_CRACKING])
                slip = (up[0] - down[0]) * dx * cells[i, SHEAR_FLEXIBILITY]
                shear_slope += (up[1] + down[1]) * dx * cells[i, SHEAR_FLEXIBILITY] * per_length * per_length
            work.strains[0, i] = turn
            work.strains[1, i] = lever
            work.strains[2, i] = slip
            whole = whole + turn
            right = right + turn * along + lever * step
            slips = slips + slip * per_length
            scaled = model.scaled[n]
            displacement += turn * scaled + (lever + slip / dx) * (model.scaled[n + 1] - scaled)
            rotation += abs(turn)
        supports[_GAP, at_left] += whole - right - slips
        supports[_GAP, at_right] += right + slips
        supports[_DIAGONAL, at_left] += k00 - k10 - k01 + k11 + shear_slope
        supports[_DIAGONAL, at_right] += k11 + shear_slope
        if at_left != spare and at_right != spare:
            supports[_DIAGONAL + 1, at_left] += k01 - k11 - shear_slope
            supports[_DIAGONAL - 1, at_right] += k10 - k11 - shear_slope
    return cracked, used, displacement, rotation / len(model.ends)


@inner
def _newton_step(supports: Array, count: int, band: int, only: int) -> None:
    """Solve the banded system. With `only` at 0 or 1, move just the even or the odd redundants."""
    for s in range(count):
        supports[_STEP, s] = -supports[_GAP, s]
        if only >= 0:
            supports[_STEP, s] *= (s % 2 == only) / supports[_DIAGONAL, s]
    if only >= 0:
        return
    for s in range(count):
        for below in range(1, min(band + 1, count - s)):
            factor = supports[_DIAGONAL - below, s + below] / supports[_DIAGONAL, s]
            supports[_STEP, s + below] -= factor * supports[_STEP, s]
            for across in range(1, min(band + 1, count - s)):
                supports[_DIAGONAL + across - below, s + below] -= factor * supports[_DIAGONAL + across, s]
    for s in range(count - 1, -1, -1):
        for across in range(1, min(band + 1, count - s)):
            supports[_STEP, s] -= supports[_DIAGONAL + across, s] * supports[_STEP, s + across]
        supports[_STEP, s] /= supports[_DIAGONAL, s]


@inner
def _equilibrium(model: Model, work: Work, load: float, tolerance: float) -> Any:
    """Close the gaps, starting from `work.moments`. Gives `_assemble`'s values, as NaN on failure."""
    supports, count = work.supports, len(work.moments) - 1
    low = high = below = above = first = share = 0.0
    searches, steps = -1, 0  # searches along the current Newton step
    while steps < 400:
        state = _assemble(model, work, load)
        worst = along = 0.0
        for s in range(count):
            worst = max(worst, abs(supports[_GAP, s]))
            along += supports[_GAP, s] * supports[_STEP, s]
        # Where a shifted moment is nearly level, rounding can make the gap jump across a tight tolerance.
        allowed = tolerance if steps < 60 else max(tolerance, 1e-6)
        if worst <= allowed * state[3] + 1e-17:  # a beam may be left straight
            return state
        if 0 <= searches < 40 and (along > -0.3 * first or (searches and along < 0.3 * first)):
            if along > 0:
                high, above = share, along
            else:
                low, below = share, along
            searches += 1
            share = low + (high - low) * (below / (below - above) if searches % 2 else 0.5)
        else:
            _newton_step(supports, count, model.band, steps % 3 - 1 if steps > 30 else -1)
            first = 0.0
            for s in range(count):
                supports[_START, s] = work.moments[s]
                first += supports[_GAP, s] * supports[_STEP, s]
            low = 0.0
            below = first
            share = 1.0
            searches = 0 if first < 0 else -1
            steps = steps + 1
        for s in range(count):
            work.moments[s] = supports[_START, s] + share * supports[_STEP, s]
    return math.nan, math.nan, math.nan, math.nan


@kernel
def solve(model: Model, work: Work, load: float, tolerance: float) -> Any:
    return _equilibrium(model, work, load, tolerance)


@kernel
def solve_each(model: Model, work: Work, cases: Cases) -> bool:
    """Each case takes the place of the model's fixed loads in turn. False if one does not converge."""
    for case in range(len(cases.fixed)):
        for n in range(len(model.x)):
            model.fixed[n] = cases.fixed[case, n]
        for i in range(len(model.point)):
            model.cells[i, LINE_FIXED] = cases.line[case, i]
        for s in range(len(work.moments) - 1):
            model.springs[GAP_FIXED, s], work.moments[s] = cases.gaps[case, s], cases.moments[case, s]
        if math.isnan(_equilibrium(model, work, 0.0, 1e-7)[0]):
            return False
        for s in range(len(work.moments) - 1):
            cases.moments[case, s] = work.moments[s]
        for row in range(3):
            for i in range(len(model.point)):
                cases.strains[row, case, i] = work.strains[row, i]
    return True


@kernel
def reach(model: Model, work: Work, limit: int, guess: float, most: float) -> float:
    """The load factor, up to `most`, at which the cracking moment or the strength is reached."""
    low = 0.0
    below = 0.0
    high = math.inf
    above = 0.0
    side = 0
    load = 0.0
    previous = 0.0
    for attempt in range(300):
        for s in range(len(work.moments)):
            work.moments[s] *= load / previous if previous else 0.0 if attempt == 0 else 1.0
        excess = _equilibrium(model, work, load, 1e-9)[limit] - 1
        previous = load
        if math.isnan(excess):
            break
        if abs(excess) < 1e-9 or (load == 0 and excess > 0) or (load >= most and excess < 0):
            return load
        if high - low < 1e-9 * low:
            return load
        if excess > 0:
            below *= 0.5 if side > 0 else 1.0  # the Illinois rule
            high, above, side = load, excess, 1
        elif high == math.inf:
            ahead = 1.02 * excess * (load - low) / (below - excess) if excess > below else load
            low = load
            below = excess
            load = min(load + min(ahead, load) if load else guess, most)
            continue
        else:
            above *= 0.5 if side < 0 else 1.0
            low, below, side = load, excess, -1
        load = (low + high) * 0.5 if attempt % 8 == 7 else low + (high - low) * below / (below - above)
    return math.nan


@inner
def _extrapolated(loads: Array, moments: Array, last: int, s: int, load: float) -> float:
    """Along the parabola through the last three steps."""
    if last == 0:
        return moments[0, s]
    slope = (moments[last, s] - moments[last - 1, s]) / (loads[last] - loads[last - 1])
    if last > 1:
        earlier = (moments[last - 1, s] - moments[last - 2, s]) / (loads[last - 1] - loads[last - 2])
        slope += (slope - earlier) * (load - loads[last - 1]) / (loads[last] - loads[last - 2])
    return moments[last, s] + slope * (load - loads[last])


@kernel
def follow(
    model: Model, work: Work, cracking: float, failure: float, loads: Array, moments: Array, strains: Array
) -> Any:
    """Step from zero to `failure`, in shorter steps where the curve bends. `work` starts at failure.

    Gives the count of points (0 if one did not converge), and any lower load that already fails.
    """
    count, cells = len(work.moments) - 1, len(model.point)
    tolerance = 0.002 * abs(_equilibrium(model, work, failure, 1e-9)[2])
    for s in range(count):
        work.supports[_SAVED, s], work.moments[s] = work.moments[s], 0.0
    longest = failure / 32
    n, load, step, before, rate = 0, 0.0, longest, 0.0, 0.0
    while True:
        _, used, displacement, _ = _equilibrium(model, work, load, 1e-5)
        if math.isnan(used) or used > 1 + 1e-4:
            return 0, load if used > 1 else math.nan
        bend = abs(displacement - before - rate * (load - loads[n - 1])) if n > 1 else 0.0
        if bend > 2 * tolerance and step > longest / 12 and n < len(loads) - 40:
            step *= 0.5
        else:
            rate = (displacement - before) / (load - loads[n - 1]) if n else 0.0
            before = displacement
            loads[n] = load
            for s in range(count):
                moments[n, s] = work.moments[s]
            for row in range(3):
                for i in range(cells):
                    strains[row, n, i] = work.strains[row, i]
            n += 1
            if load == failure:
                return n, math.nan
            step = min(2 * step, longest) if bend < tolerance * 0.5 or n >= len(loads) - 40 else step
        target = cracking if loads[n - 1] < cracking else failure
        load = target if loads[n - 1] + 1.2 * step > target else loads[n - 1] + step
        for s in range(count):
            guess = _extrapolated(loads, moments, n - 1, s, load)
            work.moments[s] = work.supports[_SAVED, s] if load == failure else guess
