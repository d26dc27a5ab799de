"""The force method for a nonlinear beam: Newton's method on the redundant moments, under rising load.

A cell's curvature is its initial curvature, plus M/EI of the uncracked section, plus an excess for sagging
and one for hogging. The excess is read from the table of the cell's zone at the shifted moment, which is the
largest moment within the tension shift, and is integrated exactly along the cell. A gap is the relative
rotation at a redundant, which compatibility must close. Units are N and mm.
"""

import math
from typing import NamedTuple

from frpbeam.mechanics.kernels.jit import inlined, inner, kernel
from frpbeam.model.result import Array, Indices

# Columns of Model.cells
LINE_FIXED, LINE_SCALED, FLEXIBILITY, SHEAR_CRACKING, SHEAR_FLEXIBILITY, INITIAL_CURVATURE = range(6)
# Columns of Model.limits
CRACKING, STRENGTH, IS_SHIFTED = range(3)
# Rows of Work.supports: the gaps, the Newton step, the redundants at the start of that step and at failure,
# and the Jacobian. The Jacobian is a band: entry (i, j) is in row _DIAGONAL + j - i, and column i.
BAND = 3
_GAP, _STEP, _START, _SAVED = range(4)
_DIAGONAL = 4 + BAND
SUPPORT_ROWS = _DIAGONAL + BAND + 1
# Rows of Model.springs, after the band of their flexibility
GAP_FIXED, GAP_SCALED = 2 * BAND + 1, 2 * BAND + 2


# The largest ratios of a moment to the cracking moment and to the strength, the displacement that does work
# with the growing loads, and the total rotation for each end of a span.
_Response = tuple[float, float, float, float]


class Model(NamedTuple):
    """A beam as the solver reads it: its cells, supports, loads and tables of curvature.

    A cell runs from its point to the next. Where the moment may jump, a place has two points.
    """

    x: Array  # the place of each point
    point: Indices  # the point at the start of each cell
    ends: Indices  # the first cell of each span, and one past the last
    faces: Indices  # the points at the two faces of each span
    redundants: Indices  # at the left and the right end of each span; for none, a spare one that stays zero
    springs: Array  # what the supports' own movement adds to the gaps, by redundant
    band: int  # how many neighbours each redundant has on a side
    fixed: Array  # at each point, the released moment of the self-weight
    scaled: Array  # at each point, the released moment of the loads that grow
    cells: Array  # a row for each cell; the columns are named above
    zone: Indices  # for each cell, its sagging and its hogging table
    bounds: Indices  # where each table starts in `tables`
    tables: Array  # each row has a moment, the excess curvature, and its slope to the next row
    limits: Array  # a row for each table; the columns are named above
    shift: Array  # the tension shift in sagging and in hogging


class Work(NamedTuple):
    """The arrays that the solver writes to. After a solution, they hold the state of the beam.

    `nodes` has a column for each point. Row 0 is the moment. Rows 1 and 2 are the shifted sagging moment and
    where it comes from, as a share of the span. Rows 3 and 4 are the same for hogging.
    """

    moments: Array  # the redundants, and the spare one
    supports: Array  # a column for each redundant; the rows are named above
    nodes: Array
    hints: Indices  # the table row at which each cell last began
    strains: Array  # of each cell: its rotation, the first moment of that, and its shear displacement
    usage: Array  # of each cell, for each bending: the moment as a share of the strength


class Cases(NamedTuple):
    """Load cases of constant size for `solve_each`, with a row for each case, and their results."""

    fixed: Array  # the released moment at each point
    line: Array  # the load per length on each cell
    gaps: Array  # what the supports' own movement opens at each redundant
    moments: Array  # the redundants: guesses on the way in, and the solution on the way out
    strains: Array  # the result, as `Work.strains`, with the cases along its second axis


