"""The fields that a table's columns may give, and how a header is recognised as naming one."""

import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from frpbeam.files.tables.cells import EMPTY
from frpbeam.model.units import measures

# A row's values by field name, in N, mm and MPa. The type depends on the field: text for a field of the
# kind "text", a list of numbers for the spans and the support widths, and otherwise a number.
Values = dict[str, Any]


class Field(NamedTuple):
    """One quantity that a column may give, with the headers that name it and its usual magnitude."""

    kind: str  # a kind of unit, "text", or "spans"
    spellings: str  # the headers that name it, with spaces between them
    usual: tuple[float, float] | None = None  # the range of a column's median, in N and mm
    per: int | None = None  # if given, `usual` is the range of the median over b·d to this power
    fallbacks: str = ""  # more headers, whose column gives way to any other column of the same field


def _each(first: str, second: str) -> str:
    """Return every word of `first` joined to every word of `second`, with spaces between the pairs."""
    return " ".join(a + b for a in first.split() for b in second.split())


# The usual ranges of a bar's diameter, modulus and strength.
_BAR, _MODULUS, _STRENGTH = (3, 60), (20e3, 650e3), (200, 4500)
_BOTTOM, _TOP, _LINKS = "bottom bot btm main tension", "top", "stirrup stirrups link links"
_BARS = "bars rebar rebars reinforcement reinf steel"
_COUNT, _SIZE, _DIAMETER = "count no nos number qty", "size barsize", "dia diameter bardia bardiameter ø φ"
_WEB = f"{_LINKS} transverse {_each('shear web transverse', _BARS)}"
# One header for the width and the height, as of "300x550".
WIDTH_BY_HEIGHT = f"bh widthxheight breadthxheight {_each('b bw w', 'xh ×h')} b/h"
FIELDS = {
    "name": Field(
        "text",
        "id specimen beam mark label member specimenid specimenname beamid beamname databaseid",
        fallbacks="beammark beamno slab slabmark element",
    ),
    "study": Field("text", "reference source author authors ref"),
    "shape": Field("text", "sectionshape beamshape", fallbacks="crosssectionshape"),
    "width": Field(
        "length", "b bw webwidth beamwidth breadth", (50, 1600), fallbacks=f"stripwidth {WIDTH_BY_HEIGHT}"
    ),
    "height": Field("length", "h thickness overalldepth totaldepth", (60, 1600), fallbacks="slabthickness"),
    "depth": Field(
        "length", "d deff df effectivedepth", (50, 1500), fallbacks="effdepth beamdepth slabdepth"
    ),
    "flange_width": Field("length", "bf beff", (150, 5000)),
    "flange_thickness": Field("length", "hf tf", (25, 400)),
    "bottom_flange_width": Field("length", "", (150, 5000)),
    "bottom_flange_thickness": Field("length", "", (25, 400)),
    "web_thickness": Field("length", "", (40, 600), fallbacks="tw"),
    "cover": Field(
        "length", "cc clearcover", (10, 100), fallbacks="nominalcover nomcover cnom concretecover"
    ),
    "fc": Field(
        "stress",
        "fcm fck fcprime fcc fccyl concretestrength compressivestrength",
        (15, 110),
        fallbacks="concrete concretegrade concreteclass strengthclass",
    ),
    "concrete_modulus": Field("modulus", "ec ecm", (12e3, 60e3)),
    "fibre": Field(
        "text", "fiber type frp frptype bartype fibretype fibertype", fallbacks="barmaterial material"
    ),
    "modulus": Field("modulus", "ef efrp frpmodulus barmodulus", _MODULUS),
    "strength": Field("stress", "ffu fu ffrp ffrpu frpstrength barstrength", _STRENGTH),
    "ratio": Field("ratio", "rho rhof pf rhofrp rhol rhofl reinforcementratio", (7e-4, 0.06)),
    "area": Field("area", "af afrp bararea", (7e-4, 0.06), per=1, fallbacks="totalarea totalbararea"),
    "bar_area": Field("area", "", (5, 1400), fallbacks="ab areaperbar areaofonebar"),
    "count": Field(
        "ratio",
        "bars nbars barcount numberofbars bottomcount bottombars",
        fallbacks=f"noofbars nosofbars nobars numbars #ofbars #bars nb barqty {_each(_BOTTOM, _COUNT)}",
    ),
    "size": Field(
        "text",
        "barsize bottomsize",
        fallbacks=f"bottom rebar reinforcement {_each(_BOTTOM, _SIZE)} {_each(_BOTTOM, _BARS)}",
    ),
    "diameter": Field(
        "length",
        "db dia bardiameter bottomdiameter",
        _BAR,
        fallbacks=f"bardia ø φ {_each(_BOTTOM, _DIAMETER)}",
    ),
    "spacing": Field("length", "barspacing bottomspacing", (50, 450), fallbacks=_each(_BOTTOM, "spacing")),
    "top_count": Field("ratio", "topbars", fallbacks=f"nooftopbars numberoftopbars {_each(_TOP, _COUNT)}"),
    "top_size": Field("text", "", fallbacks=f"top {_each(_TOP, _SIZE)} {_each(_TOP, _BARS)}"),
    "top_diameter": Field("length", "", _BAR, fallbacks=_each(_TOP, _DIAMETER)),
    "top_spacing": Field("length", "", (50, 450)),
    "stirrup_size": Field(
        "text", "", fallbacks=f"{_LINKS} shearlinks {_each('shear transverse', _BARS)} {_each(_WEB, _SIZE)}"
    ),
    "stirrup_diameter": Field("length", "dv dbv", _BAR, fallbacks=_each(_WEB, f"{_DIAMETER} db")),
    "stirrup_area": Field("area", "av afv", fallbacks=_each(_WEB, "area af")),
    "stirrup_area_per_length": Field("length", "", fallbacks=_each("av afv asv asw", "/s /sv")),
    "stirrup_ratio": Field(
        "ratio",
        "",
        (4e-4, 0.035),
        fallbacks=f"rhov rhofv rhow rhosv pv pfv webreinforcement {_each(_WEB, 'ratio rho rhof pf')}",
    ),
    "stirrup_legs": Field("ratio", "legs", fallbacks=f"nooflegs numberoflegs {_each(_LINKS, 'legs')}"),
    "stirrup_spacing": Field(
        "length", "sv", (40, 600), fallbacks=f"{_each(_WEB, 'spacing pitch centres')} stirrupss linkss"
    ),
    "stirrup_fibre": Field(
        "text", "stirrupfiber stirruptype", fallbacks=_each(_WEB, "material fibre fiber frp")
    ),
    "stirrup_modulus": Field("modulus", "ev efv", _MODULUS, fallbacks=_each(_WEB, "modulus e ef efrp")),
    "stirrup_strength": Field(
        "stress", "ffv ffuv fyv", _STRENGTH, fallbacks=_each(_WEB, "strength ffu fu ffrp")
    ),
    "spans": Field(
        "spans",
        f"span l spanlength {_each('span', ' '.join(map(str, range(1, 21))))}",
        (500, 30e3),
        fallbacks="effectivespan effspan leff designspan spanc/c c/cspan",
    ),
    "supports": Field(
        "text", "support", fallbacks=_each("support end boundary", "condition conditions type") + " fixity"
    ),
    "support_width": Field("length", "supportwidths", (75, 2000)),
    "dead": Field("line_load", "deadload dl wd gk sdl", fallbacks="superimposeddead superimposeddeadload"),
    "live": Field("line_load", "liveload ll wl qk"),
    "surfacing": Field("line_load", "dw surfacingload wearingsurface wearingcourse"),
    "roof_live": Field("line_load", "lr roofll rll roofliveload roofimposed roofimposedload"),
    "snow": Field("line_load", "snowload"),
    "wind": Field("line_load", "windload windpressure"),
    "earth": Field("line_load", _each("earth soil", "load pressure") + " soil"),
    "water": Field("line_load", _each("water fluid hydrostatic", "load pressure") + " fluid hydrostatic"),
    "dead_point": Field("force", "pd deadpointload"),
    "live_point": Field("force", "pl livepointload"),
    "tributary_width": Field("position", "", fallbacks="tribwidth tributary loadwidth loadedwidth"),
    "vehicle": Field("text", "designvehicle truck designtruck"),
    "vehicle_share": Field("ratio", "truckshare", fallbacks="distributionfactor"),
    "code": Field("text", "standard designcode"),
    "exposure": Field("text", ""),
    "quantity": Field(
        "ratio",
        _each("noof numberof #of", "beams members slabs strips") + " nooff numberoff",
        fallbacks="qty",
    ),
    "shear_ratio": Field("ratio", "a/d ad aoverd shearspanratio"),
    "shear_span": Field("length", "a", (150, 5000)),
    "test_moment": Field("moment", "mtest mexp muexp mnexp mutest mntest measuredmoment", (0.5, 30), per=2),
    "test_shear": Field("force", "vtest vexp vuexp vcexp vutest vctest measuredshear", (0.15, 8), per=1),
    "mode": Field("text", "failuremode modeoffailure", fallbacks="failure observedmode failuretype"),
    "printed_balance": Field("ratio", "printedrho/rhofb"),
    "printed_xue": Field("ratio", "printedxue/test"),
}
OTHER_CASES = ("surfacing", "roof_live", "snow", "wind", "earth", "water")
SPREAD_LOADS = ("dead", "live", *OTHER_CASES)  # per length or per area
LOADS = (*SPREAD_LOADS, "dead_point", "live_point")
ACTIONS = (*LOADS, "vehicle")
JOINED = (*LOADS, "spans", "supports")  # these may take several columns
CHECK_SETTINGS = {
    "spans",
    "supports",
    "support_width",
    "tributary_width",
    "vehicle_share",
    "code",
    "exposure",
}
CHECK_FIELDS = {*ACTIONS, *CHECK_SETTINGS}
TEST_FIELDS = {"study", "test_moment", "test_shear", "mode", "printed_balance", "printed_xue"}
# Where a header gives no unit, these are the ones to choose among by magnitude, with their systems.
CANDIDATES = {
    "length": {"mm": "SI", "cm": "SI", "m": "SI", "in": "US"},
    "spans": {"m": "SI", "mm": "SI", "ft": "US", "in": "US"},
    "area": {"mm2": "SI", "cm2": "SI", "in2": "US"},
    "stress": {"MPa": "SI", "ksi": "US", "psi": "US"},
    "modulus": {"GPa": "SI", "MPa": "SI", "ksi": "US", "psi": "US", "Msi": "US"},
    "force": {"kN": "SI", "N": "SI", "kip": "US", "lbf": "US"},
    "moment": {"kN·m": "SI", "N·mm": "SI", "kip·ft": "US", "kip·in": "US"},
    "ratio": {"%": "", "fraction": ""},
}
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")


