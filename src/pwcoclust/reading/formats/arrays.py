"""NumPy's npy and npz files, and SciPy's sparse matrices in npz files."""

import math
import zipfile
from typing import IO

import numpy as np
from scipy import sparse

from ...utils.limits import check_cells
from ..request import Request
from ..table import Table, from_matrix


def _header(file: IO[bytes]) -> tuple[tuple[int, ...], np.dtype]:
    """An array's shape and type, without loading it."""
    npy = np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    return shape, dtype


def read_npy(file: IO[bytes], request: Request) -> Table:
    shape, dtype = _header(file)
    check_cells(math.prod(shape), "the array")
    file.seek(0)
    request.notes.append(f"a NumPy array of {dtype}")
    return from_matrix(np.load(file, allow_pickle=False), request)


def read_npz(file: IO[bytes], request: Request) -> Table:
    with zipfile.ZipFile(file) as archive:
        members = [name for name in archive.namelist() if name.endswith(".npy") and not name.startswith("__MACOSX/")]
        headers = {name.removesuffix(".npy"): _header(archive.open(name)) for name in members}
        if not {"format", "shape", "data"} <= headers.keys():
            sizes = {
                name: math.prod(shape)
                for name, (shape, dtype) in headers.items()
                if len(shape) == 2 and dtype.kind in "fiub"
            }
            name = request.pick(sizes, "array", [other for other in headers if other not in sizes])
            return read_npy(archive.open(f"{name}.npy"), request)
        for shape, _ in headers.values():
            check_cells(math.prod(shape), "an array in it")
        request.check_sparse_size(np.load(archive.open("shape.npy")), math.prod(headers["data"][0]))
    file.seek(0)
    request.notes.append("a SciPy sparse matrix")
    return from_matrix(sparse.load_npz(file), request)
