"""Point out the rows and columns that were kept as data but may not be, each with the flag that drops it."""

import re
from collections.abc import Container, Iterator, Sequence

import numpy as np
import pandas as pd

from ..table import Table
from .annotations import CHROMOSOME, is_total_name
from .identifiers import all_whole, is_id_name, looks_like_names

_CLASS_NAME = re.compile(r"(?i)(class|label|target|cluster|group|outcome)(es|s)?([ _.]?(id|label|code))?")
_FAR = 10  # times as far from the median as the next row
_DWARFING = 10_000  # times the largest value of any other column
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


def _serial_numbers(cells: np.ndarray) -> list[int]:
    """The few lines that dwarf all others and share their first digit. A mere difference of units does not."""
    least, most = np.fmin.reduce(cells, axis=1), np.fmax.reduce(np.abs(cells), axis=1)
    far = [k for k in _far_out(cells) if least[k] > 0.9 * most[k]]
    return [k for k in far if least[k] > _DWARFING * np.nanmax(np.delete(most, far))]


def _sums_of_the_others(cells: np.ndarray) -> list[int]:
    """Of the first and the last row."""
    half_totals = np.nansum(cells, axis=0) / 2
    if len(cells) <= 3 or cells.shape[1] < 2 or not half_totals.any():
        return []
    return [k for k in (0, len(cells) - 1) if np.allclose(cells[k], half_totals, rtol=0.005)]


def _may_be_second_header(values: np.ndarray) -> bool:
    """Whether the first row counts, or is whole numbers above fractions."""
    below = values[1:20][np.isfinite(values[1:20])]
    unlike = values.shape[1] > 2 and below.size > 0 and all_whole(values[0]) and (below % 1 != 0).mean() > 0.8
    return bool(unlike) or looks_like_names(values[0], values[1:])


def _near_the_ends(length: int) -> list[int]:
    return sorted({*range(length)[:_EDGE_ROWS], *range(length)[-_EDGE_ROWS:]})


def _is_odd_column_name(name: str, holds_words: bool) -> bool:
    if holds_words:
        return bool(_CLASS_NAME.fullmatch(name))
    if name.lower() == "y" or _CLASS_NAME.fullmatch(name) or CHROMOSOME.fullmatch(name):
        return True
    return bool(name) and (is_id_name(name) or is_total_name(name))


def name_doubts(table: Table, columns: Sequence[int]) -> list[str]:
    """Known classes would give the result away if they were fitted. A name that repeats is the class of samples."""
    names = table.column_names or []
    odd = [k for k in columns if names and _is_odd_column_name(names[k], table.count_words(k) > 0)]
    odd = [k for k in odd if names.count(names[k]) == 1]
    return [
        f"assumed that column {names[k]!r} is data, despite its name (--skip-column {table.key(k)} if it is not, "
        f"or --describe {table.key(k)} if it holds known classes)"
        for k in odd[:_MOST_DOUBTS]
    ]


def row_doubts(table: Table, values: np.ndarray, index: pd.Index) -> Iterator[str]:
    """`values` holds the columns of numbers."""
    if table.free_form and table.column_names and _may_be_second_header(values):
        line = table.lines[0]
        yield f"assumed that row {line} is data (--skip-rows {line} if it is a second header)"
    cells = _spread_cells(values)
    odd = dict.fromkeys(_far_out(cells), "though it lies far out of line with the rest")
    odd |= dict.fromkeys(_sums_of_the_others(cells), "though it is the sum of the others")
    for k in _near_the_ends(len(values)):
        if isinstance(name := index[k], str) and _CLASS_NAME.fullmatch(name):
            odd[k] = "despite its name"
    for k, why in list(odd.items())[:_MOST_DOUBTS]:
        name = table.lines[k] if isinstance(index, pd.RangeIndex) else repr(index[k])
        yield f"assumed that row {name} is data, {why} (--skip-rows {table.lines[k]} if it is not)"


def column_doubts(table: Table, columns: Sequence[int], values: np.ndarray, settled: Container[int]) -> Iterator[str]:
    """`values` holds the numbers of `columns`."""
    cells = _spread_cells(values.T)
    odd = dict.fromkeys(_serial_numbers(cells), "though its numbers are long and alike, as time stamps are")
    odd |= dict.fromkeys(_sums_of_the_others(cells), "though it is the sum of the others")
    for j, why in odd.items():
        if (k := columns[j]) not in settled:
            name = repr(table.name(k)) if table.name(k) else k + 1
            yield f"assumed that column {name} is data, {why} (--skip-column {table.key(k)} if it is not)"
