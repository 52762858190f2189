"""Read a matrix from a file as people save it, and say how it was read."""

import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
import pandas as pd

from .binary_formats import read_binary
from .cells import Cells
from .choices import Choices
from .containers import head, refuse_other_formats, unpacked
from .frames import from_frame
from .long import read_long
from .sheets import is_workbook, sheet_rows
from .table import build_table
from .text import text_lines
from .text_formats import Source, text_source


class Reading(NamedTuple):
    frame: pd.DataFrame
    notes: list[str]  # every decision taken, with the option that overrides it


def _read(file: IO[bytes], path: Path, cells: Cells, choices: Choices, notes: list[str]) -> pd.DataFrame:
    if (typed := read_binary(file, path, choices.sheet, notes)) is not None:
        return from_frame(typed, cells, choices, notes)
    refuse_other_formats(head(file))
    if is_workbook(head(file)):
        source = Source(sheet_rows(file, choices, notes), choices)
    elif choices.sheet is not None:
        raise ValueError("--sheet does not apply to a text file")
    else:
        source = text_source(text_lines(file, choices.encoding, notes), cells, choices, notes)
    frame = (read_long if choices.long else build_table)(source.rows, cells, source.choices, notes)
    if source.shape not in (None, frame.shape) and not any("summaries" in note for note in notes):
        raise ValueError(f"it declares the shape {source.shape}, but holds {frame.shape}: is it cut short?")
    return frame


def _reject_infinities(frame: pd.DataFrame) -> None:
    if (infinite := np.isinf(frame.to_numpy())).any():
        row, column = np.unravel_index(infinite.argmax(), infinite.shape)
        place = f"data row {row + 1} ({str(frame.index[row])!r}), column {column + 1} ({str(frame.columns[column])!r})"
        raise ValueError(f"{place} is infinite; if that means missing, pass --missing={frame.iat[row, column]}")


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
    long: Sequence[str | int] | None = None,
) -> Reading:
    """Read a file in any format of docs/formats.md, plain or compressed. Returns the named tuple (frame, notes).

    Options left at None are detected. `header` and `index` say whether the first row and the first column are
    names. `sheet` picks a sheet, object or layer by name, or by number from 1.
    `missing` adds codes to NA, N/A, NaN and the empty cell.
    `skip_rows` holds row numbers of the file, from 1, and `skip_columns` names, or numbers from 1.
    `long` names the row, column and value columns of a table with one cell a line.
    """
    notes: list[str] = []
    cells = Cells([missing] if isinstance(missing, str | int | float) else missing, decimal)
    if not isinstance(skip_rows, Collection) or isinstance(skip_rows, str):
        raise ValueError(f"skip_rows must be a list or range of row numbers, not {skip_rows!r}")
    unwanted = [skip_columns] if isinstance(skip_columns, str | int) else skip_columns
    if long is not None and (isinstance(long, str) or len(long) != 3):
        raise ValueError(f"long must name three columns, as in ('user', 'item', 'rating'), not {long!r}")
    keys = list(map(str, unwanted)), list(map(str, long or ()))
    choices = Choices(header, index, sheet, delimiter, encoding, skip_rows, *keys)
    source = min(Path(path).glob("*matrix.mtx*"), default=Path(path)) if Path(path).is_dir() else Path(path)  # 10x's
    try:
        with unpacked(source, notes) as file:
            frame = _read(file, source, cells, choices, notes)
        _reject_infinities(frame)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if transpose:
        notes.append("transposed")
    return Reading(frame.T if transpose else frame, notes)
