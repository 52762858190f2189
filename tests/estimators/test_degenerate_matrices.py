"""Each awkward input gets a right answer or an error that names the cause."""

import numpy as np
import pytest
from conftest import MEANS, SINGLE_CHAIN, VARIANCES
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score

from pwcoclust import CoclusteringWarning, ParameterWiseCoclustering, TraditionalCoclustering, simulate


def assert_same_partitions(first, second):
    for one, other in zip(first.blocks_.labels, second.blocks_.labels, strict=True):
        assert_array_equal(one, other)


@given(st.integers(0, 999), st.sampled_from([(1e9, 1), (0, 1e-9), (0, 1e9), (-1e9, 3)]), st.sampled_from([0, 0.2]))
def test_shifting_and_scaling_keep_the_partitions(seed, change, missing):
    x = simulate(50, 24, MEANS, VARIANCES, missing=missing, random_state=seed).X
    plain, changed = (ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(v) for v in (x, x * change[1] + change[0]))
    assert_same_partitions(plain, changed)
    assert_allclose(changed.variances_, plain.variances_ * change[1] ** 2, rtol=1e-4)


@given(
    arrays(float, array_shapes(min_dims=2, max_dims=2, max_side=7), elements=st.sampled_from([0, 1, 2, 1e6, np.nan])),
    st.tuples(*[st.integers(1, 7)] * 3),
    st.sampled_from([{}, SINGLE_CHAIN, {"mean_update": "weighted"}]),
    st.booleans(),
)
def test_no_nan_comes_out_of_any_small_matrix(x, counts, options, tied):
    counts = np.minimum(counts, [len(x), x.shape[1], x.shape[1]])
    model = (TraditionalCoclustering if tied else ParameterWiseCoclustering)(*counts[: 3 - tied], **options)
    if len(np.unique(x[~np.isnan(x)])) < 2:
        with pytest.raises(ValueError, match=r"missing|equal"):
            model.fit(x)
        return
    model.set_params(random_state=0).fit(x)
    for values in (model.means_, model.icl_bic_, model.row_probabilities_, model.impute(x), *model.trace_.values()):
        assert np.isfinite(values).all()
    assert model.variances_.min() > 0
    filled = all(len(set(own)) == k for own, k in zip(model.blocks_.labels, counts[: 3 - tied], strict=False))
    assert model.filled_ == filled


def test_memory_layout_does_not_matter_and_input_is_not_changed(model, drawn):
    x = drawn.X.astype(np.float32)
    locked = x.astype(float)
    locked.flags.writeable = False
    reference = clone(model).fit(locked)
    for variant in (x, np.asfortranarray(locked), np.repeat(locked, 2, axis=1)[:, ::2], locked.tolist()):
        assert clone(model).fit(variant).icl_bic_ == reference.icl_bic_
    assert_array_equal(locked, x)


def test_masked_cells_are_missing(model, drawn):
    assert model.fit(np.ma.masked_greater(drawn.X, 5)).n_missing_ == (drawn.X > 5).sum()


def test_constant_blocks_are_found_and_reported():
    x = np.kron([[1, 5], [3, 2]], np.ones((10, 6), int))
    with pytest.warns(CoclusteringWarning, match="variance floor"):
        model = TraditionalCoclustering(2, 2, random_state=0).fit(x)
    assert_allclose(model.means_[model.row_labels_][:, model.column_labels_], x)


def test_duplicate_rows_of_integer_scores_stay_together(drawn):
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(np.tile(drawn.X.round().astype(int), (2, 1)))
    assert adjusted_rand_score(np.tile(drawn.row_labels, 2), model.row_labels_) == 1


def test_a_fit_that_cannot_fill_its_clusters_says_so():
    x = np.tile([[0.0, 1, 2], [5, 3, 9]], (10, 1))
    with pytest.warns(CoclusteringWarning, match="could be filled"):
        model = ParameterWiseCoclustering(12, 1, 1, random_state=0).fit(x)
    assert not model.filled_
    assert "filled" in model.summary()
