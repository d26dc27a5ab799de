"""How many of a seeded sample of Cosmic Ray's mutants of the rules, methods and actions the tests kill.

Each mutant is made in a temporary copy of the package, and meets the tests that run its statement.
Needs fork, so not Windows.
"""

import argparse
import ast
import compileall
import difflib
import importlib.util
import multiprocessing
import os
import random
import shutil
import signal
import sys
import tempfile
from collections import Counter, defaultdict
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "src" / "frpbeam"
FOLDERS = ("codes", "checks", "methods", "actions")
# Folders of tests, with the likeliest to kill first.
TESTS = ("codes", "checks", "methods", "actions", "analysis", "model")
WORDING = "tests/test_wording.py"  # run last; it tells which note a failure gets
LIBRARIES = ("numpy", "numba", "pint", "pydantic.main", "hypothesis.strategies", "scipy.optimize", "typer")
OPERATORS = OperatorProvider()


class Mutant(NamedTuple):
    file: str
    line: int
    reach: range  # its statement or, for a constant, its whole module
    operator: str
    occurrence: int


def mutants_of(path):
    """Every mutant but those of type annotations."""
    source = path.read_text(encoding="utf-8")
    syntax = list(ast.walk(ast.parse(source)))
    hints = [getattr(node, field, None) for node in syntax for field in ("annotation", "returns")]
    hints = [((h.lineno, h.col_offset), (h.end_lineno, h.end_col_offset)) for h in hints if h]
    simple = [node for node in syntax if isinstance(node, ast.stmt) and not hasattr(node, "body")]
    statements = {
        n: range(s.lineno, s.end_lineno + 1) for s in simple for n in range(s.lineno, s.end_lineno + 1)
    }
    functions = [node for node in syntax if isinstance(node, ast.FunctionDef)]
    in_function = {n for f in functions for n in range(f.body[0].lineno, f.end_lineno + 1)}
    whole = range(1, source.count("\n") + 2)
    nodes, file = list(ast_nodes(get_ast(source))), path.relative_to(PACKAGE).as_posix()
    for name in sorted(OPERATORS):
        if OPERATORS[name].arguments():  # these have to be told which variables to change
            continue
        operator = OPERATORS[name]()
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, start in enumerate(starts):
            if not any(first <= start < last for first, last in hints):
                line = start[0]
                reach = statements.get(line, range(line, line + 1)) if line in in_function else whole
                yield Mutant(file, line, reach, name, occurrence)


class Survey:
    """A pytest plugin that notes each test's time and the lines it runs."""

    def __init__(self, package):
        self.prefix = f"{package}{os.sep}"
        self.folders = tuple(self.prefix + folder for folder in FOLDERS)
        self.lines, self.seconds, self.failed = defaultdict(set), Counter(), set()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        seen, folders = set(), self.folders

        def on_line(frame, event, _):
            seen.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename.startswith(folders) else None)
        try:
            return (yield)
        finally:
            sys.settrace(None)
            self.lines[item.nodeid] = {(file.removeprefix(self.prefix), line) for file, line in seen}

    def pytest_runtest_logreport(self, report):
        self.seconds[report.nodeid] += report.duration
        if report.failed:
            self.failed.add(report.nodeid)

    def pytest_collectreport(self, report):
        if report.failed:
            self.failed.add(report.nodeid)


class Only:
    """A pytest plugin that keeps the given tests, and notes the one that fails."""

    def __init__(self, tests):
        self.tests, self.failed = tests, None

    def pytest_collection_modifyitems(self, items):
        items[:] = [item for item in items if item.nodeid in self.tests]

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self.failed = report.nodeid


def run_pytest(source, plugin, *arguments):
    sys.path.insert(0, str(source))
    options = ["-o", "addopts=", "-p", "no:cacheprovider", "--assert=plain", "--tb=no", "-q"]
    return pytest.main([*options, *arguments], plugins=[plugin])


def silence():
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)


