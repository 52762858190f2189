"""What the families of real numbers share: working units, and the floor of the variance."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from ..core.jit import inlined
from .family import ChainView, Family
from .moments import Moments


@inlined
def variance_floor(n_cells: float, floor: float) -> float:
    """Higher for a block of under eight cells, whose variance of nearly zero would otherwise outweigh any penalty."""
    return floor if n_cells >= 8 else max(floor, 0.1**n_cells)


class ContinuousFamily(Family):
    """The first parameter is a location, and the second a variance or a scale."""

    # The least variance of values that are rounded to steps of d is this times d squared: that of the rounding error.
    rounding_variance: ClassVar[float] = 1 / 12

    def working_units(self, values: np.ndarray, moments: Moments) -> tuple[float, float]:
        """The centre and the scale with which the matrix is read, without which sums of squares would cancel."""
        return moments.centre, moments.scale

    def column_spreads(self, values: np.ndarray, moments: Moments) -> np.ndarray:
        """Each column's spread, measured as suits the family."""
        return moments.spreads

    def scales(self, *parameters: np.ndarray) -> np.ndarray:
        """The second parameter in the data's own unit."""
        return parameters[1] ** (1 / self.parameters[1].power)

    def widths(self, *parameters: np.ndarray) -> np.ndarray:
        """The scale of a block's wider side."""
        return self.scales(*parameters)

    def units_of(self, tables: Sequence[np.ndarray]) -> tuple[float, float]:
        return float(tables[0].mean()), float(np.sqrt((self.scales(*tables) ** 2).mean() + tables[0].var()))

    def count_floored(self, state: ChainView) -> int:
        floors = np.broadcast_to(state.cells.column_floors, state.cells.n_columns)
        labels, n_clusters = state.labels(min(2, len(state.columns))), state.tables[1].shape[1]
        by_cluster = np.bincount(labels, floors, n_clusters) / np.bincount(labels, minlength=n_clusters).clip(1)
        return int((self.scales(*state.tables) ** 2 < 1.001 * by_cluster).sum())


def mean_contrasts(counts: np.ndarray, totals: np.ndarray, squares: np.ndarray) -> np.ndarray:
    """How many standard errors a column's mean in a row cluster lies above its mean, from (cluster, column) sums."""
    n_cells = np.maximum(counts.sum(axis=0), 1)
    means = totals.sum(axis=0) / n_cells
    variances = np.maximum(squares.sum(axis=0) / n_cells - means**2, 1e-12)
    return (totals - counts * means) / np.sqrt(np.maximum(counts, 1) * variances)
