"""The Poisson and negative binomial models."""

import tracemalloc

import literal
import numpy as np
import pandas as pd
import pytest
from conftest import SINGLE_CHAIN
from matplotlib.figure import Figure
from matrices import planted_counts
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, sparse, stats
from scipy.special import digamma, logsumexp, polygamma, softmax
from sklearn.metrics import adjusted_rand_score

from pwcoclust import CoclusteringWarning, ICLSearch, NegativeBinomialCoclustering, PoissonCoclustering, plot_coclusters
from pwcoclust.core.structs import IN_RUN
from pwcoclust.families.negative_binomial import NegativeBinomial
from pwcoclust.families.negative_binomial.estimation import _expected_bursts
from pwcoclust.families.poisson import Poisson

both = pytest.mark.parametrize("overdispersed", [False, True], ids=["poisson", "negative_binomial"])


def estimator(overdispersed, **options):
    if overdispersed:
        return NegativeBinomialCoclustering(3, 3, 2, random_state=0, **options)
    return PoissonCoclustering(3, 3, random_state=0, **options)


def scipy_density(exposures):
    def density(x, rates, dispersions=None):
        if dispersions is None:
            return stats.poisson.logpmf(x, exposures * rates)
        return stats.nbinom.logpmf(x, exposures * rates / (dispersions - 1), 1 / dispersions)

    return density


def chain_and_density(overdispersed, x, counts):
    family = NegativeBinomial() if overdispersed else Poisson()
    chain = literal.chain_at_random(x, family, counts, np.random.default_rng(0))
    observations = chain.matrix.groups[0].observations
    return chain, scipy_density(np.outer(observations.row_effects, observations.column_effects))


@pytest.mark.parametrize(
    "overdispersed, counts",
    [(False, (3, 4)), (True, (3, 4, 2)), (True, (2, 3)), (True, (8, 9, 2)), (True, (9, 8))],  # up to 8 fit narrow lanes
)
@pytest.mark.parametrize("missing", [0, 0.2])
def test_conditionals(overdispersed, counts, missing):
    x = planted_counts(overdispersed, 37, 35, missing)[0]
    chain, density = chain_and_density(overdispersed, x, counts)
    chain.run(3)
    for axis in chain.size.axes:
        tables, proportions = literal.tables_of(chain), chain.estimates.proportions
        expected = literal.conditional(density, x, chain.labels, tables, proportions, axis)
        assert_allclose(softmax(chain.log_posterior(axis), axis=1), expected, atol=1e-7)


@pytest.mark.parametrize("n_moved", [2, 30])  # the rows' sums are updated after few moves, and made anew after many
def test_the_rows_scores_follow_columns_that_move(n_moved):
    x = planted_counts(False, 37, 35, missing=0.2)[0]
    chain, density = chain_and_density(False, x, (3, 4))
    chain.log_posterior(0)
    rows, columns = chain.labels
    columns[:n_moved] = (columns[:n_moved] + 1) % 4
    chain.assign([rows, columns])
    expected = literal.conditional(density, x, chain.labels, literal.tables_of(chain), chain.estimates.proportions, 0)
    assert_allclose(softmax(chain.log_posterior(0), axis=1), expected, atol=1e-7)


@pytest.mark.parametrize("x", [0.01, 0.7, 2, 5.5, 12, 13, 4000])
def test_the_expected_bursts_equal_their_formula(x):
    for k in (1e-6, 0.3, 4, 900):
        bursts = k * (digamma(x + k) - digamma(k))
        slope = bursts + k * k * (polygamma(1, x + k) - polygamma(1, k))
        assert _expected_bursts(x, k) == pytest.approx((bursts, slope), abs=1e-7)


@both
@pytest.mark.parametrize("missing", [0, 0.2])
def test_likelihood_and_prediction_equal_scipys(overdispersed, missing):
    x = planted_counts(overdispersed, missing=missing)[0]
    model = estimator(overdispersed).fit(x)
    density = scipy_density(np.outer(model.row_effects_, model.column_effects_))
    labels, shares, tables = model.blocks_.labels, model.blocks_.proportions, model.blocks_.tables
    prior = sum(np.log(own[each]).sum() for own, each in zip(shares, labels, strict=True))
    assert model.complete_loglik_ == pytest.approx(
        prior + literal.cell_logs(density, x, labels, tables).sum(), rel=1e-8
    )
    penalty = 2 * np.log(90) + (2 + overdispersed) * np.log(60) + (9 + 6 * overdispersed) * np.log((x == x).sum())
    assert model.icl_bic_ == pytest.approx(model.complete_loglik_ - penalty / 2)
    by_cluster = []
    for g in range(3):  # a row with gaps has its own effect under each cluster
        expected = (x == x) @ (model.column_effects_ * model.rates_[g, labels[1]])
        effects = np.nansum(x, axis=1) / (expected if missing else 1)
        density = scipy_density(np.outer(effects, model.column_effects_))
        by_cluster.append(literal.cell_logs(density, x, [np.full(90, g), *labels[1:]], tables).sum(axis=1))
    assert_allclose(model.score_samples(x), logsumexp(by_cluster + np.log(shares[0])[:, None], axis=0), rtol=1e-7)
    if not missing:
        assert_allclose(model.row_effects_, x.sum(axis=1))
        assert_allclose(model.column_effects_, x.sum(axis=0) / x.sum())


