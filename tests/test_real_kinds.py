"""Matrices as people have them: rounded, with faults, from sequencers, or partly labelled."""

import warnings

import matrices
import numpy as np
import pandas as pd
import pytest
from conftest import SINGLE_CHAIN
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score

from pwcoclust import (
    CoclusteringWarning,
    ICLSearch,
    OrdinalCoclustering,
    ParameterWiseCoclustering,
    StudentTCoclustering,
    load_model,
)
from pwcoclust.cli import main
from pwcoclust.preparing.normalising import Normaliser
from pwcoclust.preparing.rounding import rounding_steps

GRID = {"n_row_clusters": range(1, 13), "n_mean_clusters": range(1, 5), "n_variance_clusters": range(1, 5)}


def case(name):
    return getattr(matrices, name)(np.random.default_rng(0))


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
    "name, message",
    [
        ("zero_rows", r"6 constant row\(s\), row 0, 1, 2, 3, 4, 5"),
        ("sentinel", r"-9999 .* row 17 .* column 5 .*--missing=-9999"),
        ("repeated_rows", "140 of 160 rows are duplicates"),
        ("gene_baselines", "--preset expression"),
    ],
)
def test_warnings_name_the_real_cause(name, message):
    with pytest.warns(CoclusteringWarning) as caught:
        ParameterWiseCoclustering(3, 2, 1, random_state=0).fit(case(name)[0])
    assert any(pd.Series([str(each.message) for each in caught]).str.contains(message))
    assert name == "gene_baselines" or not any("units" in str(each.message) for each in caught)


@pytest.mark.parametrize("name", ["gaussian", "likert"])
def test_ordinary_data_get_no_warning(name):
    with warnings.catch_warnings(action="error"):
        ParameterWiseCoclustering(3, 2, 1, random_state=0).fit(case(name)[0])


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


def test_the_preset_goes_from_counts_to_samples_and_its_model_remembers(tmp_path):
    x, rows = case("gene_baselines")
    np.save(tmp_path / "x.npy", x.T)
    assert main(f"select {tmp_path}/x.npy --transpose --preset expression --out {tmp_path}".split()) == 0
    model = load_model(tmp_path / "model.npz")
    assert model.n_row_clusters == 3 and adjusted_rand_score(rows, model.row_labels_) > 0.9
    assert_array_equal(model.predict(x[:7] * 3), model.row_labels_[:7])  # depth is a sample effect
    held = np.random.default_rng(0).random(x.shape) < 0.1
    assert np.corrcoef(np.log1p(model.impute(np.where(held, np.nan, x))[held]), np.log1p(x[held]))[0, 1] > 0.9


@pytest.mark.parametrize("kind", [ParameterWiseCoclustering, StudentTCoclustering])
@pytest.mark.parametrize("options", [{}, SINGLE_CHAIN])
def test_known_rows_stay_put_even_against_the_data(kind, options):
    x, rows = case("gaussian")
    known = np.where(np.arange(120) < 30, (rows + 1) % 3, -1)
    known[0] = (known[0] + 1) % 3
    model = kind(3, 2, 1, random_state=0, **options).fit(x, known_rows=known)
    assert_array_equal(model.row_labels_[:30], known[:30])
    assert options or (model.row_labels_[30:] == (rows[30:] + 1) % 3).all()


def test_known_rows_by_name_in_a_search():
    x, rows = case("gaussian")
    frame = pd.DataFrame(x).rename(index="r{}".format)
    known = {f"r{i}": ["B", "A"][rows[i]] for i in range(20) if rows[i] < 2}
    search = ICLSearch(ParameterWiseCoclustering(2, 2, 1, random_state=0), {"n_row_clusters": range(1, 6)})
    model = search.fit(frame, known_rows=known).best_estimator_
    assert search.results_["n_row_clusters"].min() == 2
    assert list(model.row_cluster_names_[model.row_labels_]) == [["B", "A", 0][k] for k in rows]


@pytest.mark.parametrize(
    "known, message",
    [(np.arange(120) % 4, "4 distinct labels"), ({"Ann": 1}, "'Ann'"), ([0, 1], "shape"), (np.zeros(120), "at most 1")],
)
def test_bad_known_rows(known, message):
    with pytest.raises(ValueError, match=message):
        ParameterWiseCoclustering(3).fit(case("gaussian")[0], known_rows=known)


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


@pytest.mark.parametrize(
    "kind, message", [(ParameterWiseCoclustering, "--missing=-9"), (OrdinalCoclustering, "nobody chose")]
)
def test_a_code_among_answers_is_named(kind, message):
    x = case("likert")[0]
    x[::9, 3] = -9
    with pytest.warns(CoclusteringWarning) as caught:
        kind(random_state=0).fit(x)
    assert any(message in str(each.message) for each in caught)


def test_known_rows_may_be_masked_or_shuffled():
    x, rows = case("gaussian")
    masked = np.ma.array(np.where(np.arange(120) < 9, rows, 0), mask=np.arange(120) >= 9)
    model, shuffled = ParameterWiseCoclustering(3, 2, 1, random_state=0), pd.Series(masked.filled(-1))[::-1]
    assert_array_equal(model.fit_predict(x, known_rows=masked), rows)
    assert_array_equal(model.fit_predict(pd.DataFrame(x), known_rows=shuffled), rows)
    with pytest.raises(ValueError, match="known_rows is a Series whose index is out of order"):
        model.fit(x, known_rows=shuffled)
