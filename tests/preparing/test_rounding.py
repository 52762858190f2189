"""The step to which a column was rounded, and the floor that it gives the variance."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matrices import case
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score

from pwcoclust import (
    ICLSearch,
    ParameterWiseCoclustering,
    StudentTCoclustering,
)
from pwcoclust.preparing.rounding import rounding_steps

seeds = st.integers(0, 999)


def ratings_beside_measurements(rng, n=300, half=32):
    z = np.arange(n) % 2
    measurements = 3 + rng.normal(size=(n, half)) * np.where(z, 0.25, 0.08)[:, None]
    return np.stack([rng.integers(1, 6, (n, half)), measurements], axis=2).reshape(n, -1), z


@given(seeds, st.integers(30, 300))
def test_rounding_steps_ignore_order_and_any_one_cell(seed, n):
    rng = np.random.default_rng(seed)
    x = ratings_beside_measurements(rng, n, 3)[0]
    rows, columns = rng.permutation(n), rng.permutation(6)
    assert_array_equal(rounding_steps(x[rows][:, columns]), np.tile([1, 0], 3)[columns])
    x[rng.integers(n), rng.integers(6)] = rng.uniform(1, 5)
    assert_allclose(rounding_steps(x), np.tile([1, 0], 3))


@pytest.mark.parametrize("shift", [0, 1])
def test_ratings_put_no_floor_under_their_neighbours(shift):
    x, z = ratings_beside_measurements(np.random.default_rng(0))
    model = ParameterWiseCoclustering(2, 1, 2, random_state=0).fit(np.roll(x, shift, axis=1))
    assert adjusted_rand_score(z, model.row_labels_) > 0.9
    assert model.variances_.min() == pytest.approx(0.08**2, rel=0.1)
    assert "in the 32 column(s) that look rounded" in model.summary()


def test_min_variance_overrules_the_floor():
    x = ratings_beside_measurements(np.random.default_rng(0))[0]
    assert ParameterWiseCoclustering(2, 1, 2, min_variance=0.5, random_state=0).fit(
        x
    ).variances_.min() == pytest.approx(0.5)
    with pytest.raises(ValueError, match="min_variance"):
        ParameterWiseCoclustering(min_variance=-1).fit(x)


GRID = {"n_row_clusters": range(1, 13), "n_mean_clusters": range(1, 5), "n_variance_clusters": range(1, 5)}


@pytest.mark.parametrize(
    "name, standardize", [("likert", False), ("likert", True), ("sparse_binary", False), ("low_counts", True)]
)
def test_discrete_values_do_not_buy_clusters(name, standardize):
    x, rows = case(name)
    search = ICLSearch(ParameterWiseCoclustering(standardize=standardize, random_state=0), GRID)
    assert adjusted_rand_score(rows, search.fit_predict(x)) > 0.9
    assert search.best_params_["n_row_clusters"] == 3


def test_resolution():
    rng, x = np.random.default_rng(0), case("likert")[0]
    gaps, smooth = np.where(rng.random(x.shape) < 0.3, np.nan, x), rng.normal(size=(300, 24))
    assert [set(rounding_steps(each)) for each in (x, gaps, x / 2, smooth)] == [{1}, {1}, {0.5}, {0}]
    assert rounding_steps(smooth * (smooth > 1)).max() < 0.05  # many zeros do not make fine values coarse
    assert rounding_steps((x - x.mean(axis=0)) / x.std(axis=0)) == pytest.approx(1 / x.std(axis=0))


@pytest.mark.parametrize(
    "kind, name, change",
    [
        (ParameterWiseCoclustering, "low_counts", np.log1p),
        (StudentTCoclustering, "likert", np.asarray),
    ],
)
def test_discrete_values_logged_or_given_to_a_t(kind, name, change):
    x, rows = case(name)
    found = ICLSearch(kind(3, 3, 3, random_state=0), {"n_row_clusters": range(2, 7)}, "greedy").fit_predict(change(x))
    assert adjusted_rand_score(rows, found) > 0.9
