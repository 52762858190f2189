"""The typed table that every format yields, before any choice of which rows and columns are data."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ..codebook.names import column_keys
from ..utils.limits import check_cells
from .cells import clean_all
from .request import Request, column_key, position

_BOXED_NUMBERS = "decimal", "boolean", "integer", "floating"  # as pandas names numbers in a column of objects
_MOST_EXACT = 1e15  # longer identifiers would lose digits as floats, so they are also kept as written


class Texts(NamedTuple):
    """A column as it was written. A cell that is neither a word nor a number is missing."""

    cells: pd.Series
    is_word: np.ndarray
    is_number: np.ndarray
    are_answers: bool = False  # whether the cells are clean already, with NaN in every gap

    @classmethod
    def declared(cls, cells: pd.Series) -> "Texts":
        """A column that its format declares to be text, even if it is made of digits."""
        return cls(cells.reset_index(drop=True), cells.notna().to_numpy(), np.zeros(len(cells), bool))


class Declared(NamedTuple):
    """What a file of SPSS, Stata or haven says of one column. A code is a float or a string."""

    value_labels: dict[Any, str]
    missing: tuple[Any, ...] = ()
    measure: str = ""  # nominal, ordinal or scale


@dataclass
class Table:
    """Columns keep their positions in the file, so that messages and flags can count them."""

    numbers: np.ndarray | sparse.csr_array  # has a column for each of the file's; only its numbers have a meaning
    lines: np.ndarray  # each row's number in the file, from 1
    column_names: list[str] | None = None
    row_names: pd.Index | None = None  # if the format keeps them apart from the columns
    texts: dict[int, Texts] = field(default_factory=dict)  # the columns that hold words, or may hold names
    problems: list[str] = field(default_factory=list)
    name_column: int | None = None  # the column that the format declares to name the rows
    not_data: set[int] = field(default_factory=set)  # the columns that the format declares to be annotations
    free_form: bool = False  # text and sheets, in which names and totals stand among the data
    header_is_numbers: bool = False  # flags then count the columns, since 3 could be a name or a position
    is_matrix: bool = False  # once transposed or pivoted, all its rows and columns are data unless the user objects
    declared: dict[int, Declared] = field(default_factory=dict)
    labels: list[str] | None = None  # of the columns, such as the text of a question
    row_labels: dict[str, str] = field(default_factory=dict)  # by the row's name, such as a gene's symbol
    about_rows: "Table | None" = None  # columns that the format keeps apart from the matrix, if any were asked for

    @property
    def width(self) -> int:
        return self.numbers.shape[1]

    @property
    def is_sparse(self) -> bool:
        return sparse.issparse(self.numbers)

    @property
    def has_row_names(self) -> bool:
        """Whether the format gave names, not mere numbers."""
        return self.row_names is not None and self.row_names.dtype.kind not in "iu"

    def name(self, k: int) -> str | None:
        return None if self.column_names is None else self.column_names[k]

    def describe(self, k: int) -> str:
        return f"column {k + 1}" + (f" ({self.name(k)!r})" if self.name(k) else "")

    def position(self, flag: str, key: str) -> int:
        counted = self.header_is_numbers and key.isdecimal() and 1 <= int(key) <= self.width
        return position(flag, key, None if counted else self.column_names, self.width)

    def key(self, k: int) -> str:
        """What to type after a flag to mean column k."""
        return column_key(k, None if self.header_is_numbers else self.column_names)

    def codebook_key(self, k: int) -> str:
        return column_keys(self.column_names, self.width)[k]

    def count_words(self, k: int) -> int:
        return int(self.texts[k].is_word.sum()) if k in self.texts else 0

    def count_numbers(self, k: int) -> int:
        return int((self.texts[k].is_number if k in self.texts else ~np.isnan(self.column(k))).sum())

    def columns(self, positions: Sequence[int]) -> Any:
        """The numbers of some columns, in rising order. Dense neighbours are not copied."""
        if len(positions) == self.width:
            return self.numbers
        if positions and positions[-1] - positions[0] == len(positions) - 1:
            return self.numbers[:, positions[0] : positions[-1] + 1]
        return self.numbers[:, list(positions)]

    def dense_columns(self, positions: Sequence[int]) -> np.ndarray:
        block = self.columns(positions)
        return np.asarray(block.toarray() if self.is_sparse else block, float)

    def column(self, k: int) -> np.ndarray:
        return self.dense_columns([k])[:, 0]

    def written(self, k: int, most: int | None = None) -> list[str]:
        """A column's cells as names, or only its first ones. An empty cell gives the empty name."""
        column = self.texts[k].cells.iloc[:most] if k in self.texts else pd.Series(self.column(k)[:most])
        if column.dtype != object or pd.api.types.infer_dtype(column, skipna=False) != "string":
            cells = column.astype(object).where(column.notna(), "").tolist()
            return clean_all([cell if isinstance(cell, float) else str(cell) for cell in cells])
        return clean_all(column.tolist())

    def take(self, rows: slice | np.ndarray) -> "Table":
        """The table with only these rows."""
        texts = {
            k: Texts(
                own.cells.iloc[rows].reset_index(drop=True), own.is_word[rows], own.is_number[rows], own.are_answers
            )
            for k, own in self.texts.items()
        }
        return replace(
            self,
            numbers=self.numbers[rows],
            lines=self.lines[rows],
            row_names=None if self.row_names is None else self.row_names[rows],
            texts=texts,
            about_rows=None if self.about_rows is None else self.about_rows.take(rows),
        )


