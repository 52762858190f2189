"""The rows of a count matrix as points, by latent semantic analysis."""

import numpy as np
from scipy import sparse

from ..core.arrays import padded
from ..core.products import as_lines, multiply

_POWER_ITERATIONS = 4
_LEAST_SURPLUS = 10  # of random directions beyond those that are wanted. They are then rounded up to whole lanes
# The last bits of BLAS products and of logarithms differ between CPUs, and must not settle a tie in k-means.
KMEANS_DECIMALS = 5


def tf_idf(counts: sparse.csr_array) -> sparse.csr_array:
    """log(1 + x) times the inverse document frequency, with each row of unit length. Missing cells count as zeros."""
    weights = np.log1p(np.fmax(counts.data, 0))
    n_rows_with = np.bincount(counts.indices, None if weights.all() else weights > 0, counts.shape[1])
    weights *= (1 + np.log((1 + counts.shape[0]) / (1 + n_rows_with)))[counts.indices]
    lengths = np.sqrt(sparse.csr_array((weights**2, counts.indices, counts.indptr), counts.shape).sum(axis=1))
    weights /= np.repeat(np.where(lengths > 0, lengths, 1.0), np.diff(counts.indptr))
    return sparse.csr_array((weights, counts.indices, counts.indptr), counts.shape)


def _orthonormal(vectors: np.ndarray) -> np.ndarray:
    """A basis of the directions that the vectors really span. Their Gram matrix is far quicker than QR."""
    squares, directions = np.linalg.eigh(vectors.T @ vectors)
    kept = squares > 1e-13 * squares[-1]
    return vectors @ (directions[:, kept] / np.sqrt(squares[kept]))


def spectral_points(counts: sparse.csr_array, n_vectors: int) -> np.ndarray:
    """Each row's direction in the space of the leading singular vectors of tf-idf.

    They come from the subspace iteration of Halko, Martinsson and Tropp (2011), whose time is all in sparse products.
    It has a fixed seed, so the points are a function of the matrix alone.
    """
    weights, n_rows = tf_idf(counts), counts.shape[0]
    if not weights.data.any():
        return np.zeros((n_rows, 1))
    by_rows, by_columns = as_lines(weights), as_lines(weights.tocsc())
    basis = np.random.default_rng(0).normal(size=(n_rows, padded(n_vectors + _LEAST_SURPLUS)))
    for _ in range(_POWER_ITERATIONS + 1):
        basis = _orthonormal(multiply(by_rows, multiply(by_columns, basis)))
    projected = multiply(by_columns, basis)
    squares, directions = np.linalg.eigh(projected.T @ projected)
    points = basis @ (directions * np.sqrt(squares.clip(0)))[:, ::-1][:, :n_vectors]
    lengths = np.linalg.norm(points, axis=1, keepdims=True)
    return (points / np.where(lengths > 1e-9, lengths, np.inf)).round(KMEANS_DECIMALS)
