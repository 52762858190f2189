"""Warnings about the matrix to be fitted."""

import warnings

import numpy as np
import pandas as pd
import pytest
from matrices import case

from pwcoclust import (
    CoclusteringWarning,
    OrdinalCoclustering,
    ParameterWiseCoclustering,
    StudentTCoclustering,
)

AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def test_the_ordinal_model_warns_of_several_scales_only_when_there_are():
    rng = np.random.default_rng(0)
    x = rng.integers(1, 8, (200, 12))
    with warnings.catch_warnings(action="error"):
        OrdinalCoclustering(random_state=0).fit(x)
    x[:, :5] = rng.integers(1, 3, (200, 5))
    with pytest.warns(CoclusteringWarning, match="different scales.*MixedCoclustering"):
        OrdinalCoclustering(random_state=0).fit(x)


def test_dont_know_at_the_end_of_a_declared_order_is_pointed_out():
    levels = pd.CategoricalDtype([*AGREEMENT, "Don't know"], ordered=True)
    frame = pd.DataFrame(np.random.default_rng(0).choice(levels.categories, (60, 5))).astype(levels)
    with pytest.warns(CoclusteringWarning, match="know.* is fitted as a level"):
        OrdinalCoclustering(random_state=0).fit(frame)


def test_heavy_tails_are_not_unequal_scales():
    x = 3.0 * np.outer(np.arange(200) % 2, np.arange(20) % 2) + np.random.default_rng(1).standard_t(1.2, (200, 20))
    with warnings.catch_warnings(action="error"):
        StudentTCoclustering(2, 2, 1, random_state=0).fit(x)
    with pytest.warns(CoclusteringWarning, match="standardise"):
        StudentTCoclustering(2, 2, 1, random_state=0).fit(x * np.r_[1000, np.ones(19)])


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
    "kind, message", [(ParameterWiseCoclustering, "--missing=-9"), (OrdinalCoclustering, "nobody chose")]
)
def test_a_code_among_answers_is_named(kind, message):
    x = case("likert")[0]
    x[::9, 3] = -9
    with pytest.warns(CoclusteringWarning) as caught:
        kind(random_state=0).fit(x)
    assert any(message in str(each.message) for each in caught)


@pytest.mark.parametrize(
    "where, factor, message",
    [(np.s_[3], np.nan, "row 3"), (np.s_[:, 5], np.nan, "column 5"), (np.s_[:, 7], 1e3, "scale of column 7")],
)
def test_warnings_name_the_place(drawn, where, factor, message):
    x = drawn.X.copy()
    x[where] *= factor
    with pytest.warns(CoclusteringWarning, match=message):
        ParameterWiseCoclustering(random_state=0).fit(x)


def test_a_constant_column_is_named(model, drawn):
    frame = pd.DataFrame(drawn.X).assign(batch=1.0).rename(columns=str)
    with pytest.warns(CoclusteringWarning) as caught:
        model.fit(frame)
    assert "constant, first column 'batch'" in str(caught[0].message)


@pytest.mark.parametrize("code", [-200, -1, 5000])
def test_a_code_is_named_although_it_is_near_the_values_of_other_columns(code):
    rng = np.random.default_rng(0)
    x = rng.normal([18, 50, 10, 1100, 4000], [3, 8, 2, 200, 200], (200, 5)).round(1)
    with warnings.catch_warnings(action="error"):
        ParameterWiseCoclustering(1, 1, 1, standardize=True).fit(x)
    with pytest.warns(CoclusteringWarning, match=f"--missing={code}"):
        ParameterWiseCoclustering(1, 1, 1, standardize=True).fit(np.where(rng.random(x.shape) < 0.1, code, x))


def test_an_unused_step_of_a_scale_casts_no_doubt_on_its_ends():
    x = np.random.default_rng(0).choice([0, *range(2, 11)], (60, 20))
    with warnings.catch_warnings(record=True, action="always") as caught:
        OrdinalCoclustering(1, 1, 1, random_state=0).fit(x)
    assert not [each for each in caught if "missing" in str(each.message)]
