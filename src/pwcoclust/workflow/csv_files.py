"""Tidy CSV files, written the same way everywhere."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from .job import Record

LAST_DIGIT = 2e-8  # results are written with nine significant digits, of which the last may differ


def write(table: pd.DataFrame | Iterable[Record], path: Path) -> None:
    pd.DataFrame(table).to_csv(path, index=False, float_format="%.9g", lineterminator="\n")


def read_text_table(path: str | Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)
