"""The warnings about structural integrity: KDS 14 20 68, 4.6.6.1."""

from helpers import bars, check_of, uniform, worked


def integrity_warnings(bottom):
    document = worked(bars=[*bottom, bars(4, "G25", 70)], beam={"spans": ["6 m", "6 m"]}, loads=[uniform(8)])
    return [
        each.text for each in check_of(document, "kds-14-20-68").notices if each.id == "integrity-not-met"
    ]


def in_spans(count):
    return [bars(count, "G22", 430, to="5500 mm"), bars(count, "G22", 430, **{"from": "6500 mm"})]


def test_two_bars_and_a_quarter_run_through_a_support():
    assert "6 m" in integrity_warnings([bars(1, "G22", 430), *in_spans(1)])[0]
    assert not integrity_warnings([bars(2, "G22", 430), *in_spans(2)])
    # Two G10 are 143 mm², and with three G22 the span has 1304 mm².
    assert integrity_warnings([bars(2, "G10", 430), *in_spans(3)])


def test_one_lapped_bar_is_not_two():
    assert integrity_warnings([bars(1, "G22", 430, to="7000 mm"), bars(1, "G22", 430, **{"from": "5 m"})])


def test_integrity_bars_lap_near_a_support():
    def lap(start, end):
        return [bars(2, "G22", 430, to=f"{end} mm"), bars(2, "G22", 430, **{"from": f"{start} mm"})]

    assert "span 1" in integrity_warnings(lap(2000, 4000))[0]
    assert not integrity_warnings(lap(5000, 7000))
    assert not integrity_warnings([bars(2, "G22", 380), *lap(2000, 4000)])


def test_bottom_bars_that_only_meet_are_warned_of():
    assert integrity_warnings([bars(2, "G22", 430, to="6000 mm"), bars(2, "G22", 430, **{"from": "6000 mm"})])
