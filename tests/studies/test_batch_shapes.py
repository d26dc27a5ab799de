"""A table's row gives the shape that it describes, and is never taken for a rectangle by mistake."""

import pytest
from helpers import problems
from shapes import shaped

import frpbeam


def table_of(folder, more, cells, **options):
    path = folder / "beams.csv"
    path.write_text(
        f"mark,b (mm),h (mm),cover (mm),fc (MPa),count,size,{more}\n"
        + "".join(f"B{number},{row}\n" for number, row in enumerate(cells)),
        encoding="utf-8",
    )
    return frpbeam.run_batch(path, **options)


def test_a_table_gives_flanged_shapes(tmp_path):
    more = "Shape,bf (mm),hf (mm),bottom flange width (mm),bottom flange thickness (mm),tw (mm)"
    rows = {
        "inverted-tee": "250,600,40,35,4,#8,Inverted T,600,200,,,",
        "i": "150,600,40,35,4,#8,I-beam,500,100,400,150,0",
        "box": "700,600,40,35,4,#8,box,,110,,,120",
        "ledge": "150,600,40,35,4,#8,inverted tee,,,600,520,",
    }
    batch = table_of(tmp_path, more, rows.values())
    assert [row.status for row in batch.rows] == ["ok"] * 4
    assert [batch.beam(i).section for i in range(4)] == [frpbeam.load(shaped(name)).section for name in rows]


@pytest.mark.parametrize("design", [False, True])
@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("Shape", "circular", "is no shape that a table can give"),
        ("Shape", "L", "is no shape that a table can give"),
        ("Shape", "box", "a box needs it"),
        ("Section", "Box", 'read it with --column "shape=Section"'),
        ("Section", "Ø600", "a section that is not read"),
        ("Remarks", "circular beam at the entrance", "a section that is not read"),
        ("Pile diameter (mm)", "600", "a section that is not read"),
        ("Void width (mm)", "120", "a section that is not read"),
        ("Axial (kN)", "300", "an axial force"),
        ("N (kN)", "-300", "an axial force"),
        ("Remarks", "also in axial tension", "an axial force"),
        ("Remarks", "tie beam in tension", "an axial force"),
        ("Member", "Column", "an axial force"),
        ("Profile", "I", 'read it with --column "shape=Profile"'),
    ],
)
def test_a_row_is_never_taken_for_a_rectangle(tmp_path, header, cell, words, design):
    more, loads = (",span (m),DL (kN/m)", ",6,5") if design else ("", "")
    (row,) = table_of(tmp_path, header + more, [f"300,600,40,35,4,#8,{cell}{loads}"], design=design).rows
    assert row.status == "error" and words in row.message


@pytest.mark.parametrize("design", [False, True])
def test_a_diameter_too_large_for_a_bar_is_a_circle(tmp_path, design):
    more, cells = "Diameter (mm),span (m),DL (kN/m)", [f"300,600,40,35,4,,{d},6,5" for d in (600, 25, 25)]
    options = {"design": design, "ignore": ["count"] * design}
    assert "a circle needs a beam file" in str(problems(table_of, tmp_path, more, cells[:1], **options))
    rows = table_of(tmp_path, more, cells, **options).rows
    assert rows[0].status == "error" and "a circle needs a beam file" in rows[0].message


def test_harmless_cells_and_columns_set_aside_block_nothing(tmp_path):
    more = "Axial (kN),Remarks,Column,Shape"
    cells = ['300,600,40,35,4,#8,0,"no axial force; wrap round the duct",Ø400,21']
    assert table_of(tmp_path, more, cells, ignore=["Shape"]).rows[0].status == "ok"
