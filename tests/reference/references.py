"""The reference problems. Their answers were computed independently of frpbeam."""

SECTION_MOMENT, SECTION_CURVATURE = 75.080e6, 6.2587e-5
TWO_SPAN_LOAD, TWO_SPAN_DEFLECTION, TWO_SPAN_MOMENT = 123.28, 12.978, -38.295e6


def section(area=603, **analysis):
    return {
        "concrete": {"fc": "40 MPa"},
        "materials": {"gfrp": {"type": "glass", "modulus": "45 GPa", "strength": "700 MPa"}},
        "section": {"width": "200 mm", "height": "300 mm"},
        "bars": [{"material": "gfrp", "area": f"{area} mm2", "depth": "250 mm"}],
        "analysis": {"tension": "none", **analysis},
    }


def equal_spans(count=2):
    """With two spans, the reference beam. A load factor is P in kN."""
    return {
        "concrete": {"fc": "42.2 MPa"},
        "materials": {"gfrp": {"type": "glass", "modulus": "40 GPa", "strength": "1200 MPa"}},
        "section": {"width": "150 mm", "height": "250 mm"},
        "bars": [
            {"material": "gfrp", "area": f"{12604 / 40} mm2", "depth": "35 mm"},
            {"material": "gfrp", "area": f"{17415 / 40} mm2", "depth": "215 mm"},
        ],
        "beam": {"spans": ["1850 mm"] * count, "self_weight": False},
        "loads": [{"point": "1 kN", "at": f"{925 + 1850 * span} mm"} for span in range(count)],
        "analysis": {"tension": "none", "tension_shift": False, "shear_deformation": False},
    }
