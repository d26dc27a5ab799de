"""Creep, shrinkage and crack widths by fib's `structuralcodes`. Run this file to rewrite the stored values.

They are stored because that package needs `triangle`, which lacks wheels for some platforms.
Nothing here imports frpbeam.
"""

import json
from pathlib import Path

STORED = Path(__file__).parents[1] / "fixtures" / "structuralcodes.json"
CLIMATES = [  # fck, humidity, notional size, ages at loading and at drying, cement, days under load
    (25, 50, 200, 28, 7, "N", 18262.5),
    (35, 80, 150, 7, 3, "R", 365),
    (60, 40, 80, 14, 14, "S", 30),
    (90, 95, 700, 90, 1, "R", 36525),
    (20, 65, 400, 1, 1, "S", 1000),
    (40, 70, 250, 3, 10, "N", 5),
]
SECTIONS = [  # fck, width, height, bar modulus, diameter, bars in a row, covers to the rows' centres, kN·m
    (35, 300, 500, 50_000, 25, 4, [60], 110),
    (25, 250, 400, 200_000, 16, 3, [45], 70),
    (60, 400, 700, 130_000, 20, 4, [55, 105], 400),
    (30, 900, 250, 60_000, 12, 3, [35], 25),  # far apart
    (45, 300, 600, 45_000, 16, 5, [50], 30),  # at the floor of the strain
]


def ageing(fck, RH, h0, t0, ts, cement, days):
    from structuralcodes.codes import ec2_2004 as ec

    fcm, age = ec.fcm(fck), t0 + days
    by_humidity = ec.phi_RH(h0, fcm, RH, ec.alpha_1(fcm), ec.alpha_2(fcm))
    by_age = ec.beta_t0(ec.t0_adj(t0, ec.alpha_cement(cement)))
    share = ec.beta_c(t0, age, ec.beta_H(h0, fcm, RH, ec.alpha_3(fcm)))
    basic = ec.eps_cd_0(ec.alpha_ds1(cement), ec.alpha_ds2(cement), fcm, ec.beta_RH(RH))
    drying = ec.eps_cd(ec.beta_ds(age, ts, h0), ec.k_h(h0), basic)
    return {
        "creep": float(ec.phi(ec.phi_0(by_humidity, ec.beta_fcm(fcm), by_age), share)),
        "shrinkage": float(ec.eps_cs(drying, ec.eps_ca(ec.beta_as(age), ec.eps_ca_inf(fck)))),
    }


def cracked(b, n, row_area, depths, moment):
    """The neutral axis, and the stress in the first row."""
    area = n * row_area * len(depths)
    x = (-area + (area**2 + 2 * b * n * row_area * sum(depths)) ** 0.5) / b
    inertia = b * x**3 / 3 + n * row_area * sum((d - x) ** 2 for d in depths)
    return x, n * moment * 1e6 * (depths[0] - x) / inertia


def crack_widths(fck, b, h, E, db, count, covers, moment):
    from structuralcodes.codes import ec2_2004 as old
    from structuralcodes.codes import ec2_2023 as new

    row_area, depths, c = count * 3.141592653589793 * db**2 / 4, [h - a for a in covers], covers[0] - db / 2
    area, spacing = row_area * len(covers), (b - 2 * covers[0]) / (count - 1)
    n = E / old.Ecm(old.fcm(fck))
    x, stress = cracked(b, n, row_area, depths, moment)
    rho = area / (b * old.hc_eff(h, sum(depths) / len(depths), x))
    is_close = spacing <= old.w_spacing(c, db)
    apart = old.sr_max_close(c, db, rho, old.k1("bond"), old.k2(0)) if is_close else old.sr_max_far(h, x)
    by_2004 = old.wk(apart, old.eps_sm_eps_cm(stress, n, rho, old.kt("long"), old.fctm(fck), E))
    n = E / new.Ecm(new.fcm(fck))
    x, stress = cracked(b, n, row_area, depths, moment)
    depth = min(min(covers[0] + 5 * db, 10 * db, 3.5 * covers[0]) + covers[-1] - covers[0], h - x, h / 2)
    rho = area / (min(b, 10 * db * count) * depth)  # the package leaves this area to its user
    by_2023 = new.wk_cal(1.7, h, h / 2, depth, c, 0.9, db, rho, x, stress, 0.4, new.fctm(fck), n, E)[0]
    return {"ec2-2004": float(by_2004), "ec2-2023": float(by_2023)}


if __name__ == "__main__":
    from importlib.metadata import version

    values = {
        "source": f"From structuralcodes {version('structuralcodes')} (fib), by tests/ec2_reference.py",
        "ageing": [ageing(*case) for case in CLIMATES],
        "crack_widths": [crack_widths(*case) for case in SECTIONS],
    }
    STORED.write_text(json.dumps(values, indent=1) + "\n", "utf-8")
