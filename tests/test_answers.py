"""Categorical and mixed models, and answers in words."""

import warnings

import literal
import numpy as np
import pandas as pd
import pytest
from conftest import SINGLE_CHAIN
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import softmax
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score

from pwcoclust import (
    CategoricalCoclustering,
    CoclusteringWarning,
    ICLSearch,
    MixedCoclustering,
    OrdinalCoclustering,
    ParameterWiseCoclustering,
    PoissonCoclustering,
    load_model,
    plot_coclusters,
    plot_trace,
)
from pwcoclust.families.categorical import Categorical

AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
CHANCES = np.array([[[0.8, 0.1, 0.1], [0.1, 0.8, 0.1]], [[0.1, 0.1, 0.8], [0.8, 0.1, 0.1]], [[0.1, 0.8, 0.1]] * 2])


def categories(n=120, p=24, missing=0.0):
    rng = np.random.default_rng(0)
    labels = [rng.permutation(n) % 3, rng.permutation(p) % 2]
    x = (rng.random((n, p, 1)) > CHANCES[np.ix_(*labels)].cumsum(axis=-1)).sum(axis=-1)
    return np.where(rng.random(x.shape) < missing, np.nan, x), labels


def categorical_density(x, probabilities):
    return np.log(np.take_along_axis(probabilities, x[..., None].astype(int), -1)[..., 0])


def survey(n=240, seed=0):
    """Each kind of column tells apart only some of the four classes."""
    rng, z = np.random.default_rng(seed), np.arange(n) % 4
    agreement = np.clip(np.rint(rng.normal(1 + 2 * (z[:, None] % 2), 0.8, (n, 6))), 0, 4).astype(int)
    parts = {
        "agree": np.array(AGREEMENT)[agreement],
        "owns": np.where(rng.random((n, 8)) < np.where(z[:, None] < 2, 0.9, 0.1), "Yes", "No"),
        "size": rng.normal(2 * (z[:, None] == 3), 1, (n, 4)),
        "colour": rng.choice(["red", "green", "blue"], (n, 2)),
    }
    frame = pd.concat([pd.DataFrame(values).add_prefix(name) for name, values in parts.items()], axis=1)
    return frame.mask(rng.random(frame.shape) < 0.03), z


@pytest.mark.parametrize("missing", [0, 0.2])
def test_categorical_conditionals_and_m_step(missing):
    x = categories(37, 35, missing)[0]
    chain = literal.chain_at_random(x, Categorical(3), (3, 4), np.random.default_rng(0))
    chain.run(3)
    (z, w), tables = chain.labels, literal.tables_of(chain)
    for g, k in np.ndindex(3, 4):
        counts = np.array([(x[z == g][:, w == k] == level).sum() for level in range(3)])
        assert_allclose(tables[0][g, k], (counts + 1 / 3) / (counts.sum() + 1))
    for axis in chain.size.axes:
        expected = literal.conditional(categorical_density, x, chain.labels, tables, chain.estimates.proportions, axis)
        assert_allclose(softmax(chain.log_posterior(axis), axis=1), expected, atol=1e-9)


def test_categorical_criterion_and_recovery():
    x, labels = categories(missing=0.1)
    search = ICLSearch(
        CategoricalCoclustering(random_state=0), {"n_row_clusters": range(1, 6), "n_column_clusters": range(1, 5)}
    )
    model = search.fit(x).best_estimator_
    assert model.level_probabilities_.shape == (3, 2, 3) and model.n_parameters_ == 2 + 1 + 6 * 2
    found, shares = model.blocks_.labels, model.blocks_.proportions
    assert min(map(adjusted_rand_score, labels, found)) > 0.97
    prior = sum(np.log(own[each]).sum() for own, each in zip(shares, found, strict=True))
    cells = literal.cell_logs(categorical_density, x, found, [model.level_probabilities_]).sum()
    assert model.complete_loglik_ == pytest.approx(prior + cells)


def test_text_booleans_codes_and_categoricals_give_the_same_fit():
    x = categories()[0] > 0
    words = pd.DataFrame(np.where(x, "Yes", "No"))
    fits = [CategoricalCoclustering(3, 2, random_state=0).fit(X) for X in (x, 5 * x, words, words.astype("category"))]
    assert len({fit.icl_bic_ for fit in fits}) == 1
    assert set(fits[2].sample(5)[0].ravel()) == {"Yes", "No"}


def test_a_level_that_a_block_never_saw_is_still_possible():
    model = CategoricalCoclustering(2, 1, random_state=0).fit([["a"] * 4] * 10 + [["b", "c", "b", "c"]] * 10)
    assert np.isfinite(model.score_samples([["a", "b", "c", "a"]])).all() and model.level_probabilities_.min() > 0
    with pytest.raises(ValueError, match="'d', which is not among the levels"):
        model.predict([["d"] * 4])


