import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pwcoclust import ParameterWiseCoclustering, load_model
from pwcoclust.cli import commands, main, outputs
from pwcoclust.fitting import resampling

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
    assert list(pd.read_csv("out/columns.csv")) == [
        "column",
        "mean_cluster",
        "variance_cluster",
        "combined_cluster",
        "support",
    ]
    data.iloc[:, ::-1].T.to_csv("turned.csv")
    assert run("predict out turned.csv --transpose --out predicted.csv") == 0
    assert list(pd.read_csv("out/rows.csv")) == ["row", "cluster", "probability", "support"]
    pd.testing.assert_frame_equal(pd.read_csv("predicted.csv"), pd.read_csv("out/rows.csv").drop(columns="support"))


def test_predict_matches_numeric_names_and_remembers_missing_codes(capsys):
    data = pd.read_csv("data.csv", index_col=0).set_axis(range(1990, 2020), axis=1)
    data.to_csv("data.csv", na_rep="99")
    assert run(FIT + " --missing 99") == 0
    assert run("predict out data.csv --out coded.csv") == 0
    ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(data).save("from_python.npz")
    data.iloc[:, ::-1].to_csv("reversed.csv")
    assert run("predict from_python.npz reversed.csv --out by_name.csv") == 0
    for name in ("coded.csv", "by_name.csv"):
        pd.testing.assert_frame_equal(pd.read_csv(name), pd.read_csv("out/rows.csv").drop(columns="support"))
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
    assert set(contents()) == {
        "codebook.csv",
        "rows.csv",
        "columns.csv",
        "summary.json",
        "model.npz",
        "coclusters.png",
        "profiles.png",
        "profiles.csv",
        "stability.csv",
        "report.html",
        "dendrogram.png",
        "row_probabilities.csv",
        "nested_rows.csv",
        "reordered.csv",
        "mine.txt",
    }


def test_an_interrupted_run_leaves_earlier_results_whole(monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    run(FIT)
    before = contents()
    monkeypatch.setattr(commands, "draw_pictures", interrupt)
    assert run(FIT.replace("--rows 3", "--rows 2")) == 130
    assert contents() == before


def test_names_stay_text_and_may_repeat():
    data = pd.read_csv("data.csv", index_col=0)
    data.rename(index={"row0": "=1+1", "row1": "-7"}, columns={"column0": "@x", "column1": "@x"}).to_csv("data.csv")
    assert run(FIT) == 0
    assert list(pd.read_csv("out/rows.csv")["row"][:2]) == ["'=1+1", "-7"]
    assert list(pd.read_csv("out/columns.csv")["column"][:2]) == ["'@x", "'@x (2)"]
    reordered = pd.read_csv("out/reordered.csv", index_col=0)
    assert "'=1+1" in reordered.index and "'@x" in reordered


@pytest.mark.parametrize(
    "command, message",
    [
        (FIT.replace("data", "absent"), "absent.csv: No such file"),
        (FIT.replace("--rows 3", "--rows 500"), "--rows=500 asks for more clusters"),
        (FIT + " --columns 2", "--columns does not apply"),
        (FIT + " --seed -1", "--seed"),
        (FIT + " --out data.csv", "data.csv"),
        (FIT + " --family ordinal", "does not apply"),
        ("fit data.csv --family ordinal --rows 2 --modes 2 --precisions 2 --out out", "continuous"),
        (FIT + " --known-rows data.csv", "distinct labels"),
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


def test_select_goes_on_from_a_first_size_that_does_not_fill():
    assert run("simulate --out data.csv") == run("select data.csv --means 2 --variances 3 --out out") == 0
    assert load_model("out/model.npz").n_row_clusters == 3


def test_known_rows_keep_their_labels_in_fit_and_predict(capsys):
    assert run(FIT + " --no-reordered") == 0
    rows = pd.read_csv("out/rows.csv")
    names = rows["cluster"].map({0: "tumour", 1: "healthy", 2: "benign"})
    pd.DataFrame({"sample": rows["row"], "diagnosis": names})[:20].to_csv("known.csv", index=False)
    assert run(FIT + " --known-rows known.csv --row-annotations known.csv") == 0
    assert run("predict out data.csv --out predicted.csv") == 0
    for file in ("out/rows.csv", "predicted.csv"):
        assert pd.read_csv(file)["cluster"].equals(names.rename("cluster"))
    Path("known.csv").write_text("row999,tumour\nrow1,benign\n")
    assert run(FIT + " --known-rows known.csv") == 2
    assert "'row999'" in capsys.readouterr().err


def test_reordered_holds_the_matrix_by_clusters_unless_it_is_large(monkeypatch, capsys):
    monkeypatch.setattr(outputs, "REORDERED_CELLS", 100)
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})
    assert run(FIT) == 0
    assert "reordered.csv" not in contents() and "--reordered" in capsys.readouterr().out
    assert run(FIT + " --reordered --skip-rows 2-3,7 --skip-rows 9") == 0
    data = pd.read_csv("data.csv", index_col=0).drop(["row0", "row1", "row5", "row7"])
    pd.testing.assert_frame_equal(
        pd.read_csv("out/reordered.csv", index_col=0), load_model("out/model.npz").reorder(data)
    )


@pytest.mark.parametrize(
    "draw, flags, advice",
    [
        (lambda rng: rng.integers(1, 6, (60, 20)), "fit", "--family ordinal"),
        (lambda rng: rng.standard_t(3, (100, 20)), "fit", "--family student-t"),
        (lambda rng: rng.exponential(size=(100, 20)), "fit", "--family skew-t"),
        (lambda rng: rng.normal(size=(10, 200)), "select", "--criterion marginal"),
        (lambda rng: rng.normal(size=(100, 20)), "select", None),
    ],
)
def test_advice(monkeypatch, capsys, draw, flags, advice):
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})
    np.save("x.npy", draw(np.random.default_rng(0)))
    assert run(f"{flags} x.npy --rows 1 --means 1 --variances 1 --out out") == 0
    printed = capsys.readouterr().out
    assert advice in printed if advice else "try --" not in printed


