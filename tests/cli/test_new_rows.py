"""`predict` reads new rows as the fitted ones were read."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata

from pwcoclust import MixedCoclustering, ParameterWiseCoclustering, read_matrix
from pwcoclust.cli import commands, main

AGREEMENT = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"])
N_ROWS = 48


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(commands, "draw_pictures", lambda *_, **__: {})  # which would take most of the time


def survey(rng):
    """Each column has cells that, on their own, would be read in another way."""
    high = np.arange(N_ROWS) % 2
    table = pd.DataFrame(
        {
            "view": AGREEMENT[rng.integers(0, 3, N_ROWS) + 2 * high],
            "who": [f"case {k}" for k in range(N_ROWS)],
            "test": np.where(high ^ (rng.random(N_ROWS) < 0.2), "+", "-"),
            "zone": rng.choice(["01", "1", "02", "A3"], N_ROWS),
            "children": rng.choice(["None", "1", "2", "3+"], N_ROWS),
            "ends": rng.choice([1.0, 2, 3, 4, 5, 1, 5], N_ROWS),
            "fruit": rng.choice([1.0, 2, 3], N_ROWS),
            "weight": (rng.normal(size=N_ROWS) + 3 + 2 * high).round(3),
            "language": "en",
            "remark": [f"my remark of day {k}, in full" if k % 3 else "fine" for k in range(N_ROWS)],
        }
    )
    gaps = rng.random(table.shape) < 0.1
    return table.mask(gaps & (table.columns != "who"))


def numbers(rng):
    values = rng.poisson(np.where(np.arange(N_ROWS)[:, None] % 2 == np.arange(6) % 2, 6, 1)).astype(float)
    values[:2] = np.arange(1, 7), np.arange(10, 70, 10)  # like headers of numbers
    values[[0, 2]] = values[[2, 0]]
    return pd.DataFrame(values, columns=list("abcdef"))


LABELS = {"ends": {1: "Not at all", 5: "Very much"}, "fruit": {1: "apple", 2: "pear", 3: "pear"}}


def with_second_header(table, path):
    questions = pd.DataFrame([[f"What would you say of {name}?" for name in table]], columns=table.columns)
    pd.concat([questions, table]).to_csv(path, index=False)


def as_stata(table, path):
    texts = table.select_dtypes(exclude="number").fillna("")
    table.assign(**texts).to_stata(path, write_index=False, value_labels=LABELS)


def as_arff(table, path):
    kinds = {name: "numeric" if column.dtype.kind == "f" else "string" for name, column in table.items()}
    head = "".join(f"@attribute {name} {kind}\n" for name, kind in (kinds | {"test": "{+,-}"}).items())
    path.write_text(f"@relation r\n{head}@data\n" + table.to_csv(header=False, index=False, na_rep="?"))


def as_rds(table, path):
    texts = {name: table[name].astype("string[python]") for name in table.select_dtypes(exclude="number")}
    rdata.write_rds(path, table.assign(**texts).set_axis(table.columns.astype(object), axis=1).reset_index(drop=True))


def as_long(table, path):
    named = table if "who" in table else table.rename(index="s{}".format).reset_index(names="who")
    named.melt("who").to_csv(path, index=False)


WRITERS = {
    "csv": lambda table, path: table.to_csv(path, index=False),
    "decimal commas": lambda table, path: table.to_csv(path, sep="\t", decimal=",", index=False),
    "no header": lambda table, path: table.to_csv(path, header=False, index=False),
    "second header": with_second_header,
    "xlsx": lambda table, path: table.to_excel(path.open("wb"), index=False, engine="openpyxl"),
    "parquet": lambda table, path: table.to_parquet(path, index=False),
    "spss": lambda table, path: pyreadstat.write_sav(table, path, variable_value_labels=LABELS),
    "stata": as_stata,
    "arff": as_arff,
    "rds": as_rds,
    "long": as_long,
    "transposed": lambda table, path: table.rename(index="s{}".format).T.to_csv(path),
}
FAMILIES = {"mixed": survey, "gaussian": numbers, "poisson": numbers}
CASES = [("mixed", name) for name in list(WRITERS)[:-1]]
CASES += [(family, name) for family in ("gaussian", "poisson") for name in ("csv", "no header", "long", "transposed")]


def predicted(path, *flags, model="out"):
    assert main(["predict", model, str(path), "--out", "p.csv", *flags]) == 0
    return pd.read_csv("p.csv")


@pytest.mark.parametrize("family, layout", CASES)
@pytest.mark.parametrize("seed", range(2))
def test_any_subset_gets_the_lines_that_it_gets_within_the_whole(family, layout, seed):
    rng, write = np.random.default_rng(seed), WRITERS[layout]
    write(table := FAMILIES[family](rng), Path("all"))
    flags = ["--means", "2", "--variances", "1"] * (family == "gaussian") + ["--transpose"] * (layout == "transposed")
    long = ["--long", "who", "variable", "value"] * (layout == "long")
    assert main(["fit", "all", "--family", family, "--rows", "2", "--out", "out", *flags, *long]) == 0
    whole = predicted("all", *long)
    assert whole["row"].tolist() == pd.read_csv("out/rows.csv")["row"].tolist() and len(whole) == N_ROWS
    compared = list(whole)[whole["row"].dtype.kind == "i" :]  # rows without names are numbered anew
    subsets = [rng.choice(N_ROWS, size, replace=False) for size in [1] * 8 + [2, 2, 2, 3, 3, 5, 9]]
    for rows in [*subsets, np.arange(1, 8), np.arange(2, 8)]:
        write(table.iloc[rows], Path("few"))
        alone = predicted("few", *long)
        pd.testing.assert_frame_equal(alone[compared], whole.iloc[rows][compared].reset_index(drop=True))


def test_an_answer_that_the_fit_never_saw(capsys):
    table = survey(np.random.default_rng(0))
    table.to_csv("all.csv", index=False)
    assert main(["fit", "all.csv", "--family", "mixed", "--rows", "2", "--out", "out"]) == 0
    table[:3].assign(view=np.nan).to_csv("gap.csv", index=False)
    table[:3].assign(view="Unsure", language="de").to_csv("new.csv", index=False)
    assert main(["predict", "out", "new.csv"]) == 2
    assert "make it missing: --missing=Unsure" in capsys.readouterr().err
    Path("mine.csv").write_text("column,missing\nview,Unsure\n")
    for remedy in (["--missing=Unsure"], ["--codebook", "mine.csv"]):
        pd.testing.assert_frame_equal(predicted("new.csv", *remedy), predicted("gap.csv"))


@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, pd.DataFrame.to_parquet])
@pytest.mark.parametrize("mixed", [True, False])
def test_a_model_from_python_reads_its_own_table(write, mixed):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"height": rng.normal(size=40), "swims": rng.random(40) < 0.5, "rides": rng.random(40) < 0.5})
    if mixed:
        table = table.assign(continent=rng.choice(["NA", "EU"], 40), band=pd.cut(table["height"], 3).map(str))
    model = MixedCoclustering(2, random_state=0) if mixed else ParameterWiseCoclustering(2, 1, 1, random_state=0)
    model.fit(table).save("model.npz")
    write(table, "table")
    found = predicted("table", model="model.npz")["probability"]
    np.testing.assert_allclose(found, model.predict_proba(table).max(axis=1), atol=1e-6)


def test_python_reads_new_rows_by_the_models_codebook():
    table = survey(np.random.default_rng(0))
    table.to_csv("all.csv", index=False)
    table[5:6].to_csv("few.csv", index=False)
    frame = read_matrix("all.csv", answers=True).frame
    model = MixedCoclustering(2, random_state=0).fit(frame)
    few = read_matrix("few.csv", answers=True, codebook=model.codebook_).frame
    np.testing.assert_allclose(model.predict_proba(few), model.predict_proba(frame)[5:6])
