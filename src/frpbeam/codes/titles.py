"""The checks that the codes share, in the order of a report. A code adds its own in `Code.own_checks`."""

from typing import NamedTuple


class Kind(NamedTuple):
    """A check of detailing says how the bars are arranged; the others, how near the member is to a limit."""

    title: str
    is_detailing: bool = False
    needs_no_load: bool = False


SHARED_CHECKS = {
    "scope": Kind("Scope of the code"),
    "concrete-strength": Kind("Least concrete strength", True, True),
    "flexure": Kind("Flexure"),
    "failure-mode": Kind("Failure mode"),
    "minimum-reinforcement": Kind("Minimum reinforcement", True),
    "slab-minimum": Kind("Slab minimum", True, True),
    "slab-spacing": Kind("Slab bar spacing", True, True),
    "shear": Kind("Shear"),
    "shear-limit": Kind("Shear upper limit"),
    "stirrup-minimum": Kind("Minimum stirrups", True),
    "stirrup-spacing": Kind("Stirrup spacing", True),
    "stirrup-legs": Kind("Stirrup legs across the web", True),
    "stirrup-fit": Kind("Stirrups fit", True, True),
    "stirrup-bend": Kind("Stirrup bend", True, True),
    "deflection-live": Kind("Live deflection"),
    "deflection-long-term": Kind("Long-term deflection"),
    "crack-control": Kind("Crack control"),
    "crack-cover": Kind("Cover for crack control"),
    "service-stress": Kind("Service stress"),
    "sustained-stress": Kind("Sustained stress"),
    "development": Kind("Development length", True),
    "bar-extension": Kind("Bar extension", True),
    "cut-off": Kind("Shear at a cut-off", True),
    "cut-off-share": Kind("Share of bars cut off", True, True),
    "support-bars": Kind("Bars into supports", True, True),
    "end-anchorage": Kind("End anchorage", True),
    "embedment": Kind("Embedment in a support", True),
    "flange-spread": Kind("Bars across a flange", True),
    "flange-bars": Kind("Further bars in a flange", True),
    "side-bars": Kind("Side-face bars", True),
    "transverse-area": Kind("Transverse bar area", True, True),
    "transverse-spacing": Kind("Transverse bar spacing", True, True),
    "bar-size": Kind("Bar size", True, True),
    "cover": Kind("Least cover", True, True),
    "bar-fit": Kind("Bars fit", True),
    "layer-gap": Kind("Gap between layers", True),
}
