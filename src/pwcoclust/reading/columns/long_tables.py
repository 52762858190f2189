"""Long tables, which hold one cell a line: its row, its column and its value."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import sparse

from ...utils.sparse_frame import SparseFrame
from ..cells import Cells
from ..request import Request
from ..table import Table
from .identifiers import is_id_name
from .problems import infinities, raise_all, stray_word

_KEY_NAME = re.compile(r"(?i)item|movie|product|book|joke|question|variable|var[12]|col(umn)?|cell|feature|[ij]")
_TIME_NAME = re.compile(r"(?i)time|date|(date)?.?time.?stamp|date.?time|.*_at")
_JUDGED_LINES = 5000  # the top of a table shows whether it is long
_WIDEST = 6  # columns of a long table: its three, and a few such as a time or a batch
_FEWEST_REGULAR = 12  # in fewer lines, every pair of keys may differ by chance


def _is_key(texts: list[str], cells: Cells) -> bool:
    """Names, whole numbers, or a few values such as doses."""
    if len(set(texts)) <= len(texts) / 3:
        return True
    return all(value is None or value % 1 == 0 for value in map(cells.value, texts))


def _is_stamp(texts: list[str]) -> bool:
    return all(re.fullmatch(r"\d{9,13}", text) for text in texts)


def _in_runs(texts: list[str]) -> bool:
    """Whether equal values stand together, several at a time."""
    n_runs = 1 + sum(map(str.__ne__, texts, texts[1:]))
    return 1 < len(set(texts)) == n_runs <= len(texts) / 3


def _long_problem(table: Table, row: int, column: int, flag: str) -> str:
    pairs = pd.DataFrame({"row": table.written(row), "column": table.written(column)})
    remedy = f"pass {flag}"
    if pairs.duplicated().any():
        pair = tuple(pairs[pairs.duplicated()].iloc[0])
        remedy = f"but the pair {pair!r} is repeated, so first combine the replicates or give each a name of its own"
    return f"it looks like a long table, with one cell a line; {remedy} (if it is a matrix, --index says so)"


def check_not_long(table: Table, request: Request) -> list[str]:
    """The problem with a table that is plainly long. One that only may be is pointed out in the notes."""
    n = min(len(table.lines), _JUDGED_LINES)
    if n < 4 or not 3 <= table.width <= _WIDEST or not (table.free_form or table.column_names):
        return []
    wanted = [k for k in range(table.width) if k not in table.not_data]
    columns = {k: table.written(k, n) for k in wanted}
    names = table.column_names or [""] * table.width
    numeric = {k: table.count_words(k) <= table.count_numbers(k) for k in wanted}
    if len(wanted) > 3:  # less a column that numbers the lines, and times
        first = wanted[0]
        if numeric[first] and len(set(columns[first])) == n and table.column_names and is_id_name(names[first]):
            wanted.remove(first)
        wanted = [k for k in wanted if k < 2 or not (_is_stamp(columns[k]) or _TIME_NAME.fullmatch(names[k]))]
    stamped = not table.column_names and any(_is_stamp(texts) for k, texts in columns.items() if k >= 3)

    for row, column in combinations(wanted, 2):
        keys = columns[row], columns[column]
        values = [k for k in wanted if numeric[k] and k not in (row, column)]
        if len(values) != 1 or not all(_is_key(texts, request.cells) for texts in keys):
            continue
        if request.answers and len(wanted) > 3:  # the other columns of words are data too
            continue
        fewer, more = sorted(len(set(texts)) for texts in keys)
        n_pairs = len(set(zip(*keys, strict=True)))
        flag = f"--long {table.key(row)} {table.key(column)} {table.key(values[0])}"
        if not fewer < n_pairs > 0.8 * n:
            if not (numeric[row] or numeric[column] or request.answers) and 1 < fewer <= more < n_pairs:
                return [_long_problem(table, row, column, flag)]  # with replicates
            continue
        named = all(
            not numeric[k] or (names[k] and (is_id_name(names[k]) or _KEY_NAME.fullmatch(names[k])))
            for k in (row, column)
        )
        regular = n >= _FEWEST_REGULAR and more < n_pairs == n
        patterned = regular and (any(map(_in_runs, keys)) or fewer * more <= 2 * n_pairs)
        if patterned or stamped or (named and (more < n or not request.answers)):
            return [_long_problem(table, row, column, flag)]
        if regular:
            request.notes.append(f"assumed a matrix ({flag} if each line holds one cell)")
            break
    return []


def _starts_with_sizes(table: Table, row: int, column: int, value: int) -> bool:
    """Whether the first line gives the numbers of rows, columns and cells, as in Matrix Market."""
    if table.column_names is not None or len(table.lines) < 3 or table.count_words(row) or table.count_words(column):
        return False
    keys = np.column_stack([table.column(row), table.column(column)])
    sizes, largest = keys[0], keys[1:].max(axis=0)
    counts_the_cells = table.column(value)[0] == len(keys) - 1 and (sizes >= largest).all()
    return bool(counts_the_cells or ((sizes == largest + 1).all() and keys[1:].min() == 0))


def _keys(table: Table, k: int) -> tuple[np.ndarray, pd.Index]:
    """Each line's position among the distinct names, which keep the order in which they first appear."""
    cells = table.texts[k].cells if k in table.texts else table.column(k)
    codes, _ = pd.factorize(cells, use_na_sentinel=False)
    _, first_lines = np.unique(codes, return_index=True)
    merged, names = pd.factorize(np.array(table.take(first_lines).written(k), object))  # padding makes no new name
    return merged[codes], pd.Index(names.tolist())


