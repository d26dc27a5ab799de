"""The checks that the codes share, in the order of a report. A code adds its own in `Code.own_checks`."""

from typing import NamedTuple


class CheckKind(NamedTuple):
    """The title and the nature of one kind of check."""

    title: str
    is_detailing: bool = False  # it judges how the bars are arranged, not how near the member is to a limit
    needs_no_load: bool = False  # no load bears on it, so it names no load combination


SHARED_CHECKS = {
    "scope": CheckKind("Scope of the code"),
    "concrete-strength": CheckKind("Least concrete strength", is_detailing=True, needs_no_load=True),
    "flexure": CheckKind("Flexure"),
    "failure-mode": CheckKind("Failure mode"),
    "minimum-reinforcement": CheckKind("Minimum reinforcement", is_detailing=True),
    "slab-minimum": CheckKind("Slab minimum", is_detailing=True, needs_no_load=True),
    "slab-spacing": CheckKind("Slab bar spacing", is_detailing=True, needs_no_load=True),
    "shear": CheckKind("Shear"),
    "shear-limit": CheckKind("Shear upper limit"),
    "stirrup-minimum": CheckKind("Minimum stirrups", is_detailing=True),
    "stirrup-spacing": CheckKind("Stirrup spacing", is_detailing=True),
    "stirrup-legs": CheckKind("Stirrup legs across the web", is_detailing=True),
    "stirrup-fit": CheckKind("Stirrups fit", is_detailing=True, needs_no_load=True),
    "stirrup-bend": CheckKind("Stirrup bend", is_detailing=True, needs_no_load=True),
    "deflection-live": CheckKind("Live deflection"),
    "deflection-long-term": CheckKind("Long-term deflection"),
    "crack-control": CheckKind("Crack control"),
    "crack-cover": CheckKind("Cover for crack control"),
    "service-stress": CheckKind("Service stress"),
    "sustained-stress": CheckKind("Sustained stress"),
    "development": CheckKind("Development length", is_detailing=True),
    "bar-extension": CheckKind("Bar extension", is_detailing=True),
    "cut-off": CheckKind("Shear at a cut-off", is_detailing=True),
    "cut-off-share": CheckKind("Share of bars cut off", is_detailing=True, needs_no_load=True),
    "support-bars": CheckKind("Bars into supports", is_detailing=True, needs_no_load=True),
    "end-anchorage": CheckKind("End anchorage", is_detailing=True),
    "embedment": CheckKind("Embedment in a support", is_detailing=True),
    "flange-spread": CheckKind("Bars across a flange", is_detailing=True),
    "flange-bars": CheckKind("Further bars in a flange", is_detailing=True),
    "side-bars": CheckKind("Side-face bars", is_detailing=True),
    "transverse-area": CheckKind("Transverse bar area", is_detailing=True, needs_no_load=True),
    "transverse-spacing": CheckKind("Transverse bar spacing", is_detailing=True, needs_no_load=True),
    "bar-size": CheckKind("Bar size", is_detailing=True, needs_no_load=True),
    "cover": CheckKind("Least cover", is_detailing=True, needs_no_load=True),
    "bar-fit": CheckKind("Bars fit", is_detailing=True),
    "layer-gap": CheckKind("Gap between layers", is_detailing=True),
}
