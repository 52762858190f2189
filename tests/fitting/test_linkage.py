import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.cluster.hierarchy import fcluster, is_valid_linkage
from sklearn.metrics import adjusted_rand_score

from pwcoclust import ParameterWiseCoclustering, simulate


def test_the_linkage_merges_the_pair_that_loses_least():
    x = simulate(120, 20, [[0], [1], [8], [10]], [[1]] * 4, random_state=0).X
    model = ParameterWiseCoclustering(4, 1, 1, random_state=0).fit(x)

    def loglik(rows):
        groups = [x[rows == g] for g in np.unique(rows)]
        return sum(-own.size * np.log(own.var()) / 2 for own in groups)

    assert is_valid_linkage(model.row_linkage_)
    assert_array_equal(model.row_linkage_[:2, :2], [[0, 1], [2, 3]])
    assert model.row_linkage_[0, 2] == pytest.approx(loglik(model.labels_) - loglik(model.merge_rows(3)))
    for k in range(1, 5):
        expected = fcluster(model.row_linkage_, k, "maxclust")[model.labels_]
        assert adjusted_rand_score(expected, model.merge_rows(k)) == 1
