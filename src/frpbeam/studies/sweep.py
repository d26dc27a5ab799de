"""`run_sweep`: vary any inputs of a beam, and collect the results in one table."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from frpbeam.analysis.service.analyse import BASIS, NONLINEAR
from frpbeam.model.beam import FACTORED, UNFACTORED, Beam
from frpbeam.model.errors import InputError, nearest, quoted, refuse
from frpbeam.model.input.fields import choose
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.numbers import parse_number
from frpbeam.model.result import FrozenDict
from frpbeam.model.units import split_quantity
from frpbeam.studies.chunks import Progress, run_each
from frpbeam.studies.sweep_cases import cases_of, swept_values, with_values
from frpbeam.studies.sweep_rows import DEFLECTION_STAGES, CaseResult, known_methods, run_case
from frpbeam.studies.unused_keys import unused_key_notices

MOST_CASES = {"section": 100_000, "check": 100_000, "analyse": 1_000, "service": 10_000}  # by analysis
_BASES = {"section": UNFACTORED, "check": FACTORED, "analyse": UNFACTORED, "service": BASIS}
_MOST_NOTICES = 20  # of the cases' own; those that quote a number differ in every case
QUANTITIES = {  # the kind of unit of each numeric column
    "moment": "moment",
    "deflection": "length",
    "inertia": "inertia",
    **dict.fromkeys(("load_factor", "ratio", "over_balanced", "block_ratio", "utilisation"), "ratio"),
    **dict.fromkeys(("governing_load_factor", "shear_probability"), "ratio"),
    **{f"{stage}_deflection": "length" for stage in DEFLECTION_STAGES},
    "crack_width": "length",
}


@dataclass(frozen=True, eq=False)
class Sweep(ResultWithNotices):
    """The result of `run_sweep`: one table of results for all the cases, in N, mm and MPa.

    Each row is a mapping. It has the varied keys as they were typed, a `method`, and a `message`, which
    is empty unless the case could not be run. The other columns depend on the analysis:

    - "section" has a row for each method, with `moment`, `mode`, `ratio` (ρf), `over_balanced` (ρf/ρfb) and
      `block_ratio`.
    - "analyse" has a row for each point of a curve, with `load_factor`, `deflection`, `moment`, `inertia`,
      `governing_mode`, `governing_load_factor` and `shear_probability`.
    - "service" has a row for each method, with `immediate_deflection`, `long_term_deflection`,
      `sustained_deflection`, `crack_width` and `crack_load`.
    - "check" has a row for each check, which `method` names, with `utilisation` and `passed`.
    """

    name: str  # of the beam
    basis: str  # in words, which strengths and factors were used
    analysis: str  # "section", "analyse", "service" or "check"
    varied: tuple[str, ...]  # the keys that were varied
    rows: tuple[Mapping[str, Any], ...]  # the rows of each case in turn
    complete: bool  # False if the run was interrupted; `rows` then holds the cases that were finished
    notices: tuple[Notice, ...]  # on the sweep as a whole, and then the first few of its cases
    _beam: Beam = field(repr=False)
    _paired: bool = field(repr=False)


def run_sweep(
    beam: Beam,
    vary: Mapping[str, str | Sequence[Any]] | None = None,
    *,
    analysis: str | None = None,
    paired: bool | None = None,
    methods: Sequence[str] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Run one analysis of a beam for every combination of some inputs, and return the results as a table.

    - `vary` maps keys of the beam file, such as "bars[1].count", to their values. The values are a list,
      or text such as "30, 40, 50 MPa" or "2 to 8 by 1". They carry their units, as in a beam file.
    - `analysis` is "section", "analyse", "service" or "check".
    - `paired` takes the keys' values in step, first with first, instead of in every combination.
    - `methods` lists the ids of the methods to tabulate. The default is all of them, or for "analyse" only
      "nonlinear". A sweep of "check" has every check, whatever the methods.
    - `executor` is any `concurrent.futures.Executor` to run the cases on. The results are the same.
    - `progress` is called with the number of cases done, and the total.

    The first four come from the file's [sweep] table if they are left out. A case that cannot be run gets
    a row with its error, but `InputError` is raised if every case has bad input. After Ctrl-C, the result
    holds the cases that were finished.
    """
    settings = beam.file.sweep
    try:
        analysis = choose(analysis or settings.analysis, tuple(MOST_CASES))
    except ValueError as error:
        raise refuse("analysis", str(error)) from None
    if paired is None:
        paired = settings.paired
    values = {key.strip(): swept_values(key, given) for key, given in (vary or settings.vary).items()}
    keys = tuple(values)
    cases = cases_of(values, paired, MOST_CASES[analysis])
    method_ids = _chosen_methods(analysis, methods or settings.methods)
    document = beam.to_edit()
    with_values(document, dict(zip(keys, cases[0])))  # refuses a bad key before anything is run

    run = partial(run_case, document, keys, analysis, method_ids)
    results = run_each(run, cases, executor, progress)
    input_errors = [result.error for result in results if isinstance(result.error, InputError)]
    if results and len(input_errors) == len(results):
        raise input_errors[0]

    complete = len(results) == len(cases)
    notices = _notices_of_run(results, len(cases))
    if complete:
        notices += unused_key_notices(keys, cases, results, run, analysis)
    notices += _notices_of_cases(results)
    rows: list[Mapping[str, object]] = []
    for result in results:
        rows += map(FrozenDict, result.rows)
    return Sweep(
        name=beam.name,
        basis=_BASES[analysis],
        analysis=analysis,
        varied=keys,
        rows=tuple(rows),
        complete=complete,
        notices=tuple(notices),
        _beam=beam,
        _paired=paired,
    )


