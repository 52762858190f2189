"""The files of 10x Genomics and of AnnData."""

import h5py
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from numpy.testing import assert_array_equal
from scipy import io, sparse

from pwcoclust import read_matrix
from pwcoclust.codebook import column_labels

FILES = ROOT / "tests/data/files"
COUNTS = np.random.default_rng(0).poisson(3, (6, 12))
KINDS = ["Gene Expression"] * 4 + ["Antibody Capture"] * 2
IDS, SYMBOLS, CELLS = ([f"{start}{k}" for k in range(n)] for start, n in (("F", 6), ("S", 6), ("C", 12)))


def strings(texts):
    return np.array(texts, h5py.string_dtype())


def write_folder(folder, prefix=""):
    folder.mkdir(exist_ok=True, parents=True)
    io.mmwrite(folder / f"{prefix}matrix.mtx", sparse.coo_array(COUNTS))
    (folder / f"{prefix}features.tsv").write_text("\n".join(map("\t".join, zip(IDS, SYMBOLS, KINDS, strict=True))))
    (folder / f"{prefix}barcodes.tsv").write_text("\n".join(CELLS))


def write_hdf5(path):
    with h5py.File(path, "w") as root:
        group, matrix = root.create_group("matrix"), sparse.csc_array(COUNTS)
        group.update({key: getattr(matrix, key) for key in ("data", "indices", "indptr")})
        features = {"features/id": IDS, "features/name": SYMBOLS, "features/feature_type": KINDS, "barcodes": CELLS}
        group.update({key: strings(texts) for key, texts in features.items()})


@pytest.mark.parametrize("write", [write_folder, write_hdf5, lambda path: write_folder(path / "mm10")])
def test_the_genes_are_used_and_keep_their_symbols(tmp_path, write):
    write(path := tmp_path / "sample")
    as_stored = read_matrix(path, sparse=True)
    assert_array_equal(as_stored.frame.values.toarray(), COUNTS[:4])
    assert "--transpose" in as_stored.doubts[0] and "2 of 'Antibody Capture'" in as_stored.doubts[1]
    transposed = read_matrix(path, sparse=True, transpose=True)
    assert transposed.codebook["label"].tolist() == SYMBOLS[:4] and len(transposed.doubts) == 1
    for frame in (transposed.frame, as_stored.frame.T):
        assert column_labels(frame.attrs["codebook"], frame.columns) == SYMBOLS[:4]
    assert_array_equal(read_matrix(path, sheet="all").frame, COUNTS)
    assert_array_equal(read_matrix(path, sheet="Antibody Capture").frame, COUNTS[4:])


def test_a_folder_of_two_samples_names_both(tmp_path):
    write_folder(tmp_path, "GSM1_")
    write_folder(tmp_path, "GSM2_")
    assert "only 'GSM1_matrix.mtx', though the folder also holds 'GSM2_matrix.mtx'" in read_matrix(tmp_path).doubts[0]


def test_cell_ranger_2():
    frame = read_matrix(FILES / "tenx_v2.h5", transpose=True).frame
    with h5py.File(FILES / "tenx_v2.h5") as root:
        assert_array_equal(frame.to_numpy().ravel(), root["mm10/data"])
        assert column_labels(frame.attrs["codebook"], frame.columns) == root["mm10/gene_names"].asstr()[:].tolist()


@pytest.fixture
def h5ad(tmp_path):
    with h5py.File(tmp_path / "x.h5ad", "w") as root:
        root.update({"X": np.log1p(COUNTS.T), "layers/counts": COUNTS.T, "obs/depth": np.arange(12.0)})
        root.update({"obs/_index": strings(CELLS), "var/_index": strings(IDS), "var/gene_symbols": strings(SYMBOLS)})
        root.update({"obs/batch/codes": [0, 1, -1] * 4, "obs/batch/categories": strings(["old", "new"])})
        root["obs"].attrs["_index"] = root["var"].attrs["_index"] = "_index"
    return tmp_path / "x.h5ad"


def test_a_count_model_is_pointed_to_the_counts(h5ad):
    assert "--sheet counts" in read_matrix(h5ad, sparse=True).doubts[0]
    assert read_matrix(h5ad).doubts == read_matrix(h5ad, sparse=True, sheet="counts").doubts == []


def test_obs_describes_the_cells_and_var_labels_the_genes(h5ad):
    reading = read_matrix(h5ad, describe=["batch", "depth"], skip_rows=[1])
    batch = pd.Categorical(["old", "new", None] * 4, ["old", "new"])
    pd.testing.assert_frame_equal(
        reading.described, pd.DataFrame({"batch": batch, "depth": np.arange(12.0)}, CELLS)[1:]
    )
    assert column_labels(reading.frame.attrs["codebook"], IDS) == SYMBOLS
    again = read_matrix(h5ad, codebook=reading.codebook, skip_rows=[1])
    pd.testing.assert_frame_equal(again.described, reading.described)
    with pytest.raises(ValueError, match="'bach' is neither a gene nor a column of obs, which has 'batch'"):
        read_matrix(h5ad, describe="bach")


def test_the_layout_of_anndata_0_14():
    reading = read_matrix(FILES / "v014.h5ad", sheet="counts", describe="k")
    with h5py.File(FILES / "v014.h5ad") as root:
        assert_array_equal(reading.frame, root["layers/item_0"])
        assert list(reading.frame) == root["var/column_0"].asstr()[:].tolist()
        assert_array_equal(reading.described["k"].cat.codes, root["obs/column_1/codes"])


def test_a_missing_gene_name_is_not_another_genes():
    assert list(read_matrix(FILES / "cat_na_name.h5ad").frame) == ["A", "", "C", "D", "E"]


@pytest.mark.parametrize("entry", ["2 2 1.234.567", "2 2 2 7", "2  2 2 7", "2 2 1e2e3", "2 2 1e2.5", "2 2 3-4", "2 2"])
def test_every_line_of_matrix_market_is_checked(tmp_path, entry):
    (tmp_path / "m.mtx").write_text(f"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n{entry}\n")
    with pytest.raises(ValueError, match="line 4"):
        read_matrix(tmp_path / "m.mtx")
