"""The workflow end to end on the tiny configuration. Each test works on its own copy of one finished run."""

import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import tiny
import yaml
from conftest import ROOT, code_blocks, serving

import pwcoclust
from pwcoclust.replication.trace.__main__ import main as trace

pytestmark = pytest.mark.xdist_group("workflow")

NOISY = """
study: greedy
search: [1, 3]
replicates: 3
n: 60
p: 20
means: [[0, 2], [3, 4]]
variances: [[1, 4], [3, 1]]
noise: student_t
sweep: {mean_separation: [0.5, 1]}
methods: [parameter_wise, traditional]
protocols: [default]
"""


def snakemake(folder, *arguments, succeeds=True, **environment):
    command = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "-d", folder, "--cores", "2", *arguments]
    isolated = {"PWCOCLUST_DATA": "", "HOME": str(folder), "XDG_CACHE_HOME": str(folder / "cache"), "no_proxy": "*"}
    run = subprocess.run(command, env=os.environ | isolated | environment, capture_output=True, text=True)
    assert (run.returncode == 0) == succeeds, run.stdout + run.stderr
    return run.stdout + run.stderr


def planned(folder, *arguments, **environment):
    return set(
        re.findall(
            r"^(?:local)?(?:rule|checkpoint) (\w+):", snakemake(folder, "--dry-run", *arguments, **environment), re.M
        )
    )


