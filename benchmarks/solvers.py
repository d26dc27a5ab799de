"""The solvers beside OpenSees and two section libraries, in one run, and how they scale.

    python benchmarks/solvers.py

Each time is the best of several, from a loaded beam with no result kept.
"""

import timeit
import tracemalloc
from pathlib import Path

import _test_support  # noqa: F401
import numpy as np
import opensees
import peers
import references

import frpbeam


def best(run, repeat=7):
    run()
    number = max(int(0.1 / timeit.timeit(run, number=1)), 1)
    return min(timeit.repeat(run, number=number, repeat=repeat)) / number


def report(name, ours, theirs, error, their_error):
    print(
        f"{name:46} {1e3 * ours:8.4f} ms {1e3 * theirs:9.2f} ms {theirs / ours:8.0f}x   errors "
        f"{error:.3%}, {their_error:.3%}"
    )


def sections(ops):
    beam, exact = frpbeam.load(references.section()), references.SECTION_MOMENT
    ours = best(lambda: frpbeam.moment_curvature(beam))
    error = abs(frpbeam.moment_curvature(beam).moment[-1] / exact - 1)
    times = {}
    for name, run in (
        ("OpenSees", lambda: opensees.moment_curvature(ops, beam, references.SECTION_CURVATURE)[-1]),
        ("concreteproperties", peers.concreteproperties_curve),
        ("structuralcodes", peers.structuralcodes_curve),
    ):
        times[name] = best(run, 7 if name == "OpenSees" else 1)
        report(f"moment-curvature, against {name}", ours, times[name], error, abs(run() / exact - 1))
    return times["OpenSees"]


def members(ops):
    beam = frpbeam.load(references.equal_spans())
    exact = np.array([references.TWO_SPAN_LOAD, references.TWO_SPAN_DEFLECTION, references.TWO_SPAN_MOMENT])
    result = frpbeam.analyse_beam(beam)
    found = (
        result.failure.load_factor,
        np.interp(925, result.diagrams.x, result.diagrams.deflection),
        result.supports[1].moment,
    )
    errors = [np.abs(np.array(values) / exact - 1).max() for values in (found, opensees.two_spans(ops, beam))]
    theirs = best(lambda: opensees.two_spans(ops, beam))
    report(
        "two spans to failure, against OpenSees", best(lambda: frpbeam.analyse_beam(beam)), theirs, *errors
    )
    report(
        "  with every published method, as JSON",
        best(lambda: frpbeam.analyse_beam(beam).to_dict()),
        theirs,
        *errors,
    )


def capacities(their_time, count=1_000_000):
    def run(size):
        return frpbeam.capacity("kara-ashour-2012", **{key: values[:size] for key, values in given.items()})

    tracemalloc.start()
    draw = np.random.default_rng(1).uniform
    given = {"width": draw(150, 500, count), "depth": draw(200, 700, count), "fc": draw(25, 80, count)}
    given |= {"modulus": draw(40e3, 65e3, count), "strength": draw(600, 1200, count)}
    given["area"] = draw(0.004, 0.025, count) * given["width"] * given["depth"]
    run(count)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    whole, tenth = best(lambda: run(count), 3), best(lambda: run(count // 10))
    print(
        f"{count:,} capacities: {whole:.3f} s, {their_time * count / whole:,.0f} times OpenSees's rate; "
        f"{peak / 1e6:.0f} MB of arrays"
    )
    print(f"ten times the sections: {whole / tenth:.1f} times the time")


def service():
    beam = frpbeam.load(Path(__file__).parents[1] / "examples" / "continuous-tee.toml")
    alone, whole = (
        best(lambda: frpbeam.analyse_service(beam)),
        best(lambda: frpbeam.analyse_service(beam).to_dict()),
    )
    print(f"three spans in service, by every method: {1e3 * alone:.0f} ms; as JSON, {1e3 * whole:.0f} ms")


def scaling():
    few, many = (frpbeam.load(references.equal_spans(count)) for count in (5, 50))
    for name, run in (("analyse", frpbeam.analyse_beam), ("check", frpbeam.check_beam)):
        print(
            f"ten times the spans, {name}: "
            f"{best(lambda run=run: run(many)) / best(lambda run=run: run(few)):.1f} times the time"
        )
    beams = []
    for count in (20, 200):
        bars = [
            {"material": "gfrp", "area": f"{603 / count} mm2", "depth": f"{depth} mm"}
            for depth in np.linspace(160, 280, count)
        ]
        beams.append(frpbeam.load(references.section() | {"bars": bars}))
    few_time, many_time = (best(lambda beam=beam: frpbeam.moment_curvature(beam)) for beam in beams)
    print(f"ten times the bar layers: {many_time / few_time:.1f} times the time")


if __name__ == "__main__":
    ops = opensees.load_opensees()
    per_section = sections(ops)
    members(ops)
    capacities(per_section)
    service()
    scaling()
