"""The field's files: what is not data in them, and their formats."""

import gzip
import re
import shlex
import sys
from decimal import Decimal

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
from conftest import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import io, sparse

from pwcoclust import read_matrix
from pwcoclust.cli.arguments import build_parser
from pwcoclust.datasets.matrices import load
from pwcoclust.reading.text import body, decoding, layout

FILES = ROOT / "tests/data/files"
CLEAN = pd.read_csv(FILES / "clean.csv", index_col=0).astype(float).rename_axis(None)


def said(path, **options):
    try:
        return "\n".join(read_matrix(path, **options).notes)
    except ValueError as error:
        return str(error)


def follow(path, flag):
    """Read with the flag that the reader suggested, as pasted into the command."""
    words = {"--long": 3}.get(flag, 1)
    suggestion = re.search(rf"{flag}(?: (?:'[^']*'|[^\s;)]+)){{{words}}}", said(path))[0]
    found = build_parser().parse_args(["fit", "x", "--out", "y", *shlex.split(suggestion)])
    return read_matrix(path, long=found.long, skip_columns=found.skip_columns, skip_rows=found.skip_rows).frame


@pytest.mark.parametrize("file, expected", pd.read_csv(FILES / "expected.csv").to_numpy().tolist())
def test_cases(file, expected):
    word = expected.removeprefix("message: ")
    if word == "formula":
        assert word in said(FILES / file)
        assert_array_equal(read_matrix(FILES / file, skip_columns="s2").frame, CLEAN.drop(columns="s2"))
    else:
        assert_array_equal(read_matrix(FILES / file).frame if word == "matrix" else follow(FILES / file, word), CLEAN)


@pytest.mark.parametrize(
    "frame, flag",
    [
        (CLEAN.assign(**{"net gain": ["(12.5)", *range(7)]}), "--skip-column"),
        (CLEAN.assign(Target=[0, 1] * 4), "--skip-column"),
        (CLEAN.assign(depth=1e6 + CLEAN["s1"]), "--skip-column"),
        (pd.concat([CLEAN[:3], CLEAN[:1].set_axis(["reads"]) * 1e5, CLEAN[3:]]), "--skip-rows"),
    ],
)
def test_the_suggested_flag_works(tmp_path, frame, flag):
    frame.to_csv(path := tmp_path / "x.csv")
    assert "--missing" not in said(path)
    assert_array_equal(follow(path, flag), CLEAN)


def test_long_tables(tmp_path):
    cells = CLEAN.stack().rename_axis(["gene", "sample"]).reset_index(name="value")
    cells[:-1].to_parquet(tmp_path / "x.parquet")
    cells[:-1].to_csv(tmp_path / "x.csv", header=False, index=False)
    for file in ("x.parquet", "x.csv"):
        pd.testing.assert_frame_equal(
            follow(tmp_path / file, "--long"), CLEAN.mask(CLEAN.eq(13) & (CLEAN.index == "geneH")[:, None])
        )
    pd.concat([cells, cells[5:6]]).to_csv(tmp_path / "x.csv", index=False)
    assert "('geneB', 's2') is repeated, on rows 7 and 34" in said(tmp_path / "x.csv", long=("gene", "sample", "value"))


def write_h5ad(path, by_row):
    with h5py.File(path, "w") as root:
        for name, names in (("obs", CLEAN.index), ("var", CLEAN.columns)):
            root.create_group(name).attrs["_index"] = "_index"
            root[name]["_index"] = np.array(names, h5py.string_dtype())
        if by_row is None:
            root["X"] = CLEAN.to_numpy()
            return
        matrix, group = (sparse.csr_array if by_row else sparse.csc_array)(CLEAN.to_numpy()), root.create_group("X")
        group.attrs.update({"encoding-type": f"{matrix.format}_matrix", "shape": CLEAN.shape})
        group.update({key: getattr(matrix, key) for key in ("data", "indices", "indptr")})


def write_tenx(path):
    path.mkdir()
    with gzip.open(path / "matrix.mtx.gz", "wb") as file:
        io.mmwrite(file, sparse.coo_array(CLEAN.to_numpy()))
    (path / "features.tsv").write_text("".join(f"{name}\tsymbol\tGene Expression\n" for name in CLEAN.index))
    (path / "barcodes.tsv.gz").write_bytes(gzip.compress("\n".join(CLEAN.columns).encode()))


def write_gct(path):
    described = CLEAN.rename_axis("Name").assign(Description=7)[["Description", *CLEAN]]
    path.write_text("#1.2\n8\t4\n" + described.to_csv(sep="\t"))


