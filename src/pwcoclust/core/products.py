"""A sparse matrix times a dense one. SciPy's product is a plain loop on one thread, and takes four times as long."""

import numpy as np
from scipy import sparse

from .arrays import aligned_zeros
from .jit import kernel
from .lanes import WIDTH, load, prefetch, repeat, store
from .structs import Lines
from .tasks import share_out

_AHEAD = 6  # stored cells


def as_lines(matrix: sparse.csr_array | sparse.csc_array) -> Lines:
    return Lines(matrix.indptr.astype(np.int64), np.asarray(matrix.indices, np.int32), matrix.data)


@kernel
def _multiply(lines: Lines, first: int, last: int, dense: np.ndarray, result: np.ndarray) -> None:
    n_stored = len(lines.indices)
    for line in range(first, last):
        total = repeat(0.0)
        for stored in range(lines.starts[line], lines.starts[line + 1]):
            prefetch(dense, (np.uintp(lines.indices[np.uintp(min(stored + _AHEAD, n_stored - 1))]), 0))
            total += lines.values[np.uintp(stored)] * load(dense, (np.uintp(lines.indices[np.uintp(stored)]), 0))
        store(result, (line, 0), total)


def _multiply_lanes(lines: Lines, columns: np.ndarray) -> np.ndarray:
    """By at most `WIDTH` columns."""
    dense, result = aligned_zeros(len(columns), WIDTH), aligned_zeros(len(lines.starts) - 1, WIDTH)
    dense[:, : columns.shape[1]] = columns
    share_out(lambda first, last: _multiply(lines, first, last, dense, result), len(result), len(lines.values) * WIDTH)
    return result[:, : columns.shape[1]]


def multiply(lines: Lines, dense: np.ndarray) -> np.ndarray:
    """The matrix that has these lines as its rows, times `dense`."""
    return np.hstack([_multiply_lanes(lines, dense[:, k : k + WIDTH]) for k in range(0, dense.shape[1], WIDTH)])
