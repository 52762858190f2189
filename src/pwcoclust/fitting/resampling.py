"""Quick refits to random halves of the rows, and how far they agree with a fit to all of them."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.structs import ROWS, UNASSIGNED
from ..core.tasks import Workers
from ..utils.agreement import ari_of_table, crosstable
from .chain import Chain
from .known import row_cluster_bounds
from .linkage import cut_linkage, quick_linkage
from .matrix import Matrix
from .model import Options, Size
from .protocol import ONE_START, Fitter, quick_effort
from .separation import Unseen, cluster_gaps, data_amounts, unseen_rows

if TYPE_CHECKING:
    import pandas as pd

N_RESAMPLES = 10
LEAST_ROWS = 4  # for a half to have two

_STREAM = 1000  # keeps the refits' random streams apart from those of a fit with the same seed


class TooFewRowsError(ValueError):
    """A half of the rows could not fill the clusters."""


class Stability(NamedTuple):
    """How well refits to halves of the rows reproduce a model."""

    agreement: "pd.Series"  # for each number of row clusters in the tree from 2 on, the mean ARI with the refits
    cluster_jaccard: np.ndarray  # for each row cluster, the mean Jaccard index with its best match in a refit
    row_support: np.ndarray  # the share of the refits that put the row in its own cluster's match
    column_support: np.ndarray  # likewise by the combined column clusters; NaN for a column that was left out
    n_resamples: int
    cluster_gap: np.ndarray | None = None  # see `separation`. A model that an earlier release saved has none


class Refit(NamedTuple):
    rows: np.ndarray  # the labels of all the rows, also those that it did not see
    linkage: np.ndarray
    columns: list[np.ndarray]  # each group's combined labels
    unseen: Unseen


def _strata(matrix: Matrix) -> list[np.ndarray]:
    """The rows of each known class, and the unknown ones. A half takes half of each, so that it lacks no class."""
    known = matrix.known_rows if len(matrix.known_rows) else np.full(matrix.n_rows, UNASSIGNED)
    return [np.flatnonzero(known == label) for label in np.unique(known)]


def most_row_clusters(matrix: Matrix) -> int:
    """That a half can fill."""
    half = np.concatenate([rows[: -(-len(rows) // 2)] for rows in _strata(matrix)])
    return row_cluster_bounds(matrix.known_rows[half] if len(matrix.known_rows) else matrix.known_rows, len(half))[1]


def _refit(
    matrix: Matrix, counts: Sequence[int], options: Options, amounts: np.ndarray, rng: np.random.Generator
) -> Refit:
    seen = np.sort(np.concatenate([rng.permutation(rows)[: -(-len(rows) // 2)] for rows in _strata(matrix)]))
    half = matrix.of_rows(seen)
    options = options._replace(entropy=int(rng.integers(2**63)), n_init=None, max_restarts=None)
    effort = quick_effort(half)
    chain = Fitter(half, half.size(counts), options).explore(effort if options.init == "diverse" else ONE_START)

    whole, (_, *columns) = Chain(matrix, matrix.size(counts)), chain.labels
    whole.fix(chain.estimates)
    whole.assign([np.zeros(matrix.n_rows, int), *columns], estimate=False)
    log_densities = whole.log_densities(ROWS)
    rows = whole.log_posterior(ROWS, log_densities).round(6).argmax(axis=1)
    unseen = unseen_rows(seen, log_densities, amounts)
    combined = [state.combined_labels[: state.cells.n_columns].copy() for state in chain.groups]
    return Refit(rows, quick_linkage(chain), combined, unseen)


def refit_halves(
    matrix: Matrix, size: Size, options: Options, n_resamples: int, workers: Workers, vary_starts: bool = False
) -> Iterator[Refit]:
    """A large matrix gets one start for each refit. With `vary_starts`, refits of counts take the kinds in turn.

    On counts the start decides nearly everything, so refits that all began alike would repeat each other's mistakes.
    The other kinds cost too much at the size of a fine fit.
    """
    if size.rows > most_row_clusters(matrix) or matrix.n_rows < LEAST_ROWS:
        raise TooFewRowsError(
            f"too few rows to assess stability: each refit takes half of the {matrix.n_rows} rows, and must fill "
            f"{size.rows} cluster(s) with them"
        )
    streams = np.random.SeedSequence(options.entropy, spawn_key=[_STREAM]).spawn(n_resamples)
    amounts = data_amounts(matrix)

    def refit(number: int) -> Refit:
        own = options._replace(first_start=number if vary_starts else 0)
        return _refit(matrix, size.counts, own, amounts, np.random.default_rng(streams[number]))

    return workers.map(refit, range(n_resamples))


def agreement_by_cut(rows: np.ndarray, linkage: np.ndarray, refits: Sequence[Refit]) -> "pd.Series":
    """The mean ARI between the fit and the refits, with each one's own tree cut to k clusters."""
    import pandas as pd  # only here, so that a fit of a given size does without it

    counts, found = pd.RangeIndex(2, len(linkage) + 2, name="n_row_clusters"), []
    tables = [crosstable(rows, refit.rows, len(linkage) + 1) for refit in refits]
    for k in counts:
        own, scores = cut_linkage(linkage, k), []
        for refit, table in zip(refits, tables, strict=True):
            merged = np.zeros((k, k))
            np.add.at(merged, np.ix_(own, cut_linkage(refit.linkage, k)[: table.shape[1]]), table)
            scores.append(ari_of_table(merged))
        found.append(np.mean(scores))
    return pd.Series(found, counts, float, name="agreement")


