"""Whether there is a gap between each row cluster and its nearest neighbours.

Two clusters' rows are placed on the line of their log-likelihood ratio, which sees whatever the family models, spreads
included. The gap is one minus the ratio of the lowest density between them to the lower of their peaks, as in Hennig's
(2010) ridgeline ratio. A row is placed only by refits that did not see it, or many columns would make a gap by chance.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .matrix import Matrix

# Chosen on the designs of benchmarks/continuum.py and on closer groups, with other seeds than the benchmark's.
LEAST_GAP = 0.3  # of a separate cluster
_LEAST_BANDWIDTH = 0.4  # of the spread within the clusters. A finer one would find gaps between whole numbers

_LEAST_ROWS = 5  # of a cluster, for its density to be estimated
_N_NEAREST = 3  # clusters, towards which each one is measured
_MOST_SHARED = 0.5  # of two clusters' rows, that a refit may put together and still tell them apart
_N_PLACES = 25  # at which the density is estimated, from one cluster's median to the other's
_LEAST_SPREAD = 0.05  # of the distance between the medians, so that the kernels reach from one place to the next
_QUARTILES_APART = 1.349  # standard deviations, in a normal distribution


class Unseen(NamedTuple):
    """What a refit makes of the rows that it did not see."""

    rows: np.ndarray  # their positions
    log_densities: np.ndarray  # (row, the refit's cluster), less each row's highest, and over its amount of data


def data_amounts(matrix: Matrix) -> np.ndarray:
    """Each row's total count or observed cells, over the mean. A log-likelihood ratio grows in proportion to it."""
    amounts = []
    for group in matrix.groups:
        values, totals = group.observations.values, group.observations.row_effects
        if totals is None:
            totals = (values == values).sum(axis=1)
        amounts.append(totals / totals.mean())
    return np.average(amounts, axis=0, weights=[group.cells.n_columns for group in matrix.groups])


def unseen_rows(seen: np.ndarray, log_densities: np.ndarray, amounts: np.ndarray) -> Unseen:
    """A row without data has no place on any line, and is left out."""
    rows = np.setdiff1d(np.flatnonzero(amounts > 0), seen, assume_unique=True)
    own = log_densities[rows]
    return Unseen(rows, ((own - own.max(axis=1, keepdims=True)) / amounts[rows, None]).astype(np.float32))


def _spread(quartiles: np.ndarray) -> float:
    return max((quartiles[2] - quartiles[0]) / _QUARTILES_APART, _LEAST_SPREAD)


def _evened(places: np.ndarray, ratio: float) -> np.ndarray:
    """On the log scale that keeps 0 and 1, and evens out a spread that is `ratio` times as wide at 1 as at 0."""
    if abs(ratio - 1) < 1e-3:
        return places
    return np.log((1 + (ratio - 1) * places).clip(1e-9)) / np.log(ratio)


def gap_between(lower: np.ndarray, upper: np.ndarray, n_rows: int) -> float:
    """Between two samples on one line: 0 if the density never falls between their medians, and 1 if it falls to 0.

    The smaller one has `n_rows` distinct rows, from which Silverman's rule gives the bandwidth.
    """
    quartiles = np.array([np.quantile(own, [0.25, 0.5, 0.75]) for own in (lower, upper)])
    origin, distance = quartiles[0, 1], quartiles[1, 1] - quartiles[0, 1]
    if distance <= 0:
        return 0.0
    places, quartiles = (np.concatenate([lower, upper]) - origin) / distance, (quartiles - origin) / distance
    # One bandwidth must suit both clusters, though one may be far tighter than the other.
    ratio = _spread(quartiles[1]) / _spread(quartiles[0])
    places, quartiles = _evened(places, ratio), _evened(quartiles, ratio)
    bandwidth = max(0.9 * n_rows**-0.2, _LEAST_BANDWIDTH) * (_spread(quartiles[0]) + _spread(quartiles[1])) / 2
    deviations = (np.linspace(0, 1, _N_PLACES)[:, None] - places) / bandwidth
    densities = np.exp(-0.5 * np.minimum(deviations**2, 100)).sum(axis=1)  # underflow is slow
    valley = densities.argmin()
    return float(1 - densities[valley] / min(densities[: valley + 1].max(), densities[valley:].max()))


class _View:
    """The model's row clusters as one refit sees them."""

    def __init__(self, labels: np.ndarray, n_clusters: int, refitted: np.ndarray, unseen: Unseen) -> None:
        counts = np.zeros((n_clusters, unseen.log_densities.shape[1]))
        np.add.at(counts, (np.delete(labels, unseen.rows), np.delete(refitted, unseen.rows)), 1)
        self._shares = counts / counts.sum(axis=1, keepdims=True).clip(1)  # where it put each cluster's seen rows
        # (row, cluster) for each cluster's unseen rows. A cluster's log density is the mean of the refit's, by shares.
        scores, owners = unseen.log_densities @ self._shares.T, labels[unseen.rows]
        self._scores = [scores[owners == cluster] for cluster in range(n_clusters)]

    def tells_apart(self, first: int, second: int) -> bool:
        """A refit that merged the two has no line between them, and so says nothing about a gap."""
        shares = self._shares[[first, second]]
        return bool(shares.any(axis=1).all() and shares.min(axis=0).sum().round(9) < _MOST_SHARED)

    def places(self, cluster: int, first: int, second: int) -> np.ndarray:
        """Of one cluster's unseen rows, on the line from the first cluster to the second."""
        return self._scores[cluster][:, second] - self._scores[cluster][:, first]

    def distances(self) -> np.ndarray:
        """(cluster, cluster): the mean log-likelihood by which the rows of each prefer it to the other, summed."""
        means = np.array([own.sum(axis=0) / max(len(own), 1) for own in self._scores])
        margins = means.diagonal()[:, None] - means
        return margins + margins.T


def _gap_of_pair(views: Sequence[_View], first: int, second: int, n_rows: int) -> float:
    views = [view for view in views if view.tells_apart(first, second)]
    if not views:
        return 0.0
    lower, upper = (np.concatenate([view.places(own, first, second) for view in views]) for own in (first, second))
    return gap_between(lower, upper, n_rows) if len(lower) and len(upper) else np.nan


def cluster_gaps(labels: np.ndarray, n_clusters: int, refits: Sequence[tuple[np.ndarray, Unseen]]) -> np.ndarray:
    """Each cluster's least gap to a neighbour, or NaN if it has too few rows. A refit comes with its row labels."""
    views, sizes = [_View(labels, n_clusters, *refit) for refit in refits], np.bincount(labels, minlength=n_clusters)
    distances, clusters = np.mean([view.distances() for view in views], axis=0), np.flatnonzero(sizes >= _LEAST_ROWS)
    pairs: set[tuple[int, int]] = set()
    for own in clusters.tolist():
        others = clusters[clusters != own]
        nearest = others[distances[own, others].round(3).argsort(kind="stable")[:_N_NEAREST]]
        pairs |= {(min(own, other), max(own, other)) for other in nearest.tolist()}
    gaps = np.full(n_clusters, np.nan)
    for first, second in pairs:
        gap = _gap_of_pair(views, first, second, min(sizes[first], sizes[second]))
        gaps[[first, second]] = np.fmin(gaps[[first, second]], gap)
    return gaps.round(2)