def from_matrix(matrix: Any, request: Request, row_names: Any = None, column_names: Any = None) -> Table:
    """From a sparse matrix or an array. An HDF5 data set is loaded only once its size has passed."""
    if len(matrix.shape) != 2 or matrix.dtype.kind not in "fiub":
        kind = f"{len(matrix.shape)}-dimensional {matrix.dtype}"
        raise ValueError(f"the array must be a matrix of real numbers, not {kind}")
    n, p = map(int, matrix.shape)
    if sparse.issparse(matrix):
        request.check_sparse_size((n, p), matrix.nnz)
        if hasattr(matrix, "check_format"):  # a damaged index would write outside the arrays
            matrix.check_format()
        numbers = sparse.csr_array(matrix)
        numbers.sum_duplicates()
    else:
        check_cells(n * p, "the matrix")
        numbers = np.ma.filled(matrix.astype(float), np.nan) if np.ma.isMaskedArray(matrix) else np.asarray(matrix)
    for names, length in ((row_names, n), (column_names, p)):
        if names is not None and len(names) != length:
            raise ValueError(f"there are {len(names):,} names for a side of {length:,} in the matrix")
    return Table(
        numbers,
        np.arange(1, n + 1),
        None if column_names is None else [str(name) for name in column_names],
        pd.RangeIndex(n) if row_names is None else pd.Index([str(name) for name in row_names]),
    )


def from_frame(frame: pd.DataFrame, request: Request) -> Table:
    """From a DataFrame whose columns may be of any type."""
    check_cells(frame.size, "the table")
    names = None if isinstance(frame.columns, pd.RangeIndex) else [str(name) for name in frame.columns]
    table = Table(np.full(frame.shape, np.nan, order="F"), np.arange(1, len(frame) + 1), names, frame.index)
    for k, (_, column) in enumerate(frame.items()):
        boxed_numbers = column.dtype == object and pd.api.types.infer_dtype(column) in _BOXED_NUMBERS
        if boxed_numbers:
            table.numbers[:, k] = column.where(column.notna(), np.nan).astype(float)
        elif column.dtype == np.float32:  # a code must be matched before it gains digits
            table.numbers[:, k] = request.cells.blank_codes(column.to_numpy())
        elif column.dtype.kind in "biuf":
            table.numbers[:, k] = column.to_numpy(float, na_value=np.nan)
            if column.dtype.kind in "iu" and (np.abs(table.numbers[:, k]) >= _MOST_EXACT).any():
                table.texts[k] = Texts(column.astype("string"), np.zeros(len(frame), bool), column.notna().to_numpy())
        else:
            table.texts[k] = Texts.declared(column)
    return table
