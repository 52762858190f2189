"""Compare partitions without regard to the names of their clusters."""

import numpy as np


def crosstable(first: np.ndarray, second: np.ndarray, shape: tuple[int, int]) -> np.ndarray:
    return np.bincount(first * shape[1] + second, minlength=shape[0] * shape[1]).reshape(shape)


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


def ari(first: np.ndarray, second: np.ndarray) -> float:
    """Of labels that count from 0. scikit-learn's checks of the labels take longer than a fit of Simulation 1."""
    return ari_of_table(crosstable(first, second, (first.max() + 1, second.max() + 1)))
