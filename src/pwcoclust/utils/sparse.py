"""Sparse matrices."""

import numpy as np
from scipy import sparse


def with_values(matrix: sparse.csr_array, terms: np.ndarray) -> sparse.csr_array:
    """The matrix with a term in place of each stored cell."""
    return sparse.csr_array((terms, matrix.indices, matrix.indptr), matrix.shape)
