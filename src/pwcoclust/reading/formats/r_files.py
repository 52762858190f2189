"""RDS and RData files: matrices and data frames, also inside lists, environments and S4 objects."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import IO, Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..request import Request, listed
from ..table import Table, from_frame, from_matrix
from .data_frames import declare
from .r_parsing import RNode, as_floats, parse_r

_DEEPEST = 8  # levels of nesting that are searched; an environment may contain itself
_SECONDS_IN_A_DAY = 86_400
_NUMBERS = "LGL", "INT", "REAL"
_TRIPLETS = {"i", "j", "v", "nrow", "ncol"}  # of slam and tm
_PACKED_CLASSES = {"bit", "bitwhich", "float32"}  # whose stored numbers are not their values


def _is_vector(node: RNode) -> bool:
    return node.kind in (*_NUMBERS, "STR") and _PACKED_CLASSES.isdisjoint(node.classes)


def _cells(node: RNode) -> Any:
    """A vector's cells, as its class means them."""
    values, classes = node.values(), node.classes
    if node.kind == "STR":
        return np.array(values, object)
    if "factor" in classes:
        places, levels = pd.factorize(np.array(node.attribute("levels"), object))  # NA may be a level
        codes = np.append(places, -1)[np.ma.filled(values, 0) - 1]
        return pd.Categorical.from_codes(codes, levels.tolist(), ordered="ordered" in classes)
    if "integer64" in classes:  # its bits are kept in doubles
        whole = values.view(np.int64)
        return pd.arrays.IntegerArray(whole, whole == np.iinfo(np.int64).min)
    if "Date" in classes or "POSIXct" in classes:
        seconds = as_floats(values) * (_SECONDS_IN_A_DAY if "Date" in classes else 1)
        return pd.to_datetime(seconds, unit="s", errors="coerce")
    return as_floats(values) if node.kind == "REAL" or np.ma.is_masked(values) else np.asarray(values)


def _row_names(frame: RNode) -> pd.Index:
    names = frame.attribute("row.names")
    if np.ma.is_masked(names):  # R stores 1:n as NA and -n
        return pd.RangeIndex(1, abs(int(names[1])) + 1)
    return pd.Index(names)


def _dimnames(node: RNode | None) -> list[Any]:
    sides = [side.values() if side.kind == "STR" else None for _, side in node.members()] if node else []
    return [[name or "" for name in side] if side else None for side in sides or [None, None]]


def _columns(frame: RNode, prefix: str = "") -> Iterator[tuple[str, RNode, Any]]:
    """Each column's name, node and cells, which are None if they cannot be converted faithfully.

    A column that is itself a matrix or a data frame gives a column for each of its own.
    """
    n_rows = len(_row_names(frame))
    for name, node in frame.members():
        name, shape = prefix + name, node.attribute("dim")
        if "data.frame" in node.classes:
            yield from _columns(node, f"{name}.")
        elif _is_vector(node) and len(node.parsed.value) == n_rows:
            yield name, node, _cells(node)
        elif _is_vector(node) and len(shape) == 2 and shape[0] == n_rows:
            cells, inner = _cells(node), _dimnames(node.attributes.get("dimnames"))[1] or range(1, shape[1] + 1)
            for k, own in enumerate(inner):
                yield f"{name}.{own}", node, cells[k * n_rows : (k + 1) * n_rows]
        else:
            yield name, node, None


def _as_frame(node: RNode, columns: list[tuple[str, RNode, Any]]) -> pd.DataFrame:
    index = _row_names(node)
    cells = {k: np.full(len(index), np.nan) if own is None else own for k, (_, _, own) in enumerate(columns)}
    return pd.DataFrame(cells, pd.RangeIndex(len(index))).set_axis(index).set_axis([c[0] for c in columns], axis=1)


def _frame_table(node: RNode, request: Request) -> Table:
    columns = list(_columns(node))
    table = from_frame(_as_frame(node, columns), request)
    table.not_data = {k for k, (_, _, cells) in enumerate(columns) if cells is None}
    if table.not_data:
        request.doubt(
            f"left out the column(s) {listed(map(table.name, sorted(table.not_data)), 8)}, which hold lists or other "
            "objects (in R, make them plain vectors if they are data)"
        )
    labels = ["".join(filter(None, own.attribute("label")[:1])) if _has_label(own) else "" for _, own, _ in columns]
    table.labels = labels if any(labels) else None
    for k, (_, own, cells) in enumerate(columns):  # as haven keeps what SPSS and Stata declare
        if (
            cells is not None
            and "factor" not in own.classes
            and {"labels", "na_values", "na_range"} & {*own.attributes}
        ):
            codes = own.attributes.get("labels")
            value_labels = dict(zip(_cells(codes).tolist(), codes.attribute("names"), strict=False)) if codes else {}
            missing = [(code, code) for code in list(own.attribute("na_values"))]
            missing += [tuple(own.attribute("na_range"))] if "na_range" in own.attributes else []
            declare(table, k, value_labels, missing)
    return table


def _has_label(node: RNode) -> bool:
    return "label" in node.attributes and node.attributes["label"].kind == "STR"


