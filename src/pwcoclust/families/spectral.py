"""The rows of a count matrix as points, by latent semantic analysis."""

import numpy as np
from scipy import sparse
from sklearn.preprocessing import normalize
from sklearn.utils.extmath import randomized_svd

_POWER_ITERATIONS = 5  # scikit-learn's own choice for TruncatedSVD
# The last bits of BLAS products and of logarithms differ between CPUs, and must not settle a tie in k-means.
KMEANS_DECIMALS = 5


def tf_idf(counts: sparse.csr_array) -> sparse.csr_array:
    """log(1 + x) times the inverse document frequency, with each row of unit length. Missing cells count as zeros."""
    weights = np.log1p(np.nan_to_num(counts.data))
    n_rows_with = np.bincount(counts.indices, weights > 0, counts.shape[1])
    weights *= (1 + np.log((1 + counts.shape[0]) / (1 + n_rows_with)))[counts.indices]
    return normalize(sparse.csr_array((weights, counts.indices, counts.indptr), counts.shape), copy=False)


def spectral_points(counts: sparse.csr_array, n_vectors: int) -> np.ndarray:
    """Each row's direction in the space of the leading singular vectors of tf-idf.

    The randomised decomposition has a fixed seed, so the points are a function of the matrix alone.
    """
    n_vectors = min(n_vectors, *counts.shape)
    vectors, values, _ = randomized_svd(tf_idf(counts), n_vectors, n_iter=_POWER_ITERATIONS, random_state=0)
    return normalize(vectors * values, copy=False).round(KMEANS_DECIMALS)
