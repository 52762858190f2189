"""Point out the rows and columns that were kept as data but may not be, each with the flag that drops it."""

import re
from collections.abc import Container, Sequence

import numpy as np
import pandas as pd

from .extras import CHROMOSOME, is_total_name
from .identifiers import all_whole, is_id_name, looks_like_names
from .table import Table

_CLASS_NAME = re.compile(r"(?i)(class|label|target|cluster|group|outcome)(es|s)?([ _.]?(id|label|code))?")
_FAR = 10  # times as far from the median as the next row or column
_MOST_FAR = 5  # more rows than this are a cluster, not strays
_JUDGED_CELLS = 12  # of each row, evenly spread
_MEDIAN_CELLS = 20_000  # are enough to find the median
_EDGE_ROWS = 50  # a row of classes stands among so many first or last rows
_MOST_DOUBTS = 10  # notes about rows, and as many about columns


def _spread_cells(values: np.ndarray) -> np.ndarray:
    return np.array(values[:, :: -(-values.shape[1] // _JUDGED_CELLS)], float)


def _far_out(cells: np.ndarray) -> list[int]:
    """The few rows that lie far further from the median than all others."""
    finite = np.isfinite(cells)
    if len(cells) < 4 or not finite.any():
        return []
    present = cells[finite]
    median = np.median(present[:: len(present) // _MEDIAN_CELLS + 1])
    distances = np.where(finite, np.abs(cells - median), 0).sum(axis=1) / finite.sum(axis=1).clip(1)
    order = np.argsort(-distances)[: 1 + min(_MOST_FAR, len(cells) // 3)]
    gaps = np.flatnonzero((distances[order[:-1]] > _FAR * distances[order[1:]]) & (distances[order[1:]] > 0))
    return sorted(order[: gaps.max(initial=-1) + 1].tolist())


def _odd_rows(values: np.ndarray) -> dict[int, str]:
    """The rows whose values set them apart, and why."""
    cells = _spread_cells(values)
    odd = dict.fromkeys(_far_out(cells), "though it lies far out of line with the rest")
    if len(cells) > 3 and cells.shape[1] > 1:
        half_totals = np.nansum(cells, axis=0) / 2
        for k in (0, len(cells) - 1):
            if half_totals.any() and np.allclose(cells[k], half_totals, rtol=0.005):
                odd[k] = "though it is the sum of the others"
    return odd


def _may_be_second_header(values: np.ndarray) -> bool:
    """Whether the first row counts, or is whole numbers above fractions."""
    below = values[1:20][np.isfinite(values[1:20])]
    unlike = values.shape[1] > 2 and below.size > 0 and all_whole(values[0]) and (below % 1 != 0).mean() > 0.8
    return bool(unlike) or looks_like_names(values[0], values[1:])


def _near_the_ends(length: int) -> list[int]:
    return sorted({*range(length)[:_EDGE_ROWS], *range(length)[-_EDGE_ROWS:]})


def _is_odd_column_name(name: str) -> bool:
    if name.lower() == "y" or _CLASS_NAME.fullmatch(name) or CHROMOSOME.fullmatch(name):
        return True
    return bool(name) and (is_id_name(name) or is_total_name(name))


def doubts(
    table: Table, columns: Sequence[int], values: np.ndarray | None, index: pd.Index, settled: Container[int]
) -> list[str]:
    """`values` holds the numbers of `columns`. It is None for a sparse table, in which no line is like another.

    The columns whose role the user has `settled` raise no doubt.
    """
    notes, odd_rows, odd_columns = [], {}, {}
    if values is not None:
        odd_rows = _odd_rows(values)
        odd_columns = {columns[k]: why for k, why in _odd_rows(values.T).items()}
        for k in np.flatnonzero(np.isnan(values[0])).tolist():
            if np.isnan(values[:, k]).all():
                odd_columns[columns[k]] = "though it is empty"
        for k in _near_the_ends(len(values)):
            if isinstance(name := index[k], str) and _CLASS_NAME.fullmatch(name):
                odd_rows[k] = "despite its name"
        if table.free_form and table.column_names and _may_be_second_header(values):
            line = table.lines[0]
            notes.append(f"assumed that row {line} is data (--skip-rows {line} if it is a second header)")
    for k in columns if values is not None else (columns[0], columns[-1]):  # a vocabulary holds every word
        if _is_odd_column_name(table.name(k) or ""):
            odd_columns[k] = "despite its name"
    for k, why in list(odd_rows.items())[:_MOST_DOUBTS]:
        name = table.lines[k] if isinstance(index, pd.RangeIndex) else repr(index[k])
        notes.append(f"assumed that row {name} is data, {why} (--skip-rows {table.lines[k]} if it is not)")
    for k, why in [(k, why) for k, why in odd_columns.items() if k not in settled][:_MOST_DOUBTS]:
        name = repr(table.name(k)) if table.name(k) else k + 1
        notes.append(f"assumed that column {name} is data, {why} (--skip-column {table.key(k)} if it is not)")
    return notes
