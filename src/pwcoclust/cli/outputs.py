"""The files that `fit` and `select` write."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .. import __version__
from ..describing.names import cluster_names
from ..describing.reproducibility import gap_verdict, gaps_of, verdict
from ..describing.summary import characteristic_columns, classification_entropy
from ..estimators.base import BaseCoclustering
from ..estimators.single import FamilyCoclustering
from ..fitting.resampling import Stability
from ..utils.atomic import atomic_file
from ..utils.csv_output import write_table
from ..utils.sparse_frame import SparseFrame
from .fitted_codebook import fitted_codebook
from .new_rows import Frame

REORDERED_CELLS = 1_000_000  # writing more takes longer than the fit


def write_csv(table: pd.DataFrame, path: Path, **options: Any) -> None:
    if path.suffix.lower() in {".xlsx", ".xls", ".npy", ".npz", ".zip", ".tar", ".zst", ".bz2", ".xz"}:
        raise ValueError(f"--out {path}: this command writes CSV, so name the file .csv or .csv.gz")
    with atomic_file(path) as partial:
        write_table(table, partial, sep="\t" if ".tsv" in path.suffixes else ",", **options)


def row_table(model: BaseCoclustering, names: pd.Index, labels: np.ndarray, probabilities: np.ndarray) -> pd.DataFrame:
    chosen = probabilities[np.arange(len(labels)), labels].round(6)
    clusters = model.row_cluster_names_[labels] if hasattr(model, "row_cluster_names_") else labels
    return pd.DataFrame({"row": names, "cluster": clusters, "probability": chosen})


def _column_table(model: BaseCoclustering, names: pd.Index) -> pd.DataFrame:
    """In a mixed model, a column has no cluster in the partitions that its family lacks."""
    table = pd.DataFrame({"column": names})
    for group, estimator, columns in model.parts_:
        if group:
            table.loc[columns, "group"] = group
        labels = estimator.blocks_.labels
        for parameter, axis in zip(estimator.FAMILY.parameters, estimator.blocks_.parameter_axes, strict=True):
            key = f"{parameter.partition}_cluster"
            if key not in table:
                table[key] = pd.Series(pd.NA, table.index, "Int64")
            table.loc[columns, key] = labels[axis]
    return table.assign(combined_cluster=model.column_labels_)


def write_labels(folder: Path, model: BaseCoclustering, frame: Frame, stability: Stability | None) -> None:
    """Without refits, the column `support` is empty."""
    row_support, column_support = (stability.row_support, stability.column_support) if stability else (np.nan, np.nan)
    rows = row_table(model, frame.index, model.row_labels_, model.row_probabilities_)
    write_table(rows.assign(support=np.round(row_support, 6)), folder / "rows.csv", index=False)
    columns = _column_table(model, frame.columns)
    write_table(columns.assign(support=np.round(column_support, 6)), folder / "columns.csv", index=False)
    probabilities = pd.DataFrame(model.row_probabilities_.round(6), frame.index, cluster_names(model))
    write_table(probabilities, folder / "row_probabilities.csv", index_label="row")
    finest = max(model.n_row_clusters_, len(getattr(model, "finer_linkage_", ())) + 1)
    if finest > 1:
        nested = {f"of_{count}": model.merge_rows(count) for count in range(2, finest + 1)}
        write_table(pd.DataFrame(nested, frame.index), folder / "nested_rows.csv", index_label="row")


def write_stability(folder: Path, model: BaseCoclustering, stability: Stability) -> None:
    """A line for each row cluster's Jaccard index, for the agreement at each cut of the tree, and for each gap."""
    clusters = zip(cluster_names(model), stability.cluster_jaccard, strict=True)
    lines: list[tuple[Any, ...]] = [
        ("jaccard", model.n_row_clusters_, name, own, verdict(own)) for name, own in clusters
    ]
    lines += [("agreement", count, "", own, "") for count, own in stability.agreement.items()]
    gaps = zip(cluster_names(model), gaps_of(stability), strict=True)
    lines += [("gap", model.n_row_clusters_, name, own, gap_verdict(own)) for name, own in gaps]
    table = pd.DataFrame(lines, columns=["measure", "n_row_clusters", "cluster", "value", "verdict"])
    write_table(table, folder / "stability.csv", index=False, float_format="%.6g")


def write_codebook(path: Path, model: BaseCoclustering) -> None:
    """With a byte-order mark if it needs one, without which Excel garbles accents."""
    table = fitted_codebook(model).to_table()
    is_ascii = all("".join(cells).isascii() for cells in table.to_numpy().T.tolist())
    write_table(table, path, index=False, encoding="utf-8" if is_ascii else "utf-8-sig")


def _describe_family(model: FamilyCoclustering) -> dict[str, Any]:
    tables = {parameter.name: getattr(model, f"{parameter.name}_") for parameter in model.FAMILY.parameters}
    if hasattr(model, "levels_"):
        tables["levels"] = model.levels_
    return {
        **dict(zip(model.sizes, model.blocks_.counts, strict=True)),
        **{name: table.tolist() for name, table in tables.items()},
        "standardize": getattr(model, "standardize", False),
        "center": getattr(model, "center", None),
        "normalization": getattr(model, "normalization_", None),
        "guesses": list(model.guesses_),
    }


def _describe_columns(model: BaseCoclustering) -> dict[str, Any]:
    if isinstance(model, FamilyCoclustering):
        return _describe_family(model)
    groups = {
        name: {"model": type(estimator).__name__, "columns": list(estimator.column_names_)}
        | _describe_family(estimator)
        for name, estimator, _ in model.parts_
    }
    return {"n_row_clusters": model.n_row_clusters_, "groups": groups, "guesses": list(model.guesses_)}


def summarise(model: BaseCoclustering) -> dict[str, Any]:
    """What `summary.json` says of the model."""
    scalars = "icl_bic", "marginal_bic", "complete_loglik", "n_parameters", "filled"
    return {
        "n_rows": len(model.row_labels_),
        "n_columns": int((model.column_labels_ >= 0).sum()),
        "n_missing": model.n_missing_,
        **{name: getattr(model, f"{name}_") for name in scalars},
        "row_cluster_names": cluster_names(model),
        "classification_entropy": classification_entropy(model),
        "characteristic_columns": characteristic_columns(model),
        **_describe_columns(model),
        "seed": model.random_state,
        "version": __version__,
    }


def is_small(frame: Frame) -> bool:
    return frame.shape[0] * frame.shape[1] <= REORDERED_CELLS


def write_reordered(folder: Path, frame: Frame) -> None:
    """A large sparse matrix is written as a long table, with a line for each stored cell."""
    rows, columns, path = frame.index, frame.columns, folder / "reordered.csv"
    if not isinstance(frame, SparseFrame):
        write_table(frame.set_axis(rows, axis=0).set_axis(columns, axis=1), path, index_label="row")
    elif is_small(frame):
        write_table(pd.DataFrame(frame.values.toarray(), rows, columns), path, index_label="row", float_format="%.15g")
    else:
        cells = frame.values.sorted_indices().tocoo()
        table = pd.DataFrame({"row": rows[cells.row], "column": columns[cells.col], "value": cells.data})
        write_table(table, path, index=False, float_format="%.15g", na_rep="NA")
