"""What the families of answers share. A cell holds the position of its level: 0, 1, 2 and so on."""

from abc import abstractmethod

import numpy as np

from ..core import sums
from ..core.jit import Step
from .cells import make_cells
from .family import Observations, Prepared
from .summing import SummingFamily

MAX_LEVELS = 50  # the ordinal model's tables grow with the fourth power of the number of levels


class LevelFamily(SummingFamily):
    """The statistics are an indicator for each level, and the natural parameters their log probabilities."""

    def __init__(self, n_levels: int) -> None:
        self.n_levels = n_levels

    def reading_steps(self) -> tuple[Step, Step]:
        return sums.follow_rows_of_levels, sums.follow_columns_of_levels

    def prepare(self, observations: Observations) -> Prepared:
        return Prepared(
            self, observations, make_cells(observations), self.constants(), self.row_constants(observations)
        )

    @property
    def n_statistics(self) -> int:
        return self.n_levels

    @abstractmethod
    def probabilities(self, *parameters: np.ndarray) -> np.ndarray:
        """The probability of each level, along a new last axis."""

    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray:
        return np.log((self.probabilities(*parameters) * (x[..., None] == np.arange(self.n_levels))).sum(axis=-1))

    @staticmethod
    def draw_positions(rng: np.random.Generator, probabilities: np.ndarray) -> np.ndarray:
        bounds = probabilities.cumsum(axis=-1)[..., :-1]
        return (bounds < rng.random(bounds.shape[:-1])[..., None]).sum(axis=-1)

    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray:
        return self.draw_positions(rng, self.probabilities(*parameters)).astype(float)

    def mean(self, *parameters: np.ndarray) -> np.ndarray:
        """The mean position of the level."""
        return (self.probabilities(*parameters) * np.arange(self.n_levels)).sum(axis=-1)
