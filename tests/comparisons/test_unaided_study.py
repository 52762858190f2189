import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.metrics import silhouette_score

from pwcoclust.comparisons import unaided
from pwcoclust.utils.sparse_frame import SparseFrame

CLASSES = np.arange(150) % 3


@pytest.fixture(scope="module")
def counts():
    rng = np.random.default_rng(0)
    rates = np.where(CLASSES[:, None] == np.arange(120) % 3, 3, 0.2) * rng.uniform(0.5, 2, (150, 1))
    return sparse.csr_array(rng.poisson(rates), dtype=float)


@pytest.mark.parametrize("cells", [True, False])
def test_every_method_that_chooses_finds_three_plain_classes(counts, cells):
    frame = SparseFrame(counts, pd.RangeIndex(150), pd.RangeIndex(120))
    found = pd.DataFrame(unaided.compare(frame, CLASSES, 0, {"cells": cells})).set_index("method")
    assert found.drop("five_clusters")[["ari", "clusters"]].to_numpy().tolist() == [[1, 3]] * 4
    assert found.at["five_clusters", "ari"] < 1


def test_variable_genes_are_those_that_differ_between_cells(monkeypatch):
    rates = np.full((400, 200), 2.0) * np.repeat([1, 10], 100)
    rates[:, ::20] *= np.tile([0.2, 1.8], 200)[:, None]
    monkeypatch.setattr(unaided, "_GENES", 10)
    monkeypatch.setattr(unaided, "_MEAN_BINS", 2)
    chosen = unaided._variable_genes(sparse.csr_array(np.random.default_rng(0).poisson(rates), dtype=float))
    assert chosen.tolist() == list(range(0, 200, 20))


def test_distances_are_exact_in_any_order_of_summing():
    points = np.random.default_rng(0).normal(0, 10, (60, 50)).round(5)
    distances = unaided.distances_between(points)
    np.testing.assert_allclose(distances / 1e5, cdist(points, points))
    np.testing.assert_array_equal(distances, unaided.distances_between(points[:, ::-1].copy()))


@pytest.mark.parametrize("labels", [[0, 1] * 6, [5, 2, 2, 7, 2, 5, 5, 9, 2, 9, 5, 2]])
@pytest.mark.parametrize("spread", [0, 1])
def test_the_silhouette_is_scikit_learns(labels, spread):
    points = np.random.default_rng(0).normal(0, spread, (12, 3))
    distances = cdist(points, points)
    expected = silhouette_score(distances, labels, metric="precomputed")
    assert unaided.silhouette(distances, np.array(labels)) == pytest.approx(expected, abs=1e-12)


def test_neighbours_on_a_circle_get_umaps_weights():
    steps = np.abs(np.arange(40)[:, None] - np.arange(40))
    weights = unaided.neighbour_graph(1000.0 * np.minimum(steps, 40 - steps)).toarray()[0]
    chosen = 1 - np.sqrt(1 - weights)  # each row chooses the other as strongly, so the union can be undone
    assert np.count_nonzero(weights) == 14 and weights[1] == weights[39] == 1
    assert chosen.sum() == pytest.approx(np.log2(15), abs=1e-3) and chosen[3] == pytest.approx(chosen[2] ** 2, abs=1e-4)


def test_the_rivals_do_not_depend_on_the_last_bit_of_a_logarithm(monkeypatch):
    noise = sparse.csr_array(np.random.default_rng(0).poisson(1, (120, 80)), dtype=float)  # so that all calls are close

    def rivals():
        distances = unaided.distances_between(points := unaided.cell_points(noise))
        by_leiden = [labels for _, labels in unaided.leiden(distances, 0)]
        return points, *by_leiden, unaided.kmeans_by_silhouette(points, distances, 0)

    here, log1p = rivals(), np.log1p
    monkeypatch.setattr(np, "log1p", lambda values: np.nextafter(log1p(values), 0))
    for own, elsewhere in zip(here, rivals(), strict=True):
        np.testing.assert_array_equal(own, elsewhere)


def test_of_equally_near_neighbours_the_first_are_taken():
    weights = unaided.neighbour_graph(1000.0 * (1 - np.eye(40))).toarray()
    assert np.flatnonzero(weights[:, 39]).tolist() == list(range(14))
