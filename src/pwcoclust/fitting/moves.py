"""Splits and merges: the jumps that single-member Gibbs draws cannot make."""

import numpy as np

from ..core.kmeans import as_points
from ..core.structs import ROWS
from .chain import Chain
from .geometry import Layout, cluster, fill_empty
from .matrix import Matrix
from .model import Labels, Size


def _merge(layout: Layout, labels: np.ndarray, k: int, rng: np.random.Generator) -> int:
    """Dissolve one of two close clusters into its neighbours, in place. Returns the name that is now free."""
    rank = (rng.geometric(2 / (1 + k)) - 1) % len(layout.pairs[0])  # mostly among the k closest pairs
    first, second = layout.pairs
    freed = second[rank] if rng.random() < 0.5 else first[rank]
    members = (labels == freed).nonzero()[0]
    labels[members] = layout.next_nearest(members, freed)
    return freed


def _dissolve(layout: Layout, labels: np.ndarray, k: int, n_fewer: int, n_skipped: int) -> np.ndarray:
    """Dissolve the smaller cluster of each of the closest pairs but the first few, and renumber the rest."""
    sizes, kept = np.bincount(labels, minlength=k), set()
    freed: list[int] = []
    pairs = np.roll(np.column_stack(layout.pairs), -n_skipped, axis=0).tolist()
    for first, second in pairs:
        smaller, larger = (first, second) if sizes[first] <= sizes[second] else (second, first)
        if len(freed) < n_fewer and smaller not in kept and smaller not in freed and larger not in freed:
            freed.append(smaller)
            kept.add(larger)
    freed += [int(own) for own in np.argsort(sizes, kind="stable") if own not in freed][: n_fewer - len(freed)]
    members = np.flatnonzero(np.isin(labels, freed))
    labels[members] = layout.next_nearest(members, freed)
    return (np.cumsum(~np.isin(np.arange(k), freed)) - 1)[labels]


def _split(layout: Layout, labels: np.ndarray, name: int, rng: np.random.Generator) -> None:
    """Split a cluster in place, a large one more likely. One half takes `name`."""
    weights = layout.weights if layout.weights is not None and rng.random() < 0.5 else None
    chosen = int(rng.random() * len(labels)) if weights is None else rng.choice(len(labels), p=weights / weights.sum())
    members = (labels == labels[chosen]).nonzero()[0]
    if len(members) > 1:
        labels[members[cluster(layout.points, 2, rng, members, weights=weights) == 1]] = name


def movable_axes(matrix: Matrix, size: Size) -> list[int]:
    """The axes on which a move is possible. Each is listed more often the more clusters it has, and so tried more."""
    axes = size.axes[1:] if matrix.all_rows_known else size.axes
    return [axis for axis in axes for _ in range(round(2 * (size.counts[axis] - 1) ** 0.5))]


class Moves:
    """Proposes labels near a chain's present ones. Make a new one once the chain has moved."""

    def __init__(self, chain: Chain) -> None:
        self._chain, self._labels = chain, chain.labels
        self._layouts: dict[tuple[int, bool], Layout] = {}
        self._axes = movable_axes(chain.matrix, chain.size)

    def _layout(self, axis: int, rng: np.random.Generator) -> Layout:
        chain, n_clusters = self._chain, self._chain.size.counts[axis]
        # With p > n, column clusters adapt to the row labels and hide the alternatives; whole rows do not.
        whole_rows = axis == ROWS and chain.matrix.n_columns > chain.matrix.n_rows and rng.random() < 0.5
        if (axis, whole_rows) not in self._layouts:
            points = chain.matrix.whole_rows(n_clusters) if whole_rows else as_points(chain.profiles(axis))
            self._layouts[axis, whole_rows] = Layout(points, self._labels[axis], n_clusters, chain.weights(axis))
        return self._layouts[axis, whole_rows]

    def _with_axis(self, axis: int, labels: np.ndarray, size: Size, rng: np.random.Generator) -> Labels:
        fill_empty(labels, size.counts[axis], rng)
        return [labels if other == axis else self._labels[other] for other in size.axes]

    def split_and_merge(self, rng: np.random.Generator) -> Labels:
        """Labels of the same size: in one partition, a cluster is merged away and another splits."""
        size, axis = self._chain.size, self._axes[int(rng.random() * len(self._axes))]
        layout, labels = self._layout(axis, rng), self._labels[axis].copy()
        _split(layout, labels, _merge(layout, labels, size.counts[axis], rng), rng)
        return self._with_axis(axis, labels, size, rng)

    def resize(self, size: Size, rng: np.random.Generator) -> Labels:
        """Labels for a size with more or fewer clusters in one partition."""
        present = self._chain.size
        axis = next(axis for axis in size.axes if size.counts[axis] != present.counts[axis])
        if abs(size.counts[axis] - present.counts[axis]) > 1:
            return self.rescale(axis, size.counts[axis], 0, rng)
        layout, labels = self._layout(axis, rng), self._labels[axis].copy()
        if size.counts[axis] > present.counts[axis]:
            _split(layout, labels, present.counts[axis], rng)
        else:
            freed = _merge(layout, labels, present.counts[axis], rng)
            labels[labels == size.counts[axis]] = freed
        return self._with_axis(axis, labels, size, rng)

    def rescale(self, axis: int, n_clusters: int, n_failures: int, rng: np.random.Generator) -> Labels:
        """Labels with any other number of clusters on one axis. After a failure, it proposes the next best."""
        present = self._chain.size.counts[axis]
        layout, labels = self._layout(axis, rng), self._labels[axis].copy()
        if n_clusters < present:
            labels = _dissolve(layout, labels, present, present - n_clusters, n_failures)
        for name, widest in zip(range(present, n_clusters), np.roll(layout.widest(labels), -n_failures), strict=False):
            if len(members := np.flatnonzero(labels == widest)) > 1:
                labels[
                    members[cluster(layout.points, 2, rng, members, careful_seeds=True, weights=layout.weights) == 1]
                ] = name
        fill_empty(labels, n_clusters, rng)
        return [labels if other == axis else own for other, own in enumerate(self._labels)]