def voted_rows(rows: np.ndarray, n_clusters: int, refits: Sequence[Refit]) -> np.ndarray:
    """Each row's cluster by a vote of the refits. A refit's cluster votes for the clusters from which its rows come."""
    votes = np.zeros((len(rows), n_clusters))
    for refit in refits:
        own = cut_linkage(refit.linkage, n_clusters)[refit.rows]
        table = crosstable(rows, own, n_clusters)
        votes += (table / table.sum(axis=0).clip(1)).T[own]
    winners = votes.round(9).argmax(axis=1)
    outvoted = np.bincount(winners, minlength=n_clusters) == 0  # such a cluster keeps its rows, for the chain to judge
    return np.where(outvoted[rows], rows, winners)


def _matches(labels: np.ndarray, others: Sequence[np.ndarray], n_clusters: int) -> tuple[np.ndarray, np.ndarray]:
    """Each cluster's mean Jaccard index with its best match, and how often each member is in its cluster's match."""
    jaccards, supports = [], []
    for other in others:
        table = crosstable(labels, other, n_clusters)
        indices = table / (table.sum(axis=1, keepdims=True) + table.sum(axis=0) - table).clip(1)
        jaccards.append(indices.max(axis=1))
        supports.append(indices.argmax(axis=1)[labels] == other)
    return np.mean(jaccards, axis=0), np.mean(supports, axis=0)


def summarise(
    refits: Sequence[Refit],
    agreement: "pd.Series",
    rows: np.ndarray,
    n_row_clusters: int,
    columns: np.ndarray,
    groups: Sequence[np.ndarray],
    known_rows: np.ndarray | None = None,
) -> Stability:
    """Against a model's row labels and combined column labels. `groups` has the positions of each group's columns."""
    cuts = [cut_linkage(refit.linkage, n_row_clusters)[refit.rows] for refit in refits]
    jaccard, row_support = _matches(rows, cuts, n_row_clusters)
    if known_rows is not None:  # every refit holds them in their class, even if another of its clusters overlaps more
        row_support[known_rows != UNASSIGNED] = 1.0
    column_support = np.full(len(columns), np.nan)
    for index, members in enumerate(groups):
        own = columns[members]
        column_support[members] = _matches(own, [refit.columns[index] for refit in refits], own.max() + 1)[1]
    gaps = cluster_gaps(rows, n_row_clusters, [(refit.rows, refit.unseen) for refit in refits])
    return Stability(agreement, jaccard.round(9), row_support, column_support, len(refits), gaps)
