"""The argument `center`: a level for each row, for each column, or for both, by least squares on the observed cells.

The levels found here know no clusters. For a row or a column with gaps, the model estimates them again.
"""

from typing import NamedTuple, Self

import numpy as np

from ..families.family import Adjustment
from ..fitting.gaps import find_levels
from .normalising import column_means, row_means

CENTERS = ("rows", "columns", "both")


class Centring(NamedTuple):
    of_rows: bool
    of_columns: bool
    row_levels: np.ndarray  # of the fitted rows. The levels that are not asked for are zero
    column_levels: np.ndarray

    @classmethod
    def fit(cls, values: np.ndarray, center: str) -> Self:
        of_rows, of_columns = center != "columns", center != "rows"
        return cls(of_rows, of_columns, *find_levels(values, of_rows, of_columns))

    def transform(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray | float]:
        """New rows without their levels, and each row's own level, as a column."""
        values = values - self.column_levels
        levels = row_means(values) if self.of_rows else 0.0
        return values - levels, levels

    def transform_columns(self, values: np.ndarray) -> np.ndarray:
        """A new column gets its own level, and the fitted rows keep theirs."""
        values = values - self.row_levels[:, None]
        return values - column_means(values) if self.of_columns else values

    def inverse_transform(self, values: np.ndarray, row_levels: np.ndarray | float) -> np.ndarray:
        return values + self.column_levels + row_levels

    def adjusted(self, adjustment: Adjustment) -> Self:
        return self._replace(
            row_levels=self.row_levels + adjustment.row_levels / adjustment.row_stretches,
            column_levels=self.column_levels + adjustment.column_levels,
        )
