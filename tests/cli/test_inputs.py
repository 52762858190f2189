"""The codebook's way through the command: written, corrected, handed back and kept."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from pwcoclust import load_model
from pwcoclust.cli import commands, main
from pwcoclust.codebook import flagged_missing_codes

FILES = ROOT / "tests/data/files"
SCALE = ["Nunca", "A veces", "Casi siempre", "Siempre"]
RNG = np.random.default_rng(0)
CODES = pd.DataFrame(RNG.integers(0, 2, (40, 3)) + 2 * (np.arange(40) % 2)[:, None], columns=list("abc"))
WORDS = CODES.map(SCALE.__getitem__)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})  # which would take most of the time


def fit(file, *flags, family="mixed", out="out"):
    return main(["fit", str(file), "--family", family, "--rows", "2", "--out", out, *flags])


def summary(out="out"):
    return json.loads(Path(out, "summary.json").read_text())


def codebook(path="out/codebook.csv"):
    return pd.read_csv(path, dtype=str, keep_default_na=False, index_col="column")


def test_the_types_of_a_codebook_decide_the_groups():
    table = WORDS.assign(n1=CODES["a"], n2=RNG.poisson(3, 40), region=CODES["b"], score=CODES["c"], age=range(40))
    table.assign(language="es").to_csv("x.csv", index=False)
    lines = f"a:c,ordinal,{' | '.join(SCALE)}\nn1:n2,count,\nregion,categorical,\nscore,number,\n"
    Path("mine.csv").write_text("column,type,levels\n" + lines)
    assert fit("x.csv", "--codebook", "mine.csv", "--describe", "age") == 0
    groups = summary()["groups"]
    found = {name: group["columns"] for name, group in groups.items()}
    assert found == {"ordered": list("abc"), "counts": ["n1", "n2"], "categories": ["region"], "continuous": ["score"]}
    assert groups["ordered"]["levels"] == SCALE and groups["counts"]["model"] == "PoissonCoclustering"
    assert codebook()["role"][["age", "language"]].tolist() == ["describe", "skip"] and summary()["n_columns"] == 7
    assert codebook()["type"]["a"] == "ordinal"


@pytest.mark.parametrize(
    "file, family, flags",
    [
        (FILES / "labels.sav", "mixed", ["--missing", "dk"]),
        (FILES / "limesurvey.csv", "mixed", ["--skip-column", "seed", "--group", "g", "categorical", "lastpage"]),
        (FILES / "mothur.shared", "poisson", ["--skip-column", "label"]),
        ("words.csv", "ordinal", ["--levels", *SCALE]),
        ("words.csv", "categorical", ["--missing", "Nunca"]),
    ],
)
def test_the_written_codebook_gives_the_same_fit_without_the_flags(file, family, flags):
    WORDS.to_csv("words.csv", index=False)
    assert fit(file, *flags, family=family) == 0
    assert fit(file, "--codebook", "out/codebook.csv", family=family, out="again") == 0
    assert summary("again")["icl_bic"] == summary()["icl_bic"]
    assert Path("again/rows.csv").read_text() == Path("out/rows.csv").read_text()
    pd.testing.assert_frame_equal(codebook("again/codebook.csv").drop(columns="why"), codebook().drop(columns="why"))


def test_a_given_codebook_is_never_overwritten():
    WORDS.to_csv("x.csv", index=False)
    Path("out").mkdir()
    Path("out/codebook.csv").write_text(mine := "column,role\nc,skip\n")
    assert fit("x.csv", "--codebook", "out/codebook.csv") == 0
    assert Path("out/codebook.csv").read_text() == mine
    assert codebook("out/codebook_used.csv")["role"].tolist() == ["data", "data", "skip"]


def test_a_group_overrules_the_codebook():
    CODES.to_csv("x.csv", index=False)
    Path("mine.csv").write_text("column,role,type\na,skip,\nb,,categorical\n")
    assert fit("x.csv", "--codebook", "mine.csv", "--group", "g", "gaussian", "a,b") == 0
    assert codebook()["type"].tolist() == ["number", "number", "ordinal"]


def test_the_doubts_end_the_output(capsys):
    (CODES + 1).mask(RNG.random(CODES.shape) < 0.1, 9).to_csv("x.csv", index=False)
    assert fit("x.csv") == 0
    said = capsys.readouterr().out
    assert "--missing=9" in said.splitlines()[-1] and said.count("--missing=9") == 1 and "as given" not in said
    assert fit("x.csv", "--missing", "9") == 0 and summary()["doubts"] == []
    assert flagged_missing_codes(load_model("out/model.npz").codebook_) == ["9"]


def test_a_run_that_stops_prints_the_lines_to_correct(capsys):
    WORDS.to_csv("x.csv", index=False)
    assert fit("x.csv", family="ordinal") == 2
    assert "column,type,levels,missing\na,categorical,A veces | Casi siempre | Nunca" in capsys.readouterr().out


def test_the_ordinal_family_takes_value_labels_in_the_order_of_their_codes():
    CODES.to_stata("x.dta", write_index=False, value_labels={name: dict(enumerate(SCALE)) for name in CODES})
    assert fit("x.dta", family="ordinal") == 0 and summary()["levels"] == SCALE


def test_a_family_of_numbers_refuses_a_codebook_of_words(capsys):
    WORDS.to_csv("x.csv", index=False)
    Path("mine.csv").write_text("column,type\na:c,categorical\n")
    assert fit("x.csv", "--codebook", "mine.csv", "--means", "1", "--variances", "1", family="gaussian") == 2
    assert "use --family mixed" in capsys.readouterr().err


def test_no_written_cell_is_a_formula():
    formulas = CODES.map(["=1+1", "@x", "+cmd", "-2+3"].__getitem__).add_prefix("=").rename(index="=r{}".format)
    formulas.to_csv("x.csv")
    assert fit("x.csv") == 0
    for path in Path("out").glob("*.csv"):
        cells = pd.read_csv(path, dtype=str, header=None, keep_default_na=False).to_numpy().ravel()
        assert not [cell for cell in cells if cell.startswith(("=", "@", "+", "-2+"))], path.name
    assert main(["predict", "out", "out/reordered.csv", "--out", "p.csv"]) == 0
    assert fit("x.csv", "--codebook", "out/codebook.csv", out="again") == 0
    assert summary("again")["icl_bic"] == summary()["icl_bic"]
