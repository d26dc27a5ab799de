"""Seeded members with real cages, each of which can be typed in several ways that mean the same.

Lengths are in mm, forces in kN, and spread loads in kN/m.
"""

import random
from dataclasses import dataclass, replace
from itertools import accumulate

import frpbeam

CODES = ("aci-440.11-22", "aci-440.1r-15", "aci-440.1r-06", "csa-s806-12", "kds-14-20-68", "kds-24-50-05")
SHAPES = ("rectangle", "rectangle", "tee", "inverted-tee", "i", "box", "circle", "slab")
COVER, STIRRUP = 40, 10


@dataclass(frozen=True)
class Bars:
    """One entry. `inset` is from the face, to the centre of the bars; a ring has no face."""

    face: str
    inset: float
    diameter: int
    count: int
    start: float
    end: float
    hooks: tuple = (False, False)
    spread: float | None = None


@dataclass(frozen=True)
class Load:
    """A point load if it starts where it ends; or a clockwise moment there, in kN·m."""

    case: str
    value: float
    start: float
    end: float
    is_moment: bool = False


@dataclass(frozen=True)
class Member:
    code: str
    shape: str
    width: int
    height: int
    top: tuple  # the width and the thickness of a flange, or () for none
    bottom: tuple
    spans: tuple
    supports: tuple  # of tables, with their lengths as numbers
    bars: tuple
    stirrups: tuple  # of (spacing, legs, start, end)
    loads: tuple
    self_weight: bool
    as_polygon: bool = False

    @property
    def length(self):
        return sum(self.spans)


def random_member(seed):
    """Return a member of any shape, code, supports and loads, with bars that stop, lap, stagger and hook."""
    draw = random.Random(f"law 1 {seed}")
    shape = draw.choice(SHAPES)
    code = draw.choice(CODES[::4] if shape == "circle" else CODES)
    height = draw.choice([200, 250, 300] if shape == "slab" else [500, 600, 750, 900])
    width = {"slab": 1000, "circle": height, "box": 900}.get(shape, draw.choice([300, 400, 550]))
    flange = (width + draw.choice([300, 600]), draw.choice([130, 200]))
    top = flange if shape in ("tee", "i") else (width, 170) if shape == "box" else ()
    bottom = flange if shape in ("inverted-tee", "i") else top if shape == "box" else ()
    spans, supports = _random_supports(draw, height * (18 if shape == "slab" else 9))
    member = Member(code, shape, width, height, top, bottom, spans, supports, (), (), (), draw.random() < 0.6)
    member = replace(member, stirrups=_random_stirrups(draw, member), loads=_random_loads(draw, member))
    faces = ("ring",) if shape == "circle" else ("bottom", "top")
    member = replace(member, bars=tuple(bars for face in faces for bars in _random_face(draw, member, face)))
    return _with_moment_at_tip(draw, member)


def _with_moment_at_tip(draw, member):
    """Return the member, often with a moment at a free right end, into whose fixing the bars may run."""
    if member.supports[-1]["type"] != "free" or draw.random() < 0.5:
        return member
    size = member.loads[0].value * member.spans[-1] ** 2 / 2e6 * draw.uniform(-1, 1)
    moment = Load(draw.choice(["dead", "live"]), round(size, 2), member.length, member.length, is_moment=True)
    tip = {"type": "free"} | draw.choice([{}, {"embedment": 400}, {"embedment": 900}])
    return replace(member, loads=(*member.loads, moment), supports=(*member.supports[:-1], tip))


def _random_supports(draw, span):
    spans = [round(span * draw.uniform(0.7, 1.2), -2) for _ in range(draw.choice([1, 1, 2, 3]))]
    width = draw.choice([0, 200, 300])
    supports = [{"type": "pin", "width": width} for _ in range(len(spans) + 1)]
    if draw.random() < 0.08:
        return (round(span / 3, -2),), ({"type": "fixed", "embedment": 900}, {"type": "free"})
    if len(spans) > 1 and draw.random() < 0.2:
        supports[1] |= draw.choice([{"settlement": 4}, {"stiffness": "200 kN/mm"}])
    for edge in (0, -1):
        kind = draw.random()
        if kind < 0.15:
            supports[edge] |= {"type": "fixed", "embedment": draw.choice([400, 900])}
        elif kind < 0.3:
            overhang, tip = round(spans[edge] * draw.uniform(0.2, 0.3), -2), {"type": "free"}
            spans = [overhang, *spans] if edge == 0 else [*spans, overhang]
            supports = [tip, *supports] if edge == 0 else [*supports, tip]
        elif kind < 0.9:
            supports[edge] |= {"embedment": draw.choice([130, 160, 300])}
    return tuple(spans), tuple(supports)


def _random_stirrups(draw, member):
    if member.shape == "slab":
        return ()
    legs = 4 if member.shape == "box" or (member.width >= 550 and member.shape != "circle") else 2
    change = round(member.length * draw.uniform(0.2, 0.8), -1) + 5
    zones = (150, legs, 0, change), (draw.choice([100, 200]), legs, change, member.length)
    return draw.choice([zones, ((150, legs, 0, member.length),)])


