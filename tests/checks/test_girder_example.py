"""The example of an I-girder passes its code check."""

from helpers import check_of, example


def test_the_girder_passes_its_check():
    assert check_of(example("i-girder")).passed
