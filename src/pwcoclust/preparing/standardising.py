"""The argument `standardize`: mean 0 and variance 1 in each column."""

from typing import NamedTuple, Self

import numpy as np

from ..families.moments import Moments


class Standardiser(NamedTuple):
    centres: np.ndarray
    scales: np.ndarray

    @classmethod
    def fit(cls, moments: Moments) -> Self:
        return cls(moments.means, np.where(moments.spreads > 0, moments.spreads, 1.0))

    def transform(self, values: np.ndarray) -> np.ndarray:
        return (values - self.centres) / self.scales

    def inverse_transform(self, values: np.ndarray) -> np.ndarray:
        return values * self.scales + self.centres
