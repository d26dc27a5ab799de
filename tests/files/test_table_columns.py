"""Which column gives which field, and how columns that say the same thing must agree."""

import pytest
from beam_tables import ROW, SCHEDULE, advised, section
from helpers import INPUTS
from pytest import approx

import frpbeam


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("b (mm),d (mm),Af (mm2),rho (%)", "300,400,800,1.5", "2.25 times"),
        ("b (mm),d (mm),Bars,Af (mm2)", "300,400,4-#8,800", "0.39 times"),
        ("b (mm),d (mm),Bars,Size,Dia (mm)", "300,400,4,#8,16", "0.63 times"),
        ("b (mm),d (mm),Bars,Size", "300,400,3,4-#8", "another count"),
        ("b (mm),d (mm),Bars,Size", "300,400,3,8", '"#8" or "Ø8"'),
        ("b (mm),d (mm),Af (mm2),Ev (GPa)", "300,400,800,45", "no column gives their size"),
        ("b (mm),h (mm),d (mm),cover (mm),Af (mm2)", "300,450,440,40,800", "inside the cover"),
    ],
)
def test_a_column_that_is_read_is_used_or_the_row_is_an_error(headers, cells, words, run):
    (found,) = run(section(headers, cells)).rows
    assert found.status == "error" and words in found.message


def test_a_column_with_no_use_is_not_shown_as_read(run):
    batch = run(section("b (mm),d (mm),Af (mm2),Span (m),M test (kNm)", "300,400,800,5,90"))
    assert [column.field for column in batch.columns[3:6]] == ["area", None, None]


def test_a_type_is_used_or_refused():
    first, second = frpbeam.run_batch(path := INPUTS / "06-type-dropped.csv").rows
    assert (first.status, second.status) == ("error", "error")
    assert '"Cantilever" is no fibre' in first.message and "D7957" in second.message
    assert frpbeam.run_batch(path, **advised(first.message)).beam(0).supports == ("fixed", "free")


def test_twin_headers_in_a_table_of_tests(run):
    result = frpbeam.validate(INPUTS / "13-twin-headers.csv")
    ratios = [test.value / test.predictions["aci-440.1r-15"].value for test in result.tests]
    assert ratios == approx([2.14, 2.27, 2.37], abs=0.005)
    assert run(section("b (mm),b (in),d (mm),Af (mm2)", "254,10,400,800")).beam(0).section.width == 254


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        (("Span", "Eff. span"), ("", "")),
        (("cover", "Nominal cover"), ("", "")),
        (("b (mm),h", "b x h"), ("300,550", "300x550")),
        (("b (mm),h (mm)", "B×H"), ("300,550", "30 × 55 cm")),
        (("Mark", "Mark,Type,fibre"), ("B1", "B1,Primary,glass")),
        (("LL (kN/m)", "LL (kN/m run)"), ("", "")),
        (("", ""), ("4-#8", "4-#8 B1")),
    ],
)
def test_ordinary_schedules(headers, cells, run):
    plain = run(f"{SCHEDULE}\n{ROW}").rows[0]
    found = run(f"{SCHEDULE.replace(*headers)}\n{ROW.replace(*cells)}").rows[0]
    assert (found.status, found.utilisation) == ("pass", plain.utilisation)


@pytest.mark.parametrize(
    "names",
    [
        ("Span", "Clear span"),
        ("Span", "Length"),
        ("cover", "Side cover"),
        ("fc", "Grade"),
        ("h (", "Total height ("),
    ],
)
def test_a_missing_field_names_the_likely_column(names, run):
    (found,) = run(text := f"{SCHEDULE.replace(*names)}\n{ROW}").rows
    assert found.status == "error" and run(text, **advised(found.message)).rows[0].status == "pass"
