import numpy as np
from numpy.testing import assert_allclose
from scipy import sparse
from sklearn.feature_extraction.text import TfidfTransformer

from pwcoclust.families.spectral import spectral_points, tf_idf


def test_the_points_are_the_directions_of_the_exact_singular_vectors():
    rng = np.random.default_rng(0)
    counts = rng.poisson(np.kron(rng.gamma(0.3, 3, (4, 20)), np.ones((50, 10)))).astype(float)
    weights = TfidfTransformer().fit_transform(np.log1p(counts)).toarray()
    assert_allclose(tf_idf(sparse.csr_array(counts)).toarray(), weights)
    vectors, values, _ = np.linalg.svd(weights)
    exact = vectors[:, :4] * values[:4]
    exact /= np.linalg.norm(exact, axis=1, keepdims=True)
    assert_allclose(np.abs(spectral_points(sparse.csr_array(counts), 4)), np.abs(exact), atol=1e-4)


def test_a_matrix_of_low_rank_or_with_empty_rows_gives_finite_points():
    counts = np.zeros((6, 5))
    counts[:3] = [1, 2, 0, 0, 3]
    assert_allclose(np.abs(spectral_points(sparse.csr_array(counts), 10))[:, 0], [1, 1, 1, 0, 0, 0])
