"""A fitted model in words and small tables."""

from typing import Any

import numpy as np
import pandas as pd

from .attributes import partition_names


def _by_cluster(values: np.ndarray, columns: str) -> str:
    frame = pd.DataFrame(values).rename_axis(index="row cluster", columns=f"{columns} cluster")
    return frame.to_string(float_format="{:.4g}".format, max_rows=30, max_cols=12)


def headline(model: Any) -> str:
    """The sizes and the criterion, in a few lines."""
    names = partition_names(model._tied)
    lines = [
        f"{model._title} co-clustering of {len(model.row_labels_):,} rows x {model.n_features_in_:,} columns"
        + (f", {model.n_missing_:,} cells missing" if model.n_missing_ else "")
        + (", columns standardised" if model.standardize else ""),
        f"ICL-BIC {model.icl_bic_:,.1f} (higher is better), {model.n_parameters_} free parameters",
    ]
    for name in names:
        count = len(getattr(model, f"{name}_proportions_"))
        sizes = np.bincount(getattr(model, f"{name}_labels_"), minlength=count)
        lines.append(f"{count} {name} cluster(s) of size {', '.join(map(str, sizes))}")
    if not model._tied:
        lines.append(f"{model.column_labels_.max() + 1} combined column cluster(s)")
    if not model.filled_:
        lines.append("Not every cluster could be filled: fit fewer.")
    return "\n".join(lines)


def describe(model: Any) -> str:
    names = partition_names(model._tied)
    tables = "Means", _by_cluster(model.means_, names[1]), "", "Variances", _by_cluster(model.variances_, names[-1])
    return "\n".join([headline(model), "", *tables])
