"""The search for the least height that has a design."""

import pytest
from helpers import point, uniform

import frpbeam


@pytest.mark.slow
def test_the_least_depth_is_not_misled_by_heights_at_which_an_overhang_is_deep():
    """The code covers this overhang below 825 mm, and again at 1000 mm, where its shear counts as light."""
    pin = {"type": "pin", "width": "300 mm"}
    loads = [
        uniform(14),
        uniform(9, "live"),
        point(12, 14300),
        {"case": "live", "moment": "25 kN·m", "at": "14.3 m"},
    ]
    document = {
        "concrete": {"fc": "35 MPa"},
        "section": {"width": "350 mm", "height": "550 mm", "cover": "40 mm"},
        "design": {"material": "astm-d7957"},
        "beam": {"spans": ["6 m", "6.5 m", "1.8 m"], "supports": [pin, pin, pin, "free"]},
        "loads": loads,
    }
    # The factored 40 kN·m at the tip is a third of the cracking moment at a height of 749 mm.
    assert frpbeam.design_beam(document, least_depth=True).height == 750
