"""The paper's blocks: x ~ N(mean, variance)."""

import math

import numpy as np

from ..family import Family, Parameter


class Gaussian(Family):
    parameters = Parameter("means", "mean", power=1, shifts=True), Parameter("variances", "variance", power=2)
    quick = True
    log_constant = -math.log(2 * math.pi) / 2

    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray:
        means, variances = parameters
        return self.log_constant - (np.log(variances) + (x - means) ** 2 / variances) / 2

    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray:
        return rng.normal(parameters[0], np.sqrt(parameters[1]))

    def check(self, *parameters: np.ndarray) -> None:
        if not parameters[1].min() > 0:
            raise ValueError(f"variances must be positive, but one is {parameters[1].min():g}")
