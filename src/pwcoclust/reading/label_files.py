"""Small files that give rows or columns a label, such as known clusters or diagnoses."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from .cells import Cells, clean
from .columns.identifiers import is_id_name
from .formats import read_table
from .formats.sheets import is_workbook, sheet_rows
from .request import Request
from .text.decoding import text_lines
from .text.splitting import split_lines
from .unpacking import head, refuse_other_formats, unpacked

_LABEL_NAME = re.compile(r"(?i).*(label|class|cluster|group|type|diagnosis|condition|known).*")


def _table(path: Path) -> list[list[str]]:
    with unpacked(path, []) as file:
        if is_workbook(head(file)):
            rows = list(sheet_rows(file, Request(path))[0])
        else:
            refuse_other_formats(head(file))
            lines = [line for line in text_lines(file, None, []) if not line.startswith(("# ", "sep="))]
            filled = [line for line in lines if line.strip()]
            marks = (mark for mark in "\t;,| " if sum(mark in line.strip(" \n") for line in filled) > len(filled) / 2)
            rows = split_lines(lines, next(marks, "\t"))
    return [[clean(cell) for cell in row.cells] for row in rows]


def _is_header(first: list[str], rest: list[list[str]], names: Sequence[str]) -> bool:
    """A first line that names no member could also be a mistake, which must not pass for a header."""
    if first[0] in names or any(row[1:2] == first[1:2] for row in rest):
        return False
    return is_id_name(first[0]) or any(map(_LABEL_NAME.fullmatch, first[1:])) or not re.search(r"\d", "".join(first))


def read_labels(path: Path, names: Sequence[str], noun: str) -> pd.DataFrame:
    """A row for each of `names`, with None where the file is silent.

    The file has a name and then labels on each line, or just one label a line for every member in order.
    """
    try:
        table = _table(path)
        rows = [row for row in table if any(row)]
        if rows and max(map(len, rows)) == 1:
            labels = [row[0] if row else "" for row in (rows if len(rows) >= len(names) else table)]
            if len(labels) - len(names) not in (0, 1):
                raise ValueError(f"it has {len(labels)} labels without names, but the matrix has {len(names)} {noun}s")
            found = pd.DataFrame({labels[0] if len(labels) > len(names) else "label": labels[-len(names) :]})
        else:
            rows = (
                rows[next((k for k, row in enumerate(rows) if all(row[1:2] or [""])), len(rows)) :]
                if rows and rows[0][0] not in names
                else rows
            )
            if not rows:
                raise ValueError("it holds no labels")
            titles = rows.pop(0)[1:] if _is_header(rows[0], rows[1:], names) else []
            given = pd.DataFrame(rows).fillna("").drop_duplicates().set_index(0)
            if len(strangers := given.index.difference(names)):
                raise ValueError(f"it names the {noun} {strangers[0]!r}, which is not in the matrix")
            if not given.index.is_unique:
                raise ValueError(f"it gives the {noun} {given.index[given.index.duplicated()][0]!r} two labels")
            found = given.reindex(names, fill_value="").rename(
                columns=lambda k: (titles[k - 1 : k] or [f"label {k}"])[0]
            )
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    cells = Cells()
    return found.astype(object).map(lambda text: None if cells.is_missing_label(text) else text).set_axis(names)


def read_column(path: Path, name: str, sheet: str | int | None = None) -> np.ndarray:
    """The texts of one named column of a matrix file, such as its rows' classes."""
    table = read_table(Request(path, sheet=sheet, answers=True))
    if table.column_names is None or name not in table.column_names:
        raise ValueError(f"{path} has no column {name!r}")
    return np.array(table.written(table.column_names.index(name)), object)
