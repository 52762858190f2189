"""One pass over the matrix for all that validation and standardising need."""

import numpy as np

from .jit import kernel


@kernel
def sum_columns(values: np.ndarray, origin: np.ndarray, sums: np.ndarray) -> None:
    """Add each column's count, sum and sum of squares about `origin` to the rows of `sums`, skipping NaN."""
    counts, totals, squares = sums[0], sums[1], sums[2]
    for i in range(len(values)):
        row = values[i]
        for j in range(len(row)):
            x = row[j] - origin[j] if row[j] == row[j] else 0.0
            counts[j] += 1.0 if row[j] == row[j] else 0.0
            totals[j] += x
            squares[j] += x * x