@inlined
def _integrate_excess(
    tables: Array, first: int, last: int, row: int, a: float, b: float
) -> tuple[float, float, float, float, float, int]:
    """Integrate the excess curvature along a cell, as the moment runs from a to b and t from 0 to 1.

    The table is the rows `first` to `last`, and `row` is a guess at the row of a. Return the integrals of the
    excess times 1 and t (i0, i1), those of its slope times 1, t and t² (j0, j1, j2), and the row of a.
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
    """Store, at each point of a span, the largest moment of each sign within the shift, and its place.

    Only the moments between the span's faces count, and a point inside a support takes the moment at the
    face. `start` and `stop` are the span's first and last points.
    """
    first, last = model.faces[span, 0], model.faces[span, 1]
    x = model.x
    for side in range(2):
        sign = 1.0 - 2 * side
        shift = model.shift[side]
        low = first
        high = first
        for i in range(first, last + 1):
            largest, place = sign * nodes[0, i], x[i]
            if shift > 0:
                while x[low] < x[i] - shift:
                    low += 1
                while high < last and x[high + 1] <= x[i] + shift:
                    high += 1
                for j in range(low, high + 1):
                    if sign * nodes[0, j] > largest:
                        largest, place = sign * nodes[0, j], x[j]
                # The moment at each end of the shift is interpolated between two points.
                for inside, outside, edge in ((low, low - 1, x[i] - shift), (high, high + 1, x[i] + shift)):
                    if first <= outside <= last:
                        rise = sign * (nodes[0, outside] - nodes[0, inside])
                        run = x[outside] - x[inside]
                        moment = sign * nodes[0, inside] + rise * (edge - x[inside]) / run
                        if moment > largest:
                            largest, place = moment, edge
            nodes[1 + 2 * side, i] = largest
            nodes[2 + 2 * side, i] = (place - x[start]) / (x[stop] - x[start])
    _hold_inside_supports(nodes, start, first, last, stop)


@inlined
def _hold_inside_supports(nodes: Array, start: int, first: int, last: int, stop: int) -> None:
    """Give the points of a span beyond its faces, `first` and `last`, the shifted moments of those faces."""
    for row in range(1, 5):
        for i in range(start, first):
            nodes[row, i] = nodes[row, first]
        for i in range(last + 1, stop + 1):
            nodes[row, i] = nodes[row, last]


@inner
def _shear_beyond_cracking(start: float, end: float, cracking: float) -> tuple[float, float]:
    """Return the mean over a cell of the shear beyond `cracking`, and the share of the cell beyond it.

    `start` and `end` are the shears at the cell's two ends.
    """
    low, high = min(start, end) - cracking, max(start, end) - cracking
    if high <= 0:
        return 0.0, 0.0
    share = 1.0 if low >= 0 else high / (high - low)
    return share * (high + max(low, 0.0)) * 0.5, share


@inner
def _start_from_springs(model: Model, work: Work, load: float) -> float:
    """Set the gaps and their Jacobian to what the supports' own movement gives, and return its size."""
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
def _assemble(model: Model, work: Work, load: float) -> _Response:
    """Fill in the gaps and their Jacobian at a load factor, and return the beam's `_Response`.

    This is the solver's innermost loop, and is kept in one piece for speed.
    """
    x = model.x
    cells = model.cells
    nodes = work.nodes
    supports = work.supports
    limits = model.limits
    cracking_ratio = strength_ratio = displacement = 0.0
    rotation, spare = _start_from_springs(model, work, load), len(work.moments) - 1
    for span in range(len(model.ends) - 1):
        first, last = model.point[model.ends[span]], model.point[model.ends[span + 1] - 1] + 1
        at_left, at_right = model.redundants[span, 0], model.redundants[span, 1]
        per_length = 1 / (x[last] - x[first])
        gradient = (work.moments[at_right] - work.moments[at_left]) * per_length
        for n in range(first, last + 1):
            redundant = work.moments[at_left] + gradient * (x[n] - x[first])
            nodes[0, n] = model.fixed[n] + load * model.scaled[n] + redundant
        _shift_moments(model, nodes, span, first, last)
        span_rotation = right_rotation = shear_rotation = shear_slope = 0.0
        # kij integrates the tangent flexibility x (place in the span)^i x (place the moment comes from)^j.
        k00 = k10 = k01 = k11 = 0.0
        for i in range(model.ends[span], model.ends[span + 1]):
            n = model.point[i]
            # The uncracked cell. Its end moments are a and b, and its load adds `bulge` to their mean.
            dx, a, b = x[n + 1] - x[n], nodes[0, n], nodes[0, n + 1]
            along, step = (x[n] - x[first]) * per_length, dx * per_length
            line = cells[i, LINE_FIXED] + load * cells[i, LINE_SCALED]
            bulge, weight = line * dx * dx * (1 / 12), dx * cells[i, FLEXIBILITY]
            initial = dx * cells[i, INITIAL_CURVATURE]
            cell_rotation = weight * ((a + b) * 0.5 + bulge) + initial
            first_moment = weight * (a * (1 / 6) + b * (1 / 3) + bulge * 0.5) + initial * 0.5
            k00 += weight
            k10 += weight * (along + step * 0.5)
            k01 += weight * (along + step * 0.5)
            k11 += weight * (along * (along + step) + step * step * (1 / 3))
            vertex = a  # the top of the moment's parabola, if that lies within the cell
            if abs(b - a) < 6 * abs(bulge):
                vertex = (a + b) * 0.5 + 1.5 * bulge + (b - a) ** 2 / (24 * bulge)
            # The excess curvature in sagging, then in hogging, under the shifted end moments p and q.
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
                if model.faces[span, 0] <= n < model.faces[span, 1]:
                    cracking_ratio = max(
                        cracking_ratio, max(sign * a, sign * b, sign * vertex) / limits[table, CRACKING]
                    )
                    strength_ratio = max(strength_ratio, work.usage[i, side])
                else:
                    work.usage[i, side] = 0.0
                i0, i1, j0, j1, j2, work.hints[i, side] = _integrate_excess(
                    model.tables,
                    model.bounds[table],
                    model.bounds[table + 1] - 1,
                    work.hints[i, side],
                    p + sign * bulge,
                    q + sign * bulge,
                )
                cell_rotation, first_moment = cell_rotation + sign * dx * i0, first_moment + sign * dx * i1
                cause0 = p_from * j0 + (q_from - p_from) * j1
                cause1 = p_from * j1 + (q_from - p_from) * j2
                k00 += dx * j0
                k10 += dx * (along * j0 + step * j1)
                k01 += dx * cause0
                k11 += dx * (along * cause0 + step * cause1)
            # The truss that carries the shear after diagonal cracking.
            shear_displacement = 0.0
            if cells[i, SHEAR_FLEXIBILITY] > 0:
                start = (b - a) / dx + line * dx * 0.5
                end = (b - a) / dx - line * dx * 0.5
                up = _shear_beyond_cracking(start, end, cells[i, SHEAR_CRACKING])
                down = _shear_beyond_cracking(-start, -end, cells[i, SHEAR_CRACKING])
                shear_displacement = (up[0] - down[0]) * dx * cells[i, SHEAR_FLEXIBILITY]
                shear_slope += (up[1] + down[1]) * dx * cells[i, SHEAR_FLEXIBILITY] * per_length * per_length
            work.strains[0, i] = cell_rotation
            work.strains[1, i] = first_moment
            work.strains[2, i] = shear_displacement
            span_rotation = span_rotation + cell_rotation
            right_rotation = right_rotation + cell_rotation * along + first_moment * step
            shear_rotation = shear_rotation + shear_displacement * per_length
            scaled = model.scaled[n]
            displacement += cell_rotation * scaled + (first_moment + shear_displacement / dx) * (
                model.scaled[n + 1] - scaled
            )
            rotation += abs(cell_rotation)
        supports[_GAP, at_left] += span_rotation - right_rotation - shear_rotation
        supports[_GAP, at_right] += right_rotation + shear_rotation
        supports[_DIAGONAL, at_left] += k00 - k10 - k01 + k11 + shear_slope
        supports[_DIAGONAL, at_right] += k11 + shear_slope
        if at_left != spare and at_right != spare:
            supports[_DIAGONAL + 1, at_left] += k01 - k11 - shear_slope
            supports[_DIAGONAL - 1, at_right] += k10 - k11 - shear_slope
    return cracking_ratio, strength_ratio, displacement, rotation / len(model.ends)


