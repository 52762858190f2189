"""Counts: a sparse matrix in which missing cells are stored as NaN, with an effect for each row and each column."""

from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from ..families.cells import missing_cells
from ..families.family import Observations
from ..families.poisson import sum_rows
from ..fitting.block_model import BlockModel
from ..fitting.gaps import find_effects
from ..utils.sparse import with_values
from . import containers
from .preparation import Picture, like_own_cluster, typical_of_clusters


def rows_of_cells(counts: sparse.csr_array) -> np.ndarray:
    return np.repeat(np.arange(counts.shape[0], dtype=np.int32), np.diff(counts.indptr))


def to_counts(X: Any) -> sparse.csr_array:
    counts = containers.to_sparse(X)
    if (wrong := (counts.data < 0) | np.isinf(counts.data)).any():
        first = wrong.argmax()
        place = containers.describe_cell(X, rows_of_cells(counts)[first], counts.indices[first])
        if np.isinf(counts.data[first]):
            raise ValueError(f"the matrix holds infinity at {place}; use NaN for missing cells")
        raise ValueError(
            f"Negative values in data are not counts, and {place} holds {counts.data[first]:g}; if that marks a "
            "missing cell, make it NaN (--missing)"
        )
    return counts


def _without_columns(counts: sparse.csr_array, unwanted: np.ndarray) -> sparse.csr_array:
    """The counts with zeros throughout the unwanted columns."""
    if not unwanted.any():
        return counts
    kept = with_values(counts, np.where(unwanted[counts.indices], 0.0, counts.data)).copy()
    kept.eliminate_zeros()
    return kept


def _row_effects(counts: sparse.csr_array, means: np.ndarray, otherwise: np.ndarray | float = 0.0) -> np.ndarray:
    """(row, k): each row's total over the sum, on its observed columns, of the k-th row of `means`."""
    totals, whole = sum_rows(counts, np.nan_to_num(counts.data))[:, None], means.sum(axis=1)
    exposures = whole - missing_cells(counts) @ means.T
    effects = np.broadcast_to(otherwise, exposures.shape).copy()
    return np.divide(totals, exposures, out=effects, where=exposures > 1e-12 * whole)


class Counts(NamedTuple):
    """The mean of a cell is its row's effect, times its column's, times the rate of its block."""

    row_effects: np.ndarray  # of the fitted rows
    column_effects: np.ndarray
    whole: bool  # whether every fitted cell was a whole number
    rows_have_effects: bool = True  # not beside a lone column, where a row's effect would take all that it says

    @classmethod
    def fit(cls, counts: sparse.csr_array) -> tuple[Self, Observations]:
        stored, (n, p) = counts.data[counts.data == counts.data], counts.shape
        if len(stored) == 0:
            raise ValueError("every cell of the matrix is zero or missing, so there is nothing to cluster")
        whole = bool((stored == stored.round()).all())
        if p > 1:
            fitted = cls(*find_effects(counts), whole)
        else:
            mean = stored.sum() / (n - counts.nnz + len(stored))
            fitted = cls(np.full(n, mean), np.ones(1), whole, rows_have_effects=False)
        return fitted, fitted._observations(counts, fitted.row_effects, fitted.column_effects)

    def _observations(self, counts: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> Observations:
        n_observed, free = counts.shape[0] * counts.shape[1] - int(np.isnan(counts.data).sum()), self.rows_have_effects
        return Observations(
            counts, n_observed, row_effects=rows, column_effects=columns, free_rows=free, free_columns=free
        )

    def to_numbers(self, X: Any) -> sparse.csr_array:
        return to_counts(X)

    def observe_rows(self, values: sparse.csr_array) -> Observations:
        """A new row's effect is its total. A count in a column that had none says nothing, and is left out."""
        counts = _without_columns(values, self.column_effects == 0)
        if not self.rows_have_effects:
            return self._observations(counts, np.full(counts.shape[0], self.row_effects[0]), self.column_effects)
        return self._observations(counts, _row_effects(counts, self.column_effects[None])[:, 0], self.column_effects)

    def observe_columns(self, values: sparse.csr_array) -> Observations:
        by_column = _without_columns(sparse.csr_array(values.T), self.row_effects == 0)
        column_effects = _row_effects(by_column, self.row_effects[None])[:, 0]
        return self._observations(sparse.csr_array(by_column.T), self.row_effects, column_effects)

    def row_log_densities(self, values: sparse.csr_array, blocks: BlockModel) -> np.ndarray:
        return blocks.row_log_densities(self.observe_rows(values))

    def fill(self, X: Any, probabilities: np.ndarray, blocks: BlockModel) -> Any:
        """A row without any observed cell has the typical effect of each cluster."""
        counts, means = to_counts(X), blocks.by_column()[0] * self.column_effects
        effects = typical_of_clusters(self.row_effects, blocks.labels[0], len(means))
        if self.rows_have_effects:
            effects = _row_effects(_without_columns(counts, self.column_effects == 0), means, otherwise=effects)
        missing = np.isnan(counts.data)
        rows, columns = rows_of_cells(counts)[missing], counts.indices[missing]
        counts.data[missing] = 0
        for own, weights in zip(means, (probabilities * effects).T, strict=True):
            counts.data[missing] += weights[rows] * own[columns]
        return containers.like(X, counts)

    def draw(self, labels: np.ndarray, blocks: BlockModel, rng: np.random.Generator) -> np.ndarray:
        """Each new row takes the effect of a fitted row of its cluster."""
        row_effects = like_own_cluster(self.row_effects, blocks.labels[0], labels, rng)
        return blocks.draw(labels, rng, np.outer(row_effects, self.column_effects))

    def picture(self, X: Any) -> Picture:
        key = "count over its expectation"
        return Picture(to_counts(X), key, row_effects=self.row_effects, column_effects=self.column_effects)

    def guesses(self) -> list[str]:
        lines = [] if self.rows_have_effects else ["The rows have no effects of their own, since there is one column"]
        if self.whole:
            return lines
        fractions = (
            "The values include fractions, so the criteria depend on their scale and are not those of a likelihood"
        )
        return [*lines, fractions]

    def after_fit(self, observations: Observations, blocks: BlockModel) -> Self:
        assert observations.row_effects is not None and observations.column_effects is not None
        return self._replace(row_effects=observations.row_effects, column_effects=observations.column_effects)

    def check(self, n_rows: int, n_columns: int) -> None:
        for own, length in ((self.row_effects, n_rows), (self.column_effects, n_columns)):
            if own.shape != (length,) or not (np.isfinite(own).all() and own.min() >= 0):
                raise ValueError("the row or column effects are not valid")
