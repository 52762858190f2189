"""Where to cut a fine fit's tree of row clusters."""

from typing import TYPE_CHECKING

import numpy as np

from ...core.kmeans import Points
from ...utils.agreement import ari_of_table
from ..linkage import cut_linkage
from .tuning import AGREEMENT_POWER, N_NEIGHBOURS, SEPARATION_POWER

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS, _MOST_WORK = 4000, 2e10  # among which neighbours are sought, and the multiplications that it may take
_ROWS_AT_ONCE = 500


def expected_agreement(probabilities: np.ndarray) -> float:
    """The ARI that the likeliest labels would have with the true ones, if the model's probabilities were right."""
    table = np.zeros((probabilities.shape[1],) * 2)
    np.add.at(table, probabilities.argmax(axis=1), probabilities)
    return ari_of_table(table)


def neighbouring_clusters(points: Points, rows: np.ndarray, n_clusters: int, rng: np.random.Generator) -> np.ndarray:
    """(cluster, cluster): how often a row of the first has one of the second among its nearest neighbours."""
    n, n_coordinates = points.values.shape
    sample = rng.permutation(n)[: min(_MOST_ROWS, int((_MOST_WORK / n_coordinates) ** 0.5))]
    values, labels = (points.values[sample] - points.centre) * points.inverse_scale, rows[sample]
    values = np.nan_to_num(values - np.nansum(values, axis=0) / (values == values).sum(axis=0).clip(1))
    squares, n_nearest = (values**2).sum(axis=1), min(N_NEIGHBOURS, max(1, len(sample) // n_clusters // 2))
    table = np.zeros((n_clusters, n_clusters))
    for first in range(0, len(sample), _ROWS_AT_ONCE):
        own = np.arange(first, min(first + _ROWS_AT_ONCE, len(sample)))
        distances = (squares - 2 * values[own] @ values.T) / (squares.max() + 1e-300)
        # Whole keys, of which no two are equal, since neither rounding nor the CPU's sorting may settle a tie.
        keys = np.rint(1e8 * distances) * len(sample) + np.arange(len(sample))
        keys[np.arange(len(own)), own] = np.inf
        nearest = keys.argpartition(n_nearest, axis=1)[:, :n_nearest]
        np.add.at(table, (labels[own, None], labels[nearest]), 1)
    return table


def separation_by_cut(neighbours: np.ndarray, linkage: np.ndarray) -> np.ndarray:
    """From 2 clusters on: the share of a row's neighbours that are in its cluster, beyond chance (Cohen's kappa)."""
    shares, found = neighbours / neighbours.sum(), []
    for k in range(2, len(linkage) + 2):
        cut = cut_linkage(linkage, k)
        by_chance = (np.bincount(cut, shares.sum(axis=1)) ** 2).sum()
        found.append((shares[cut[:, None] == cut].sum() - by_chance) / max(1 - by_chance, 1e-9))
    return np.array(found)


def choose_cut(agreement: "pd.Series", separation: np.ndarray, linkage: np.ndarray, least: int) -> int:
    """The number of clusters that is best at once in being found again, in being separate, and in likelihood.

    The first two alone would choose too few clusters, and the last alone all of them.
    """
    lost = np.append(linkage[:-1, 2][::-1], 0.0)  # by cutting to 2, 3 and so on
    kept = 1 - lost / max(linkage[-1, 2], 1e-300)
    scores = agreement.clip(0) ** AGREEMENT_POWER * separation.clip(0) ** SEPARATION_POWER * kept
    return int(scores.round(9).loc[least:].idxmax())
