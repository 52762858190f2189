"""The measures that every study takes. docs/extending.md defines each of their columns."""

import math
from typing import Any

import numpy as np

from ..utils.agreement import ari
from .interface import PARTITIONS, TABLES, Estimate, TrueSize, Truth

POOR_ARI = 0.85  # a fit that misses no cluster is above 0.9 in the paper's designs, and one that does below 0.8
_COUNTED = ("rows", *TABLES.values())

SHARES = (
    *("poor", "rescued", "restarted", "settled", "failed", "right_size", "on_edge", "search_fell_short", "preferred"),
    *("right_size_without_proportions", "right_size_without_row_term"),
)
_ARIS = tuple(f"{name}_ari" for name in ("column", "chosen_row", *PARTITIONS))
_POSITIVE = (
    *(f"{name}_error" for name in TABLES),
    *(f"{name}_{shares}_error" for name in PARTITIONS for shares in ("proportion", "nominal")),
    *(f"{which}_{name}" for which in ("chosen", "true") for name in ("columns", *_COUNTED)),
    *("n_parameters", "chosen_n_parameters", "n_combined", "models_tried"),
)
# The values that each built-in column can take. Nothing is assumed of any other column.
BOUNDS: dict[str, tuple[float, float]] = (
    dict.fromkeys(SHARES, (0, 1))
    | dict.fromkeys(_ARIS, (-0.5, 1))
    | dict.fromkeys(_POSITIVE, (0, math.inf))
    | dict.fromkeys(("icl_bic", "chosen_icl_bic", "chosen_marginal_bic"), (-math.inf, math.inf))
)


def agreement(truth: Truth, estimate: Estimate) -> dict[str, Any]:
    """The adjusted Rand index of each partition that both have."""
    record: dict[str, Any] = {"row_ari": ari(truth.row_labels, estimate.row_labels), "column_ari": None}
    if estimate.column_labels is not None and (combined := truth.combined_labels()) is not None:
        record["column_ari"] = ari(combined, estimate.column_labels)
    pairs = {name: (truth.labels_of(name), estimate.labels_of(name)) for name in TABLES}
    by_partition = {f"{name}_ari": ari(*pair) for name, pair in pairs.items() if all(own is not None for own in pair)}
    if by_partition:
        record |= by_partition | {"poor": int(min(record["row_ari"], *by_partition.values()) < POOR_ARI)}
    return record


def errors(truth: Truth, estimate: Estimate) -> dict[str, Any]:
    """Summed absolute errors, for the partitions whose clusters could be matched.

    Proportions are compared with the shares that the data set has, and under `nominal` with those it was drawn from.
    """
    matched = [name for name in PARTITIONS if all(each.labels_of(name) is not None for each in (truth, estimate))]
    record = {}
    for name in TABLES:
        fitted, true = estimate.table_of(name), truth.table_of(name)
        if fitted is not None and true is not None and name in matched:
            record[f"{name}_error"] = np.abs(fitted - true).sum()
    for name in (name for name in matched if name in estimate.proportions):
        fitted, labels = estimate.proportions[name], truth.labels_of(name)
        realised = np.bincount(labels, minlength=len(fitted)) / len(labels)
        record[f"{name}_proportion_error"] = np.abs(fitted - realised).sum()
        if name in truth.proportions:
            record[f"{name}_nominal_error"] = np.abs(fitted - truth.proportions[name]).sum()
    return record


def _size_of(estimate: Estimate) -> tuple[int, ...]:
    if estimate.size:
        return estimate.size
    if estimate.mean_labels is not None and estimate.variance_labels is not None:
        partitions = [estimate.row_labels, estimate.mean_labels, estimate.variance_labels]
    else:
        partitions = [estimate.row_labels, estimate.column_labels]
    return tuple(len(np.unique(labels)) for labels in partitions if labels is not None)


def choice(truth: Truth, estimate: Estimate, size: TrueSize) -> dict[str, Any]:
    """Of an estimate whose numbers of clusters a search chose."""
    chosen = _size_of(estimate)
    names, true = ("rows", "columns") if len(chosen) == 2 else _COUNTED, size.for_model(len(chosen))
    record: dict[str, Any] = {f"chosen_{name}": count for name, count in zip(names, chosen, strict=False)}
    record |= {f"true_{name}": count for name, count in zip(names, true, strict=False)}
    return record | {"right_size": int(chosen == true), "chosen_row_ari": ari(truth.row_labels, estimate.row_labels)}