def survey(source, file):
    silence()
    found = Survey(source / "frpbeam")
    run_pytest(source, found, file)
    return {test: (found.seconds[test], lines) for test, lines in found.lines.items()}, found.failed


def tests_for(mutant, tests):
    """By file, the tests that reach the mutant; failing those, the tests that run its module."""
    lines = {(mutant.file, line) for line in mutant.reach}
    chosen = [test for test, (_, seen) in tests.items() if lines & seen]
    chosen = chosen or [test for test, (_, seen) in tests.items() if any(f == mutant.file for f, _ in seen)]
    files = defaultdict(dict)
    for test in chosen or tests:
        files[test.partition("::")[0]][test] = tests[test][0]
    return files


def attempt(files, source, pipe):
    silence()
    sys.dont_write_bytecode = True
    for file, tests in files.items():
        signal.alarm(round(60 + 5 * sum(tests.values())))
        only = Only(tests)
        status = run_pytest(source, only, "-x", file)
        if status not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
            return pipe.send(only.failed or f"importing {file}")
    return pipe.send(None)


def trial(source, job):
    """The mutant's number, what killed it or None, and its changed lines."""
    number, mutant, files = job
    with tempfile.TemporaryDirectory() as folder:
        path = shutil.copytree(source / "frpbeam", Path(folder) / "frpbeam") / mutant.file
        before = path.read_text(encoding="utf-8")
        after = mutate_code(before, OPERATORS[mutant.operator](), mutant.occurrence)
        path.write_text(after, encoding="utf-8")
        Path(importlib.util.cache_from_source(path)).unlink(missing_ok=True)
        reader, writer = multiprocessing.Pipe(duplex=False)
        if not (child := os.fork()):
            try:
                attempt(files, folder, writer)
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        killer = reader.recv() if reader.poll() else "a timeout or crash"
    changes = difflib.ndiff(before.splitlines(), after.splitlines())
    return (
        number,
        killer,
        [f"{line[0]} {line[1:].strip()}" for line in changes if line[0] in "+-" and line[1:].strip()],
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--only", type=int, nargs="+", help="numbers within the sample, to try again")
    parser.add_argument("--tests", nargs="+", default=TESTS, help="folders of tests/, as in 'codes checks'")
    options = parser.parse_args()
    os.chdir(ROOT)
    for library in LIBRARIES:
        importlib.import_module(library)

    paths = [path for folder in FOLDERS for path in sorted((PACKAGE / folder).rglob("*.py"))]
    files = [
        path.relative_to(ROOT).as_posix()
        for folder in options.tests
        for path in sorted((ROOT / "tests" / folder).glob("test_*.py"))
    ]
    files.append(WORDING)
    fork = multiprocessing.get_context("fork")
    with tempfile.TemporaryDirectory() as folder, fork.Pool(options.jobs, maxtasksperchild=1) as pool:
        source = shutil.copytree(PACKAGE, Path(folder) / "frpbeam").parent
        compileall.compile_dir(source, quiet=1)
        surveys = pool.map_async(partial(survey, source), files, chunksize=1)
        everything = [mutant for path in paths for mutant in mutants_of(path)]
        sample = dict(enumerate(random.Random(options.seed).sample(everything, options.count)))
        tests = {}
        for found, failed in surveys.get():
            tests |= {test: facts for test, facts in found.items() if test not in failed}
            for test in sorted(failed):
                print(f"left out, as it fails with no mutant: {test}")
        print(f"{len(sample)} of {len(everything)} mutants, {len(tests)} tests", flush=True)
        jobs = [(n, sample[n], tests_for(sample[n], tests)) for n in options.only or sample]
        killed = 0
        for number, killer, changes in pool.imap_unordered(partial(trial, source), jobs):
            mutant = sample[number]
            outcome = f"killed by {killer}" if killer else "\n    ".join(["SURVIVED", *changes])
            print(f"{number:3} {mutant.file}:{mutant.line} {outcome}", flush=True)
            killed += bool(killer)
    print(f"killed {killed} of {len(jobs)} ({killed / len(jobs):.1%})")


if __name__ == "__main__":
    main()