def _random_loads(draw, member):
    size = 25 * member.width * member.height**3 / max(member.spans) ** 3 * draw.uniform(0.3, 2)
    size /= 1 + 5 * (len(member.spans) == 1 and member.supports[-1]["type"] == "free")
    loads = [Load("dead", round(size, 2), 0, member.length), Load("live", round(size, 2), 0, member.length)]
    cases = ["live", "dead", "wind", "earth", "water"] + ["snow", "roof-live"] * (member.code != CODES[-1])
    for _ in range(draw.randint(0, 3)):
        case, at = draw.choice(cases), round(member.length * draw.uniform(0.05, 0.8), -1) + 3
        value = round(size * draw.uniform(0.3, 1.5), 2) * (-1 if case in ("wind", "water") else 1)
        loads.append(Load(case, value, at, draw.choice([at, at + round(member.length * 0.15, -1)])))
    return tuple(loads)


def _random_face(draw, member, face):
    diameter, length = draw.choice([13, 16, 19, 22]), member.length
    inset = COVER + STIRRUP * bool(member.stirrups) + diameter / 2
    count = {"box": 4, "slab": 5, "circle": 6}.get(member.shape, draw.choice([2, 3, 4]))
    flange = member.top if face == "top" else member.bottom
    spread = member.width if flange and member.shape != "box" else None
    if spread and draw.random() < 0.3:
        spread, count = flange[0], count + 2
    hooks = draw.random() < 0.25, draw.random() < 0.25
    whole = Bars(face, inset, diameter, count, 0, length, hooks, spread)

    def lapped(bars, middle, overlap):
        left = replace(bars, end=round(middle + overlap / 2, -1), hooks=(bars.hooks[0], False))
        return [left, replace(bars, start=round(middle - overlap / 2, -1), hooks=(False, bars.hooks[1]))]

    kind, lap = draw.random(), min(diameter * draw.choice([40, 70, 100]), length / 4)
    found = [whole]
    if kind < 0.2:
        found = lapped(whole, length * draw.uniform(0.25, 0.75), lap)
    elif kind < 0.3 and face != "ring":
        half = replace(whole, count=(count + 1) // 2)
        found = lapped(half, 0.3 * length, lap) + lapped(half, 0.7 * length, lap)
    elif kind < 0.4:
        found = lapped(whole, length * draw.uniform(0.45, 0.55), 0.75 * length)
    nodes = list(accumulate(member.spans, initial=0))
    middles = nodes[1:-1] if face == "top" else [(a + b) / 2 for a, b in zip(nodes, nodes[1:])]
    for middle in (x for x in middles if draw.random() < 0.5):
        start, end = (
            round(middle + way * min(member.spans) * draw.uniform(0.25, 0.45), -1) + 1 for way in (-1, 1)
        )
        is_inner = member.shape not in ("slab", "box") and not spread and draw.random() < 0.4
        added = (
            4
            if member.shape in ("box", "circle")
            else 5
            if member.shape == "slab"
            else draw.choice([1, 2, 2])
        )
        found.append(Bars(face, inset + 60 * is_inner, diameter, added, start, end, (False, False), spread))
    return found


def run_past_each_other(one, other):
    """Say whether two entries of a face overlap, and each runs on past an end of the other."""
    left, right = sorted((one, other), key=lambda bars: bars.start)
    return one.face == other.face and left.start < right.start < left.end < right.end


def mirrored(member):
    """Return the member as seen from behind."""

    def turned(part):
        return replace(part, start=member.length - part.end, end=member.length - part.start)

    return replace(
        member,
        spans=member.spans[::-1],
        supports=member.supports[::-1],
        bars=tuple(replace(turned(bars), hooks=bars.hooks[::-1]) for bars in member.bars),
        stirrups=tuple((s, legs, member.length - b, member.length - a) for s, legs, a, b in member.stirrups),
        loads=tuple(replace(turned(x), value=-x.value if x.is_moment else x.value) for x in member.loads),
    )


def upside_down(member):
    """Return the member turned over, with its loads reversed; None if it has weight or settles."""
    if member.self_weight or any("settlement" in support for support in member.supports):
        return None
    other = {"top": "bottom", "bottom": "top", "ring": "ring"}
    return replace(
        member,
        shape={"tee": "inverted-tee", "inverted-tee": "tee"}.get(member.shape, member.shape),
        top=member.bottom,
        bottom=member.top,
        bars=tuple(replace(bars, face=other[bars.face]) for bars in member.bars),
        loads=tuple(replace(load, value=-load.value) for load in member.loads),
    )


def _is_embedded_pin(support):
    return support["type"] == "pin" and "embedment" in support


def with_projection(member):
    """Return the member with the embedment at its right pin drawn as an overhang; None if it has none."""
    support, length = member.supports[-1], member.length
    if not _is_embedded_pin(support) or support["embedment"] + COVER > member.height:
        return None
    tip = length + support["embedment"] + COVER
    pin = {key: value for key, value in support.items() if key != "embedment"}
    return replace(
        member,
        spans=(*member.spans, tip - length),
        supports=(*member.supports[:-1], pin, {"type": "free"}),
        bars=tuple(replace(bars, end=tip) if bars.end == length else bars for bars in member.bars),
        stirrups=tuple((s, legs, a, tip if b == length else b) for s, legs, a, b in member.stirrups),
    )


def with_weight_as_a_load(member):
    """Return the member with its own weight typed as a load, so that a projection would add none to it."""
    weight = frpbeam.load(beam_file(member)).self_weight
    return replace(member, self_weight=False, loads=(*member.loads, Load("dead", weight, 0, member.length)))


def with_soft_end(member):
    """Return the member with its left pin typed as a very soft fixed end, or None if it has no pin."""
    if member.supports[0]["type"] != "pin":
        return None
    soft = member.supports[0] | {"type": "fixed", "rotational_stiffness": "1 kN·m/rad"}
    return replace(member, supports=(soft, *member.supports[1:]))


def regrouped(member):
    """Return the member with each entry of level bars split in two, and all of them in another order."""
    found = []
    for bars in member.bars:
        parts = (bars.count,) if bars.face == "ring" or bars.count == 1 else (1, bars.count - 1)
        found += [replace(bars, count=count) for count in parts]
    random.Random(0).shuffle(found)
    return replace(member, bars=tuple(found))


def as_polygon(member):
    """Return the member with its shape typed as an outline; None for a circle or a slab."""
    return None if member.shape in ("circle", "slab") else replace(member, as_polygon=True)


def _mm(value):
    return f"{value:.4f} mm"


def _section(member):
    top, bottom = member.top or (member.width, 0), member.bottom or (member.width, 0)
    if member.as_polygon:
        lower = member.height - bottom[1]
        right = [(top[0], 0), (top[0], top[1]), (member.width, top[1]), (member.width, lower)]
        right += [(bottom[0], lower), (bottom[0], member.height)]
        loops = [list(dict.fromkeys(right))]
        if member.shape == "box":
            loops.append([(member.width - 400, top[1]), (member.width - 400, lower)])
        outline, *holes = (
            [[_mm(side * x / 2), _mm(y)] for side in (1, -1) for x, y in loop[::side]] for loop in loops
        )
        return {"shape": "polygon", "outline": outline} | ({"holes": holes} if holes else {})
    if member.shape == "circle":
        return {"shape": "circle", "diameter": _mm(member.height)}
    keys = {"width": member.width, "height": member.height}
    if flange := member.top or member.bottom:
        keys |= {"flange_width": flange[0], "flange_thickness": flange[1]}
    if member.shape == "box":
        keys["web_thickness"] = 200
    shape = "rectangle" if member.shape == "slab" else member.shape
    return {"shape": shape} | {key: _mm(value) for key, value in keys.items()}


def _bars(member, bars):
    table = {"material": "frp", "diameter": _mm(bars.diameter), "from": _mm(bars.start), "to": _mm(bars.end)}
    table |= {"spacing": f"{1000 / bars.count:.10f} mm"} if member.shape == "slab" else {"count": bars.count}
    if bars.face == "ring":
        table |= {"face": "ring", "ring_diameter": _mm(member.height - 2 * bars.inset)}
    else:
        table["depth"] = _mm(bars.inset if bars.face == "top" else member.height - bars.inset)
    if bars.spread:
        table["spread"] = _mm(bars.spread)
    if any(bars.hooks):
        table["hooks"] = "both" if all(bars.hooks) else "left" if bars.hooks[0] else "right"
    return table


def _load(load):
    if load.is_moment:
        return {"case": load.case, "moment": f"{load.value} kN·m", "at": _mm(load.start)}
    if load.start == load.end:
        return {"case": load.case, "point": f"{load.value} kN", "at": _mm(load.start)}
    return {"case": load.case, "uniform": f"{load.value} kN/m", "from": _mm(load.start), "to": _mm(load.end)}


def beam_file(member):
    """Return the member as the keys of a beam file."""
    supports = [
        {key: value if isinstance(value, str) else _mm(value) for key, value in support.items() if value}
        for support in member.supports
    ]
    stirrup = {"material": "frp", "diameter": _mm(STIRRUP)}
    return {
        "code": member.code,
        "concrete": {"fc": "40 MPa"},
        "materials": {"frp": {"type": "glass", "modulus": "60 GPa", "strength": "800 MPa"}},
        "section": _section(member) | {"cover": _mm(COVER)},
        "bars": [_bars(member, bars) for bars in member.bars],
        "stirrups": [
            stirrup | {"spacing": _mm(spacing), "legs": legs, "from": _mm(start), "to": _mm(end)}
            for spacing, legs, start, end in member.stirrups
        ],
        "beam": {
            "spans": list(map(_mm, member.spans)),
            "supports": supports,
            "self_weight": member.self_weight,
        },
        "loads": [_load(load) for load in member.loads],
        "check": {"member": "slab" if member.shape == "slab" else "beam", "exposure": "interior"},
    }
