"""Pair the clusters of two partitions by their overlap."""

from dataclasses import replace

import numpy as np

from ..utils.agreement import ari_of_table, best_pairs, crosstable
from .interface import PARTITIONS, TABLES, Estimate, Truth


def match(table: np.ndarray) -> np.ndarray:
    """The order of a cross-table's columns that puts the most on its diagonal."""
    matched = best_pairs(table)[1].tolist()
    return np.array(matched + [column for column in range(table.shape[1]) if column not in matched])


def summarise_crosstable(table: np.ndarray) -> dict[str, float]:
    """ARI, the share on the best diagonal, and the shares of the largest and the smallest column."""
    shares = table.sum(axis=0) / table.sum()
    return {
        "ari": ari_of_table(table),
        "matched": table[best_pairs(table)].sum() / table.sum(),
        "largest": shares.max(),
        "smallest": shares.min(),
    }


def _n_clusters(blocks: Truth | Estimate, partition: str) -> int:
    """Some may be empty, so that only the tables and the proportions show them."""
    counts = [len(blocks.proportions.get(partition, ()))]
    for name in TABLES if partition == "row" else [partition]:
        if (table := blocks.table_of(name)) is not None:
            counts.append(table.shape[partition != "row"])
    if (labels := blocks.labels_of(partition)) is not None:
        counts.append(labels.max() + 1)
    return max(counts)


def matched_to(truth: Truth, estimate: Estimate) -> Estimate:
    """Each cluster takes the number of the true one that it overlaps most.

    Parameters that cannot be set against the truth's are dropped: those of another family, or of another shape.
    """
    matched, orders = replace(estimate, proportions={}), {}
    is_same_family = estimate.family in (None, truth.family)
    for partition in PARTITIONS:
        true, own = truth.labels_of(partition), estimate.labels_of(partition)
        if own is None and partition != "row" and estimate.size and len(estimate.size) == 2:
            own = estimate.column_labels  # one partition serves all the parameters
        if true is None or own is None:
            continue
        n_true, n_own = _n_clusters(truth, partition), max(_n_clusters(estimate, partition), own.max() + 1)
        order = match(crosstable(true, own, *[max(n_true, n_own)] * 2))
        orders[partition] = order[order < n_own]
        if estimate.labels_of(partition) is not None:
            setattr(matched, f"{partition}_labels", np.argsort(order)[own])
        if partition in estimate.proportions and is_same_family and n_own == n_true:
            matched.proportions[partition] = estimate.proportions[partition][order]
    for partition, name in TABLES.items():
        table, true = estimate.table_of(partition), truth.table_of(partition)
        if table is None or not is_same_family or (true is not None and table.shape != true.shape):
            setattr(matched, name, None)
        else:
            setattr(matched, name, table[orders["row"]][:, orders.get(partition, slice(None))])
    return matched
