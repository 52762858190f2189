"""Hide some cells of a matrix, and score predictions of them."""

import numpy as np
from scipy import sparse
from scipy.special import logsumexp


def hold_out(x: np.ndarray, share: float, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """The training matrix, and which cells it lacks."""
    held = (np.random.default_rng(seed).random(x.shape) < share) & ~np.isnan(x)
    return np.where(held, np.nan, x), held


def hold_out_sparse(x: sparse.csr_array, share: float, seed: int) -> tuple[sparse.csr_array, np.ndarray, np.ndarray]:
    """The training matrix, and the rows and the columns of the cells that it lacks, whether they were zero or not.

    Each becomes a stored NaN, so to keep the matrix sparse their number is limited to half of the cells that it stores.
    """
    n_cells = x.shape[0] * x.shape[1]
    places = np.unique(np.random.default_rng(seed).integers(n_cells, size=min(int(share * n_cells), x.nnz // 2)))
    rows, columns = np.divmod(places, x.shape[1])
    return x + sparse.csr_array((np.full(len(places), np.nan), (rows, columns)), x.shape), rows, columns


def rmse(errors: np.ndarray) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def mixture_logliks(log_densities: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
    """Of each cell, from its density under each row cluster and its row's probabilities, both as (cluster, cell)."""
    return logsumexp(log_densities, axis=0, b=probabilities)
