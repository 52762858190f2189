"""Long tables, which hold one cell a line: its row, its column and its value."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations, islice

import numpy as np
import pandas as pd

from ..limits import check_cells
from .body import text_error
from .cells import Cell, Cells, Row, clean
from .choices import Choices, column_key, position
from .extras import is_id_name

_KEY_NAME = re.compile(r"(?i)item|movie|product|book|joke|question|variable|var[12]|col(umn)?|cell|feature|[ij]")
_TIME_NAME = re.compile(r"(?i)time|date|(date)?.?time.?stamp|date.?time|.*_at")


def _is_key(texts: list[str], cells: Cells) -> bool:
    """Names, whole numbers, or a few values such as doses."""
    return len(set(texts)) <= len(texts) / 3 or all(
        (value := cells.value(text)) is None or value % 1 == 0 for text in texts
    )


def _is_stamp(texts: list[str]) -> bool:
    return all(re.fullmatch(r"\d{9,13}", text) for text in texts)


def _in_runs(texts: list[str]) -> bool:
    """Whether equal values stand together, several at a time."""
    return 1 < len(set(texts)) == 1 + sum(map(str.__ne__, texts, texts[1:])) <= len(texts) / 3


def check_not_long(body: Sequence[Sequence[Cell]], names: list[str] | None, cells: Cells, notes: list[str]) -> None:
    """Refuse a table that is plainly long, and point out one that may be."""
    if len(body) < 4 or not 3 <= len(body[0]) <= 6:
        return
    columns, labels = [list(map(clean, column)) for column in zip(*body, strict=True)], names or [""] * 6
    numeric = [sum(cells.value(text) is not None for text in texts) > 0.9 * len(body) for texts in columns]
    wanted = list(range(len(columns)))
    if len(wanted) > 3:  # less a column that numbers the lines, and times
        numbering = numeric[0] and len(set(columns[0])) == len(body) and bool(names) and is_id_name(labels[0])
        timed = [_is_stamp(texts) or _TIME_NAME.fullmatch(label) for texts, label in zip(columns, labels, strict=False)]
        wanted = [k for k in wanted[numbering:] if not timed[k] or k < 2]
    for pair in combinations(wanted, 2):
        keys, values = [columns[k] for k in pair], [k for k in wanted if numeric[k] and k not in pair]
        distinct, n_pairs = sorted(len(set(texts)) for texts in keys), len(set(zip(*keys, strict=True)))
        if (
            len(values) != 1
            or not all(_is_key(texts, cells) for texts in keys)
            or not distinct[0] < n_pairs > 0.8 * len(body)
        ):
            continue
        named = [
            not numeric[k] or (labels[k] and (is_id_name(labels[k]) or _KEY_NAME.fullmatch(labels[k]))) for k in pair
        ]
        stamped = not names and any(map(_is_stamp, columns[3:]))
        regular = len(body) >= 12 and distinct[1] < n_pairs == len(body)
        flag = "--long " + " ".join(column_key(k, names) for k in (*pair, *values))
        if (
            all(named)
            or stamped
            or (regular and (any(map(_in_runs, keys)) or distinct[0] * distinct[1] <= 2 * n_pairs))
        ):
            advice = "if it is a matrix, --index or --no-index says so"
            raise ValueError(f"it looks like a long table, with one cell a line; pass {flag} ({advice})")
        if regular:
            notes.append(f"assumed a matrix ({flag} if each line holds one cell)")
            return


def pivot(rows: Sequence[str], columns: Sequence[str], values: np.ndarray, lines: Sequence[int]) -> pd.DataFrame:
    """Rows and columns keep the order in which they first appear. Absent pairs are missing."""
    (i, row_names), (j, column_names) = (pd.factorize(np.array(keys, object)) for keys in (rows, columns))
    check_cells(len(row_names) * len(column_names), "the matrix that this long table describes")
    if "" in row_names or "" in column_names:
        unnamed = next(line for line, *pair in zip(lines, rows, columns, strict=True) if "" in pair)
        raise ValueError(f"row {unnamed} lacks the name of its row or its column")
    if (repeated := pd.Index(places := i * len(column_names) + j).duplicated()).any():
        first, second = np.flatnonzero(places == places[repeated.argmax()])[:2]
        raise ValueError(
            f"the pair ({rows[first]!r}, {columns[first]!r}) is repeated, on rows {lines[first]} and {lines[second]}"
        )
    matrix = np.full((len(row_names), len(column_names)), np.nan)
    matrix[i, j] = values
    return pd.DataFrame(matrix, list(row_names), list(column_names), copy=False)


def read_long(rows: Iterable[Row], cells: Cells, choices: Choices, notes: list[str]) -> pd.DataFrame:
    kept = (row for row in rows if row.number not in choices.skip_rows and sum(map(bool, map(clean, row.cells))) > 1)
    top = list(islice(kept, 200))
    named = [row for row in top if any(key in map(clean, row.cells) for key in choices.long if not key.isdecimal())]
    top = top[top.index(named[0]) :] if named else [row for row in top if not clean(row.cells[0]).startswith("#")]
    if len(top) < 2:
        raise ValueError("--long needs at least two lines with a row, a column and a value")
    width = len(top[1].cells)
    names: list[str] | None = [""] * (width - len(top[0].cells)) + list(map(clean, top[0].cells))
    i, j, k = (position("--long", key, names if named else None, width) for key in choices.long)
    if len({i, j, k}) < 3:
        raise ValueError("--long needs three different columns")
    has_header = bool(named) or (names is not None and cells.value(names[k]) is None)
    if has_header if choices.header is None else choices.header:
        top = top[1:]
    else:
        names = None
    lines, row_names, column_names, texts = [], [], [], []
    for row in (row for part in (top, kept) for row in part if not clean(row.cells[0]).startswith("# ")):
        if len(row.cells) <= max(i, j, k):
            raise ValueError(f"row {row.number} has {len(row.cells)} fields, but the others have {width}")
        lines.append(row.number)
        row_names.append(clean(row.cells[i]))
        column_names.append(clean(row.cells[j]))
        texts.append(row.cells[k])
    cells.settle_decimal(texts, notes)
    if isinstance(values := cells.values(texts), int):
        raise ValueError(
            re.sub("[;,] [^;,]*--skip-column [^;]*", "", str(text_error(lines[values], k, texts[values], names)))
        )
    notes.append(f"a long table of {len(lines):,} cells; absent pairs are missing")
    return pivot(row_names, column_names, cells.blank_codes(values), lines)