@pytest.mark.parametrize(
    "flags, columns",
    [
        ("--family skew-t --locations 2 --scales 2", "location scale tail skewness"),
        ("--family student-t --model traditional --columns 2", "location scale tail"),
        ("--family ordinal --modes 2 --precisions 2 --levels 0 1 2 3", "mode precision"),
    ],
)
def test_families(flags, columns):
    np.save("x.npy", np.random.default_rng(0).integers(3, size=(40, 12)))
    assert run(f"fit x.npy --rows 2 {flags} --out out") == run("predict out x.npy --out predicted.csv") == 0
    assert list(pd.read_csv("out/columns.csv"))[1:-2] == [f"{name}_cluster" for name in columns.split()]


def test_disabling_the_jit_is_named():
    command = [sys.executable, "-m", "pwcoclust", *FIT.split()]
    done = subprocess.run(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True)
    assert done.returncode == 2 and "NUMBA_DISABLE_JIT" in done.stderr


def test_fit_needs_no_size_and_says_how_sure_it_is(capsys):
    assert run("fit data.csv --out out") == 0
    printed, summary = capsys.readouterr().out, json.loads(Path("out/summary.json").read_text())
    assert [summary[f"n_{name}_clusters"] for name in ("row", "mean", "variance")] == [3, 2, 3]
    assert "The row clusters are reproducible: 10 refits" in printed and " higher, " in printed
    stability = pd.read_csv("out/stability.csv")
    assert stability["measure"].tolist() == ["jaccard"] * 3 + ["agreement"] * 2 + ["gap"] * 3
    assert pd.read_csv("out/rows.csv")["support"].mean() > 0.9
    assert "pwcoclust fit data.csv --out out" in Path("out/report.html").read_text()


def test_clusters_in_noise_are_called_not_reproducible(monkeypatch, capsys):
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})
    np.save("noise.npy", np.random.default_rng(0).normal(size=(100, 30)))
    assert run("fit noise.npy --rows 4 --means 3 --variances 1 --resamples 4 --out out") == 0
    assert "not reproducible: 4 refits" in capsys.readouterr().out


@pytest.mark.parametrize("sizes, said", [("--rows 3", "begin with"), ("", "ICL-BIC alone chose")])
def test_no_resamples_turns_the_refits_off(monkeypatch, capsys, sizes, said):
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})
    monkeypatch.setattr(resampling, "_refit", None)
    assert run(f"fit data.csv {sizes} --means 2 --variances 3 --resamples 0 --out out") == 0
    assert said in capsys.readouterr().out and "stability.csv" not in contents()
    assert pd.read_csv("out/rows.csv")["support"].isna().all()


def test_too_few_rows_for_refits_do_not_stop_the_run(capsys):
    assert run("fit data.csv --skip-rows 6-121 --rows 3 --means 2 --variances 1 --out out") == 0
    assert "too few rows to check" in capsys.readouterr().out


@pytest.mark.filterwarnings("default::pwcoclust.validation.CoclusteringWarning")
def test_a_described_column_and_a_warning_reach_the_report(monkeypatch):
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})
    data = pd.read_csv("data.csv", index_col=0)
    data.iloc[3, 4] = -9999
    data.assign(site=["=north", "south"] * 60).to_csv("data.csv")
    assert run(FIT + " --describe site") == 0
    described = pd.read_csv("out/profiles.csv").query("role == 'described'")
    assert set(described["answer"]) == {"'=north", "south"} and len(described) == 6
    page = Path("out/report.html").read_text()
    assert "Columns that were not fitted" in page and "-9999 lies far from all other values" in page


def test_the_command_starts_without_scipys_statistics_and_can_still_use_them(tmp_path):
    program = """
import sys, scipy
from pwcoclust.cli import main
main(["simulate", "--out", sys.argv[1]])
assert not [name for name in sys.modules if name.startswith("scipy.stats")]
assert scipy.stats.rankdata([5, 3]).tolist() == [2, 1]
"""
    assert subprocess.run([sys.executable, "-c", program, tmp_path / "data.csv"]).returncode == 0
