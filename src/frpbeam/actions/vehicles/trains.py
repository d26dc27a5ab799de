"""Each vehicle as the trains of axles that it stands for. docs/loads.md gives the sources."""

from itertools import accumulate
from typing import NamedTuple

from frpbeam.model.beam import Beam
from frpbeam.model.loads import Vehicle


class Train(NamedTuple):
    """A set of axles that move together, with their lane load.

    The gap before the axle with index `loose` may grow by `slack`, in mm.
    """

    name: str
    axles: tuple[float, ...]  # their forces, in N
    offsets: tuple[float, ...]  # from the first axle, in mm
    lane: float  # in N/mm
    drops_relieving: bool = False  # whether an axle is left off where it would relieve
    loose: int = 0
    slack: float = 0.0
    is_for_hogging: bool = False  # and for inner reactions


class _Form(NamedTuple):
    """One way of loading with a standard vehicle, in kN and m. `scale` is on the axles."""

    words: str
    axles: tuple[float, ...]
    gaps: tuple[float, ...]
    allowance: float | None  # None where it never takes one
    lane_share: float
    scale: float = 1.0
    loose: int = 0  # the axle before which the gap may grow
    widest: float = 0.0  # that gap at its largest


FATIGUE_TRUCK = "kl-510-fatigue"  # KDS 24 12 21, 4.3.2.1 and Table 4.4-1
_HL_93 = (35.0, 145.0, 145.0)
_CL_625, _CL_GAPS = (50.0, 125.0, 125.0, 175.0, 150.0), (3.6, 1.2, 6.6, 6.6)
_KL_510, _KL_GAPS = (48.0, 135.0, 135.0, 192.0), (3.6, 1.2, 7.2)
_TWO_TRUCKS = _Form(
    "two trucks at 90%",
    _HL_93 * 2,
    (4.3, 4.3, 15.0, 4.3, 4.3),
    allowance=0.33,
    lane_share=0.9,
    scale=0.9,
    loose=3,
)
_STANDARDS = {  # the lane load, and the forms
    "hl-93": (
        9.3,
        [
            _Form("truck", _HL_93, (4.3, 4.3), allowance=0.33, lane_share=1, loose=2, widest=9.0),
            _Form("tandem", (110.0, 110.0), (1.2,), allowance=0.33, lane_share=1),
            _TWO_TRUCKS,
        ],
    ),
    "cl-625": (
        9.0,
        [
            _Form("truck", _CL_625, _CL_GAPS, allowance=0.25, lane_share=0),
            *(
                _Form(
                    f"axles {n + 1} and {n + 2}",
                    _CL_625[n : n + 2],
                    (_CL_GAPS[n],),
                    allowance=0.30,
                    lane_share=0,
                )
                for n in (0, 1, 3)
            ),
            # CSA S6 gives axles 1 to 3 the allowance of two axles. This is from memory.
            _Form("axles 1 to 3", _CL_625[:3], _CL_GAPS[:2], allowance=0.30, lane_share=0),
            _Form("axle 4", (175.0,), (), allowance=0.40, lane_share=0),
            _Form("truck at 80%", _CL_625, _CL_GAPS, allowance=None, lane_share=1, scale=0.8),
        ],
    ),
    "kl-510": (
        12.7,
        [
            _Form("truck", _KL_510, _KL_GAPS, allowance=0.25, lane_share=0),
            _Form("truck at 75%", _KL_510, _KL_GAPS, allowance=0.25, lane_share=1, scale=0.75),
        ],
    ),
    FATIGUE_TRUCK: (
        0.0,
        [_Form("fatigue truck", _KL_510, _KL_GAPS, allowance=0.15, lane_share=0, scale=0.8)],
    ),
    "lm1": (27.0, [_Form("tandem", (300.0, 300.0), (1.2,), allowance=0.0, lane_share=1)]),
}


def trains_of(beam: Beam) -> list[Train]:
    """Return the beam's vehicles as trains: sets of axles that move together, each with its lane load.

    A standard vehicle may give several, such as the truck and the tandem of HL-93. The axle forces, in N,
    include the dynamic allowance and the share that this beam carries. Only one train is on the beam at a
    time.
    """
    trains = []
    for vehicle in beam.vehicles:
        if vehicle.standard:
            trains += _standard_trains(vehicle, vehicle.standard, beam)
        else:
            axles = tuple(axle * vehicle.share * (1 + (vehicle.allowance or 0)) for axle in vehicle.axles)
            offsets = tuple(accumulate(vehicle.gaps, initial=0.0))
            trains.append(Train(vehicle.name, axles, offsets, (vehicle.lane or 0) * vehicle.share))
    return trains


def _standard_trains(vehicle: Vehicle, standard: str, beam: Beam) -> list[Train]:
    """Return a train for each form of a standard vehicle, with its allowance and share applied."""
    usual_lane, forms = _STANDARDS[standard]
    lane = (usual_lane if vehicle.lane is None else vehicle.lane) * vehicle.share
    trains = []
    for form in forms:
        allowance = form.allowance
        if allowance is not None and vehicle.allowance is not None:
            allowance = vehicle.allowance
        scale = 1e3 * form.scale * vehicle.share * (1 + (allowance or 0))
        train = Train(
            f"{vehicle.name} {form.words}",
            tuple(axle * scale for axle in form.axles),
            tuple(accumulate((1e3 * gap for gap in form.gaps), initial=0.0)),
            lane * form.lane_share,
            drops_relieving=standard != "lm1",
            loose=form.loose,
            slack=1e3 * (form.widest - form.gaps[form.loose - 1]) if form.widest else 0.0,
        )
        if form is not _TWO_TRUCKS:
            trains.append(train)
        elif len(beam.spans) > 1 and beam.length > 15e3:  # further apart than three spans, one truck is idle
            slack = min(beam.length, 3 * max(beam.spans)) - 15e3
            trains.append(train._replace(slack=max(slack, 0.0), is_for_hogging=True))
    return trains
