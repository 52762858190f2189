"""Sparse formats stay sparse, and files of several objects say what was passed over."""

import io
import json
import struct
import tracemalloc

import h5py
import numpy as np
import pytest
import rdata
from numpy.testing import assert_array_equal
from scipy import sparse
from scipy.io import mmwrite, savemat

from pwcoclust import read_matrix
from pwcoclust.reading import request

SMALL = sparse.csr_array([[1.0, 0, 2, 0], [0, 3, 0, 1], [4, 0, 0, 5]])
HUGE = sparse.csr_array(([1.0, 2, 3], ([0, 7, 39_999], [5, 29_999, 0])), (40_000, 30_000))  # 9.6 GB if dense


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file"


def names(prefix, count):
    return np.array([f"{prefix}{k}" for k in range(count)], h5py.string_dtype())


def parts(matrix):
    return {key: getattr(matrix, key) for key in ("data", "indices", "indptr")}


def write_bytes(save):
    def write(path, matrix):
        with path.open("wb") as file:
            save(file, matrix)

    return write


def write_h5ad(path, matrix):
    with h5py.File(path, "w") as root:
        root.create_group("X").update(parts(matrix))
        root["X"].attrs.update({"encoding-type": "csr_matrix", "shape": matrix.shape})
        root["obs/name"] = names("r", matrix.shape[0])
        root["var/name/categories"] = names("c", matrix.shape[1])[::-1]
        root["var/name/codes"] = np.arange(matrix.shape[1])[::-1]
        root["obs"].attrs["_index"] = root["var"].attrs["_index"] = "name"


def write_biom(path, matrix):
    with h5py.File(path, "w") as root:
        root.create_group("observation/matrix").update(parts(matrix))
        root["observation/ids"], root["sample/ids"] = names("r", matrix.shape[0]), names("c", matrix.shape[1])


def write_biom_json(path, matrix):
    cells, (n, p) = matrix.tocoo(), matrix.shape
    biom = {"format": "Biological Observation Matrix 1.0.0", "matrix_type": "sparse", "shape": [n, p]}
    biom |= {"rows": [{"id": name} for name in names("r", n)], "columns": [{"id": name} for name in names("c", p)]}
    path.write_text(json.dumps(biom | {"data": np.column_stack([*cells.coords, cells.data]).tolist()}))


def write_tenx_hdf5(path, matrix):
    with h5py.File(path, "w") as root:
        root.create_group("matrix").update(parts(matrix.tocsc()))
        root["matrix/features/id"], root["matrix/barcodes"] = names("r", matrix.shape[0]), names("c", matrix.shape[1])


def write_matlab_73(path, matrix):
    columns = matrix.tocsc()
    with h5py.File(path, "w", userblock_size=512) as root:
        root.create_group("x").update({"data": columns.data, "ir": columns.indices, "jc": columns.indptr})
        root["x"].attrs.update({"MATLAB_class": np.bytes_("double"), "MATLAB_sparse": matrix.shape[0]})
        root["title"] = np.ones((1, 60), np.uint32)
        root["title"].attrs.update({"MATLAB_class": np.bytes_("string"), "MATLAB_object_decode": 3})
        root.create_group("options").attrs["MATLAB_class"] = np.bytes_("struct")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def write_triplets(path, matrix):
    cells, (n, p) = matrix.tocoo(), matrix.shape
    rdata.write_rda(path, {"dtm": {"i": cells.row + 1, "j": cells.col + 1, "v": cells.data, "nrow": n, "ncol": p}})


def write_arff(path, matrix):
    lines = ["@relation r", *(f"@attribute c{k} numeric" for k in range(matrix.shape[1])), "@data"]
    for start, stop in zip(matrix.indptr, matrix.indptr[1:], strict=False):
        lines.append("{" + ", ".join(f"{matrix.indices[k]} {matrix.data[k]}" for k in range(start, stop)) + "}")
    path.write_text("\n".join(lines))


NAMED = [write_h5ad, write_biom, write_biom_json, write_tenx_hdf5]
WRITERS = {
    "mtx": write_bytes(mmwrite),
    "npz": write_bytes(sparse.save_npz),
    "matlab": write_bytes(lambda file, matrix: savemat(file, {"x": matrix})),
} | {write.__name__: write for write in (*NAMED, write_matlab_73, write_triplets, write_arff)}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_a_sparse_file_gives_the_same_matrix_either_way(path, write):
    write(path, SMALL)
    dense, stored = read_matrix(path).frame, read_matrix(path, sparse=True, transpose=True).frame
    assert_array_equal(dense, SMALL.toarray())
    assert_array_equal(stored.values.toarray(), SMALL.toarray().T)
    assert (list(stored.columns), list(stored.index)) == (list(dense.index), list(dense.columns))
    if write in NAMED:
        assert (list(dense.index), list(dense.columns)) == (["r0", "r1", "r2"], ["c0", "c1", "c2", "c3"])


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_nothing_dense_is_made(path, write):
    write(path, HUGE)
    with pytest.raises(ValueError, match=r"--family poisson.*sparse=True"):
        read_matrix(path)
    tracemalloc.start()
    frame = read_matrix(path, sparse=True).frame
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (frame.values != HUGE).nnz == 0
    assert peak < 100e6


