"""AnnData's h5ad files, in the layouts from before version 0.7 to that of 0.14."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ..request import Request, listed
from ..table import Table, from_frame, from_matrix

# The columns of `var` in which scanpy, CELLxGENE, Bioconductor and Monocle keep the genes' symbols.
_SYMBOLS = "gene_symbols", "gene_symbol", "feature_name", "symbol", "gene_name", "gene_names", "gene_short_name"
_JUDGED_CELLS = 20_000  # show whether a layer holds counts


class _Annotations(NamedTuple):
    """The table `obs` or `var`, not yet loaded."""

    names: Any
    columns: Mapping[str, Any]


def compressed_matrix(group: Any, shape: Any, by_column: bool, request: Request) -> Any:
    request.check_sparse_size(shape, group["data"].size)
    parts = group["data"][:], group["indices"][:], group["indptr"][:]
    return (sparse.csc_array if by_column else sparse.csr_array)(parts, tuple(map(int, shape)))


def _is_group(node: Any) -> bool:
    return hasattr(node, "keys")


def vector(node: Any) -> Any:
    """A column in any of anndata's encodings: plain, nullable or categorical."""
    if isinstance(node, np.ndarray):
        return np.char.decode(node, "utf-8") if node.dtype.kind == "S" else node
    if not _is_group(node):
        if "categories" in node.attrs:  # as version 0.7 wrote them
            return pd.Categorical.from_codes(node[:], vector(node.file[node.attrs["categories"]]))
        return node.asstr("utf-8")[:] if node.dtype.kind in "OS" else node[:]
    if "categories" in node:
        return pd.Categorical.from_codes(node["codes"][:], vector(node["categories"]), bool(node.attrs.get("ordered")))
    values = vector(node["values"])
    return np.where(node["mask"][:], None, values) if "mask" in node and node["mask"][:].any() else values


def _texts(node: Any) -> list[str]:
    """A name that is missing is empty."""
    cells = np.asarray(vector(node), object)
    return np.where(pd.isna(cells), "", cells).tolist()


def _layers(group: Any) -> dict[str, Any]:
    if "keys" in group and group["keys"].ndim == 1:  # version 0.14 lists the names apart
        return {name: group[f"item_{k}"] for k, name in enumerate(_texts(group["keys"]))}
    return dict(group.items())


def _annotations(node: Any) -> _Annotations:
    if not _is_group(node):  # before version 0.7
        records = node[:]
        first, *others = records.dtype.names
        return _Annotations(records[first], {name: records[name] for name in others})
    if "df:index" in node.attrs:
        columns = [(name, node[f"column_{k}"]) for k, name in enumerate(_texts(node["columns"]))]
        return _Annotations(columns.pop(int(np.ravel(node.attrs["df:index"])[0]))[1], dict(columns))
    index = node.attrs["_index"]
    return _Annotations(node[index], {name: own for name, own in node.items() if name not in (index, "__categories")})


def _holds_counts(matrix: Any) -> bool:
    stored = matrix["data"] if _is_group(matrix) else matrix
    cells = stored[: max(_JUDGED_CELLS // int(np.prod(stored.shape[1:]) or 1), 1)]
    cells = cells[cells == cells]
    return bool((cells >= 0).all() and (cells == cells.round()).all())


def _about_rows(obs: _Annotations, request: Request, genes: list[str]) -> Table | None:
    """The columns of `obs` that the user asked to have described."""
    asked = dict.fromkeys([*request.describe, *request.codebook.columns_with("describe")])
    if unknown := [key for key in request.describe if key not in obs.columns and key not in genes]:
        has = f"which has {listed(obs.columns, 30)}" if obs.columns else "which has none"
        raise ValueError(f"--describe: {unknown[0]!r} is neither a gene nor a column of obs, {has}")
    columns = {name: vector(obs.columns[name]) for name in asked if name in obs.columns}
    if columns and request.transpose:
        raise ValueError("the columns of obs describe the cells, which are the rows only without --transpose")
    return from_frame(pd.DataFrame(columns), request) if columns else None


def read_h5ad(root: Any, request: Request) -> Table:
    layers = {"X": root["X"]} if "X" in root else {}
    layers |= _layers(root["layers"]) if "layers" in root else {}
    has_raw = "raw/X" in root and "raw/var" in root and "raw" not in layers
    layers |= {"raw": root["raw/X"]} if has_raw else {}
    name = request.pick(dict.fromkeys(layers, 0), "h5ad layer")
    matrix = layers[name]
    if request.sparse and request.sheet is None and not _holds_counts(matrix):
        counts = [other for other, own in layers.items() if other != name and _holds_counts(own)]
        remedy = f"the layer {counts[0]!r} does (--sheet {counts[0]})" if counts else "no layer does (see --family)"
        request.doubt(f"{name!r} does not hold counts, but perhaps their logarithms; {remedy}")
    if _is_group(matrix):
        shape = matrix.attrs.get("shape", matrix.attrs.get("h5sparse_shape"))
        encoding = str(matrix.attrs.get("encoding-type", matrix.attrs.get("h5sparse_format")))
        matrix = compressed_matrix(matrix, shape, "csc" in encoding, request)

    obs, var = _annotations(root["obs"]), _annotations(root["raw/var" if has_raw and name == "raw" else "var"])
    table = from_matrix(matrix, request, _texts(obs.names), _texts(var.names))
    by_lower_case = {key.lower(): own for key, own in var.columns.items()}
    if symbols := next((key for key in _SYMBOLS if key in by_lower_case), None):
        table.labels = list(map(str, _texts(by_lower_case[symbols])))
    if "feature_types" in var.columns and len(kinds := Counter(_texts(var.columns["feature_types"]))) > 1:
        found = " and ".join(f"{count:,} of {kind!r}" for kind, count in kinds.items())
        request.doubt(f"the features are {found}, and all are used (the role 'skip' in the codebook leaves some out)")
    table.about_rows = _about_rows(obs, request, table.column_names or [])
    return table
