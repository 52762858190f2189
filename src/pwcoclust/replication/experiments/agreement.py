"""Compare partitions without regard to the names of their clusters."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from sklearn.metrics import adjusted_rand_score


def crosstable(first: np.ndarray, second: np.ndarray, shape: tuple[int, int]) -> np.ndarray:
    return np.bincount(first * shape[1] + second, minlength=shape[0] * shape[1]).reshape(shape)


def match(table: np.ndarray) -> np.ndarray:
    """The order of a cross-table's columns that puts the most on its diagonal."""
    matched = linear_sum_assignment(table, maximize=True)[1]
    return np.concatenate([matched, np.setdiff1d(np.arange(table.shape[1]), matched)])


def summarise_crosstable(table: np.ndarray) -> dict[str, float]:
    """ARI, the share on the best diagonal, and the shares of the largest and the smallest column."""
    first, second = np.divmod(np.repeat(np.arange(table.size), table.ravel()), table.shape[1])
    shares = table.sum(axis=0) / table.sum()
    return {
        "ari": adjusted_rand_score(first, second),
        "matched": table[linear_sum_assignment(table, maximize=True)].sum() / table.sum(),
        "largest": shares.max(),
        "smallest": shares.min(),
    }
