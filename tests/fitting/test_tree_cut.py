import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.neighbors import NearestNeighbors

from pwcoclust.core.kmeans import as_points
from pwcoclust.fitting.sizing.tree_cut import choose_cut, expected_agreement, neighbouring_clusters, separation_by_cut
from pwcoclust.utils.agreement import crosstable

TREE = np.array(
    [[0, 1, 2, 2], [2, 3, 10, 2], [4, 5, 55, 3], [6, 7, 100, 5]], float
)  # its cuts keep 45, 90, 98 and 100%


@pytest.mark.parametrize(
    "agreement, separation, least, level",
    [
        ([1, 1, 1, 1], [1, 1, 1, 1], 1, 5),
        ([1, 0.9, 0.7, 0.5], [1, 1, 1, 1], 1, 3),
        ([1, 0.9, 0.7, 0.5], [1, 1, 1, 1], 4, 4),
        ([1, 1, 1, 1], [1, 1, 1, 0.9], 1, 4),
        ([1, 1, 1, 1], [1, 0.7, 0.7, 0.7], 1, 2),
    ],
)
def test_a_level_needs_agreement_gaps_and_likelihood(agreement, separation, least, level):
    assert choose_cut(pd.Series(agreement, [2, 3, 4, 5]), np.array(separation), TREE, least) == level


def test_the_neighbours_are_scikit_learns():
    rng = np.random.default_rng(0)
    points, rows = rng.normal(size=(700, 4)), rng.integers(5, size=700)
    nearest = NearestNeighbors(n_neighbors=10).fit(points).kneighbors(return_distance=False)
    expected = crosstable(np.repeat(rows, 10), rows[nearest].ravel())
    assert_array_equal(neighbouring_clusters(as_points(points), rows, 5, rng), expected)


def test_separation_is_one_across_gaps_and_zero_by_chance():
    assert_allclose(separation_by_cut(np.eye(5), TREE), 1)
    assert_allclose(separation_by_cut(np.ones((5, 5)), TREE), 0, atol=1e-12)


def test_certain_probabilities_promise_full_agreement_and_even_ones_none():
    labels = np.eye(2)[np.arange(1000) % 2]
    assert expected_agreement(labels) == 1
    assert expected_agreement(0.8 * labels + 0.1) == pytest.approx(0.64, abs=0.01)
