"""Each stage of the default protocol does its part, and the restart protocol does what it says."""

import literal
import numpy as np
import pytest
from conftest import SINGLE_CHAIN
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score

from pwcoclust import ICLSearch, ParameterWiseCoclustering, PoissonCoclustering, simulate
from pwcoclust.core.sweeps import RESCUES, STOP_IF_EMPTY
from pwcoclust.families.gaussian import Gaussian
from pwcoclust.fitting import starts
from pwcoclust.fitting.model import GroupShape, Options, Size
from pwcoclust.fitting.protocol import Fitter, Neighbour
from pwcoclust.fitting.sizing import solve
from pwcoclust.fitting.starts import start

RESTART = SINGLE_CHAIN | {"empty_clusters": "restart"}


@pytest.fixture(scope="module")
def wide():
    """With so many columns the rows freeze, so that no chain leaves a wrong optimum by itself."""
    return simulate(80, 300, [[0, 3], [3, 0], [6, 6], [6, 7]], [[1]] * 4, random_state=0)


@pytest.fixture(scope="module")
def stuck(wide):
    """The last two clusters are merged, and the first is split."""
    rows = np.where(wide.row_labels == 3, 2, wide.row_labels)
    rows[np.flatnonzero(rows == 0)[::2]] = 3
    return rows


def fitter_for(model, x):
    problems = []
    clone(model).fit_by(lambda problem: problems.append(problem) or solve(problem), x, None)
    matrix = problems[0].matrix()
    return matrix, Fitter(matrix, matrix.size(list(model.sizes.values())), problems[0].options)


def test_refinement_leaves_an_optimum_in_which_a_chain_stays(wide, stuck):
    plain, refined = (
        ParameterWiseCoclustering(4, 2, 1, init=stuck, n_init=1, refine=refine, random_state=0).fit_predict(wide.X)
        for refine in (False, True)
    )
    assert adjusted_rand_score(wide.row_labels, plain) < 0.8
    assert adjusted_rand_score(wide.row_labels, refined) == 1


def test_a_larger_neighbour_mends_a_poor_fit_and_leaves_a_good_one(wide, stuck):
    matrix, fitter = fitter_for(ParameterWiseCoclustering(4, 2, 1, random_state=0), wide.X)
    split = wide.row_labels.copy()
    split[np.flatnonzero(split == 0)[:3]] = 4
    larger = [Neighbour(matrix.size([5, 2, 1]), [split, *wide[2:]])]
    mended = fitter.refit(larger, [stuck, *wide[2:]])
    assert adjusted_rand_score(wide.row_labels, mended.labels[0]) == 1
    assert fitter.refit(larger, wide[1:]) is None


def test_the_exhaustive_search_keeps_what_it_finds_on_the_way_down(wide, monkeypatch):
    first_fit = Fitter.fit

    def poor_at_four(fitter, neighbours=()):
        fit = first_fit(fitter, neighbours)
        if fit.size.rows != 4:
            return fit
        rows = np.where(wide.row_labels == 3, 2, wide.row_labels)
        rows[np.flatnonzero(rows == 0)[::2]] = 3
        return fitter._chain(np.random.default_rng(0), [rows, *wide[2:]]).finish(fitter._options)

    monkeypatch.setattr(Fitter, "fit", poor_at_four)
    search = ICLSearch(ParameterWiseCoclustering(4, 2, 1, random_state=0), {"n_row_clusters": [4, 5]}, "exhaustive")
    assert adjusted_rand_score(wide.row_labels, search.fit_predict(wide.X)) == 1


def test_a_smaller_neighbour_gives_the_start(wide, stuck, monkeypatch):
    monkeypatch.setattr(Fitter, "_refine", lambda self, budget, round_number, branch: branch[1])
    matrix, fitter = fitter_for(ParameterWiseCoclustering(4, 2, 1, init=stuck, random_state=0), wide.X)
    smaller = Neighbour(matrix.size([3, 2, 1]), [wide.row_labels.clip(0, 2), *wide[2:]])
    assert adjusted_rand_score(wide.row_labels, fitter.fit().labels[0]) < 0.8
    assert adjusted_rand_score(wide.row_labels, fitter.fit([smaller]).labels[0]) == 1


@pytest.mark.parametrize("kind", ["profiles", "kmeans", "spectral", "merged", "ward"])
def test_every_informed_start_is_far_better_than_chance(drawn, kind):
    chain = literal.chain_at_random(drawn.X, Gaussian(), (3, 2, 3), rng := np.random.default_rng(0))
    rows, means, _ = start(chain, kind, {}, rng).labels
    assert adjusted_rand_score(drawn.row_labels, rows) > 0.4 and adjusted_rand_score(drawn.mean_labels, means) == 1


def test_the_best_of_several_starts_is_kept(wide):
    gains = []
    for seed in range(4):
        options = {"init": "random", "refine": False, "random_state": seed}
        one, many = (ParameterWiseCoclustering(4, 2, 1, n_init=count, **options).fit(wide.X) for count in (1, 20))
        gains.append(many.icl_bic_ - one.icl_bic_)
    assert min(gains) >= 0 and max(gains) > 100


