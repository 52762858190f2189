"""The documents' words follow their numbers, and their tables drop into the paper."""

import json
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import typst
import yaml
from conftest import ROOT

from pwcoclust.replication.exhibits import discussed_sections, list_exhibits
from pwcoclust.replication.experiments.centring import low_rank
from pwcoclust.replication.experiments.summaries import lead_over_studies, summarise
from pwcoclust.replication.inputs.datasets import load_data
from pwcoclust.replication.inputs.settings import load_settings
from pwcoclust.replication.report.documents import document_data
from pwcoclust.replication.tables.latex import escape
from pwcoclust.replication.tables.paper import renumber

CONFIG = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())
SETTINGS = load_settings(ROOT / "config/simulations", ROOT / "workflow/schemas", CONFIG["protocols"])
DATASETS, COLLECTIONS = load_data(CONFIG, ROOT / "workflow/schemas")
EXHIBITS = list_exhibits(SETTINGS, DATASETS, COLLECTIONS).values()


def unsupported(document, folder, spoil=lambda data: None):
    """The conclusions that a document marks when it is typeset from the committed results."""
    shown, studies = [each for each in EXHIBITS if each.document == document], SETTINGS | DATASETS | COLLECTIONS
    inputs = {
        "results": [path for path in (ROOT / "results").glob("*/*/*.csv") if "bulk" not in path.parts],
        "exhibits": [ROOT / file for each in shown for file in each.files],
        "audit": ROOT / "results/audit.csv",
        "claims": ROOT / "results/claims.csv",
    }
    outline = {"document": document, "exhibits": {each.name: each._asdict() for each in shown}, "studies": studies}
    outline |= {"sections": discussed_sections(SETTINGS), "users_studies": [], "stored": [], "seed": 1}
    spoil(data := document_data(inputs, outline))
    for path in [*(ROOT / "manuscript/report").iterdir(), *inputs["exhibits"]]:
        shutil.copy(path, folder)
    (folder / "data.json").write_text(json.dumps(data))
    source = folder / ("replication.typ" if document == "article" else "supplement.typ")
    return typst.query(str(source), "<unsupported>", field="value", ignore_system_fonts=True)


@pytest.mark.parametrize("document", ["article", "supplement"])
def test_every_committed_conclusion_is_supported(document, tmp_path):
    assert json.loads(unsupported(document, tmp_path)) == []


def test_a_conclusion_is_marked_when_its_numbers_change_or_go(tmp_path):
    def spoil(data):
        for row in data["summaries"]["robustness_tails/summary"]:
            row["mean"] = 0.5
        del data["summaries"]["search_checkerboard/summary"]

    marked = unsupported("supplement", tmp_path, spoil)
    assert len(json.loads(marked)) == 2 and "mends that" in marked and "stops too soon" in marked


def test_only_what_a_document_shows_is_committed():
    tracked = subprocess.run(["git", "ls-files", "manuscript"], cwd=ROOT, capture_output=True, text=True).stdout.split()
    committed = {path for path in tracked if re.match("manuscript/(tables|figures|supplement)/", path)}
    assert not tracked or committed == {file for each in EXHIBITS if each.document for file in each.files}


def test_the_readmes_verdicts_and_figures_are_the_results():
    readme, claims = " ".join((ROOT / "README.md").read_text().split()), pd.read_csv(ROOT / "results/claims.csv")
    counts = claims["verdict"].value_counts()[["replicated", "partly replicated", "not replicated"]]
    assert "{} claims, {} are replicated, {} partly, and {} not".format(len(claims), *counts) in readme
    cancer, topics = (pd.read_csv(ROOT / f"results/collections/{name}/comparison.csv") for name in ("cancer", "counts"))
    held_out = cancer.query("held_out").groupby("method")["ari"].mean()
    assert "mean ARI of {recipe:.2f} against the diagnoses, and k-means {kmeans:.2f}".format(**held_out) in readme
    means = topics.pivot_table("ari", "dataset", "method").mean()
    assert "mean ARI of {poisson:.2f}, of which its start alone gives {lsa:.2f}".format(**means) in readme
    assert means["poisson"] >= 0.72


def test_renumbering_finds_the_published_order():
    rng, published = (
        np.random.default_rng(0),
        [np.array([[43, 0, 1], [2, 30, 0], [0, 0, 24]]), np.arange(9).reshape(3, 3) ** 2],
    )
    shuffled = [block[[2, 0, 1]][:, rng.permutation(3)] for block in published]
    np.testing.assert_array_equal(renumber(shuffled, published), published)


def test_the_low_rank_rival_recovers_hidden_cells():
    rng = np.random.default_rng(0)
    clean, hidden = rng.normal(size=(500, 3)) @ rng.normal(size=(3, 30)) + 5, rng.random((500, 30)) < 0.2
    predicted = low_rank(np.where(hidden, np.nan, clean + rng.normal(0, 0.3, clean.shape)), 3)
    assert np.sqrt(np.mean((predicted - clean)[hidden] ** 2)) < 0.2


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
