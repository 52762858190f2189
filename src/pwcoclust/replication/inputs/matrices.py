"""From a data file to the matrix that is analysed."""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...reading import read_matrix
from ...reading.binary_formats import r_objects
from ...reading.containers import unpacked
from ...reading.labels import read_column, read_labels
from .. import csv_files
from ..csv_files import Inputs, Outputs
from . import sources
from .samples import complete_rows, sampled_rows


def load(path: Path, read: dict[str, Any], classes: Any = None) -> dict[str, np.ndarray]:
    """The matrix `x` and its `column_names`, and if `classes` says where they are, the rows' `classes`."""
    read, labels = dict(read), None
    if name := read.pop("r_object", None):
        read["sheet"] = f"{name}$x"
        with unpacked(path, []) as file:
            labels = np.asarray(r_objects(file)[name]["y"])
    elif isinstance(classes, dict) and "column" in classes:
        labels = read_column(path, classes["column"], read.get("sheet"))
        read["skip_columns"] = [*read.get("skip_columns", ()), classes["column"]]
    frame, notes = read_matrix(path, **read)
    print(path.name, *notes, sep="; ", file=sys.stderr)
    if classes == "row_names":
        labels = frame.index.to_numpy()
    elif classes and "file" in classes:
        labels = read_labels(Path(classes["file"]), list(map(str, frame.index)), "row").iloc[:, 0].to_numpy()
    found = {"x": np.ascontiguousarray(frame), "column_names": np.array(frame.columns, str)}
    if labels is None:
        return found
    if len(labels) != len(frame) or pd.isna(labels).any() or not 1 < len(set(labels)) < len(labels):
        raise ValueError(f"{path}: classes must put each of the {len(frame)} rows in one of a few classes")
    return found | {"classes": np.array(labels, str)}


def prepare(
    inputs: Inputs, outputs: Outputs, source: list[str], read: dict[str, Any], classes: Any, sample: Any
) -> None:
    whole = load(path := sources.require(*source), read, classes)
    x, rows = whole["x"], sampled_rows(whole["x"], sample)
    np.savez(outputs["whole"], allow_pickle=False, **whole)
    np.save(outputs["matrix"], x[rows])
    shape = {
        "rows": len(x),
        "columns": x.shape[1],
        "missing": np.isnan(x).sum(),
        "complete_rows": len(complete_rows(x)),
    }
    csv_files.write([shape | {"analysed_rows": len(rows), "sha256": sources.checksum(path)}], outputs["shape"])
