"""Seeded, realistic beams: all supports, curtailed bars, hybrids and tees, very light to very heavy."""

import math
import random
from itertools import accumulate

GRADES = {  # modulus in GPa, and strength in MPa
    "glass": ((38, 65), (500, 1300)),
    "basalt": ((45, 70), (800, 1400)),
    "aramid": ((50, 120), (1200, 2000)),
    "carbon": ((110, 200), (1400, 2600)),
    "steel": ((195, 210), (300, 600)),
}


def random_beam(seed):
    draw = random.Random(seed)
    height, width = round(draw.uniform(150, 900)), round(draw.uniform(150, 600))
    section = {"width": f"{width} mm", "height": f"{height} mm"}
    if draw.random() < 0.35:
        flange = round(width * draw.uniform(1.5, 6)), round(height * draw.uniform(0.1, 0.3))
        section |= {"shape": "tee", "flange_width": f"{flange[0]} mm", "flange_thickness": f"{flange[1]} mm"}
    spans, supports = _spans(draw, height)
    nodes = list(accumulate(spans, initial=0))
    main = draw.choice([*GRADES, "glass", "glass", "carbon"])
    materials = {
        name: {
            "type": name,
            "modulus": f"{draw.uniform(*E):.1f} GPa",
            "strength": f"{draw.uniform(*f):.0f} MPa",
        }
        for name, (E, f) in GRADES.items()
    }
    document = {
        "concrete": {"fc": f"{draw.uniform(15, 120):.1f} MPa"},
        "materials": materials,
        "section": section,
        "bars": _bars(draw, main, width, height, nodes),
        "beam": {
            "spans": [f"{span} mm" for span in spans],
            "supports": supports,
            "self_weight": draw.random() < 0.7,
        },
        "loads": _loads(draw, nodes, width * height**2 / max(spans) ** 2),
        "analysis": {
            "concrete_law": draw.choice(["parabola", "parabola", "todeschini", "parabola-rectangle"]),
            "tension": draw.choice(["softening", "softening", "none"]),
            "softening": draw.choice([0, 2, 2, 5, 10, 25]),
            **{
                key: draw.random() < 0.7
                for key in ("frp_in_compression", "tension_shift", "shear_deformation")
            },
        },
        "check": {"environmental_factor": 0.7},
    }
    if draw.random() < 0.7:
        spacing = round(height * draw.uniform(0.15, 0.6))
        document["stirrups"] = [
            {"material": draw.choice([main, "glass", "steel"]), "size": "#3", "spacing": f"{spacing} mm"}
        ]
    fibres = {part["material"] for part in document["bars"] + document.get("stirrups", [])} - {"steel"}
    codes = ["aci-440.1r-15", "aci-440.1r-06", "csa-s806-12"] + ["aci-440.11-22"] * 3 * (fibres == {"glass"})
    return document | {"code": draw.choice(codes)}


def _spans(draw, height):
    count = draw.choice([1, 1, 2, 2, 3, 4, 6])
    spans = [round(height * draw.uniform(6, 20)) for _ in range(count)]
    supports = [
        draw.choice(["pin", "pin", "fixed", "free"]),
        *["pin"] * (count - 1),
        draw.choice(["pin", "pin", "fixed", "free"]),
    ]
    if "fixed" not in supports and supports.count("pin") < 2:
        supports[0] = "fixed"
    for end in (0, -1):
        if supports[end] == "free":
            spans[end] = round(spans[end] * draw.uniform(0.2, 0.45))
    return spans, supports


def _bars(draw, main, width, height, nodes):
    bars, cover = [], min(draw.uniform(25, 60), 0.2 * height)
    for face in ("bottom", "top"):
        area = width * height * math.exp(draw.uniform(math.log(0.001), math.log(0.035)))
        for row in range(draw.choice([1, 1, 2, 3])):
            inset, count = cover + row * 0.08 * height, draw.randint(2, 6)
            layer = {
                "material": draw.choice(list(GRADES)) if row and draw.random() < 0.3 else main,
                "count": count,
                "area": f"{area / (row + 1) / count:.2f} mm2",
                "depth": f"{inset if face == 'top' else height - inset:.1f} mm",
            }
            if row and draw.random() < 0.6:
                centre = draw.choice(nodes) if face == "top" else draw.uniform(0, nodes[-1])
                reach = nodes[-1] / (len(nodes) - 1) * draw.uniform(0.15, 0.45)
                layer |= {
                    "from": f"{max(centre - reach, 0):.0f} mm",
                    "to": f"{min(centre + reach, nodes[-1]):.0f} mm",
                }
            bars.append(layer)
    return bars


def _loads(draw, nodes, scale):
    loads = []
    for _ in range(draw.randint(1, 5)):
        size = scale * draw.uniform(1, 8) * (-0.5 if draw.random() < 0.07 else 1)
        kind = draw.random()
        start, end = sorted(draw.sample(range(1, nodes[-1]), 2))
        if kind < 0.4:
            load = {"point": f"{size * nodes[1] / 2:.1f} N", "at": f"{start} mm"}
        elif kind < 0.6:
            load = {"uniform": f"{size:.3f} kN/m", "from": f"{start} mm", "to": f"{end} mm"}
        else:
            load = {"uniform": f"{size:.3f} kN/m"} | (
                {"span": draw.randint(1, len(nodes) - 1)} if kind < 0.8 else {}
            )
        loads.append({"case": draw.choice(["dead", "live"]), **load})
    return loads
