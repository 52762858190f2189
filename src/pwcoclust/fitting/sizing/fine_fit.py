"""The number of row clusters: a fit with many, and the cut of its tree that refits to halves of the rows choose."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.special import softmax

from ...core.structs import ROWS
from ...core.tasks import Workers
from ...utils.agreement import best_pairs, crosstable
from ..known import row_cluster_bounds
from ..linkage import cut_linkage, quick_linkage
from ..matrix import Matrix
from ..model import Fit
from ..problem import Problem
from ..resampling import (
    LEAST_ROWS,
    N_RESAMPLES,
    Refit,
    TooFewRowsError,
    agreement_by_cut,
    most_row_clusters,
    refit_halves,
    voted_rows,
)
from . import tuning
from .sizer import better, climbed
from .tree_cut import choose_cut, expected_agreement, neighbouring_clusters, separation_by_cut

if TYPE_CHECKING:
    import pandas as pd


class Tree(NamedTuple):
    """The fine fit of which the chosen row clusters are a cut."""

    rows: np.ndarray  # each row's fine cluster, within its chosen one
    linkage: np.ndarray
    agreement: "pd.Series"
    refits: list[Refit]


class Choice(NamedTuple):
    fit: Fit
    tree: Tree | None = None  # if the number of row clusters was chosen
    limits_reached: Sequence[tuple[str, int]] = ()  # each open size that stopped at our own limit, by its argument


def _fine_labels_within(log_posterior: np.ndarray, parents: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Each row's likeliest fine cluster among those that make up its chosen one, since the full chain moves rows."""
    fine = log_posterior.round(6).argmax(axis=1)
    table = np.zeros((parents.max() + 1,) * 2)
    shared = crosstable(parents[fine], rows, len(table))
    table[:, : shared.shape[1]] = shared
    names = best_pairs(table)[1]
    return np.where(names[parents] == rows[:, None], log_posterior.round(6), -np.inf).argmax(axis=1)


def _row_bounds(matrix: Matrix) -> tuple[int, int]:
    least = row_cluster_bounds(matrix.known_rows, matrix.n_rows)[0]
    most = min(tuning.MOST_ROW_CLUSTERS, max(2, matrix.n_rows // tuning.FEW_ROWS), most_row_clusters(matrix))
    return least, max(least, most)


class FineFit:
    """ICL-BIC's own choice of up to `finest` row clusters, its refits, and the cut of its tree that they choose."""

    def __init__(self, problem: Problem, workers: Workers, least: int, finest: int) -> None:
        sizer = climbed(problem, workers, finest, (least, finest))
        if not sizer.matrix.is_large and sizer.counts[ROWS] > least:  # with few columns, the way down can get stuck
            sizer = better(sizer, climbed(problem, workers, max(least, 2), (least, finest)))
        if sizer.may_lack_spreads():
            sizer = better(sizer, climbed(problem, workers, finest, (least, finest), many_spreads=True))
        chain = sizer.settled_chain()
        self.sizer, self.finest, sizer.labels = sizer, finest, chain.labels
        self.log_posterior, self.linkage = chain.log_posterior(ROWS), quick_linkage(chain)
        self.rows, self.n_chosen = self.log_posterior.round(6).argmax(axis=1), chain.size.rows
        self.refits = list(refit_halves(chain.matrix, chain.size, problem.options, N_RESAMPLES, workers))
        self.agreement = agreement_by_cut(self.rows, self.linkage, self.refits)

        needed = tuning.SHARE_OF_EXPECTED_AGREEMENT * expected_agreement(softmax(self.log_posterior, axis=1))
        if self.n_chosen > max(least, 2) and self.chosen_agreement < needed:
            neighbours = neighbouring_clusters(chain.matrix.whole_rows(finest), self.rows, self.n_chosen, sizer.rng)
            separation = separation_by_cut(neighbours, self.linkage)
            self.n_chosen = choose_cut(self.agreement, separation, self.linkage, least)

    @property
    def chosen_agreement(self) -> float:
        return self.agreement.get(self.n_chosen, 0.0)

    @property
    def may_be_too_coarse(self) -> bool:
        return self.n_chosen > tuning.NEARLY_ALL_KEPT * self.finest and self.chosen_agreement >= tuning.FAIR_AGREEMENT


def choose_row_clusters(problem: Problem, workers: Workers) -> Choice:
    least, most = _row_bounds(matrix := problem.matrix())
    if matrix.n_rows < LEAST_ROWS:
        raise TooFewRowsError(f"too few rows ({matrix.n_rows}) to choose their clusters by refits; give n_row_clusters")
    fine = FineFit(problem, workers, least, min(max(tuning.FIRST_ROW_CLUSTERS, 2 * least), most))
    while fine.may_be_too_coarse and fine.finest < most:
        finer = FineFit(problem, workers, least, min(2 * fine.finest, most))
        if finer.chosen_agreement < fine.chosen_agreement:
            break
        fine = finer

    sizer, n_chosen, is_finest = fine.sizer, fine.n_chosen, fine.n_chosen == fine.sizer.counts[ROWS]
    sizer.counts = [n_chosen, *sizer.counts[1:]]
    voted = voted_rows(cut_linkage(fine.linkage, n_chosen)[fine.rows], n_chosen, fine.refits)
    sizer.labels = [sizer.allowed(voted), *sizer.labels[1:]]
    sizer.climb(None, hold_rows=True)
    # Refinement would leave a cut of the tree for a likelier fit, which halves the large clusters instead.
    fit = sizer.finish(refine=is_finest and problem.options.refine)
    rows = _fine_labels_within(fine.log_posterior, cut_linkage(fine.linkage, fit.size.rows), fit.labels[ROWS])
    row_limit = [("n_row_clusters", fine.finest)] if fit.size.rows == fine.finest else []
    return Choice(fit, Tree(rows, fine.linkage, fine.agreement, fine.refits), row_limit + sizer.limits_reached())
