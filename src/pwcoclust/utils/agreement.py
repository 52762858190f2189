"""Compare partitions without regard to the names of their clusters."""

import numpy as np
from numpy.typing import ArrayLike


def crosstable(first: np.ndarray, second: np.ndarray, n_first: int = 0, n_second: int = 0) -> np.ndarray:
    """Of two sets of labels that count from 0. The numbers of clusters are needed only if the last may be empty."""
    shape = n_first or int(first.max()) + 1, n_second or int(second.max()) + 1
    return np.bincount(first.astype(np.intp) * shape[1] + second, minlength=shape[0] * shape[1]).reshape(shape)


def best_pairs(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows and the columns of the cells that have the greatest sum, with no two in one row or column."""
    favourites = table.argmax(axis=1)
    if len(set(favourites)) == len(table) == (table == table.max(axis=1, keepdims=True)).sum():
        return np.arange(len(table)), favourites
    from scipy.optimize import linear_sum_assignment  # slow to import, and needed only where clusters compete

    return linear_sum_assignment(table, maximize=True)


def _pairs_within(sizes: np.ndarray) -> int:
    return int((sizes * (sizes - 1)).sum()) // 2


def ari_of_table(table: np.ndarray) -> float:
    """The adjusted Rand index of a cross-table, in whole numbers up to the last division."""
    in_both, in_first, in_second = map(_pairs_within, (table, table.sum(axis=1), table.sum(axis=0)))
    if in_both == in_first == in_second:
        return 1.0
    n_pairs = _pairs_within(table.sum())
    by_chance = in_first * in_second
    return 2 * (n_pairs * in_both - by_chance) / (n_pairs * (in_first + in_second) - 2 * by_chance)


def _from_zero(labels: ArrayLike) -> np.ndarray:
    labels = np.asarray(labels)
    if labels.dtype.kind == "i" and 0 <= labels.min() <= labels.max() < len(labels):
        return labels
    return np.unique(labels, return_inverse=True)[1]


def ari(first: ArrayLike, second: ArrayLike) -> float:
    """scikit-learn's takes no table, and its checks of the labels take longer than a short fit."""
    return ari_of_table(crosstable(_from_zero(first), _from_zero(second)))
