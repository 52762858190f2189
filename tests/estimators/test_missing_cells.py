"""Models whose rows and columns have effects or levels of their own, on matrices with gaps."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import softmax
from sklearn.base import clone

from pwcoclust import (
    ICLSearch,
    MixedCoclustering,
    NegativeBinomialCoclustering,
    ParameterWiseCoclustering,
    PoissonCoclustering,
    StudentTCoclustering,
)

MODELS = {
    "poisson": PoissonCoclustering(),
    "negative_binomial": NegativeBinomialCoclustering(n_dispersion_clusters=1),
    "rows": ParameterWiseCoclustering(n_variance_clusters=1, center="rows"),
    "both": ParameterWiseCoclustering(n_variance_clusters=1, center="both"),
    "student_t": StudentTCoclustering(n_scale_clusters=1, center="both"),
    "normalised": ParameterWiseCoclustering(n_variance_clusters=1, normalize="logs"),
}
each_model = pytest.mark.parametrize("name", MODELS)


def draw(name, table, n, p, rng):
    """Counts whose logs follow the table, or measurements that follow three times it, with a level for each row."""
    rows, columns = np.arange(n) % len(table), np.arange(p) * len(table[0]) // p
    blocks, levels = np.array(table, float)[np.ix_(rows, columns)], rng.normal(0, 0.3, (n, 1))
    if MODELS[name].READS == "counts":
        return rng.poisson(9 * np.exp(blocks + levels)).astype(float), rows
    return rng.normal(3 * (blocks + levels)), rows


def sized(name, table):
    model = clone(MODELS[name]).set_params(random_state=0)
    return model.set_params(**dict(zip(model.sizes, np.shape(table), strict=False)))


@each_model
@pytest.mark.parametrize("seed", range(2))
def test_hiding_cells_at_random_adds_no_cluster(name, seed):
    rng, table = np.random.default_rng(seed), [[1.5, -1.5], [-1.5, 1.5]]
    x, model = draw(name, table, 160, 40, rng)[0], sized(name, table)
    grid = dict(zip(model.sizes, [range(1, 5)] * 2, strict=False))
    complete, gappy = (
        ICLSearch(model, grid).fit(np.where(rng.random(x.shape) < share, np.nan, x)) for share in (0, 0.3)
    )
    assert all(gappy.best_params_[size] <= complete.best_params_[size] for size in grid)
    assert gappy.best_params_["n_row_clusters"] >= 2


def test_a_mixed_model_adds_no_cluster_either():
    rng, table = np.random.default_rng(0), [[1.5, -1.5], [-1.5, 1.5]]
    x = np.hstack([draw(name, table, 160, 30, rng)[0] for name in ("poisson", "rows")])
    groups = [("counts", MODELS["poisson"], slice(30)), ("ratings", MODELS["rows"], slice(30, 60))]
    search = ICLSearch(MixedCoclustering(2, groups, random_state=0), {"n_row_clusters": range(1, 5)})
    assert search.fit(np.where(rng.random(x.shape) < 0.3, np.nan, x)).best_params_["n_row_clusters"] == 2


def test_rows_that_each_lack_another_half_of_the_columns_add_no_cluster():
    rng, table = np.random.default_rng(0), [[1, 0, -1], [-1, 0, 1]]
    x = draw("poisson", table, 200, 45, rng)[0]
    x[:100, :12] = x[100:, -12:] = np.nan
    search = ICLSearch(sized("poisson", table), {"n_row_clusters": range(1, 6)}).fit(x)
    assert search.best_params_["n_row_clusters"] == 2


@each_model
def test_the_stated_probability_is_the_share_of_rows_that_are_placed_rightly(name):
    rng, table = np.random.default_rng(0), [[0.3, 0.15, -0.2, -0.25], [-0.2, -0.1, 0.15, 0.15], [0, 0, -0.3, 0.3]]
    x, rows = draw(name, table, 600, 60, rng)
    model, (new, truth) = sized(name, table).fit(x), draw(name, table, 1500, 60, rng)
    new[:, 24:] = np.nan
    names = np.array([np.bincount(rows[model.row_labels_ == g]).argmax() for g in range(3)])
    probabilities = model.predict_proba(new)
    right = (names[probabilities.argmax(axis=1)] == truth).mean()
    assert right > 0.45 and probabilities.max(axis=1).mean() == pytest.approx(right, abs=0.08)


@each_model
def test_imputed_cells_have_the_size_of_the_true_ones(name):
    rng, table = np.random.default_rng(0), [[1.5, -0.5, -1], [-1.5, 1, 0.5]]
    x, rows = draw(name, table, 200, 45, rng)
    model = sized(name, table).fit(x)
    filled = model.impute(np.where(np.arange(45) < 12, np.nan, x))
    for g in range(2):
        assert filled[rows == g, :12].mean() == pytest.approx(x[rows == g, :12].mean(), rel=0.1)


def test_prediction_and_imputation_of_centred_rows_follow_the_formulas():
    rng, table = np.random.default_rng(0), [[0.2, -0.2], [-0.1, 0.1]]
    x = draw("both", table, 80, 20, rng)[0]
    x[rng.random(x.shape) < 0.4] = np.nan
    model = ParameterWiseCoclustering(2, 2, 2, center="both", random_state=0).fit(x)
    means, variances = model.means_[:, model.mean_labels_], model.variances_[:, model.variance_labels_]
    expected = (
        model.column_levels_ + means + np.nanmean(x[:, None] - model.column_levels_ - means, axis=2, keepdims=True)
    )
    densities = np.nansum(stats.norm.logpdf(x[:, None], expected, np.sqrt(variances)), axis=2)
    probabilities = softmax(densities + np.log(model.row_proportions_), axis=1)
    assert_allclose(model.predict_proba(x), probabilities, atol=1e-9)
    assert_allclose(model.row_probabilities_, probabilities, atol=1e-9)
    assert_allclose(model.impute(x), np.where(x == x, x, np.einsum("ig,igj->ij", probabilities, expected)))


@each_model
def test_a_row_gets_the_same_probabilities_alone_as_among_rows_with_gaps(name):
    rng, table = np.random.default_rng(0), [[0.1, -0.1], [-0.1, 0.1]]
    x = draw(name, table, 120, 30, rng)[0]
    x[1:, :][rng.random((119, 30)) < 0.2] = np.nan
    model = sized(name, table).fit(x)
    assert_allclose(np.vstack([model.predict_proba(x[[i]]) for i in range(3)]), model.predict_proba(x)[:3], atol=1e-9)
