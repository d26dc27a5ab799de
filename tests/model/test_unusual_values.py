"""A value outside its usual range gets a warning."""

import pytest
from helpers import (
    worked,
)

import frpbeam


def test_an_unusual_modulus_is_warned_of():
    (notice,) = frpbeam.load(worked(materials={"gfrp": {"modulus": "45 MPa"}})).notices
    assert (notice.id, notice.key) == ("unusual-value", "materials.gfrp.modulus")
    assert frpbeam.load(worked()).warnings == ()


@pytest.mark.parametrize(
    "load", [{"uniform": "12 N/m"}, {"pressure": "3 MPa"}, {"point": "150 N", "at": "3 m"}], ids=str
)
def test_an_implausible_load_is_warned_of(load):
    (notice,) = frpbeam.load(worked(loads=[load])).notices
    assert (notice.id, notice.key) == ("unusual-value", f"loads[1].{next(iter(load))}")