def pivot(table: Table, request: Request, keeps_words: bool) -> pd.DataFrame | SparseFrame:
    """The matrix that a long table describes. Absent pairs are zeros if it is sparse, and otherwise missing."""
    row, column, value = (table.position("--long", key) for key in request.long)
    if len({row, column, value}) < 3:
        raise ValueError("--long needs three different columns")
    if request.header is None and _starts_with_sizes(table, row, column, value):
        request.notes.append(f"assumed that row {table.lines[0]} gives the sizes (--no-header if it is a cell)")
        table = table.take(slice(1, None))
    (i, row_names), (j, column_names) = _keys(table, row), _keys(table, column)
    shape = len(row_names), len(column_names)
    request.check_sparse_size(shape, len(i))

    values = request.cells.blank_codes(table.column(value))
    problems = table.problems + infinities(table, [value], values[:, None])
    in_words = table.count_words(value) > 0 or (request.answers and table.free_form and value in table.texts)
    if in_words and not keeps_words:
        problems.append(stray_word(table, value, can_skip=False))
    if (unnamed := (row_names == "")[i] | (column_names == "")[j]).any():
        problems.append(f"row {table.lines[unnamed.argmax()]} lacks the name of its row or its column")
    places = i.astype(np.int64) * shape[1] + j
    if (repeated := pd.Index(places).duplicated()).any():
        first, second = np.flatnonzero(places == places[repeated.argmax()])[:2]
        pair = row_names[i[first]], column_names[j[first]]
        problems.append(f"the pair {pair!r} is repeated, on rows {table.lines[first]} and {table.lines[second]}")
    raise_all(problems)

    # A list of the pairs that occur, as of a network's edges, says nothing unless the absent ones are zeros.
    lists_edges = len(i) < shape[0] * shape[1] and bool((values == 1).all())
    if request.codebook.of_model:
        lists_edges = request.codebook.layout.get("edges", False)
    request.layout["edges"] = lists_edges
    absent_are_zeros = (request.sparse or lists_edges) and 0 not in request.cells.missing_numbers
    reason = ", since every value is 1 (--missing 0 makes them missing)" if lists_edges and absent_are_zeros else ""
    request.notes.append(
        f"a long table of {len(i):,} cells; absent pairs are {'zeros' if absent_are_zeros else 'missing'}{reason}"
    )
    if absent_are_zeros and request.sparse and not in_words:
        stored = sparse.csr_array((values, (i, j)), shape)
        stored.eliminate_zeros()
        return SparseFrame(stored, row_names, column_names)
    replace(request, sparse=False).check_sparse_size(shape, len(i))
    matrix = np.full(shape, 0.0 if absent_are_zeros else np.nan, object if in_words else float)
    if not in_words:
        matrix[i, j] = values
        return pd.DataFrame(matrix, row_names, column_names, copy=False)
    if isinstance(kind := table.texts[value].cells.dtype, pd.CategoricalDtype):
        matrix[i, j] = table.texts[value].cells.to_numpy(object)
    else:  # whether a dash or None is an answer is decided for each column of the matrix
        matrix[i, j], kind = [text or np.nan for text in table.written(value)], object
    return pd.DataFrame(matrix, row_names, column_names, dtype=object).astype(kind)
