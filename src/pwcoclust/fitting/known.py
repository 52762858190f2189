"""Labels that respect the rows whose clusters are known."""

import numpy as np

from ..core.structs import UNASSIGNED
from ..utils.agreement import best_pairs


def row_cluster_bounds(known: np.ndarray, n: int) -> tuple[int, int]:
    """The fewest and the most row clusters that can be filled."""
    n_named = int(known.max(initial=UNASSIGNED)) + 1
    return max(n_named, 1), n_named + n - int((known != UNASSIGNED).sum())


def respect_known_rows(labels: np.ndarray, known: np.ndarray, n_clusters: int) -> np.ndarray:
    """Rename the clusters to agree best with the known rows, move those rows home, and leave no cluster empty."""
    held = known != UNASSIGNED
    overlap = np.eye(n_clusters) / (2 * n_clusters)  # a tie keeps the names
    np.add.at(overlap, (labels[held], known[held]), 1)
    labels = np.where(held, known, best_pairs(overlap)[1][labels])
    while not (sizes := np.bincount(labels, minlength=n_clusters)).all():
        labels[np.where(held, 0, sizes[labels]).argmax()] = sizes.argmin()
    return labels