def test_two_ordered_levels_have_one_parameter_a_block():
    x = np.random.default_rng(0).random((200, 40)) < np.where(np.add.outer(range(200), range(40)) % 2, 0.7, 0.3)
    assert OrdinalCoclustering(2, 2, shared_partition=True, random_state=0).fit(x).n_parameters_ == 6


@pytest.mark.parametrize(
    "words",
    [
        AGREEMENT,
        [word.upper() for word in AGREEMENT],
        ["never", "rarely", "sometimes", "often", "always"],
        ["No", "Yes"],
    ],
)
def test_well_known_scales_are_ordered_and_reported(words):
    x = np.random.default_rng(0).choice(words, (40, 5))
    model = OrdinalCoclustering(random_state=0).fit(x)
    assert list(model.levels_) == words and " < ".join(words) in model.summary()


def test_other_words_are_never_ordered_by_the_alphabet():
    with pytest.raises(ValueError, match=r"order of these answers is not known.*'tepid'"):
        OrdinalCoclustering().fit(np.random.default_rng(0).choice(["icy", "tepid", "boiling"], (40, 5)))


def test_the_ordinal_model_warns_of_several_scales_only_when_there_are():
    rng = np.random.default_rng(0)
    x = rng.integers(1, 8, (200, 12))
    with warnings.catch_warnings(action="error"):
        OrdinalCoclustering(random_state=0).fit(x)
    x[:, :5] = rng.integers(1, 3, (200, 5))
    with pytest.warns(CoclusteringWarning, match="different scales.*MixedCoclustering"):
        OrdinalCoclustering(random_state=0).fit(x)


@pytest.mark.parametrize(
    "alone", [ParameterWiseCoclustering(3, 2, 2), OrdinalCoclustering(3, 2, 2), PoissonCoclustering(3, 2)], ids=repr
)
def test_one_group_is_that_family_alone(alone):
    x = categories(missing=0.1)[0]
    mixed = MixedCoclustering(3, [("all", alone, slice(None))], random_state=0).fit(x)
    alone = clone(alone).set_params(random_state=0).fit(x)
    assert (mixed.icl_bic_, mixed.marginal_bic_) == pytest.approx((alone.icl_bic_, alone.marginal_bic_))
    assert_array_equal(mixed.predict_proba(x), alone.predict_proba(x))


def test_a_mixed_likelihood_is_the_sum_over_its_groups():
    rng, (answers, labels) = np.random.default_rng(1), categories(60, 10, 0.1)
    numbers = rng.normal(labels[0][:, None], 2, (60, 6))
    groups = [
        ("a", CategoricalCoclustering(n_column_clusters=2), range(10)),
        ("b", ParameterWiseCoclustering(), range(10, 16)),
    ]
    model = MixedCoclustering(3, groups, random_state=0, **SINGLE_CHAIN).fit(np.hstack([answers, numbers]))
    parts = zip(
        model.groups_.values(),
        (answers, numbers),
        (categorical_density, np.vectorize(literal.log_density)),
        strict=True,
    )
    by_cluster, loglik = np.log(model.row_proportions_), np.log(model.row_proportions_)[model.row_labels_].sum()
    for group, x, density in parts:
        columns, shares = group.blocks_.labels[1:], group.blocks_.proportions[1:]
        logs = np.transpose(
            [literal.cell_logs(density, x, [np.full(60, g), *columns], group.blocks_.tables).sum(1) for g in range(3)]
        )
        by_cluster = by_cluster + logs
        loglik += logs[range(60), model.row_labels_].sum()
        loglik += sum(np.log(own[each]).sum() for own, each in zip(shares, columns, strict=True))
    assert model.complete_loglik_ == pytest.approx(loglik)
    penalty = 2 * np.log(60) + np.log(10) + 12 * np.log((answers == answers).sum()) + 2 * np.log(6) + 12 * np.log(360)
    assert model.icl_bic_ == pytest.approx(loglik - penalty / 2)
    assert_allclose(model.predict_proba(np.hstack([answers, numbers])), softmax(by_cluster, axis=1), atol=1e-9)


