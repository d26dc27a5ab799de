"""What scatters in a real beam, and by how much. Every default is an assumption that the file can replace."""

import math
from dataclasses import dataclass

import numpy as np

from frpbeam.methods import scatter
from frpbeam.model.input.schema import ReliabilityTable, VariableTable
from frpbeam.model.result import Array, Result

_EULER = 0.5772156649015329


@dataclass(frozen=True)
class Variable(Result):
    """As a multiple of the value in the beam file: `bias` is its mean."""

    distribution: str
    bias: float
    cov: float

    def from_normal(self, u: Array) -> Array:
        """The values with the same probabilities as these standard normal ones."""
        if self.distribution == "lognormal":
            deviation = math.sqrt(math.log1p(self.cov**2))
            return self.bias * np.exp(deviation * u - deviation**2 / 2)
        if self.distribution == "gumbel":
            tail = np.clip([math.erfc(value / math.sqrt(2)) / 2 for value in u.tolist()], 1e-300, 1 - 1e-16)
            u = (-np.log(-np.log1p(-tail)) - _EULER) * math.sqrt(6) / math.pi
        return self.bias * (1 + self.cov * u)


def model_error(measured: scatter.Scatter) -> Variable:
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


def as_given(usual: Variable, given: VariableTable | None) -> Variable:
    bias, cov = (given.bias, given.cov) if given else (None, None)
    return Variable(usual.distribution, bias or usual.bias, usual.cov if cov is None else cov)


def variables_of(settings: ReliabilityTable) -> dict[str, Variable]:
    """All but the model error in shear, whose default depends on the section."""
    return {name: as_given(usual, getattr(settings, name)) for name, usual in DEFAULTS.items()}
