"""From a data file to the matrix that is analysed."""

import sys
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import loadmat

from ..reading import read_matrix
from ..reading.formats.r_files import r_objects
from ..reading.label_files import read_column, read_labels
from ..reading.unpacking import unpacked
from ..utils.sparse_frame import SparseFrame
from ..workflow import csv_files
from ..workflow.job import Inputs, Outputs, Record
from . import sources
from .loaders import LOADERS
from .samples import complete_rows, sampled_rows


def _variable(path: Path, name: str) -> np.ndarray:
    """A vector that lies beside the matrix in a MATLAB file, or in an R file, where `a$b` is a member of a list."""
    try:
        if path.suffix == ".mat":
            return np.ravel(loadmat(path, variable_names=[name])[name])
        with unpacked(path, []) as file:
            return np.asarray(reduce(getitem, name.split("$"), r_objects(file)))
    except KeyError:
        raise ValueError(f"{path} has no variable {name!r}") from None


def _checked_classes(path: Path, labels: np.ndarray, n_rows: int) -> np.ndarray:
    if len(labels) != n_rows or pd.isna(labels).any() or not 1 < len(set(labels)) < len(labels):
        raise ValueError(f"{path}: classes must put each of the {n_rows} rows in one of a few classes")
    return np.array(labels, str)


def read_with_classes(
    path: Path, read: dict[str, Any], classes: Any, class_path: Path | None = None
) -> tuple[Any, np.ndarray | None]:
    """The frame that `read_matrix` gives, and if `classes` says where they are, the rows' classes as text.

    A variable of classes is looked for in `class_path`, or else beside the matrix.
    """
    read, labels = dict(read), None
    if name := read.pop("r_object", None):
        read["sheet"], labels = f"{name}$x", _variable(path, f"{name}$y")
    elif isinstance(classes, dict) and "variable" in classes:
        labels = _variable(class_path or path, classes["variable"])
    elif isinstance(classes, dict) and "column" in classes:
        labels = read_column(path, classes["column"], read.get("sheet"))
        read["skip_columns"] = [*read.get("skip_columns", ()), classes["column"]]
    frame, notes = read_matrix(path, **read)
    print(path.name, *notes, sep="; ", file=sys.stderr)
    if classes == "row_names":
        labels = frame.index.to_numpy()
    elif classes and "file" in classes:
        labels = read_labels(Path(classes["file"]), list(map(str, frame.index)), "row").iloc[:, 0].to_numpy()
    return frame, None if labels is None else _checked_classes(path, labels, len(frame))


def read_collection_file(entry: dict[str, Any], reading: dict[str, Any]) -> tuple[Any, np.ndarray]:
    """The frame and the classes of one entry of a collection. `reading` is what the collection's kind asks for."""
    path = sources.require(*entry["source"])
    class_path = sources.require(*entry["class_source"]) if entry["class_source"] else path
    if entry["loader"]:
        counts, labels = LOADERS[entry["loader"]](path, class_path)
        frame = SparseFrame(counts, pd.RangeIndex(counts.shape[0]), pd.RangeIndex(counts.shape[1]))
        return frame, _checked_classes(class_path, labels, len(frame))
    frame, classes = read_with_classes(path, entry["read"] | reading, entry["classes"], class_path)
    assert classes is not None  # a collection's classes have a default
    return frame, classes


def as_arrays(frame: pd.DataFrame, labels: np.ndarray | None) -> dict[str, np.ndarray]:
    """The dense matrix `x`, its `column_names`, and the rows' `classes` if they are known."""
    found = {"x": np.ascontiguousarray(frame), "column_names": np.array(frame.columns, str)}
    return found if labels is None else found | {"classes": labels}


def load(path: Path, read: dict[str, Any], classes: Any = None) -> dict[str, np.ndarray]:
    return as_arrays(*read_with_classes(path, read, classes))


def describe_shape(path: Path, x: np.ndarray, sample: Any) -> Record:
    return {
        "rows": len(x),
        "columns": x.shape[1],
        "missing": np.isnan(x).sum(),
        "complete_rows": len(complete_rows(x)),
        "analysed_rows": len(sampled_rows(x, sample)),
        "sha256": sources.checksum(path),
    }


def prepare(
    inputs: Inputs, outputs: Outputs, source: list[str], read: dict[str, Any], classes: Any, sample: Any
) -> None:
    whole = load(path := sources.require(*source), read, classes)
    np.savez(outputs["whole"], allow_pickle=False, **whole)
    np.save(outputs["matrix"], whole["x"][sampled_rows(whole["x"], sample)])
    csv_files.write([describe_shape(path, whole["x"], sample)], outputs["shape"])
