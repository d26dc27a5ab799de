"""Seeded members with every shape, load, support and code. Sizes are in mm, and loads in N and mm."""

import random
from itertools import accumulate

from random_beams import random_beam
from random_shapes import KINDS, area_of, random_shape

CASES = ["dead"] * 3 + ["live"] * 4 + ["surfacing", "roof-live", "snow", "wind", "wind", "earth", "water"]
GLASS_CODES = ["aci-440.11-22", "kds-14-20-68", "kds-24-50-05"]
OTHER_CODES = ["aci-440.1r-15", "aci-440.1r-06", "csa-s806-12"]
GLASS = {"type": "glass", "modulus": "50 GPa", "strength": "900 MPa"}


def number(text):
    return float(text.split()[0])


def random_member(seed):
    """The beam file, and the same section under an axial force."""
    draw = random.Random(f"member {seed}")
    document = random_beam(seed)
    width, height = (number(document["section"][key]) for key in ("width", "height"))
    area = width * height
    if draw.random() < 0.65:
        document, height, area = _reshaped(draw, document, height)
    _choose_code(draw, document)
    spans = [number(span) for span in document["beam"]["spans"]]
    ends = document["beam"]["supports"]
    reach = max(span * (2 if "free" in pair else 1) for span, *pair in zip(spans, ends, ends[1:]))
    carried = sum(bar["count"] * number(bar["area"]) for bar in document["bars"] if "from" not in bar) / 2
    load = min(carried * 150, area * 1.5) * height * 8 / reach**2 * draw.uniform(0.8, 3)
    rigidity = 28_000 * area * height**2 / 12
    document["beam"]["supports"] = [_support(draw, kind, min(spans), max(spans), rigidity) for kind in ends]
    is_bridge = document["code"] == "kds-24-50-05"
    cases = [case for case in CASES if not (is_bridge and case in ("roof-live", "snow"))]
    document["loads"] = _loads(draw, list(accumulate(spans, initial=0)), load, cases)
    if draw.random() < (0.2 if is_bridge else 0.025):
        document["vehicles"] = [_vehicle(draw, load, reach)]
    if draw.random() < 0.5:
        document["service"] = _service(draw)
    return document, _column(draw, document, area, height)


def _reshaped(draw, document, old_height):
    """On the same supports, with spans as slender as before."""
    shape = random_shape(draw.randrange(len(KINDS) * 100_000))
    height = max(shape.outline[:, 1])
    bars = [bar if "count" in bar else _row(draw, bar) for bar in shape.document["bars"]]
    if shape.kind != "circle" and len(bars) == 2:
        bars.append(bars[-1] | {"depth": f"{0.09 * height:.0f} mm"})
    spans = [f"{number(span) * height / old_height:.0f} mm" for span in document["beam"]["spans"]]
    settings = document["analysis"] | {"concrete_law": shape.document["analysis"]["concrete_law"]}
    changed = document | shape.document | {"bars": bars, "analysis": settings}
    changed["beam"] = document["beam"] | {"spans": spans}
    for stirrups in changed.get("stirrups", []):
        stirrups |= {"material": bars[0]["material"], "spacing": f"{height * draw.uniform(0.1, 0.5):.0f} mm"}
        if shape.kind == "circle":
            stirrups["spiral"] = draw.random() < 0.4
        elif shape.holes:
            stirrups["legs"] = 4
    return changed, height, area_of(shape.outline) - sum(map(area_of, shape.holes))


def _row(draw, bar):
    count = max(draw.randint(2, 6), round(number(bar["area"]) / 800))
    return bar | {"count": count, "area": f"{number(bar['area']) / count:.1f} mm2"}


def _choose_code(draw, document):
    """Mostly one that covers the member, whose bars are changed to suit."""
    is_circle = document["section"].get("shape") == "circle"
    document["code"] = code = draw.choice(GLASS_CODES[:2] if is_circle else GLASS_CODES + OTHER_CODES)
    if draw.random() < 0.05:
        return
    main = document["bars"][0]["material"]
    for name in document["materials"]:
        if name == main == "steel" or (code in GLASS_CODES and name != "steel"):
            document["materials"][name] = GLASS | {"strength": f"{draw.randint(800, 1300)} MPa"}
    if code in GLASS_CODES:
        document["concrete"] = {"fc": f"{max(number(document['concrete']['fc']), 30):g} MPa"}


