"""Read a matrix from a file as people save it, and say how it was read."""

import os
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from .cells import Cells
from .containers import load_array, unpack
from .sheets import is_workbook, sheet_rows
from .table import Choices, build_table
from .text import text_rows


class Reading(NamedTuple):
    frame: pd.DataFrame
    notes: list[str]  # every decision taken, with the option that overrides it


def read_matrix(
    path: str | os.PathLike[str],
    *,
    header: bool | None = None,
    index: bool | None = None,
    sheet: str | int | None = None,
    missing: Iterable[str | float] = (),
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip_rows: Collection[int] = (),
    skip_columns: Iterable[str | int] = (),
    transpose: bool = False,
) -> Reading:
    """Read delimited text, xlsx, xls or npy, plain or compressed. Returns the named tuple (frame, notes).

    Options left at None are detected. `header` and `index` say whether the first row and the first column are
    names. `sheet` is a name, or a number from 1. `missing` adds codes to NA, N/A, NaN and the empty cell.
    `skip_rows` holds row numbers of the file, from 1, and `skip_columns` names, or numbers from 1.
    """
    notes: list[str] = []
    cells = Cells([missing] if isinstance(missing, str | int | float) else missing, decimal)
    if not isinstance(skip_rows, Collection) or isinstance(skip_rows, str):
        raise ValueError(f"skip_rows must be a list or range of row numbers, not {skip_rows!r}")
    unwanted = [skip_columns] if isinstance(skip_columns, str | int) else skip_columns
    choices = Choices(header, index, skip_rows, list(map(str, unwanted)))
    try:
        content = unpack(Path(path), notes)
        if isinstance(content, bytes) and is_workbook(content):
            frame = build_table(sheet_rows(content, sheet, notes), cells, choices, notes)
        elif sheet is not None:
            raise ValueError("--sheet applies to spreadsheets only")
        elif isinstance(content, bytes):
            frame = build_table(text_rows(content, cells, delimiter, encoding, skip_rows, notes), cells, choices, notes)
        elif header or index or len(skip_rows) or choices.skip_columns:
            raise ValueError("--header, --index, --skip-rows and --skip-column do not apply to a NumPy array")
        else:
            frame = pd.DataFrame(cells.blank_codes(load_array(content, notes)), copy=False)
        if (infinite := np.isinf(frame.to_numpy())).any():
            row, column = np.unravel_index(infinite.argmax(), infinite.shape)
            place = (
                f"data row {row + 1} ({str(frame.index[row])!r}), column {column + 1} ({str(frame.columns[column])!r})"
            )
            raise ValueError(f"{place} is infinite; if that means missing, pass --missing={frame.iat[row, column]}")
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if transpose:
        notes.append("transposed")
    return Reading(frame.T if transpose else frame, notes)