def _chosen_methods(analysis: str, given: Sequence[str] | None) -> list[str]:
    """Return the ids of the methods that the user gave, or else the usual ones. An unknown id is refused."""
    known = known_methods(analysis)
    if not given:
        given = [NONLINEAR] if analysis == "analyse" else known
    chosen = [id.lower() for id in given]
    for id in chosen:
        if id not in known:
            raise refuse("methods", f"{quoted(id)} is not a method of this analysis; {nearest(id, known)}")
    return chosen


def _notices_of_run(results: list[CaseResult], case_count: int) -> list[Notice]:
    """Return the notices that the run was interrupted, and that some cases could not be run."""
    notices = []
    if len(results) < case_count:
        notices.append(Notice("interrupted", f"Interrupted after {len(results)} of {case_count} cases."))
    if error_count := sum(result.error is not None for result in results):
        text = f"{error_count} of {case_count} cases could not be run; see their messages."
        notices.append(Notice("rows-with-errors", text))
    return notices


def _notices_of_cases(results: list[CaseResult]) -> list[Notice]:
    """Return the first few different notices of all the cases, and a count of any more."""
    different: dict[Notice, None] = {}
    for result in results:
        different |= dict.fromkeys(result.notices)
    notices = list(different)[:_MOST_NOTICES]
    if len(different) > _MOST_NOTICES:
        notices.append(Notice("more-notices", f"And {len(different) - _MOST_NOTICES} more."))
    return notices


def varied_column(sweep: Sweep, key: str) -> tuple[str, list[float] | list[str]]:
    """Return the header and the values of one varied input of a parametric study, for a table or a plot.

    `key` names the input, such as "concrete.fc", and there is a value for each of `sweep.rows`. If all the
    values are numbers in one unit, the header has the unit and the values are plain numbers. Otherwise they
    are the text that was typed.
    """
    typed = [str(row[key]) for row in sweep.rows]
    quantities = {text: split_quantity(text) or ("", "") for text in set(typed)}
    try:
        (unit,) = {unit for _, unit in quantities.values()}
        numbers = [parse_number(quantities[text][0]) for text in typed]
    except ValueError:
        return key, typed
    if unit:
        return f"{key} ({unit})", numbers
    return key, numbers
