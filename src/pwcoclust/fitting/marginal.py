"""The criterion for wide matrices, in which the column labels are summed out given the rows."""

import numpy as np

from ..core.lanes import WIDTH
from ..core.state import ROWS
from ..core.sums import aligned_zeros, padded
from ..limits import check_cells
from .chain import Chain
from .matrix import Matrix
from .model import Fit

_MOST_STEPS = 200
_LEAST_GAIN, _LEAST_GAIN_PER_COLUMN = 0.005, 1e-6  # in one step
_LEAST_GAIN_BY_CELLS = 0.2  # where a step reads every cell once for each combined cluster


def with_marginal_bic(matrix: Matrix, fit: Fit) -> Fit:
    """max over parameters of [log p(z) + sum_j log sum_c rho_c f(x_j | z; c)], by EM, less ICL-BIC's penalty."""
    (n, p), chain = matrix.shape, Chain(matrix, fit.size, weighted=True)
    check_cells(p * fit.size.n_combined, f"the working memory for {fit.size.counts} clusters")
    chain.fix(fit.estimates)
    chain.assign(fit.labels, estimate=False)
    weights, loglik = aligned_zeros(padded(p) // WIDTH, fit.size.n_combined, WIDTH), -np.inf
    least_gain = max(_LEAST_GAIN_BY_CELLS if matrix.family.robust else _LEAST_GAIN, _LEAST_GAIN_PER_COLUMN * p)
    for _ in range(_MOST_STEPS):
        before, loglik = loglik, chain.sum_out_columns(weights)
        if loglik - before < least_gain:
            break
    sizes = np.unique(fit.labels[ROWS], return_counts=True)[1]
    loglik += float((sizes * np.log(sizes / n)).sum()) + matrix.n_observed * matrix.cell_constant
    return fit._replace(marginal_bic=loglik - fit.size.penalty(n, p, matrix.n_observed))
