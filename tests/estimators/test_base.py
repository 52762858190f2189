import os
import pickle
import signal
import threading

import literal
import numpy as np
import pandas as pd
import pytest
from conftest import MEANS, SINGLE_CHAIN, VARIANCES
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import logsumexp
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from pwcoclust import (
    CategoricalCoclustering,
    ICLSearch,
    NegativeBinomialCoclustering,
    OrdinalCoclustering,
    ParameterWiseCoclustering,
    PoissonCoclustering,
    SkewTCoclustering,
    StudentTCoclustering,
    TraditionalCoclustering,
    load_model,
    simulate,
)
from pwcoclust.fitting.model import GroupShape, Size


@pytest.fixture(params=[0, 0.25], ids=["complete", "gaps"])
def x(request):
    return simulate(45, 24, MEANS, VARIANCES, missing=request.param, random_state=1).X * 7 + 100


@pytest.mark.filterwarnings("ignore")
@parametrize_with_checks(
    [
        *(kind(n_init=2, n_iter=10) for kind in (ParameterWiseCoclustering, TraditionalCoclustering)),
        *(
            kind(n_iter=10, **SINGLE_CHAIN)
            for kind in (SkewTCoclustering, OrdinalCoclustering, CategoricalCoclustering)
        ),
        *(kind(n_iter=10, **SINGLE_CHAIN) for kind in (PoissonCoclustering, NegativeBinomialCoclustering)),
        ICLSearch(ParameterWiseCoclustering(n_iter=10, random_state=0), {"n_row_clusters": [1, 2]}),
    ]
)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("options", [{}, {"mean_update": "weighted"}, {"refine": False}, {"init": "kmeans"}])
def test_recovers_a_clear_truth(drawn, options):
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0, **options).fit(drawn.X)
    for truth, found in zip(drawn[1:], model.blocks_.labels, strict=True):
        assert adjusted_rand_score(truth, found) == 1
    assert adjusted_rand_score(drawn.mean_labels + 2 * drawn.variance_labels, model.column_labels_) == 1
    assert_allclose(np.sort(model.means_, axis=None), np.sort(MEANS, axis=None), atol=0.25)


def test_finds_clusters_that_differ_in_variance_alone():
    drawn = simulate(120, 80, [[0], [0]], [[1, 6], [6, 1]], random_state=0)
    model = ParameterWiseCoclustering(2, 1, 2, random_state=0).fit(drawn.X)
    assert adjusted_rand_score(drawn.row_labels, model.row_labels_) == 1


def test_criterion_follows_the_printed_formula(model, x):
    model.fit(x)
    fitted = x, model.blocks_.labels, model.blocks_.proportions, model.means_, model.variances_
    assert model.complete_loglik_ == pytest.approx(literal.complete_loglik(*fitted), rel=1e-10)
    assert model.icl_bic_ == pytest.approx(literal.icl_bic(*fitted), rel=1e-10)
    terms = sum(np.log(shares[labels]).sum() for labels, shares in zip(fitted[1], fitted[2], strict=True))
    assert model.proportion_terms_ == pytest.approx(terms)


@pytest.mark.parametrize("counts, expected", [((4, 5), 47), ((4, 3, 3), 31), ((7, 3), 50), ((7, 3, 3), 52)])
def test_free_parameters(counts, expected):
    assert Size(counts, (GroupShape(len(counts) - 1, (1, 1), 100, 1000),)).n_parameters == expected


def test_estimates_are_the_average_of_the_trace_after_burn_in(model, x):
    model.set_params(burn_in=7, n_iter=11, **SINGLE_CHAIN).fit(x)
    assert len(model.trace_["complete_loglik"]) == 18
    for name in model.trace_.keys() - {"complete_loglik"}:
        assert_allclose(model.trace_[name][7:].mean(axis=0), getattr(model, f"{name}_"))


def test_probabilities_score_and_imputation_follow_the_formulas(model, x):
    model.fit(x[:35])
    (z, a, *_), b, mu, s2 = model.blocks_.labels, model.blocks_.labels[-1], model.means_, model.variances_
    rows = literal.row_conditional(x, a, b, mu, s2, model.row_proportions_)
    assert_allclose(model.predict_proba(x), rows, atol=1e-9)
    assert_allclose(model.row_probabilities_, rows[:35], atol=1e-9)
    assert_array_equal(model.predict(x), rows.argmax(axis=1))
    for axis in range(1, 3 - model.shared_partition):
        given = {} if model.shared_partition else {"b": b} if axis == 1 else {"a": a}
        expected = literal.column_conditional(x[:35], z, mu, s2, model.blocks_.proportions[axis], **given)
        assert_allclose(getattr(model, f"{model.partitions[axis - 1]}_probabilities_"), expected, atol=1e-9)
    weights = literal.row_log_weights(x, a, b, mu, s2, model.row_proportions_)
    assert model.score(x) == pytest.approx(logsumexp(weights, axis=1).mean())
    assert_allclose(model.impute(x), np.where(np.isnan(x), rows @ mu[:, a], x))


