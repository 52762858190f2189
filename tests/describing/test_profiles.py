import warnings

import numpy as np
import pandas as pd
import pytest
from matrices import survey
from numpy.testing import assert_allclose
from scipy import sparse

from pwcoclust import MixedCoclustering, ParameterWiseCoclustering, PoissonCoclustering, read_matrix, simulate
from pwcoclust.describing.contrasts import of_answers
from pwcoclust.describing.numbers import in_one_format


def test_opposite_clusters_name_the_same_columns_in_opposite_directions_and_in_the_datas_units():
    rng, rows = np.random.default_rng(0), np.arange(200) % 2
    frame = pd.DataFrame(rng.normal(size=(200, 6))).add_prefix("c")
    frame[["c0", "c1"]] += 4 * rows[:, None]
    frame = (100 * frame + 1000).mask(rng.random(frame.shape) < 0.05)
    model = ParameterWiseCoclustering(2, 2, 1, standardize=True, random_state=0).fit(frame)
    profiles = model.profiles(frame)
    first = profiles.groupby("cluster").head(2)
    assert set(first["column"]) == {"c0", "c1"} and first["direction"].tolist() == ["lower"] * 2 + ["higher"] * 2
    for line in first.itertuples():
        inside = model.row_labels_ == line.cluster
        assert_allclose([line.value, line.others], [frame[line.column][own].mean() for own in (inside, ~inside)])


def test_clusters_that_differ_in_variance_alone_are_described_by_their_spread():
    x = simulate(300, 20, [[0], [0]], [[1, 9], [9, 1]], random_state=0).X
    model = ParameterWiseCoclustering(2, 1, 2, random_state=0).fit(x)
    profiles = model.profiles(x)
    assert set(profiles["measure"]) == {"spread"} and set(profiles["direction"]) == {"more varied", "less varied"}
    line = profiles.iloc[0]
    assert line["value"] == pytest.approx(x[model.row_labels_ == 0, int(line["column"])].std(ddof=1))


def test_a_specific_count_comes_before_an_abundant_one():
    rng, rows = np.random.default_rng(0), np.arange(300) % 2
    means = np.full((2, 60), 5.0)
    means[:, :2], means[:, 2:4] = [[600, 400], [400, 600]], [[2, 0.02], [0.02, 2]]
    frame = pd.DataFrame(rng.poisson(means[rows])).rename(
        columns={0: "common0", 1: "common1", 2: "marker0", 3: "marker1"}
    )
    model = PoissonCoclustering(2, 5, random_state=0).fit(frame.rename(columns=str))
    first = model.profiles(frame.rename(columns=str)).groupby("cluster").head(1)
    assert set(first["column"]) == {"marker0", "marker1"}
    assert_allclose(first["value"], 2, rtol=0.15)


def test_answers_are_given_in_their_words_under_the_codebooks_labels(tmp_path):
    survey()[0].to_csv(tmp_path / "survey.csv", index=False)
    codebook = pd.DataFrame({"column": ["agree0"], "label": ["Likes rain"]})
    frame = read_matrix(tmp_path / "survey.csv", answers=True, codebook=codebook).frame
    model = MixedCoclustering(4, random_state=0).fit(frame)
    profiles = model.profiles(frame)
    assert set(profiles.loc[profiles["column"] == "agree0", "label"]) == {"Likes rain"}
    assert profiles.loc[profiles["measure"] == "mean step", "description"].str.contains("gree").all()
    line = profiles[profiles["measure"] == "share"].iloc[0]
    answers = frame[line["column"]][model.row_labels_ == line["cluster"]].dropna()
    assert line["value"] == pytest.approx((answers == line["answer"]).mean())


