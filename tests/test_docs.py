"""The docs' examples run, and their links lead somewhere."""

import doctest
import inspect
import os
import re
import runpy
import shlex

import matplotlib
import numpy as np
import pytest
from conftest import ROOT, code_blocks
from scipy import stats

import pwcoclust
from pwcoclust.cli import main
from pwcoclust.cli.arguments import build_parser
from pwcoclust.datasets import data_files

PAGES = ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]


@pytest.mark.parametrize("page", ["README.md", "docs/index.md", "docs/tutorial.md", "docs/auditing.md"])
def test_examples(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(ROOT if "auditing" in page else tmp_path)
    commands = [
        line for block in code_blocks(page, "sh") for line in block.splitlines() if line.startswith("pwcoclust ")
    ]
    programs = code_blocks(page, "python")
    assert commands or programs
    for command in commands:
        assert main(shlex.split(command, comments=True)[1:]) == 0
    exec("\n".join(programs), {})


@pytest.mark.parametrize("page", [*PAGES, "manuscript/README.md"])
def test_links(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", (ROOT / page).read_text())
    assert [
        target for target in targets if not ((ROOT / page).parent / target).exists() and "gallery/" not in target
    ] == []


def test_the_reference_names_every_public_name_and_flag():
    reference, command = ((ROOT / f"docs/{page}.md").read_text() for page in ("reference", "command"))
    assert [name for name in pwcoclust.__all__ if f"   {name}\n" not in reference] == []
    subcommands = build_parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for parser in subcommands for flag in re.findall(r"--[a-z-]+", parser.format_help())}
    assert [flag for flag in flags - {"--help"} if flag not in command] == []


@pytest.mark.parametrize("name", pwcoclust.__all__)
def test_each_public_name_documents_its_arguments_and_has_an_example_that_runs(name):
    matplotlib.use("agg")
    public = getattr(pwcoclust, name)
    arguments = [] if name.endswith("Warning") else inspect.signature(public).parameters
    text = inspect.getdoc(public)
    assert [each for each in arguments if not re.search(rf"^(\w+, )*\**{each}\b", text, re.M)] == []
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted > 0 and failed == 0


def test_the_documented_family_works_and_has_scipys_likelihood(tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    family, use = code_blocks("docs/extending.md", "python")[-2:]
    assert len(family.splitlines()) < 90
    exec(family + use, names := {"__name__": __name__})
    model, x = names["model"], names["X"]
    assert list(model.sizes.values()) == [3, 2, 2] and (tmp_path / "waiting_times.png").exists()
    rows, (means, shapes) = model.row_labels_, (table[model.row_labels_] for table in model.blocks_.by_column())
    proportions = sum(
        np.log(own[labels]).sum() for own, labels in zip(model.blocks_.proportions, model.blocks_.labels, strict=True)
    )
    cells = stats.invgauss.logpdf(x, means / shapes, scale=shapes).sum()
    assert model.complete_loglik_ == pytest.approx(cells + proportions)
    assert (model.predict(x) == rows).all() and model.sample(2)[0].shape == (2, 24)
    assert model.set_params(shared_partition=True).fit(x).shapes_.shape == (3, 2)


def test_the_site_finds_data_in_a_folder_that_is_named_from_the_checkout(monkeypatch):
    pytest.importorskip("sphinx")
    folders = set()
    monkeypatch.setattr(data_files, "data_file", lambda name: folders.add(os.environ["PWCOCLUST_DATA"]))
    monkeypatch.setenv("PWCOCLUST_DATA", "../data")
    monkeypatch.chdir(ROOT / "docs")  # as Sphinx does
    runpy.run_path(ROOT / "docs/conf.py")
    assert folders == {str((ROOT.parent / "data").resolve())}
