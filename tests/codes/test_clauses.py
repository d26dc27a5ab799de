"""The clauses of checks and of their steps, and that the manual gives the same ones."""

import pickle
import re

import pytest
from helpers import ROOT, bars, check_of, example, row, worked

from frpbeam.codes.base import CODES
from frpbeam.codes.clause import SOURCES, STANDARD, Clause, cites
from frpbeam.methods.terms import given, let, renamed

GUIDES = {"aci-440.1r-15", "aci-440.1r-06"}
KOREAN = {"kds-14-20-68", "kds-24-50-05"}
GROUPS = {
    "The three ACI codes": GUIDES | {"aci-440.11-22"},
    "Both ACI 440.1R guides": GUIDES,
    "both Korean standards": KOREAN,
    "Every code": set(CODES),
}


def codes_named(cell):
    """Return the ids of the codes that a cell of the manual names, singly or as a group."""
    codes = set(re.findall(r"`([^`]+)`", cell))
    for words, group in GROUPS.items():
        if words.lower() in cell.lower():
            codes |= group
    return codes


def clauses_in_the_manual():
    """Return the clause and its source in words, by code and check, from each check's table of sources."""
    found = {}
    for page in (ROOT / "docs" / "checks").glob("*.md"):
        for section in page.read_text(encoding="utf-8").split("\nId: `")[1:]:
            check = section[: section.index("`")]
            table = section.split("\n| Code | Clause | How well it is known |\n")[1].split("\n\n")[0]
            for line in table.splitlines()[1:]:
                codes, clause, source = (cell.strip() for cell in line.strip("|").split("|"))
                for code in codes_named(codes):
                    found[code, check] = clause, source.lower()
    return found


def as_the_manual_writes(clause):
    """A report's "14 20 52: 4.4.1" is the manual's "KDS 14 20 52, 4.4.1"."""
    return re.sub(r"^(14 20 \d\d):", r"KDS \1,", clause.clause), SOURCES[clause.status]


@pytest.mark.parametrize("id", CODES)
def test_the_manual_gives_each_checks_clause(id):
    code, manual = CODES[id], clauses_in_the_manual()
    checks = set(code.check_clauses) | {check for named, check in manual if named == id}
    in_the_code = {check: as_the_manual_writes(code.clause_of_check(check)) for check in checks}
    assert {check: manual.get((id, check)) for check in checks} == in_the_code


def test_the_manual_has_every_check():
    every = {check for code in CODES.values() for check in code.kinds()}
    assert {check for _, check in clauses_in_the_manual()} == every


def clauses_of_steps(check):
    return {term.name: clause and clause.clause for term, clause in check._steps}


@pytest.mark.parametrize(
    ("code", "clause"),
    [
        ("aci-440.11-22", "22.5.8.5.3"),
        ("aci-440.1r-06", "Eq. 9-2"),
        ("kds-14-20-68", "4.3.3.4"),
        ("kds-24-50-05", "Eq. 6.2-3, 6.2-4"),
    ],
)
def test_each_code_cites_a_shared_equation_under_its_own_clause(code, clause):
    assert clauses_of_steps(row(check_of(worked(), code), "shear"))["V_f"] == clause


def test_a_step_with_no_clause_takes_its_checks_and_an_input_takes_none():
    clauses = clauses_of_steps(row(check_of(worked(), "aci-440.11-22"), "shear"))
    assert (clauses["V_r"], clauses["d"], clauses["phi_v"]) == ("22.5", None, "Table 21.2.1")


def test_a_clause_follows_the_function_and_not_the_symbol():
    own, whole = Clause("1.1", STANDARD), Clause("1", STANDARD)

    @cites(own)
    def doubled(x):
        return let("y", 2 * x)

    code, x = CODES["aci-440.11-22"], given("x", 1.0)
    assert code.clause_of_step(renamed(doubled(x), "z"), whole) == own
    assert code.clause_of_step(let("V_c", 2 * x), whole) == whole
    assert doubled(1.0) == 2.0


@pytest.mark.parametrize("code", ["csa-s806-12", "kds-24-50-05"])
def test_steps_keep_their_clauses_in_another_process(code):
    result = check_of(worked(), code)
    assert row(result, "shear")._steps  # so that the code holds recorded sections when it is pickled
    copied = pickle.loads(pickle.dumps(result))
    assert clauses_of_steps(row(copied, "flexure")) == clauses_of_steps(row(result, "flexure"))


@pytest.mark.parametrize("code", sorted(set(CODES) - KOREAN))
def test_only_the_korean_standards_claim_that_their_text_was_read(code):
    for check in check_of(worked(bars=[bars(hooks="both")]), code).checks:
        assert all(clause.status != STANDARD for _, clause in check._steps if clause)


@pytest.mark.parametrize("name", ["continuous-tee", "slab-bridge"])
@pytest.mark.parametrize("code", CODES)
def test_the_manual_gives_the_clause_of_each_check_that_is_made(code, name):
    manual = clauses_in_the_manual()
    for check in check_of(example(name), code).checks:
        assert manual[code, check.id] == as_the_manual_writes(CODES[code].clause_of_check(check.id))
