import numpy as np
import pytest
from configured import EXHIBITS
from conftest import ROOT

from pwcoclust.replication.tables.crosstables import renumber
from pwcoclust.replication.tables.datasets import models
from pwcoclust.workflow.exhibits.latex import escape


def test_renumbering_finds_the_published_order():
    rng, published = (
        np.random.default_rng(0),
        [np.array([[43, 0, 1], [2, 30, 0], [0, 0, 24]]), np.arange(9).reshape(3, 3) ** 2],
    )
    shuffled = [block[[2, 0, 1]][:, rng.permutation(3)] for block in published]
    np.testing.assert_array_equal(renumber(shuffled, published), published)


def test_the_tables_have_the_papers_labels_and_no_other_package():
    labels = ["sim1aest", "sim1aARI", "sim1best", "sim1bari", "SimICL", "nonexsim", "nvtmeans", "nvtG"]
    for number, label in enumerate(labels, 1):
        text = (ROOT / f"manuscript/tables/table{number}.tex").read_text()
        assert rf"\label{{tab:{label}}}" in text and "rule" not in text and (r"\overline" in text) == (number <= 4)


@pytest.mark.parametrize("name, differs", [("jester", False), ("lymphoma", True)])
def test_a_grid_under_another_protocol_than_the_fits_says_so(tmp_path, name, differs):
    inputs = {part: ROOT / f"results/datasets/{name}/{part}.csv" for part in ("fits", "greedy", "grid")}
    outputs = {ending: tmp_path / f"models.{ending}" for ending in ("csv", "tex")}
    models(inputs, outputs, "models", "A caption.")
    assert ("Exhaustive search, " in outputs["csv"].read_text()) == differs
    (figure,) = (each for each in EXHIBITS.values() if (each.study, each.subject) == (name, "icl"))
    assert ("the protocol single_chain" in figure.caption) == differs


def test_titles_stay_text_in_latex():
    assert escape(r"\input{x} 5% & $_") == r"\textbackslash{}input\{x\} 5\% \& \$\_"
    assert escape("\u03c3 ≥ é北") == r"$\sigma$ $\geq$ \'{e}{[}U+5317{]}"