def _shape(node: RNode, with_words: bool) -> tuple[int, ...] | None:
    """None unless the object is a matrix or a data frame."""
    if node.kind == "VEC" and "data.frame" in node.classes:
        return len(_row_names(node)), len(node.parsed.value)
    if node.kind == "S4" and len(shape := node.attribute("Dim")) == 2:  # the Matrix package's classes
        return tuple(map(int, shape))
    if node.kind == "VEC" and set(node.attribute("names")) >= _TRIPLETS:
        parts = dict(node.members())
        return int(parts["nrow"].values()[0]), int(parts["ncol"].values()[0])
    in_words = node.kind == "STR" or (node.kind == "INT" and "factor" in node.classes)
    if _is_vector(node) and len(shape := node.attribute("dim")) == 2 and (with_words or not in_words):
        return tuple(map(int, shape))
    return None


def _named_members(name: str, node: RNode) -> Iterator[tuple[str, RNode]]:
    """Under the names that R would use for them."""
    members = node.members()
    uses = Counter(key for key, _ in members)
    for k, (key, member) in enumerate(members, 1):
        if node.kind == "S4":
            yield f"{name or 'object'}@{key}", member
        elif key and uses[key] == 1:
            yield f"{name}${key}" if name else key, member
        else:
            yield f"{name or 'object'}[[{k}]]", member


def _matrices(name: str, node: RNode, with_words: bool, seen: set[int], depth: int = 0) -> Iterator[tuple[str, RNode]]:
    if _shape(node, with_words) is not None:
        yield name or "object", node
    elif depth < _DEEPEST and id(node.parsed) not in seen:
        seen.add(id(node.parsed))
        for inner_name, inner in _named_members(name, node):
            yield from _matrices(inner_name, inner, with_words, seen, depth + 1)


def _from_matrix_package(node: RNode, shape: tuple[int, ...]) -> Any:
    kind, slot = node.classes[0], node.attribute
    if kind == "dgCMatrix":
        return sparse.csc_array((as_floats(slot("x")), slot("i"), slot("p")), shape)
    if kind == "dgRMatrix":
        return sparse.csr_array((as_floats(slot("x")), slot("j"), slot("p")), shape)
    if kind == "dgTMatrix":
        return sparse.coo_array((as_floats(slot("x")), (slot("i"), slot("j"))), shape)
    if kind == "dgeMatrix":
        return as_floats(slot("x")).reshape(shape, order="F")
    raise ValueError(f"the Matrix package's class {kind} is not read; in R, convert it to a dgCMatrix")


def _as_table(node: RNode, request: Request) -> Table:
    shape = _shape(node, True) or ()
    if "data.frame" in node.classes:
        return _frame_table(node, request)
    if node.kind == "S4":
        return from_matrix(_from_matrix_package(node, shape), request, *_dimnames(node.attributes.get("Dimnames")))
    if node.kind == "VEC":
        parts = dict(node.members())
        places = tuple(parts[axis].values().astype(int) - 1 for axis in "ij")
        matrix = sparse.coo_array((as_floats(parts["v"].values()), places), shape)
        return from_matrix(matrix, request, *_dimnames(parts.get("dimnames")))
    cells, (rows, columns) = _cells(node), _dimnames(node.attributes.get("dimnames"))
    if isinstance(cells, np.ndarray) and cells.dtype != object:
        return from_matrix(cells.reshape(shape, order="F"), request, rows, columns)
    frame = pd.DataFrame({k: cells[k * shape[0] : (k + 1) * shape[0]] for k in range(shape[1])})
    frame = frame.set_axis(rows or pd.RangeIndex(shape[0])).set_axis(columns or pd.RangeIndex(shape[1]), axis=1)
    return from_frame(frame, request)


def read_r(file: IO[bytes], request: Request) -> Table:
    """Only the object that is chosen is converted, so that no other can stand in its way."""
    content = parse_r(file, request.text_encoding)
    found = dict(_matrices("", content, request.answers, set()))
    sizes = {name: math.prod(_shape(node, True) or ()) for name, node in found.items()}
    others = []
    if content.kind == "S4" and not found:
        others = [f"an S4 object of class {content.classes[0]}"]
    elif content.kind != "S4" and _shape(content, True) is None:
        members = _named_members("", content)
        others = [name for name, node in members if not any(_matrices(name, node, request.answers, set()))]
    return _as_table(found[request.pick(sizes, "R object", others)], request)


class _Members(Mapping[str, Any]):
    """The named members of a list or a workspace, each converted when it is asked for."""

    def __init__(self, node: RNode) -> None:
        self._nodes = dict(reversed(node.members()))

    def __getitem__(self, name: str) -> Any:
        return _as_python(self._nodes[name])

    def __iter__(self) -> Iterator[str]:
        return reversed(self._nodes)

    def __len__(self) -> int:
        return len(self._nodes)


def _as_python(node: RNode) -> Any:
    if "data.frame" in node.classes:
        return _as_frame(node, list(_columns(node)))
    if not _is_vector(node):
        return _Members(node)
    shape = node.attribute("dim")
    return np.reshape(np.asarray(_cells(node)), shape, order="F") if len(shape) > 1 else _cells(node)


def r_objects(file: IO[bytes]) -> Any:
    """The file's content as arrays, data frames and mappings of them."""
    return _as_python(parse_r(file))
