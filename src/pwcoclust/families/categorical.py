"""Unordered levels: each block has its own probability of each. With two levels this is the Bernoulli block model."""

import math
from collections.abc import Sequence

import numpy as np

from ..core.jit import inlined
from ..core.kmeans import Points, as_points
from ..core.structs import EXPOSURE, Blocks
from ..utils.limits import check_cells
from .family import Parameter, Prepared
from .levels import LevelFamily

# Each block is estimated as if it had this many further cells, spread evenly over the levels. No probability is then
# zero, and a block of N cells moves by at most 1 / N.
PRIOR_CELLS = 1.0


class Categorical(LevelFamily):
    parameters = (Parameter("level_probabilities", "column", most_clusters=12),)

    @staticmethod
    @inlined
    def maximize(blocks: Blocks, reason: int) -> None:
        probabilities, n_levels = blocks.parameters[0], blocks.sums.shape[1] - 1
        for g in range(len(probabilities)):
            for cluster in range(len(blocks.sums)):
                n_cells = blocks.sums[cluster, EXPOSURE, g] + PRIOR_CELLS
                for level in range(n_levels):
                    count = blocks.sums[cluster, 1 + level, g] + PRIOR_CELLS / n_levels
                    probabilities[g, cluster * n_levels + level] = count / n_cells

    @staticmethod
    @inlined
    def natural_parameters(blocks: Blocks) -> None:
        probabilities, n_levels = blocks.parameters[0], blocks.sums.shape[1] - 1
        for g in range(len(probabilities)):
            for cluster in range(len(blocks.sums)):
                for level in range(n_levels):
                    blocks.natural[cluster, 1 + level, g] = math.log(probabilities[g, cluster * n_levels + level])

    @property
    def parameter_shapes(self) -> list[tuple[int, ...]]:
        return [(self.n_levels,)]

    @property
    def n_free(self) -> list[int]:
        return [self.n_levels - 1]

    def probabilities(self, *parameters: np.ndarray) -> np.ndarray:
        return parameters[0]

    def check(self, *parameters: np.ndarray) -> None:
        probabilities = parameters[0]
        if probabilities.shape[-1] != self.n_levels:
            raise ValueError(f"level_probabilities must have {self.n_levels} entries for each block")
        if not (probabilities.min() >= 0 and np.allclose(probabilities.sum(axis=-1), 1)):
            raise ValueError("level_probabilities must not be negative, and must sum to one in each block")

    def sort_keys(self, *parameters: np.ndarray) -> Sequence[np.ndarray]:
        return [self.mean(*parameters)]

    def whole_rows(self, prepared: Prepared, n_clusters: int) -> Points:
        """An indicator for each column and level, since the positions of unordered levels say nothing of distance."""

        def indicators() -> Points:
            values = prepared.cells.values[:, :, None]
            check_cells(values.size * self.n_levels, "the matrix of indicators from which chains start")
            points = np.where(np.isnan(values), np.nan, values == np.arange(self.n_levels))
            return as_points(points.reshape(len(values), -1))

        return prepared.remembered(0, indicators)
