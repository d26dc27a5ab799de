"""Write a design's bars and stirrups as the tables of a beam file."""

from collections.abc import Mapping

from frpbeam.design.old_bars import FileKeys
from frpbeam.design.record import SECONDARY_BARS
from frpbeam.design.supply import BarSupply
from frpbeam.model.bars import Layer, SpacedBars, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.input.bar_notation import unambiguous_size
from frpbeam.model.unit_names import FOOT, INCH
from frpbeam.reinforcement.bar import LEFT, RIGHT

_HOOKS = {(True, False): "left", (False, True): "right", (True, True): "both"}


def length_text(beam: Beam, length: float) -> str:
    """Return a length in mm as text in the file's units, such as "150 mm" or "6 in", to five decimals.

    Exactly three decimals are never written, as "2.500" may be read as thousands.
    """
    if beam.file.units == "US":
        number, unit = length / INCH, "in"
    else:
        number, unit = length, "mm"
    text = f"{number:.5f}".rstrip("0").rstrip(".")
    _, _, decimals = text.partition(".")
    if len(decimals) == 3:
        text += "0"
    return f"{text} {unit}"


def _place_text(beam: Beam, x: float) -> str:
    """Return a place along the member as text. In US units, whole quarters of a foot are given in feet."""
    feet = round(x / FOOT, 7)
    if beam.file.units == "US" and feet * 4 % 1 == 0:
        return f"{feet:g} ft"
    return length_text(beam, x)


def with_reinforcement(document: FileKeys, supply: BarSupply, designed: Beam) -> FileKeys:
    """Return a beam file with the bars, stirrups, secondary bars and embedments of the `designed` member.

    `document` is the parsed file that the member in `supply` was built from, before its design. It is not
    changed.
    """
    written = dict(document)
    written["bars"] = [_bars_table(designed, layer) for layer in designed.layers]
    written["stirrups"] = _stirrups_tables(supply, designed)
    for key in SECONDARY_BARS:
        bars = getattr(designed, key)
        if bars and bars != getattr(supply.beam, key):
            written[key] = _secondary_table(key, bars, supply.beam)
    written = {key: value for key, value in written.items() if value != []}
    return _with_embedments(written, supply.beam, designed)


def _grade_and_size(bars: Layer | Stirrups | SpacedBars) -> FileKeys:
    if bars.size is None:
        return {"material": bars.material.name, "diameter": f"{bars.diameter:g} mm"}
    return {"material": bars.material.name, "size": bars.size}


def _extent(beam: Beam, bars: Layer | Stirrups) -> FileKeys:
    """Return the keys `from` and `to`, each unless it is an end of the member."""
    ends = {"from": bars.start, "to": bars.end}
    return {key: _place_text(beam, x) for key, x in ends.items() if x not in (0, beam.length)}


def _bars_table(beam: Beam, layer: Layer) -> FileKeys:
    table = _grade_and_size(layer)
    if layer.spacing:
        table["spacing"] = length_text(beam, layer.spacing)
    else:
        table["count"] = int(layer.count)
    table |= _level(beam, layer)
    if layer.spread and abs(layer.spread - beam.section.width_at(layer.depth)) > SAME_PLACE:
        table["spread"] = length_text(beam, layer.spread)
    table |= _extent(beam, layer)
    if any(layer.hooks):
        table["hooks"] = _HOOKS[layer.hooks]
    return table


def _level(beam: Beam, layer: Layer) -> FileKeys:
    """Return the key `face` for a layer that lies against the stirrups or the cover, or else `depth`."""
    stirrup_diameter = max((zone.diameter for zone in beam.stirrups), default=0.0)
    from_face = (beam.file.section.cover or 0.0) + stirrup_diameter + layer.diameter / 2
    for face, depth in (("top", from_face), ("bottom", beam.section.height - from_face)):
        if abs(depth - layer.depth) < 1e-6:
            return {"face": face}
    return {"depth": length_text(beam, layer.depth)}


def _stirrups_tables(supply: BarSupply, beam: Beam) -> list[FileKeys]:
    """Return a table for each zone. The bend is written only if the file's own stirrups gave it."""
    given: FileKeys = {}
    if supply.given_stirrups_index is not None:
        given = supply.beam.to_edit()["stirrups"][supply.given_stirrups_index]
    tables = []
    for zone in beam.stirrups:
        table = _grade_and_size(zone)
        if zone.size == "#10":  # a "#10" stirrup would be read as 9.5 mm
            table["size"] = unambiguous_size(zone.size)
        table["legs"] = zone.legs
        table["spacing"] = length_text(beam, zone.spacing)
        if "bend_strength" in given:
            table["bend_strength"] = given["bend_strength"]
        if "bend_radius" in given:
            table["bend_radius"] = length_text(beam, zone.bend_radius)
        tables.append(table | _extent(beam, zone))
    return tables


def _secondary_table(key: str, bars: SpacedBars, given: Beam) -> FileKeys:
    """Return the table of side, flange or transverse bars. Bars that were given by area stay so."""
    table = _grade_and_size(bars)
    if not bars.size and getattr(given, key) and getattr(given.file, key).area:
        table = {"material": bars.material.name, "area": f"{bars.area:.4f} mm2"}
    table["spacing"] = length_text(given, bars.spacing)
    if key == "transverse_bars" and bars.faces == 2:
        table["faces"] = 2
    return table


def _with_embedments(document: FileKeys, given: Beam, designed: Beam) -> FileKeys:
    """Return the file with each embedment that the design chose written into its end support."""
    chosen = {}
    for edge in (LEFT, RIGHT):
        length = designed.embedment(edge)
        if given.embedment(edge) is None and length is not None:
            chosen[edge] = length
    if not chosen:
        return document
    supports = document["beam"].get("supports")
    if not isinstance(supports, list):  # they were left out, or given as a phrase
        supports = designed.supports
    supports = list(supports)
    for edge, length in chosen.items():
        support = supports[edge]
        if not isinstance(support, Mapping):
            support = {"type": support}
        supports[edge] = {**support, "embedment": length_text(designed, length)}
    return document | {"beam": document["beam"] | {"supports": supports}}
