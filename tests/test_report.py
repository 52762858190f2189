"""The report's words follow its numbers, and its tables drop into the paper."""

import re

import pandas as pd
import pytest
import yaml
from conftest import ROOT

from pwcoclust.replication.experiments.summaries import lead_over_studies, summarise
from pwcoclust.replication.inputs.settings import load_settings
from pwcoclust.replication.report import causes, section, simulated_answers, verdicts
from pwcoclust.replication.report.sentences import WITHHELD, printed
from pwcoclust.replication.tables.latex import escape

PROTOCOLS = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())["protocols"]


@pytest.fixture(scope="module")
def settings():
    return load_settings(ROOT / "config/simulations", ROOT / "workflow/schemas", PROTOCOLS)


@pytest.fixture(scope="module")
def results():
    paths = [path for path in (ROOT / "results").glob("*/*/*.csv") if "bulk" not in path.parts]
    return {
        f"{path.parent.name}/{path.stem}": pd.read_csv(path)
        for path in [*paths, ROOT / "results/published_crosstables.csv"]
    }


@pytest.fixture
def audit():
    return pd.read_csv(ROOT / "results/audit.csv", dtype=str, keep_default_na=False).set_index("id", drop=False)


def test_no_committed_conclusion_is_withheld(audit, results):
    assert "withheld" not in (ROOT / "manuscript/README.md").read_text()
    for name in ("terms", "sizes", "starts", "stops", "optima", "empty", "mean_update", "curves"):
        assert WITHHELD not in printed(getattr(causes, name), audit, results)


def test_a_conclusion_goes_when_its_numbers_do(settings, results, audit):
    name = "robustness_tails"
    summary = results[f"{name}/summary"]
    halved = summary.assign(mean=summary["mean"].where(summary["metric"] != "right_size", 0.5))
    for changed in (halved, summary[summary["method"] != "student_t"]):
        answer = section(f"setting {name}", settings[name], results | {f"{name}/summary": changed})["answer"]
        assert WITHHELD in answer and "Yes to both" not in answer
    audit.loc["icl.larger_without_proportions", "single_chain_verdict"] = "differs"
    assert "left them out" not in printed(verdicts.criterion, audit)


def test_every_built_in_study_has_a_question_and_an_answer(settings):
    further = {name for name in settings if not name.startswith("simulation")}
    assert further == {name for name in simulated_answers.ANSWERS if settings[name]["question"]}


def test_the_readmes_figures_are_the_results(audit, results):
    readme = " ".join((ROOT / "README.md").read_text().replace("*", "").split())
    means = results["cancer/comparison"].groupby("method")["ari"].mean()
    assert verdicts.headline(audit) in readme
    assert f"wrong Simulation 3 model in {1 - float(audit.at['right_size', 'single_chain']):.0%}" in readme
    stated = re.search(
        r"mean ARI of (\S+) .*?Ward's method has (\S+), k-means (\S+) and the paper's method (\S+)\.", readme
    )
    assert list(stated.groups()) == [f"{means[name]:.2f}" for name in ("recipe", "ward", "kmeans", "paper_raw")]
    assert means["recipe"] >= 0.36


def test_differences_are_paired(tmp_path):
    fits = [
        {"replicate": k, "method": name, "protocol": "default", "row_ari": k / 10 + shift}
        for k in range(9)
        for name, shift in (("a", 0.01), ("b", 0))
    ]
    pd.DataFrame(fits).to_csv(tmp_path / "batch.csv", index=False)
    summarise(
        {"batches": [tmp_path / "batch.csv"]},
        {name: tmp_path / name for name in ("replicates", "summary", "differences")},
        [],
    )
    assert pd.read_csv(tmp_path / "differences").loc[0, ["low", "high"]].tolist() == pytest.approx([0.01, 0.01])


def test_copies_of_one_study_do_not_narrow_an_interval():
    def interval(copies):
        cells = [
            (s, f"{s}-{k}", name, s / 10 * (name == "recipe"))
            for s in range(6)
            for k in range(copies)
            for name in ("recipe", "ward")
        ]
        found = lead_over_studies(pd.DataFrame(cells, columns=["study", "dataset", "method", "ari"]), "ari", "ward")
        return found["low"], found["high"]

    assert interval(5) == pytest.approx(interval(1))


def test_the_tables_have_the_papers_labels_and_no_other_package():
    labels = ["sim1aest", "sim1aARI", "sim1best", "sim1bari", "SimICL", "nonexsim", "nvtmeans", "nvtG"]
    for number, label in enumerate(labels, 1):
        text = (ROOT / f"manuscript/tables/table{number}.tex").read_text()
        assert rf"\label{{tab:{label}}}" in text and "rule" not in text and (r"\overline" in text) == (number <= 4)


def test_titles_stay_text_in_latex():
    assert escape(r"\input{x} 5% & $_") == r"\textbackslash{}input\{x\} 5\% \& \$\_"
    assert escape("\u03c3 ≥ é北") == r"$\sigma$ $\geq$ \'{e}{[}U+5317{]}"