def test_refinement_begins_from_the_best_starts(wide, monkeypatch):
    _, fitter = fitter_for(ParameterWiseCoclustering(4, 2, 1, init="random", n_init=12, random_state=0), wide.X)
    refined = []
    monkeypatch.setattr(
        Fitter, "_refine", lambda *arguments: refined.append(arguments[-1][1].score) or arguments[-1][1]
    )
    scores = sorted(fitter._try_start(index).score for index in range(12))
    fitter.fit()
    assert refined == pytest.approx([scores[-1], scores[-2], *[scores[-1]] * 4], abs=0.01)
    assert scores[-1] > scores[0] + 100


def test_more_starts_never_buy_less_effort(drawn, monkeypatch):
    budgets, refine = [], Fitter._refine
    monkeypatch.setattr(
        Fitter, "_refine", lambda self, budget, *rest: budgets.append(budget) or refine(self, budget, *rest)
    )

    def effort(**options):
        budgets.clear()
        ParameterWiseCoclustering(3, 2, 3, random_state=0, **options).fit(drawn.X)
        return sum(budgets)

    full = effort(n_init=1)
    assert [effort(n_init=6), effort(n_init=24), effort(init="ward")] == [full] * 3
    assert effort() < full  # independent starts that agree


def test_spectral_starts_find_topics_better_than_random_ones():
    rng, z = np.random.default_rng(0), np.arange(400) % 8
    x = rng.poisson(np.where(z[:, None] == np.arange(800) % 8, 0.6, 0.03))

    def mean_ari(**options):
        fits = (PoissonCoclustering(8, 8, random_state=seed, **options).fit_predict(x) for seed in range(8))
        return np.mean([adjusted_rand_score(z, labels) for labels in fits])

    assert 1 == mean_ari() == mean_ari(**SINGLE_CHAIN | {"init": "diverse"}) > mean_ari(**SINGLE_CHAIN)


def test_a_chain_is_abandoned_at_the_first_empty_cluster(wide):
    keeping, stopping = (literal.chain_at_random(wide.X, Gaussian(), (8, 2, 1), np.random.default_rng(0)) for _ in "ab")
    first_rescue = np.flatnonzero(keeping.run(20).diagnostics[:, RESCUES])[0]
    assert len(stopping.run(20, STOP_IF_EMPTY).diagnostics) == first_rescue


def test_restarts_are_counted_and_leave_no_rescued_cluster(drawn):
    fits = [
        [
            ParameterWiseCoclustering(3, 2, 3, random_state=seed, **options).fit(drawn.X)
            for options in (SINGLE_CHAIN, RESTART)
        ]
        for seed in range(20)
    ]
    assert {kept.n_rescues_ > 0 for kept, _ in fits} == {False, True}
    for kept, restarted in fits:
        assert restarted.n_rescues_ == kept.n_restarts_ == 0 and restarted.filled_
        assert (restarted.n_restarts_ > 0) == (kept.n_rescues_ > 0 or not kept.filled_)
        assert restarted.n_restarts_ or restarted.icl_bic_ == kept.icl_bic_


def test_when_every_try_fails(wide):
    model = ParameterWiseCoclustering(20, 2, 1, max_restarts=3, random_state=0, **RESTART)
    with pytest.raises(ValueError, match="became empty in the first try and in each of the 3 restarts"):
        model.fit(wide.X)
    search = ICLSearch(model, {"n_row_clusters": [2, 20]}, "exhaustive").fit(wide.X)
    assert search.results_["failed"].tolist() == [False, True] and search.best_params_["n_row_clusters"] == 2


@pytest.mark.parametrize("seed", [0, 7, 2**32, 2**63 - 1, 2**128 - 1, 2**128, 3**200])
@pytest.mark.parametrize("n_restarts", [0, 2])
def test_a_tasks_stream_is_that_of_numpys_seed_sequence(seed, n_restarts):
    options = Options(20, 100, 20, None, "random", False, 20, seed, n_restarts)
    size = Size((3, 2, 4), (GroupShape(2, (1, 1), 10, 100),))
    key = [3, 2, 4, 0, 5, 1] + [n_restarts] * bool(n_restarts)
    expected = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
    assert options.generator(size, 5, 1).random() == expected.random()


def test_wards_method_is_not_run_on_rows_that_are_all_known(wide, monkeypatch):
    calls, ward = [], starts.ward
    monkeypatch.setattr(starts, "ward", lambda *arguments: calls.append(arguments) or ward(*arguments))
    model = ParameterWiseCoclustering(4, 2, 1, init="ward", n_init=1, refine=False, random_state=0)
    model.fit(wide.X, known_rows=wide.row_labels)
    assert not calls and adjusted_rand_score(model.row_labels_, wide.row_labels) == 1
    model.fit(wide.X, known_rows=[None, *wide.row_labels[1:]])
    assert len(calls) == 1
