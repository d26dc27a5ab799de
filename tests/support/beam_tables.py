"""Small tables of beams for the tests of the table reader, and ways to look at a batch's results."""

import re

from helpers import row
from workbooks import Sheet, saved

import frpbeam

GRADE = ("fc (MPa),Ef (GPa),ffu (MPa)", "30,50,900")
SCHEDULE = "Mark,b (mm),h (mm),cover (mm),fc (MPa),Bottom,Top,Stirrups,Span (m),DL (kN/m),LL (kN/m)"
ROW = "B1,300,550,40,35,4-#8,2-#4,#3@150,5,12,9"
HEADER = ["Mark", "b (mm)", "h (mm)", "cover (mm)", "fc (MPa)", "Bottom", "Top", "Stirrups", "Span (m)"]
BEAM = [300, 550, 40, 35, "4-#8", "2-#4", "#3 @ 150", 5]
LOADS = ["DL (kN/m)", "LL (kN/m)"]
OWN_WEIGHT = 0.3 * 0.55 * 24


def section(headers, cells):
    return f"Mark,{headers},{GRADE[0]}\nB1,{cells},{GRADE[1]}"


def table(*loads, headers=LOADS, **options):
    return Sheet([HEADER + headers, *([f"B{n}", *BEAM, *each] for n, each in enumerate(loads, 1))], **options)


def beam_with(tmp_path, spans="5", **cells):
    sheet = table([12, 9, *cells.values()], headers=[*LOADS, *cells])
    sheet.rows[1][8] = spans
    return saved(tmp_path, "csv", sheet)


def moment(batch, index=0):
    """The factored moment, in kN·m."""
    return row(frpbeam.check_beam(batch.beam(index)), "flexure").demand / 1e6


def by_hand(dead, live, point=0):
    return (1.2 * (dead + OWN_WEIGHT) + 1.6 * live) * 5**2 / 8 + 1.6 * point * 5 / 4


def advised(message, option="column"):
    """The first option of that kind in a message, as `run_batch` takes it."""
    text = re.search(rf'--{option} "([^"]*)"', message)[1]
    return {"columns": dict([text.split("=", 1)])} if option == "column" else {"ignore": [text]}


def statuses(path, **options):
    return [each.status for each in frpbeam.run_batch(path, **options).rows]


def ids(notices):
    return [notice.id for notice in notices]
