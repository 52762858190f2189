"""The BOS model of Biernacki and Jacques (2016): a noisy binary search for the mode. Levels are 0, 1, 2 and so on."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ..family import Family, Parameter

MAX_LEVELS = 50
MOST_PRECISION = 1 - 1e-6  # at 1, a single stray answer would be impossible


@cache
def polynomials(n_levels: int) -> np.ndarray:
    """[mode, level, k]: the coefficient of precision^k in the level's probability.

    From an interval, the search cuts at a uniform level. It goes on to the part nearest the mode with probability
    `precision`, and otherwise to a part in proportion to its size.
    """
    modes = np.arange(n_levels)
    reach = np.zeros((n_levels,) * 4)  # [first level, last level, mode, k]: the chance of visiting that interval
    reach[0, -1, :, 0] = 1
    for size in range(n_levels, 1, -1):
        for first in range(n_levels - size + 1):
            last = first + size - 1
            here, nearest = reach[first, last] / size, modes.clip(first, last)
            for cut in range(first, last + 1):
                for low, high in ((first, cut - 1), (cut, cut), (cut + 1, last)):
                    if low <= high:
                        share, accurate = (high - low + 1) / size, (low <= nearest) & (nearest <= high)
                        reach[low, high] += here * share
                        reach[low, high, :, 1:] += here[:, :-1] * (accurate - share)[:, None]
    coefficients = np.ascontiguousarray(reach[modes, modes].transpose(1, 0, 2))
    coefficients.flags.writeable = False
    return coefficients


class Ordinal(Family):
    parameters = Parameter("modes", "mode"), Parameter("precisions", "precision")
    continuous = False

    def __init__(self, n_levels: int) -> None:
        self.n_levels = n_levels

    def probabilities(self, modes: np.ndarray, precisions: np.ndarray) -> np.ndarray:
        """Of each level, along a new last axis."""
        table, result = polynomials(self.n_levels), np.zeros(1)
        for k in reversed(range(self.n_levels)):
            result = result * np.asarray(precisions)[..., None] + table[np.asarray(modes, int), :, k]
        return result.clip(0)

    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray:
        return np.log((self.probabilities(*parameters) * (x[..., None] == np.arange(self.n_levels))).sum(axis=-1))

    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray:
        bounds = self.probabilities(*parameters).cumsum(axis=-1)[..., :-1]
        return (bounds < rng.random(bounds.shape[:-1])[..., None]).sum(axis=-1).astype(float)

    def mean(self, *parameters: np.ndarray) -> np.ndarray:
        return (self.probabilities(*parameters) * np.arange(self.n_levels)).sum(axis=-1)

    def check(self, *parameters: np.ndarray) -> None:
        modes, precisions = parameters
        if not 2 <= self.n_levels <= MAX_LEVELS:
            raise ValueError(f"levels must number from 2 to {MAX_LEVELS}, not {self.n_levels}")
        if not np.isin(modes, range(self.n_levels)).all():
            raise ValueError("modes must be among the levels")
        if not 0 <= precisions.min() <= precisions.max() <= 1:
            raise ValueError("precisions must lie between 0 and 1")

    def average(self, traces: Sequence[np.ndarray]) -> list[np.ndarray]:
        """A mode must be a level, so it takes its most frequent value."""
        votes = (traces[0][..., None] == np.arange(self.n_levels)).sum(axis=0)
        return [votes.argmax(axis=-1).astype(float), traces[1].mean(axis=0)]

    def count_floored(self, parameters: Sequence[np.ndarray], floor: float) -> int:
        return 0