@inner
def _newton_step(supports: Array, count: int, band: int, only: int) -> None:
    """Store the Newton step on the redundants, by solving the banded system.

    With `only` at 0 or 1, the step moves just the even or the odd redundants. At -1 it moves them all.
    """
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
def _equilibrium(model: Model, work: Work, load: float, tolerance: float) -> _Response:
    """Close the gaps at a load factor, and return the beam's `_Response`; NaN if they will not close.

    Newton's method starts from `work.moments`. A step that overshoots is shortened by a line search on the
    slope, which is the dot product of the gaps and the step.
    """
    supports, count = work.supports, len(work.moments) - 1
    low = high = slope_low = slope_high = first_slope = share = 0.0
    searches, steps = -1, 0  # searches along the current Newton step, or -1 if none may be made
    while steps < 400:
        response = _assemble(model, work, load)
        widest_gap = slope = 0.0
        for s in range(count):
            widest_gap = max(widest_gap, abs(supports[_GAP, s]))
            slope += supports[_GAP, s] * supports[_STEP, s]
        # Where a shifted moment is nearly level, rounding can make the gap jump across a tight tolerance.
        allowed = tolerance if steps < 60 else max(tolerance, 1e-6)
        if widest_gap <= allowed * response[3] + 1e-17:  # a beam may be left straight
            return response
        overshoots = slope > -0.3 * first_slope
        falls_short = searches != 0 and slope < 0.3 * first_slope
        if 0 <= searches < 40 and (overshoots or falls_short):
            if slope > 0:
                high, slope_high = share, slope
            else:
                low, slope_low = share, slope
            searches += 1
            # False position and bisection take turns.
            within_bracket = slope_low / (slope_low - slope_high) if searches % 2 else 0.5
            share = low + (high - low) * within_bracket
        else:
            # If convergence is slow, the steps move all, the even and the odd redundants in turn.
            only = steps % 3 - 1 if steps > 30 else -1
            _newton_step(supports, count, model.band, only)
            first_slope = 0.0
            for s in range(count):
                supports[_START, s] = work.moments[s]
                first_slope += supports[_GAP, s] * supports[_STEP, s]
            low = 0.0
            slope_low = first_slope
            share = 1.0
            searches = 0 if first_slope < 0 else -1
            steps = steps + 1
        for s in range(count):
            work.moments[s] = supports[_START, s] + share * supports[_STEP, s]
    return math.nan, math.nan, math.nan, math.nan


