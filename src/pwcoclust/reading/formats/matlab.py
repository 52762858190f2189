"""MATLAB files. Only plain numeric variables are read, and all others are named."""

import math
from typing import IO, Any

import numpy as np
from scipy import sparse

from ...utils.limits import check_cells
from ..request import Request, listed
from ..table import Table, from_matrix
from ..unpacking import library

_INTEGERS = {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}
_NUMERIC_CLASSES = {"double", "single", "logical", "sparse", *_INTEGERS}


def _pick(shapes: dict[str, tuple[int, ...]], others: list[str], request: Request) -> str:
    name = request.pick({name: math.prod(shape) for name, shape in shapes.items()}, "MATLAB variable", others)
    if others and request.sheet is None and min(shapes[name]) == 1:  # the data are surely in one of the others
        raise ValueError(
            f"{name!r} is only a vector, and no plain numeric matrix is among {listed(others)}; "
            "in MATLAB, save the matrix as a variable of its own"
        )
    return name


def read_matlab(file: IO[bytes], request: Request) -> Table:
    from scipy.io import loadmat, whosmat
    from scipy.io.matlab import varmats_from_mat

    shapes, parts, others = {}, {}, []
    for name, part in varmats_from_mat(file):  # one at a time, so that a variable that SciPy cannot list stops nothing
        if not name:  # MATLAB's own store for the content of objects
            continue
        try:
            _, shape, kind = whosmat(part)[0]
        except TypeError:  # a string, table or date, whose name is in its first field
            others.append(loadmat(part)["None"][0][0].decode() if name == "None" else name)
            continue
        if len(shape) == 2 and kind in _NUMERIC_CLASSES:
            shapes[name], parts[name] = shape, (part, kind)
        else:
            others.append(name)
    name = _pick(shapes, others, request)
    part, kind = parts[name]
    if kind in ("sparse", "logical"):  # SciPy lists a sparse logical matrix as logical
        request.check_sparse_size(shapes[name], 0)
    else:
        check_cells(math.prod(shapes[name]), "the matrix")
    return from_matrix(loadmat(part)[name], request)


def _shape_73(node: Any) -> tuple[int, ...] | None:
    """None unless the variable is a numeric matrix. An object is stored as integers that only refer to it."""
    if "MATLAB_sparse" in node.attrs:
        return int(node.attrs["MATLAB_sparse"]), len(node["jc"]) - 1
    if "MATLAB_object_decode" in node.attrs or "MATLAB_empty" in node.attrs or getattr(node, "ndim", 0) != 2:
        return None
    kind = np.asarray(node.attrs.get("MATLAB_class", "double")).astype(str).item()
    return node.shape[::-1] if kind in _NUMERIC_CLASSES and node.dtype.kind in "fiu" else None


def read_matlab_73(file: IO[bytes], request: Request) -> Table:
    """Version 7.3 is HDF5, with each dense matrix transposed."""
    with library("h5py").File(file, "r") as root:
        found = {name: _shape_73(node) for name, node in root.items() if not name.startswith("#")}
        shapes = {name: shape for name, shape in found.items() if shape is not None}
        name = _pick(shapes, [other for other in found if other not in shapes], request)
        node = root[name]
        if "MATLAB_sparse" not in node.attrs:
            check_cells(node.size, "the matrix")
            return from_matrix(node[:].T, request)
        if "data" not in node:  # all zeros
            return from_matrix(sparse.coo_array(shapes[name]), request)
        request.check_sparse_size(shapes[name], node["data"].size)
        parts = node["data"][:], node["ir"][:].astype(np.int64), node["jc"][:].astype(np.int64)
        return from_matrix(sparse.csc_array(parts, shapes[name]), request)
