"""Beams that several tests start from."""

import copy
from pathlib import Path

import pytest

import frpbeam
from frpbeam.model.notice_kinds import NOTICE_KINDS
from frpbeam.studies.specimens import specimens

ROOT = Path(__file__).parents[2]
EXAMPLES, SHARED_DATA = ROOT / "examples", ROOT.parent / "shared" / "data"
INPUTS = ROOT / "tests" / "fixtures" / "inputs"
XUE = ROOT / "src" / "frpbeam" / "studies" / "data" / "xue-2016-flexure.csv"
CODES = ("aci-440.11-22", "aci-440.1r-15", "aci-440.1r-06", "csa-s806-12")
KIP, INCH = 4448.2216152605, 25.4
CARBON = {"gfrp": {"type": "carbon", "modulus": "130 GPa", "strength": "1800 MPa"}}
MARKUP = "<b>#x</b> $a_b$ [red]*é* \\ Балка"


def changed(document, **changes):
    """Tables are merged, lists replaced, and None removes a key."""
    document = copy.deepcopy(document)
    for key, value in changes.items():
        if value is None:
            document.pop(key, None)
        elif isinstance(value, dict) and isinstance(document.get(key), dict):
            document[key] = changed(document[key], **value)
        else:
            document[key] = value
    return document


def example(stem, /, **changes):
    return changed(frpbeam.load(EXAMPLES / f"{stem}.toml").to_dict(), **changes)


def specimen(name, /, **changes):
    return changed(next(s.document for s in specimens() if s.document["name"] == name), **changes)


def bars(count=4, size="#8", depth=440, material="gfrp", **more):
    return {"material": material, "count": count, "size": size, "depth": f"{depth} mm", **more}


def stirrups(spacing=150, size="#4", material="gfrp", **more):
    return {"material": material, "size": size, "spacing": f"{spacing} mm", **more}


def uniform(value, case="dead", **more):
    return {"uniform": f"{value} kN/m", "case": case, **more}


def point(value, at, case="dead"):
    return {"point": f"{value} kN", "at": f"{at} mm", "case": case}


def worked(**changes):
    """The formula sheet's own example: 300 x 500, d 440, Af 2040, and a service moment of 110 kN·m."""
    document = {
        "concrete": {"fc": "35 MPa"},
        "materials": {"gfrp": {"type": "glass", "modulus": "50 GPa", "strength": "700 MPa"}},
        "section": {"width": "300 mm", "height": "500 mm"},
        "bars": [bars()],
        "stirrups": [stirrups()],
        "beam": {"spans": ["6 m"], "self_weight": False},
        "loads": [uniform(110 * 8 / 36, "live")],
    }
    return changed(document, **changes)


def section_of(document, **options):
    return frpbeam.analyse_section(frpbeam.load(document), **options)


def analysis_of(document):
    return frpbeam.analyse_beam(frpbeam.load(document))


def check_of(document, code=None):
    return frpbeam.check_beam(frpbeam.load(document), code)


def row(result, id, bending=None):
    return next(c for c in result.checks if c.id == id and bending in (None, c.bending))


def notice_texts(result, id):
    """Return the texts of a result's notices with this id. An unknown id is a slip in the test."""
    assert id in NOTICE_KINDS, f"there is no notice {id!r}"
    return [notice.text for notice in result.notices if notice.id == id]


def has_notice(result, id, *figures):
    """Say whether a result has a notice with this id, whose text holds all these figures or names."""
    return any(all(figure in text for figure in figures) for text in notice_texts(result, id))


def unused_keys(result):
    """Return the keys of the inputs that a result names as having no effect."""
    return [notice.key for notice in result.notices if notice.id == "input-not-used"]


def steps_of(check):
    return {term.name: float(term) for term, _ in check._steps}


def problems(run, *arguments, **options):
    with pytest.raises(frpbeam.InputError) as caught:
        run(*arguments, **options)
    return dict(caught.value.problems)