@kernel
def solve(model: Model, work: Work, load: float, tolerance: float) -> _Response:
    """Solve the nonlinear beam at the load factor `load`, and leave its moments and strains in `work`.

    Four values are returned: the largest ratios of a moment to the cracking moment and to the strength, the
    displacement that does work with the growing loads, and the total rotation for each end of a span. All are
    NaN if the solution does not converge. `tolerance` is on the errors of compatibility at the redundant
    moments, as a share of that rotation.
    """
    return _equilibrium(model, work, load, tolerance)


@kernel
def solve_each(model: Model, work: Work, cases: Cases) -> bool:
    """Solve the beam under each load case, store the results in `cases`, and say whether all converged.

    The results are each case's redundant support moments, and the deformation of each cell along the beam.
    The solver stops at the first case that does not converge. Each case overwrites the model's fixed loads in
    turn, and `work` is working space.
    """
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
    """Return the load factor at which some section first cracks, or first reaches its bending strength.

    `limit` chooses which: `CRACKING` or `STRENGTH`. The factor goes from zero to `guess`, rises until the
    limit is bracketed, and is then found by false position. The result is 0 if the constant loads alone pass
    the limit, the factor `most` if the limit is not reached by then, and NaN if the search fails. `work` is
    left with the beam's solution at the result.
    """
    low, excess_low = 0.0, 0.0
    high, excess_high = math.inf, 0.0
    last_moved = 0  # which end of the bracket: -1 for the low one, and 1 for the high one
    load = previous = 0.0
    for attempt in range(300):
        growth = 0.0 if attempt == 0 else 1.0  # of the redundants, for a first guess at this load
        if previous:
            growth = load / previous
        for s in range(len(work.moments)):
            work.moments[s] *= growth
        excess = _equilibrium(model, work, load, 1e-9)[limit] - 1
        previous = load
        if math.isnan(excess):
            break
        is_out_of_range = (load == 0 and excess > 0) or (load >= most and excess < 0)
        if abs(excess) < 1e-9 or is_out_of_range or high - low < 1e-9 * low:
            return load
        if excess > 0:
            excess_low *= 0.5 if last_moved > 0 else 1.0  # the Illinois rule
            high, excess_high, last_moved = load, excess, 1
        elif high == math.inf:
            # Go a little past where the secant meets the limit, but no more than double the load.
            ahead = 1.02 * excess * (load - low) / (excess_low - excess) if excess > excess_low else load
            low, excess_low = load, excess
            next_load = load + min(ahead, load) if load else guess
            load = min(next_load, most)
            continue
        else:
            excess_high *= 0.5 if last_moved < 0 else 1.0
            low, excess_low, last_moved = load, excess, -1
        if attempt % 8 == 7:
            load = (low + high) * 0.5
        else:
            load = low + (high - low) * excess_low / (excess_low - excess_high)
    return math.nan


