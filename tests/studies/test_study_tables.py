import shutil
import subprocess

import pandas as pd
import pytest
from in_process import Project

from pwcoclust.studies.tables import mean_and_se
from pwcoclust.workflow.exhibits import pages

CODE = """
def _first(x, series, flag):
    return Estimate(x[:, 0] > 2)
def fragile(x, seed):
    if seed % 2:
        raise ValueError
    return Estimate(x[:, 1] > 2)
def many(truth):
    return {f"q_{k}%": np.quantile(truth.x, k / 100) * 10.0 ** (k % 7) for k in range(5, 100, 10)}
def lead(truth):
    return 7
def inapplicable(truth):
    return None
"""
WORDS = ["NA", "007", "_x", "a&b", r"\input{x}", "шум"]
STUDY = {"replicates": 4, "methods": ["_first", "fragile"], "measures": ["many", "lead", "inapplicable"]}


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("tables"))
    sweep = {"series": WORDS, "flag": [True, False], "n": [30, 1000]}
    project.run(
        CODE,
        **STUDY,
        sweep=sweep,
        title="50% of $",
        table={"labels": {"fragile": "Müller's β method #2", "q_15%": "квантиль"}},
    )
    return project


def test_names_print_as_they_were_written(wide):
    table = wide.table()
    assert list(table["series"].unique()) == WORDS and list(table["flag"].unique()) == ["true", "false"]
    assert list(table["Method"].unique()) == ["_first", "Müller's β method #2"]
    assert table["lead"][0] == "7 (0)" and "q_5%" in table


def test_a_table_counts_what_was_used_and_what_failed(wide):
    n_failed = wide.read("replicates")["failed"][:8].sum()
    assert n_failed > 0
    assert wide.table()[["Used", "Failed"]][:2].values.tolist() == [["4", "0"], [str(4 - n_failed), str(n_failed)]]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("points", [10, 11, 12])
def test_a_large_table_fits_an_article(wide, points):
    wide.table()
    document = rf"\documentclass[{points}pt]{{article}}\begin{{document}}\input{{recovery}}\end{{document}}"
    (wide.folder / "article.tex").write_text(document)
    command = ["pdflatex", "-interaction=nonstopmode", "-draftmode", "article"]
    run = subprocess.run(command, cwd=wide.folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0 and "Overfull" not in run.stdout and "too large" not in run.stdout, run.stdout


def test_chosen_measures_have_their_standard_errors_and_distinct_headings(tmp_path):
    project, chosen = Project(tmp_path), ["mean_error", "row_ari", "chosen_row_ari", "inapplicable"]
    methods = ["parameter_wise", "kmeans"]
    changes = {"study": "greedy", "search": [2, 2], "methods": methods, "measures": ["inapplicable"]}
    project.run(CODE, **changes, table={"measures": chosen, "labels": {"mean_error": "Error"}})
    table, (line,) = project.table(), project.read("summary").query("metric == 'mean_error'").itertuples()
    assert list(table) == ["Method", "Error", "ARI rows", "ARI rows, size chosen", "inapplicable"]
    assert table["Error"].tolist() == [mean_and_se(line.mean, line.se), ""]


def test_a_mean_is_rounded_to_the_second_digit_of_its_standard_error():
    assert [mean_and_se(0.91234, 0.0123), mean_and_se(12345.6, 234)] == ["0.912 (0.012)", "12,346 (234)"]


def test_cells_are_stacked_before_a_table_is_cut():
    table = pd.DataFrame({"Method": ["Parameter-wise, single chain"]} | {name: ["0.912 (0.012)"] for name in "abcdef"})
    (part,) = pages.split(table, 1)
    assert part.rows[0][1] == ["0.912", "(0.012)"]