def test_columns_that_were_not_fitted_get_their_means_and_shares(drawn):
    rng, frame = np.random.default_rng(0), pd.DataFrame(drawn.X).rename(index="r{}".format)
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(frame)
    more = pd.DataFrame(
        {"age": rng.normal(40, 9, 90), "sex": rng.choice(["f", "m", None], 90), "batch": np.arange(90) % 2}
    )
    more = more.set_axis(frame.index)
    described = model.profiles(frame, more[::-1]).query("role == 'described'")
    assert_allclose(described.query("column == 'age'")["value"], more["age"].groupby(model.row_labels_).mean())
    for name in ("sex", "batch"):
        expected = pd.crosstab(model.row_labels_, more[name].to_numpy(), normalize="index")
        assert_allclose(described[described["column"] == name]["value"], expected.to_numpy().ravel())
    with pytest.raises(ValueError, match="describe must have shape"):
        model.profiles(frame, [1, 2])


def test_one_cluster_has_no_profile(drawn):
    assert ParameterWiseCoclustering(1, 2, 2, random_state=0).fit(drawn.X).profiles(drawn.X).empty


@pytest.mark.parametrize("dtype, scale", [("Int64", 1), ("Float64", 1), ("object", 1), ("float64", 1e20)])
def test_a_described_quantity_with_a_gap_gets_means(drawn, dtype, scale):
    model = ParameterWiseCoclustering(1, 1, 1, random_state=0).fit(drawn.X)
    values = pd.Series(scale * (np.arange(len(drawn.X)) % (20 if scale == 1 else 2))).astype(dtype)
    values[0] = None
    assert model.profiles(drawn.X, values)["value"].tolist() == [pytest.approx(values.dropna().mean())]


def profiles_of(x, rows):
    model = ParameterWiseCoclustering(rows.max() + 1, 1, 1, random_state=0)
    return model.fit(x, known_rows=rows).profiles(x)


@pytest.mark.parametrize("n_clusters, step", [(3, 100), (8, 4)])
def test_a_spread_that_only_follows_the_level_is_not_named(n_clusters, step):
    rows = np.arange(40 * n_clusters) % n_clusters
    x = float(step) ** rows[:, None] * np.random.default_rng(0).lognormal(0, 0.4, (len(rows), 6))
    with warnings.catch_warnings(action="ignore"):  # the lowest clusters are at the variance floor
        profiles = profiles_of(x, rows)
    assert set(profiles["measure"]) == {"mean"} and set(profiles.query("cluster == 0")["direction"]) == {"lower"}


def test_three_replicates_show_changes_in_level_and_no_spread():
    rows, x = np.arange(6) % 2, np.random.default_rng(0).normal(8, 0.5, (6, 2000))
    x[rows == 1, :10] += np.log2(12)
    profiles = profiles_of(x, rows)
    assert set(profiles["measure"]) == {"mean"} and (profiles["column"].astype(int) < 10).mean() >= 0.7


def test_a_clear_level_comes_before_a_stronger_spread():
    rows = np.arange(400) % 2
    x = np.random.default_rng(0).normal(np.outer(rows, [0, 1]), np.array([6, 1]) ** rows[:, None])
    first, second = profiles_of(x, rows).query("cluster == 1").itertuples()
    assert (first.direction, second.direction) == ("higher", "more varied") and first.strength < second.strength


def test_typical_answers_never_contradict_the_direction_of_the_mean():
    shares = np.array([[5, 50, 4, 19, 22], [8, 41, 36, 8, 7]])  # the first has the lower median and the higher mean
    positions = np.concatenate([np.repeat(np.arange(5.0), own) for own in shares])[:, None]
    members = sparse.csr_array(np.repeat(np.eye(2), 100, axis=1))
    found = of_answers(positions, np.array(list("abcde"), object), True, members)
    assert set(found.measure.ravel()) == {"share"}


@pytest.mark.parametrize(
    "values, texts",
    [
        ([1.084, 5470.3], ["1.1", "5,470.3"]),
        ([10, 9.87], ["10.0", "9.9"]),
        ([1000.01, 1000.04], ["1,000.01", "1,000.04"]),
        ([-1e-17, 3.2, np.nan], ["0.00", "3.20", ""]),
        ([2e-7, 3e-5], ["2.00e-07", "3.00e-05"]),
    ],
)
def test_the_numbers_of_a_line_share_a_format(values, texts):
    assert in_one_format(values) == texts