def test_the_limit_counts_stored_cells(path, monkeypatch):
    WRITERS["mtx"](path, SMALL)
    monkeypatch.setattr(request, "MAX_STORED_CELLS", 5)
    with pytest.raises(ValueError, match="has 6 cells; the limit is 5"):
        read_matrix(path, sparse=True)


def test_options_apply_to_a_sparse_matrix(path):
    WRITERS["npz"](path, SMALL)
    frame = read_matrix(path, sparse=True, missing=[5], skip_rows=[2], skip_columns=[2]).frame
    assert_array_equal(frame.values.toarray(), [[1, 2, 0], [4, 0, np.nan]])
    assert read_matrix(path, missing=[0]).frame.isna().sum().sum() == 6


def test_a_dense_file_is_converted(path):
    path.write_text("id,a,b\nx,0,2\ny,NA,0\n")
    frame = read_matrix(path, sparse=True).frame
    assert_array_equal(frame.values.data, [2, np.nan])
    assert (list(frame.index), list(frame.columns)) == (["x", "y"], ["a", "b"])


@pytest.mark.parametrize("top", ["", "doc,word,n\n", "2,2,3\n"])
def test_absent_pairs_are_zeros_only_if_sparse(path, top):
    path.write_text(top + "1,1,4\n1,2,NA\n2,2,7\n")
    assert_array_equal(read_matrix(path, long=[1, 2, 3]).frame, [[4, np.nan], [np.nan, 7]])
    assert_array_equal(read_matrix(path, long=[1, 2, 3], sparse=True).frame.values.toarray(), [[4, np.nan], [0, 7]])


def test_a_huge_long_table(path):
    path.write_text("".join(f"d{k},w{k},2\n" for k in range(30_000)))
    assert read_matrix(path, long=[1, 2, 3], sparse=True).frame.values.diagonal().sum() == 60_000
    with pytest.raises(ValueError, match="sparse=True"):
        read_matrix(path, long=[1, 2, 3])


@pytest.mark.parametrize(
    "kind, text, value", [("real", "1.5D+02", 150), ("integer", "2.5", 2.5), ("real", "1,5", None)]
)
def test_matrix_market_values_are_never_cut(path, kind, text, value):
    path.write_text(f"%%MatrixMarket matrix coordinate {kind} general\n% made up\n2 2 2\n1 1 3\n2 2 {text}\n")
    if value is None:
        with pytest.raises(ValueError, match="line 5"):
            read_matrix(path)
    else:
        assert_array_equal(read_matrix(path).frame, [[3, 0], [0, value]])


def matlab_element(kind, content):
    return struct.pack("<II", kind, len(content)) + content + b"\0" * (-len(content) % 8)


def test_matlab_objects_are_named_and_never_read(path):
    write_matlab_73(path, SMALL)
    assert "not a numeric matrix, so not read: 'options', 'title'" in read_matrix(path).notes

    savemat(reference := io.BytesIO(), {"r": np.ones((6, 1), np.uint32)})
    flags = matlab_element(6, struct.pack("<II", 17, 0))  # 17 is the class of strings, tables and dates
    labels = b"".join(matlab_element(1, text) for text in (b"title", b"MCOS", b"string"))
    WRITERS["matlab"](path, SMALL)
    savemat(options := io.BytesIO(), {"options": {"k": 3}})
    title = matlab_element(14, flags + labels + reference.getvalue()[128:])
    path.write_bytes(path.read_bytes() + options.getvalue()[128:] + title)
    frame, notes = read_matrix(path)
    assert_array_equal(frame, SMALL.toarray())
    assert "not a numeric matrix, so not read: 'options', 'title'" in notes


def test_the_missing_value_of_r_raises_no_warning(path):
    values = np.arange(20.0).reshape(5, 4)
    values.view(np.uint64)[1, 2] = 0x7FF00000000007A2
    rdata.write_rds(path, values)
    assert (read_matrix(path).frame.to_numpy() + 1)[1, 3] == 8