def _support(draw, kind, shortest, longest, rigidity):
    if kind == "free":
        return kind
    support = {"type": kind}
    if draw.random() < 0.35:
        support["width"] = f"{shortest * draw.uniform(0.02, 0.12):.0f} mm"
    if draw.random() < 0.1:
        support["stiffness"] = f"{rigidity / longest**3 * 10 ** draw.uniform(1, 4):.1f} N/mm"
    if draw.random() < 0.1:
        stiffness = rigidity / longest * 10 ** draw.uniform(-0.5, 1.5)
        support["rotational_stiffness"] = f"{stiffness / 1e6:.1f} kN·m/rad"
    if draw.random() < 0.08:
        support["settlement"] = f"{shortest * draw.uniform(0.0002, 0.002):.2f} mm"
    return support


def _loads(draw, nodes, scale, cases):
    count, length = draw.randint(1, 5), round(nodes[-1])
    span, loads = length / (len(nodes) - 1), []
    for _ in range(count):
        case, kind = draw.choice(cases), draw.random()
        is_upward = draw.random() < (0.5 if case == "wind" else 0.05)
        size = scale / count * draw.uniform(0.5, 1.5) * (-0.6 if is_upward else 1)
        start, end = sorted(draw.sample(range(1, length), 2))
        place = draw.choice(nodes[1:-1] or [start]) if draw.random() < 0.1 else start
        if kind < 0.25:
            load = {"point": f"{size * span / 2:.1f} N", "at": f"{place:.0f} mm"}
        elif kind < 0.37:
            load = {"moment": f"{size * span**2 / draw.choice([-12, 12]):.0f} N·mm", "at": f"{place:.0f} mm"}
        else:
            extents = [
                {},
                {"span": draw.randrange(1, len(nodes))},
                {"from": f"{start} mm", "to": f"{end} mm"},
            ]
            load = {"uniform": f"{size:.4f} N/mm"} | draw.choice(extents)
            if draw.random() < 0.35:
                load["uniform_end"] = f"{size * draw.choice([0, draw.uniform(-0.5, 2)]):.4f} N/mm"
        loads.append({"case": case, **load})
    if count > 1 and draw.random() < 0.15:
        for load, name in zip(loads, ("one", "other")):
            load |= {"case": loads[0]["case"], "alternative": name}
    return loads


def _vehicle(draw, load, reach):
    if draw.random() < 0.6:
        share = min(max(load * reach / 2e6, 0.001), 1)
        return {"standard": draw.choice(["hl-93", "cl-625", "kl-510", "lm1"]), "share": round(share, 3)}
    count = draw.randint(1, 4)
    return {
        "axles": [f"{load * reach / 4 / count * draw.uniform(0.3, 1.5):.0f} N" for _ in range(count)],
        "gaps": [f"{draw.randrange(1000, 5000, 100)} mm" for _ in range(count - 1)],
        "lane": f"{load * draw.choice([0, 0.2]):.4f} N/mm",
        "dynamic_allowance": f"{draw.choice([0, 25, 33])}%",
    }


def _service(draw):
    if draw.random() < 0.4:
        return {"creep": round(draw.uniform(0, 4), 2), "shrinkage": round(draw.uniform(0, 0.0008), 5)}
    return {
        "humidity": f"{draw.randint(40, 100)}%",
        "age_at_loading": f"{draw.randint(3, 90)} days",
        "duration": f"{draw.randint(1, 100)} years",
        "cement": draw.choice("SNR"),
    }


def _column(draw, document, area, height):
    bars = [bar for bar in document["bars"] if "from" not in bar]
    squash = number(document["concrete"]["fc"]) * area
    pull = sum(bar["count"] * number(bar["area"]) for bar in bars) * 250

    def force():
        return f"{-pull * draw.random() if draw.random() < 0.3 else squash * draw.uniform(0, 0.8):.0f} N"

    column = {key: document[key] for key in ("code", "concrete", "materials", "section", "check")}
    column |= {"bars": bars, "stirrups": document.get("stirrups", [])}
    column["analysis"] = document["analysis"] | {"axial": force()}
    if document["code"] in GLASS_CODES[:2]:
        column["forces"] = [
            {"axial": force(), "moment": f"{pull * height * draw.uniform(-0.6, 0.6):.0f} N·mm"}
            for _ in range(2)
        ]
    return column
