"""What is worked out from a finished fit only when someone asks for it."""

from dataclasses import dataclass

import numpy as np

from ..core.structs import ROWS
from .chain import Chain
from .linkage import link_row_clusters
from .marginal import marginal_loglik
from .matrix import Matrix
from .model import Fit

_N_TOP_COLUMNS = 10


class Analyses:
    """Keeps no more of the matrix than its families need: for most, only the sums of each column."""

    def __init__(self, fit: Fit) -> None:
        groups = [group.prepared.family.after_fit(group.prepared) for group in fit.groups]
        self._matrix = Matrix(groups, [shape.n_partitions for shape in fit.size.groups])
        self._size, self._labels, self._estimates = fit.size, fit.labels, fit.estimates
        self._marginal_bic = fit.outcome.marginal_bic
        self._column_sums = [
            (own.sums.by_column, own.sums.missing_by_column, own.sums.row_exposures, own.sums.counted_rows)
            for own in fit.groups
        ]

    def _chain(self, soft_labels: bool = False) -> Chain:
        """The chain as the fit left it. Its rows count as summed already, so no cell is read to sum them."""
        chain = Chain(self._matrix, self._size, soft_labels)
        for state, kept in zip(chain.groups, self._column_sums, strict=True):
            sums = state.sums
            sums.by_column[...], sums.missing_by_column[...], sums.row_exposures[...], sums.counted_rows[...] = kept
        chain.fix(self._estimates)
        chain.assign(self._labels, estimate=False)
        return chain

    def marginal_bic(self) -> float:
        """The greatest log p(z) + sum_j log sum_c rho_c f(x_j | z; c) that EM finds, less ICL-BIC's penalty."""
        if self._marginal_bic is not None:
            return self._marginal_bic
        n, sizes = self._matrix.n_rows, np.unique(self._labels[ROWS], return_counts=True)[1]
        loglik = sum(map(marginal_loglik, self._chain(soft_labels=True).groups)) + sum(self._matrix.log_constants)
        return float(loglik + (sizes * np.log(sizes / n)).sum() - self._size.penalty(n))

    def row_linkage(self) -> np.ndarray:
        return link_row_clusters(self._chain())

    def contrasts(self) -> list[np.ndarray]:
        """For each group, as (row cluster, column): how strongly the column sets the cluster apart."""
        return [state.family.contrasts(state) for state in self._chain().groups]


@dataclass
class NumberedAnalyses:
    """A fit's analyses, in the numbering of the estimator's clusters and of the user's columns."""

    analyses: Analyses
    row_order: np.ndarray  # the fit's number of each of the estimator's row clusters
    columns: np.ndarray  # the user's position of each column, group after group

    def marginal_bic(self) -> float:
        return self.analyses.marginal_bic()

    def row_linkage(self) -> np.ndarray:
        linkage, n_leaves = self.analyses.row_linkage(), len(self.row_order)
        names = np.concatenate([np.argsort(self.row_order), np.arange(n_leaves, 2 * n_leaves)])
        linkage[:, :2] = np.sort(names[linkage[:, :2].astype(int)], axis=1)
        return linkage

    def top_columns(self) -> np.ndarray:
        contrasts = np.hstack(self.analyses.contrasts())[self.row_order].round(6)
        best = np.argsort(-contrasts, axis=1, kind="stable")[:, :_N_TOP_COLUMNS]
        return np.where(np.take_along_axis(contrasts, best, axis=1) > 0, self.columns[best], -1)
