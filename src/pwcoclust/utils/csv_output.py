"""Write tables as CSV in which no cell runs as a formula when a spreadsheet opens it."""

import re
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import pandas as pd

# Apostrophes before a formula get one more, so that taking one off always gives the text back.
_RISKY = re.compile(r"'*(\s*[=+@-]|[\t\r])")
_NEGATIVE_NUMBER = re.compile(r"-([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def guarded(cell: Any) -> Any:
    """Text that a spreadsheet would run gets a leading apostrophe."""
    if isinstance(cell, str) and _RISKY.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and _RISKY.match(text) else text


def _guarded_cells(cells: pd.Series | pd.Index) -> np.ndarray:
    return np.fromiter(map(guarded, cells.tolist()), object, len(cells))


def _guarded_names(names: pd.Index) -> pd.Index:
    if isinstance(names, pd.MultiIndex):
        return pd.MultiIndex.from_arrays([_guarded_names(names.get_level_values(k)) for k in range(names.nlevels)])
    return pd.Index(_guarded_cells(names), object, name=guarded(names.name))


def write_table(table: pd.DataFrame, target: Path | TextIO, **options: Any) -> None:
    """`DataFrame.to_csv`, with every cell and name guarded. The reader takes the guard off again."""
    table = table.set_axis(_guarded_names(table.index)).set_axis(_guarded_names(table.columns), axis=1)
    for k, dtype in enumerate(table.dtypes):
        if dtype.kind not in "biufmM":
            table.isetitem(k, _guarded_cells(table.iloc[:, k]))
    table.to_csv(target, **options)