def test_a_new_row_with_no_values_gets_the_proportions(model, drawn):
    assert_allclose(model.fit(drawn.X).predict_proba(np.full((1, 42), np.nan))[0], model.row_proportions_)


@pytest.mark.parametrize("options", [{}, {"refine": False, "n_init": 5}])
def test_threads_change_nothing(model, options):
    x = np.random.default_rng(0).normal(size=(150, 30))
    one, many = (clone(model).set_params(n_jobs=n_jobs, **options).fit(x) for n_jobs in (1, 3))
    assert one.icl_bic_ == many.icl_bic_
    assert_array_equal(one.means_, many.means_)
    assert clone(one).set_params(random_state=1).fit(x).icl_bic_ != one.icl_bic_


def test_users_labels_start_the_chain_and_keep_their_names(drawn):
    for init in (drawn[1:], drawn.row_labels, (np.array(list("abc"))[drawn.row_labels], None, drawn.variance_labels)):
        model = ParameterWiseCoclustering(3, 2, 3, init=init, refine=False, n_init=1, random_state=0).fit(drawn.X)
        assert_array_equal(model.row_labels_, drawn.row_labels)


def test_dataframes_biclusters_pickling_and_pipelines(model, drawn):
    frame = pd.DataFrame(drawn.X).rename(index="r{}".format, columns="c{}".format)
    frame.iloc[0, 0] = np.nan
    model = pickle.loads(pickle.dumps(model.fit(frame)))
    assert list(model.feature_names_in_) == list(frame.columns)
    assert list(model.row_names_) == list(frame.index)
    assert model.impute(frame).index.equals(frame.index)
    assert_array_equal(model.rows_.T.astype(int) @ model.columns_, np.ones(frame.shape))
    assert model.get_submatrix(0, frame).equals(frame.loc[model.row_labels_ == 0, model.column_labels_ == 0])
    assert f"{model.icl_bic_:,.1f}" in model.summary()
    pipeline = make_pipeline(StandardScaler(), clone(model)).fit(frame)
    built_in = clone(model).set_params(standardize=True).fit(frame)
    assert_array_equal(pipeline.predict(frame), built_in.predict(frame))
    assert built_in.icl_bic_ == pytest.approx(pipeline[-1].icl_bic_)
    assert built_in.impute(frame).iloc[0, 0] == pytest.approx(
        pipeline[0].inverse_transform(pipeline[1].impute(pipeline[0].transform(frame)))[0, 0]
    )


@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.parametrize("searching", [False, True])
def test_ctrl_c_ends_a_fit_of_hours_and_its_threads(n_jobs, searching):
    x = np.random.default_rng(0).normal(size=(3000, 300))
    model = ParameterWiseCoclustering(4, 1, 1, n_iter=200_000, n_init=1000, n_jobs=n_jobs)
    before, timer = threading.active_count(), threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs start with it ignored
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        (ICLSearch(model, {"n_row_clusters": range(2, 30)}, "exhaustive") if searching else model).fit(x)
    signal.signal(signal.SIGINT, handler)
    timer.join()
    assert threading.active_count() == before


def test_nothing_is_printed_off_a_terminal(model, drawn, capsys):
    model.fit(drawn.X)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("options", [{}, {"standardize": True}, {"center": "both"}])
def test_new_columns_go_where_their_like_went(drawn, options):
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0, **options).fit(drawn.X)
    placed = model.predict_columns(drawn.X[:, 5:25])
    assert np.mean(placed.mean_labels == model.mean_labels_[5:25]) > 0.9
    assert np.mean(placed.variance_labels == model.variance_labels_[5:25]) > 0.9


@pytest.mark.parametrize(
    "change",
    [
        {"center": None},
        {"standardize": False},
        {"shared_partition": True},
        {"n_row_clusters": 5},
        {"normalize": "logs"},
    ],
)
def test_set_params_leaves_a_fitted_model_alone(drawn, change, tmp_path):
    model = StudentTCoclustering(3, 2, 2, center="columns", standardize=True, random_state=0, **SINGLE_CHAIN)
    gappy = np.where(np.eye(90, 42), np.nan, drawn.X)

    def results(own):
        return own.predict_proba(gappy), own.impute(gappy), own.sample(3, 0)[0], own.summary(drawn.X)

    before = results(model.fit(drawn.X))
    model.set_params(**change).save(tmp_path / "model.npz")
    for own in (model, load_model(tmp_path / "model.npz")):
        np.testing.assert_equal(results(own), before)


def test_repeated_column_names_can_be_fitted(model, drawn):
    frame = pd.DataFrame(drawn.X, columns=["a", "a", *(f"c{j}" for j in range(40))])
    assert (model.fit(frame).predict(frame) == model.row_labels_).all()
    with pytest.raises(ValueError, match="where the fitted matrix had"):
        model.predict(frame.iloc[:, ::-1])
