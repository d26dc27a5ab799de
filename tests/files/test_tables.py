"""Tables as people save them give the same numbers, or a message that names the cause."""

import contextlib
import csv
import io
import zipfile

import openpyxl
import pytest
import xlwt
from helpers import XUE, problems
from hypothesis import given
from hypothesis import strategies as st
from odf import opendocument, table, text
from pytest import approx

import frpbeam
from frpbeam.files.tables.read import read_table

SMALL = "id,b,d,fc,Af,Ef,ffu\nA,200,250,40,603,45,700\nB,250,310.5,35,800,50,1067\n"


def rows_of(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def as_text(rows, separator=",", encoding="utf-8"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding, "replace")


def as_xlsx(rows, convert=number_or_text):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "A cover sheet"
    sheet = book.create_sheet("Tests")
    for cells in rows:
        sheet.append([None, *map(convert, cells)])
    book.save(out)
    return out.getvalue()


def as_xls(rows):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Tests")
    for i, cells in enumerate(rows):
        for j, cell in enumerate(cells):
            sheet.write(i, j, number_or_text(cell))
    book.save(out)
    return out.getvalue()


def as_ods(rows):
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Tests")
    out = io.BytesIO()
    for cells in rows:
        sheet.addElement(line := table.TableRow())
        for cell in cells:
            kind = (
                {"valuetype": "string"}
                if isinstance(number_or_text(cell), str)
                else {"valuetype": "float", "value": cell}
            )
            line.addElement(box := table.TableCell(**kind))
            box.addElement(text.P(text=cell))
    book.spreadsheet.addElement(sheet)
    book.write(out)
    return out.getvalue()


def grouped(rows, marks):
    def typed(cell):
        return (
            cell
            if isinstance(number_or_text(cell), str)
            else f"{float(cell):,.10g}".translate(str.maketrans(",.", marks))
        )

    return [rows[0], *([typed(cell) for cell in cells] for cells in rows[1:])]


def dressed(rows):
    split = [header.rstrip(")").split(" (") for header in rows[0]]
    head = [[parts[0].upper() for parts in split], [f"[{parts[1]}]" if parts[1:] else "-" for parts in split]]
    return [
        ["Test database, 2024"],
        [],
        *head,
        *rows[1:9],
        [],
        [""] * 5,
        *rows[9:],
        [],
        ["Mean", "", "200"],
        ["Source: the papers"],
    ]


SAVED = {
    "bom": lambda rows: as_text(rows, encoding="utf-8-sig"),
    "utf-16, tabs": lambda rows: as_text(rows, "\t", "utf-16"),
    "code page": lambda rows: as_text(rows, encoding="cp1252"),
    "semicolons, decimal commas": lambda rows: as_text(grouped(rows, ".,"), ";"),
    "thousands": lambda rows: as_text(grouped(rows, ",.")),
    "spaces for thousands": lambda rows: as_text(grouped(rows, "\u00a0,"), "\t"),
    "title, units row, footer": lambda rows: as_text(dressed(rows)),
    "xlsx": lambda rows: as_xlsx(dressed(rows)),
    "xlsx, numbers as text": lambda rows: as_xlsx(rows, str),
    "xls": as_xls,
    "ods": as_ods,
}


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        (tmp_path / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(tmp_path / "t.csv", **options)

    return run


def numbers(found):
    return [value for row in found.rows for value in row.values.values() if not isinstance(value, str)]


@pytest.mark.slow
@pytest.mark.parametrize("way", SAVED)
def test_xues_table_saved_another_way(way, read, tmp_path):
    assert numbers(read(SAVED[way](rows_of(XUE)))) == numbers(read_table(XUE))
    ours, clean = (frpbeam.validate(path).statistics[0] for path in (tmp_path / "t.csv", XUE))
    assert ours == clean and ours.n == 171


@pytest.mark.slow
@pytest.mark.parametrize("way", SAVED)
def test_karims_table_saved_another_way(way, read, shared_data):
    source = shared_data / "karim-shear.csv"
    assert numbers(read(SAVED[way](rows_of(source)))) == numbers(read_table(source))


@pytest.mark.parametrize(
    "content",
    [
        "Specimen,bw （mm）,d_mm,f'c (N/mm²),ρf (%),E_f (GPa),f*fu\nA,200,250,40,1.206,45,700",
        "id;B (cm);D (m);f_cm, MPa;rho_f;Ef;ffu\nA;20;0,25;40;0,01206;45000;700",
        "id|width|depth|fc|rho|Ef|ffu\nA|200 mm|25 cm|40.0MPa|1.206%|45 GPa|700",
        "sep=;\nid;b;d;fc;pf;Ef;ffu;h\nA;200;250;40.0;1.206;45;700;-",
    ],
    ids=range(4),
)
def test_spellings_and_units(content, read):
    expected = {
        "name": "A",
        "width": 200,
        "depth": 250,
        "fc": 40,
        "ratio": 0.01206,
        "modulus": 45e3,
        "strength": 700,
    }
    assert read(content).rows[0].values == approx(expected)


def test_us_units_are_told_by_their_magnitudes(read):
    found = read("b,d,fc,Af,Ef,ffu\n14,26,6000,3.14,5700,80")
    assert [column.unit for column in found.understood] == ["in", "in", "psi", "in2", "ksi", "ksi"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('b,d,fc,Af,Ef,ffu\n200,250,40,603,45,"1,067"', "may mean 1.067 or 1067"),
        ("b;d;fc;Af;Ef;ffu\n200;250;40;603;45;1.067", "may mean 1.067 or 1067"),
        ("b,d,fc,rho\n200,250,40,0.065", "have no unit"),
        ("b,d,fc\n100,110,40", "could be in mm or cm"),
        ("b,d,fc,Ef (GPa)\n200,250,40,45000", "cannot be in GPa"),
        ("b,d,fc,rho (%)\n200,250,40,0.012", "formatted as a percentage"),
        ("b,d,fc,dead\n200,250,40,12", "have no unit"),
        ("b,bw,d,fc\n200,200,250,40", "both mean width"),
        ("b,d,fc (mm)\n200,250,40", "not a unit of fc"),
        ("one,two\n1,2", "no header row"),
        ("b,d,fc\n", "no rows"),
        ('id,b,d,fc\n"A,200,250,40\nB,200,250,40\nC,200,250,40', "never closed"),
        (b"PK\x03\x04 not a workbook", "damaged"),
    ],
    ids=range(13),
)
def test_what_is_unclear_is_refused_with_its_cause(content, words, read):
    assert words in str(problems(read, content))


def test_options_settle_what_is_unclear(read):
    content = 'Breite,d,fc,Ef,ffu\n100,110,40,45,"1,067"'
    found = read(content, columns={"b": "Breite:mm", "d": ":mm", "Ef": ""}, decimal=".")
    assert found.rows[0].values == {"width": 100, "depth": 110, "fc": 40, "strength": 1067}
    assert read("id,b,d,fc\nБ1,200,250,40".encode("cp1251"), encoding="cp1251").rows[0].values["name"] == "Б1"


def test_a_shifted_row_is_an_error_of_its_own(read):
    found = read(SMALL + "C,200,250,40,5,603,45,700\n")
    assert [bool(row.problems) for row in found.rows] == [False, False, True]


def test_limits(read):
    assert "100,000 rows" in str(problems(read, "b,d,fc\n" + "200,250,40\n" * 100_001))
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(out)
    assert "200 columns" in str(problems(read, out.getvalue()))
    with (
        zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a", "w") as part,
    ):
        for _ in range(401):
            part.write(bytes(10**6))
    assert "400 MB" in str(problems(read, out.getvalue()))


@given(st.sampled_from([SMALL.encode(), as_xlsx([line.split(",") for line in SMALL.split()])]), st.data())
def test_fuzzed_tables_run_or_are_refused(tmp_path, clean, data):
    start = data.draw(st.integers(0, len(clean)))
    noise = data.draw(st.binary(max_size=4) | st.text(',;."-e%\n\t0 ()9', max_size=5).map(str.encode))
    (tmp_path / "t.csv").write_bytes(clean[:start] + noise + clean[start + data.draw(st.integers(0, 6)) :])
    with contextlib.suppress(frpbeam.InputError):
        result = frpbeam.run_batch(tmp_path / "t.csv")
        frpbeam.write_table(result, tmp_path / "out.csv")
        assert result.complete
