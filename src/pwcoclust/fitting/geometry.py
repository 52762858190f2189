"""Rows and columns as points, and the clusterings of them that starts and moves use."""

import numpy as np

from ..core import kmeans
from ..core.state import Data

_SAMPLE_PER_CLUSTER = 32  # members that the centres are found on; a start needs no more
_WARD_SAMPLE = 1000  # its cost grows with the square


def cluster(points: Data, k: int, rng: np.random.Generator, members: np.ndarray | None = None) -> np.ndarray:
    """k-means labels of the members (by default all points), with no cluster empty."""
    members = np.arange(len(points.values)) if members is None else members
    sample = rng.permutation(members)[: _SAMPLE_PER_CLUSTER * k + 64]
    centres = np.empty((2 * k, points.values.shape[1]))
    labels, work = np.empty(len(members), np.int32), np.empty((2, len(members)))
    kmeans.find_centres(points, sample, rng.random(k), centres, labels, work)
    kmeans.assign(points, members, centres[:k], labels, work[0])
    return fill_empty(labels, k, rng)


def ward(points: Data, k: int, rng: np.random.Generator) -> np.ndarray:
    """Ward's hierarchical clusters. Of many points, a sample is clustered and the rest join the nearest centre."""
    from scipy.cluster.hierarchy import fcluster, linkage

    members, labels = np.arange(n := len(points.values)), np.zeros(n, np.int32)
    sample = members if n <= _WARD_SAMPLE else rng.choice(n, _WARD_SAMPLE, replace=False)
    if k > 1:
        standardised = np.nan_to_num((points.values[sample] - points.centre) * points.inverse_scale)
        labels[: len(sample)] = fcluster(linkage(standardised, "ward"), k, "maxclust") - 1
    if n > _WARD_SAMPLE:
        centres, counts = np.empty((2, k, points.values.shape[1]))
        kmeans.average(points, sample, labels, centres, counts)
        kmeans.assign(points, members, centres, labels, np.empty(n))
    return fill_empty(labels, k, rng)


def fill_empty(labels: np.ndarray, k: int, rng: np.random.Generator) -> np.ndarray:
    """Give each empty cluster a random member of the largest, in place."""
    while not (sizes := np.bincount(labels, minlength=k)).all():
        labels[rng.choice(np.flatnonzero(labels == sizes.argmax()))] = sizes.argmin()
    return labels


class Layout:
    """The clusters of one partition, seen as groups of points."""

    def __init__(self, points: Data, labels: np.ndarray, k: int) -> None:
        self.points = points
        self._centres, counts = np.empty((2, k, points.values.shape[1]))
        kmeans.average(points, np.arange(len(labels)), labels, self._centres, counts)
        first, second = np.nonzero(np.arange(k)[:, None] > np.arange(k))
        shares = 1 / np.maximum(counts[:, 0], 0.5)
        gaps = (self._centres[first] - self._centres[second]) * points.inverse_scale
        order = np.argsort(((gaps**2).sum(axis=1) / (shares[first] + shares[second])).round(4), kind="stable")
        self.pairs = first[order], second[order]  # in the order in which Ward's criterion would merge them

    def next_nearest(self, members: np.ndarray, excluded: int) -> np.ndarray:
        """Each member's nearest cluster other than `excluded`."""
        centres, labels = self._centres.copy(), np.empty(len(members), np.int32)
        centres[excluded] = self.points.centre + 1e9 / self.points.inverse_scale
        kmeans.assign(self.points, members, centres, labels, np.empty(len(members)))
        return labels
