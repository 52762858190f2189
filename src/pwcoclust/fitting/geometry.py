"""Rows and columns as points, and k-means on them."""

import numpy as np

from ..core import kmeans
from ..core.profiles import profile_columns, profile_rows
from ..core.state import MEANS, ROWS, Data
from .chain import Chain
from .matrix import as_data

_SAMPLE_PER_CLUSTER = 32  # members that the centres are found on; a start needs no more


def profiles(chain: Chain, axis: int) -> Data:
    """A point for each member of one partition, given the chain's other partitions."""
    state, size = chain.state, chain.size
    if axis == ROWS:
        points = np.zeros((state.rows.n_members, size.n_combined + size.variances))
        profile_rows(state.statistics, state.parameters, state.rows, chain.data.has_missing, points)
        return as_data(points)
    points = np.empty((state.means.n_members, 2 * size.rows))
    profile_columns(state.statistics.by_column, state.rows, points)
    if size.tied:
        return as_data(points)
    return as_data(points[:, : size.rows] if axis == MEANS else points[:, size.rows :])


def cluster(points: Data, k: int, rng: np.random.Generator, members: np.ndarray | None = None) -> np.ndarray:
    """k-means labels of the members (by default all points), with no cluster empty."""
    members = np.arange(len(points.values)) if members is None else members
    sample = rng.permutation(members)[: _SAMPLE_PER_CLUSTER * k + 64]
    centres = np.empty((2 * k, points.values.shape[1]))
    labels, work = np.empty(len(members), np.int32), np.empty((2, len(members)))
    kmeans.find_centres(points, sample, rng.random(k), centres, labels, work)
    kmeans.assign(points, members, centres[:k], labels, work[0])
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
