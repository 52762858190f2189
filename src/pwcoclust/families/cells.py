"""From a NumPy or SciPy matrix to the `Cells` that compiled code reads."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..core.arrays import aligned_zeros, padded, read_only
from ..core.products import as_lines
from ..core.structs import Cells, Lines
from .family import Observations, Values

VARIANCE_FLOOR = 1e-8  # as a share of the whole matrix's variance. Below it, sums of squares lose too many digits

NO_VALUES = read_only(np.empty((0, 0)))
NO_STRIPS = np.empty((0, 0, 0))
NO_LINES = Lines(np.empty(0, np.int64), np.empty(0, np.int32), np.empty(0))


def padded_effects(effects: ArrayLike | None, length: int) -> np.ndarray:
    result = aligned_zeros(padded(length))
    result[:length] = 1.0 if effects is None else effects
    return result


def missing_cells(values: Values) -> sparse.csr_array:
    """A one at each missing cell."""
    n, p = values.shape
    if isinstance(values, np.ndarray):
        places = np.flatnonzero(np.isnan(values))
        starts = places.searchsorted(p * np.arange(n + 1))
        columns = places - p * np.repeat(np.arange(n), np.diff(starts))
    else:
        places = np.flatnonzero(np.isnan(values.data))
        columns, starts = values.indices[places], places.searchsorted(values.indptr)
    return sparse.csr_array((np.ones(len(places)), columns, starts), (n, p))


def _free_lines(observations: Observations) -> tuple[np.ndarray, np.ndarray]:
    """`Cells.free_rows` and `Cells.free_columns`. A complete line's effect or level is the same in every cluster."""
    values, (n, p) = observations.values, observations.values.shape
    rows = columns = np.empty(0)
    if observations.n_observed == n * p or not (observations.free_rows or observations.free_columns):
        return rows, columns
    if isinstance(values, np.ndarray):
        missing = np.isnan(values)
        in_rows, in_columns = missing.any(axis=1), missing.any(axis=0)
    else:
        gaps = missing_cells(values)
        in_rows, in_columns = np.diff(gaps.indptr) > 0, np.bincount(gaps.indices, minlength=p) > 0
    return (
        padded_effects(in_rows, n) if observations.free_rows else rows,
        padded_effects(in_columns, p) if observations.free_columns else columns,
    )


def make_cells(observations: Observations) -> Cells:
    """A dense matrix in C order is not copied. A sparse one gets a copy by columns."""
    values, (n, p) = observations.values, observations.values.shape
    floors = np.zeros(1) if observations.floors is None else observations.floors / observations.scale**2
    floors = np.maximum(floors, VARIANCE_FLOOR)
    is_sparse = not isinstance(values, np.ndarray)
    free_rows, free_columns = _free_lines(observations)
    return Cells(
        n_rows=n,
        n_columns=p,
        values=NO_VALUES if is_sparse else read_only(values),
        centre=float(observations.centre),
        inverse_scale=1 / float(observations.scale),
        has_missing=bool(observations.n_observed < n * p),
        row_strips=NO_STRIPS,
        column_strips=NO_STRIPS,
        sparse_rows=as_lines(values) if is_sparse else NO_LINES,
        sparse_columns=as_lines(sparse.csc_array(values)) if is_sparse else NO_LINES,
        row_effects=padded_effects(observations.row_effects, n),
        column_effects=padded_effects(observations.column_effects, p),
        column_floors=floors if floors.min() < floors.max() else floors[:1],
        free_rows=free_rows,
        free_columns=free_columns,
    )


def observed_in_rows(observations: Observations) -> np.ndarray:
    """The number of observed cells in each row of a dense matrix."""
    n, p = observations.values.shape
    if observations.n_observed == n * p:
        return np.full(n, p)
    return p - np.isnan(observations.values).sum(axis=1)
