"""Arrays, masked arrays, sparse matrices and data frames: to floats, and back to what the user gave."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.utils.validation import check_array

from ..limits import check_cells


def _is_other_frame(X: Any) -> bool:
    """Such as polars' or Arrow's."""
    return hasattr(X, "columns") and hasattr(X, "schema") and not isinstance(X, pd.DataFrame)


def column_names(X: Any) -> list[Any] | None:
    if _is_other_frame(X):
        return list(getattr(X, "column_names", X.columns))
    return list(X.columns) if isinstance(X, pd.DataFrame) else None


def plain(X: Any) -> Any:
    """A pandas frame, or else something that NumPy can read, in which missing cells are NaN."""
    check_cells(math.prod(getattr(X, "shape", ())), "the matrix")
    if _is_other_frame(X):
        return pd.DataFrame({name: np.asarray(X[name]) for name in column_names(X) or ()})
    if sparse.issparse(X):
        return X.toarray()
    if isinstance(X, np.ma.MaskedArray):
        return np.ma.filled(X.astype(float if X.dtype.kind in "biuf" else object), np.nan)
    if isinstance(X, list | tuple) or getattr(X, "dtype", None) == np.dtype(object):
        X = np.asarray(X)
        return np.where(pd.isna(X), np.nan, X) if X.dtype == object else X
    return X


def _numeric_column(name: Any, column: pd.Series) -> np.ndarray:
    if column.dtype.kind in "mM":
        raise ValueError(f"column {name!r} holds dates or times, not numbers: leave it out, or make it the index")
    numbers = pd.to_numeric(column.astype(object).where(column.notna(), np.nan), errors="coerce")
    if (text := (numbers.isna() & column.notna()).to_numpy()).any():
        row = text.argmax()
        raise ValueError(f"row {column.index[row]!r}, column {name!r} holds {column.iloc[row]!r}, not a number")
    return numbers.to_numpy(float, na_value=np.nan)


def to_floats(X: Any) -> np.ndarray:
    """Of what `plain` returns. A C-ordered float64 array is not copied."""
    if isinstance(X, pd.DataFrame) and X.size:
        kinds = {dtype.kind for dtype in set(X.dtypes)}
        if kinds <= set("biuf"):
            X = X.to_numpy(float, na_value=np.nan)
        elif "c" not in kinds:
            X = np.column_stack([_numeric_column(name, column) for name, column in X.items()])
    elif getattr(getattr(X, "dtype", None), "kind", "f") in "mM":
        raise ValueError("the matrix holds dates or times, not numbers")
    return check_array(X, dtype=np.float64, order="C", ensure_all_finite=False)


def select(X: Any, rows: np.ndarray, columns: np.ndarray) -> Any:
    """These rows and columns, in the same kind of container."""
    if isinstance(X, pd.DataFrame):
        return X.iloc[rows, columns]
    if names := column_names(X):
        chosen = X.select([names[column] for column in columns])
        return chosen.take(rows) if hasattr(chosen, "take") else chosen[rows]
    return X.tocsr()[rows][:, columns] if sparse.issparse(X) else np.asanyarray(X)[np.ix_(rows, columns)]


def like(X: Any, values: np.ndarray) -> Any:
    """`values` with the names of X, if it is a frame."""
    if isinstance(X, pd.DataFrame):
        return pd.DataFrame(values, X.index, X.columns)
    if names := column_names(X):
        return getattr(type(X), "from_pydict", type(X))(dict(zip(names, values.T.tolist(), strict=True)))
    return values
