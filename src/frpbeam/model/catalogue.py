"""Bar sizes and the built-in grades.

ASTM D7957's figures are second-hand, from a supplier's pages. The G sizes are from the appendix of
KDS 14 20 68, Tables 6-1 and 7-3.
"""

from typing import NamedTuple


class BarSize(NamedTuple):
    """A standard size of FRP bar: its nominal diameter in mm, its area in mm², and its least strength."""

    diameter: float
    area: float
    minimum_force: float  # the guaranteed tensile force in N, in the grade of its own series


BAR_SIZES = {
    "#2": BarSize(6.4, 32, 27e3),
    "#3": BarSize(9.5, 71, 59e3),
    "#4": BarSize(12.7, 129, 96e3),
    "#5": BarSize(15.9, 199, 130e3),
    "#6": BarSize(19.1, 284, 182e3),
    "#7": BarSize(22.2, 387, 241e3),
    "#8": BarSize(25.4, 510, 297e3),
    "#9": BarSize(28.7, 645, 365e3),
    "#10": BarSize(32.3, 819, 437e3),
    "G6": BarSize(6.35, 31.67, 31e3),
    "G10": BarSize(9.53, 71.33, 69e3),
    "G13": BarSize(12.7, 126.7, 108e3),
    "G16": BarSize(15.9, 198.6, 159e3),
    "G19": BarSize(19.1, 286.5, 207e3),
    "G22": BarSize(22.2, 387.1, 279e3),
    "G25": BarSize(25.4, 506.7, 330e3),
    "G29": BarSize(28.6, 642.4, 388e3),
    "G32": BarSize(31.8, 794.2, 450e3),
}
INCH_SIZES = tuple(name for name in BAR_SIZES if name.startswith("#"))
KOREAN_SIZES = tuple(name for name in BAR_SIZES if name.startswith("G"))
D7957, KOREAN_GRADE = "astm-d7957", "kds-14-20-68"
D7957_MODULUS, KOREAN_MODULUS = 44_800.0, 45_000.0
GRADES = {D7957: (D7957_MODULUS, INCH_SIZES), KOREAN_GRADE: (KOREAN_MODULUS, KOREAN_SIZES)}
DENSITY = {"glass": 2100, "basalt": 2100, "carbon": 1550, "aramid": 1300, "steel": 7850}  # typical, kg/m³