FOR_R = CLEAN.set_axis(CLEAN.index.astype(object)).set_axis(CLEAN.columns.astype(object), axis=1)
WRITERS = {
    "h5ad dense": lambda path: write_h5ad(path, None),
    "h5ad csr": lambda path: write_h5ad(path, True),
    "h5ad csc": lambda path: write_h5ad(path, False),
    "10x": write_tenx,
    "gct": write_gct,
    "parquet": lambda path: CLEAN.reset_index(names="gene").assign(kind="a").to_parquet(path),
    "rds": lambda path: rdata.write_rds(path, FOR_R),
    "rdata": lambda path: rdata.write_rda(path, {"small": np.ones((2, 2)), "counts": FOR_R}, compression="xz"),
    "three headers": lambda path: CLEAN.set_axis(
        pd.MultiIndex.from_arrays([list("aabb"), [1, 2, 1, 2], CLEAN.columns]), axis=1
    ).to_csv(path),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_formats_keep_values_and_names(tmp_path, write):
    write(tmp_path / "file")
    pd.testing.assert_frame_equal(read_matrix(tmp_path / "file").frame, CLEAN)


def test_matlab_and_sparse_arff(tmp_path):
    io.savemat(tmp_path / "x.mat", {"y": np.ones((8, 1)), "x": sparse.csc_array(CLEAN.to_numpy()), "note": "words"})
    assert_array_equal(read_matrix(tmp_path / "x.mat").frame, CLEAN)
    assert read_matrix(tmp_path / "x.mat", sheet="y").frame.shape == (8, 1)
    head = "% made up\n@RELATION r\n@attribute 'a b' real\n@attribute k {1,2}\n@attribute c real\n@data\n"
    (tmp_path / "x.arff").write_text(head + "{0 1.5, 1 2}\n?,1,3\n{2 4}\n")
    assert_array_equal(read_matrix(tmp_path / "x.arff").frame, [[1.5, 0], [np.nan, 3], [0, 4]])


@pytest.mark.parametrize(
    "content, message",
    [
        (b"%%MatrixMarket matrix coordinate real general\n1000000 1000000 1\n1 1 2\n", "limit"),
        (b"%%MatrixMarket matrix coordinate real general\n3 3 4\n1 1 2\n", "Matrix Market"),
        ((FILES / "frame.parquet").read_bytes()[:-30], "Parquet"),
        (b"#1.2\n3\t2\nName\tDescription\ta\tb\nx\tna\t1\t2\ny\tna\t3\t5\n", "cut short"),
        (b"%PDF-1.7 1 2\n3 4\n", "a PDF"),
        (b"$FL2@(#) IBM", "SPSS"),
        (b"<!DOCTYPE html>\n<p>1,2", "HTML"),
    ],
)
def test_refusals(tmp_path, content, message):
    (tmp_path / "x").write_bytes(content)
    with pytest.raises(ValueError, match=message):
        read_matrix(tmp_path / "x")


def test_a_missing_library_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "[formats]" in said(FILES / "frame.parquet")


def test_spaces_get_the_early_size_check(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_TABLE_CELLS", 100)
    (tmp_path / "x").write_text(("1  " * 50 + "\n") * 3)
    assert "the table so far" in said(tmp_path / "x")


def test_a_hidden_sheet_can_still_be_asked_for():
    hidden = next(
        sheet for sheet in openpyxl.load_workbook(FILES / "hidden_sheet.xlsx") if sheet.sheet_state != "visible"
    )
    assert read_matrix(FILES / "hidden_sheet.xlsx", sheet=hidden.title).frame.size > CLEAN.size


@settings(max_examples=120)
@given(st.integers(0, 10**6))
def test_a_random_matrix_in_a_random_layout_reads_back_exactly(tmp_path_factory, seed):
    """Sample and batches are shrunk, so that most rows take the compiled path."""
    rng, path = np.random.default_rng(seed), tmp_path_factory.getbasetemp() / "layout"
    x = rng.normal(size=(rng.integers(14, 50), rng.integers(3, 9))) * 10.0 ** rng.integers(-8, 8)
    x[1:][rng.random(x[1:].shape) < 0.05] = np.nan
    frame = pd.DataFrame(x, [f"gene {i}" + ",x" * (i % 7 == 6) for i in range(len(x))]).add_prefix("s")
    written = frame.copy()
    for name in ("note", "kind")[: rng.integers(3)]:
        written.insert(rng.integers(written.shape[1] + 1), name, "some words")
    sep, decimal = rng.choice([",.", ";,", "\t.", "\t,", "|."])
    options = {"na_rep": rng.choice(["", "NA", "n/a", "?"]), "lineterminator": rng.choice(["\n", "\r\n"])}
    options |= {"quoting": rng.choice([0, 1, 2]).item() if decimal == "." else 0, "index_label": rng.choice(["", "id"])}
    written.to_csv(path, sep=sep, decimal=decimal, compression=rng.choice([None, "gzip", "bz2"]), **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(layout, "_SAMPLE_CELLS", 10)
        patch.setattr(body, "_BATCH_CELLS", 1)
        patch.setattr(body, "_BATCH_ROWS", 9)
        pd.testing.assert_frame_equal(read_matrix(path).frame, frame, check_exact=True)


@pytest.mark.parametrize("cell, message", [("oops", "row 3002, column 3"), ("TRUE", "row 3002"), ("1,2", "13 fields")])
def test_a_fault_deep_in_the_body_is_placed(tmp_path, cell, message):
    lines = [",".join("abcdefghijkl"), *[",".join(["1.5"] * 12)] * 3100]
    lines[3001] = ",".join(["1.5", "1.5", cell, *["1.5"] * 9])
    (tmp_path / "x").write_text("\n".join(lines))
    assert message in said(tmp_path / "x")


def test_the_workflow_finds_classes_in_any_format(tmp_path):
    (tmp_path / "classes.csv").write_text("".join(f"{name},{k % 2}\n" for k, name in enumerate(CLEAN.index)))
    for file, classes in (("classes.arff", {"column": "class"}), ("frame.parquet", {"file": tmp_path / "classes.csv"})):
        found = load(FILES / file, {}, classes)
        assert_array_equal(found["x"], CLEAN)
        assert list(found["classes"]) == ["0", "1"] * 4


COUNTS = np.random.default_rng(0).poisson(50, (30, 4))
GENES = [f"g{k}" for k in range(30)]


@pytest.mark.parametrize(
    "frame, options",
    [
        (pd.DataFrame(COUNTS, pd.Index(GENES, name="gene"), ["neg", "pos", "start", "length"]), {}),
        (pd.DataFrame(COUNTS, ["AID", "ambiguous", *GENES[2:]], list("abcd")), {}),
        (pd.DataFrame(COUNTS[:, :3], pd.date_range("2020", periods=30, name="date"), list("abc")), {}),
        (pd.DataFrame(COUNTS, columns=["age", "score", "errors", "reaction_time"]), {"index": False}),
        (pd.DataFrame(COUNTS, pd.RangeIndex(30, name="id"), ["a", "b", "c", "time"]), {}),
        (pd.DataFrame(COUNTS[:, :2], GENES), {"header": False}),
        (pd.DataFrame(np.c_[np.arange(30) * 1.37, COUNTS], columns=["age", *"abcd"]), {"index": False}),
        (
            pd.DataFrame(
                COUNTS,
                pd.Index(GENES, name="symbol"),
                pd.MultiIndex.from_product([["a", "b"], [0.5, 5]], names=["cond", "conc"]),
            ),
            {},
        ),
    ],
)
def test_ordinary_matrices_are_read_whole(tmp_path, frame, options):
    frame.to_csv(tmp_path / "x.csv", **options)
    assert_array_equal(read_matrix(tmp_path / "x.csv").frame, frame)


@pytest.mark.parametrize(
    "write",
    [
        lambda cells, path: cells.assign(batch="one").to_csv(path, index=False),
        lambda cells, path: cells.assign(sample=np.tile([0.5, 1.5, 2.5, 5], 8)).to_csv(path, index=False),
        lambda cells, path: cells[::-1].to_csv(path),
        lambda cells, path: path.write_text(
            "".join(f"{k // 4}::{k % 4}::{v}::97830076{k % 9}\n" for k, v in enumerate(cells["value"]))
        ),
    ],
)
def test_long_tables_in_other_shapes(tmp_path, write):
    write(CLEAN.stack().rename_axis(["gene", "sample"]).reset_index(name="value"), tmp_path / "x")
    assert_array_equal(follow(tmp_path / "x", "--long").sort_index().sort_index(axis=1), CLEAN)


def test_parquets_decimals_and_booleans_with_gaps_are_numbers(tmp_path):
    pd.DataFrame({"a": [Decimal("1.5"), Decimal(2)], "b": [True, None]}).to_parquet(tmp_path / "x")
    assert_array_equal(read_matrix(tmp_path / "x").frame, [[1.5, 1], [2, np.nan]])
