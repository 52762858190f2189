"""What only Snakemake can show of a study with its own code. The rest is tested in tests/studies."""

import shutil
import subprocess
import sys

import pandas as pd
import yaml
from conftest import ROOT

from pwcoclust.replication.config import SIMULATIONS
from pwcoclust.workflow.config_files import read_yaml

SETTING = {"study": "recovery", "replicates": 2, "n": 20, "p": 6, "means": [[0], [5]], "variances": [[1], [1]]}
SETTING |= {"code": "own.py", "methods": ["halves", "broken"], "seconds_per_fit": 0.1, "mem_mb": 2345}
CODE = """
from pwcoclust.studies import Estimate

def note(name):
    with open("calls.txt", "a") as calls:
        print(name, file=calls)

def halves(x):
    note("halves")
    return Estimate(x[:, 0] > 2.5)

def broken(x):
    note("broken")
    raise ArithmeticError("not yet")
"""


def snakemake(folder, *arguments):
    """Returns what it printed, and the methods that it called."""
    (folder / "calls.txt").write_text("")
    command = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "-d", folder, "--cores", "2", *arguments]
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert run.returncode == 0, run.stdout
    return run.stdout, sorted((folder / "calls.txt").read_text().split())


def test_a_study_is_built_mended_and_forced(tmp_path):
    (settings := tmp_path / "config/simulations").mkdir(parents=True)
    for file in ("published.yaml", *(f"simulations/{name}.yaml" for name in SIMULATIONS)):
        shutil.copy(ROOT / "config" / file, tmp_path / "config" / file)
    config = {"seed": 1, "protocols": read_yaml(ROOT / "config/config.yaml")["protocols"], "datasets": {}}
    (tmp_path / "config/config.yaml").write_text(yaml.safe_dump(config))
    (settings / "mine.yaml").write_text(yaml.safe_dump(SETTING))
    (settings / "own.py").write_text(CODE)
    results = "results/simulations/mine/replicates.csv"

    output, calls = snakemake(tmp_path, "mine")
    assert calls == ["broken", "broken", "halves", "halves"] and "mem_mb=2345" in output
    assert "FAILURES in mine: 2 of 4" in output and "ArithmeticError: not yet" in output
    assert "Failed" in (tmp_path / "manuscript/tables/mine_recovery.tex").read_text()

    shutil.rmtree(tmp_path / ".snakemake")  # a copy of the project has no memory of what its jobs ran with
    (settings / "own.py").write_text(CODE.replace('raise ArithmeticError("not yet")', "return Estimate(x[:, 1] > 2)"))
    output, calls = snakemake(tmp_path, results)
    assert calls == ["broken", "broken"] and "FAILURES" not in output
    assert pd.read_csv(tmp_path / results)["failed"].tolist() == [0] * 4

    assert len(snakemake(tmp_path, results, "--forcerun", "fit_replicates")[1]) == 4
