import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.impute import KNNImputer

from pwcoclust.comparisons.expression import filled_by_neighbours


@pytest.mark.parametrize("n_rows", [6, 30])  # fewer than the neighbours, and more
def test_the_neighbours_fill_gaps_as_scikit_learn_does(n_rows):
    rng = np.random.default_rng(0)
    x = np.where(rng.random((n_rows, 50)) < 0.2, np.nan, rng.normal(size=(n_rows, 50)))
    x[:, 3] = np.nan
    expected = KNNImputer(n_neighbors=10, keep_empty_features=True).fit_transform(x)
    assert_allclose(filled_by_neighbours(x, 10), expected, atol=1e-12)
