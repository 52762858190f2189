"""A run loses none of the user's files, and rewrites none of the user's words."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pwcoclust.cli import commands, main

VALUES = np.random.default_rng(0).normal(size=(40, 3)) + 4 * (np.arange(40) % 2)[:, None]
MINE = "column,role\nc,skip\n"


@pytest.fixture(autouse=True)
def in_folder_with_data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})
    pd.DataFrame(VALUES, columns=list("abc")).to_csv("data.csv")


def fit(flags="", file="data.csv"):
    return main(f"fit {file} --out . --rows 2 --means 1 --variances 1 --resamples 0 {flags}".split())


@pytest.mark.parametrize("name", ["codebook.csv", "search.csv"])
def test_the_users_file_stays_where_it_is(name):
    Path(name).write_text(MINE)
    assert fit() == fit("--seed 1") == 0
    assert Path(name).read_text() == MINE and not Path("kept_1").exists()


@pytest.mark.parametrize("name, text", [("columns.csv", MINE), ("summary.json", "[1]"), ("summary.json", MINE)])
def test_the_users_file_in_the_way_is_refused_before_the_fit(capsys, name, text):
    Path(name).write_text(text)
    assert fit() == 2
    printed = capsys.readouterr()
    assert name in printed.err and not printed.out and Path(name).read_text() == text


def test_edited_codebooks_survive_reruns(capsys):
    for name in ("codebook.csv", "codebook_used.csv"):
        assert fit() == 0
        assert f"{name} says how" in capsys.readouterr().out
        Path(name).write_text(MINE)
    assert fit() == 0
    assert "codebook.csv may hold your own work" in capsys.readouterr().out
    assert Path("codebook.csv").read_text() == Path("codebook_used.csv").read_text() == MINE


def test_a_codebook_that_was_handed_back_unchanged_is_still_a_runs_own():
    assert fit() == fit("--codebook codebook.csv") == fit("--skip-column c") == 0
    assert "c,skip" in Path("codebook.csv").read_text() and not Path("codebook_used.csv").exists()


@pytest.mark.parametrize("name", ["rows.csv", "summary.json", "reordered.csv"])
def test_an_edited_result_is_kept(capsys, name):
    assert fit() == 0
    Path(name).write_text(edited := Path(name).read_text().replace("0", "9"))
    assert fit("--no-reordered") == 0
    assert Path("kept_1", name).read_text() == edited and "kept_1" in capsys.readouterr().out
    assert not Path("reordered.csv").exists()


def test_a_folder_of_an_earlier_release_is_taken_over_without_loss():
    assert fit() == 0
    summary, rows = json.loads(Path("summary.json").read_text()), Path("rows.csv").read_text()
    del summary["checksums"]
    Path("summary.json").write_text(json.dumps(summary))
    Path(".partial-k3j_x9ab").mkdir()
    assert fit("--rows 3") == fit("--rows 4") == 0
    assert Path("kept_1/rows.csv").read_text() == rows
    assert [path.name for path in Path().iterdir() if path.is_dir() or "used" in path.name] == ["kept_1"]


@pytest.mark.filterwarnings("default::pwcoclust.validation.CoclusteringWarning")
def test_names_are_not_rewritten_as_flags(capsys):
    names = ["n_jobs_held", "min_variance_portfolio", "random_state"]
    pd.DataFrame(VALUES * [1, 1, 1000], columns=names).to_csv("n_jobs.csv")
    assert fit(file="n_jobs.csv") == 0
    printed = "".join(capsys.readouterr())
    assert "scale of column 'random_state'" in printed and "(--min-variance)" in printed
    assert [word for word in ("--jobs", "--seed", "--min-variance_") if word in printed] == []


def test_an_error_quotes_the_file_as_it_is(capsys):
    Path("known_rows.csv").write_text("a,b\n1,2\n3,n_jobs\n4,5\n")
    assert fit(file="known_rows.csv") == 2
    assert "known_rows.csv: row 3, column 2 ('b') holds the text 'n_jobs'" in capsys.readouterr().err
