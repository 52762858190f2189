"""The studies of docs/extending.md run, and the page names every key and measure."""

import re

import pytest
from conftest import ROOT, code_blocks
from in_process import SCHEMAS, Project

from pwcoclust.studies.functions import BUILT_INS
from pwcoclust.studies.interface import PARTITIONS
from pwcoclust.studies.measures import BOUNDS
from pwcoclust.workflow.config_files import load_schemas

pytestmark = pytest.mark.filterwarnings("error::pwcoclust.workflow.config_files.ConfigWarning")

PAGE = "docs/extending.md"
SETTINGS, PROGRAMS = code_blocks(PAGE, "yaml"), code_blocks(PAGE, "python")


def test_the_worked_study(tmp_path):
    project = Project(tmp_path, "followup")
    (project.settings / "followup.py").write_text(PROGRAMS[0])
    project.load_text(SETTINGS[0].replace("replicates: 8", "replicates: 2"))
    rows = project.fit()
    assert len(rows) == 12 * 2 * 3 and rows["error"].isna().all()
    ours = rows.query("method == 'parameter_wise'")
    assert ours.query("rho == 0")["row_ari"].min() > 0.8 and ours.query("rho == 0")["bias"].abs().max() < 0.2
    table = project.table()
    assert list(table) == ["Rows, n", "Correlation", "link", "Method", "ARI rows", "bias"]
    assert table["Method"][:3].tolist() == ["Parameter-wise", "k-means", "Hierarchical"]


def test_classification_em_from_a_copy_of_the_papers_file(tmp_path):
    project, paper = Project(tmp_path, "classification"), (ROOT / "src/pwcoclust/paper.py").read_text()
    changed, n_replaced = re.subn(r"^def draw\(.*?\n\n\n", PROGRAMS[1] + "\n\n", paper, flags=re.M | re.S)
    assert n_replaced == 1
    (project.settings / "classification_em.py").write_text(changed)
    project.load_text(SETTINGS[1].replace("replicates: 10", "replicates: 2"))
    rows = project.fit().set_index(["method", "signal", "replicate"]).sort_index()
    assert rows["error"].isna().all() and rows.loc["fit", "row_ari"].max() > 0.9
    assert (rows.loc["fit", "mean_error"] != rows.loc["paper", "mean_error"]).any()
    assert project.table()["Method"][:2].tolist() == ["SEM-Gibbs", "Classification EM"]


def test_the_setting_of_another_family(tmp_path):
    project = Project(tmp_path)
    project.load_text(SETTINGS[2].replace("replicates: 5", "replicates: 1"))
    assert project.fit()["row_ari"][0] > 0.9


def test_every_key_method_and_measure_is_named():
    written = set(re.findall(r"`(\w+)`", (ROOT / PAGE).read_text()))
    written |= {name.replace("PARTITION", partition) for name in written for partition in PARTITIONS}
    schemas = load_schemas(SCHEMAS)
    keys = [
        *schemas["setting.schema.yaml"]["properties"],
        *schemas["config.schema.yaml"]["$defs"]["dataset"]["properties"],
    ]
    methods = [name.removesuffix("_shared") for name in BUILT_INS["method"]]
    assert [name for name in (*keys, *methods, *BOUNDS) if name not in written] == []