@inner
def _extrapolated(loads: Array, moments: Array, last: int, s: int, load: float) -> float:
    """Return a guess at redundant `s` under a new load, from the parabola through the last three steps."""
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
) -> tuple[int, float]:
    """Trace the beam from zero load to the load factor `failure`, in shorter steps where the curve bends.

    One step lands on the load factor `cracking`. `work` comes in holding the solution at failure. For each
    step, `loads` gets the load factor, `moments` the redundant support moments, and `strains` the deformation
    of each cell along the beam (as `Work.strains`, with the steps on the second axis).

    Return the number of steps, and NaN. If a lower load already fails, return 0 and that load factor. If a
    step does not converge, return 0 and NaN.
    """
    count, cells = len(work.moments) - 1, len(model.point)
    tolerance = 0.002 * abs(_equilibrium(model, work, failure, 1e-9)[2])
    for s in range(count):
        work.supports[_SAVED, s], work.moments[s] = work.moments[s], 0.0
    longest_step = failure / 32
    n, load, step, last_displacement, rate = 0, 0.0, longest_step, 0.0, 0.0
    while True:
        _, strength_ratio, displacement, _ = _equilibrium(model, work, load, 1e-5)
        if math.isnan(strength_ratio) or strength_ratio > 1 + 1e-4:
            return 0, load if strength_ratio > 1 else math.nan
        off_line = 0.0  # how far the displacement is from the line through the last two steps
        if n > 1:
            off_line = abs(displacement - last_displacement - rate * (load - loads[n - 1]))
        if off_line > 2 * tolerance and step > longest_step / 12 and n < len(loads) - 40:
            step *= 0.5
        else:
            rate = (displacement - last_displacement) / (load - loads[n - 1]) if n else 0.0
            last_displacement = displacement
            loads[n] = load
            for s in range(count):
                moments[n, s] = work.moments[s]
            for row in range(3):
                for i in range(cells):
                    strains[row, n, i] = work.strains[row, i]
            n += 1
            if load == failure:
                return n, math.nan
            if off_line < tolerance * 0.5 or n >= len(loads) - 40:  # 40 of the longest steps reach failure
                step = min(2 * step, longest_step)
        target = cracking if loads[n - 1] < cracking else failure
        load = target if loads[n - 1] + 1.2 * step > target else loads[n - 1] + step
        for s in range(count):
            guess = _extrapolated(loads, moments, n - 1, s, load)
            work.moments[s] = work.supports[_SAVED, s] if load == failure else guess
