"""The plain records that make up a `BeamAnalysis`."""

from dataclasses import dataclass

from frpbeam.analysis.section.analyse import Interval
from frpbeam.model.result import Array, Result


@dataclass(frozen=True)
class Failure(Result):
    """The failure of a beam in flexure, with every bar perfectly bonded.

    Shear or bond may come first; `BeamAnalysis.governing` says whether they do. `interval` is None for steel
    tension bars, and for a compression zone that is not rectangular, as the shipped tests have neither.
    """

    load_factor: float  # the multiple of the file's loads at which the beam fails
    mode: str  # "crushing" of the concrete, or "rupture" of the bars
    at: float  # the place of the section that fails, in mm from the left end
    bending: str  # "sagging" or "hogging"
    moment: float  # the strength of that section, in N·mm; sagging is positive
    deflection: float  # the largest deflection at failure, in mm; downward is positive
    interval: Interval | None  # the range of load factors in which a test would fail in flexure


@dataclass(frozen=True)
class Cracking(Result):
    """The load and the deflection at which a beam first cracks."""

    load_factor: float  # the multiple of the file's loads; 0 if the beam cracks before any is added
    deflection: float  # the largest deflection at that load, in mm; downward is positive


@dataclass(frozen=True, eq=False)
class Support(Result):
    """The reaction and the moment at one support, at flexural failure.

    Where the moment jumps at the support, it is that of the side with the larger moment. The redistribution
    is given as 0 where statics alone fixes the moment, and where the elastic moment is close to zero.
    """

    at: float  # in mm from the left end
    reaction: float  # in N; upward is positive
    moment: float  # by the nonlinear analysis, in N·mm; sagging is positive
    elastic_moment: float  # by an elastic analysis under the same loads, in N·mm
    redistribution: float  # 1 - moment / elastic_moment; positive if moment has moved away from the support
    redistribution_curve: Array  # the redistribution at each load factor of `BeamAnalysis.curve`


@dataclass(frozen=True, eq=False)
class Diagrams(Result):
    """The moment, shear, curvature and deflection along a beam, at one load.

    Every array but `reactions` has a value for each place in `x`. A place is repeated where a value may jump.
    """

    load_factor: float  # the multiple of the file's loads
    x: Array  # in mm from the left end
    moment: Array  # by the nonlinear analysis, in N·mm; sagging is positive
    elastic_moment: Array  # by an elastic analysis under the same loads, in N·mm
    shear: Array  # in N; it is the slope of the moment
    curvature: Array  # in 1/mm; sagging is positive
    deflection: Array  # in mm; downward is positive
    cracked: Array  # 1 where the bottom face is cracked, -1 where the top face is, and otherwise 0
    reactions: Array  # at each support from left to right, in N; upward is positive


@dataclass(frozen=True)
class DeflectionShares(Result):
    """The causes of the deflection at flexural failure, as shares that add up to 1."""

    flexure: float  # the share from flexure alone
    tension_shift: float  # the share that `analysis.tension_shift` adds at the same load
    shear_deformation: float  # the share that `analysis.shear_deformation` then adds


@dataclass(frozen=True)
class Measured(Result):
    """The test result that the file gives in `[test]`, and how it compares with the prediction."""

    load_factor: float  # the multiple of the file's loads at which the specimen failed
    deflection: float | None  # the measured deflection in mm, if the file gives it
    over_predicted: float  # the test load divided by the predicted load of `failure`, which is in flexure
