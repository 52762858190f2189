"""Formats with a signature. Each is a short adapter from a library to a DataFrame, whose columns may be of any type."""

import math
import re
import warnings
from collections.abc import Callable, Iterator
from importlib import import_module
from io import BytesIO
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd

from ..limits import check_cells
from .choices import pick
from .containers import check_bytes, head, unpacked

Part = str | int | None


def _library(name: str, kind: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        extra = "install the `formats` extra: pip install '.[formats]' in pwcoclust's folder"
        raise ValueError(f"reading {kind} needs {name.split('.')[0]}; {extra}") from None


def _frame(matrix: Any, rows: Any = None, columns: Any = None) -> pd.DataFrame:
    if len(matrix.shape) != 2 or matrix.dtype.kind not in "fiub":
        raise ValueError(
            f"the array must be a matrix of real numbers, not {len(matrix.shape)}-dimensional {matrix.dtype}"
        )
    check_cells(math.prod(map(int, matrix.shape)), "the matrix")
    if hasattr(matrix, "check_format"):  # a damaged index would write outside the dense array
        matrix.check_format()
    if isinstance(matrix, np.ma.MaskedArray):
        matrix = np.ma.filled(matrix.astype(float), np.nan)
    return pd.DataFrame(
        matrix.toarray() if hasattr(matrix, "toarray") else np.asarray(matrix), rows, columns, copy=False
    )


def _npy(file: IO[bytes], path: Path, part: Part, notes: list[str]) -> pd.DataFrame:
    npy = np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    check_cells(math.prod(shape), "the array")
    file.seek(0)
    notes.append(f"a NumPy array of {dtype}")
    return _frame(np.load(file, allow_pickle=False))


def _tenx_names(path: Path, kinds: tuple[str, ...], length: int, notes: list[str]) -> list[str] | None:
    """The first field of each line of a file such as barcodes.tsv.gz, with the same prefix as the matrix."""
    prefix = re.sub(r"(matrix)?\.mtx.*", "", path.name)
    candidates = (
        f"{start}{kind}.tsv{end}" for start in (prefix, f"{prefix}_") for kind in kinds for end in ("", ".gz")
    )
    if (found := next(filter(Path.is_file, map(path.with_name, candidates)), None)) is None:
        return None
    with unpacked(found, []) as file:
        names = [line.split("\t")[0] for line in file.read().decode("utf-8-sig", "replace").splitlines() if line]
    if len(names) != length:
        raise ValueError(f"{found.name} has {len(names):,} names, but the matrix needs {length:,}")
    notes.append(f"names from {found.name}")
    return names


def _matrix_market(file: IO[bytes], path: Path, part: Part, notes: list[str]) -> pd.DataFrame:
    from scipy.io import mminfo, mmread

    check_bytes(file.seek(0, 2))
    content = head(file, -1) + b"\n"  # SciPy's parser can crash on a last line that has no end
    n, p, n_entries, *_ = mminfo(BytesIO(content))
    check_cells(max(n * p, n_entries), "the matrix")
    notes.append("a Matrix Market file; absent cells are zeros")
    names = _tenx_names(path, ("features", "genes"), n, notes), _tenx_names(path, ("barcodes",), p, notes)
    return _frame(mmread(BytesIO(content)), *names)


def _parquet(file: IO[bytes], path: Path, part: Part, notes: list[str]) -> pd.DataFrame:
    table = _library("pyarrow.parquet", "Parquet").ParquetFile(file)
    check_cells(table.metadata.num_rows * table.metadata.num_columns, "the table")
    notes.append("a Parquet file")
    return table.read(use_threads=False, use_pandas_metadata=True).to_pandas(use_threads=False)


def _r_matrices(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Matrices and data frames, also inside lists."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _r_matrices(f"{name}${key}" if name else str(key), inner)
    elif (
        hasattr(value, "Dim")
        or isinstance(value, pd.DataFrame)
        or (getattr(value, "ndim", 0) == 2 and value.dtype.kind in "fiub")
    ):
        yield name or "object", value


def r_objects(file: IO[bytes]) -> Any:
    rdata = _library("rdata", "R files")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of classes that it leaves as plain values
        extension = ".rda" if head(file).startswith(b"RD") else ".rds"
        return rdata.conversion.convert(
            rdata.parser.parse_data(file.read(), extension=extension), default_encoding="utf-8"
        )


def _r(file: IO[bytes], path: Path, part: Part, notes: list[str]) -> pd.DataFrame:
    found = dict(_r_matrices("", r_objects(file)))
    sizes = {
        name: math.prod(map(int, value.shape if hasattr(value, "shape") else value.Dim))
        for name, value in found.items()
    }
    value = found[pick(sizes, part, "R object", notes)]
    if isinstance(value, pd.DataFrame):
        return value
    if hasattr(value, "Dim"):
        from scipy.sparse import csc_array

        if "dgCMatrix" not in getattr(value, "class", ()):
            raise ValueError("of the Matrix package's classes, only dgCMatrix is read")
        return _frame(csc_array((value.x, value.i, value.p), shape=tuple(value.Dim)), *value.Dimnames)
    names = [value.indexes.get(axis) for axis in value.dims] if hasattr(value, "dims") else []
    return _frame(value.values if names else value, *names)


def _matlab(file: IO[bytes], path: Path, part: Part, notes: list[str]) -> pd.DataFrame:
    from scipy.io import loadmat, whosmat

    not_numbers = ("char", "cell", "struct", "object", "function", "opaque")
    variables = whosmat(file)
    sizes = {name: math.prod(shape) for name, shape, kind in variables if len(shape) == 2 and kind not in not_numbers}
    name = pick(sizes, part, "MATLAB variable", notes)
    if unread := [other for other, *_ in variables if other not in sizes]:
        notes.append(f"not a numeric matrix, so not read: {', '.join(map(repr, unread[:8]))}")
        if part is None and min(next(shape for other, shape, _ in variables if other == name)) == 1:
            raise ValueError(f"{unread[0]!r} is not a plain numeric matrix, and {name!r} is only a vector")
    check_cells(sizes[name], "the matrix")
    matrix = loadmat(file, variable_names=[name])[name]
    return _frame(matrix)


def _h5ad_names(table: Any) -> Any:
    if not hasattr(table, "keys"):  # before anndata 0.7
        return table.fields(table.dtype.names[0])[:].astype(str)
    index = table[table.attrs["_index"]]
    return (index["values"] if hasattr(index, "keys") else index).asstr()[:]


def _h5ad_matrix(node: Any) -> Any:
    if not hasattr(node, "keys"):
        return node
    from scipy import sparse

    shape = tuple(map(int, node.attrs.get("shape", node.attrs.get("h5sparse_shape"))))
    check_cells(max(math.prod(shape), node["data"].size), "the matrix")
    by_column = "csc" in str(node.attrs.get("encoding-type", node.attrs.get("h5sparse_format")))
    return (sparse.csc_array if by_column else sparse.csr_array)(
        tuple(node[key][:] for key in ("data", "indices", "indptr")), shape
    )


def _hdf5(file: IO[bytes], path: Path, part: Part, notes: list[str]) -> pd.DataFrame:
    is_matlab = head(file).startswith(b"MATLAB")
    with _library("h5py", "h5ad and MATLAB 7.3 files").File(file, "r") as root:
        if is_matlab:
            numeric = (
                name for name, node in root.items() if getattr(node, "ndim", 0) == 2 and node.dtype.kind in "fiu"
            )
            sizes = {name: root[name].size for name in numeric if root[name].attrs.get("MATLAB_class") != b"char"}
            return _frame(root[pick(sizes, part, "MATLAB variable", notes)]).T
        if "obs" not in root or "var" not in root:
            kind = "a loom file" if "row_attrs" in root else "10x's HDF5" if "matrix/barcodes" in root else "HDF5"
            raise ValueError(f"it is {kind}, which pwcoclust does not read; save it as h5ad or Matrix Market")
        layers = {"X": "X"} if "X" in root else {}
        layers |= {name: f"layers/{name}" for name in root.get("layers", ())}
        node = root[layers[pick(dict.fromkeys(layers, 0), part, "h5ad layer", notes)]]
        return _frame(_h5ad_matrix(node), _h5ad_names(root["obs"]), _h5ad_names(root["var"]))


_ADAPTERS: dict[bytes, tuple[str, Callable[[IO[bytes], Path, Part, list[str]], pd.DataFrame]]] = {
    rb"\x93NUMPY": ("NumPy", _npy),
    rb"(?i)%%MatrixMarket": ("Matrix Market", _matrix_market),
    rb"PAR1[^ -~]": ("Parquet", _parquet),
    rb"RD[XA][23]\n|X\n\0\0\0[\2\3]|A\n[23]\n\d{6}\n": ("R", _r),
    rb"MATLAB 5\.0 MAT": ("MATLAB", _matlab),
    rb"\x89HDF\r\n|MATLAB 7\.3 MAT": ("HDF5", _hdf5),
}


def read_binary(file: IO[bytes], path: Path, part: Part, notes: list[str]) -> pd.DataFrame | None:
    """None if the file has none of the signatures."""
    for signature, (name, adapter) in _ADAPTERS.items():
        if re.match(signature, head(file)):
            if part is not None and adapter in (_npy, _matrix_market, _parquet):
                raise ValueError(f"--sheet does not apply to a {name} file")
            try:
                return adapter(file, path, part, notes)
            except Exception as error:  # the libraries raise every kind on a damaged file
                raise ValueError(f"{name} file: {str(error) or 'damaged or cut short'}") from None
    return None
