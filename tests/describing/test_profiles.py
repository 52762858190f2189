import numpy as np
import pandas as pd
import pytest
from matrices import survey
from numpy.testing import assert_allclose

from pwcoclust import MixedCoclustering, ParameterWiseCoclustering, PoissonCoclustering, read_matrix, simulate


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
