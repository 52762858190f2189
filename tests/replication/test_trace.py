"""Tracing a number in a copy of what a fresh clone holds, which has no real data."""

import shutil
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT

from pwcoclust import paper
from pwcoclust.datasets import sources
from pwcoclust.replication.trace import refitting
from pwcoclust.replication.trace.__main__ import main
from pwcoclust.replication.trace.project import Project
from pwcoclust.workflow.csv_files import read_text_table

IDS = list(pd.read_csv(ROOT / "results/audit.csv")["id"])
SIMULATION1 = "results/simulations/simulation1/replicates.csv"


@pytest.fixture(autouse=True)
def clone(tmp_path, monkeypatch):
    for folder in ("config", "results", "manuscript/tables", "workflow/schemas"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("bulk"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PWCOCLUST_DATA", raising=False)
    monkeypatch.setattr(sources, "user_cache_path", lambda name: tmp_path / "cache")


def run(capsys, *arguments):
    status = main(arguments)
    return status, " ".join(" ".join(capsys.readouterr()).split())


def alter(path, row, column, value):
    table = read_text_table(path)
    table.loc[table.query(row).index[0], column] = value
    table.to_csv(path, index=False)


def test_every_number_is_explained_and_recomputed(capsys, monkeypatch):
    monkeypatch.setattr(refitting, "_simulation", lambda *arguments: [])
    monkeypatch.setattr("pwcoclust.replication.trace.__main__.Project", cache(Project))  # read the files only once
    for name in IDS:
        status, printed = run(capsys, name)
        assert status == 0 and printed.startswith(f"{name}: ") and "agrees the value" in printed, printed


@pytest.mark.parametrize("name", ["table3.mean_error_sd", "table6.rows", "burn_in_simulation1"])
def test_a_simulation_is_refitted(capsys, name):
    status, printed = run(capsys, name)
    assert status == 0 and printed.count("agrees replicate") >= 2 and "paper.py agrees" in printed
    assert all(f" {part} " in printed for part in ("Paper", "Ours", "Rule", "Results", "Setting", "Seeds", "Code"))


@pytest.mark.parametrize(
    "path, row, column, value, named",
    [
        ("results/audit.csv", "id == 'table1.mean_error'", "restart", "0.14", "restart is stored as 0.14"),
        ("results/audit.csv", "id == 'table1.mean_error'", "restart_interval", "0 to 9", "stored as 0 to 9"),
        ("results/claims.csv", "id == 'recovery_1'", "verdict", "not replicated", "stored as not replicated"),
        ("manuscript/tables/table1.csv", "Source == 'Replicated'", "Δμ", "0.14 (0.7)", "stored as 0.14 (0.7)"),
        (SIMULATION1, "replicate == '321'", "mean_error", "0.01", "DISAGREES the mean and standard deviation"),
        (SIMULATION1, "replicate == '0'", "icl_bic", "-1", "icl_bic is stored as -1"),
        (SIMULATION1, "replicate == '0'", "fit_seed", "7", "fit_seed is stored as 7"),
    ],
)
def test_an_altered_file_is_named(capsys, path, row, column, value, named):
    alter(path, row, column, value)
    status, printed = run(capsys, "table1.mean_error")
    assert status == 1 and named in printed


def test_a_fault_of_the_plain_code_or_of_the_engine_shows(capsys, monkeypatch):
    monkeypatch.setattr(paper, "N_AVERAGED", 3)
    monkeypatch.setattr(paper, "icl_bic", lambda *arguments: 0.0)
    status, printed = run(capsys, "table6.rows")
    assert status == 1 and "DISAGREES paper.py differs" in printed and "icl_bic comes out otherwise" in printed


def test_a_seed_must_agree_to_its_last_digit(capsys):
    alter(SIMULATION1, "replicate == '0'", "data_seed", str(pd.read_csv(SIMULATION1).at[0, "data_seed"] + 1))
    assert run(capsys, "table1.mean_error")[0] == 1


def test_an_altered_setting_shows_in_the_refits(capsys):
    setting = Path("config/simulations/simulation4.yaml")
    setting.write_text(setting.read_text().replace("n: 100", "n: 101"))
    status, printed = run(capsys, "table6.rows")
    assert status == 1 and "DISAGREES replicate 0" in printed


def test_without_the_jester_file_the_refit_is_skipped(capsys):
    status, printed = run(capsys, "icl.larger")
    assert status == 0 and "The refit is skipped, since jester_dataset_1_1.zip" in printed


@pytest.mark.parametrize("arguments, expected", [([], 0), (["table1.mean_eror"], 2)])
def test_no_id_or_a_wrong_one_lists_them_all(capsys, arguments, expected):
    status, printed = run(capsys, *arguments)
    assert status == expected and set(IDS) <= set(printed.split()) and "A burn-in of 20 sweeps" in printed
    assert ("Did you mean table1.mean_error?" in printed) == bool(arguments)


@pytest.mark.parametrize("path", ["results/audit.csv", SIMULATION1])
def test_a_missing_file_is_named(capsys, path):
    Path(path).unlink()
    status, printed = run(capsys, "table1.mean_error")
    assert status == 2 and f"{path} is missing" in printed
