"""Files that are transposed or long. Their codebook describes the columns of the matrix, not those of the file."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...codebook import Codebook, Entry
from ...codebook.names import ColumnFinder, column_keys
from ...utils.sparse_frame import SparseFrame
from ..instructions import Instructions, Line
from ..request import Request
from ..table import Table, Texts, from_frame
from .long_tables import pivot
from .recoding import recode_table
from .selection import Selection, select_data, without_skipped_rows

_OF_THE_FILE = "a column of the file, which is transposed"


def _as_table(frame: pd.DataFrame | SparseFrame, request: Request) -> Table:
    """The matrix as a table, in which each column that holds only numbers is one of numbers again."""
    lines = np.arange(1, len(frame) + 1)
    names = None if isinstance(frame.columns, pd.RangeIndex) else frame.columns.tolist()
    if isinstance(frame, SparseFrame):
        return Table(frame.values, lines, names, frame.index)
    if set(frame.dtypes) == {np.dtype(float)}:
        return Table(frame.to_numpy(), lines, names, frame.index)
    table = from_frame(frame, request)
    for k, column in list(table.texts.items()):
        if isinstance(column.cells.dtype, pd.CategoricalDtype):
            continue
        codes, distinct = pd.factorize(column.cells)
        values = [request.cells.value(cell if isinstance(cell, float) else str(cell)) for cell in distinct.tolist()]
        table.numbers[:, k] = np.array([*values, None], float)[codes]
        is_word = np.array([*(value is None for value in values), False])[codes]
        table.texts[k] = Texts(column.cells, is_word, ~np.isnan(table.numbers[:, k]))
    return table


def _select_again(table: Table, request: Request, instructions: Instructions) -> Selection:
    """The codebook's turn, once the flags about the file have served."""
    request = replace(request, skip_columns=(), skip_rows=(), keep_columns=(), index=False, codebook=instructions)
    return select_data(replace(table, is_matrix=True), request)


def _select_long(table: Table, request: Request) -> Selection:
    """A line about the column of values applies to every column of the matrix."""
    value = table.position("--long", request.long[2])
    instructions, key = request.codebook, table.codebook_key(value)
    own = [line for line in instructions.lines if line.column == key]
    table = recode_table(table, {}, request)[0]
    frame = pivot(table, request, keeps_words=request.answers or bool(instructions or request.describe))
    if own and key not in frame.columns:
        span = f"column 1:column {frame.shape[1]}"
        lines = [line._replace(column=span) if line in own else line for line in instructions.lines]
        instructions = replace(instructions, lines=lines)
    if request.transpose:
        request.notes.append("transposed")
        frame = frame.T
    return _select_again(_as_table(frame, request), request, instructions)


def _lines_about_the_file(table: Table, request: Request) -> list[Line]:
    """Those that set a column of the file aside, or have it name the rows, before it is transposed."""
    finder = ColumnFinder(column_keys(table.column_names, table.width))
    if (of_model := request.codebook.of_model) is not None:
        lines = [Line(0, name, entry) for name, entry in of_model.others.items() if entry.role in ("name", "skip")]
    else:
        lines = [line for line in request.codebook.lines if line.entry.role in ("name", "skip")]
    lines = [line for line in lines if finder.named(line.column) is not None]
    if not lines:
        return []
    rows = set(map(str, table.row_names)) if table.row_names is not None else set(table.written(0))
    # A column without a name goes by its number, which could as well be one of the matrix's.
    is_clear = table.column_names is not None or table.count_words(0) > 0
    return [line for line in lines if line.entry.role == "name" or (is_clear and line.column not in rows)]


def _select_transposed(table: Table, request: Request) -> Selection:
    about_file = _lines_about_the_file(table, request)
    instructions = request.codebook.without({line.column for line in about_file})
    lines = list(about_file)
    if request.codebook.of_model and request.answers and table.free_form and any(o.entry.role == "name" for o in lines):
        lines.append(Line(0, f"column 1:column {table.width}", Entry("data")))  # a person's answers may all differ
    of_file = replace(request, codebook=Instructions(lines=lines), describe=())
    keeps_words = bool(instructions or request.describe)
    frame, first, _ = select_data(replace(table, about_rows=None), of_file, keeps_words=keeps_words, is_final=False)
    request.notes.append("transposed")

    matrix = _as_table(frame.T, request)
    if first.row_labels and matrix.column_names:
        matrix.labels = [first.row_labels.get(name, "") for name in matrix.column_names]
    if first.labels is not None:
        matrix.row_labels = {name: first.labels[k] for name, k in first.data_columns().items() if first.labels[k]}
    frame, codebook, described = _select_again(matrix, request, instructions)
    others = _set_aside(first, set(codebook.names or ()))
    return Selection(frame, replace(codebook, others=others), described)


def _set_aside(first: Codebook, taken: set[str]) -> dict[str, Entry]:
    aside = [k for k, entry in enumerate(first.entries) if entry.role != "data"]
    keys = first.keys() if aside else []
    return {
        keys[k]: Entry(first.entries[k].role, why=f"{_OF_THE_FILE}: {first.entries[k].why}")
        for k in aside
        if keys[k] not in taken and (first.names is not None or first.entries[k].role == "name")
    }


def _is_laid_out_as_fitted(table: Table, request: Request) -> bool:
    """Whether the fitted file was transposed, and the rows of this one are the model's columns too."""
    of_model = request.codebook.of_model
    if of_model is None or not of_model.layout.get("transposed") or of_model.names is None:
        return False
    fitted = set(of_model.names)
    rows = map(str, table.row_names) if table.row_names is not None else table.written(0)
    return len(fitted.intersection(rows)) > len(fitted.intersection(table.column_names or ()))


def select_matrix(table: Table, request: Request) -> Selection:
    """The matrix that the user asked for, with its codebook and the columns that describe its rows."""
    table = without_skipped_rows(table, request)
    if request.long:
        return _select_long(table, request)
    if table.free_form:
        request.layout["header"] = table.column_names is not None
    request.layout["transposed"] = request.transpose or _is_laid_out_as_fitted(table, request)
    if request.layout["transposed"]:
        return _select_transposed(table, request)
    return select_data(table, request)
