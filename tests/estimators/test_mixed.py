"""Categorical and mixed models, and answers in words."""

import literal
import numpy as np
import pandas as pd
import pytest
from conftest import SINGLE_CHAIN
from matplotlib.figure import Figure
from matrices import AGREEMENT, categories, survey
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


def categorical_density(x, probabilities):
    return np.log(np.take_along_axis(probabilities, x[..., None].astype(int), -1)[..., 0])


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


def test_a_lone_column_of_counts_informs_the_rows():
    rng, rows = np.random.default_rng(0), np.arange(200) % 2
    frame = pd.DataFrame({"x": rng.normal(size=200), "visits": rng.poisson(np.where(rows, 50, 2)).astype(float)})
    groups = [("g", ParameterWiseCoclustering(1, 1, 1), ["x"]), ("c", PoissonCoclustering(1, 1), ["visits"])]
    model = MixedCoclustering(2, groups, random_state=0).fit(frame)
    assert adjusted_rand_score(rows, model.row_labels_) == adjusted_rand_score(rows, model.predict(frame)) == 1
    drawn, labels = model.sample(400)
    assert sorted(drawn[labels == g, 1].mean() for g in range(2)) == pytest.approx([2, 50], rel=0.15)


def test_counts_in_one_column_cluster_are_said_to_tell_nothing():
    with pytest.warns(CoclusteringWarning, match="own effect takes all"):
        PoissonCoclustering(2, 1, random_state=0).fit(np.random.default_rng(0).poisson(5, (40, 3)))


def test_the_labels_of_init_keep_their_numbers():
    rows, columns = np.arange(120) // 60, np.arange(20) // 10
    x = np.random.default_rng(0).normal(np.array([[5, 0], [8, 3]])[np.ix_(rows, columns)])
    model = MixedCoclustering(2, [("g", ParameterWiseCoclustering(2, 2, 1), slice(None))], init=(rows, columns))
    assert_array_equal(model.fit(x).groups_["g"].mean_labels_, columns)


@pytest.mark.parametrize("columns", [["a", "b"], slice("a", "b"), lambda table: ["a", "b"]])
def test_a_loaded_model_keeps_its_groups_by_name(columns, tmp_path):
    frame = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (60, 4)), columns=list("abcd"))
    MixedCoclustering(2, [("items", OrdinalCoclustering(2, 1, 1), columns)]).fit(frame).save(tmp_path / "model.npz")
    assert load_model(tmp_path / "model.npz").fit(frame[list("cdab")]).group_columns_["items"].tolist() == [2, 3]


def test_numbers_in_an_array_of_strings_are_numbers():
    rng = np.random.default_rng(0)
    x = np.array([[round(rng.normal(40 + 9 * (i % 2)), 3) if i else np.nan, "ab"[i % 2]] for i in range(60)])
    model = MixedCoclustering(2, random_state=0).fit(x)
    assert list(model.groups_) == ["continuous", "categories"] and model.n_missing_ == 1


def test_the_remainder_is_formed_into_groups_if_asked():
    frame = survey()[0]
    groups = [("mine", CategoricalCoclustering(2, 1), ["owns0", "owns1"])]
    dropped, formed = (
        MixedCoclustering(4, groups, remainder=own, random_state=0).fit(frame) for own in ("drop", "auto")
    )
    assert (dropped.column_labels_ >= 0).sum() == 2 and (formed.column_labels_ >= 0).all()
