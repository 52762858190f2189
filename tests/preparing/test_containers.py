"""Every method on every container that `fit` takes."""

import joblib
import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from pwcoclust import ParameterWiseCoclustering
from pwcoclust.fitting.options import count_threads
from pwcoclust.preparing.containers import plain, to_floats

NAMES = [f"c{j}" for j in range(42)]
CONTAINERS = {
    "masked": lambda x: np.ma.array(np.nan_to_num(x, nan=99), mask=np.isnan(x)),
    "sparse": sparse.coo_matrix,
    "nullable": lambda x: pd.DataFrame(x, columns=NAMES).convert_dtypes(),
    "objects": lambda x: pd.DataFrame(np.where(np.isnan(x), pd.NA, x), columns=NAMES),
    "polars": lambda x: pl.DataFrame(x, NAMES, nan_to_null=True),
}


@pytest.mark.parametrize("make", CONTAINERS.values(), ids=CONTAINERS)
def test_each_container_gives_the_arrays_results(model, drawn, make):
    x = np.where(drawn.X > 5, np.nan, np.where(drawn.X < -4, 0, drawn.X))
    model.fit(x)
    expected = model.icl_bic_, model.score_samples(x), model.impute(x), model.get_submatrix(5, x), model.reorder(x)
    model.fit(given := make(x))
    frames = model.impute(given), model.get_submatrix(5, given), model.reorder(given)
    found = model.icl_bic_, model.score_samples(given), *(to_floats(plain(each)) for each in frames)
    for one, other in zip(found, expected, strict=True):
        assert_array_equal(one, other)
    assert sparse.issparse(given) or type(frames[1]) is type(given)


def test_a_polars_frame_in_another_order_is_refused(model, drawn):
    model.fit(frame := pl.DataFrame(drawn.X, NAMES))
    for method in (model.reorder, model.predict, lambda x: model.get_submatrix(0, x)):
        with pytest.raises(ValueError, match=r"c41|order"):
            method(frame.select(NAMES[::-1]))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("odd", [np.arange(3).astype("datetime64[D]"), ["x", "y", "z"]])
def test_a_date_or_text_column_is_named(make, odd):
    with pytest.raises(ValueError, match="column 'when' holds"):
        ParameterWiseCoclustering().fit(make({"a": [1.0, 2, 4], "when": odd, "b": [3, 1, 2]}))


def test_orders_sort_the_labels(model, drawn):
    model.fit(drawn.X)
    assert_array_equal(model.row_labels_[model.row_order_], np.sort(model.row_labels_))
    assert_array_equal(model.column_labels_[model.column_order_], np.sort(model.column_labels_))
    assert_array_equal(model.reorder(drawn.X), drawn.X[model.row_order_][:, model.column_order_])


def test_scores_and_samples_are_in_the_datas_units(model, drawn):
    x, factors = drawn.X, np.geomspace(1, 1e4, 42)
    before = model.set_params(standardize=True).fit(x).score_samples(x)
    assert_allclose(model.fit(x * factors).score_samples(x * factors), before - np.log(factors).sum())
    rows, labels = model.sample(4000)
    assert_allclose(rows.std(axis=0), (x * factors).std(axis=0), rtol=0.3)
    assert_allclose(np.bincount(labels) / 4000, model.row_proportions_, atol=0.03)


def test_no_n_jobs_follows_joblib():
    with joblib.parallel_config(n_jobs=3):
        assert (count_threads(None), count_threads(1)) == (3, 1)
    assert count_threads(None) == 1
