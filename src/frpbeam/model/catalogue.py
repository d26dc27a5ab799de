"""Bar sizes and the built-in grade. The figures are second-hand, from a supplier's pages."""

from typing import NamedTuple


class BarSize(NamedTuple):
    diameter: float
    area: float
    minimum_force: float  # guaranteed, ASTM D7957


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
}
D7957 = "astm-d7957"
D7957_MODULUS = 44_800.0
DENSITY = {"glass": 2100, "basalt": 2100, "carbon": 1550, "aramid": 1300, "steel": 7850}  # typical, kg/m³
