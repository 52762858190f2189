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
from ..estimators.structure import by_axis, structure
from ..plotting.curves import plot_search
from ..plotting.heatmaps import figure_size, plot_coclusters

MODEL_FILE = "model.npz"
FILES = (
    "rows.csv",
    "columns.csv",
    MODEL_FILE,
    "coclusters.png",
    "search.csv",
    "search.png",
    "summary.json",
    "reordered.csv",
)
REORDERED_CELLS = 1_000_000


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


def row_table(model: BaseCoclustering, names: pd.Index, labels: np.ndarray, probabilities: np.ndarray) -> pd.DataFrame:
    chosen = probabilities[np.arange(len(labels)), labels].round(6)
    clusters = list(map(_as_text, model.row_cluster_names_[labels])) if hasattr(model, "row_cluster_names_") else labels
    return pd.DataFrame({"row": names.map(_as_text), "cluster": clusters, "probability": chosen})


def write_model(
    folder: Path, model: BaseCoclustering, frame: pd.DataFrame, missing_codes: list[str], details: dict[str, Any]
) -> None:
    parts, labels = structure(model), by_axis(model, "labels")
    row_table(model, frame.index, labels[0], model.row_probabilities_).to_csv(folder / "rows.csv", index=False)
    clusters = {
        f"{kind.partition}_cluster": labels[axis] for kind, axis in zip(parts.parameters, parts.axes, strict=True)
    }
    columns = {"column": frame.columns.map(_as_text), **clusters, "combined_cluster": model.column_labels_}
    pd.DataFrame(columns).to_csv(folder / "columns.csv", index=False)
    model.missing_codes_ = np.array(missing_codes, object)  # for `predict`
    model.save(folder / MODEL_FILE)
    scalars = "icl_bic", "marginal_bic", "complete_loglik", "n_parameters", "filled"
    summary = {
        "n_rows": len(frame),
        "n_columns": frame.shape[1],
        "n_missing": model.n_missing_,
        **{name: getattr(model, name) for name in parts.size_names},
        **{name: getattr(model, f"{name}_") for name in scalars},
        **{kind.name: getattr(model, f"{kind.name}_").tolist() for kind in parts.parameters},
        "standardize": model.standardize,
        "normalization": getattr(model, "normalization_", None),
        "seed": model.random_state,
        "version": __version__,
        **details,
    }
    (folder / "summary.json").write_text(json.dumps(summary, indent=2) + "\n")


def write_picture(folder: Path, model: BaseCoclustering, frame: pd.DataFrame, annotations: dict[str, Any]) -> None:
    figure = Figure(figsize=1.12 * np.array(figure_size(model)), layout="constrained")
    plot_coclusters(model, frame, figure, **annotations)
    figure.savefig(folder / "coclusters.png", dpi=130)


def write_reordered(folder: Path, frame: pd.DataFrame) -> None:
    frame.rename(index=_as_text, columns=_as_text).to_csv(folder / "reordered.csv", index_label="row")


def write_search(folder: Path, tried: pd.DataFrame) -> None:
    tried.to_csv(folder / "search.csv", index=False)
    figure = Figure(figsize=(6, 4), layout="constrained")
    plot_search(tried, figure.subplots())
    figure.savefig(folder / "search.png", dpi=130)
