"""What a study's functions get and may return, and what becomes of their failures."""

from pathlib import Path

import numpy as np
import pytest
from in_process import Project

from pwcoclust.studies import chains, estimators
from pwcoclust.studies.progress import failure_notice

OWN_DATA = dict.fromkeys(("n", "p", "means", "variances")) | {"generator": "drawn"}


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def test_a_truth_needs_only_its_matrix_and_row_labels(project):
    code = """
from scipy.sparse import csr_array
def drawn(rng):
    return Truth(csr_array(rng.normal(size=(30, 6)) + 10 * (np.arange(30) % 2)[:, None]), ["ill", "well"] * 15)
def sized(x, size):
    return Estimate(x[:, 0] > 5, numbers={"blocks": np.prod(size)})
"""
    rows = project.run(code, **OWN_DATA, methods=["parameter_wise", "kmeans", "sized"])
    assert (rows["row_ari"] == 1).all() and rows["column_ari"].isna().all() and rows["blocks"].max() == 2


def test_every_kind_of_answer_is_measured_alike(project):
    code = """
from sklearn.cluster import KMeans
from pwcoclust import ICLSearch, ParameterWiseCoclustering
def ours(x, size, seed):
    return ParameterWiseCoclustering(*size, n_init=1, init="random", refine=False, random_state=seed).fit(x)
def searched(x, size, seed, search):
    return ICLSearch(ours(x, size, seed), search).fit(x)
def theirs(x, size):
    return KMeans(size[0], random_state=0).fit(x)
def inertia(estimate):
    return getattr(estimate.model, "inertia_", None)
"""
    methods = ["parameter_wise", "paper", "ours", "searched", "theirs"]
    rows = project.run(code, study="greedy", search=[1, 2], replicates=1, methods=methods, measures=["inertia"])
    assert (rows["row_ari"] == 1).all() and rows["error"].isna().all()
    assert rows["mean_error"][:4].tolist() == pytest.approx([rows["mean_error"][0]] * 4)
    assert rows["right_size"].notna().tolist() == [True, True, False, True, False]
    assert rows["inertia"].notna().tolist() == [False] * 4 + [True]


def test_a_measure_gets_matched_clusters_in_the_truths_units_or_none(project):
    code = """
def worst(truth, estimate):
    return None if estimate.means is None else np.abs(estimate.means - truth.means).max()
"""
    sweep = {"center": [None, "columns"], "standardize": [False, True]}
    rows = project.run(code, replicates=1, means=[[90, 0], [0, 30]], sweep=sweep, measures=["worst"])
    assert rows["worst"][0] < 1 and rows["mean_error"][0] < 2  # the fit numbers these clusters the other way round
    assert rows.loc[1:, ["worst", "mean_error", "variance_error"]].isna().all(axis=None)


def test_a_factor_that_is_an_option_outranks_the_protocol(project):
    project.load(sweep={"n_init": [1, 3]})
    assert [project.study.options_at(point, "single_chain")["n_init"] for point in project.study.points] == [1, 3]


def test_no_function_can_change_what_the_next_one_gets(project, monkeypatch):
    monkeypatch.chdir(project.folder)
    code = """
import os
def vandal(x, means, size):
    x[:], means[:], size.counts = 0, 0, (1, 1, 1)
    os.chdir(os.path.dirname(__file__))
    return Estimate(np.arange(len(x)) % 2)
def spoiler(truth, estimate):
    truth.x[:], estimate.row_labels[:] = 0, 0
def total(truth, estimate, means):
    return truth.x.sum() + estimate.row_labels.sum() + means.sum()
"""
    alone = project.run(code, measures=["total"])
    after = project.run(code, methods=["vandal", "parameter_wise"], measures=["spoiler", "total"])
    assert Path.cwd() == project.folder
    assert np.array_equal(after.query("method != 'vandal'")[["icl_bic", "total"]], alone[["icl_bic", "total"]])


@pytest.mark.parametrize(
    "body, message",
    [
        ("raise ArithmeticError('two\\nlines')", "ArithmeticError: two lines"),
        ("raise OSError('a\\udc80b')", "OSError: a?b"),
        ("raise SystemExit(3)", "SystemExit: 3"),
        ("return None", "must return an Estimate"),
        ("return Estimate([0, 1])", "row_labels must have the shape (40,)"),
        ("return Estimate(x[:, 0])", "whole numbers or words"),
        ("return Estimate(x[:, 0] > 2, means=[[np.nan]])", "means must be a matrix of finite numbers"),
        ("return Estimate(x[:, 0] > 2, numbers={'method': 1})", "'method' is the name of another column"),
    ],
)
def test_a_method_that_fails_is_recorded_and_the_rest_goes_on(project, body, message):
    rows = project.run(f"def bad(x):\n    {body}", replicates=1, methods=["bad", "parameter_wise"])
    assert rows["failed"].tolist() == [1, 0] and rows["row_ari"][1] == 1
    assert rows["error"][0].startswith("method bad: ") and message in rows["error"][0]


@pytest.mark.parametrize("answer", ["'high'", "np.nan", "[1, 2]", "{'row_ari': 1}", "1 / 0"])
def test_a_measure_that_fails_loses_only_its_own_value(project, answer):
    code = f"def bad(truth):\n    return {answer}\ndef good(truth):\n    return True"
    (row,) = project.run(code, replicates=1, measures=["bad", "good"]).itertuples()
    assert (row.failed, row.row_ari, row.good) == (0, 1, 1) and row.error.startswith("measure bad: ")


def test_a_study_in_which_everything_fails_says_so(project):
    code = "def drawn(rng, rho):\n    return Truth(np.full((4, 4), np.inf), [0, 0, 1, 1])"
    project.run(code, **OWN_DATA, study="greedy", search=[1, 2], sweep={"rho": ["a b"]})
    for subject in ("recovery", "selection"):
        assert project.table(subject)[["Used", "Failed"]].values.tolist() == [["0", "2"]]
    assert project.figure().exists()
    notice = failure_notice("mine", project.path("replicates"))
    assert "2 of 2 fits failed" in notice and "x has infinite cells" in notice and "--at 'rho=a b'" in notice


def test_code_that_draws_from_the_global_generator_is_reproducible(project, tmp_path):
    code = "def guess(x):\n    return Estimate(np.random.randint(2, size=len(x)))"
    first, second = (each.run(code, methods=["guess"]) for each in (project, Project(tmp_path / "other")))
    assert np.array_equal(first["row_ari"], second["row_ari"])


@pytest.mark.parametrize("order", [["icl", "marginal", "other"], ["other", "marginal", "icl"]])
def test_protocols_that_differ_only_in_their_search_share_the_fit_at_the_true_size(tmp_path, monkeypatch, order):
    own = {"icl": {"strategy": "exhaustive"}, "marginal": {"criterion": "marginal"}, "other": {"n_init": 1}}
    setting = {"study": "greedy", "search": [1, 2], "replicates": 1}
    alone = [
        Project(tmp_path / name).run(**setting, own_protocols={name: own[name]}, protocols=[name]) for name in order
    ]
    fitted = []
    for module in (chains, estimators):
        monkeypatch.setattr(module, "fitted", lambda *given, fit=module.fitted: fitted.append(1) or fit(*given))
    together = Project(tmp_path / "together").run(**setting, own_protocols=own, protocols=order)
    for (_, row), table in zip(together.iterrows(), alone, strict=True):
        assert row.dropna().to_dict() == table.iloc[0].dropna().to_dict()
    assert len(fitted) == (3 if order[0] == "icl" else 2)  # the marginal criterion needs the whole estimator
