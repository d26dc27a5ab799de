"""The plain records that make up a `ServiceAnalysis`."""

from dataclasses import dataclass

from frpbeam.model.result import Array, Result


@dataclass(frozen=True)
class Deflection(Result):
    """The service deflections by one method, in mm, with downward positive.

    Each is the largest under any arrangement of the loads. Where the loads that come and go would lessen the
    deflection, `long_term` leaves them out.
    """

    immediate: float  # under the full load, at first loading
    long_term: float  # the total under the full load, after creep and shrinkage
    sustained: float  # under the sustained load alone, after creep and shrinkage
    at: float  # the place of `long_term`, in mm from the left end


@dataclass(frozen=True)
class SpanDeflection(Deflection):
    """The largest service deflections in one span, by the nonlinear analysis."""

    span: int  # the number of the span; the first is 1
    length: float  # the clear span, in mm


@dataclass(frozen=True, eq=False)
class History(Result):
    """How the deflection grows with time, at the place of the largest long-term deflection."""

    days: Array  # the time under load
    sustained: Array  # the deflection under the sustained load alone, in mm
    full: Array  # the deflection under the full load, in mm


@dataclass(frozen=True, eq=False)
class DeflectedShapes(Result):
    """The deflected shapes by the nonlinear analysis, in mm, with downward positive.

    Each shape is under the arrangement of the loads that makes that shape largest.
    """

    x: Array  # the places, in mm from the left end
    immediate: Array  # under the full load, at first loading
    sustained: Array  # under the sustained load alone, after creep and shrinkage
    long_term: Array  # the total, after creep and shrinkage


@dataclass(frozen=True)
class SupportMoment(Result):
    """The moment at one support under the full service load, in N·mm, with sagging positive.

    The loads are in the arrangement that gives the largest long-term deflection. Where the moment jumps at
    the support, it is that of the side with the larger moment.
    """

    at: float  # the place of the support, in mm from the left end
    elastic: float  # by an elastic analysis
    immediate: float  # by the nonlinear analysis, at first loading
    long_term: float  # by the nonlinear analysis, after creep and shrinkage
