"""Sizes that are "auto"."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from sklearn.metrics import adjusted_rand_score

from pwcoclust import MixedCoclustering, ParameterWiseCoclustering, PoissonCoclustering, load_model, simulate
from pwcoclust.catalogue import FAMILIES, make_model
from pwcoclust.core.tasks import Workers
from pwcoclust.families.ordinal import Ordinal
from pwcoclust.fitting import sizing
from pwcoclust.fitting.protocol import Fitter
from pwcoclust.fitting.sizing import tuning

PATTERN = np.array([[0, 1, 2], [2, 0, 1], [1, 2, 0], [2, 2, 0]])


def draw(family, seed, noise=False):
    """Four row clusters and three of the first column partition, or with `noise` one of each."""
    rng, rows, columns = np.random.default_rng(seed), np.arange(240) % 4, np.arange(45) % 3
    blocks = PATTERN[np.ix_(rows, columns)] * (not noise)
    if family == "mixed":
        numbers, words = (draw(own, seed, noise)[0] for own in ("gaussian", "categorical"))
        return pd.DataFrame(numbers[:, :9]).add_prefix("x").join(pd.DataFrame(words[:, :9]).add_prefix("q")), rows
    return {
        "gaussian": lambda: rng.normal(1.5 * blocks),
        "student_t": lambda: 1.5 * blocks + rng.standard_t(4, blocks.shape),
        "skew_t": lambda: make_model("skew_t").FAMILY().draw(rng, 2.0 * blocks, 1.0, 5.0, 0.5),
        "ordinal": lambda: Ordinal(5).draw(rng, 2.0 * blocks, np.full(blocks.shape, 0.5)),
        "categorical": lambda: np.array(list("abc"))[(blocks + rng.choice(3, blocks.shape, p=[0.7, 0.15, 0.15])) % 3],
        "poisson": lambda: rng.poisson(rng.uniform(0.5, 2, (240, 1)) * 2.0**blocks),
        "negative_binomial": lambda: rng.negative_binomial(2.5**blocks, 1 / 3),
    }[family](), rows


def automatic(family, **options):
    model = make_model(family, random_state=0, **options)
    return model.set_params(
        **{name: "auto" for name in model.get_params() if name.endswith("_clusters") and name[0] == "n"}
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_data_from_the_model_get_their_true_size(family):
    x, rows = draw(family, 0)
    model = automatic(family).fit(x)
    assert model.n_row_clusters_ == 4 and adjusted_rand_score(rows, model.row_labels_) > 0.9
    for _, part, _ in model.parts_:
        assert part.blocks_.counts[1:] == [3, 1, 1, 1][: len(part.partitions)]
    assert model.n_row_clusters == "auto" and model.stability_.cluster_jaccard.min() > 0.75


@pytest.mark.parametrize("family", FAMILIES)
def test_pure_noise_gets_one_cluster(family):
    model = automatic(family).fit(draw(family, 1, noise=True)[0])
    assert model.n_row_clusters_ == 1 and len(model.stability_.agreement) == 0


def test_more_clusters_than_the_first_fine_fit_has_are_found():
    means = np.random.default_rng(0).normal(0, 3, (30, 6))
    drawn = simulate(900, 36, means, np.ones((30, 1)), random_state=0)
    assert ParameterWiseCoclustering("auto", 6, 1, random_state=0).fit(drawn.X).n_row_clusters_ == 30


def cell_types(seed=0):
    """Three types, within each of which the rows vary along many continuous programmes."""
    rng, types = np.random.default_rng(seed), np.arange(600) % 3
    logs = rng.normal(0, 1, (3, 150))[types] + rng.normal(size=(600, 12)) @ rng.normal(0, 0.13, (12, 150))
    return rng.poisson(4 * np.exp(logs)), types


def test_rows_that_are_not_independent_get_the_cut_that_refits_reproduce(tmp_path, monkeypatch):
    x, types = cell_types()
    model = PoissonCoclustering("auto", "auto", random_state=0).fit(x)
    assert model.n_row_clusters_ == 3 and adjusted_rand_score(types, model.row_labels_) == 1
    finest = model.stability_.agreement.index[-1]
    assert finest > 10 and model.stability_.agreement[finest] < 0.7

    model.save(tmp_path / "model.npz")
    loaded = load_model(tmp_path / "model.npz")
    pd.testing.assert_series_equal(loaded.stability_.agreement, model.stability_.agreement)
    for k in range(2, finest + 1):
        assert pd.Series(loaded.merge_rows(k - 1)).groupby(loaded.merge_rows(k)).nunique().max() == 1
    assert len(set(loaded.merge_rows(8))) == 8
    monkeypatch.setattr(tuning, "CELLS_FOR_ONE_THREAD", 0)
    assert_array_equal(PoissonCoclustering("auto", "auto", random_state=0, n_jobs=3).fit_predict(x), model.row_labels_)


def test_known_classes_stay_apart_and_in_place():
    x, _ = cell_types()
    known = {0: "a", 3: "b", 1: "c", 2: "d"}  # the first two are of one type
    model = PoissonCoclustering("auto", "auto", random_state=0).fit(x, known_rows=known)
    assert [model.row_cluster_names_[model.row_labels_[row]] for row in known] == list(known.values())


def test_the_criterion_chooses_between_the_two_models_of_an_ordered_scale():
    rng, camps = np.random.default_rng(0), np.arange(200) % 2
    words = np.array(["Never", "Rarely", "Sometimes", "Often", "Always"])
    spread = pd.DataFrame(words[rng.integers(3, size=(200, 6)) + 2 * camps[:, None]]).add_prefix("spread")
    peaked = Ordinal(7).draw(rng, np.tile(1.0 + 4 * camps[:, None], 3), np.full((200, 3), 0.4))
    frame = spread.join(pd.DataFrame(peaked).add_prefix("peaked"))
    model = MixedCoclustering(2, random_state=0).fit(frame)
    assert [group.TITLE for group in model.groups_.values()] == ["Categorical", "Ordinal"]
    assert "For 'frequency', ICL-BIC chose the categorical model" in model.summary()
    assert " < ".join(words) in model.summary()
    filled = model.impute(frame.mask(rng.random(frame.shape) < 0.2))["spread0"]
    assert filled.cat.ordered and list(filled.cat.categories) == list(words)


@pytest.mark.parametrize("size, message", [("many", "n_row_clusters must be"), ("auto", "too few rows")])
def test_sizes_that_cannot_be_had(size, message):
    with pytest.raises(ValueError, match=message):
        ParameterWiseCoclustering(size, 1, 1).fit(np.arange(12.0).reshape(3, 4) ** 2)


def test_a_rounded_column_does_not_vote_itself_into_a_variance_below_its_floor():
    rng, rows = np.random.default_rng(0), np.arange(200) % 2
    x = rng.normal(20, 4, (200, 2)) * rows[:, None]  # both columns are constant in the first cluster
    x[:, 0] = x[:, 0].round()
    model = ParameterWiseCoclustering(2, "auto", "auto", random_state=0).fit(x)
    assert model.variance_labels_[0] != model.variance_labels_[1]
    assert model.variances_[:, model.variance_labels_[0]].min() >= 1 / 12


@pytest.mark.parametrize("shape", [(50, 4), (100, 10), (1000, 2)])
def test_noise_in_few_columns_gets_one_cluster(shape):
    """Here single rows could have a variance of zero, and the way down from many clusters can get stuck."""
    for seed in range(3):
        x = np.random.default_rng(seed).normal(size=shape)
        assert automatic("gaussian").fit(x).n_row_clusters_ == 1


def test_a_real_outlier_keeps_its_own_cluster():
    rows = np.r_[2, np.arange(99) % 2]
    x = np.random.default_rng(0).normal(np.array([0, 3, 40])[rows, None], size=(100, 6))
    assert adjusted_rand_score(rows, automatic("gaussian").fit(x).row_labels_) == 1


def test_many_clusters_are_found_though_refits_disagree_at_too_few():
    rng = np.random.default_rng(1)
    x = rng.normal(rng.normal(size=(30, 12))[np.arange(1200) % 30].repeat(10, axis=1))
    assert automatic("gaussian").fit(x).n_row_clusters_ == 30


@pytest.mark.parametrize("size", ["auto", 6])
def test_six_clusters_that_differ_only_in_variance_are_found(size):
    """Each row cluster is noisy in two of four groups of columns."""
    noisy = np.array([[group in pair for group in range(4)] for pair in combinations(range(4), 2)])
    rows = np.arange(300) % 6
    x = np.random.default_rng(0).normal(size=(300, 40)) * np.where(noisy, 2.5, 1)[rows][:, np.arange(40) % 4]
    assert adjusted_rand_score(rows, automatic("gaussian").set_params(n_row_clusters=size).fit_predict(x)) > 0.9


def test_the_summary_names_each_limit_that_binds_and_no_other():
    means = 3 * np.random.default_rng(0).normal(size=(4, 20))
    model = automatic("gaussian")
    summary = model.fit(simulate(80, 100, means, np.ones((4, 1)), random_state=0).X).summary()
    assert summary.count("stopped at") == 1 and "mean clusters stopped at 12" in summary
    five_groups = np.random.default_rng(0).normal(10 * (np.arange(15) % 5)[:, None], size=(15, 20))
    summary = model.fit(five_groups).summary()
    assert summary.count("stopped at") == 1 and "row clusters stopped at 3" in summary


@pytest.mark.parametrize("size", ["auto", 4])
def test_nothing_is_refined_against_the_users_wish(size, monkeypatch):
    monkeypatch.delattr(Fitter, "_refine")
    x, rows = draw("gaussian", 0)
    model = automatic("gaussian", refine=False).set_params(n_row_clusters=size)
    assert adjusted_rand_score(rows, model.fit_predict(x)) > 0.9


@pytest.mark.parametrize("sizes", [("auto", 2, 1), (2, 2, "auto")])
def test_column_labels_are_refused_beside_an_automatic_size(sizes):
    with pytest.raises(ValueError, match="init"):
        ParameterWiseCoclustering(*sizes, init=(None, np.arange(45) % 2)).fit(draw("gaussian", 0)[0])


def test_rows_that_differ_in_their_means_get_no_second_beginning(monkeypatch):
    asked, column_clusters = [], tuning.column_clusters

    def noting(*arguments):
        asked.append(arguments[-1])
        return column_clusters(*arguments)

    monkeypatch.setattr(tuning, "column_clusters", noting)
    automatic("gaussian").fit(draw("gaussian", 0)[0])
    assert set(asked) == {False}


@pytest.mark.parametrize("family, copies, n_threads", [("gaussian", 1, 1), ("gaussian", 3, 2), ("student_t", 1, 2)])
def test_threads_are_left_out_only_where_sweeps_are_too_short_for_them(family, copies, n_threads, monkeypatch):
    asked = []
    monkeypatch.setattr(sizing, "Workers", lambda count=1, *rest: asked.append(count) or Workers(count, *rest))
    make_model(family, n_row_clusters="auto", n_jobs=2, random_state=0).fit(np.tile(draw(family, 0)[0], (copies, 1)))
    assert asked[0] == n_threads