def committed(folder):
    files = (path for top in ("results", "manuscript", "docs") for path in (folder / top).rglob("*.*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files if "bulk" not in path.parts}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workflow")
    with serving(folder) as url:
        tiny.write_project(folder, f"{url}/synthetic.csv")
        (folder / "first_run.log").write_text(snakemake(folder))
    return folder


@pytest.fixture
def project(finished, tmp_path):
    return Path(shutil.copytree(finished, tmp_path / "project"))


def test_every_output_is_made_and_a_second_run_does_nothing(project):
    made = committed(project)
    for kind, endings in (("table", ("tex", "csv")), ("figure", ("pdf", "png"))):
        assert all(made[f"manuscript/{kind}s/{kind}{k}.{ending}"] for k in range(1, 9) for ending in endings)
    assert all(made[f"manuscript/{name}.pdf"].startswith(b"%PDF") for name in ("replication", "supplement"))
    assert b"Predicting ratings" in made["docs/comparisons.md"]
    assert not any(str(project.parent.parent).encode() in content for content in made.values())
    assert "Nothing to be done" in snakemake(project)
    assert planned(project, "paper") == set()


def test_the_articles_jobs_go_first_and_the_run_says_when_it_is_ready(finished):
    printed = (finished / "first_run.log").read_text()
    jobs = re.split(r"^(?:local)?rule ", printed, flags=re.M)[1:]

    def is_first(output):
        return "priority: highest" in next(job for job in jobs if re.search(f"output: .*{output}", job))

    assert all(map(is_first, ["simulation3/batch", "jester/grid/batch", "table5.tex", "dependence/batch"]))
    assert not any(map(is_first, ["simulation1_multinomial/batch", "jester/holdout/batch", "supplement.pdf"]))
    assert "THE ARTICLE IS READY: manuscript/replication.pdf" in printed


@pytest.mark.parametrize("name", ["icl_gain.parameter_wise", "stop.traditional_rows", "often_ahead", "complete_users"])
def test_a_number_of_the_real_data_is_traced_to_its_refits(project, name, monkeypatch, capsys):
    shutil.copytree(ROOT / "workflow/schemas", project / "workflow/schemas")
    monkeypatch.chdir(project)
    monkeypatch.setenv("PWCOCLUST_DATA", str(project))
    assert trace([name]) == 0
    assert re.search(r"Refitted from the seeds.*\n  agrees", capsys.readouterr().out)
    config = project / "config/config.yaml"
    config.write_text(config.read_text().replace("rows: 50", "rows: 51"))
    assert trace([name]) == 1


def test_a_fresh_clone_recomputes(project):
    shutil.rmtree(project / "results/bulk")
    shutil.rmtree(project / ".snakemake")
    assert {"fit_replicates", "search_grid", "fit_dataset", "table_means", "figure_example", "audit"} <= planned(
        project
    )


@pytest.mark.parametrize(
    "file, line, reruns",
    [
        ("plotting/heatmaps.py", "CHANGED = 1", 1),
        ("core/draws.py", "CHANGED = 1", 2),
        ("core/draws.py", "# a remark", 0),
    ],
)
def test_a_change_of_code_reruns_what_imports_it(project, tmp_path, file, line, reruns):
    shutil.copytree(Path(pwcoclust.__file__).parent, tmp_path / "src/pwcoclust", ignore=shutil.ignore_patterns("__py*"))
    with (tmp_path / "src/pwcoclust" / file).open("a") as source:
        source.write(line + "\n")
    rules = planned(project, PYTHONPATH=str(tmp_path / "src"))
    assert [bool(rules), "figure_example" in rules, "fit_replicates" in rules] == [reruns > 0, reruns > 0, reruns > 1]


def test_offline_keeps_the_stored_results_and_says_so(project):
    before = committed(project)
    shutil.rmtree(project / "cache/pwcoclust", ignore_errors=True)
    shutil.rmtree(project / "Library", ignore_errors=True)  # the cache on macOS
    shutil.rmtree(project / "results/bulk/datasets")
    printed = snakemake(project)
    assert "NOT RERUN: Synthetic stand-in" in printed.split("Complete log")[-1]
    changed = {name for name, content in committed(project).items() if content != before[name]}
    assert changed == {
        "results/audit.csv",
        "results/claims.csv",
        "manuscript/supplement.pdf",
        "results/provenance.json",
        "manuscript/README.md",
        "manuscript/replication.pdf",
        "docs/comparisons.md",
    }
    assert pd.read_csv(project / "results/audit.csv", index_col="id")["stored"][
        ["icl.larger", "table2.row_ari"]
    ].tolist() == [True, False]


def test_a_users_setting_and_a_users_file_change_nothing_else(project):
    before = committed(project)
    datasets = next(block for block in code_blocks("docs/extending.md", "yaml") if block.startswith("datasets:"))
    (project / "config/simulations/noisy.yaml").write_text(NOISY)
    shutil.copy(project / "synthetic.csv", project / "ratings.csv")
    config = yaml.safe_load((project / "config/config.yaml").read_bytes())
    config["datasets"] |= yaml.safe_load(datasets)["datasets"]
    config["datasets"]["ratings"] |= {
        "title": r"#panic() \input{x} $(exit 1) & 5%_ Σ ≥ 北",
        "search": {"rows": [2, 3], "columns": [2, 2]},
    }
    (project / "config/config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    assert "simulations/simulation1/batch" not in "".join(re.findall(r"output: .*", snakemake(project)))
    after = committed(project)
    assert {name for name in before if before[name] != after[name]} == {
        "results/provenance.json",
        "manuscript/supplement.pdf",
    }
    assert {"manuscript/supplement/noisy_curves.png", "manuscript/supplement/ratings_rows.csv"} <= after.keys()
    assert {"results/simulations/noisy/summary.csv", "manuscript/figures/noisy_curves.png"} <= after.keys()
    assert {"results/datasets/ratings/grid.csv", "manuscript/figures/ratings_parameter_wise.png"} <= after.keys()


def test_a_setting_builds_alone_and_an_edit_shows_in_a_fresh_clone(project):
    setting = project / "config/simulations/noisy.yaml"
    setting.write_text(NOISY)
    assert planned(project, "noisy") == {
        *("noisy", "fit_replicates", "summarise_setting"),
        *("figure_curves", "table_recovery", "table_selection"),
    }
    printed = snakemake(project, "noisy", "--cores", "1", "--verbose")
    assert 0 < printed.count("Resources before job selection") <= 6  # it plans when a job ends, and not by the clock
    shutil.rmtree(project / "results/bulk")
    shutil.rmtree(project / ".snakemake")
    setting.write_text(setting.read_text().replace("replicates: 3", "replicates: 4"))
    assert "fit_replicates" in planned(project, "results/simulations/noisy/summary.csv")


def test_released_paths_build_on_request(project):
    tables = (
        "cause_sizes",
        "cause_starts",
        "cause_mean_update",
        "cause_choice",
        "cause_empty",
        "jester_models",
        "jester_holdout",
    )
    paths = [f"manuscript/tables/{name}.tex" for name in tables]
    paths += [
        "manuscript/figures/jester_prediction.pdf",
        "manuscript/supplement/cause_stops.png",
        "manuscript/tables/jester_centring.csv",
        "manuscript/replication_only.pdf",
    ]
    assert not any((project / path).exists() for path in paths)
    snakemake(project, *paths)
    assert all((project / path).stat().st_size for path in paths)


def test_the_paper_fetches_only_jester(project):
    config = yaml.safe_load((project / "config/config.yaml").read_bytes())
    config["datasets"]["other"] = {"file": "other.csv", "url": "http://127.0.0.1:1/other.csv", "sha256": "0" * 64}
    (project / "config/config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    assert "download" not in planned(project, "paper") and "download" in planned(project)


def test_a_comment_in_a_script_reruns_nothing(project, tmp_path):
    for name in ("workflow", "profiles", "manuscript/report"):
        shutil.copytree(ROOT / name, tmp_path / "clone" / name)
    snakefile = shutil.copy(ROOT / "Snakefile", tmp_path / "clone")
    with (tmp_path / "clone/workflow/scripts/studies/fit_replicates.py").open("a") as script:
        script.write("# a remark\n")
    assert "fit_replicates" not in planned(project, "-s", snakefile)


def test_a_mistake_stops_the_run_before_any_job(project):
    (project / "config/simulations/typo.yaml").write_text("studdy: recovery\n")
    printed = snakemake(project, succeeds=False)
    assert re.search(r"typo\.yaml: .*studdy", printed)
    assert "Building DAG" not in printed


def test_planning_touches_no_network(project):
    shutil.rmtree(project / "cache/pwcoclust", ignore_errors=True)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        config = project / "config/config.yaml"
        config.write_text(re.sub(r"127.0.0.1:\d+", f"127.0.0.1:{silent.getsockname()[1]}", config.read_text()))
        assert "download" in planned(project)
        silent.setblocking(False)
        with pytest.raises(BlockingIOError):
            silent.accept()
