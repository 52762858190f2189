import warnings

import numpy as np
import pytest
from conftest import SINGLE_CHAIN
from pandas.testing import assert_frame_equal
from sklearn.base import clone

from pwcoclust import CoclusteringWarning, ICLSearch, ParameterWiseCoclustering, TraditionalCoclustering, simulate
from pwcoclust.fitting.protocol import Fitter
from pwcoclust.fitting.searching.ranges import most_visits

GRID = dict.fromkeys(["n_row_clusters", "n_mean_clusters", "n_variance_clusters"], range(1, 5))
BASE = ParameterWiseCoclustering(random_state=0)


@pytest.mark.parametrize("strategy", ["lookahead", "greedy", "exhaustive"])
def test_finds_the_true_size_whatever_the_threads(drawn, strategy):
    one, many = (ICLSearch(BASE, GRID, strategy, n_jobs=n_jobs).fit(drawn.X) for n_jobs in (1, 3))
    assert list(one.best_params_.values()) == [3, 2, 3]
    assert one.best_estimator_.icl_bic_ == one.results_.query("filled")["icl_bic"].max()
    assert (len(one.results_) == 64) == (strategy == "exhaustive")
    assert (one.predict(drawn.X) == one.best_estimator_.row_labels_).all()
    assert_frame_equal(one.results_, many.results_, check_exact=True)


def test_greedy_search_is_the_papers_over_cold_single_chains(model, drawn):
    model.set_params(**SINGLE_CHAIN)
    names = list(model.sizes)

    def icl(size):
        fit = clone(model).set_params(**dict(zip(names, size, strict=True))).fit(drawn.X)
        return fit.icl_bic_ if fit.filled_ else -np.inf

    path = [(1,) * len(names)]
    while steps := [(*path[-1][:k], count + 1, *path[-1][k + 1 :]) for k, count in enumerate(path[-1]) if count < 4]:
        if icl(best := max(steps, key=icl)) <= icl(path[-1]):
            break
        path.append(best)
    search = ICLSearch(model, dict.fromkeys(names, range(1, 5)), "greedy").fit(drawn.X)
    assert [tuple(size.values()) for size in search.path_] == path
    assert search.results_["on_path"].sum() == len(path)


def test_only_looking_ahead_finds_a_checkerboard():
    x = simulate(200, 20, [[2, -2], [-2, 2]], [[1], [1]], random_state=0).X
    assert list(ICLSearch(BASE, GRID, "greedy").fit(x).best_params_.values()) == [1, 1, 1]
    assert list(ICLSearch(BASE, GRID).fit(x).best_params_.values()) == [2, 2, 1]


def filled_if(fit, filled):
    return fit._replace(outcome=fit.outcome._replace(filled=filled))


def test_never_picks_a_fit_with_an_empty_cluster(drawn, monkeypatch):
    real = Fitter.fit
    monkeypatch.setattr(Fitter, "fit", lambda *args: filled_if(fit := real(*args), fit.size.rows < 3))
    model = TraditionalCoclustering(refine=False, random_state=0)
    search = ICLSearch(model, {"n_row_clusters": [1, 2, 3]}, "exhaustive").fit(drawn.X)
    assert search.results_["icl_bic"].idxmax() == 2
    assert search.best_params_ == {"n_row_clusters": 2, "n_column_clusters": 2}
    with pytest.raises(ValueError, match="could fill"):
        ICLSearch(model, {"n_row_clusters": [3]}).fit(drawn.X)


@pytest.mark.parametrize(
    "grid, strategy, message",
    [
        (GRID, "random", "strategy"),
        ({"n_column_clusters": [1]}, "greedy", "n_column_clusters"),
        ({"n_row_clusters": []}, "greedy", "n_row_clusters"),
        ({"n_row_clusters": [0, 1]}, "greedy", "n_row_clusters"),
        ({"n_mean_clusters": range(1, 99)}, "greedy", "n_mean_clusters=98"),
        (dict.fromkeys(GRID, range(1, 10**9)), "greedy", "limit"),
        (dict.fromkeys(GRID, range(1, 40)), "exhaustive", "limit"),
    ],
)
def test_bad_grids(drawn, grid, strategy, message):
    with pytest.raises(ValueError, match=message):
        ICLSearch(BASE, grid, strategy).fit(drawn.X)


def test_blocks_of_one_cell_do_not_win_on_noise():
    x = np.random.default_rng(0).normal(size=(8, 6))
    grid = {"n_row_clusters": range(1, 9), "n_column_clusters": range(1, 7)}
    search = ICLSearch(TraditionalCoclustering(random_state=0), grid, "exhaustive").fit(x)
    assert list(search.best_params_.values()) == [1, 1]


