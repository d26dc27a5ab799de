"""The reactions and the shears that a check reports at each support."""

from even_bars import member
from helpers import check_of, uniform
from pytest import approx


def test_the_reaction_of_each_case_is_unfactored_under_a_code_with_service_factors():
    check = check_of(member(["6 m"], ["pin", "pin"], [uniform(10), uniform(10, "wind")]), "kds-24-50-05")
    assert check.reactions[0].cases["wind"].max == approx(30e3)


def test_a_lap_centred_on_a_support_leaves_the_shear_there_as_it_was():
    """In feet, the middle of the second lap misses its support by the last digit."""
    document = member(["24 ft", "28 ft", "24 ft"], ["pin"] * 4, [uniform(20)], self_weight=False)
    bottom, top = document["bars"]
    extents = (0, 26), (22, 54), (50, 76)
    document["bars"] = [top, *(bottom | {"from": f"{start} ft", "to": f"{end} ft"} for start, end in extents)]
    check = check_of(document)
    w, outer, inner = 1.4 * 20, 24 * 304.8, 28 * 304.8
    hogging = w * (outer**3 + inner**3) / (4 * (2 * outer + 3 * inner))  # by the three-moment equation
    assert check._context.grid.dx.min() > 1
    assert [each.face_shear for each in check.reactions[1:3]] == approx([w * outer / 2 + hogging / outer] * 2)
