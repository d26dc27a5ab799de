"""Numbers that other people printed or computed."""

import by_hand as hand
import pytest
from by_hand import ACI_06, ACI_15, CSA
from helpers import INCH, KIP, analysis_of, check_of, example, row, uniform, worked
from pytest import approx

KSI = KIP / INCH**2


def rectangle(b, h, d, Af, fc, Ef, ffu, **changes):
    return worked(
        concrete={"fc": f"{fc} MPa"},
        materials={"gfrp": {"modulus": f"{Ef} MPa", "strength": f"{ffu} MPa"}},
        section={"width": f"{b} mm", "height": f"{h} mm"},
        bars=[{"material": "gfrp", "count": 4, "area": f"{Af / 4} mm²", "depth": f"{d} mm"}],
        stirrups=None,
        **changes,
    )


def unreduced(*section, **changes):
    return check_of(rectangle(*section, check={"environmental_factor": 1.0}, **changes), ACI_15)


@pytest.mark.parametrize(
    ("section", "design_moment", "least_area"),
    [
        ((300, 600, 540, 1548.3, 24, 120_000, 1440), 298.69, 0),
        ((300, 600, 540, 1548.3, 50, 50_000, 600), 256.70, 782.8),
        ((400, 700, 635, 2026.8, 24, 120_000, 1440), 519.08, 0),
    ],
)
def test_the_examples_of_strustar_beam(section, design_moment, least_area):
    """github.com/strustar/Beam, to ACI 440.1R-15. The heights are ours, and play no part."""
    result = unreduced(*section)
    assert row(result, "flexure").capacity == approx(design_moment * 1e6, rel=5e-4)
    if least_area:
        assert row(result, "minimum-reinforcement").demand == approx(least_area, abs=0.05)


@pytest.mark.parametrize(
    ("section", "span", "Ma", "deflection", "Mn"),
    [
        ((200, 300, 280, 50, 48, 158_000, 2500), 3, 20, 17.052, 33.03),
        ((300, 500, 440, 2040, 35, 50_000, 700), 6, 110, 22.575, 329.84),
        ((1000, 200, 165, 1290, 30, 45_000, 700), 3.5, 25, 4.743, 105.93),
    ],
)
def test_runs_of_bmcs_cross_section(section, span, Ma, deflection, Mn):
    """What github.com/bmcs-group/bmcs_cross_section gives for ACI 440.1R-15, under a uniform load."""
    b, _, d, Af, fc, Ef, ffu = section
    phi = hand.phi(ACI_15, Af / (b * d) / hand.balanced_ratio(ACI_15, fc, Ef, ffu), None)
    result = unreduced(*section, beam={"spans": [f"{span} m"]}, loads=[uniform(8 * Ma / span**2, "live")])
    assert row(result, "deflection-live").demand == approx(deflection, abs=5e-4)
    assert row(result, "flexure").capacity / phi == approx(Mn * 1e6, abs=5e3)


def test_creep_rupture_in_nanni_de_luca_and_jawaheri_zadeh():
    """2014, pp. 398 and 403. We worked b and d back from their results; of the moduli, only n counts."""
    M = 337.7 * 12 * KIP * INCH
    section = (120 * INCH, 30 * INCH, 26.1 * INCH, 17.735 * INCH**2, 35, 5700 * KSI, 70 * KSI)
    beam = rectangle(*section, loads=[uniform(8 * M / 6000**2)])
    beam["concrete"]["modulus"] = f"{5700 * KSI / 1.399} MPa"
    check = row(check_of(beam, ACI_06), "sustained-stress")
    assert check.demand / KSI == approx(9.1, abs=0.05)
    assert check.capacity / KSI == approx(9.8, rel=1e-6)


def test_shrinkage_bars_in_nanni_de_luca_and_jawaheri_zadeh():
    """2014, p. 261: a 12 in strip at the cap on the ratio. We worked the height back from their result."""
    strip = rectangle(12 * INCH, 8 * INCH, 7 * INCH, 250, 35, 5700 * KSI, 100 * KSI, check={"member": "slab"})
    assert row(check_of(strip, ACI_06), "slab-minimum").demand / INCH**2 == approx(0.346, abs=5e-4)


@pytest.mark.parametrize(("area", "Vn"), [(47.52, 26.5), (157.08, 33.1)])
def test_shear_in_karayannis_kosmidou_and_chalioris(area, Vn):
    """2018, Table 2: two bars of 5.5 or 10 mm. A check counts no steel, so we add their stirrups' 17.5 kN."""
    Vc = row(unreduced(200, 250, 200, area, 29.1, 130_000, 1800), "shear").capacity / 0.75
    assert Vc / 1e3 + 17.5 == approx(Vn, abs=0.1)


def test_failure_loads_in_basa_ulicevic_and_zejak():
    """2018, Table 5, beam G1-15. They give no effective depth and ours is fitted, so this is loose."""
    loads = analysis_of(example("basa-g1-15")).code_loads
    found = [loads[id].load_factor for id in (ACI_15, CSA, "ec2-2004")]
    assert found == approx([111.8, 123.0, 137.0], rel=0.016)