@pytest.mark.parametrize("strategy", ["greedy", "lookahead"])
def test_a_walk_passes_through_sizes_that_do_not_fill(drawn, monkeypatch, strategy):
    real = Fitter.fit
    monkeypatch.setattr(Fitter, "fit", lambda *args: filled_if(fit := real(*args), fit.size.rows == 5))
    search = ICLSearch(BASE, {"n_row_clusters": range(1, 7)}, strategy).fit(drawn.X)
    assert search.best_params_["n_row_clusters"] == 5


@pytest.mark.parametrize("strategy", ["greedy", "exhaustive"])
def test_a_range_doubles_while_the_best_is_on_its_edge(strategy):
    x = simulate(140, 20, np.arange(7)[:, None] * 3, np.ones((7, 1)), random_state=0).X
    model, grid = ParameterWiseCoclustering(1, 1, 1, random_state=0), {"n_row_clusters": [1, 2]}
    free, capped = (ICLSearch(model, grid, strategy, widen_to={"n_row_clusters": k}).fit(x) for k in (40, 5))
    assert (free.best_params_["n_row_clusters"], free.grid_["n_row_clusters"][-1]) == (7, 8)
    assert capped.best_params_["n_row_clusters"] == 5


@pytest.mark.parametrize("strategy", ["greedy", "lookahead"])
def test_the_limit_on_models_covers_what_a_walk_visits(drawn, strategy):
    search = ICLSearch(clone(BASE).set_params(**SINGLE_CHAIN), dict.fromkeys(GRID, range(1, 7)), strategy).fit(drawn.X)
    assert len(search.results_) <= most_visits([6, 6, 6], strategy) < 6**3


def test_the_marginal_criterion_keeps_column_clusters_that_icl_merges():
    means = np.array([[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]) / 2
    variances = np.array([[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]) ** 0.5
    x, model = simulate(100, 3000, means, variances, random_state=0).X, ParameterWiseCoclustering(3, 3, random_state=0)
    icl, marginal = (
        ICLSearch(model, {"n_variance_clusters": [2, 3, 4]}, criterion=c).fit(x) for c in ("icl", "marginal")
    )
    assert [search.best_params_["n_variance_clusters"] for search in (icl, marginal)] == [2, 3]
    assert marginal.best_estimator_.marginal_bic_ == marginal.results_["marginal_bic"].max()


def test_a_best_size_on_the_edge_points_to_the_automatic_choice(drawn):
    model = ParameterWiseCoclustering(2, 2, 3, random_state=0)
    with pytest.warns(CoclusteringWarning, match='n_row_clusters="auto"'):
        ICLSearch(model, {"n_row_clusters": [1, 2]}).fit(drawn.X)
    with warnings.catch_warnings(action="error"):
        ICLSearch(model, {"n_row_clusters": range(1, 5)}).fit(drawn.X)


def test_leaps_reach_a_large_true_size_without_visiting_all_below_it():
    x = simulate(780, 36, np.random.default_rng(0).normal(0, 3, (26, 6)), np.ones((26, 1)), random_state=0).X
    search = ICLSearch(ParameterWiseCoclustering(2, 6, 1, random_state=0), {"n_row_clusters": range(1, 61)}).fit(x)
    assert search.best_params_["n_row_clusters"] == 26 and len(search.results_) < 24


@pytest.mark.parametrize("grid", [[65, 66], range(60, 80)])
def test_the_lookahead_search_takes_single_steps_among_many_clusters(grid):
    rng = np.random.default_rng(0)
    x = rng.normal(8 * rng.normal(size=(66, 8))[np.arange(660) % 66].repeat(5, axis=1))
    search = ICLSearch(ParameterWiseCoclustering(2, 8, 1, random_state=0), {"n_row_clusters": grid}).fit(x)
    assert search.best_params_["n_row_clusters"] == 66


def test_a_range_that_the_search_chose_says_when_it_binds():
    x = simulate(60, 40, 3 * np.random.default_rng(0).normal(size=(3, 10)), np.ones((3, 1)), random_state=0).X
    search = ICLSearch(ParameterWiseCoclustering(3, "auto", "auto", random_state=0), {"n_row_clusters": [3]}).fit(x)
    (sentence,) = (line for line in search.best_estimator_.guesses_ if "stopped at" in line)
    assert "mean clusters stopped at 6" in sentence
