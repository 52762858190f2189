"""The effects and the levels of a matrix with gaps, given its labels.

With gaps, a row's total or mean also says which blocks it happens to have. So the rows', the columns' and the blocks'
terms are fitted together on the observed cells. They are then stated as the margins that the matrix would have with
its gaps filled, which for a complete row or column are its plain ones.

Every product is SciPy's sparse one, since a BLAS product rounds differently on each machine.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..families.cells import missing_cells
from ..families.family import Adjustment, Observations, Prepared, Values

_MOST_ROUNDS = 200  # of blocks, columns and rows in turn. Random gaps need about five, and Jester's about twenty
_TOLERANCE = 1e-7  # on a column's term, relative to the others'
_ROUNDING = 1e-14  # relative to the largest sum. Levels that are all about zero can settle no further than this
_STRETCH_ROUNDS = 3  # each cuts the error of a row's spread about tenfold


class Margins(NamedTuple):
    rows: np.ndarray
    columns: np.ndarray


def _quotient(totals: np.ndarray, divisors: np.ndarray, otherwise: float = 0.0) -> np.ndarray:
    usable = divisors > 1e-12 * divisors.max()
    return np.divide(totals, divisors, out=np.full(totals.shape, otherwise), where=usable)


def _members(labels: np.ndarray) -> sparse.csr_array:
    """(cluster, member): a one where the member is in the cluster."""
    return sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))


def _without_gaps(values: Values) -> Values:
    if isinstance(values, np.ndarray):
        return np.where(values == values, values, 0.0)
    return sparse.csr_array((np.nan_to_num(values.data), values.indices, values.indptr), values.shape)


class _Blocks:
    """Sums over the observed cells of a labelled matrix. Without labels, the matrix is one block."""

    def __init__(self, values: Values, labels: Sequence[np.ndarray] | None) -> None:
        n, p = values.shape
        self.rows, self.columns = labels or (np.zeros(n, int), np.zeros(p, int))
        self._row_members, self._column_members = _members(self.rows), _members(self.columns)
        gaps = missing_cells(values)
        places = gaps.indices + p * np.repeat(self.rows.astype(np.int64), np.diff(gaps.indptr))
        self._gaps = sparse.csr_array((gaps.data, places, gaps.indptr), (n, p * self._row_members.shape[0]))
        self._gaps_by_column = self._gaps.T  # SciPy would check it anew in every round
        self.is_complete = gaps.nnz == 0

    def totals(self, values: Values) -> tuple[np.ndarray, np.ndarray]:
        """The sums of the cells by row, and as (row cluster, column)."""
        cells = values if self.is_complete else _without_gaps(values)
        by_cluster = self._row_members @ cells
        return cells.sum(axis=1), by_cluster.toarray() if sparse.issparse(by_cluster) else by_cluster

    def along_rows(self, table: np.ndarray) -> np.ndarray:
        """Each row's sum of a (row cluster, column) table over its observed cells."""
        return table.sum(axis=1)[self.rows] - self._gaps @ table.ravel()

    def along_columns(self, terms: np.ndarray) -> np.ndarray:
        """(row cluster, column): the sum of the rows' terms over the observed cells."""
        whole = self._row_members @ terms
        return whole[:, None] - (self._gaps_by_column @ terms).reshape(len(whole), -1)

    def quotients(self, totals: np.ndarray, divisors: np.ndarray, otherwise: float) -> np.ndarray:
        """(row cluster, column): each block's sum of one table over its sum of another."""
        by_block = ((self._column_members @ table.T).T for table in (totals, divisors))
        return _quotient(*by_block, otherwise=otherwise)[:, self.columns]  # type: ignore[misc]


def find_effects(counts: sparse.csr_array, labels: Sequence[np.ndarray] | None = None) -> Margins:
    """The rows' totals and the columns' shares of the grand total, by the Poisson likelihood."""
    blocks = _Blocks(counts, labels)
    row_totals, totals = blocks.totals(counts)
    column_totals = totals.sum(axis=0)
    rows, columns = row_totals, column_totals / column_totals.sum()
    for _ in range(0 if blocks.is_complete else _MOST_ROUNDS):
        before, exposures = columns, blocks.along_columns(rows)
        rates = blocks.quotients(totals, exposures * columns, otherwise=1.0)
        columns = _quotient(column_totals, (exposures * rates).sum(axis=0))
        means = rates * columns
        rows = _quotient(row_totals, blocks.along_rows(means))
        filled_totals = (np.bincount(blocks.rows, rows)[:, None] * means).sum(axis=0)
        rows, columns = rows * means.sum(axis=1)[blocks.rows], filled_totals / filled_totals.sum()
        if (np.abs(columns - before) <= _TOLERANCE * before).all():
            break
    return Margins(rows, columns)


