"""The documents' words follow their numbers."""

import json
import re
import shutil
import subprocess

import pandas as pd
import pytest
import typst
from configured import DATA, EXHIBITS, SETTINGS
from conftest import ROOT

from pwcoclust.replication.exhibits import discussed_sections
from pwcoclust.replication.report.documents import document_data


def unsupported(document, folder, spoil=lambda data: None):
    """The conclusions that a document marks when it is typeset from the committed results."""
    shown, studies = [each for each in EXHIBITS.values() if each.document == document], SETTINGS | DATA
    inputs = {
        "results": [path for path in (ROOT / "results").glob("*/*/*.csv") if "bulk" not in path.parts]
        + list(ROOT.glob("results/checks/*.csv")),
        "exhibits": [ROOT / file for each in shown for file in each.files],
        "audit": ROOT / "results/audit.csv",
        "claims": ROOT / "results/claims.csv",
    }
    outline = {"document": document, "exhibits": {each.name: each._asdict() for each in shown}, "studies": studies}
    outline |= {"sections": discussed_sections(SETTINGS), "users_studies": [], "stored": [], "seed": 1}
    outline["all_sections"] = outline["sections"]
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


def test_the_supplement_prints_every_id_of_the_audit(tmp_path):
    unsupported("supplement", tmp_path)
    printed = json.loads(typst.query(str(tmp_path / "supplement.typ"), "raw", field="text", ignore_system_fonts=True))
    assert set(pd.read_csv(ROOT / "results/audit.csv")["id"]) <= set(printed)


def test_only_what_a_document_shows_is_committed():
    tracked = subprocess.run(["git", "ls-files", "manuscript"], cwd=ROOT, capture_output=True, text=True).stdout.split()
    committed = {path for path in tracked if re.match("manuscript/(tables|figures|supplement)/", path)}
    assert not tracked or committed == {file for each in EXHIBITS.values() if each.document for file in each.files}


def test_the_readmes_verdicts_and_figures_are_the_results():
    readme, claims = " ".join((ROOT / "README.md").read_text().split()), pd.read_csv(ROOT / "results/claims.csv")
    counts = claims["verdict"].value_counts()[["replicated", "partly replicated", "not replicated"]]
    assert "{} claims, {} are replicated, {} partly, and {} not".format(len(claims), *counts) in readme
    right = pd.read_csv(ROOT / "results/simulations/simulation3/replicates.csv").query("protocol == 'restart'")
    assert f"true size in {right['right_size'].sum():.0f} of {len(right)} data sets" in readme
    chosen = pd.read_csv(ROOT / "results/simulations/dependence/summary.csv")
    chosen = chosen.query(
        "n == 1000 and correlation == 0.05 and method == 'parameter_wise' and metric == 'chosen_rows'"
    )
    assert f"three row clusters into {chosen['mean'].item():.1f} on average" in readme


def test_the_poisson_model_meets_the_projects_target():
    topics = pd.read_csv(ROOT / "results/collections/counts/comparison.csv")
    assert topics.pivot_table("ari", "dataset", "method").mean()["poisson"] >= 0.72
