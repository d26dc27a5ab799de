"""Members of 400 x 600 mm with their own weight, and five #7 bars of 60 GPa at each face."""

from helpers import bars, changed, stirrups, worked


def stiff_member(spans, loads, supports=None, **changes):
    beam = {"spans": [f"{span} m" for span in spans], "self_weight": True, "supports": supports}
    usual = {
        "materials": {"gfrp": {"modulus": "60 GPa", "strength": "1000 MPa"}},
        "section": {"width": "400 mm", "height": "600 mm", "cover": "40 mm"},
        "bars": [bars(5, "#7", 536), bars(5, "#7", 64)],
        "stirrups": [stirrups()],
    }
    return changed(worked(**usual, beam=beam, loads=loads), **changes)


def applied_moment(value, at, case="dead"):
    return {"moment": f"{value} kN·m", "at": f"{at} mm", "case": case}
