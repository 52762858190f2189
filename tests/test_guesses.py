"""What a fit guesses about its data: it is stable, it is stated, and it can be overruled."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matrices import sequencing
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score

from pwcoclust import CoclusteringWarning, ParameterWiseCoclustering, StudentTCoclustering, fit_expression, simulate
from pwcoclust.preparing.normalising import guess_kind
from pwcoclust.preparing.rounding import rounding_steps

seeds = st.integers(0, 999)
KINDS = {
    "counts": lambda x, rng: x,
    "estimated counts": lambda x, rng: x * np.where(rng.random(x.shape) < 0.3, rng.uniform(0.9, 1.1, x.shape), 1),
    "intensities": lambda x, rng: (x + 20) * rng.uniform(0.9, 1.1, x.shape),
    "ratios": lambda x, rng: rng.lognormal(0, 0.6, x.shape),
    "logs": lambda x, rng: np.log2(x + 1),
    "decimal logs": lambda x, rng: np.log10(x + 2),
}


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


@given(seeds, st.sampled_from(list(KINDS)), st.sampled_from([-3.0, 0.0, 0.5, 1e7]))
def test_the_kind_of_expression_values_ignores_order_and_any_one_cell(seed, kind, stray):
    rng = np.random.default_rng(seed)
    x = KINDS[kind](sequencing(24, 300, seed)[0].astype(float), rng)
    assert guess_kind(x) == kind.split()[-1]
    x[rng.integers(24), rng.integers(300)] = stray
    assert guess_kind(x[rng.permutation(24)][:, rng.permutation(300)]) == kind.split()[-1]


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


def test_declared_logs_are_not_logged_again():
    x = np.log10(sequencing(30, 500, level=5)[0] + 2)
    one, other = (ParameterWiseCoclustering(3, 4, 1, normalize="logs", random_state=0).fit(own) for own in (x, x - 10))
    assert one.icl_bic_ == pytest.approx(other.icl_bic_, rel=1e-3) and "took no logs" in one.summary()


def test_estimated_counts_keep_the_correction_for_depth():
    x, z = sequencing(45, 600, depth=0.7, level=1)
    model = fit_expression(KINDS["estimated counts"](x, np.random.default_rng(9)), 3, random_state=0)
    assert "depths" in model.normalization_ and adjusted_rand_score(z, model.row_labels_) > 0.9


def test_imputed_counts_keep_their_total():
    x = sequencing(90, 300, level=1, dispersion=1.0)[0]
    hidden = np.random.default_rng(5).random(x.shape) < 0.1
    seen = np.where(hidden, np.nan, x)
    model = ParameterWiseCoclustering(3, 12, 3, normalize="expression", random_state=0).fit(seen)
    assert model.impute(seen)[hidden].sum() == pytest.approx(x[hidden].sum(), rel=0.2)


def test_heavy_tails_are_not_unequal_scales():
    x = 3.0 * np.outer(np.arange(200) % 2, np.arange(20) % 2) + np.random.default_rng(1).standard_t(1.2, (200, 20))
    with warnings.catch_warnings(action="error"):
        StudentTCoclustering(2, 2, 1, random_state=0).fit(x)
    with pytest.warns(CoclusteringWarning, match="standardise"):
        StudentTCoclustering(2, 2, 1, random_state=0).fit(x * np.r_[1000, np.ones(19)])


@pytest.mark.parametrize("change", [np.exp, lambda x: x * 100, lambda x: x / 100, lambda x: x + 30])
def test_rows_in_other_units_are_noticed(change):
    x = simulate(200, 30, [[4, 6], [6, 4]], [[1], [2]], random_state=0).X
    model = ParameterWiseCoclustering(2, 2, 1, random_state=0).fit(x[:100])
    with warnings.catch_warnings(action="error"):
        model.predict(x[100:])
    with pytest.warns(CoclusteringWarning, match="far from anything"):
        model.predict(change(x[100:]))


def test_logs_given_to_a_normalised_model_are_noticed():
    x = sequencing(90, 400)[0]
    model = ParameterWiseCoclustering(3, 8, 1, normalize="expression", random_state=0).fit(x[:45])
    with warnings.catch_warnings(action="error"):
        model.predict(x[45:])
    with pytest.warns(CoclusteringWarning, match="far from anything"):
        model.predict(np.log2(x[45:] + 1))


@pytest.mark.parametrize("unknown", ["nan", "", "-1"])
def test_unknown_labels_as_text(drawn, unknown):
    known = np.array(["ab"[g] if i < 12 and g < 2 else unknown for i, g in enumerate(drawn.row_labels)])
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(drawn.X, known_rows=known)
    assert adjusted_rand_score(drawn.row_labels, model.row_labels_) == 1


@pytest.mark.parametrize("options", [{}, {"standardize": True}, {"center": "both"}])
def test_new_columns_go_where_their_like_went(drawn, options):
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0, **options).fit(drawn.X)
    placed = model.predict_columns(drawn.X[:, 5:25])
    assert np.mean(placed.mean_labels == model.mean_labels_[5:25]) > 0.9
    assert np.mean(placed.variance_labels == model.variance_labels_[5:25]) > 0.9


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