def _squeezed(text: str) -> str:
    """Return a header in lower case, without spaces or punctuation, as spellings are compared."""
    text = unicodedata.normalize("NFKC", text.replace("´", "")).lower().replace("ρ", "rho")
    return re.sub(r"[\s_'’′`*.,:{}$\\()\[\]-]", "", text)


_SPELLINGS = {
    _squeezed(word): name for name, field in FIELDS.items() for word in (name, *field.spellings.split())
}
_SPELLINGS["bararea"] = "area"  # until the rest of the table shows that it is of one bar
_FALLBACKS = {_squeezed(word): name for name, field in FIELDS.items() for word in field.fallbacks.split()}
_LOAD_LETTERS = {"d": "dead", "l": "live"}  # with a unit of load, they are not a depth and a span


class Heading(NamedTuple):
    """The field that a header names, and the header's unit.

    The unit may be empty, or wrong for the field. `stem` is the header without its unit.
    """

    name: str
    unit: str
    stem: str

    @property
    def is_fallback(self) -> bool:
        """Whether a column's header is a less usual name for its quantity, as "strip width" is for the width.

        Such a column gives way to any other that has a usual name for the same quantity.
        """
        return _squeezed(self.stem) in _FALLBACKS and _squeezed(self.stem) not in _SPELLINGS


