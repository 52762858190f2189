"""Means, their intervals, paired differences, and the counts of failures."""

import numpy as np
import pandas as pd
import pytest
from in_process import Project
from scipy import stats

from pwcoclust.comparisons.leads import lead_over_studies
from pwcoclust.studies.intervals import describe
from pwcoclust.studies.summaries import mark_preferred

CODE = """
def first(x):
    return Estimate(x[:, 0] > 2, model=0.0)
def second(x, seed):
    if seed % 3 == 0:
        raise ValueError
    return Estimate(x[:, 1] > 2, model=0.25)
def negative_error(truth, estimate):
    return estimate.model - 9 - truth.x.mean()
def corners(truth):
    if truth.x[0, 0] > 2:
        raise ValueError
    return {"corner": truth.x[0, 0]}
def seldom(truth):
    return None if truth.x[0, 0] > 2 else 1
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("summaries"))
    project.run(CODE, replicates=12, methods=["first", "second"], measures=["negative_error", "corners", "seldom"])
    return project


def test_a_mean_has_students_95_percent_interval():
    values = pd.Series([0.3, 1.9, -0.4, 2.2, 0.8])
    found = describe(values)
    assert (found["low"], found["high"]) == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval(0.95))
    assert found["se"] == pytest.approx(stats.sem(values))


@pytest.mark.parametrize("k", [0, 3, 10])
def test_a_share_has_clopper_and_pearsons_95_percent_interval(k):
    found = describe(pd.Series(np.arange(10) < k, dtype=float), is_share=True)
    assert (found["low"], found["high"]) == pytest.approx(stats.binomtest(k, 10).proportion_ci(0.95, "exact"))


def test_no_interval_is_clipped_by_its_name(project):
    assert (project.read("summary").query("metric == 'negative_error'")["high"] < -9).all()


def test_own_measures_are_paired_on_the_data_sets_that_both_methods_fitted(project):
    n_failed = project.read("replicates")["failed"].sum()
    (line,) = project.read("differences").query("metric == 'negative_error'").itertuples()
    assert [line.low, line.high] == pytest.approx([-0.25, -0.25])
    assert 0 < n_failed == line.n_failed == 12 - line.replicates


def test_a_failure_counts_against_its_own_measure_only(project):
    n_raised = project.read("replicates").query("method == 'first'")["error"].notna().sum()
    summary = project.read("summary").query("method == 'first'").set_index("metric")
    assert n_raised > 0 and "corners" not in summary.index
    assert summary.loc[["corner", "seldom", "row_ari"], "n_failed"].tolist() == [n_raised, 0, 0]


@pytest.mark.parametrize(
    "first, second, preferred",
    [
        ({"icl_bic": -1}, {"icl_bic": -2}, [1, 0]),
        ({"icl_bic": -1}, {"icl_bic": -1}, [0, 0]),
        ({}, {"icl_bic": -2}, [0, 1]),
        ({}, {}, [0, 0]),
        ({"right_size": 0, "chosen_icl_bic": -1}, {"icl_bic": 0, "right_size": 0, "chosen_icl_bic": -2}, [1, 0]),
    ],
)
def test_preferred_keeps_the_replicates_whose_fit_failed(first, second, preferred):
    shared = {"replicate": 0, "protocol": "default"}
    records = [(0, shared | first | {"method": "a"}), (0, shared | second | {"method": "b"})]
    mark_preferred(records, {"a": "numbers", "b": "numbers"})
    assert [record["preferred"] for _, record in records] == preferred


def test_copies_of_one_study_do_not_narrow_an_interval():
    def interval(copies):
        cells = [
            (s, f"{s}-{k}", name, s / 10 * (name == "recipe"))
            for s in range(6)
            for k in range(copies)
            for name in ("recipe", "ward")
        ]
        found = lead_over_studies(pd.DataFrame(cells, columns=["study", "dataset", "method", "ari"]), "ari", "ward")
        return found["low"], found["high"]

    assert interval(5) == pytest.approx(interval(1))
