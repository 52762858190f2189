"""Clusterings of rows and columns as points, for starts and moves."""

from functools import lru_cache

import numpy as np

from ..core import kmeans
from ..core.kmeans import Points
from ..core.tasks import is_shared, share_out

# A quick k-means finds its centres on this many members for each cluster, and this many more, in this many rounds.
# The sweeps that follow a start or a move do the rest.
_SAMPLE_PER_CLUSTER, _SAMPLE_BASE, _QUICK_ROUNDS = 32, 64, 4
# A thorough one is for rows that the sweeps will hardly move.
_THOROUGH_PER_CLUSTER, _THOROUGH_ROUNDS = 500, 20
_SEED_TRIALS = 4  # about scikit-learn's 2 + log k. With one, two distinct groups often begin with a single centre
_LEAST_GAIN = 1e-3  # of the sum of squares in a round. After less than this, hardly any member still moves
_WARD_SAMPLE = 1000  # Ward's cost grows with the square of the number of points


def _assign(
    points: Points, members: np.ndarray, centres: np.ndarray, labels: np.ndarray, distances: np.ndarray
) -> None:
    def assign_some(first: int, last: int) -> None:
        kmeans.assign(points, members[first:last], centres, labels[first:last], distances[first:last])

    share_out(assign_some, len(members), work=len(members) * centres.size)


def cluster(
    points: Points,
    k: int,
    rng: np.random.Generator,
    members: np.ndarray | None = None,
    *,
    thorough: bool = False,
    careful_seeds: bool = False,
    weights: np.ndarray | None = None,
) -> np.ndarray:
    """The k-means labels of the members, by default all points, with no cluster empty.

    With `weights`, the centres are found on a sample that is drawn in proportion to them.
    """
    members = np.arange(len(points.values)) if members is None else members
    per_cluster = _THOROUGH_PER_CLUSTER if thorough else _SAMPLE_PER_CLUSTER
    sample = rng.permutation(members)[: per_cluster * k + _SAMPLE_BASE]
    if weights is not None and weights[members].any():
        sample = rng.choice(members, len(sample), p=weights[members] / weights[members].sum())
    centres, counts = np.empty((2, k, points.values.shape[1]))
    labels, room = np.empty(len(members), np.int32), np.empty((3, max(len(members), k)))
    chances = rng.random((k, _SEED_TRIALS if thorough or careful_seeds else 1))
    # A small round takes less time than a call from Python, so all run in one compiled call. The loop below runs them
    # instead if they may stop early, or are large enough to be shared among threads.
    if not thorough and not is_shared(len(members) * centres.size):
        is_filled = kmeans.cluster_quickly(
            points, members, sample, chances, _QUICK_ROUNDS, centres, counts, labels, room
        )
        return labels if is_filled else fill_empty(labels, k, rng)
    kmeans.seed(points, sample, chances, centres, labels, room)
    squares, distances = np.inf, room[0]
    for _ in range(_THOROUGH_ROUNDS if thorough else _QUICK_ROUNDS):
        _assign(points, sample, centres, labels, distances)
        kmeans.average(points, sample, labels, centres, counts)
        if thorough:
            before, squares = squares, distances[: len(sample)].sum()
            if squares > (1 - _LEAST_GAIN) * before:
                break
    _assign(points, members, centres, labels, distances)
    return fill_empty(labels, k, rng)


def ward(points: Points, k: int, rng: np.random.Generator) -> np.ndarray:
    """Ward's hierarchical clusters. Of many points, a sample is clustered and the rest join the nearest centre."""
    from scipy.cluster.hierarchy import fcluster, linkage

    n = len(points.values)
    members, labels = np.arange(n), np.zeros(n, np.int32)
    sample = members if n <= _WARD_SAMPLE else rng.choice(n, _WARD_SAMPLE, replace=False)
    if k > 1:
        standardised = np.nan_to_num((points.values[sample] - points.centre) * points.inverse_scale)
        labels[: len(sample)] = fcluster(linkage(standardised, "ward"), k, "maxclust") - 1
    if n > _WARD_SAMPLE:
        centres, counts = np.empty((2, k, points.values.shape[1]))
        kmeans.average(points, sample, labels, centres, counts)
        _assign(points, members, centres, labels, np.empty(n))
    return fill_empty(labels, k, rng)


def fill_empty(labels: np.ndarray, k: int, rng: np.random.Generator) -> np.ndarray:
    """Give each empty cluster a random member of the largest, in place."""
    while np.count_nonzero(sizes := np.bincount(labels, minlength=k)) < len(sizes):
        labels[rng.choice(np.flatnonzero(labels == sizes.argmax()))] = sizes.argmin()
    return labels


@lru_cache(maxsize=32)
def _all_pairs(k: int) -> tuple[np.ndarray, np.ndarray]:
    return np.tril_indices(k, -1)


class Layout:
    """The clusters of one partition, seen as groups of points."""

    def __init__(self, points: Points, labels: np.ndarray, k: int, weights: np.ndarray | None = None) -> None:
        self.points, self.weights = points, weights
        self._centres, counts = np.empty((2, k, points.values.shape[1]))
        kmeans.average(points, np.arange(len(labels)), labels, self._centres, counts)
        self.pairs = _all_pairs(k) if k <= 2 else self._closest_first(counts[:, 0])  # one pair needs no order

    def _closest_first(self, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of clusters, in the order in which Ward's criterion would merge them."""
        first, second = _all_pairs(len(sizes))
        inverse_sizes = 1 / np.maximum(sizes, 0.5)
        gaps = (self._centres.take(first, axis=0) - self._centres.take(second, axis=0)) * self.points.inverse_scale
        costs = (gaps**2).sum(axis=1) / (inverse_sizes[first] + inverse_sizes[second])
        order = costs.round(4).argsort(kind="stable")
        return first[order], second[order]

    def next_nearest(self, members: np.ndarray, excluded: int | list[int]) -> np.ndarray:
        """Each member's nearest cluster that is not `excluded`."""
        centres, labels = self._centres.copy(), np.empty(len(members), np.int32)
        centres[excluded] = self.points.centre + 1e9 / self.points.inverse_scale
        _assign(self.points, members, centres, labels, np.empty(len(members)))
        return labels

    def widest(self, labels: np.ndarray) -> np.ndarray:
        """The clusters, from that whose members are farthest from their centres in all."""
        nearest, distances = np.empty(len(labels), np.int32), np.empty(len(labels))
        _assign(self.points, np.arange(len(labels)), self._centres, nearest, distances)
        distances *= 1.0 if self.weights is None else self.weights
        return np.argsort(-np.bincount(labels, distances, len(self._centres)).round(4), kind="stable")