def test_a_survey_from_groups_to_pictures(tmp_path):
    frame, z = survey()
    frame["comment"] = [f"free text number {i} of many words" for i in range(len(frame))]
    search = ICLSearch(MixedCoclustering(random_state=0), {"n_row_clusters": range(1, 7)}).fit(frame)
    model = search.best_estimator_
    assert {name: len(columns) for name, columns in model.group_columns_.items()} == {
        "agreement": 6,
        "yes_and_no": 8,
        "continuous": 4,
        "categories": 2,
    }
    assert model.n_row_clusters == 4 and adjusted_rand_score(z, model.row_labels_) > 0.95
    assert len(search.results_) < 300 and "Left out: column 'comment'" in model.summary()

    model.save(tmp_path / "model.npz")
    loaded, new = load_model(tmp_path / "model.npz"), survey(seed=1)[0].assign(comment="none")
    assert_array_equal(loaded.predict_proba(new), model.predict_proba(new))
    assert loaded.summary() == model.summary()
    filled, drawn = loaded.impute(new), pd.DataFrame(loaded.sample(200)[0], columns=frame.columns)
    for table in (filled, drawn):
        assert set(table["owns0"]) == {"Yes", "No"} and set(table["agree3"]) == set(AGREEMENT)
    scales = [ax for ax in plot_coclusters(loaded, frame, Figure()).axes if ax.get_label() == "<colorbar>"]
    assert len(scales) == 4 and [label.get_text() for label in scales[1].get_yticklabels()] == ["No", "Yes"]
    assert len(plot_trace(loaded, Figure()).axes) == len(loaded.trace_) - 1


def test_groups_do_not_depend_on_order_nor_on_the_highest_answer():
    rng = np.random.default_rng(0)
    x = np.hstack([rng.integers(1, 5, (120, 10)), rng.integers(1, 8, (120, 2))]).astype(float)
    x[:, 4] = rng.choice([1, 2], 120, p=[0.93, 0.07])
    for order in (np.arange(12), rng.permutation(12)):
        model = MixedCoclustering(random_state=0, **SINGLE_CHAIN).fit(x[rng.permutation(120)][:, order])
        groups = {name: sorted(order[columns]) for name, columns in model.group_columns_.items()}
        assert groups == {"scale_1_to_4": list(range(10)), "scale_1_to_7": [10, 11]}


@pytest.mark.parametrize(
    "groups, message",
    [
        ([("a", OrdinalCoclustering(), [0, 1]), ("b", OrdinalCoclustering(), [1, 2])], "more than once"),
        ([("a", OrdinalCoclustering(), [0, 99])], "lacks"),
        ([("a", "ordinal", [0, 1])], "list of"),
    ],
)
def test_bad_groups(groups, message):
    with pytest.raises(ValueError, match=message):
        MixedCoclustering(2, groups).fit(categories()[0])


def sizes_of_groups(frame):
    model = MixedCoclustering(random_state=0, **SINGLE_CHAIN).fit(frame)
    return [(len(model.group_columns_[name]), len(own.levels_)) for name, own in model.groups_.items()]


def test_word_scales_of_other_lengths_and_wordings_stay_apart():
    rng, seven = np.random.default_rng(0), [*AGREEMENT, "Somewhat disagree", "Somewhat agree"]
    reworded = [word.replace("Neutral", "Neither agree nor disagree") for word in AGREEMENT]
    scales = {5: AGREEMENT, 4: seven, 3: ["Disagree", "Agree"], 2: reworded}
    frame = pd.DataFrame(np.hstack([rng.choice(words, (120, width)) for width, words in scales.items()]))
    assert sizes_of_groups(frame) == [(5, 5), (4, 7), (3, 2), (2, 5)]
    with pytest.warns(CoclusteringWarning, match="different scales"):
        OrdinalCoclustering(random_state=0).fit(frame.iloc[:, :9])


@pytest.mark.parametrize("kind", [bool, int])
def test_a_rare_yes_does_not_join_a_seven_point_scale(kind):
    rng = np.random.default_rng(0)
    frame = (
        pd.DataFrame(rng.integers(0, 7, (300, 6))).add_prefix("q").assign(smoker=(rng.random(300) < 0.1).astype(kind))
    )
    assert sizes_of_groups(frame) == [(6, 7), (1, 2)]


def test_yes_is_one_answer_in_any_case_but_genotypes_are_not():
    rng = np.random.default_rng(0)
    for words, n_levels in ((["Yes", "yes", "No", "Unsure"], 3), (["AA", "Aa", "aa"], 3)):
        assert len(CategoricalCoclustering(random_state=0).fit(rng.choice(words, (40, 5))).levels_) == n_levels


def test_dont_know_at_the_end_of_a_declared_order_is_pointed_out():
    levels = pd.CategoricalDtype([*AGREEMENT, "Don't know"], ordered=True)
    frame = pd.DataFrame(np.random.default_rng(0).choice(levels.categories, (60, 5))).astype(levels)
    with pytest.warns(CoclusteringWarning, match="know.* is fitted as a level"):
        OrdinalCoclustering(random_state=0).fit(frame)
