"""The checks that the codes share, in the order of a report. A code adds its own in `Code.own_checks`."""

from typing import NamedTuple


class CheckKind(NamedTuple):
    """A check of detailing says how the bars are arranged; the others, how near the member is to a limit."""

    title: str
    is_detailing: bool = False
    needs_no_load: bool = False


SHARED_CHECKS = {
    "scope": CheckKind("Scope of the code"),
    "concrete-strength": CheckKind("Least concrete strength", True, True),
    "flexure": CheckKind("Flexure"),
    "failure-mode": CheckKind("Failure mode"),
    "minimum-reinforcement": CheckKind("Minimum reinforcement", True),
    "slab-minimum": CheckKind("Slab minimum", True, True),
    "slab-spacing": CheckKind("Slab bar spacing", True, True),
    "shear": CheckKind("Shear"),
    "shear-limit": CheckKind("Shear upper limit"),
    "stirrup-minimum": CheckKind("Minimum stirrups", True),
    "stirrup-spacing": CheckKind("Stirrup spacing", True),
    "stirrup-legs": CheckKind("Stirrup legs across the web", True),
    "stirrup-fit": CheckKind("Stirrups fit", True, True),
    "stirrup-bend": CheckKind("Stirrup bend", True, True),
    "deflection-live": CheckKind("Live deflection"),
    "deflection-long-term": CheckKind("Long-term deflection"),
    "crack-control": CheckKind("Crack control"),
    "crack-cover": CheckKind("Cover for crack control"),
    "service-stress": CheckKind("Service stress"),
    "sustained-stress": CheckKind("Sustained stress"),
    "development": CheckKind("Development length", True),
    "bar-extension": CheckKind("Bar extension", True),
    "cut-off": CheckKind("Shear at a cut-off", True),
    "cut-off-share": CheckKind("Share of bars cut off", True, True),
    "support-bars": CheckKind("Bars into supports", True, True),
    "end-anchorage": CheckKind("End anchorage", True),
    "embedment": CheckKind("Embedment in a support", True),
    "flange-spread": CheckKind("Bars across a flange", True),
    "flange-bars": CheckKind("Further bars in a flange", True),
    "side-bars": CheckKind("Side-face bars", True),
    "transverse-area": CheckKind("Transverse bar area", True, True),
    "transverse-spacing": CheckKind("Transverse bar spacing", True, True),
    "bar-size": CheckKind("Bar size", True, True),
    "cover": CheckKind("Least cover", True, True),
    "bar-fit": CheckKind("Bars fit", True),
    "layer-gap": CheckKind("Gap between layers", True),
}
