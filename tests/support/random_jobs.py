"""Seeded design jobs, as an office would get them: a member and its loads, with no bars."""

import random

CODES = ["aci-440.11-22"] * 4 + ["aci-440.1r-15", "aci-440.1r-06", "csa-s806-12", "csa-s806-12"]
CODES += ["kds-14-20-68", "kds-14-20-68", "kds-24-50-05"]
METRIC_SIZES = ["Ø10", "Ø12", "Ø16", "Ø20", "Ø25"]


def continuous_beam(seed):
    """An ordinary floor beam of two to four spans."""
    draw = random.Random(seed)
    span = draw.randrange(5000, 9001, 500)
    spans = [span + draw.choice([0, 0, -500, 500, 1000]) for _ in range(draw.randint(2, 4))]
    height = round(max(spans) / draw.uniform(9.5, 12.5) / 50) * 50
    width = max(300, round(height * draw.uniform(0.5, 0.65) / 50) * 50)
    load = width * height**3 / max(spans) ** 3 * draw.uniform(70, 130)
    return _job(draw, draw.choice(CODES[:-1]), width, height, spans) | {
        "beam": {
            "spans": [f"{each} mm" for each in spans],
            "supports": [{"type": "pin", "width": "400 mm"}] * (len(spans) + 1),
        },
        "loads": [_uniform("dead", 0.55 * load), _uniform("live", 0.45 * load)],
    }


def small_job(seed):
    """A simple span with few enough choices for an exhaustive search."""
    draw = random.Random(seed)
    height = draw.choice([350, 400, 450])
    span = draw.randrange(9 * height // 100, 13 * height // 100) * 100
    load = 300 * height**3 / span**3 * draw.uniform(40, 110)
    document = _job(draw, draw.choice(CODES[:8]), 300, height, [span])
    support = {"type": "pin", "width": "400 mm", "embedment": "160 mm"}
    return document | {
        "materials": {"frp": {"type": "glass", "modulus": "60 GPa", "strength": "900 MPa"}},
        "section": {"width": "300 mm", "height": f"{height} mm", "cover": "40 mm"},
        "beam": {"spans": [f"{span} mm"], "supports": [support, support]},
        "loads": [_uniform("dead", 0.55 * load), _uniform("live", 0.45 * load)],
        "design": {"sizes": ["#3", "#5", "#6", "#8"], "stirrup_sizes": ["#3", "#4"], "layers": 1},
    }


def random_job(seed):
    """Beams and slabs on any supports, under any loads; some are too shallow or too narrow."""
    draw = random.Random(seed)
    is_slab, code = draw.random() < 0.25, draw.choice(CODES)
    span = draw.randrange(2500, 7001, 100) if is_slab else draw.randrange(3500, 12_001, 100)
    spans = [round(span * draw.choice([1, 1, draw.uniform(0.7, 1.2)]), -1) for _ in range(_span_count(draw))]
    slenderness = draw.uniform(14, 26) if is_slab else draw.uniform(8, 15)
    height = max(round(max(spans) / slenderness / 25) * 25, 175 if is_slab else 300)
    width = 1000 if is_slab else max(250, round(height * draw.uniform(0.4, 0.9) / 50) * 50)
    document = _job(draw, code, width, height, spans, is_slab)
    load = width * height**3 / max(spans) ** 3 * draw.uniform(30, 120)
    spans, supports = _supports(draw, spans, width * height**3 / 12 * 28_000 / max(spans))
    document["beam"] = {"spans": [f"{each:.0f} mm" for each in spans], "supports": supports}
    document["loads"] = _loads(draw, spans, load)
    if code == "kds-24-50-05" or draw.random() < 0.12:
        standard = "kl-510" if code.startswith("kds") else draw.choice(["hl-93", "cl-625", "lm1"])
        share = round(min(max(load * max(spans) / 1.5e6, 0.02), 1), 2)
        document["vehicles"] = [{"standard": standard, "share": share}]
        document["loads"] = [each for each in document["loads"] if each["case"] == "dead"]
    if not code.startswith("kds") and draw.random() < 0.2:
        document["design"] = {"sizes": METRIC_SIZES}
    elif draw.random() < 0.1:
        document["design"] = draw.choice([{"layers": 1}, {"layers": 3}, {"stock_length": "9 m"}])
    return document | {"units": "US" if not code.startswith("kds") and draw.random() < 0.25 else "SI"}


def _span_count(draw):
    return draw.choice([1, 1, 1, 2, 2, 3, 3, 4, 5])


def _job(draw, code, width, height, spans, is_slab=False):
    section = {"width": f"{width} mm", "height": f"{height} mm", "cover": "40 mm"}
    if is_slab and not code.startswith("kds"):
        section["cover"] = "30 mm"
    if not is_slab and draw.random() < 0.35:
        flange = min(width + 1200, max(min(spans) // 4, width + 200))
        section |= {"shape": "tee", "flange_width": f"{flange:.0f} mm", "flange_thickness": "125 mm"}
    grade = {"type": "glass", "modulus": f"{draw.choice([46, 50, 60, 60])} GPa", "strength": "900 MPa"}
    if code in ("aci-440.1r-15", "csa-s806-12") and draw.random() < 0.2:
        grade = {"type": "carbon", "modulus": "130 GPa", "strength": "1800 MPa"}
    return {
        "code": code,
        "concrete": {"fc": f"{draw.choice([30, 35, 40, 50])} MPa"},
        "materials": {"frp": grade},
        "section": section,
        "check": {"member": "slab" if is_slab else "beam"},
    }


def _supports(draw, spans, rigidity):
    """`rigidity` is EI/L, about which the springs are drawn."""
    width = draw.choice([None, 300, 400, 500])
    supports = [{"type": "pin"} | ({"width": f"{width} mm"} if width else {}) for _ in range(len(spans) + 1)]
    kind = draw.random()
    if kind < 0.06:
        return [round(spans[0] * 0.3, -1)], [{"type": "fixed"}, "free"]
    if kind < 0.16:
        supports[draw.choice([0, -1])] = {"type": "fixed"}
    elif kind < 0.26:
        stiffness = f"{rigidity * draw.uniform(0.5, 4) / 1e6:.0f} kN·m/rad"
        supports[1:-1] = [each | {"rotational_stiffness": stiffness} for each in supports[1:-1]]
    elif kind < 0.33:
        supports[1] |= {"settlement": f"{draw.randint(2, 8)} mm"}
    for edge in (0, -1):
        if supports[edge]["type"] == "pin" and draw.random() < 0.15:
            overhang = round(spans[edge] * draw.uniform(0.15, 0.3), -1)
            spans = [overhang, *spans] if edge == 0 else [*spans, overhang]
            supports = ["free", *supports] if edge == 0 else [*supports, "free"]
    return spans, supports


def _uniform(case, value):
    return {"case": case, "uniform": f"{value:.2f} kN/m"}


def _loads(draw, spans, load):
    loads = [_uniform("dead", 0.5 * load), _uniform("live", 0.4 * load)]
    for _ in range(draw.choice([0, 0, 1, 2])):
        force, at = load * max(spans) * draw.uniform(0.05, 0.2) / 1000, draw.uniform(0.05, 0.95) * sum(spans)
        loads.append(
            {"case": draw.choice(["dead", "live"]), "point": f"{force:.1f} kN", "at": f"{at:.0f} mm"}
        )
    if draw.random() < 0.25:
        case = draw.choice(["snow", "wind", "wind"])
        loads.append(_uniform(case, load * (0.3 if case == "snow" else -draw.uniform(0.3, 1.2))))
    return loads
