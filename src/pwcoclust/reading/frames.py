"""From a binary format's typed columns to the matrix of floats."""

import numpy as np
import pandas as pd

from .cells import Cells, clean
from .choices import Choices, position
from .extras import annotation_columns, is_id_name, is_tool_row, point_out
from .long import check_not_long, pivot


def _texts(column: pd.Series) -> list[str]:
    return ["" if pd.isna(cell) else clean(cell if isinstance(cell, float) else str(cell)) for cell in column]


def _floats(frame: pd.DataFrame, cells: Cells) -> np.ndarray:
    """Codes are matched in each column's own precision."""
    if len(kinds := set(frame.dtypes)) == 1 and isinstance(kinds.pop(), np.dtype):
        return cells.blank_codes(frame.to_numpy())
    columns = (
        c.to_numpy() if isinstance(c.dtype, np.dtype) else c.to_numpy(float, na_value=np.nan) for _, c in frame.items()
    )
    return np.column_stack(list(map(cells.blank_codes, columns)))


def _row_names(frame: pd.DataFrame, names: list[str], wanted: list[int], index: bool | None) -> int | None:
    """The column that names the rows: one of distinct texts, or of distinct whole numbers under an ID-like name."""
    if index is not None or frame.index.dtype.kind not in "iu":
        return wanted[0] if index else None
    kinds = [dtype.kind for dtype in frame.dtypes]
    for k in (k for k in wanted if kinds[k] not in "biuf" or is_id_name(names[k])):
        if frame.iloc[:, k].map(str).is_unique and (kinds[k] != "f" or (frame.iloc[:, k] % 1 == 0).all()):
            return k
    return None


def from_frame(frame: pd.DataFrame, cells: Cells, choices: Choices, notes: list[str]) -> pd.DataFrame:
    if choices.header:
        raise ValueError("--header applies to text and spreadsheets only")
    named = not isinstance(frame.columns, pd.RangeIndex)
    names = [str(name) for name in frame.columns] if named else [str(k + 1) for k in range(frame.shape[1])]
    lines = [number for number in range(1, len(frame) + 1) if number not in choices.skip_rows]
    frame = frame.iloc[np.array(lines, int) - 1] if len(lines) < len(frame) else frame
    for k in np.flatnonzero(frame.dtypes == np.dtype(object)).tolist():  # decimals, and booleans with gaps
        if pd.api.types.infer_dtype(column := frame.iloc[:, k]) in ("decimal", "boolean", "integer", "floating"):
            frame.isetitem(k, column.where(column.notna(), np.nan).astype(float))
    numeric = [dtype.kind in "biuf" for dtype in frame.dtypes]
    if choices.long:
        i, j, k = (position("--long", key, names, len(names)) for key in choices.long)
        if not numeric[k] or len({i, j, k}) < 3:
            raise ValueError("--long needs three different columns, the last of them numbers")
        return pivot(
            _texts(frame.iloc[:, i]), _texts(frame.iloc[:, j]), _floats(frame.iloc[:, [k]], cells)[:, 0], lines
        )
    if named and choices.index is None and not choices.skip_columns and len(names) <= 6:
        check_not_long(list(zip(*(_texts(c) for _, c in frame[:5000].items()), strict=True)), names, cells, notes)
    unwanted = {position("--skip-column", key, names, len(names)) for key in choices.skip_columns}
    unwanted |= annotation_columns(names, notes)
    wanted = [k for k in range(len(names)) if k not in unwanted]
    if wanted and (key := _row_names(frame, names, wanted, choices.index)) is not None:
        notes.append(f"column {names[key]!r} names the rows (--no-index if it is data)")
        frame = frame.set_axis(_texts(frame.iloc[:, key]))
        wanted.remove(key)
    notes += [f"column {names[k]!r} does not hold numbers and is not used as data" for k in wanted if not numeric[k]][
        :20
    ]
    wanted = [k for k in wanted if numeric[k]]
    if not wanted or not lines:
        raise ValueError("no rows and columns of numbers were found")
    rows = frame.index if isinstance(frame.index, pd.RangeIndex) else pd.Index([str(name) for name in frame.index])
    if (tools := np.array([is_tool_row(str(name)) for name in rows])).any():
        notes.append(f"skipped as a tool's summaries: {', '.join(rows[tools])}")
        frame, rows, lines = frame[~tools], rows[~tools], list(np.array(lines)[~tools])
    values = _floats(frame.iloc[:, wanted] if len(wanted) < len(names) else frame, cells)
    result = pd.DataFrame(values, rows, [names[k] for k in wanted] if named else None, copy=False)
    point_out(result, lines, wanted, names, notes)
    return result
