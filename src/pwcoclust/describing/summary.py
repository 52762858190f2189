"""A fitted model in words and small tables."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import entr

from ..validation import are_positions
from .fitted import FittedModel
from .names import cluster_names, column_names, short_names, shown_names
from .profiles import leading
from .reproducibility import describe_stability

_MOST_LISTED = 30  # row clusters in a table, or with a line of their own
_COLUMNS_NAMED = 3  # in that line
_NAME_WIDTH = 40
_MOST_SIZES = 25  # of clusters, that are listed one by one


def classification_entropy(model: FittedModel) -> float:
    """The sum over rows and clusters of -p log p. It is 0 if every row is certain of its cluster."""
    return float(entr(model.row_probabilities_).sum())


def characteristic_columns(model: FittedModel) -> list[list[str]]:
    """For each row cluster, the names of the columns that most set it apart. Empty if the columns have no names."""
    names = getattr(model, "column_names_", None)
    if names is None or are_positions(names) or len(model.row_proportions_) < 2 or not hasattr(model, "top_columns_"):
        return []
    return [list(names[columns[columns >= 0]]) for columns in model.top_columns_]


def cluster_traits(model: FittedModel, profiles: pd.DataFrame | None, width: int) -> list[list[str]]:
    """For each row cluster, a few words on each of its first columns. Without profiles, only their names."""
    if profiles is None:
        found = [own[:_COLUMNS_NAMED] for own in characteristic_columns(model)]
        labels = dict(zip(getattr(model, "column_names_", ()), shown_names(model), strict=False))
        named = list(dict.fromkeys(name for own in found for name in own))
        short = dict(zip(named, short_names([labels[name] for name in named], width), strict=True))
        return [[short[name] for name in own] for own in found] or [[] for _ in range(model.n_row_clusters_)]
    profiles = profiles.assign(label=short_names(profiles["label"], width))
    prefix = "column " if are_positions(column_names(model)) else ""
    return [
        [prefix + _trait(line, width) for line in leading(profiles, name, _COLUMNS_NAMED).itertuples()]
        for name in cluster_names(model)
    ]


def _trait(line: Any, width: int) -> str:
    if line.measure == "share":
        return f'{line.label} "{short_names([line.answer], width)[0]}" {line.direction}'
    return f"{line.label} {line.direction}"


def _cluster_sizes(name: str, labels: np.ndarray, n_clusters: int) -> str:
    sizes = np.bincount(labels, minlength=n_clusters)
    listed = ", ".join(map(str, sizes)) if n_clusters <= _MOST_SIZES else f"{sizes.min()} to {sizes.max()}"
    return f"{n_clusters} {name} cluster(s) of size {listed}"


def _column_lines(model: Any) -> list[str]:
    blocks = model.blocks_
    lines = list(map(_cluster_sizes, blocks.partitions, blocks.labels[1:], blocks.counts[1:]))
    if not blocks.is_shared:
        lines.append(f"{model.column_labels_.max() + 1} combined column cluster(s)")
    return lines


def headline(model: FittedModel, profiles: pd.DataFrame | None = None) -> str:
    """The sizes, the criteria and the guesses, in a few lines."""
    n_rows, n_clusters = model.row_probabilities_.shape
    missing = f", {model.n_missing_:,} cells missing" if model.n_missing_ else ""
    marginal = f", marginal BIC {model.marginal_bic_:,.1f}" if hasattr(model, "marginal_bic_") else ""
    lines = [
        f"{model.TITLE} co-clustering of {n_rows:,} rows x {model.n_features_in_:,} columns{missing}",
        *model.guesses_,
        f"ICL-BIC {model.icl_bic_:,.1f} (higher is better), {model.n_parameters_} free parameters{marginal}",
        _cluster_sizes("row", model.row_labels_, n_clusters),
    ]
    if hasattr(model, "row_cluster_names_"):
        lines.append(f"The row clusters are named {', '.join(map(str, model.row_cluster_names_))}")
    lines.append(
        f"Classification entropy {classification_entropy(model):,.1f} "
        f"(0 if every row is certain, {n_rows * np.log(n_clusters):,.0f} if none is)"
    )
    for name, estimator, columns in model.parts_:
        if estimator is model:
            lines += _column_lines(estimator)
        else:
            lines.append(f"Group {name!r}: {len(columns)} column(s), {estimator.TITLE.lower()}")
            lines += [f"  {line}" for line in (*estimator.guesses_, *_column_lines(estimator))]
    if model.n_restarts_:
        lines.append(f"The chain was restarted {model.n_restarts_} time(s), because a cluster became empty.")
    if not model.filled_:
        lines.append("Not every cluster could be filled: fit fewer.")
    traits = list(zip(cluster_names(model), cluster_traits(model, profiles, _NAME_WIDTH), strict=True))[:_MOST_LISTED]
    if any(own for _, own in traits):
        lines.append("The most characteristic columns of each row cluster:")
        lines += [f"  {name}: {', '.join(own)}" for name, own in traits]
    return "\n".join(lines)


def _parameter_frame(model: Any, table: np.ndarray, partition: str) -> pd.DataFrame:
    if table.ndim == 2:
        return pd.DataFrame(table, cluster_names(model)).rename_axis(
            index="row cluster", columns=f"{partition} cluster"
        )
    blocks = pd.MultiIndex.from_product([cluster_names(model), range(table.shape[1])], names=["row", partition])
    return pd.DataFrame(table.reshape(len(blocks), -1), blocks, getattr(model, "levels_", None))


def summarise_model(model: FittedModel, profiles: pd.DataFrame | None) -> str:
    text = headline(model, profiles)
    if hasattr(model, "stability_"):
        text = "\n".join([text, *describe_stability(model, model.stability_)])
    for name, estimator, _ in model.parts_:
        blocks = estimator.blocks_
        for parameter, axis in zip(blocks.family.parameters, blocks.parameter_axes, strict=True):
            frame = _parameter_frame(estimator, getattr(estimator, f"{parameter.name}_"), blocks.partitions[axis - 1])
            title = parameter.name.replace("_", " ").capitalize() + (f" of group {name!r}" if name else "")
            text += f"\n\n{title}\n{frame.to_string(float_format='{:.4g}'.format, max_rows=_MOST_LISTED, max_cols=12)}"
    return text
