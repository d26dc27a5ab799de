"""Seeded members with every kind of load and support, as the plain program's input and as a beam file."""

import random
from dataclasses import replace

from plain_program import PERMANENT, STEP, VARIABLE, Bars, Load, Member, Support, Vehicle, gross_area

CODES = ["aci-440.11-22"] * 4 + ["aci-440.1r-15", "aci-440.1r-06"] + ["csa-s806-12"] * 3
STANDARD_VEHICLES = ("hl-93", "cl-625", "kl-510", "lm1")


def random_member(seed):
    draw = random.Random(seed)
    height, width = draw.randrange(300, 901, 10), draw.randrange(300, 601, 10)
    bottom, top = (
        Bars(draw.randint(2, 5), draw.choice([199, 284, 510]), height - draw.randint(50, 80))
        for _ in range(2)
    )
    # Like faces make the shear demand simply the largest shear; like depths leave one face plainly weaker.
    top = draw.choice([bottom, bottom, top._replace(effective_depth=bottom.effective_depth), top])
    spans, types = random_layout(draw, height)
    member = Member(
        spans,
        tuple(map(Support, types)),
        code=draw.choice(CODES),
        fc=draw.randint(25, 55),
        width=width,
        height=height,
        flange=(width * draw.randint(2, 4), draw.randint(50, height // 3)) if draw.random() < 0.25 else None,
        bar_modulus=draw.randrange(45_000, 65_001, 1000),
        bottom=bottom,
        top=top,
        self_weight=draw.random() < 0.7,
        pattern_live_load=draw.random() < 0.85,
        stiffness_factor=draw.choice([None, None, None, 1.0, 0.35]),
    )
    member = replace(member, supports=random_supports(draw, member))
    vehicles = tuple(random_vehicle(draw) for _ in range(draw.choice([0, 0, 0, 0, 0, 1, 1, 2])))
    member = replace(member, loads=random_loads(draw, member), vehicles=vehicles)
    member = replace(
        member,
        combinations=random_combinations(draw) if draw.random() < 0.15 else (),
        extra_combinations=random_combinations(draw) if draw.random() < 0.2 else (),
        sustained_shares={case: draw.choice([0, 0.25, 0.6, 1]) for case in VARIABLE if draw.random() < 0.15},
    )
    # A beam that no combination bends is refused.
    return replace(member, self_weight=member.self_weight or not is_surely_bent(member))


def is_surely_bent(member):
    cases = {load.case for load in member.loads if load.kind == "spread" or load.start not in member.nodes}
    cases |= {"live"} if member.vehicles else set()
    if member.combinations:
        cases &= {case for factors in member.combinations for case in factors}
    return bool(cases)


def random_layout(draw, height):
    def span():
        return draw.choice([draw.randint(6 * height, 20 * height), draw.randrange(6000, 14_001, 500)])

    def overhang():
        return draw.randint(height, 6 * height)

    shape = draw.random()
    if shape < 0.08:
        return (overhang() + 2 * height,), draw.choice([("fixed", "free"), ("free", "fixed")])
    if shape < 0.14:
        return (overhang(), overhang()), ("free", "fixed", "free")
    spans = [span() for _ in range(draw.choice([1, 1, 2, 2, 3, 4]))]
    types = ["fixed" if draw.random() < 0.15 else "pin" for _ in range(len(spans) + 1)]
    if draw.random() < 0.25:
        spans, types = [overhang(), *spans], ["free", *types]
    if draw.random() < 0.25:
        spans, types = [*spans, overhang()], [*types, "free"]
    return tuple(spans), tuple(types)


def random_supports(draw, member):
    # Springs are drawn about the beam's own stiffness, where they change the answer most.
    rigidity, span = 28_000 * gross_area(member) * member.height**2 / 12, max(member.spans)
    wide, sprung, restrained, settling = (draw.random() < chance for chance in (0.4, 0.3, 0.3, 0.3))
    supports = []
    for support in member.supports:
        changes = {}
        if wide and draw.random() < 0.7:
            changes["width"] = draw.randrange(100, member.height + 1, 10)
        if sprung and draw.random() < 0.6:
            changes["stiffness"] = round(rigidity / span**3 * 10 ** draw.uniform(1, 3))
        if restrained and draw.random() < 0.6:
            changes["rotational_stiffness"] = round(rigidity / span * 10 ** draw.uniform(-1, 1.5))
        if settling and draw.random() < 0.5:
            changes["settlement"] = draw.randint(1, 15)
        supports.append(support if support.type == "free" else replace(support, **changes))
    return tuple(supports)


def random_place(draw, member):
    """Often at or near a support or a face, where the rules change."""
    i = draw.randrange(len(member.supports))
    node, side = member.nodes[i], draw.choice([-1, 1])
    face = node + side * member.supports[i].width // 2
    near = face + side * draw.randint(1, 2 * member.height)
    place = draw.choice([node, face, near, near, *(draw.randint(0, member.length) for _ in range(5))])
    return min(max(place, 0), member.length)


def random_load(draw, member, case, opposing=True):
    sign = -1 if opposing and draw.random() < 0.3 or case == "wind" and draw.random() < 0.5 else 1
    kind = draw.choice(["spread"] * 5 + ["point"] * 3 + ["moment"] * opposing)
    if kind != "spread":
        at, value = random_place(draw, member), sign * draw.randint(5, 90) * (1e3 if kind == "point" else 1e6)
        return Load(case, kind, at, at, value, value)
    span = draw.randrange(len(member.spans))
    part = sorted([random_place(draw, member), random_place(draw, member)])
    start, end = draw.choice(
        [(0, member.length), (0, member.length), member.nodes[span : span + 2], part, part]
    )
    if start == end:
        start, end = 0, member.length
    first = last = sign * draw.randint(4, 60) / 2
    if draw.random() < 0.35:
        other = draw.choice([0, sign * draw.randint(1, 30), -last / 2 if opposing else 0])
        first, last = draw.choice([(first, other), (other, last)])
    return Load(case, kind, start, end, first, last)


def random_loads(draw, member):
    opposing = draw.random() < 0.45
    others = [case for case in PERMANENT + VARIABLE if case not in ("dead", "live")]
    cases = [case for case in ("dead", "live") if draw.random() < 0.75]
    cases += draw.sample(others, draw.choice([0, 0, 1, 1, 2, 3, 6]))
    with_alternatives = draw.sample(cases, min(len(cases), draw.choice([0, 0, 0, 1, 2])))
    loads = []
    for case in cases or ["dead"]:
        names = [None] * draw.choice([1, 1, 2, 3])
        if case in with_alternatives:
            names = draw.choice([["a", "b"], ["a", "b", None], ["a", "a", "b", "c"]])
        loads += [replace(random_load(draw, member, case, opposing), alternative=name) for name in names]
    return tuple(loads)


def random_vehicle(draw):
    share = draw.choice([1, 0.5, 0.3, 0.15])
    if draw.random() < 0.6:
        lane, allowance = draw.choice([None] * 5 + [0, 6.5]), draw.choice([None] * 5 + [0, 0.15])
        return Vehicle(draw.choice(STANDARD_VEHICLES), lane=lane, dynamic_allowance=allowance, share=share)
    axles = tuple(1000 * draw.randint(10, 150) for _ in range(draw.randint(1, 5)))
    gaps = tuple(draw.randrange(800, 6001, STEP) for _ in axles[1:])
    return Vehicle(None, axles, gaps, draw.choice([None, 4, 9.3]), draw.choice([None, 0.3]), share)


def random_combination(draw):
    factors = {case: draw.choice([0.8, 1.0, 1.35, 1.5]) for case in PERMANENT if draw.random() < 0.8}
    factors |= {case: draw.choice([0.5, 1.0, 1.75]) for case in VARIABLE if draw.random() < 0.7}
    return {"dead": 1.35} | factors


def random_combinations(draw):
    return tuple(random_combination(draw) for _ in range(draw.randint(1, 3)))


def with_units(**values):
    """Each value is a number and its unit; one whose number is None is left out."""
    return {key: f"{float(number)!r} {unit}" for key, (number, unit) in values.items() if number is not None}


def support_table(support):
    if support == Support(support.type):
        return support.type
    return {"type": support.type} | with_units(
        width=(support.width or None, "mm"),
        stiffness=(support.stiffness and support.stiffness / 1e3, "kN/mm"),
        rotational_stiffness=(
            support.rotational_stiffness and support.rotational_stiffness / 1e6,
            "kN·m/rad",
        ),
        settlement=(support.settlement or None, "mm"),
    )


def load_table(member, load, number):
    """Spread loads take turns to be per length, over a tributary width, and over the top face."""
    table = {"case": load.case} | ({"alternative": load.alternative} if load.alternative else {})
    if load.kind == "point":
        return table | with_units(point=(load.first / 1e3, "kN"), at=(load.start, "mm"))
    if load.kind == "moment":
        return table | with_units(moment=(load.first / 1e6, "kN·m"), at=(load.start, "mm"))
    extents = list(zip(member.nodes, member.nodes[1:]))
    if (load.start, load.end) in extents:
        table["span"] = extents.index((load.start, load.end)) + 1
    elif (load.start, load.end) != (0, member.length):
        table |= with_units(**{"from": (load.start, "mm"), "to": (load.end, "mm")})
    key, unit, scale = "uniform", "kN/m", 1
    # A wheel's patch would be past the limit on pressures.
    turn = number % 4 if abs(load.first) < 1000 else 0
    if turn == 1:
        key, unit, scale = "pressure", "kPa", 1 / 2.5
        table["tributary_width"] = "2.5 m"
    elif turn == 2:
        key, unit, scale = "pressure", "kPa", 1000 / (member.flange[0] if member.flange else member.width)
    last = None if load.last == load.first else load.last * scale
    return table | with_units(**{key: (load.first * scale, unit), f"{key}_end": (last, unit)})


def vehicle_table(vehicle):
    table = {"share": vehicle.share} | with_units(lane=(vehicle.lane, "kN/m"))
    if vehicle.dynamic_allowance is not None:
        table["dynamic_allowance"] = f"{100 * vehicle.dynamic_allowance:g}%"
    if vehicle.standard:
        return table | {"standard": vehicle.standard}
    axles, gaps = [f"{axle / 1000} kN" for axle in vehicle.axles], [f"{gap} mm" for gap in vehicle.gaps]
    return table | {"axles": axles} | ({"gaps": gaps} if gaps else {})


def beam_file(member):
    section = with_units(width=(member.width, "mm"), height=(member.height, "mm"))
    if member.flange:
        width, thickness = member.flange
        section |= {"shape": "tee"} | with_units(
            flange_width=(width, "mm"), flange_thickness=(thickness, "mm")
        )
    depths = member.bottom.effective_depth, member.height - member.top.effective_depth
    shares = dict(member.sustained_shares)
    options = {
        "stiffness_factor": member.stiffness_factor,
        "combinations": list(member.combinations) or None,
        "extra_combinations": list(member.extra_combinations) or None,
        "pattern_live_load": member.pattern_live_load,
        "sustained_live_share": shares.pop("live", None),
        "sustained_shares": shares or None,
    }
    return {
        "code": member.code,
        "concrete": with_units(fc=(member.fc, "MPa")),
        "materials": {
            "gfrp": {"type": "glass", "modulus": f"{member.bar_modulus} MPa", "strength": "800 MPa"}
        },
        "section": section,
        "bars": [
            {"material": "gfrp", "count": bars.count}
            | with_units(area=(bars.area, "mm²"), depth=(depth, "mm"))
            for bars, depth in zip((member.bottom, member.top), depths)
        ],
        "stirrups": [{"material": "gfrp", "size": "#4", "spacing": "120 mm"}],
        "beam": {
            "spans": [f"{span} mm" for span in member.spans],
            "supports": [support_table(support) for support in member.supports],
            "self_weight": member.self_weight,
        },
        "loads": [load_table(member, load, number) for number, load in enumerate(member.loads)],
        "vehicles": [vehicle_table(vehicle) for vehicle in member.vehicles],
        "check": {key: value for key, value in options.items() if value is not None},
    }
