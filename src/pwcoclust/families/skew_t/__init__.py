"""The two-piece t of Fernandez and Steel (1998), and the Student-t, which is its case of no skewness.

With u = (x - location) / scale, the density is f(u exp(-s sign u)) / (scale cosh s), f being the standard t's.
"""

from typing import Any

import numpy as np
from scipy.special import betaln, expit

from ..family import Family, Parameter

FREEDOM_BOUNDS, MOST_SKEWNESS = (1.0, 200.0), 3.0  # of the estimates


def _log_peak(freedom: np.ndarray) -> np.ndarray:
    """log f(0)"""
    return -betaln(0.5, freedom / 2) - np.log(freedom) / 2


class SkewT(Family):
    parameters: tuple[Parameter, ...] = (
        Parameter("locations", "location", power=1, shifts=True),
        Parameter("scales", "scale", power=1),
        Parameter("degrees_of_freedom", "tail"),
        Parameter("skewness", "skewness"),
    )
    robust = True
    rounding = 1 / 3  # with heavy tails, a narrower peak could sit on one value and still cover the rest

    def log_density(self, x: np.ndarray, *parameters: Any) -> np.ndarray:
        location, scale, freedom, skewness, *_ = *parameters, 0.0
        y = (x - location) / scale * np.exp(-skewness * np.sign(x - location))
        return _log_peak(freedom) - (freedom + 1) / 2 * np.log1p(y**2 / freedom) - np.log(scale * np.cosh(skewness))

    def draw(self, rng: np.random.Generator, *parameters: Any) -> np.ndarray:
        location, scale, freedom, skewness, *_ = np.broadcast_arrays(*parameters, 0.0)
        side = np.where(rng.random(location.shape) < expit(2 * skewness), 1, -1)
        return location + scale * side * np.exp(side * skewness) * np.abs(rng.standard_t(freedom))

    def mean(self, *parameters: Any) -> np.ndarray:
        """The degrees of freedom count as at least 2, since the mean runs off to infinity as they fall to 1."""
        location, scale, freedom, skewness, *_ = *parameters, 0.0
        freedom = np.maximum(freedom, 2)
        return location + scale * 4 * np.sinh(skewness) * np.exp(_log_peak(freedom)) * freedom / (freedom - 1)

    def check(self, *parameters: np.ndarray) -> None:
        for parameter, values in zip(self.parameters[1:3], parameters[1:3], strict=True):
            if not values.min() > 0:
                raise ValueError(f"{parameter.name} must be positive, but one is {values.min():g}")


class StudentT(SkewT):
    parameters = SkewT.parameters[:3]
