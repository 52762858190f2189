"""No finished fit runs again, an edit reruns what it touches, and the results are always those of a clean run."""

import sys

import pytest
from in_process import RESULTS, Project

from pwcoclust.studies.batches import count_batches, megabytes_to_ask, minutes_to_ask
from pwcoclust.studies.digests import function_digests

CODE = """
from pathlib import Path
HERE = Path(__file__).parent
CUT = 2
def level(x):
    return x.mean(axis=1)
def by_level(x, shift=0):
    assert HERE.is_dir()
    return Estimate(level(x) > CUT + shift)
def by_first(x):
    return Estimate(x[:, 0] > 1)
def total(truth):
    return {"sum": truth.x.sum()}
"""
OWN = {"methods": ["by_level", "by_first"], "measures": ["total"]}


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def results(project):
    return [project.path(name).read_bytes() for name in RESULTS]


def test_a_grown_study_runs_each_fit_once_and_equals_a_clean_one(project, tmp_path):
    setting = {"study": "greedy", "search": [1, 3], "methods": ["traditional"], "measures": ["total"], "replicates": 1}
    changes = [
        {"sweep": {"p": [12]}},
        {"replicates": 2},
        {"sweep": {"p": [12, 6]}},  # which is below the product of the two ranges
        {"methods": ["by_level", "student_t", "traditional"]},  # and a model with a further partition
        {"protocols": ["one_try", "single_chain"], "title": "Reworded", "seconds_per_fit": 9},
    ]
    for n_batches, change in enumerate(changes, 1):
        setting |= change
        assert len(project.run(CODE, n_batches, **setting)) == project.n_fits()
    (clean := Project(tmp_path / "clean")).run(CODE, **setting)
    assert results(project) == results(clean)


def test_a_fit_is_shared_by_the_levels_of_a_factor_that_it_ignores(project):
    assert len(project.run(CODE, **OWN, sweep={"shift": [0, 1, 2]})) == 12 and project.n_fits() == 8


def test_a_killed_job_loses_only_the_fit_that_was_running(project):
    project.run(CODE, **OWN)
    before, (journal,) = results(project), (project.folder / "fits").iterdir()
    journal.write_bytes(journal.read_bytes()[:-20])
    project.fit()
    project.fit()
    assert project.n_fits() == 5 and results(project) == before


@pytest.mark.parametrize(
    "old, new, changes, n_reruns",
    [
        ("def level(x):", 'def level(x):  # why\n    """What."""', {}, 0),
        ("def total", "import json\ndef unused(x):\n    return json\ndef total", {}, 0),
        ("> 1", "> 2", {}, 2),
        ("x.mean(", "x.max(", {}, 2),
        ("CUT = 2", "CUT = 3", {}, 2),
        ("CUT = 2", "CUT = 2\nnp.random.seed(0)", {}, 4),  # any other statement may affect every function
        ("x.sum()", "x.max()", {}, 4),
        ("", "", {"arguments": {"shift": 1}}, 2),
        ("", "", {"signal": 2}, 4),
        ("", "", {"seed": 2}, 4),
    ],
)
def test_an_edit_reruns_what_it_touches(project, old, new, changes, n_reruns):
    project.run(CODE, **OWN)
    project.run(CODE.replace(old, new), **OWN, **changes)
    assert project.n_fits() == 4 + n_reruns


@pytest.mark.parametrize("edited", ["simulations/toolbox/cuts.py", "simulations/toolbox/deep.py", "lib/far.py"])
def test_an_edit_to_any_imported_file_touches_only_its_users(project, monkeypatch, edited):
    files = {
        "simulations/toolbox/cuts.py": "from toolbox import deep",
        "simulations/toolbox/deep.py": "import far",
        "lib/far.py": "",
    }
    for name, text in files.items():
        (path := project.folder / "config" / name).parent.mkdir(exist_ok=True)
        path.write_text(text)
    monkeypatch.setattr(sys, "path", [*sys.path, str(project.folder / "config/lib")])
    project.load(CODE.replace("    return x.mean", "    import toolbox.cuts\n    return x.mean"), **OWN)
    before = function_digests(project.study)
    (project.folder / "config" / edited).write_text(files[edited] + "\nCUT = 1\n")
    after = function_digests(project.study)
    assert [name for name in before if before[name] != after[name]] == ["method by_level"]


def test_a_large_study_has_few_jobs_that_ask_for_what_it_says(project):
    project.load(CODE, methods=["by_first"], replicates=20_000, seconds_per_fit=6, mem_mb=8000)
    assert count_batches(project.study) == 100
    assert minutes_to_ask(project.study, 100) == 5 + 4 * 20 and megabytes_to_ask(project.study) == 8000
