import json
from pathlib import Path

import pandas as pd
import pytest

from pwcoclust import ParameterWiseCoclustering, load_model
from pwcoclust.cli import main, outputs

FIT = "fit data.csv --rows 3 --means 2 --variances 3 --out out"


def run(command):
    return main(command.split())


def contents():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


@pytest.fixture(autouse=True)
def in_folder_with_data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("simulate --out data.csv --n 120 --p 30 --missing-share 0.1") == 0


def test_fit_then_predict(capsys):
    assert run(FIT) == 0
    assert "comma-separated" in capsys.readouterr().out
    data, summary = pd.read_csv("data.csv", index_col=0), json.loads(Path("out/summary.json").read_text())
    assert (summary["n_rows"], summary["n_columns"], summary["n_missing"]) == (120, 30, data.isna().sum().sum())
    assert summary["icl_bic"] == load_model("out/model.npz").icl_bic_
    assert list(pd.read_csv("out/columns.csv")) == ["column", "mean_cluster", "variance_cluster", "combined_cluster"]
    data.iloc[:, ::-1].T.to_csv("turned.csv")
    assert run("predict out turned.csv --transpose --out predicted.csv") == 0
    assert list(pd.read_csv("out/rows.csv")) == ["row", "cluster", "probability"]
    pd.testing.assert_frame_equal(pd.read_csv("predicted.csv"), pd.read_csv("out/rows.csv"))


def test_predict_matches_numeric_names_and_remembers_missing_codes(capsys):
    data = pd.read_csv("data.csv", index_col=0).set_axis(range(1990, 2020), axis=1)
    data.to_csv("data.csv", na_rep="99")
    assert run(FIT + " --missing 99") == 0
    assert run("predict out data.csv --out coded.csv") == 0
    ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(data).save("from_python.npz")
    data.iloc[:, ::-1].to_csv("reversed.csv")
    assert run("predict from_python.npz reversed.csv --out by_name.csv") == 0
    for name in ("coded.csv", "by_name.csv"):
        pd.testing.assert_frame_equal(pd.read_csv(name), pd.read_csv("out/rows.csv"))
    data.drop(columns=1995).to_csv("short.csv")
    assert run("predict out short.csv") == 2
    assert "such as '1995'" in capsys.readouterr().err


def test_select_reports_an_edge_and_a_later_fit_leaves_none_of_its_files(capsys):
    assert run("select data.csv --rows 1-2 --out out") == 0
    assert "edge of --rows 1-2" in capsys.readouterr().out
    assert run("select data.csv --out out") == 0
    assert "edge" not in capsys.readouterr().out
    Path("out/mine.txt").write_text("kept")
    assert run("fit data.csv --model traditional --rows 3 --columns 3 --out out") == 0
    assert set(contents()) == {"rows.csv", "columns.csv", "summary.json", "model.npz", "coclusters.png", "mine.txt"}


def test_an_interrupted_run_leaves_earlier_results_whole(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    run(FIT)
    before = contents()
    monkeypatch.setattr(outputs, "plot_coclusters", interrupt)
    assert run(FIT.replace("--rows 3", "--rows 2")) == 130
    assert contents() == before


def test_names_stay_text_and_may_repeat():
    data = pd.read_csv("data.csv", index_col=0)
    data.rename(index={"row0": "=1+1", "row1": "-7"}, columns={"column0": "@x", "column1": "@x"}).to_csv("data.csv")
    assert run(FIT) == 0
    assert list(pd.read_csv("out/rows.csv")["row"][:2]) == ["'=1+1", "-7"]
    assert list(pd.read_csv("out/columns.csv")["column"][:2]) == ["'@x", "'@x (2)"]


@pytest.mark.parametrize(
    "command, message",
    [
        (FIT.replace("data", "absent"), "absent.csv: No such file"),
        (FIT.replace("--rows 3", "--rows 500"), "--rows=500 asks for more clusters"),
        (FIT.replace("--means 2", ""), "give --means"),
        (FIT + " --columns 2", "--columns does not apply"),
        (FIT + " --seed -1", "--seed"),
        (FIT + " --out data.csv", "data.csv"),
        ("predict data.csv data.csv", "not a pwcoclust model"),
        ("predict model.npz data.csv --out data.csv", "overwrite the input"),
        ("simulate --out x.xlsx", "writes CSV"),
        ("simulate --out .", "is a folder"),
        ("simulate --out x.csv --n 2", "--n and --p"),
        ("select data.csv --rows 1-999999 --out out", "limit"),
    ],
)
def test_errors_are_one_line(capsys, command, message):
    assert run(command) == 2
    assert message in capsys.readouterr().err
