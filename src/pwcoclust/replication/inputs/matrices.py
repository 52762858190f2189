"""From a data file to the matrix that is analysed."""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pooch

from ...reading import read_matrix
from .. import csv_files as tidy
from ..csv_files import Inputs, Outputs
from . import sources
from .samples import complete_rows, sampled_rows


def load(path: Path, read: dict[str, Any]) -> dict[str, np.ndarray]:
    """The matrix `x`, and from an R list with `x` and `y` also the rows' `classes`."""
    if "r_object" in read:
        import rdata

        found = rdata.read_rda(path, default_encoding="ascii")[read["r_object"]]
        return {"x": np.ascontiguousarray(found["x"], float), "classes": np.unique(found["y"], return_inverse=True)[1]}
    frame, notes = read_matrix(path, **read)
    print(path.name, *notes, sep="; ", file=sys.stderr)
    return {"x": np.ascontiguousarray(frame)}


def prepare(
    inputs: Inputs, outputs: Outputs, file: str, url: str | None, sha256: str, read: dict[str, Any], sample: Any
) -> None:
    path = sources.locate(file, url, sha256) if url else Path(file)
    if path is None:
        raise FileNotFoundError(f"{file} is not in PWCOCLUST_DATA or the cache, and cannot be downloaded")
    whole = load(path, read)
    x = whole["x"]
    rows = sampled_rows(x, sample)
    np.savez(outputs["whole"], allow_pickle=False, **whole)
    np.save(outputs["matrix"], x[rows])
    shape = {
        "rows": len(x),
        "columns": x.shape[1],
        "missing": np.isnan(x).sum(),
        "complete_rows": len(complete_rows(x)),
    }
    tidy.write([shape | {"analysed_rows": len(rows), "sha256": pooch.file_hash(str(path))}], outputs["shape"])
