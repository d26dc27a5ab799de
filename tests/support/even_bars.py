"""A beam with the same bars at both faces, for tests that vary its supports and loads."""


def member(spans, supports, loads, *more_bars, self_weight=True):
    """A beam of 400 x 600 with five #6 bars at each face."""
    bars = [{"material": "astm-d7957", "size": "#6", "count": 5, "face": face} for face in ("bottom", "top")]
    return {
        "concrete": {"fc": "35 MPa"},
        "section": {"width": "400 mm", "height": "600 mm", "cover": "40 mm"},
        "beam": {"spans": spans, "supports": supports, "self_weight": self_weight},
        "bars": [*bars, *more_bars],
        "stirrups": [{"material": "astm-d7957", "size": "#4", "spacing": "60 mm"}],
        "loads": loads,
    }
