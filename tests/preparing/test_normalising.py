import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matrices import sequencing
from numpy.testing import assert_allclose
from sklearn.metrics import adjusted_rand_score

from pwcoclust import ParameterWiseCoclustering, fit_expression
from pwcoclust.preparing.normalising import Normaliser, guess_kind

seeds = st.integers(0, 999)


KINDS = {
    "counts": lambda x, rng: x,
    "estimated counts": lambda x, rng: x * np.where(rng.random(x.shape) < 0.3, rng.uniform(0.9, 1.1, x.shape), 1),
    "intensities": lambda x, rng: (x + 20) * rng.uniform(0.9, 1.1, x.shape),
    "ratios": lambda x, rng: rng.lognormal(0, 0.6, x.shape),
    "logs": lambda x, rng: np.log2(x + 1),
    "decimal logs": lambda x, rng: np.log10(x + 2),
}


@given(seeds, st.sampled_from(list(KINDS)), st.sampled_from([-3.0, 0.0, 0.5, 1e7]))
def test_the_kind_of_expression_values_ignores_order_and_any_one_cell(seed, kind, stray):
    rng = np.random.default_rng(seed)
    x = KINDS[kind](sequencing(24, 300, seed)[0].astype(float), rng)
    assert guess_kind(x) == kind.split()[-1]
    x[rng.integers(24), rng.integers(300)] = stray
    assert guess_kind(x[rng.permutation(24)][:, rng.permutation(300)]) == kind.split()[-1]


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


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda logs: np.random.default_rng(0).poisson(2 ** (logs - 5)) * 1.0, "like counts"),
        (lambda logs: 2**logs, "like intensities"),
        (lambda logs: 2**logs - 30, "like intensities"),
        (lambda logs: 2 ** (logs - logs.mean(axis=0)), "like ratios"),
        (lambda logs: 2**logs / (2**logs).sum(axis=1, keepdims=True), "like intensities"),
        (lambda logs: logs, "no logs"),
        (lambda logs: logs - logs.mean(axis=0), "no logs"),
        (lambda logs: np.log2(1 + np.floor(2 ** (logs - 8))), "no logs"),
    ],
)
def test_logs_are_taken_where_the_data_call_for_them_and_can_be_undone(make, words):
    rng = np.random.default_rng(0)
    x = make(rng.normal(8, 2, 300) + rng.normal(size=(20, 300)))
    recipe, _ = Normaliser.fit(x)
    prepared, effects = recipe.transform(x)
    assert words in recipe.sentence
    assert_allclose([prepared.mean(axis=1), prepared.std(axis=1)], np.outer([0, 1], np.ones(20)), atol=1e-9)
    assert_allclose(recipe.inverse_transform(prepared, effects), x, atol=1e-6)
