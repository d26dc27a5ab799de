"""The columns that a table may have, and how their headers are recognised."""

import re
import unicodedata
from typing import NamedTuple

from ..model.units import unit_size


class Field(NamedTuple):
    """`usual` bounds a column's median, in N and mm; over b x d to the power `per`, if that is given."""

    kind: str  # a kind of unit, "text", or "spans"
    spellings: str
    usual: tuple[float, float] | None = None
    per: int | None = None


_BAR, _MODULUS, _STRENGTH = (3, 60), (20e3, 650e3), (200, 4500)
FIELDS = {
    "name": Field(
        "text", "id specimen beam mark label member specimenid specimenname beamid beamname databaseid"
    ),
    "study": Field("text", "reference source author authors ref"),
    "width": Field("length", "b bw webwidth beamwidth breadth", (50, 1600)),
    "height": Field("length", "h thickness overalldepth totaldepth", (60, 1600)),
    "depth": Field("length", "d deff df effectivedepth", (50, 1500)),
    "flange_width": Field("length", "bf beff", (150, 5000)),
    "flange_thickness": Field("length", "hf tf", (25, 400)),
    "cover": Field("length", "cc clearcover", (10, 100)),
    "fc": Field("stress", "fcm fck fcprime fcc fccyl concretestrength compressivestrength", (15, 110)),
    "concrete_modulus": Field("modulus", "ec ecm", (12e3, 60e3)),
    "fibre": Field("text", "fiber type frp frptype bartype fibretype fibertype"),
    "modulus": Field("modulus", "ef efrp frpmodulus barmodulus", _MODULUS),
    "strength": Field("stress", "ffu fu ffrp ffrpu frpstrength barstrength", _STRENGTH),
    "ratio": Field("ratio", "rho rhof pf rhofrp rhol rhofl reinforcementratio", (7e-4, 0.06)),
    "area": Field("area", "af afrp bararea", (7e-4, 0.06), per=1),
    "count": Field("ratio", "bars nbars barcount numberofbars bottomcount bottombars"),
    "size": Field("text", "barsize bottomsize"),
    "diameter": Field("length", "db dia bardiameter bottomdiameter", _BAR),
    "spacing": Field("length", "barspacing bottomspacing", (50, 450)),
    "top_count": Field("ratio", "topbars"),
    "top_size": Field("text", ""),
    "top_diameter": Field("length", "", _BAR),
    "top_spacing": Field("length", "", (50, 450)),
    "stirrup_size": Field("text", ""),
    "stirrup_diameter": Field("length", "dv dbv", _BAR),
    "stirrup_area": Field("area", "av afv"),
    "stirrup_legs": Field("ratio", "legs"),
    "stirrup_spacing": Field("length", "sv", (40, 600)),
    "stirrup_fibre": Field("text", "stirrupfiber stirruptype"),
    "stirrup_modulus": Field("modulus", "ev efv", _MODULUS),
    "stirrup_strength": Field("stress", "ffv ffuv fyv", _STRENGTH),
    "spans": Field("spans", "span l spanlength", (500, 30e3)),
    "supports": Field("text", "support"),
    "dead": Field("line_load", "deadload dl wd gk sdl"),
    "live": Field("line_load", "liveload ll wl qk"),
    "dead_point": Field("force", "pd deadpointload"),
    "live_point": Field("force", "pl livepointload"),
    "code": Field("text", "standard designcode"),
    "exposure": Field("text", ""),
    "shear_ratio": Field("ratio", "a/d ad aoverd shearspanratio"),
    "shear_span": Field("length", "a", (150, 5000)),
    "test_moment": Field("moment", "mtest mexp muexp mnexp mutest mntest measuredmoment", (0.5, 30), per=2),
    "test_shear": Field("force", "vtest vexp vuexp vcexp vutest vctest measuredshear", (0.15, 8), per=1),
    "mode": Field("text", "failuremode modeoffailure"),
    "printed_balance": Field("ratio", "printedrho/rhofb"),
    "printed_xue": Field("ratio", "printedxue/test"),
}
EMPTY = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "nan", "none", "null"}
# Where a header gives no unit, these are the ones to choose among by magnitude.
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
    text = unicodedata.normalize("NFKC", text.replace("´", "")).lower().replace("ρ", "rho")
    return re.sub(r"[\s_'’′`*.,:{}$\\()\[\]-]", "", text)


_SPELLINGS = {
    _squeezed(word): name for name, field in FIELDS.items() for word in (name, *field.spellings.split())
}


def unit_kind(name: str) -> str:
    return "position" if FIELDS[name].kind == "spans" else FIELDS[name].kind


def is_unit(text: str, name: str) -> bool:
    try:
        return FIELDS[name].kind != "text" and text != "1" and unit_size(text, unit_kind(name)) > 0
    except ValueError:
        return False


def looks_like_a_load(header: str) -> bool:
    unit = _BRACKETED.fullmatch(header)
    return bool(
        unit and (is_unit(unit[2], "dead") or unit[2].lower() in ("kpa", "psf", "kn/m2", "kn/m²"))
    ) or bool(re.search(r"load|udl|imposed|snow|wind", header, re.I))


def field_named(text: str) -> str | None:
    return _SPELLINGS.get(_squeezed(text))


def recognise(header: object) -> tuple[str, str] | None:
    """The field and the unit of a header such as "f'c (MPa)" or "Ef_GPa". The unit may be empty, or wrong."""
    text = " ".join(unicodedata.normalize("NFKC", str(header).replace("´", "'")).split())
    if len(text) > 80:
        return None
    if name := field_named(text):
        return name, ""
    if (match := _BRACKETED.fullmatch(text)) and (name := field_named(match[1])):
        unit = match[2].strip()
        return name, "" if unit in EMPTY or FIELDS[name].kind == "text" else unit
    for gap in re.finditer(r"[\s_,/]+|(?=%)", text):
        unit = text[gap.end() :].replace("_per_", "/").replace("_", " ")
        if (name := field_named(text[: gap.start()])) and unit and is_unit(unit, name):
            return name, unit
    return None
