"""Pair the clusters of two partitions by their overlap."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from .agreement import ari_of_table


def match(table: np.ndarray) -> np.ndarray:
    """The order of a cross-table's columns that puts the most on its diagonal."""
    matched = linear_sum_assignment(table, maximize=True)[1].tolist()
    return np.array(matched + [column for column in range(table.shape[1]) if column not in matched])


def summarise_crosstable(table: np.ndarray) -> dict[str, float]:
    """ARI, the share on the best diagonal, and the shares of the largest and the smallest column."""
    shares = table.sum(axis=0) / table.sum()
    return {
        "ari": ari_of_table(table),
        "matched": table[linear_sum_assignment(table, maximize=True)].sum() / table.sum(),
        "largest": shares.max(),
        "smallest": shares.min(),
    }
