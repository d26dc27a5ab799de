"""What scatters in a real beam, and by how much. Every default is an assumption that the file can replace."""

import math
from dataclasses import dataclass

import numpy as np

from frpbeam.methods import scatter
from frpbeam.model.input.schema import ReliabilityTable, VariableTable
from frpbeam.model.result import Array, Result

_EULER = 0.5772156649015329  # Euler's constant, the mean of the standard Gumbel distribution


@dataclass(frozen=True)
class Variable(Result):
    """A random variable: the real value of an input, as a multiple of its value in the beam file."""

    distribution: str  # "normal", "lognormal" or "gumbel"
    bias: float  # the mean
    cov: float  # the coefficient of variation: the standard deviation over the mean

    def from_normal(self, u: Array) -> Array:
        """Return this random variable's values at the same cumulative probabilities as standard normal `u`.

        Each value is a multiple of the nominal value, such as the real concrete strength over that in the
        file.
        """
        if self.distribution == "lognormal":
            deviation = math.sqrt(math.log1p(self.cov**2))
            return self.bias * np.exp(deviation * u - deviation**2 / 2)
        if self.distribution == "gumbel":
            return self.bias * (1 + self.cov * _gumbel_from_normal(u))
        return self.bias * (1 + self.cov * u)


def _gumbel_from_normal(u: Array) -> Array:
    """Return Gumbel values, of mean 0 and deviation 1, with the probabilities of standard normal values."""
    chances_of_more = [math.erfc(value / math.sqrt(2)) / 2 for value in u.tolist()]
    tail = np.clip(chances_of_more, 1e-300, 1 - 1e-16)  # keeps both logarithms finite
    return (-np.log(-np.log1p(-tail)) - _EULER) * math.sqrt(6) / math.pi


def model_error(measured: scatter.Scatter) -> Variable:
    """Return the model error of a strength method, test/predicted, as a lognormal random variable.

    It has the mean and the coefficient of variation of the `measured` tests, rounded to three decimals.
    """
    return Variable("lognormal", round(measured.mean, 3), round(measured.cov, 3))


DEFAULTS = {
    "fc": Variable("lognormal", 1.15, 0.15),
    "strength": Variable("lognormal", 1.20, 0.07),
    "modulus": Variable("lognormal", 1.00, 0.05),
    "area": Variable("lognormal", 1.00, 0.03),
    "width": Variable("lognormal", 1.00, 0.02),
    "depth": Variable("lognormal", 1.00, 0.03),
    "crushing_strain": Variable("lognormal", 1.00, 0.15),
    "model_error": model_error(scatter.FLEXURE),
    "dead": Variable("normal", 1.05, 0.10),
    "live": Variable("gumbel", 1.00, 0.25),
}


def with_overrides(default: Variable, given: VariableTable | None) -> Variable:
    """Return the random variable `default`, with any bias and COV that the beam file sets in `given`.

    The bias is the mean over the nominal value, and the COV is the coefficient of variation. The kind of
    distribution is kept. If `given` is None, the result is `default` itself.
    """
    if not given:
        return default
    cov = default.cov if given.cov is None else given.cov
    return Variable(default.distribution, given.bias or default.bias, cov)


def variables_of(settings: ReliabilityTable) -> dict[str, Variable]:
    """Return the random variables of a beam by name, from the defaults and the file's [reliability] table.

    The model error in shear is not among them, because its default depends on the section.
    """
    return {name: with_overrides(default, getattr(settings, name)) for name, default in DEFAULTS.items()}
