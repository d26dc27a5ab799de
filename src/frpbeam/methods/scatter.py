"""The scatter of tests about the best estimates of strength.

The test suite keeps these figures equal to what `validate` measures.
"""

import math
from dataclasses import astuple, dataclass
from statistics import NormalDist

from frpbeam.methods.terms import Condition, Value

CONFIDENCE = 0.9  # of the prediction intervals
SLENDER = 2.5  # the least a/d of a slender member


@dataclass(frozen=True)
class Scatter:
    """The ratio test/predicted as a lognormal variable.

    The fields are the mean and the standard deviation of its logarithm, and the number of tests.
    """

    log_mean: float
    log_deviation: float
    count: int

    def towards(self, other: "Scatter", share: float) -> "Scatter":
        """Return the statistics of test/predicted, interpolated linearly between these and `other`.

        A `share` of 0 gives these, and 1 gives the other. It is held between 0 and 1, and goes in steps of
        1%, so that rounding never tells like sections apart.
        """
        share = round(min(max(float(share), 0.0), 1.0), 2)
        if share == 0:
            return self
        if share == 1:
            return other
        mean, deviation, count = (a + share * (b - a) for a, b in zip(astuple(self), astuple(other)))
        return Scatter(mean, deviation, round(count))

    @property
    def mean(self) -> float:
        """The mean of the ratio of tested to predicted strength, which is taken as lognormal."""
        return math.exp(self.log_mean + self.log_deviation**2 / 2)

    @property
    def cov(self) -> float:
        """The coefficient of variation of tested over predicted strength, which is taken as lognormal."""
        return math.sqrt(math.expm1(self.log_deviation**2))

    @property
    def interval(self) -> tuple[float, float]:
        """The lower and upper bounds of the 90% prediction interval for tested over predicted strength."""
        half = _student_t(self.count - 1) * self.log_deviation * math.sqrt(1 + 1 / self.count)
        return math.exp(self.log_mean - half), math.exp(self.log_mean + half)


def _student_t(freedom: int) -> float:
    """Return the two-sided quantile of Student's t at CONFIDENCE.

    Fisher's series gives it within 0.0001 from 30 degrees of freedom.
    """
    z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


# The nonlinear strength, over the 66 consistent shipped tests and the 67 others compiled at RWTH Aachen.
FLEXURE = Scatter(-0.0019, 0.1828, 133)
# mcft-calibrated, by whether the member has stirrups and whether it is slender.
_SHEAR = {
    (False, True): Scatter(-0.0058, 0.2233, 342),
    (True, True): Scatter(0.0329, 0.2440, 88),
    (False, False): Scatter(0.7828, 0.4032, 96),
    (True, False): Scatter(-0.0732, 0.2722, 39),
}


def is_slender(shear_span_over_depth: Value) -> Condition:
    """Say whether a/d is at least 2.5. An a/d of just 2.5 is slender, whatever rounding it has met."""
    return shear_span_over_depth >= SLENDER * (1 - 1e-9)


def shear_scatter(has_stirrups: bool, shear_span_over_depth: float) -> Scatter:
    """Return the statistics of tested over predicted shear strength, for the tests most like this member.

    The prediction is that of "mcft-calibrated". Tests are grouped by whether they had stirrups, and by
    whether a/d was at least 2.5. All had FRP bars, and FRP stirrups or none.
    """
    return _SHEAR[bool(has_stirrups), bool(is_slender(shear_span_over_depth))]


INTERVAL = FLEXURE.interval