def gives_width_and_height(stem: str) -> bool:
    """Say whether `stem`, a header without its unit, names both the width and the height, as "b x h" does."""
    return _squeezed(stem) in WIDTH_BY_HEIGHT.split()


def unit_kind(name: str) -> str:
    """Return the kind of unit, such as "stress", of the table quantity `name`, such as "fc".

    Spans give "position", and a quantity that is not a number, such as the beam's name, gives "text".
    """
    return "position" if FIELDS[name].kind == "spans" else FIELDS[name].kind


def is_unit(text: str, name: str) -> bool:
    """Say whether `text`, such as "MPa", is a unit of the table quantity `name`, such as "fc".

    A distributed load may be per length or per area.
    """
    if FIELDS[name].kind == "text" or text == "1":
        return False
    return measures(text, unit_kind(name)) or (name in SPREAD_LOADS and measures(text, "pressure"))


def field_named(text: str) -> str | None:
    """Return the name of the quantity that a column's header with no unit means, or None if it is unknown.

    For example, "Ef" gives "modulus". Letter case, spaces and most punctuation are disregarded.
    """
    if text in FIELDS:
        return text
    return _SPELLINGS.get(word := _squeezed(text)) or _FALLBACKS.get(word)


def stems_and_units(header: str) -> list[tuple[str, str]]:
    """Return each possible split of a header, such as "Q (kN/m)" or "Ef_GPa", into a name and a unit.

    A unit in brackets comes first. The units are not checked.
    """
    text = " ".join(unicodedata.normalize("NFKC", header.replace("´", "'")).split())
    match = _BRACKETED.fullmatch(text)
    cuts = []
    if match:
        cuts.append((match[1], match[2].strip()))
    for gap in re.finditer(r"[\s_,/]+|(?=%)", text):
        cuts.append((text[: gap.start()], text[gap.end() :].replace("_per_", "/").replace("_", " ")))
    return cuts


@lru_cache(maxsize=4096)
def recognise(header: str) -> Heading | None:
    """Return the quantity that a column's header names, with its unit; or None if the header is unknown.

    "f'c (MPa)" gives the name "fc", the unit "MPa" and the stem "f'c". The unit is "" if there is none, and a
    unit in brackets is returned even if it does not suit the quantity.
    """
    if len(header) > 80:
        return None
    if name := field_named(header):
        return Heading(name, "", header)
    for number, (stem, unit) in enumerate(stems_and_units(header)):
        if not (name := field_named(stem)):
            continue
        if (load := _LOAD_LETTERS.get(stem.lower())) and unit and is_unit(unit, load):
            return Heading(load, unit, stem)
        is_bracketed = number == 0 and header.endswith((")", "]", "）"))
        if is_bracketed or (unit and is_unit(unit, name)):
            return Heading(name, "" if unit in EMPTY else unit, stem)
    return None
