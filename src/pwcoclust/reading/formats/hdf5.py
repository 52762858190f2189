"""Count matrices with their names: h5ad, 10x Genomics' HDF5, and BIOM, whose first version is JSON."""

import json
import math
from dataclasses import replace
from typing import IO, Any

import numpy as np
from scipy import sparse

from ..request import Request
from ..table import Table, from_matrix
from ..unpacking import check_bytes, head, library
from .h5ad import compressed_matrix, read_h5ad, vector
from .tenx import with_features

_BIOM_NOTE = "a BIOM table, with observations as rows (--transpose makes the samples the rows)"


def _read_tenx(group: Any, ids: str, symbols: str, request: Request) -> Table:
    request.notes.append("10x's HDF5")
    rows, columns = vector(group[ids]), vector(group["barcodes"])
    table = from_matrix(compressed_matrix(group, (len(rows), len(columns)), True, request), request, rows, columns)
    names: list[str] = vector(group[symbols]).tolist() if symbols in group else []
    kinds: list[str] = vector(group["features/feature_type"]).tolist() if "features/feature_type" in group else []
    return with_features(table, names, kinds, request)


def read_hdf5(file: IO[bytes], request: Request) -> Table:
    with library("h5py").File(file, "r") as root:
        if "obs" in root and "var" in root:
            return read_h5ad(root, request)
        if "observation/matrix" in root and "sample/ids" in root:
            request.notes.append(_BIOM_NOTE)
            rows, columns = vector(root["observation/ids"]), vector(root["sample/ids"])
            matrix = compressed_matrix(root["observation/matrix"], (len(rows), len(columns)), False, request)
            return from_matrix(matrix, request, rows, columns)
        if "matrix/barcodes" in root and "matrix/features/id" in root:
            return _read_tenx(root["matrix"], "features/id", "features/name", request)
        if genomes := [
            name for name in root if f"{name}/genes" in root and f"{name}/barcodes" in root
        ]:  # Cell Ranger 2
            genome = request.pick({name: math.prod(root[name]["data"].shape) for name in genomes}, "genome")
            return _read_tenx(root[genome], "genes", "gene_names", replace(request, sheet=None))
        kind = "a loom file" if "row_attrs" in root else "HDF5 of an unknown layout"
        raise ValueError(f"it is {kind}, which pwcoclust does not read; save it as h5ad or Matrix Market")


def read_biom_json(file: IO[bytes], request: Request) -> Table:
    check_bytes(file.seek(0, 2))
    biom = json.loads(head(file, -1))
    request.notes.append(_BIOM_NOTE)
    matrix: Any = np.array(biom["data"], float)
    if biom["matrix_type"] == "sparse":
        i, j, values = matrix.reshape(-1, 3).T
        matrix = sparse.coo_array((values, (i.astype(int), j.astype(int))), tuple(biom["shape"]))
    return from_matrix(matrix, request, [row["id"] for row in biom["rows"]], [each["id"] for each in biom["columns"]])
