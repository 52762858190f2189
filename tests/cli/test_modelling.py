"""The command on counts, surveys and mixed tables, and what it writes of every cluster."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matrices import AGREEMENT, planted_counts, survey
from scipy import io, sparse
from sklearn.metrics import adjusted_rand_score

from pwcoclust import load_model, read_matrix
from pwcoclust.cli import main, outputs

SIZES = "--rows 3 --means 2 --variances 3"


def run(command):
    return main(command.split())


def summary():
    return json.loads(Path("out/summary.json").read_text())


def agreement(classes, path="out/rows.csv"):
    return adjusted_rand_score(classes, pd.read_csv(path)["cluster"])


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def frame(drawn):
    frame = pd.DataFrame(drawn.X).add_prefix("v").rename(index="s{}".format)
    frame.to_csv("x.csv")
    return frame


@pytest.fixture
def words():
    x, (topics, _) = planted_counts(False, 120, 60)
    return pd.DataFrame(x).add_prefix("word").rename(index="doc{}".format), topics


def test_every_cluster_is_named_and_weighed(frame, drawn):
    names = np.array(["mild", "moderate", "acute"])
    pd.Series(names[drawn.row_labels[:15]], frame.index[:15], name="class").to_csv("known.csv")
    assert run(f"fit x.csv {SIZES} --known-rows known.csv --out out") == 0
    probabilities, nested = (
        pd.read_csv(f"out/{name}.csv", index_col=0) for name in ("row_probabilities", "nested_rows")
    )
    assert summary()["row_cluster_names"] == list(probabilities) == sorted(names)
    assert list(probabilities.idxmax(axis=1)) == list(names[drawn.row_labels])
    assert 0 <= summary()["classification_entropy"] < 1
    assert nested.nunique().to_dict() == {"of_2": 2, "of_3": 3} and len(nested.drop_duplicates()) == 3


def test_absent_columns_are_missing_only_on_request(frame, drawn, capsys):
    frame.iloc[:, 3:].to_csv("new.csv")
    run(f"fit x.csv {SIZES} --out out")
    assert run("predict out new.csv") == 2 and "--allow-absent-columns" in capsys.readouterr().err
    assert run("predict out new.csv --allow-absent-columns --out p.csv") == 0
    assert agreement(drawn.row_labels, "p.csv") == 1


def test_what_is_written_can_be_read(frame):
    frame.rename(columns={"v0": "+dox"}).to_csv("x.csv")
    run(f"fit x.csv {SIZES} --out out")
    assert run("predict out out/reordered.csv") == 0
    assert read_matrix("out/row_probabilities.csv").frame.shape == (90, 3)


def test_flags_overrule_the_guesses(frame):
    assert run(f"fit x.csv {SIZES} --min-variance 0.7 --center columns --normalize logs --out out") == 0
    assert np.min(summary()["variances"]) == pytest.approx(0.7) and summary()["center"] == "columns"
    assert "declared to be logs" in summary()["guesses"][0]


@pytest.mark.parametrize("family", ["poisson", "negative-binomial"])
def test_counts_need_only_the_number_of_rows(words, family, capsys):
    frame, topics = words
    frame.to_csv("x.csv")
    assert run(f"fit x.csv --family {family} --rows 3 --out out") == 0
    assert agreement(topics) > 0.95 and "most characteristic" in capsys.readouterr().out
    for cluster, top in enumerate(summary()["characteristic_columns"]):
        assert (frame[top[0]] / frame.sum(axis=1)).groupby(
            load_model("out/model.npz").labels_
        ).mean().idxmax() == cluster


def test_the_command_suggests_the_count_families(words, capsys):
    words[0].to_csv("x.csv")
    run(f"fit x.csv {SIZES} --out out")
    assert "--family poisson" in capsys.readouterr().out


def test_absent_pairs_of_a_long_table_of_counts_are_zeros(words, monkeypatch):
    frame, topics = words
    cells = frame.stack().rename_axis(["doc", "word"]).rename("n").reset_index().query("n > 0")
    cells.to_csv("long.csv", index=False)
    monkeypatch.setattr(outputs, "REORDERED_CELLS", 10)
    assert run("fit long.csv --long doc word n --family poisson --rows 3 --columns 3 --reordered --out out") == 0
    assert summary()["n_missing"] == 0 and agreement(topics) > 0.95
    assert pd.read_csv("out/reordered.csv")["value"].sum() == frame.to_numpy().sum()
    cells.replace({"word": {"word0": "unseen"}}).to_csv("new.csv", index=False)
    assert run("predict out new.csv --long doc word n --out p.csv") == 0 and agreement(topics, "p.csv") > 0.95


def test_a_matrix_market_file_goes_through_select_and_predict(words):
    io.mmwrite("x.mtx", sparse.coo_array(words[0].to_numpy()))
    assert run("select x.mtx --family poisson --out out") == 0
    assert (summary()["n_row_clusters"], summary()["n_column_clusters"]) == (3, 3)
    assert run("predict out x.mtx --out p.csv") == 0 and agreement(words[1], "p.csv") > 0.95


def test_a_survey_in_words_goes_to_clusters_in_one_command():
    frame, classes = survey()
    frame.to_csv("x.csv", index=False)
    assert run("select x.csv --family mixed --out out") == 0
    assert agreement(classes) > 0.95 and summary()["groups"]["agreement"]["levels"] == AGREEMENT
    assert set(pd.read_csv("out/reordered.csv")["owns0"].dropna()) == {"Yes", "No"}
    assert pd.read_csv("out/columns.csv")["group"].nunique() == 4
    assert run("predict out x.csv --out p.csv") == 0 and agreement(classes, "p.csv") > 0.95


def test_the_user_names_some_groups_and_the_rest_are_formed():
    survey()[0].to_csv("x.csv", index=False)
    groups = "--group views categorical agree0:agree5 columns=1 --group heat ordinal 19,20 levels=blue,green,red"
    assert run(f"fit x.csv --family mixed --rows 4 {groups} --out out") == 0
    found = summary()["groups"]
    assert list(found) == ["views", "heat", "yes_and_no", "continuous"]
    assert found["views"]["n_column_clusters"] == 1 and found["heat"]["levels"] == ["blue", "green", "red"]


def test_words_in_no_known_order_ask_for_it(capsys):
    pd.DataFrame(np.random.default_rng(0).choice(["icy", "tepid", "hot"], (40, 6))).add_prefix("q").to_csv(
        "x.csv", index=False
    )
    command = "fit x.csv --family ordinal --rows 2 --modes 1 --precisions 1 --out out"
    assert run(command) == 2 and "--levels" in capsys.readouterr().err
    assert run(f"{command} --levels icy tepid hot") == 0
    assert set(np.ravel(summary()["modes"])) <= {"icy", "tepid", "hot"}


@pytest.mark.parametrize(
    "flags, message",
    [
        ("--family poisson --center rows", "--center does not apply"),
        ("--family mixed --group a ordinal nowhere", "'nowhere' is not a column"),
        ("--family mixed --group a ordinal", "a name, a family and columns"),
        ("--family mixed --group a gaussian 1-3 modes=2", "--modes does not apply"),
        ("--family categorical --group a ordinal 1-3", "--group does not apply"),
        ("--family poisson", "Negative values"),
    ],
)
def test_errors(frame, flags, message, capsys):
    assert run(f"fit x.csv --rows 2 {flags} --out out") == 2 and message in capsys.readouterr().err


@pytest.mark.parametrize("n_new", [1, 2, 3, 5])
@pytest.mark.parametrize("header", [True, False])
def test_a_few_new_answers_are_read_as_the_fitted_ones_were(n_new, header):
    frame = survey()[0].filter(regex="agree|colour").ffill().bfill()
    if header:
        frame["children"] = np.resize(["0", "1", "2+"], len(frame))
        frame["Comments"] = [f"remark number {i} in a good many words" for i in range(len(frame))]
    frame.to_csv("x.csv", index=False, header=header)
    frame[:n_new].to_csv("new.csv", index=False, header=header)
    assert run("fit x.csv --family mixed --rows 2 --out out") == 0
    assert run("predict out new.csv --out p.csv") == 0
    assert pd.read_csv("p.csv")["cluster"].tolist() == pd.read_csv("out/rows.csv")["cluster"].tolist()[:n_new]


def test_none_among_numbers_is_an_answer():
    Path("x.csv").write_text("q,children\n" + "Yes,None\nNo,1\nYes,2\n" * 20)
    assert set(read_matrix("x.csv", answers=True).frame["children"]) == {"None", "1", "2"}


def test_the_suggested_column_clusters_are_all_filled(capsys):
    rng, z = np.random.default_rng(0), np.arange(120) % 3
    pd.DataFrame(rng.poisson(np.array([[5, 1, 0.2], [0.2, 5, 1], [1, 0.2, 5]])[z][:, np.arange(30) % 3])).add_prefix(
        "w"
    ).to_csv("x.csv")
    assert run("fit x.csv --family poisson --rows 3 --out out") == 0
    assert summary()["filled"] and agreement(z) == 1