def _fit_levels(values: np.ndarray, blocks: _Blocks, of_rows: bool, of_columns: bool) -> tuple[Margins, np.ndarray]:
    """The levels by least squares, and the blocks' means around them as (row cluster, column)."""
    (n, p), (row_totals, totals) = values.shape, blocks.totals(values)
    counts, shares = blocks.along_columns(np.ones(n)), np.bincount(blocks.rows)[:, None] / n
    row_counts = blocks.along_rows(np.ones(counts.shape))
    rows, columns = _quotient(row_totals, row_counts) * of_rows, np.zeros(p)
    rounding = _ROUNDING * max(np.abs(row_totals).max(), np.abs(totals).max())
    for _ in range(1 if blocks.is_complete else _MOST_ROUNDS):
        before, rest = np.concatenate([rows, columns]), totals - blocks.along_columns(rows)
        means = blocks.quotients(rest - counts * columns, counts, otherwise=0.0)
        if of_columns:
            columns = _quotient((rest - counts * means).sum(axis=0), counts.sum(axis=0))
        means += columns
        if of_rows:
            rows = _quotient(row_totals - blocks.along_rows(means), row_counts) + means.mean(axis=1)[blocks.rows]
            means -= means.mean(axis=1, keepdims=True)
        if of_columns:
            columns = (shares * means).sum(axis=0)
            means -= columns
        after = np.concatenate([rows, columns])
        if np.abs(after - before).max() <= max(rounding, _TOLERANCE * max(rows.std(), columns.std(), means.std())):
            break
    if of_rows and not row_counts.all():  # a row without any cell gets the typical level
        rows[row_counts == 0] = rows[row_counts > 0].mean()
    return Margins(rows, columns), means


def find_levels(values: np.ndarray, of_rows: bool, of_columns: bool) -> Margins:
    """The levels of a matrix that has no labels yet. With both kinds, the rows' hold the grand mean."""
    return _fit_levels(values, _Blocks(values, None), of_rows, of_columns)[0]


def _stretches(values: np.ndarray, blocks: _Blocks, means: np.ndarray) -> np.ndarray:
    """The spread that each row's cluster has on the row's observed columns, over its spread on all of them."""
    counts = blocks.along_rows(np.ones(means.shape))
    errors = np.nansum((values - means[blocks.rows]) ** 2, axis=1)
    noise = _quotient(np.bincount(blocks.rows, errors), np.bincount(blocks.rows, counts))[blocks.rows]
    seen = _quotient(blocks.along_rows(means**2), counts) - _quotient(blocks.along_rows(means), counts) ** 2
    return np.sqrt(_quotient(seen.clip(0) + noise, means.var(axis=1)[blocks.rows] + noise, otherwise=1.0))


def _with_renewed_levels(observations: Observations, labels: Sequence[np.ndarray]) -> Observations:
    blocks, stretches = _Blocks(observations.values, labels), np.ones(len(observations.values))
    stretched = observations.values
    for rounds_left in reversed(range(_STRETCH_ROUNDS if observations.free_spreads else 1)):
        levels, means = _fit_levels(stretched, blocks, observations.free_rows, observations.free_columns)
        values = stretched - levels.rows[:, None] - levels.columns
        if rounds_left:
            stretches = _stretches(values, blocks, means)
            stretched = observations.values * stretches[:, None]
    return observations._replace(values=values, adjustment=Adjustment(*levels, stretches))


def needs_renewal(prepared: Prepared) -> bool:
    return len(prepared.cells.free_rows) + len(prepared.cells.free_columns) > 0


def renewed(prepared: Prepared, rows: np.ndarray, columns: np.ndarray) -> Prepared:
    """The group with the effects or levels that suit these labels of its rows and of its first column partition."""
    observations = prepared.observations
    if not needs_renewal(prepared):
        return prepared
    if observations.row_effects is not None:
        effects = find_effects(observations.values, (rows, columns))
        return prepared.family.with_effects(prepared, *effects)
    observations = _with_renewed_levels(observations, (rows, columns))
    result = prepared.family.prepare(observations)
    if observations.free_spreads and observations.adjustment:  # so that fits of different sizes can be compared
        n_cells = (observations.values == observations.values).sum(axis=1)
        result.row_constants = result.row_constants + n_cells * np.log(observations.adjustment.row_stretches)
    return result
