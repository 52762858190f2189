import numpy as np
import pytest

from pwcoclust.core.kmeans import as_points
from pwcoclust.fitting import geometry
from pwcoclust.fitting.geometry import cluster


@pytest.mark.parametrize("p", [3, 70])
def test_kmeans_separates_distant_groups_despite_gaps(p):
    rng, truth = np.random.default_rng(0), np.arange(300) % 3
    x = rng.normal(size=(300, p)) + 100 * truth[:, None]
    x[::7, 0] = np.nan
    assert len(set(zip(truth, cluster(as_points(x), 3, rng), strict=True))) == 3


def test_the_rounds_give_the_same_labels_whether_or_not_threads_could_share_them(monkeypatch):
    points = as_points(np.random.default_rng(0).normal(size=(300, 5)))
    compiled = cluster(points, 6, np.random.default_rng(1))
    monkeypatch.setattr(geometry, "is_shared", lambda work: True)
    np.testing.assert_array_equal(cluster(points, 6, np.random.default_rng(1)), compiled)


@pytest.mark.parametrize("thorough", [False, True])
def test_no_cluster_is_empty_even_if_the_points_have_fewer_places(thorough):
    points = as_points(np.repeat([[0.0], [1.0]], 10, axis=0))
    assert set(cluster(points, 4, np.random.default_rng(0), thorough=thorough)) == {0, 1, 2, 3}


def test_pairs_of_clusters_are_listed_from_the_closest():
    points = as_points(np.array([[0.0], [10], [11], [3]]))
    first, second = geometry.Layout(points, np.arange(4, dtype=np.int32), 4).pairs
    assert list(zip(first, second, strict=True)) == [(2, 1), (3, 0), (3, 1), (3, 2), (1, 0), (2, 0)]
