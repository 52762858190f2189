"""The files that `fit` and `select` write."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import __version__
from ..atomic import atomic_file
from ..estimators.coclustering import BaseCoclustering
from ..plotting import plot_coclusters, plot_search
from ..search import ICLSearch

MODEL_FILE = "model.npz"
FILES = ("rows.csv", "columns.csv", MODEL_FILE, "coclusters.png", "search.csv", "search.png", "summary.json")


def _as_text(name: object) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    text = str(name)
    risky = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if risky and not re.fullmatch(r"-\d+(\.\d+)?", text) else text


def write_csv(table: pd.DataFrame, path: Path, **options: Any) -> None:
    if path.suffix.lower() in {".xlsx", ".xls", ".npy", ".npz", ".zip", ".tar", ".zst", ".bz2", ".xz"}:
        raise ValueError(f"--out {path}: this command writes CSV, so name the file .csv or .csv.gz")
    with atomic_file(path) as partial:
        table.to_csv(partial, sep="\t" if ".tsv" in path.suffixes else ",", **options)


def row_table(names: pd.Index, labels: np.ndarray, probabilities: np.ndarray) -> pd.DataFrame:
    chosen = probabilities[np.arange(len(labels)), labels].round(6)
    return pd.DataFrame({"row": names.map(_as_text), "cluster": labels, "probability": chosen})


def write_model(
    folder: Path, model: BaseCoclustering, frame: pd.DataFrame, missing_codes: list[str], details: dict[str, Any]
) -> None:
    rows, means, variances = model._by_axis("labels")
    row_table(frame.index, rows, model.row_probabilities_).to_csv(folder / "rows.csv", index=False)
    clusters = {"mean_cluster": means, "variance_cluster": variances, "combined_cluster": model.column_labels_}
    pd.DataFrame({"column": frame.columns.map(_as_text), **clusters}).to_csv(folder / "columns.csv", index=False)
    model.missing_codes_ = np.array(missing_codes, object)  # for `predict`
    model.save(folder / MODEL_FILE)
    figure = Figure(figsize=(10, 4.2 if model._tied else 8.4), layout="constrained")
    plot_coclusters(model, frame, figure)
    figure.savefig(folder / "coclusters.png", dpi=130)
    summary = {
        "n_rows": len(frame),
        "n_columns": frame.shape[1],
        "n_missing": model.n_missing_,
        **{name: getattr(model, name) for name in model._size_names()},
        **{name: getattr(model, f"{name}_") for name in ("icl_bic", "complete_loglik", "n_parameters", "filled")},
        "means": model.means_.tolist(),
        "variances": model.variances_.tolist(),
        "standardize": model.standardize,
        "seed": model.random_state,
        "version": __version__,
        **details,
    }
    (folder / "summary.json").write_text(json.dumps(summary, indent=2) + "\n")


def write_search(folder: Path, search: ICLSearch) -> None:
    search.results_.to_csv(folder / "search.csv", index=False)
    figure = Figure(figsize=(6, 4), layout="constrained")
    plot_search(search, figure.subplots())
    figure.savefig(folder / "search.png", dpi=130)
