"""Arrays, masked arrays, sparse matrices and data frames: to floats, and back to what the user gave."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import sparse

from ..utils.limits import check_cells
from ..utils.sparse_frame import SparseFrame
from ..validation import are_positions


def _is_other_frame(X: Any) -> bool:
    """Such as polars' or Arrow's."""
    return hasattr(X, "columns") and hasattr(X, "schema") and not isinstance(X, pd.DataFrame)


def column_names(X: Any) -> list[Any] | None:
    if _is_other_frame(X):
        return list(getattr(X, "column_names", X.columns))
    return list(X.columns) if isinstance(X, pd.DataFrame | SparseFrame) else None


def row_names(X: Any) -> pd.Index | None:
    if _is_other_frame(X):
        return pd.RangeIndex(X.shape[0])
    return X.index if isinstance(X, pd.DataFrame | SparseFrame) else None


def codebook_of(X: Any) -> str | None:
    """What `read_matrix` noted of how the frame's file was read."""
    attributes = getattr(X, "attrs", {})
    text = attributes.get("codebook") if isinstance(attributes, dict) else None
    return text if isinstance(text, str) else None


class Names(NamedTuple):
    """The names of a matrix's rows and columns as text, or None if it has none."""

    rows: np.ndarray | None
    columns: np.ndarray | None

    @classmethod
    def of(cls, X: Any) -> Self:
        found = row_names(X), column_names(X)
        return cls(*(None if own is None else np.array(list(map(str, own)), object) for own in found))

    def members(self, noun: str, *positions: Any) -> str:
        """Some of the rows or columns, for a message."""
        names, shown = self.rows if noun == "row" else self.columns, positions[:8]
        more = ", ..." if len(positions) > len(shown) else ""
        if names is None or are_positions(names):
            return f"{noun} {', '.join(map(str, shown))}{more} (from 0)"
        return f"{noun} {', '.join(repr(names[position]) for position in shown)}{more}"


def describe_cell(X: Any, row: int, column: int) -> str:
    rows, columns = row_names(X), column_names(X)
    if rows is None or columns is None:
        return f"row {row}, column {column} (from 0)"
    return f"row {rows.tolist()[row]!r}, column {columns[column]!r}"


def plain(X: Any) -> Any:
    """A pandas frame, or else something dense that NumPy can read, in which missing cells are NaN."""
    check_cells(math.prod(getattr(X, "shape", ())), "the matrix")
    if _is_other_frame(X):
        return pd.DataFrame({name: _other_column(X[name]) for name in column_names(X) or ()})
    if isinstance(X, SparseFrame):
        return pd.DataFrame(X.values.toarray(), X.index, X.columns)
    if sparse.issparse(X):
        return X.toarray()
    if isinstance(X, np.ma.MaskedArray):
        return np.ma.filled(X.astype(float if X.dtype.kind in "biuf" else object), np.nan)
    if isinstance(X, list | tuple) and np.asarray(X).dtype.kind == "U":
        X = np.array(X, object)  # or NumPy would turn NaN into the text "nan"
    if isinstance(X, np.ndarray) and X.dtype.kind == "U" and (gaps := X == "nan").any():  # as NumPy spells NaN in text
        return np.where(gaps, np.nan, X.astype(object))
    if isinstance(X, list | tuple) or getattr(X, "dtype", None) == np.dtype(object):
        X = np.asarray(X)
        return np.where(pd.isna(X), np.nan, X) if X.dtype == object else X
    return X


def _other_column(column: Any) -> Any:
    values = np.asarray(column)
    return np.array(list(column), object) if values.dtype.kind == "U" else values


def _numeric_column(name: Any, column: pd.Series) -> np.ndarray:
    if column.dtype.kind in "mM":
        raise ValueError(f"column {name!r} holds dates or times, not numbers: leave it out, or make it the index")
    numbers = pd.to_numeric(column.astype(object).where(column.notna(), np.nan), errors="coerce")
    if (text := (numbers.isna() & column.notna()).to_numpy()).any():
        row = text.argmax()
        raise ValueError(f"row {column.index[row]!r}, column {name!r} holds {column.iloc[row]!r}, not a number")
    return numbers.to_numpy(float, na_value=np.nan)


def _checked_floats(X: Any, **options: Any) -> Any:
    from sklearn.utils.validation import check_array  # only here, since scikit-learn takes over a second to import

    return check_array(X, dtype=np.float64, ensure_all_finite=False, **options)


def to_floats(X: Any) -> np.ndarray:
    """Of what `plain` returns. A C-ordered float64 array is not copied."""
    if type(X) is np.ndarray and X.ndim == 2 and X.size and X.dtype == np.float64:
        return np.ascontiguousarray(X)  # scikit-learn's checks would find nothing, and cost as much as ten sweeps
    if isinstance(X, pd.DataFrame) and X.size:
        kinds = {dtype.kind for dtype in set(X.dtypes)}
        if kinds <= set("biuf"):
            X = X.to_numpy(float, na_value=np.nan)
        elif "c" not in kinds:
            X = np.column_stack([_numeric_column(name, column) for name, column in X.items()])
    elif getattr(getattr(X, "dtype", None), "kind", "f") in "mM":
        raise ValueError("the matrix holds dates or times, not numbers")
    return _checked_floats(X, order="C")


def _is_sparse_pandas(X: Any) -> bool:
    if not isinstance(X, pd.DataFrame) or X.size == 0:
        return False
    return all(isinstance(dtype, pd.SparseDtype) and dtype.fill_value == 0 for dtype in set(X.dtypes))


def is_sparse(X: Any) -> bool:
    return isinstance(X, SparseFrame) or sparse.issparse(X)


def to_sparse(X: Any) -> sparse.csr_array:
    """A copy, compressed by rows, that stores no zero and no cell twice. Sparse input is never made dense."""
    if isinstance(X, SparseFrame):
        X = X.values
    elif _is_sparse_pandas(X):
        X = X.sparse.to_coo()
    if sparse.issparse(X):
        check_cells(max(X.nnz, *X.shape), "the sparse matrix, counting its stored cells,")
        X = _checked_floats(X, accept_sparse=["csr", "csc", "coo"])
    else:
        X = to_floats(plain(X))
    matrix = sparse.csr_array(X, copy=True)
    matrix.check_format()  # compiled code does not check bounds
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


def select(X: Any, rows: np.ndarray | slice, columns: Sequence[int] | np.ndarray) -> Any:
    """These rows and columns, in the same kind of container."""
    if isinstance(X, pd.DataFrame):
        return X.iloc[rows, columns]
    if isinstance(X, SparseFrame):
        return SparseFrame(X.values[rows][:, columns], X.index[rows], X.columns[columns])
    if names := column_names(X):
        chosen = X.select([names[column] for column in columns])
        return chosen.take(rows) if hasattr(chosen, "take") and not isinstance(rows, slice) else chosen[rows]
    return X.tocsr()[rows][:, columns] if sparse.issparse(X) else np.asanyarray(X)[rows][:, columns]


def like(X: Any, values: Any) -> Any:
    """`values` with the names of X, if it is a frame. They stay sparse only if X is sparse too."""
    if sparse.issparse(values):
        if isinstance(X, SparseFrame):
            return SparseFrame(values, X.index, X.columns)
        if sparse.issparse(X):
            return type(X)(values)
        values = values.toarray()
    if isinstance(X, pd.DataFrame | SparseFrame):
        return pd.DataFrame(values, X.index, X.columns).infer_objects()
    if names := column_names(X):
        return getattr(type(X), "from_pydict", type(X))(dict(zip(names, values.T.tolist(), strict=True)))
    return values