@both
def test_the_m_step_ends_where_an_optimiser_does(overdispersed):
    x, labels = planted_counts(overdispersed, missing=0.1)
    chain, density = chain_and_density(overdispersed, x, (3, 3, 2)[: len(labels)])
    chain.assign(labels)
    for _ in range(60):
        chain.groups[0].run(chain.groups[0].steps.maximize, IN_RUN)

    def loglik(logs):
        tables = [np.exp(logs[:9]).reshape(3, 3), 1 + np.exp(logs[9:]).reshape(3, -1)][: len(labels) - 1]
        return literal.cell_logs(density, x, labels, tables).sum()

    best = optimize.minimize(lambda logs: -loglik(logs), np.zeros(9 + 6 * overdispersed), method="L-BFGS-B")
    assert literal.cell_logs(density, x, labels, literal.tables_of(chain)).sum() == pytest.approx(-best.fun, abs=0.01)


@both
def test_planted_partitions_and_sizes_are_recovered(overdispersed):
    x, labels = planted_counts(overdispersed, 240, 90, missing=0.03)
    model = estimator(overdispersed)
    search = ICLSearch(model, {name: range(1, 5) for name in model.sizes}).fit(x)
    assert list(search.best_params_.values()) == [3, 3, 2][: len(labels)]
    assert min(map(adjusted_rand_score, labels, search.best_estimator_.blocks_.labels)) > 0.95
    rows, clusters = search.sample(200)
    assert adjusted_rand_score(clusters, search.predict(rows)) > 0.95


@both
@pytest.mark.parametrize("container", [sparse.csr_matrix, sparse.csc_array, sparse.coo_array, pd.DataFrame])
def test_dense_and_sparse_input_give_the_same_fit(overdispersed, container):
    x = planted_counts(overdispersed, missing=0.05)[0]
    dense, other = estimator(overdispersed).fit(x), estimator(overdispersed, n_jobs=2).fit(container(x))
    assert dense.icl_bic_ == other.icl_bic_
    assert_array_equal(dense.predict_proba(x), other.predict_proba(container(x)))


@both
def test_empty_lines_fractions_and_imputation(overdispersed):
    x, labels = planted_counts(overdispersed, 150, 60)
    hidden = np.random.default_rng(1).random(x.shape) < 0.1
    x[0], x[:, 0] = 0, 0
    with pytest.warns(CoclusteringWarning, match="have no counts"):
        model = estimator(overdispersed).fit(np.where(hidden, np.nan, x * 1.5))
    assert adjusted_rand_score(labels[0][1:], model.row_labels_[1:]) > 0.9
    assert "fractions" in model.summary() and np.isfinite(model.marginal_bic_)
    filled = model.impute(np.where(hidden, np.nan, x * 1.5))
    assert filled[hidden].sum() == pytest.approx(1.5 * x[hidden].sum(), rel=0.1)


def test_a_negative_value_is_refused_with_its_place():
    frame = pd.DataFrame(planted_counts(False)[0]).add_prefix("word").rename(index="doc{}".format)
    frame.iloc[4, 7] = -2
    with pytest.raises(ValueError, match="row 'doc4', column 'word7' holds -2"):
        PoissonCoclustering().fit(frame)


@both
def test_known_rows_and_new_columns(overdispersed):
    x, labels = planted_counts(overdispersed, 240, 90)
    model = estimator(overdispersed).fit(x[:, :70], known_rows=np.where(np.arange(240) < 12, labels[0], -1))
    assert np.mean(model.row_labels_ == labels[0]) > 0.95
    for true, fitted, new in zip(labels[1:], model.blocks_.labels[1:], model.predict_columns(x[:, 70:]), strict=True):
        assert adjusted_rand_score(true, np.r_[fitted, new]) > 0.9


def test_logs_given_to_a_model_of_counts_are_noticed():
    x = planted_counts(False, 120)[0]
    model = estimator(False).fit(x[:60])
    with pytest.warns(CoclusteringWarning, match="far from anything"):
        model.predict(np.log1p(x[60:]))


@both
def test_a_sparse_matrix_is_never_made_dense(overdispersed, tmp_path):
    rng, n, p = np.random.default_rng(0), 6000, 20_000
    rows = np.repeat(np.arange(n), 12)
    columns = 2 * rng.integers(p // 2, size=len(rows)) + (rows + (rng.random(len(rows)) < 0.05)) % 2
    x = sparse.csr_array((np.ones(len(rows)), (rows, columns)), (n, p))
    model = estimator(overdispersed, n_iter=10, **SINGLE_CHAIN | {"init": "diverse"})
    model.fit(planted_counts(overdispersed)[0]).save(tmp_path / "compiled.npz")
    tracemalloc.start()
    model.fit(x).save(tmp_path / "model.npz")
    model.predict(x), model.reorder(x), model.impute(x), model.summary(), plot_coclusters(model, x, Figure())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < n * p / 2  # half a byte for each cell
