"""A designed cage as the tables of a beam file, and in a few words."""

from collections.abc import Iterable, Mapping
from typing import Any

from frpbeam.design.curtailment import Plan
from frpbeam.design.supply import Stock
from frpbeam.detailing.quantities import size_text
from frpbeam.model.bars import Layer, SpacedBars, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import FACE, SAME_PLACE
from frpbeam.model.input.bar_notation import beyond_doubt
from frpbeam.model.unit_names import FOOT, INCH
from frpbeam.reinforcement.cage import cage_of

FileKeys = dict[str, Any]
_SECONDARY = ("side_bars", "flange_bars", "transverse_bars")
_HOOKS = {(True, False): "left", (False, True): "right", (True, True): "both"}


def _decimal(value: float, places: int) -> str:
    return f"{value:.{places}f}".rstrip("0").rstrip(".")


def length_text(beam: Beam, length: float) -> str:
    """Three decimals are never written, as "2.500" may be read as thousands."""
    number, unit = (length / INCH, "in") if beam.file.units == "US" else (length, "mm")
    text = _decimal(number, 5)
    return f"{text}{'0' * (len(text.partition('.')[2]) == 3)} {unit}"


def place_text(beam: Beam, x: float) -> str:
    feet = round(x / FOOT, 7)
    return f"{feet:g} ft" if beam.file.units == "US" and feet * 4 % 1 == 0 else length_text(beam, x)


def _kind(bar: Layer | Stirrups | SpacedBars, is_stirrup: bool = False) -> FileKeys:
    if bar.size is None:
        return {"material": bar.material.name, "diameter": f"{bar.diameter:g} mm"}
    # A "#10" stirrup reads as 9.5 mm.
    return {
        "material": bar.material.name,
        "size": beyond_doubt(bar.size) if is_stirrup and bar.size == "#10" else bar.size,
    }


def _extent(beam: Beam, bar: Layer | Stirrups) -> FileKeys:
    ends = {"from": bar.start, "to": bar.end}
    return {key: place_text(beam, x) for key, x in ends.items() if x not in (0, beam.length)}


def _bars_table(beam: Beam, layer: Layer) -> FileKeys:
    table = _kind(layer) | (
        {"spacing": length_text(beam, layer.spacing)} if layer.spacing else {"count": int(layer.count)}
    )
    inset = (
        (beam.file.section.cover or 0.0)
        + max((s.diameter for s in beam.stirrups), default=0.0)
        + layer.diameter / 2
    )
    faces = {"top": inset, "bottom": beam.section.height - inset}
    face = next((face for face, depth in faces.items() if abs(depth - layer.depth) < 1e-6), None)
    table |= {"face": face} if face else {"depth": length_text(beam, layer.depth)}
    if layer.spread and abs(layer.spread - beam.section.width_at(layer.depth)) > SAME_PLACE:
        table["spread"] = length_text(beam, layer.spread)
    return table | _extent(beam, layer) | ({"hooks": _HOOKS[layer.hooks]} if any(layer.hooks) else {})


def with_cage(document: FileKeys, stock: Stock, beam: Beam) -> FileKeys:
    """`beam` is the stock's own, with the designed bars."""
    sample = {} if stock.sample is None else stock.beam.to_edit()["stirrups"][stock.sample]
    bend = {key: sample[key] for key in ("bend_strength",) if key in sample}
    if "bend_radius" in sample and beam.stirrups:
        bend["bend_radius"] = length_text(beam, beam.stirrups[0].bend_radius)
    written = dict(document)
    written["bars"] = [_bars_table(beam, layer) for layer in beam.layers]
    written["stirrups"] = [
        _kind(zone, True)
        | {"legs": zone.legs, "spacing": length_text(beam, zone.spacing)}
        | bend
        | _extent(beam, zone)
        for zone in beam.stirrups
    ]
    for key in _SECONDARY:
        bars, given = getattr(beam, key), getattr(stock.beam, key)
        if bars and bars != given:
            is_plain = bars.size or not given or not getattr(stock.beam.file, key).area
            kind = (
                _kind(bars) if is_plain else {"material": bars.material.name, "area": f"{bars.area:.4f} mm2"}
            )
            faces = {"faces": 2} if key == "transverse_bars" and bars.faces == 2 else {}
            written[key] = kind | {"spacing": length_text(beam, bars.spacing)} | faces
    return _with_embedments({key: value for key, value in written.items() if value != []}, stock.beam, beam)


def _with_embedments(document: FileKeys, given: Beam, beam: Beam) -> FileKeys:
    chosen = {
        edge: length
        for edge in (0, -1)
        if given.embedment(edge) is None and (length := beam.embedment(edge)) is not None
    }
    if not chosen:
        return document
    listed = document["beam"].get("supports")
    supports: list[Any] = list(listed if isinstance(listed, list) else beam.supports)
    for edge, length in chosen.items():
        table = dict(supports[edge]) if isinstance(supports[edge], Mapping) else {"type": supports[edge]}
        supports[edge] = table | {"embedment": length_text(beam, length)}
    return document | {"beam": document["beam"] | {"supports": supports}}


def _range(values: Iterable[float], text: Any = "{:g}".format) -> str:
    low, high = min(values := list(values)), max(values)
    return text(low) if low == high else f"{text(low).split()[0]} to {text(high)}"


def face_text(plan: Plan) -> str:
    """As "2 × #6, plus 1 to 3 × #8": the bars that run through, then those added at the peaks."""
    beam, ladder = plan.face.job.beam, plan.ladder

    def whole(bars: tuple[Layer, ...]) -> str:
        size = size_text(bars[0].size, bars[0].diameter)
        if bars[0].spacing:
            return f"{size} at {length_text(beam, bars[0].spacing)}"
        return f"{'+'.join(f'{bar.count:g}' for bar in bars)} × {size}"

    rungs = sorted({choice.rung for choice in plan.choices} - {0})
    runs_through = not ladder.through and [(x.start, x.end) for x in plan.layers] == [(0, beam.length)]
    if not rungs or runs_through or not plan.face.job.curtails:
        return whole(bars) if (bars := ladder.bars(max(rungs, default=0))) else "none"
    size, added = size_text(ladder.size.name, ladder.size.diameter), [ladder.rungs[rung] for rung in rungs]
    if plan.face.job.code.is_slab:
        more = f"{size} at {_range((bars[0].spacing or 0 for bars in added), lambda s: length_text(beam, s))}"
    else:
        more = f"{_range(sum(bar.count for bar in bars) for bars in added)} × {size}"
    where = "in the spans" if FACE[plan.face.bending] == "bottom" else "at the supports"
    return f"{whole(ladder.through)}, plus {more}" if ladder.through else f"{more} {where}"


def stirrups_text(beam: Beam) -> str:
    if not beam.stirrups:
        return "none"
    first = beam.stirrups[0]
    spacings = _range((zone.spacing for zone in beam.stirrups), lambda s: length_text(beam, s))
    links = ", with flange links" * bool(cage_of(beam).frames(first).links)
    return f"{size_text(first.size, first.diameter)}, {first.legs} legs at {spacings}{links}"
