"""Ordered answers as positions among their levels."""

from typing import Any

import numpy as np
import pandas as pd

from ..families.ordinal import MAX_LEVELS
from .containers import to_floats

_TOLERANCE = 1e-3  # of a step: thirds may have been written as 0.3333


def _as_levels(levels: Any) -> np.ndarray:
    """Numbers stay numbers; anything else becomes objects."""
    array = np.array(list(levels))
    return array if array.dtype.kind in "biuf" else np.array(list(levels), object)


def _declared(levels: Any) -> np.ndarray:
    if isinstance(levels, str | set | dict) or np.ndim(levels) != 1:
        raise ValueError(f"levels must list the levels in order, such as [1, 2, 3, 4, 5], not {levels!r}")
    if pd.isna(list(levels)).any() or len(set(levels)) < len(levels):
        raise ValueError("levels must be distinct, and none may be missing")
    return _as_levels(levels)


def _of_categoricals(X: pd.DataFrame) -> np.ndarray:
    first = next(dtype for dtype in X.dtypes if isinstance(dtype, pd.CategoricalDtype))
    for name, dtype in X.dtypes.items():
        if not getattr(dtype, "ordered", False) or dtype != first:
            raise ValueError(f"column {name!r} is not an ordered categorical like the others, so declare `levels`")
    return _as_levels(first.categories)


def _of_numbers(values: np.ndarray) -> np.ndarray:
    """The evenly spaced values from the least to the greatest."""
    seen = np.sort(pd.unique(values.ravel()))
    seen = seen[np.isfinite(seen)]
    if len(seen) < 2:
        return seen
    whole = bool((seen == seen.round()).all()) and np.abs(seen).max() < 2**53
    step = np.gcd.reduce(np.diff(seen).astype(np.int64)) if whole else np.diff(seen).min()
    n_steps = np.rint((seen[-1] - seen[0]) / step)
    places = (seen - seen[0]) / (seen[-1] - seen[0]) * n_steps
    if n_steps >= MAX_LEVELS or np.abs(places - places.round()).max() > _TOLERANCE:
        raise ValueError(
            f"the ordinal model needs at most {MAX_LEVELS} evenly spaced levels, but the matrix has {len(seen):,} "
            f"distinct values from {seen[0]:g} to {seen[-1]:g}. For continuous data use another family; otherwise "
            "declare the levels, or any code for missing cells"
        )
    levels = np.linspace(seen[0], seen[-1], int(n_steps) + 1)
    levels[places.round().astype(int)] = seen
    return levels.round().astype(np.int64) if whole else levels


def find_levels(X: Any, declared: Any) -> np.ndarray:
    if declared is not None:
        levels = _declared(declared)
    elif isinstance(X, pd.DataFrame) and any(isinstance(dtype, pd.CategoricalDtype) for dtype in X.dtypes):
        levels = _of_categoricals(X)
    else:
        try:
            values = to_floats(X)
        except ValueError as error:
            raise ValueError(f"{error}; answers in words need `levels`, or ordered categoricals") from None
        levels = _of_numbers(values)
    if not 2 <= len(levels) <= MAX_LEVELS:
        raise ValueError(f"the ordinal model needs 2 to {MAX_LEVELS} levels, not {len(levels)} (n_samples={len(X)})")
    return levels


def encode(X: Any, levels: np.ndarray) -> np.ndarray:
    """Each cell's position among the levels, or NaN."""
    if levels.dtype == object:
        cells = np.asarray(X, object)
        positions = pd.Index(levels).get_indexer(cells.ravel()).reshape(cells.shape)
    else:
        cells, order = to_floats(X), np.argsort(levels)
        rising = levels[order].astype(float)
        nearest = np.searchsorted((rising[1:] + rising[:-1]) / 2, cells)
        positions = np.where(np.abs(cells - rising[nearest]) <= _TOLERANCE * np.diff(rising).min(), order[nearest], -1)
    if (outside := (positions < 0) & ~pd.isna(cells)).any():
        row, column = np.unravel_index(outside.argmax(), cells.shape)
        place = f"row {X.index[row]!r}, column {X.columns[column]!r}" if isinstance(X, pd.DataFrame) else None
        raise ValueError(
            f"{place or f'row {row}, column {column} (from 0)'} holds {cells.item(row, column)!r}, "
            f"which is not among the levels {levels.tolist()}"
        )
    return to_floats(np.where(positions < 0, np.nan, positions))
