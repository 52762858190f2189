"""Read the command's matrix, and tell the user how it was read."""

import sys
from argparse import Namespace
from dataclasses import replace
from typing import Any, TextIO

import numpy as np
import pandas as pd

from ..codebook.names import unique_names
from ..estimators.base import BaseCoclustering
from ..reading import Reading, read_matrix
from ..reading.codebook_file import read_codebook
from ..reading.request import listed
from ..utils.csv_output import write_table
from ..utils.sparse_frame import SparseFrame
from .fitted_codebook import codebook_for_new_rows
from .groups import columns_named_in_groups
from .new_rows import with_column_names

_READING_OPTIONS = (
    "header",
    "index",
    "sheet",
    "missing",
    "delimiter",
    "decimal",
    "encoding",
    "transpose",
    "skip_rows",
    "skip_columns",
    "long",
    "codebook",
)
_MOST_PRINTED_LINES = 40


def _read(arguments: Namespace, model: BaseCoclustering, report_to: TextIO, **further: Any) -> Reading:
    options = {name: getattr(arguments, name) for name in _READING_OPTIONS} | further
    reading = read_matrix(arguments.file, sparse=model.READS == "counts", answers=model.READS == "answers", **options)
    frame = reading.frame
    n_missing = np.isnan(frame.values.data).sum() if isinstance(frame, SparseFrame) else pd.isna(frame.to_numpy()).sum()
    shape = f"{len(frame):,} rows x {frame.shape[1]:,} columns, {n_missing:,} cells missing"
    notes = [note for note in reading.notes if note not in reading.doubts]
    print(f"Read {arguments.file}: {shape}", *notes, sep="\n  - ", file=report_to, flush=True)
    if frame.columns.is_unique:
        return reading
    # scikit-learn refuses repeated names, which files do have.
    return reading.with_frame(with_column_names(frame, pd.Index(unique_names(frame.columns.tolist()))))


def read_for_fit(arguments: Namespace, model: BaseCoclustering) -> Reading:
    options = {"describe": arguments.describe, "keep_columns": columns_named_in_groups(arguments)}
    reading = _read(arguments, model, sys.stdout, **options)
    if model.READS == "numbers" and (words := [name for name, own in reading.frame.dtypes.items() if own.kind != "f"]):
        raise ValueError(
            f"the codebook makes answers in words of {listed(words, 8)}, which --family {arguments.family} cannot fit; "
            "use --family mixed, or give them the type 'number' and recode their words"
        )
    return reading


def read_new_rows(arguments: Namespace, model: BaseCoclustering) -> Reading:
    """By the model's codebook, to which the user's may add. Earlier releases kept only the missing codes."""
    instructions = replace(read_codebook(arguments.codebook, arguments.encoding), of_model=codebook_for_new_rows(model))
    missing = [*arguments.missing, *getattr(model, "missing_codes_", ())]
    return _read(arguments, model, sys.stderr, codebook=instructions, missing=missing)


def print_doubts(reading: Reading, report_to: TextIO) -> None:
    if reading.doubts:
        print("Please check how the file was read:", *reading.doubts, sep="\n  - ", file=report_to, flush=True)


def print_lines_to_correct(reading: Reading) -> None:
    """For a run that stops before it can write its codebook."""
    lines = reading.codebook[reading.codebook["role"] == "data"]
    print("The columns were read as below. Correct these lines in a file, and pass it as --codebook FILE:")
    write_table(lines[["column", "type", "levels", "missing"]][:_MOST_PRINTED_LINES], sys.stdout, index=False)
