import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.metrics import adjusted_rand_score

from pwcoclust import ParameterWiseCoclustering, simulate
from pwcoclust.preparing.centring import Centring


@pytest.mark.parametrize("center", ["rows", "columns", "both"])
def test_centring_with_missing_cells(center):
    rng = np.random.default_rng(0)
    clean, z, _, _ = simulate(200, 40, [[1, -1], [-1, 1]], [[0.25], [0.25]], random_state=0)
    levels = 4 * rng.normal(size=(200, 1)) * (center != "columns") + 4 * rng.normal(size=40) * (center != "rows")
    hidden = rng.random(clean.shape) < 0.25
    x = pd.DataFrame(np.where(hidden, np.nan, clean + levels + 50))
    model = ParameterWiseCoclustering(2, 2, 1, center=center, random_state=0).fit(x[:150])
    with warnings.catch_warnings(action="error"):
        assert adjusted_rand_score(z, np.r_[model.row_labels_, model.predict(x[150:])]) == 1
    errors = (model.impute(x[150:]).to_numpy() - (clean + levels + 50)[150:])[hidden[150:]]
    assert np.sqrt(np.mean(errors**2)) < 0.6  # the noise alone gives 0.5
    if center != "columns":
        assert_allclose(model.impute(x[150:] + 7), model.impute(x[150:]) + 7)


def test_a_sample_keeps_each_clusters_level():
    x = np.random.default_rng(0).normal(np.kron([[0, 3], [13, 10]], np.ones((150, 10))))
    model = ParameterWiseCoclustering(2, 2, 1, center="rows", random_state=0).fit(x)
    drawn, labels = model.sample(2000)
    for g in range(2):
        assert drawn[labels == g].mean() == pytest.approx(x[model.row_labels_ == g].mean(), abs=0.1)


def test_a_columns_level_is_not_its_plain_mean_where_it_lacks_the_high_rows():
    rows, columns = np.arange(40.0), np.linspace(-1, 1, 36)
    x = np.add.outer(rows, columns)
    x[20:, :10] = np.nan
    centring = Centring.fit(x, "both")
    assert_allclose(centring.column_levels, columns, atol=1e-4)
    values, levels = centring.transform(x)
    assert np.nanmax(np.abs(values)) < 1e-4
    assert_allclose(centring.inverse_transform(values, levels), x)
